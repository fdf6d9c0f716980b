use ga_core::{Coupling, Random, Sample, Sensitivities, Space};
use memetic::problem::Score;

use super::branching::{Search, Solution};
use super::columns::Columns;
use super::support::Support;
use super::tuning;

/// It lets the centre pass where rounding puts it just beyond a limit.
const ROUNDING: f64 = 1e-12;

/// The designs to evaluate: the cheapest that the model allows, and a cheaper new one that it nearly allows. `None` if
/// it has no couplings, or allows no design.
pub(crate) fn propose(
    space: &Space,
    centre: &Sample,
    move_limit: f64,
    sensitivities: &Sensitivities,
    is_new: &dyn Fn(&[f64]) -> bool,
    random: &mut Random,
) -> Option<Vec<Vec<f64>>> {
    if sensitivities.couplings().is_empty() {
        return None;
    }
    let leniency = tuning::LEAST_LENIENCY * libm::pow(Coupling::EXACT_UP_TO / tuning::LEAST_LENIENCY, random.uniform());
    let mut support = Support::new(sensitivities.couplings(), space.variables().len());
    let mut solve = |is_whole, leniency, to_beat: Option<&[f64]>, is_wanted: &dyn Fn(&[f64]) -> bool| {
        let columns = Columns::new(space, centre.genes(), move_limit, is_whole, leniency, sensitivities)?;
        let to_beat = to_beat.and_then(|genes| columns.find(genes));
        Some(columns.genes(&cheapest(&columns, &mut support, to_beat, is_wanted, random)?.choices))
    };
    let start = centre.is_feasible().then(|| centre.genes());
    let mut is_whole = move_limit > tuning::WHOLE_LISTS_ABOVE;
    let margin = (2.0 * Score::of(centre).violation).min(tuning::WIDEST_MARGIN);
    let mut allowed = solve(is_whole, ROUNDING - margin, start, &|_| true);
    if allowed.is_none() && (!is_whole || margin > 0.0) {
        is_whole = true;
        allowed = solve(is_whole, ROUNDING, start, &|_| true);
    }
    let allowed = allowed?;
    let nearly_allowed = solve(is_whole, leniency, Some(&allowed), is_new).filter(|genes| *genes != allowed);

    let variables = || space.variables().iter().zip(centre.genes());
    let has_moved =
        variables().zip(&allowed).any(|((variable, &from), &to)| variable.decode(from) != variable.decode(to));
    Some(has_moved.then_some(allowed).into_iter().chain(nearly_allowed).collect())
}

/// The cheapest wanted solution. `to_beat` is taken to be allowed, and is returned unless a cheaper solution is wanted.
fn cheapest(
    columns: &Columns,
    support: &mut Support<'_>,
    to_beat: Option<Vec<usize>>,
    is_wanted: &dyn Fn(&[f64]) -> bool,
    random: &mut Random,
) -> Option<Solution> {
    let count = columns.count();
    let mut search = Search::new(columns, support, is_wanted, to_beat);
    if search.by_widening_gaps(tuning::WORK_FOR_WHOLE) {
        return search.best;
    }
    search.dive(tuning::MOST_DIVES, tuning::WORK_FOR_DIVE * count);
    for _ in 0..tuning::MOST_ROUNDS_OF_PARTS {
        let before = search.best.as_ref()?.gap;
        let first = random.below(count);
        for offset in 0..count {
            let is_free = search.neighbourhood((first + offset) % count, tuning::COLUMNS_IN_A_PART, random);
            search.improve_part(&is_free, tuning::WORK_FOR_PART);
        }
        if search.best.as_ref()?.gap >= before {
            break;
        }
    }
    search.best
}

#[cfg(test)]
mod tests {
    use ga_core::{Basis, Evaluation, Subject, Variable};

    use super::*;

    const VALUES: usize = 7;

    /// A third of all combinations pass, at random.
    fn excess(seed: usize, positions: &[usize]) -> f64 {
        let key = positions.iter().fold(seed, |key, position| key * VALUES + position);
        if Random::new(key as u64).below(3) == 0 { -1.0 } else { 1.0 }
    }

    #[test]
    fn it_finds_the_cheapest_design_that_meets_random_couplings_and_a_priced_row() {
        let space = Space::new(vec![Variable::integer(1, VALUES as i64); 5]).with_inequalities(1);
        let coupled = [[0, 1, 2], [2, 3, 4], [0, 3, 4]];
        for seed in 0..20 {
            let mut random = Random::new(seed as u64);
            let costs: Vec<f64> = (0..5).map(|_| random.between(1.0, 9.0)).collect();
            let mut model = Sensitivities::default();
            model.add(Subject::Objective, 0.0).slopes(0, costs.iter().copied());
            // Σ 1 / x is at most 2, and all are 1 at the centre.
            model.add(Subject::Inequality(0), 3.0).basis(Basis::Reciprocal).slopes(0, [-1.0; 5]);
            for (index, variables) in coupled.into_iter().enumerate() {
                model.add_coupling(Coupling::new(variables.into(), move |positions| {
                    let given: Option<Vec<usize>> = positions.iter().copied().collect();
                    given.map_or(-1.0, |given| excess(3 * seed + index, &given))
                }));
            }
            let cost = |at: &[usize]| at.iter().zip(&costs).map(|(&at, cost)| at as f64 * cost).sum::<f64>();
            let holds = |at: &Vec<usize>| {
                at.iter().map(|&at| 1.0 / (at + 1) as f64).sum::<f64>() <= 2.0 + ROUNDING
                    && coupled
                        .iter()
                        .enumerate()
                        .all(|(index, coupling)| excess(3 * seed + index, &coupling.map(|of| at[of])) < 0.0)
            };
            let designs =
                (0..VALUES.pow(5)).map(|code| (0..5).map(|place| code / VALUES.pow(place) % VALUES).collect());
            let least = designs.filter(holds).map(|design| cost(&design)).fold(f64::INFINITY, f64::min);

            // A violation this slight leaves no margin to speak of.
            let centre = Sample::new(&space, vec![0.5; 5], &Evaluation::new(0.0, [1e-15], []));
            let found = &propose(&space, &centre, 1.0, &model, &|_| true, &mut random).unwrap()[0];
            let found: Vec<usize> = found.iter().map(|&gene| gene as usize).collect();
            assert!(holds(&found) && (cost(&found) - least).abs() < 1e-9, "seed {seed}");
        }
    }
}
