use std::collections::BTreeMap;

use super::dof_map::DofMap;
use super::geometry::{Geometry, Orientation};
use super::supports::{Inclines, Spring};
use crate::element::{Bar, Centerline, Flexure, Vector, padded};
use crate::slices::largest_magnitude;
use crate::{Axis, Beam, End, Error, Material};

pub(crate) const MOST_TENSION_ONLY: usize = 5_000;

/// Collects the parts of a [`Truss`](crate::Truss). They are checked by [`build`](Self::build).
#[derive(Clone, Debug, Default)]
pub struct TrussBuilder {
    nodes: Vec<Vec<f64>>,
    members: Vec<([usize; 2], Material)>,
    supports: Vec<(usize, Axis)>,
    masses: Vec<(usize, f64)>,
    inclines: Vec<(usize, Vec<f64>)>,
    springs: Vec<(usize, Axis, f64)>,
    ties: Vec<usize>,
    beams: BTreeMap<usize, Beam>,
    held_rotations: Vec<(usize, Axis)>,
    up: Option<Vec<f64>>,
    webs: BTreeMap<usize, Vec<f64>>,
}

impl TrussBuilder {
    /// Adds a node with two or three coordinates, as many as every other node has, and returns its index.
    pub fn node(&mut self, at: &[f64]) -> usize {
        self.nodes.push(at.to_vec());
        self.nodes.len() - 1
    }

    /// Adds a member between two nodes, and returns its index.
    pub fn member(&mut self, from: usize, to: usize, material: Material) -> usize {
        self.members.push(([from, to], material));
        self.members.len() - 1
    }

    /// Makes a member go slack rather than take compression, as a rod or a guy does. A truss may have 5,000 of them.
    pub fn tension_only(&mut self, member: usize) {
        self.ties.push(member);
    }

    /// Makes a member a beam. Each analysis then needs its [`Inertia`](crate::Inertia).
    pub fn beam(&mut self, member: usize, beam: Beam) {
        self.beams.insert(member, beam);
    }

    /// Says which way is up, which is otherwise the last axis. The height of every section points that way as nearly as
    /// it can. In a member that is upright within about 1°, it points along x.
    pub fn up(&mut self, direction: &[f64]) {
        self.up = Some(direction.to_vec());
    }

    /// Gives the height of one member's section another direction than [up](Self::up).
    pub fn web(&mut self, member: usize, direction: &[f64]) {
        self.webs.insert(member, direction.to_vec());
    }

    /// Keeps a node from turning about these axes. In a plane it can only turn about z.
    pub fn hold_rotation(&mut self, node: usize, axes: &[Axis]) {
        self.held_rotations.extend(axes.iter().map(|&axis| (node, axis)));
    }

    /// Holds a node along these axes.
    pub fn support(&mut self, node: usize, axes: &[Axis]) {
        self.supports.extend(axes.iter().map(|&axis| (node, axis)));
    }

    /// Holds a node along a direction, given by a vector of any length: a roller on an incline.
    pub fn inclined_support(&mut self, node: usize, normal: &[f64]) {
        self.inclines.push((node, normal.to_vec()));
    }

    /// Ties a node to the ground by a spring along an axis. The stiffness is a force per length.
    pub fn spring(&mut self, node: usize, axis: Axis, stiffness: f64) {
        self.springs.push((node, axis, stiffness));
    }

    /// Adds a mass at a node. It lowers the frequencies, and is not a load.
    pub fn mass(&mut self, node: usize, mass: f64) {
        self.masses.push((node, mass));
    }

    /// The checked parts, which may yet be a mechanism.
    pub(crate) fn geometry(&self) -> Result<Geometry, Error> {
        let dimension = self.nodes.first().map_or(2, Vec::len).clamp(2, 3);
        let coordinates = self.coordinates(dimension)?;
        let mut dofs = self.dofs(dimension)?;
        for &(node, axis) in &self.supports {
            let dof = dofs.checked(node, axis)?;
            dofs.is_held[dof] = true;
        }
        let inclines = self.inclines(&mut dofs)?;
        let springs = self.springs(&dofs)?;
        let masses = self.nodal_masses()?;
        let members = (0..self.members.len()).map(|member| self.element(member, &dofs, &coordinates));
        let members: Vec<Bar> = members.collect::<Result<_, _>>()?;
        let materials = self.members.iter().map(|&(_, material)| material).collect();
        let orientation = self.orientation(dimension)?;
        let webs = orientation.webs(&members);
        dofs.set_lever(self.beams.keys().map(|&member| members[member].centerline().length));
        let beams = self.beams.iter().map(|(&member, &beam)| {
            let (nodes, material) = self.members[member];
            Flexure::new(
                member,
                beam,
                dofs.add_beam(beam, nodes),
                *members[member].centerline(),
                webs[member],
                material,
            )
        });
        let (beams, ties) = (beams.collect(), self.ties()?);
        Ok(Geometry { dofs, members, beams, materials, orientation, webs, ties, masses, springs, inclines })
    }

