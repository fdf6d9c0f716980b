use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use experiments::{
    BuiltIn, Error, GeneticRecipe, HandlerRecipe, Measure, MemeticRecipe, Merge, Merged, Profile, Recipe, Reference,
    Report, Results, Scale, Shard, Solver, Study, Table, Tally, Task, figure, progress_chart, write_atomically,
};
use ga_core::genetic::{Crossover, FeasibilityRules, Genetic, Repair, Selection, Variation};
use ga_core::{Optimizer, Stop};
use tempfile::tempdir;

use crate::ga_core::{Disc, solve_disc};
use crate::{assert_close, exactly, from_json, shareable, through_cbor};

const RUNS: u32 = 6;
const BUDGET: u64 = 600;
const READING: u64 = 100;
const TARGET: f64 = -1.35;

fn task() -> Task {
    let task = Task::new("disc", BUDGET, || Disc).with_runs(RUNS).with_population(20);
    task.with_best_known(-2_f64.sqrt(), TARGET).with_readings([READING])
}

/// `apm` beside a solver whose population is so large that it only samples at random.
fn study() -> Study {
    let blind = Solver::new("blind", |population: usize| {
        Genetic::steady_state(FeasibilityRules).with_population(population * 100)
    });
    let solvers = [Solver::named("apm").unwrap(), blind.with_settings("no breeding")];
    Study::new(String::from("sample"), [task()], solvers).with_seed(3).with_threads(2).with_build("first")
}

fn results() -> Results {
    study().run(tempdir().unwrap().path()).unwrap()
}

#[test]
fn every_name_gives_a_solver_that_can_be_saved() {
    let handlers = "apm al al-modified al-classic death static dynamic annealing bean deb stochastic-ranking";
    let genetic = handlers.split(' ').flat_map(|name| [name.into(), format!("{name}-generational")]);
    let memetic = ["", "-blackbox", "-local", "-global", "-whole-budget"].map(|form| format!("memetic{form}"));
    for name in genetic.chain(memetic) {
        assert!(Recipe::names().contains(&name), "{name}");
        let solver: BuiltIn = Recipe::named(&name).unwrap().build(50);
        let mut optimizer = Optimizer::new(&Disc, solver, 300, 1).unwrap();
        optimizer.run_until(&mut Disc, Stop::new().when(|progress| progress.evaluations > 60)).unwrap();
        assert_eq!(through_cbor(&optimizer).run(&mut Disc), optimizer.run(&mut Disc), "{name}");
    }
    for name in ["APM-ninser5", "blx+muhlenbein"] {
        solve_disc(Recipe::named(name).unwrap().build(50));
    }
    assert!(Recipe::describe_names().contains("stochastic-ranking"));
    assert!(matches!(Recipe::named("Simplex"), Err(Error::UnknownSolver(name)) if name == "Simplex"));
}

