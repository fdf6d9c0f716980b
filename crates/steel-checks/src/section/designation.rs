//! Sections by the names that tables give them.

use super::builder::SectionBuilder;
use super::definition::{Classification, Section};
use super::flanged::Flanged;
use super::hollow::Forming;
use super::lists::{listed, listed_angle_radii, plain};
use super::rolled::AngleDetails;
use super::shape::Shape;
use crate::error::{SectionError, SectionFault};
use crate::units::Units;

const INCH_IN_MM: f64 = 25.4;
/// AISC 360 designs a tube with this share of its nominal wall (B4.2).
const DESIGN_WALL: f64 = 0.93;
/// In mm, for a European double angle whose name gives none.
const USUAL_GAP: f64 = 10.0;
/// No American angle has a longer leg in inches, and no European one is as small in mm.
const LONGEST_AMERICAN_LEG: f64 = 12.0;

impl Section {
    /// A section by the name that tables give it, in any letter case.
    ///
    /// Tubes, angles and bars may have any dimensions: `CHS 60.3x4`, `SHS 100x5`, `RHS 100x50x4`, `L 100x100x8`,
    /// `bar 20`, `HSS4X4X1/2` or `L4X4X1/2`. European tubes are hot-finished. A fourth number is the gap of a double
    /// angle, which is otherwise 10 mm in `2L 100x100x8` and 0 in `2L4X4X1/2`. Any other section must be in a
    /// [`Catalog`](crate::Catalog), as `HEB 340` and `W14X90` are.
    ///
    /// # Errors
    /// If the name has another form, or the dimensions are impossible.
    pub fn named(name: &str, units: &Units) -> Result<Self, SectionError> {
        section(name, Forming::Hot, units)
    }
}

/// `forming` is that of a European tube.
pub(crate) fn section(name: &str, forming: Forming, units: &Units) -> Result<Section, SectionError> {
    let builder = builder(&plain(name), forming, units);
    builder.ok_or_else(|| SectionError { section: name.into(), fault: SectionFault::UnknownName })?.build(units)
}

fn builder(name: &str, forming: Forming, units: &Units) -> Option<SectionBuilder> {
    let family_ends = if name.starts_with("2L") { 2 } else { name.find(|letter: char| !letter.is_ascii_uppercase())? };
    let (family, rest) = name.split_at(family_ends);
    let mm = units.conversions().millimetre();
    let inch = INCH_IN_MM * mm;
    let (builder, standard) = match family {
        "CHS" | "SHS" | "RHS" => return Some(formed(european_tube(family, &numbers(rest)?, mm)?, forming)),
        "HSS" => return Some(formed(american_tube(name, &numbers(rest)?, inch)?, Forming::American)),
        "PIPE" => (formed(pipe(name, inch, units)?, Forming::American), "ASTM A53"),
        "L" | "2L" if numbers(rest.split('X').next()?)?[0] > LONGEST_AMERICAN_LEG => {
            (european_angle(family, &numbers(rest)?, mm)?, "EN 10056-1")
        }
        "L" | "2L" => (american_angle(family, rest, inch)?, "ASTM A6"),
        "IPE" | "HEA" | "HEB" => (flanged(family, name, Shape::I, mm)?, "EN 10365"),
        "HE" => {
            let (size, series) = rest.split_at_checked(rest.len().checked_sub(1)?)?;
            return matches!(series, "A" | "B").then(|| builder(&format!("HE{series}{size}"), forming, units))?;
        }
        "UPE" => (flanged(family, name, Shape::Channel, mm)?, "EN 10365"),
        "W" => (flanged(family, name, Shape::I, inch)?, "ASTM A6"),
        "WT" => (flanged(family, name, Shape::Tee, inch)?, "ASTM A6"),
        "BAR" => {
            let [diameter] = numbers(rest)?[..] else { return None };
            (SectionBuilder::of_shape(format!("bar {diameter}"), Shape::Bar { diameter: diameter * mm }), "EN 10060")
        }
        _ => return None,
    };
    Some(SectionBuilder { stated: Classification { standard: Some(standard), ..builder.stated }, ..builder })
}