    /// With the rotations held, and not yet the translations.
    fn dofs(&self, dimension: usize) -> Result<DofMap, Error> {
        let mut turning = Vec::new();
        for (&member, beam) in &self.beams {
            Error::check_index("member", member, self.members.len())?;
            let (nodes, _) = self.members[member];
            Error::check_index("node", nodes[0].max(nodes[1]), self.nodes.len())?;
            turning.extend((0..2).filter(|&end| beam.ends[end] == End::Rigid).map(|end| nodes[end]));
        }
        let mut dofs = DofMap::new(dimension, self.nodes.len(), turning)?;
        for &(node, axis) in &self.held_rotations {
            Error::check_index("node", node, self.nodes.len())?;
            // Counted back from z, which is the only one in a plane.
            if let Some(dof) = dofs.rotation(node).nth_back(Axis::Z as usize - axis as usize) {
                dofs.is_held[dof] = true;
            }
        }
        Ok(dofs)
    }

    fn orientation(&self, dimension: usize) -> Result<Orientation, Error> {
        let unit = |member: usize, components: &Vec<f64>| {
            Error::check_length("components in every direction", dimension, components.len())?;
            let length = padded(components).norm();
            Error::check(length > 0.0, "length of the direction for member", member, length, "above 0")?;
            Ok(padded(components) / length)
        };
        let up = self.up.as_ref().map_or(Ok(Vector::ith(dimension - 1, 1.0)), |up| unit(0, up))?;
        let own = self.webs.iter().map(|(&member, web)| {
            Error::check_index("member", member, self.members.len())?;
            Ok((member, unit(member, web)?))
        });
        Ok(Orientation { up, own: own.collect::<Result<_, Error>>()? })
    }

    fn coordinates(&self, dimension: usize) -> Result<Vec<f64>, Error> {
        for (node, at) in self.nodes.iter().enumerate() {
            Error::check_length("coordinates at every node", dimension, at.len())?;
            Error::check_all_finite("coordinate of node", node, at)?;
        }
        Ok(self.nodes.concat())
    }

    fn inclines(&self, dofs: &mut DofMap) -> Result<Inclines, Error> {
        let mut normals = Vec::new();
        for (node, normal) in &self.inclines {
            Error::check_index("node", *node, dofs.nodes)?;
            Error::check_length("components in every normal", dofs.dimension, normal.len())?;
            Error::check_all_finite("normal at node", *node, normal)?;
            let size = largest_magnitude(normal);
            Error::check(size > 0.0, "length of the normal at node", *node, size, "above 0")?;
            normals.push((dofs.translation(*node), padded(normal)));
        }
        Ok(Inclines::new(normals, &mut dofs.is_held))
    }

    fn springs(&self, dofs: &DofMap) -> Result<Vec<Spring>, Error> {
        let mut springs = Vec::new();
        for &(node, axis, stiffness) in &self.springs {
            let dof = dofs.checked(node, axis)?;
            Error::check(stiffness >= 0.0, "stiffness of the spring at node", node, stiffness, "0 or more")?;
            if stiffness > 0.0 {
                springs.push(Spring { dof, stiffness });
            }
        }
        Ok(springs)
    }

    fn ties(&self) -> Result<Vec<usize>, Error> {
        let mut ties = self.ties.clone();
        ties.sort_unstable();
        ties.dedup();
        if let Some(&last) = ties.last() {
            Error::check_index("member", last, self.members.len())?;
        }
        if let Some(&member) = ties.iter().find(|tie| self.beams.contains_key(tie)) {
            return Err(Error::SlackBeam { member });
        }
        if ties.len() > MOST_TENSION_ONLY { Err(Error::TooLarge) } else { Ok(ties) }
    }

    fn nodal_masses(&self) -> Result<Vec<f64>, Error> {
        let mut masses = vec![0.0; self.nodes.len()];
        for &(node, mass) in &self.masses {
            Error::check_index("node", node, self.nodes.len())?;
            Error::check(mass >= 0.0, "mass at node", node, mass, "0 or more")?;
            masses[node] += mass;
        }
        Ok(masses)
    }

    fn element(&self, member: usize, dofs: &DofMap, coordinates: &[f64]) -> Result<Bar, Error> {
        let (ends, material) = self.members[member];
        let Material { youngs_modulus, density, thermal_expansion, .. } = material;
        for node in ends {
            Error::check_index("node", node, dofs.nodes)?;
        }
        Error::check(youngs_modulus > 0.0, "modulus of member", member, youngs_modulus, "above 0")?;
        Error::check(density >= 0.0, "density of member", member, density, "0 or more")?;
        Error::check_finite("thermal expansion of member", member, thermal_expansion)?;
        Ok(Bar::new(Centerline::new(member, ends.map(|node| dofs.translation(node)), coordinates)?, material))
    }
}
