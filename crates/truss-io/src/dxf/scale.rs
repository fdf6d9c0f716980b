//! A drawing's unit. Its header is often left as the template had it, so it counts only where the size bears it out.

use std::ops::RangeInclusive;

use crate::diagnostic::{Error, Log, Message, Place};
use crate::tables::whole_number;
use crate::units::{Quantity, rounded};

/// The units that a model may have, by their codes in `$INSUNITS`.
const UNITS: [(i64, &str); 5] = [(6, "m"), (5, "cm"), (4, "mm"), (2, "ft"), (1, "in")];
/// The other units in which a truss might be drawn: each code, its name, and how many of which unit it is. The survey
/// units are longer than these by two parts in a million.
const CONVERTED: [(i64, &str, f64, &str); 13] = [
    (3, "miles", 5280.0, "ft"),
    (7, "kilometres", 1e3, "m"),
    (8, "microinches", 1e-6, "in"),
    (9, "mils", 1e-3, "in"),
    (10, "yards", 3.0, "ft"),
    (13, "micrometres", 1e-3, "mm"),
    (14, "decimetres", 0.1, "m"),
    (15, "decametres", 10.0, "m"),
    (16, "hectometres", 100.0, "m"),
    (21, "US survey feet", 1.0, "ft"),
    (22, "US survey inches", 1.0, "in"),
    (23, "US survey yards", 3.0, "ft"),
    (24, "US survey miles", 5280.0, "ft"),
];
/// The longest side of a likely truss, in metres.
const SIZES: RangeInclusive<f64> = 1.5..=120.0;

/// The code of a unit in `$INSUNITS`, where 0 stands for none.
pub(super) fn unit_code(unit: &str) -> i64 {
    UNITS.iter().find(|&&(_, known)| known == unit).map_or(0, |&(code, _)| code)
}

/// The model's unit of length, and how many of it the drawing's own is. `code` is the text of `$INSUNITS`.
pub(super) fn unit(
    chosen: Option<&str>,
    code: Option<&str>,
    size: f64,
    file: Place<'_>,
    log: &mut Log,
) -> Result<(String, f64), Error> {
    if let Some(chosen) = chosen {
        Quantity::Length
            .size_of(chosen)
            .ok_or_else(|| Place::default().error(Quantity::Length.unknown_unit(chosen)))?;
        return Ok((Quantity::Length.proper_name(chosen), 1.0));
    }
    let is_likely =
        |size: f64, unit: &str| Quantity::Length.size_of(unit).is_some_and(|in_si| SIZES.contains(&(size * in_si)));
    let code = code.unwrap_or("0");
    let number = whole_number(code);
    let mut known = UNITS.into_iter().map(|(code, unit)| (code, unit, 1.0, unit)).chain(CONVERTED);
    let (header, stated) = match known.find(|&(known, ..)| Some(known) == number) {
        Some((_, name, factor, unit)) => (format!("says {name}"), Some((factor, unit))),
        None if number == Some(0) => ("names no unit".into(), Some((1.0, "m"))),
        None => (format!("has {code:.20} for $INSUNITS, which is no unit of a truss"), None),
    };
    if let Some((factor, unit)) = stated.filter(|&(factor, unit)| is_likely(size * factor, unit)) {
        let result = format!("which makes the truss {} {unit} across", rounded(size * factor));
        log.assume(file, format!("The drawing's header {header}, and it was read in {unit}, {result}."));
        return Ok((unit.into(), factor));
    }
    let likely: Vec<&str> = UNITS.iter().map(|&(_, unit)| unit).filter(|unit| is_likely(size, unit)).collect();
    let choices = if likely.is_empty() { String::new() } else { format!(", which may be {}", likely.join(" or ")) };
    let cause = format!("its header {header}, and the truss is {} across", rounded(size));
    Err(file.error(Message::hinted(cause, format!("import it with --length and its true unit{choices}"))))
}
