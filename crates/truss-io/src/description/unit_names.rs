use serde::{Deserialize, Serialize};

use super::setters::setters;

/// The units of every number in a description, by name and in any letter case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "UnitsEntry", deny_unknown_fields)]
pub struct UnitNames {
    /// `m`, `cm`, `mm`, `in` or `ft`.
    pub length: String,
    /// `N`, `kN`, `MN`, `daN`, `kgf`, `tf`, `lbf` or `kip`.
    pub force: String,
    /// `kg`, `t` or `lb`. Densities are in this for each cube of the length.
    pub mass: String,
    /// Such as `MPa`, `ksi` or `N/mm2`. Default: the force over the square of the length.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stress: Option<String>,
    /// Such as `cm2`. Default: the square of the length.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub area: Option<String>,
}

impl UnitNames {
    /// These units, with those of stress and area following from them.
    pub fn new(length: impl Into<String>, force: impl Into<String>, mass: impl Into<String>) -> Self {
        Self { length: length.into(), force: force.into(), mass: mass.into(), stress: None, area: None }
    }

    setters! {
        with_stress => stress: impl Into<String>,
        with_area => area: impl Into<String>,
    }
}
