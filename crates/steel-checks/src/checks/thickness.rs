//! Thick steel yields sooner (EN 10025).

/// In mm. A grade is named by its yield stress up to this thickness.
pub(crate) const NOMINAL_THICKNESS: f64 = 16.0;
/// Up to 40 mm, grades up to this yield stress lose 10 MPa, and stronger ones 20.
const MILD_STEEL: f64 = 355.5;
/// Beyond, each thickness in mm has the least share that any of S235 to S460 keeps up to it.
const THICK_SHARES: [(f64, f64); 4] = [(63.0, 0.914), (80.0, 0.89), (100.0, 0.854), (150.0, 0.81)];
const THICKEST_SHARE: f64 = 0.67;
/// In mm. It absorbs the rounding of a change of units.
const ROUNDING: f64 = 1e-3;

/// The share of its yield stress that steel keeps at a thickness, if it has all of it up to `stated_for`. In MPa and mm.
pub(crate) fn share_of_yield_stress(yield_stress: f64, stated_for: f64, thickness: f64) -> f64 {
    let share = |thickness: f64| match thickness - ROUNDING {
        ..=NOMINAL_THICKNESS => 1.0,
        ..=40.0 => (1.0 - if yield_stress <= MILD_STEEL { 10.0 } else { 20.0 } / yield_stress).max(THICK_SHARES[0].1),
        thickness => THICK_SHARES.iter().find(|&&(up_to, _)| thickness <= up_to).map_or(THICKEST_SHARE, |step| step.1),
    };
    (share(thickness) / share(stated_for)).min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_grade_has_its_tabulated_yield_stress_up_to_40_mm_and_no_more_beyond() {
        for (grade, expected) in [(235.0, 225.0), (275.0, 265.0), (355.0, 345.0), (460.0, 440.0)] {
            let at = |thickness| grade * share_of_yield_stress(grade, NOMINAL_THICKNESS, thickness);
            assert_eq!(at(16.0), grade);
            assert!((at(16.1) - expected).abs() < 1e-9 && at(40.0) == at(16.1));
            assert!([40.0, 41.0, 64.0, 81.0, 101.0, 151.0].map(at).is_sorted_by(|thinner, thicker| thinner > thicker));
            assert_eq!([10.0, 40.0].map(|thickness| share_of_yield_stress(grade, 40.0, thickness)), [1.0; 2]);
        }
    }
}
