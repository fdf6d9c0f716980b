use std::sync::Arc;

use pulp::{Arch, Scalar, Simd, WithSimd};

use super::batch::{self, Batch, Designs, Receiver};
use super::response::Response;
use super::results::Results;
use super::solution::{Analysis, Solution};
use super::{slack, statics};
use crate::linear::{Method, lanes};
use crate::model::{Loads, Sections};
use crate::{Error, Inertia, LoadCase, Loading, Truss};

/// How the equations are solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Solver {
    /// Whichever is faster for the structure.
    #[default]
    Automatic,
    /// A block LDLᵀ factorisation replayed from a list made once. Without beams it takes several designs at
    /// a time. A truss of bars with springs or inclined supports gets [`Sparse`](Self::Sparse) instead.
    Compiled,
    /// A sparse Cholesky factorisation: faer's, or a multifrontal one for large structures.
    Sparse,
}

/// A truss, its loads and the memory to analyse them in. Analysing new areas allocates nothing, unless members
/// may go slack or the truss is a wide one of many thousands.
#[derive(Debug)]
pub struct Analyzer {
    analysis: Analysis,
    arch: Arch,
    /// Empty where designs are taken one at a time.
    batch_memory: Vec<f64>,
}

impl Analyzer {
    /// Prepares to analyse `truss` under `loading`, with the solver that suits it.
    ///
    /// # Errors
    /// If a load is malformed or refers to no node, or the factor does not fit in memory.
    pub fn new(truss: &Truss, loading: &Loading) -> Result<Self, Error> {
        Self::with_solver(truss, loading, Solver::Automatic)
    }

    /// Like [`new`](Self::new), with a given solver.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn with_solver(truss: &Truss, loading: &Loading, solver: Solver) -> Result<Self, Error> {
        let (structure, geometry) = (truss.structure(), truss.geometry());
        let loads = Arc::new(Loads::new(geometry, loading)?);
        let is_compiled = match solver {
            Solver::Automatic => structure.prefers_blocks(),
            Solver::Compiled => geometry.suits_compiled_kernel(),
            Solver::Sparse => false,
        };
        let method = if solver == Solver::Sparse { Method::Cholesky } else { structure.method };
        let mut factor = truss.factor(if is_compiled { Method::Blocks } else { method })?;
        let results = Results::new(geometry, &loads);
        let batch_memory = match factor.blocks_mut() {
            Some((plan, _)) if geometry.ties.is_empty() => batch::memory(plan, &results),
            _ => Vec::new(),
        };
        let analysis =
            Analysis { truss: truss.clone(), loads, factor, results, is_solved: false, left_out: Vec::new() };
        Ok(Self { analysis, arch: Arch::new(), batch_memory })
    }

    /// Goes on with `truss` under the same loading, with the results of a new analyser, bit for bit.
    ///
    /// If `truss` came from the last one by [`Truss::moved_to`], the memory is kept, and only the loads on members and the
    /// temperatures are worked out again.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The analyser is then unchanged.
    pub fn move_to(&mut self, truss: &Truss) -> Result<(), Error> {
        let loading = &self.analysis.loads.given;
        if !Arc::ptr_eq(&truss.structure().pattern, &self.analysis.truss.structure().pattern) {
            *self = Self::new(truss, loading)?;
            return Ok(());
        }
        let follows_shape = |case: &LoadCase| {
            !(case.member_loads.is_empty() && case.temperatures.is_empty() && case.moments.is_empty())
        };
        if loading.cases.iter().any(follows_shape) {
            self.analysis.loads = Arc::new(Loads::new(truss.geometry(), loading)?);
        }
        self.analysis.truss = truss.clone();
        self.analysis.is_solved = false;
        Ok(())
    }

    /// The solver in use, never [`Solver::Automatic`].
    pub fn solver(&self) -> Solver {
        if self.analysis.factor.method == Method::Cholesky { Solver::Sparse } else { Solver::Compiled }
    }

    /// How many designs [`solve_batch`](Self::solve_batch) analyses at once on this processor.
    pub fn lanes(&self) -> usize {
        if self.batch_memory.is_empty() { 1 } else { lanes::count(self.arch) }
    }

    /// Analyses one design in every load case, from one factorisation. `areas` has one area for each member.
    ///
    /// A case in which members go slack takes a factorisation of its own, or two if it has [play](Response::has_play).
    ///
    /// # Errors
    /// If an area is not positive and finite, [`Error::SlackMechanism`] or [`Error::IllConditioned`].
    #[inline]
    pub fn solve(&mut self, areas: &[f64]) -> Result<Solution<'_>, Error> {
        self.solve_with_beams(areas, &[])
    }

    /// Like [`solve`](Self::solve), with an inertia for each of the truss's [beams](Truss::beams).
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), or if an inertia is missing or not positive.
    pub fn solve_with_beams(&mut self, areas: &[f64], inertias: &[Inertia]) -> Result<Solution<'_>, Error> {
        let analysis = &mut self.analysis;
        analysis.is_solved = false;
        analysis.truss.geometry().check_areas(areas)?;
        analysis.truss.geometry().check_inertias(inertias)?;
        analysis.results.areas.copy_from_slice(areas);
        let has_beams = !inertias.is_empty();
        if has_beams {
            analysis.results.inertias.copy_from_slice(inertias);
        }
        // The code for beams, strains and settlements slows a small truss by a tenth even unused, so it is compiled apart.
        match (analysis.truss.dimension(), has_beams || analysis.loads.imposes()) {
            (2, false) => solve_in::<2, false>(analysis)?,
            (2, true) => solve_imposed::<2>(analysis)?,
            (_, false) => self.arch.dispatch(Spatial(analysis))?,
            (_, true) => solve_imposed::<3>(analysis)?,
        }
        if analysis.has_ties() {
            slack::slacken(analysis)?;
        }
        analysis.is_solved = true;
        Ok(Solution(analysis))
    }

    /// The design of the last call, if that was a [`solve`](Self::solve) that succeeded.
    pub fn last_solution(&mut self) -> Option<Solution<'_>> {
        self.analysis.is_solved.then_some(Solution(&mut self.analysis))
    }

    /// Analyses several designs, one in each SIMD lane, and gives `each` their indices and results in order.
    ///
    /// The results equal those of [`solve`](Self::solve) bit for bit, and a design that fails spoils no other.
    pub fn solve_batch(
        &mut self,
        designs: &[impl AsRef<[f64]>],
        mut each: impl FnMut(usize, Result<Response<'_>, Error>),
    ) {
        self.solve_in_batches(designs.len(), &|index| designs[index].as_ref(), &mut each);
    }

    /// Not generic, so that the kernel is compiled once and not for each caller.
    fn solve_in_batches(&mut self, count: usize, designs: Designs<'_, '_>, receiver: Receiver<'_>) {
        let width = self.lanes();
        for first in (0..count).step_by(width) {
            let indices = first..count.min(first + width);
            let Analysis { truss, loads, factor, results, is_solved, .. } = &mut self.analysis;
            if let Some((plan, _)) = factor.blocks_mut().filter(|_| indices.len() > 1) {
                *is_solved = false;
                let (geometry, memory) = (truss.geometry(), &mut self.batch_memory);
                self.arch.dispatch(Batch { geometry, loads, plan, memory, results, indices, designs, receiver });
            } else {
                match self.solve(designs(first)) {
                    Ok(solution) => receiver(first, Ok(solution.response())),
                    Err(error) => receiver(first, Err(error)),
                }
            }
        }
    }
}

