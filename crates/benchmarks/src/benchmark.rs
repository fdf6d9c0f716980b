use std::sync::{LazyLock, OnceLock};

use ga_core::Problem;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use truss_sizing::Model;

use crate::published::Published;
use crate::{cec2006, engineering};

/// Why a benchmark could not be had.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    /// No benchmark has this name.
    #[error("there is no problem {0:?}; the problems are {names}", names = names())]
    Unknown(String),
    /// A truss could not be prepared.
    #[error(transparent)]
    Model(#[from] truss_sizing::Error),
}

fn names() -> String {
    Benchmark::all().iter().map(Benchmark::name).collect::<Vec<_>>().join(", ")
}

/// The rows of a bundled table. The tests count them, so none is lost unnoticed.
fn rows<T: DeserializeOwned>(table: &str) -> Vec<T> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().flatten().collect()
}

/// A family of benchmarks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Suite {
    /// The dissertation's seven truss problems.
    Trusses,
    /// Trusses with buckling, frequency and design-code limits, and a large roof.
    ExtraTrusses,
    /// The five mechanical designs, the spring in two forms.
    Engineering,
    /// g01 to g24.
    Cec2006,
    /// Large trusses from the literature, most of them discrete or limited in frequency.
    Hard,
    /// Trusses with shape variables, removable groups or a cap on distinct sizes.
    Shape,
}

/// How the dissertation ran a problem; 20,000 evaluations and a population of 100 where it does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Protocol {
    /// The budget of one run.
    pub evaluations: u64,
    /// The genetic algorithm's population.
    pub population: usize,
    /// The number of runs.
    pub runs: u32,
}

/// A named problem with its protocol and what is known of it. The [`problem`](Self::problem) knows none of that.
#[derive(Debug, Deserialize)]
pub struct Benchmark {
    #[serde(rename = "problem")]
    name: String,
    suite: Suite,
    evaluations: u64,
    population: usize,
    runs: u32,
    best_known: Option<f64>,
    /// Its values, parted by spaces.
    #[serde(rename = "x")]
    best_known_point: String,
    /// Parsed when first asked for; `None` inside if it is not a truss.
    #[serde(skip)]
    model: OnceLock<Option<Result<Model, truss_sizing::Error>>>,
}

impl Benchmark {
    /// Every benchmark, suite by suite.
    pub fn all() -> &'static [Self] {
        static ALL: LazyLock<Vec<Benchmark>> = LazyLock::new(|| rows(trussopt_data::PROBLEMS));
        &ALL
    }

    /// The benchmark with this name, such as `g07`, `welded-beam` or `truss72-continuous`.
    ///
    /// # Errors
    /// [`Error::Unknown`], which lists the right names.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        Self::all()
            .iter()
            .find(|benchmark| benchmark.name.eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::Unknown(name.into()))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its family.
    pub fn suite(&self) -> Suite {
        self.suite
    }

    /// How it is run.
    pub fn protocol(&self) -> Protocol {
        Protocol { evaluations: self.evaluations, population: self.population, runs: self.runs }
    }

    /// The best known objective; none for g20, which has no feasible point.
    pub fn best_known(&self) -> Option<f64> {
        self.best_known
    }

    /// The point that has it. In CEC 2006 it may miss feasibility by rounding.
    pub fn best_known_point(&self) -> Option<Vec<f64>> {
        self.best_known_point.split(' ').map(|value| value.parse().ok()).collect()
    }

    /// The objective that counts as success: within 1e-4 of the best known, absolutely in CEC 2006 and
    /// relatively elsewhere. On the hard trusses it is 0.1%, and on those of [`Suite::Shape`] 0.2%.
    pub fn target(&self) -> Option<f64> {
        let best = self.best_known?;
        Some(match self.suite {
            Suite::Cec2006 => best + 1e-4,
            Suite::Trusses | Suite::ExtraTrusses | Suite::Engineering => best + 1e-4 * best.abs(),
            // The optima of these two are not known.
            Suite::Hard => best + 1e-3 * best.abs(),
            Suite::Shape => best + 2e-3 * best.abs(),
        })
    }

    /// Its published results.
    pub fn published(&self) -> impl Iterator<Item = &'static Published> + use<'_> {
        static ALL: LazyLock<Vec<Published>> =
            LazyLock::new(|| trussopt_data::PUBLISHED.iter().flat_map(|(_, text)| rows(text)).collect());
        ALL.iter().filter(|row| row.problem == self.name)
    }

    /// Its model, if it is a truss.
    ///
    /// # Errors
    /// If the structure does not fit in memory.
    pub fn model(&self) -> Result<Option<Model>, Error> {
        let parsed = self.model.get_or_init(|| {
            let (_, text) = trussopt_data::TRUSSES.iter().find(|(name, _)| *name == self.name)?;
            Some(Model::parse(text))
        });
        Ok(parsed.clone().transpose()?)
    }

    /// A fresh instance to optimise.
    ///
    /// # Errors
    /// As for [`model`](Self::model).
    pub fn problem(&self) -> Result<Box<dyn Problem + Send>, Error> {
        if let Some(model) = self.model()? {
            return Ok(Box::new(model.problem()?));
        }
        let formula = cec2006::named(&self.name).or_else(|| engineering::named(&self.name));
        Ok(Box::new(formula.ok_or_else(|| Error::Unknown(self.name.clone()))?))
    }
}
