use crate::check::Check;
use crate::checks::thickness::share_of_yield_stress;
use crate::codes::Code;
use crate::codes::standard::{Member, Ratio, Steel, has_slender_walls};
use crate::error::Objection;
use crate::member::{BySide, Detailing, Lengths, MemberForces, Side, Strut};
use crate::section::{CrossSection, GyrationRule, Section, Shape};
use crate::units::Conversions;
use crate::working::{Step, Working};

/// The check that governs one side, worked out.
#[derive(Clone, Debug, PartialEq)]
pub struct Resistance {
    /// The check.
    pub check: Check,
    /// The stress on the gross area that it allows.
    pub allowable_stress: f64,
    /// How that follows, line by line.
    pub working: Vec<Step>,
}

/// The check that governs a member under its forces, worked out.
#[derive(Clone, Debug, PartialEq)]
pub struct Utilization {
    /// The check.
    pub check: Check,
    /// The demand over the capacity. The member fails if this is above 1.
    pub value: f64,
    /// How the capacity follows, line by line.
    pub working: Vec<Step>,
}

/// The checks of members of one material. Start with [`builder`](Self::builder).
///
/// A member's `length` is one number, or [`Lengths`] where it is held differently in the plane and out of it.
#[derive(Clone, Debug)]
pub struct MemberChecks {
    pub(crate) units: Conversions,
    pub(crate) modulus: f64,
    pub(crate) stress_limits: Option<BySide<f64>>,
    pub(crate) euler_coefficient: Option<f64>,
    pub(crate) code: Option<CodeChecks>,
    pub(crate) max_slenderness: Option<f64>,
    /// `K` in the plane and out of it.
    pub(crate) length_factors: Lengths,
    pub(crate) detailing: Detailing,
    pub(crate) gyration: Option<GyrationRule>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CodeChecks {
    pub code: Code,
    pub steel: Steel,
}

impl CodeChecks {
    /// The yield stress at the thickness of this section.
    #[inline]
    pub fn yield_stress(&self, section: Option<&Section>) -> f64 {
        let Steel { yield_stress, yield_thickness, units, .. } = self.steel;
        let Some(shape) = section.and_then(Section::shape).filter(|_| self.code.0.reduces_thick_walls) else {
            return yield_stress;
        };
        let [stated_for, thickness] = [yield_thickness, shape.thickness()].map(|length| units.in_millimetres(length));
        yield_stress * share_of_yield_stress(yield_stress / units.megapascal, stated_for, thickness)
    }
}

impl MemberChecks {
    /// Whether any check limits the stress.
    pub fn limits_stress(&self) -> bool {
        self.stress_limits.is_some() || self.depends_on_size()
    }

