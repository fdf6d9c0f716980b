//! I sections, channels and tees.

use super::wall::{Element, Wall};

/// The dimensions of a shape that has a web and flanges.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flanged {
    /// The outside height.
    pub height: f64,
    /// The width of a flange.
    pub width: f64,
    /// The thickness of the web.
    pub web_thickness: f64,
    /// The thickness of a flange.
    pub flange_thickness: f64,
    /// The radius of the fillets. An I section with none is taken as welded from plates, which is the safe side.
    pub root_radius: f64,
}

impl Flanged {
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
