use serde::{Deserialize, Serialize};

use super::connection::Connection;
use super::setters::{list_setters, setters};

/// Members that share a material, a size and their checks.
///
/// Give its size in one way: `area` or `section` fixes it, and `area_range`, `areas` or `catalog` leaves it to be
/// chosen. Any mix of checks may be given, and all must hold.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "GroupEntry", deny_unknown_fields)]
pub struct Group {
    /// The name by which members refer to it.
    pub name: String,
    /// Its material's name.
    pub material: String,
    /// A fixed area.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub area: Option<f64>,
    /// A fixed section: one of `catalog`, or one named as tables name it, such as `CHS 60.3x4` or `W14X90`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub section: Option<String>,
    /// The least and the greatest area, with any between them allowed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub area_range: Option<Vec<f64>>,
    /// The areas to choose from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub areas: Option<Vec<f64>>,
    /// The sections to choose from: a bundled catalogue such as `CHS`, one of the description's own, or a CSV file
    /// beside the model.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub catalog: Option<String>,
    /// Plain limits on the stress.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stress_limit: Option<StressLimit>,
    /// `c` in the limit `c E A / (K L)²` on the stress in compression.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub euler_coefficient: Option<f64>,
    /// The design code: `EN1993`, `AISC360`, `AISC360-ASD` or `AISC-ASD`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub code: Option<String>,
    /// `K`, the buckling length over the member's length. Default: 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub buckling_length_factor: Option<f64>,
    /// The limit on `K L / r`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub max_slenderness: Option<f64>,
    /// The net share of the section, for rupture. Default: 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub net_area_factor: Option<f64>,
    /// The radius of gyration of a size that has none of its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gyration: Option<GyrationRule>,
    /// Whether its members go slack rather than take compression, as rods and guys do. Default: no.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tension_only: Option<bool>,
    /// Whether its members run through their nodes, with the braces welded to them. Default: no.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub chord: Option<bool>,
    /// Which dimension of its section lies in the plane of the truss: `height`, the default, or `width`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub in_plane: Option<String>,
    /// `K` for buckling out of that plane. Default: the `buckling_length_factor`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub out_of_plane_length_factor: Option<f64>,
    /// How its members' ends are connected, for their net area, shear lag and the rules for angles.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub connection: Option<Connection>,
    /// The distance between the packs of a double angle. Default: close enough for the two to act as one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pack_spacing: Option<f64>,
    /// Whether a design may do without its members. Default: no.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub removable: Option<bool>,
    /// `pinned`, or `continuous` for members that run through their nodes and are hinged where the run ends. Default:
    /// continuous for a chord with loads between its nodes, and otherwise pinned.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ends: Option<String>,
    /// The distance between the restraints along its members, such as purlins.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub braced_every: Option<f64>,
}

impl Group {
    /// A group that has no size and no checks yet.
    pub fn new(name: impl Into<String>, material: impl Into<String>) -> Self {
        Self { name: name.into(), material: material.into(), ..Self::default() }
    }

    /// Sets [`area_range`](Self::area_range).
    #[must_use]
    pub fn with_area_range(mut self, least: f64, greatest: f64) -> Self {
        self.area_range = Some(vec![least, greatest]);
        self
    }

    /// Sets [`stress_limit`](Self::stress_limit).
    #[must_use]
    pub fn with_stress_limit(mut self, tension: f64, compression: f64) -> Self {
        self.stress_limit = Some(StressLimit { tension, compression });
        self
    }

    setters! {
        with_area => area: f64,
        with_section => section: impl Into<String>,
        with_catalog => catalog: impl Into<String>,
        with_euler_coefficient => euler_coefficient: f64,
        with_code => code: impl Into<String>,
        with_chord => chord: bool,
        with_removable => removable: bool,
        with_ends => ends: impl Into<String>,
        with_braced_every => braced_every: f64,
    }

    list_setters! { with_areas => areas: f64 }
}

/// The allowable stresses, both positive.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StressLimit {
    /// In tension.
    pub tension: f64,
    /// In compression. It is 0 if left out, which only a group that takes tension only may do.
    #[serde(default)]
    pub compression: f64,
}

/// `r = coefficient · A^exponent`, with `r` in the unit of length and `A` in the unit of area.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "GyrationLaw", deny_unknown_fields)]
pub struct GyrationRule {
    /// The radius for an area of 1.
    pub coefficient: f64,
    /// 0.5 for sections that are all of one shape.
    pub exponent: f64,
}
