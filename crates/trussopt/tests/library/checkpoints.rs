use std::path::PathBuf;
use std::time::Duration;

use ciborium::Value;
use trussopt::{CheckpointFault, Error, Event, LateralRestraints, Model, Options, Outcome, StopReason, optimize};
use xxhash_rust::xxh3::xxh3_64;

use crate::{after, benchmark, king_post, roof, sample, stored};

const ROOF_OPTIMUM: f64 = 386.6858;

/// A checkpoint in a folder of its own.
struct Saved(tempfile::TempDir);

impl Saved {
    fn copy_of(name: &str) -> Self {
        let saved = Self(tempfile::tempdir().unwrap());
        std::fs::copy(sample(name), saved.path()).unwrap();
        saved
    }

    /// A search of the roof, stopped after about this many batches.
    fn roof_after(solver: &str, batches: u64) -> (Self, Outcome) {
        let saved = Self(tempfile::tempdir().unwrap());
        let options = saved.options().with_solver(solver).with_evaluations(4000);
        let outcome = optimize(&roof(), options.with_interrupt(after(batches)));
        (saved, outcome.unwrap())
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("checkpoint")
    }

    fn options<'a>(&self) -> Options<'a> {
        Options::new().with_checkpoint(self.path())
    }

    fn open(&self, model: &Model) -> Outcome {
        optimize(model, self.options().with_time_limit(Duration::ZERO)).unwrap()
    }

    /// For a few hundred batches.
    fn go_on(&self, model: &Model) -> Outcome {
        optimize(model, self.options().with_interrupt(after(300))).unwrap()
    }

    fn finish(&self, model: &Model) -> Outcome {
        optimize(model, self.options()).unwrap()
    }

    /// Makes the first run look as another release might have saved it.
    fn edit_run(&self, edit: impl FnOnce(&mut Value)) {
        self.edit(|body| edit(&mut field(body, "runs").as_array_mut().unwrap()[0]));
    }

    fn edit(&self, edit: impl FnOnce(&mut Value)) {
        let bytes = std::fs::read(self.path()).unwrap();
        let header_length = bytes.iter().position(|&byte| byte == b'\n').unwrap() + 1;
        let mut body: Value = ciborium::from_reader(&bytes[header_length..]).unwrap();
        edit(&mut body);
        let mut edited = Vec::new();
        ciborium::into_writer(&body, &mut edited).unwrap();
        let magic_and_version = &bytes[.."trussopt checkpoint 1".len()];
        let checksum = format!(" {:016x}\n", xxh3_64(&edited));
        std::fs::write(self.path(), [magic_and_version, checksum.as_bytes(), &edited].concat()).unwrap();
    }
}

/// The value at a path such as `stable.best`.
fn field<'a>(mut value: &'a mut Value, path: &str) -> &'a mut Value {
    for name in path.split('.') {
        value = &mut value.as_map_mut().unwrap().iter_mut().find(|(key, _)| key.as_text() == Some(name)).unwrap().1;
    }
    value
}

fn best_variables(run: &mut Value) -> &mut Vec<Value> {
    field(run, "stable.best.variables").as_array_mut().unwrap()
}

fn is_roof_optimum(outcome: &Outcome) -> bool {
    outcome.analysis.feasible && (outcome.analysis.mass - ROOF_OPTIMUM).abs() < 1e-3
}

// The samples are of models that state no restraints, so the designs in them now fail.

fn stored_roof() -> Model {
    stored("model-1-roof.ron")
}

