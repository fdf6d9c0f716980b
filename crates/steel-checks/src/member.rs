use crate::check::{BySide, Check, Side};
use crate::codes::Code;
use crate::codes::standard::{Member, Steel};
use crate::error::Objection;
use crate::section::{GyrationRule, Section};
use crate::units::Conversions;
use crate::working::{Step, Working};

/// What is known of a member's cross-section.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum CrossSection<'a> {
    /// Only its area.
    Area(f64),
    /// A whole section.
    Section(&'a Section),
}

impl<'a> From<&'a Section> for CrossSection<'a> {
    fn from(section: &'a Section) -> Self {
        Self::Section(section)
    }
}

impl<'a> CrossSection<'a> {
    #[inline]
    fn area(self) -> f64 {
        match self {
            Self::Area(area) => area,
            Self::Section(section) => section.area(),
        }
    }

    #[inline]
    fn section(self) -> Option<&'a Section> {
        match self {
            Self::Area(_) => None,
            Self::Section(section) => Some(section),
        }
    }
}

/// The check that governs one side, worked out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Resistance {
    /// The check.
    pub check: Check,
    /// The stress on the gross area that it allows.
    pub allowable_stress: f64,
    /// How that follows, line by line.
    pub working: Vec<Step>,
}

/// The axial checks of members of one material. Start with [`builder`](Self::builder).
#[derive(Clone, Debug)]
pub struct MemberChecks {
    pub(crate) units: Conversions,
    pub(crate) modulus: f64,
    pub(crate) stress_limits: Option<BySide<f64>>,
    pub(crate) euler_coefficient: Option<f64>,
    pub(crate) code: Option<CodeChecks>,
    pub(crate) max_slenderness: Option<f64>,
    pub(crate) buckling_length_factor: f64,
    pub(crate) gyration: Option<GyrationRule>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CodeChecks {
    pub code: Code,
    pub steel: Steel,
}

impl MemberChecks {
    /// Whether any check limits the stress.
    pub fn limits_stress(&self) -> bool {
        self.stress_limits.is_some() || self.depends_on_size()
    }

    /// Whether the allowable stresses can differ between members of other sections or lengths.
    #[inline]
    pub fn depends_on_size(&self) -> bool {
        self.euler_coefficient.is_some() || self.code.is_some()
    }

    /// The design code, if there is one.
    pub fn code(&self) -> Option<Code> {
        self.code.map(|checks| checks.code)
    }

    /// The limit on `K L / r`, if there is one.
    pub fn max_slenderness(&self) -> Option<f64> {
        self.max_slenderness
    }

    /// Checks that every check can be made on this cross-section.
    ///
    /// # Errors
    /// Why one cannot.
    pub fn covers(&self, cross_section: CrossSection<'_>) -> Result<(), Objection> {
        let has_radius = cross_section.section().is_some_and(|section| section.radius_of_gyration().is_some());
        let needs_radius = self.code.is_some() || self.max_slenderness.is_some();
        if needs_radius && !has_radius && self.gyration.is_none() {
            return Err(Objection::NoRadiusOfGyration);
        }
        match (&self.code, cross_section.section()) {
            (None, _) => Ok(()),
            (Some(CodeChecks { code, steel }), Some(section)) => (code.0.covers)(section, steel),
            (Some(CodeChecks { code, .. }), None) => code.0.area_alone,
        }
    }

    /// Checks that every check on one side can be made. Class, buckling curve and radius of gyration matter only in
    /// compression, unless the slenderness has a limit.
    ///
    /// # Errors
    /// Why one cannot.
    pub fn covers_side(&self, cross_section: CrossSection<'_>, side: Side) -> Result<(), Objection> {
        match side {
            Side::Compression => self.covers(cross_section),
            Side::Tension if self.max_slenderness.is_some() => self.radius_of_gyration(cross_section).map(|_| ()),
            Side::Tension => Ok(()),
        }
    }

    /// The least stress that the checks allow on one side; infinite if none applies.
    ///
    /// # Errors
    /// If the checks do not [cover that side](Self::covers_side).
    pub fn allowable_stress(&self, cross_section: CrossSection<'_>, length: f64, side: Side) -> Result<f64, Objection> {
        let mut least = f64::INFINITY;
        self.make_each_check(cross_section, length, side, Working::hidden, |_, stress, _| least = least.min(stress))?;
        Ok(least)
    }

    /// The least stress that the checks allow on each side; infinite where none applies.
    ///
    /// # Errors
    /// If the checks do not [cover](Self::covers) the member.
    pub fn allowable_stresses(&self, cross_section: CrossSection<'_>, length: f64) -> Result<BySide<f64>, Objection> {
        let compression = self.allowable_stress(cross_section, length, Side::Compression)?;
        Ok(BySide { tension: self.allowable_stress(cross_section, length, Side::Tension)?, compression })
    }

