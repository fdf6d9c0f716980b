//! From a start or a change to a design, by stages that each give up some freedom: a relaxation, a layout, classes of
//! sizes, and allowed values.

use ga_core::{Random, Sensitivities, Variable};
use serde::{Deserialize, Serialize};

use super::branching::Reach;
use super::classes::{cluster, values_in_use};
use super::fit::{Fit, Point};
use super::pruning::Pruning;
use super::subproblem::{Column, Subproblem};
use super::terrain::Terrain;
use crate::starts::{NARROW_MOVE_LIMIT, WIDE_MOVE_LIMIT};
use crate::variables::is_discrete;

/// In a relaxed layout, a size may fall to this share of its least value.
const VANISHING: f64 = 0.02;
/// But not always: a shape that is fitted to parts which then cannot go is a poor one.
const VANISHING_CHANCE: f64 = 0.6;
/// The nodes of a branch and bound: so many, and so many more for each discrete variable.
const LEAST_NODES: usize = 10;
const NODES_PER_SIZE: usize = 6;
/// The analyses of a fit of real variables alone: so many, and so many more for each.
const LEAST_ANALYSES: usize = 10;
const ANALYSES_PER_REAL: usize = 4;
/// As for [`cluster`], after a relaxation.
const CLUSTERING_NOISE: f64 = 0.6;
/// On a coarse list, relaxed sizes that are close may round far apart. So a few are sometimes rounded before they are
/// sorted into classes.
const ROUNDING_FIRST_CHANCE: f64 = 0.3;

