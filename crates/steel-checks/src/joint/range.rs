//! The range in which the rules hold: 7.1, and tables 7.1 and 7.8. Outside it a joint gets no resistance.

use std::f64::consts::PI;

use super::layout::{Arrangement, ECCENTRICITIES, OVERLAPS, Overlap, room_for_welds};
use super::parts::{Forces, Joint};
use super::record::Record;
use super::tube::Tube;
use crate::section::Forming;

const LEAST_ANGLE: f64 = PI / 6.0;
/// Coordinates are rounded, so an angle that is meant to be 30° may fall short by 0.05°.
const ANGLE_ROUNDING: f64 = 0.05 * PI / 180.0;

impl Tube {
    /// Whether its size is in range as a chord, alone or with this brace. If not, no joint of them holds.
    #[inline]
    pub fn takes(&self, brace: Option<&Self>) -> bool {
        let mut record = Record::hidden(1.0);
        self.check_as_chord(&mut record);
        if let Some(brace) = brace {
            self.check_brace(brace, &mut record);
        }
        record.worst.is_none()
    }

    fn check_any(&self, record: &mut Record) {
        record.require("a wall is at least 2.5 mm thick", 2.5 / self.thickness_in_mm);
        record.require("the steel is at most S700", self.grade / 700.0);
        record.require("a member is at least 6 times as long as it is deep", 6.0 * self.height / self.length);
        if self.is_round {
            record.require("a round tube has d/t of at most 50", self.width / self.thickness / 50.0);
        } else {
            let (longer, shorter) = (self.height.max(self.width), self.height.min(self.width));
            record.require("a box has b/t and h/t of at most 35", longer / self.thickness / 35.0);
            record.require("a box has h/b from 0.5 to 2", longer / shorter / 2.0);
            self.check_corners(record);
        }
    }

    /// Welds come near the corners of a box, which cold forming has made brittle: 4.14, with table 4.2 and its note.
    fn check_corners(&self, record: &mut Record) {
        let (rule, thickest) = match self.forming {
            Forming::Hot => return,
            Forming::Cold => ("a cold-formed box is at most 12.5 mm thick, for the welds at its corners", 12.5),
            Forming::American => ("an American box is at most 6 mm thick, for the welds at its tight corners", 6.0),
        };
        record.require(rule, self.thickness_in_mm / thickest);
    }

    fn check_as_chord(&self, record: &mut Record) {
        self.check_any(record);
        record.require("a chord's wall is at most 25 mm thick", self.thickness_in_mm / 25.0);
        if self.is_round {
            record.require("a round chord has d/t of at least 10", 10.0 * self.thickness / self.width);
        } else {
            record.require("a box chord is in class 1 or 2", self.over_class[1]);
        }
    }

    fn check_brace(&self, brace: &Self, record: &mut Record) {
        brace.check_any(record);
        let ratio = brace.width / self.width;
        let (rule, least, most) = match (self.is_round, brace.is_round) {
            (true, true) => ("a brace is from 0.2 to 1 times as wide as its chord", 0.2, 1.0),
            (false, false) => ("a brace is from 0.25 to 1 times as wide as its chord", 0.25, 1.0),
            (false, true) => ("a round brace is from 0.4 to 0.8 times as wide as a box chord", 0.4, 0.8),
            (true, false) => return record.require("a round chord has round braces", 2.0),
        };
        record.require(rule, (least / ratio).max(ratio / most));
    }
}

