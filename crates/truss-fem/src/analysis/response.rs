use crate::Inertia;
use crate::model::{Geometry, Loads, Sections};
use crate::slices::accumulate;

/// The static results of one design. `case` counts the load cases or, if there are any, the combinations.
///
/// A `case` past the end gives empty results.
#[derive(Clone, Copy, Debug)]
pub struct Response<'a> {
    pub(crate) geometry: &'a Geometry,
    pub(crate) loads: &'a Loads,
    pub(crate) areas: &'a [f64],
    pub(crate) inertias: &'a [Inertia],
    /// Each case's field, with the rotations.
    pub(crate) displacements: &'a [f64],
    pub(crate) stresses: &'a [f64],
    pub(crate) slack: &'a [bool],
    pub(crate) has_play: &'a [bool],
    /// Each case's load factor if equilibrium holds in the displaced position, and otherwise empty.
    pub(crate) displaced_at: &'a [f64],
}

impl<'a> Response<'a> {
    /// The number of load cases or combinations.
    #[inline]
    pub fn cases(&self) -> usize {
        self.loads.results()
    }

    /// Each member's area.
    #[inline]
    pub fn areas(&self) -> &'a [f64] {
        self.areas
    }

    /// Each beam's inertia.
    pub fn inertias(&self) -> &'a [Inertia] {
        self.inertias
    }

    pub(crate) fn sections(&self) -> Sections<'a> {
        Sections { areas: self.areas, inertias: self.inertias }
    }

    /// The share of a case's loads that acts, which is 1 unless the truss gives way before that.
    #[inline]
    pub fn load_factor(&self, case: usize) -> f64 {
        self.displaced_at.get(case).copied().unwrap_or(1.0)
    }

    #[inline]
    pub(crate) fn is_displaced(&self) -> bool {
        !self.displaced_at.is_empty()
    }

    /// The displacements, node by node: `[x₀, y₀, x₁, y₁, …]` in a plane.
    #[inline]
    pub fn displacements(&self, case: usize) -> &'a [f64] {
        self.field(case).get(..self.geometry.dofs.translations()).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn field(&self, case: usize) -> &'a [f64] {
        self.of_case(self.displacements, case, self.geometry.dofs.len())
    }

    /// A node's rotation in radians: one component in a plane, anticlockwise, and three in space. It is empty unless a
    /// beam's end is rigid there.
    pub fn rotation(&self, case: usize, node: usize) -> Vec<f64> {
        let dofs = &self.geometry.dofs;
        self.field(case).get(dofs.rotation(node)).unwrap_or_default().iter().map(|value| value / dofs.lever).collect()
    }

    /// Each member's stress. Tension is positive.
    #[inline]
    pub fn stresses(&self, case: usize) -> &'a [f64] {
        self.of_case(self.stresses, case, self.areas.len())
    }

    #[inline]
    pub(crate) fn force(&self, case: usize, member: usize) -> f64 {
        self.stresses(case)[member] * self.areas[member]
    }

    /// Each member's axial force, averaged over its length. Tension is positive.
    pub fn forces(&self, case: usize) -> impl ExactSizeIterator<Item = f64> + use<'a> {
        self.stresses(case).iter().zip(self.areas).map(|(stress, area)| stress * area)
    }

    /// Whether a member that takes tension only is slack. Its stress is then 0.
    pub fn is_slack(&self, case: usize, member: usize) -> bool {
        case < self.cases()
            && member < self.areas.len()
            && self.slack.get(case * self.areas.len() + member) == Some(&true)
    }

    /// Whether slack members leave the truss some play that no load takes up, as crossed rods do under vertical loads.
    ///
    /// It then leans until some are just taut, as a slight push one way or the other would have it. The forces are the
    /// same either way, and the displacements are the larger. Buckling and limit loads are those of the worse way.
    pub fn has_play(&self, case: usize) -> bool {
        self.has_play.get(case) == Some(&true)
    }

    /// Each member's area, and 0 for one that is slack.
    pub(crate) fn taut_areas(&self, case: usize) -> Vec<f64> {
        let areas = self.areas.iter().enumerate();
        areas.map(|(member, &area)| if self.is_slack(case, member) { 0.0 } else { area }).collect()
    }

    /// The forces applied, laid out like the displacements: with the loads on members, but not their weight.
    pub fn applied_forces(&self, case: usize) -> Vec<f64> {
        let mut forces = if case < self.cases() { self.loads.applied(self.geometry, case).forces } else { Vec::new() };
        forces.truncate(self.geometry.dofs.translations());
        forces
    }

    /// The forces that the supports exert, springs included, laid out like the displacements, and 0 along free axes.
    pub fn reactions(&self, case: usize) -> Vec<f64> {
        let mut reactions = self.field_of_reactions(case);
        reactions.truncate(self.geometry.dofs.translations());
        reactions
    }

    /// Each node that has a [rotation](Self::rotation), with the moment that its support exerts in the same components.
    pub fn reaction_moments(&self, case: usize) -> Vec<(usize, Vec<f64>)> {
        let (dofs, field) = (&self.geometry.dofs, self.field_of_reactions(case));
        let of_node = |&node: &usize| {
            Some((node, field.get(dofs.rotation(node))?.iter().map(|force| force * dofs.lever).collect()))
        };
        dofs.turning.iter().filter_map(of_node).collect()
    }

    fn field_of_reactions(&self, case: usize) -> Vec<f64> {
        if case >= self.cases() {
            return Vec::new();
        }
        let applied = self.loads.applied(self.geometry, case);
        let mut reactions = vec![0.0; self.geometry.dofs.len()];
        let load_factor = self.load_factor(case);
        accumulate(&mut reactions, -load_factor, &applied.forces);
        for ((member, &area), force) in self.geometry.members.iter().zip(self.areas).zip(self.forces(case)) {
            let member = if self.is_displaced() { member.displaced(self.displacements(case)) } else { *member };
            member.add_end_forces(force, &mut reactions);
            member.add_weight(-load_factor * area, applied.gravity, &mut reactions);
        }
        for (beam, &inertia) in self.geometry.beams.iter().zip(self.inertias) {
            let weight = beam.weight(applied.gravity) * (load_factor * self.areas[beam.member]);
            beam.add_forces(&(self.resisting_forces(case, beam, inertia) - weight), &mut reactions);
        }
        let mut is_supported = self.geometry.dofs.is_held.clone();
        for spring in &self.geometry.springs {
            is_supported[spring.dof] = true;
        }
        for (dofs, normal) in &self.geometry.inclines.normals {
            for (dof, &component) in dofs.range().zip(normal) {
                is_supported[dof] |= component != 0.0;
            }
        }
        for (reaction, _) in reactions.iter_mut().zip(is_supported).filter(|&(_, is_supported)| !is_supported) {
            *reaction = 0.0;
        }
        reactions
    }

    #[inline]
    fn of_case(&self, all: &'a [f64], case: usize, len: usize) -> &'a [f64] {
        if case < self.cases() { &all[case * len..][..len] } else { &[] }
    }
}
