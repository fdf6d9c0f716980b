//! The nominal strength in bending: F2, F3 and F6 to F11.

use std::f64::consts::PI;

use super::angle::{self, SHAPE_FACTOR, UNRESTRAINED};
use crate::codes::beam::{Beam, Span, compressed_parts};
use crate::section::{Flanged, Shape, Wall, exceeds};

/// `Mp / My` at most, for a weak axis, a tee and a bar.
const GREATEST_SHAPE_FACTOR: f64 = 1.6;
/// `Cb` at most, for an angle.
const GREATEST_ANGLE_FACTOR: f64 = 1.5;

/// The strength about one axis, under a moment of one sign.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Strength {
    /// For yielding and local buckling. It is 0 if the section is not covered.
    pub of_section: f64,
    pub formula: &'static str,
    pub lateral: Option<Lateral>,
}

/// Lateral-torsional buckling.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lateral {
    pub span: Span,
    /// `Mn` under a uniform moment, or for a single angle `Mcr`.
    uniform: f64,
    /// `My` of a single angle.
    yielding: Option<f64>,
}

impl Lateral {
    /// `Mn`, at this `Cb`.
    #[inline]
    pub fn strength(&self, gradient: f64) -> f64 {
        match self.yielding {
            Some(yielding) => angle::lateral_strength(yielding, gradient.min(GREATEST_ANGLE_FACTOR) * self.uniform),
            None => gradient * self.uniform,
        }
    }
}

/// The line through two moments at two limits, which does not go on before the first.
fn between(moments: [f64; 2], limits: [f64; 2], at: f64) -> f64 {
    if at <= limits[0] {
        moments[0]
    } else {
        moments[0] + (moments[1] - moments[0]) * (at - limits[0]) / (limits[1] - limits[0])
    }
}

/// A beam about one axis, with the values that every clause starts from.
pub(super) struct Bent<'a> {
    beam: &'a Beam<'a>,
    axis: usize,
    sign: usize,
    span: Span,
    modulus: f64,
    yield_stress: f64,
    /// `√(E / Fy)`.
    root: f64,
    /// `S`.
    elastic: f64,
    /// `Fy S` and `Fy Z`.
    yielding: f64,
    plastic: f64,
}

impl<'a> Bent<'a> {
    pub fn new(beam: &'a Beam<'a>, axis: usize, sign: usize) -> Self {
        let (modulus, yield_stress) = (beam.member.steel.modulus, beam.member.yield_stress);
        let (span, elastic) = (beam.span(axis, sign), beam.profile.elastic_moduli[axis]);
        let (yielding, plastic) = (yield_stress * elastic, yield_stress * beam.profile.plastic_moduli[axis]);
        Self {
            beam,
            axis,
            sign,
            span,
            modulus,
            yield_stress,
            root: (modulus / yield_stress).sqrt(),
            elastic,
            yielding,
            plastic,
        }
    }

    pub fn strength(&self) -> Strength {
        let profile = self.beam.profile;
        let capped = self.plastic.min(GREATEST_SHAPE_FACTOR * self.yielding);
        let (formula, of_section) = match (profile.shape, self.axis) {
            (Shape::Bar { .. }, _) => ("Mn of the section, by F11", capped),
            (Shape::Chs { diameter, thickness }, _) => ("Mn of the section, by F8", self.round(diameter / thickness)),
            (Shape::Shs { thickness, .. } | Shape::Rhs { thickness, .. }, _) => {
                ("Mn of the section, by F7", self.tube(thickness))
            }
            (Shape::I(plates) | Shape::Channel(plates), 0) => {
                ("Mn of the section, by F2 and F3", self.strong_axis(plates))
            }
            (Shape::I(_) | Shape::Channel(_), _) => {
                ("Mn of the section, by F6", self.flange(capped, self.elastic, 1.0, 0.69))
            }
            (Shape::Tee(_) | Shape::DoubleAngle { .. }, 0) => return self.with_stem(capped),
            (Shape::Tee(_), _) => {
                ("Mn of the section, by F6 and at most Fy S", self.flange(self.yielding, self.elastic, 1.0, 0.69))
            }
            (Shape::DoubleAngle { width, thickness, .. }, _) => {
                let leg = self.elastic * angle::leg_stress(self.beam, width / thickness);
                ("Mn of the section, by F10.3 and at most Fy S", leg.min(self.yielding))
            }
            (Shape::Angle { height, width, thickness }, _) => (
                "Mn of the section, by F10",
                self.elastic * angle::leg_stress(self.beam, height.max(width) / thickness),
            ),
        };
        Strength { of_section, formula, lateral: profile.buckles_laterally(self.axis).then(|| self.lateral()) }
    }

