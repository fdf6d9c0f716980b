use crate::checks::member_checks::{CodeChecks, MemberChecks};
use crate::checks::thickness::NOMINAL_THICKNESS;
use crate::codes::standard::Steel;
use crate::codes::{Code, PartialFactors};
use crate::error::SettingError;
use crate::member::{BySide, Detailing, Lengths};
use crate::section::GyrationRule;
use crate::units::Units;

/// Chooses the [`MemberChecks`]. Any mix may be set, and the least capacity governs.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct MemberChecksBuilder {
    /// The units of every number.
    pub units: Units,
    /// The material's Young's modulus.
    pub youngs_modulus: f64,
    /// A design code, and the steel's yield stress.
    pub code: Option<(Code, f64)>,
    /// Without it, the code's check of rupture is not made.
    pub ultimate_stress: Option<f64>,
    /// The thickness up to which the yield stress holds. EN 1993 lowers it for a thicker section. Default: 16 mm.
    pub yield_thickness: Option<f64>,
    /// The net share of the section, for rupture. Default: 1.
    pub net_area_factor: Option<f64>,
    /// The partial factors of EN 1993.
    pub partial_factors: PartialFactors,
    /// Plain limits on the stress, both positive.
    pub stress_limits: Option<BySide<f64>>,
    /// Limits the stress in compression to this times `E A / (K L)²`.
    pub euler_coefficient: Option<f64>,
    /// A limit on `K L / r`.
    pub max_slenderness: Option<f64>,
    /// `K`, the buckling length over the member's length. Default: 1.
    pub buckling_length_factor: Option<f64>,
    /// Another `K`, for buckling out of the plane.
    pub out_of_plane_length_factor: Option<f64>,
    /// The radius of gyration of members that have none of their own.
    pub gyration: Option<GyrationRule>,
    /// How the members sit in their structure.
    pub detailing: Detailing,
}

impl MemberChecks {
    /// Starts with no checks, for a material with this Young's modulus.
    pub fn builder(youngs_modulus: f64, units: &Units) -> MemberChecksBuilder {
        MemberChecksBuilder { units: units.clone(), youngs_modulus, ..MemberChecksBuilder::default() }
    }
}

impl MemberChecksBuilder {
    /// Adds the checks of a design code, for a steel with this yield stress.
    pub fn with_code(self, code: Code, yield_stress: f64) -> Self {
        Self { code: Some((code, yield_stress)), ..self }
    }

    /// The checks.
    ///
    /// # Errors
    /// The first setting that is out of range.
    pub fn build(&self) -> Result<MemberChecks, SettingError> {
        self.check_ranges()?;
        let &Self { youngs_modulus: modulus, stress_limits, euler_coefficient, max_slenderness, .. } = self;
        let (units, net_area_factor) = (self.units.conversions(), self.net_area_factor.unwrap_or(1.0));
        let code = self.code.map(|(code, yield_stress)| {
            let steel = Steel {
                modulus,
                yield_stress,
                yield_thickness: self.yield_thickness.unwrap_or(NOMINAL_THICKNESS * units.millimetre()),
                net_ultimate_stress: self.ultimate_stress.map(|stress| net_area_factor * stress),
                has_net_area_factor: net_area_factor < 1.0,
                partial_factors: self.partial_factors,
                units,
            };
            CodeChecks { code, steel }
        });
        let in_plane = self.buckling_length_factor.unwrap_or(1.0);
        let length_factors = Lengths::new(in_plane, self.out_of_plane_length_factor.unwrap_or(in_plane));
        let (detailing, gyration) = (self.detailing, self.gyration);
        Ok(MemberChecks {
            units,
            modulus,
            stress_limits,
            euler_coefficient,
            code,
            max_slenderness,
            length_factors,
            detailing,
            gyration,
        })
    }

    fn check_ranges(&self) -> Result<(), SettingError> {
        let connection = self.detailing.connection;
        let positive = [
            ("the Young's modulus", Some(self.youngs_modulus)),
            ("the yield stress", self.code.map(|(_, stress)| stress)),
            ("the ultimate stress", self.ultimate_stress),
            ("the stress limit in tension", self.stress_limits.map(|limits| limits.tension)),
            ("the stress limit in compression", self.stress_limits.map(|limits| limits.compression)),
            ("the Euler coefficient", self.euler_coefficient),
            ("the slenderness limit", self.max_slenderness),
            ("the buckling length factor", self.buckling_length_factor),
            ("the length factor out of the plane", self.out_of_plane_length_factor),
            ("the yield thickness", self.yield_thickness),
            ("the spacing of the packs", self.detailing.pack_spacing),
            ("the connection's hole", connection.and_then(|connection| connection.hole)),
            ("the connection's pitch", connection.and_then(|connection| connection.pitch)),
            ("the connection's edge distance", connection.and_then(|connection| connection.edge_distance)),
            ("the connection's length", connection.and_then(|connection| connection.length)),
            ("the gyration rule's coefficient", self.gyration.map(|rule| rule.coefficient)),
            ("the gyration rule's exponent", self.gyration.map(|rule| rule.exponent)),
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
        let net = self.net_area_factor.unwrap_or(1.0);
        require(net > 0.0 && net <= 1.0, "the net area factor", net, "above 0 and at most 1")
    }
}

fn require(holds: bool, setting: &'static str, value: f64, expected: &'static str) -> Result<(), SettingError> {
    if holds && value.is_finite() { Ok(()) } else { Err(SettingError { setting, value, expected }) }
}
