//! The properties of rolled shapes with parallel flanges.
//!
//! The torsion constants are El Darwish and Johnston's (1965): the plates, and a term for the bulge at each junction.

use super::flanged::Flanged;
use super::moments::Moments;
use super::properties::{SectionProperties, Torsion};
use crate::error::SectionFault;

/// Their fits do not reach beyond a fillet of so many thicknesses.
const LARGEST_FITTED_FILLET: f64 = 2.0;

/// What an angle has beyond its legs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct AngleDetails {
    /// The radius at the root.
    pub root_radius: f64,
    /// The radius at the toes.
    pub toe_radius: f64,
    /// The gap of a double angle. Without it the gap is 0, and a stated radius of gyration holds for both axes.
    pub gap: Option<f64>,
}

pub(crate) fn i_section(shape: Flanged) -> Result<SectionProperties, SectionFault> {
    let Flanged { height, width, web_thickness, flange_thickness, .. } = shape;
    let outline = flanged_outline(shape, 2, (width - web_thickness) / 2.0)?;
    let constant = plates_in_torsion(shape, 2.0) + 2.0 * tee_junction(shape);
    let warping_constant = flange_thickness * width.powi(3) * (height - flange_thickness).powi(2) / 24.0;
    Ok(twisting(outline, Torsion { constant, warping_constant, shear_centre: [0.0; 2] }))
}

/// Its warping constant is too small to count.
pub(crate) fn tee(shape: Flanged) -> Result<SectionProperties, SectionFault> {
    let Flanged { width, web_thickness, flange_thickness, .. } = shape;
    let outline = flanged_outline(shape, 1, (width - web_thickness) / 2.0)?;
    let constant = plates_in_torsion(shape, 1.0) + tee_junction(shape) - 0.105 * web_thickness.powi(4);
    let shear_centre = [0.0, outline.centroid()[1] - flange_thickness / 2.0];
    Ok(twisting(outline, Torsion { constant, warping_constant: 0.0, shear_centre }))
}

pub(crate) fn channel(shape: Flanged) -> Result<SectionProperties, SectionFault> {
    let Flanged { height, width, web_thickness, flange_thickness, root_radius } = shape;
    let outline = flanged_outline(shape, 2, 0.0)?;
    let constant = plates_in_torsion(shape, 2.0) + 2.0 * corner_junction(web_thickness, flange_thickness, root_radius);
    // Between the middles of the plates.
    let (depth, reach) = (height - flange_thickness, width - web_thickness / 2.0);
    let web_to_flange = depth * web_thickness / (reach * flange_thickness);
    let behind_web = 1.0 / (2.0 + web_to_flange / 3.0);
    let shear_centre = [outline.centroid()[0] - web_thickness / 2.0 + behind_web * reach, 0.0];
    let factor = (1.0 - 3.0 * behind_web) / 6.0 + behind_web.powi(2) / 2.0 * (1.0 + web_to_flange / 6.0);
    let warping_constant = factor * depth.powi(2) * reach.powi(3) * flange_thickness;
    Ok(twisting(outline, Torsion { constant, warping_constant, shear_centre }))
}

/// It twists about the point where the middles of its legs meet, and does not warp.
pub(crate) fn angle(
    height: f64,
    width: f64,
    thickness: f64,
    details: AngleDetails,
) -> Result<SectionProperties, SectionFault> {
    let AngleDetails { root_radius, toe_radius, .. } = details;
    if thickness + root_radius >= height.min(width) || toe_radius > thickness {
        return Err(SectionFault::WallTooThick);
    }
    let outline = Moments::default()
        .with_plate([0.0, 0.0], [thickness, height])
        .with_plate([thickness, 0.0], [width - thickness, thickness])
        .with_fillet([thickness; 2], [1.0; 2], root_radius)
        .with_rounding([thickness, height], [-1.0; 2], toe_radius)
        .with_rounding([width, thickness], [-1.0; 2], toe_radius);
    let (principal_moments, turn) = outline.principal();
    let [across, up] = outline.centroid().map(|distance| distance - thickness / 2.0);
    let (sin, cos) = libm::sincos(turn);
    let constant = (height + width - thickness) * thickness.powi(3) / 3.0 - 0.21 * thickness.powi(4)
        + corner_junction(thickness, thickness, root_radius);
    let shear_centre = [across * cos + up * sin, up * cos - across * sin];
    Ok(SectionProperties {
        principal_moments,
        ..twisting(outline, Torsion { constant, warping_constant: 0.0, shear_centre })
    })
}

