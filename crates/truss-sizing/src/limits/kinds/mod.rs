mod angle;
mod buckling;
mod coverage;
mod displacement;
mod distinct_sizes;
mod frequency;
mod joints;
mod lateral;
mod length;
mod member;
mod sag;
mod slenderness;

use crate::limits::limit::Limit;
use crate::variant::Variant;
pub(crate) use buckling::report_buckling;
pub(crate) use coverage::compression_not_covered;

/// Makes one kind of limit for a variant. `None` if that has no such limit.
type Make = fn(&Variant) -> Option<Box<dyn Limit>>;

/// In the order of their constraints. That order is public, so a new kind goes at the end.
pub(super) const KINDS: &[Make] = &[
    member::limit,
    displacement::limit,
    slenderness::limit,
    frequency::limit,
    buckling::limit,
    joints::limit,
    lateral::limit,
    length::limit,
    angle::limit,
    distinct_sizes::limit,
];
