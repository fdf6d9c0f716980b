//! The global search: success-history differential evolution with a shrinking population (Tanabe and Fukunaga,
//! 2014), ordered by ε-feasibility (Takahama and Sakai, 2006).

use ga_core::{Batch, Context, Random, Sample};
use serde::{Deserialize, Serialize};

const MEMORY: usize = 6;
const FINAL_SIZE: usize = 4;
/// The share of the population from which a leader is drawn.
const LEADERS: f64 = 0.15;
const ARCHIVE: f64 = 2.0;
/// The share of the run after which no violation is tolerated.
const TOLERANT_UNTIL: f64 = 0.5;

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Member {
    genes: Vec<f64>,
    objective: f64,
    violation: f64,
}

impl Member {
    fn standing(&self, tolerance: f64) -> (f64, f64) {
        (if self.violation <= tolerance { 0.0 } else { self.violation }, self.objective)
    }
}

/// One run, from a random population to its end.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Evolution {
    first_size: usize,
    horizon: u64,
    spent: u64,
    /// Sorted, best first.
    members: Vec<Member>,
    archive: Vec<Vec<f64>>,
    /// Pairs of a scale factor and a crossover rate that have succeeded.
    memory: [(f64, f64); MEMORY],
    generations: usize,
    /// The pair used for each trial under way.
    trials: Vec<(f64, f64)>,
    /// Puts the constraints' violations on one scale.
    weights: Vec<f64>,
    first_tolerance: f64,
    /// Genes that take the place of one random member of the first population.
    seed: Option<Vec<f64>>,
}

impl Evolution {
    pub fn new(size: usize, horizon: u64) -> Self {
        Self {
            first_size: size.max(FINAL_SIZE),
            horizon,
            spent: 0,
            members: Vec::new(),
            archive: Vec::new(),
            memory: [(0.5, 0.5); MEMORY],
            generations: 0,
            trials: Vec::new(),
            weights: Vec::new(),
            first_tolerance: 0.0,
            seed: None,
        }
    }

    pub fn seeded_with(self, genes: Vec<f64>) -> Self {
        Self { seed: Some(genes), ..self }
    }

    /// The best genes, once the run has reached its horizon or its population has collapsed.
    pub fn result(&self) -> Option<&[f64]> {
        let (best, worst) = (self.members.first()?, self.members.last()?);
        let close = |a: f64, b: f64| (a - b).abs() <= 1e-7 * a.abs();
        let collapsed =
            self.generations > 20 && close(best.objective, worst.objective) && close(best.violation, worst.violation);
        (self.spent >= self.horizon || collapsed).then_some(&best.genes)
    }

    fn tolerance(&self) -> f64 {
        let left = (1.0 - self.spent as f64 / (TOLERANT_UNTIL * self.horizon as f64)).max(0.0);
        self.first_tolerance * left * left * left * left * left
    }

