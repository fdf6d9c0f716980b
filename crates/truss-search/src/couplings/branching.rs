//! Branch and bound over a model with couplings.
//!
//! A solution's *gap* is what it costs beyond the relaxation: its reduced costs, and the priced slack of the rows.
//! Each open column has a *floor*, its first choice that the couplings still allow, and the floors bound the gap.

use ga_core::Random;
use memetic::numerics::{Interval, dot};

use super::columns::Columns;
use super::support::Support;
use super::tuning;

/// A solution must be cheaper by this share of the objective.
const LEAST_GAIN: f64 = 1e-12;

pub(super) struct Solution {
    pub choices: Vec<usize>,
    pub gap: f64,
}

/// What is known at one depth.
#[derive(Clone)]
struct Node {
    floors: Vec<usize>,
    /// The sum of the floors' reduced costs.
    bound: f64,
    /// What each priced row can still be.
    rows: Vec<Interval>,
}

pub(super) struct Search<'a, 't> {
    columns: &'a Columns,
    support: &'a mut Support<'t>,
    is_wanted: &'a dyn Fn(&[f64]) -> bool,
    pub best: Option<Solution>,
    taken: Vec<Option<usize>>,
    /// By column: what a choice within the gap can add to each row.
    terms: Vec<Vec<Interval>>,
    /// By column: how often the couplings have left it no choice while no solution was known.
    dead_ends: Vec<u32>,
    gap: f64,
    /// The support's count of work at which the search gives up.
    deadline: usize,
}

impl<'a, 't> Search<'a, 't> {
    pub fn new(
        columns: &'a Columns,
        support: &'a mut Support<'t>,
        is_wanted: &'a dyn Fn(&[f64]) -> bool,
        to_beat: Option<Vec<usize>>,
    ) -> Self {
        let best = to_beat.map(|choices| Solution { gap: gap_of(columns, &choices), choices });
        let (taken, dead_ends) = (vec![None; columns.count()], vec![0; columns.count()]);
        Self { columns, support, is_wanted, best, taken, terms: Vec::new(), dead_ends, gap: 0.0, deadline: 0 }
    }

