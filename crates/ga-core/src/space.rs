use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::links::Links;
use crate::{Error, Random};

/// Up to here an `f64` holds every integer, and every difference of two.
const LARGEST_INTEGER: i64 = 1 << 51;

/// One design variable: real, integer or a pick from a catalogue.
///
/// Algorithms work on real *genes*. A real variable is its own gene. A variable with `n` values has a gene in
/// `[0, n]` that is decoded by floor, so every value has the same share of the range.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Variable(Kind);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Kind {
    Real { lower: f64, upper: f64 },
    Integer { lower: i64, upper: i64 },
    Catalog(Vec<f64>),
}

impl Variable {
    /// Any value from `lower` to `upper`, both included. Equal bounds fix the variable.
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

    /// How many values the variable can take, or `None` if it is real.
    #[inline]
    pub fn choices(&self) -> Option<u64> {
        match &self.0 {
            Kind::Real { .. } => None,
            Kind::Integer { lower, upper } => Some(upper.abs_diff(*lower).saturating_add(1)),
            Kind::Catalog(values) => Some(values.len() as u64),
        }
    }

    /// The least and the greatest value.
    pub fn bounds(&self) -> (f64, f64) {
        let (lower, upper) = self.gene_bounds();
        (self.decode(lower), self.decode(upper))
    }

    /// The least and the greatest gene.
    #[inline]
    pub fn gene_bounds(&self) -> (f64, f64) {
        match self.0 {
            Kind::Real { lower, upper } => (lower, upper),
            _ => (0.0, self.choices().unwrap_or(0) as f64),
        }
    }

    /// The value that `gene` stands for. A gene out of bounds gives the nearest value, and NaN the least.
    #[inline]
    pub fn decode(&self, gene: f64) -> f64 {
        match &self.0 {
            Kind::Real { lower, upper } => confine(gene, *lower, *upper),
            Kind::Integer { lower, upper } => lower.saturating_add((gene as i64).max(0)).min(*upper) as f64,
            Kind::Catalog(values) => values.get(gene as usize).or(values.last()).copied().unwrap_or(f64::NAN),
        }
    }

    /// A gene for the value nearest to `value`.
    #[doc(hidden)]
    pub fn encode(&self, value: f64) -> f64 {
        let index = match &self.0 {
            Kind::Real { lower, upper } => return confine(value, *lower, *upper),
            Kind::Integer { lower, upper } => confine(value.round(), *lower as f64, *upper as f64) - *lower as f64,
            Kind::Catalog(values) => {
                let distance = |index: &usize| (values[*index] - value).abs();
                (0..values.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0) as f64
            }
        };
        // The middle of the value's share of the range.
        index + 0.5
    }

    /// A gene drawn uniformly.
    #[inline]
    pub fn random_gene(&self, random: &mut Random) -> f64 {
        let (lower, upper) = self.gene_bounds();
        random.between(lower, upper)
    }

    fn fault(&self) -> Option<String> {
        match &self.0 {
            Kind::Real { lower, upper } if !(upper - lower).is_finite() => {
                Some(format!("has bounds {lower:e} and {upper:e}, but needs a finite range"))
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
            _ => None,
        }
    }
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

/// The shape of a problem: its variables, and how many constraints it has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Space {
    variables: Vec<Variable>,
    inequalities: usize,
    equalities: usize,
    equality_tolerance: f64,
    sensitivities: bool,
    #[serde(skip)]
    links: Advice,
}

/// It is not stored, so that the stored form stays that of release 1.0.0, and therefore tells no two spaces apart.
#[derive(Clone, Debug, Default)]
struct Advice(Option<Arc<Links>>);

impl PartialEq for Advice {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Space {
    /// A space without constraints. It is checked when an [`Optimizer`](crate::Optimizer) is made for it.
    pub fn new(variables: impl IntoIterator<Item = Variable>) -> Self {
        let variables = variables.into_iter().collect();
        Self {
            variables,
            inequalities: 0,
            equalities: 0,
            equality_tolerance: 1e-4,
            sensitivities: false,
            links: Advice::default(),
        }
    }

    /// Sets the number of constraints `g(x) ≤ 0`.
    #[must_use]
    pub fn with_inequalities(mut self, count: usize) -> Self {
        self.inequalities = count;
        self
    }

    /// Sets the number of constraints `h(x) = 0`.
    #[must_use]
    pub fn with_equalities(mut self, count: usize) -> Self {
        self.equalities = count;
        self
    }

    /// Sets how large `|h(x)|` may be at a feasible point. The default is 1e-4, as in CEC 2006.
    #[must_use]
    pub fn with_equality_tolerance(mut self, tolerance: f64) -> Self {
        self.equality_tolerance = tolerance;
        self
    }

    /// Declares that the problem implements [`Problem::sensitivities`](crate::Problem::sensitivities).
    #[must_use]
    pub fn with_sensitivities(mut self) -> Self {
        self.sensitivities = true;
        self
    }

    /// Declares how the variables depend on each other.
    #[doc(hidden)]
    #[must_use]
    pub fn with_links(mut self, links: Links) -> Self {
        self.links = Advice(Some(Arc::new(links)));
        self
    }

    /// A space that has been restored has none.
    #[doc(hidden)]
    pub fn links(&self) -> Option<&Links> {
        self.links.0.as_deref()
    }

    /// The variables, in order.
    #[inline]
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The number of inequalities.
    #[inline]
    pub fn inequalities(&self) -> usize {
        self.inequalities
    }

    /// The number of equalities.
    #[inline]
    pub fn equalities(&self) -> usize {
        self.equalities
    }

    /// How large `|h(x)|` may be at a feasible point.
    #[inline]
    pub fn equality_tolerance(&self) -> f64 {
        self.equality_tolerance
    }

    /// Whether sensitivities may be asked for.
    pub fn has_sensitivities(&self) -> bool {
        self.sensitivities
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        Error::require(!self.variables.is_empty(), "the number of variables", 0.0, "at least 1")?;
        let tolerance = self.equality_tolerance;
        Error::require(tolerance >= 0.0, "the equality tolerance", tolerance, "0 or more")?;
        let fault = self.variables.iter().enumerate().find_map(|(index, variable)| Some((index, variable.fault()?)));
        fault.map_or(Ok(()), |(index, fault)| Err(Error::Variable { index, fault }))
    }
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
        ];
        for (variable, nearest) in cases {
            assert_eq!([-9.0, 2.4, 9.0].map(|value| variable.decode(variable.encode(value))), nearest);
        }
    }
}
