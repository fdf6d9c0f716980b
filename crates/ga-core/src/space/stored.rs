//! The serialised form of a space. A positional format can read no more fields than release 1.0.0 wrote, so what a
//! space has gained since is listed after its variables.

use serde::{Deserialize, Serialize};

use crate::Subject;
use crate::variable::Kind;

#[derive(Serialize, Deserialize)]
pub(super) struct Space {
    variables: Vec<Variable>,
    inequalities: usize,
    equalities: usize,
    equality_tolerance: f64,
    sensitivities: bool,
}

#[derive(Serialize, Deserialize)]
struct Variable(Entry);

/// A new kind of entry goes last.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Kind")]
enum Entry {
    Real { lower: f64, upper: f64 },
    Integer { lower: i64, upper: i64 },
    Catalog(Vec<f64>),
    Categories(u64),
    Tolerance(Subject, f64),
}

impl From<super::Space> for Space {
    fn from(space: super::Space) -> Self {
        let super::Space { inequalities, equalities, equality_tolerance, sensitivities, .. } = space;
        let kinds = space.variables.into_iter().map(|variable| match variable.0 {
            Kind::Real { lower, upper } => Entry::Real { lower, upper },
            Kind::Integer { lower, upper } => Entry::Integer { lower, upper },
            Kind::Catalog(values) => Entry::Catalog(values),
            Kind::Categories(count) => Entry::Categories(count),
        });
        let tolerances = space.tolerances.into_iter().map(|(subject, tolerance)| Entry::Tolerance(subject, tolerance));
        let variables = kinds.chain(tolerances).map(Variable).collect();
        Self { variables, inequalities, equalities, equality_tolerance, sensitivities }
    }
}

impl From<Space> for super::Space {
    fn from(stored: Space) -> Self {
        let Space { inequalities, equalities, equality_tolerance, sensitivities, .. } = stored;
        let mut space = Self { inequalities, equalities, equality_tolerance, sensitivities, ..Self::new([]) };
        for Variable(entry) in stored.variables {
            let kind = match entry {
                Entry::Real { lower, upper } => Kind::Real { lower, upper },
                Entry::Integer { lower, upper } => Kind::Integer { lower, upper },
                Entry::Catalog(values) => Kind::Catalog(values),
                Entry::Categories(count) => Kind::Categories(count),
                Entry::Tolerance(subject, tolerance) => {
                    space.tolerances.insert(subject, tolerance);
                    continue;
                }
            };
            space.variables.push(crate::Variable(kind));
        }
        space
    }
}
