//! The principal axes of a single angle, which lie askew to its legs.

use super::properties::SectionProperties;

/// What bending about the principal axes of an angle needs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Skew {
    /// The cosine and the sine of the angle from y-y to u-u.
    pub turn: [f64; 2],
    /// The farthest fibre from u-u, and from v-v.
    pub reach: [f64; 2],
    /// The magnitude of `βw`, which is 0 for equal legs.
    pub asymmetry: f64,
}

impl Skew {
    pub(super) fn of(height: f64, width: f64, thickness: f64, properties: &SectionProperties) -> Self {
        let [major, minor] = properties.principal_moments;
        let cos_squared = ((properties.second_moments[0] - minor) / (major - minor)).clamp(0.0, 1.0);
        let (cos, sin) = (cos_squared.sqrt(), (1.0 - cos_squared).sqrt());
        let from_axes = |[across, up]: [f64; 2]| {
            let (across, up) = (across - properties.centroid[0], up - properties.centroid[1]);
            [up * cos - across * sin, across * cos + up * sin]
        };
        let corners = [[0.0, 0.0], [0.0, height], [thickness, height], [width, 0.0], [width, thickness]].map(from_axes);
        let reach = [0, 1].map(|axis| corners.iter().fold(0.0, |reach, corner| corner[axis].abs().max(reach)));

        // βw = ∫ v (u² + v²) dA / Iu − 2 v0, along the middle of each leg. Simpson's rule is exact for that cubic.
        let middle = thickness / 2.0;
        let cubic = |point| {
            let [v, u] = from_axes(point);
            v * (u * u + v * v)
        };
        let along_leg = |toe: [f64; 2], length: f64| {
            let halfway = toe.map(|end| (end + middle) / 2.0);
            thickness * (length - middle) * (cubic([middle; 2]) + 4.0 * cubic(halfway) + cubic(toe)) / 6.0
        };
        let integral = along_leg([middle, height], height) + along_leg([width, middle], width);
        Self { turn: [cos, sin], reach, asymmetry: (integral / major - 2.0 * from_axes([middle; 2])[0]).abs() }
    }
}

#[cfg(test)]
mod tests {
    use crate::section::{Profile, Section};
    use crate::units::Units;

    #[test]
    fn the_asymmetry_of_an_angle_is_that_of_aiscs_commentary() {
        for (name, expected) in [("L4X4X1/4", 0.0), ("L8X6X1/2", 3.31), ("L8X4X1/2", 5.48)] {
            let section = Section::named(name, &Units::INCHES).unwrap();
            let found = Profile::of(&section, Units::INCHES.conversions()).unwrap().skew.unwrap().asymmetry;
            assert!((found - expected).abs() < 0.15, "{name}: {found}");
        }
    }
}
