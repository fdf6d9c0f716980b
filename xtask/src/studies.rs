//! The built-in studies, and study files.

use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};
use benchmarks::{Benchmark, Suite};
use experiments::{GeneticRecipe, Recipe, Solver};
use ga_core::genetic::{Crossover, Mutation};
use serde::Deserialize;

use crate::proposals::under_lagrangian;

/// The studies of the dissertation, which `all` runs.
pub const DISSERTATION: [&str; 6] = ["trusses", "engineering", "cec2006", "lagrangian", "ninser", "operators"];
/// The name that stands for all studies of the dissertation.
pub const ALL: &str = "all";
const FILE_VERSION: u32 = 1;
/// The operators of the dissertation's table 6.4 come first among the named ones.
const STUDIED_CROSSOVERS: usize = 10;
const STUDIED_MUTATIONS: usize = 3;
/// The searches of the dissertation's sections 3.2 and 3.3.
const SEARCHES: [&str; 6] = ["sa", "pso", "aco", "bees", "clonal", "binary"];
/// The dissertation's three suites.
pub const SUITES: [Suite; 3] = [Suite::Trusses, Suite::Engineering, Suite::Cec2006];
/// The budget at which the dissertation compares solvers on CEC 2006.
const SHORT_CEC2006: u64 = 50_000;

pub fn names() -> String {
    let first = DISSERTATION.join(", ");
    format!("{first}, all, future-work, penalties, ablation, hard, shape, or the path of a study file")
}

/// A study before the command line has changed it. What is `None` comes from each problem's protocol.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Plan {
    version: u32,
    pub name: String,
    pub problems: Vec<String>,
    solvers: Vec<String>,
    custom: Vec<Custom>,
    pub runs: Option<u32>,
    evaluations: Option<u64>,
    /// The budget on CEC 2006, where it overrides `evaluations`.
    #[serde(skip)]
    cec2006_evaluations: Option<u64>,
    pub population: Option<usize>,
    pub readings: Vec<u64>,
    pub seed: Option<u64>,
    pub stop_at_target: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Custom {
    name: String,
    solver: Recipe,
}

fn problems_of(suites: &[Suite]) -> Vec<String> {
    let members = Benchmark::all().iter().filter(|benchmark| suites.contains(&benchmark.suite()));
    members.map(|benchmark| benchmark.name().into()).collect()
}

/// The problems that a name in a study file stands for: a whole suite, or just itself.
fn expand_suite(name: &str) -> Vec<String> {
    match name {
        "trusses" => problems_of(&[Suite::Trusses]),
        "engineering" => problems_of(&[Suite::Engineering]),
        "cec2006" => problems_of(&[Suite::Cec2006]),
        "hard" => problems_of(&[Suite::Hard]),
        "shape" => problems_of(&[Suite::Shape]),
        _ => vec![name.into()],
    }
}

/// The solver for each pair of a crossover and a mutation in table 6.4.
fn operator_pairs() -> Vec<String> {
    let mut solvers = Vec::new();
    for (mutation, _) in &Mutation::NAMED[..STUDIED_MUTATIONS] {
        for (crossover, _) in &Crossover::NAMED[..STUDIED_CROSSOVERS] {
            solvers.push(format!("{crossover}+{mutation}"));
        }
    }
    solvers
}

/// Each crossover with random mutation, Wright's with each mutation, and the other searches, each under `apm` and under
/// `al`. All 30 pairs would take twice as long.
fn future_work() -> Vec<String> {
    let pairs = operator_pairs().into_iter().filter(|pair| pair.starts_with("wright+") || pair.ends_with("+random"));
    let methods = pairs.chain(SEARCHES.map(String::from));
    methods.flat_map(|method| [method.clone(), under_lagrangian(&method)]).collect()
}

/// Every handler in the steady-state loop.
fn handlers() -> Vec<String> {
    let is_steady_state = |name: &String| GeneticRecipe::named(name).is_some_and(|recipe| !recipe.generational);
    Recipe::names().into_iter().filter(is_steady_state).collect()
}

