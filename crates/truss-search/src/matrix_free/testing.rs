//! A problem that offers products, and whose optimum is known.

use ga_core::structured::{Capacity, Demand, Influence, Products};
use ga_core::{Evaluation, Problem, Sensitivities, Space, Subject, Variable};

const LINKS: usize = 300;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub force: f64,
    pub flexibility: f64,
}

/// Bars in a row. Each must be at least as large as its force, and together they may stretch by 1.
#[derive(Clone, Debug)]
pub(crate) struct Chain {
    pub links: Vec<Link>,
    variables: Vec<Variable>,
}

impl Chain {
    pub fn new(variable: impl Fn(usize) -> Variable) -> Self {
        let link = |index: usize| Link { force: 1.0 + (index % 7) as f64, flexibility: 0.004 * (1 + index % 5) as f64 };
        Self { links: (0..LINKS).map(link).collect(), variables: (0..LINKS).map(variable).collect() }
    }

    fn utilizations(&self, x: &[f64]) -> Vec<f64> {
        let stretch = self.links.iter().zip(x).map(|(link, x)| link.flexibility / x).sum();
        self.links.iter().zip(x).map(|(link, x)| link.force / x).chain([stretch]).collect()
    }
}

impl Problem for Chain {
    fn space(&self) -> Space {
        Space::new(self.variables.clone()).with_inequalities(LINKS + 1).with_sensitivities()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        out.objective = x.iter().sum();
        out.inequalities = self.utilizations(x).iter().map(|utilization| utilization - 1.0).collect();
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        let mut rows = Sensitivities::default();
        rows.add(Subject::Objective, x.iter().sum()).slopes(0, [1.0; LINKS]);
        let demand = |(constraint, utilization)| Demand {
            constraint,
            is_negative: false,
            utilization,
            capacity: (constraint < LINKS).then_some(Capacity { variable: constraint, exponent: 1.0 }),
        };
        let demands = self.utilizations(x).into_iter().enumerate().map(demand).collect();
        out.set_products(Products::new(rows, demands, Box::new(Stretch { chain: self.clone(), x: x.to_vec() })));
    }
}

#[derive(Debug)]
struct Stretch {
    chain: Chain,
    x: Vec<f64>,
}

impl Stretch {
    fn slopes(&self) -> impl Iterator<Item = f64> {
        self.chain.links.iter().zip(&self.x).map(|(link, x)| -link.flexibility / (x * x))
    }
}

impl Influence for Stretch {
    fn changes(&self, shifts: &[f64]) -> Option<Vec<f64>> {
        let of_stretch = self.slopes().zip(shifts).map(|(slope, shift)| slope * shift).sum();
        Some([0.0; LINKS].into_iter().chain([of_stretch]).collect())
    }

    fn weighted_slopes(&self, weights: &[f64]) -> Option<Vec<f64>> {
        Some(self.slopes().map(|slope| slope * weights[LINKS]).collect())
    }

    fn capacity_ratios(&self, demand: usize, positions: &[usize]) -> Vec<f64> {
        let variable = &self.chain.variables[demand];
        positions.iter().map(|&position| variable.decode(position as f64) / self.x[demand]).collect()
    }

    fn write_rows(&self, _: &mut Sensitivities) {
        panic!("the solver must make do with products");
    }
}
