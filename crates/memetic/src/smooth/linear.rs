use ga_core::{Sensitivities, Space, Subject};
use serde::{Deserialize, Serialize};

use super::Chart;
use crate::vector::{norm, scale};

/// One smooth piece of a constraint.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Constraint {
    /// The constraint, and which of its pieces.
    pub key: (Subject, usize),
    pub value: f64,
    /// The length of its gradient, by which its normal has been divided.
    pub norm: f64,
    /// How far an equality may be from 0.
    pub band: Option<f64>,
}

impl Constraint {
    pub fn violation(&self, value: f64) -> f64 {
        self.band.map_or(value, |band| value.abs() - band).max(0.0)
    }

    /// The range of `normal · step` that keeps `margin` inside the limits, when the constraint starts from `value`.
    pub fn range(&self, value: f64, margin: f64) -> (f64, f64) {
        match self.band {
            None => (f64::NEG_INFINITY, -value / self.norm - margin),
            Some(band) => {
                let half = band / self.norm - margin.min(0.5 * band / self.norm);
                (-value / self.norm - half, -value / self.norm + half)
            }
        }
    }
}

/// A problem linearised in the coordinates of a chart.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Linear {
    pub gradient: Vec<f64>,
    /// Sorted by key. Those that no variable moves are left out.
    pub constraints: Vec<Constraint>,
    /// The constraints' unit normals, one after another.
    pub normals: Vec<f64>,
}

impl Linear {
    /// `None` unless there is a finite gradient of the objective.
    pub fn new(space: &Space, chart: &Chart, genes: &[f64], sensitivities: &Sensitivities) -> Option<Self> {
        let stretches: Vec<_> =
            chart.axes.iter().map(|axis| (axis.variable, axis.stretch(genes[axis.variable]))).collect();
        let mut rows: Vec<_> = sensitivities.rows().collect();
        rows.sort_by_key(|row| row.subject);
        let mut linear = Self { normals: Vec::with_capacity(rows.len() * chart.len()), ..Self::default() };
        for (piece, row) in rows.chunk_by(|a, b| a.subject == b.subject).flat_map(|pieces| pieces.iter().enumerate()) {
            let slopes = stretches.iter().map(|&(variable, stretch)| row.slope(variable) * stretch);
            if row.subject == Subject::Objective {
                linear.gradient = slopes.collect();
                continue;
            }
            let start = linear.normals.len();
            linear.normals.extend(slopes);
            let norm = norm(&linear.normals[start..]);
            if norm.is_normal() && row.value.is_finite() {
                let inverse = 1.0 / norm;
                scale(&mut linear.normals[start..], inverse);
                let band = matches!(row.subject, Subject::Equality(_)).then_some(space.equality_tolerance());
                linear.constraints.push(Constraint { key: (row.subject, piece), value: row.value, norm, band });
            } else {
                linear.normals.truncate(start);
            }
        }
        (linear.gradient.len() == chart.len() && norm(&linear.gradient).is_finite()).then_some(linear)
    }

    #[inline]
    pub fn normal(&self, constraint: usize) -> &[f64] {
        &self.normals[constraint * self.gradient.len()..][..self.gradient.len()]
    }

    pub fn position(&self, key: (Subject, usize)) -> Option<usize> {
        self.constraints.binary_search_by_key(&key, |constraint| constraint.key).ok()
    }
}
