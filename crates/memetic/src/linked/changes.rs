//! Where attempts begin: at a fresh start, or after a random change to a design.

use ga_core::Random;
use ga_core::structured::Role;

use super::attempt::Opening;
use super::classes::{allows, values_in_use};
use super::fit::Point;
use super::terrain::Terrain;
use crate::variables::is_discrete;

/// A start's sizes are near one level, which is drawn from between these shares of their ranges.
const LEVELS: [f64; 2] = [0.15, 0.7];
/// The deviation of the logarithm of a size about that level, or about its value in a change.
const SIZE_SPREAD: f64 = 0.4;
/// Optima often lie on a bound, so a position is drawn from this share of its range beyond each, and then put on it.
const BEYOND_BOUNDS: f64 = 0.15;
/// A later start has each part with a chance from between this and 1.
const LEAST_DENSITY: f64 = 0.3;
/// So many discrete sizes are chosen afresh at a time, at least and at most.
const FREED: [usize; 2] = [3, 12];
/// Among many more capped sizes than this, a change of one by itself does little.
const FEW: usize = 8;
/// The deviation of a position's step, as a share of its range, is drawn from between these.
const POSITION_STEPS: [f64; 2] = [0.03, 0.5];
/// A relaxation leads most starts and changes to the same design, which on coarse lists need not be the best. Without
/// one they end anywhere, and that pays among few sizes. So it is skipped with at most this chance, and less among more.
const UNRELAXED_CHANCE: f64 = 0.5;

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
    pub terrain: Terrain<'a>,
    pub random: &'a mut Random,
}

