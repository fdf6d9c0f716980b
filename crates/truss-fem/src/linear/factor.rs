use std::sync::Arc;

use faer::dyn_stack::{MemBuffer, MemStack, StackReq};
use faer::sparse::SparseColMatRef;
use pulp::Scalar;

use super::blocks::{self, Plan};
use super::columns::{self, Columns};
use super::multifrontal::{self, Elimination};
use super::pattern::{Method, Pattern, Symbolic};
use crate::Error;
use crate::slices::try_zeros;

/// Multiplications in a factorisation beyond which the compiled kernel's plan would take more memory than the factor.
const LARGEST_PLAN: f64 = 2e9;

/// A matrix, its factor, and the memory to work in.
pub(crate) struct Factor {
    pub method: Method,
    pattern: Arc<Pattern>,
    symbolic: Symbolic,
    /// The value in each slot of the matrix. Empty for the compiled kernel, which factorises in place.
    triangle: Vec<f64>,
    values: Vec<f64>,
    workspace: Workspace,
}

struct Workspace {
    /// The right-hand sides of one pass, with a value for each equation.
    sides: Vec<f64>,
    scratch: MemBuffer,
}

impl std::fmt::Debug for Factor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Factor").field("method", &self.method).finish_non_exhaustive()
    }
}

impl Factor {
    pub fn new(pattern: &Arc<Pattern>, method: Method) -> Result<Self, Error> {
        let symbolic = match (method, &pattern.plan) {
            (Method::Blocks | Method::Scattered, Some(plan)) => Symbolic::Blocks(plan.clone()),
            (Method::Blocks, None) => Symbolic::Blocks(Arc::new(large_plan(pattern)?)),
            (Method::Cholesky | Method::Scattered, _) => pattern.cholesky.clone(),
            (Method::Indefinite, _) => Symbolic::Columns(Arc::new(Columns::new(pattern.triangle.as_ref(), false)?)),
        };
        let triangle = vec![0.0; if method == Method::Blocks { 0 } else { pattern.triangle.row_idx().len() }];
        let (values, workspace) = (try_zeros(symbolic.values())?, Workspace::new(pattern, &symbolic, true));
        Ok(Self { method, pattern: pattern.clone(), symbolic, triangle, values, workspace })
    }

    /// Where to assemble the matrix, if the method is [`Method::Blocks`].
    #[inline(always)]
    pub fn blocks_mut(&mut self) -> Option<(&Plan, &mut [f64])> {
        let Symbolic::Blocks(plan) = &self.symbolic else { return None };
        (self.method == Method::Blocks).then_some((plan, &mut self.values))
    }

    /// Where to assemble the matrix for any other method. It is cleared first, but for `shift` on its diagonal.
    pub fn cleared_triangle(&mut self, shift: f64) -> &mut [f64] {
        self.triangle.fill(0.0);
        // In an upper triangle each column ends on the diagonal.
        for &end in &self.pattern.triangle.col_ptr()[1..] {
            self.triangle[end - 1] = shift;
        }
        &mut self.triangle
    }

    /// Factorises the assembled matrix. Only [`Method::Indefinite`] takes one that is not positive definite.
    #[inline(always)]
    pub fn factorize(&mut self) -> Result<(), Error> {
        if self.method == Method::Scattered {
            self.scatter();
        }
        let exists = match &self.symbolic {
            Symbolic::Blocks(plan) if plan.block_size == 2 => {
                blocks::factorize::<_, 2>(Scalar, plan, &mut self.values) > 0.0
            }
            Symbolic::Blocks(plan) => blocks::factorize::<_, 3>(Scalar, plan, &mut self.values) > 0.0,
            Symbolic::Columns(columns) => {
                let matrix = SparseColMatRef::new(self.pattern.triangle.as_ref(), &self.triangle);
                columns.factorize(matrix, &mut self.values, MemStack::new(&mut self.workspace.scratch))
            }
            Symbolic::Fronts(fronts) => return fronts.factorize(&self.triangle, &mut self.values),
        };
        if exists { Ok(()) } else { Err(Error::IllConditioned) }
    }