fn formed(tube: SectionBuilder, forming: Forming) -> SectionBuilder {
    SectionBuilder { stated: Classification { forming, ..tube.stated }, ..tube }
}

/// The numbers between the crosses, each a decimal or a fraction such as `3-1/2`.
fn numbers(text: &str) -> Option<Vec<f64>> {
    let number = |text: &str| match text.split_once('/') {
        None => text.parse().ok(),
        Some((rest, denominator)) => {
            let (whole, numerator) = rest.split_once('-').unwrap_or(("0", rest));
            let [whole, numerator, denominator] = [whole, numerator, denominator].map(|part| part.parse::<u8>().ok());
            let (numerator, denominator) = numerator.zip(denominator).filter(|(above, below)| above < below)?;
            Some(f64::from(whole?) + f64::from(numerator) / f64::from(denominator))
        }
    };
    text.split('X').map(number).collect()
}

fn european_tube(family: &str, numbers: &[f64], mm: f64) -> Option<SectionBuilder> {
    let square = |b: f64, t: f64| (format!("SHS {b}x{b}x{t}"), Shape::Shs { width: b * mm, thickness: t * mm });
    let (name, shape) = match (family, numbers) {
        ("CHS", &[d, t]) => (format!("CHS {d}x{t}"), Shape::Chs { diameter: d * mm, thickness: t * mm }),
        ("SHS", &[b, t]) => square(b, t),
        ("SHS", &[b, h, t]) if b == h => square(b, t),
        ("RHS", &[h, b, t]) => {
            (format!("RHS {h}x{b}x{t}"), Shape::Rhs { height: h * mm, width: b * mm, thickness: t * mm })
        }
        _ => return None,
    };
    Some(SectionBuilder::of_shape(name, shape))
}

fn american_tube(name: &str, numbers: &[f64], inch: f64) -> Option<SectionBuilder> {
    // Tables round the design wall to a thousandth of an inch, and an exact half to the even side.
    let thickness = (1e3 * DESIGN_WALL * numbers.last()?).round_ties_even() / 1e3 * inch;
    let shape = match *numbers {
        [diameter, _] => Shape::Chs { diameter: diameter * inch, thickness },
        [height, width, _] if height == width => Shape::Shs { width: width * inch, thickness },
        [height, width, _] => Shape::Rhs { height: height * inch, width: width * inch, thickness },
        _ => return None,
    };
    Some(SectionBuilder::of_shape(name, shape))
}

/// AISC tabulates a few areas that differ from those of the dimensions, and the list has these too.
fn pipe(name: &str, inch: f64, units: &Units) -> Option<SectionBuilder> {
    let (name, values) = listed("pipe", name)?;
    let shape = Shape::Chs { diameter: values.first()? * inch, thickness: values.get(1)? * inch };
    let area = values.get(2).map(|area| area * inch * inch / units.conversions().area_in_square_lengths);
    Some(SectionBuilder { area, ..SectionBuilder::of_shape(name, shape) })
}

fn flanged(catalog: &str, name: &str, shape: fn(Flanged) -> Shape, unit: f64) -> Option<SectionBuilder> {
    let (name, values) = listed(catalog, name)?;
    let [height, width, web_thickness, flange_thickness, root_radius] =
        <[f64; 5]>::try_from(values).ok()?.map(|value| value * unit);
    Some(SectionBuilder::of_shape(name, shape(Flanged { height, width, web_thickness, flange_thickness, root_radius })))
}

fn angle(name: String, is_double: bool, [height, width, thickness]: [f64; 3], details: AngleDetails) -> SectionBuilder {
    let shape = if is_double {
        Shape::DoubleAngle { height, width, thickness }
    } else {
        Shape::Angle { height, width, thickness }
    };
    SectionBuilder { details, ..SectionBuilder::of_shape(name, shape) }
}

