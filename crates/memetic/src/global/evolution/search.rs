use ga_core::{Batch, Context, Random, Sample, Variable};
use serde::{Deserialize, Serialize};

use super::epsilon::{EpsilonOrder, tolerating};
use super::success_history::{Parameters, SuccessHistory, Successes};
use super::tuning;
use crate::problem::{Score, working_range};

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Member {
    genes: Vec<f64>,
    /// Its score, with the violations weighted.
    score: Score,
}

/// One run, from a random population to its end.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Evolution {
    first_size: usize,
    /// The evaluations that it may spend.
    budget: u64,
    spent: u64,
    generations: usize,
    /// Sorted, best first.
    members: Vec<Member>,
    /// Genes that lost their place, kept to diversify the mutations.
    archive: Vec<Vec<f64>>,
    history: SuccessHistory,
    /// What each trial under way was made with.
    trial_parameters: Vec<Parameters>,
    order: EpsilonOrder,
    /// Genes that take the place of one random member of the first population.
    seed: Option<Vec<f64>>,
}

impl Evolution {
    /// An evolution that follows `earlier` others. It leaves a quarter of `evaluations_left` to the descents.
    pub fn new(variables: usize, earlier: u32, evaluations_left: u64, seed: Option<Vec<f64>>) -> Self {
        let halves = u64::from(2 + earlier.min(tuning::MOST_GROWTHS));
        let wanted_size =
            ((tuning::BASE_SIZE + tuning::SIZE_PER_VARIABLE * variables as u64) * halves / 2).min(tuning::LARGEST_SIZE);
        let budget = (wanted_size * tuning::GENERATIONS).min(evaluations_left * 3 / 4 + 1);
        let first_size = wanted_size.min(budget / tuning::FEWEST_GENERATIONS + tuning::SMALLEST_SIZE) as usize;
        Self { first_size, budget, seed, ..Self::default() }
    }

    /// The best genes, once the budget is spent or the population has collapsed.
    pub fn result(&self) -> Option<&[f64]> {
        let best = self.members.first()?;
        let worst = self.members.last()?;
        let close = |a: f64, b: f64| (a - b).abs() <= tuning::COLLAPSED * a.abs();
        let collapsed = self.generations > tuning::GENERATIONS_BEFORE_COLLAPSE
            && close(best.score.objective, worst.score.objective)
            && close(best.score.violation, worst.score.violation);
        (self.spent >= self.budget || collapsed).then_some(&best.genes)
    }

    /// The objective of its best member, if that is feasible.
    pub fn feasible_objective(&self) -> Option<f64> {
        self.members.first().map(|best| best.score).filter(|score| score.is_feasible()).map(|score| score.objective)
    }

