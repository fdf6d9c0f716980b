//! Stored seeded results. They show drift, such as from a dependency's update, and not correctness.

use experiments::{Solver, Study, Task};
use ga_core::Random;

#[test]
fn the_generator_gives_the_stored_numbers() {
    let mut random = Random::new(1);
    assert_eq!(
        (random.uniform(), random.below(1000), random.normal()),
        (0.051926438162371746, 672, 0.8209235939573787)
    );
}

#[test]
fn seeded_runs_give_the_stored_results() {
    let tasks = ["g13", "truss10-continuous"].map(|name| {
        let benchmark = benchmarks::Benchmark::named(name).unwrap();
        Task::fallible(name, 2000, || benchmark.problem()).with_runs(1).with_population(30)
    });
    let solvers = ["apm", "al", "sbx+non-uniform", "memetic"].map(|name| Solver::named(name).unwrap());
    let results = Study::new("drift", tasks, solvers).run(tempfile::tempdir().unwrap().path()).unwrap();
    let found: Vec<_> = results.runs().iter().map(|run| (run.evaluations_to_best, run.objective.unwrap())).collect();
    assert_eq!(
        found,
        [
            (1996, 3.989906765264366),
            (1756, 0.6418407775054518),
            (1781, 0.9538347026650247),
            (470, 0.05394151404189795),
            (1993, 6442.301017719825),
            (1991, 5692.450890174039),
            (1999, 7780.4044579689935),
            (144, 5060.8536603618795)
        ]
    );
}
