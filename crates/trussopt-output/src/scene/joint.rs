//! A welded joint, drawn to scale with its chord level.

use maud::html;
use serde::Serialize;

use super::page::{INK, Point, path, printable, round};

const WIDTH: f64 = 440.0;
/// The depth of the chord on the page. All else follows to scale.
const CHORD_DEPTH: f64 = 56.0;
/// The distance from the chord's axis to its face.
const FACE: f64 = CHORD_DEPTH / 2.0;
/// The distance from the chord's axis at which a brace is cut off.
const REACH: f64 = FACE + 88.0;
const MARGIN: f64 = 24.0;
const TEXT_LINE: f64 = 17.0;
const DIMENSION_INK: &str = "#c1121f";

/// A chord with the braces that are welded to it. Lengths are in any one unit.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct JointDetail {
    /// The chord's outside dimension in the plane of the truss.
    pub chord_depth: f64,
    /// From the chord's axis to where the braces' axes meet. It is positive away from the braces.
    pub eccentricity: f64,
    /// The braces, by rising angle.
    pub braces: Vec<Brace>,
    /// Whether the least gap or overlap between two braces is marked.
    pub has_gap: bool,
    /// The marked dimensions, in words.
    pub dimensions: String,
    /// The lines below the picture.
    pub notes: Vec<String>,
}

/// A brace of a [`JointDetail`].
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Brace {
    /// Its id in the model.
    pub label: String,
    /// Its outside dimension in the plane of the truss.
    pub depth: f64,
    /// In radians from the chord. It is negative on the far face.
    pub angle: f64,
    /// Whether it lies on another brace.
    pub is_on_top: bool,
}

impl JointDetail {
    /// An SVG element for a page. Its origin is on the chord's axis, in line with the point where the braces meet.
    pub fn to_svg(&self) -> String {
        let half = WIDTH / 2.0;
        let is_crossing = self.braces.iter().any(|brace| brace.angle < 0.0);
        let bottom = if is_crossing { REACH } else { FACE } + MARGIN;
        let height = REACH + MARGIN + bottom + TEXT_LINE * (self.notes.len() as f64 + 0.5);
        let meeting_point = [0.0, self.on_page(self.eccentricity)];
        let across = |y: f64| path(&[[-half, y], [half, y]]);
        let mut braces: Vec<&Brace> = self.braces.iter().collect();
        braces.sort_by_key(|brace| brace.is_on_top);
        html! {
            svg viewBox=(format!("{} {} {WIDTH} {height}", -half, -REACH - MARGIN)) role="img" aria-label=(self.dimensions)
                font-size="13" text-anchor="middle" fill=(INK) {
                rect x=(-half) y=(-FACE) width=(WIDTH) height=(CHORD_DEPTH) fill="#dfe5ea" {}
                path d=(across(-FACE) + &across(FACE)) stroke=(INK) {}
                @for brace in &braces { path d=(path(&self.outline(brace)) + "Z") fill="#eaf6f4" stroke=(INK) {} }
                g stroke=(INK) stroke-width="0.6" stroke-dasharray="9 3 2 3" {
                    path d=(across(0.0)) {}
                    @for brace in &braces { path d=(path(&[meeting_point, self.axis_at(brace, REACH + 4.0)])) {} }
                }
                @for brace in &braces {
                    @let [x, y] = self.axis_at(brace, REACH + 13.0);
                    @let x = x.clamp(MARGIN - half, half - MARGIN);
                    text x=(round(x)) y=(round(y + 4.5)) font-style="italic" { (printable(&brace.label)) }
                }
                g stroke=(DIMENSION_INK) stroke-width="2.5" fill=(DIMENSION_INK) {
                    circle cy=(round(meeting_point[1])) r="1.5" {}
                    path d=(path(&[[0.0, 0.0], meeting_point])) {}
                    @if let Some(toes) = self.nearest_toes().filter(|_| self.has_gap) { path d=(path(&toes)) {} }
                }
                text y=(bottom) fill=(DIMENSION_INK) { (printable(&self.dimensions)) }
                @for (row, note) in (1..).zip(&self.notes) { text y=(bottom + TEXT_LINE * f64::from(row)) { (printable(note)) } }
            }
        }
        .into_string()
    }

    fn on_page(&self, length: f64) -> f64 {
        CHORD_DEPTH / self.chord_depth * length
    }

    /// Where a brace's axis is at this height above the chord's axis, or below it for one on the far face.
    fn axis_at(&self, brace: &Brace, height: f64) -> Point {
        [(height + self.on_page(self.eccentricity)) / brace.angle.abs().tan(), -height * brace.angle.signum()]
    }

    /// A brace's corners: left and right on the chord's face, and then right and left where it is cut off.
    fn outline(&self, brace: &Brace) -> [Point; 4] {
        let half = self.on_page(brace.depth) / (2.0 * brace.angle.abs().sin());
        let [[foot, face], [head, cut]] = [FACE, REACH].map(|height| self.axis_at(brace, height));
        [[foot - half, face], [foot + half, face], [head + half, cut], [head - half, cut]]
    }

    /// The two toes that have the least gap between them.
    fn nearest_toes(&self) -> Option<[Point; 2]> {
        let toes = self.braces.windows(2).map(|pair| [self.outline(&pair[1])[1][0], self.outline(&pair[0])[0][0]]);
        let nearest = toes.min_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
        Some(nearest.map(|x| [x, -FACE]))
    }
}
