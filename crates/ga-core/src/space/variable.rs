use serde::{Deserialize, Serialize};

use crate::random::Random;

/// Up to here an `f64` holds every integer, and every difference of two.
const LARGEST_INTEGER: i64 = 1 << 51;
/// Where a bound is missing, a search looks this far from a point, or as far as the point is from 0.
const LEAST_REACH: f64 = 5.0;
/// Genes this large can still be added and subtracted.
const LARGEST_DRAWN: f64 = 1e300;

/// One design variable: real, integer, a pick from a catalogue, or one of several categories.
///
/// Algorithms work on real *genes*. A real variable is its own gene. A variable with `n` values has a gene in
/// `[0, n]` that is decoded by floor, so every value has the same share of the range.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable(pub(crate) Kind);

/// Positional formats store the place of a kind in this list, so a new one goes last.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Kind {
    Real { lower: f64, upper: f64 },
    Integer { lower: i64, upper: i64 },
    Catalog(Vec<f64>),
    Categories(u64),
}

impl Variable {
    /// Any value from `lower` to `upper`, both included. Equal bounds fix the variable.
    ///
    /// Either bound may be infinite. Every point evaluated is finite all the same.
    pub fn real(lower: f64, upper: f64) -> Self {
        Self(Kind::Real { lower, upper })
    }

    /// Any whole number from `lower` to `upper`, both included and at most 2⁵¹ in size.
    pub fn integer(lower: i64, upper: i64) -> Self {
        Self(Kind::Integer { lower, upper })
    }

    /// One of `values`, which are sorted and rid of repeats.
    pub fn catalog(values: impl IntoIterator<Item = f64>) -> Self {
        let mut values: Vec<f64> = values.into_iter().collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        Self(Kind::Catalog(values))
    }

    /// One of `count` alternatives that have no order, such as materials. Its values are 0, 1, …, `count` − 1.
    pub fn categories(count: u64) -> Self {
        Self(Kind::Categories(count))
    }

    /// Whether neighbouring values are more alike than others, as they are in all but categories.
    #[inline]
    pub fn is_ordered(&self) -> bool {
        !matches!(self.0, Kind::Categories(_))
    }

    /// How many values the variable can take, or `None` if it is real.
    #[inline]
    pub fn choices(&self) -> Option<u64> {
        match &self.0 {
            Kind::Real { .. } => None,
            Kind::Integer { lower, upper } => Some(upper.abs_diff(*lower).saturating_add(1)),
            Kind::Catalog(values) => Some(values.len() as u64),
            Kind::Categories(count) => Some(*count),
        }
    }

    /// The least and the greatest value.
    pub fn bounds(&self) -> (f64, f64) {
        let (lower, upper) = self.gene_bounds();
        if self.choices().is_some() { (self.decode(lower), self.decode(upper)) } else { (lower, upper) }
    }

    /// The least and the greatest gene.
    #[inline]
    pub fn gene_bounds(&self) -> (f64, f64) {
        match self.0 {
            Kind::Real { lower, upper } => (lower, upper),
            _ => (0.0, self.choices().unwrap_or(0) as f64),
        }
    }

    /// A finite range to draw genes from and to size steps by. It is [`gene_bounds`](Self::gene_bounds) if that is
    /// finite, and otherwise the part of it within 5 of `gene`, or within `|gene|` if that is more.
    #[inline]
    pub fn range_around(&self, gene: f64) -> (f64, f64) {
        let (lower, upper) = self.gene_bounds();
        if (upper - lower).is_finite() {
            return (lower, upper);
        }
        let centre = confine(confine(gene, -LARGEST_DRAWN, LARGEST_DRAWN), lower, upper);
        let reach = confine(centre.abs(), LEAST_REACH, LARGEST_DRAWN);
        (finite(centre - reach).max(lower), finite(centre + reach).min(upper))
    }

    /// The value that `gene` stands for. A gene out of bounds gives the nearest value, and NaN the least.
    #[inline]
    pub fn decode(&self, gene: f64) -> f64 {
        match &self.0 {
            Kind::Real { lower, upper } => finite(confine(gene, *lower, *upper)),
            Kind::Integer { lower, upper } => lower.saturating_add((gene as i64).max(0)).min(*upper) as f64,
            Kind::Catalog(values) => values.get(gene as usize).or(values.last()).copied().unwrap_or(f64::NAN),
            Kind::Categories(count) => (gene as u64).min(count.saturating_sub(1)) as f64,
        }
    }

