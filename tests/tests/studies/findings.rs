//! What a report puts first, on solvers whose results are known.

use experiments::{Report, Solver, Study, Task};
use ga_core::{Algorithm, Batch, Context, Evaluation, FnProblem, Sample, Space, Step, Variable};
use tempfile::tempdir;

/// A solver that evaluates one point, at which `toy` has the objective `x` and is infeasible beyond 8.
fn fixed_at(name: &str, x: f64) -> Solver {
    struct Fixed(f64);
    impl Algorithm for Fixed {
        fn propose(&mut self, _: &mut Context<'_>, batch: &mut Batch) -> Step {
            batch.push(&[self.0]);
            Step::Evaluate
        }

        fn observe(&mut self, _: &mut Context<'_>, _: &mut [Sample]) {}
    }
    Solver::new(name, move |_| Fixed(x))
}

fn toy() -> Task {
    let space = || Space::new([Variable::real(0.0, 10.0)]).with_inequalities(1);
    let values = |x: &[f64], out: &mut Evaluation| [out.objective, out.inequalities[0]] = [x[0], x[0] - 8.0];
    Task::new("toy", 1, move || FnProblem::new(space(), values)).with_runs(10).with_best_known(0.0, 1.0)
}

#[test]
fn a_report_opens_with_its_findings() {
    let findings = |solvers: Vec<Solver>| {
        let folder = tempdir().unwrap();
        let results = Study::new("test", [toy()], solvers).run(folder.path()).unwrap();
        let report = Report { own_findings: vec!["First.".into()], ..Report::new(&results) };
        report.write(folder.path()).unwrap();
        let page = std::fs::read_to_string(folder.path().join("report.html")).unwrap();
        let opening = page.split_once("<table").unwrap().0;
        assert!(report.findings().iter().all(|sentence| opening.contains(sentence)));
        report.findings().join(" ")
    };
    // The costs are 4 and 1, so the areas up to τ = 8 are log 2 and log 8.
    assert_eq!(
        findings(vec![fixed_at("far", 3.0), fixed_at("out", 9.0), fixed_at("near", 0.0)]),
        "First. By the profile of their medians, the order is near (1.00), far (0.33) and out (0.00). \
         The tests put near ahead of far on 1 of 1 problem, and behind on 0. \
         No solver reaches the target more often than near, in 10 of 10 runs. No feasible point is found in 10 of 30 runs."
    );
    assert!(findings(vec![fixed_at("a", 3.0), fixed_at("b", 3.0)]).contains("no test tells a from b"));
    assert_eq!(
        findings(vec![fixed_at("out", 9.0)]),
        "First. No run reaches its target. No feasible point is found in 10 of 10 runs, including every run on toy."
    );
}

#[test]
fn with_many_solvers_a_problem_shows_the_best_ten_and_folds_the_rest() {
    let folder = tempdir().unwrap();
    let solvers = (0..14).rev().map(|place| fixed_at(&format!("place-{place:02}"), f64::from(place) / 2.0));
    Report::new(&Study::new("test", [toy()], solvers).run(folder.path()).unwrap()).write(folder.path()).unwrap();
    let page = std::fs::read_to_string(folder.path().join("report.html")).unwrap();
    let (shown, folded) = page.split_once("id=\"problem-0\"").unwrap().1.split_once("<details>").unwrap();
    let places: Vec<_> = shown.split("place-").skip(1).map(|rest| &rest[..2]).collect();
    assert_eq!(places, ["00", "01", "02", "03", "04", "05", "06", "07", "08", "09"]);
    assert_eq!(folded.split_once("</details>").unwrap().0.matches("place-").count(), 14);
}