/// The legs along the height are back to back.
pub(crate) fn double_angle(one: SectionProperties, thickness: f64, gap: f64) -> SectionProperties {
    let [about_y, about_z] = one.second_moments;
    let about_middle = about_z + one.area * (one.centroid[0] + gap / 2.0).powi(2);
    let torsion = one.torsion.map(|torsion| Torsion {
        constant: 2.0 * torsion.constant,
        warping_constant: 0.0,
        shear_centre: [0.0, one.centroid[1] - thickness / 2.0],
    });
    let pair = SectionProperties::new(2.0 * one.area, [2.0 * about_y, 2.0 * about_middle]);
    SectionProperties { centroid: one.centroid, torsion, part_radius: Some(one.least_radius()), gap, ..pair }
}

fn twisting(outline: Moments, torsion: Torsion) -> SectionProperties {
    let bending = SectionProperties::new(outline.area, outline.second_moments());
    SectionProperties { centroid: outline.centroid(), torsion: Some(torsion), ..bending }
}

/// The web starts `web_at` from the flanges' left edge.
fn flanged_outline(shape: Flanged, flanges: u8, web_at: f64) -> Result<Moments, SectionFault> {
    let Flanged { height, width, web_thickness, flange_thickness, root_radius } = shape;
    let web_depth = height - f64::from(flanges) * flange_thickness;
    if web_depth <= f64::from(flanges) * root_radius || width <= web_thickness + root_radius {
        return Err(SectionFault::WallTooThick);
    }
    let mut outline = Moments::default().with_plate([web_at, flange_thickness], [web_thickness, web_depth]);
    let levels = [(0.0, flange_thickness, 1.0), (height - flange_thickness, height - flange_thickness, -1.0)];
    for (flange_at, inner_face, inward) in levels.into_iter().take(flanges.into()) {
        outline = outline.with_plate([0.0, flange_at], [width, flange_thickness]);
        outline = outline.with_fillet([web_at + web_thickness, inner_face], [1.0, inward], root_radius);
        if web_at > 0.0 {
            outline = outline.with_fillet([web_at, inner_face], [-1.0, inward], root_radius);
        }
    }
    Ok(outline)
}

/// Less what the flanges' ends lose.
fn plates_in_torsion(shape: Flanged, flanges: f64) -> f64 {
    let Flanged { height, width, web_thickness, flange_thickness, .. } = shape;
    let flange = (width / 3.0 - 0.21 * flange_thickness) * flange_thickness.powi(3);
    flanges * flange + (height - flanges * flange_thickness) * web_thickness.powi(3) / 3.0
}

fn tee_junction(shape: Flanged) -> f64 {
    let flange = shape.flange_thickness;
    let (web, fillet) = (shape.web_thickness / flange, (shape.root_radius / flange).min(LARGEST_FITTED_FILLET));
    let factor = -0.042 + 0.2204 * web + 0.1355 * fillet - 0.0865 * fillet * web - 0.0725 * web * web;
    let inscribed_circle = ((1.0 + fillet).powi(2) + (fillet + web / 4.0) * web) / (2.0 * fillet + 1.0);
    factor.max(0.0) * (inscribed_circle * flange).powi(4)
}

fn corner_junction(web: f64, flange: f64, root_radius: f64) -> f64 {
    let (web, fillet) = (web / flange, (root_radius / flange).min(LARGEST_FITTED_FILLET));
    let factor = -0.0908 + 0.2621 * web + 0.1231 * fillet - 0.0752 * fillet * web - 0.0945 * web * web;
    let inscribed_circle =
        2.0 * (3.0 * fillet + web + 1.0 - (2.0 * (2.0 * fillet + web) * (2.0 * fillet + 1.0)).sqrt());
    factor.max(0.0) * (inscribed_circle * flange).powi(4)
}
