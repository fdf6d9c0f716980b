/// The lengths between the points that hold a member sideways. One number stands for both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lengths {
    pub(crate) in_plane: f64,
    pub(crate) out_of_plane: f64,
}

impl Lengths {
    /// For buckling in the plane of the truss, and out of it.
    pub fn new(in_plane: f64, out_of_plane: f64) -> Self {
        Self { in_plane, out_of_plane }
    }

    #[inline]
    pub(crate) fn longer(self) -> f64 {
        self.in_plane.max(self.out_of_plane)
    }

    #[inline]
    pub(crate) fn times(self, factors: Self) -> Self {
        Self::new(factors.in_plane * self.in_plane, factors.out_of_plane * self.out_of_plane)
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
