//! I sections, channels and tees.

use crate::section::wall::{Element, Wall};

/// The dimensions of a shape that has a web and flanges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flanged {
    pub(crate) height: f64,
    pub(crate) width: f64,
    pub(crate) web_thickness: f64,
    pub(crate) flange_thickness: f64,
    pub(crate) root_radius: f64,
}

impl Flanged {
    /// Without fillets. An I section is then taken as welded from plates, which is the safe side.
    pub fn new(height: f64, width: f64, web_thickness: f64, flange_thickness: f64) -> Self {
        Self { height, width, web_thickness, flange_thickness, root_radius: 0.0 }
    }

    /// Sets the radius of the fillets between the web and the flanges.
    #[must_use]
    pub fn with_root_radius(self, root_radius: f64) -> Self {
        Self { root_radius, ..self }
    }

    /// The web's clear depth over its thickness.
    fn web_ratio(self) -> f64 {
        (self.height - 2.0 * (self.flange_thickness + self.root_radius)) / self.web_thickness
    }

    pub(crate) fn web(self) -> Element {
        Element { wall: Wall::Web(self.web_ratio()), thickness: self.web_thickness, count: 1.0 }
    }

    /// For so many flanges, each of which stands out on so many sides of the web.
    pub(crate) fn flanges(self, flanges: f64, sides: f64, is_welded: bool) -> Element {
        let thickness = self.flange_thickness;
        let clear = (self.width - self.web_thickness) / sides - self.root_radius;
        let welded_web = is_welded.then(|| self.web_ratio());
        let wall = Wall::Flange { clear: clear / thickness, whole: self.width / sides / thickness, welded_web };
        Element { wall, thickness, count: flanges * sides }
    }
}
