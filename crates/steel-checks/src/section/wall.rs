//! How thin the plates of a section are, which decides whether they buckle before they yield.

/// A ratio exactly on its limit is within it, whatever a change of units has done to its last digits.
const ROUNDING: f64 = 1e-9;

/// A part of a section, by its ratio of width to thickness.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Wall {
    /// `d/t` of a round tube.
    Round(f64),
    /// `(b − 3t)/t` of a tube, the flat width that both codes allow when the corner radius is not given.
    Flat(f64),
    /// The clear depth between the fillets.
    Web(f64),
    /// A flange with a free edge.
    Flange {
        /// From the web's fillet to the edge.
        clear: f64,
        /// From the middle of the web, or from the back of a channel.
        whole: f64,
        /// The ratio of the web, if it is welded to that. A thin web holds it less firmly.
        welded_web: Option<f64>,
    },
    /// The whole depth of a tee.
    Stem(f64),
    /// The whole leg of an angle, and the mean of both.
    Leg { own: f64, mean: f64 },
}

/// So many walls alike.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Element {
    pub wall: Wall,
    pub thickness: f64,
    pub count: f64,
}

impl Element {
    /// What they lose if each has this ratio of width to thickness, and only a share of it is effective.
    pub fn lost_area(self, ratio: f64, effective_share: f64) -> f64 {
        self.count * ratio * self.thickness * self.thickness * (1.0 - effective_share.min(1.0))
    }
}

pub(crate) fn exceeds(ratio: f64, limit: f64) -> bool {
    ratio > limit * (1.0 + ROUNDING)
}
