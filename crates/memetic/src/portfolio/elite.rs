//! The best distinct optima that descents have reached on a black box with discrete variables.
//!
//! In a slanted valley no change of one discrete variable gains. The difference between two optima lies along the
//! valley, and so leads from a third to one that may be better.

use ga_core::{Random, Sample, Space};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::problem::snapped;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Elite {
    /// The best first.
    optima: Vec<Sample>,
}

impl Elite {
    pub fn offer(&mut self, optimum: &Sample) {
        let is_same = |other: &Sample| {
            other.is_feasible() == optimum.is_feasible()
                && (other.objective() - optimum.objective()).abs() <= tuning::SAME_ELITE * optimum.objective().abs()
        };
        if optimum.is_finite() && !self.optima.iter().any(is_same) {
            self.optima.insert(self.optima.partition_point(|other| other.beats(optimum)), optimum.clone());
            self.optima.truncate(tuning::MOST_OPTIMA);
        }
    }

    /// The genes for the next hop, unless it is to be a random one.
    pub fn recombine(&self, space: &Space, random: &mut Random) -> Option<Vec<f64>> {
        if self.optima.len() < tuning::FEWEST_OPTIMA || !random.chance(tuning::RECOMBINING) {
            return None;
        }
        let mut drawn: Vec<&[f64]> = self.optima.iter().map(Sample::genes).collect();
        random.shuffle(&mut drawn);
        let base = if random.chance(0.5) { self.optima[0].genes() } else { drawn[2] };
        let genes = space.variables().iter().enumerate().map(|(index, variable)| {
            let [base, plus, minus] = [base, drawn[0], drawn[1]].map(|genes| snapped(variable, genes[index]));
            if variable.is_ordered() {
                base + (plus - minus)
            } else if plus == minus {
                base
            } else {
                plus
            }
        });
        Some(genes.collect())
    }
}
