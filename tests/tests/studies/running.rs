use std::path::Path;

use benchmarks::Benchmark;
use experiments::{Error, Measure, Merge, Report, Results, Run, Solver, Study, Task};
use ga_core::{Evaluation, FnProblem, Optimizer, Space, Variable};
use tempfile::tempdir;

fn task(name: &str, runs: u32) -> Task {
    let benchmark = Benchmark::named(name).unwrap();
    let task = Task::fallible(name, 400, || benchmark.problem()).with_population(20).with_runs(runs);
    task.with_best_known(benchmark.best_known().unwrap(), benchmark.target().unwrap())
}

fn study(solvers: &[&str], runs: u32) -> Study {
    let solvers = solvers.iter().map(|name| Solver::named(name).unwrap());
    let tasks = ["truss25-discrete", "g24"].map(|name| task(name, runs));
    Study { build: Some("first".into()), ..Study::new("test", tasks, solvers) }
}

fn small() -> Study {
    study(&["apm", "lsx+random", "memetic"], 5)
}

fn timeless(results: &Results) -> Vec<Run> {
    let mut runs = results.runs().to_vec();
    runs.iter_mut().for_each(|run| run.seconds = 0.0);
    runs
}

fn unbroken() -> Vec<Run> {
    timeless(&small().run(tempdir().unwrap().path()).unwrap())
}

/// The results, and how many runs were not done again.
fn resume(study: Study, folder: &Path) -> (Vec<Run>, usize) {
    let mut reused = 0;
    (timeless(&study.run_observed(folder, |tally| reused = tally.reused).unwrap()), reused)
}

#[test]
fn a_run_in_a_shared_batch_equals_the_same_run_alone() {
    for run in unbroken() {
        let mut problem = Benchmark::named(&run.problem).unwrap().problem().unwrap();
        let solver = experiments::Recipe::named(&run.solver).unwrap().build(20);
        let alone = Optimizer::new(&problem, solver, 400, run.seed).unwrap().run(&mut problem).unwrap();
        assert_eq!((alone.best.x, alone.evaluations), (run.x, run.evaluations));
    }
}

#[test]
fn more_runs_and_solvers_extend_a_study() {
    let folder = tempdir().unwrap();
    study(&["apm"], 2).run(folder.path()).unwrap();
    assert_eq!(resume(small(), folder.path()), (unbroken(), 4));
}

#[test]
fn torn_and_damaged_lines_are_done_again() {
    let folder = tempdir().unwrap();
    small().run(folder.path()).unwrap();
    let log = folder.path().join("runs.log");
    let mut bytes = std::fs::read(&log).unwrap();
    bytes.truncate(bytes.len() - 40);
    bytes[90] ^= 1;
    std::fs::write(&log, bytes).unwrap();
    assert_eq!(resume(small(), folder.path()), (unbroken(), 28));
    assert_eq!(resume(small(), folder.path()).1, 30);
}

#[test]
fn another_builds_runs_are_set_aside() {
    let folder = tempdir().unwrap();
    small().run(folder.path()).unwrap();
    assert_eq!(resume(Study { build: Some("second".into()), ..small() }, folder.path()).1, 0);
    assert_eq!(timeless(&Results::open(folder.path().join("superseded-1")).unwrap()), unbroken());
}

#[test]
fn other_settings_writers_and_files_are_refused() {
    let folder = tempdir().unwrap();
    let mut second = None;
    small().run_observed(folder.path(), |_| _ = second.get_or_insert_with(|| small().run(folder.path()))).unwrap();
    assert!(matches!(second, Some(Err(Error::Busy(_)))));
    for other in [Study { seed: 2, ..small() }, Study { stop_at_target: true, ..small() }] {
        assert!(matches!(other.run(folder.path()), Err(Error::Mismatch { .. })));
    }
    assert_eq!(resume(small(), folder.path()).1, 30);
    let theirs = tempdir().unwrap();
    std::fs::write(theirs.path().join("runs.csv"), "mine").unwrap();
    assert!(matches!(small().run(theirs.path()), Err(Error::Foreign { .. })));
    assert_eq!(theirs.path().read_dir().unwrap().count(), 1);
}