    pub fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) {
        let size = self.members.len();
        if size == 0 {
            if let Some(genes) = self.seed.take() {
                batch.push(&genes);
            }
            while batch.len() < self.first_size {
                batch.push_random(context);
            }
            return;
        }
        let random = &mut *context.random;
        self.trials.clear();
        for (index, member) in self.members.iter().enumerate() {
            let (scale, rate) = draw(self.memory[random.below(MEMORY)], random);
            self.trials.push((scale, rate));
            let leader = &self.members[random.below(((LEADERS * size as f64) as usize).max(2))].genes;
            let first = (index + 1 + random.below(size - 1)) % size;
            let second = std::iter::repeat_with(|| random.below(size + self.archive.len()))
                .find(|&other| other != index && other != first)
                .unwrap_or(0);
            let (first, second) = (
                &self.members[first].genes,
                self.members.get(second).map_or_else(|| &self.archive[second - size], |other| &other.genes),
            );
            let forced = random.below(member.genes.len());
            for (at, (gene, variable)) in
                batch.push(&member.genes).iter_mut().zip(context.space.variables()).enumerate()
            {
                if at == forced || random.chance(rate) {
                    let (moved, (lower, upper)) =
                        (*gene + scale * (leader[at] - *gene + first[at] - second[at]), variable.gene_bounds());
                    *gene = if moved < lower {
                        gene.midpoint(lower)
                    } else if moved > upper {
                        gene.midpoint(upper)
                    } else {
                        moved
                    };
                }
            }
        }
    }

    fn member(&self, sample: &Sample) -> Member {
        let violation =
            sample.violations().iter().map(|violation| violation.amount * self.weights[violation.constraint]).sum();
        let (violation, objective) =
            if sample.is_finite() { (violation, sample.objective()) } else { (f64::INFINITY, f64::INFINITY) };
        Member { genes: sample.genes().to_vec(), objective, violation }
    }

    pub fn observe(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        if self.members.is_empty() {
            self.settle(context, samples);
        } else {
            self.select(samples);
        }
        self.spent += samples.len() as u64;
        let tolerance = self.tolerance();
        self.members.sort_by(|a, b| {
            let (a, b) = (a.standing(tolerance), b.standing(tolerance));
            a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))
        });
        let left = (1.0 - self.spent as f64 / self.horizon as f64).max(0.0);
        self.members.truncate(FINAL_SIZE + (left * (self.first_size - FINAL_SIZE) as f64) as usize);
        while self.archive.len() as f64 > ARCHIVE * self.members.len() as f64 {
            self.archive.swap_remove(context.random.below(self.archive.len()));
        }
    }

    fn settle(&mut self, context: &Context<'_>, samples: &[Sample]) {
        let mut totals = vec![(0.0, 0.0); context.space.inequalities() + context.space.equalities()];
        for violation in samples.iter().flat_map(Sample::violations) {
            let (count, logarithms) = &mut totals[violation.constraint];
            (*count, *logarithms) = (*count + 1.0, *logarithms + libm::log(violation.amount));
        }
        self.weights = totals
            .iter()
            .map(|(count, logarithms)| {
                Some(libm::exp(-logarithms / count)).filter(|weight| weight.is_normal()).unwrap_or(1.0)
            })
            .collect();
        self.members = samples.iter().map(|sample| self.member(sample)).collect();
        let mut violations: Vec<f64> =
            self.members.iter().map(|member| member.violation).filter(|violation| violation.is_finite()).collect();
        violations.sort_by(f64::total_cmp);
        self.first_tolerance = violations.get(violations.len() / 5).copied().unwrap_or(0.0);
    }

    fn select(&mut self, samples: &[Sample]) {
        let tolerance = self.tolerance();
        // Weighted sums of 1, F, F² and CR over the successes.
        let mut sums = [0.0; 4];
        for (index, sample) in samples.iter().enumerate() {
            let trial = self.member(sample);
            let (new, old) = (trial.standing(tolerance), self.members[index].standing(tolerance));
            if new <= old {
                let replaced = std::mem::replace(&mut self.members[index], trial);
                let gain =
                    if new.0 < old.0 { 1.0 - new.0 / old.0 } else { (old.1 - new.1) / (old.1.abs() + new.1.abs()) };
                if gain > 0.0 {
                    let (scale, rate) = self.trials[index];
                    sums.iter_mut()
                        .zip([1.0, scale, scale * scale, rate])
                        .for_each(|(sum, value)| *sum += gain * value);
                    self.archive.push(replaced.genes);
                }
            }
        }
        if sums[1].is_normal() {
            self.memory[self.generations % MEMORY] = (sums[2] / sums[1], sums[3] / sums[0]);
        }
        self.generations += 1;
    }
}

/// A Cauchy scale factor and a normal crossover rate about a remembered pair.
fn draw((scale, rate): (f64, f64), random: &mut Random) -> (f64, f64) {
    let rate = (rate + 0.1 * random.normal()).clamp(0.0, 1.0);
    let mut scales =
        std::iter::repeat_with(|| scale + 0.1 * libm::tan(std::f64::consts::PI * (random.uniform() - 0.5)));
    (scales.find(|&scale| scale > 0.0).unwrap_or(scale).min(1.0), rate)
}
