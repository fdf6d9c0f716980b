//! The results of a design, as plain data.

mod analysis;
mod joints;
mod working;

pub use analysis::{
    Analysis, CaseResult, Governing, GroupResult, LargeDisplacementResult, LimitResult, MemberGeometry, MemberResult,
    NodeGeometry, NodeResult, ShapeValue,
};
pub use joints::{JointMember, JointResult};
pub use working::WorkedStep;
