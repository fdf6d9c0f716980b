//! A set of variables that act on each other more than on the rest, such as the members of one bay.

use ga_core::{Random, Row, Sensitivities, Space};

use crate::numerics::{argmin, norm};
use crate::problem::magnitude;

/// Effects on a row that are smaller than this all together are noise, and join no variables.
const NEGLIGIBLE_EFFECT: f64 = 1e-3;
/// Variables that do not interact are taken in random order, by random interactions of up to this strength.
const CHANCE_INTERACTION: f64 = 1e-12;
const LEAST_INTERACTION: f64 = 1e-9;

/// A row through which the variable of its table interacts with each variable with a slope.
struct OwnedRow<'a> {
    row: Row<'a>,
    owner: usize,
    total_effect: f64,
}

/// Grows a region of `size` variables from `seed`, always by the variable that interacts most with it.
pub(super) fn grow(
    space: &Space,
    genes: &[f64],
    sensitivities: &Sensitivities,
    (seed, size): (usize, usize),
    random: &mut Random,
) -> Vec<bool> {
    let variables = space.variables().iter().zip(genes);
    let magnitudes: Vec<f64> = variables.map(|(variable, &gene)| magnitude(variable, variable.decode(gene))).collect();
    let count = magnitudes.len();
    let effect = |row: &Row<'_>, variable: usize| row.slope(variable) * magnitudes[variable];
    let interaction =
        |owned: &OwnedRow<'_>, variable: usize| (effect(&owned.row, variable) / owned.total_effect).powi(2);

    let mut rows = Vec::new();
    let mut totals = vec![LEAST_INTERACTION; count];
    for row in sensitivities.rows().filter(|row| row.slopes.len() > 1) {
        let Some((owner, _)) = row.table else { continue };
        let effects: Vec<f64> = (0..count).map(|variable| effect(&row, variable)).collect();
        let owned = OwnedRow { row, owner, total_effect: norm(&effects) + NEGLIGIBLE_EFFECT };
        for variable in (0..count).filter(|&variable| variable != owner) {
            totals[variable] += interaction(&owned, variable);
            totals[owner] += interaction(&owned, variable);
        }
        rows.push(owned);
    }

    let mut is_inside = vec![false; count];
    let mut with_region: Vec<f64> = (0..count).map(|_| CHANCE_INTERACTION * random.uniform()).collect();
    let mut newest = seed;
    for _ in 0..size.min(count) {
        is_inside[newest] = true;
        for owned in &rows {
            if owned.owner == newest {
                for (variable, sum) in with_region.iter_mut().enumerate() {
                    *sum += interaction(owned, variable);
                }
            } else {
                with_region[owned.owner] += interaction(owned, newest);
            }
        }
        let looseness = |at: usize| if is_inside[at] { f64::INFINITY } else { -with_region[at] / totals[at] };
        newest = argmin((0..count).map(looseness));
    }
    is_inside
}

#[cfg(test)]
mod tests {
    use ga_core::{Subject, Variable};

    use super::*;

    #[test]
    fn a_region_follows_the_interactions_and_not_the_order_of_the_variables() {
        // The even variables act on each other, and so do the odd ones.
        let space = Space::new(vec![Variable::integer(1, 2); 8]).with_inequalities(8);
        let mut rows = Sensitivities::default();
        for owner in 0..8 {
            let slopes = (0..8).map(|other| if other % 2 == owner % 2 { 0.3 } else { 0.01 });
            rows.add(Subject::Inequality(owner), 0.0).slopes(0, slopes).table(owner, [0.0, -1.0]);
        }
        let region = grow(&space, &[0.5; 8], &rows, (3, 4), &mut Random::new(1));
        assert_eq!(region, [false, true, false, true, false, true, false, true]);
    }
}
