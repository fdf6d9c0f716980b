use std::sync::Arc;

use pulp::{Arch, Scalar, Simd, WithSimd};

use crate::factor::Factor;
use crate::geometry::Geometry;
use crate::loads::Loads;
use crate::plan::Plan;
use crate::{Error, Loading, Response, Solver, Truss, kernel, lanes, statics};

/// A truss, its loads and the memory to analyse them in. Analysing new areas allocates nothing.
pub struct Analyzer {
    pub(crate) truss: Truss,
    pub(crate) loads: Arc<Loads>,
    pub(crate) factor: Factor,
    pub(crate) results: Results,
    /// Whether `factor` and `results` belong to one design.
    solved: bool,
    arch: Arch,
    /// The batch's areas, factor, fields and stresses, interleaved by lane.
    lanes: Vec<f64>,
}

pub(crate) struct Results {
    areas: Vec<f64>,
    /// The solved cases, then the combinations.
    fields: Vec<f64>,
    stresses: Vec<f64>,
}

impl Results {
    fn first_result(&self, geometry: &Geometry, loads: &Loads) -> usize {
        self.fields.len() - loads.results() * geometry.field_len()
    }

    #[inline]
    pub fn view<'a>(&'a self, geometry: &'a Geometry, loads: &'a Loads) -> Response<'a> {
        let displacements = &self.fields[self.first_result(geometry, loads)..];
        Response { geometry, loads, areas: &self.areas, displacements, stresses: &self.stresses }
    }
}

/// One solved design, whose factorisation also gives its sensitivities and frequencies.
#[derive(Debug)]
pub struct Solution<'a>(pub(crate) &'a mut Analyzer);

