//! The cheapest new solutions of a small model, by enumeration in order of reduced cost.
//!
//! With the relaxation's multipliers, a solution's cost is a fixed bound plus its *gap*: the sum of its options'
//! reduced costs and of the priced slack of the rows. Each pass lists all solutions within a wider gap.

use super::relaxation;
use crate::vector::{add_scaled, dot};

pub(super) const WANTED: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    /// Its place among its column's options.
    pub index: usize,
    pub cost: f64,
    /// What it adds to each row.
    pub terms: &'a [f64],
}

#[derive(Default)]
pub(super) struct Listing {
    /// Cheapest first.
    pub choices: Vec<Vec<usize>>,
    /// Whether the work ran out, so that cheaper ones may exist.
    pub cut_short: bool,
}

/// `work` limits the rows looked at, over all nodes.
pub(super) fn cheapest(
    mut columns: Vec<Vec<Candidate<'_>>>,
    values: &[f64],
    work: usize,
    is_new: &dyn Fn(&[usize]) -> bool,
) -> Listing {
    let spreads: Vec<f64> =
        columns.iter().map(|options| options.iter().fold(0.0, |most, option| option.cost.abs().max(most))).collect();
    let Some(multipliers) =
        drop_hopeless(&mut columns, values).and_then(|()| relaxation::multipliers(&columns, values))
    else {
        return Listing::default();
    };
    for options in &mut columns {
        options.iter_mut().for_each(|option| option.cost += dot(&multipliers, option.terms));
        options.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let least = options[0].cost;
        options.iter_mut().for_each(|option| option.cost -= least);
    }
    let mut order: Vec<usize> = (0..columns.len()).collect();
    order.sort_by(|&a, &b| spreads[b].total_cmp(&spreads[a]));
    let widest = spreads.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let mut search = Search {
        columns: &columns,
        order,
        multipliers,
        is_new,
        rows: values.len(),
        work,
        gap: 0.0,
        rest: Vec::new(),
        sums: Vec::new(),
        choice: vec![0; columns.len()],
        found: Vec::new(),
    };
    for pass in (0..=(4 + columns.len() / 2).min(11)).rev() {
        search.pass(values, widest / f64::from(1 << pass));
        if search.found.len() >= WANTED || search.work == 0 {
            break;
        }
    }
    Listing { choices: search.found.into_iter().map(|(_, choice)| choice).collect(), cut_short: search.work == 0 }
}

/// Each row's least and greatest term among `options`.
fn extremes<'a>(options: impl Iterator<Item = &'a Candidate<'a>>, rows: usize) -> [Vec<f64>; 2] {
    let (mut least, mut most) = (vec![f64::INFINITY; rows], vec![f64::NEG_INFINITY; rows]);
    for option in options {
        for ((least, most), &term) in least.iter_mut().zip(&mut most).zip(option.terms) {
            (*least, *most) = (if term < *least { term } else { *least }, if term > *most { term } else { *most });
        }
    }
    [least, most]
}

/// Drops the options that break a row whatever the other columns do. `None` if that empties a column.
fn drop_hopeless(columns: &mut [Vec<Candidate<'_>>], values: &[f64]) -> Option<()> {
    let least: Vec<_> = columns.iter().map(|options| extremes(options.iter(), values.len())).collect();
    let mut floor = values.to_vec();
    least.iter().for_each(|[least, _]| add_scaled(&mut floor, 1.0, least));
    for (options, [least, _]) in columns.iter_mut().zip(&least) {
        options.retain(|option| {
            option.terms.iter().zip(least).zip(&floor).all(|((term, least), floor)| floor + term - least <= 0.0)
        });
        options.first()?;
    }
    Some(())
}

struct Search<'a> {
    /// Each column's options by reduced cost, which has replaced their cost.
    columns: &'a [Vec<Candidate<'a>>],
    order: Vec<usize>,
    multipliers: Vec<f64>,
    is_new: &'a dyn Fn(&[usize]) -> bool,
    rows: usize,
    work: usize,
    gap: f64,
    /// For each depth, the least and the most that the columns after it can add to each row.
    rest: Vec<[Vec<f64>; 2]>,
    /// The rows' values at each depth.
    sums: Vec<f64>,
    choice: Vec<usize>,
    found: Vec<(f64, Vec<usize>)>,
}

impl Search<'_> {
    fn pass(&mut self, values: &[f64], gap: f64) {
        self.gap = gap;
        self.rest = vec![[vec![0.0; self.rows], vec![0.0; self.rows]]; self.order.len()];
        for depth in (1..self.order.len()).rev() {
            let mut rest =
                extremes(self.columns[self.order[depth]].iter().take_while(|option| option.cost <= gap), self.rows);
            (0..2).for_each(|side| add_scaled(&mut rest[side], 1.0, &self.rest[depth][side]));
            self.rest[depth - 1] = rest;
        }
        self.sums = values.to_vec();
        self.sums.resize((self.order.len() + 1) * self.rows, 0.0);
        self.descend(0, 0.0);
    }

    fn descend(&mut self, depth: usize, spent: f64) {
        let (column, rows) = (self.order[depth], self.rows);
        for option in &self.columns[column] {
            let spent = spent + option.cost;
            if spent > self.gap || self.work == 0 {
                return;
            }
            self.work = self.work.saturating_sub(rows + 8);
            let (above, own) = self.sums[depth * rows..].split_at_mut(rows);
            let [least, most] = &self.rest[depth];
            let mut broken = false;
            for (((sum, above), term), least) in own.iter_mut().zip(&*above).zip(option.terms).zip(least) {
                *sum = above + term;
                broken |= *sum + least > 0.0;
            }
            if broken {
                continue;
            }
            let slack = own
                .iter()
                .zip(most)
                .zip(&self.multipliers)
                .map(|((sum, most), price)| if sum + most < 0.0 { -price * (sum + most) } else { 0.0 });
            let gap = spent + slack.sum::<f64>();
            if gap > self.gap {
                continue;
            }
            self.choice[column] = option.index;
            if depth + 1 < self.order.len() {
                self.descend(depth + 1, spent);
            } else {
                self.keep(gap);
            }
        }
    }

    fn keep(&mut self, gap: f64) {
        if self.found.iter().all(|(_, other)| *other != self.choice) && (self.is_new)(&self.choice) {
            self.found.insert(self.found.partition_point(|(other, _)| *other <= gap), (gap, self.choice.clone()));
            self.found.truncate(WANTED);
            if let Some((last, _)) = self.found.get(WANTED - 1) {
                self.gap = last.next_down();
            }
        }
    }
}
