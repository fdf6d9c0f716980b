//! The limits near one design, by the logarithms of the variables. A *step* is a change of those.
//!
//! A limit changes in two parts: with its *owner*, the one variable that sets its capacity, and with all variables
//! through the response. Only products give the second.

use std::ops::Range;

use ga_core::structured::Products;
use ga_core::{Random, Row, Space, Subject};
use memetic::numerics::{add_scaled, dot, normal_or_one};
use serde::{Deserialize, Serialize};

use super::tuning;

/// Names a limit from one round to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct LimitId {
    constraint: usize,
    piece: usize,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Learnt {
    id: LimitId,
    multiplier: f64,
    compliance: f64,
}

/// What one round leaves to the next, in the order of the ids.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Memory(Vec<Learnt>);

#[derive(Clone, Copy, Debug)]
pub(super) struct Limit {
    id: LimitId,
    /// Its value at the centre, which is at most 0 if it is met.
    pub value: f64,
    pub owner: Option<usize>,
    /// Its slope by its owner's step.
    pub own_slope: f64,
    pub multiplier: f64,
    /// How far a unit of its multiplier moves it, if each variable resists in proportion to its cost.
    compliance: f64,
}

pub(super) struct Model<'a> {
    products: &'a Products,
    /// The variables' values at the centre.
    pub x: Vec<f64>,
    /// The objective's gradient.
    pub gradient: Vec<f64>,
    /// The magnitudes of the gradient's components, kept above 0.
    pub costs: Vec<f64>,
    /// The demands, and then `rows`.
    pub limits: Vec<Limit>,
    rows: Vec<Row<'a>>,
    /// The limits of each owner.
    pub owned: Vec<Vec<usize>>,
    total_cost: f64,
}

impl<'a> Model<'a> {
    /// `None` unless there is a finite model.
    pub fn new(
        space: &Space,
        genes: &[f64],
        products: &'a Products,
        memory: &Memory,
        random: &mut Random,
    ) -> Option<Self> {
        let x: Vec<f64> = space.variables().iter().zip(genes).map(|(variable, &gene)| variable.decode(gene)).collect();
        let objective = products.rows.rows().find(|row| row.subject == Subject::Objective)?;
        let gradient = all_finite(x.iter().enumerate().map(|(index, x)| objective.slope(index) * x).collect())?;
        let total_cost = normal_or_one(gradient.iter().map(|slope| slope.abs()).sum());
        let floor = tuning::COST_FLOOR * total_cost / x.len() as f64;
        let costs = gradient.iter().map(|slope| slope.abs() + floor).collect();

        let (owned, limits, rows) = (vec![Vec::new(); x.len()], Vec::new(), Vec::new());
        let mut model = Self { products, x, gradient, costs, limits, rows, owned, total_cost };
        model.add_demands();
        model.add_rows();
        model.measure_compliances(random)?;
        model.recall(memory);
        Some(model)
    }

    fn add(&mut self, id: LimitId, value: f64, own: Option<(usize, f64)>) {
        let (owner, own_slope) = (own.map(|(owner, _)| owner), own.map_or(0.0, |(_, slope)| slope));
        if let Some(owner) = owner {
            self.owned[owner].push(self.limits.len());
        }
        self.limits.push(Limit { id, value, owner, own_slope, multiplier: 0.0, compliance: 0.0 });
    }

    fn add_demands(&mut self) {
        for demand in &self.products.demands {
            // The slope that it has on the limit keeps a slack member from being cut too far in one step.
            let own = demand.capacity.map(|of| (of.variable, -of.exponent * demand.utilization.max(1.0)));
            let id = LimitId { constraint: demand.constraint, piece: usize::from(demand.is_negative) };
            self.add(id, demand.utilization - 1.0, own);
        }
    }

    fn add_rows(&mut self) {
        let mut id = LimitId { constraint: usize::MAX, piece: 0 };
        for row in self.products.rows.rows() {
            let Subject::Inequality(constraint) = row.subject else { continue };
            id = LimitId { constraint, piece: if constraint == id.constraint { id.piece + 1 } else { 0 } };
            let own = match (row.table, row.slopes) {
                (Some((variable, _)), _) => Some((variable, -1.0)),
                (None, [slope]) => Some((row.first, slope * self.x[row.first])),
                (None, _) => None,
            };
            self.add(id, row.value, own);
            self.rows.push(row);
        }
    }

    /// The rows that depend on several variables, each with the index of its limit and the range of its slopes.
    fn coupled_rows(&self) -> impl Iterator<Item = (usize, &Row<'a>, Range<usize>)> {
        let rows = (self.products.demands.len()..).zip(&self.rows).filter(|(_, row)| row.slopes.len() > 1);
        rows.map(|(limit, row)| (limit, row, row.first..row.first + row.slopes.len()))
    }

