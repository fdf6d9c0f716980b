//! What a beam adds to its bar: its bows in two planes, and its twist.
//!
//! It works on [`Local`] motions, which are all lengths: a slope or a twist is multiplied by the beam's length. A plane
//! is numbered as in [`Inertia::bending`]. An end that is not rigid has dofs of its own, as the higher shapes have.

use std::ops::Range;

use nalgebra::SVector;

use super::bar::{BarStiffness, Imposition, Reserve};
use super::beam::{Beam, End, Inertia};
use super::bows::{self, Bow, INTEGRALS, SHAPES};
use super::centerline::Centerline;
use super::diagram::Diagram;
use super::material::Material;
use super::vector::{Vector, across};

const TWIST: usize = 2 * SHAPES;
const TRANSLATIONS: usize = TWIST + 1;

/// The bow in each plane, the twist, and the translation of each end. Or the forces that do work on those.
pub(crate) type Local = SVector<f64, { TRANSLATIONS + 6 }>;

fn bow(local: &Local, plane: usize) -> Bow {
    local.fixed_rows::<SHAPES>(plane * SHAPES).into()
}

fn of_bows(bow: impl Fn(usize) -> Bow) -> Local {
    let mut local = Local::zeros();
    (0..2).for_each(|plane| local.fixed_rows_mut::<SHAPES>(plane * SHAPES).copy_from(&bow(plane)));
    local
}

fn translation(local: &Local, end: usize) -> Vector {
    local.fixed_rows::<3>(TRANSLATIONS + 3 * end).into()
}

fn of_translations(ends: [Vector; 2]) -> Local {
    let mut local = Local::zeros();
    (0..2).for_each(|end| local.fixed_rows_mut::<3>(TRANSLATIONS + 3 * end).copy_from(&ends[end]));
    local
}

/// Where a beam's dofs are in a field, besides the translations of its nodes.
#[derive(Clone, Debug)]
pub(crate) struct BeamDofs {
    /// The rotations of the node at each rigid end, and otherwise empty.
    pub rotations: [Range<usize>; 2],
    pub own: Range<usize>,
    /// A field holds each rotation times this length.
    pub lever: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Flexure {
    pub member: usize,
    pub dofs: BeamDofs,
    /// Each of its dofs, with the motion for one unit of it. The translations come first.
    pub motions: Vec<(usize, Local)>,
    beam: Beam,
    line: Centerline,
    axes: [Vector; 3],
    material: Material,
    /// The axial force and the motion about which derivatives are taken. Both are 0 in a linear analysis.
    pub stressed: (f64, Local),
}

/// A beam's stiffness matrix, less that of its bar.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BeamStiffness {
    inertia: Inertia,
    force: f64,
    /// Once it has bowed: `E A / L`, and how its bar's motion and its bow stretch it.
    stretching: Option<(f64, Local, Local)>,
}

impl BeamStiffness {
    /// `K + K_G` under an axial force.
    pub fn new(inertia: Inertia, force: f64) -> Self {
        Self { inertia, force, stretching: None }
    }

    pub fn without_geometric_part(self) -> Self {
        Self { force: 0.0, ..self }
    }
}

impl Beam {
    /// The shapes in each plane that no node's rotation decides.
    pub(crate) fn own_shapes(self) -> impl Iterator<Item = usize> {
        (0..SHAPES).filter(move |&shape| self.ends.get(shape).map_or(self.bows, |&end| end != End::Rigid))
    }
}

