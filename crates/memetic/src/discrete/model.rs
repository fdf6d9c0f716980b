use ga_core::{Basis, Row, Sensitivities, Space, Subject, Variable};

use crate::vector::{add_scaled, confine, largest};

/// A window with more values than this is thinned out away from its centre.
const MOST_OPTIONS: f64 = 64.0;

/// One value that a variable may take.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub gene: f64,
    pub cost: f64,
    /// Its distance from the centre in the linear and in the reciprocal basis.
    pub shift: [f64; 2],
}

#[derive(Debug, Default)]
pub(super) struct Column {
    /// The centre's own value comes first.
    pub options: Vec<Choice>,
    /// Its slope in each coupled row.
    pub slopes: Vec<f64>,
    /// The rows in which it has an exact term, and that term for each option.
    pub terms: Vec<(usize, Vec<f64>)>,
}

/// Choose one option of each column, at least cost, with every row at most 0. Rows are scaled to like sizes.
#[derive(Debug)]
pub(super) struct Model {
    pub columns: Vec<Column>,
    /// At the centre. Linear rows come first, then reciprocal ones, then those that have only exact terms.
    pub values: Vec<f64>,
    pub linear_rows: usize,
}

fn window(variable: &Variable, gene: f64, reach: f64) -> Vec<f64> {
    let ((least, most), x) = (variable.bounds(), variable.decode(gene));
    let span = 0.25 * reach * (most - least);
    let (low, high) = if least > 0.0 {
        ((x / (1.0 + reach)).max(x - 4.0 * span), (x * (1.0 + reach)).min(x + 4.0 * span))
    } else {
        (x - span, x + span)
    };
    let Some(count) = variable.choices() else {
        let grid = [0.1, 0.3, 0.6, 1.0].into_iter().flat_map(|share| [x + share * (low - x), x + share * (high - x)]);
        return std::iter::once(x)
            .chain(grid.map(|value| confine(value, least, most)).filter(|&value| value != x))
            .collect();
    };
    let (last, centre) = ((count - 1) as f64, gene.floor().min((count - 1) as f64));
    let mut genes = vec![centre + 0.5];
    for sign in [-1.0, 1.0] {
        let mut distance = 1.0;
        while (0.0..=last).contains(&(centre + sign * distance)) {
            let gene = centre + sign * distance + 0.5;
            if distance > 2.0 && !(low..=high).contains(&variable.decode(gene)) {
                break;
            }
            genes.push(gene);
            let thinned = count as f64 > 16.0 * MOST_OPTIONS || distance >= MOST_OPTIONS / 2.0;
            distance = if thinned { (distance * 1.6).ceil() } else { distance + 1.0 };
        }
    }
    genes
}

fn basis_of(row: &Row<'_>) -> usize {
    usize::from(row.basis == Basis::Reciprocal)
}

/// What `option` of `variable` adds to `row`.
fn term(row: &Row<'_>, variable: usize, option: &Choice) -> f64 {
    row.slope(variable) * option.shift[basis_of(row)] + table_term(row, variable, option)
}

fn table_term(row: &Row<'_>, variable: usize, option: &Choice) -> f64 {
    row.table.filter(|table| table.0 == variable).map_or(0.0, |(_, terms)| terms[option.gene as usize])
}

