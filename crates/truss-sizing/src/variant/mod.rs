//! A model in one shape and layout, and the way from one to another.

mod definition;
mod layout;
mod requirements;

pub(crate) use definition::Variant;
pub(crate) use layout::{Defect, Layout};
pub(crate) use requirements::{DisplacementRule, FrequencyBound, Requirements};
