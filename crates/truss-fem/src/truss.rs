use std::sync::{Arc, Mutex};

use nalgebra_sparse::{CooMatrix, CscMatrix};

use crate::plan::{self, Plan};
use crate::sparse::{Pattern, SparseFactor};
use crate::{Error, TrussBuilder, stability};

/// A global direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Axis {
    /// The first coordinate.
    X,
    /// The second coordinate.
    Y,
    /// The third coordinate.
    Z,
}

impl Axis {
    /// The axes in the order of the coordinates.
    pub const ALL: [Self; 3] = [Self::X, Self::Y, Self::Z];
}

impl std::fmt::Display for Axis {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(["x", "y", "z"][*self as usize])
    }
}

/// A member. Stiffness and mass are per unit of area.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bar {
    pub ends: [usize; 2],
    pub cosines: [f64; 3],
    pub stiffness: f64,
    pub mass: f64,
    pub length: f64,
}

impl Bar {
    /// How much a field of displacements stretches it.
    #[inline]
    pub fn elongation(&self, dimension: usize, field: &[f64]) -> f64 {
        let (from, to) =
            (&field[self.ends[0] * dimension..][..dimension], &field[self.ends[1] * dimension..][..dimension]);
        self.cosines.iter().zip(from).zip(to).map(|((cosine, from), to)| cosine * (to - from)).sum()
    }

    /// Adds the nodal forces that hold it under a tension of `force`.
    #[inline]
    pub fn pull(&self, dimension: usize, force: f64, field: &mut [f64]) {
        for (axis, cosine) in self.cosines[..dimension].iter().enumerate() {
            field[self.ends[0] * dimension + axis] -= force * cosine;
            field[self.ends[1] * dimension + axis] += force * cosine;
        }
    }

    /// Adds its weight at `area`, half at each end.
    #[inline]
    pub fn weigh(&self, dimension: usize, area: f64, gravity: [f64; 3], field: &mut [f64]) {
        for end in self.ends {
            for (load, gravity) in field[end * dimension..][..dimension].iter_mut().zip(gravity) {
                *load += 0.5 * self.mass * area * gravity;
            }
        }
    }
}

/// A *field* has one value for each node and axis, node by node; `held` is one.
#[derive(Debug)]
pub(crate) struct Geometry {
    pub dimension: usize,
    pub bars: Vec<Bar>,
    pub held: Vec<bool>,
    pub masses: Vec<f64>,
}

impl Geometry {
    #[inline]
    pub fn check_areas(&self, areas: &[f64]) -> Result<(), Error> {
        Error::check_length("areas", self.bars.len(), areas.len())?;
        // No early exit, so that the usual case vectorises.
        if areas.iter().fold(true, |all, &area| all & (area > 0.0) & (area < f64::INFINITY)) {
            return Ok(());
        }
        areas
            .iter()
            .enumerate()
            .try_for_each(|(member, &area)| Error::check(area > 0.0, "area of member", member, area, "above 0"))
    }

    /// The places in a field that are free to move.
    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.held.len()).filter(|&place| !self.held[place])
    }
}

#[derive(Debug)]
pub(crate) struct Structure {
    pub geometry: Geometry,
    /// The nodes that can move, in the order of elimination.
    pub order: Vec<usize>,
    pub pattern: Pattern,
    /// Present if the compiled kernel is the faster solver.
    pub plan: Option<Arc<Plan>>,
    /// The memory of the search for mechanisms, for the first analyser that needs it. Fresh pages are slow to touch.
    pub spare: Mutex<Option<SparseFactor>>,
}

/// A stable pin-jointed truss, with all the work done that does not depend on its areas. Clones share it.
#[derive(Clone, Debug)]
pub struct Truss(pub(crate) Arc<Structure>);

impl Truss {
    /// An empty builder.
    pub fn builder() -> TrussBuilder {
        TrussBuilder::default()
    }

    pub(crate) fn new(geometry: Geometry) -> Result<Self, Error> {
        let order = plan::elimination_order(&geometry)?;
        let pattern = Pattern::new(&geometry, &order)?;
        let mut factor = SparseFactor::new(&geometry, &pattern)?;
        stability::check(&geometry, &pattern, &mut factor)?;
        let plan = Plan::new(&geometry, &order, plan::BREAK_EVEN_WORK).map(Arc::new);
        let spare = Mutex::new(plan.is_none().then_some(factor));
        Ok(Self(Arc::new(Structure { geometry, order, pattern, plan, spare })))
    }

    /// 2 or 3.
    pub fn dimension(&self) -> usize {
        self.0.geometry.dimension
    }

    /// The number of nodes.
    pub fn nodes(&self) -> usize {
        self.0.geometry.masses.len()
    }

    /// The number of members.
    pub fn members(&self) -> usize {
        self.0.geometry.bars.len()
    }

    /// Each member's length.
    pub fn lengths(&self) -> impl ExactSizeIterator<Item = f64> {
        self.0.geometry.bars.iter().map(|bar| bar.length)
    }

    /// The node and axis of each row and column of the global matrices: those that no support holds.
    pub fn degrees_of_freedom(&self) -> impl Iterator<Item = (usize, Axis)> {
        let dimension = self.dimension();
        self.0.geometry.free().map(move |place| (place / dimension, Axis::ALL[place % dimension]))
    }

    /// The global stiffness matrix, with both triangles.
    ///
    /// # Errors
    /// Unless there is one positive area for each member.
    pub fn stiffness_matrix(&self, areas: &[f64]) -> Result<CscMatrix<f64>, Error> {
        self.assemble(areas, false, |bar, same_end, a, b| {
            (if same_end { 1.0 } else { -1.0 }) * bar.stiffness * bar.cosines[a] * bar.cosines[b]
        })
    }

    /// The global consistent mass matrix, with both triangles and the added masses.
    ///
    /// # Errors
    /// Unless there is one positive area for each member.
    pub fn mass_matrix(&self, areas: &[f64]) -> Result<CscMatrix<f64>, Error> {
        self.assemble(
            areas,
            true,
            |bar, same_end, a, b| if a == b { bar.mass / if same_end { 3.0 } else { 6.0 } } else { 0.0 },
        )
    }

    fn assemble(
        &self,
        areas: &[f64],
        added_masses: bool,
        entry: impl Fn(&Bar, bool, usize, usize) -> f64,
    ) -> Result<CscMatrix<f64>, Error> {
        let geometry = &self.0.geometry;
        geometry.check_areas(areas)?;
        let (dimension, size) = (geometry.dimension, geometry.free().count());
        let mut rows = vec![None; geometry.held.len()];
        let mut matrix = CooMatrix::new(size, size);
        for (row, place) in geometry.free().enumerate() {
            rows[place] = Some(row);
            if added_masses {
                matrix.push(row, row, geometry.masses[place / dimension]);
            }
        }
        for (bar, area) in geometry.bars.iter().zip(areas) {
            let places = bar.ends.iter().flat_map(|&end| (0..dimension).map(move |axis| (end, axis)));
            let free = places.filter_map(|(end, axis)| Some((end, axis, rows[end * dimension + axis]?)));
            for (end, a, row) in free.clone() {
                for (other, b, column) in free.clone() {
                    let value = area * entry(bar, end == other, a, b);
                    if value != 0.0 {
                        matrix.push(row, column, value);
                    }
                }
            }
        }
        Ok(CscMatrix::from(&matrix))
    }
}
