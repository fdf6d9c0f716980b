//! Chooses where a search starts, and how it scales its variables.

use ga_core::{Random, Space, Subject, Variable};

use super::tuning;
use crate::local::{self, Annealing, Coordinates, Descent, Extension, Plan, Scaling};
use crate::numerics::Interval;
use crate::problem::{
    LOOSE, free_variables, genes_near, has_ordered_choices, is_always_positive, is_discrete, is_wider_than, size_of,
    working_range,
};

/// Makes one descent or annealing.
pub(crate) struct Starter<'a> {
    pub space: &'a Space,
    pub random: &'a mut Random,
    pub uses_sensitivities: bool,
    pub earlier_starts: usize,
    /// The genes of the best point so far.
    pub best: Option<&'a [f64]>,
    pub refines: bool,
    pub pass_fail: Vec<Subject>,
}

impl Starter<'_> {
    /// A descent from `genes`.
    pub fn at<E: Extension>(mut self, genes: Vec<f64>, move_limit: f64) -> Descent<E> {
        Descent::new(self.plan(move_limit), genes)
    }

    /// A descent from the caller's own point, whose values say more of their scales than wide bounds do.
    pub fn at_given<E: Extension>(mut self, genes: Vec<f64>) -> Descent<E> {
        Descent::new(self.plan_with(tuning::WIDE, local::tuning::WIDE_MOVE_LIMIT), genes)
    }

    /// A descent that tries the discrete values of `genes` as they are, if there are real ones to fit to them.
    pub fn at_recombined<E: Extension>(mut self, genes: Vec<f64>) -> Descent<E> {
        let mut plan = self.plan(local::tuning::NARROW_MOVE_LIMIT);
        plan.discrete_move_limit.take_if(|_| !plan.coordinates.is_empty());
        Descent::new(plan, genes)
    }

    /// A descent from a random point.
    pub fn restart<E: Extension>(mut self) -> Descent<E> {
        let loose_from = self.loose_from();
        let plan = self.plan_with(loose_from, local::tuning::WIDE_MOVE_LIMIT);
        // Every other descent over discrete sizes starts even, as the annealings beside it do. Real sizes have only
        // these starts, and even ones would all agree on one optimum, whether it is the best or not.
        let is_even =
            self.uses_sensitivities && plan.discrete_move_limit.is_some() && self.earlier_starts.is_multiple_of(2);
        let is_large = self.space.variables().len() > tuning::INDEPENDENT_UP_TO;
        let is_level = is_even || (is_large && (self.uses_sensitivities || self.earlier_starts.is_multiple_of(2)));
        let levels = if is_large { tuning::LEVELS } else { tuning::ANNEALING_LEVELS };
        let mut genes = if is_level { self.genes_near_one_level(levels) } else { self.uniform_genes() };
        self.redraw_loose(loose_from, &mut genes);
        if !is_level && self.random.chance(0.5) {
            plan.coordinates.scatter(&mut genes, self.random);
        }
        Descent::new(plan, genes)
    }

    /// A descent that leaves the discrete variables as they are, unless there are no others.
    pub fn over_reals<E: Extension>(mut self, genes: &[f64]) -> Option<Descent<E>> {
        let plan = Plan { discrete_move_limit: None, ..self.plan(local::tuning::NARROW_MOVE_LIMIT) };
        (!plan.coordinates.is_empty()).then(|| Descent::new(plan, genes.to_vec()))
    }

    /// An annealing from a random point.
    pub fn annealing(self) -> Annealing {
        let ranges = self.working_ranges();
        let level = self.random.between(tuning::ANNEALING_LEVELS[0], tuning::ANNEALING_LEVELS[1]);
        let gene = |(variable, range): (&Variable, Interval)| {
            let share = level + self.random.between(-tuning::ANNEALING_SPREAD, tuning::ANNEALING_SPREAD);
            range.at(if variable.is_ordered() { share } else { self.random.uniform() })
        };
        Annealing::new(self.space, self.space.variables().iter().zip(ranges).map(gene).collect())
    }

    /// A descent from `best` with a few variables changed.
    pub fn hop<E: Extension>(mut self, best: &[f64]) -> Descent<E> {
        let variables = self.space.variables();
        let mut plan = self.plan(local::tuning::NARROW_MOVE_LIMIT);
        let mut changeable: Vec<usize> = free_variables(self.space).collect();
        // Among mixed variables, half the hops try neighbouring discrete values and fit the real ones to them.
        let is_mixed = plan.discrete_move_limit.is_some() && !plan.coordinates.is_empty();
        if is_mixed && self.random.chance(0.5) {
            plan.discrete_move_limit = None;
            changeable.retain(|&index| is_discrete(&variables[index]));
        }
        let mut genes = best.to_vec();
        let changes = 1 + self.random.below(tuning::MOST_HOP_CHANGES);
        for _ in 0..changes {
            let index = changeable[self.random.below(changeable.len())];
            genes[index] = self.mutated(&variables[index], genes[index]);
        }
        Descent::new(plan, genes)
    }

    fn plan(&mut self, move_limit: f64) -> Plan {
        let loose_from = self.loose_from();
        self.plan_with(loose_from, move_limit)
    }

    fn plan_with(&mut self, loose_from: f64, move_limit: f64) -> Plan {
        Plan {
            coordinates: Coordinates::floating_from(loose_from, self.space, self.scaling()),
            discrete_move_limit: self.space.variables().iter().any(has_ordered_choices).then_some(move_limit),
            uses_sensitivities: self.uses_sensitivities,
            refines: self.refines,
            pass_fail: self.pass_fail.clone(),
        }
    }

    /// The ratio of a variable's range to its size beyond which this start ignores its bounds.
    fn loose_from(&mut self) -> f64 {
        let is_doubtful = |variable: &Variable| is_wider_than(tuning::WIDE, variable) && !is_always_positive(variable);
        let may_vary = self.earlier_starts > 0 && self.space.variables().iter().any(is_doubtful);
        if may_vary && self.random.chance(tuning::WIDE_AS_LOOSE_CHANCE) { tuning::WIDE } else { LOOSE }
    }

    /// The best point's gene or, before there is one, that of the value nearest to 0.
    fn anchor(&self, index: usize) -> f64 {
        self.best.map_or_else(|| self.space.variables()[index].encode(0.0), |best| best[index])
    }

    fn working_ranges(&self) -> Vec<Interval> {
        let variables = self.space.variables().iter().enumerate();
        variables.map(|(index, variable)| working_range(variable, self.anchor(index))).collect()
    }

    /// Nothing says how far away the optimum of a loose variable is, so most starts are near and a few far.
    fn redraw_loose(&mut self, loose_from: f64, genes: &mut [f64]) {
        let variables = self.space.variables();
        if !variables.iter().any(|variable| is_wider_than(loose_from, variable)) {
            return;
        }
        let is_later = self.earlier_starts > 0;
        let decades = if is_later { -tuning::MEAN_DECADES * libm::log(1.0 - self.random.uniform()) } else { 0.0 };
        let is_meant = is_later && self.random.chance(tuning::MEANT_CHANCE);
        // A best point that has strayed far must not keep every start there.
        let is_near_best = self.random.chance(0.5);
        for (index, variable) in variables.iter().enumerate().filter(|(_, each)| is_wider_than(loose_from, each)) {
            let anchor = if is_near_best { self.anchor(index) } else { variable.encode(0.0) };
            let (lower, upper) = variable.gene_bounds();
            let reach = if is_meant && upper - lower <= tuning::MEANT_UP_TO {
                upper - lower
            } else {
                tuning::LOOSE_REACH * size_of(variable.decode(anchor)) * libm::exp10(decades.min(tuning::MOST_DECADES))
            };
            genes[index] = genes_near(variable, anchor, reach).at(self.random.uniform());
        }
    }

    /// Sizes suit a logarithmic scale. Of a black box nothing is known, so its later starts vary the scaling.
    fn scaling(&mut self) -> Scaling {
        // Drawn even where it is not used, since seeded results depend on the sequence.
        let draw = self.random.uniform();
        if self.uses_sensitivities || self.earlier_starts == 0 || draw < tuning::LOG_POSITIVE_CHANCE {
            Scaling::LogPositive
        } else if draw < tuning::LOG_POSITIVE_CHANCE + tuning::LINEAR_CHANCE {
            Scaling::Linear
        } else {
            Scaling::LogNonNegative
        }
    }

    fn uniform_genes(&mut self) -> Vec<f64> {
        self.working_ranges().into_iter().map(|range| range.at(self.random.uniform())).collect()
    }

    fn genes_near_one_level(&mut self, [lowest, highest]: [f64; 2]) -> Vec<f64> {
        let level = self.random.between(lowest, highest);
        let mut genes = self.uniform_genes();
        for ((gene, variable), range) in genes.iter_mut().zip(self.space.variables()).zip(self.working_ranges()) {
            if variable.is_ordered() {
                *gene = range.at(level) + tuning::LEVEL_SPREAD * (*gene - range.lower);
            }
        }
        genes
    }

    /// Half of the time a gene nearby, if that is within the bounds, and otherwise a random one.
    fn mutated(&mut self, variable: &Variable, gene: f64) -> f64 {
        let range = working_range(variable, gene);
        let draw = self.random.normal();
        let step =
            if is_discrete(variable) { 1.0_f64.copysign(draw) } else { tuning::HOP_DEVIATION * range.width() * draw };
        let nearby = gene + step;
        if variable.is_ordered() && range.contains(nearby) && self.random.chance(0.5) {
            nearby
        } else {
            range.at(self.random.uniform())
        }
    }
}
