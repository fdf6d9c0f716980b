//! The study commands, as real processes.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use benchmarks::Benchmark;
use ga_core::{Evaluation, Random};
use tempfile::tempdir;

const XTASK: &str = env!("CARGO_BIN_EXE_xtask");
const STUDY: &str = "experiment trusses --problems truss10-discrete,truss120,g06 --evaluations 1500 --runs 24";

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(XTASK);
    command.args(arguments.split(' ')).current_dir(folder);
    command
}

/// Standard output and standard error together, after the exit status has been checked.
#[track_caller]
fn run(folder: &Path, arguments: &str, status: i32) -> String {
    let output = command(folder, arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{arguments}: {text}");
    text
}

type Row = std::collections::BTreeMap<String, String>;

/// The rows of `runs.csv`, without their times.
fn rows(folder: &Path) -> Vec<Row> {
    let mut rows: Vec<Row> =
        csv::Reader::from_path(folder.join("runs.csv")).unwrap().deserialize().map(Result::unwrap).collect();
    rows.iter_mut().for_each(|row| assert!(row.remove("seconds").is_some()));
    rows
}

fn unbroken() -> &'static [Row] {
    static ROWS: std::sync::LazyLock<Vec<Row>> = std::sync::LazyLock::new(|| {
        let desk = tempdir().unwrap();
        run(desk.path(), &format!("{STUDY} --threads 1 --out whole"), 0);
        rows(&desk.path().join("whole"))
    });
    &ROWS
}

#[test]
fn every_design_in_runs_csv_analyses_to_what_its_row_says() {
    assert_eq!(unbroken().len(), 3 * 3 * 24);
    for row in unbroken() {
        let benchmark = Benchmark::named(&row["problem"]).unwrap();
        let x: Vec<f64> = row["x"].split(' ').map(|value| value.parse().unwrap()).collect();
        let mut problem = benchmark.problem().unwrap();
        let found = Evaluation::of(&mut problem, &x);
        let stated = (row["objective"].parse().unwrap(), row["feasible"] == "true");
        assert_eq!((found.objective, found.is_feasible(&problem.space())), stated);
        if let Some(model) = benchmark.model().unwrap() {
            let analysis = model.design(&x).unwrap().analyze().unwrap();
            assert_eq!((analysis.mass, analysis.feasible), stated);
        }
    }
}

#[test]
fn four_threads_and_three_shards_equal_one_thread() {
    let desk = tempdir().unwrap();
    run(desk.path(), &format!("{STUDY} --threads 4 --out threads"), 0);
    (1..=3).for_each(|shard| _ = run(desk.path(), &format!("{STUDY} --shard {shard}/3 --out {shard}"), 0));
    assert!(run(desk.path(), "merge 1 3 --out merged", 2).contains("72 runs are missing: truss10-discrete/apm/2"));
    run(desk.path(), "merge 1 2 3 --out merged", 0);
    assert!(rows(&desk.path().join("threads")) == unbroken() && rows(&desk.path().join("merged")) == unbroken());
}

