use pulp::Simd;

use super::centerline::{Centerline, ShapeRate};
use super::vector::{Block, Vector, VectorDofs};

/// A member as assembly, analyses and sensitivities see it.
///
/// `K`, `M` and `K_G` are its stiffness, mass and geometric matrices. Every slice is a field of the whole truss, of
/// which the element touches only its own dofs, and `a` and `b` are the two fields of `modes`. A method `_in_lanes`
/// works on one design in each SIMD lane, in `D` dimensions.
pub(crate) trait Element: Copy {
    type Stiffness: StiffnessMatrix;

    fn centerline(&self) -> &Centerline;
    /// Its matrices have a row and a column of blocks for each of these.
    fn dofs(&self) -> &[VectorDofs];
    /// `E / L`, the axial stiffness for one unit of area.
    fn axial_stiffness(&self) -> f64;
    /// `ρ L`, the mass for one unit of area.
    fn mass(&self) -> f64;

    // Matrices.

    fn stiffness(&self, area: f64) -> Self::Stiffness;
    /// `K + load_factor · K_G` under an axial force.
    fn stressed_stiffness(&self, area: f64, force: f64, load_factor: f64) -> Self::Stiffness;
    /// A matrix without units whose energy is the square of the [deformation](Self::deformation).
    fn unit_stiffness(&self) -> Self::Stiffness;
    /// One block of `factor · M`, as a number and the block that it multiplies.
    fn mass_block(&self, area: f64, factor: f64, row: usize, column: usize) -> (f64, Block);
    /// Adds one of its stiffness matrices times `field` to `out`.
    fn add_resistance(&self, stiffness: &Self::Stiffness, field: &[f64], out: &mut [f64]);
    /// Adds `factor · M` times `field` to `out`.
    fn add_inertia(&self, area: f64, factor: f64, field: &[f64], out: &mut [f64]);

    // Forces and loads.

    /// The motion on which its force does work.
    fn deformation(&self, field: &[f64]) -> f64;
    /// Adds the nodal forces that hold it under `force`.
    fn add_end_forces(&self, force: f64, field: &mut [f64]);
    fn stress_in_lanes<S: Simd, const D: usize>(&self, simd: S, displacements: &[S::f64s]) -> S::f64s;
    /// Adds the nodal loads of `load` on each unit of `loaded_length`.
    fn add_line_load(&self, load: Vector, loaded_length: f64, field: &mut [f64]);
    fn add_weight(&self, area: f64, gravity: Vector, field: &mut [f64]);
    fn add_weight_in_lanes<S: Simd>(&self, simd: S, area: S::f64s, axis: usize, gravity: f64, field: &mut [S::f64s]);
    /// The work on `field` of its weight, for one unit of area and of gravity along `axis`.
    fn weight_work(&self, axis: usize, field: &[f64]) -> f64;
    /// Adds the forces with which it pushes on nodes that have moved only as their supports have.
    fn add_restraint_in_lanes<S: Simd, const D: usize>(
        &self,
        simd: S,
        area: S::f64s,
        imposed: Imposition<'_>,
        field: &mut [S::f64s],
    );

    // Large displacements.

    /// The element turned as it is after these displacements.
    fn displaced(&self, displacements: &[f64]) -> Self;
    /// Gives its tangent stiffness and its stress, and adds the nodal forces that hold it to `resisted`.
    ///
    /// A member that takes tension only has a `slack_margin`, and is slack once it is too long by more than that.
    fn deform(
        &self,
        area: f64,
        displacements: &[f64],
        free_elongation: f64,
        slack_margin: Option<f64>,
        resisted: &mut [f64],
    ) -> (Self::Stiffness, f64);
    /// The work on `field` of the nodal forces that hold it against what is imposed.
    fn restraint_work(&self, tangent: &Self::Stiffness, imposed: Imposition<'_>, field: &[f64]) -> f64;
    /// Its part of the tangent stiffness in `mode`. The derivative of that by the displacements is added to `slopes`.
    fn reserve(
        &self,
        tangent: &Self::Stiffness,
        area: f64,
        displacements: &[f64],
        imposed: Option<Imposition<'_>>,
        mode: &[f64],
        slopes: &mut [f64],
    ) -> Reserve;

    // Derivatives.

    /// `aᵀ (dK/dA) b`.
    fn stiffness_by_area(&self, modes: [&[f64]; 2]) -> f64;
    /// `factor · aᵀ (dM/dA) b`.
    fn mass_by_area(&self, factor: f64, modes: [&[f64]; 2]) -> f64;
    /// `aᵀ (dK_G/dN) b`, for its axial force `N`.
    fn geometric_by_force(&self, modes: [&[f64]; 2]) -> f64;
    /// The rate of `aᵀ K b` for one unit of area.
    fn stiffness_by_shape(&self, rate: &ShapeRate, modes: [&[f64]; 2]) -> f64;
    /// The rate of `aᵀ M b` for one unit of area.
    fn mass_by_shape(&self, rate: &ShapeRate, modes: [&[f64]; 2]) -> f64;
    /// The rate of `aᵀ K_G b` under a constant force.
    fn geometric_by_shape(&self, rate: &ShapeRate, force: f64, modes: [&[f64]; 2]) -> f64;
    /// The rate of its force while the displacements in `field` stay as they are.
    fn force_by_shape(&self, rate: &ShapeRate, area: f64, force: f64, thermal_strain: f64, field: &[f64]) -> f64;
    /// Adds the rate of its [end forces](Self::add_end_forces).
    fn add_end_forces_by_shape(&self, rate: &ShapeRate, force: f64, force_rate: f64, field: &mut [f64]);
}

/// An element's stiffness matrix, in a form that suits the element.
pub(crate) trait StiffnessMatrix: Copy {
    /// One block, as a number and the block that it multiplies.
    fn block(&self, row: usize, column: usize) -> (f64, Block);
    /// `E A / L`, or 0 if the member is slack.
    fn axial(&self) -> f64;
    fn with_axial(self, axial: f64) -> Self;
    fn without_geometric_part(self) -> Self;
}

/// What one load case imposes on one member.
#[derive(Clone, Copy)]
pub(crate) struct Imposition<'a> {
    /// A field of the displacements of the rigid supports.
    pub settlements: &'a [f64],
    /// How much longer the member would be if nothing held it.
    pub free_elongation: f64,
}

/// One member's part of a quantity that is 0 where stability ends, and its derivatives with the free dofs held still.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reserve {
    pub value: f64,
    pub by_area: f64,
    pub by_load_factor: f64,
}