impl Flexure {
    /// The section's height points as nearly as it can along `web`.
    pub fn new(member: usize, beam: Beam, dofs: BeamDofs, line: Centerline, web: Vector, material: Material) -> Self {
        let axes = line.axes(web);
        let dimension = line.ends[0].count as usize;
        let (planes, normals) = (0..dimension - 1, &axes[1..]);
        let is_rigid = |end: &usize| beam.ends[*end] == End::Rigid;
        let mut motions = Vec::with_capacity(2 * 6 + dofs.own.len());
        for (end, sign) in [(0, 1.0), (1, -1.0)] {
            for (axis, dof) in line.ends[end].range().enumerate() {
                let mut motion = Local::ith(TRANSLATIONS + 3 * end + axis, 1.0);
                // The line between the ends turns, and leaves a rigid end behind.
                for plane in planes.clone() {
                    (0..2).filter(is_rigid).for_each(|own| motion[plane * SHAPES + own] = sign * normals[plane][axis]);
                }
                motions.push((dof, motion));
            }
        }
        let twists = !beam.ends.contains(&End::Hinged);
        let scale = line.length / dofs.lever;
        for (end, sign) in [(0, -1.0), (1, 1.0)] {
            // A node in a plane turns about z alone.
            for (dof, axis) in dofs.rotations[end].clone().rev().zip([2, 1, 0]) {
                let mut motion = Local::ith(TWIST, if twists { sign * scale * axes[0][axis] } else { 0.0 });
                for plane in planes.clone() {
                    motion[plane * SHAPES + end] = scale * axes[0].cross(&normals[plane])[axis];
                }
                motions.push((dof, motion));
            }
        }
        let own = planes.flat_map(|plane| beam.own_shapes().map(move |shape| Local::ith(plane * SHAPES + shape, 1.0)));
        motions.extend(dofs.own.clone().zip(own));
        Self { member, dofs, motions, beam, line, axes, material, stressed: (0.0, Local::zeros()) }
    }

    /// The same beam on another line.
    pub fn on(&self, line: Centerline, web: Vector, material: Material) -> Self {
        Self::new(self.member, self.beam, self.dofs.clone(), line, web, material)
    }

    pub fn motion(&self, field: &[f64]) -> Local {
        self.motions.iter().fold(Local::zeros(), |sum, (dof, motion)| sum + motion * field[*dof])
    }

    pub fn add_forces(&self, forces: &Local, field: &mut [f64]) {
        self.motions.iter().for_each(|(dof, motion)| field[*dof] += motion.dot(forces));
    }

    /// `K` times a motion.
    pub fn elastic_forces(&self, inertia: Inertia, motion: &Local) -> Local {
        let cube = self.line.length.powi(3);
        let stiffness = |plane: usize| self.material.youngs_modulus * inertia.bending[plane] / cube;
        let mut forces = of_bows(|plane| INTEGRALS.curvatures * bow(motion, plane) * stiffness(plane));
        forces[TWIST] = self.material.shear_modulus * inertia.torsion / cube * motion[TWIST];
        forces
    }

    /// `K_G` times a motion, for a unit force. It is also how fast a further bow stretches a beam that has that motion.
    pub fn bow_slopes(&self, motion: &Local) -> Local {
        if !self.beam.bows {
            return Local::zeros();
        }
        of_bows(|plane| INTEGRALS.slopes * bow(motion, plane) / self.line.length)
    }

    /// One of its stiffness matrices times a motion.
    pub fn resistance(&self, stiffness: &BeamStiffness, motion: &Local) -> Local {
        let mut forces = self.elastic_forces(stiffness.inertia, motion) + self.bow_slopes(motion) * stiffness.force;
        if let Some((along, of_bar, of_bow)) = &stiffness.stretching {
            forces += (of_bar + of_bow) * (along * of_bow.dot(motion)) + of_bow * (along * of_bar.dot(motion));
        }
        forces
    }

    /// What is left of a motion without that of the ends, which is all that strains it.
    pub fn deformation(motion: &Local) -> Local {
        motion - of_translations([0, 1].map(|end| translation(motion, end)))
    }

    /// `M` times a motion, for a unit area and less the bar's part.
    pub fn inertia_forces(&self, motion: &Local) -> Local {
        if !self.beam.bows {
            return Local::zeros();
        }
        let (with_ends, normals) = (&INTEGRALS.with_ends, &self.axes[1..]);
        let on_bows = of_bows(|plane| {
            let of_end = |end: usize| with_ends[end] * translation(motion, end).dot(&normals[plane]);
            INTEGRALS.shapes * bow(motion, plane) + of_end(0) + of_end(1)
        });
        let on_end = |end: usize| (0..2).map(|plane| normals[plane] * with_ends[end].dot(&bow(motion, plane))).sum();
        (on_bows + of_translations([0, 1].map(on_end))) * (self.material.density * self.line.length)
    }

    /// The forces on its bows of a load that is spread evenly, given as a whole.
    pub fn spread_load(&self, load: Vector) -> Local {
        of_bows(|plane| (INTEGRALS.with_ends[0] + INTEGRALS.with_ends[1]) * load.dot(&self.axes[1 + plane]))
    }