    /// The mean square of a limit's change under random steps is its compliance: Hutchinson's estimator.
    fn measure_compliances(&mut self, random: &mut Random) -> Option<()> {
        for _ in 0..tuning::PROBES {
            let either_way = |cost: &f64| if random.chance(0.5) { 1.0 } else { -1.0 } / cost.sqrt();
            let changes = self.changes(&self.costs.iter().map(either_way).collect::<Vec<_>>())?;
            for (limit, change) in self.limits.iter_mut().zip(changes) {
                limit.compliance += change * change / tuning::PROBES as f64;
            }
        }
        // Rows are known in full, and too few for chance to even out.
        let exact = |(limit, row, range): (usize, &Row<'_>, Range<usize>)| {
            (limit, range.map(|index| (row.slope(index) * self.x[index]).powi(2) / self.costs[index]).sum())
        };
        for (limit, compliance) in self.coupled_rows().map(exact).collect::<Vec<_>>() {
            self.limits[limit].compliance = compliance;
        }
        for limit in &mut self.limits {
            limit.compliance += limit.owner.map_or(0.0, |owner| limit.own_slope.powi(2) / self.costs[owner]);
        }
        Some(())
    }

    fn recall(&mut self, Memory(memory): &Memory) {
        for limit in &mut self.limits {
            if let Ok(place) = memory.binary_search_by_key(&limit.id, |learnt| learnt.id) {
                limit.multiplier = memory[place].multiplier;
                limit.compliance += tuning::COMPLIANCE_KEPT * (memory[place].compliance - limit.compliance);
            }
        }
    }

    pub fn memory(&self) -> Memory {
        let learnt = |&Limit { id, multiplier, compliance, .. }: &Limit| Learnt { id, multiplier, compliance };
        let mut memory: Vec<Learnt> = self.limits.iter().map(learnt).collect();
        memory.sort_by_key(|learnt| learnt.id);
        Memory(memory)
    }

    /// Each limit's penalty, if it is to be `stiffness` times as stiff as the variables that move it.
    pub fn penalties(&self, stiffness: impl Fn(&Limit) -> f64) -> Vec<f64> {
        let least = tuning::LEAST_SENSITIVITY.powi(2) / self.total_cost;
        let penalty = |limit: &Limit| if limit.compliance > least { stiffness(limit) / limit.compliance } else { 0.0 };
        self.limits.iter().map(penalty).collect()
    }

    pub fn largest_multiplier(&self) -> f64 {
        tuning::LARGEST_MULTIPLIER * self.total_cost
    }

    /// What a step does to each limit through the response.
    pub fn changes(&self, step: &[f64]) -> Option<Vec<f64>> {
        let shifts: Vec<f64> = step.iter().zip(&self.x).map(|(step, x)| step * x).collect();
        let mut changes = self.products.influence.changes(&shifts)?;
        changes.resize(self.limits.len(), 0.0);
        for (limit, row, range) in self.coupled_rows() {
            changes[limit] = dot(row.slopes, &shifts[range]);
        }
        all_finite(changes)
    }

    /// The gradient of those changes, summed with a weight for each limit.
    pub fn prices(&self, weights: &[f64]) -> Option<Vec<f64>> {
        let mut slopes = self.products.influence.weighted_slopes(&weights[..self.products.demands.len()])?;
        slopes.resize(self.x.len(), 0.0);
        for (limit, row, range) in self.coupled_rows() {
            add_scaled(&mut slopes[range], weights[limit], row.slopes);
        }
        all_finite(slopes.iter().zip(&self.x).map(|(slope, x)| slope * x).collect())
    }

    /// What a limit's owner adds to it with each of some values, which are these `steps` away. A variable with a list
    /// also gives their `positions` in it.
    pub fn own_terms(&self, limit: usize, steps: &[f64], positions: Option<&[usize]>) -> Vec<f64> {
        let row = limit.checked_sub(self.products.demands.len()).map(|row| self.rows[row]);
        let mut terms: Vec<f64> = match (positions, row.map(|row| row.table)) {
            (Some(positions), None) => {
                self.products.influence.capacity_ratios(limit, positions).iter().map(|ratio| 1.0 - ratio).collect()
            }
            (Some(positions), Some(Some((_, table)))) => positions.iter().map(|&position| table[position]).collect(),
            _ => steps.iter().map(|step| self.limits[limit].own_slope * step).collect(),
        };
        terms.resize(steps.len(), 0.0);
        terms
    }
}

fn all_finite(values: Vec<f64>) -> Option<Vec<f64>> {
    values.iter().fold(true, |all, value| all & value.is_finite()).then_some(values)
}