    fn scatter(&mut self) {
        let Symbolic::Blocks(plan) = &self.symbolic else { return };
        self.values.fill(0.0);
        for (&place, &value) in self.pattern.places_in(plan).iter().zip(&self.triangle) {
            self.values[place as usize] = value;
        }
    }

    /// By Sylvester's law, the factorised matrix has as many negative eigenvalues as its factor has negative pivots.
    pub fn negative_eigenvalues(&self) -> usize {
        if let Symbolic::Columns(columns) = &self.symbolic { columns.negative_pivots(&self.values) } else { 0 }
    }

    /// Turns consecutive right-hand sides into solutions. Their values that are not unknowns must be 0.
    #[inline(always)]
    pub fn solve(&mut self, vectors: &mut [f64]) {
        match &self.symbolic {
            Symbolic::Blocks(plan) => {
                for vector in vectors.chunks_mut(plan.vector_len.max(1)) {
                    blocks::solve_one(Scalar, plan, &self.values, vector);
                }
            }
            sparse => self.workspace.solve(&self.pattern, sparse, &self.values, vectors),
        }
    }

    /// As [`solve`](Self::solve), in memory of its own. It is for many vectors, or for a factor that threads share.
    pub fn solve_many(&self, vectors: &mut [f64]) {
        match &self.symbolic {
            Symbolic::Blocks(plan) => blocks::solve_many(plan, &self.values, vectors),
            sparse => Workspace::new(&self.pattern, sparse, false).solve(&self.pattern, sparse, &self.values, vectors),
        }
    }
}

/// A plan for a pattern that another method would factorise faster.
fn large_plan(Pattern { graph, .. }: &Pattern) -> Result<Plan, Error> {
    let order = graph.minimum_degree()?;
    let products = Elimination::new(graph, order.clone()).ok_or(Error::TooLarge)?.work();
    if products * (graph.block_size as f64).powi(3) > LARGEST_PLAN {
        return Err(Error::TooLarge);
    }
    Ok(Plan::new(graph, &order))
}

impl Workspace {
    fn new(pattern: &Pattern, symbolic: &Symbolic, factorizes: bool) -> Self {
        let (sides, scratch) = match symbolic {
            Symbolic::Blocks(_) => (0, StackReq::EMPTY),
            Symbolic::Columns(columns) => {
                let to_factorize = if factorizes { columns.scratch_to_factorize() } else { StackReq::EMPTY };
                (columns::SIDES, columns.scratch_to_solve().or(to_factorize))
            }
            Symbolic::Fronts(_) => (multifrontal::LANES, StackReq::EMPTY),
        };
        Self { sides: vec![0.0; pattern.unknowns.len() * sides], scratch: MemBuffer::new(scratch) }
    }

    /// Gathers the unknowns of a few vectors at a time in the order of the equations, solves, and puts them back.
    fn solve(&mut self, pattern: &Pattern, symbolic: &Symbolic, factor: &[f64], vectors: &mut [f64]) {
        let (unknowns, vector_len) = (&pattern.unknowns[..], pattern.graph.vector_len);
        if unknowns.is_empty() {
            return;
        }
        let at_once = self.sides.len() / unknowns.len();
        // faer takes one side after another, and fronts take them interleaved.
        let (side_step, equation_step) =
            if matches!(symbolic, Symbolic::Fronts(_)) { (1, at_once) } else { (unknowns.len(), 1) };
        for vectors in vectors.chunks_mut(vector_len * at_once) {
            for (side, vector) in vectors.chunks(vector_len).enumerate() {
                for (equation, &unknown) in unknowns.iter().enumerate() {
                    self.sides[side * side_step + equation * equation_step] = vector[unknown];
                }
            }
            let count = vectors.len() / vector_len;
            if let Symbolic::Columns(columns) = symbolic {
                columns.solve(factor, &mut self.sides[..count * unknowns.len()], MemStack::new(&mut self.scratch));
            } else if let Symbolic::Fronts(fronts) = symbolic {
                fronts.solve(factor, self.sides.as_chunks_mut().0, count);
            }
            for (side, vector) in vectors.chunks_mut(vector_len).enumerate() {
                for (equation, &unknown) in unknowns.iter().enumerate() {
                    vector[unknown] = self.sides[side * side_step + equation * equation_step];
                }
            }
        }
    }
}