/// What an attempt does first.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Opening {
    /// Relaxes the sizes, the caps and the layout.
    Relax,
    /// Gives each capped size the best of the values in use.
    Reassign,
    /// Seeks positions that suit the sizes as they are.
    Reposition,
    /// Fits all but these sizes, with the layout as it is.
    Fit { held: Vec<usize> },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Stage {
    /// The problem has yet to say whether it can analyse these values, and how it takes them.
    Opening(Opening, Vec<f64>),
    Relaxing(Fit),
    Pruning(Pruning),
    /// A fit of some variables, which gives the last its start.
    Preparing(Fit),
    /// With the real variables that it leaves to be fitted afterwards.
    Fitting(Fit, Vec<Column>),
    Finished(Option<Point>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Attempt {
    stage: Stage,
    /// Nothing is wanted that is not below this.
    cutoff: f64,
    /// Whether the problem has shown ties. They hold at one position only.
    has_ties: bool,
    has_repositioned: bool,
}

impl Attempt {
    pub fn new(opening: Opening, values: Vec<f64>, cutoff: f64) -> Self {
        Self { stage: Stage::Opening(opening, values), cutoff, has_ties: false, has_repositioned: false }
    }

    /// The values to analyse next, unless it has finished.
    pub fn wanted(&self, terrain: Terrain<'_>) -> Option<Vec<f64>> {
        match &self.stage {
            Stage::Opening(_, values) => Some(values.clone()),
            Stage::Relaxing(fit) | Stage::Preparing(fit) | Stage::Fitting(fit, _) => fit.wanted(terrain.space),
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
        terrain: Terrain<'_>,
        random: &mut Random,
        sensitivities: &Sensitivities,
    ) -> (Sensitivities, usize) {
        self.has_ties |= !sensitivities.couplings().is_empty();
        let mut used = Default::default();
        match &mut self.stage {
            Stage::Opening(opening, _) => {
                let opening = opening.clone();
                let point = Point::analysed(terrain.space, sensitivities);
                self.stage = point.map_or(Stage::Finished(None), |point| self.open(terrain, opening, point, random));
            }
            Stage::Relaxing(fit) | Stage::Preparing(fit) | Stage::Fitting(fit, _) => {
                used = (fit.observe(terrain.space, random, sensitivities), fit.variables());
            }
            Stage::Pruning(pruning) => pruning.observe(Point::analysed(terrain.space, sensitivities)),
            Stage::Finished(_) => {}
        }
        while self.wanted(terrain).is_none() && !matches!(self.stage, Stage::Finished(_)) {
            let ended = std::mem::replace(&mut self.stage, Stage::Finished(None));
            self.stage = self.after(terrain, ended, random).unwrap_or(Stage::Finished(None));
        }
        used
    }

    fn open(&mut self, terrain: Terrain<'_>, opening: Opening, point: Point, random: &mut Random) -> Stage {
        match opening {
            Opening::Relax if !terrain.can_be_relaxed() => self.fitting(terrain, point, &[], 0.0, random),
            Opening::Relax => Stage::Relaxing(self.relaxation(terrain, point.values, random)),
            Opening::Reassign => Stage::Preparing(reassignment(terrain, point.values)),
            Opening::Reposition => self.repositioning(terrain, point.values),
            Opening::Fit { held } => self.fitting(terrain, point, &held, 0.0, random),
        }
    }

    /// `None` if the attempt has failed.
    fn after(&mut self, terrain: Terrain<'_>, ended: Stage, random: &mut Random) -> Option<Stage> {
        Some(match ended {
            Stage::Relaxing(fit) => Stage::Pruning(Pruning::new(terrain, fit.result(terrain.space)?, random)),
            Stage::Pruning(pruning) => self.after_pruning(terrain, pruning.result(terrain)?, random),
            Stage::Preparing(fit) => self.fitting(terrain, fit.result(terrain.space)?, &[], 0.0, random),
            Stage::Fitting(fit, reals) if reals.is_empty() => Stage::Finished(fit.result(terrain.space)),
            Stage::Fitting(fit, reals) => match fit.result(terrain.space)? {
                // Sizes that were chosen where none would do are no good at other positions either.
                point if !point.score.is_feasible() && !self.has_repositioned => {
                    self.repositioning(terrain, point.values)
                }
                point => Stage::Fitting(over_reals(terrain, reals, point.values, self.cutoff), Vec::new()),
            },
            Stage::Opening(..) | Stage::Finished(_) => return None,
        })
    }

    fn after_pruning(&self, terrain: Terrain<'_>, point: Point, random: &mut Random) -> Stage {
        let sizes = terrain.sizes(&point.values);
        let may_round = !terrain.links.caps.is_empty()
            && Fit::can_branch(sizes.len())
            && sizes.iter().all(|&size| terrain.is_relaxable(size) && terrain.is_coarse(size));
        if !may_round || !random.chance(ROUNDING_FIRST_CHANCE) {
            return self.fitting(terrain, point, &[], CLUSTERING_NOISE, random);
        }
        let columns: Vec<Column> = sizes.into_iter().map(|size| terrain.size_column(size)).collect();
        let reach = self.exact_reach(&columns);
        Stage::Preparing(self.fit(terrain, columns, point.values, reach, random).0)
    }

    fn exact_reach(&self, columns: &[Column]) -> Reach {
        let sizes = columns.iter().filter(|column| is_discrete(&column.domain)).count();
        Reach { cutoff: self.cutoff, nodes: LEAST_NODES + NODES_PER_SIZE * sizes, is_exact: true, is_warm: false }
    }

    fn repositioning(&mut self, terrain: Terrain<'_>, values: Vec<f64>) -> Stage {
        self.has_repositioned = true;
        Stage::Preparing(over_reals(terrain, terrain.position_columns().collect(), values, f64::INFINITY))
    }

    fn relaxation(&self, terrain: Terrain<'_>, values: Vec<f64>, random: &mut Random) -> Fit {
        let may_vanish = random.chance(VANISHING_CHANCE);
        let relaxed = |size: usize| {
            let (least, greatest) = terrain.variable(size).bounds();
            let least = if may_vanish && terrain.switch_of(size).is_some() { VANISHING * least } else { least };
            let own = terrain.size_column(size);
            if terrain.is_relaxable(size) { Column { domain: Variable::real(least, greatest), ..own } } else { own }
        };
        let columns = terrain.sizes(&values).into_iter().map(relaxed).collect();
        self.fit(
            terrain,
            columns,
            values,
            Reach { cutoff: self.cutoff, nodes: 0, is_exact: false, is_warm: false },
            random,
        )
        .0
    }

    fn fitting(
        &self,
        terrain: Terrain<'_>,
        mut point: Point,
        held: &[usize],
        noise: f64,
        random: &mut Random,
    ) -> Stage {
        let mut columns = cluster(terrain, &mut point.values, &point.costs, noise, random);
        columns.retain(|column| !held.contains(&column.members[0]));
        let reach = self.exact_reach(&columns);
        let (fit, reals) = self.fit(terrain, columns, point.values, reach, random);
        Stage::Fitting(fit, reals)
    }

    /// Over these sizes and the positions. It comes with the real variables that it leaves unfitted.
    fn fit(
        &self,
        terrain: Terrain<'_>,
        mut columns: Vec<Column>,
        mut values: Vec<f64>,
        reach: Reach,
        random: &mut Random,
    ) -> (Fit, Vec<Column>) {
        for column in columns.extract_if(.., |column| column.domain.bounds().0 == column.domain.bounds().1) {
            column.members.iter().for_each(|&member| values[member] = column.domain.bounds().0);
        }
        let are_relaxable = columns.iter().flat_map(|column| &column.members).all(|&size| terrain.is_relaxable(size));
        let has_choices = columns.iter().any(|column| is_discrete(&column.domain));
        let positions: Vec<Column> = terrain.position_columns().collect();
        let has_reals = !positions.is_empty() || columns.iter().any(|column| !is_discrete(&column.domain));
        if are_relaxable && has_reals && Fit::can_branch(columns.len() + positions.len()) {
            columns.extend(positions);
            return (Fit::branching(terrain.space, columns, values, reach), Vec::new());
        }
        let is_gentle = self.cutoff.is_finite() && random.chance(0.5);
        let reals = columns.iter().filter(|column| !is_discrete(&column.domain)).chain(&positions);
        let reals = if has_choices { reals.cloned().collect() } else { Vec::new() };
        // Positions that wait give sizes that suit them, and so keep the starts apart.
        if !has_choices || !self.has_ties && random.chance(0.5) {
            columns.extend(positions);
        }
        let move_limit = if is_gentle { NARROW_MOVE_LIMIT } else { WIDE_MOVE_LIMIT };
        (Fit::descending(Subproblem::new(terrain.space, columns, values), move_limit), reals)
    }
}

/// Beside discrete variables that are held. Limits may then jump, and a search would crawl along them for no gain.
fn over_reals(terrain: Terrain<'_>, columns: Vec<Column>, values: Vec<f64>, cutoff: f64) -> Fit {
    let reach = Reach { cutoff, nodes: 0, is_exact: true, is_warm: true };
    let patience = LEAST_ANALYSES + ANALYSES_PER_REAL * columns.len();
    if Fit::can_branch(columns.len()) {
        Fit::branching(terrain.space, columns, values, reach).within(patience)
    } else {
        Fit::descending(Subproblem::new(terrain.space, columns, values), WIDE_MOVE_LIMIT)
    }
}

fn reassignment(terrain: Terrain<'_>, values: Vec<f64>) -> Fit {
    let column = |size: usize| {
        let in_use = values_in_use(terrain, &values, size);
        (in_use.len() > 1).then(|| Column { domain: Variable::catalog(in_use), ..terrain.size_column(size) })
    };
    let columns = terrain.sizes(&values).into_iter().filter_map(column).collect();
    Fit::descending(Subproblem::new(terrain.space, columns, values), WIDE_MOVE_LIMIT)
}