    pub fn point_load(&self, share: f64, force: Vector) -> Local {
        of_bows(|plane| bows::at(share) * force.dot(&self.axes[1 + plane]))
    }

    /// For a unit area.
    pub fn weight(&self, gravity: Vector) -> Local {
        self.spread_load(gravity * (self.material.density * self.line.length))
    }

    /// The motion whose work gives the moment at one end, from the forces that hold the beam.
    pub fn moment_arm(&self, plane: usize, end: usize) -> Local {
        let length = if self.beam.ends[end] == End::Rigid { self.line.length } else { 0.0 };
        Local::ith(plane * SHAPES + end, if end == 0 { -length } else { length })
    }

    /// Completes its bar's diagram, from the forces that hold it and, to second order, its motion.
    pub fn complete(&self, diagram: &mut Diagram, holding: &Local, displaced: Option<&Local>) {
        diagram.end_moments = [0, 1].map(|plane| [0, 1].map(|end| self.moment_arm(plane, end).dot(holding)));
        diagram.torque = holding[TWIST] * self.line.length;
        diagram.bows = displaced.filter(|_| self.beam.bows).map(|motion| [0, 1].map(|plane| bow(motion, plane)));
    }

    // Large displacements. Only the bar turns with its nodes, so the bending holds to second order.

    /// By how much its bow draws its ends together.
    pub fn shortening(&self, motion: &Local) -> f64 {
        0.5 * motion.dot(&self.bow_slopes(motion))
    }

    /// Its tangent stiffness, beside that of its `bar` under this force.
    pub fn tangent(&self, inertia: Inertia, force: f64, bar: &BarStiffness, motion: &Local) -> BeamStiffness {
        let of_bar = of_translations([-bar.direction, bar.direction]);
        let stretching = self.beam.bows.then(|| (bar.axial(), of_bar, self.bow_slopes(motion)));
        BeamStiffness { inertia, force, stretching }
    }

    /// What it adds to its bar's [restraint work](super::Bar::restraint_work).
    pub fn restraint_work(&self, tangent: &BeamStiffness, imposed: Imposition<'_>, field: &[f64]) -> f64 {
        let of_strain = tangent.stretching.map_or(Local::zeros(), |(along, _, of_bow)| of_bow * along);
        let forces = self.resistance(tangent, &self.motion(imposed.settlements)) - of_strain * imposed.free_elongation;
        forces.dot(&self.motion(field))
    }

    /// What it adds to its bar's [reserve](super::Bar::reserve), with the derivative by the area times that area.
    pub fn reserve(
        &self,
        tangent: &BeamStiffness,
        displacements: &[f64],
        imposed: Option<Imposition<'_>>,
        mode: &[f64],
        slopes: &mut [f64],
    ) -> Reserve {
        let motion = self.motion(mode);
        let value = motion.dot(&self.resistance(tangent, &motion));
        let Some((along, of_bar, of_bow)) = tangent.stretching else { return Reserve { value, ..Reserve::default() } };
        // The axial part of the reserve is `k s² + N q`, for the first and second rates `s` and `q` of the stretch.
        let relative = self.line.relative_motion(mode);
        let turn = across(relative, translation(&of_bar, 1)) / self.line.displaced_span(displacements).norm();
        let bowing = self.bow_slopes(&motion);
        let [by_bar, by_bow] = [of_bar, of_bow].map(|rates| rates.dot(&motion));
        let (second_by_bar, second_by_bow) = (turn.dot(&relative), bowing.dot(&motion));
        let of_first = of_translations([-turn, turn]) * by_bow + bowing * (by_bar + by_bow);
        let by_motion = (of_first * 2.0 + of_bar * second_by_bow + of_bow * (second_by_bar + second_by_bow)) * along;
        self.add_forces(&by_motion, slopes);
        let by_load_factor = imposed.map_or(0.0, |Imposition { settlements, free_elongation }| {
            by_motion.dot(&self.motion(settlements)) - along * second_by_bow * free_elongation
        });
        Reserve { value, by_area: value - motion.dot(&self.elastic_forces(tangent.inertia, &motion)), by_load_factor }
    }
}
