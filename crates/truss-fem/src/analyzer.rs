use std::sync::Arc;

use pulp::{Arch, Scalar, Simd, WithSimd};

use crate::batch::{self, Batch, Designs, Receiver};
use crate::factor::Factor;
use crate::loads::Loads;
use crate::results::Results;
use crate::{Error, Loading, Response, Solver, Truss, lanes, statics};

/// A truss, its loads and the memory to analyse them in. Analysing new areas allocates nothing, unless members
/// may go slack or the truss is a wide one of many thousands.
pub struct Analyzer {
    pub(crate) truss: Truss,
    pub(crate) loads: Arc<Loads>,
    pub(crate) factor: Factor,
    pub(crate) results: Results,
    /// Whether `factor` and `results` belong to one design.
    pub(crate) solved: bool,
    /// The slack members that `factor` leaves out.
    pub(crate) left_out: Vec<usize>,
    arch: Arch,
    /// Empty where designs are taken one at a time.
    batch_memory: Vec<f64>,
}

/// One solved design, whose factorisation also gives its sensitivities and frequencies.
#[derive(Debug)]
pub struct Solution<'a>(pub(crate) &'a mut Analyzer);

impl Solution<'_> {
    /// The displacements, stresses, forces and reactions.
    #[inline]
    pub fn response(&self) -> Response<'_> {
        self.0.results.response(self.0.truss.geometry(), &self.0.loads)
    }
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
        let geometry = truss.geometry();
        let loads = Arc::new(Loads::new(geometry, loading)?);
        let factor = Factor::new(truss.structure(), solver)?;
        let results = Results::new(geometry, &loads);
        let batch_memory = match &factor {
            Factor::Compiled { plan, .. } if geometry.ties.is_empty() => batch::memory(geometry, plan, &results),
            Factor::Compiled { .. } | Factor::Sparse(_) => Vec::new(),
        };
        Ok(Self {
            truss: truss.clone(),
            loads,
            factor,
            results,
            solved: false,
            left_out: Vec::new(),
            arch: Arch::new(),
            batch_memory,
        })
    }

    /// Goes on with `truss` under the same loading, with the results of a new analyser, bit for bit.
    ///
    /// If `truss` came from the last one by [`Truss::moved_to`], the memory is kept, and only line loads and
    /// temperatures are worked out again.
    ///
    /// # Errors
    /// As for [`new`](Self::new). The analyser is then unchanged.
    pub fn move_to(&mut self, truss: &Truss) -> Result<(), Error> {
        let loading = &self.loads.given;
        if !Arc::ptr_eq(&truss.structure().pattern, &self.truss.structure().pattern) {
            *self = Self::new(truss, loading)?;
            return Ok(());
        }
        if loading.cases.iter().any(|case| !case.line_loads.is_empty() || !case.temperatures.is_empty()) {
            self.loads = Arc::new(Loads::new(truss.geometry(), loading)?);
        }
        self.truss = truss.clone();
        self.solved = false;
        Ok(())
    }

    /// The solver in use, never [`Solver::Automatic`].
    pub fn solver(&self) -> Solver {
        match self.factor {
            Factor::Compiled { .. } => Solver::Compiled,
            Factor::Sparse(_) => Solver::Sparse,
        }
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
    pub fn solve(&mut self, areas: &[f64]) -> Result<Solution<'_>, Error> {
        self.solved = false;
        self.truss.geometry().check_areas(areas)?;
        self.results.areas.copy_from_slice(areas);
        // The code for strains and settlements slows a small truss by a tenth even unused, so it is compiled apart.
        match (self.truss.dimension(), self.loads.imposes()) {
            (2, false) => self.solve_in::<2, false>()?,
            (2, true) => self.solve_imposed::<2>()?,
            (_, false) => self.arch.dispatch(Spatial(self))?,
            (_, true) => self.solve_imposed::<3>()?,
        }
        if !self.truss.geometry().ties.is_empty() {
            self.slacken()?;
        }
        self.solved = true;
        Ok(Solution(self))
    }

    #[inline(never)]
    fn solve_imposed<const D: usize>(&mut self) -> Result<(), Error> {
        self.solve_in::<D, true>()
    }

    /// Analyses `results.areas` in `D` dimensions.
    #[inline(always)]
    fn solve_in<const D: usize, const IMPOSED: bool>(&mut self) -> Result<(), Error> {
        let structure = self.truss.structure();
        let loads = &*self.loads;
        let bars = &structure.geometry.bars;
        let field_len = structure.geometry.field_len();
        let Results { areas, fields, stresses, .. } = &mut self.results;
        self.factor.factorize::<D>(structure, areas)?;
        statics::apply_loads::<_, D, IMPOSED>(Scalar, bars, loads, field_len, areas, fields);
        self.factor.solve(structure, &mut fields[..loads.solved.len() * field_len]);
        statics::recover_stresses::<_, D, IMPOSED>(Scalar, bars, loads, field_len, fields, stresses);
        if all_finite(stresses) { Ok(()) } else { Err(Error::IllConditioned) }
    }

    /// The design of the last call, if that was a [`solve`](Self::solve) that succeeded.
    pub fn last_solution(&mut self) -> Option<Solution<'_>> {
        self.solved.then_some(Solution(self))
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
            match &self.factor {
                Factor::Compiled { plan, .. } if indices.len() > 1 => {
                    self.solved = false;
                    self.arch.dispatch(Batch {
                        geometry: self.truss.geometry(),
                        loads: &self.loads,
                        plan,
                        memory: &mut self.batch_memory,
                        results: &mut self.results,
                        indices,
                        designs,
                        receiver,
                    });
                }
                _ => match self.solve(designs(first)) {
                    Ok(solution) => receiver(first, Ok(solution.response())),
                    Err(error) => receiver(first, Err(error)),
                },
            }
        }
    }
}

impl std::fmt::Debug for Analyzer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Analyzer").field("solver", &self.solver()).finish_non_exhaustive()
    }
}

/// It has no early exit, so that it vectorises.
#[inline(always)]
fn all_finite(values: &[f64]) -> bool {
    values.iter().fold(true, |all, value| all & (value.abs() < f64::INFINITY))
}

/// One design in space. Its scalar operations gain from the processor's extra registers; those in a plane do not.
struct Spatial<'a>(&'a mut Analyzer);

impl WithSimd for Spatial<'_> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        self.0.solve_in::<3, false>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Axis, LoadCase, Material};

    /// The public API reaches only the best instruction set of the processor.
    #[test]
    fn every_instruction_set_gives_the_same_bits() {
        let mut builder = Truss::builder();
        for at in [[0.0, 0.0, 0.0], [3.0, 0.1, 0.0], [1.0, 2.0, 0.3], [1.1, 0.7, 2.0], [2.0, 1.0, 3.5]] {
            let node = builder.node(&at);
            (0..node).for_each(|other| _ = builder.member(other, node, Material::new(7.0).with_density(0.3)));
        }
        (0..3).for_each(|node| builder.support(node, &Axis::ALL[node..]));
        let loading = Loading::new([LoadCase::new().with_force(4, &[1.0, 2.0, -3.0]).with_gravity(&[0.0, 0.0, -1.0])]);
        let mut analyzer = Analyzer::new(&builder.build().unwrap(), &loading).unwrap();
        let designs: Vec<Vec<f64>> =
            (0..11).map(|d| (0..10).map(|m| 1.0 + crate::stability::scatter(10 * d + m)).collect()).collect();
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
