//! Populations for the unit tests.

use ga_core::genetic::Population;
use ga_core::{Evaluation, Sample, Space, Variable};

/// Each member is an objective and the values of `N` inequalities.
pub(crate) fn population<const N: usize>(members: &[(f64, [f64; N])]) -> Population {
    let space = Space::new([Variable::real(0.0, 1.0)]).with_inequalities(N);
    let sample = |&(objective, inequalities): &(f64, [f64; N])| {
        Sample::new(&space, vec![0.0], &Evaluation::new(objective, inequalities, []))
    };
    Population::new(&space, members.iter().map(sample).collect())
}
