//! The compiled solver: assembly, block LDLᵀ and substitution, for one design in each SIMD lane.
//!
//! One design runs the same code on one scalar lane. Nothing is fused or reordered, so every instruction set
//! gives the same bits. All is inlined so that it compiles for the instruction set chosen at run time.
//!
//! `D` is the truss's dimension, and `r`, `c` and `k` index the rows and columns of one `D` × `D` block.
#![expect(clippy::needless_range_loop, reason = "indices mirror the formulas, and the loops unroll")]

mod assembly;
mod block;
mod factorization;
mod substitution;

pub(crate) use factorization::{factorize, is_stiffer_than, storage};
pub(crate) use substitution::solve;

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{assert_equilibrium, lattice, uneven_areas, uneven_forces};
    use crate::ordering;
    use crate::plan::Plan;

    fn check_equilibrium<const D: usize, const N: usize>() {
        let geometry = lattice(D).geometry().unwrap();
        let areas = uneven_areas(&geometry);
        let forces = uneven_forces(&geometry, N);
        let plan = Plan::new(&geometry, &ordering::minimum_degree(&geometry).unwrap(), usize::MAX).unwrap();
        // What the memory held before must not matter.
        let mut factor = vec![f64::NAN; storage(&plan, D)];
        assert_eq!(factorize::<_, D>(pulp::Scalar, &plan, &geometry.bars, &areas, &mut factor), 1.0);
        let mut fields = forces.clone();
        solve::<_, D, N, f64>(pulp::Scalar, &plan, &factor, |value| value, &mut fields);
        assert_equilibrium(&geometry, &areas, &forces, &fields);
    }

    #[test]
    fn the_displacements_balance_the_forces_at_every_joint() {
        check_equilibrium::<2, 1>();
        check_equilibrium::<2, 3>();
        check_equilibrium::<3, 1>();
        check_equilibrium::<3, 3>();
    }
}
