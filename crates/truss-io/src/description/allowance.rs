use std::fmt;

use serde::de::{Error, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// How far a node may move. A file gives it as a number, or as text such as `"L/250"`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Allowance {
    /// In the unit of length.
    Length(f64),
    /// The span divided by this.
    SpanOver(f64),
}

impl From<f64> for Allowance {
    fn from(length: f64) -> Self {
        Self::Length(length)
    }
}

impl Allowance {
    /// What follows the stroke in `L/250`, `span/250` or `1/250`.
    pub(crate) fn divisor_in(text: &str) -> Option<&str> {
        let (span, divisor) = text.split_once('/')?;
        ["l", "span", "1"].iter().any(|name| span.trim().eq_ignore_ascii_case(name)).then_some(divisor.trim())
    }
}

impl fmt::Display for Allowance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length(length) => length.fmt(formatter),
            Self::SpanOver(divisor) => write!(formatter, "L/{divisor}"),
        }
    }
}

impl Serialize for Allowance {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Length(length) => serializer.serialize_f64(*length),
            Self::SpanOver(_) => serializer.collect_str(self),
        }
    }
}

impl<'de> Deserialize<'de> for Allowance {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AllowanceVisitor)
    }
}

struct AllowanceVisitor;

impl Visitor<'_> for AllowanceVisitor {
    type Value = Allowance;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(r#"a length, or a share of the span such as "L/250""#)
    }

    fn visit_f64<E>(self, length: f64) -> Result<Allowance, E> {
        Ok(length.into())
    }

    fn visit_i64<E>(self, length: i64) -> Result<Allowance, E> {
        Ok(Allowance::Length(length as f64))
    }

    fn visit_u64<E>(self, length: u64) -> Result<Allowance, E> {
        Ok(Allowance::Length(length as f64))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Allowance, E> {
        let divisor = Allowance::divisor_in(text).and_then(|divisor| divisor.parse().ok());
        divisor.map(Allowance::SpanOver).ok_or_else(|| E::invalid_value(Unexpected::Str(text), &self))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_length_keeps_every_digit_and_a_share_keeps_its_form() {
        for length in [0.02, 0.35, 0.1969, 2.0, 1e-7, 0.100_000_001_490_116_12] {
            assert_eq!(ron::from_str::<Allowance>(&length.to_string()), Ok(Allowance::Length(length)));
        }
        let share: Allowance = serde_json::from_str(r#""l / 250""#).unwrap();
        assert_eq!(ron::to_string(&share).unwrap(), r#""L/250""#);
    }
}
