//! A welded joint as a detail drawing.

use truss_io::Units;
use trussopt_output::scene::{Brace, JointDetail};

use crate::results::JointResult;

/// The unit in which people see the dimensions of joints: mm or inches, whatever the truss is in.
#[derive(Clone, Copy, Debug)]
pub struct DetailUnit {
    /// `mm` or `in`.
    pub name: &'static str,
    per_model_unit: f64,
    decimals: usize,
}

impl DetailUnit {
    /// The unit that suits a model's units.
    pub fn of(units: &Units) -> Self {
        let (name, per_model_unit, decimals) = match units.length.as_str() {
            "ft" => ("in", 12.0, 2),
            "in" => ("in", 1.0, 2),
            "m" => ("mm", 1e3, 1),
            "cm" => ("mm", 10.0, 1),
            _ => ("mm", 1.0, 1),
        };
        Self { name, per_model_unit, decimals }
    }

    /// A length of the model, converted and rounded.
    pub fn show(self, length: f64) -> String {
        let text = format!("{:.*}", self.decimals, length * self.per_model_unit);
        if text.parse() == Ok(0.0) { "0".into() } else { text }
    }
}

impl JointResult {
    /// The highest utilisation in the checks that it has had, even if it still needs its own design. 0 without any.
    pub fn known_utilization(&self) -> f64 {
        self.utilization.or(self.if_running_on).unwrap_or(0.0)
    }

    /// Its drawing, if it has been checked.
    pub fn detail(&self, unit: DetailUnit) -> Option<JointDetail> {
        let chord = self.chord.as_ref()?;
        let eccentricity = self.eccentricity.unwrap_or(0.0);
        let gap = match (self.overlap, self.gap) {
            (Some(share), Some(gap)) => format!(", overlap {} {} ({:.0}%)", unit.show(-gap), unit.name, 100.0 * share),
            (None, Some(gap)) => format!(", gap g = {} {}", unit.show(gap), unit.name),
            _ => String::new(),
        };
        let mut notes = vec![format!("chord: {} {}", chord.section, chord.finish)];
        notes.extend(self.braces.iter().map(|brace| {
            let degrees = brace.angle.abs().to_degrees();
            format!("member {}: {} {} at {:.1}°", brace.id, brace.section, brace.finish, degrees.min(180.0 - degrees))
        }));
        notes.extend(self.weld_hidden_seam.then(|| "the hidden seam is welded too".into()));
        let braces = self.braces.iter().map(|brace| Brace {
            label: brace.id.to_string(),
            depth: brace.depth,
            angle: brace.angle,
            is_on_top: brace.is_on_top,
        });
        Some(JointDetail {
            chord_depth: chord.depth,
            eccentricity,
            braces: braces.collect(),
            has_gap: self.gap.is_some(),
            dimensions: format!("e = {} {}{gap}", unit.show(eccentricity), unit.name),
            notes,
        })
    }
}