#[test]
fn a_panicking_problem_fails_only_its_own_runs() {
    let fragile = Task::new("fragile", 10, || {
        FnProblem::new(Space::new([Variable::real(0.0, 1.0)]), |x: &[f64], out: &mut Evaluation| {
            assert!(x[0] < 0.93, "the simulator broke");
            out.objective = x[0];
        })
    });
    let results =
        Study::new("test", [fragile], [Solver::named("apm").unwrap()]).run(tempdir().unwrap().path()).unwrap();
    let (failed, sound): (Vec<_>, Vec<_>) = results.runs().iter().partition(|run| run.failed());
    assert!(
        !failed.is_empty() && failed.iter().all(|run| run.stop_reason.contains("the simulator broke") && !run.feasible)
    );
    assert!(!sound.is_empty() && sound.iter().all(|run| run.feasible && run.evaluations == 10));
}

#[test]
fn merging_names_missing_duplicated_and_mismatched_runs() {
    let folder = tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    for (name, shard) in [("1", "1/2"), ("2", "2/2"), ("again", "2/2")] {
        Study { shard: Some(shard.parse().unwrap()), ..small() }.run(at(name)).unwrap();
    }
    Study { seed: 9, ..small() }.run(at("reseeded")).unwrap();
    let of = |names: &[&str]| Merge { folders: names.iter().map(|name| at(name)).collect(), ..Merge::default() };
    let merge = |names: &[&str]| of(names).write(at("merged"));
    assert!(matches!(merge(&["1"]), Err(Error::Missing(runs)) if runs.len() == 15));
    assert!(matches!(merge(&["1", "reseeded"]), Err(Error::Mismatch { .. })));
    let merged = merge(&["1", "2", "again"]).unwrap();
    assert_eq!((timeless(&merged.results), merged.duplicated.len()), (unbroken(), 15));
    for (name, recipe) in [("a", "apm"), ("b", "al")] {
        let recipe = experiments::Recipe::named(recipe).unwrap();
        let solver = Solver::new("mine", move |population| recipe.build(population));
        Study::new("test", [task("g24", 2)], [solver]).run(at(name)).unwrap();
    }
    assert!(matches!(of(&["a", "b"]).write(at("both")), Err(Error::Conflicting(runs)) if runs.len() == 2));
}

#[test]
fn statistics_find_the_better_solver_on_a_negative_objective() {
    let solvers = ["death", "memetic"].map(|name| Solver::named(name).unwrap());
    let results = Study::new("test", [task("g04", 9)], solvers).run(tempdir().unwrap().path()).unwrap();
    let mut objectives: Vec<f64> = results.runs_of("g04", "death").iter().map(|run| run.objective.unwrap()).collect();
    objectives.sort_by(f64::total_cmp);
    let summary = results.summary("g04", "death").unwrap();
    assert_eq!([summary.best, summary.median, summary.worst], [0, 4, 8].map(|rank| Some(objectives[rank])));
    assert_eq!((summary.successes, results.summary("g04", "memetic").unwrap().successes), (0, 9));
    assert_eq!(results.comparisons("g04")[0].winner(), Some("memetic"));
    let scores = results.profile(Measure::Median).scores();
    assert!(scores[0] > 0.0 && scores[0] < 0.5 && scores[1] == 1.0);
}

#[test]
fn names_stay_text_in_every_file_of_a_report() {
    let (folder, name) = (tempdir().unwrap(), "=1+1<script>&_");
    let solvers = [Solver::from_recipe(name, experiments::Recipe::named("al").unwrap()), Solver::named("apm").unwrap()];
    let results = Study::new("<script>", [task("g24", 3)], solvers).run(folder.path()).unwrap();
    Report::new(&results).write(folder.path()).unwrap();
    let read = |file: &Path| std::fs::read_to_string(folder.path().join(file)).unwrap();
    let charts = folder.path().join("charts").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for page in charts.chain(["report.html".into()]).map(|file| read(&file)) {
        assert!(page.contains("&lt;script&gt;") && !page.contains("<script"));
    }
    for table in ["runs.csv", "summary.csv", "comparisons.csv"] {
        assert!(read(table.as_ref()).contains(",'=1+1"), "{table}");
    }
    assert!(read("summary.tex".as_ref()).contains(r"\&\_"));
}

#[test]
fn a_study_of_format_1_still_opens() {
    let results = Results::open(black_box_tests::path("formats/study-1")).unwrap();
    assert_eq!((results.name(), results.seed(), results.runs().len(), results.missing().len()), ("trusses", 3, 8, 0));
    for run in results.runs() {
        let found = Evaluation::of(&mut Benchmark::named(&run.problem).unwrap().problem().unwrap(), &run.x);
        black_box_tests::assert_close(&[run.objective.unwrap()], &[found.objective], 1e-12);
    }
    assert_eq!(results.summary("g24", "memetic").unwrap().successes, 2);
}