#[inline(never)]
fn solve_imposed<const D: usize>(analysis: &mut Analysis) -> Result<(), Error> {
    solve_in::<D, true>(analysis)
}

/// Analyses `results.areas` in `D` dimensions, with every member taut.
#[inline(always)]
fn solve_in<const D: usize, const IMPOSED: bool>(analysis: &mut Analysis) -> Result<(), Error> {
    let Analysis { truss, loads, factor, results: Results { areas, inertias, fields, stresses, .. }, .. } = analysis;
    let (structure, geometry, loads) = (truss.structure(), truss.geometry(), &**loads);
    let sections = Sections { areas, inertias };
    structure.factorize::<D>(factor, sections)?;
    statics::apply_loads::<_, D, IMPOSED>(Scalar, geometry, loads, areas, fields);
    if IMPOSED {
        for (case, field) in loads.solved.iter().zip(fields.chunks_mut(geometry.dofs.len().max(1))) {
            statics::apply_to_beams(geometry, case, sections, field);
        }
    }
    structure.solve(factor, &mut fields[..loads.solved.len() * geometry.dofs.len()]);
    statics::recover_stresses::<_, D, IMPOSED>(Scalar, geometry, loads, fields, stresses);
    // No early exit, so that the loop vectorises.
    let all_finite = stresses.iter().fold(true, |all, stress| all & (stress.abs() < f64::INFINITY));
    if all_finite { Ok(()) } else { Err(Error::IllConditioned) }
}

/// One design in space. Its scalar operations gain from the processor's extra registers; those in a plane do not.
struct Spatial<'a>(&'a mut Analysis);

impl WithSimd for Spatial<'_> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        solve_in::<3, false>(self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::LoadCase;
    use crate::fixtures::tangle;
    use crate::slices::scatter;

    /// The public API reaches only the best instruction set of the processor.
    #[test]
    fn every_instruction_set_gives_the_same_bits() {
        let loading = Loading::new([LoadCase::new().with_force(4, &[1.0, 2.0, -3.0]).with_gravity(&[0.0, 0.0, -1.0])]);
        let mut analyzer = Analyzer::new(&tangle(3).build().unwrap(), &loading).unwrap();
        let designs: Vec<Vec<f64>> = (0..11).map(|d| (0..15).map(|m| 1.0 + scatter(15 * d + m)).collect()).collect();
        let single: Vec<_> =
            designs.iter().map(|areas| analyzer.solve(areas).unwrap().response().stresses(0).to_vec()).collect();
        #[cfg(target_arch = "x86_64")]
        let middle = pulp::x86::V3::try_new().map(Arch::V3);
        #[cfg(not(target_arch = "x86_64"))]
        let middle = None;
        for arch in [Arch::Scalar, Arch::new()].into_iter().chain(middle) {
            analyzer.arch = arch;
            let mut batched = Vec::new();
            analyzer.solve_batch(&designs, |_, response| batched.push(response.unwrap().stresses(0).to_vec()));
            assert_eq!(batched, single);
        }
    }
}