impl Plan {
    /// The plans that a name or a path stands for.
    pub fn find(study: &str) -> Result<Vec<Self>> {
        match Self::built_in(study) {
            Some(plan) => Ok(vec![plan]),
            None if study == ALL => Ok(DISSERTATION.into_iter().filter_map(Self::built_in).collect()),
            None if Path::new(study).is_file() => Ok(vec![Self::read(Path::new(study))?]),
            None => bail!("there is no study {study:?}; the studies are {}", names()),
        }
    }

    pub fn built_in(name: &str) -> Option<Self> {
        let words = |solvers: &str| solvers.split(' ').map(String::from).collect();
        let plan = |suites: &[Suite], solvers: Vec<String>| Self {
            name: name.into(),
            problems: problems_of(suites),
            solvers,
            ..Self::default()
        };
        let short = |suites, solvers| Self { cec2006_evaluations: Some(SHORT_CEC2006), ..plan(suites, solvers) };
        let short_cec2006 = |solvers| short(&[Suite::Cec2006], solvers);
        Some(match name {
            "trusses" => plan(&[Suite::Trusses], words("apm al memetic")),
            "engineering" => plan(&[Suite::Engineering], words("apm al memetic")),
            "cec2006" => Self { readings: vec![5_000, 50_000], ..plan(&[Suite::Cec2006], words("apm memetic")) },
            "lagrangian" => short_cec2006(words("apm al al-modified al-classic apm-generational al-generational")),
            "ninser" => short_cec2006((1..=6).map(|ninser| format!("apm-ninser{ninser}")).collect()),
            "operators" => short_cec2006(operator_pairs()),
            "future-work" => short(&SUITES, future_work()),
            "penalties" => short(&SUITES, handlers()),
            "hard" => plan(&[Suite::Hard], words("memetic")),
            "shape" => plan(&[Suite::Shape], words("memetic")),
            "ablation" => {
                let solvers = words("memetic memetic-blackbox memetic-local memetic-global");
                Self { runs: Some(25), stop_at_target: true, ..plan(&SUITES, solvers) }
            }
            _ => return None,
        })
    }

    fn read(path: &Path) -> Result<Self> {
        use ron::extensions::Extensions;
        let options = ron::Options::default()
            .with_default_extension(Extensions::IMPLICIT_SOME | Extensions::UNWRAP_VARIANT_NEWTYPES);
        let text = truss_sizing::read_text(path)?;
        let mut plan: Self = options
            .from_str(&text)
            .map_err(|error| anyhow!("{}:{}: {}", path.display(), error.span.end.line, error.code))?;
        ensure!(
            plan.version == FILE_VERSION,
            "{}: needs `version: {FILE_VERSION}`, the only version that this release reads",
            path.display()
        );
        if plan.name.is_empty() {
            plan.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
        }
        plan.problems = plan.problems.iter().flat_map(|name| expand_suite(name)).collect();
        Ok(plan)
    }

    /// The budget of a run, unless it is that of the problem's protocol.
    pub fn evaluations(&self, suite: Suite) -> Option<u64> {
        self.cec2006_evaluations.filter(|_| suite == Suite::Cec2006).or(self.evaluations)
    }

    /// The solvers with these names or, with none given, all of the plan's.
    pub fn solvers(&self, names: &[String]) -> Result<Vec<Solver>> {
        let own = |custom: &Custom| Ok(Solver::from_recipe(&custom.name, custom.solver.clone()));
        let built_in = |name: &String| Ok(Solver::named(name)?);
        if names.is_empty() {
            return self.solvers.iter().map(built_in).chain(self.custom.iter().map(own)).collect();
        }
        let named = |name: &String| match self.custom.iter().find(|custom| custom.name == *name) {
            Some(custom) => own(custom),
            None => built_in(name),
        };
        names.iter().map(named).collect()
    }
}