    fn gap_to_beat(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.gap - LEAST_GAIN * self.columns.scale)
    }

    /// Returns whether its result is known to be the cheapest, or the lack of one certain.
    pub fn by_widening_gaps(&mut self, work: usize) -> bool {
        let is_free = vec![true; self.columns.count()];
        for share in tuning::GAPS {
            let gap = if share.is_finite() { share * self.columns.scale } else { share };
            self.support.forget_partners();
            if !self.pass(&is_free, gap, work) {
                return false;
            }
            if self.gap_to_beat() <= gap {
                break;
            }
        }
        true
    }

    /// Looks for any solution, in so many short passes. Each starts with the columns where those before got stuck.
    pub fn dive(&mut self, attempts: usize, work: usize) {
        let is_free = vec![true; self.columns.count()];
        self.support.forget_partners();
        for _ in 0..attempts {
            if self.best.is_some() || self.pass(&is_free, f64::INFINITY, work) {
                return;
            }
        }
    }

    /// The other columns stay as in the best solution.
    pub fn improve_part(&mut self, is_free: &[bool], work: usize) {
        self.pass(is_free, f64::INFINITY, work);
    }

    /// Up to `size` columns, grown at random along the couplings from `seed`.
    pub fn neighbourhood(&self, seed: usize, size: usize, random: &mut Random) -> Vec<bool> {
        let mut is_free = vec![false; self.columns.count()];
        let mut reached = vec![seed];
        for _ in 0..size {
            let newest = match reached.len() {
                0 => random.below(is_free.len()),
                count => reached[random.below(count)],
            };
            is_free[newest] = true;
            reached
                .extend(self.support.of_column[newest].iter().flat_map(|&coupling| self.support.columns_of(coupling)));
            reached.retain(|&column| !is_free[column]);
        }
        is_free
    }

    /// Returns whether it came to its end.
    fn pass(&mut self, is_free: &[bool], gap: f64, work: usize) -> bool {
        let columns = self.columns;
        self.gap = gap.min(self.gap_to_beat());
        let exactly =
            |values: &[f64]| values.iter().map(|&value| Interval { lower: value, upper: value }).collect::<Vec<_>>();
        let mut root = Node { floors: vec![0; columns.count()], bound: 0.0, rows: exactly(&columns.values) };
        self.terms.clear();
        for (column, choices) in columns.choices.iter().enumerate() {
            self.taken[column] = self.best.as_ref().filter(|_| !is_free[column]).map(|best| best.choices[column]);
            root.floors[column] = self.taken[column].unwrap_or(0);
            let floor = &choices[root.floors[column]];
            let mut terms = exactly(&floor.terms);
            for choice in choices.iter().take_while(|choice| is_free[column] && choice.reduced_cost <= self.gap) {
                terms.iter_mut().zip(&choice.terms).for_each(|(range, &term)| *range = range.widened_to(term));
            }
            root.bound += floor.reduced_cost;
            for (row, range) in root.rows.iter_mut().zip(&terms) {
                *row = Interval { lower: row.lower + range.lower, upper: row.upper + range.upper };
            }
            self.terms.push(terms);
        }
        let has_floors = (0..columns.count()).all(|column| self.raise_floor(column, &mut root));
        self.deadline = self.support.work + work;
        if has_floors {
            self.branch(&root);
        }
        self.support.work < self.deadline
    }

    /// Returns whether an open column still has a choice within the gap.
    fn raise_floor(&mut self, column: usize, node: &mut Node) -> bool {
        if self.taken[column].is_some() {
            return true;
        }
        let choices = &self.columns.choices[column];
        let others = node.bound - choices[node.floors[column]].reduced_cost;
        let floor = (node.floors[column]..self.reach(column, node)).find(|&choice| {
            self.taken[column] = Some(choice);
            self.support.allows(self.columns, column, &self.taken, self.gap)
        });
        self.taken[column] = None;
        let Some(floor) = floor else {
            self.dead_ends[column] += u32::from(self.best.is_none() && self.gap.is_infinite());
            return false;
        };
        node.floors[column] = floor;
        node.bound = others + choices[floor].reduced_cost;
        true
    }

    /// The end of a column's choices that are within the gap.
    fn reach(&self, column: usize, node: &Node) -> usize {
        let choices = &self.columns.choices[column];
        let most = self.gap - node.bound + choices[node.floors[column]].reduced_cost;
        choices.partition_point(|choice| choice.reduced_cost <= most)
    }

    /// The column goes first that has the fewest choices left for each partner taken. A dead end then shows soon, and
    /// near its cause.
    fn urgency(&self, column: usize, node: &Node) -> f64 {
        let partners = self.support.of_column[column].iter().flat_map(|&coupling| self.support.columns_of(coupling));
        let taken = partners.filter(|&&partner| self.taken[partner].is_some()).count();
        let weight = ((1 + taken) * (1 + taken)) as f64 * f64::from(1 + self.dead_ends[column]);
        weight / self.reach(column, node).saturating_sub(node.floors[column]) as f64
    }

    fn branch(&mut self, node: &Node) {
        let open = (0..self.columns.count()).filter(|&column| self.taken[column].is_none());
        let ranked = open.map(|column| (column, self.urgency(column, node)));
        let Some((column, _)) = ranked.max_by(|(_, a), (_, b)| a.total_cmp(b)) else {
            return self.keep(node);
        };
        let choices = &self.columns.choices[column];
        let mut choice = node.floors[column];
        let mut child = node.clone();
        while choice < self.reach(column, node) && self.support.work < self.deadline {
            self.support.work += 1 + (node.floors.len() + node.rows.len()) / 8;
            let terms = choices[choice].terms.iter().zip(&self.terms[column]);
            for ((row, before), (term, range)) in child.rows.iter_mut().zip(&node.rows).zip(terms) {
                *row = Interval { lower: before.lower + term - range.lower, upper: before.upper + term - range.upper };
            }
            child.bound = node.bound + choices[choice].reduced_cost - choices[node.floors[column]].reduced_cost;
            if self.is_open(&child) {
                self.taken[column] = Some(choice);
                child.floors.copy_from_slice(&node.floors);
                child.floors[column] = choice;
                if self.look_ahead(column, &mut child) {
                    self.branch(&child);
                }
            }
            choice += 1;
        }
        self.taken[column] = None;
    }

    /// Whether the rows can still be met, with no more slack than the gap pays for.
    fn is_open(&self, node: &Node) -> bool {
        let slacks = node.rows.iter().zip(&self.columns.multipliers).map(|(row, price)| price * (-row.upper).max(0.0));
        node.rows.iter().all(|row| row.lower <= 0.0) && node.bound + slacks.sum::<f64>() <= self.gap
    }

    /// After a choice in this column: whether the couplings allow it, and leave its partners a choice.
    fn look_ahead(&mut self, column: usize, node: &mut Node) -> bool {
        self.support.allows(self.columns, column, &self.taken, self.gap)
            && (0..self.support.of_column[column].len()).all(|index| {
                let partners = self.support.columns_of(self.support.of_column[column][index]);
                partners.iter().all(|&partner| self.raise_floor(partner, node))
            })
    }

    fn keep(&mut self, leaf: &Node) {
        let gap = gap_of(self.columns, &leaf.floors);
        if gap < self.gap_to_beat() && (self.is_wanted)(&self.columns.genes(&leaf.floors)) {
            self.best = Some(Solution { choices: leaf.floors.clone(), gap });
            self.gap = self.gap.min(self.gap_to_beat());
        }
    }
}

fn gap_of(columns: &Columns, solution: &[usize]) -> f64 {
    let taken = columns.choices.iter().zip(solution).map(|(choices, &choice)| &choices[choice]);
    let costs: f64 = taken.map(|choice| choice.reduced_cost - dot(&columns.multipliers, &choice.terms)).sum();
    costs - dot(&columns.multipliers, &columns.values)
}
