//! A truss with its groups and its loads. All is by index: nothing here knows a label, a file or a limit.

mod bays;
mod continuity;
mod definition;
mod group;
mod lateral;
mod loads;
mod near_mechanisms;
mod overlaps;
mod reshaping;
mod rounding;
mod runs;
mod scales;
mod skeleton;
mod truss;
mod welded_lengths;

pub(crate) use bays::Loaded;
pub(crate) use continuity::{is_mid_bay, with_continuity};
pub(crate) use definition::Structure;
pub(crate) use group::{Choice, Ends, Group, Material, Size, Sizing};
pub(crate) use lateral::{Lateral, Restraints};
pub(crate) use loads::{Case, LineLoad, LoadCase, NodalMass, PointLoad, Purpose, Temperature, loading};
pub(crate) use near_mechanisms::{LooseNode, loose_nodes};
pub(crate) use overlaps::{Contact, visit_contacts};
pub(crate) use reshaping::Kept;
pub(crate) use rounding::Rounding;
pub(crate) use scales::{Scales, steel_units};
pub(crate) use skeleton::{LARGEST_COORDINATE, Member, Point, Skeleton, Spoke, Support, least_length, spokes, unit};
pub(crate) use truss::build_truss;
pub(crate) use welded_lengths::WeldedBrace;
