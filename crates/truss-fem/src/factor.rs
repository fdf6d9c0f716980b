use std::sync::Arc;

use pulp::{Arch, Scalar, Simd, WithSimd};

use crate::plan::Plan;
use crate::sparse::SparseFactor;
use crate::structure::Structure;
use crate::{Error, kernel, lanes};

/// Multiplications per factorisation beyond which the plan would take more memory than the factor itself.
const LARGEST_PLAN: usize = 2_000_000_000;

/// How the equations are solved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// Whichever is faster for the structure.
    #[default]
    Automatic,
    /// A block LDLᵀ factorisation replayed from a list made once. It takes several designs at a time.
    /// A truss with springs or inclined supports gets [`Sparse`](Self::Sparse) instead.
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
        let Structure { geometry, order, .. } = structure;
        let solver = if geometry.has_plain_supports() { solver } else { Solver::Sparse };
        let plan = match (solver, &structure.plan) {
            (Solver::Sparse, _) | (Solver::Automatic, None) => {
                return Ok(Self::Sparse(Box::new(structure.sparse_factor()?)));
            }
            (Solver::Automatic | Solver::Compiled, Some(plan)) => plan.clone(),
            (Solver::Compiled, None) => Arc::new(Plan::new(geometry, order, LARGEST_PLAN).ok_or(Error::TooLarge)?),
        };
        let values = vec![0.0; kernel::storage(&plan, geometry.dimension)];
        Ok(Self::Compiled { plan, values })
    }

    #[inline(always)]
    pub fn factorize<const D: usize>(&mut self, structure: &Structure, areas: &[f64]) -> Result<(), Error> {
        let bars = &structure.geometry.bars;
        match self {
            Self::Compiled { plan, values } => {
                let positive_definite = kernel::factorize::<_, D>(Scalar, plan, bars, areas, values) > 0.0;
                if positive_definite { Ok(()) } else { Err(Error::IllConditioned) }
            }
            Self::Sparse(factor) => {
                let axial_stiffness = |member: usize| areas[member] * bars[member].stiffness;
                factor.factorize(&structure.geometry, &structure.pattern, &axial_stiffness, 0.0)
            }
        }
    }

    /// As [`factorize`](Self::factorize), in the truss's own dimension. A member of no area is left out.
    pub fn refactorize(&mut self, structure: &Structure, areas: &[f64]) -> Result<(), Error> {
        match structure.geometry.dimension {
            2 => self.factorize::<2>(structure, areas),
            _ => self.factorize::<3>(structure, areas),
        }
    }

    /// Turns consecutive fields of forces, 0 wherever held, into displacements.
    #[inline(always)]
    pub fn solve(&mut self, structure: &Structure, fields: &mut [f64]) {
        let field_len = structure.geometry.field_len().max(1);
        match self {
            Self::Compiled { plan, values } => {
                for field in fields.chunks_mut(field_len) {
                    substitute(Scalar, structure.geometry.dimension, plan, values, field);
                }
            }
            Self::Sparse(factor) => factor.solve(&structure.geometry, &structure.pattern, fields),
        }
    }

    /// As [`solve`](Self::solve), with a field in each SIMD lane. It allocates, so it is for many fields, or for
    /// a factor that threads share.
    pub fn solve_many(&self, structure: &Structure, fields: &mut [f64]) {
        match self {
            Self::Compiled { plan, values } if fields.len() == structure.geometry.field_len() => {
                substitute(Scalar, structure.geometry.dimension, plan, values, fields);
            }
            Self::Compiled { plan, values } => Arch::new().dispatch(ManyFields { structure, plan, values, fields }),
            Self::Sparse(factor) => factor.solve_shared(&structure.geometry, &structure.pattern, fields),
        }
    }
}

/// Solves the field in each lane with one design's factor.
#[inline(always)]
fn substitute<S: Simd>(simd: S, dimension: usize, plan: &Plan, values: &[f64], field: &mut [S::f64s]) {
    if dimension == 3 {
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
        let geometry = &self.structure.geometry;
        let width = S::F64_LANES;
        let field_len = geometry.field_len().max(1);
        let mut memory = vec![0.0; (field_len + 1) * width];
        let interleaved = &mut lanes::aligned::<S>(&mut memory)[..field_len * width];
        for fields in self.fields.chunks_mut(field_len * width) {
            for (lane, field) in fields.chunks(field_len).enumerate() {
                lanes::put::<S>(field, lane, interleaved);
            }
            substitute(simd, geometry.dimension, self.plan, self.values, lanes::vectors::<S>(interleaved));
            for (lane, field) in fields.chunks_mut(field_len).enumerate() {
                lanes::take::<S>(interleaved, lane, field);
            }
        }
    }
}
