use serde::{Deserialize, Serialize};

/// A list of sections of your own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "CatalogEntry", deny_unknown_fields)]
#[non_exhaustive]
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "SectionEntry", deny_unknown_fields)]
#[non_exhaustive]
pub struct Section {
    /// Its name.
    pub name: String,
    /// `CHS` or `SHS`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shape: Option<String>,
    /// The outside width or diameter.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub width: Option<f64>,
    /// The wall's thickness.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thickness: Option<f64>,
    /// Whether it is cold-formed. Default: hot-finished.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cold_formed: Option<bool>,
    /// The gross area.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub area: Option<f64>,
    /// About the weaker axis.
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
}

impl Section {
    /// A section of which only the name is known yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            shape: None,
            width: None,
            thickness: None,
            cold_formed: None,
            area: None,
            radius_of_gyration: None,
            class: None,
            curve: None,
            slender: None,
        }
    }

    /// Sets [`shape`](Self::shape).
    #[must_use]
    pub fn with_shape(mut self, shape: impl Into<String>) -> Self {
        self.shape = Some(shape.into());
        self
    }

    /// Sets [`width`](Self::width).
    #[must_use]
    pub fn with_width(mut self, width: f64) -> Self {
        self.width = Some(width);
        self
    }

    /// Sets [`thickness`](Self::thickness).
    #[must_use]
    pub fn with_thickness(mut self, thickness: f64) -> Self {
        self.thickness = Some(thickness);
        self
    }

    /// Sets [`cold_formed`](Self::cold_formed).
    #[must_use]
    pub fn with_cold_formed(mut self, cold_formed: bool) -> Self {
        self.cold_formed = Some(cold_formed);
        self
    }

    /// Sets [`area`](Self::area).
    #[must_use]
    pub fn with_area(mut self, area: f64) -> Self {
        self.area = Some(area);
        self
    }

    /// Sets [`radius_of_gyration`](Self::radius_of_gyration).
    #[must_use]
    pub fn with_radius_of_gyration(mut self, radius_of_gyration: f64) -> Self {
        self.radius_of_gyration = Some(radius_of_gyration);
        self
    }

    /// Sets [`class`](Self::class).
    #[must_use]
    pub fn with_class(mut self, class: u8) -> Self {
        self.class = Some(class);
        self
    }

    /// Sets [`curve`](Self::curve).
    #[must_use]
    pub fn with_curve(mut self, curve: impl Into<String>) -> Self {
        self.curve = Some(curve.into());
        self
    }

    /// Sets [`slender`](Self::slender).
    #[must_use]
    pub fn with_slender(mut self, slender: bool) -> Self {
        self.slender = Some(slender);
        self
    }
}
