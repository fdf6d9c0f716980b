/// The lengths between the points that hold a member sideways. One number stands for both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lengths {
    pub(crate) in_plane: f64,
    pub(crate) out_of_plane: f64,
    /// 0 unless it is longer than the length out of the plane.
    pub(crate) twisting: f64,
}

impl Lengths {
    /// For buckling in the plane of the truss, and out of it.
    pub fn new(in_plane: f64, out_of_plane: f64) -> Self {
        Self { in_plane, out_of_plane, twisting: 0.0 }
    }

    /// With this length between the points that hold both flanges. By default, and at least, it is the length out of
    /// the plane.
    #[must_use]
    pub fn with_twisting(self, length: f64) -> Self {
        Self { twisting: if length <= self.out_of_plane { 0.0 } else { length }, ..self }
    }

    #[inline]
    pub(crate) fn longer(self) -> f64 {
        self.in_plane.max(self.out_of_plane)
    }

    #[inline]
    pub(crate) fn times(self, factors: Self) -> Self {
        Self {
            in_plane: factors.in_plane * self.in_plane,
            out_of_plane: factors.out_of_plane * self.out_of_plane,
            ..self
        }
    }
}

impl From<f64> for Lengths {
    #[inline]
    fn from(length: f64) -> Self {
        Self::new(length, length)
    }
}

/// Which dimension of a section lies in the plane of the truss.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum InPlane {
    /// Its height, as the web of an upright I section does. It buckles in the plane about y-y.
    #[default]
    Height,
    /// Its width: it is laid flat, and buckles in the plane about z-z.
    Width,
}

/// Where the flange of a tee or a double angle is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum FlangeSide {
    /// A sagging moment compresses the flange.
    Top,
    /// A sagging moment compresses the stem.
    Bottom,
    /// Each moment takes the worse way.
    #[default]
    Unknown,
}
