//! The pin-jointed bar, which is every member's axial part.
//!
//! `K`, `M` and `K_G` are its stiffness, mass and geometric matrices. Every slice is a field of the whole truss, of
//! which it touches only its own dofs, and `a` and `b` are the two fields of `modes`. A method `_in_lanes` works on one
//! design in each SIMD lane, in `D` dimensions.

use pulp::{Scalar, Simd};

use super::centerline::{Centerline, ShapeRate};
use super::material::Material;
use super::vector::{Block, IDENTITY, Vector, VectorDofs, across};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bar {
    line: Centerline,
    axial_stiffness: f64,
    mass: f64,
}

/// The matrix `[k −k; −k k]`, where `k` gives the force between the ends for a motion of one against the other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BarStiffness {
    pub direction: Vector,
    /// `E A / L`.
    along: f64,
    /// `N / L`, the geometric stiffness.
    across: f64,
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

impl BarStiffness {
    /// `k` times a motion.
    #[inline(always)]
    fn times(&self, motion: Vector) -> Vector {
        motion * self.across + self.direction * ((self.along - self.across) * self.direction.dot(&motion))
    }

    /// One block, as a number and the block that it multiplies.
    #[inline(always)]
    pub fn block(&self, row: usize, column: usize) -> (f64, Block) {
        let scaled = self.direction * (self.along - self.across);
        let mut block = [self.direction * scaled.x, self.direction * scaled.y, self.direction * scaled.z];
        for (axis, entries) in block.iter_mut().enumerate() {
            entries[axis] += self.across;
        }
        (if row == column { 1.0 } else { -1.0 }, block)
    }

    /// `E A / L`, or 0 if the member is slack.
    pub fn axial(&self) -> f64 {
        self.along
    }

    pub fn with_axial(self, along: f64) -> Self {
        Self { along, ..self }
    }

    pub fn without_geometric_part(self) -> Self {
        Self { across: 0.0, ..self }
    }
}

impl Bar {
    pub fn new(line: Centerline, material: Material) -> Self {
        Self { line, axial_stiffness: material.youngs_modulus / line.length, mass: material.density * line.length }
    }

    pub fn centerline(&self) -> &Centerline {
        &self.line
    }

    /// Its matrices have a row and a column of blocks for each of these.
    pub fn dofs(&self) -> &[VectorDofs] {
        &self.line.ends
    }

    /// `E / L`, the axial stiffness for one unit of area.
    pub fn axial_stiffness(&self) -> f64 {
        self.axial_stiffness
    }

    pub fn stiffness(&self, area: f64) -> BarStiffness {
        self.unit_stiffness().with_axial(area * self.axial_stiffness)
    }

    /// `K + load_factor · K_G` under an axial force.
    pub fn stressed_stiffness(&self, area: f64, force: f64, load_factor: f64) -> BarStiffness {
        BarStiffness { across: load_factor * (force / self.line.length), ..self.stiffness(area) }
    }

    /// A matrix without units whose energy is the square of the [deformation](Self::deformation).
    pub fn unit_stiffness(&self) -> BarStiffness {
        BarStiffness { direction: self.line.cosines, along: 1.0, across: 0.0 }
    }

    /// One block of `factor · M`, as a number and the block that it multiplies.
    ///
    /// The consistent mass matrix is `m/6 [2 1; 1 2]` along each axis.
    pub fn mass_block(&self, area: f64, factor: f64, row: usize, column: usize) -> (f64, Block) {
        let share = if row == column { 1.0 / 3.0 } else { 1.0 / 6.0 };
        (factor * share * self.mass * area, IDENTITY)
    }

    /// Adds one of its stiffness matrices times `field` to `out`.
    #[inline(always)]
    pub fn add_resistance(&self, stiffness: &BarStiffness, field: &[f64], out: &mut [f64]) {
        self.line.add_opposite_forces(stiffness.times(self.line.relative_motion(field)), out);
    }

    /// Adds `factor · M` times `field` to `out`.
    #[inline(always)]
    pub fn add_inertia(&self, area: f64, factor: f64, field: &[f64], out: &mut [f64]) {
        let sixth = factor / 6.0 * self.mass * area;
        let [from, to] = self.line.ends;
        let (first, second) = (from.read(field), to.read(field));
        from.add((first * 2.0 + second) * sixth, out);
        to.add((first + second * 2.0) * sixth, out);
    }

    /// The motion on which its force does work.
    #[inline(always)]
    pub fn deformation(&self, field: &[f64]) -> f64 {
        self.line.elongation(field)
    }

