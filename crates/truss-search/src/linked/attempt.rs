//! From a start or a change to a design, by stages that each give up some freedom: a relaxation, a layout, classes of
//! sizes, and allowed values.

use ga_core::{Random, Sensitivities, Variable};
use memetic::local;
use memetic::problem::is_discrete;
use serde::{Deserialize, Serialize};

use super::branching::Cutoffs;
use super::classes::{cluster, values_in_use};
use super::local_search::{LocalSearch, Point};
use super::problem::LinkedProblem;
use super::pruning::Pruning;
use super::subproblem::Column;
use super::tuning;

/// What an attempt does first.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Opening {
    /// Relaxes the sizes, the caps and the layout.
    Relax,
    /// Gives each capped size the best of the values in use.
    Reassign,
    /// Seeks positions that suit the sizes as they are.
    Reposition,
    /// Optimises everything but the held sizes, with the layout as it is.
    Optimize { held: Vec<usize> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Stage {
    /// The problem has yet to say whether it can analyse these values, and how it takes them.
    Opening(Opening, Vec<f64>),
    Relaxing(LocalSearch),
    Pruning(Pruning),
    /// A search of some variables, which gives the next stage its start.
    Preparing(LocalSearch),
    /// The main search, and the real variables that it leaves to be optimised afterwards.
    Optimizing(LocalSearch, Vec<Column>),
    Finished(Option<Point>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Attempt {
    stage: Stage,
    /// Only a result below this objective is wanted.
    cutoff: f64,
    /// Whether the problem has shown couplings, which hold at one position only.
    has_couplings: bool,
    has_repositioned: bool,
}

impl Attempt {
    pub fn new(opening: Opening, values: Vec<f64>, cutoff: f64) -> Self {
        Self { stage: Stage::Opening(opening, values), cutoff, has_couplings: false, has_repositioned: false }
    }

    /// The values to analyse next, unless it has finished.
    pub fn wanted(&self, problem: LinkedProblem<'_>) -> Option<Vec<f64>> {
        match &self.stage {
            Stage::Opening(_, values) => Some(values.clone()),
            Stage::Relaxing(search) | Stage::Preparing(search) | Stage::Optimizing(search, _) => {
                search.wanted(problem.space)
            }
            Stage::Pruning(pruning) => pruning.wanted(),
            Stage::Finished(_) => None,
        }
    }

    pub fn result(self) -> Option<Point> {
        if let Stage::Finished(result) = self.stage { result } else { None }
    }

    /// Returns the sensitivities as a local search has used them, and the number of its variables.
    pub fn observe(
        &mut self,
        problem: LinkedProblem<'_>,
        random: &mut Random,
        sensitivities: &Sensitivities,
    ) -> (Sensitivities, usize) {
        self.has_couplings |= !sensitivities.couplings().is_empty();
        let mut used = Default::default();
        match &mut self.stage {
            Stage::Opening(opening, _) => {
                let opening = opening.clone();
                let point = Point::analysed(problem.space, sensitivities);
                self.stage = point.map_or(Stage::Finished(None), |point| self.open(problem, opening, point, random));
            }
            Stage::Relaxing(search) | Stage::Preparing(search) | Stage::Optimizing(search, _) => {
                used = (search.observe(problem.space, random, sensitivities), search.variables());
            }
            Stage::Pruning(pruning) => pruning.observe(Point::analysed(problem.space, sensitivities)),
            Stage::Finished(_) => {}
        }
        while self.wanted(problem).is_none() && !matches!(self.stage, Stage::Finished(_)) {
            let ended = std::mem::replace(&mut self.stage, Stage::Finished(None));
            self.stage = self.after(problem, ended, random).unwrap_or(Stage::Finished(None));
        }
        used
    }

    fn open(&mut self, problem: LinkedProblem<'_>, opening: Opening, point: Point, random: &mut Random) -> Stage {
        match opening {
            Opening::Relax if !problem.can_be_relaxed() => self.optimizing(problem, point, &[], 0.0, random),
            Opening::Relax => Stage::Relaxing(self.relaxation(problem, point.values, random)),
            Opening::Reassign => Stage::Preparing(reassignment(problem, point.values)),
            Opening::Reposition => self.repositioning(problem, point.values),
            Opening::Optimize { held } => self.optimizing(problem, point, &held, 0.0, random),
        }
    }

    /// `None` if the attempt has failed.
    fn after(&mut self, problem: LinkedProblem<'_>, ended: Stage, random: &mut Random) -> Option<Stage> {
        Some(match ended {
            Stage::Relaxing(search) => Stage::Pruning(Pruning::new(problem, search.result(problem.space)?, random)),
            Stage::Pruning(pruning) => self.after_pruning(problem, pruning.result(problem)?, random),
            Stage::Preparing(search) => self.optimizing(problem, search.result(problem.space)?, &[], 0.0, random),
            Stage::Optimizing(search, reals) if reals.is_empty() => Stage::Finished(search.result(problem.space)),
            Stage::Optimizing(search, reals) => match search.result(problem.space)? {
                // Sizes that were chosen where none would do are no good at other positions either.
                point if !point.score.is_feasible() && !self.has_repositioned => {
                    self.repositioning(problem, point.values)
                }
                point => Stage::Optimizing(over_reals(problem, reals, point.values, self.cutoff), Vec::new()),
            },
            Stage::Opening(..) | Stage::Finished(_) => return None,
        })
    }

    fn after_pruning(&self, problem: LinkedProblem<'_>, point: Point, random: &mut Random) -> Stage {
        let sizes = problem.sizes(&point.values);
        let may_round = !problem.links.caps.is_empty()
            && LocalSearch::can_branch(sizes.len())
            && sizes.iter().all(|&size| problem.is_relaxable(size) && problem.is_coarse(size));
        if !may_round || !random.chance(tuning::ROUNDING_FIRST_CHANCE) {
            return self.optimizing(problem, point, &[], tuning::CLUSTERING_NOISE, random);
        }
        let columns: Vec<Column> = sizes.into_iter().map(|size| problem.size_column(size)).collect();
        let cutoffs = self.exact_cutoffs(&columns);
        Stage::Preparing(self.local_search(problem, columns, point.values, cutoffs, random).0)
    }

    fn exact_cutoffs(&self, columns: &[Column]) -> Cutoffs {
        let sizes = columns.iter().filter(|column| is_discrete(&column.domain)).count();
        let nodes = tuning::LEAST_NODES + tuning::NODES_PER_SIZE * sizes;
        Cutoffs { objective: self.cutoff, nodes, is_exact: true, is_warm: false }
    }

    fn repositioning(&mut self, problem: LinkedProblem<'_>, values: Vec<f64>) -> Stage {
        self.has_repositioned = true;
        Stage::Preparing(over_reals(problem, problem.position_columns().collect(), values, f64::INFINITY))
    }

    fn relaxation(&self, problem: LinkedProblem<'_>, values: Vec<f64>, random: &mut Random) -> LocalSearch {
        let may_vanish = random.chance(tuning::VANISHING_CHANCE);
        let relaxed = |size: usize| {
            let (least, greatest) = problem.variable(size).bounds();
            let least = if may_vanish && problem.switch_of(size).is_some() { tuning::VANISHING * least } else { least };
            let own = problem.size_column(size);
            if problem.is_relaxable(size) { Column { domain: Variable::real(least, greatest), ..own } } else { own }
        };
        let columns = problem.sizes(&values).into_iter().map(relaxed).collect();
        let cutoffs = Cutoffs { objective: self.cutoff, nodes: 0, is_exact: false, is_warm: false };
        self.local_search(problem, columns, values, cutoffs, random).0
    }

    fn optimizing(
        &self,
        problem: LinkedProblem<'_>,
        mut point: Point,
        held: &[usize],
        noise: f64,
        random: &mut Random,
    ) -> Stage {
        let mut columns = cluster(problem, &mut point.values, &point.costs, noise, random);
        columns.retain(|column| !held.contains(&column.members[0]));
        let cutoffs = self.exact_cutoffs(&columns);
        let (search, reals) = self.local_search(problem, columns, point.values, cutoffs, random);
        Stage::Optimizing(search, reals)
    }

    /// A search over these sizes and the positions, and the real variables that it leaves to a later one.
    fn local_search(
        &self,
        problem: LinkedProblem<'_>,
        mut columns: Vec<Column>,
        mut values: Vec<f64>,
        cutoffs: Cutoffs,
        random: &mut Random,
    ) -> (LocalSearch, Vec<Column>) {
        for column in columns.extract_if(.., |column| column.domain.bounds().0 == column.domain.bounds().1) {
            column.members.iter().for_each(|&member| values[member] = column.domain.bounds().0);
        }
        let are_relaxable = columns.iter().flat_map(|column| &column.members).all(|&size| problem.is_relaxable(size));
        let has_choices = columns.iter().any(|column| is_discrete(&column.domain));
        let positions: Vec<Column> = problem.position_columns().collect();
        let has_reals = !positions.is_empty() || columns.iter().any(|column| !is_discrete(&column.domain));
        if are_relaxable && has_reals && LocalSearch::can_branch(columns.len() + positions.len()) {
            columns.extend(positions);
            return (LocalSearch::branching(problem.space, columns, values, cutoffs), Vec::new());
        }
        let is_gentle = self.cutoff.is_finite() && random.chance(0.5);
        let reals = columns.iter().filter(|column| !is_discrete(&column.domain)).chain(&positions);
        let reals = if has_choices { reals.cloned().collect() } else { Vec::new() };
        // Holding the positions gives sizes that suit them, and so keeps the starts apart.
        if !has_choices || !self.has_couplings && random.chance(0.5) {
            columns.extend(positions);
        }
        let move_limit = if is_gentle { local::tuning::NARROW_MOVE_LIMIT } else { local::tuning::WIDE_MOVE_LIMIT };
        (LocalSearch::descending(problem.space, columns, values, move_limit), reals)
    }
}

/// A search over real variables, with the discrete ones held. Limits may then jump, and a search would crawl along
/// them for no gain, so its analyses are limited.
fn over_reals(problem: LinkedProblem<'_>, columns: Vec<Column>, values: Vec<f64>, cutoff: f64) -> LocalSearch {
    let cutoffs = Cutoffs { objective: cutoff, nodes: 0, is_exact: true, is_warm: true };
    let patience = tuning::LEAST_ANALYSES + tuning::ANALYSES_PER_REAL * columns.len();
    if LocalSearch::can_branch(columns.len()) {
        let mut search = LocalSearch::branching(problem.space, columns, values, cutoffs);
        search.patience = patience;
        search
    } else {
        LocalSearch::descending(problem.space, columns, values, local::tuning::WIDE_MOVE_LIMIT)
    }
}

fn reassignment(problem: LinkedProblem<'_>, values: Vec<f64>) -> LocalSearch {
    let column = |size: usize| {
        let in_use = values_in_use(problem, &values, size);
        (in_use.len() > 1).then(|| Column { domain: Variable::catalog(in_use), ..problem.size_column(size) })
    };
    let columns = problem.sizes(&values).into_iter().filter_map(column).collect();
    LocalSearch::descending(problem.space, columns, values, local::tuning::WIDE_MOVE_LIMIT)
}