impl Changer<'_> {
    /// The first has every part, at the positions that the problem suggests. Half the others are anywhere, and the
    /// rest part of the way there.
    pub fn start(&mut self, is_first: bool) -> Vec<f64> {
        let level = self.random.between(LEVELS[0], LEVELS[1]);
        let (straying, density) = if is_first {
            (0.0, 1.0)
        } else {
            (self.random.between(0.0, 2.0).min(1.0), self.random.between(LEAST_DENSITY, 1.0))
        };
        let mut values = Vec::new();
        for (variable, role) in self.terrain.space.variables().iter().zip(&self.terrain.links.roles) {
            let (least, greatest) = variable.bounds();
            let beyond = BEYOND_BOUNDS * (greatest - least);
            let value = match *role {
                Role::Size { .. } => {
                    (least + level * (greatest - least)) * libm::exp(straying * SIZE_SPREAD * self.random.normal())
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
        for size in self.terrain.sizes(&values) {
            let variable = self.terrain.variable(size);
            values[size] = variable.decode(variable.random_gene(self.random));
        }
        (Opening::Fit { held: Vec::new() }, values)
    }

    /// Only pruning can part rivals, and that follows a relaxation.
    fn skips_relaxation(&mut self) -> bool {
        let Some(sizes) = self.terrain.sizes_if_coarse() else { return false };
        self.terrain.can_be_relaxed()
            && self.terrain.links.overlapping_groups.is_empty()
            && self.random.chance(UNRELAXED_CHANCE * (FEW as f64 / sizes as f64).min(1.0).powi(2))
    }

    pub fn change(&mut self, design: &Point) -> (Opening, Vec<f64>) {
        let terrain = self.terrain;
        let mut values = design.values.clone();
        let (there, absent): (Vec<usize>, Vec<usize>) =
            terrain.switches().into_iter().partition(|&switch| values[switch] > 0.0);
        let sizes = terrain.sizes(&values);
        let discrete: Vec<usize> = sizes.iter().copied().filter(|&size| is_discrete(terrain.variable(size))).collect();
        let unrelaxable: Vec<usize> = discrete.iter().copied().filter(|&size| !terrain.is_relaxable(size)).collect();
        let is_capped = |size: &usize| terrain.links.caps.iter().any(|cap| cap.variables.contains(size));
        let capped: Vec<usize> = sizes.iter().copied().filter(is_capped).collect();
        // Each is as likely as it has things to change.
        let weights = [
            (Change::Remove, there.len()),
            (Change::Exchange, there.len().min(absent.len()) * 3),
            (Change::Add, absent.len().min(there.len() + 1)),
            (Change::Move, terrain.positions().len().div_ceil(3)),
            (Change::Lighten, if terrain.positions().is_empty() { 0 } else { unrelaxable.len().div_ceil(2) }),
            (Change::Round, if capped.is_empty() { discrete.len() } else { discrete.len().min(FEW) }),
            (Change::Regroup, capped.len().min(2 * FEW)),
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

    /// From 1 to `most` of them, unless there are none.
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

    /// Turns some off and some on, each up to so many. A part comes in at the size of one that is there, or at its least.
    fn switch(&mut self, values: &mut [f64], off: (&[usize], usize), on: (&[usize], usize)) -> Opening {
        let terrain = self.terrain;
        let sizes = terrain.sizes(values);
        self.some_of(off.0, off.1).into_iter().for_each(|switch| values[switch] = 0.0);
        let is_small = self.random.chance(0.3);
        for switch in self.some_of(on.0, on.1) {
            values[switch] = 1.0;
            if let Some(size) = terrain.size_of(switch) {
                let like = self.some_of(&sizes, 1).first().filter(|_| !is_small).map_or(0.0, |&other| values[other]);
                values[size] = terrain.variable(size).decode(terrain.variable(size).encode(like));
            }
        }
        match (self.skips_relaxation(), terrain.links.caps.is_empty()) {
            (false, _) => Opening::Relax,
            (true, true) => Opening::Fit { held: Vec::new() },
            (true, false) => Opening::Reassign,
        }
    }

    fn shift(&mut self, values: &mut [f64]) -> Opening {
        let positions = self.terrain.positions();
        let deviation = POSITION_STEPS[0] * libm::pow(POSITION_STEPS[1] / POSITION_STEPS[0], self.random.uniform());
        for index in self.some_of(&positions, positions.len()) {
            let (least, greatest) = self.terrain.variable(index).bounds();
            values[index] = self
                .terrain
                .variable(index)
                .decode(values[index] + deviation * (greatest - least) * self.random.normal());
        }
        Opening::Fit { held: Vec::new() }
    }

    /// No relaxation shows where such a size could be smaller, so it is made so, and the positions are asked.
    fn lighten(&mut self, values: &mut [f64], unrelaxable: &[usize]) -> Opening {
        for size in self.some_of(unrelaxable, 2) {
            let draw = -self.random.normal().abs();
            self.scale_by(draw, values, size);
        }
        Opening::Reposition
    }

    /// Holds all but a few of the discrete sizes. One that cannot be relaxed is pushed off its value instead.
    fn free_some(&mut self, values: &mut [f64], discrete: &[usize]) -> Opening {
        let terrain = self.terrain;
        if terrain.positions().is_empty() || !discrete.iter().all(|&size| terrain.is_relaxable(size)) {
            for size in self.some_of(discrete, FREED[0]) {
                self.scale(values, size);
            }
            if self.random.chance(0.5) {
                self.shift(values);
            }
            return Opening::Fit { held: Vec::new() };
        }
        let freed = FREED[0] + self.random.below(FREED[1] - FREED[0] + 1);
        let mut held = self.so_many_of(discrete, discrete.len().saturating_sub(freed));
        // Half the time one of those held takes a step, to lead elsewhere.
        if self.random.chance(0.5) && terrain.links.caps.is_empty() {
            let size = discrete[self.random.below(discrete.len())];
            let variable = terrain.variable(size);
            values[size] = variable.decode(variable.encode(values[size]) + 1.0_f64.copysign(self.random.normal()));
            held.push(size);
        }
        Opening::Fit { held }
    }

    /// Gives a size another value nearby, and with it those that share its value under a cap.
    fn scale(&mut self, values: &mut [f64], size: usize) {
        let draw = self.random.normal();
        self.scale_by(draw, values, size);
    }

    fn scale_by(&self, draw: f64, values: &mut [f64], size: usize) {
        let (variable, old) = (self.terrain.variable(size), values[size]);
        let mut gene = variable.encode(old * libm::exp(SIZE_SPREAD * draw));
        if variable.decode(gene) == old && is_discrete(variable) {
            gene += 1.0_f64.copysign(draw);
        }
        let new = variable.decode(gene);
        let caps = self.terrain.links.caps.iter().filter(|cap| cap.variables.contains(&size));
        for other in caps.flat_map(|cap| cap.variables.iter().copied()).chain([size]) {
            if values[other] == old && allows(self.terrain.variable(other), new) {
                values[other] = new;
            }
        }
    }

    /// Moves a few sizes to the class above or below their own, or one step down where the caps have a class to spare.
    fn regroup(&mut self, values: &mut [f64], capped: &[usize]) -> Opening {
        for size in self.some_of(capped, 2) {
            let in_use = values_in_use(self.terrain, values, size);
            let variable = self.terrain.variable(size);
            let mut caps = self.terrain.links.caps.iter().filter(|cap| cap.variables.contains(&size));
            if is_discrete(variable) && caps.all(|cap| in_use.len() < cap.count) && self.random.chance(0.5) {
                values[size] = variable.decode(variable.encode(values[size]) - 1.0);
                continue;
            }
            let own = in_use.partition_point(|&value| value < values[size]);
            let neighbours: Vec<f64> =
                [own.wrapping_sub(1), own + 1].into_iter().filter_map(|place| in_use.get(place).copied()).collect();
            values[size] = self.some_of(&neighbours, 1).first().copied().unwrap_or(values[size]);
        }
        Opening::Fit { held: Vec::new() }
    }

    fn resize_class(&mut self, values: &mut [f64], capped: &[usize]) -> Opening {
        let count = self.random.below(3);
        for size in self.so_many_of(capped, count) {
            self.scale(values, size);
        }
        Opening::Reassign
    }
}