    /// F10 about a geometric axis, for an angle with equal legs.
    pub fn geometric_strength(&self) -> Option<Strength> {
        let Shape::Angle { height: leg, width, thickness } = self.beam.profile.shape else { return None };
        let (section, properties) =
            self.beam.member.strut.section.zip(self.beam.member.properties()).filter(|_| leg == width)?;
        let elastic = UNRESTRAINED * section.second_moments()?[0] / (leg - properties.centroid[1]);
        let uniform = angle::geometric_critical_moment(self.modulus, leg, thickness, self.span.length);
        Some(Strength {
            of_section: elastic * angle::leg_stress(self.beam, leg / thickness),
            formula: "Mn of the section, by F10 about a geometric axis",
            lateral: Some(Lateral { span: self.span, uniform, yielding: Some(self.yield_stress * elastic) }),
        })
    }

    fn round(&self, ratio: f64) -> f64 {
        let stress = match ratio * self.yield_stress / self.modulus {
            ..=0.07 => return self.plastic,
            ..=0.31 => 0.021 * self.modulus / ratio + self.yield_stress,
            ..0.45 => 0.33 * self.modulus / ratio,
            _ => 0.0,
        };
        self.plastic.min(stress * self.elastic)
    }

    /// A slender web is not covered.
    fn tube(&self, thickness: f64) -> f64 {
        let profile = self.beam.profile;
        let (depth, breadth) = (profile.extent[self.axis], profile.extent[1 - self.axis]);
        let [web, flange] = [depth, breadth].map(|side| (side / thickness - 3.0) / self.root);
        let lowered = |share: f64| self.plastic - (self.plastic - self.yielding) * share.max(0.0);
        let of_flange = if flange <= 1.4 {
            lowered(3.57 * flange - 4.0)
        } else {
            // What the flange loses moves the centroid away from it.
            let lost = (flange - 1.92 * (1.0 - 0.38 / flange)).max(0.0) * self.root * thickness * thickness;
            let arm = (depth - thickness) / 2.0;
            let shift = lost * arm / (profile.area - lost);
            self.yield_stress * (profile.second_moments[self.axis] - lost * arm * (arm + shift)) / (depth / 2.0 + shift)
        };
        if exceeds(web, 5.7) { 0.0 } else { of_flange.min(lowered(0.305 * web - 0.738)) }
    }

    /// A web that is not compact is not covered, and nor are such flanges of a channel.
    fn strong_axis(&self, plates: Flanged) -> f64 {
        let shape = self.beam.profile.shape;
        let web = (plates.height - 2.0 * (plates.flange_thickness + plates.root_radius)) / plates.web_thickness;
        let kc = (4.0 / web.sqrt()).clamp(0.35, 0.76);
        let slender_from = if shape.is_welded() { 0.95 * (kc / 0.7).sqrt() } else { 1.0 };
        let strength = self.flange(self.plastic, self.elastic, slender_from, 0.9 * kc);
        let is_beyond = exceeds(web, 3.76 * self.root) || matches!(shape, Shape::Channel(_)) && strength < self.plastic;
        if is_beyond { 0.0 } else { strength }
    }

    /// Local buckling of a flange with this `S`. Its limit `λr` is in `√(E / Fy)`, and `factor` is on `E S / λ²` beyond.
    fn flange(&self, plastic: f64, elastic: f64, slender_from: f64, factor: f64) -> f64 {
        let wall = self.beam.profile.shape.elements().last().map(|element| element.wall);
        let Some(Wall::Flange { whole: ratio, .. }) = wall else { return plastic };
        plastic.min(if ratio <= slender_from * self.root {
            between([plastic, 0.7 * self.yield_stress * elastic], [0.38, slender_from], ratio / self.root)
        } else {
            factor * self.modulus * elastic / (ratio * ratio)
        })
    }

    /// `ry`, `Iy` and `J`, for buckling sideways.
    fn sideways(&self) -> [f64; 3] {
        let profile = self.beam.profile;
        let second_moment = profile.second_moments[1 - self.axis];
        [(second_moment / profile.area).sqrt(), second_moment, profile.torsion_constant]
    }

