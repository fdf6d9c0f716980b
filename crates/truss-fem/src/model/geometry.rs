use super::dof_map::DofMap;
use super::supports::{Inclines, Spring};
use crate::element::{Bar, BarStiffness, BeamStiffness, Centerline, Flexure, Vector};
use crate::slices::scatter;
use crate::{Error, Inertia, Material};

/// The checked nodes, members and supports that every analysis reads.
#[derive(Clone, Debug)]
pub(crate) struct Geometry {
    pub dofs: DofMap,
    pub members: Vec<Bar>,
    /// What the beams add to their bars, in the order of the members.
    pub beams: Vec<Flexure>,
    /// Each member's material.
    pub materials: Vec<Material>,
    pub orientation: Orientation,
    /// The direction that each member's height follows as nearly as it can.
    pub webs: Vec<Vector>,
    /// The members that take tension only, in ascending order.
    pub ties: Vec<usize>,
    /// The mass added at each node.
    pub masses: Vec<f64>,
    pub springs: Vec<Spring>,
    pub inclines: Inclines,
}

/// The directions that were asked for the heights of the sections.
#[derive(Clone, Debug)]
pub(crate) struct Orientation {
    pub up: Vector,
    /// The members that have one of their own.
    pub own: Vec<(usize, Vector)>,
}

impl Orientation {
    pub fn webs(&self, members: &[Bar]) -> Vec<Vector> {
        let mut webs: Vec<Vector> = members.iter().map(|member| member.centerline().web(self.up)).collect();
        self.own.iter().for_each(|&(member, wanted)| webs[member] = members[member].centerline().web(wanted));
        webs
    }
}

/// The sizes of one design: an area for each member, and an inertia for each beam.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sections<'a> {
    pub areas: &'a [f64],
    pub inertias: &'a [Inertia],
}

/// One stiffness matrix of the whole truss but for its springs, member by member.
#[derive(Clone, Debug)]
pub(crate) struct Stiffnesses {
    pub bars: Vec<BarStiffness>,
    pub beams: Vec<BeamStiffness>,
}

impl Geometry {
    /// The same members between nodes at these places, which are laid out like translations.
    pub fn moved_to(&self, coordinates: &[f64]) -> Result<Self, Error> {
        Error::check_length("coordinates", self.dofs.translations(), coordinates.len())?;
        let mut moved = self.clone();
        for (index, (member, &material)) in moved.members.iter_mut().zip(&self.materials).enumerate() {
            *member = Bar::new(Centerline::new(index, member.centerline().ends, coordinates)?, material);
        }
        moved.webs = moved.orientation.webs(&moved.members);
        moved.dofs.set_lever(moved.beams.iter().map(|beam| moved.members[beam.member].centerline().length));
        moved.fit_beams_to_bars();
        Ok(moved)
    }

    /// The same members, built with their nodes out of place by these offsets and with this share of their stiffness.
    pub fn imperfect(&self, offsets: &[f64], stiffness: f64) -> Self {
        let mut built = self.clone();
        for (member, material) in built.members.iter_mut().zip(&mut built.materials) {
            let line = member.centerline();
            *material = material.softened(stiffness);
            *member = Bar::new(line.stretched(line.relative_motion(offsets)), *material);
        }
        built.springs.iter_mut().for_each(|spring| spring.stiffness *= stiffness);
        built.fit_beams_to_bars();
        built
    }

    fn fit_beams_to_bars(&mut self) {
        for beam in &mut self.beams {
            beam.dofs.lever = self.dofs.lever;
            *beam =
                beam.on(*self.members[beam.member].centerline(), self.webs[beam.member], self.materials[beam.member]);
        }
    }

    /// The same members, turned and bowed as they are after these displacements, and under these axial forces.
    pub fn displaced(&self, displacements: &[f64], force: impl Fn(usize) -> f64) -> Self {
        let mut displaced = self.clone();
        displaced.members.iter_mut().for_each(|member| *member = member.displaced(displacements));
        displaced.beams.iter_mut().for_each(|beam| beam.stressed = (force(beam.member), beam.motion(displacements)));
        displaced
    }

