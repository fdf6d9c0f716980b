//! Where attempts begin: at a fresh start, or after a random change to a design.

use ga_core::Random;
use ga_core::structured::Role;
use memetic::problem::is_discrete;

use super::attempt::Opening;
use super::classes::{allows, values_in_use};
use super::local_search::Point;
use super::problem::LinkedProblem;
use super::tuning;

#[derive(Clone, Copy)]
enum Change {
    Remove,
    Exchange,
    Add,
    Move,
    Lighten,
    Round,
    Regroup,
    Resize,
}

pub(super) struct Changer<'a> {
    pub problem: LinkedProblem<'a>,
    pub random: &'a mut Random,
}

impl Changer<'_> {
    /// The values of a start. The first has every part, at the positions that the problem suggests. Half of the others
    /// are at random positions, and the rest part of the way to those.
    pub fn start(&mut self, is_first: bool) -> Vec<f64> {
        let level = self.random.between(tuning::LEVELS[0], tuning::LEVELS[1]);
        let (straying, density) = if is_first {
            (0.0, 1.0)
        } else {
            (self.random.between(0.0, 2.0).min(1.0), self.random.between(tuning::LEAST_DENSITY, 1.0))
        };
        let mut values = Vec::new();
        for (variable, role) in self.problem.space.variables().iter().zip(&self.problem.links.roles) {
            let (least, greatest) = variable.bounds();
            let beyond = tuning::BEYOND_BOUNDS * (greatest - least);
            let value = match *role {
                Role::Size { .. } => {
                    (least + level * (greatest - least))
                        * libm::exp(straying * tuning::SIZE_SPREAD * self.random.normal())
                }
                Role::Position { start } => {
                    start + straying * (self.random.between(least - beyond, greatest + beyond) - start)
                }
                Role::Switch => f64::from(self.random.chance(density)),
            };
            values.push(variable.decode(variable.encode(value)));
        }
        values
    }

    /// A start after the first.
    pub fn later_start(&mut self) -> (Opening, Vec<f64>) {
        let mut values = self.start(false);
        if !self.skips_relaxation() {
            return (Opening::Relax, values);
        }
        for size in self.problem.sizes(&values) {
            let variable = self.problem.variable(size);
            values[size] = variable.decode(variable.random_gene(self.random));
        }
        (Opening::Optimize { held: Vec::new() }, values)
    }

    /// Only pruning can part overlapping groups, and that follows a relaxation.
    fn skips_relaxation(&mut self) -> bool {
        let Some(sizes) = self.problem.sizes_if_coarse() else { return false };
        self.problem.can_be_relaxed()
            && self.problem.links.overlapping_groups.is_empty()
            && self.random.chance(tuning::UNRELAXED_CHANCE * (tuning::FEW as f64 / sizes as f64).min(1.0).powi(2))
    }

    pub fn change(&mut self, design: &Point) -> (Opening, Vec<f64>) {
        let problem = self.problem;
        let mut values = design.values.clone();
        let (there, absent): (Vec<usize>, Vec<usize>) =
            problem.switches().into_iter().partition(|&switch| values[switch] > 0.0);
        let sizes = problem.sizes(&values);
        let discrete: Vec<usize> = sizes.iter().copied().filter(|&size| is_discrete(problem.variable(size))).collect();
        let unrelaxable: Vec<usize> = discrete.iter().copied().filter(|&size| !problem.is_relaxable(size)).collect();
        let is_capped = |size: &usize| problem.links.caps.iter().any(|cap| cap.variables.contains(size));
        let capped: Vec<usize> = sizes.iter().copied().filter(is_capped).collect();
        // Each is as likely as it has things to change.
        let weights = [
            (Change::Remove, there.len()),
            (Change::Exchange, there.len().min(absent.len()) * 3),
            (Change::Add, absent.len().min(there.len() + 1)),
            (Change::Move, problem.positions().len().div_ceil(3)),
            (Change::Lighten, if problem.positions().is_empty() { 0 } else { unrelaxable.len().div_ceil(2) }),
            (Change::Round, if capped.is_empty() { discrete.len() } else { discrete.len().min(tuning::FEW) }),
            (Change::Regroup, capped.len().min(2 * tuning::FEW)),
            (Change::Resize, capped.len()),
        ];
        let all: Vec<Change> =
            weights.into_iter().flat_map(|(change, weight)| std::iter::repeat_n(change, weight)).collect();
        let opening = match self.some_of(&all, 1).first() {
            Some(Change::Remove) => self.switch(&mut values, (&there, 2), (&absent, 0)),
            Some(Change::Exchange) => self.switch(&mut values, (&there, 2), (&absent, 3)),
            Some(Change::Add) => self.switch(&mut values, (&there, 0), (&absent, absent.len())),
            Some(Change::Lighten) => self.lighten(&mut values, &unrelaxable),
            Some(Change::Round) => self.free_some(&mut values, &discrete),
            Some(Change::Regroup) => self.regroup(&mut values, &capped),
            Some(Change::Resize) => self.resize_class(&mut values, &capped),
            Some(Change::Move) | None => self.shift(&mut values),
        };
        (opening, values)
    }

    /// A random choice of 1 to `most` of the items, unless there are none.
    fn some_of<T: Clone>(&mut self, all: &[T], most: usize) -> Vec<T> {
        let count = if most == 0 { 0 } else { 1 + self.random.below(most) };
        self.so_many_of(all, count)
    }

    fn so_many_of<T: Clone>(&mut self, all: &[T], count: usize) -> Vec<T> {
        let mut chosen = all.to_vec();
        self.random.shuffle(&mut chosen);
        chosen.truncate(count);
        chosen
    }

    /// Turns some switches off and some on, each from its list and up to its count. A new part takes the size of one
    /// that is there, or its least size.
    fn switch(&mut self, values: &mut [f64], off: (&[usize], usize), on: (&[usize], usize)) -> Opening {
        let problem = self.problem;
        let sizes = problem.sizes(values);
        self.some_of(off.0, off.1).into_iter().for_each(|switch| values[switch] = 0.0);
        let is_small = self.random.chance(tuning::LEAST_SIZE_CHANCE);
        for switch in self.some_of(on.0, on.1) {
            values[switch] = 1.0;
            if let Some(size) = problem.size_of(switch) {
                let like = self.some_of(&sizes, 1).first().filter(|_| !is_small).map_or(0.0, |&other| values[other]);
                values[size] = problem.variable(size).decode(problem.variable(size).encode(like));
            }
        }
        match (self.skips_relaxation(), problem.links.caps.is_empty()) {
            (false, _) => Opening::Relax,
            (true, true) => Opening::Optimize { held: Vec::new() },
            (true, false) => Opening::Reassign,
        }
    }

    fn shift(&mut self, values: &mut [f64]) -> Opening {
        let positions = self.problem.positions();
        let deviation = tuning::POSITION_STEPS[0]
            * libm::pow(tuning::POSITION_STEPS[1] / tuning::POSITION_STEPS[0], self.random.uniform());
        for index in self.some_of(&positions, positions.len()) {
            let variable = self.problem.variable(index);
            let (least, greatest) = variable.bounds();
            values[index] = variable.decode(values[index] + deviation * (greatest - least) * self.random.normal());
        }
        Opening::Optimize { held: Vec::new() }
    }

    /// Shrinks sizes that cannot be relaxed, and seeks positions that suit them, since no relaxation shows where they
    /// could be smaller.
    fn lighten(&mut self, values: &mut [f64], unrelaxable: &[usize]) -> Opening {
        for size in self.some_of(unrelaxable, 2) {
            let draw = -self.random.normal().abs();
            self.scale_by(draw, values, size);
        }
        Opening::Reposition
    }

    /// Holds all but a few of the discrete sizes. One that cannot be relaxed is pushed off its value instead.
    fn free_some(&mut self, values: &mut [f64], discrete: &[usize]) -> Opening {
        let problem = self.problem;
        if problem.positions().is_empty() || !discrete.iter().all(|&size| problem.is_relaxable(size)) {
            for size in self.some_of(discrete, tuning::FREED[0]) {
                self.scale(values, size);
            }
            if self.random.chance(0.5) {
                self.shift(values);
            }
            return Opening::Optimize { held: Vec::new() };
        }
        let freed = tuning::FREED[0] + self.random.below(tuning::FREED[1] - tuning::FREED[0] + 1);
        let mut held = self.so_many_of(discrete, discrete.len().saturating_sub(freed));
        // Half the time one of those held takes a step, to lead elsewhere.
        if self.random.chance(0.5) && problem.links.caps.is_empty() {
            let size = discrete[self.random.below(discrete.len())];
            let variable = problem.variable(size);
            values[size] = variable.decode(variable.encode(values[size]) + 1.0_f64.copysign(self.random.normal()));
            held.push(size);
        }
        Opening::Optimize { held }
    }

    /// Gives a size another value nearby, and with it those that share its value under a cap.
    fn scale(&mut self, values: &mut [f64], size: usize) {
        let draw = self.random.normal();
        self.scale_by(draw, values, size);
    }

    fn scale_by(&self, draw: f64, values: &mut [f64], size: usize) {
        let (variable, old) = (self.problem.variable(size), values[size]);
        let mut gene = variable.encode(old * libm::exp(tuning::SIZE_SPREAD * draw));
        if variable.decode(gene) == old && is_discrete(variable) {
            gene += 1.0_f64.copysign(draw);
        }
        let new = variable.decode(gene);
        let caps = self.problem.links.caps.iter().filter(|cap| cap.variables.contains(&size));
        for other in caps.flat_map(|cap| cap.variables.iter().copied()).chain([size]) {
            if values[other] == old && allows(self.problem.variable(other), new) {
                values[other] = new;
            }
        }
    }

    /// Moves a few sizes to the class above or below their own, or one step down where the caps have a class to spare.
    fn regroup(&mut self, values: &mut [f64], capped: &[usize]) -> Opening {
        for size in self.some_of(capped, 2) {
            let in_use = values_in_use(self.problem, values, size);
            let variable = self.problem.variable(size);
            let mut caps = self.problem.links.caps.iter().filter(|cap| cap.variables.contains(&size));
            if is_discrete(variable) && caps.all(|cap| in_use.len() < cap.count) && self.random.chance(0.5) {
                values[size] = variable.decode(variable.encode(values[size]) - 1.0);
                continue;
            }
            let own = in_use.partition_point(|&value| value < values[size]);
            let neighbours: Vec<f64> =
                [own.wrapping_sub(1), own + 1].into_iter().filter_map(|place| in_use.get(place).copied()).collect();
            values[size] = self.some_of(&neighbours, 1).first().copied().unwrap_or(values[size]);
        }
        Opening::Optimize { held: Vec::new() }
    }

    fn resize_class(&mut self, values: &mut [f64], capped: &[usize]) -> Opening {
        let count = self.random.below(3);
        for size in self.so_many_of(capped, count) {
            self.scale(values, size);
        }
        Opening::Reassign
    }
}