    fn lateral(&self) -> Lateral {
        let Self { beam, span, modulus, plastic, .. } = *self;
        let (profile, length, reduced) = (beam.profile, span.length, 0.7 * self.yielding);
        let [radius, sideways, torsion] = self.sideways();
        if let Some(skew) = profile.skew {
            return Lateral {
                span,
                uniform: angle::principal_critical_moment(beam, skew, length),
                yielding: Some(self.yielding),
            };
        }
        let uniform = match profile.shape {
            Shape::Rhs { .. } => {
                let rigidity = modulus * radius * (torsion * profile.area).sqrt();
                let limits = [0.13 * rigidity / plastic, 2.0 * rigidity / reduced];
                if length <= limits[1] { between([plastic, reduced], limits, length) } else { 2.0 * rigidity / length }
            }
            Shape::I(plates) | Shape::Channel(plates) if self.axis == 0 => {
                // F2, with rts² = √(Iy Cw) / Sx.
                let warping = (sideways * profile.warping_constant).sqrt();
                let effective_radius = (warping / self.elastic).sqrt();
                let c_over_depth = match profile.shape {
                    Shape::I(_) => 1.0 / (plates.height - plates.flange_thickness),
                    _ => sideways / (2.0 * warping),
                };
                let (j, strain) = (torsion * c_over_depth / self.elastic, 0.7 * self.yield_stress / modulus);
                let elastic_from =
                    1.95 * effective_radius / strain * (j + (j * j + 6.76 * strain * strain).sqrt()).sqrt();
                if length <= elastic_from {
                    between([plastic, reduced], [1.76 * radius * self.root, elastic_from], length)
                } else {
                    let squared = (length / effective_radius).powi(2);
                    self.elastic * PI * PI * modulus * (1.0 + 0.078 * j * squared).sqrt() / squared
                }
            }
            // No clause covers a section that is stiffer about z-z, so it gets the curve of an angle.
            _ => angle::lateral_strength(
                self.yielding,
                PI / length * (modulus * sideways * beam.torsional_rigidity()).sqrt(),
            ),
        };
        Lateral { span, uniform, yielding: None }
    }

    /// F9, where `plastic` is `Mp` with the stem in tension.
    fn with_stem(&self, plastic: f64) -> Strength {
        let Self { beam, span, modulus, elastic, yielding, root, .. } = *self;
        let (profile, length, depth) = (beam.profile, span.length, beam.profile.extent[0]);
        let [radius, sideways, torsion] = self.sideways();
        let (rigidity, b) = ((sideways * torsion).sqrt(), 2.3 * depth / length * (sideways / torsion).sqrt());
        let critical = |b: f64| 1.95 * modulus * rigidity / length * (b + (1.0 + b * b).sqrt());
        let at_flange = profile.flange_modulus.unwrap_or(elastic);
        let (of_flange, of_stem, stem_sideways) = match profile.shape {
            Shape::Tee(plates) => {
                let stem = match depth / plates.web_thickness / root {
                    ..=0.84 => 1.0,
                    slenderness @ ..=1.52 => 1.43 - 0.515 * slenderness,
                    slenderness => 1.52 / (slenderness * slenderness),
                };
                (self.flange(plastic, at_flange, 1.0, 0.7), stem * yielding, critical(-b))
            }
            shape => {
                let mut legs = shape.shear_plates().into_iter().flatten().map(|leg| angle::leg_stress(beam, leg.ratio));
                let [stem, flange] = [elastic, at_flange].map(|modulus| modulus * legs.next().unwrap_or(0.0));
                (
                    flange.min(plastic),
                    stem.min(plastic).min(SHAPE_FACTOR * yielding),
                    angle::lateral_strength(yielding, critical(-b)),
                )
            }
        };
        let elastic_from =
            1.95 * root * root * rigidity / elastic * (2.36 * depth * elastic / (root * root * torsion) + 1.0).sqrt();
        let flange_sideways = if length <= elastic_from {
            between([plastic, yielding], [1.76 * radius * root, elastic_from], length)
        } else {
            critical(b)
        };
        let [of_section, uniform] = match compressed_parts(beam.flange, self.sign) {
            [true, false] => [of_flange, flange_sideways],
            [false, _] => [of_stem, stem_sideways],
            [true, true] => [of_flange.min(of_stem), flange_sideways.min(stem_sideways)],
        };
        Strength {
            of_section,
            formula: "Mn of the section, by F9",
            lateral: Some(Lateral { span, uniform, yielding: None }),
        }
    }
}
