//! Sensitivities by finite differences, for problems that offer none.

use ga_core::{Basis, Evaluation, Sample, Sensitivities, Space, Subject};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::PerBasis;
use crate::problem::{is_always_positive, value_of};

/// A point that differs from the centre in one gene.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Perturbation {
    pub variable: usize,
    pub gene: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct FiniteDifferences {
    /// A variable has one, or two in a row on either side of the centre.
    perturbations: Vec<Perturbation>,
    /// The function of each row.
    subjects: Vec<Subject>,
    /// For each point evaluated so far, the change of each subject.
    changes: Vec<f64>,
    /// Whether the two points of a variable lie on a smooth function, rather than at a discrete one's neighbours.
    is_smooth: bool,
}

/// Where one evaluated point lies from the centre.
struct Offset {
    variable: usize,
    /// Its place among the perturbations.
    point: usize,
    shift: PerBasis<f64>,
}

impl FiniteDifferences {
    pub fn new(centre: &Sample, perturbations: Vec<Perturbation>) -> Self {
        let Evaluation { inequalities, equalities, .. } = centre.evaluation();
        let mut nearest: Vec<usize> = (0..inequalities.len()).collect();
        nearest.sort_by(|&a, &b| inequalities[b].total_cmp(&inequalities[a]));
        nearest.truncate(tuning::ROWS_PER_VARIABLE * centre.genes().len() + tuning::SPARE_ROWS);

        let mut subjects = vec![Subject::Objective];
        subjects.extend(nearest.into_iter().map(Subject::Inequality));
        subjects.extend((0..equalities.len()).map(Subject::Equality));
        Self { perturbations, subjects, changes: Vec::new(), is_smooth: false }
    }

    /// Takes a variable's slope from the parabola through its points, and gives the `jumping` constraints no row.
    pub fn of_smooth(mut self, jumping: &[Subject]) -> Self {
        self.subjects.retain(|subject| !jumping.contains(subject));
        Self { is_smooth: true, ..self }
    }

    /// The points to evaluate next. Empty once all are in.
    pub fn next_batch(&self) -> &[Perturbation] {
        let evaluated = self.changes.len() / self.subjects.len();
        let remaining = &self.perturbations[evaluated..];
        &remaining[..remaining.len().min(tuning::BATCH)]
    }

    /// Returns the sensitivities once every point is in.
    pub fn observe(&mut self, space: &Space, centre: &Sample, samples: &[Sample]) -> Option<Sensitivities> {
        for sample in samples {
            let change = |&subject| value_of(sample.evaluation(), subject) - value_of(centre.evaluation(), subject);
            self.changes.extend(self.subjects.iter().map(change));
        }
        self.next_batch().is_empty().then(|| self.sensitivities(space, centre))
    }

    fn sensitivities(&self, space: &Space, centre: &Sample) -> Sensitivities {
        let offsets = self.offsets(space, centre);
        let by_variable: Vec<&[Offset]> = offsets.chunk_by(|a, b| a.variable == b.variable).collect();
        let two_sided: Vec<&[Offset; 2]> = by_variable.iter().filter_map(|&sides| sides.try_into().ok()).collect();

        let mut sensitivities = Sensitivities::default();
        for (row, &subject) in self.subjects.iter().enumerate() {
            let basis = if self.is_smooth { Basis::Linear } else { self.better_basis(row, &two_sided) };
            let mut slopes = vec![0.0; centre.genes().len()];
            for sides in &by_variable {
                slopes[sides[0].variable] =
                    self.parabola_slope(row, sides).unwrap_or_else(|| self.mean_slope(row, sides, basis));
            }
            sensitivities.add(subject, value_of(centre.evaluation(), subject)).basis(basis).slopes(0, slopes);
        }
        sensitivities
    }

    fn offsets(&self, space: &Space, centre: &Sample) -> Vec<Offset> {
        let offset = |(point, perturbation): (usize, &Perturbation)| {
            let variable = &space.variables()[perturbation.variable];
            let from = variable.decode(centre.genes()[perturbation.variable]);
            let to = variable.decode(perturbation.gene);
            let shift = PerBasis::shift(from, to, is_always_positive(variable));
            Offset { variable: perturbation.variable, point, shift }
        };
        self.perturbations.iter().enumerate().map(offset).collect()
    }

