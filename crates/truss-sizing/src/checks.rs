//! The axial member checks, as allowable stresses in the model's unit of stress.

use std::f64::consts::PI;

use serde::Serialize;

use crate::section::{Section, Wall};

/// A limit that a design must meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Check {
    /// The group's `stress_limit` in tension.
    TensionLimit,
    /// The group's `stress_limit` in compression.
    CompressionLimit,
    /// The group's `euler_coefficient`.
    EulerBuckling,
    /// The group's `max_slenderness`.
    Slenderness,
    /// EN 1993-1-1, 6.2.3: yielding of the gross section.
    En1993Yield,
    /// EN 1993-1-1, 6.2.3: rupture of the net section.
    En1993Rupture,
    /// EN 1993-1-1, 6.2.4: the section in compression.
    En1993Compression,
    /// EN 1993-1-1, 6.3.1: flexural buckling.
    En1993Buckling,
    /// AISC 360, D2: tensile yielding.
    Aisc360Yield,
    /// AISC 360, D2: tensile rupture.
    Aisc360Rupture,
    /// AISC 360, E3: flexural buckling.
    Aisc360Buckling,
    /// AISC ASD 1989, D1: the gross section.
    AsdYield,
    /// AISC ASD 1989, D1: the net section.
    AsdRupture,
    /// AISC ASD 1989, E2: compression.
    AsdCompression,
    /// A displacement limit.
    Displacement,
    /// A lower limit on a natural frequency.
    Frequency,
}

impl Check {
    pub(crate) fn is_tensile(self) -> bool {
        use Check::*;
        matches!(
            self,
            TensionLimit | En1993Yield | En1993Rupture | Aisc360Yield | Aisc360Rupture | AsdYield | AsdRupture
        )
    }
}

impl std::fmt::Display for Check {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::TensionLimit => "tension limit",
            Self::CompressionLimit => "compression limit",
            Self::EulerBuckling => "Euler buckling",
            Self::Slenderness => "slenderness",
            Self::En1993Yield => "EN1993 6.2.3 yield",
            Self::En1993Rupture => "EN1993 6.2.3 rupture",
            Self::En1993Compression => "EN1993 6.2.4 compression",
            Self::En1993Buckling => "EN1993 6.3.1 buckling",
            Self::Aisc360Yield => "AISC360 D2 yield",
            Self::Aisc360Rupture => "AISC360 D2 rupture",
            Self::Aisc360Buckling => "AISC360 E3 buckling",
            Self::AsdYield => "AISC-ASD D1 yield",
            Self::AsdRupture => "AISC-ASD D1 rupture",
            Self::AsdCompression => "AISC-ASD E2 compression",
            Self::Displacement => "displacement",
            Self::Frequency => "frequency",
        })
    }
}

/// One line of a worked check.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WorkedStep {
    /// The quantity, with the formula that gives it.
    pub formula: &'static str,
    /// Its value.
    pub value: f64,
    /// Its unit; empty for a ratio.
    pub unit: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Code {
    En1993,
    Aisc360,
    AiscAsd,
}

impl Code {
    pub const NAMED: [(&str, Self); 3] =
        [("EN1993", Self::En1993), ("AISC360", Self::Aisc360), ("AISC-ASD", Self::AiscAsd)];

    /// Its checks, the one for rupture last.
    pub fn checks(self) -> &'static [Check] {
        match self {
            Self::En1993 => {
                &[Check::En1993Yield, Check::En1993Compression, Check::En1993Buckling, Check::En1993Rupture]
            }
            Self::Aisc360 => &[Check::Aisc360Yield, Check::Aisc360Buckling, Check::Aisc360Rupture],
            Self::AiscAsd => &[Check::AsdYield, Check::AsdCompression, Check::AsdRupture],
        }
    }
}

/// The kind of unit that a noted value has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Dimension {
    Ratio,
    Length,
    Stress,
    Force,
}

/// A group's cross-section in one design.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size<'a> {
    pub area: f64,
    pub section: Option<&'a Section>,
}