#[test]
fn recipes_are_edited_in_code_or_read_from_json() {
    let mut genetic = GeneticRecipe::default();
    assert!(matches!(genetic.handler, HandlerRecipe::Apm { generational: None, .. }));
    genetic.generational = true;
    genetic.handler = HandlerRecipe::Deb;
    genetic.operators = Some(vec![(Variation::Crossover(Crossover::Flat), 1.0)]);
    genetic.selection = Selection::Roulette;
    genetic.population = Some(30);
    genetic.ninser = Some(2);
    genetic.elites = Some(3);
    genetic.repair = Repair::Clamp;
    let json = r#"{"Genetic": {"generational": true, "handler": "Deb", "operators": [[{"Crossover": "Flat"}, 1]],
        "selection": "Roulette", "population": 30, "ninser": 2, "elites": 3, "repair": "Clamp"}}"#;
    assert_eq!(from_json::<Recipe>(json), Recipe::Genetic(genetic));
    let bean = from_json(r#"{"Bean": {"schedule": [4, 3, 2]}}"#);
    assert!(matches!(bean, HandlerRecipe::Bean { schedule: Some((4.0, 3.0, 2)), .. }));

    let mut memetic = MemeticRecipe::default();
    assert!(memetic.structure && memetic.local_search && memetic.global_search && !memetic.whole_budget);
    memetic.structure = false;
    assert_eq!(from_json::<Recipe>(r#"{"Memetic": {"structure": false}}"#), Recipe::Memetic(memetic.clone()));
    let solver: Solver = Solver::from_recipe("mine", Recipe::Memetic(memetic));
    Study::new("sample", [task()], [solver]).validate().unwrap();
}

#[test]
fn a_study_is_stored_and_resumed() {
    let folder = tempdir().unwrap();
    let mut last = None;
    let mut observe = |study: Study| {
        let observer = |tally: Tally<'_>| {
            last = Some((tally.reused, tally.finished, tally.total, tally.superseded.is_some_and(Path::is_dir)));
        };
        let results: Results = study.run_observed(folder.path(), observer).unwrap();
        (last.unwrap(), results.missing().len())
    };
    assert_eq!(observe(study().with_interrupt(Arc::new(AtomicBool::new(true)))), ((0, 0, 12, false), 12));
    assert_eq!(observe(study()), ((0, 12, 12, false), 0));
    assert_eq!(observe(study()), ((12, 0, 0, false), 0));
    assert_eq!(observe(study().with_build(String::from("second"))), ((0, 12, 12, true), 0));

    let results: Results = Results::open(folder.path()).unwrap();
    assert_eq!((results.name(), results.seed(), results.runs().len()), ("sample", 3, 12));
    assert_eq!(exactly::<&str>(shareable(results.problems()).clone()), ["disc"]);
    assert_eq!(exactly::<&str>(shareable(results.solvers()).clone()), ["apm", "blind"]);
    assert_eq!(results.budgets("disc"), [READING, BUDGET]);
    let filtered: Results = results.filtered(|_: &str, solver: &str| solver == "blind");
    assert_eq!(filtered.runs(), results.runs_of("disc", "blind"));
}

#[test]
fn a_run_can_be_repeated_from_its_record() {
    let results = results();
    let run = &results.runs()[1];
    assert_eq!((run.problem.as_str(), run.solver.as_str(), run.run), ("disc", "apm", 2));
    assert_eq!((run.feasible, run.max_violation, run.failed()), (true, Some(0.0), false));
    assert_eq!((run.evaluations, run.gradient_evaluations, run.stop_reason.as_str()), (BUDGET, 0, "budget"));
    assert!(run.seconds >= 0.0);
    let solver = Recipe::named("apm").unwrap().build(20);
    let best = Optimizer::new(&Disc, solver, BUDGET, run.seed).unwrap().run(&mut Disc).unwrap().best;
    assert_eq!((&run.x, run.objective), (&best.x, Some(best.evaluation.objective)));
    assert_eq!((run.evaluations_to_best, &through_cbor(run)), (best.found_at, run));

    let early = study().with_stop_at_target(true).run(tempdir().unwrap().path()).unwrap();
    assert!(run.evaluations_to_target.is_some());
    assert_eq!(early.runs()[1].evaluations_to_target, run.evaluations_to_target);
    assert_eq!(early.runs()[1].stop_reason, "target");
}

#[test]
fn statistics_follow_from_the_runs() {
    let results = results();
    let mut objectives: Vec<f64> = results.runs_of("disc", "apm").iter().map(|run| run.objective.unwrap()).collect();
    objectives.sort_by(f64::total_cmp);
    let summary = results.summary("disc", "apm").unwrap();
    assert_eq!((summary.runs, summary.feasible_runs, summary.mean_evaluations), (6, 6, BUDGET as f64));
    assert_eq!((summary.best, summary.worst), (Some(objectives[0]), Some(objectives[5])));
    assert_close(summary.median.unwrap(), (objectives[2] + objectives[3]) / 2.0);
    assert_close(summary.mean.unwrap(), objectives.iter().sum::<f64>() / 6.0);
    assert_eq!(summary.successes, objectives.iter().filter(|&&objective| objective <= TARGET).count());
    assert!(summary.std > Some(0.0) && summary.success_performance.and(summary.mean_evaluations_to_best).is_some());
    assert!(results.summary_at("disc", "apm", READING).unwrap().mean > summary.mean);

    let comparison = &results.comparisons("disc")[0];
    assert_eq!((comparison.first.as_str(), comparison.second.as_str()), ("apm", "blind"));
    assert!(comparison.effect > 0.5 && comparison.adjusted_p_value == comparison.p_value);
    assert_eq!(comparison.winner(), (comparison.p_value < 0.05).then_some("apm"));
    assert_eq!(results.profile(Measure::Mean).scores()[0], 1.0);
    assert!(Measure::ALL.contains(&Measure::SuccessPerformance) && Measure::Median.to_string() == "median");
}

#[test]
fn a_profile_is_made_from_costs() {
    let profile = Profile::new(&[vec![Some(1.0), Some(6.0)], vec![Some(3.0), None]]);
    assert_eq!((profile.problems(), profile.limit(), profile.share(1, 3.0)), (2, 6.0, 0.5));
    assert_close(profile.area(0, 4.0, Scale::Linear), 3.0);
    assert_close(profile.area(0, 100.0, Scale::Logarithmic), 2.0);
}

#[test]
fn shards_are_merged() {
    let folder = tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    for (name, shard) in [("first", "1/2"), ("second", "2/2")] {
        let parsed: Shard = shard.parse().unwrap();
        assert_eq!(parsed.to_string(), shard);
        study().with_shard(parsed).with_build(name).run(at(name)).unwrap();
    }
    let half = Merge::new([at("first")]);
    assert!(matches!(half.write(at("half")), Err(Error::Missing(runs)) if runs.len() == 6));
    assert_eq!(half.allow_missing(true).write(at("half")).unwrap().results.missing()[0], "disc/apm/2");
    let all = Merge::new([at("first"), at("second"), at("half")]);
    assert!(matches!(all.write(at("all")), Err(Error::Mismatch { folder, .. }) if folder == at("second")));
    let merged: Merged = all.allow_mixed_builds(true).write(at("all")).unwrap();
    assert_eq!((merged.results.runs().len(), merged.duplicated.len()), (12, 6));
}

#[test]
fn errors_tell_their_causes_apart() {
    let folder = tempdir().unwrap();
    assert!(matches!(Results::open(folder.path()), Err(Error::Foreign { .. })));
    assert!(matches!("3/2".parse::<Shard>(), Err(Error::Invalid(_))));
    let unmade: Task = Task::fallible("unmade", BUDGET, || Err::<Disc, _>("no licence"));
    let invalid = Study::new("sample", [unmade], [Solver::named("apm").unwrap()]).validate();
    assert!(matches!(invalid, Err(Error::Invalid(message)) if message.contains("no licence")));
    let meanwhile = |_: Tally<'_>| assert!(matches!(study().run(folder.path()), Err(Error::Busy(_))));
    study().run_observed(folder.path(), meanwhile).unwrap();
}

#[test]
fn a_report_shows_what_it_is_given() {
    let mut reference = Reference::default();
    reference.problem = "disc".into();
    reference.solver = "apm".into();
    reference.source = "my source".into();
    reference.evaluations = Some(BUDGET);
    reference.statistics = [Some(-1.25), None, None, None, None];
    reference.feasible_runs = Some(25);
    reference.unsound = true;
    reference.note = "my note".into();
    let results = results();
    let report: Report<'_> = Report::new(&results)
        .with_references([reference])
        .with_picture("disc", String::from("<svg>my picture</svg>"))
        .with_command("my command");
    assert!(report.table().to_string().contains("-1.25"));

    let folder = tempdir().unwrap();
    report.write(folder.path()).unwrap();
    let page = std::fs::read_to_string(folder.path().join("report.html")).unwrap();
    assert!(["my source", "my note", "my picture", "my command"].iter().all(|text| page.contains(text)));
    for name in ["runs.csv", "summary.csv", "readings.csv", "comparisons.csv", "summary.md", "summary.tex", "charts"] {
        assert!(folder.path().join(name).exists(), "{name}");
    }
}

#[test]
fn a_table_is_escaped_for_each_format() {
    let mut table: Table = Table::new(["name", "note"]).with_text_columns(2);
    table.push(vec![String::from("a_b"), String::from("<c>")]);
    assert!(table.to_string().contains("a_b"));
    assert!(table.to_markdown().contains(r"a\_b") && table.to_latex().contains(r"a\_b"));
    assert!(table.to_html().contains("&lt;c&gt;"));
}

#[test]
fn the_hidden_helpers_remain() {
    assert_eq!(figure(5060.853661, 6), "5060.85");
    let mut optimizer = Optimizer::new(&Disc, Recipe::named("apm").unwrap().build(20), BUDGET, 1).unwrap();
    optimizer.run(&mut Disc).unwrap();
    assert!(progress_chart(optimizer.improvements(), BUDGET, "my title").contains("my title"));

    let folder = tempdir().unwrap();
    write_atomically(&folder.path().join("file"), b"text").unwrap();
    assert_eq!(std::fs::read(folder.path().join("file")).unwrap(), b"text");
    let stray = folder.path().join("missing/file");
    assert!(matches!(write_atomically(&stray, b"text"), Err(Error::Io { path, .. }) if path == stray));
}

/// Checked by compiling. Generic functions are pinned by their calls above.
mod signatures {
    use std::fmt::{Debug, Display};
    use std::path::{Path, PathBuf};
    use std::str::FromStr;
    use std::sync::Arc;
    use std::sync::atomic::AtomicBool;

    use experiments::{
        BuiltIn, Comparison, Error, GeneticRecipe, HandlerRecipe, Measure, MemeticRecipe, Merge, Merged, Profile,
        Recipe, Reference, Report, Results, Run, Scale, Shard, Solver, Study, Summary, Table, Tally, Task, figure,
        progress_chart, write_atomically,
    };
    use ga_core::genetic::{Repair, Selection, Variation};
    use ga_core::{Algorithm, Improvement};

    use crate::{AutoTraits, Serde};

    fn _pinned<'a>() {
        implements!(Error: Debug + Display + std::error::Error + Send + Sync + Unpin);
        let _: fn(String) -> Error = Error::UnknownSolver;
        let _: fn(String) -> Error = Error::Invalid;
        variant!(Error::Io { path: PathBuf, cause: std::io::Error });
        let _: fn(PathBuf) -> Error = Error::Busy;
        variant!(Error::Foreign { folder: PathBuf, cause: String });
        variant!(Error::Mismatch { folder: PathBuf, difference: String });
        let _: fn(Vec<String>) -> Error = Error::Missing;
        let _: fn(Vec<String>) -> Error = Error::Conflicting;

        implements!(Merge: Clone + Debug + AutoTraits);
        let _: fn(Merge, bool) -> Merge = Merge::allow_missing;
        let _: fn(Merge, bool) -> Merge = Merge::allow_mixed_builds;

        implements!(Merged: Clone + Debug + AutoTraits);
        fields!(Merged { results: Results, duplicated: Vec<String> });

        implements!(Measure: Clone + Copy + Debug + Display + PartialEq + Eq + AutoTraits);
        let _: &[Measure] = &[
            Measure::Best,
            Measure::Median,
            Measure::Mean,
            Measure::Worst,
            Measure::EvaluationsToBest,
            Measure::SuccessPerformance,
        ];
        const _: &[Measure] = Measure::ALL;

        implements!(Profile: Clone + Debug + PartialEq + AutoTraits);
        let _: fn(&[Vec<Option<f64>>]) -> Profile = Profile::new;
        let _: fn(&Profile) -> usize = Profile::problems;
        let _: fn(&Profile) -> f64 = Profile::limit;
        let _: fn(&Profile, usize, f64) -> f64 = Profile::share;
        let _: fn(&Profile, usize, f64, Scale) -> f64 = Profile::area;
        let _: fn(&Profile) -> Vec<f64> = Profile::scores;

        implements!(Scale: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
        let _: &[Scale] = &[Scale::Linear, Scale::Logarithmic];

        implements!(GeneticRecipe: Clone + Debug + Default + PartialEq + Serde + AutoTraits);
        fields!(GeneticRecipe {
            generational: bool,
            handler: HandlerRecipe,
            operators: Option<Vec<(Variation, f64)>>,
            selection: Selection,
            population: Option<usize>,
            ninser: Option<usize>,
            elites: Option<usize>,
            repair: Repair,
        });

        implements!(HandlerRecipe: Clone + Copy + Debug + Default + PartialEq + Serde + AutoTraits);
        variant!(HandlerRecipe::Apm {
            generational: Option<bool>,
            monotonic: Option<bool>,
            own_objective: Option<bool>,
        });
        variant!(HandlerRecipe::Lagrangian { modified: Option<bool>, least_objective: Option<bool> });
        variant!(HandlerRecipe::Classic { growth: Option<f64> });
        variant!(HandlerRecipe::Static { coefficient: Option<f64> });
        variant!(HandlerRecipe::Dynamic { rate: Option<f64> });
        variant!(HandlerRecipe::Annealing { schedule: Option<(f64, f64)> });
        variant!(HandlerRecipe::Bean { schedule: Option<(f64, f64, u64)> });
        variant!(HandlerRecipe::StochasticRanking { probability: Option<f64> });
        let _: &[HandlerRecipe] = &[HandlerRecipe::Death, HandlerRecipe::Deb];

        implements!(MemeticRecipe: Clone + Debug + Default + PartialEq + Serde + AutoTraits);
        fields!(MemeticRecipe { structure: bool, local_search: bool, global_search: bool, whole_budget: bool });

        implements!(Recipe: Clone + Debug + PartialEq + Serde + AutoTraits);
        let _: fn(MemeticRecipe) -> Recipe = Recipe::Memetic;
        let _: fn(GeneticRecipe) -> Recipe = Recipe::Genetic;
        let _: fn(&str) -> Result<Recipe, Error> = Recipe::named;
        let _: fn() -> Vec<String> = Recipe::names;
        let _: fn() -> String = Recipe::describe_names;
        let _: fn(&Recipe, usize) -> BuiltIn = Recipe::build;

        implements!(Run: Clone + Debug + Default + PartialEq + Serde + AutoTraits);
        fields!(Run {
            problem: String,
            solver: String,
            run: u32,
            seed: u64,
            feasible: bool,
            objective: Option<f64>,
            max_violation: Option<f64>,
            evaluations: u64,
            gradient_evaluations: u64,
            evaluations_to_best: u64,
            evaluations_to_target: Option<u64>,
            seconds: f64,
            x: Vec<f64>,
            stop_reason: String,
        });
        let _: fn(&Run) -> bool = Run::failed;

        implements!(Reference: Clone + Debug + Default + PartialEq + AutoTraits);
        fields!(Reference {
            problem: String,
            solver: String,
            source: String,
            evaluations: Option<u64>,
            statistics: [Option<f64>; 5],
            feasible_runs: Option<u32>,
            unsound: bool,
            note: String,
        });

        implements!(Report<'a>: Clone + Debug + AutoTraits);
        let _: fn(&'a Results) -> Report<'a> = Report::new;
        let _: fn(&Report<'a>) -> Table = Report::table;

        implements!(Table: Clone + Debug + Default + Display + PartialEq + Eq + AutoTraits);
        let _: fn(Table, usize) -> Table = Table::with_text_columns;
        let _: fn(&Table) -> String = Table::to_markdown;
        let _: fn(&Table) -> String = Table::to_latex;
        let _: fn(&Table) -> String = Table::to_html;

        implements!(Results: Clone + Debug + AutoTraits);
        let _: fn(&Results, Measure) -> Profile = Results::profile;
        let _: fn(&Results) -> &str = Results::name;
        let _: fn(&Results) -> u64 = Results::seed;
        let _: fn(&Results) -> &[Run] = Results::runs;
        let _: for<'s> fn(&'s Results, &str, &str) -> &'s [Run] = Results::runs_of;
        let _: fn(&Results) -> Vec<String> = Results::missing;
        let _: fn(&Results, &str) -> Vec<u64> = Results::budgets;
        let _: fn(&Results, &str, &str) -> Option<Summary> = Results::summary;
        let _: fn(&Results, &str, &str, u64) -> Option<Summary> = Results::summary_at;
        let _: fn(&Results, &str) -> Vec<Comparison> = Results::comparisons;

        implements!(Tally<'a>: Clone + Copy + Debug + PartialEq + Eq + AutoTraits);
        fields!(Tally<'a> { reused: usize, finished: usize, total: usize, superseded: Option<&'a Path> });

        implements!(BuiltIn: Clone + Debug + Serde + Algorithm + AutoTraits);

        implements!(Comparison: Clone + Debug + PartialEq + AutoTraits);
        fields!(Comparison { first: String, second: String, p_value: f64, adjusted_p_value: f64, effect: f64 });
        let _: fn(&Comparison) -> Option<&str> = Comparison::winner;

        implements!(Summary: Clone + Copy + Debug + PartialEq + AutoTraits);
        fields!(Summary {
            runs: usize,
            feasible_runs: usize,
            best: Option<f64>,
            median: Option<f64>,
            mean: Option<f64>,
            std: Option<f64>,
            worst: Option<f64>,
            mean_evaluations_to_best: Option<f64>,
            successes: usize,
            success_performance: Option<f64>,
            mean_evaluations: f64,
        });

        implements!(Shard: Clone + Copy + Debug + Display + PartialEq + Eq + FromStr<Err = Error> + AutoTraits);

        implements!(Solver: Clone + Debug + Send + Sync + Unpin);
        let _: fn(&str) -> Result<Solver, Error> = Solver::named;

        implements!(Study: Clone + Debug + Send + Sync + Unpin);
        let _: fn(&Study) -> Result<(), Error> = Study::validate;
        let _: fn(Study, u64) -> Study = Study::with_seed;
        let _: fn(Study, bool) -> Study = Study::with_stop_at_target;
        let _: fn(Study, usize) -> Study = Study::with_threads;
        let _: fn(Study, Shard) -> Study = Study::with_shard;
        let _: fn(Study, Arc<AtomicBool>) -> Study = Study::with_interrupt;

        implements!(Task: Clone + Debug + Send + Sync + Unpin);
        let _: fn(Task, u32) -> Task = Task::with_runs;
        let _: fn(Task, usize) -> Task = Task::with_population;
        let _: fn(Task, f64, f64) -> Task = Task::with_best_known;

        let _: fn(&Path, &[u8]) -> Result<(), Error> = write_atomically;
        let _: fn(f64, usize) -> String = figure;
        let _: fn(&[Improvement], u64, &str) -> String = progress_chart;
    }
}
