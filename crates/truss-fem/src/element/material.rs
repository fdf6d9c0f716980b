/// A linear elastic material.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Material {
    pub(crate) youngs_modulus: f64,
    pub(crate) shear_modulus: f64,
    pub(crate) density: f64,
    pub(crate) thermal_expansion: f64,
}

impl Material {
    /// A material without mass. Its shear modulus, for the torsion of beams, is that of a Poisson's ratio of 0.3.
    pub fn new(youngs_modulus: f64) -> Self {
        Self { youngs_modulus, shear_modulus: youngs_modulus / 2.6, density: 0.0, thermal_expansion: 0.0 }
    }

    /// The same with this share of its stiffness.
    pub(crate) fn softened(self, share: f64) -> Self {
        Self { youngs_modulus: share * self.youngs_modulus, shear_modulus: share * self.shear_modulus, ..self }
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
