//! The rounds over variables with lists. The sizes first dither about the continuous optimum, and then freeze. A round is
//! some sweeps on one model, in each of which many variables choose a value at once.
//!
//! A variable does not see the others' moves until the sweep is over. Inertia keeps them from all answering the same
//! price too strongly.

use ga_core::{Context, Random, Space};
use memetic::local::discrete::genes_around;
use memetic::numerics::{add_scaled, argmin, confine};
use memetic::problem::is_discrete;

use super::model::Model;
use super::tuning;

/// The genes after one round. `damping` is the logarithm of the factor that the inertia has needed to keep the sweeps
/// from oscillating.
pub(super) fn next_design(
    damping: &mut f64,
    model: &mut Model<'_>,
    context: &mut Context<'_>,
    genes: &[f64],
    progress: f64,
) -> Option<Vec<f64>> {
    let mut walk = Walk::new(model, context.space, genes, progress);
    for _ in 0..tuning::SWEEPS {
        walk.sweep(damping, context.random)?;
        if walk.is_quench && walk.values.iter().all(|&value| value <= 0.0) {
            break;
        }
    }
    Some(walk.columns.iter().map(|column| column.genes[column.chosen]).collect())
}

/// The values that one variable may take, in ascending order.
struct Column {
    genes: Vec<f64>,
    /// The step from the centre to each.
    steps: Vec<f64>,
    /// What each adds to the objective, with the caution.
    costs: Vec<f64>,
    chosen: usize,
}

struct Walk<'m, 'a> {
    model: &'m mut Model<'a>,
    /// How far the schedule has got, up to 1.
    scheduled: f64,
    /// Whether the schedule is over, and only feasibility is still sought.
    is_quench: bool,
    only_grows: bool,
    hinge: f64,
    columns: Vec<Column>,
    /// For each limit: its value, its penalty, and what each of its owner's choices adds to it.
    values: Vec<f64>,
    penalties: Vec<f64>,
    terms: Vec<Vec<f64>>,
}

impl<'m, 'a> Walk<'m, 'a> {
    fn new(model: &'m mut Model<'a>, space: &Space, genes: &[f64], progress: f64) -> Self {
        let (scheduled, is_quench) = (progress.min(1.0), progress >= 1.0);
        let real_move_limit = tuning::REAL_MOVE_LIMIT.at(scheduled);
        let mut columns = Vec::with_capacity(genes.len());
        let mut terms = vec![Vec::new(); model.limits.len()];
        for (index, variable) in space.variables().iter().enumerate() {
            let move_limit = if is_discrete(variable) { tuning::MOVE_LIMIT } else { real_move_limit };
            let (genes, chosen) = genes_around(variable, genes[index], move_limit);
            let ratios = genes.iter().map(|&gene| variable.decode(gene) / model.x[index]);
            let steps: Vec<f64> = ratios.clone().map(libm::log).collect();
            let cost = |(ratio, step): (f64, &f64)| {
                (ratio - 1.0) * model.gradient[index] + 0.5 * tuning::CAUTION * model.costs[index] * step * step
            };
            let positions = is_discrete(variable).then(|| genes.iter().map(|&gene| gene as usize).collect::<Vec<_>>());
            for &limit in &model.owned[index] {
                terms[limit] = model.own_terms(limit, &steps, positions.as_deref());
            }
            columns.push(Column { costs: ratios.zip(&steps).map(cost).collect(), genes, steps, chosen });
        }
        let values =
            model.limits.iter().map(|limit| limit.value + if limit.owner.is_some() { 0.0 } else { tuning::MARGIN });
        let (with_owner, without) = (tuning::STIFFNESS.at(scheduled), tuning::STIFFNESS_WITHOUT_OWNER.at(scheduled));
        Self {
            values: values.collect(),
            penalties: model.penalties(|limit| if limit.owner.is_some() { with_owner } else { without }),
            model,
            scheduled,
            is_quench,
            only_grows: progress >= tuning::ONLY_GROWTH_FROM,
            hinge: if is_quench { tuning::QUENCH_HINGE } else { tuning::HINGE.at(scheduled) },
            columns,
            terms,
        }
    }

    /// Its multiplier plus its penalty times its value.
    #[inline]
    fn force(&self, limit: usize) -> f64 {
        self.model.limits[limit].multiplier + self.penalties[limit] * self.values[limit]
    }

