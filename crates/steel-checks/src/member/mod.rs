//! What the checks need to know of a member besides its section: its lengths, its ends and its forces.

pub(crate) mod buckling;
pub(crate) mod connection;
pub(crate) mod forces;
pub(crate) mod lengths;
