use std::time::Duration;

use benchmarks::Benchmark;
use constraints::Apm;
use ga_core::genetic::Genetic;
use ga_core::{Error, Optimizer, Outcome, Stop, StopReason};

fn run(stop: Stop<'_>) -> Outcome {
    let mut problem = Benchmark::named("g24").unwrap().problem().unwrap();
    let optimizer = Optimizer::new(&problem, Genetic::steady_state(Apm::steady_state()), 5000, 1);
    optimizer.unwrap().run_until(&mut problem, stop).unwrap()
}

#[test]
fn each_rule_ends_the_run_when_it_first_holds() {
    let mut seen = Vec::new();
    let whole = run(Stop::new().observe(|progress| seen.push(progress.evaluations)));
    assert_eq!((whole.stop_reason, seen), (StopReason::Budget, (100..=5000).collect()));
    let timed = run(Stop::new().after(Duration::ZERO));
    assert_eq!((timed.stop_reason, timed.evaluations), (StopReason::Time, 100));
    let aimed = run(Stop::new().at_target(-5.5));
    assert_eq!((aimed.stop_reason, aimed.evaluations), (StopReason::Target, aimed.best.found_at));
    let stalled = run(Stop::new().on_stagnation(150));
    assert_eq!((stalled.stop_reason, stalled.evaluations), (StopReason::Stagnation, stalled.best.found_at + 150));
    let called = run(Stop::new().when(|progress| progress.evaluations == 321));
    assert_eq!((called.stop_reason, called.evaluations), (StopReason::Callback, 321));
}

#[test]
fn another_problem_is_refused() {
    let [first, mut second] = ["g24", "g06"].map(|name| Benchmark::named(name).unwrap().problem().unwrap());
    let mut optimizer = Optimizer::new(&first, memetic::Memetic::default(), 10, 1).unwrap();
    assert_eq!(optimizer.run(&mut second), Err(Error::OtherProblem));
}
