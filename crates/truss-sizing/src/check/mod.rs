//! Turns a description into a checked model, and finds every fault on the way.
//!
//! A faulty part gets a stand-in or is left out, so that the parts after it are still checked.

mod actions;
mod contacts;
mod displacement_limits;
mod geometry;
mod groups;
mod joints;
mod load_warnings;
mod loads;
mod parts;
mod pass;
mod requirements;
mod restraints;
mod slack;
mod stability;
mod supports;
mod validator;
mod variables;
mod whole;

pub(crate) use groups::is_laid_flat;
pub(crate) use parts::ModelParts;
pub(crate) use pass::check;
pub(crate) use slack::slack_mechanism;
