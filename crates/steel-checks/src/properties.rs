//! What follows from a section's dimensions.

/// A centroidal axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    /// Along the width: the major axis of an I section.
    Y,
    /// Along the height: the axis of symmetry of a tee or a double angle.
    Z,
}

/// In powers of the unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Properties {
    pub area: f64,
    /// By [`Axis`].
    pub second_moments: [f64; 2],
    /// The same, but for a single angle those about u-u and v-v.
    pub principal_moments: [f64; 2],
    /// From the back of a channel or an angle, and from the outside of a tee's flange or an angle's other leg.
    pub centroid: [f64; 2],
    /// Of a section that can twist as it buckles.
    pub torsion: Option<Torsion>,
    /// Of one of two angles, about its weakest axis.
    pub part_radius: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Torsion {
    /// St Venant's.
    pub constant: f64,
    pub warping_constant: f64,
    /// From the centroid, along each principal axis.
    pub shear_centre: [f64; 2],
}

impl Properties {
    /// Of a section whose axes are principal, and which does not twist.
    pub fn new(area: f64, second_moments: [f64; 2]) -> Self {
        let principal_moments = second_moments;
        Self { area, second_moments, principal_moments, centroid: [0.0; 2], torsion: None, part_radius: None }
    }

    pub fn radii(&self) -> [f64; 2] {
        self.second_moments.map(|moment| (moment / self.area).sqrt())
    }

    pub fn principal_radii(&self) -> [f64; 2] {
        self.principal_moments.map(|moment| (moment / self.area).sqrt())
    }

    pub fn least_radius(&self) -> f64 {
        let [first, second] = self.principal_radii();
        first.min(second)
    }

    /// `i0²`, about the shear centre.
    pub fn polar_radius_squared(&self, torsion: &Torsion) -> f64 {
        let [y, z] = torsion.shear_centre;
        (self.second_moments[0] + self.second_moments[1]) / self.area + y * y + z * z
    }
}