/// The checks of one group, with all that they need. A value that no check uses may be NaN.
#[derive(Clone, Debug)]
pub(crate) struct Rules {
    pub checks: Vec<Check>,
    pub code: Option<Code>,
    pub modulus: f64,
    pub yield_stress: f64,
    pub ultimate_stress: f64,
    pub stress_limit: [f64; 2],
    pub euler_coefficient: f64,
    pub length_factor: f64,
    pub max_slenderness: Option<f64>,
    pub net_area_factor: f64,
    /// `r = a Aᵇ`, for a group without sections.
    pub gyration: Option<(f64, f64)>,
    /// `γM0`, `γM1` and `γM2`.
    pub partial_factors: [f64; 3],
    pub area_scale: f64,
    pub megapascal: f64,
    pub ksi: f64,
}

impl Rules {
    /// Whether the allowable stresses are the same for every size and length.
    pub fn is_constant(&self) -> bool {
        self.checks.iter().all(|check| matches!(check, Check::TensionLimit | Check::CompressionLimit))
    }

    fn radius(&self, size: Size<'_>) -> f64 {
        let by_law = || self.gyration.map(|(a, b)| a * libm::pow(size.area, b));
        size.section.and_then(|section| section.radius).or_else(by_law).unwrap_or(f64::NAN)
    }