    pub fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) {
        if self.members.is_empty() {
            self.propose_first_population(context, batch);
            return;
        }
        self.trial_parameters.clear();
        for target in 0..self.members.len() {
            let parameters = self.history.draw(context.random);
            self.trial_parameters.push(parameters);
            self.propose_trial(context, target, parameters, batch);
        }
    }

    fn propose_first_population(&mut self, context: &mut Context<'_>, batch: &mut Batch) {
        if let Some(genes) = self.seed.take() {
            batch.push(&genes);
        }
        while batch.len() < self.first_size {
            let variables = context.space.variables().iter().enumerate();
            let gene = |(index, variable): (usize, &Variable)| {
                let around = context.best.map_or_else(|| variable.encode(0.0), |best| best.genes()[index]);
                working_range(variable, around).at(context.random.uniform())
            };
            batch.push(&variables.map(gene).collect::<Vec<_>>());
        }
    }

    /// Current-to-pbest/1 mutation with binomial crossover.
    fn propose_trial(&self, context: &mut Context<'_>, target: usize, parameters: Parameters, batch: &mut Batch) {
        let random = &mut *context.random;
        let leaders = ((tuning::LEADERS * self.members.len() as f64) as usize).max(2);
        let leader = &self.members[random.below(leaders)].genes;
        let (plus, minus) = self.draw_difference(target, random);
        let trial = batch.push(&self.members[target].genes);
        let always_crossed = random.below(trial.len());
        for (index, (gene, variable)) in trial.iter_mut().zip(context.space.variables()).enumerate() {
            if index != always_crossed && !random.chance(parameters.crossover_rate) {
                continue;
            }
            if !variable.is_ordered() {
                // Categories have no differences, so one is handed on as it is.
                *gene = if random.chance(parameters.scale_factor) { plus[index] } else { leader[index] };
            } else {
                let mutant = *gene + parameters.scale_factor * (leader[index] - *gene + plus[index] - minus[index]);
                *gene = repaired(mutant, *gene, variable.gene_bounds());
            }
        }
    }

    /// Another member than `target`, and a third from the population or the archive.
    fn draw_difference(&self, target: usize, random: &mut Random) -> (&[f64], &[f64]) {
        let size = self.members.len();
        let first = (target + 1 + random.below(size - 1)) % size;
        let second = loop {
            let drawn = random.below(size + self.archive.len());
            if drawn != target && drawn != first {
                break drawn;
            }
        };
        let second = if second < size { &self.members[second].genes } else { &self.archive[second - size] };
        (&self.members[first].genes, second)
    }

    pub fn observe(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        if self.members.is_empty() {
            self.order = EpsilonOrder::new(context.space, samples);
            self.members = samples.iter().map(|sample| self.member(sample)).collect();
        } else {
            self.select(samples);
        }
        self.spent += samples.len() as u64;
        self.sort();
        self.shrink(context.random);
    }

    fn member(&self, sample: &Sample) -> Member {
        Member { genes: sample.genes().to_vec(), score: self.order.score(sample) }
    }

    /// Each trial replaces its target unless it is worse.
    fn select(&mut self, trials: &[Sample]) {
        let epsilon = self.order.epsilon(self.spent, self.budget);
        let mut successes = Successes::default();
        for (target, sample) in trials.iter().enumerate() {
            let trial = self.member(sample);
            let new = tolerating(trial.score, epsilon);
            let old = tolerating(self.members[target].score, epsilon);
            if new <= old {
                let replaced = std::mem::replace(&mut self.members[target], trial);
                let gain = relative_gain(old, new);
                if gain > 0.0 {
                    successes.add(self.trial_parameters[target], gain);
                    self.archive.push(replaced.genes);
                }
            }
        }
        self.history.remember(self.generations, &successes);
        self.generations += 1;
    }

    fn sort(&mut self) {
        let epsilon = self.order.epsilon(self.spent, self.budget);
        self.members.sort_by(|a, b| tolerating(a.score, epsilon).order(tolerating(b.score, epsilon)));
    }

    /// Linear population size reduction.
    fn shrink(&mut self, random: &mut Random) {
        let share_left = (1.0 - self.spent as f64 / self.budget as f64).max(0.0);
        self.members
            .truncate(tuning::FINAL_SIZE + (share_left * (self.first_size - tuning::FINAL_SIZE) as f64) as usize);
        while self.archive.len() as f64 > tuning::ARCHIVE * self.members.len() as f64 {
            self.archive.swap_remove(random.below(self.archive.len()));
        }
    }
}

/// A mutant beyond a bound is put halfway between its parent and that bound.
#[inline]
fn repaired(mutant: f64, parent: f64, (lower, upper): (f64, f64)) -> f64 {
    if mutant < lower {
        parent.midpoint(lower)
    } else if mutant > upper {
        parent.midpoint(upper)
    } else {
        mutant
    }
}

/// The gain from one score to another. It is at most 1, so that gains in the violation and in the objective can be weighed together.
fn relative_gain(old: Score, new: Score) -> f64 {
    if new.violation < old.violation {
        1.0 - new.violation / old.violation
    } else {
        (old.objective - new.objective) / (old.objective.abs() + new.objective.abs())
    }
}
