//! The sections of a user's own catalogue.

use std::collections::HashSet;

use steel_checks::{BucklingCurve, Flanged, Section, SectionBuilder, Shape, Units};
use truss_io::internal::{Log, Place, suggestion};

const MOST_SECTIONS: usize = 10_000;

/// The sound ones among `entries`. The others are logged, each at its place.
pub(super) fn sound_sections(
    entries: &[truss_io::Section],
    places: &[Place<'_>],
    units: &Units,
    log: &mut Log,
) -> Vec<Section> {
    if let Some(&place) = places.get(MOST_SECTIONS) {
        log.fault(place, format!("the catalogue has more sections than the limit of {MOST_SECTIONS}"));
        return Vec::new();
    }
    let mut names = HashSet::new();
    let mut sections = Vec::new();
    for (entry, &place) in entries.iter().zip(places) {
        if !names.insert(&entry.name) {
            log.fault(place, format!("section {:?} is listed twice", entry.name));
        }
        match builder(entry).and_then(|builder| builder.build(units).map_err(|error| error.fault.to_string())) {
            Ok(section) => sections.push(section),
            Err(cause) => log.fault(place, format!("section {:?} {cause}", entry.name)),
        }
    }
    sections
}

// Each error below continues a sentence about the section.

fn builder(entry: &truss_io::Section) -> Result<SectionBuilder, String> {
    let mut builder = Section::builder(&entry.name).with_cold_forming(entry.cold_formed.unwrap_or(false));
    if let Some(shape) = shape(entry)? {
        builder = builder.with_shape(shape);
    }
    if let Some(name) = &entry.curve {
        builder = builder.with_curve(curve(name)?);
    }
    if let Some(area) = entry.area {
        builder = builder.with_area(area);
    }
    if let Some(radius) = entry.radius_of_gyration {
        builder = builder.with_radius_of_gyration(radius);
    }
    if let Some(class) = entry.class {
        builder = builder.with_class(class);
    }
    if let Some(slender) = entry.slender {
        builder = builder.with_slender_walls(slender);
    }
    Ok(builder)
}

fn shape(entry: &truss_io::Section) -> Result<Option<Shape>, String> {
    for (dimension, value) in [("width", entry.width), ("height", entry.height), ("thickness", entry.thickness)] {
        if let Some(value) = value.filter(|value| !(*value > 0.0 && value.is_finite())) {
            return Err(format!("has {dimension} {value}, which must be above 0"));
        }
    }
    let Some(name) = &entry.shape else {
        let widest = entry.width.into_iter().chain(entry.height).reduce(f64::max);
        return match entry.radius_of_gyration.zip(widest) {
            Some((radius, widest)) if radius > widest / 2.0 => Err(format!(
                "has a radius of gyration of {radius}, more than half its outside dimension of {widest}; check the units"
            )),
            _ => Ok(None),
        };
    };
    let (Some(width), Some(thickness)) = (entry.width, entry.thickness) else {
        return Err("has a shape, so it needs a width (or diameter) and a thickness".into());
    };
    let needed =
        |field: &str, value: Option<f64>| value.ok_or_else(|| format!("has the shape {name:?}, so it needs a {field}"));
    let height = needed("height", entry.height);
    let flanged = || -> Result<Flanged, String> {
        let flanged =
            Flanged::new(height.clone()?, width, thickness, needed("flange_thickness", entry.flange_thickness)?);
        Ok(flanged.with_root_radius(entry.root_radius.unwrap_or(0.0)))
    };
    Ok(Some(match name.to_uppercase().as_str() {
        "CHS" | "SHS" if entry.height.is_some_and(|height| height != width) => {
            return Err(format!("has the shape {name:?}, but its height is not its width"));
        }
        "CHS" => Shape::Chs { diameter: width, thickness },
        "SHS" => Shape::Shs { width, thickness },
        "RHS" => Shape::Rhs { height: height?, width, thickness },
        "L" => Shape::Angle { height: height?, width, thickness },
        "2L" => Shape::DoubleAngle { height: height?, width, thickness },
        "I" => Shape::I(flanged()?),
        "U" => Shape::Channel(flanged()?),
        "T" => Shape::Tee(flanged()?),
        _ => {
            return Err(format!(
                "has the unknown shape {name:?}; give CHS, SHS, RHS, L, 2L, I, U or T, \
                 or no shape and its area and radius_of_gyration"
            ));
        }
    }))
}

fn curve(name: &str) -> Result<BucklingCurve, String> {
    match BucklingCurve::NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)) {
        Some(&(_, curve)) => Ok(curve),
        None => {
            let hint = suggestion(name, BucklingCurve::NAMED.iter().map(|&(known, _)| known));
            Err(format!("has the unknown curve {name:?}{hint}"))
        }
    }
}
