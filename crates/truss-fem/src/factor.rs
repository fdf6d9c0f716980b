use std::sync::Arc;

use pulp::{Arch, Scalar, Simd, WithSimd};

use crate::plan::Plan;
use crate::sparse::SparseFactor;
use crate::structure::Structure;
use crate::{Error, kernel, lanes};

/// A list of operations beyond this would take more memory than the factor itself.
const LARGEST_PLAN: usize = 2_000_000_000;

/// How the equations are solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Whichever is faster for the structure.
    #[default]
    Automatic,
    /// A block LDLᵀ factorisation replayed from a list made once. It takes several designs at a time.
    Compiled,
    /// faer's sparse Cholesky factorisation, supernodal for large structures.
    Sparse,
}

/// The factorised stiffness matrix of one design.
pub(crate) enum Factor {
    Compiled { plan: Arc<Plan>, values: Vec<f64> },
    Sparse(Box<SparseFactor>),
}

impl Factor {
    pub fn new(structure: &Structure, solver: Solver) -> Result<Self, Error> {
        let Structure { geometry, order, plan, .. } = structure;
        let plan = match (solver, plan) {
            (Solver::Sparse, _) | (Solver::Automatic, None) => {
                return Ok(Self::Sparse(Box::new(structure.sparse_factor()?)));
            }
            (_, Some(plan)) => plan.clone(),
            (_, None) => Arc::new(Plan::new(geometry, order, LARGEST_PLAN).ok_or(Error::TooLarge)?),
        };
        Ok(Self::Compiled { values: vec![0.0; kernel::storage(&plan, geometry.dimension)], plan })
    }

    #[inline(always)]
    pub fn factorize<const D: usize>(&mut self, structure: &Structure, areas: &[f64]) -> Result<(), Error> {
        let bars = &structure.geometry.bars;
        match self {
            Self::Compiled { plan, values } => {
                let sound = kernel::factorize::<_, D>(Scalar, plan, bars, areas, values) > 0.0;
                if sound { Ok(()) } else { Err(Error::IllConditioned) }
            }
            Self::Sparse(factor) => factor.factorize(
                &structure.geometry,
                &structure.pattern,
                &|member| areas[member] * bars[member].stiffness,
                0.0,
            ),
        }
    }

    /// Turns consecutive fields of forces, 0 wherever held, into displacements.
    #[inline(always)]
    pub fn solve(&mut self, structure: &Structure, fields: &mut [f64]) {
        let size = structure.geometry.field_len().max(1);
        match self {
            Self::Compiled { plan, values } => {
                let spatial = structure.geometry.dimension == 3;
                for field in fields.chunks_mut(size) {
                    substitute(Scalar, spatial, plan, values, field);
                }
            }
            Self::Sparse(factor) => factor.solve(&structure.pattern, size, fields),
        }
    }

    /// As [`solve`](Self::solve), with a field in each SIMD lane. It allocates, so it is for many fields.
    pub fn solve_many(&mut self, structure: &Structure, fields: &mut [f64]) {
        match self {
            Self::Compiled { plan, values } => Arch::new().dispatch(ManyFields { structure, plan, values, fields }),
            Self::Sparse(_) => self.solve(structure, fields),
        }
    }
}

#[inline(always)]
fn substitute<S: Simd>(simd: S, spatial: bool, plan: &Plan, values: &[f64], field: &mut [S::f64s]) {
    if spatial {
        kernel::solve::<S, 3, 1, f64>(simd, plan, values, |value| simd.splat_f64s(value), field);
    } else {
        kernel::solve::<S, 2, 1, f64>(simd, plan, values, |value| simd.splat_f64s(value), field);
    }
}

struct ManyFields<'a> {
    structure: &'a Structure,
    plan: &'a Plan,
    values: &'a [f64],
    fields: &'a mut [f64],
}

impl WithSimd for ManyFields<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (geometry, width) = (&self.structure.geometry, S::F64_LANES);
        let size = geometry.field_len().max(1);
        let mut memory = vec![0.0; (size + 1) * width];
        let interleaved = &mut lanes::aligned::<S>(&mut memory)[..size * width];
        for fields in self.fields.chunks_mut(size * width) {
            for (lane, field) in fields.chunks(size).enumerate() {
                lanes::put::<S>(field, lane, interleaved);
            }
            substitute(simd, geometry.dimension == 3, self.plan, self.values, S::as_mut_simd_f64s(interleaved).0);
            for (lane, field) in fields.chunks_mut(size).enumerate() {
                lanes::take::<S>(interleaved, lane, field);
            }
        }
    }
}
