//! Members that take tension only, here called ties.
//!
//! Once the slack ties of a case are known, it is solved again without them. Where they leave the truss some play, no
//! load decides which way it leans, so it is solved at both ends of that play.

mod gaps;
mod release;

use pulp::Scalar;

use crate::loads::Loads;
use crate::results::Results;
use crate::vector::{accumulate, inner_product};
use crate::{Analyzer, Error, statics};
use gaps::Gaps;

/// The second lean is reported if it moves further by more than this share, so that rounding does not choose.
const FURTHER: f64 = 1e-6;

/// Which end of any play is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lean {
    /// That with the larger displacements.
    Reported,
    Other,
}

impl Analyzer {
    /// Corrects the results, which were found with every tie taut.
    pub(crate) fn slacken(&mut self) -> Result<(), Error> {
        self.left_out.clear();
        self.results.other_lean = None;
        self.results.slack.fill(false);
        let response = self.results.response(self.truss.geometry(), &self.loads);
        let mut gaps = Gaps::new(self.truss.structure(), &mut self.factor, response.areas);
        let leans: Vec<_> = (0..response.cases()).map(|case| gaps.leans(response, case)).collect::<Result<_, _>>()?;
        self.results.has_play = leans.iter().map(|(_, second)| second.is_some()).collect();
        if self.results.has_play.contains(&true) {
            self.results.other_lean = Some(Box::new(self.results.clone()));
        }
        for (case, (first, second)) in leans.iter().enumerate() {
            self.solve_without(first, case, Lean::Reported)?;
            if let Some(second) = second {
                self.solve_without(second, case, Lean::Other)?;
                self.report_the_further_lean(case);
            }
        }
        Ok(())
    }

    /// Makes the factor that of the members that are taut in a case, or of them all.
    pub(crate) fn factorize_for(&mut self, case: Option<usize>, lean: Lean) -> Result<(), Error> {
        let response = self.results.of_lean(lean).response(self.truss.geometry(), &self.loads);
        let is_slack = |&tie: &usize| case.is_some_and(|case| response.is_slack(case, tie));
        let slack: Vec<usize> = response.geometry.ties.iter().copied().filter(is_slack).collect();
        if slack == self.left_out {
            return Ok(());
        }
        let areas = case.map_or_else(|| response.areas.to_vec(), |case| response.taut_areas(case));
        self.left_out = slack;
        self.factor.refactorize(self.truss.structure(), &areas).inspect_err(|_| self.solved = false)
    }

    fn solve_without(&mut self, slack: &[usize], case: usize, lean: Lean) -> Result<(), Error> {
        let first = case * self.truss.members();
        for &tie in slack {
            self.results.of_lean_mut(lean).slack[first + tie] = true;
        }
        if !slack.is_empty() {
            self.factorize_for(Some(case), lean)?;
            self.solve_again(slack, case, lean);
        }
        let results = self.results.of_lean_mut(lean);
        for index in self.truss.geometry().ties.iter().map(|tie| first + tie) {
            if results.slack[index] || results.stresses[index] < 0.0 {
                results.stresses[index] = 0.0;
            }
        }
        Ok(())
    }

    fn solve_again(&mut self, slack: &[usize], case: usize, lean: Lean) {
        let structure = self.truss.structure();
        let geometry = &structure.geometry;
        let Results { areas, fields, stresses, .. } = self.results.of_lean_mut(lean);
        let Loads { solved, held_dofs, .. } = &*self.loads;
        let field = &mut fields[case * geometry.field_len()..][..geometry.field_len()];
        // A slack tie still has its weight, but is not strained.
        let mut loads = solved[case].clone();
        if let Some(imposed) = &mut loads.imposed {
            for &tie in slack {
                imposed.elongations[tie] = geometry.bars[tie].elongation(geometry.dimension, &imposed.settlements);
            }
        }
        let apply =
            if geometry.dimension == 2 { statics::apply_case::<_, 2, true> } else { statics::apply_case::<_, 3, true> };
        apply(Scalar, &geometry.bars, &loads, held_dofs, areas, field);
        self.factor.solve(structure, field);
        if let Some(imposed) = &loads.imposed {
            accumulate(field, 1.0, &imposed.settlements);
        }
        let stresses = &mut stresses[case * geometry.bars.len()..];
        for (member, (bar, stress)) in geometry.bars.iter().zip(stresses).enumerate() {
            let free_elongation = loads.imposed.as_ref().map_or(0.0, |imposed| imposed.elongations[member]);
            *stress = bar.stiffness * (bar.elongation(geometry.dimension, field) - free_elongation);
        }
    }

    fn report_the_further_lean(&mut self, case: usize) {
        let Results { fields, stresses, slack, other_lean: Some(other), .. } = &mut self.results else { return };
        let [dofs, members] =
            [self.truss.geometry().field_len(), self.truss.members()].map(|len| case * len..(case + 1) * len);
        let squared = |fields: &[f64]| inner_product(&fields[dofs.clone()], &fields[dofs.clone()]);
        if squared(&other.fields) > (1.0 + FURTHER) * squared(fields) {
            fields[dofs.clone()].swap_with_slice(&mut other.fields[dofs]);
            stresses[members.clone()].swap_with_slice(&mut other.stresses[members.clone()]);
            slack[members.clone()].swap_with_slice(&mut other.slack[members]);
        }
    }
}
