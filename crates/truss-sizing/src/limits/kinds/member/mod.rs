//! The strength of each member in each strength case, by its group's checks.
//!
//! A member with loads between its ends is judged by all the forces along it, and any other by its stress alone. In the
//! separable model the forces are approximated, and the check stays exact on top of them.

mod demands;
mod loaded;
mod report;
mod sets;
mod strength;

pub(super) use strength::limit;
