//! The two coordinates in which a function may be taken as linear: a variable itself, and its reciprocal.

use std::ops::{Index, IndexMut};

use ga_core::Basis;

/// One value for each [`Basis`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PerBasis<T> {
    /// The value for [`Basis::Linear`].
    pub linear: T,
    /// The value for [`Basis::Reciprocal`].
    pub reciprocal: T,
}

impl<T> PerBasis<T> {
    #[inline]
    pub(crate) fn from_fn(value: impl Fn(Basis) -> T) -> Self {
        Self { linear: value(Basis::Linear), reciprocal: value(Basis::Reciprocal) }
    }
}

impl PerBasis<f64> {
    /// What a slope at `from` is multiplied by to give the change at `to`. A variable that is not always positive
    /// has no reciprocal, and stays linear.
    #[inline]
    pub fn shift(from: f64, to: f64, always_positive: bool) -> Self {
        let linear = to - from;
        Self { linear, reciprocal: if always_positive { from * linear / to } else { linear } }
    }
}

impl<T> Index<Basis> for PerBasis<T> {
    type Output = T;

    #[inline]
    fn index(&self, basis: Basis) -> &T {
        if basis == Basis::Reciprocal { &self.reciprocal } else { &self.linear }
    }
}

impl<T> IndexMut<Basis> for PerBasis<T> {
    #[inline]
    fn index_mut(&mut self, basis: Basis) -> &mut T {
        if basis == Basis::Reciprocal { &mut self.reciprocal } else { &mut self.linear }
    }
}
