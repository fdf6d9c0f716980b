use crate::checks::member_checks::{CodeChecks, MemberChecks};
use crate::checks::thickness::NOMINAL_THICKNESS;
use crate::codes::standard::{Detailing, Steel};
use crate::codes::{Code, PartialFactors};
use crate::error::SettingError;
use crate::member::connection::Connection;
use crate::member::forces::BySide;
use crate::member::lengths::{InPlane, Lengths};
use crate::section::gyration::GyrationRule;
use crate::units::Units;

/// Chooses the [`MemberChecks`]. Any mix may be set, and the least capacity governs.
#[derive(Clone, Debug)]
#[must_use]
pub struct MemberChecksBuilder {
    /// All but the code's part, which needs the fields below.
    checks: MemberChecks,
    code_and_yield_stress: Option<(Code, f64)>,
    ultimate_stress: Option<f64>,
    yield_thickness: Option<f64>,
    net_area_factor: f64,
    buckling_length_factor: f64,
    out_of_plane_length_factor: Option<f64>,
    partial_factors: PartialFactors,
}

impl MemberChecks {
    /// Starts with no checks, for a material with this Young's modulus.
    pub fn builder(youngs_modulus: f64, units: &Units) -> MemberChecksBuilder {
        let checks = Self {
            units: units.conversions(),
            modulus: youngs_modulus,
            stress_limits: None,
            euler_coefficient: None,
            code: None,
            max_slenderness: None,
            length_factors: Lengths::from(1.0),
            detailing: Detailing::default(),
            gyration: None,
        };
        MemberChecksBuilder {
            checks,
            code_and_yield_stress: None,
            ultimate_stress: None,
            yield_thickness: None,
            net_area_factor: 1.0,
            buckling_length_factor: 1.0,
            out_of_plane_length_factor: None,
            partial_factors: PartialFactors::default(),
        }
    }
}

impl MemberChecksBuilder {
    /// Adds the checks of a design code, for a steel with this yield stress.
    pub fn with_code(mut self, code: Code, yield_stress: f64) -> Self {
        self.code_and_yield_stress = Some((code, yield_stress));
        self
    }

    /// Sets the ultimate stress. Without it, the code's check of rupture is not made.
    pub fn with_ultimate_stress(mut self, stress: f64) -> Self {
        self.ultimate_stress = Some(stress);
        self
    }

    /// Sets the thickness up to which the yield stress holds. EN 1993 lowers it for a thicker section. Default: 16 mm.
    pub fn with_yield_thickness(mut self, thickness: f64) -> Self {
        self.yield_thickness = Some(thickness);
        self
    }

    /// Sets the net share of the section, for rupture. Default: 1.
    pub fn with_net_area_factor(mut self, factor: f64) -> Self {
        self.net_area_factor = factor;
        self
    }

    /// Sets the partial factors of EN 1993.
    pub fn with_partial_factors(mut self, factors: PartialFactors) -> Self {
        self.partial_factors = factors;
        self
    }

    /// Adds plain limits on the stress, both positive.
    pub fn with_stress_limits(mut self, tension: f64, compression: f64) -> Self {
        self.checks.stress_limits = Some(BySide { tension, compression });
        self
    }

    /// Limits the stress in compression to `coefficient · E A / (K L)²`.
    pub fn with_euler_coefficient(mut self, coefficient: f64) -> Self {
        self.checks.euler_coefficient = Some(coefficient);
        self
    }

    /// Limits `K L / r`.
    pub fn with_max_slenderness(mut self, limit: f64) -> Self {
        self.checks.max_slenderness = Some(limit);
        self
    }

    /// Sets `K`, the buckling length over the member's length. Default: 1.
    pub fn with_buckling_length_factor(mut self, factor: f64) -> Self {
        self.buckling_length_factor = factor;
        self
    }

    /// Sets another `K` for buckling out of the plane.
    pub fn with_out_of_plane_length_factor(mut self, factor: f64) -> Self {
        self.out_of_plane_length_factor = Some(factor);
        self
    }

    /// Sets which dimension of a section lies in the plane. Default: its height.
    pub fn with_in_plane(mut self, dimension: InPlane) -> Self {
        self.checks.detailing.in_plane = dimension;
        self
    }

