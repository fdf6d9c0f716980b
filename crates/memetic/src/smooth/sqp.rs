//! Sequential quadratic programming with a damped BFGS Hessian and an exact penalty line search.

use std::collections::BTreeMap;

use ga_core::{Context, Evaluation, Sample, Sensitivities, Subject};
use serde::{Deserialize, Serialize};

use super::Chart;
use super::linear::Linear;
use super::quadratic::{Failure, Minimum, Quadratic};
use super::wall::{Finding, WallSearch};
use crate::evaluation::value_of;
use crate::next_step::NextStep;
use crate::vector::{add_scaled, confine, diagonal_matrix, dot, max_norm, norm};

/// A predicted gain below this share of the objective ends the search.
const CONVERGED: f64 = 1e-11;
/// Steps aim this far inside each limit, in the chart's coordinates, so that the search ends feasible.
const FIRST_MARGIN: f64 = 1e-11;
const LAST_MARGIN: f64 = 1e-6;
/// A start is given up when its lag behind the best point is this many times the gain that it still predicts.
const HOPELESS: f64 = 300.0;
const LONGEST_STEP: f64 = 2.0;
const MOST_BACKTRACKS: u32 = 9;
const MOST_WALLS: u32 = 4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sqp {
    pub chart: Chart,
    pub centre: Sample,
    linear: Linear,
    /// Empty when it is to be started afresh.
    hessian: Vec<f64>,
    /// The weight of each constraint's violation in the merit.
    penalties: BTreeMap<Subject, f64>,
    search: LineSearch,
    wall: Option<WallSearch>,
    margin: f64,
    iterations: usize,
    /// Iterations in a row that left the start hopeless.
    lagging: u32,
    resets: u32,
    walls: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct LineSearch {
    step: Vec<f64>,
    /// `None` for a step that only restores feasibility.
    multipliers: Option<Vec<f64>>,
    /// The full step, corrected for the constraints' curvature, while it is being tried.
    corrected: Option<Vec<f64>>,
    share: f64,
    merit: f64,
    /// The merit's slope along the step.
    slope: f64,
    tries: u32,
    /// How far the objective exceeded its prediction at the last try.
    excess: f64,
    /// Whether the step is so short that rounding hides its gain.
    tiny: bool,
}

impl Sqp {
    pub fn new(chart: Chart, centre: Sample) -> Self {
        Self {
            chart,
            centre,
            linear: Linear::default(),
            hessian: Vec::new(),
            penalties: BTreeMap::new(),
            search: LineSearch::default(),
            wall: None,
            margin: FIRST_MARGIN,
            iterations: 0,
            lagging: 0,
            resets: 0,
            walls: 0,
        }
    }

    pub fn plan(&mut self, context: &Context<'_>, sensitivities: &Sensitivities) -> NextStep {
        let Some(linear) = Linear::new(context.space, &self.chart, self.centre.genes(), sensitivities) else {
            return NextStep::Finish;
        };
        self.learn_curvature(&linear);
        self.linear = linear;
        self.iterations += 1;
        if self.iterations > 60 + 8 * self.chart.len() { NextStep::Finish } else { self.aim(context) }
    }

    /// Powell's damped update, from the change in the Lagrangian's gradient over the last step.
    fn learn_curvature(&mut self, new: &Linear) {
        let LineSearch { step, multipliers: Some(multipliers), share, tiny: false, .. } = &self.search else { return };
        let step: Vec<f64> = step.iter().map(|part| part * share).collect();
        let mut change = new.gradient.clone();
        add_scaled(&mut change, -1.0, &self.linear.gradient);
        for (row, (constraint, &multiplier)) in self.linear.constraints.iter().zip(multipliers).enumerate() {
            if multiplier != 0.0
                && let Some(other) = new.position(constraint.key)
            {
                add_scaled(&mut change, multiplier * new.constraints[other].norm / constraint.norm, new.normal(other));
                add_scaled(&mut change, -multiplier, self.linear.normal(row));
            }
        }
        let mut image: Vec<f64> = self.hessian.chunks(step.len()).map(|row| dot(row, &step)).collect();
        let (mut assumed, found) = (dot(&step, &image), dot(&step, &change));
        // Far from the optimum the curvature falls by orders, which rank-two updates alone are slow to follow.
        if found > 0.0 && found < assumed {
            let scale = (found / assumed).max(0.5);
            self.hessian.iter_mut().chain(&mut image).for_each(|entry| *entry *= scale);
            assumed *= scale;
        }
        if found < 0.2 * assumed {
            let weight = 0.8 * assumed / (assumed - found);
            change
                .iter_mut()
                .zip(&image)
                .for_each(|(change, image)| *change = weight * *change + (1.0 - weight) * image);
        }
        let found = dot(&step, &change);
        if found.is_normal() && assumed.is_normal() {
            for (index, row) in self.hessian.chunks_mut(step.len()).enumerate() {
                add_scaled(row, change[index] / found, &change);
                add_scaled(row, -image[index] / assumed, &image);
            }
        }
    }

    /// On a logarithmic axis a linear objective has its slope for its curvature.
    fn first_hessian(&self) -> Vec<f64> {
        let size = Some(norm(&self.linear.gradient)).filter(|size| size.is_normal()).unwrap_or(1.0);
        let slopes = self.chart.axes.iter().zip(&self.linear.gradient);
        diagonal_matrix(
            &slopes
                .map(|(axis, slope)| if axis.is_logarithmic() { slope.abs() + 0.01 * size } else { 2.0 * size })
                .collect::<Vec<_>>(),
        )
    }

    fn rooms(&self) -> impl Iterator<Item = (f64, f64)> {
        let rooms = self.chart.axes.iter().map(|axis| axis.room(self.centre.genes()[axis.variable]));
        rooms.map(|(down, up)| (down.max(-LONGEST_STEP), up.min(LONGEST_STEP)))
    }

    fn minimize(&self, value: impl Fn(usize) -> f64) -> Result<Minimum, Failure> {
        let ranges = self
            .linear
            .constraints
            .iter()
            .enumerate()
            .map(|(row, constraint)| constraint.range(value(row), self.margin));
        let ranges: Vec<_> = ranges.chain(self.rooms()).collect();
        Quadratic {
            hessian: &self.hessian,
            gradient: &self.linear.gradient,
            normals: &self.linear.normals,
            ranges: &ranges,
        }
        .solve()
    }

    /// Chooses a step from the centre.
    fn aim(&mut self, context: &Context<'_>) -> NextStep {
        let fresh = self.hessian.is_empty();
        if fresh {
            self.hessian = self.first_hessian();
        }
        let Minimum { step, multipliers } = match self.minimize(|row| self.linear.constraints[row].value) {
            Ok(minimum) => minimum,
            Err(Failure::NotConvex) if !fresh => {
                self.hessian.clear();
                return self.aim(context);
            }
            Err(_) => return self.restore(),
        };
        let mut needed = BTreeMap::new();
        for (constraint, multiplier) in
            self.linear.constraints.iter().zip(&multipliers).filter(|(_, multiplier)| **multiplier != 0.0)
        {
            *needed.entry(constraint.key.0).or_insert(0.0) += 1.3 * multiplier.abs() / constraint.norm;
        }
        self.penalties.values_mut().for_each(|penalty| *penalty *= 0.5);
        for (subject, needed) in needed {
            let penalty = self.penalties.entry(subject).or_insert(0.0);
            *penalty = (*penalty + 0.5 * needed).max(needed);
        }
        let (objective, change) = (self.centre.objective(), dot(&self.linear.gradient, &step));
        self.search = LineSearch { step, multipliers: Some(multipliers), share: 1.0, ..LineSearch::default() };
        self.search.merit = self.merit(context, self.centre.evaluation());
        self.search.slope = change - (self.search.merit - objective);
        let gain = change.abs() + (self.search.merit - objective);
        let resolution = CONVERGED * objective.abs() + 10.0 * self.margin * norm(&self.linear.gradient);
        self.search.tiny = gain <= resolution && max_norm(&self.search.step) < 1e-3
            || max_norm(&self.search.step) <= 10.0 * self.margin;
        if self.search.tiny {
            self.margin *= 8.0;
            if self.centre.is_feasible() || self.margin > LAST_MARGIN {
                return NextStep::Finish;
            }
        }
        let lag = context.best.filter(|best| best.is_feasible()).map_or(0.0, |best| objective - best.objective());
        self.lagging = if lag > HOPELESS * gain && max_norm(&self.search.step) < 0.05 { self.lagging + 1 } else { 0 };
        if self.lagging >= 2 { NextStep::Finish } else { self.trial() }
    }

    /// A Gauss-Newton step toward the limits, for when the linearised ones cannot all be met.
    fn restore(&mut self) -> NextStep {
        let (size, constraints) = (self.chart.len(), &self.linear.constraints);
        let distance = |row: usize| constraints[row].violation(constraints[row].value) / constraints[row].norm;
        let mut soft: Vec<usize> =
            (0..constraints.len()).filter(|&row| distance(row) > 0.0 || constraints[row].band.is_some()).collect();
        soft.sort_by(|&a, &b| distance(b).total_cmp(&distance(a)));
        soft.truncate(size + 4);
        let (mut normals, mut ranges) = (Vec::new(), Vec::new());
        for (row, constraint) in constraints.iter().enumerate() {
            normals.extend(
                self.linear.normal(row).iter().copied().chain(soft.iter().map(|&other| f64::from(other == row))),
            );
            let (bottom, top) = constraint.range(constraint.value, self.margin);
            ranges.push(if soft.contains(&row) { (bottom, top) } else { (bottom.min(0.0), top.max(0.0)) });
        }
        ranges.extend(self.rooms().chain(soft.iter().map(|_| (f64::NEG_INFINITY, f64::INFINITY))));
        let before: f64 = soft.iter().map(|&row| distance(row) * distance(row)).sum();
        let damping = confine(0.01 * before.sqrt(), 1e-10, 0.01);
        let hessian = diagonal_matrix(&[vec![damping; size], vec![1.0; soft.len()]].concat());
        let programme = Quadratic {
            hessian: &hessian,
            gradient: &vec![0.0; size + soft.len()],
            normals: &normals,
            ranges: &ranges,
        };
        let Ok(Minimum { mut step, .. }) = programme.solve() else { return NextStep::Finish };
        let slack = step.split_off(size);
        let slope = dot(&slack, &slack) - before;
        if slope >= -0.003 * before {
            return NextStep::Finish;
        }
        self.search = LineSearch { step, slope, share: 1.0, ..LineSearch::default() };
        self.search.merit = self.squared_distance(self.centre.evaluation());
        self.trial()
    }

    fn squared_distance(&self, evaluation: &Evaluation) -> f64 {
        let firsts = self.linear.constraints.iter().filter(|constraint| constraint.key.1 == 0);
        firsts
            .map(|constraint| (constraint.violation(value_of(evaluation, constraint.key.0)) / constraint.norm).powi(2))
            .sum()
    }

    fn merit(&self, context: &Context<'_>, evaluation: &Evaluation) -> f64 {
        if self.search.multipliers.is_none() {
            return self.squared_distance(evaluation);
        }
        let penalties = self.penalties.iter().map(|(&subject, penalty)| {
            let value = value_of(evaluation, subject);
            penalty
                * if let Subject::Equality(_) = subject {
                    value.abs() - context.space.equality_tolerance()
                } else {
                    value
                }
                .max(0.0)
        });
        evaluation.objective + penalties.sum::<f64>()
    }

    fn trial(&self) -> NextStep {
        let LineSearch { step, corrected, share, .. } = &self.search;
        NextStep::Evaluate(vec![self.chart.moved(self.centre.genes(), *share, corrected.as_ref().unwrap_or(step))])
    }

    pub fn observe(&mut self, context: &Context<'_>, samples: &[Sample]) -> NextStep {
        if let Some(wall) = &mut self.wall {
            match wall.observe(&mut self.chart, &self.centre, &self.linear.gradient, samples) {
                Finding::Points(points) => return NextStep::Evaluate(points),
                Finding::Fenced => self.wall = None,
                Finding::None => (self.wall, self.walls) = (None, MOST_WALLS),
            }
            return self.aim(context);
        }
        let sample = &samples[0];
        let merit = if sample.is_finite() { self.merit(context, sample.evaluation()) } else { f64::INFINITY };
        let rise = merit - self.search.merit;
        if rise < 0.01 * self.search.share * self.search.slope.min(0.0) || (self.search.tiny && sample.is_finite()) {
            if let Some(corrected) = self.search.corrected.take() {
                self.search.step = corrected;
            }
            self.centre = sample.clone();
            return NextStep::Differentiate;
        }
        self.search.tries += 1;
        if self.search.tries == 1 && sample.is_finite() && self.correct(sample) {
            return self.trial();
        }
        self.backtrack(context, sample, rise)
    }

    /// Solves again with the constraints as they turned out, which lets full steps follow a curved limit.
    fn correct(&mut self, sample: &Sample) -> bool {
        if self.search.multipliers.is_none() || sample.is_feasible() {
            return false;
        }
        let (linear, step) = (&self.linear, &self.search.step);
        let found = self.minimize(|row| {
            let constraint = &linear.constraints[row];
            let expected = constraint.norm * dot(linear.normal(row), step);
            if constraint.key.1 == 0 {
                value_of(sample.evaluation(), constraint.key.0) - expected
            } else {
                constraint.value
            }
        });
        let near = |other: &Vec<f64>| {
            other.iter().zip(step).map(|(a, b)| (a - b) * (a - b)).sum::<f64>() < 0.5 * dot(step, step)
        };
        self.search.corrected = found.ok().map(|minimum| minimum.step).filter(near);
        self.search.corrected.is_some()
    }

    fn backtrack(&mut self, context: &Context<'_>, sample: &Sample, rise: f64) -> NextStep {
        let search = &mut self.search;
        let predicted = search.share * dot(&self.linear.gradient, &search.step);
        let excess =
            if sample.is_finite() { sample.objective() - self.centre.objective() - predicted } else { f64::MAX };
        // A smooth function's excess shrinks with the step. One that does not marks a jump.
        let jumps =
            search.share < 0.1 && excess > 0.5 * rise.min(f64::MAX) && (0.9..1.1).contains(&(excess / search.excess));
        if jumps && self.walls < MOST_WALLS {
            let (wall, points) = WallSearch::new(&self.chart, &self.centre, sample, excess);
            (self.wall, self.walls) = (Some(wall), self.walls + 1);
            return NextStep::Evaluate(points);
        }
        if search.tries > MOST_BACKTRACKS || search.share * max_norm(&search.step) < 1e-13 {
            let worth_another_try = search.multipliers.is_some()
                && (!self.centre.is_feasible() || -search.slope > 1e-8 * search.merit.abs());
            self.resets += 1;
            self.hessian.clear();
            return if worth_another_try && self.resets <= 2 && self.iterations > 1 {
                self.aim(context)
            } else {
                NextStep::Finish
            };
        }
        let linear = search.share * search.slope;
        search.share *= if rise.is_finite() { confine(0.5 * linear / (linear - rise), 0.15, 0.5) } else { 0.3 };
        (search.corrected, search.excess) = (None, excess);
        self.trial()
    }
}
