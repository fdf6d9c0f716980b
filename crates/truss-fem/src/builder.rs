use crate::geometry::{Bar, Geometry};
use crate::{Axis, Error, Truss};

/// A linear elastic material.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Material {
    youngs_modulus: f64,
    density: f64,
}

impl Material {
    /// A material without mass.
    pub fn new(youngs_modulus: f64) -> Self {
        Self { youngs_modulus, density: 0.0 }
    }

    /// Sets the mass per volume, for self-weight and frequencies.
    pub fn with_density(mut self, density: f64) -> Self {
        self.density = density;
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

    /// Holds a node along these axes.
    pub fn support(&mut self, node: usize, axes: &[Axis]) {
        self.supports.extend(axes.iter().map(|&axis| Support { node, axis }));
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
        let held = self.held(dimension)?;
        let masses = self.nodal_masses()?;
        let bars = (0..self.members.len()).map(|member| self.bar(member)).collect::<Result<_, _>>()?;
        Ok(Geometry { dimension, bars, held, masses })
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
        for &Support { node, axis } in &self.supports {
            Error::check_index("node", node, self.nodes.len())?;
            Error::check_index("axis", axis as usize, dimension)?;
            held[node * dimension + axis as usize] = true;
        }
        Ok(held)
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
        let Material { youngs_modulus, density } = material;
        for node in ends {
            Error::check_index("node", node, self.nodes.len())?;
        }
        Error::check(youngs_modulus > 0.0, "modulus of member", member, youngs_modulus, "above 0")?;
        Error::check(density >= 0.0, "density of member", member, density, "0 or more")?;
        let mut span = [0.0; 3];
        for ((span, from), to) in span.iter_mut().zip(&self.nodes[ends[0]]).zip(&self.nodes[ends[1]]) {
            *span = to - from;
        }
        let length = span.iter().map(|span| span * span).sum::<f64>().sqrt();
        Error::check_finite("length of member", member, length)?;
        if length == 0.0 {
            return Err(Error::ZeroLength { member });
        }
        Ok(Bar {
            ends,
            cosines: span.map(|span| span / length),
            stiffness: youngs_modulus / length,
            mass: density * length,
            length,
        })
    }
}
