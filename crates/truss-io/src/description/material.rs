use serde::{Deserialize, Serialize};

/// A linear elastic material.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "MaterialEntry", deny_unknown_fields)]
#[non_exhaustive]
pub struct Material {
    /// The name by which groups refer to it.
    pub name: String,
    /// In the unit of stress.
    pub youngs_modulus: f64,
    /// Mass for each cube of the unit of length.
    pub density: f64,
    /// Needed by a design code.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub yield_stress: Option<f64>,
    /// With it, a design code also checks rupture.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ultimate_stress: Option<f64>,
    /// The strain for one degree. Needed by a change of temperature.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thermal_expansion: Option<f64>,
    /// The thickness up to which `yield_stress` holds. `EN1993` lowers it for a thicker section. Default: 16 mm.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub yield_thickness: Option<f64>,
}

impl Material {
    /// A material without strengths.
    pub fn new(name: impl Into<String>, youngs_modulus: f64, density: f64) -> Self {
        Self {
            name: name.into(),
            youngs_modulus,
            density,
            yield_stress: None,
            ultimate_stress: None,
            thermal_expansion: None,
            yield_thickness: None,
        }
    }

    /// Sets [`yield_stress`](Self::yield_stress).
    #[must_use]
    pub fn with_yield_stress(mut self, yield_stress: f64) -> Self {
        self.yield_stress = Some(yield_stress);
        self
    }

    /// Sets [`ultimate_stress`](Self::ultimate_stress).
    #[must_use]
    pub fn with_ultimate_stress(mut self, ultimate_stress: f64) -> Self {
        self.ultimate_stress = Some(ultimate_stress);
        self
    }

    /// Sets [`thermal_expansion`](Self::thermal_expansion).
    #[must_use]
    pub fn with_thermal_expansion(mut self, thermal_expansion: f64) -> Self {
        self.thermal_expansion = Some(thermal_expansion);
        self
    }

    /// Sets [`yield_thickness`](Self::yield_thickness).
    #[must_use]
    pub fn with_yield_thickness(mut self, yield_thickness: f64) -> Self {
        self.yield_thickness = Some(yield_thickness);
        self
    }
}

/// The factors by which EN 1993 divides a material's strength, each from 1 to 10.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PartialFactors {
    /// For the resistance of a cross-section. Default: 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gamma_m0: Option<f64>,
    /// For buckling. Default: 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gamma_m1: Option<f64>,
    /// For rupture. Default: 1.25.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gamma_m2: Option<f64>,
    /// For welded joints of hollow sections. Default: 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gamma_m5: Option<f64>,
}

impl PartialFactors {
    /// Sets [`gamma_m0`](Self::gamma_m0).
    #[must_use]
    pub fn with_gamma_m0(mut self, gamma_m0: f64) -> Self {
        self.gamma_m0 = Some(gamma_m0);
        self
    }

    /// Sets [`gamma_m1`](Self::gamma_m1).
    #[must_use]
    pub fn with_gamma_m1(mut self, gamma_m1: f64) -> Self {
        self.gamma_m1 = Some(gamma_m1);
        self
    }

    /// Sets [`gamma_m2`](Self::gamma_m2).
    #[must_use]
    pub fn with_gamma_m2(mut self, gamma_m2: f64) -> Self {
        self.gamma_m2 = Some(gamma_m2);
        self
    }

    /// Sets [`gamma_m5`](Self::gamma_m5).
    #[must_use]
    pub fn with_gamma_m5(mut self, gamma_m5: f64) -> Self {
        self.gamma_m5 = Some(gamma_m5);
        self
    }
}