impl Model {
    /// `None` unless there is a finite model of the objective.
    pub fn new(space: &Space, genes: &[f64], reach: f64, sensitivities: &Sensitivities) -> Option<Self> {
        let objective = sensitivities.rows().find(|row| row.subject == Subject::Objective)?;
        let columns = space.variables().iter().zip(genes).enumerate().map(|(index, (variable, &gene))| {
            let (x, positive) = (variable.decode(gene), variable.bounds().0 > 0.0);
            let options = window(variable, gene, reach).into_iter().map(|gene| {
                let value = variable.decode(gene);
                let option = Choice {
                    gene,
                    cost: 0.0,
                    shift: [value - x, if positive { x * (value - x) / value } else { value - x }],
                };
                Choice { cost: term(&objective, index, &option), ..option }
            });
            Column { options: options.collect(), ..Column::default() }
        });
        let mut model = Self { columns: columns.collect(), values: Vec::new(), linear_rows: 0 };
        if !model.columns.iter().flat_map(|column| &column.options).all(|option| option.cost.is_finite()) {
            return None;
        }
        // The least and the greatest shift of each column in each basis.
        let extent = |column: &Column, basis: usize| {
            column
                .options
                .iter()
                .fold([0.0_f64; 2], |[low, high], option| [low.min(option.shift[basis]), high.max(option.shift[basis])])
        };
        let extents = [0, 1].map(|basis| model.columns.iter().map(|column| extent(column, basis)).collect::<Vec<_>>());
        let mut rows: Vec<_> = sensitivities.rows().collect();
        rows.sort_by_key(|row| if row.slopes.len() > 1 { basis_of(row) } else { 2 });
        for row in &rows {
            let (signs, band) = match row.subject {
                Subject::Inequality(_) => (&[1.0][..], 0.0),
                Subject::Equality(_) => (&[1.0, -1.0][..], space.equality_tolerance()),
                _ => continue,
            };
            signs.iter().for_each(|&sign| model.add(row, sign, band, &extents[basis_of(row)]));
        }
        Some(model)
    }

    /// Adds `sign · row ≤ band`, unless no choice can break it or none can change it.
    fn add(&mut self, row: &Row<'_>, sign: f64, band: f64, extents: &[[f64; 2]]) {
        let (mut rise, mut spread) = (0.0, 0.0);
        for (slope, [low, high]) in row.slopes.iter().zip(&extents[row.first..]) {
            rise += (sign * slope * low).max(sign * slope * high);
            spread += (slope * (high - low)).powi(2);
        }
        let coupled = row.slopes.len() > 1;
        let mut exact: Vec<usize> =
            row.table.map(|table| table.0).into_iter().chain((row.slopes.len() == 1).then_some(row.first)).collect();
        exact.dedup();
        let terms = exact.into_iter().map(|variable| {
            let part = if coupled { table_term } else { term };
            (
                variable,
                self.columns[variable]
                    .options
                    .iter()
                    .map(|option| sign * part(row, variable, option))
                    .collect::<Vec<_>>(),
            )
        });
        let terms: Vec<_> = terms.collect();
        for (_, terms) in &terms {
            rise += terms.iter().fold(0.0_f64, |most, &term| most.max(term));
            spread += largest(terms).min(1.0 + row.value.abs()).powi(2);
        }
        let (value, scale) = (sign * row.value - band, 1.0 / spread.sqrt());
        if !(value + rise > 0.0 && scale.is_normal() && (value + rise).is_finite()) {
            return;
        }
        for (variable, terms) in terms {
            self.columns[variable].terms.push((self.values.len(), terms.iter().map(|term| term * scale).collect()));
        }
        if coupled {
            self.columns
                .iter_mut()
                .enumerate()
                .for_each(|(variable, column)| column.slopes.push(sign * scale * row.slope(variable)));
            self.linear_rows += 1 - basis_of(row);
        }
        self.values.push(value * scale);
    }

    /// Changes the rows' `values` for a column's move from one option to another.
    pub fn apply(&self, column: &Column, from: usize, to: usize, values: &mut [f64]) {
        let [linear, reciprocal] =
            [0, 1].map(|basis| column.options[to].shift[basis] - column.options[from].shift[basis]);
        add_scaled(values, linear, &column.slopes[..self.linear_rows]);
        add_scaled(&mut values[self.linear_rows..], reciprocal, &column.slopes[self.linear_rows..]);
        column.terms.iter().for_each(|(row, terms)| values[*row] += terms[to] - terms[from]);
    }

    pub fn genes(&self, choice: &[usize]) -> Vec<f64> {
        self.columns.iter().zip(choice).map(|(column, &option)| column.options[option].gene).collect()
    }
}
