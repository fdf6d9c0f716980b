//! The sections of a user's own catalogue.

use std::collections::HashSet;

use steel_checks::{
    AngleDetails, BucklingCurve, Classification, Flanged, Forming, Section, SectionBuilder, SectionFault, Shape, Units,
};
use truss_io::{Place, suggestion};

use crate::check::validator::Validator;

const MOST_SECTIONS: usize = 10_000;
/// The letters that start the names of American tubes, of European ones, and of shapes with tapered flanges.
const AMERICAN_TUBES: &[&str] = &["HSS", "PIPE", "TS"];
const EUROPEAN_TUBES: &[&str] = &["CHS", "SHS", "RHS"];
const TAPERED: &[&str] = &["UPN", "UNP", "IPN", "INP", "U", "I", "T", "C", "MC", "S", "ST"];

/// The sound ones among `entries`. The others are logged, each at its place. `is_for_aisc` says whether a
/// group checks them to an American code.
pub(super) fn sound_sections(
    entries: &[truss_io::Section],
    places: &[Place<'_>],
    units: &Units,
    is_for_aisc: bool,
    validator: &mut Validator<'_>,
) -> Vec<Section> {
    if let Some(&place) = places.get(MOST_SECTIONS) {
        validator.log.fault(place, format!("the catalogue has more sections than the limit of {MOST_SECTIONS}"));
        return Vec::new();
    }
    let mut names = HashSet::new();
    let mut sections = Vec::new();
    for (entry, &place) in entries.iter().zip(places) {
        if !names.insert(&entry.name) {
            validator.log.fault(place, format!("section {:?} is listed twice", entry.name));
        }
        match section(entry, units, is_for_aisc) {
            Ok((section, doubt)) => {
                if let Some(cause) = doubt {
                    validator.rule_out(place, format!("section {:?} {cause}", entry.name));
                }
                sections.push(section);
            }
            Err(cause) => validator.log.fault(place, format!("section {:?} {cause}", entry.name)),
        }
    }
    sections
}

// Each error below continues a sentence about the section.

fn section(
    entry: &truss_io::Section,
    units: &Units,
    is_for_aisc: bool,
) -> Result<(Section, Option<SectionFault>), String> {
    let builder = builder(entry, is_for_aisc)?;
    // A standard rolled section that has only its properties would miss the rules for its shape, which are less kind.
    let standard =
        Section::named(&entry.name, units).ok().filter(|_| entry.shape.is_none() && entry.radius_of_gyration.is_some());
    let shape = standard.and_then(|section| section.shape()).filter(|shape| !shape.is_hollow());
    match shape.map(|shape| SectionBuilder { shape: Some(shape), ..builder.clone() }.build(units)) {
        Some(Ok(section)) => Ok((section, None)),
        _ => builder.build_with_doubt(units).map_err(|error| error.fault.to_string()),
    }
}

fn builder(entry: &truss_io::Section, is_for_aisc: bool) -> Result<SectionBuilder, String> {
    let shape = shape(entry)?;
    let family: String = entry.name.trim().to_uppercase().chars().take_while(char::is_ascii_alphabetic).collect();
    let is_among = |families: &[&str]| families.contains(&family.as_str());
    let is_unsaid = entry.cold_formed.is_none() && !is_among(EUROPEAN_TUBES);
    let forming = match entry.cold_formed {
        _ if shape.is_some_and(Shape::is_hollow) && (is_among(AMERICAN_TUBES) || is_for_aisc && is_unsaid) => {
            Forming::American
        }
        Some(true) => Forming::Cold,
        Some(false) | None => Forming::Hot,
    };
    let mut details = AngleDetails { gap: entry.gap, ..AngleDetails::default() };
    if let Some(Shape::Angle { thickness, .. } | Shape::DoubleAngle { thickness, .. }) = shape {
        details.root_radius = entry.root_radius.unwrap_or(0.0);
        // Toes are rolled to half the radius of the root.
        details.toe_radius = (details.root_radius / 2.0).min(thickness);
    }
    let curve = entry.curve.as_deref().map(curve).transpose()?;
    Ok(SectionBuilder {
        name: entry.name.clone(),
        shape,
        details,
        has_tapered_flanges: matches!(shape, Some(Shape::I(_) | Shape::Channel(_) | Shape::Tee(_)))
            && is_among(TAPERED),
        area: entry.area,
        radius_of_gyration: entry.radius_of_gyration,
        stated: Classification { forming, class: entry.class, curve, slender: entry.slender, standard: None },
    })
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
    if let (true, Some(diameter)) = (name.eq_ignore_ascii_case("bar"), entry.width) {
        return Ok(Some(Shape::Bar { diameter }));
    }
    let (Some(width), Some(thickness)) = (entry.width, entry.thickness) else {
        return Err("has a shape, so it needs a width (or diameter) and a thickness".into());
    };
    let needed =
        |field: &str, value: Option<f64>| value.ok_or_else(|| format!("has the shape {name:?}, so it needs a {field}"));
    let height = needed("height", entry.height);
    let flanged = || -> Result<Flanged, String> {
        let (height, flange_thickness) = (height.clone()?, needed("flange_thickness", entry.flange_thickness)?);
        Ok(Flanged {
            height,
            width,
            web_thickness: thickness,
            flange_thickness,
            root_radius: entry.root_radius.unwrap_or(0.0),
        })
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
                "has the unknown shape {name:?}; give CHS, SHS, RHS, L, 2L, I, U, T or bar, \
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
