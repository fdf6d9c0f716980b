//! Values along members, as filled outlines with their largest values written beside them.

use maud::{Markup, html};

use super::page::{Point, path, project, round, significant};
use super::parts::{Diagram, Scene};

const INK: &str = "#b3541e";
/// The largest value is drawn this far from its member, so that it stays inside the margin.
const TALLEST: f64 = 38.0;
/// A value below this share of the largest gets no label.
const WORTH_A_LABEL: f64 = 0.1;
/// The room that a label takes on the page.
const LABEL: Point = [34.0, 12.0];
const MOST_LABELS: usize = 80;

fn size(vector: &[f64]) -> f64 {
    vector.iter().map(|part| part * part).sum::<f64>().sqrt()
}

/// `points` are the nodes on the page.
pub(super) fn draw(scene: &Scene, points: &[Point]) -> Markup {
    let all = scene.diagrams.iter().flat_map(|diagram| &diagram.ordinates);
    let largest = all.map(|(_, ordinate)| size(ordinate)).fold(f64::MIN_POSITIVE, f64::max);
    let on_page = |diagram: &Diagram, (share, ordinate): &(f64, Vec<f64>), beyond: f64| {
        let ([from, to], aside) = (scene.members[diagram.member].ends.map(|end| points[end]), project(ordinate));
        let scale = TALLEST / largest + beyond / size(ordinate).max(f64::MIN_POSITIVE);
        [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]) + scale * aside[axis])
    };
    let outline = |diagram: &Diagram| {
        let [from, to] = scene.members[diagram.member].ends.map(|end| points[end]);
        let edge = diagram.ordinates.iter().map(|ordinate| on_page(diagram, ordinate, 0.0));
        path(&Vec::from_iter([from].into_iter().chain(edge).chain([to])))
    };

    let mut peaks = Vec::new();
    for diagram in &scene.diagrams {
        let size_at = |index: usize| diagram.ordinates.get(index).map_or(0.0, |(_, ordinate)| size(ordinate));
        let is_peak = |&index: &usize| size_at(index) >= size_at(index.wrapping_sub(1)).max(size_at(index + 1));
        let own =
            (0..diagram.ordinates.len()).filter(is_peak).filter(|&index| size_at(index) >= WORTH_A_LABEL * largest);
        peaks.extend(own.map(|index| (size_at(index), on_page(diagram, &diagram.ordinates[index], 0.8 * LABEL[1]))));
    }
    // The larger of two labels that would overprint stays.
    peaks.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    let mut labels: Vec<(f64, Point)> = Vec::new();
    for (value, at) in peaks {
        let is_clear = labels.iter().all(|(_, other)| (0..2).any(|axis| (at[axis] - other[axis]).abs() > LABEL[axis]));
        if is_clear && labels.len() < MOST_LABELS {
            labels.push((value, at));
        }
    }
    html! {
        g fill=(INK) fill-opacity="0.18" stroke=(INK) stroke-width="1" stroke-linejoin="round" {
            @for diagram in &scene.diagrams { path d=(outline(diagram)) {} }
        }
        g fill=(INK) font-size="11" text-anchor="middle" stroke="white" stroke-width="3" paint-order="stroke" {
            @for (value, [x, y]) in labels { text x=(round(x)) y=(round(y + 4.0)) { (significant(value, 3)) } }
        }
    }
}