impl Joint<'_> {
    /// Whether a brace is nearer to the chord or to its neighbour than the rules allow. `angles` are those of braces in
    /// a pattern that the rules cover.
    pub fn too_acute(angles: impl Iterator<Item = f64> + Clone) -> bool {
        least_angle(angles) < LEAST_ANGLE - ANGLE_ROUNDING
    }

    /// The rules that no force and no eccentricity changes.
    pub(super) fn check_members(&self, record: &mut Record) {
        let least = least_angle(self.braces.iter().map(|brace| brace.angle));
        if least < LEAST_ANGLE - ANGLE_ROUNDING {
            record.require("a brace is at least 30° from the chord and from its neighbour", LEAST_ANGLE / least);
        }
        for span in self.spans.iter().flatten() {
            span.check_as_chord(record);
        }
        for brace in self.braces {
            self.chord.check_brace(&brace.tube, record);
        }
    }

    pub(super) fn check_layout(&self, eccentricity: f64, record: &mut Record) {
        let chord = &self.chord;
        let [inward, outward] = ECCENTRICITIES.map(|share| eccentricity / (share * chord.height));
        record.require("the eccentricity is from −0.55 to 0.25 of the chord's depth", inward.max(outward));
        let arrangement = self.arrangement(eccentricity);
        for Overlap { top, beneath, share } in self.overlaps(eccentricity) {
            // A shortfall is measured from 1, so that the factor stays near that of a gap that is too close.
            let ratio = (1.0 + OVERLAPS[0] - share).max(share / OVERLAPS[2]);
            record.require("an overlap is from 25% to 80%", ratio);
            let [upper, lower] = [top, beneath].map(|brace| &self.braces[brace].tube);
            // 7.1.2 puts both the narrower brace and the weaker wall on top.
            let ratio = upper.wall_strength() / lower.wall_strength();
            record.require("the narrower of two braces that overlap has no stronger a wall (t fy)", ratio);
            if !chord.is_round {
                let ratio = 0.75 * lower.width / upper.width;
                record.require("a brace is at least 0.75 times as wide as the one that it overlaps", ratio);
                // Note 2 of table 7.8 asks for a check of shear along the chord otherwise, and gives no formula.
                let ratio = (upper.width / upper.height).max(lower.width / lower.height);
                record.require("braces that overlap are at least as deep in the plane as they are wide", ratio);
            }
        }
        if arrangement == Arrangement::Bridged {
            let outer = self.outer_pair();
            let shortfall = room_for_welds(&outer) - self.gap_between(outer.each_ref(), eccentricity);
            record.require(
                "the outer two of three braces have a gap of at least both walls",
                1.0 + shortfall / chord.height,
            );
        }
        for (pair, gap) in self.pairs().zip(self.gaps(eccentricity)).filter(|&(_, gap)| gap >= 0.0) {
            let rule = "a gap is at least both walls and, on a box, 0.5 (1 − β) b0";
            record.require(rule, 1.0 + (self.least_gap(pair) - gap) / chord.height);
        }
        if matches!(arrangement, Arrangement::Gap | Arrangement::Bridged) && !chord.is_round {
            let least_width = chord.width * (0.1 + 0.01 * chord.width / chord.thickness).max(0.35);
            for brace in self.braces {
                let rule = "beside a gap, bi/b0 is at least 0.35 and 0.1 + 0.01 b0/t0";
                record.require(rule, least_width / brace.tube.width);
            }
        }
    }

    pub(super) fn check_classes(&self, arrangement: Arrangement, forces: &Forces, record: &mut Record) {
        if forces.face_compression(&self.chord).iter().any(|&force| force > 0.0) {
            record.require("a chord in compression is in class 1 or 2", self.chord.over_class[1]);
        }
        let is_overlap = matches!(arrangement, Arrangement::Overlap | Arrangement::Bridged);
        for (brace, _) in self.braces.iter().zip(forces.braces).filter(|&(_, force)| force < 0.0) {
            if !self.chord.is_round && (is_overlap || brace.tube.is_round) {
                record.require(
                    "on a box, a brace in compression that is round or overlaps is in class 1",
                    brace.tube.over_class[0],
                );
            } else {
                record.require("a brace in compression is in class 1 or 2", brace.tube.over_class[1]);
            }
        }
    }
}

fn least_angle(angles: impl Iterator<Item = f64> + Clone) -> f64 {
    let to_chord = angles.clone().map(|angle| angle.abs().min(PI - angle.abs()));
    let to_neighbour = angles.clone().zip(angles.skip(1)).map(|(first, second)| (first - second).abs());
    to_chord.chain(to_neighbour).fold(PI, f64::min)
}
