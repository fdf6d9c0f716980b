//! Products with the matrix of [gradients](Solution::gradients), which is never formed. Each takes one solve for each
//! case, however many quantities and groups there are.

use crate::geometry::Geometry;
use crate::gradient::{Row, pseudo_load_work};
use crate::multifrontal::LANES;
use crate::slack::Lean;
use crate::{Analyzer, Error, Grouping, Quantity, Solution};

/// Pairs of a quantity and a case, checked and sorted for many products.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Watched {
    count: usize,
    /// Those of each case that has any.
    by_case: Vec<Vec<Row>>,
}

impl Solution<'_> {
    /// Prepares products for the gradients of these pairs, with this truss and loading.
    ///
    /// # Errors
    /// If a pair refers to nothing.
    #[doc(hidden)]
    pub fn watch(&self, wanted: &[(Quantity, usize)]) -> Result<Watched, Error> {
        let rows = Row::checked(self.response(), wanted)?;
        Ok(Watched { count: rows.len(), by_case: Row::by_case(&rows, self.response().cases()) })
    }

    /// How each pair changes, to first order, with these changes of the groups' areas.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or there is not one change for each group.
    #[doc(hidden)]
    pub fn changes(&mut self, grouping: &Grouping, watched: &Watched, growths: &[f64]) -> Result<Vec<f64>, Error> {
        grouping.check_members(self.0.truss.members())?;
        Error::check_length("changes of area", grouping.members.len(), growths.len())?;
        let growths: Vec<f64> =
            grouping.of_member.iter().map(|group| group.map_or(0.0, |group| growths[group])).collect();
        let mut changes = vec![0.0; watched.count];
        let load = |case: &Case<'_>, field: &mut [f64]| {
            let Geometry { bars, dimension, .. } = case.geometry;
            for ((bar, &growth), stress) in bars.iter().zip(&growths).zip(case.stresses) {
                if growth != 0.0 {
                    bar.add_end_forces(*dimension, -stress * growth, field);
                    if case.gravity != [0.0; 3] {
                        bar.add_weight(*dimension, growth, case.gravity, field);
                    }
                }
            }
        };
        self.solve_each_case(watched, load, |case, field| {
            for row in case.rows {
                changes[row.index] = row.quantity.value(case.geometry, case.areas, field);
                if let Quantity::Force(member) = row.quantity {
                    changes[row.index] += case.stresses[member] * growths[member];
                }
            }
        })?;
        Ok(changes)
    }

    /// The sum of the pairs' gradients by the groups' areas, each times its weight.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or there is not one weight for each pair.
    #[doc(hidden)]
    pub fn weighted_gradient(
        &mut self,
        grouping: &Grouping,
        watched: &Watched,
        weights: &[f64],
    ) -> Result<Vec<f64>, Error> {
        grouping.check_members(self.0.truss.members())?;
        Error::check_length("weights", watched.count, weights.len())?;
        let mut slopes = vec![0.0; self.0.truss.members()];
        let load = |case: &Case<'_>, field: &mut [f64]| {
            for row in case.rows.iter().filter(|row| weights[row.index] != 0.0) {
                row.quantity.add_adjoint_load(case.geometry, case.areas, weights[row.index], field);
            }
        };
        self.solve_each_case(watched, load, |case, field| {
            for (member, (slope, &stress)) in slopes.iter_mut().zip(case.stresses).enumerate() {
                *slope += pseudo_load_work(case.geometry, member, stress, case.gravity, field);
            }
            for row in case.rows {
                if let Quantity::Force(member) = row.quantity {
                    slopes[member] += weights[row.index] * case.stresses[member];
                }
            }
        })?;
        Ok(grouping.sums(|member| slopes[member]))
    }

    /// Has `load` fill in a field of forces for each watched case, and gives `take` its displacements.
    fn solve_each_case(
        &mut self,
        watched: &Watched,
        load: impl Fn(&Case<'_>, &mut [f64]),
        mut take: impl FnMut(&Case<'_>, &[f64]),
    ) -> Result<(), Error> {
        // Where members go slack, each case has a stiffness of its own.
        let has_ties = !self.0.truss.geometry().ties.is_empty();
        for together in watched.by_case.chunks(if has_ties { 1 } else { LANES }) {
            let slack_in = has_ties.then_some(together[0][0].case);
            self.0.factorize_for(slack_in, Lean::Reported)?;
            let Analyzer { truss, loads, factor, results, .. } = &mut *self.0;
            let geometry = truss.geometry();
            let response = results.response(geometry, loads);
            let taut_areas = slack_in.map(|case| response.taut_areas(case));
            let areas = taut_areas.as_deref().unwrap_or(response.areas);
            let cases = together.iter().map(|rows| {
                let case = rows[0].case;
                Case { geometry, rows, areas, stresses: response.stresses(case), gravity: loads.gravity(case) }
            });

            let mut fields = vec![0.0; together.len() * geometry.field_len()];
            for (case, field) in cases.clone().zip(fields.chunks_mut(geometry.field_len())) {
                load(&case, field);
                for &dof in &loads.held_dofs {
                    field[dof] = 0.0;
                }
            }
            factor.solve_many(truss.structure(), &mut fields);
            for (case, field) in cases.zip(fields.chunks(geometry.field_len())) {
                take(&case, field);
            }
        }
        Ok(())
    }
}

struct Case<'a> {
    geometry: &'a Geometry,
    rows: &'a [Row],
    /// 0 in a slack member.
    areas: &'a [f64],
    stresses: &'a [f64],
    gravity: [f64; 3],
}
