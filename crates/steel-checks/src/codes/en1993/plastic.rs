//! The plastic interaction of 6.2.9.1.
//!
//! The left side of 6.41 is not proportional to the load. So the utilisation is the factor by which the forces must be
//! divided to lie on its surface. Forces are shares `n` of `Npl` and `m` of `Mpl`.

use std::sync::LazyLock;

use crate::member::greater;
use crate::section::{Profile, Shape};

/// The curve of a round tube is convex, so a polygon in it is safe. With so many sides it is within 0.002%.
const SIDES: usize = 128;
/// The search for the surface stops this close to it, or after so many steps.
const TOLERANCE: f64 = 1e-8;
const MOST_STEPS: u32 = 40;

/// The utilisation of a round tube where `n + m` is 1, at equal steps of `n`. A power would be too slow for a search.
static ROUND: LazyLock<[f64; SIDES + 1]> = LazyLock::new(|| {
    std::array::from_fn(|corner| {
        let n = corner as f64 / SIDES as f64;
        root(n.max(1.0 - n), 1.0, |factor| (1.0 - n) / factor + libm::pow(n / factor, 1.7) - 1.0)
    })
});

/// The surface of 6.41.
#[derive(Clone, Copy, Debug)]
pub(super) enum Surface {
    /// That of a tube, which is safe for a bar.
    Round,
    /// With `aw` and `af`.
    Box([f64; 2]),
    /// With `a`.
    I(f64),
}

impl Surface {
    /// It means nothing for a shape that is never plastic.
    pub fn of(profile: &Profile) -> Self {
        let beside = |breadth: f64, thickness: f64| {
            (1.0 - 2.0 * breadth * thickness * profile.area_share / profile.area).clamp(0.0, 0.5)
        };
        let [height, width] = profile.extent;
        match profile.shape {
            Shape::Shs { thickness, .. } | Shape::Rhs { thickness, .. } => {
                Self::Box([beside(width, thickness), beside(height, thickness)])
            }
            Shape::I(plates) => Self::I(beside(width, plates.flange_thickness)),
            _ => Self::Round,
        }
    }

    /// One that is below `to_beat` is not searched for, and may come out lower still.
    #[inline(always)]
    pub fn utilization(&self, n: f64, [y, z]: [f64; 2], to_beat: f64) -> f64 {
        let straight = |m: f64, a: f64| greater(m, n + m * (1.0 - 0.5 * a));
        let alone = match *self {
            Self::Round => return round(n, if z == 0.0 { y } else { (y * y + z * z).sqrt() }),
            Self::Box([web, flange]) => greater(straight(y, web), straight(z, flange)),
            Self::I(a) if z == 0.0 => straight(y, a),
            Self::I(a) => greater(straight(y, a), about_weak_axis(n, z, a)),
        };
        if y.min(z) <= TOLERANCE * alone { alone } else { self.biaxial(n, [y, z], alone, to_beat) }
    }

    fn biaxial(&self, n: f64, [y, z]: [f64; 2], at_least: f64, to_beat: f64) -> f64 {
        // This is nearly straight in the factor, since the powers are near 2.
        let excess = |factor: f64| 1.0 - self.left_side(n / factor, [y / factor, z / factor]).sqrt().recip();
        if to_beat > at_least && excess(to_beat) < 0.0 { at_least } else { root(at_least, n + y + z, excess) }
    }

    /// Of 6.41.
    fn left_side(&self, n: f64, [y, z]: [f64; 2]) -> f64 {
        let reduced = |a: f64| ((1.0 - n) / (1.0 - 0.5 * a)).min(1.0);
        match *self {
            Self::Round => (y * y + z * z) / (1.0 - libm::pow(n, 1.7)).powi(2),
            Self::Box([web, flange]) => {
                let power = 1.66 / (1.0 - 1.13 * n * n).max(1.66 / 6.0);
                raised(y / reduced(web), power) + raised(z / reduced(flange), power)
            }
            Self::I(a) => {
                let about_z = 1.0 - ((n - a).max(0.0) / (1.0 - a)).powi(2);
                (y / reduced(a)).powi(2) + if n > 0.2 { raised(z / about_z, 5.0 * n) } else { z / about_z }
            }
        }
    }
}

/// Faster than `pow`, whose last digits the search has no use for.
fn raised(base: f64, power: f64) -> f64 {
    libm::exp(power * libm::log(base))
}

/// `m = 1 − n^1.7`.
#[inline(always)]
fn round(n: f64, m: f64) -> f64 {
    if m == 0.0 {
        return n;
    }
    let place = n / (n + m) * SIDES as f64;
    let side = (place as u32).min(SIDES as u32 - 1);
    let (before, after) = (ROUND[side as usize], ROUND[side as usize + 1]);
    (n + m) * (before + (after - before) * (place - f64::from(side)))
}

/// 6.37 and 6.38, which give a quadratic in the factor.
fn about_weak_axis(n: f64, m: f64, a: f64) -> f64 {
    if n <= a * m {
        return m;
    }
    let linear = 2.0 * a * n - (1.0 - a).powi(2) * m;
    2.0 * n * n / (linear + (linear * linear + 4.0 * (1.0 - 2.0 * a) * n * n).sqrt())
}

/// Where a falling function is 0, by false position with Anderson and Björck's damping of the end that stays.
fn root(lower: f64, upper: f64, excess: impl Fn(f64) -> f64) -> f64 {
    let (mut kept, mut latest) = ((upper, excess(upper)), (lower, excess(lower)));
    for _ in 0..MOST_STEPS {
        if latest.1.abs() <= TOLERANCE || (kept.0 - latest.0).abs() <= TOLERANCE * upper {
            return latest.0;
        }
        let next = latest.0 + (kept.0 - latest.0) * latest.1 / (latest.1 - kept.1);
        let found = excess(next);
        if found * latest.1 < 0.0 {
            kept = latest;
        } else {
            let damping = 1.0 - found / latest.1;
            kept.1 *= if damping > 0.0 { damping } else { 0.5 };
        }
        latest = (next, found);
    }
    kept.0.max(latest.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_left_side_is_that_of_the_worked_examples() {
        let column = Surface::I(1.0 - 2.0 * 318.4 * 37.7 / 30_600.0);
        let found = column.left_side(3440.0 / 8415.0, [420.0 / 1167.9, 110.0 / 536.5]);
        assert!((found / 0.3391 - 1.0).abs() < 0.002, "{found}");
        let found = Surface::Box([0.5, 1.0 - 3200.0 / 4480.0]).left_side(900.0 / 1590.4, [12.0 / 100.11, 3.0 / 61.06]);
        assert!((found / 0.01895 - 1.0).abs() < 0.002, "{found}");
    }

    #[test]
    fn forces_over_their_utilisation_lie_on_the_surface() {
        let shares = [0.0, 1e-7, 1e-4, 0.01, 0.1, 0.3, 0.7, 1.0, 5.0];
        for surface in [Surface::Round, Surface::Box([0.5, 0.25]), Surface::I(0.2), Surface::I(0.5)] {
            for (n, y, z) in shares.iter().flat_map(|&n| shares.iter().flat_map(move |&y| shares.map(|z| (n, y, z)))) {
                let found = surface.utilization(n, [y, z], 0.0);
                let holds = |factor: f64| n < factor && surface.left_side(n / factor, [y / factor, z / factor]) <= 1.0;
                let is_on_it = holds(found * (1.0 + 1e-6)) && !holds(found * (1.0 - 5e-5));
                assert!(is_on_it || n + y + z == 0.0, "{surface:?} under {n}, {y}, {z}: {found}");
            }
        }
    }
}
