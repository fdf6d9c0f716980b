//! The built-in studies, and study files.

use std::path::Path;

use anyhow::{Result, anyhow, bail, ensure};
use benchmarks::{Benchmark, Suite};
use experiments::{Recipe, Solver};
use ga_core::genetic::{Crossover, Mutation};
use serde::Deserialize;

/// The studies of the dissertation, which `all` runs.
pub const DISSERTATION: [&str; 6] = ["trusses", "engineering", "cec2006", "lagrangian", "ninser", "operators"];
const FILE_VERSION: u32 = 1;

pub fn names() -> String {
    format!("{}, all, ablation, or the path of a study file", DISSERTATION.join(", "))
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
    pub evaluations: Option<u64>,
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
    Benchmark::all()
        .iter()
        .filter(|benchmark| suites.contains(&benchmark.suite()))
        .map(|benchmark| benchmark.name().into())
        .collect()
}

impl Plan {
    /// The plans that a name or a path stands for.
    pub fn find(study: &str) -> Result<Vec<Self>> {
        match Self::built_in(study) {
            Some(plan) => Ok(vec![plan]),
            None if study == "all" => Ok(DISSERTATION.into_iter().filter_map(Self::built_in).collect()),
            None if Path::new(study).is_file() => Ok(vec![Self::read(Path::new(study))?]),
            None => bail!("there is no study {study:?}; the studies are {}", names()),
        }
    }

    pub fn built_in(name: &str) -> Option<Self> {
        let plan = |suites: &[Suite], evaluations, solvers: &str| Self {
            name: name.into(),
            problems: problems_of(suites),
            solvers: solvers.split(' ').map(String::from).collect(),
            evaluations,
            ..Self::default()
        };
        let short = |solvers: &str| plan(&[Suite::Cec2006], Some(50_000), solvers);
        Some(match name {
            "trusses" => plan(&[Suite::Trusses], None, "apm al memetic"),
            "engineering" => plan(&[Suite::Engineering], None, "apm al memetic"),
            "cec2006" => Self { readings: vec![5_000, 50_000], ..plan(&[Suite::Cec2006], None, "apm memetic") },
            "lagrangian" => short("apm al al-modified al-classic apm-generational al-generational"),
            "ninser" => short(&(1..=6).map(|ninser| format!("apm-ninser{ninser}")).collect::<Vec<_>>().join(" ")),
            "operators" => {
                let pair = |mutation: &'static str| {
                    Crossover::NAMED[..10].iter().map(move |(crossover, _)| format!("{crossover}+{mutation}"))
                };
                short(
                    &Mutation::NAMED[..3].iter().flat_map(|(mutation, _)| pair(mutation)).collect::<Vec<_>>().join(" "),
                )
            }
            "ablation" => {
                let solvers = "memetic memetic-blackbox memetic-local memetic-global";
                Self {
                    runs: Some(25),
                    stop_at_target: true,
                    ..plan(&[Suite::Trusses, Suite::Engineering, Suite::Cec2006], None, solvers)
                }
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
        let suite = |name: &String| match name.as_str() {
            "trusses" | "engineering" | "cec2006" => Self::built_in(name).map(|plan| plan.problems),
            _ => None,
        };
        plan.problems =
            plan.problems.iter().flat_map(|name| suite(name).unwrap_or_else(|| vec![name.clone()])).collect();
        Ok(plan)
    }

    /// The solvers with these names or, with none given, all of the plan's.
    pub fn solvers(&self, names: &[String]) -> Result<Vec<Solver>> {
        let custom = |custom: &Custom| Solver::from_recipe(&custom.name, custom.solver.clone());
        if names.is_empty() {
            return self
                .solvers
                .iter()
                .map(|name| Ok(Solver::named(name)?))
                .chain(self.custom.iter().map(|own| Ok(custom(own))))
                .collect();
        }
        let find = |name: &String| {
            self.custom.iter().find(|own| own.name == *name).map_or_else(|| Solver::named(name), |own| Ok(custom(own)))
        };
        Ok(names.iter().map(find).collect::<Result<_, _>>()?)
    }
}
