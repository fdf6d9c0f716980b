//! Chooses where a search starts, and how it scales its variables.

use ga_core::{Random, Space, Variable};

use crate::annealing::Annealing;
use crate::descent::{Descent, Plan};
use crate::smooth::{Coordinates, Scaling};
use crate::variables::{free_variables, is_discrete};

/// The first move limit for discrete variables, from a point that may be far from any optimum.
pub(crate) const WIDE_MOVE_LIMIT: f64 = 1.5;
/// The same from a good point, whose neighbourhood should not be left at once.
pub(crate) const NARROW_MOVE_LIMIT: f64 = 0.3;

/// With more variables, unrelated random values make a start that no smooth model describes. All then start near
/// one common level.
const INDEPENDENT_UP_TO: usize = 60;
/// That level is drawn from between these shares of each range.
const LOWEST_LEVEL: f64 = 0.15;
const HIGHEST_LEVEL: f64 = 0.3;
/// How far a variable strays above the common level, as a share of its range.
const LEVEL_SPREAD: f64 = 0.02;

/// The chances of these scalings where a start draws one. The third has the rest.
const LOG_POSITIVE_CHANCE: f64 = 0.4;
const LINEAR_CHANCE: f64 = 0.35;

/// An annealing starts with all genes near a common share of their ranges, drawn from between these.
const ANNEALING_LEVELS: [f64; 2] = [0.4, 0.8];
const ANNEALING_SPREAD: f64 = 0.1;

const MOST_HOP_CHANGES: usize = 3;
/// The standard deviation of a hop's step in a real variable, as a share of its range.
const HOP_DEVIATION: f64 = 0.15;

/// Makes one descent or annealing.
pub(crate) struct Starter<'a> {
    pub space: &'a Space,
    pub random: &'a mut Random,
    pub uses_sensitivities: bool,
    pub earlier_starts: usize,
}

impl Starter<'_> {
    /// A descent from `genes`.
    pub fn at(mut self, genes: Vec<f64>, move_limit: f64) -> Descent {
        Descent::new(self.plan(move_limit), genes)
    }

    /// A descent from a random point.
    pub fn restart(mut self) -> Descent {
        let plan = self.plan(WIDE_MOVE_LIMIT);
        // Every other descent over discrete sizes starts even, as the annealings beside it do. Real sizes have only
        // these starts, and even ones would all agree on one optimum, whether it is the best or not.
        let is_even = self.uses_sensitivities && plan.discrete_move_limit.is_some() && self.earlier_starts % 2 == 1;
        if is_even || self.space.variables().len() > INDEPENDENT_UP_TO {
            return Descent::new(plan, self.genes_near_one_level());
        }
        let mut genes = self.uniform_genes();
        if self.random.chance(0.5) {
            plan.coordinates.scatter(&mut genes, self.random);
        }
        Descent::new(plan, genes)
    }

    /// A descent that leaves the discrete variables as they are, unless there are no others.
    pub fn over_reals(mut self, genes: &[f64]) -> Option<Descent> {
        let plan = Plan { discrete_move_limit: None, ..self.plan(NARROW_MOVE_LIMIT) };
        (!plan.coordinates.is_empty()).then(|| Descent::new(plan, genes.to_vec()))
    }

    /// An annealing from a random point.
    pub fn annealing(self) -> Annealing {
        let level = self.random.between(ANNEALING_LEVELS[0], ANNEALING_LEVELS[1]);
        let gene = |variable: &Variable| {
            let (lower, upper) = variable.gene_bounds();
            lower + (level + self.random.between(-ANNEALING_SPREAD, ANNEALING_SPREAD)) * (upper - lower)
        };
        Annealing::new(self.space, self.space.variables().iter().map(gene).collect())
    }

    /// A descent from `best` with a few variables changed.
    pub fn hop(mut self, best: &[f64]) -> Descent {
        let variables = self.space.variables();
        let mut plan = self.plan(NARROW_MOVE_LIMIT);
        let mut changeable: Vec<usize> = free_variables(self.space).collect();
        // Among mixed variables, half the hops try neighbouring discrete values and fit the real ones to them.
        let is_mixed = plan.discrete_move_limit.is_some() && !plan.coordinates.is_empty();
        if is_mixed && self.random.chance(0.5) {
            plan.discrete_move_limit = None;
            changeable.retain(|&index| is_discrete(&variables[index]));
        }
        let mut genes = best.to_vec();
        let changes = 1 + self.random.below(MOST_HOP_CHANGES);
        for _ in 0..changes {
            let index = changeable[self.random.below(changeable.len())];
            genes[index] = self.mutated(&variables[index], genes[index]);
        }
        Descent::new(plan, genes)
    }

    fn plan(&mut self, move_limit: f64) -> Plan {
        let has_choice = |variable: &Variable| variable.choices().is_some_and(|count| count > 1);
        Plan {
            coordinates: Coordinates::new(self.space, self.scaling()),
            discrete_move_limit: self.space.variables().iter().any(has_choice).then_some(move_limit),
            uses_sensitivities: self.uses_sensitivities,
        }
    }

    /// Sizes suit a logarithmic scale. Of a black box nothing is known, so its later starts vary the scaling.
    fn scaling(&mut self) -> Scaling {
        // Drawn even where it is not used, since seeded results depend on the sequence.
        let draw = self.random.uniform();
        if self.uses_sensitivities || self.earlier_starts == 0 || draw < LOG_POSITIVE_CHANCE {
            Scaling::LogPositive
        } else if draw < LOG_POSITIVE_CHANCE + LINEAR_CHANCE {
            Scaling::Linear
        } else {
            Scaling::LogNonNegative
        }
    }

    fn uniform_genes(&mut self) -> Vec<f64> {
        self.space.variables().iter().map(|variable| variable.random_gene(self.random)).collect()
    }

    fn genes_near_one_level(&mut self) -> Vec<f64> {
        let level = self.random.between(LOWEST_LEVEL, HIGHEST_LEVEL);
        let mut genes = self.uniform_genes();
        for (gene, variable) in genes.iter_mut().zip(self.space.variables()) {
            let (lower, upper) = variable.gene_bounds();
            *gene = lower + level * (upper - lower) + LEVEL_SPREAD * (*gene - lower);
        }
        genes
    }

    /// As often as not a gene nearby, if that is within the bounds; otherwise any.
    fn mutated(&mut self, variable: &Variable, gene: f64) -> f64 {
        let (lower, upper) = variable.gene_bounds();
        let draw = self.random.normal();
        let step = if is_discrete(variable) { 1.0_f64.copysign(draw) } else { HOP_DEVIATION * (upper - lower) * draw };
        let nearby = gene + step;
        if (lower..=upper).contains(&nearby) && self.random.chance(0.5) {
            nearby
        } else {
            variable.random_gene(self.random)
        }
    }
}
