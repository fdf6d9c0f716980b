use std::fmt;

use crate::point::AXES;

/// One way along an axis, such as that against which gravity acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Direction {
    /// 0 for x, 1 for y and 2 for z.
    pub axis: usize,
    /// Whether it runs against the axis.
    pub is_reversed: bool,
}

impl Direction {
    /// Along the last axis of a truss in 2 or 3 dimensions, which is upward by default.
    pub fn last_of(dimension: usize) -> Self {
        Self { axis: dimension - 1, is_reversed: false }
    }

    /// The direction with a name such as `y` or `-z`.
    pub fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_lowercase();
        let letter = name.strip_prefix(['-', '−', '+']).unwrap_or(&name);
        let axis = AXES.iter().position(|known| letter.chars().eq([*known]))?;
        Some(Self { axis, is_reversed: name.starts_with(['-', '−']) })
    }

    /// 1 along the axis, and −1 against it.
    pub fn sign(self) -> f64 {
        if self.is_reversed { -1.0 } else { 1.0 }
    }

    /// The other way along the same axis.
    #[must_use]
    pub fn opposite(self) -> Self {
        Self { is_reversed: !self.is_reversed, ..self }
    }

    /// A vector in axes that are turned, never mirrored, so that the last points this way.
    pub fn upright(self, vector: &[f64]) -> Vec<f64> {
        let sign = self.sign();
        match (vector, self.axis) {
            (&[x, y], 0) => vec![-sign * y, sign * x],
            (&[x, y], _) => vec![sign * x, sign * y],
            (&[x, y, z], 0) => vec![y, sign * z, sign * x],
            (&[x, y, z], 1) => vec![x, -sign * z, sign * y],
            (&[x, y, z], _) => vec![x, sign * y, sign * z],
            _ => vector.into(),
        }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", if self.is_reversed { "-" } else { "" }, AXES[self.axis])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_direction_is_turned_upward_without_mirroring() {
        for name in ["x", "-x", "y", "-y", "z", "-z"] {
            let up = Direction::named(name).unwrap();
            assert_eq!(up.to_string(), name);
            let [a, b, c] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|unit| up.upright(&unit));
            assert_eq!([&a, &b, &c][up.axis][2], up.sign());
            assert_eq!(c, [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]);
        }
        assert_eq!(Direction::named("xy"), None);
    }
}