    /// The check that allows the least stress on one side, with its working; `None` if none applies.
    ///
    /// # Errors
    /// If the checks do not [cover that side](Self::covers_side).
    pub fn resistance(
        &self,
        cross_section: CrossSection<'_>,
        length: f64,
        side: Side,
    ) -> Result<Option<Resistance>, Objection> {
        let start_working = || {
            let mut working = Working::shown();
            if let Some(CodeChecks { steel, .. }) = &self.code {
                working.stress("modulus E", steel.modulus);
                working.stress("yield stress", steel.yield_stress);
            }
            working
        };
        let mut governing: Option<Resistance> = None;
        self.make_each_check(cross_section, length, side, start_working, |check, allowable_stress, working| {
            if governing.as_ref().is_none_or(|least| allowable_stress < least.allowable_stress) {
                governing = Some(Resistance { check, allowable_stress, working: working.into_steps() });
            }
        })?;
        Ok(governing)
    }

    /// `K L / r`.
    ///
    /// # Errors
    /// If the radius of gyration is not known.
    #[inline]
    pub fn slenderness(&self, cross_section: CrossSection<'_>, length: f64) -> Result<f64, Objection> {
        self.work_slenderness(cross_section, length, &mut Working::hidden())
    }

    /// How the [`slenderness`](Self::slenderness) follows, line by line.
    ///
    /// # Errors
    /// If the radius of gyration is not known.
    pub fn slenderness_working(&self, cross_section: CrossSection<'_>, length: f64) -> Result<Vec<Step>, Objection> {
        let mut working = Working::shown();
        self.work_slenderness(cross_section, length, &mut working)?;
        Ok(working.into_steps())
    }

    #[inline]
    fn work_slenderness(
        &self,
        cross_section: CrossSection<'_>,
        length: f64,
        working: &mut Working,
    ) -> Result<f64, Objection> {
        require_size(cross_section, length)?;
        Ok(working.slenderness(self.buckling_length_factor * length, self.radius_of_gyration(cross_section)?))
    }

    #[inline]
    fn radius_of_gyration(&self, cross_section: CrossSection<'_>) -> Result<f64, Objection> {
        let own = cross_section.section().and_then(Section::radius_of_gyration);
        let by_rule = || self.gyration.map(|rule| rule.radius(cross_section.area()));
        own.or_else(by_rule).ok_or(Objection::NoRadiusOfGyration)
    }

    /// Gives `take` each check that applies on one side, with its allowable stress and its working.
    #[inline]
    fn make_each_check(
        &self,
        cross_section: CrossSection<'_>,
        length: f64,
        side: Side,
        start_working: impl Fn() -> Working,
        mut take: impl FnMut(Check, f64, Working),
    ) -> Result<(), Objection> {
        require_size(cross_section, length)?;
        self.covers_side(cross_section, side)?;
        let buckling_length = self.buckling_length_factor * length;

        if let Some(limits) = self.stress_limits {
            let checks = BySide { tension: Check::TensionLimit, compression: Check::CompressionLimit };
            let mut working = start_working();
            let stress = working.stress("allowable stress", limits[side]);
            take(checks[side], stress, working);
        }
        if let (Some(coefficient), Side::Compression) = (self.euler_coefficient, side) {
            let mut working = start_working();
            working.length("buckling length K L", buckling_length);
            let stiffness = coefficient * self.modulus * cross_section.area() * self.units.area_in_square_lengths;
            let stress = stiffness / (buckling_length * buckling_length);
            working.stress("allowable stress = c E A / (K L)²", stress);
            take(Check::EulerBuckling, failing_if_unusable(stress), working);
        }
        if let Some(CodeChecks { code, steel }) = &self.code {
            // No clause in tension reads it.
            let radius_of_gyration = match side {
                Side::Tension => f64::NAN,
                Side::Compression => self.radius_of_gyration(cross_section)?,
            };
            let member = Member { steel, section: cross_section.section(), radius_of_gyration, buckling_length };
            for clause in code.0.clauses.iter().filter(|clause| clause.side == side) {
                let mut working = start_working();
                if let Some(stress) = (clause.allowable_stress)(&member, &mut working) {
                    take(clause.check, failing_if_unusable(stress), working);
                }
            }
        }
        Ok(())
    }
}

#[inline]
fn require_size(cross_section: CrossSection<'_>, length: f64) -> Result<(), Objection> {
    if cross_section.area() > 0.0 && length > 0.0 { Ok(()) } else { Err(Objection::NoSize) }
}

/// A check that overflows or gives NaN must fail, so it allows next to nothing.
#[inline]
fn failing_if_unusable(stress: f64) -> f64 {
    if stress > 0.0 { stress } else { f64::MIN_POSITIVE }
}