#[test]
fn a_study_killed_twenty_times_equals_an_unbroken_one() {
    let (desk, mut random) = (tempdir().unwrap(), Random::new(20));
    let study = format!("{STUDY} --threads 2 --out killed");
    let stored = || std::fs::read(desk.path().join("killed/runs.log")).unwrap_or_default().len();
    for kill in 0..20 {
        let (before, mut child) =
            (stored(), command(desk.path(), &study).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
        // Half the kills fall at the start, and half while runs are being stored.
        while kill % 2 == 1 && stored() <= before && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        std::thread::sleep(Duration::from_secs_f64(random.between(0.0, 0.015)));
        child.kill().unwrap();
        child.wait().unwrap();
    }
    assert!(stored() > 0);
    run(desk.path(), &study, 0);
    assert!(rows(&desk.path().join("killed")) == unbroken());
}

#[cfg(unix)]
#[test]
fn a_study_that_ran_out_of_space_resumes() {
    let (desk, study) = (tempdir().unwrap(), format!("{STUDY} --out full"));
    // A limit on the size of files fails a write halfway, as a full disk does.
    let script = format!("trap '' XFSZ; ulimit -f 40; exec \"$0\" {study}");
    let output = Command::new("sh").args(["-c", &script, XTASK]).current_dir(desk.path()).output().unwrap();
    assert!(output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("runs.log"));
    run(desk.path(), &study, 0);
    assert!(rows(&desk.path().join("full")) == unbroken());
}

#[test]
fn the_sample_study_files_run() {
    let [every_field, searches] = ["study-file-1.ron", "study-file-1-searches.ron"].map(|name| {
        let desk = tempdir().unwrap();
        let sample = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/formats").join(name);
        std::fs::copy(sample, desk.path().join("mine.ron")).unwrap();
        run(desk.path(), "experiment mine.ron --out out", 0);
        rows(&desk.path().join("out"))
    });
    let solvers: std::collections::BTreeSet<_> = every_field.iter().map(|row| &row["solver"]).collect();
    assert_eq!(Vec::from_iter(solvers), ["annealed", "apm", "blend", "evolution-only"]);
    assert_eq!(searches.len(), 2 * (3 + 13));
}

#[test]
fn the_future_work_answers_each_proposal_and_keeps_each_suites_budget() {
    let desk = tempdir().unwrap();
    let solvers = "wright+random,wright+random:al,lsx+random,lsx+random:al,pso,pso:al";
    let study =
        format!("experiment future-work --problems g24,truss10-discrete --solvers {solvers} --runs 1 --out out");
    let text = run(desk.path(), &study, 0);
    // One run each can show no difference.
    for finding in [
        "With the 2 operator pairs, al beats apm in 0 of 4 uncorrected tests and loses 0.",
        "against wright+random are: none.",
        "With pso, al beats apm in 0 of 2 uncorrected tests and loses 0.",
    ] {
        assert!(text.contains(finding), "{text}");
    }
    let truss_budget = Benchmark::named("truss10-discrete").unwrap().protocol().evaluations;
    for row in rows(&desk.path().join("out")) {
        assert_eq!(row["evaluations"], if row["problem"] == "g24" { 50_000 } else { truss_budget }.to_string());
    }
}

#[test]
fn the_lagrangians_loss_on_the_pressure_vessel_is_counted_against_it() {
    let study = "experiment future-work --problems pressure-vessel --solvers pso,pso:al --runs 8 --evaluations 8000";
    let text = run(tempdir().unwrap().path(), study, 0);
    assert!(text.contains("With pso, al beats apm in 0 of 1 uncorrected tests and loses 1."), "{text}");
}

#[test]
fn the_penalties_are_every_handler_and_too_many_for_a_printed_table() {
    let desk = tempdir().unwrap();
    let text = run(desk.path(), "experiment penalties --problems g24 --runs 1 --evaluations 600 --out out", 0);
    assert!(text.contains("the best of the 23 solvers") && text.lines().count() < 12, "{text}");
}

#[test]
fn unsound_published_figures_are_marked() {
    let study = "experiment trusses --problems truss200-continuous --solvers apm --runs 1 --evaluations 200";
    let table = run(tempdir().unwrap().path(), study, 0);
    assert!(table.lines().any(|line| line.contains("38343") && line.contains('†')), "{table}");
}

#[test]
fn a_wrong_name_or_flag_gets_the_right_ones() {
    let desk = tempdir().unwrap();
    let mistakes = [
        ("experiment truses", "engineering, cec2006"),
        ("experiment trusses --problems g99", "welded-beam"),
        ("experiment trusses --solvers amp", "al-modified"),
        ("experiment trusses --sed 3", "--stop-at-target"),
        ("experiment trusses --shard 0/3", "from 1 to N"),
        ("evaluate g06 -- 1", "has 2 variables"),
    ];
    for (arguments, hint) in mistakes {
        assert!(run(desk.path(), arguments, 2).contains(hint), "{arguments}");
    }
    assert_eq!(desk.path().read_dir().unwrap().count(), 0);
}

#[test]
fn evaluate_prints_json() {
    let printed: serde_json::Value =
        serde_json::from_str(&run(Path::new("."), "evaluate g11 -- -0.5,0.25", 0)).unwrap();
    assert_eq!(
        printed,
        serde_json::json!({"objective": 0.8125, "inequalities": [], "equalities": [0.0], "feasible": true})
    );
}
