//! Whether a design passes, and what that leaves open.
//!
//! Where a model with a design code is silent on something that decides safety, either the safe side is taken or the pass
//! is withheld. Both are said beside the verdict, with the line that would settle it.

mod known_failures;
mod not_checked;
mod settling;

pub(super) use known_failures::known_failures;
pub(super) use settling::settle;
