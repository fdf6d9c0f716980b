use crate::check::BySide;
use crate::codes::standard::Steel;
use crate::codes::{Code, PartialFactors};
use crate::error::SettingError;
use crate::member::{CodeChecks, MemberChecks};
use crate::section::GyrationRule;
use crate::units::Units;

/// Chooses the [`MemberChecks`]. Any mix may be set, and the least capacity governs.
#[derive(Clone, Debug)]
#[must_use]
pub struct MemberChecksBuilder {
    /// All but the code's part, which needs the fields below.
    checks: MemberChecks,
    code_and_yield_stress: Option<(Code, f64)>,
    ultimate_stress: Option<f64>,
    net_area_factor: f64,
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
            buckling_length_factor: 1.0,
            gyration: None,
        };
        MemberChecksBuilder {
            checks,
            code_and_yield_stress: None,
            ultimate_stress: None,
            net_area_factor: 1.0,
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
        self.checks.buckling_length_factor = factor;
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
                net_ultimate_stress: self.ultimate_stress.map(|stress| self.net_area_factor * stress),
                partial_factors: self.partial_factors,
                units: self.checks.units,
            };
            CodeChecks { code, steel }
        });
        Ok(MemberChecks { code, ..self.checks })
    }

    fn check_ranges(&self) -> Result<(), SettingError> {
        let checks = &self.checks;
        let positive = [
            ("the Young's modulus", Some(checks.modulus)),
            ("the yield stress", self.code_and_yield_stress.map(|(_, stress)| stress)),
            ("the ultimate stress", self.ultimate_stress),
            ("the stress limit in tension", checks.stress_limits.map(|limits| limits.tension)),
            ("the stress limit in compression", checks.stress_limits.map(|limits| limits.compression)),
            ("the Euler coefficient", checks.euler_coefficient),
            ("the slenderness limit", checks.max_slenderness),
            ("the buckling length factor", Some(checks.buckling_length_factor)),
            ("the gyration rule's coefficient", checks.gyration.map(|rule| rule.coefficient)),
            ("the gyration rule's exponent", checks.gyration.map(|rule| rule.exponent)),
        ];
        for (setting, value) in positive {
            if let Some(value) = value {
                require(value > 0.0, setting, value, "a finite number above 0")?;
            }
        }
        let PartialFactors { gamma_m0, gamma_m1, gamma_m2 } = self.partial_factors;
        for factor in [gamma_m0, gamma_m1, gamma_m2] {
            require(factor >= 1.0, "a partial factor", factor, "a finite number of at least 1")?;
        }
        let net = self.net_area_factor;
        require(net > 0.0 && net <= 1.0, "the net area factor", net, "above 0 and at most 1")
    }
}

fn require(holds: bool, setting: &'static str, value: f64, expected: &'static str) -> Result<(), SettingError> {
    if holds && value.is_finite() { Ok(()) } else { Err(SettingError { setting, value, expected }) }
}
