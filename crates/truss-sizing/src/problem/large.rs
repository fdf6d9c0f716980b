//! The problem of sizing a truss that has too many groups and members for a matrix of derivatives. Its sensitivities
//! are products with that matrix, from the factorisation at hand.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use ga_core::structured::{Influence, Products};
use ga_core::{Evaluation, Problem, Sensitivities, Space};
use truss_fem::{Grouping, Solution, Watched};

use super::one_truss::OneTruss;
use crate::limits::{Demands, Trial};
use crate::structure::Sizing;
use crate::variables::Candidate;
use crate::variant::Variant;

/// Products pay from so many groups, and so many groups times members. Sizes from lists come out about 0.3% heavier
/// by them, so those wait until the matrix would take a minute.
const LEAST_GROUPS: usize = 200;
const LEAST_SIZE_WITH_RANGES: usize = 500_000;
const LEAST_SIZE_WITH_LISTS: usize = 5_000_000;

/// Its sensitivities share the analysis with it, so that no factor is copied.
#[derive(Clone, Debug)]
pub(super) struct Large(Arc<Mutex<OneTruss>>);

impl Large {
    /// Joints need couplings between the sizes, and with slack members each product would take factorisations.
    pub fn suits(variant: &Variant) -> bool {
        let groups = variant.variables.columns();
        let has_lists = variant.structure.groups.iter().any(|group| matches!(group.sizing, Sizing::List(_)));
        let least_size = if has_lists { LEAST_SIZE_WITH_LISTS } else { LEAST_SIZE_WITH_RANGES };
        groups >= LEAST_GROUPS
            && groups.saturating_mul(variant.structure.members.len()) >= least_size
            && variant.checked_joints().next().is_none()
            && !variant.structure.groups.iter().any(|group| group.is_tension_only)
    }

    pub fn new(problem: OneTruss) -> Self {
        Self(Arc::new(Mutex::new(problem)))
    }

    fn problem(&self) -> MutexGuard<'_, OneTruss> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn products(&self, x: &[f64], out: &mut Sensitivities) -> Result<(), truss_fem::Error> {
        let problem = &mut *self.problem();
        let variant = problem.variant.clone();
        problem.place_design(0, x);
        let mut rows = Sensitivities::default();
        problem.add_objective(&mut rows);
        let (trial, limits, mut solution) = problem.solve_placed()?;
        let demands = limits.linearize_but_for_demands(&trial, &mut solution, &mut rows)?;
        let watched = solution.watch(&demands.quantities())?;
        let described = demands.describe(&trial);
        let candidate = trial.candidate.clone();
        let products = AtDesign { large: self.clone(), variant, x: x.to_vec(), candidate, demands, watched };
        out.set_products(Products::new(rows, described, Box::new(products)));
        Ok(())
    }
}

impl Problem for Large {
    fn space(&self) -> Space {
        self.problem().space()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        self.problem().evaluate(x, out);
    }

    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        self.problem().evaluate_batch(points, out);
    }

    fn preferred_batch(&self) -> usize {
        self.problem().preferred_batch()
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        // A failure leaves them empty, which says that nothing is known.
        self.products(x, out).unwrap_or_default();
    }
}

#[derive(Debug)]
struct AtDesign {
    large: Large,
    variant: Arc<Variant>,
    x: Vec<f64>,
    candidate: Candidate,
    demands: Demands,
    watched: Watched,
}

impl AtDesign {
    /// The design is analysed again only if the problem has since been given another.
    fn with_solution(
        &self,
        product: impl FnOnce(&mut Solution<'_>, &Grouping) -> Result<Vec<f64>, truss_fem::Error>,
    ) -> Option<Vec<f64>> {
        let problem = &mut *self.large.problem();
        problem.place_candidate(&self.candidate);
        let (trial, _, mut solution) = problem.solve_placed().ok()?;
        product(&mut solution, &*trial.grouping().ok()?).ok()
    }

    /// From a quantity and an area as analysed, to a utilisation and a variable.
    fn scaled(&self, values: &[f64]) -> Vec<f64> {
        let scale = self.variant.structure.scales.area;
        values.iter().zip(self.demands.utilizations_per_unit()).map(|(value, unit)| value * unit * scale).collect()
    }
}

impl Influence for AtDesign {
    fn changes(&self, shifts: &[f64]) -> Option<Vec<f64>> {
        let changes = self.with_solution(|solution, grouping| solution.changes(grouping, &self.watched, shifts))?;
        Some(self.scaled(&changes))
    }

    fn weighted_slopes(&self, weights: &[f64]) -> Option<Vec<f64>> {
        self.with_solution(|solution, grouping| {
            solution.weighted_gradient(grouping, &self.watched, &self.scaled(weights))
        })
    }

    fn capacity_ratios(&self, demand: usize, positions: &[usize]) -> Vec<f64> {
        self.demands.capacity_ratios(&Trial::new(&self.variant, &self.candidate), demand, positions)
    }

    fn write_rows(&self, out: &mut Sensitivities) {
        self.large.problem().sensitivities(&self.x, out);
    }
}
