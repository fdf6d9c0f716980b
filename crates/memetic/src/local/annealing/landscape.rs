//! The separable model around one design, laid out for millions of trial moves.
//!
//! Single precision is ample, since only an evaluation makes a design count as feasible.

use ga_core::{Basis, Row, Sensitivities, Space, Subject, Variable};

use super::tuning;
use crate::local::discrete::{genes_around, table_term, tabled_variables};
use crate::numerics::{Interval, PerBasis, dot, normal_or_one};
use crate::problem::{is_always_positive, is_discrete, magnitude};

/// Rows come in blocks of so many, which the compiler turns into SIMD.
pub(super) const LANES: usize = 8;
/// It lets a design that is exactly on a limit pass in single precision.
const ROUNDING: f64 = 1e-7;

/// One value that a variable may take.
pub(super) struct Choice {
    pub gene: f64,
    /// What it adds to the objective.
    pub cost: f32,
    pub shift: PerBasis<f32>,
    /// The square of its relative distance from the centre. The model's error grows with it.
    pub strain: f32,
}

/// All that a column adds to a row in which it has a table or the only slope.
pub(super) struct OwnRow {
    pub row: usize,
    /// What each choice adds.
    pub terms: Vec<f32>,
}

pub(super) struct Column {
    /// Its values in reach, in ascending order.
    pub choices: Vec<Choice>,
    pub centre: usize,
    pub own_rows: Vec<OwnRow>,
    /// The size of the variable's value.
    pub magnitude: f64,
    /// What a change of that size adds to the objective.
    pub cost: f64,
    /// Its temperature for each unit of the schedule's.
    pub heat: f32,
}

impl Column {
    fn new(variable: &Variable, index: usize, gene: f64, limit: f64, objective: &Row<'_>, bend: f64) -> Self {
        let from = variable.decode(gene);
        let magnitude = magnitude(variable, from);
        let (genes, centre) =
            genes_around(variable, gene, if is_discrete(variable) { tuning::MOVE_LIMIT } else { limit });
        let choice = |gene: f64| {
            let to = variable.decode(gene);
            let shift = PerBasis::shift(from, to, is_always_positive(variable));
            let bent = if is_always_positive(variable) { bend } else { 0.0 };
            Choice {
                gene,
                cost: (objective.slope(index) * shift[objective.basis] + table_term(objective, index, gene)) as f32,
                shift: PerBasis {
                    linear: shift.linear as f32,
                    reciprocal: (shift.linear / (1.0 + bent * shift.linear / magnitude)) as f32,
                },
                strain: (shift.linear / magnitude * shift.reciprocal / magnitude) as f32,
            }
        };
        let choices: Vec<Choice> = genes.into_iter().map(choice).collect();
        let costs: f64 = choices.iter().map(|choice| f64::from(choice.cost.abs())).sum();
        let distances: f64 = choices.iter().map(|choice| f64::from(choice.shift.linear.abs())).sum();
        let cost = costs / normal_or_one(distances) * magnitude;
        Self { choices, centre, own_rows: Vec::new(), magnitude, cost, heat: 0.0 }
    }
}

/// What the walk must know of a row to price it.
#[derive(Clone, Copy, Default)]
pub(super) struct Limit {
    /// The constraint's index, counting the inequalities and then both sides of each equality.
    pub constraint: usize,
    /// Its multiplier if it were the only limit: about what it costs to lower it by 1.
    pub price: f32,
    /// How much it changes when the variables do so by their own size.
    pub sensitivity: f32,
    pub has_table: bool,
}

/// `sign · row ≤ 0`, of which an equality makes two.
struct Inequality<'a> {
    row: Row<'a>,
    sign: f64,
    value: f64,
    limit: Limit,
}

/// The rows come in three runs of whole blocks: coupled and linear, coupled and reciprocal, and those of one column.
pub(super) struct Landscape {
    pub objective: f64,
    pub columns: Vec<Column>,
    /// The rows' values at the centre.
    pub values: Vec<f32>,
    /// A row that only fills a block has no price.
    pub limits: Vec<Limit>,
    pub linear_rows: usize,
    pub coupled_rows: usize,
    /// Column after column, for each coupled row. It is 0 in the column's own rows.
    slopes: Vec<f32>,
}

