//! The separable model of all limits near one design.

use ga_core::{Basis, Sensitivities};
use truss_fem::{Error, LargeDisplacements, Response, Solution};

use super::all::Limits;
use super::demand::{Demand, Slopes, set_bends, thin_out_tables};
use super::limit::Rows;
use super::trial::Trial;
use crate::variables::GROWTH_OF_RIGIDITY;

/// The most derivatives kept for one design: 48 MB.
const MOST_SLOPES: usize = 6_000_000;
/// The most terms in the tables of its rows, which may each have to be worked out.
const MOST_TERMS: usize = 2_000_000;
/// No more limits than variables decide an optimum. Three times as many, and some to spare, cover those that may
/// join them in one step.
const ROWS_PER_VARIABLE: usize = 3;
const SPARE_ROWS: usize = 200;

impl Limits {
    /// Adds the separable model of the limits near one design.
    pub fn linearize(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        out: &mut Sensitivities,
    ) -> Result<(), Error> {
        let demands = self.demands(trial, &solution.response());
        let mut gradients = Gradients::new(trial, &demands, &mut Source::Linear(solution))?;
        let each_gradient = gradients.by_variable.chunks(trial.variables.columns().max(1));
        set_bends(trial, demands.iter().map(|(_, demand)| demand).zip(each_gradient), out);
        self.add_demand_rows(trial, &demands, &mut gradients, &mut Rows::new(out, 0), None);
        self.add_other_rows(trial, solution, out)
    }

    pub(super) fn add_other_rows(
        &mut self,
        trial: &Trial<'_>,
        solution: &mut Solution<'_>,
        out: &mut Sensitivities,
    ) -> Result<(), Error> {
        for kind in &mut self.kinds {
            kind.limit.add_rows(trial, solution, &mut Rows::new(out, kind.constraints.start))?;
        }
        Ok(())
    }

    /// The demands that may matter, the most urgent first, each with the index of its kind.
    pub(super) fn demands(&mut self, trial: &Trial<'_>, response: &Response<'_>) -> Vec<(usize, Demand)> {
        let mut demands = self.demands_within(allowance(trial), trial, response);
        demands.sort_by(|(_, a), (_, b)| b.urgency.total_cmp(&a.urgency));
        thin_out_tables(trial, MOST_TERMS, &mut demands);
        demands
    }

    pub(super) fn demands_within(
        &mut self,
        allowance: usize,
        trial: &Trial<'_>,
        response: &Response<'_>,
    ) -> Vec<(usize, Demand)> {
        let mut demands = Vec::new();
        for (index, kind) in self.kinds.iter_mut().enumerate() {
            let own = kind.limit.demands(trial, response, allowance);
            demands.extend(own.into_iter().map(|demand| (index, demand)));
        }
        demands
    }

    /// `gradients` are those of the first demands. Of the others, only the essential get a row. The rows are of the
    /// demands' own constraints, or all of the one that is given.
    pub(super) fn add_demand_rows(
        &self,
        trial: &Trial<'_>,
        demands: &[(usize, Demand)],
        Gradients { by_variable, of_beams, by_rigidity }: &mut Gradients,
        rows: &mut Rows<'_>,
        constraint: Option<usize>,
    ) {
        let mut by_variable = by_variable.chunks_mut(trial.variables.columns().max(1));
        let mut by_rigidity = by_rigidity.chunks(of_beams.len().max(1));
        for (kind, demand) in demands {
            let by_rigidity = by_rigidity.next().unwrap_or_default();
            let mut slopes = by_variable.next().map(|by_variable| Slopes { by_variable, of_beams, by_rigidity });
            if slopes.is_none() && !demand.is_essential {
                continue;
            }
            let kind = &self.kinds[*kind];
            let mut row =
                rows.add(constraint.unwrap_or(kind.constraints.start + demand.constraint), demand.utilization);
            row.basis(Basis::Reciprocal);
            kind.limit.add_capacity_terms(trial, demand, &mut row, slopes.as_mut());
            if let Some(slopes) = slopes {
                row.slopes(0, slopes.by_variable.iter().copied());
            }
        }
    }
}