/// One that is not listed gets no fillets, which is the safe side for its area.
fn european_angle(family: &str, numbers: &[f64], mm: f64) -> Option<SectionBuilder> {
    let (h, b, t, gap) = match *numbers {
        [b, t] => (b, b, t, None),
        [h, b, t] => (h, b, t, None),
        [h, b, t, gap] if family == "2L" => (h, b, t, Some(gap)),
        _ => return None,
    };
    let [root, toe] = listed_angle_radii("L", &format!("L{}X{}X{t}", h.max(b), h.min(b)));
    let name = format!("{family} {h}x{b}x{t}{}", gap.map(|gap| format!("x{gap}")).unwrap_or_default());
    let details =
        AngleDetails { root_radius: root * mm, toe_radius: toe * mm, gap: Some(gap.unwrap_or(USUAL_GAP) * mm) };
    Some(angle(name, family == "2L", [h, b, t].map(|dimension| dimension * mm), details))
}

/// `rest` may end in `LLBB` or `SLBB`, for the long or the short legs back to back.
fn american_angle(family: &str, rest: &str, inch: f64) -> Option<SectionBuilder> {
    let is_double = family == "2L";
    let dimensions = rest.strip_suffix("LLBB").or(rest.strip_suffix("SLBB")).filter(|_| is_double).unwrap_or(rest);
    let (long, short, thickness, gap) = match numbers(dimensions)?[..] {
        [long, short, thickness] => (long, short, thickness, 0.0),
        [long, short, thickness, gap] if is_double => (long, short, thickness, gap),
        _ => return None,
    };
    let single = format!("L{}", dimensions.split('X').take(3).collect::<Vec<_>>().join("X"));
    let [root, toe] = listed_angle_radii("L-US", &single);
    let legs = if rest.ends_with("SLBB") { [short, long, thickness] } else { [long, short, thickness] };
    let details = AngleDetails { root_radius: root * inch, toe_radius: toe * inch, gap: Some(gap * inch) };
    Some(angle(format!("{family}{rest}"), is_double, legs.map(|dimension| dimension * inch), details))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_gives_the_same_section_however_it_is_typed_and_in_any_units() {
        let metric = Section::named("SHS 100x100x5", &Units::MILLIMETRES).unwrap();
        assert_eq!(Section::named(" shs100 × 5", &Units::MILLIMETRES).unwrap(), metric);
        let american = Section::named("SHS 100x5", &Units::INCHES).unwrap();
        assert!((american.area() * 25.4 * 25.4 / metric.area() - 1.0).abs() < 1e-12);
    }

    #[test]
    fn an_impossible_section_is_refused_with_its_cause() {
        let fault = |name| Section::named(name, &Units::MILLIMETRES).unwrap_err().fault;
        assert_eq!(fault("SHS 100x50x5"), SectionFault::UnknownName);
        assert_eq!(fault("é"), SectionFault::UnknownName);
        assert_eq!(fault("SHS 100x30"), SectionFault::WallTooThick);
        assert_eq!(fault("CHS 60x-4"), SectionFault::NotPositive { property: "thickness", value: -4.0 });

        let tube = SectionBuilder::of_shape("tube", Shape::Chs { diameter: 60.3, thickness: 4.0 });
        let fault = |like: &SectionBuilder, area, radius_of_gyration| {
            SectionBuilder { area, radius_of_gyration, ..like.clone() }.build(&Units::MILLIMETRES).unwrap_err().fault
        };
        for area in [7.07, 760.0] {
            assert!(matches!(fault(&tube, Some(area), None), SectionFault::AreaDisagrees { .. }));
        }
        for radius in [1.99, 21.5, 199.0] {
            assert!(matches!(fault(&tube, None, Some(radius)), SectionFault::RadiusDisagrees { .. }));
        }
        let shapeless = SectionBuilder::default();
        assert!(matches!(fault(&shapeless, Some(700.0), Some(0.02)), SectionFault::ImplausibleRadius { .. }));
        assert_eq!(fault(&shapeless, None, None), SectionFault::NoArea);
        let class_5 = SectionBuilder { stated: Classification { class: Some(5), ..tube.stated }, ..tube };
        assert_eq!(fault(&class_5, None, None), SectionFault::UnknownClass);
    }
}