impl Landscape {
    /// `None` unless there is a finite model of the objective. `real_limit` is the real variables' move limit.
    pub fn new(space: &Space, genes: &[f64], real_limit: f64, sensitivities: &Sensitivities) -> Option<Self> {
        let objective = sensitivities.rows().find(|row| row.subject == Subject::Objective)?;
        let column = |(index, variable)| {
            Column::new(variable, index, genes[index], real_limit, &objective, sensitivities.bend(index))
        };
        let mut columns: Vec<Column> = space.variables().iter().enumerate().map(column).collect();
        let total_cost: f64 = columns.iter().map(|column| column.cost).sum();
        if !(total_cost.is_finite() && objective.value.is_finite()) {
            return None;
        }
        let mean_cost = normal_or_one(total_cost / columns.len() as f64);
        for column in &mut columns {
            column.cost = column.cost.max(ROUNDING * mean_cost);
            column.heat = (mean_cost * libm::pow(column.cost / mean_cost, tuning::HEAT_EXPONENT)) as f32;
        }

        let (mut linear, mut reciprocal, mut uncoupled) = (Vec::new(), Vec::new(), Vec::new());
        for inequality in inequalities(space, sensitivities, &columns) {
            match inequality.row.basis {
                _ if inequality.row.slopes.len() <= 1 => uncoupled.push(inequality),
                Basis::Reciprocal => reciprocal.push(inequality),
                Basis::Linear => linear.push(inequality),
            }
        }
        let linear_rows = linear.len().next_multiple_of(LANES);
        let coupled_rows = linear_rows + reciprocal.len().next_multiple_of(LANES);
        let mut landscape = Self {
            objective: objective.value,
            values: Vec::new(),
            limits: Vec::new(),
            linear_rows,
            coupled_rows,
            slopes: vec![0.0; coupled_rows * columns.len()],
            columns,
        };
        for run in [linear, reciprocal, uncoupled] {
            for block in run.chunks(LANES) {
                landscape.add_block(block);
            }
        }
        Some(landscape)
    }

    fn add_block(&mut self, block: &[Inequality<'_>]) {
        let first = self.values.len();
        if first < self.coupled_rows {
            for (variable, slopes) in self.slopes.chunks_mut(self.coupled_rows).enumerate() {
                for (slope, Inequality { row, sign, .. }) in slopes[first..].iter_mut().zip(block) {
                    *slope = (sign * row.slope(variable)) as f32;
                }
            }
        }
        for (index, Inequality { row, sign, value, limit }) in (first..).zip(block) {
            for variable in tabled_variables(row) {
                let column = &mut self.columns[variable];
                let terms = column.choices.iter().map(|choice| {
                    let of_slope = row.slope(variable) * f64::from(choice.shift[row.basis]);
                    (sign * (of_slope + table_term(row, variable, choice.gene))) as f32
                });
                column.own_rows.push(OwnRow { row: index, terms: terms.collect() });
                if index < self.coupled_rows {
                    self.slopes[variable * self.coupled_rows + index] = 0.0;
                }
            }
            self.values.push((value - ROUNDING) as f32);
            self.limits.push(*limit);
        }
        self.values.resize(first + LANES, -1.0);
        self.limits.resize(first + LANES, Limit::default());
    }

    #[inline]
    pub fn slopes(&self, column: usize) -> &[f32] {
        &self.slopes[column * self.coupled_rows..][..self.coupled_rows]
    }

    /// The design that takes this choice in each column.
    pub fn genes(&self, choices: &[usize]) -> Vec<f64> {
        self.columns.iter().zip(choices).map(|(column, &choice)| column.choices[choice].gene).collect()
    }
}

/// The inequalities that a walk could both break and mend.
fn inequalities<'a>(space: &Space, sensitivities: &'a Sensitivities, columns: &[Column]) -> Vec<Inequality<'a>> {
    let magnitudes: Vec<f64> = columns.iter().map(|column| column.magnitude).collect();
    let costs: Vec<f64> = columns.iter().map(|column| column.cost).collect();
    let mut effects = Vec::new();
    let mut kept = Vec::new();
    for row in sensitivities.rows() {
        let (first, signs, tolerance): (usize, &[f64], f64) = match row.subject {
            Subject::Inequality(index) => (index, &[1.0], space.tolerance(row.subject)),
            Subject::Equality(index) => (space.inequalities() + 2 * index, &[1.0, -1.0], space.tolerance(row.subject)),
            Subject::Objective => continue,
        };
        effects.clear();
        effects.extend(row.slopes.iter().zip(&magnitudes[row.first..]).map(|(slope, size)| (slope * size).abs()));
        let mut squares = dot(&effects, &effects);
        let mut worth = dot(&effects, &costs[row.first..]);
        let reach = tuning::REACH * tuning::MOVE_LIMIT * squares.sqrt();
        let mut terms = Interval::ZERO;
        if let Some((variable, table)) = row.table {
            let column = &columns[variable];
            let (mut changes, mut distances) = (0.0, 0.0);
            for choice in &column.choices {
                let term = table[choice.gene as usize];
                terms = terms.widened_to(term);
                changes += term.abs();
                distances += f64::from(choice.shift.linear.abs());
            }
            let effect = changes / normal_or_one(distances) * column.magnitude;
            squares += effect * effect;
            worth += effect * column.cost;
        }
        for (constraint, &sign) in (first..).zip(signs) {
            let value = sign * row.value - tolerance;
            let limit = Limit {
                constraint,
                price: (worth / squares) as f32,
                sensitivity: squares.sqrt() as f32,
                has_table: row.table.is_some(),
            };
            let worst = value + reach + (sign * terms.lower).max(sign * terms.upper);
            if worst > 0.0 && (worst as f32).is_finite() && (limit.price / limit.sensitivity).is_normal() {
                kept.push(Inequality { row, sign, value, limit });
            }
        }
    }
    kept
}
