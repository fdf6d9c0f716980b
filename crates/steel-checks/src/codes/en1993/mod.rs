//! EN 1993-1-1: members under axial force, bending and shear.

mod bending_class;
mod buckling;
mod classification;
mod cross_section;
mod interaction;
mod lateral;
mod plastic;
mod tension;

pub(crate) use buckling::{imperfection_factor, reduction_factor};
pub(crate) use classification::epsilon_squared;
pub(crate) use interaction::Bending;

use super::standard::{BendingRules, Clause, Imperfection, Standard};
use crate::check::Check;
use crate::error::Objection;
use crate::section::Axis;

pub(super) static STANDARD: Standard = Standard {
    name: "EN1993",
    edition: "EN 1993-1-1:2005 with AC:2009",
    clauses: &[
        Clause::in_tension(Check::En1993Yield, tension::yielding),
        Clause::in_tension(Check::En1993Rupture, tension::rupture),
        Clause::in_tension(Check::En1993AngleEnd, tension::bolted_leg),
        Clause::in_tension(Check::En1993AngleEnd, tension::short_leg),
        Clause::in_compression(Check::En1993Compression, buckling::squashing),
        Clause::in_compression(Check::En1993AngleEnd, tension::short_leg),
        Clause::in_compression(Check::En1993Buckling, |member, working| buckling::flexural(member, Axis::Z, working)),
        Clause::in_compression(Check::En1993Buckling, |member, working| buckling::flexural(member, Axis::Y, working)),
        Clause::in_compression(Check::En1993TorsionalBuckling, buckling::torsional),
        Clause::in_compression(Check::En1993AngleBuckling, buckling::web_angle),
    ],
    is_slender: classification::is_class_4,
    covers: classification::covers,
    area_alone: Err(Objection::ClassUnknown),
    covers_ends: tension::covers_ends,
    needs_ultimate_stress: false,
    reduces_thick_walls: true,
    bending: BendingRules::En1993,
    // 5.3.2, without the reductions for height and for the number of columns.
    imperfection: Imperfection { sway: 1.0 / 200.0, stiffness: 1.0 },
};
