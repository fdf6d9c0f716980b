//! The factors in which the two methods differ.

use crate::codes::standard::Imperfection;

/// The resistance factors `φ`, and the safety factors `Ω`.
pub(super) const YIELDING_FACTOR: f64 = 0.9;
pub(super) const RUPTURE_FACTOR: f64 = 0.75;
pub(super) const YIELDING_SAFETY: f64 = 1.67;
pub(super) const RUPTURE_SAFETY: f64 = 2.0;

/// The available strength in bending or shear over the nominal one.
pub(super) fn available_share(is_asd: bool) -> f64 {
    if is_asd { 1.0 / YIELDING_SAFETY } else { YIELDING_FACTOR }
}

/// `α`, which brings the loads of ASD to the level at which stability is judged.
pub(super) const fn force_level(is_asd: bool) -> f64 {
    if is_asd { 1.6 } else { 1.0 }
}

/// The direct analysis of C2: a lean of 0.002, and 0.001 more so that `τb` is 1.
pub(in crate::codes) const fn imperfection(is_asd: bool) -> Imperfection {
    Imperfection { sway: 0.003, stiffness: 0.8 / force_level(is_asd) }
}