    fn slope(&self, row: usize, offset: &Offset, basis: Basis) -> f64 {
        self.changes[offset.point * self.subjects.len() + row] / offset.shift[basis]
    }

    fn parabola_slope(&self, row: usize, sides: &[Offset]) -> Option<f64> {
        let ([first, second], true) = (sides, self.is_smooth) else { return None };
        let [a, b] = [first, second].map(|side| self.slope(row, side, Basis::Linear));
        let slope = a + (a - b) * first.shift.linear / (second.shift.linear - first.shift.linear);
        slope.is_finite().then_some(slope)
    }

    /// A side on which the evaluation failed is left out. With none left, the slope is 0.
    fn mean_slope(&self, row: usize, sides: &[Offset], basis: Basis) -> f64 {
        let finite = sides.iter().map(|side| self.slope(row, side, basis)).filter(|slope| slope.is_finite());
        finite.clone().sum::<f64>() / finite.count().max(1) as f64
    }

    /// The basis in which the slopes on the two sides of the variables agree best.
    fn better_basis(&self, row: usize, two_sided: &[&[Offset; 2]]) -> Basis {
        let misfit = PerBasis::from_fn(|basis| {
            let misfits = two_sided.iter().map(|[below, above]| {
                let disagreement = self.slope(row, below, basis) - self.slope(row, above, basis);
                (disagreement * below.shift.linear).abs()
            });
            misfits.sum::<f64>()
        });
        if misfit.reciprocal < misfit.linear { Basis::Reciprocal } else { Basis::Linear }
    }
}

#[cfg(test)]
mod tests {
    use ga_core::Variable;

    use super::*;

    fn differentiate(
        space: &Space,
        at: &[f64],
        perturbations: impl IntoIterator<Item = (usize, f64)>,
        function: impl Fn(&[f64]) -> Evaluation,
    ) -> Sensitivities {
        let sample = |x: Vec<f64>| Sample::new(space, x.clone(), &function(&x));
        let centre = sample(at.to_vec());
        let perturbations = perturbations.into_iter().map(|(variable, gene)| Perturbation { variable, gene });
        let mut differences = FiniteDifferences::new(&centre, perturbations.collect());
        loop {
            let mut samples = Vec::new();
            for perturbation in differences.next_batch() {
                let mut x = at.to_vec();
                x[perturbation.variable] = perturbation.gene;
                samples.push(sample(x));
            }
            assert!((1..=tuning::BATCH).contains(&samples.len()));
            if let Some(sensitivities) = differences.observe(space, &centre, &samples) {
                return sensitivities;
            }
        }
    }

    #[test]
    fn forward_differences_over_several_batches_match_the_derivatives() {
        let space = Space::new(vec![Variable::real(-2.0, 2.0); 150]);
        let at: Vec<f64> = (0..150).map(|index| f64::from(index) / 100.0).collect();
        let forward = at.iter().map(|x| x + 1e-7).enumerate();
        let found = differentiate(&space, &at, forward, |x| Evaluation::new(x.iter().map(|x| x * x).sum(), [], []));
        for (slope, x) in found.rows().next().unwrap().slopes.iter().zip(&at) {
            assert!((slope - 2.0 * x).abs() < 1e-5);
        }
    }

    #[test]
    fn each_row_takes_the_basis_in_which_it_is_exact() {
        let space = Space::new([Variable::real(1.0, 9.0)]).with_inequalities(1);
        let weight_and_stress = |x: &[f64]| Evaluation::new(3.0 * x[0], [8.0 / x[0]], []);
        let found = differentiate(&space, &[2.0], [(0, 1.0), (0, 4.0)], weight_and_stress);
        let rows: Vec<_> = found.rows().map(|row| (row.basis, row.slope(0))).collect();
        assert_eq!(rows, [(Basis::Linear, 3.0), (Basis::Reciprocal, -2.0)]);
    }

    #[test]
    fn a_side_that_fails_is_left_out() {
        let space = Space::new([Variable::real(-9.0, 9.0)]);
        let function = |x: &[f64]| Evaluation::new(if x[0] > 2.0 { f64::NAN } else { 5.0 * x[0] }, [], []);
        let slope = |sides: Vec<_>| differentiate(&space, &[2.0], sides, function).rows().next().unwrap().slope(0);
        assert_eq!(slope(vec![(0, 1.0), (0, 3.0)]), 5.0);
        assert_eq!(slope(vec![(0, 3.0)]), 0.0);
    }
}
