//! A welded joint, drawn to scale with its chord level.

use maud::{Markup, html};
use truss_sizing::{JointMember, JointResult};

use super::joints::DetailUnit;

const WIDTH: f64 = 440.0;
/// Of the chord as drawn. All else follows to scale.
const CHORD_DEPTH: f64 = 56.0;
/// How far from the chord's face a brace is cut off.
const BRACE_RISE: f64 = 88.0;
const MARGIN: f64 = 24.0;
const TEXT_LINE: f64 = 17.0;
const INK: &str = "#1d2630";
const DIMENSIONS: &str = "#c1121f";

/// In the drawing's units, from the chord's axis under the point where the braces meet, with y downward.
struct Sketch {
    scale: f64,
    /// Of that point.
    eccentricity: f64,
}

impl Sketch {
    /// Where a brace's axis is at this height above the chord's axis, or below it for one on the far face.
    fn axis_at(&self, brace: &JointMember, height: f64) -> (f64, f64) {
        ((height + self.eccentricity) / brace.angle.abs().tan(), -height * brace.angle.signum())
    }

    fn half_footprint(&self, brace: &JointMember) -> f64 {
        self.scale * brace.depth / (2.0 * brace.angle.abs().sin())
    }

    fn outline(&self, brace: &JointMember) -> String {
        let half = self.half_footprint(brace);
        let [(foot, face), (head, cut)] = [0.0, BRACE_RISE].map(|rise| self.axis_at(brace, CHORD_DEPTH / 2.0 + rise));
        let corners = [(foot - half, face), (foot + half, face), (head + half, cut), (head - half, cut)];
        corners.map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ")
    }

    /// The two toes that have the least gap between them.
    fn toes(&self, braces: &[JointMember]) -> Option<[f64; 2]> {
        let foot = |brace| self.axis_at(brace, CHORD_DEPTH / 2.0).0;
        let toes = braces.windows(2).map(|pair| {
            [foot(&pair[1]) + self.half_footprint(&pair[1]), foot(&pair[0]) - self.half_footprint(&pair[0])]
        });
        toes.min_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))
    }
}

fn line((x1, y1): (f64, f64), (x2, y2): (f64, f64)) -> String {
    format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}")
}

pub(super) fn joint(joint: &JointResult, unit: &DetailUnit) -> Markup {
    let Some(chord) = &joint.chord else { return html! {} };
    let scale = CHORD_DEPTH / chord.depth;
    let eccentricity = joint.eccentricity.unwrap_or(0.0);
    let sketch = Sketch { scale, eccentricity: scale * eccentricity };
    let (half, face, reach) = (WIDTH / 2.0, CHORD_DEPTH / 2.0, CHORD_DEPTH / 2.0 + BRACE_RISE);
    let is_crossing = joint.braces.iter().any(|brace| brace.angle < 0.0);
    let bottom = if is_crossing { reach } else { face } + MARGIN;
    let mut braces: Vec<&JointMember> = joint.braces.iter().collect();
    braces.sort_by_key(|brace| brace.is_on_top);
    let gap = match (joint.overlap, joint.gap) {
        (Some(share), Some(gap)) => format!(", overlap {} {} ({:.0}%)", unit.show(-gap), unit.name, 100.0 * share),
        (None, Some(gap)) => format!(", gap g = {} {}", unit.show(gap), unit.name),
        _ => String::new(),
    };
    let measures = format!("e = {} {}{gap}", unit.show(eccentricity), unit.name);
    let mut legend = vec![format!("chord: {} {}", chord.section, chord.finish)];
    legend.extend(joint.braces.iter().map(|brace| {
        let degrees = brace.angle.abs().to_degrees();
        format!("member {}: {} {} at {:.1}°", brace.id, brace.section, brace.finish, degrees.min(180.0 - degrees))
    }));
    legend.extend(joint.weld_hidden_seam.then(|| "the hidden seam is welded too".into()));
    let height = reach + MARGIN + bottom + TEXT_LINE * (legend.len() as f64 + 0.5);

    html! {
        svg viewBox=(format!("{} {} {WIDTH} {height}", -half, -reach - MARGIN)) role="img" aria-label=(measures)
            font-size="13" text-anchor="middle" fill=(INK) {
            rect x=(-half) y=(-face) width=(WIDTH) height=(CHORD_DEPTH) fill="#dfe5ea" {}
            path d=(line((-half, -face), (half, -face)) + &line((-half, face), (half, face))) stroke=(INK) {}
            @for brace in &braces { polygon points=(sketch.outline(brace)) fill="#eaf6f4" stroke=(INK) {} }
            g stroke=(INK) stroke-width="0.6" stroke-dasharray="9 3 2 3" {
                path d=(line((-half, 0.0), (half, 0.0))) {}
                @for brace in &braces { path d=(line((0.0, sketch.eccentricity), sketch.axis_at(brace, reach + 4.0))) {} }
            }
            @for brace in &braces {
                @let (x, y) = sketch.axis_at(brace, reach + 13.0);
                text x=(format!("{:.1}", x.clamp(MARGIN - half, half - MARGIN))) y=(format!("{:.1}", y + 4.5)) font-style="italic" { (brace.id) }
            }
            g stroke=(DIMENSIONS) stroke-width="2.5" fill=(DIMENSIONS) {
                circle cy=(format!("{:.1}", sketch.eccentricity)) r="1.5" {}
                path d=(line((0.0, 0.0), (0.0, sketch.eccentricity))) {}
                @if let (Some([left, right]), Some(_)) = (sketch.toes(&joint.braces), joint.gap) {
                    path d=(line((left, -face), (right, -face))) {}
                }
            }
            text y=(bottom) fill=(DIMENSIONS) { (measures) }
            @for (row, entry) in (1..).zip(&legend) { text y=(bottom + TEXT_LINE * f64::from(row)) { (entry) } }
        }
    }
}
