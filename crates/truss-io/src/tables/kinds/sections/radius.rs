//! The least radius of gyration, from whatever radii and second moments a table has.

use super::columns::{INERTIA, RADIUS};
use super::shape::Family;
use crate::description::Section;
use crate::diagnostic::{Log, Message, Place};
use crate::tables::headers::{Heading, Table};
use crate::tables::rows::Row;
use crate::units::rounded;

/// A radius and a second moment about one axis may differ by this share, since both are rounded.
const ROUNDING: f64 = 0.06;

/// Only a unit or the letter case tells the radius `i` from the second moment `I`.
pub(super) fn settle_headings(table: &mut Table, log: &mut Log) {
    let has = |test: fn(char) -> bool| table.headings.iter().any(|heading| heading.text.contains(test));
    let case_tells = has(char::is_uppercase) && has(char::is_lowercase);
    let has_other_radius = table.has_values_in_any(&[RADIUS.field, INERTIA.field]);
    let has_dimensions = table.has_values_in_any(&["d", "height", "width", "diameter"]);
    let place = Place::file(&table.path).line(table.header.line);
    for heading in &mut table.headings {
        if heading.key == "r" && !has_other_radius && !has_dimensions {
            heading.column = RADIUS;
        }
        let is_settled = heading.unit.is_some() || heading.is_mapped;
        if is_settled || heading.column.field != RADIUS.field || !heading.key.starts_with('i') {
            continue;
        }
        if !case_tells {
            let text = &heading.text;
            let hint = format!("name its unit, as in \"{text} (cm)\" or \"{text} (cm4)\"");
            let cause = format!("the column {text:?} could be a radius of gyration or a second moment");
            log.fault(place, Message::hinted(cause, hint));
        } else if heading.text.starts_with('I') {
            heading.column = INERTIA;
        }
    }
}

/// The axis that a heading names, or `None` if it stands for the weakest.
fn axis_of(heading: &Heading) -> Option<char> {
    let rest = heading.key.strip_prefix(['r', 'i'])?;
    let axis = rest.chars().next().filter(|axis| "xyzu".contains(*axis))?;
    (rest.len() <= 2 || rest.contains("gap")).then_some(axis)
}

pub(super) fn least(row: &mut Row<'_>, section: &Section, family: Option<Family>) -> Option<f64> {
    let table = row.table;
    let mut radii: Vec<(Option<char>, f64)> = Vec::new();
    for heading in table.headings.iter().filter(|heading| heading.column.field == RADIUS.field) {
        radii.extend(row.number_under(heading).map(|radius| (axis_of(heading), radius)));
    }
    for heading in table.headings.iter().filter(|heading| heading.column.field == INERTIA.field) {
        let Some((inertia, area)) = row.number_under(heading).zip(section.area) else { continue };
        let radius = (inertia / (area * row.units.area_in_square_lengths())).sqrt();
        match radii.iter().find(|&&(axis, _)| axis == axis_of(heading)) {
            Some(&(_, stated)) if (radius / stated - 1.0).abs() <= ROUNDING => {}
            Some(&(_, stated)) => {
                let (unit, text) = (&row.units.length, &heading.text);
                let [radius, stated] = [radius, stated].map(|radius| format!("{} {unit}", rounded(radius)));
                let cause =
                    format!("{text:?} and the area give a radius of gyration of {radius}, but the row states {stated}");
                row.fault(Message::hinted(cause, "check the units"));
            }
            None => radii.push((axis_of(heading), radius)),
        }
    }

    let least = radii.iter().map(|&(_, radius)| radius).min_by(f64::total_cmp)?;
    let has = |axis| radii.iter().any(|&(own, _)| own == axis);
    let is_alike_all_round = family == Some(Family::Round) || section.shape.as_deref() == Some("SHS");
    // Europe calls an angle's weakest axis v, and America, whose other two are x and y, calls it z.
    let has_weakest = match family {
        _ if has(None) || is_alike_all_round => true,
        Some(Family::Angle) => has(Some('x')) && has(Some('z')),
        _ => radii.iter().any(|&(axis, _)| axis != radii[0].0),
    };
    if !has_weakest && section.shape.as_deref() == Some("RHS") {
        return None;
    }
    if !has_weakest {
        let cause = "gives no radius of gyration about the weakest axis";
        row.fault(Message::hinted(cause, "add a column r_min, or call the column that if it is the least"));
    }
    Some(least)
}
