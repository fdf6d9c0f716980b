//! The columns that say how a node is held, in the table of supports or in that of nodes.

use crate::tables::headers::Column;
use crate::tables::headers::Content::{Flag, Measure, Ratio};
use crate::units::Quantity::ForcePerLength;

pub(crate) const HELD: [&str; 3] = ["fix_x", "fix_y", "fix_z"];
pub(crate) const FREE: [&str; 3] = ["free_x", "free_y", "free_z"];
/// Columns whose headings do not say whether 1 means held or free.
pub(crate) const NEUTRAL: [&str; 3] = ["ux", "uy", "uz"];
/// Columns of restraints or, if others give those, of rotations, which pinned joints do not have.
pub(crate) const R_COLUMNS: [&str; 3] = ["rx", "ry", "rz"];
pub(crate) const NORMAL: [&str; 3] = ["normal_x", "normal_y", "normal_z"];
pub(crate) const SPRINGS: [&str; 3] = ["kx", "ky", "kz"];

pub(crate) const NEUTRAL_COLUMNS: Column = Column::along_axes(Flag, NEUTRAL, "t# d# dof# #dof trans# #dir dir#");

/// The columns that the table of nodes may have too.
pub(crate) const RESTRAINTS: &[Column] = &[
    Column::text(
        "fix",
        "fixed fixity support supporttype restraint restraints constraint constraints bc type condition apoio \
         tipoapoio restricao restricoes vinculo tipo apoyo tipoapoyo restriccion restricciones lager auflager \
         lagerung lagerart lagertyp typ appui typeappui blocage",
    ),
    Column::along_axes(
        Flag,
        HELD,
        "#fix fixed# #fixed restraint# restrained# res# constraint# support# bc# #bc held# restricao# apoio# fixo# \
         restriccion# apoyo# fijo# fest# lager# bloque# appui#",
    ),
    Column::along_axes(Flag, FREE, "livre# libre# frei#"),
    NEUTRAL_COLUMNS,
    Column::flag(NEUTRAL[0], "u1 dof1"),
    Column::flag(NEUTRAL[1], "u2 dof2"),
    Column::flag(NEUTRAL[2], "u3 dof3"),
    Column::along_axes(Flag, R_COLUMNS, ""),
    Column::along_axes(Ratio, NORMAL, "n#"),
    Column::along_axes(Measure(ForcePerLength), SPRINGS, "spring# springs# stiffness# mola# muelle# feder# ressort#"),
];
