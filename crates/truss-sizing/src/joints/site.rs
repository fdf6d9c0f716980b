//! A joint that the rules cover, and its check in one design.

use steel_checks::MemberForces;
use steel_checks::joint::{Brace, Forces, Joint, MOST_BRACES};
use truss_fem::Response;

use super::tubes::Tubes;
use crate::structure::{Loaded, Structure};

/// The utilisation of a joint with a member that is no hollow section. Any number above 1 would do.
pub(crate) const NOT_HOLLOW: f64 = 2.0;
/// A force below this share of the largest at its joint is rounding, whose sign must decide nothing.
const NOISE: f64 = 1e-9;

/// A member at a joint.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub member: usize,
    pub group: usize,
}

#[derive(Debug)]
pub(crate) struct Site {
    pub node: usize,
    /// The chord's member behind the joint, unless the chord ends there, and that ahead of it.
    pub chord: [Option<Part>; 2],
    /// Whether the chord turns a little. The angles are then from its mean direction.
    pub is_kinked: bool,
    /// Each brace, with its angle from the chord ahead.
    pub braces: Vec<(Part, f64)>,
    /// The cases with a point load across the chord, in ascending order.
    pub loaded_through: Vec<usize>,
}

/// The forces at one site, in each strength case.
#[derive(Clone, Debug, Default)]
pub(crate) struct SiteForces {
    whole: Vec<Forces>,
    /// The forces for each side of a splice. That side's section stops at the splice, so it gets no more than its own force.
    of_each_side: [Vec<Forces>; 2],
    /// Memory to work in.
    stations: Vec<MemberForces>,
}

/// What one member brings to a joint, in the units of the checks.
#[derive(Clone, Copy, Default)]
struct End {
    force: f64,
    /// The magnitudes of its moment at the joint, and of the uniform moment that does as much to it as a strut.
    moment: f64,
    equivalent_moment: f64,
}

impl SiteForces {
    fn end_of(&mut self, part: Part, node: usize, case: usize, response: &Response<'_>, structure: &Structure) -> End {
        let (member, scale) = (&structure.members[part.member], structure.scales.stress);
        if !member.is_loaded {
            let force = response.stresses(case)[part.member] * response.areas()[part.member];
            return End { force: force / scale, ..End::default() };
        }
        let loaded = Loaded::new(structure, response, case, part.member, structure.bay_of(part.member));
        let [in_plane, _] = loaded.for_checks(1.0 / scale, &mut self.stations);
        let at_joint = self.stations[if member.ends[0] == node { 0 } else { self.stations.len() - 1 }];
        End {
            force: at_joint.axial,
            moment: at_joint.moments[0].abs(),
            equivalent_moment: in_plane.equivalent_moment(),
        }
    }

    pub fn fill(&mut self, site: &Site, cases: &[usize], response: &Response<'_>, structure: &Structure) {
        self.whole.clear();
        self.of_each_side.iter_mut().for_each(Vec::clear);
        for &case in cases {
            let mut end = |part: Option<Part>| part.map(|part| self.end_of(part, site.node, case, response, structure));
            let chord = site.chord.map(|part| end(part).unwrap_or_default());
            let braces: [End; MOST_BRACES] =
                std::array::from_fn(|index| end(site.braces.get(index).map(|brace| brace.0)).unwrap_or_default());
            let noise = NOISE * chord.iter().chain(&braces).map(|end| end.force.abs()).fold(0.0, f64::max);
            let cleaned = |end: End| if end.force.abs() >= noise { end.force } else { 0.0 };
            let (moment, equivalent) = (chord[0].moment.max(chord[1].moment), chord.map(|end| end.equivalent_moment));
            let with_chord = |chord| {
                let forces = Forces::new(chord, &braces.map(cleaned)).with_chord_moments(moment, equivalent);
                if site.loaded_through.binary_search(&case).is_ok() { forces.loaded_through() } else { forces }
            };
            let chord = chord.map(cleaned);
            self.whole.push(with_chord(chord));
            for (forces, own) in self.of_each_side.iter_mut().zip(chord) {
                forces.push(with_chord(chord.map(|force| force.abs().min(own.abs()).copysign(force))));
            }
        }
    }
}

/// One way in which a site is checked.
pub(crate) struct Reading<'a> {
    pub joint: Joint<'a>,
    pub forces: &'a [Forces],
    /// The member of the chord whose section it takes.
    pub chord: Part,
    pub is_splice: bool,
}

impl Site {
    /// The chord's members, and then the braces.
    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.chord.into_iter().flatten().chain(self.braces.iter().map(|&(part, _)| part))
    }

    /// Whether no sizes can bring it within the rules.
    pub fn is_too_acute(&self) -> bool {
        Joint::too_acute(self.braces.iter().map(|&(_, angle)| angle))
    }

    /// Gives `take` the joint, with the sizes that `choice` has for each group. Where the chord changes its section,
    /// it gives one for each section as if that ran through. `None` if a member is no hollow section.
    #[inline]
    pub fn read(
        &self,
        tubes: &Tubes,
        choice: impl Fn(usize) -> Option<usize>,
        forces: &SiteForces,
        mut take: impl FnMut(Reading<'_>),
    ) -> Option<()> {
        let chord = |part: Part| tubes.chord(part.member, choice(part.group)?);
        let brace =
            |&(part, angle): &(Part, f64)| Some(Brace::new(tubes.get(part.member, choice(part.group)?)?, angle));
        let mut braces = [brace(self.braces.first()?)?; MOST_BRACES];
        for (place, own) in braces.iter_mut().zip(&self.braces).skip(1) {
            *place = brace(own)?;
        }
        let braces = &braces[..self.braces.len()];
        let ahead = self.chord[1]?;
        let behind = match self.chord[0] {
            Some(part) => Some(chord(part)?),
            None => None,
        };
        let spans = [behind, Some(chord(ahead)?)];
        if let Some(joint) = Joint::new(spans, braces) {
            take(Reading { joint, forces: &forces.whole, chord: ahead, is_splice: false });
            return Some(());
        }
        for ((span, chord), forces) in spans.into_iter().zip(self.chord).zip(&forces.of_each_side) {
            take(Reading { joint: Joint::new([span; 2], braces)?, forces, chord: chord?, is_splice: true });
        }
        Some(())
    }

    #[inline]
    pub fn utilization(&self, tubes: &Tubes, choice: impl Fn(usize) -> Option<usize>, forces: &SiteForces) -> f64 {
        let mut worst = 0.0_f64;
        let outcome =
            self.read(tubes, choice, forces, |reading| worst = worst.max(reading.joint.utilization(reading.forces)));
        outcome.map_or(NOT_HOLLOW, |()| worst)
    }

    /// Whether the sizes that are known are in range beside each other, whatever the rest and the forces are.
    #[inline]
    pub fn may_hold(&self, tubes: &Tubes, choice: impl Fn(usize) -> Option<usize>) -> bool {
        let tube = |part: Part| choice(part.group).map(|choice| tubes.get(part.member, choice));
        self.chord.into_iter().flatten().filter_map(tube).all(|chord| {
            let mut braces = self.braces.iter().filter_map(|&(part, _)| tube(part));
            chord.is_some_and(|chord| {
                chord.takes(None) && braces.all(|brace| brace.is_some() && chord.takes(brace.as_ref()))
            })
        })
    }
}
