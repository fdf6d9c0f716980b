//! The stored layout of a [`Space`]. A positional format can read no more fields than release 1.0.0 wrote, so what a
//! space has gained since then is listed after its variables.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::space::{Kind, Links, Space, Subject, Variable};

#[derive(Serialize, Deserialize)]
#[serde(rename = "Space")]
struct StoredSpace {
    variables: Vec<StoredVariable>,
    inequalities: usize,
    equalities: usize,
    equality_tolerance: f64,
    sensitivities: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Variable")]
struct StoredVariable(Entry);

/// A new kind of entry goes last.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Kind")]
enum Entry {
    Real { lower: f64, upper: f64 },
    Integer { lower: i64, upper: i64 },
    Catalog(Vec<f64>),
    Categories(u64),
    Tolerance(Subject, f64),
    Links(Links),
}

impl Serialize for Space {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let kinds = self.variables().iter().map(|variable| match variable.0.clone() {
            Kind::Real { lower, upper } => Entry::Real { lower, upper },
            Kind::Integer { lower, upper } => Entry::Integer { lower, upper },
            Kind::Catalog(values) => Entry::Catalog(values),
            Kind::Categories(count) => Entry::Categories(count),
        });
        let tolerances = self.tolerances.iter().map(|(&subject, &tolerance)| Entry::Tolerance(subject, tolerance));
        let links = self.links.clone().map(Entry::Links);
        let stored = StoredSpace {
            variables: kinds.chain(tolerances).chain(links).map(StoredVariable).collect(),
            inequalities: self.inequalities(),
            equalities: self.equalities(),
            equality_tolerance: self.equality_tolerance(),
            sensitivities: self.has_sensitivities(),
        };
        stored.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Space {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredSpace::deserialize(deserializer)?;
        let (mut kinds, mut tolerances, mut links) = (Vec::new(), Vec::new(), None);
        for StoredVariable(entry) in stored.variables {
            match entry {
                Entry::Real { lower, upper } => kinds.push(Kind::Real { lower, upper }),
                Entry::Integer { lower, upper } => kinds.push(Kind::Integer { lower, upper }),
                Entry::Catalog(values) => kinds.push(Kind::Catalog(values)),
                Entry::Categories(count) => kinds.push(Kind::Categories(count)),
                Entry::Tolerance(subject, tolerance) => tolerances.push((subject, tolerance)),
                Entry::Links(stored_links) => links = Some(stored_links),
            }
        }
        let mut space = Self::new(kinds.into_iter().map(Variable))
            .with_inequalities(stored.inequalities)
            .with_equalities(stored.equalities)
            .with_equality_tolerance(stored.equality_tolerance);
        space.tolerances.extend(tolerances);
        space.links = links;
        Ok(if stored.sensitivities { space.with_sensitivities() } else { space })
    }
}

/// Whether a run's space is that of a problem. A run that was stored before spaces kept their links has none.
pub(crate) fn is_same_space(of_run: &Space, of_problem: &Space) -> bool {
    let mut completed = of_run.clone();
    if completed.links.is_none() {
        completed.links.clone_from(&of_problem.links);
    }
    completed == *of_problem
}
