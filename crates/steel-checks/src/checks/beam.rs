//! The checks of a member under axial force, bending and shear together.

use super::member_checks::{CodeChecks, MemberChecks, Utilization, require_size};
use super::stress_limits::StressLimits;
use crate::check::Check;
use crate::codes::beam::Beam;
use crate::codes::governing::Governing;
use crate::codes::standard::{BendingRules, Member};
use crate::codes::{aisc360, en1993};
use crate::error::Objection;
use crate::member::{Axes, BeamForces, FlangeSide, InPlane, Lengths, Side};
use crate::section::{CrossSection, Profile, Section};
use crate::working::Working;

/// A force that strains a member by less than this is rounding, and does not ask for a check that its code lacks.
const NEGLIGIBLE_STRAIN: f64 = 1e-12;

/// What a member of one section and one set of lengths resists, ready to be set against any forces. Get one from
/// [`MemberChecks::beam`].
#[derive(Clone, Debug)]
pub struct BeamResistance {
    axes: Axes,
    covers_compression: bool,
    stress_limits: Option<StressLimits>,
    code: Option<Rules>,
}

#[derive(Clone, Debug)]
enum Rules {
    En1993(en1993::Bending),
    Aisc360(aisc360::Bending),
}

impl BeamResistance {
    /// The greatest utilisation under these forces. It is infinite if no rule covers the member under them.
    ///
    /// The member must pass its [axial checks](MemberChecks::utilization) too. Without moments and shears this is no
    /// greater than they are.
    pub fn utilization(&self, forces: &BeamForces<'_>) -> f64 {
        self.governing(forces, Working::hidden()).value
    }

    /// Inlined with all that it calls, so that a hidden working costs nothing.
    #[inline(always)]
    fn governing(&self, forces: &BeamForces<'_>, working: Working) -> Governing {
        let unloaded = match self.code {
            None => Check::BendingStress,
            Some(Rules::En1993(_)) => Check::En1993Bending,
            Some(Rules::Aisc360(_)) => Check::Aisc360Bending,
        };
        let mut governing = Governing::new(working, unloaded);
        let envelope = self.axes.envelope(forces);
        if !envelope.is_finite || envelope.axial.compression > 0.0 && !self.covers_compression {
            governing.offer(Check::NotCovered, f64::INFINITY);
            return governing;
        }
        match &self.code {
            Some(Rules::En1993(rules)) => rules.check(&self.axes, forces, &envelope, &mut governing),
            Some(Rules::Aisc360(rules)) => rules.check(&self.axes, forces, &envelope, &mut governing),
            None => {}
        }
        if let Some(limits) = &self.stress_limits {
            for station in forces.stations {
                limits.check(&self.axes.resolve(station), &mut governing);
            }
        }
        governing
    }
}

impl MemberChecks {
    /// Whether any check limits bending, as a code and stress limits do.
    pub fn checks_bending(&self) -> bool {
        self.limits_both_sides()
    }

    /// The [second moments](Section::second_moments) of a section for bending in the plane, and out of it.
    pub fn second_moments(&self, section: &Section) -> Option<[f64; 2]> {
        let [y, z] = section.second_moments()?;
        Some(if self.detailing.in_plane == InPlane::Height { [y, z] } else { [z, y] })
    }

    /// Works out all that a member's resistance to bending and shear owes to its section and its lengths.
    ///
    /// # Errors
    /// If the section has no shape, or the checks do not [cover it in tension](Self::covers_side).
    pub fn beam(
        &self,
        cross_section: CrossSection<'_>,
        lengths: Lengths,
        flange: FlangeSide,
    ) -> Result<BeamResistance, Objection> {
        require_size(cross_section, lengths)?;
        let profile = cross_section.section().and_then(|section| Profile::of(section, self.units));
        let profile = &profile.ok_or(Objection::NoShape)?;
        self.covers_side(cross_section, Side::Tension)?;
        let mut covers_compression = self.covers(cross_section).is_ok();

        let is_flat = self.detailing.in_plane == InPlane::Width;
        // The flange of a section that is laid flat is at one side, and it is not known which.
        let flange = if is_flat { FlangeSide::Unknown } else { flange };
        let negligible_stress = NEGLIGIBLE_STRAIN * self.modulus;
        let axes = Axes {
            is_flat,
            turn: profile.skew.map(|skew| skew.turn),
            negligible_force: negligible_stress * profile.area,
            negligible_moment: negligible_stress * profile.elastic_moduli[0].min(profile.elastic_moduli[1]),
        };
        let mut rules = None;
        if let Some(checks @ CodeChecks { code, steel }) = &self.code {
            // Without a radius it is not covered in compression, so nothing that follows from this is used.
            let strut = self.strut(cross_section, self.radius_of_gyration(cross_section).unwrap_or(f64::NAN), lengths);
            let yield_stress = checks.yield_stress(strut.section);
            let member = Member { steel, axial_stress: 0.0, yield_stress, strut, lengths, detailing: &self.detailing };
            let beam = Beam { member, profile, axes, flange, length_factors: self.length_factors };
            rules = Some(match code.0.bending {
                BendingRules::En1993 => Rules::En1993(en1993::Bending::new(&beam)),
                BendingRules::Aisc360 { is_asd } => {
                    let tension = beam.least_stress(code.0.clauses, Side::Tension)?;
                    let compression = beam.least_stress(code.0.clauses, Side::Compression);
                    covers_compression &= compression.is_ok();
                    Rules::Aisc360(aisc360::Bending::new(&beam, [tension, compression.unwrap_or(tension)], is_asd))
                }
            });
        }
        let stress_limits = self.stress_limits.map(|limits| StressLimits::new(limits, profile, flange));
        Ok(BeamResistance { axes, covers_compression, stress_limits, code: rules })
    }

    /// The check that gives [`BeamResistance::utilization`] its value, with its working.
    ///
    /// # Errors
    /// As for [`beam`](Self::beam).
    pub fn beam_utilization(
        &self,
        cross_section: CrossSection<'_>,
        lengths: Lengths,
        flange: FlangeSide,
        forces: &BeamForces<'_>,
    ) -> Result<Utilization, Objection> {
        let Governing { check, value, steps, .. } =
            self.beam(cross_section, lengths, flange)?.governing(forces, Working::shown());
        Ok(Utilization { check, value, working: [self.steel_working(cross_section).take_steps(), steps].concat() })
    }
}