/// The demands of all kinds share one allowance of derivatives, and one pass of adjoint solves.
fn allowance(trial: &Trial<'_>) -> usize {
    let variables = trial.variables.columns();
    (MOST_SLOPES / variables.max(1)).min(ROWS_PER_VARIABLE * variables + SPARE_ROWS)
}

/// The analysis that derivatives are taken of.
pub(super) enum Source<'a, 's> {
    Linear(&'a mut Solution<'s>),
    Displaced(&'a LargeDisplacements),
}

/// The [`Slopes`] of the demands that get derivatives, one after the other.
pub(super) struct Gradients {
    by_variable: Vec<f64>,
    of_beams: Vec<usize>,
    by_rigidity: Vec<f64>,
}

impl Gradients {
    pub fn new(trial: &Trial<'_>, demands: &[(usize, Demand)], source: &mut Source<'_, '_>) -> Result<Self, Error> {
        let Trial { structure, variables, candidate } = *trial;
        let demands = || demands.iter().take(allowance(trial)).map(|(_, demand)| demand);
        // Each demand's own quantity, and then the others of all, each with the index of its demand and its weight.
        let own =
            demands().enumerate().map(|(index, own)| ((own.quantity, own.case), (index, own.utilization_per_unit)));
        let others = demands().enumerate().flat_map(|(index, own)| {
            own.other_quantities().map(move |(quantity, per_unit)| ((quantity, own.case), (index, per_unit)))
        });
        let (wanted, terms): (Vec<_>, Vec<_>) = own.chain(others).unzip();
        let count = demands().count();

        let (of_beams, grouping) = variables.grouping_with_rigidities(structure, candidate)?;
        let (mut by_size, solution) = match source {
            Source::Linear(solution) => (solution.gradients(&grouping, &wanted)?, Some(&mut **solution)),
            Source::Displaced(displaced) => (displaced.gradients(&grouping, &wanted)?, None),
        };
        let mut by_rigidity = Vec::new();
        if !of_beams.is_empty() {
            let sizes = variables.sizes.groups();
            for row in std::mem::take(&mut by_size).chunks_mut(sizes.len() + of_beams.len()) {
                let (by_area, own) = row.split_at_mut(sizes.len());
                for (&variable, slope) in of_beams.iter().zip(&*own) {
                    by_area[variable] +=
                        GROWTH_OF_RIGIDITY * slope / (trial.area(sizes[variable]) * structure.scales.area);
                }
                by_size.extend_from_slice(by_area);
                by_rigidity.extend_from_slice(own);
            }
        }
        let by_variable = variables.response_gradients(by_size, solution, &wanted)?;
        let scale = |slopes: &mut [f64], per_unit| variables.scale_gradient(slopes, per_unit, structure);
        let by_variable = summed(by_variable, variables.columns(), &terms, count, scale);
        let scale = |slopes: &mut [f64], per_unit| slopes.iter_mut().for_each(|slope| *slope *= per_unit);
        Ok(Self { by_variable, by_rigidity: summed(by_rigidity, of_beams.len(), &terms, count, scale), of_beams })
    }
}

/// Scales each gradient by its term's weight, and adds those after the first `count` to the one that their term names.
fn summed(
    mut gradients: Vec<f64>,
    width: usize,
    terms: &[(usize, f64)],
    count: usize,
    scale: impl Fn(&mut [f64], f64),
) -> Vec<f64> {
    for (slopes, &(_, weight)) in gradients.chunks_mut(width.max(1)).zip(terms) {
        scale(slopes, weight);
    }
    let further = gradients.split_off(count * width);
    for (slopes, &(index, _)) in further.chunks(width.max(1)).zip(&terms[count..]) {
        gradients[index * width..].iter_mut().zip(slopes).for_each(|(sum, slope)| *sum += slope);
    }
    gradients
}
