//! A problem with some variables held, some joined and some relaxed, in the form that the local searches take.

use ga_core::{Coupling, Evaluation, Row, Sample, Sensitivities, Space, Variable};
use memetic::problem::{is_discrete, values_of};
use serde::{Deserialize, Serialize};

/// One variable of a subproblem.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Column {
    /// The problem's variables, which all take its value.
    pub members: Vec<usize>,
    pub domain: Variable,
    /// Added to its value. A position is measured from its lower bound, so that no search takes it for a size.
    pub origin: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Subproblem {
    pub columns: Vec<Column>,
    pub space: Space,
    /// A value for each of the problem's variables.
    held: Vec<f64>,
}

impl Subproblem {
    pub fn new(whole: &Space, columns: Vec<Column>, held: Vec<f64>) -> Self {
        let space = Space::new(columns.iter().map(|column| column.domain.clone()))
            .with_inequalities(whole.inequalities())
            .with_equalities(whole.equalities())
            .with_equality_tolerance(whole.equality_tolerance());
        Self { columns, space, held }
    }

    /// The genes nearest to the values that it was made with.
    pub fn start(&self) -> Vec<f64> {
        self.columns.iter().map(|column| column.domain.encode(self.held[column.members[0]] - column.origin)).collect()
    }

    /// The problem's values.
    pub fn values(&self, whole: &Space, genes: &[f64]) -> Vec<f64> {
        let mut values = self.held.clone();
        for (column, &gene) in self.columns.iter().zip(genes) {
            let value = column.origin + column.domain.decode(gene);
            for &member in &column.members {
                // Adding the origin may round past the bound.
                values[member] = value.min(whole.variables()[member].bounds().1);
            }
        }
        values
    }

    pub fn sample(&self, genes: Vec<f64>, sensitivities: &Sensitivities) -> Sample {
        let Some((_, evaluation)) = sensitivities.analysis() else {
            let mut failed = Evaluation::default();
            failed.reset(&self.space);
            return Sample::new(&self.space, genes, &failed);
        };
        Sample::new(&self.space, genes, evaluation)
    }

    /// The problem's sensitivities at these values, by the subproblem's variables.
    pub fn sensitivities(&self, whole: &Space, values: &[f64], of_whole: &Sensitivities) -> Sensitivities {
        let mut owners = vec![None; values.len()];
        for (index, column) in self.columns.iter().enumerate() {
            column.members.iter().for_each(|&member| owners[member] = Some(index));
        }
        let mut view = View { subproblem: self, whole, positions: vec![None; values.len()] };
        let mut own = Sensitivities::default();
        for row in of_whole.rows() {
            let mut added = own.add(row.subject, row.value);
            added.basis(row.basis);
            match row.slopes {
                [] => &mut added,
                &[only] => added.slopes(owners[row.first].unwrap_or(0), owners[row.first].map(|_| only)),
                _ => added.slopes(0, self.columns.iter().map(|column| column.slope_in(&row))),
            };
            if let Some((variable, terms)) = row.table
                && let Some(owner) = owners[variable].filter(|&owner| is_discrete(&self.columns[owner].domain))
            {
                added
                    .shared(row.is_shared)
                    .table(owner, view.positions(owner, variable).iter().map(|&position| terms[position]));
            }
        }
        for coupling in of_whole.couplings() {
            view.coupling(coupling, values, &owners).into_iter().for_each(|coupling| own.add_coupling(coupling));
        }
        own
    }
}

impl Column {
    fn slope_in(&self, row: &Row<'_>) -> f64 {
        self.members.iter().map(|&member| row.slope(member)).sum()
    }
}

/// Finds the values of a subproblem's discrete variables among those of the problem's.
struct View<'a> {
    subproblem: &'a Subproblem,
    whole: &'a Space,
    /// The answers so far, for each of the problem's variables.
    positions: Vec<Option<Vec<usize>>>,
}

/// Where a coupling gets the position of one of its variables from.
enum Source {
    Held(usize),
    /// A place among the new coupling's variables, and what each position there stands for.
    Column(usize, Vec<usize>),
}

impl View<'_> {
    fn positions(&mut self, column: usize, variable: usize) -> &[usize] {
        self.positions[variable].get_or_insert_with(|| {
            let all = values_of(&self.whole.variables()[variable]);
            let own = values_of(&self.subproblem.columns[column].domain);
            own.iter().map(|&value| all.partition_point(|&other| other < value).min(all.len() - 1)).collect()
        })
    }

    /// `None` if all its variables are held.
    fn coupling(&mut self, coupling: &Coupling, values: &[f64], owners: &[Option<usize>]) -> Option<Coupling> {
        let mut columns = Vec::new();
        let mut sources = Vec::new();
        for &variable in coupling.variables() {
            let Some(owner) = owners[variable] else {
                sources.push(Source::Held(self.whole.variables()[variable].encode(values[variable]) as usize));
                continue;
            };
            let place = columns.iter().position(|&known| known == owner).unwrap_or(columns.len());
            columns.extend((place == columns.len()).then_some(owner));
            sources.push(Source::Column(place, self.positions(owner, variable).to_vec()));
        }
        let coupling = coupling.clone();
        let excess = move |given: &[Option<usize>]| {
            let mut positions = [None; Coupling::MOST_VARIABLES];
            for (position, source) in positions.iter_mut().zip(&sources) {
                *position = match source {
                    Source::Held(held) => Some(*held),
                    Source::Column(place, meanings) => given[*place].map(|own| meanings[own]),
                };
            }
            coupling.excess(&positions[..sources.len()])
        };
        (!columns.is_empty()).then(|| Coupling::new(columns, excess))
    }
}
