//! The utilisation of a member under all the forces along it.

use std::borrow::Cow;

use steel_checks::{BeamForces, Lengths, MemberForces, Side};

use super::sets::{Beam, Resistances, Weights, weights_over};
use crate::limits::rounding::forgiving_rounding;
use crate::structure::{Loaded, Size, Structure};

/// The utilisation of a member whose bending no rule covers. It is finite, so that a search can still rank such designs.
pub(super) const UNCOVERED: f64 = 1e3;

/// The checks of the members of one set in one size.
pub(super) struct Judge<'a> {
    pub weights: Weights,
    bending: Bending<'a>,
    /// From the forces of the analysis to those of the checks.
    scale: f64,
}

enum Bending<'a> {
    NotChecked,
    NotCovered,
    Checked(Beam<'a>),
}

/// A utilisation, and what makes it.
#[derive(Clone, Copy)]
pub(super) struct Verdict {
    pub utilization: f64,
    /// The axial force that uses most of its resistance.
    pub force: f64,
    pub is_by_bending: bool,
}

impl Verdict {
    pub fn side(&self) -> Side {
        Side::of(self.force)
    }
}

impl<'a> Judge<'a> {
    #[inline]
    pub fn new(structure: &Structure, resistances: &'a Resistances, size: Size, weights: Weights) -> Self {
        let group = &structure.groups[resistances.member.group];
        Self::of(structure, weights, group.checks_bending().then(|| resistances.beam(group, size)))
    }

    /// With other lengths than the set has.
    pub fn over(lengths: Lengths, structure: &Structure, resistances: &Resistances, size: Size) -> Self {
        let group = &structure.groups[resistances.member.group];
        let cross_section = group.cross_section(size);
        let beam = || {
            group
                .checks
                .beam(cross_section, lengths, resistances.member.flange)
                .ok()
                .map(|beam| Cow::Owned(beam.into()))
        };
        Self::of(structure, weights_over(lengths, structure, group, cross_section), group.checks_bending().then(beam))
    }

    #[inline]
    fn of(structure: &Structure, weights: Weights, beam: Option<Option<Beam<'a>>>) -> Self {
        let bending = beam.map_or(Bending::NotChecked, |beam| beam.map_or(Bending::NotCovered, Bending::Checked));
        Self { weights, bending, scale: 1.0 / structure.scales.stress }
    }

    /// `stations` is memory to work in.
    #[inline]
    pub fn verdict(&self, loaded: &Loaded, stations: &mut Vec<MemberForces>) -> Verdict {
        let diagrams = loaded.for_checks(self.scale, stations);
        let forces = stations.iter().map(|forces| forces.axial / self.scale);
        let [least, greatest] = forces.fold([f64::MAX, f64::MIN], |[a, b], force| [a.min(force), b.max(force)]);
        let (pulled, pushed) = (greatest * self.weights.tension, -least * self.weights.compression);
        let (force, axial) = if pulled > pushed { (greatest, pulled) } else { (least, pushed) };
        let axial = axial / loaded.diagram.area;
        let bending = match &self.bending {
            Bending::NotChecked => 0.0,
            Bending::NotCovered => UNCOVERED,
            Bending::Checked(beam) => beam.utilization(&BeamForces { stations, diagrams }).min(UNCOVERED),
        };
        let is_by_bending = bending > axial.max(0.0);
        Verdict { utilization: forgiving_rounding(if is_by_bending { bending } else { axial }), force, is_by_bending }
    }
}