    /// `None` if the problem gives no product.
    fn sweep(&mut self, damping: &mut f64, random: &mut Random) -> Option<()> {
        let weights: Vec<f64> = (0..self.values.len()).map(|limit| self.force(limit).max(0.0)).collect();
        let prices = self.model.prices(&weights)?;
        let temperature = if self.is_quench { 0.0 } else { tuning::TEMPERATURE.at(self.scheduled) };
        let inertia = tuning::INERTIA.at(self.scheduled) * libm::exp(*damping);
        let mut step = vec![0.0; self.columns.len()];
        let mut energies = Vec::new();
        for (variable, price) in prices.into_iter().enumerate() {
            if random.chance(tuning::SHARE_MOVING) {
                self.write_energies(variable, price, inertia, &mut energies);
                let choice = draw(&mut energies, temperature * self.model.costs[variable], random);
                step[variable] = self.choose(variable, choice);
            }
        }

        let changes = self.model.changes(&step)?;
        let allowed_for: f64 =
            step.iter().zip(&self.model.costs).map(|(step, cost)| inertia * cost * step * step).sum();
        let has_overshot = self.resistance_to(&changes) > tuning::OVERSHOOT * allowed_for;
        *damping = (*damping + if has_overshot { tuning::DAMPING_RISE } else { -tuning::DAMPING_FALL }).max(0.0);
        add_scaled(&mut self.values, 1.0, &changes);
        self.update_multipliers();
        Some(())
    }

    /// The augmented Lagrangian with each choice of one variable, but for a constant.
    fn write_energies(&self, variable: usize, price: f64, inertia: f64, energies: &mut Vec<f64>) {
        let Column { steps, costs, chosen, .. } = &self.columns[variable];
        let curvature = 0.5 * inertia * self.model.costs[variable];
        energies.clear();
        energies.extend(steps.iter().zip(costs).map(|(step, cost)| {
            let further = step - steps[*chosen];
            cost + further * (price + curvature * further)
        }));
        for &limit in self.model.owned[variable].iter().filter(|&&limit| self.penalties[limit] > 0.0) {
            let (terms, penalty) = (&self.terms[limit], self.penalties[limit]);
            let utilization = 1.0 + self.model.limits[limit].value;
            let hinge = self.hinge * self.model.costs[variable] / utilization.max(1.0);
            let offset = self.model.limits[limit].multiplier / penalty;
            let without_owner = self.values[limit] - terms[*chosen];
            for (energy, term) in energies.iter_mut().zip(terms) {
                let (value, shifted) = (without_owner + term, without_owner + term + offset);
                // Unlike `max`, these selections are single instructions.
                let (violation, excess) =
                    (if value > 0.0 { value } else { 0.0 }, if shifted > 0.0 { shifted } else { 0.0 });
                *energy += 0.5 * penalty * excess * excess + hinge * violation;
            }
        }
        if self.only_grows {
            energies[..*chosen].fill(f64::INFINITY);
        }
    }

    /// Returns the step.
    fn choose(&mut self, variable: usize, to: usize) -> f64 {
        let column = &mut self.columns[variable];
        let from = std::mem::replace(&mut column.chosen, to);
        for &limit in &self.model.owned[variable] {
            self.values[limit] += self.terms[limit][to] - self.terms[limit][from];
        }
        column.steps[to] - column.steps[from]
    }

    /// The work that the changes of the limits' weights do on the changes of the limits.
    fn resistance_to(&self, changes: &[f64]) -> f64 {
        let of_limit = |(limit, change): (usize, &f64)| {
            let before = self.force(limit);
            ((before + self.penalties[limit] * change).max(0.0) - before.max(0.0)) * change
        };
        changes.iter().enumerate().map(of_limit).sum()
    }

    fn update_multipliers(&mut self) {
        let (largest, step_with_owner) = (self.model.largest_multiplier(), tuning::MULTIPLIER_STEP.at(self.scheduled));
        for ((limit, &value), penalty) in self.model.limits.iter_mut().zip(&self.values).zip(&self.penalties) {
            let step = if limit.owner.is_some() { step_with_owner } else { tuning::STEP_WITHOUT_OWNER };
            let growth = if self.is_quench && value > 0.0 { tuning::QUENCH_GROWTH } else { 1.0 };
            limit.multiplier = confine(growth * (limit.multiplier + step * penalty * value), 0.0, largest);
        }
    }
}

/// An index by Boltzmann's distribution: the least energy after each has been given Gumbel's noise.
fn draw(energies: &mut [f64], temperature: f64, random: &mut Random) -> usize {
    let hopeless =
        energies.iter().fold(f64::INFINITY, |least, &energy| least.min(energy)) + tuning::HOPELESS_RISE * temperature;
    for energy in energies.iter_mut().filter(|energy| **energy < hopeless) {
        *energy += temperature * libm::log(-libm::log(1.0 - random.uniform()));
    }
    argmin(energies.iter().copied())
}
