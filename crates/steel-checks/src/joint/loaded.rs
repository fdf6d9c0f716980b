//! A joint under the forces of one combination: how much of them its braces balance, and what type that makes it.

use super::layout::{Arrangement, Overlap};
use super::parts::{Forces, Joint, MOST_BRACES};
use super::record::{JointType, Record};

/// From this share, a part of the forces makes the joint one of its type: a K joint must then take the whole force too,
/// and an X joint must be in its own range.
pub(super) const TELLING_SHARE: f64 = 0.2;
/// Braces on opposite faces balance each other if their forces differ by no more than this share, as their weight makes
/// them.
const SAME_FORCE: f64 = 0.01;
/// As a share of the lesser force, since 7.3.1(2) does not say of which.
const UNWELDED_SEAM_UP_TO: f64 = 0.2;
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
    pub across: [f64; 2],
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
    pub fn balanced_share(&self, brace: usize) -> f64 {
        let balanced = if self.arrangement == Arrangement::Apart { 0.0 } else { self.across[0].min(self.across[1]) };
        if balanced > 0.0 { balanced / self.across_with(brace) } else { 0.0 }
    }

    /// The least balanced share of any brace, which is that of the braces whose forces prevail.
    pub fn least_balanced_share(&self) -> f64 {
        (0..self.joint.braces.len()).map(|brace| self.balanced_share(brace)).fold(1.0, f64::min)
    }

    pub fn path(&self) -> Path {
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

    /// The chord's stress `N / A + M / Wel` over its yield stress, on the side where it is less compressed and on the other.
    pub fn chord_compression(&self) -> [f64; 2] {
        let chord = &self.joint.chord;
        let [behind, ahead] = self
            .forces
            .face_compression(chord)
            .map(|force| force.max(0.0) * chord.gamma_m5 / (chord.area * chord.yield_stress));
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
