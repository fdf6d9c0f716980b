use benchmarks::generate::{Sizes, roof, tower};
use benchmarks::{Benchmark, Error, Published, Suite};
use ga_core::Evaluation;
use truss_sizing::Model;

use crate::{assert_close, from_json, shareable};

#[test]
fn every_suite_keeps_its_problems() {
    let suites = [(Suite::Trusses, 7), (Suite::ExtraTrusses, 6), (Suite::Engineering, 6), (Suite::Cec2006, 24)];
    for (suite, count) in suites {
        assert!(Benchmark::all().iter().filter(|benchmark| benchmark.suite() == suite).count() >= count);
    }
    assert_eq!(from_json::<Suite>(r#""extra-trusses""#), Suite::ExtraTrusses);
}

#[test]
fn a_benchmark_has_its_protocol_and_its_best_point() {
    let benchmark = Benchmark::named("TRUSS25-discrete").unwrap();
    assert_eq!(benchmark.name(), "truss25-discrete");
    let protocol = benchmark.protocol();
    assert!(protocol.evaluations == 20_000 && protocol.population > 1 && protocol.runs > 1);
    let found = Evaluation::of(&mut benchmark.problem().unwrap(), &benchmark.best_known_point().unwrap());
    assert!((found.objective - 484.85).abs() < 0.01);
    assert_close(benchmark.target().unwrap(), benchmark.best_known().unwrap() * 1.0001);
    assert_eq!(benchmark.model().unwrap().unwrap().truss().members(), 25);
    assert!(Benchmark::named("g06").unwrap().model().unwrap().is_none());
}

#[test]
fn published_rows_belong_to_their_benchmark() {
    let rows: Vec<&'static Published> = shareable(Benchmark::named("truss25-discrete").unwrap().published()).collect();
    assert!(rows.iter().all(|row| row.problem == "truss25-discrete" && !row.table.is_empty()));
    assert!(rows.iter().any(|row| row.algorithm == "apm" && row.comparable && row.best <= row.worst));
}

#[test]
fn errors_tell_a_wrong_name_from_a_wrong_model() {
    assert_eq!(Benchmark::named("nothing").unwrap_err(), Error::Unknown("nothing".into()));
    let cause = Model::parse("").unwrap_err();
    assert_eq!(Error::from(cause.clone()), Error::Model(cause));
}

#[test]
fn generated_models_have_the_stated_sizes() {
    assert_eq!(Model::parse(&roof(2, Sizes::Continuous)).unwrap().truss().members(), 32);
    assert_eq!(Model::parse(&tower(2, Sizes::Catalog)).unwrap().truss().members(), 34);
}

/// Checked by compiling. Generic functions are pinned by their calls above.
mod signatures {
    use std::fmt::{Debug, Display};
    use std::hash::Hash;

    use benchmarks::generate::{Sizes, roof, tower};
    use benchmarks::{Benchmark, Error, Protocol, Published, Suite};
    use ga_core::Problem;
    use serde::de::DeserializeOwned;
    use truss_sizing::Model;

    use crate::AutoTraits;

    fn _pinned() {
        implements!(Sizes: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
        let _: &[Sizes] = &[Sizes::Continuous, Sizes::Catalog];

        implements!(Benchmark: Debug + DeserializeOwned + AutoTraits);
        let _: fn() -> &'static [Benchmark] = Benchmark::all;
        let _: fn(&str) -> Result<&'static Benchmark, Error> = Benchmark::named;
        let _: fn(&Benchmark) -> &str = Benchmark::name;
        let _: fn(&Benchmark) -> Suite = Benchmark::suite;
        let _: fn(&Benchmark) -> Protocol = Benchmark::protocol;
        let _: fn(&Benchmark) -> Option<f64> = Benchmark::best_known;
        let _: fn(&Benchmark) -> Option<Vec<f64>> = Benchmark::best_known_point;
        let _: fn(&Benchmark) -> Option<f64> = Benchmark::target;
        let _: fn(&Benchmark) -> Result<Option<Model>, Error> = Benchmark::model;
        let _: fn(&Benchmark) -> Result<Box<dyn Problem + Send>, Error> = Benchmark::problem;

        implements!(Error:
            Clone + Debug + Display + PartialEq + Eq + std::error::Error + From<truss_sizing::Error> + AutoTraits);
        let _: fn(String) -> Error = Error::Unknown;
        let _: fn(truss_sizing::Error) -> Error = Error::Model;

        implements!(Protocol: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
        fields!(Protocol { evaluations: u64, population: usize, runs: u32 });

        implements!(Suite: Clone + Copy + Debug + PartialEq + Eq + Hash + DeserializeOwned + AutoTraits);
        let _: &[Suite] = &[Suite::Trusses, Suite::ExtraTrusses, Suite::Engineering, Suite::Cec2006];

        implements!(Published: Clone + Debug + PartialEq + DeserializeOwned + AutoTraits);
        fields!(Published {
            problem: String,
            algorithm: String,
            table: String,
            evaluations: Option<u64>,
            best: Option<f64>,
            median: Option<f64>,
            mean: Option<f64>,
            std: Option<f64>,
            worst: Option<f64>,
            feasible_runs: Option<u32>,
            mean_evaluations_to_best: Option<f64>,
            comparable: bool,
            note: String,
        });

        let _: fn(usize, Sizes) -> String = roof;
        let _: fn(usize, Sizes) -> String = tower;
    }
}
