//! A section's shape and dimensions, from its columns and its name.

use crate::description::Section;
use crate::tables::cells::{is_among, plain};
use crate::tables::rows::Row;
use crate::units::{Quantity, rounded};

/// AISC 360 designs a tube with this share of its nominal wall (B4.2).
const DESIGN_WALL: f64 = 0.93;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Family {
    Round,
    /// A tube that may be square, rectangular or round.
    Tube,
    Angle,
    DoubleAngle,
    I,
    Channel,
    Tee,
}

/// Each family, with the letters that start the names of its sections.
const FAMILIES: [(Family, &str); 7] = [
    (Family::Round, "chs hfchs cfchs pipe ro ror round circular"),
    (Family::Tube, "shs rhs hss hfshs cfshs hfrhs cfrhs qro rro msh ts square rectangular box"),
    (Family::Angle, "l ea ua rsa lnp angle"),
    (Family::DoubleAngle, "2l"),
    (Family::I, "i ipe ipea ipeo ipn inp he hea heb hem heaa hd hl hp ub uc ukb ukc w m s"),
    (Family::Channel, "u upe upn unp uap pfc c mc channel"),
    (Family::Tee, "t wt mt st tub tuc tee"),
];
/// The shapes that a model knows.
const SHAPES: &str = "chs shs rhs l 2l i u t bar";

fn prefix(name: &str) -> String {
    let name = plain(name);
    if name.starts_with("2l") {
        "2l".into()
    } else {
        name.chars().take_while(|letter| !letter.is_ascii_digit()).collect()
    }
}

pub(super) fn family(row: &Row<'_>, name: &str) -> Option<Family> {
    let named =
        |text: &str| FAMILIES.iter().find(|(_, prefixes)| is_among(&prefix(text), prefixes)).map(|&(family, _)| family);
    // A lone letter is a family only before a size: S1 may be anything.
    let has_size =
        prefix(name).len() > 1 || name.contains(['x', 'X', '×']) || name.matches(char::is_numeric).count() > 2;
    let family = row.cell("shape").and_then(|cell| named(&cell.text)).or_else(|| named(name).filter(|_| has_size));
    let is_round = row.has("diameter") && matches!(family, None | Some(Family::Tube)) && !is_stated(row);
    if is_round { Some(Family::Round) } else { family }
}

/// Whether a tube is cold-formed, by a column of text, its name or the table's title.
pub(super) fn stated_finish(row: &mut Row<'_>, name: &str) -> Option<bool> {
    let says = |text: &str, words: &str| words.split(' ').any(|word| text.contains(word));
    let own = plain(&row.text("finish").unwrap_or_default());
    let is_cold = |text: &str| says(text, "cold 10219 a500 kalt frio froid");
    // Cold-formed tubes are hot-dip galvanised too.
    let is_hot = |text: &str| says(&text.replace("hotdip", ""), "hot 10210 warm quente caliente chaud");
    if is_cold(&own) || is_among(&prefix(name), "cfchs cfshs cfrhs") {
        Some(true)
    } else if is_hot(&own) {
        Some(false)
    } else if is_cold(&row.table.title) {
        Some(true)
    } else {
        says(&row.table.title, "hotfinished 10210").then_some(false)
    }
}

/// A European tube's wall must not be thicker than its name says.
pub(super) fn compare_with_name(row: &mut Row<'_>, section: &Section) {
    const ROUNDING: f64 = 1.04;
    let mut named = Section::new(&section.name);
    dimensions_from_name(row, &mut named, Family::Tube);
    let has_same_width =
        named.width.zip(section.width).is_some_and(|(named, own)| own < ROUNDING * named && named < ROUNDING * own);
    if has_same_width && named.thickness.zip(section.thickness).is_some_and(|(named, own)| own > ROUNDING * named) {
        row.fault(format!("section {:?} has a thicker wall than its name says", section.name));
    }
}

/// Whether the row gives its shape in the model's own terms, in a column that can mean nothing else.
fn is_stated(row: &Row<'_>) -> bool {
    let is_shape_column = row.table.heading("shape").is_some_and(|heading| heading.key == "shape");
    is_shape_column && row.cell("shape").is_some_and(|cell| is_among(&plain(&cell.text), SHAPES))
}

/// The first of a field's columns that is filled.
fn dimension(row: &mut Row<'_>, field: &str) -> Option<f64> {
    let table = row.table;
    table.headings.iter().filter(|heading| heading.column.field == field).find_map(|heading| row.number_under(heading))
}

/// A shape is inferred only where a code needs one to classify the section by.
pub(super) fn fill_in(row: &mut Row<'_>, section: &mut Section, family: Option<Family>, is_for_code: bool) {
    read_dimensions(row, section, family);
    let written = row.text("shape");
    if is_stated(row) {
        // The model's check takes any letter case, but no stop or wide letter.
        section.shape = written.map(|shape| {
            if shape.bytes().all(|byte| byte.is_ascii_alphanumeric()) { shape } else { plain(&shape).to_uppercase() }
        });
        let is_square = section.shape.as_deref().is_some_and(|shape| is_among(&plain(shape), "chs shs"));
        section.height.take_if(|height| is_square && Some(*height) == section.width);
        if is_for_code && !has_area_of_hot_tube(row, section) {
            assume_finish(row, section, family);
        }
        return;
    }
    if family.is_none() && section.area.is_none() {
        // The model's check names it as unknown.
        section.shape = written;
    }
    let needs_shape = is_for_code && section.class.is_none() && section.slender.is_none() || section.area.is_none();
    if needs_shape && let Some(family) = family {
        dimensions_from_name(row, section, family);
        section.shape = shape_of(section, family).map(String::from);
    }
    if matches!(section.shape.as_deref(), Some("CHS" | "SHS")) {
        section.height = None;
    }
    assume_finish(row, section, family);
}

