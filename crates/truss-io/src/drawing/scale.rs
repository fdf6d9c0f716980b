//! A drawing's unit. Its header is often left as the template had it, so it counts only where the size bears it out.

use std::ops::RangeInclusive;

use crate::fault::Error;
use crate::log::{Log, Place};
use crate::units::{Quantity, rounded};

/// By their codes in `$INSUNITS`.
const UNITS: [(i64, &str); 5] = [(6, "m"), (5, "cm"), (4, "mm"), (2, "ft"), (1, "in")];
/// The longest side of a likely truss, in metres.
const SIZES: RangeInclusive<f64> = 1.5..=120.0;

/// 0 stands for no unit.
pub(crate) fn unit_code(unit: &str) -> i64 {
    UNITS.iter().find(|&&(_, known)| known == unit).map_or(0, |&(code, _)| code)
}

pub(super) fn unit(
    chosen: Option<&str>,
    code: Option<i64>,
    size: f64,
    file: Place<'_>,
    log: &mut Log,
) -> Result<String, Error> {
    if let Some(chosen) = chosen {
        let unknown = || Place::default().error(Quantity::Length.unknown_unit(chosen));
        return Quantity::Length.size_of(chosen).map(|_| Quantity::Length.proper_name(chosen)).ok_or_else(unknown);
    }
    let is_likely = |unit: &str| Quantity::Length.size_of(unit).is_some_and(|in_si| SIZES.contains(&(size * in_si)));
    let stated = UNITS.iter().find(|&&(known, _)| Some(known) == code).map(|&(_, unit)| unit);
    let header = stated.map_or("names no unit".into(), |unit| format!("says {unit}"));
    let size = rounded(size);
    match stated.or(Some("m")).filter(|unit| is_likely(unit)) {
        Some(unit) => {
            log.assume(file, format!("The drawing's header {header}, and it was read in {unit}, which makes the truss {size} {unit} across."));
            Ok(unit.into())
        }
        None => {
            let likely: Vec<&str> = UNITS.iter().map(|&(_, unit)| unit).filter(|unit| is_likely(unit)).collect();
            let hint =
                if likely.is_empty() { String::new() } else { format!(", which may be {}", likely.join(" or ")) };
            Err(file.error(format!(
                "its header {header}, and the truss is {size} across; import it with --length and its true unit{hint}"
            )))
        }
    }
}