    /// Adds the nodal forces that hold it under `force`.
    #[inline(always)]
    pub fn add_end_forces(&self, force: f64, field: &mut [f64]) {
        self.line.add_axial_forces(force, field);
    }

    #[inline(always)]
    pub fn stress_in_lanes<S: Simd, const D: usize>(&self, simd: S, displacements: &[S::f64s]) -> S::f64s {
        simd.mul_f64s(simd.splat_f64s(self.axial_stiffness), self.line.elongation_in_lanes::<S, D>(simd, displacements))
    }

    /// Adds the nodal loads of `load` on each unit of `loaded_length`.
    #[inline]
    pub fn add_line_load(&self, load: Vector, loaded_length: f64, field: &mut [f64]) {
        for end in self.line.ends {
            end.add(load * (0.5 * loaded_length), field);
        }
    }

    #[inline]
    pub fn add_weight(&self, area: f64, gravity: Vector, field: &mut [f64]) {
        self.add_line_load(gravity, self.mass * area, field);
    }

    #[inline(always)]
    pub fn add_weight_in_lanes<S: Simd>(
        &self,
        simd: S,
        area: S::f64s,
        axis: usize,
        gravity: f64,
        field: &mut [S::f64s],
    ) {
        let half_weight = simd.mul_f64s(area, simd.splat_f64s(0.5 * self.mass * gravity));
        for end in self.line.ends {
            field[end.at(axis)] = simd.add_f64s(field[end.at(axis)], half_weight);
        }
    }

    /// The work on `field` of its weight, for one unit of area and of gravity along `axis`.
    #[inline]
    pub fn weight_work(&self, axis: usize, field: &[f64]) -> f64 {
        let [from, to] = self.line.ends;
        0.5 * self.mass * (field[from.at(axis)] + field[to.at(axis)])
    }

    /// Adds the forces with which it pushes on nodes that have moved only as their supports have.
    #[inline(always)]
    pub fn add_restraint_in_lanes<S: Simd, const D: usize>(
        &self,
        simd: S,
        area: S::f64s,
        imposed: Imposition<'_>,
        field: &mut [S::f64s],
    ) {
        let elongation = self.line.elongation_in_lanes::<_, D>(Scalar, imposed.settlements);
        let pressure = self.axial_stiffness * (imposed.free_elongation - elongation);
        let [from, to] = self.line.ends;
        for axis in 0..D {
            let force = simd.mul_f64s(area, simd.splat_f64s(pressure * self.line.cosines[axis]));
            field[from.at(axis)] = simd.sub_f64s(field[from.at(axis)], force);
            field[to.at(axis)] = simd.add_f64s(field[to.at(axis)], force);
        }
    }

    /// The element turned as it is after these displacements.
    pub fn displaced(&self, displacements: &[f64]) -> Self {
        Self { line: Centerline { cosines: self.line.displaced_span(displacements).normalize(), ..self.line }, ..*self }
    }

    /// Gives its tangent stiffness and its stress, and adds the nodal forces that hold it to `resisted`.
    ///
    /// A member that takes tension only has a `slack_margin`, and is slack once it is too long by more than that.
    ///
    /// The force is `E A (l − L)/L` along the present direction, for the present length `l`.
    #[inline]
    pub fn deform(
        &self,
        area: f64,
        displacements: &[f64],
        free_elongation: f64,
        slack_margin: Option<f64>,
        resisted: &mut [f64],
    ) -> (BarStiffness, f64) {
        let line = &self.line;
        let (motion, span) = (line.relative_motion(displacements), line.displaced_span(displacements));
        let length = span.norm();
        // `l − L`, without the cancellation.
        let growth = (2.0 * line.length * line.cosines.dot(&motion) + motion.dot(&motion)) / (length + line.length);
        let stretch = growth - free_elongation;
        let stress = self.axial_stiffness * if slack_margin.is_some() { stretch.max(0.0) } else { stretch };
        let direction = span / length;
        line.add_opposite_forces(direction * (stress * area), resisted);
        let is_slack = slack_margin.is_some_and(|margin| stretch < -margin);
        let along = if is_slack { 0.0 } else { area * self.axial_stiffness };
        (BarStiffness { direction, along, across: stress * area / length }, stress)
    }

    /// The work on `field` of the nodal forces that hold it against what is imposed.
    pub fn restraint_work(&self, tangent: &BarStiffness, imposed: Imposition<'_>, field: &[f64]) -> f64 {
        let of_settlements = tangent.times(self.line.relative_motion(imposed.settlements));
        let pull = of_settlements - tangent.direction * (tangent.along * imposed.free_elongation);
        pull.dot(&self.line.relative_motion(field))
    }

