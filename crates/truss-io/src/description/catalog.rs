use serde::{Deserialize, Serialize};

use super::setters::setters;

/// A list of sections of your own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "CatalogEntry", deny_unknown_fields)]
pub struct Catalog {
    /// The name by which groups refer to it.
    pub name: String,
    /// Its sections, in any order.
    pub sections: Vec<Section>,
}

impl Catalog {
    /// A catalogue of these sections.
    pub fn new(name: impl Into<String>, sections: impl IntoIterator<Item = Section>) -> Self {
        Self { name: name.into(), sections: sections.into_iter().collect() }
    }
}

/// A cross-section. It needs a shape with its dimensions, or an area. What is stated takes the place of what the
/// dimensions give.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "SectionEntry", deny_unknown_fields)]
pub struct Section {
    /// Its name.
    pub name: String,
    /// `CHS`, `SHS` or `RHS`; or a rolled one: `L`, `2L`, `I`, `U`, `T` or `bar`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shape: Option<String>,
    /// The outside width or diameter.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub width: Option<f64>,
    /// The thickness of a wall, a leg or a web.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thickness: Option<f64>,
    /// Whether it is cold-formed. Default: hot-finished.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cold_formed: Option<bool>,
    /// The gross area.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub area: Option<f64>,
    /// The radius of gyration about the weaker axis.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub radius_of_gyration: Option<f64>,
    /// The class in compression to EN 1993-1-1, from 1 to 4.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub class: Option<u8>,
    /// The buckling curve to EN 1993-1-1: `a0`, `a`, `b`, `c` or `d`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub curve: Option<String>,
    /// Whether any wall is slender in compression to AISC.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub slender: Option<bool>,
    /// The outside height, of any shape but `CHS` and `SHS`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height: Option<f64>,
    /// The thickness of the flanges of an `I`, `U` or `T`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flange_thickness: Option<f64>,
    /// The radius of the fillets of a rolled shape. Default: 0, the safe side for its class.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub root_radius: Option<f64>,
    /// The gap between the two angles of a `2L`, whose legs along the height are back to back. Default: 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
}

impl Section {
    /// A section of which only the name is known yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    setters! {
        with_shape => shape: impl Into<String>,
        with_width => width: f64,
        with_thickness => thickness: f64,
        with_cold_formed => cold_formed: bool,
        with_area => area: f64,
        with_radius_of_gyration => radius_of_gyration: f64,
        with_class => class: u8,
        with_curve => curve: impl Into<String>,
        with_slender => slender: bool,
        with_height => height: f64,
        with_flange_thickness => flange_thickness: f64,
        with_root_radius => root_radius: f64,
    }
}