/// Whether a rectangular tube states more area than the round corners of EN 10219-2 leave it, beyond any rounding.
fn has_area_of_hot_tube(row: &Row<'_>, section: &Section) -> bool {
    const ROUNDING: f64 = 1.03;
    let (Some(area), Some(width), Some(wall)) = (section.area, section.width, section.thickness) else { return false };
    let millimetres = rounded(1e3 * wall * row.units.in_si(Quantity::Length));
    let corner = match millimetres {
        ..=6.0 => 2.0 * wall,
        ..=10.0 => 2.5 * wall,
        _ => 3.0 * wall,
    };
    let with_sharp_corners = 2.0 * wall * (width + section.height.unwrap_or(width) - 2.0 * wall);
    let cold = with_sharp_corners - (4.0 - std::f64::consts::PI) * wall * (2.0 * corner - wall);
    area * row.units.area_in_square_lengths() > ROUNDING * cold
}

fn assume_finish(row: &mut Row<'_>, section: &mut Section, family: Option<Family>) {
    let is_tube = matches!(family, Some(Family::Round | Family::Tube));
    if is_tube && section.shape.is_some() && section.cold_formed.is_none() {
        let prefix = prefix(&section.name);
        section.cold_formed = Some(!prefix.starts_with("hf"));
        if !prefix.starts_with("hf") && !prefix.starts_with("cf") {
            row.assume(
                "The table of sections does not say how its tubes are made, so they were taken as cold-formed, \
                        which is the safe side.",
            );
        }
    }
}

fn read_dimensions(row: &mut Row<'_>, section: &mut Section, family: Option<Family>) {
    let d = dimension(row, "d");
    let width = dimension(row, "width").or(dimension(row, "diameter"));
    // Alone, d is a diameter.
    section.height = dimension(row, "height").or(d.filter(|_| width.is_some()));
    section.width = width.or(d);
    let is_american_tube = is_among(&prefix(&section.name), "hss pipe");
    let nominal =
        dimension(row, "nominal_thickness").map(|wall| if is_american_tube { DESIGN_WALL * wall } else { wall });
    section.thickness = dimension(row, "design_thickness")
        .or(dimension(row, "web_thickness"))
        .or(dimension(row, "thickness"))
        .or(nominal);
    if matches!(family, Some(Family::I | Family::Channel | Family::Tee)) {
        section.flange_thickness = dimension(row, "flange_thickness");
        let beyond_flange = dimension(row, "k").zip(section.flange_thickness).map(|(toe, flange)| toe - flange);
        section.root_radius = dimension(row, "root_radius").or(beyond_flange).filter(|&radius| radius > 0.0);
    } else if matches!(family, Some(Family::Angle | Family::DoubleAngle)) {
        section.root_radius = dimension(row, "root_radius").filter(|&radius| radius > 0.0);
        section.gap = dimension(row, "gap");
    }
}

/// European tubes are named by their dimensions in mm.
fn dimensions_from_name(row: &Row<'_>, section: &mut Section, family: Family) {
    let prefix = prefix(&section.name);
    if section.width.is_some() || !prefix.ends_with("hs") {
        return;
    }
    let millimetre = 1e-3 / row.units.in_si(Quantity::Length);
    let parts = section.name.trim_start_matches(|letter: char| !letter.is_ascii_digit()).split(['x', 'X', '×']);
    let numbers: Option<Vec<f64>> =
        parts.map(|part| Some(part.trim().replace(',', ".").parse::<f64>().ok()? * millimetre)).collect();
    let (height, width, thickness) = match (numbers.as_deref(), family) {
        (Some(&[width, thickness]), _) if !prefix.ends_with("rhs") => (width, width, thickness),
        (Some(&[height, width, thickness]), Family::Tube) => (height, width, thickness),
        _ => return,
    };
    section.height = Some(height);
    section.width = Some(width);
    section.thickness = Some(thickness);
}

/// `None` unless it has all the dimensions that the shape needs.
fn shape_of(section: &Section, family: Family) -> Option<&'static str> {
    let width = section.width.filter(|_| section.thickness.is_some())?;
    let is_flanged = section.height.is_some() && section.flange_thickness.is_some();
    match family {
        Family::Round => Some("CHS"),
        Family::Tube if section.height == Some(width) => Some("SHS"),
        Family::Tube if section.height.is_none() => prefix(&section.name).ends_with("shs").then_some("SHS"),
        Family::Tube => Some("RHS"),
        Family::Angle => section.height.and(Some("L")),
        Family::DoubleAngle => section.height.and(Some("2L")),
        Family::I => is_flanged.then_some("I"),
        Family::Channel => is_flanged.then_some("U"),
        Family::Tee => is_flanged.then_some("T"),
    }
}