    /// Sets how the ends are connected. Without it there are no holes and no shear lag, and a single angle gets the
    /// lesser strength of a pinned strut and of one that is welded by its long leg.
    pub fn with_connection(mut self, connection: Connection) -> Self {
        self.checks.detailing.connection = Some(connection);
        self
    }

    /// Sets the distance between the packs of a double angle, which must be welded or have pretensioned bolts.
    /// Default: close enough for the two to act as one.
    pub fn with_pack_spacing(mut self, spacing: f64) -> Self {
        self.checks.detailing.pack_spacing = Some(spacing);
        self
    }

    /// Says that the members are in a space truss, where AISC gives a single angle more restraint.
    pub fn in_space_truss(mut self) -> Self {
        self.checks.detailing.is_in_space_truss = true;
        self
    }

    /// Sets the radius of gyration of members that have none of their own.
    pub fn with_gyration_rule(mut self, rule: GyrationRule) -> Self {
        self.checks.gyration = Some(rule);
        self
    }

    /// The checks.
    ///
    /// # Errors
    /// The first setting that is out of range.
    pub fn build(self) -> Result<MemberChecks, SettingError> {
        self.check_ranges()?;
        let code = self.code_and_yield_stress.map(|(code, yield_stress)| {
            let steel = Steel {
                modulus: self.checks.modulus,
                yield_stress,
                yield_thickness: self.yield_thickness.unwrap_or(NOMINAL_THICKNESS * self.checks.units.millimetre()),
                net_ultimate_stress: self.ultimate_stress.map(|stress| self.net_area_factor * stress),
                partial_factors: self.partial_factors,
                units: self.checks.units,
            };
            CodeChecks { code, steel }
        });
        let in_plane = self.buckling_length_factor;
        let length_factors = Lengths::new(in_plane, self.out_of_plane_length_factor.unwrap_or(in_plane));
        let detailing = Detailing { has_net_area_factor: self.net_area_factor < 1.0, ..self.checks.detailing };
        Ok(MemberChecks { code, length_factors, detailing, ..self.checks })
    }

    fn check_ranges(&self) -> Result<(), SettingError> {
        let checks = &self.checks;
        let connection = checks.detailing.connection;
        let positive = [
            ("the Young's modulus", Some(checks.modulus)),
            ("the yield stress", self.code_and_yield_stress.map(|(_, stress)| stress)),
            ("the ultimate stress", self.ultimate_stress),
            ("the stress limit in tension", checks.stress_limits.map(|limits| limits.tension)),
            ("the stress limit in compression", checks.stress_limits.map(|limits| limits.compression)),
            ("the Euler coefficient", checks.euler_coefficient),
            ("the slenderness limit", checks.max_slenderness),
            ("the buckling length factor", Some(self.buckling_length_factor)),
            ("the length factor out of the plane", self.out_of_plane_length_factor),
            ("the yield thickness", self.yield_thickness),
            ("the spacing of the packs", checks.detailing.pack_spacing),
            ("the connection's hole", connection.and_then(|connection| connection.hole)),
            ("the connection's pitch", connection.and_then(|connection| connection.pitch)),
            ("the connection's edge distance", connection.and_then(|connection| connection.edge_distance)),
            ("the connection's length", connection.and_then(|connection| connection.length)),
            ("the gyration rule's coefficient", checks.gyration.map(|rule| rule.coefficient)),
            ("the gyration rule's exponent", checks.gyration.map(|rule| rule.exponent)),
        ];
        for (setting, value) in positive {
            if let Some(value) = value {
                require(value > 0.0, setting, value, "a finite number above 0")?;
            }
        }
        let PartialFactors { gamma_m0, gamma_m1, gamma_m2, gamma_m5 } = self.partial_factors;
        for factor in [gamma_m0, gamma_m1, gamma_m2, gamma_m5] {
            require(factor >= 1.0, "a partial factor", factor, "a finite number of at least 1")?;
        }
        let net = self.net_area_factor;
        require(net > 0.0 && net <= 1.0, "the net area factor", net, "above 0 and at most 1")
    }
}

fn require(holds: bool, setting: &'static str, value: f64, expected: &'static str) -> Result<(), SettingError> {
    if holds && value.is_finite() { Ok(()) } else { Err(SettingError { setting, value, expected }) }
}
