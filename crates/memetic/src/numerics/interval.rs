/// The numbers from `lower` to `upper`, both included.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Interval {
    /// The least.
    pub lower: f64,
    /// The greatest.
    pub upper: f64,
}

impl Interval {
    /// Only 0.
    pub const ZERO: Self = Self { lower: 0.0, upper: 0.0 };
    /// All numbers.
    pub const UNBOUNDED: Self = Self { lower: f64::NEG_INFINITY, upper: f64::INFINITY };

    /// The part that is no further than `limit` from 0.
    pub fn limited_to(self, limit: f64) -> Self {
        Self { lower: self.lower.max(-limit), upper: self.upper.min(limit) }
    }

    /// The least interval that also holds `value`.
    pub fn widened_to(self, value: f64) -> Self {
        Self { lower: self.lower.min(value), upper: self.upper.max(value) }
    }

    /// The distance between its ends.
    pub fn width(self) -> f64 {
        self.upper - self.lower
    }

    /// The number `share` of the way from `lower` to `upper`.
    pub(crate) fn at(self, share: f64) -> f64 {
        self.lower + self.width() * share
    }

    pub(crate) fn contains(self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }
}
