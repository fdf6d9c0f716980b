//! The design codes. Each is one module that fills in a [`Standard`], and one constant here.

pub(crate) mod aisc360;
mod aisc_asd;
pub(crate) mod beam;
pub(crate) mod en1993;
pub(crate) mod governing;
pub(crate) mod standard;

use std::fmt;

use standard::Standard;
pub use standard::{Imperfection, PartialFactors};

/// A design code.
#[derive(Clone, Copy)]
pub struct Code(pub(crate) &'static Standard);

impl Code {
    /// EN 1993-1-1.
    pub const EN1993: Self = Self(&en1993::STANDARD);
    /// AISC 360, by load and resistance factor design.
    pub const AISC360: Self = Self(&aisc360::LRFD);
    /// AISC 360, by allowable strength design.
    pub const AISC360_ASD: Self = Self(&aisc360::ASD);
    /// AISC's allowable stress design of 1989.
    pub const AISC_ASD: Self = Self(&aisc_asd::STANDARD);

    /// Every code.
    pub const ALL: &[Self] = &[Self::EN1993, Self::AISC360, Self::AISC_ASD, Self::AISC360_ASD];

    /// The code with this name, whatever its letter case, spaces, hyphens and underscores. `EC3`, `Eurocode 3`,
    /// `EN 1993-1-1` and `AISC LRFD` are known too.
    pub fn named(name: &str) -> Option<Self> {
        let plain = |name: &str| name.to_uppercase().replace([' ', '-', '_'], "");
        let wanted = match plain(name).as_str() {
            "EC3" | "EUROCODE3" | "EN199311" | "EUROCODIGO3" | "EUROCÓDIGO3" => return Some(Self::EN1993),
            "AISCLRFD" | "AISC360LRFD" | "AISC36010" | "AISC36016" | "AISC36022" => return Some(Self::AISC360),
            wanted => wanted.to_owned(),
        };
        Self::ALL.iter().copied().find(|code| plain(code.name()) == wanted)
    }

    /// Its name, such as `EN1993`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// The standard and its edition, such as `EN 1993-1-1:2005 with AC:2009`.
    pub fn edition(self) -> &'static str {
        self.0.edition
    }

    /// Whether it checks only sections. If not, it also takes an area with a rule for the radius of gyration.
    pub fn needs_section(self) -> bool {
        self.0.area_alone.is_err()
    }

    /// Whether rupture can govern a member without holes, so that the checks are incomplete without an ultimate stress.
    pub fn needs_ultimate_stress(self) -> bool {
        self.0.needs_ultimate_stress
    }

    /// The lean and the stiffness with which a frame is analysed for it.
    pub fn imperfection(self) -> Imperfection {
        self.0.imperfection
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Code {}

impl fmt::Debug for Code {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Code").field(&self.name()).finish()
    }
}
