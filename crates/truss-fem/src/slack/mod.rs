//! Members that take tension only, here called ties.
//!
//! The factor of the truss with every tie taut gives the forces that a gap in one tie causes in the others. From those
//! alone, [`release`] finds the slack ties of each case. The case is then solved again without them.

mod release;

use pulp::Scalar;

use crate::factor::Factor;
use crate::structure::Structure;
use crate::vector::largest_magnitude;
use crate::{Analyzer, Error, Response, stability, statics};
use release::{Failure, Influence};

/// A tie is compressed if its force is more than this share of the largest in the truss…
const FORCE_NOISE: f64 = 1e-10;
/// …and more than the rounding of the displacements explains.
const DISPLACEMENT_NOISE: f64 = 1e-12;

impl Analyzer {
    /// Corrects the results, which were found with every tie taut.
    pub(crate) fn slacken(&mut self) -> Result<(), Error> {
        self.factored_without = None;
        self.find_slack_ties()?;
        let members = self.truss.members();
        for case in 0..self.loads.results() {
            if self.results.slack[case * members..][..members].contains(&true) {
                self.factorize_for(Some(case))?;
                self.solve_again(case);
            }
            for &tie in &self.truss.geometry().ties {
                let index = case * members + tie;
                if self.results.slack[index] || self.results.stresses[index] < 0.0 {
                    self.results.stresses[index] = 0.0;
                }
            }
        }
        Ok(())
    }

    /// Makes the factor that of the members that are taut in a case, or of them all.
    pub(crate) fn factorize_for(&mut self, case: Option<usize>) -> Result<(), Error> {
        let response = self.results.response(self.truss.geometry(), &self.loads);
        let is_slack = |case: Option<usize>, tie| case.is_some_and(|case| response.is_slack(case, tie));
        if response.geometry.ties.iter().all(|&tie| is_slack(case, tie) == is_slack(self.factored_without, tie)) {
            return Ok(());
        }
        let areas = case.map_or_else(|| response.areas.to_vec(), |case| response.taut_areas(case));
        self.factored_without = case;
        self.factor.refactorize(self.truss.structure(), &areas).inspect_err(|_| self.solved = false)
    }

    fn find_slack_ties(&mut self) -> Result<(), Error> {
        let structure = self.truss.structure();
        let geometry = &structure.geometry;
        let response = self.results.response(geometry, &self.loads);
        let mut gaps = Gaps::new(structure, &mut self.factor, response.areas);
        let mut slack = vec![false; self.results.slack.len()];
        for case in 0..response.cases() {
            let (forces, noise) = gaps.scaled_forces(response, case);
            match release::slack_ties(&mut gaps, forces, &noise) {
                Ok(ties) => {
                    ties.into_iter().for_each(|tie| slack[case * geometry.bars.len() + geometry.ties[tie]] = true)
                }
                Err(Failure::Cycling) => return Err(Error::NoConvergence),
                Err(Failure::Mechanism { last, opening }) => {
                    let motion = gaps.displacements(&opening);
                    let (node, axis, direction) = stability::largest_motion(geometry.dimension, &motion);
                    return Err(Error::SlackMechanism { case, member: geometry.ties[last], node, axis, direction });
                }
            }
        }
        self.results.slack = slack;
        Ok(())
    }

    fn solve_again(&mut self, case: usize) {
        let structure = self.truss.structure();
        let geometry = &structure.geometry;
        let loads = &self.loads.solved[case];
        let field = &mut self.results.fields[case * geometry.field_len()..][..geometry.field_len()];
        // A slack tie still has its weight, but is not strained.
        let mut loads = loads.clone();
        if let Some(imposed) = &mut loads.imposed {
            for &tie in geometry.ties.iter().filter(|&&tie| self.results.slack[case * geometry.bars.len() + tie]) {
                imposed.elongations[tie] = geometry.bars[tie].elongation(geometry.dimension, &imposed.settlements);
            }
        }
        let apply = if geometry.dimension == 2 { statics::apply_case::<_, 2> } else { statics::apply_case::<_, 3> };
        apply(Scalar, &geometry.bars, &loads, &self.loads.held_dofs, &self.results.areas, field);
        self.factor.solve(structure, field);
        if let Some(imposed) = &loads.imposed {
            crate::vector::accumulate(field, 1.0, &imposed.settlements);
        }
        let stresses = &mut self.results.stresses[case * geometry.bars.len()..];
        for (member, (bar, stress)) in geometry.bars.iter().zip(stresses).enumerate() {
            let free_elongation = loads.imposed.as_ref().map_or(0.0, |imposed| imposed.elongations[member]);
            *stress = bar.stiffness * (bar.elongation(geometry.dimension, field) - free_elongation);
        }
    }
}

/// What gaps in the ties do to the taut truss. With `k` a tie's stiffness, its gap is scaled by `√k` and its force by
/// `1/√k`, which makes the matrix between them a projection.
struct Gaps<'a> {
    structure: &'a Structure,
    factor: &'a mut Factor,
    areas: &'a [f64],
    /// Each tie's `√k`.
    scales: Vec<f64>,
    /// Empty until needed. All cases share them.
    columns: Vec<Vec<f64>>,
}

impl<'a> Gaps<'a> {
    fn new(structure: &'a Structure, factor: &'a mut Factor, areas: &'a [f64]) -> Self {
        let geometry = &structure.geometry;
        let scales = geometry.ties.iter().map(|&tie| (areas[tie] * geometry.bars[tie].stiffness).sqrt()).collect();
        Self { structure, factor, areas, scales, columns: vec![Vec::new(); geometry.ties.len()] }
    }

    /// Each tie's force, and how much of it may be rounding.
    fn scaled_forces(&self, response: Response<'_>, case: usize) -> (Vec<f64>, Vec<f64>) {
        let geometry = &self.structure.geometry;
        let members = response.forces(case).zip(self.areas).zip(&geometry.bars);
        let all: Vec<f64> = members.map(|((force, area), bar)| force / (area * bar.stiffness).sqrt()).collect();
        let of_forces = FORCE_NOISE * largest_magnitude(&all);
        let of_displacements = DISPLACEMENT_NOISE * largest_magnitude(response.displacements(case));
        let noise = self.scales.iter().map(|scale| of_forces + of_displacements * scale).collect();
        (geometry.ties.iter().map(|&tie| all[tie]).collect(), noise)
    }

    /// The displacements as some ties are shortened by these gaps.
    fn displacements(&mut self, gaps: &[(usize, f64)]) -> Vec<f64> {
        let geometry = &self.structure.geometry;
        let mut field = vec![0.0; geometry.field_len()];
        for &(tie, gap) in gaps {
            geometry.bars[geometry.ties[tie]].add_end_forces(geometry.dimension, -gap * self.scales[tie], &mut field);
        }
        geometry.keep_free_part(&mut field);
        self.factor.solve(self.structure, &mut field);
        field
    }
}

impl Influence for Gaps<'_> {
    fn of_gap_in(&mut self, tie: usize) -> &[f64] {
        if self.columns[tie].is_empty() {
            let field = self.displacements(&[(tie, 1.0)]);
            let geometry = &self.structure.geometry;
            let elongations =
                geometry.ties.iter().map(|&other| geometry.bars[other].elongation(geometry.dimension, &field));
            self.columns[tie] = elongations.zip(&self.scales).map(|(elongation, scale)| elongation * scale).collect();
            self.columns[tie][tie] += 1.0;
        }
        &self.columns[tie]
    }
}
