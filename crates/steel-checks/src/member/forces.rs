//! The forces in a member.

use std::ops::Index;

/// The forces at one cross-section of a member, in the unit of stress times the square of the unit of length.
///
/// Of each pair, the first bends the member in the plane of the truss, which in space is the vertical plane, and the
/// second out of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct MemberForces {
    /// Along the member. Tension is positive.
    pub axial: f64,
    /// Across the member.
    pub shears: [f64; 2],
    /// In the unit of force times that of length. A positive moment in the plane sags: it compresses the top.
    pub moments: [f64; 2],
}

impl MemberForces {
    /// An axial force alone.
    #[inline]
    pub fn axial(force: f64) -> Self {
        Self { axial: force, ..Self::default() }
    }
}

/// The direction of an axial force.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The member is pulled.
    Tension,
    /// The member is pushed.
    Compression,
}

impl Side {
    /// The side that a force or a stress of this sign is on.
    #[inline]
    pub fn of(signed: f64) -> Self {
        if signed < 0.0 { Self::Compression } else { Self::Tension }
    }
}

/// One value for each [`Side`], which also indexes it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BySide<T> {
    /// In tension.
    pub tension: T,
    /// In compression.
    pub compression: T,
}

impl<T> Index<Side> for BySide<T> {
    type Output = T;

    #[inline]
    fn index(&self, side: Side) -> &T {
        match side {
            Side::Tension => &self.tension,
            Side::Compression => &self.compression,
        }
    }
}
