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
    /// The outside height, of any shape but `CHS` and `SHS`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub height: Option<f64>,
    /// Of an `I`, `U` or `T`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flange_thickness: Option<f64>,
    /// Of the fillets of a rolled shape. Default: 0, the safe side for its class.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub root_radius: Option<f64>,
    /// Between the two angles of a `2L`, whose legs along the height are back to back. Default: 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gap: Option<f64>,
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
            height: None,
            flange_thickness: None,
            root_radius: None,
            gap: None,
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

    /// Sets [`height`](Self::height).
    #[must_use]
    pub fn with_height(mut self, height: f64) -> Self {
        self.height = Some(height);
        self
    }

    /// Sets [`flange_thickness`](Self::flange_thickness).
    #[must_use]
    pub fn with_flange_thickness(mut self, flange_thickness: f64) -> Self {
        self.flange_thickness = Some(flange_thickness);
        self
    }

    /// Sets [`root_radius`](Self::root_radius).
    #[must_use]
    pub fn with_root_radius(mut self, root_radius: f64) -> Self {
        self.root_radius = Some(root_radius);
        self
    }

    /// Sets [`gap`](Self::gap).
    #[must_use]
    pub fn with_gap(mut self, gap: f64) -> Self {
        self.gap = Some(gap);
        self
    }
}
