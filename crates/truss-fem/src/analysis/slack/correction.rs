//! Solves each case again without its slack ties.

use pulp::Scalar;

use super::gaps::Gaps;
use crate::Error;
use crate::analysis::results::{Lean, Results};
use crate::analysis::solution::Analysis;
use crate::analysis::statics::{apply_case, apply_to_beams};
use crate::model::{Loads, Sections};
use crate::slices::{accumulate, inner_product};

/// The second lean is reported if it moves further by more than this share, so that rounding does not choose.
const FURTHER: f64 = 1e-6;

/// Corrects the results, which were found with every tie taut.
pub(crate) fn slacken(analysis: &mut Analysis) -> Result<(), Error> {
    analysis.left_out.clear();
    analysis.results.other_lean = None;
    analysis.results.slack.fill(false);
    let response = analysis.results.response(analysis.truss.geometry(), &analysis.loads);
    let mut gaps = Gaps::new(analysis.truss.structure(), &mut analysis.factor, response.areas);
    let leans: Vec<_> = (0..response.cases()).map(|case| gaps.leans(response, case)).collect::<Result<_, _>>()?;
    analysis.results.has_play = leans.iter().map(|(_, second)| second.is_some()).collect();
    if analysis.results.has_play.contains(&true) {
        analysis.results.other_lean = Some(Box::new(analysis.results.clone()));
    }
    for (case, (first, second)) in leans.iter().enumerate() {
        solve_without(analysis, first, case, Lean::Reported)?;
        if let Some(second) = second {
            solve_without(analysis, second, case, Lean::Other)?;
            report_the_further_lean(analysis, case);
        }
    }
    Ok(())
}

fn solve_without(analysis: &mut Analysis, slack: &[usize], case: usize, lean: Lean) -> Result<(), Error> {
    let first = case * analysis.truss.members();
    for &tie in slack {
        analysis.results.of_lean_mut(lean).slack[first + tie] = true;
    }
    if !slack.is_empty() {
        analysis.factorize_for(Some(case), lean)?;
        solve_again(analysis, slack, case, lean);
    }
    let results = analysis.results.of_lean_mut(lean);
    for index in analysis.truss.geometry().ties.iter().map(|tie| first + tie) {
        if results.slack[index] || results.stresses[index] < 0.0 {
            results.stresses[index] = 0.0;
        }
    }
    Ok(())
}

fn solve_again(analysis: &mut Analysis, slack: &[usize], case: usize, lean: Lean) {
    let structure = analysis.truss.structure();
    let geometry = &structure.geometry;
    let Results { areas, inertias, fields, stresses, .. } = analysis.results.of_lean_mut(lean);
    let Loads { solved, held_dofs, .. } = &*analysis.loads;
    let field = &mut fields[case * geometry.dofs.len()..][..geometry.dofs.len()];
    // A slack tie still has its weight, but is not strained.
    let mut loads = solved[case].clone();
    if let Some(imposed) = &mut loads.imposed {
        for &tie in slack {
            imposed.elongations[tie] = geometry.members[tie].centerline().elongation(&imposed.settlements);
        }
    }
    let apply = if geometry.dofs.dimension == 2 { apply_case::<_, 2, true> } else { apply_case::<_, 3, true> };
    apply(Scalar, &geometry.members, &loads, held_dofs, areas, field);
    apply_to_beams(geometry, &loads, Sections { areas, inertias }, field);
    structure.solve(&mut analysis.factor, field);
    if let Some(imposed) = &loads.imposed {
        accumulate(field, 1.0, &imposed.settlements);
    }
    let stresses = &mut stresses[case * geometry.members.len()..];
    for (index, (member, stress)) in geometry.members.iter().zip(stresses).enumerate() {
        let free_elongation = loads.imposed.as_ref().map_or(0.0, |imposed| imposed.elongations[index]);
        *stress = member.axial_stiffness() * (member.centerline().elongation(field) - free_elongation);
    }
}

fn report_the_further_lean(analysis: &mut Analysis, case: usize) {
    let Results { fields, stresses, slack, other_lean: Some(other), .. } = &mut analysis.results else { return };
    let [dofs, members] =
        [analysis.truss.geometry().dofs.len(), analysis.truss.members()].map(|len| case * len..(case + 1) * len);
    let squared = |fields: &[f64]| inner_product(&fields[dofs.clone()], &fields[dofs.clone()]);
    if squared(&other.fields) > (1.0 + FURTHER) * squared(fields) {
        fields[dofs.clone()].swap_with_slice(&mut other.fields[dofs]);
        stresses[members.clone()].swap_with_slice(&mut other.stresses[members.clone()]);
        slack[members.clone()].swap_with_slice(&mut other.slack[members]);
    }
}
