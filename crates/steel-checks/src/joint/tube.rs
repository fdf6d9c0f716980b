use std::f64::consts::PI;

use crate::checks::member_checks::MemberChecks;
use crate::codes::Code;
use crate::codes::en1993::{epsilon_squared, imperfection_factor};
use crate::member::{InPlane, Lengths, Side};
use crate::section::{Axis, Corners, Forming, Section, Shape, hollow};

/// A hollow member as a joint takes it. Get one from [`MemberChecks::tube`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tube {
    pub(super) is_round: bool,
    pub(super) forming: Forming,
    /// The outside dimension in the plane of the truss.
    pub(super) height: f64,
    pub(super) width: f64,
    pub(super) thickness: f64,
    pub(super) area: f64,
    pub(super) length: f64,
    /// The yield stress at its thickness.
    pub(super) yield_stress: f64,
    /// The yield stress of its grade, in MPa.
    pub(super) grade: f64,
    pub(super) thickness_in_mm: f64,
    /// The slenderness of its walls over the limits of classes 1 and 2.
    pub(super) over_class: [f64; 2],
    /// `π √(E / fy)`.
    pub(super) yield_slenderness: f64,
    pub(super) imperfection_factor: f64,
    pub(super) gamma_m5: f64,
    /// `γ^0.2`, which is dear to work out in every check.
    pub(super) fifth_root_of_gamma: f64,
    /// The force that it resists as a strut.
    pub(super) buckling_resistance: f64,
    /// The moment that it resists in the plane.
    pub(super) bending_resistance: f64,
    /// `A / Wel`, in the plane.
    pub(super) area_over_modulus: f64,
    /// Its radius of gyration in the plane, and the factor on its length there.
    radius: f64,
    length_factor: f64,
}

impl Tube {
    /// Its outside dimension in the plane of the truss.
    pub fn height(&self) -> f64 {
        self.height
    }

    /// Whether the two have the same dimensions and steel, so that one piece can be both.
    #[inline]
    pub fn is_same_section(&self, other: &Self) -> bool {
        let identity = |tube: &Self| (tube.is_round, [tube.height, tube.width, tube.thickness, tube.area, tube.grade]);
        identity(self) == identity(other)
    }

    /// The same tube in a member of another length, which as a strut is allowed this stress.
    #[inline]
    #[must_use]
    pub fn with_length(self, length: f64, allowable_stress: f64) -> Self {
        Self { length, buckling_resistance: allowable_stress * self.area, ..self }
    }

    /// The relative slenderness in the plane.
    pub(super) fn slenderness(&self) -> f64 {
        self.length_factor * self.length / self.radius / self.yield_slenderness
    }

    /// `t fy`.
    pub(super) fn wall_strength(&self) -> f64 {
        self.thickness * self.yield_stress
    }

    /// `γ`.
    pub(super) fn gamma(&self) -> f64 {
        self.width / (2.0 * self.thickness)
    }
}

impl MemberChecks {
    /// A member of this section for a [`Joint`](super::Joint). `None` unless it is hollow and the code is EN 1993.
    pub fn tube(&self, section: &Section, length: impl Into<Lengths>) -> Option<Tube> {
        let lengths = length.into();
        let checks = self.code.filter(|checks| checks.code == Code::EN1993)?;
        let steel = &checks.steel;
        let is_upright = self.detailing.in_plane == InPlane::Height;
        let (is_round, height, width, thickness) = match section.shape()? {
            Shape::Chs { diameter, thickness } => (true, diameter, diameter, thickness),
            Shape::Shs { width, thickness } => (false, width, width, thickness),
            Shape::Rhs { height, width, thickness } if is_upright => (false, height, width, thickness),
            Shape::Rhs { height, width, thickness } => (false, width, height, thickness),
            _ => return None,
        };
        let thickness_in_mm = self.units.in_millimetres(thickness);
        let (over_class, plastic_modulus) = if is_round {
            let ratio = width / thickness / epsilon_squared(steel);
            ([ratio / 50.0, ratio / 70.0], hollow::round_plastic_modulus(width, thickness))
        } else {
            let ratio = (height.max(width) / thickness - 3.0) / epsilon_squared(steel).sqrt();
            let corners = Corners::of(section.stated.forming, thickness, thickness_in_mm);
            ([ratio / 33.0, ratio / 38.0], hollow::rectangular_plastic_modulus(height, width, thickness, corners))
        };
        let area = section.area() * self.units.area_in_square_lengths;
        let yield_stress = checks.yield_stress(Some(section));
        let yield_slenderness = PI * (self.modulus / yield_stress).sqrt();
        let radius = section.radii.map_or(section.radius_of_gyration()?, |radii| radii[usize::from(!is_upright)]);
        let allowable = self.allowable_stress(section.into(), lengths, Side::Compression).unwrap_or(f64::MIN_POSITIVE);
        let factors = steel.partial_factors;
        Some(Tube {
            is_round,
            forming: section.stated.forming,
            height,
            width,
            thickness,
            area,
            length: lengths.in_plane,
            yield_stress,
            grade: steel.yield_stress / self.units.megapascal,
            thickness_in_mm,
            over_class,
            yield_slenderness,
            imperfection_factor: imperfection_factor(Some(section), Axis::Z, steel),
            gamma_m5: factors.gamma_m5,
            fifth_root_of_gamma: libm::pow(width / (2.0 * thickness), 0.2),
            buckling_resistance: allowable * area,
            bending_resistance: plastic_modulus * yield_stress / factors.gamma_m0.max(factors.gamma_m1),
            area_over_modulus: area * height / (2.0 * section.second_moments()?[usize::from(!is_upright)]),
            radius,
            length_factor: self.length_factors.in_plane,
        })
    }
}