    /// Whether any check limits the stress in tension as well as in compression.
    #[inline]
    pub fn limits_both_sides(&self) -> bool {
        self.stress_limits.is_some() || self.code.is_some()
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

    /// The yield stress that its code gives a section, which under EN 1993 falls with the thickness.
    pub fn yield_stress(&self, section: &Section) -> Option<f64> {
        self.code.map(|checks| checks.yield_stress(Some(section)))
    }

    /// Whether its code finds the section's walls so thin that they buckle before they yield.
    pub fn has_slender_walls(&self, section: &Section) -> bool {
        self.code.and_then(|CodeChecks { code, steel }| has_slender_walls(section, &steel, code.0.is_slender))
            == Some(true)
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
        self.covers_ends(cross_section)?;
        if let Some((connection, shape)) =
            self.detailing.connection.zip(cross_section.section().and_then(Section::shape))
        {
            let hinges_on_leg =
                matches!(shape, Shape::Angle { .. }) && connection.is_by_one_leg() && connection.bolts == 1;
            if hinges_on_leg || connection.is_eccentric(shape) {
                return Err(Objection::EccentricConnection);
            }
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
            Side::Tension if self.max_slenderness.is_some() => {
                self.radius_of_gyration(cross_section).and(self.covers_ends(cross_section))
            }
            Side::Tension => self.covers_ends(cross_section),
        }
    }

    #[inline]
    fn covers_ends(&self, cross_section: CrossSection<'_>) -> Result<(), Objection> {
        let (Some(CodeChecks { code, steel }), Some(connection)) = (&self.code, self.detailing.connection) else {
            return Ok(());
        };
        (code.0.covers_ends)(connection, cross_section.section(), steel)
    }

    /// The least stress that the checks allow on one side; infinite if none applies.
    ///
    /// # Errors
    /// If the checks do not [cover that side](Self::covers_side).
    pub fn allowable_stress(
        &self,
        cross_section: CrossSection<'_>,
        length: impl Into<Lengths>,
        side: Side,
    ) -> Result<f64, Objection> {
        let mut least = f64::INFINITY;
        self.make_each_check(cross_section, length.into(), unit_force(side), Working::hidden, |_, ratio, _| {
            least = least.min(ratio.capacity)
        })?;
        Ok(least)
    }

    /// The least stress that the checks allow on each side; infinite where none applies.
    ///
    /// # Errors
    /// If the checks do not [cover](Self::covers) the member.
    pub fn allowable_stresses(
        &self,
        cross_section: CrossSection<'_>,
        length: impl Into<Lengths>,
    ) -> Result<BySide<f64>, Objection> {
        let length = length.into();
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
        length: impl Into<Lengths>,
        side: Side,
    ) -> Result<Option<Resistance>, Objection> {
        let governing = self.governing(cross_section, length.into(), unit_force(side))?;
        Ok(governing.map(|(check, ratio, mut working)| Resistance {
            check,
            allowable_stress: ratio.capacity,
            working: working.take_steps(),
        }))
    }

    /// The check that the axial force uses most, with its working; `None` if none applies. Moments and shears are left
    /// to [`beam`](Self::beam).
    ///
    /// # Errors
    /// If the checks do not [cover the side](Self::covers_side) that the axial force is on.
    pub fn utilization(
        &self,
        cross_section: CrossSection<'_>,
        length: impl Into<Lengths>,
        forces: MemberForces,
    ) -> Result<Option<Utilization>, Objection> {
        let area = cross_section.area() * self.units.area_in_square_lengths;
        Ok(self.governing(cross_section, length.into(), forces)?.map(|(check, ratio, mut working)| {
            working.force("resistance = allowable stress · A", ratio.capacity * area);
            Utilization { check, value: ratio.demand / ratio.capacity, working: working.take_steps() }
        }))
    }

    /// The lines that every worked check starts with.
    pub(super) fn steel_working(&self, cross_section: CrossSection<'_>) -> Working {
        let mut working = Working::shown();
        if let Some(checks) = &self.code {
            working.stress("modulus E", checks.steel.modulus);
            let yield_stress = checks.yield_stress(cross_section.section());
            let is_lowered = yield_stress < checks.steel.yield_stress;
            working.stress(if is_lowered { "yield stress, at this thickness" } else { "yield stress" }, yield_stress);
        }
        working
    }

    /// Of checks that are used as much, that with the least capacity governs, and then the first.
    fn governing(
        &self,
        cross_section: CrossSection<'_>,
        lengths: Lengths,
        forces: MemberForces,
    ) -> Result<Option<(Check, Ratio, Working)>, Objection> {
        let start_working = || self.steel_working(cross_section);
        let rank = |ratio: &Ratio| (ratio.demand / ratio.capacity, -ratio.capacity);
        let mut governing: Option<(Check, Ratio, Working)> = None;
        self.make_each_check(cross_section, lengths, forces, start_working, |check, ratio, working| {
            if governing.as_ref().is_none_or(|(_, worst, _)| rank(&ratio) > rank(worst)) {
                governing = Some((check, ratio, working));
            }
        })?;
        Ok(governing)
    }

    /// `K L / r`, about the axis where it is greater.
    ///
    /// # Errors
    /// If the radius of gyration is not known.
    #[inline]
    pub fn slenderness(&self, cross_section: CrossSection<'_>, length: impl Into<Lengths>) -> Result<f64, Objection> {
        self.work_slenderness(cross_section, length.into(), &mut Working::hidden())
    }

    /// How the [`slenderness`](Self::slenderness) follows, line by line.
    ///
    /// # Errors
    /// If the radius of gyration is not known.
    pub fn slenderness_working(
        &self,
        cross_section: CrossSection<'_>,
        length: impl Into<Lengths>,
    ) -> Result<Vec<Step>, Objection> {
        let mut working = Working::shown();
        self.work_slenderness(cross_section, length.into(), &mut working)?;
        Ok(working.take_steps())
    }

    #[inline]
    fn work_slenderness(
        &self,
        cross_section: CrossSection<'_>,
        lengths: Lengths,
        working: &mut Working,
    ) -> Result<f64, Objection> {
        require_size(cross_section, lengths)?;
        Ok(self
            .strut(cross_section, self.radius_of_gyration(cross_section)?, lengths)
            .most_slender()
            .slenderness(working))
    }

    #[inline]
    pub(super) fn strut<'a>(&self, cross_section: CrossSection<'a>, least_radius: f64, lengths: Lengths) -> Strut<'a> {
        let lengths = lengths.times(self.length_factors);
        Strut { section: cross_section.section(), least_radius, lengths, in_plane: self.detailing.in_plane }
    }

