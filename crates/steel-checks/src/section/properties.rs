//! What follows from a section's dimensions.

/// A centroidal axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Axis {
    /// Along the width: the major axis of an I section.
    Y,
    /// Along the height: the axis of symmetry of a tee or a double angle.
    Z,
}

/// The properties of a section that follow from its dimensions, in powers of the unit of length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SectionProperties {
    /// The gross area.
    pub area: f64,
    /// The second moments of area about y-y, which runs along the width, and about z-z.
    pub second_moments: [f64; 2],
    /// The second moments about the principal axes, which for a single angle are u-u and v-v.
    pub principal_moments: [f64; 2],
    /// The centroid's distance from the back of a channel or an angle, and from the outside of a tee's flange or an angle's other leg.
    pub centroid: [f64; 2],
    /// Present if the section can twist as it buckles.
    pub(crate) torsion: Option<Torsion>,
    /// The least radius of gyration of one angle of a pair.
    pub(crate) part_radius: Option<f64>,
    /// Between the angles of a pair.
    pub(crate) gap: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Torsion {
    /// St Venant's.
    pub constant: f64,
    pub warping_constant: f64,
    /// From the centroid, along each principal axis.
    pub shear_centre: [f64; 2],
}

impl SectionProperties {
    /// The properties of a section whose axes are principal, and which does not twist.
    pub(crate) fn new(area: f64, second_moments: [f64; 2]) -> Self {
        let principal_moments = second_moments;
        Self { area, second_moments, principal_moments, centroid: [0.0; 2], torsion: None, part_radius: None, gap: 0.0 }
    }

    pub(crate) fn radii(&self) -> [f64; 2] {
        self.second_moments.map(|moment| (moment / self.area).sqrt())
    }

    pub(crate) fn principal_radii(&self) -> [f64; 2] {
        self.principal_moments.map(|moment| (moment / self.area).sqrt())
    }

    pub(crate) fn least_radius(&self) -> f64 {
        let [first, second] = self.principal_radii();
        first.min(second)
    }

    /// `i0²`, about the shear centre.
    pub(crate) fn polar_radius_squared(&self, torsion: &Torsion) -> f64 {
        let [y, z] = torsion.shear_centre;
        (self.second_moments[0] + self.second_moments[1]) / self.area + y * y + z * z
    }
}
