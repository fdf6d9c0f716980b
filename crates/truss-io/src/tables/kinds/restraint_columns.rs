//! The columns that say how a node is held, in the table of supports or in that of nodes.

use crate::tables::headers::{Column, Content};
use crate::units::Quantity::ForcePerLength;

pub(crate) const HELD: [&str; 3] = ["fix_x", "fix_y", "fix_z"];
pub(crate) const FREE: [&str; 3] = ["free_x", "free_y", "free_z"];
/// Columns whose headings do not say whether 1 means held or free.
pub(crate) const NEUTRAL: [&str; 3] = ["ux", "uy", "uz"];
/// Columns of restraints or, if others give those, of rotations, which pinned joints do not have.
pub(crate) const R_COLUMNS: [&str; 3] = ["rx", "ry", "rz"];
pub(crate) const NORMAL: [&str; 3] = ["normal_x", "normal_y", "normal_z"];
pub(crate) const SPRINGS: [&str; 3] = ["kx", "ky", "kz"];

pub(crate) const HELD_COLUMNS: [Column; 3] = Column::along_axes(
    Content::Flag,
    HELD,
    "#fix fixed# #fixed restraint# restrained# res# constraint# support# bc# #bc held# restricao# apoio# fixo# \
     restriccion# apoyo# fijo# fest# lager# bloque# appui#",
);

pub(crate) const FREE_COLUMNS: [Column; 3] = Column::along_axes(Content::Flag, FREE, "livre# libre# frei#");
pub(crate) const NEUTRAL_COLUMNS: [Column; 3] =
    Column::along_axes(Content::Flag, NEUTRAL, "t# d# dof# #dof trans# #dir dir#");
pub(crate) const R_FLAGS: [Column; 3] = Column::along_axes(Content::Flag, R_COLUMNS, "");
pub(crate) const NORMAL_COLUMNS: [Column; 3] = Column::along_axes(Content::Ratio, NORMAL, "n#");

pub(crate) const SPRING_COLUMNS: [Column; 3] = Column::along_axes(
    Content::Measure(ForcePerLength),
    SPRINGS,
    "spring# springs# stiffness# mola# muelle# feder# ressort#",
);

/// The columns that the table of nodes may have too.
pub(crate) const RESTRAINTS: &[Column] = &[
    Column::text(
        "fix",
        "fixed fixity support supporttype restraint restraints constraint constraints bc type condition apoio \
         tipoapoio restricao restricoes vinculo tipo apoyo tipoapoyo restriccion restricciones lager auflager \
         lagerung lagerart lagertyp typ appui typeappui blocage",
    ),
    HELD_COLUMNS[0],
    HELD_COLUMNS[1],
    HELD_COLUMNS[2],
    FREE_COLUMNS[0],
    FREE_COLUMNS[1],
    FREE_COLUMNS[2],
    NEUTRAL_COLUMNS[0],
    NEUTRAL_COLUMNS[1],
    NEUTRAL_COLUMNS[2],
    Column::flag(NEUTRAL[0], "u1 dof1"),
    Column::flag(NEUTRAL[1], "u2 dof2"),
    Column::flag(NEUTRAL[2], "u3 dof3"),
    R_FLAGS[0],
    R_FLAGS[1],
    R_FLAGS[2],
    NORMAL_COLUMNS[0],
    NORMAL_COLUMNS[1],
    NORMAL_COLUMNS[2],
    SPRING_COLUMNS[0],
    SPRING_COLUMNS[1],
    SPRING_COLUMNS[2],
];
