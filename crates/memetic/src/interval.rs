/// The numbers from `lower` to `upper`, both included.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Interval {
    pub lower: f64,
    pub upper: f64,
}

impl Interval {
    pub const ZERO: Self = Self { lower: 0.0, upper: 0.0 };
    pub const UNBOUNDED: Self = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    /// The part that is no further than `limit` from 0.
    pub fn limited_to(self, limit: f64) -> Self {
        Self { lower: self.lower.max(-limit), upper: self.upper.min(limit) }
    }

    pub fn widened_to(self, value: f64) -> Self {
        Self { lower: self.lower.min(value), upper: self.upper.max(value) }
    }

    pub fn width(self) -> f64 {
        self.upper - self.lower
    }

    /// The number `share` of the way from `lower` to `upper`.
    pub fn at(self, share: f64) -> f64 {
        self.lower + self.width() * share
    }

    pub fn contains(self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }
}
