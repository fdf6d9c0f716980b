use std::sync::{Arc, OnceLock};

use faer::sparse::SymbolicSparseColMat;

use super::blocks::Plan;
use super::columns::Columns;
use super::graph::Graph;
use super::multifrontal::{Elimination, Fronts};
use crate::Error;

/// Multiplications in a factorisation from which fronts are faster than the compiled kernel.
const LARGE_WORK: usize = 15_000_000;
/// Fronts also need so many multiplications for each entry of the factor. A slender structure has too few.
const LEAST_WORK_PER_ENTRY: f64 = 15.0;

/// The slot of an entry whose row or column is not an unknown. It is past the end, so a bounds check skips it.
pub(crate) const NO_SLOT: u32 = u32::MAX;

/// All that the factorisations can work out from the graph alone.
#[derive(Debug)]
pub(crate) struct Pattern {
    pub(super) graph: Graph,
    /// Each equation's unknown, in the order of elimination.
    pub(super) unknowns: Vec<usize>,
    /// The equation of each value of a vector, if it is an unknown.
    equations: Vec<Option<usize>>,
    /// Where the upper triangle has entries. A *slot* is an index among those.
    pub(super) triangle: SymbolicSparseColMat<usize>,
    pub(super) cholesky: Symbolic,
    /// Present if the compiled kernel is the fastest method.
    pub(super) plan: Option<Arc<Plan>>,
    /// Each slot's place among the values of that plan, found when first needed.
    places_in_plan: OnceLock<Vec<u32>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// The compiled kernel. Its matrix is assembled in blocks, and not as a triangle.
    Blocks,
    /// The compiled kernel, into which a triangle is copied.
    Scattered,
    /// Sparse Cholesky: by faer, or in fronts if the matrix is large.
    Cholesky,
    /// `L D Lᵀ` of a matrix that need not be positive definite.
    Indefinite,
}

/// The symbolic half of one factorisation.
#[derive(Clone, Debug)]
pub(super) enum Symbolic {
    Blocks(Arc<Plan>),
    Columns(Arc<Columns>),
    Fronts(Arc<Fronts>),
}

impl Symbolic {
    /// The number of values in the factor.
    pub fn values(&self) -> usize {
        match self {
            Self::Blocks(plan) => plan.storage(),
            Self::Columns(columns) => columns.values(),
            Self::Fronts(fronts) => fronts.values(),
        }
    }
}

impl Pattern {
    /// `has_blocks` says whether the caller has a use for the compiled kernel.
    pub fn new(graph: Graph, has_blocks: bool) -> Result<Self, Error> {
        let order = graph.minimum_degree()?;
        let elimination = Elimination::new(&graph, order.clone()).ok_or(Error::TooLarge)?;
        let size = graph.block_size as f64;
        let (work, entries) = (elimination.work() * size.powi(3), elimination.blocks() * size.powi(2));
        let plan = (has_blocks && work <= LARGE_WORK as f64).then(|| Arc::new(Plan::new(&graph, &order)));
        let is_large = work >= (LARGE_WORK as f64).max(LEAST_WORK_PER_ENTRY * entries);
        let tree = is_large.then(|| elimination.or_dissected(&graph).into_tree());
        let order = tree.as_ref().map_or(&order, |tree| &tree.order);

        // Where the equations of each vertex start, and where the last ones end.
        let mut starts = vec![0];
        let mut unknowns = Vec::new();
        for &vertex in order {
            unknowns.extend(&graph.unknowns[vertex]);
            starts.push(unknowns.len());
        }
        let mut equations = vec![None; graph.vector_len];
        for (equation, &unknown) in unknowns.iter().enumerate() {
            equations[unknown] = Some(equation);
        }
        let triangle = upper_triangle(&starts, &graph.neighbours(order))?;
        let cholesky = match tree {
            Some(tree) => Symbolic::Fronts(Arc::new(Fronts::new(tree, &starts, triangle.as_ref())?)),
            None => Symbolic::Columns(Arc::new(Columns::new(triangle.as_ref(), true)?)),
        };
        Ok(Self { graph, unknowns, equations, triangle, cholesky, plan, places_in_plan: OnceLock::new() })
    }

    /// Whether the compiled kernel is the fastest for it.
    pub fn has_plan(&self) -> bool {
        self.plan.is_some()
    }

    /// For a positive definite matrix that is assembled as a triangle.
    pub fn fastest_method(&self) -> Method {
        if self.has_plan() { Method::Scattered } else { Method::Cholesky }
    }

    /// `plan` is its own, which eliminates the unknowns in the order of the equations.
    pub(super) fn places_in(&self, plan: &Plan) -> &[u32] {
        self.places_in_plan.get_or_init(|| {
            let size = plan.block_size;
            let mut column_of = vec![0..0; self.graph.unknowns.len()];
            plan.columns.iter().for_each(|blocks| column_of[plan.rows[blocks.start]] = blocks.clone());
            let place = |[column, row]: [usize; 2]| {
                let blocks = column_of[column / size].clone();
                let block = blocks.start + plan.rows[blocks].iter().take_while(|&&vertex| vertex != row / size).count();
                ((block * size + row % size) * size + column % size) as u32
            };
            self.entries().map(place).collect()
        })
    }

    /// The number of values in a Cholesky factor.
    pub fn factor_len(&self) -> usize {
        self.cholesky.values()
    }

    /// The slot of the entry between two values of a vector, given in either order.
    #[inline]
    pub fn slot(&self, a: usize, b: usize) -> u32 {
        let (Some(a), Some(b)) = (self.equations[a], self.equations[b]) else { return NO_SLOT };
        let slots = self.triangle.col_range(a.max(b));
        (slots.start + self.triangle.row_idx()[slots].partition_point(|&row| row < a.min(b))) as u32
    }

    /// The two unknowns of each slot.
    pub fn entries(&self) -> impl Iterator<Item = [usize; 2]> {
        (0..self.unknowns.len()).flat_map(move |column| {
            self.triangle.row_idx_of_col(column).map(move |row| [self.unknowns[row], self.unknowns[column]])
        })
    }
}

fn upper_triangle(starts: &[usize], neighbours: &[Vec<usize>]) -> Result<SymbolicSparseColMat<usize>, Error> {
    let mut offsets = vec![0];
    let mut rows = Vec::new();
    for (vertex, neighbours) in neighbours.iter().enumerate() {
        for column in starts[vertex]..starts[vertex + 1] {
            for &earlier in neighbours.iter().take_while(|&&other| other < vertex) {
                rows.extend(starts[earlier]..starts[earlier + 1]);
            }
            rows.extend(starts[vertex]..=column);
            offsets.push(rows.len());
        }
    }
    if rows.len() >= NO_SLOT as usize {
        return Err(Error::TooLarge);
    }
    let size = offsets.len() - 1;
    Ok(SymbolicSparseColMat::new_checked(size, size, offsets, None, rows))
}