    /// A member's index among the beams, if it is one.
    #[inline]
    pub fn beam_of(&self, member: usize) -> Option<usize> {
        self.beams.binary_search_by_key(&member, |beam| beam.member).ok()
    }

    /// `K + load_factor · K_G` under these axial forces, or under none if they are left out.
    pub fn stiffnesses(&self, sections: Sections<'_>, forces: &[f64], load_factor: f64) -> Stiffnesses {
        let force = |member: usize| forces.get(member).copied().unwrap_or(0.0);
        let bars = self.members.iter().zip(sections.areas).enumerate();
        let beams = self.beams.iter().zip(sections.inertias);
        Stiffnesses {
            bars: bars.map(|(index, (bar, &area))| bar.stressed_stiffness(area, force(index), load_factor)).collect(),
            beams: beams
                .map(|(beam, &inertia)| BeamStiffness::new(inertia, load_factor * force(beam.member)))
                .collect(),
        }
    }

    /// The compiled kernel takes bars on supports that just hold axes.
    pub fn suits_compiled_kernel(&self) -> bool {
        self.beams.is_empty() && self.springs.is_empty() && self.inclines.normals.is_empty()
    }

    /// Takes from a field all that rigid supports hold.
    pub fn keep_free_part(&self, field: &mut [f64]) {
        for dof in self.dofs.held() {
            field[dof] = 0.0;
        }
        self.inclines.project(field);
    }

    /// One of many fields without a pattern that the supports allow, from which to start an iteration.
    pub fn scattered_field(&self, index: usize) -> Vec<f64> {
        let mut field: Vec<f64> = (0..self.dofs.len()).map(|dof| scatter(index * self.dofs.len() + dof)).collect();
        self.keep_free_part(&mut field);
        field
    }

    /// Adds the forces that hold the springs at these displacements.
    pub fn add_spring_forces(&self, displacements: &[f64], out: &mut [f64]) {
        for spring in &self.springs {
            out[spring.dof] += spring.stiffness * displacements[spring.dof];
        }
    }

    /// Writes the forces that hold members of these stiffnesses at these displacements.
    pub fn write_member_forces(&self, stiffnesses: &Stiffnesses, displacements: &[f64], out: &mut [f64]) {
        out.fill(0.0);
        for (member, stiffness) in self.members.iter().zip(&stiffnesses.bars) {
            member.add_resistance(stiffness, displacements, out);
        }
        for (beam, stiffness) in self.beams.iter().zip(&stiffnesses.beams) {
            beam.add_forces(&beam.resistance(stiffness, &beam.motion(displacements)), out);
        }
    }

    /// Adds `factor` times the mass matrix times a field.
    pub fn add_inertia(&self, areas: &[f64], factor: f64, field: &[f64], out: &mut [f64]) {
        for (node, mass) in self.masses.iter().enumerate() {
            let translation = self.dofs.translation(node);
            translation.add(translation.read(field) * (factor * mass), out);
        }
        for (member, &area) in self.members.iter().zip(areas) {
            member.add_inertia(area, factor, field, out);
        }
        for beam in &self.beams {
            beam.add_forces(&(beam.inertia_forces(&beam.motion(field)) * (factor * areas[beam.member])), out);
        }
    }

    #[inline]
    pub fn check_inertias(&self, inertias: &[Inertia]) -> Result<(), Error> {
        Error::check_length("inertias of beams", self.beams.len(), inertias.len())?;
        for (beam, &Inertia { bending: [of_height, of_width], torsion }) in self.beams.iter().zip(inertias) {
            for (index, value) in [of_height, of_width, torsion].into_iter().enumerate() {
                let is_unused = index > 0 && self.dofs.dimension == 2;
                Error::check(value > 0.0 || is_unused, "inertia of member", beam.member, value, "above 0")?;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn check_areas(&self, areas: &[f64]) -> Result<(), Error> {
        Error::check_length("areas", self.members.len(), areas.len())?;
        // No early exit, so that the usual case vectorises.
        let all_valid = areas.iter().fold(true, |all, &area| all & (area > 0.0) & (area < f64::INFINITY));
        if !all_valid {
            for (member, &area) in areas.iter().enumerate() {
                Error::check(area > 0.0, "area of member", member, area, "above 0")?;
            }
        }
        Ok(())
    }
}
