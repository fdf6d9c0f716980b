use crate::Axis;

/// Why a truss could not be built or analysed. Nodes, members and cases are counted from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The truss can move without stretching any member.
    #[error("the truss is a mechanism: node {node} can move along {axis} without stretching any member")]
    Mechanism {
        /// The node that moves most.
        node: usize,
        /// The axis along which it moves most.
        axis: Axis,
        /// The unit vector of its motion.
        direction: [f64; 3],
    },
    /// The loads of one case move or topple the truss, since the members that would stop it are slack.
    #[error("the truss is a mechanism in case {case}: once member {member} is slack, node {node} moves along {axis}")]
    SlackMechanism {
        /// The load case or, if there are any, the combination.
        case: usize,
        /// The last member to go slack.
        member: usize,
        /// The node that moves most.
        node: usize,
        /// The axis along which it moves most.
        axis: Axis,
        /// The unit vector of its motion, or its opposite.
        direction: [f64; 3],
    },
    /// A node can turn without bending or twisting any member, as a beam between two ball joints can.
    #[error("the structure is a mechanism: node {node} can spin without straining any member")]
    Spin {
        /// The node that turns most.
        node: usize,
    },
    /// A beam was made to take tension only.
    #[error("member {member} is a beam, and so cannot go slack")]
    SlackBeam {
        /// The member.
        member: usize,
    },
    /// A moment acts where nothing can take it.
    #[error("a moment acts on node {node}, but no beam is joined rigidly to it")]
    MomentOnHinge {
        /// The node.
        node: usize,
    },
    /// A member's ends are at the same place.
    #[error("member {member} has no length")]
    ZeroLength {
        /// The member.
        member: usize,
    },
    /// A number is out of range.
    #[error("the {what} {index} is {value}, but must be {expected}")]
    Value {
        /// What the number is, such as "area of member".
        what: &'static str,
        /// The node, member or case that it belongs to.
        index: usize,
        /// The number given.
        value: f64,
        /// The numbers allowed.
        expected: &'static str,
    },
    /// An index refers to nothing.
    #[error("there is no {what} {index}: the truss has {count}, counted from 0")]
    Index {
        /// What was referred to.
        what: &'static str,
        /// The index given.
        index: usize,
        /// How many there are.
        count: usize,
    },
    /// A list has the wrong length.
    #[error("expected {expected} {what}, but got {found}")]
    Length {
        /// What was counted.
        what: &'static str,
        /// The right count.
        expected: usize,
        /// The count given.
        found: usize,
    },
    /// The truss is sound, but its numbers are beyond double precision.
    #[error("the members' stiffnesses are too far apart, or too extreme, to be solved in double precision")]
    IllConditioned,
    /// The factor does not fit in memory.
    #[error("the truss is too large to factorise")]
    TooLarge,
    /// An iteration did not converge.
    #[error("the natural frequencies, the buckling modes or the slack members could not be settled")]
    NoConvergence,
}

impl Error {
    pub(crate) fn check_index(what: &'static str, index: usize, count: usize) -> Result<(), Self> {
        if index < count { Ok(()) } else { Err(Self::Index { what, index, count }) }
    }

    #[inline]
    pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<(), Self> {
        if expected == found { Ok(()) } else { Err(Self::Length { what, expected, found }) }
    }

    pub(crate) fn check_finite(what: &'static str, index: usize, value: f64) -> Result<(), Self> {
        Self::check(true, what, index, value, "finite")
    }

    pub(crate) fn check_all_finite(what: &'static str, index: usize, values: &[f64]) -> Result<(), Self> {
        values.iter().try_for_each(|&value| Self::check_finite(what, index, value))
    }

    pub(crate) fn check(
        holds: bool,
        what: &'static str,
        index: usize,
        value: f64,
        expected: &'static str,
    ) -> Result<(), Self> {
        if holds && value.is_finite() { Ok(()) } else { Err(Self::Value { what, index, value, expected }) }
    }
}