#[test]
fn memetic_from_1_0_0_goes_on_from_its_best_design_and_says_so() {
    let saved = Saved::copy_of("checkpoint-1-roof-begun");
    let mut events = Vec::new();
    let options = saved.options().with_time_limit(Duration::ZERO).with_observer(|event| events.push(event));
    let opened = optimize(&stored_roof(), options).unwrap();
    assert!(matches!(events[..], [Event::Resumed { from_best_design: true }]));
    assert_eq!((opened.search.runs, opened.search.evaluations), (2, 1));
    assert!((opened.analysis.mass - 3553.987).abs() < 1e-3);

    // The file is now of the newest format, and still remembers.
    let later = saved.go_on(&stored_roof());
    assert!(later.search.evaluations > 1);
    assert!(later.report().to_json().contains(r#""resumed_from_best_design":true"#));
    assert!(later.report().to_text().contains("went on from the best design"));
}

#[test]
fn a_search_that_1_0_0_finished_opens_with_its_design_and_a_corrected_verdict() {
    let saved = Saved::copy_of("checkpoint-1-roof-finished");
    for _ in ["format 1", "format 2"] {
        let opened = saved.open(&stored_roof());
        assert_eq!((opened.search.evaluations, opened.analysis.feasible), (2704, false));
        assert!(opened.search.resumed_from_best_design);
        let sized = opened.design.to_description().with_held(LateralRestraints::All).with_joints("unchecked");
        assert!(is_roof_optimum(&optimize(&Model::new(sized).unwrap(), Options::new()).unwrap()));
    }
}

#[test]
fn a_finished_search_stays_finished_without_its_private_part() {
    let (saved, finished) = Saved::roof_after("memetic", u64::MAX);
    saved.edit_run(|run| *field(run, "private_revision") = Value::from(999));
    let again = saved.finish(&roof());
    assert_eq!(again.search.evaluations, finished.search.evaluations);
    assert_eq!(again.search.stop_reason, StopReason::Converged);
    assert!(is_roof_optimum(&again) && !again.search.resumed_from_best_design);
}

#[test]
fn format_1_opens_whatever_has_become_of_its_solver_and_its_lists() {
    let edits: [fn(&mut Value); 2] = [
        |run| *field(run, "algorithm") = Value::Text("gone".into()),
        |run| {
            let variable = &mut field(run, "run.space.variables").as_array_mut().unwrap()[0];
            field(variable, "Catalog").as_array_mut().unwrap().push(Value::Float(9999.0));
        },
    ];
    for edit in edits {
        let saved = Saved::copy_of("checkpoint-1-roof-begun");
        saved.edit_run(edit);
        assert!((saved.open(&stored_roof()).analysis.mass - 3553.987).abs() < 1e-3);
        assert!(saved.go_on(&stored_roof()).search.evaluations > 1);
    }
}

#[test]
fn the_samples_of_format_2_open_and_go_on() {
    let samples = [("checkpoint-2-roof-memetic", stored_roof(), 1), ("checkpoint-2-apm", stored("model-1.ron"), 100)];
    for (name, model, evaluations) in samples {
        let saved = Saved::copy_of(name);
        let opened = saved.open(&model);
        assert_eq!(opened.search.evaluations, evaluations);
        let later = saved.go_on(&model);
        assert!(later.analysis.max_utilization < opened.analysis.max_utilization, "{name}");
    }
}

#[test]
fn without_its_private_part_a_search_keeps_its_counts_history_and_best_design() {
    let edits: [fn(&mut Value); 2] = [
        |run| *field(run, "private") = Value::Bytes(b"of another solver".into()),
        |run| *field(run, "private_revision") = Value::from(999),
    ];
    let chart = |outcome: &Outcome| outcome.report().to_html().split("class=\"chart\"").nth(1).unwrap().to_owned();
    for (solver, edit) in ["memetic", "apm", "al"].into_iter().zip(edits.into_iter().cycle()) {
        let (saved, stopped) = Saved::roof_after(solver, 30);
        saved.edit_run(edit);
        let opened = saved.open(&roof());
        assert_eq!((opened.search.evaluations, &opened.analysis), (stopped.search.evaluations, &stopped.analysis));
        assert_eq!(chart(&opened), chart(&stopped));

        let finished = saved.finish(&roof());
        assert!(finished.search.resumed_from_best_design && finished.search.evaluations <= 4000, "{solver}");
        assert!(finished.search.evaluations > stopped.search.evaluations, "{solver}");
        assert!(finished.analysis.feasible && finished.analysis.mass <= stopped.analysis.mass, "{solver}");
    }
}

#[test]
fn a_section_is_found_by_its_name_when_its_area_has_changed() {
    let (saved, stopped) = Saved::roof_after("memetic", 30);
    saved.edit_run(|run| {
        *field(run, "private_revision") = Value::from(999);
        for variable in best_variables(run) {
            *field(variable, "value") = Value::Float(1.0);
        }
    });
    assert_eq!(saved.open(&roof()).analysis, stopped.analysis);
}

#[test]
fn a_start_is_known_by_its_sections_when_their_areas_have_changed() {
    let (_, earlier) = Saved::roof_after("memetic", 30);
    let start = Model::new(earlier.design.to_description()).unwrap();
    let saved = Saved(tempfile::tempdir().unwrap());
    let search = || optimize(&roof(), saved.options().with_start(&start).with_time_limit(Duration::ZERO)).unwrap();
    let stopped = search();
    saved.edit(|body| field(body, "start").as_array_mut().unwrap().fill(Value::Float(1.0)));
    assert_eq!(search().analysis, stopped.analysis);
}

#[test]
fn a_design_saved_as_feasible_is_checked_again() {
    let (saved, finished) = Saved::roof_after("memetic", u64::MAX);
    assert!(is_roof_optimum(&finished));
    // As if a corrected check now failed it.
    saved.edit_run(|run| {
        *field(&mut best_variables(run)[0], "section") = Value::Text("CHS 48.3x3.2".into());
        *field(run, "stable.evaluations") = Value::from(100);
    });
    let opened = saved.open(&roof());
    assert!(!opened.analysis.feasible && opened.search.resumed_from_best_design);
    assert!(is_roof_optimum(&saved.finish(&roof())));
}

#[test]
fn another_model_or_a_later_format_is_refused_and_kept() {
    for name in ["checkpoint-1-roof-begun", "checkpoint-2-roof-memetic"] {
        let saved = Saved::copy_of(name);
        let refusal = optimize(&king_post(), saved.options());
        assert!(matches!(refusal, Err(Error::Checkpoint { fault: CheckpointFault::OtherModel, .. })));
        assert_eq!(std::fs::read(saved.path()).unwrap(), std::fs::read(sample(name)).unwrap());

        std::fs::write(saved.path(), "trussopt checkpoint 99 0\n").unwrap();
        assert!(optimize(&roof(), saved.options()).unwrap_err().to_string().contains("has format version 99"));
    }
}

#[test]
fn a_search_of_shape_layout_and_caps_resumes_bit_for_bit() {
    for model in [Model::read(sample("model-1-shape.ron")).unwrap(), benchmark("truss25-shape-topology")] {
        let unbroken = optimize(&model, Options::new().with_evaluations(600)).unwrap();
        let saved = Saved(tempfile::tempdir().unwrap());
        let resumed = loop {
            let outcome = optimize(&model, saved.options().with_evaluations(600).with_interrupt(after(37))).unwrap();
            if outcome.search.stop_reason != StopReason::Interrupted {
                break outcome;
            }
        };
        assert_eq!((resumed.analysis, resumed.search), (unbroken.analysis, unbroken.search));
    }
}

#[test]
fn a_checkpoint_that_can_no_longer_be_saved_loses_no_result() {
    let saved = Saved(tempfile::tempdir().unwrap());
    let mut events = Vec::new();
    let remove_folder = || {
        let _ = std::fs::remove_dir(saved.0.path());
        false
    };
    let options = saved.options().with_interrupt(remove_folder).with_observer(|event| events.push(event));
    let outcome = optimize(&roof(), options).unwrap();
    assert!(is_roof_optimum(&outcome) && events.contains(&Event::NotSaved));
    assert!(outcome.analysis.warnings.last().unwrap().starts_with("the checkpoint could not be saved"));
    // A name that is wrong from the start is found before any search.
    assert!(matches!(optimize(&roof(), saved.options()), Err(Error::Write { .. })));
}
