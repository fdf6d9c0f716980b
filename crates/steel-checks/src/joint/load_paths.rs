//! Splits the forces of one combination into the part that the braces balance among themselves, as in a K joint, and
//! the rest, as in a Y or an X joint. The utilisations of the two parts add up.

use super::layout::{Arrangement, Overlap};
use super::record::{Demand, JointType, Record};
use super::{Forces, Joint, MOST_BRACES, rectangular_chord, round_chord};

/// From this share, a part of the forces makes the joint one of its type: a K joint must then take the whole force too,
/// and an X joint must be in its own range.
const TELLING_SHARE: f64 = 0.2;
/// Braces on opposite faces balance each other if their forces differ by no more than this share, as their weight makes
/// them.
const SAME_FORCE: f64 = 0.01;
/// As a share of the lesser force, since 7.3.1(2) does not say of which.
const UNWELDED_SEAM_UP_TO: f64 = 0.2;
/// A rest below this share is rounding.
const NO_SHARE: f64 = 1e-9;
/// The cosines of the angles within which a brace counts as square to the chord: 1° alone, and 10° beside another.
const SQUARE_ALONE: f64 = 0.0175;
const SQUARE_IN_PAIR: f64 = 0.174;

/// A joint at one eccentricity, under the forces of one combination.
pub(super) struct Loaded<'a> {
    pub joint: &'a Joint<'a>,
    pub eccentricity: f64,
    pub arrangement: Arrangement,
    pub forces: &'a Forces,
    /// The braces' forces across the chord: the sum of those that pull, and of those that push.
    across: [f64; 2],
}

/// How the chord takes what the braces do not balance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Path {
    Shear,
    /// To a brace on the far face that balances it.
    ToBrace,
    /// To a load on the far face, of which it is not known how it bears, or in part to a brace there. The weaker of the
    /// other two then holds.
    Either,
}

impl<'a> Loaded<'a> {
    pub fn new(joint: &'a Joint<'a>, eccentricity: f64, forces: &'a Forces) -> Self {
        let mut across = [0.0; 2];
        for (brace, force) in joint.braces.iter().zip(forces.braces) {
            across[usize::from(force < 0.0)] += force.abs() * brace.sin;
        }
        Self { joint, eccentricity, arrangement: joint.arrangement(eccentricity), forces, across }
    }

    /// The force across the chord of this brace and those of its sign.
    pub fn across_with(&self, brace: usize) -> f64 {
        self.across[usize::from(self.forces.braces[brace] < 0.0)]
    }

    /// The greatest shear that the braces put into the chord.
    pub fn shear(&self) -> f64 {
        self.across[0].max(self.across[1])
    }

    /// The share of a brace's force that the others balance.
    fn balanced_share(&self, brace: usize) -> f64 {
        let balanced = if self.arrangement == Arrangement::Apart { 0.0 } else { self.across[0].min(self.across[1]) };
        if balanced > 0.0 { balanced / self.across_with(brace) } else { 0.0 }
    }

    /// The same for the braces of the greater sign.
    fn least_balanced_share(&self) -> f64 {
        (0..self.joint.braces.len()).map(|brace| self.balanced_share(brace)).fold(1.0, f64::min)
    }

    fn path(&self) -> Path {
        match (self.joint.is_crossing(), self.forces.is_loaded_through) {
            (true, _) if (self.across_of(0) / self.across_of(1) - 1.0).abs() <= SAME_FORCE => Path::ToBrace,
            (false, false) => Path::Shear,
            _ => Path::Either,
        }
    }

    /// One brace's force across the chord. It is positive if it pulls.
    fn across_of(&self, brace: usize) -> f64 {
        self.forces.braces[brace] * self.joint.braces[brace].sin
    }

    /// Whether the forces across the chord of two braces that overlap differ too much for their hidden seam to be left
    /// unwelded, by 7.3.1(2).
    pub fn loads_hidden_seam(&self, overlap: Overlap) -> bool {
        let [upper, lower] = [overlap.top, overlap.beneath].map(|brace| self.across_of(brace));
        (upper + lower).abs() > UNWELDED_SEAM_UP_TO * upper.abs().min(lower.abs())
    }

    /// The chord's stress over its yield stress, on the side where it is less compressed and on the other.
    pub fn chord_compression(&self) -> [f64; 2] {
        let chord = &self.joint.chord;
        let [behind, ahead] =
            self.forces.chord.map(|force| (-force).max(0.0) * chord.gamma_m5 / (chord.area * chord.yield_stress));
        [behind.min(ahead), behind.max(ahead)]
    }

    /// The gap across which the braces balance. With three, that between the outer ones is the safe side.
    pub fn working_gap(&self) -> f64 {
        self.joint.gap_between(self.joint.outer_pair().each_ref(), self.eccentricity)
    }

    pub fn joint_type(&self) -> JointType {
        let braces = self.joint.braces;
        let is_unloaded_pair = self.shear() == 0.0 && self.arrangement != Arrangement::Apart;
        if self.least_balanced_share() >= TELLING_SHARE || is_unloaded_pair {
            let has_square_brace = braces.iter().any(|brace| brace.cos.abs() < SQUARE_IN_PAIR);
            return match braces.len() {
                MOST_BRACES => JointType::KT,
                _ if has_square_brace => JointType::N,
                _ => JointType::K,
            };
        }
        match self.path() {
            Path::Shear if braces.iter().all(|brace| brace.cos.abs() < SQUARE_ALONE) => JointType::T,
            Path::Shear => JointType::Y,
            Path::ToBrace | Path::Either => JointType::X,
        }
    }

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

    /// For a check of the chord's face, which the braces of one sign load together.
    pub fn with_like_braces(&self, brace: usize, record: &mut Record, check: impl FnOnce(&mut Record)) {
        let own = record.demand;
        if own.force > 0.0 {
            record.demand.force = self.across_with(brace) / self.joint.braces[brace].sin;
        }
        check(record);
        record.demand = own;
    }
}
