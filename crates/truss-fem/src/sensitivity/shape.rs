//! Exact derivatives of forces and displacements by the coordinates.
//!
//! With the displacements held, a change of shape alters each member's force, turns it, and alters the loads that go
//! with lengths. What that leaves out of balance is solved with the factorisation at hand.

use super::areas::FIELDS_AT_ONCE;
use super::beams::Reshaped;
use super::motions::Motions;
use super::quantity::Quantity;
use super::row::Row;
use crate::analysis::{Analysis, Lean};
use crate::element::{ShapeRate, Vector, padded};
use crate::model::{Geometry, Spread};
use crate::{Error, Response, Solution};

/// One solved case.
pub(super) struct SolvedCase<'a> {
    pub response: Response<'a>,
    case: usize,
    pub taut_areas: Vec<f64>,
    gravity: Vector,
    thermal_strains: Vec<f64>,
}

/// How one case changes with one variable.
pub(super) struct Change<'a> {
    pub solved: &'a SolvedCase<'a>,
    /// The members that the variable changes.
    pub rates: &'a [ShapeRate],
    displacements: &'a [f64],
}

impl<'a> SolvedCase<'a> {
    fn new(response: Response<'a>, case: usize) -> Self {
        let Geometry { members, materials, .. } = response.geometry;
        let mut thermal_strains = vec![0.0; members.len()];
        for (given, factor) in response.loads.given.terms(case) {
            for &(member, change) in &response.loads.given.cases[given].temperatures {
                thermal_strains[member] += factor * change * materials[member].thermal_expansion;
            }
        }
        let (taut_areas, gravity) = (response.taut_areas(case), response.loads.gravity(case));
        Self { response, case, taut_areas, gravity, thermal_strains }
    }

    pub fn force(&self, member: usize) -> f64 {
        self.response.stresses(self.case)[member] * self.taut_areas[member]
    }

    /// The rate of a member's force while no node is displaced any further.
    fn held_force_rate(&self, rate: &ShapeRate) -> f64 {
        let (index, displacements) = (rate.member, self.response.displacements(self.case));
        let member = &self.response.geometry.members[index];
        let (area, thermal_strain) = (self.taut_areas[index], self.thermal_strains[index]);
        member.force_by_shape(rate, area, self.force(index), thermal_strain, displacements)
    }

    fn add_unbalanced_forces(&self, rate: &ShapeRate, field: &mut [f64]) {
        let member = &self.response.geometry.members[rate.member];
        let line = member.centerline();
        member.add_end_forces_by_shape(rate, -self.force(rate.member), -self.held_force_rate(rate), field);
        member.add_weight(self.response.areas[rate.member] * rate.length / line.length, self.gravity, field);
        for (load, factor) in self.response.loads.on_member(self.case, rate.member) {
            let Spread::Line(seen_along) = load.spread else { continue };
            let seen = line.seen_along(seen_along);
            let loaded_length = seen.dot(&rate.span) / seen.norm().max(f64::MIN_POSITIVE);
            member.add_line_load(padded(&load.components), factor * loaded_length, field);
        }
        if let Some(reshaped) = Reshaped::new(self.response.geometry, rate) {
            reshaped
                .holding_forces(self.response, self.case)
                .for_each(|(beam, forces)| beam.add_forces(&-forces, field));
        }
    }
}

impl Change<'_> {
    pub fn of(&self, quantity: Quantity) -> f64 {
        let SolvedCase { response, case, taut_areas, .. } = self.solved;
        let through_displacements = quantity.value(&Response { areas: taut_areas, ..*response }, self.displacements);
        let Some(member) = quantity.member() else { return through_displacements };
        let own = self.rates.binary_search_by_key(&member, |rate| rate.member).map(|index| &self.rates[index]);
        let held_rate = |rate: &ShapeRate| {
            let Quantity::Moment { plane, end, .. } = quantity else { return self.solved.held_force_rate(rate) };
            let Some(reshaped) = Reshaped::new(response.geometry, rate) else { return 0.0 };
            reshaped
                .holding_forces(*response, *case)
                .map(|(beam, forces)| beam.moment_arm(plane, end).dot(&forces))
                .sum()
        };
        through_displacements + own.map_or(0.0, held_rate)
    }
}

impl Analysis {
    /// Gives `take` each variable in turn, with what it does to a case.
    pub(super) fn follow_shape(
        &mut self,
        rates: &[Vec<ShapeRate>],
        case: usize,
        lean: Lean,
        mut take: impl FnMut(usize, Change<'_>),
    ) -> Result<(), Error> {
        self.factorize_for(Some(case), lean)?;
        let geometry = self.truss.geometry();
        let solved = &SolvedCase::new(self.response(lean), case);
        let field_len = geometry.dofs.len().max(1);
        for (chunk, some) in rates.chunks(FIELDS_AT_ONCE).enumerate() {
            let mut fields = vec![0.0; some.len() * field_len];
            for (rates, field) in some.iter().zip(fields.chunks_mut(field_len)) {
                rates.iter().for_each(|rate| solved.add_unbalanced_forces(rate, field));
                geometry.keep_free_part(field);
            }
            self.solve(&mut fields);
            for (index, (rates, displacements)) in some.iter().zip(fields.chunks(field_len)).enumerate() {
                take(chunk * FIELDS_AT_ONCE + index, Change { solved, rates, displacements });
            }
        }
        Ok(())
    }
}

impl Solution<'_> {
    /// The derivatives of each wanted pair of a quantity and a case by each variable of shape, pair after pair.
    ///
    /// Self-weight, line loads and thermal elongations follow the lengths, and slack members stay slack. It takes one
    /// solve for each variable and case.
    ///
    /// # Errors
    /// If a move or a pair refers to nothing.
    pub fn shape_gradients(&mut self, motions: &Motions, wanted: &[(Quantity, usize)]) -> Result<Vec<f64>, Error> {
        let rates = motions.rates(self.0.truss.geometry())?;
        let rows = Row::checked(self.response(), wanted)?;
        let mut slopes = vec![0.0; rows.len() * rates.len()];
        for rows in Row::by_case(&rows, self.response().cases()) {
            self.0.follow_shape(&rates, rows[0].case, Lean::Reported, |variable, change| {
                for row in &rows {
                    slopes[row.index * rates.len() + variable] = change.of(row.quantity);
                }
            })?;
        }
        Ok(slopes)
    }
}
