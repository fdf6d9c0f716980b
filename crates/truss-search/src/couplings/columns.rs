//! The values on offer to each variable of a model with couplings, in order of reduced cost.
//!
//! A row with a table is taken as a limit on that variable alone, as the couplings take theirs, unless it is shared. The
//! other rows are priced.

use ga_core::{Row, Sensitivities, Space, Subject, Variable};
use memetic::local::discrete::{Candidate, genes_within, multipliers, table_term};
use memetic::numerics::{PerBasis, dot};
use memetic::problem::is_always_positive;

use super::tuning;

pub(super) struct Choice {
    pub gene: f64,
    /// What it adds to the objective and to the priced rows, beyond the column's first choice.
    pub reduced_cost: f64,
    /// What it adds to each priced row.
    pub terms: Vec<f64>,
}

pub(super) struct Columns {
    pub choices: Vec<Vec<Choice>>,
    /// The values of the priced rows at the centre, less the leniency.
    pub values: Vec<f64>,
    pub multipliers: Vec<f64>,
    /// The excess that a coupling may have.
    pub leniency: f64,
    /// What the objective would be, were it in proportion to the variables, with the first choice of each column.
    pub scale: f64,
    is_listed: Vec<bool>,
}

impl Columns {
    /// `None` if the rows alone allow no design.
    pub fn new(
        space: &Space,
        genes: &[f64],
        move_limit: f64,
        is_whole: bool,
        leniency: f64,
        sensitivities: &Sensitivities,
    ) -> Option<Self> {
        let objective = sensitivities.rows().find(|row| row.subject == Subject::Objective)?;
        let inequalities = sensitivities.rows().filter(|row| matches!(row.subject, Subject::Inequality(_)));
        let (own, priced): (Vec<_>, Vec<_>) = inequalities.partition(|row| row.table.is_some() && !row.is_shared);
        let values: Vec<f64> = priced.iter().map(|row| row.value - leniency).collect();

        let mut choices = Vec::new();
        for (index, (variable, &from)) in space.variables().iter().zip(genes).enumerate() {
            let own: Vec<_> = own.iter().filter(|row| row.table.is_some_and(|(owner, _)| owner == index)).collect();
            let choice = |gene: f64| {
                let shift = PerBasis::shift(variable.decode(from), variable.decode(gene), is_always_positive(variable));
                let term = |row: &Row<'_>| row.slope(index) * shift[row.basis] + table_term(row, index, gene);
                let is_allowed =
                    own.iter().all(|row| row.value + term(row) <= leniency) && term(&objective).is_finite();
                is_allowed.then(|| Choice {
                    gene,
                    reduced_cost: term(&objective),
                    terms: priced.iter().map(term).collect(),
                })
            };
            let allowed: Vec<Choice> =
                on_offer(variable, from, move_limit, is_whole).into_iter().filter_map(choice).collect();
            choices.push(Some(allowed).filter(|allowed| !allowed.is_empty())?);
        }
        let multipliers = price(&mut choices, &values)?;
        let worth = |(index, variable): (usize, &Variable)| {
            (objective.slope(index) * variable.decode(choices[index][0].gene)).abs()
        };
        let scale = space.variables().iter().enumerate().map(worth).sum();
        let is_listed = space.variables().iter().map(|variable| variable.choices().is_some()).collect();
        Some(Self { choices, values, multipliers, leniency, scale, is_listed })
    }

    pub fn count(&self) -> usize {
        self.choices.len()
    }

    pub fn genes(&self, solution: &[usize]) -> Vec<f64> {
        self.choices.iter().zip(solution).map(|(choices, &choice)| choices[choice].gene).collect()
    }

    /// The solution that is this design, if all its values are on offer.
    pub fn find(&self, genes: &[f64]) -> Option<Vec<usize>> {
        let columns = self.choices.iter().zip(genes).zip(&self.is_listed);
        let found = columns.map(|((choices, &gene), &is_listed)| {
            choices
                .iter()
                .position(|choice| if is_listed { choice.gene.floor() == gene.floor() } else { choice.gene == gene })
        });
        found.collect()
    }
}

fn on_offer(variable: &Variable, gene: f64, move_limit: f64, is_whole: bool) -> Vec<f64> {
    match variable.choices() {
        Some(count @ ..=tuning::LONGEST_WHOLE_LIST) if is_whole => {
            (0..count).map(|position| position as f64 + 0.5).collect()
        }
        _ => genes_within(variable, gene, move_limit),
    }
}

/// Turns costs into reduced costs and sorts by them. Returns the multipliers.
fn price(columns: &mut [Vec<Choice>], values: &[f64]) -> Option<Vec<f64>> {
    fn candidate((choice, own): (usize, &Choice)) -> Candidate<'_> {
        Candidate { choice, cost: own.reduced_cost, terms: &own.terms }
    }
    let candidates: Vec<Vec<_>> =
        columns.iter().map(|choices| choices.iter().enumerate().map(candidate).collect()).collect();
    let multipliers = multipliers(&candidates, values)?;
    for choices in columns {
        for choice in choices.iter_mut() {
            choice.reduced_cost += dot(&multipliers, &choice.terms);
        }
        choices.sort_by(|a, b| a.reduced_cost.total_cmp(&b.reduced_cost));
        let least = choices[0].reduced_cost;
        for choice in choices {
            choice.reduced_cost -= least;
        }
    }
    Some(multipliers)
}
