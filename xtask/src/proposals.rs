//! The tests that answer the proposals in the dissertation's chapter 7.

use benchmarks::{Benchmark, Suite};
use experiments::{Results, TestOutcomes};

/// The dissertation's own operators.
pub const CHOSEN_PAIR: &str = "wright+random";
/// The suites on which the dissertation tried no other operators.
pub const DESIGN_SUITES: [Suite; 2] = [Suite::Trusses, Suite::Engineering];

/// Holm's correction is over the pairs among the solvers in `results`.
pub fn record(results: &Results, solver: &str, rival: &str) -> TestOutcomes {
    TestOutcomes::against(solver, rival, &results.all_comparisons())
}

/// The record from one test on each problem, which needs no correction.
pub fn head_to_head(results: &Results, solver: &str, rival: &str) -> TestOutcomes {
    record(&results.filtered(|_, name| name == solver || name == rival), solver, rival)
}

/// Those of `solvers` that have more wins than losses against `rival`, listed with their records.
pub fn ahead_of<'a>(results: &Results, solvers: impl Iterator<Item = &'a str>, rival: &str) -> String {
    let records = solvers.map(|solver| (solver, record(results, solver, rival)));
    let ahead = records.filter(|(_, record)| record.won > record.lost);
    let ahead: Vec<_> = ahead.map(|(solver, record)| format!("{solver} {record}")).collect();
    if ahead.is_empty() { "none".into() } else { ahead.join(", ") }
}

pub fn on_suites(results: &Results, suites: &[Suite]) -> Results {
    results.filtered(|problem, _| Benchmark::named(problem).is_ok_and(|each| suites.contains(&each.suite())))
}

pub fn under_lagrangian(method: &str) -> String {
    format!("{method}:al")
}

pub fn is_operator_pair(method: &str) -> bool {
    method.contains('+')
}

/// The operator pairs and searches that the study has under both `apm` and `al`.
pub fn methods(results: &Results) -> Vec<&str> {
    results.solvers().filter(|method| results.solvers().any(|other| other == under_lagrangian(method))).collect()
}

/// A sentence on each proposal that the study has the solvers for.
pub fn findings(results: &Results) -> Vec<String> {
    let (pairs, searches): (Vec<_>, Vec<_>) = methods(results).into_iter().partition(|name| is_operator_pair(name));
    let sentences = [
        lagrangian(results, &pairs, "operator pairs"),
        operators(results, &pairs),
        lagrangian(results, &searches, "searches"),
    ];
    sentences.into_iter().flatten().collect()
}

fn lagrangian(results: &Results, methods: &[&str], kind: &str) -> Option<String> {
    let records: Vec<_> = methods.iter().map(|name| head_to_head(results, &under_lagrangian(name), name)).collect();
    let wins: usize = records.iter().map(|record| record.won).sum();
    let losses: usize = records.iter().map(|record| record.lost).sum();
    let subject = match methods {
        [] => return None,
        [method] => (*method).to_owned(),
        _ => format!("the {} {kind}", methods.len()),
    };
    let tests = methods.len() * results.problems().len();
    Some(format!("With {subject}, al beats apm in {wins} of {tests} uncorrected tests and loses {losses}."))
}

fn operators(results: &Results, pairs: &[&str]) -> Option<String> {
    let designs = on_suites(results, &DESIGN_SUITES).filtered(|_, name| pairs.contains(&name));
    if designs.solvers().len() < 2 || designs.solvers().all(|name| name != CHOSEN_PAIR) {
        return None;
    }
    let ahead = ahead_of(&designs, designs.solvers(), CHOSEN_PAIR);
    let setting = "On the trusses and mechanical designs under apm";
    Some(format!("{setting}, the pairs with more wins than losses against {CHOSEN_PAIR} are: {ahead}."))
}
