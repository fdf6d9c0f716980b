/// One side of an inequality that is a demand over a capacity, less 1. The demand depends on every variable, and the
/// capacity on at most one.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    /// The index of the inequality.
    pub constraint: usize,
    /// Tells the two sides of one inequality apart.
    pub is_negative: bool,
    /// The demand over the capacity.
    pub utilization: f64,
    /// `None` if the capacity is fixed.
    pub capacity: Option<Capacity>,
}

/// How a capacity depends on its variable.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    /// The variable.
    pub variable: usize,
    /// The power of a real variable that it grows with. A discrete one has [ratios](super::Influence::capacity_ratios).
    pub exponent: f64,
}
