//! A problem that its model describes exactly, and brute force to check the model's solvers against.

use ga_core::{Basis, Evaluation, Random, Sensitivities, Space, Subject, Variable};

use super::model::Model;

const AREAS: [f64; 5] = [1.0, 2.0, 3.0, 5.0, 8.0];
const CENTRE: usize = 2;
/// What each area of the first bar adds to its own check.
const CHECK: [f64; 5] = [0.9, 0.1, 0.0, -0.2, -0.3];

/// Bars in series, of least weight within a check on the first, a limit on their stretch and one on their price.
pub(super) struct Bars {
    lengths: Vec<f64>,
    forces: Vec<f64>,
    prices: Vec<f64>,
    /// The price limit, as a mean area.
    affordable_area: f64,
}

impl Bars {
    pub fn random(count: usize, seed: u64) -> Self {
        let mut random = Random::new(seed);
        let mut draw = || (0..count).map(|_| random.between(1.0, 4.0)).collect();
        Self { lengths: draw(), forces: draw(), prices: draw(), affordable_area: 4.2 }
    }

    /// The two limits no longer oppose each other closely, so that moves of one bar at a time can meet both.
    pub fn with_ample_funds(self) -> Self {
        Self { affordable_area: 7.0, ..self }
    }

    pub fn evaluate(&self, genes: &[f64]) -> Evaluation {
        let sum = |factors: &[f64], term: &dyn Fn(f64) -> f64| -> f64 {
            factors.iter().zip(genes).map(|(factor, &gene)| factor * term(AREAS[gene as usize])).sum()
        };
        let check = CHECK[genes[0] as usize] - 0.5;
        let stretch = sum(&self.forces, &|area| 1.0 / area - 0.3);
        let price = sum(&self.prices, &|area| area - self.affordable_area);
        Evaluation::new(sum(&self.lengths, &|area| area), [check, stretch, price], [])
    }

    /// Around the middle area, with every area in reach.
    pub fn model(&self) -> Model {
        let genes = vec![CENTRE as f64; self.lengths.len()];
        let space = Space::new(vec![Variable::catalog(AREAS); genes.len()]).with_inequalities(3);
        let Evaluation { objective, inequalities, .. } = self.evaluate(&genes);
        let stretch_slopes = self.forces.iter().map(|force| -force / (AREAS[CENTRE] * AREAS[CENTRE]));
        let mut rows = Sensitivities::default();
        rows.add(Subject::Objective, objective).slopes(0, self.lengths.iter().copied());
        rows.add(Subject::Inequality(0), inequalities[0]).table(0, CHECK);
        rows.add(Subject::Inequality(1), inequalities[1]).basis(Basis::Reciprocal).slopes(0, stretch_slopes);
        rows.add(Subject::Inequality(2), inequalities[2]).slopes(0, self.prices.iter().copied());
        Model::new(&space, &genes, 9.0, &rows).unwrap()
    }

    /// `None` if `solution` is infeasible.
    pub fn weight(&self, model: &Model, solution: &[usize]) -> Option<f64> {
        let Evaluation { objective, inequalities, .. } = self.evaluate(&model.genes(solution));
        inequalities.iter().all(|&value| value <= 0.0).then_some(objective)
    }

    /// The weight of every feasible design, lightest first.
    pub fn weights(&self, model: &Model) -> Vec<f64> {
        let mut weights: Vec<f64> = every_solution(model).iter().filter_map(|each| self.weight(model, each)).collect();
        weights.sort_by(f64::total_cmp);
        weights
    }
}

pub(super) fn every_solution(model: &Model) -> Vec<Vec<usize>> {
    let mut solutions = vec![Vec::new()];
    for column in &model.columns {
        let extended = |start: Vec<usize>| (0..column.choices.len()).map(move |last| [&start[..], &[last]].concat());
        solutions = solutions.into_iter().flat_map(extended).collect();
    }
    solutions
}

pub(super) fn row_values(model: &Model, solution: &[usize]) -> Vec<f64> {
    let mut values = model.values.clone();
    for (column, &choice) in model.columns.iter().zip(solution) {
        model.apply_move(column, 0, choice, &mut values);
    }
    values
}
