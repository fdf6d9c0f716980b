//! Searches that start from an earlier sized model.

use trussopt::{CheckpointFault, Error, Format, Model, Options, Outcome, StopReason, optimize};

use crate::{benchmark, king_post, roof};

fn search(model: &Model) -> Outcome {
    optimize(model, Options::new().with_evaluations(1500)).unwrap()
}

fn sized(outcome: &Outcome) -> Model {
    Model::parse(&outcome.design.to_text(Format::Ron).unwrap()).unwrap()
}

/// The start itself, as the model takes it.
fn first_design(model: &Model, start: &Model) -> Outcome {
    optimize(model, Options::new().with_start(start).with_evaluations(1)).unwrap()
}

fn edited(model: &Model, edit: impl FnOnce(&mut trussopt::Description)) -> Model {
    let mut description = model.to_description();
    edit(&mut description);
    Model::new(description).unwrap()
}

fn faults(model: &Model, start: &Model) -> String {
    optimize(model, Options::new().with_start(start)).unwrap_err().to_string()
}

#[test]
fn every_solver_begins_with_the_sizes_the_shape_and_the_layout_of_its_start() {
    for model in [roof(), benchmark("truss25-shape-topology"), benchmark("truss10-topology-discrete")] {
        let earlier = search(&model);
        assert!(earlier.analysis.feasible && !earlier.search.started_from_sized_model);
        let start = sized(&earlier);
        let first = first_design(&model, &start).analysis;
        assert!((first.mass / earlier.analysis.mass - 1.0).abs() < 1e-12);
        for (now, then) in first.groups.iter().zip(&earlier.analysis.groups) {
            assert_eq!((now.area, &now.section, now.removed), (then.area, &then.section, then.removed));
        }
        for solver in ["memetic", "memetic-blackbox", "apm", "al", "apm-generational"] {
            let options = Options::new().with_solver(solver).with_evaluations(300).with_runs(2);
            let later = optimize(&model, options.with_start(&start)).unwrap();
            assert!(later.analysis.feasible && later.analysis.mass <= first.mass, "{solver}");
            assert!(later.report().to_json().contains(r#""started_from_sized_model":true"#));
        }
    }
}

#[test]
fn a_start_may_have_other_units_and_another_order() {
    let model = benchmark("truss15-shape");
    let earlier = search(&model);
    let in_feet = edited(&sized(&earlier), |start| {
        start.units.length = "ft".into();
        start.nodes.iter_mut().flat_map(|node| &mut node.at).for_each(|coordinate| *coordinate /= 12.0);
        start.groups.iter_mut().for_each(|group| group.area = group.area.map(|area| area / 144.0));
        start.groups.reverse();
        start.nodes.reverse();
    });
    let first = first_design(&model, &in_feet).analysis;
    assert!((first.mass / earlier.analysis.mass - 1.0).abs() < 1e-12);
    assert!(first.shape.iter().zip(&earlier.analysis.shape).all(|(now, then)| (now.value - then.value).abs() < 1e-9));
}

#[test]
fn sizes_that_are_no_longer_allowed_move_to_the_nearest() {
    let model = benchmark("truss10-discrete");
    let start = edited(&sized(&search(&model)), |start| {
        for (group, area) in start.groups.iter_mut().zip([0.5, 1.85, 90.0]) {
            group.area = Some(area);
        }
    });
    let areas: Vec<f64> = first_design(&model, &start).analysis.groups.iter().map(|group| group.area).collect();
    assert_eq!(areas[..3], [1.62, 1.8, 33.5]);
}

#[test]
fn a_start_that_does_not_match_is_refused_with_each_cause() {
    let model = benchmark("truss15-shape");
    assert!(faults(&model, &model).contains(r#"has no fixed size for these groups: "1", "2""#));
    let other = faults(&model, &sized(&search(&king_post())));
    for cause in ["lacks these groups, which are not removable", "and 5 more", "groups that the model lacks", "nodes"] {
        assert!(other.contains(cause), "{other}");
    }
}

#[test]
fn a_checkpoint_keeps_its_start_and_refuses_another() {
    let model = benchmark("truss10-discrete");
    let start = sized(&optimize(&model, Options::new().with_solver("apm").with_evaluations(1)).unwrap());
    let other = sized(&search(&model));
    let folder = tempfile::tempdir().unwrap();
    let options = || Options::new().with_solver("apm").with_evaluations(500).with_runs(3);
    let saved = || options().with_checkpoint(folder.path().join("saved"));

    let stopped = optimize(&model, saved().with_start(&start).with_interrupt(|| true)).unwrap();
    assert_eq!(stopped.search.stop_reason, StopReason::Interrupted);
    let refused = optimize(&model, saved().with_start(&other)).unwrap_err();
    assert!(matches!(refused, Error::Checkpoint { fault: CheckpointFault::OtherStart, .. }), "{refused}");
    let unbroken = optimize(&model, options().with_start(&start)).unwrap().report().to_json();
    assert_eq!(optimize(&model, saved()).unwrap().report().to_json(), unbroken);
    assert_eq!(optimize(&model, saved().with_start(&start)).unwrap().report().to_json(), unbroken);
}
