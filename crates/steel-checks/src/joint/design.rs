//! Chooses a joint's eccentricity, which is one for all its combinations.

use super::loaded::Loaded;
use super::parts::{Forces, Joint, MOST_BRACES};
use super::record::{JointCheck, JointType, Mode, Record};

/// In MPa, with room for rounding: the grades above which every resistance is lowered, and by what factor.
const STRONG_STEELS: [(f64, f64); 2] = [(460.5, 0.8), (355.5, 0.9)];
/// Beyond this overlap the hidden seam is welded whatever the forces, or it would need a check of shear (7.1.2).
const WELDED_SEAM_FROM: f64 = 0.6;
const UNLOADED: Forces = Forces {
    chord: [0.0; 2],
    braces: [0.0; MOST_BRACES],
    is_loaded_through: false,
    chord_moment: 0.0,
    equivalent_moments: [0.0; 2],
};

/// A joint as it is to be built, and its worst check.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JointDesign {
    /// From the chord's axis to where the braces' axes meet. It is positive away from the braces.
    pub eccentricity: f64,
    /// The least between two braces, along the chord's face. It is negative for an overlap.
    pub gap: Option<f64>,
    /// The index of the brace that lies furthest on another, and the share of its footprint that does.
    pub overlap: Option<(usize, f64)>,
    /// Whether the seam that an overlap hides must be welded.
    pub needs_hidden_weld: bool,
    /// The index of the combination that governs.
    pub case: usize,
    /// Its type in that combination.
    pub joint_type: JointType,
    /// How it comes nearest to failing.
    pub mode: Mode,
    /// Above 1 if it fails, or is out of range.
    pub utilization: f64,
}

#[derive(Clone, Copy)]
struct Worst {
    eccentricity: f64,
    case: usize,
    mode: Mode,
    utilization: f64,
}

impl Joint<'_> {
    /// The first eccentricity with which it holds in every combination, or else that with which it fails least.
    ///
    /// It tries the gap with the least eccentricity and closer ones, and then overlaps from 25% to 80%.
    pub fn design(&self, cases: &[Forces]) -> JointDesign {
        let Worst { eccentricity, case, mode, utilization } = self.choose(cases);
        let loaded = Loaded::new(self, eccentricity, cases.get(case).unwrap_or(&UNLOADED));
        let overlaps = self.overlaps(eccentricity).map(|overlap| (overlap.top, overlap.share));
        let overlap = overlaps.max_by(|(_, a), (_, b)| a.total_cmp(b));
        let gap = self.gaps(eccentricity).reduce(f64::min);
        let needs_hidden_weld = self.overlaps(eccentricity).any(|overlap| {
            let is_unbalanced = |forces| Loaded::new(self, eccentricity, forces).loads_hidden_seam(overlap);
            overlap.share > WELDED_SEAM_FROM || cases.iter().any(is_unbalanced)
        });
        let joint_type = loaded.joint_type();
        JointDesign { eccentricity, gap, overlap, needs_hidden_weld, case, joint_type, mode, utilization }
    }

    /// The utilisation of its [`design`](Self::design), for a search that needs no more.
    pub fn utilization(&self, cases: &[Forces]) -> f64 {
        self.choose(cases).utilization
    }

    /// Every check in one combination, at any eccentricity. The rules of the range are listed only if they are broken.
    pub fn checks(&self, eccentricity: f64, forces: &Forces) -> Vec<JointCheck> {
        let mut record = Record::shown(self.resistance_factor());
        self.check_members(&mut record);
        self.check_layout(eccentricity, &mut record);
        Loaded::new(self, eccentricity, forces).check(&mut record);
        record.shown.unwrap_or_default()
    }

    fn resistance_factor(&self) -> f64 {
        let grade = self.braces.iter().fold(self.chord.grade, |grade, brace| grade.max(brace.tube.grade));
        STRONG_STEELS.iter().find(|&&(above, _)| grade > above).map_or(1.0, |&(_, factor)| factor) / self.chord.gamma_m5
    }

    fn choose(&self, cases: &[Forces]) -> Worst {
        let factor = self.resistance_factor();
        let mut of_members = Record::hidden(factor);
        self.check_members(&mut of_members);
        let mut best = Worst { eccentricity: 0.0, case: 0, mode: Mode::OutOfRange, utilization: f64::INFINITY };
        for eccentricity in self.eccentricities() {
            let mut record = Record::hidden(factor);
            record.worst = of_members.worst;
            self.check_layout(eccentricity, &mut record);
            let mut case = 0;
            for (index, forces) in cases.iter().enumerate() {
                let before = record.utilization();
                if before >= best.utilization {
                    break;
                }
                Loaded::new(self, eccentricity, forces).check(&mut record);
                if record.utilization() > before {
                    case = index;
                }
            }
            let (mode, utilization) = record.worst.unwrap_or((Mode::ChordFace, 0.0));
            if utilization < best.utilization {
                best = Worst { eccentricity, case, mode, utilization };
            }
            if best.utilization <= 1.0 {
                break;
            }
        }
        best
    }
}
