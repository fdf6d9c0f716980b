use serde::{Deserialize, Serialize};

use super::setters::setters;

/// A linear elastic material.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "MaterialEntry", deny_unknown_fields)]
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
        Self { name: name.into(), youngs_modulus, density, ..Self::default() }
    }

    setters! { with_yield_stress => yield_stress: f64 }
}

/// The factors by which EN 1993 divides a material's strength, each from 1 to 10.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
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