    /// A gene for the value nearest to `value`.
    pub fn encode(&self, value: f64) -> f64 {
        let index = match &self.0 {
            Kind::Real { lower, upper } => return confine(value, *lower, *upper),
            Kind::Integer { lower, upper } => confine(value.round(), *lower as f64, *upper as f64) - *lower as f64,
            Kind::Catalog(values) => {
                let distance = |index: &usize| (values[*index] - value).abs();
                (0..values.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0) as f64
            }
            Kind::Categories(count) => confine(value.round(), 0.0, count.saturating_sub(1) as f64),
        };
        // The middle of the value's share of the range.
        index + 0.5
    }

    /// A gene drawn uniformly, from the [range around](Self::range_around) 0.
    #[inline]
    pub fn random_gene(&self, random: &mut Random) -> f64 {
        let (lower, upper) = self.range_around(0.0);
        random.between(lower, upper)
    }

    pub(crate) fn fault(&self) -> Option<String> {
        match &self.0 {
            Kind::Real { lower, upper } if !(*lower < f64::INFINITY && *upper > f64::NEG_INFINITY) => {
                Some(format!("has bounds {lower:e} and {upper:e}, between which there is no number"))
            }
            Kind::Real { lower, upper } if lower > upper => Some(reversed(lower, upper)),
            Kind::Integer { lower, upper } if lower > upper => Some(reversed(lower, upper)),
            Kind::Integer { lower, upper } if *lower < -LARGEST_INTEGER || *upper > LARGEST_INTEGER => {
                Some(format!("has bounds {lower} and {upper}, but integers must lie within ±{LARGEST_INTEGER}"))
            }
            Kind::Catalog(values) if values.is_empty() => Some("has an empty catalogue".into()),
            Kind::Catalog(values) => {
                values.iter().find(|value| !value.is_finite()).map(|value| format!("has {value} in its catalogue"))
            }
            Kind::Categories(count) if !(1..=LARGEST_INTEGER.cast_unsigned()).contains(count) => {
                Some(format!("has {count} categories, but needs from 1 to {LARGEST_INTEGER}"))
            }
            _ => None,
        }
    }
}

#[inline]
pub(crate) fn finite(value: f64) -> f64 {
    confine(value, f64::MIN, f64::MAX)
}

fn reversed(lower: &impl std::fmt::Display, upper: &impl std::fmt::Display) -> String {
    format!("has its lower bound {lower} above its upper bound {upper}")
}

/// Unlike `f64::clamp`, this never panics and turns NaN into `lower`.
#[inline]
pub(crate) fn confine(value: f64, lower: f64, upper: f64) -> f64 {
    let value = if value >= lower { value } else { lower };
    if value <= upper { value } else { upper }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_encoded_as_the_nearest_that_the_variable_has() {
        let cases = [
            (Variable::real(1.0, 4.0), [1.0, 2.4, 4.0]),
            (Variable::integer(-3, 4), [-3.0, 2.0, 4.0]),
            (Variable::catalog([0.5, 1.0, 2.5, 7.0]), [0.5, 2.5, 7.0]),
            (Variable::categories(4), [0.0, 2.0, 3.0]),
            (Variable::real(0.0, f64::INFINITY), [0.0, 2.4, 9.0]),
        ];
        for (variable, nearest) in cases {
            assert_eq!([-9.0, 2.4, 9.0].map(|value| variable.decode(variable.encode(value))), nearest);
        }
    }

    #[test]
    fn a_missing_bound_gives_way_to_a_range_that_grows_with_the_gene() {
        let positive = Variable::real(0.0, f64::INFINITY);
        assert_eq!([-3.0, 1.0, 40.0].map(|gene| positive.range_around(gene)), [(0.0, 5.0), (0.0, 6.0), (0.0, 80.0)]);
        assert_eq!(Variable::real(-1e20, 1e20).range_around(1.0), (-1e20, 1e20));
        let (lower, upper) = Variable::real(f64::MIN, f64::MAX).range_around(f64::MAX);
        assert!((upper - lower).is_finite());
        assert_eq!(positive.decode(f64::INFINITY), f64::MAX);
    }
}