    pub fn slenderness(&self, size: Size<'_>, length: f64, note: &mut impl FnMut(&'static str, f64, Dimension)) -> f64 {
        let radius = self.radius(size);
        note("radius of gyration r", radius, Dimension::Length);
        note("buckling length K L", self.length_factor * length, Dimension::Length);
        let slenderness = self.length_factor * length / radius;
        note("slenderness s = K L / r", slenderness, Dimension::Ratio);
        slenderness
    }

    /// The least allowable stress in tension and in compression; infinite where nothing limits it.
    pub fn allowables(&self, size: Size<'_>, length: f64) -> [f64; 2] {
        let mut least = [f64::INFINITY; 2];
        for &check in &self.checks {
            let side = &mut least[usize::from(!check.is_tensile())];
            *side = side.min(self.allowable(check, size, length, &mut |_, _, _| {}));
        }
        least
    }

    /// The stress that `check` allows. `note` is shown the working.
    pub fn allowable(
        &self,
        check: Check,
        size: Size<'_>,
        length: f64,
        note: &mut impl FnMut(&'static str, f64, Dimension),
    ) -> f64 {
        let (modulus, fy, net) = (self.modulus, self.yield_stress, self.net_area_factor * self.ultimate_stress);
        let [gamma_m0, gamma_m1, gamma_m2] = self.partial_factors;
        let (formula, stress) = match check {
            Check::TensionLimit => ("allowable stress", self.stress_limit[0]),
            Check::CompressionLimit => ("allowable stress", self.stress_limit[1]),
            Check::EulerBuckling => {
                let length = self.length_factor * length;
                note("buckling length K L", length, Dimension::Length);
                (
                    "allowable stress = c E A / (K L)²",
                    self.euler_coefficient * modulus * size.area * self.area_scale / (length * length),
                )
            }
            Check::En1993Yield | Check::En1993Compression => ("allowable stress = fy / γM0", fy / gamma_m0),
            Check::En1993Rupture => ("allowable stress = 0.9 (Anet / A) fu / γM2", 0.9 * net / gamma_m2),
            Check::En1993Buckling => {
                let relative = self.slenderness(size, length, note) / (PI * (modulus / fy).sqrt());
                let alpha = size.section.and_then(|section| self.imperfection(section)).unwrap_or(f64::NAN);
                let phi = 0.5 * (1.0 + alpha * (relative - 0.2) + relative * relative);
                let chi = if relative <= 0.2 { 1.0 } else { 1.0 / (phi + (phi * phi - relative * relative).sqrt()) };
                note("relative slenderness λ = s / (π √(E / fy))", relative, Dimension::Ratio);
                note("imperfection factor α", alpha, Dimension::Ratio);
                note("Φ = 0.5 (1 + α (λ − 0.2) + λ²)", phi, Dimension::Ratio);
                note("χ = 1 / (Φ + √(Φ² − λ²)), at most 1", chi, Dimension::Ratio);
                ("allowable stress = χ fy / γM1", chi * fy / gamma_m1)
            }
            Check::Aisc360Yield => ("allowable stress = 0.9 Fy", 0.9 * fy),
            Check::Aisc360Rupture => ("allowable stress = 0.75 (Ae / A) Fu", 0.75 * net),
            Check::Aisc360Buckling => {
                let elastic = modulus * (PI / self.slenderness(size, length, note)).powi(2);
                note("Fe = π² E / s²", elastic, Dimension::Stress);
                if fy <= 2.25 * elastic {
                    ("allowable stress = 0.9 · 0.658^(Fy / Fe) Fy", 0.9 * libm::pow(0.658, fy / elastic) * fy)
                } else {
                    ("allowable stress = 0.9 · 0.877 Fe", 0.9 * 0.877 * elastic)
                }
            }
            Check::AsdYield => ("allowable stress = 0.6 Fy", 0.6 * fy),
            Check::AsdRupture => ("allowable stress = 0.5 (Ae / A) Fu", 0.5 * net),
            Check::AsdCompression => {
                let (slenderness, limit) = (self.slenderness(size, length, note), PI * (2.0 * modulus / fy).sqrt());
                let q = slenderness / limit;
                note("Cc = √(2 π² E / Fy)", limit, Dimension::Ratio);
                note("q = s / Cc", q, Dimension::Ratio);
                if q < 1.0 {
                    let safety = 5.0 / 3.0 + 3.0 * q / 8.0 - q * q * q / 8.0;
                    ("allowable stress = Fy (1 − q² / 2) / (5/3 + 3 q / 8 − q³ / 8)", fy * (1.0 - 0.5 * q * q) / safety)
                } else {
                    (
                        "allowable stress = 12 π² E / (23 s²)",
                        12.0 * PI * PI * modulus / (23.0 * slenderness * slenderness),
                    )
                }
            }
            Check::Slenderness | Check::Displacement | Check::Frequency => return f64::INFINITY,
        };
        note(formula, stress, Dimension::Stress);
        // A check that cannot be worked out must fail.
        if stress > 0.0 { stress } else { f64::MIN_POSITIVE }
    }

    /// EN 1993-1-1, table 6.2: curve c if cold-formed, and otherwise a, or a0 from S460 up.
    fn imperfection(&self, section: &Section) -> Option<f64> {
        let hot_finished = if self.yield_stress >= 459.5 * self.megapascal { 0.13 } else { 0.21 };
        section
            .imperfection
            .or(section.wall.map(|_| if section.entry.cold_formed == Some(true) { 0.49 } else { hot_finished }))
    }

    /// Why the checks do not cover `section`, if they do not.
    pub fn objection(&self, section: &Section) -> Option<&'static str> {
        if (self.code.is_some() || self.max_slenderness.is_some())
            && section.radius.is_none()
            && self.gyration.is_none()
        {
            return Some("has no radius_of_gyration");
        }
        let (entry, ratio) = (&section.entry, self.modulus / self.yield_stress);
        let exceeds = |round: f64, flat: f64| {
            section.wall.map(|wall| match wall {
                Wall::Round(slenderness) => slenderness > round,
                Wall::Flat(slenderness) => slenderness > flat,
            })
        };
        let (by_wall, declared) = match self.code? {
            Code::En1993 => {
                let squared = 235.0 * self.megapascal / self.yield_stress;
                (exceeds(90.0 * squared, 42.0 * squared.sqrt()), entry.class.map(|class| class == 4))
            }
            Code::Aisc360 => (exceeds(0.11 * ratio, 1.4 * ratio.sqrt()), entry.slender),
            Code::AiscAsd => {
                let fy = self.yield_stress / self.ksi;
                (exceeds(3300.0 / fy, 238.0 / fy.sqrt()), entry.slender)
            }
        };
        match (self.code? == Code::En1993, by_wall.max(declared)) {
            (true, None) => Some("cannot be classified; give its shape and dimensions, or its class"),
            (true, Some(true)) => Some("is class 4 in this steel, which the EN1993 check does not cover"),
            (true, _) if self.imperfection(section).is_none() => Some("has no buckling curve"),
            (false, None) => Some("cannot be classified; give its shape and dimensions, or say whether it is slender"),
            (false, Some(true)) => Some("has slender walls in this steel, which the AISC checks do not cover"),
            _ => None,
        }
    }
}
