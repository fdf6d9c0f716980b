//! Splits the forces of one combination into the part that the braces balance among themselves, as in a K joint, and
//! the rest, as in a Y or an X joint. The utilisations of the two parts add up.

use super::layout::Arrangement;
use super::loaded::{Loaded, Path, TELLING_SHARE};
use super::parts::MOST_BRACES;
use super::record::{Demand, Record};
use super::{rectangular_chord, round_chord};

/// An unbalanced rest below this share is rounding.
const NO_SHARE: f64 = 1e-9;

impl Loaded<'_> {
    pub fn check(&self, record: &mut Record) {
        let braces = 0..self.joint.braces.len();
        self.joint.check_classes(self.arrangement, self.forces, record);
        let balanced = self.least_balanced_share();
        if self.joint.chord.is_round && self.path() != Path::Shear && balanced <= 1.0 - TELLING_SHARE {
            record.require("the round chord of an X joint has d/t of at most 40", self.joint.chord.gamma() / 20.0);
        }
        // No rule says when three braces stand apart, so they must hold as a KT joint too.
        let is_kt = braces.len() == MOST_BRACES && self.across[0].min(self.across[1]) > TELLING_SHARE * self.shear();
        for brace in braces.clone() {
            let share = self.balanced_share(brace);
            if balanced >= TELLING_SHARE || is_kt {
                self.check_balanced(brace, record);
            }
            if share > 1.0 - NO_SHARE {
                continue;
            }
            let mut besides = 0.0;
            if share > 0.0 {
                besides += record.part("part: that, times the share that the braces balance", share, |aside| {
                    self.check_balanced(brace, aside)
                });
            }
            if self.path() == Path::Either && !self.joint.is_crossing() {
                let acts_with =
                    |&other: &usize| other != brace && self.forces.braces[other] * self.forces.braces[brace] > 0.0;
                for other in braces.clone().filter(acts_with) {
                    besides += record.part("part: that of a brace that acts with it", 1.0, |aside| {
                        self.check_rest(other, 0.0, aside)
                    });
                }
            }
            self.check_rest(brace, besides, record);
            record.forget_parts();
        }
        let has_gap = self.joint.pairs().next().is_some() && self.arrangement != Arrangement::Overlap;
        if has_gap && !self.joint.chord.is_round {
            rectangular_chord::check_chord_in_gap(self, record);
        }
        self.check_chord_bending(record);
    }

    /// As a K joint under its whole force.
    fn check_balanced(&self, brace: usize, record: &mut Record) {
        record.demand = Demand { brace: Some(brace), force: self.forces.braces[brace].abs(), besides: 0.0 };
        if self.joint.chord.is_round {
            round_chord::check_balanced(self, brace, record);
        } else {
            rectangular_chord::check_balanced(self, brace, record);
        }
    }

    fn check_rest(&self, brace: usize, besides: f64, record: &mut Record) {
        let force = (1.0 - self.balanced_share(brace)) * self.forces.braces[brace].abs();
        record.demand = Demand { brace: Some(brace), force, besides };
        if self.joint.chord.is_round {
            round_chord::check_alone(self, brace, self.path(), record);
        } else {
            rectangular_chord::check_alone(self, brace, self.path(), record);
        }
    }
}
