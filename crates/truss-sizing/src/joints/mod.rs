//! The welded joints of a plane truss of hollow sections: which of them the rules cover, and their checks in one design.

mod chords;
mod incurable;
mod site;
mod sites;
mod survey;
mod tubes;

pub(crate) use site::{NOT_HOLLOW, Part, Reading, Site, SiteForces};
pub(crate) use sites::Uncovered;
pub(crate) use survey::{JointRules, Survey};