    #[inline]
    pub(super) fn radius_of_gyration(&self, cross_section: CrossSection<'_>) -> Result<f64, Objection> {
        let own = cross_section.section().and_then(Section::radius_of_gyration);
        let by_rule = || self.gyration.map(|rule| rule.radius(cross_section.area()));
        own.or_else(by_rule).ok_or(Objection::NoRadiusOfGyration)
    }

    /// Gives `take` each check that applies under these forces, with its utilisation and its working.
    #[inline]
    fn make_each_check(
        &self,
        cross_section: CrossSection<'_>,
        lengths: Lengths,
        forces: MemberForces,
        start_working: impl Fn() -> Working,
        mut take: impl FnMut(Check, Ratio, Working),
    ) -> Result<(), Objection> {
        let side = Side::of(forces.axial);
        let axial_stress = forces.axial.abs() / (cross_section.area() * self.units.area_in_square_lengths);
        require_size(cross_section, lengths)?;
        self.covers_side(cross_section, side)?;

        if let Some(limits) = self.stress_limits {
            let checks = BySide { tension: Check::TensionLimit, compression: Check::CompressionLimit };
            let mut working = start_working();
            let stress = working.stress("allowable stress", limits[side]);
            take(checks[side], Ratio { demand: axial_stress, capacity: stress }, working);
        }
        if let (Some(coefficient), Side::Compression) = (self.euler_coefficient, side) {
            let mut working = start_working();
            let buckling_length = working.length("buckling length K L", lengths.times(self.length_factors).longer());
            let stiffness = coefficient * self.modulus * cross_section.area() * self.units.area_in_square_lengths;
            let stress = stiffness / (buckling_length * buckling_length);
            working.stress("allowable stress = c E A / (K L)²", stress);
            take(Check::EulerBuckling, failing_if_unusable(Ratio { demand: axial_stress, capacity: stress }), working);
        }
        if let Some(checks @ CodeChecks { code, steel }) = &self.code {
            // No clause in tension reads the radius.
            let radius_of_gyration = match side {
                Side::Tension => f64::NAN,
                Side::Compression => self.radius_of_gyration(cross_section)?,
            };
            let strut = self.strut(cross_section, radius_of_gyration, lengths);
            let yield_stress = checks.yield_stress(strut.section);
            let member = Member { steel, axial_stress, yield_stress, strut, lengths, detailing: &self.detailing };
            for clause in code.0.clauses.iter().filter(|clause| clause.side == side) {
                let mut working = start_working();
                if let Some(ratio) = (clause.utilization)(&member, &mut working)? {
                    take(clause.check, failing_if_unusable(ratio), working);
                }
            }
        }
        Ok(())
    }
}

#[inline]
pub(super) fn require_size(cross_section: CrossSection<'_>, lengths: Lengths) -> Result<(), Objection> {
    if cross_section.area() > 0.0 && lengths.in_plane > 0.0 && lengths.out_of_plane > 0.0 && lengths.twisting >= 0.0 {
        Ok(())
    } else {
        Err(Objection::NoSize)
    }
}

/// A check that overflows or gives NaN must fail, so it allows next to nothing.
#[inline]
fn failing_if_unusable(ratio: Ratio) -> Ratio {
    if ratio.capacity > 0.0 { ratio } else { Ratio { capacity: f64::MIN_POSITIVE, ..ratio } }
}

/// The capacity in an axial check depends on the side of the force, and not on its size.
#[inline]
fn unit_force(side: Side) -> MemberForces {
    MemberForces::axial(if side == Side::Tension { 1.0 } else { -1.0 })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::units::Units;

    /// The rest of this example is in `worked_members`, which sees only the check that governs.
    #[test]
    fn the_class_4_angle_twists_under_349_kn() {
        let angle = Section::named("L 100x100x8", &Units::MILLIMETRES).unwrap();
        let checks =
            MemberChecks::builder(210_000.0, &Units::MILLIMETRES).with_code(Code::EN1993, 355.0).build().unwrap();
        let mut twisting = 0.0;
        let take = |check, ratio: Ratio, _| {
            if check == Check::En1993TorsionalBuckling {
                twisting = ratio.capacity * angle.area();
            }
        };
        checks
            .make_each_check((&angle).into(), 2000.0.into(), MemberForces::axial(-1.0), Working::hidden, take)
            .unwrap();
        assert!((twisting / 349.3e3 - 1.0).abs() < 0.015, "{twisting}");
    }
}
