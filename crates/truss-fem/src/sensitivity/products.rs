//! Products with the matrix of [gradients](Solution::gradients), which is never formed. Each takes one solve for each
//! case, however many quantities and groups there are.

use super::areas::{add_pseudo_load, pseudo_load_work, solved_fields};
use super::grouping::Grouping;
use super::quantity::Quantity;
use super::row::Row;
use crate::analysis::Lean;
use crate::linear::VECTORS_IN_A_PASS;
use crate::{Error, Response, Solution};

/// Pairs of a quantity and a case, checked and sorted for many products.
#[derive(Clone, Debug)]
pub struct Watched {
    count: usize,
    /// The pairs of each case that has any.
    by_case: Vec<Vec<Row>>,
}

impl Solution<'_> {
    /// Prepares products for the gradients of these pairs, with this truss and loading.
    ///
    /// # Errors
    /// If a pair refers to nothing.
    pub fn watch(&self, wanted: &[(Quantity, usize)]) -> Result<Watched, Error> {
        let rows = Row::checked(self.response(), wanted)?;
        Ok(Watched { count: rows.len(), by_case: Row::by_case(&rows, self.response().cases()) })
    }

    /// How each pair changes, to first order, with these changes of the groups' areas.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or there is not one change for each group.
    pub fn changes(&mut self, grouping: &Grouping, watched: &Watched, growths: &[f64]) -> Result<Vec<f64>, Error> {
        grouping.check(self.0.truss.geometry())?;
        Error::check_length("changes of area", grouping.members.len(), growths.len())?;
        let truss = self.0.truss.clone();
        let of_beams = grouping.growths(truss.geometry());
        let of_beams = || of_beams.iter().map(|own| (own, growths[own.variable]));
        let growths: Vec<f64> =
            grouping.of_member.iter().map(|group| group.map_or(0.0, |group| growths[group])).collect();
        let mut changes = vec![0.0; watched.count];
        let load = |response: Response<'_>, rows: &[Row], field: &mut [f64]| {
            let (stresses, gravity) = (response.stresses(rows[0].case), response.loads.gravity(rows[0].case));
            for ((member, &growth), &stress) in response.geometry.members.iter().zip(&growths).zip(stresses) {
                if growth != 0.0 {
                    add_pseudo_load(member, stress, gravity, growth, field);
                }
            }
            for (own, growth) in of_beams() {
                own.beam.add_forces(&(own.pseudo_load_in(response, rows[0].case) * growth), field);
            }
        };
        self.solve_each_case(watched, load, |response, rows, field| {
            let stresses = response.stresses(rows[0].case);
            for row in rows {
                changes[row.index] = row.quantity.value(&response, field);
                if let Quantity::Force(member) = row.quantity {
                    changes[row.index] += stresses[member] * growths[member];
                }
                if let Quantity::Moment { .. } = row.quantity {
                    let terms =
                        of_beams().map(|(own, growth)| growth * own.explicit_term(row.quantity, response, row.case));
                    changes[row.index] += terms.sum::<f64>();
                }
            }
        })?;
        Ok(changes)
    }

    /// The sum of the pairs' gradients by the groups' areas, each times its weight.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or there is not one weight for each pair.
    pub fn weighted_gradient(
        &mut self,
        grouping: &Grouping,
        watched: &Watched,
        weights: &[f64],
    ) -> Result<Vec<f64>, Error> {
        grouping.check(self.0.truss.geometry())?;
        Error::check_length("weights", watched.count, weights.len())?;
        let truss = self.0.truss.clone();
        let growths = grouping.growths(truss.geometry());
        let (mut slopes, mut of_beams) = (vec![0.0; truss.members()], vec![0.0; growths.len()]);
        let load = |response: Response<'_>, rows: &[Row], field: &mut [f64]| {
            for row in rows.iter().filter(|row| weights[row.index] != 0.0) {
                row.quantity.add_adjoint_load(&response, weights[row.index], field);
            }
        };
        self.solve_each_case(watched, load, |response, rows, field| {
            let (stresses, gravity) = (response.stresses(rows[0].case), response.loads.gravity(rows[0].case));
            for ((member, slope), &stress) in response.geometry.members.iter().zip(&mut slopes).zip(stresses) {
                *slope += pseudo_load_work(member, stress, gravity, field);
            }
            for row in rows {
                if let Quantity::Force(member) = row.quantity {
                    slopes[member] += weights[row.index] * stresses[member];
                }
            }
            let moments = Vec::from_iter(rows.iter().filter(|row| matches!(row.quantity, Quantity::Moment { .. })));
            for (growth, slope) in growths.iter().zip(&mut of_beams) {
                let explicit = |row: &&Row| weights[row.index] * growth.explicit_term(row.quantity, response, row.case);
                *slope += growth.pseudo_load_in(response, rows[0].case).dot(&growth.beam.motion(field));
                *slope += moments.iter().map(explicit).sum::<f64>();
            }
        })?;
        let mut sums = grouping.sums(|member| slopes[member]);
        growths.iter().zip(of_beams).for_each(|(growth, slope)| sums[growth.variable] += slope);
        Ok(sums)
    }

    /// Has `load` fill in a field of forces for the rows of each watched case, and gives `take` its displacements.
    /// The response that they get has no area in the members that are slack in that case.
    fn solve_each_case(
        &mut self,
        watched: &Watched,
        load: impl Fn(Response<'_>, &[Row], &mut [f64]),
        mut take: impl FnMut(Response<'_>, &[Row], &[f64]),
    ) -> Result<(), Error> {
        // Where members go slack, each case has a stiffness of its own.
        let has_ties = self.0.has_ties();
        for together in watched.by_case.chunks(if has_ties { 1 } else { VECTORS_IN_A_PASS }) {
            let slack_in = has_ties.then_some(together[0][0].case);
            self.0.factorize_for(slack_in, Lean::Reported)?;
            let response = self.response();
            let taut_areas = slack_in.map(|case| response.taut_areas(case));
            let response = Response { areas: taut_areas.as_deref().unwrap_or(response.areas), ..response };
            let solve = &mut |fields: &mut [f64]| self.0.solve(fields);
            let fields = solved_fields(response, together, |rows, field| load(response, rows, field), solve);
            for (rows, field) in together.iter().zip(fields.chunks(response.geometry.dofs.len())) {
                take(response, rows, field);
            }
        }
        Ok(())
    }
}