impl Solution<'_> {
    /// The displacements, stresses, forces and reactions.
    #[inline]
    pub fn response(&self) -> Response<'_> {
        self.0.results.view(self.0.truss.geometry(), &self.0.loads)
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
        let results = Results {
            areas: vec![0.0; geometry.bars.len()],
            fields: vec![0.0; (loads.solved.len() + loads.combinations.len()) * geometry.field_len()],
            stresses: vec![0.0; loads.results() * geometry.bars.len()],
        };
        let per_lane = match &factor {
            Factor::Compiled { values, .. } => {
                results.areas.len() + values.len() + results.fields.len() + results.stresses.len()
            }
            Factor::Sparse(_) => 0,
        };
        let lanes = vec![0.0; (per_lane + 1) * lanes::MOST];
        Ok(Self { truss: truss.clone(), loads, factor, results, solved: false, arch: Arch::new(), lanes })
    }

    /// The solver in use, never [`Solver::Automatic`].
    pub fn solver(&self) -> Solver {
        if matches!(self.factor, Factor::Compiled { .. }) { Solver::Compiled } else { Solver::Sparse }
    }

    /// How many designs [`solve_batch`](Self::solve_batch) analyses at once on this processor.
    pub fn lanes(&self) -> usize {
        struct Count;
        impl WithSimd for Count {
            type Output = usize;
            fn with_simd<S: Simd>(self, _: S) -> usize {
                S::F64_LANES
            }
        }
        if self.solver() == Solver::Compiled { self.arch.dispatch(Count) } else { 1 }
    }

    /// Analyses one design in every load case, from one factorisation. `areas` has one area for each member.
    ///
    /// # Errors
    /// If an area is not positive and finite, or [`Error::IllConditioned`].
    pub fn solve(&mut self, areas: &[f64]) -> Result<Solution<'_>, Error> {
        self.solved = false;
        self.truss.geometry().check_areas(areas)?;
        self.results.areas.copy_from_slice(areas);
        if self.truss.dimension() == 2 { self.solve_in::<2>() } else { self.arch.dispatch(Spatial(self)) }?;
        self.solved = true;
        Ok(Solution(self))
    }

    #[inline(always)]
    fn solve_in<const D: usize>(&mut self) -> Result<(), Error> {
        let (structure, loads) = (self.truss.structure(), &*self.loads);
        let (bars, size) = (&structure.geometry.bars, structure.geometry.field_len());
        let Results { areas, fields, stresses } = &mut self.results;
        self.factor.factorize::<D>(structure, areas)?;
        statics::apply_loads::<_, D>(Scalar, bars, loads, size, areas, fields);
        self.factor.solve(structure, &mut fields[..loads.solved.len() * size]);
        statics::recover_stresses::<_, D>(Scalar, bars, loads, size, fields, stresses);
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
        self.solve_lanes(designs.len(), &|index| designs[index].as_ref(), &mut each);
    }

    fn solve_lanes<'d>(&mut self, count: usize, design: Designs<'_, 'd>, each: Receiver<'_>) {
        let width = self.lanes();
        for first in (0..count).step_by(width) {
            let used = width.min(count - first);
            match &self.factor {
                Factor::Compiled { plan, .. } if used > 1 => {
                    self.solved = false;
                    let (geometry, loads) = (self.truss.geometry(), &*self.loads);
                    let (memory, results) = (&mut self.lanes[..], &mut self.results);
                    self.arch.dispatch(Batch { geometry, loads, plan, memory, results, first, used, design, each });
                }
                _ => match self.solve(design(first)) {
                    Ok(solution) => each(first, Ok(solution.response())),
                    Err(error) => each(first, Err(error)),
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
        self.0.solve_in::<3>()
    }
}

type Designs<'a, 'd> = &'a dyn Fn(usize) -> &'d [f64];
type Receiver<'a> = &'a mut dyn FnMut(usize, Result<Response<'_>, Error>);

/// The designs from `first` on, in `used` lanes.
struct Batch<'a, 'd> {
    geometry: &'a Geometry,
    loads: &'a Loads,
    plan: &'a Plan,
    memory: &'a mut [f64],
    results: &'a mut Results,
    first: usize,
    used: usize,
    design: Designs<'a, 'd>,
    each: Receiver<'a>,
}

impl WithSimd for Batch<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        if self.geometry.dimension == 2 { self.run::<S, 2>(simd) } else { self.run::<S, 3>(simd) }
    }
}

impl Batch<'_, '_> {
    #[inline(always)]
    fn run<S: Simd, const D: usize>(self, simd: S) {
        let Self { geometry, loads, plan, memory, results, first, used, design, each } = self;
        let (width, bars, size) = (S::F64_LANES, &geometry.bars, geometry.field_len());
        let (areas, memory) = lanes::aligned::<S>(memory).split_at_mut(bars.len() * width);
        let (values, memory) = memory.split_at_mut(kernel::storage(plan, D) * width);
        let (fields, memory) = memory.split_at_mut(results.fields.len() * width);
        let stresses = &mut memory[..results.stresses.len() * width];
        // Lanes left over or short of areas compute nonsense that is never read.
        for lane in 0..used {
            lanes::put::<S>(design(first + lane), lane, areas);
        }
        let mut sound = [0.0; lanes::MOST];
        {
            let (areas, values) = (S::as_simd_f64s(areas).0, S::as_mut_simd_f64s(values).0);
            let (fields, stresses) = (S::as_mut_simd_f64s(fields).0, S::as_mut_simd_f64s(stresses).0);
            let factorized = kernel::factorize::<S, D>(simd, plan, bars, areas, values);
            statics::apply_loads::<S, D>(simd, bars, loads, size, areas, fields);
            let mut rest = &mut fields[..loads.solved.len() * size];
            // A batch's factor outgrows the first cache, so each pass over it serves several cases.
            while let Some(three) = rest.split_off_mut(..3 * size.max(1)) {
                kernel::solve::<S, D, 3, _>(simd, plan, values, |value| value, three);
            }
            for field in rest.chunks_mut(size.max(1)) {
                kernel::solve::<S, D, 1, _>(simd, plan, values, |value| value, field);
            }
            statics::recover_stresses::<S, D>(simd, bars, loads, size, fields, stresses);
            let solved = lanes::keep_within(simd, areas, 0.0, factorized);
            S::as_mut_simd_f64s(&mut sound).0[0] = lanes::keep_within(simd, stresses, f64::NEG_INFINITY, solved);
        }
        let start = results.first_result(geometry, loads);
        for (lane, &sound) in sound.iter().enumerate().take(used) {
            let areas = design(first + lane);
            if sound > 0.0 && areas.len() == bars.len() {
                lanes::take::<S>(&fields[start * width..], lane, &mut results.fields[start..]);
                lanes::take::<S>(stresses, lane, &mut results.stresses);
                each(first + lane, Ok(Response { areas, ..results.view(geometry, loads) }));
            } else {
                each(first + lane, geometry.check_areas(areas).and(Err(Error::IllConditioned)));
            }
        }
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
