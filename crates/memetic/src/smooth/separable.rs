//! Local search for thousands of variables: linearised limits, a diagonal Hessian and a move limit for each variable.
//! The step is found by coordinate ascent on the dual, which needs nothing but passes over the normals.

use ga_core::{Sample, Sensitivities, Space, Subject};
use serde::{Deserialize, Serialize};

use super::Chart;
use super::linear::Linear;
use crate::next_step::NextStep;
use crate::vector::{confine, dot, max_norm, norm};

const FIRST_LIMIT: f64 = 0.5;
/// The widest move limit shrinks by this in each iteration, which brings the search to an end in about 110.
const COOLING: f64 = 0.945;
const LAST_LIMIT: f64 = 1e-3;
const MOST_ITERATIONS: usize = 140;
const SWEEPS: usize = 150;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Separable {
    pub chart: Chart,
    pub centre: Sample,
    widest: f64,
    limits: Vec<f64>,
    last_step: Vec<f64>,
    /// The last step's multipliers, from which the next starts.
    multipliers: Vec<((Subject, usize), f64)>,
    /// Added to the margin at the end, until a point is feasible.
    caution: f64,
    iterations: usize,
}

impl Separable {
    pub fn new(chart: Chart, centre: Sample) -> Self {
        let (limits, last_step) = (vec![FIRST_LIMIT; chart.len()], vec![0.0; chart.len()]);
        Self {
            chart,
            centre,
            widest: FIRST_LIMIT,
            limits,
            last_step,
            multipliers: Vec::new(),
            caution: 0.0,
            iterations: 0,
        }
    }

    pub fn plan(&mut self, space: &Space, sensitivities: &Sensitivities) -> NextStep {
        let Some(linear) = Linear::new(space, &self.chart, self.centre.genes(), sensitivities) else {
            return NextStep::Finish;
        };
        if self.widest <= LAST_LIMIT {
            let distances =
                linear.constraints.iter().map(|constraint| constraint.violation(constraint.value) / constraint.norm);
            self.caution += 1.5 * distances.fold(0.0, f64::max);
            self.limits.fill(LAST_LIMIT.max(4.0 * self.caution).min(FIRST_LIMIT));
        }
        let step = self.step(&linear, 0.3 * self.widest * self.widest + self.caution);
        self.widest = (self.widest * COOLING).max(LAST_LIMIT);
        for ((limit, new), old) in self.limits.iter_mut().zip(&step).zip(&self.last_step) {
            *limit = confine(*limit * if new * old < 0.0 { 0.6 } else { 1.3 }, 0.1 * self.widest, self.widest);
        }
        if max_norm(&step) < 0.1 * LAST_LIMIT {
            self.widest = LAST_LIMIT;
        }
        self.last_step = step;
        NextStep::Evaluate(vec![self.chart.moved(self.centre.genes(), 1.0, &self.last_step)])
    }

    pub fn observe(&mut self, sample: &Sample) -> NextStep {
        self.iterations += 1;
        if sample.is_finite() {
            self.centre = sample.clone();
        } else {
            self.widest *= 0.5;
            self.limits.iter_mut().for_each(|limit| *limit *= 0.5);
        }
        let ended = self.widest <= LAST_LIMIT && sample.is_feasible();
        if ended || self.iterations >= MOST_ITERATIONS { NextStep::Finish } else { NextStep::Differentiate }
    }

    fn step(&mut self, linear: &Linear, margin: f64) -> Vec<f64> {
        let size = Some(norm(&linear.gradient)).filter(|size| size.is_normal()).unwrap_or(1.0);
        let floor = 0.03 * size / (self.chart.len() as f64).sqrt();
        // A variable that nothing holds back moves to its limit, and one that oscillates becomes stiffer.
        let compliance: Vec<f64> = linear
            .gradient
            .iter()
            .zip(&self.limits)
            .map(|(slope, limit)| 2.0 * limit.sqrt() / (slope.abs() + floor))
            .collect();
        let rooms = self.chart.axes.iter().zip(&self.limits).map(|(axis, &limit)| {
            let (down, up) = axis.room(self.centre.genes()[axis.variable]);
            (down.max(-limit), up.min(limit))
        });
        let (lower, upper): (Vec<f64>, Vec<f64>) = rooms.unzip();
        let mut free: Vec<f64> =
            linear.gradient.iter().zip(&compliance).map(|(slope, compliance)| -slope * compliance).collect();
        let mut step: Vec<f64> =
            (0..free.len()).map(|index| confine(free[index], lower[index], upper[index])).collect();
        let mut push = |step: &mut [f64], normal: &[f64], force: f64| {
            for (((step, free), (slope, compliance)), (&lower, &upper)) in
                step.iter_mut().zip(&mut free).zip(normal.iter().zip(&compliance)).zip(lower.iter().zip(&upper))
            {
                *free -= force * slope * compliance;
                *step = confine(*free, lower, upper);
            }
        };
        let count = linear.constraints.len();
        let mut multipliers = vec![0.0; count];
        for (row, multiplier) in
            self.multipliers.iter().filter_map(|&(key, multiplier)| Some((linear.position(key)?, multiplier)))
        {
            multipliers[row] = multiplier;
            push(&mut step, linear.normal(row), multiplier);
        }
        let give: Vec<f64> = (0..count)
            .map(|row| {
                linear.normal(row).iter().zip(&compliance).map(|(slope, compliance)| slope * slope * compliance).sum()
            })
            .collect();
        // The cap makes a limit that is out of reach a mere penalty.
        let cap = 5.0 * size;
        for sweep in 0..SWEEPS {
            let mut worst = 0.0_f64;
            for (row, constraint) in linear.constraints.iter().enumerate() {
                let old = multipliers[row];
                if old == 0.0 && sweep % 5 != 0 {
                    continue;
                }
                let ((bottom, top), value) =
                    (constraint.range(constraint.value, margin), dot(linear.normal(row), &step));
                let toward = |bound: f64| old + 1.3 * (value - bound) / give[row];
                multipliers[row] = confine(toward(top).max(0.0) + toward(bottom).min(0.0), -cap, cap);
                if multipliers[row] != old {
                    push(&mut step, linear.normal(row), multipliers[row] - old);
                    worst = worst.max((multipliers[row] - old).abs() * give[row]);
                }
            }
            if sweep % 5 == 0 && worst < 0.03 * margin {
                break;
            }
        }
        let kept = linear
            .constraints
            .iter()
            .zip(multipliers)
            .filter(|(_, multiplier)| *multiplier != 0.0 && multiplier.abs() < cap);
        self.multipliers = kept.map(|(constraint, multiplier)| (constraint.key, multiplier)).collect();
        step
    }
}
