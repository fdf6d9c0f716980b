use crate::geometry::{Bar, Geometry};
use crate::supports::{Inclines, Spring};
use crate::vector::{largest_magnitude, padded};
use crate::{Axis, Error, Truss};

/// A linear elastic material.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Material {
    pub(crate) youngs_modulus: f64,
    pub(crate) density: f64,
    pub(crate) thermal_expansion: f64,
}

impl Material {
    /// A material without mass.
    pub fn new(youngs_modulus: f64) -> Self {
        Self { youngs_modulus, density: 0.0, thermal_expansion: 0.0 }
    }

    /// Sets the mass per volume, for self-weight and frequencies.
    pub fn with_density(mut self, density: f64) -> Self {
        self.density = density;
        self
    }

    /// Sets the strain for one degree, which is otherwise 0.
    pub fn with_thermal_expansion(mut self, strain: f64) -> Self {
        self.thermal_expansion = strain;
        self
    }
}

/// Collects the parts of a [`Truss`]. They are checked by [`build`](Self::build).
#[derive(Clone, Debug, Default)]
pub struct TrussBuilder {
    nodes: Vec<Vec<f64>>,
    members: Vec<Member>,
    supports: Vec<Support>,
    masses: Vec<AddedMass>,
    inclines: Vec<(usize, Vec<f64>)>,
    springs: Vec<(Support, f64)>,
    ties: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
struct Member {
    ends: [usize; 2],
    material: Material,
}

#[derive(Clone, Copy, Debug)]
struct Support {
    node: usize,
    axis: Axis,
}

#[derive(Clone, Copy, Debug)]
struct AddedMass {
    node: usize,
    mass: f64,
}

impl Truss {
    /// An empty builder.
    pub fn builder() -> TrussBuilder {
        TrussBuilder::default()
    }
}

impl TrussBuilder {
    /// Adds a node with two or three coordinates, as many as every other node has, and returns its index.
    pub fn node(&mut self, at: &[f64]) -> usize {
        self.nodes.push(at.to_vec());
        self.nodes.len() - 1
    }

    /// Adds a member between two nodes, and returns its index.
    pub fn member(&mut self, from: usize, to: usize, material: Material) -> usize {
        self.members.push(Member { ends: [from, to], material });
        self.members.len() - 1
    }

    /// Makes a member go slack rather than take compression, as a rod or a guy does. A truss may have 5,000 of them.
    pub fn tension_only(&mut self, member: usize) {
        self.ties.push(member);
    }

    /// Holds a node along these axes.
    pub fn support(&mut self, node: usize, axes: &[Axis]) {
        self.supports.extend(axes.iter().map(|&axis| Support { node, axis }));
    }

    /// Holds a node along a direction, given by a vector of any length: a roller on an incline.
    pub fn inclined_support(&mut self, node: usize, normal: &[f64]) {
        self.inclines.push((node, normal.to_vec()));
    }

    /// Ties a node to the ground by a spring along an axis. The stiffness is a force per length.
    pub fn spring(&mut self, node: usize, axis: Axis, stiffness: f64) {
        self.springs.push((Support { node, axis }, stiffness));
    }

    /// Adds a mass at a node. It lowers the frequencies, and is not a load.
    pub fn mass(&mut self, node: usize, mass: f64) {
        self.masses.push(AddedMass { node, mass });
    }

    /// Checks the parts, orders the equations and proves the truss stable.
    ///
    /// # Errors
    /// [`Error::Mechanism`], or the first part that is malformed.
    pub fn build(&self) -> Result<Truss, Error> {
        Truss::new(self.geometry()?)
    }

    /// The checked parts, which may yet be a mechanism.
    pub(crate) fn geometry(&self) -> Result<Geometry, Error> {
        let dimension = self.nodes.first().map_or(2, Vec::len).clamp(2, 3);
        self.check_coordinates(dimension)?;
        let mut held = self.held(dimension)?;
        let inclines = self.inclines(dimension, &mut held)?;
        let springs = self.springs(dimension)?;
        let masses = self.nodal_masses()?;
        let bars = (0..self.members.len()).map(|member| self.bar(member)).collect::<Result<_, _>>()?;
        let materials = self.members.iter().map(|member| member.material).collect();
        Ok(Geometry { dimension, bars, held, masses, springs, inclines, ties: self.ties()?, materials })
    }

    fn check_coordinates(&self, dimension: usize) -> Result<(), Error> {
        for (node, at) in self.nodes.iter().enumerate() {
            Error::check_length("coordinates at every node", dimension, at.len())?;
            for &coordinate in at {
                Error::check_finite("coordinate of node", node, coordinate)?;
            }
        }
        Ok(())
    }

    fn held(&self, dimension: usize) -> Result<Vec<bool>, Error> {
        let mut held = vec![false; self.nodes.len() * dimension];
        for &support in &self.supports {
            held[self.dof(support, dimension)?] = true;
        }
        Ok(held)
    }

    fn dof(&self, Support { node, axis }: Support, dimension: usize) -> Result<usize, Error> {
        Error::check_index("node", node, self.nodes.len())?;
        Error::check_index("axis", axis as usize, dimension)?;
        Ok(node * dimension + axis as usize)
    }

    fn inclines(&self, dimension: usize, held: &mut [bool]) -> Result<Inclines, Error> {
        let mut normals = Vec::new();
        for (node, normal) in &self.inclines {
            Error::check_index("node", *node, self.nodes.len())?;
            Error::check_length("components in every normal", dimension, normal.len())?;
            for &component in normal {
                Error::check_finite("normal at node", *node, component)?;
            }
            let size = largest_magnitude(normal);
            Error::check(size > 0.0, "length of the normal at node", *node, size, "above 0")?;
            normals.push((*node, padded(normal)));
        }
        Ok(Inclines::new(normals, dimension, held))
    }

    fn springs(&self, dimension: usize) -> Result<Vec<Spring>, Error> {
        let mut springs = Vec::new();
        for &(support, stiffness) in &self.springs {
            let dof = self.dof(support, dimension)?;
            Error::check(stiffness >= 0.0, "stiffness of the spring at node", support.node, stiffness, "0 or more")?;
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
        if ties.len() > Truss::MOST_TENSION_ONLY { Err(Error::TooLarge) } else { Ok(ties) }
    }

    fn nodal_masses(&self) -> Result<Vec<f64>, Error> {
        let mut masses = vec![0.0; self.nodes.len()];
        for &AddedMass { node, mass } in &self.masses {
            Error::check_index("node", node, self.nodes.len())?;
            Error::check(mass >= 0.0, "mass at node", node, mass, "0 or more")?;
            masses[node] += mass;
        }
        Ok(masses)
    }

    fn bar(&self, member: usize) -> Result<Bar, Error> {
        let Member { ends, material } = self.members[member];
        let Material { youngs_modulus, density, thermal_expansion } = material;
        for node in ends {
            Error::check_index("node", node, self.nodes.len())?;
        }
        Error::check(youngs_modulus > 0.0, "modulus of member", member, youngs_modulus, "above 0")?;
        Error::check(density >= 0.0, "density of member", member, density, "0 or more")?;
        Error::check_finite("thermal expansion of member", member, thermal_expansion)?;
        Bar::new(member, ends, ends.map(|node| &self.nodes[node][..]), material)
    }
}
