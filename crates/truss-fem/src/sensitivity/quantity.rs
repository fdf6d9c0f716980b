use crate::model::Geometry;
use crate::{Axis, Error};

/// Something whose derivatives can be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Quantity {
    /// The axial force in this member, averaged over its length.
    Force(usize),
    /// The displacement of this node along this axis.
    Displacement(usize, Axis),
    /// One of the [moments at a member's ends](crate::Diagram::end_moments).
    Moment {
        /// The member.
        member: usize,
        /// 0 for the plane of its section's height, and 1 for that of its width.
        plane: usize,
        /// 0 for its first node, and 1 for its second.
        end: usize,
    },
}

impl Quantity {
    pub(super) fn check(self, geometry: &Geometry) -> Result<(), Error> {
        match self {
            Self::Force(member) => Error::check_index("member", member, geometry.members.len()),
            Self::Displacement(node, axis) => geometry.dofs.checked(node, axis).map(drop),
            Self::Moment { member, plane, end } => {
                Error::check_index("member", member, geometry.members.len())?;
                Error::check_index("plane", plane, 2)?;
                Error::check_index("end", end, 2)
            }
        }
    }

    #[inline]
    pub(super) fn member(self) -> Option<usize> {
        match self {
            Self::Force(member) | Self::Moment { member, .. } => Some(member),
            Self::Displacement(..) => None,
        }
    }
}