    /// Its part of the tangent stiffness in `mode`. The derivative of that by the displacements is added to `slopes`.
    pub fn reserve(
        &self,
        tangent: &BarStiffness,
        area: f64,
        displacements: &[f64],
        imposed: Option<Imposition<'_>>,
        mode: &[f64],
        slopes: &mut [f64],
    ) -> Reserve {
        let length = self.line.displaced_span(displacements).norm();
        let motion = self.line.relative_motion(mode);
        let (stretch, sideways) = (tangent.direction.dot(&motion), across(motion, tangent.direction));
        let scale = (tangent.along - tangent.across) / length;
        let by_motion = sideways * (2.0 * scale * stretch) + tangent.direction * (scale * sideways.norm_squared());
        self.line.add_opposite_forces(by_motion, slopes);
        let by_free_elongation = -tangent.along / length * sideways.norm_squared();
        let by_load_factor = imposed.map_or(0.0, |Imposition { settlements, free_elongation }| {
            by_motion.dot(&self.line.relative_motion(settlements)) + by_free_elongation * free_elongation
        });
        let value = motion.dot(&tangent.times(motion));
        Reserve { value, by_area: value / area, by_load_factor }
    }

    /// `aᵀ (dK/dA) b`.
    #[inline]
    pub fn stiffness_by_area(&self, [a, b]: [&[f64]; 2]) -> f64 {
        self.axial_stiffness * self.line.elongation(a) * self.line.elongation(b)
    }

    /// `factor · aᵀ (dM/dA) b`.
    #[inline]
    pub fn mass_by_area(&self, factor: f64, [a, b]: [&[f64]; 2]) -> f64 {
        let [from, to] = self.line.ends;
        let at_first = from.read(a).component_mul(&(from.read(b) * 2.0 + to.read(b)));
        let at_second = to.read(a).component_mul(&(from.read(b) + to.read(b) * 2.0));
        factor * self.mass / 6.0 * from.sum(at_first + at_second)
    }

    /// `aᵀ (dK_G/dN) b`, for its axial force `N`.
    #[inline]
    pub fn geometric_by_force(&self, [a, b]: [&[f64]; 2]) -> f64 {
        self.line.sideways_motion(a).dot(&self.line.relative_motion(b)) / self.line.length
    }

    /// The rate of `aᵀ K b` for one unit of area.
    pub fn stiffness_by_shape(&self, rate: &ShapeRate, modes: [&[f64]; 2]) -> f64 {
        let [a, b] = modes.map(|mode| self.line.relative_motion(mode));
        let (along_a, along_b) = (a.dot(&self.line.cosines), b.dot(&self.line.cosines));
        let by_turning = a.dot(&rate.cosines) * along_b + along_a * b.dot(&rate.cosines);
        self.axial_stiffness * (by_turning - along_a * along_b * rate.length / self.line.length)
    }

    /// The rate of `aᵀ M b` for one unit of area.
    pub fn mass_by_shape(&self, rate: &ShapeRate, modes: [&[f64]; 2]) -> f64 {
        self.mass_by_area(1.0, modes) * rate.length / self.line.length
    }

    /// The rate of `aᵀ K_G b` under a constant force.
    pub fn geometric_by_shape(&self, rate: &ShapeRate, force: f64, modes: [&[f64]; 2]) -> f64 {
        // For a unit force, `aᵀ K_G b` is `aᵀb / L`, less `aᵀ K b / (E A)`.
        let [a, b] = modes.map(|mode| self.line.relative_motion(mode));
        let of_stiffness = self.stiffness_by_shape(rate, modes) / self.axial_stiffness;
        force * (-a.dot(&b) * rate.length / self.line.length - of_stiffness) / self.line.length
    }

    /// The rate of its force while the displacements in `field` stay as they are.
    ///
    /// The force is `(E A / L) (cᵀΔu − e)`, for the cosines `c` and the free elongation `e`.
    pub fn force_by_shape(&self, rate: &ShapeRate, area: f64, force: f64, thermal_strain: f64, field: &[f64]) -> f64 {
        let stretching = rate.cosines.dot(&self.line.relative_motion(field)) - thermal_strain * rate.length;
        area * self.axial_stiffness * stretching - force * rate.length / self.line.length
    }

    /// Adds the rate of its [end forces](Self::add_end_forces).
    pub fn add_end_forces_by_shape(&self, rate: &ShapeRate, force: f64, force_rate: f64, field: &mut [f64]) {
        self.line.add_opposite_forces(rate.cosines * force + self.line.cosines * force_rate, field);
    }
}
