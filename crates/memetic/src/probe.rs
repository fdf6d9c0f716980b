//! Sensitivities by finite differences, for problems that offer none.

use ga_core::{Basis, Batch, Evaluation, Sample, Sensitivities, Space, Subject};
use serde::{Deserialize, Serialize};

/// Points in one batch, which bounds the memory when there are thousands of variables and constraints.
const BATCH: usize = 64;

pub(crate) fn value_of(evaluation: &Evaluation, subject: Subject) -> f64 {
    match subject {
        Subject::Inequality(index) => evaluation.inequalities[index],
        Subject::Equality(index) => evaluation.equalities[index],
        _ => evaluation.objective,
    }
}

/// Evaluates points that each differ from a centre in one gene.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Probe {
    /// Each point's variable and gene. A variable has one point, or two in a row on either side.
    steps: Vec<(usize, f64)>,
    subjects: Vec<Subject>,
    /// The change of each subject at each point evaluated so far.
    changes: Vec<f64>,
}

impl Probe {
    pub fn new(centre: &Sample, steps: Vec<(usize, f64)>) -> Self {
        let Evaluation { inequalities, equalities, .. } = centre.evaluation();
        let mut nearest: Vec<usize> = (0..inequalities.len()).collect();
        nearest.sort_by(|&a, &b| inequalities[b].total_cmp(&inequalities[a]));
        nearest.truncate(3 * centre.genes().len() + 60);
        let constraints =
            nearest.into_iter().map(Subject::Inequality).chain((0..equalities.len()).map(Subject::Equality));
        Self { steps, subjects: std::iter::once(Subject::Objective).chain(constraints).collect(), changes: Vec::new() }
    }

    pub fn propose(&self, centre: &Sample, batch: &mut Batch) {
        for &(variable, gene) in self.steps.iter().skip(self.changes.len() / self.subjects.len()).take(BATCH) {
            batch.push(centre.genes())[variable] = gene;
        }
    }

    /// Returns the sensitivities once every point is in.
    pub fn observe(&mut self, space: &Space, centre: &Sample, samples: &[Sample]) -> Option<Sensitivities> {
        for sample in samples {
            let change = |&subject| value_of(sample.evaluation(), subject) - value_of(centre.evaluation(), subject);
            self.changes.extend(self.subjects.iter().map(change));
        }
        (self.changes.len() == self.steps.len() * self.subjects.len()).then(|| self.fit(space, centre))
    }

    /// Each row takes the basis in which the differences on the two sides of its variables agree best.
    fn fit(&self, space: &Space, centre: &Sample) -> Sensitivities {
        let distances = self.steps.iter().enumerate().map(|(point, &(index, gene))| {
            let variable = &space.variables()[index];
            let (from, to) = (variable.decode(centre.genes()[index]), variable.decode(gene));
            (index, point, [to - from, if variable.bounds().0 > 0.0 { from * (to - from) / to } else { to - from }])
        });
        let distances: Vec<_> = distances.collect();
        let two_sided = distances.windows(2).any(|pair| pair[0].0 == pair[1].0);
        let mut out = Sensitivities::default();
        for (row, &subject) in self.subjects.iter().enumerate() {
            let slope = |&(_, point, distance): &(usize, usize, [f64; 2]), basis: usize| {
                self.changes[point * self.subjects.len() + row] / distance[basis]
            };
            let misfit = |basis: usize| {
                let pairs = distances.windows(2).filter(|pair| pair[0].0 == pair[1].0);
                pairs.map(|pair| ((slope(&pair[0], basis) - slope(&pair[1], basis)) * pair[0].2[0]).abs()).sum::<f64>()
            };
            let basis = usize::from(two_sided && misfit(1) < misfit(0));
            let mut slopes = vec![0.0; centre.genes().len()];
            for sides in distances.chunk_by(|a, b| a.0 == b.0) {
                let finite = sides.iter().map(|side| slope(side, basis)).filter(|slope| slope.is_finite());
                slopes[sides[0].0] = finite.clone().sum::<f64>() / finite.count().max(1) as f64;
            }
            out.add(subject, value_of(centre.evaluation(), subject))
                .basis([Basis::Linear, Basis::Reciprocal][basis])
                .slopes(0, slopes);
        }
        out
    }
}
