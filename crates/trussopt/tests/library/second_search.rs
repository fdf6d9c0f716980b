//! The search that follows when a best design fails with large displacements.

use trussopt::{Model, Options, Outcome, StopReason, optimize};

use crate::{after, sample};

/// Two bars over 6 m that rise by 0.1 m. Any area from 17 cm2 is strong enough, but one below 66.9 snaps.
fn toggle(sizes: &str) -> Model {
    let text = std::fs::read_to_string(sample("model-1-snap.ron")).unwrap();
    Model::parse(&text.replace(TUBES, sizes).replace("version: 1,", r#"version: 1, lateral_restraints: "all","#))
        .unwrap()
}

const TUBES: &str = r#"catalog: "CHS", code: "EN1993""#;
const ANY_AREA: &str = r#"area_range: [5, 200], code: "AISC-ASD", gyration: (coefficient: 0.015, exponent: 0.5)"#;

fn area(outcome: &Outcome) -> f64 {
    assert!(outcome.analysis.feasible && outcome.search.searched_with_large_displacements);
    outcome.analysis.groups[0].area
}

#[test]
fn every_solver_goes_on_to_the_lightest_tube_that_does_not_snap() {
    let model = toggle(TUBES);
    let space = ga_core::Problem::space(&model.problem().unwrap());
    let choices = space.variables()[0].choices().unwrap();
    let mut areas = (0..choices).map(|choice| space.variables()[0].decode(choice as f64));
    let lightest = areas.find(|&area| model.design(&[area]).unwrap().analyze().unwrap().feasible).unwrap();
    for solver in ["memetic", "apm"] {
        let outcome = optimize(&model, Options::new().with_solver(solver).with_evaluations(4000)).unwrap();
        assert!((area(&outcome) - lightest).abs() < 1e-9, "{solver}");
        assert_eq!(outcome.search.evaluations, 5000, "the first search spent the budget");
    }
}

/// With its imperfection it would need 177 cm2. But it is spared that once its forces grow by no more than a tenth.
#[test]
fn a_free_area_ends_where_the_truss_is_too_stiff_for_imperfections_to_matter() {
    let outcome = optimize(&toggle(ANY_AREA), Options::new()).unwrap();
    let share_of_limit_load = (1.0 - 1.0 / 1.21) / 1.1 * 27_f64.sqrt() / 2.0;
    let expected = 17.1688 * 20.0 / 5.1341 / share_of_limit_load;
    assert!((area(&outcome) / expected - 1.0).abs() < 1e-3, "{}", area(&outcome));
    let (text, page) = (outcome.report().to_text(), outcome.report().to_html());
    assert!(text.contains("it searched again") && text.contains("The lowest global buckling factor"));
    assert!(page.contains("load: buckling mode"));
}

#[test]
fn a_model_without_a_code_is_only_warned() {
    let model = toggle("area_range: [5, 200], stress_limit: (tension: 235, compression: 235)");
    let outcome = optimize(&model, Options::new()).unwrap();
    assert!(outcome.analysis.feasible && !outcome.search.searched_with_large_displacements);
    assert!(outcome.analysis.warnings.iter().any(|warning| warning.contains("snaps through")));
}

#[test]
fn it_resumes_bit_for_bit_from_either_search_on_any_number_of_threads() {
    let model = toggle(ANY_AREA);
    let options = || Options::new().with_evaluations(400).with_runs(2);
    let unbroken = optimize(&model, options().with_threads(2)).unwrap();

    let folder = tempfile::tempdir().unwrap();
    let mut stopped_in = Vec::new();
    let resumed = loop {
        let options = options().with_threads(1).with_checkpoint(folder.path().join("checkpoint"));
        let outcome = optimize(&model, options.with_interrupt(after(60))).unwrap();
        if outcome.search.stop_reason != StopReason::Interrupted {
            break outcome;
        }
        stopped_in.push(outcome.search.searched_with_large_displacements);
    };
    assert!(stopped_in.contains(&false) && stopped_in.contains(&true));
    assert_eq!((resumed.analysis, resumed.search), (unbroken.analysis, unbroken.search));
}

#[test]
fn a_stored_second_search_opens_as_one() {
    let folder = tempfile::tempdir().unwrap();
    let checkpoint = folder.path().join("checkpoint");
    std::fs::copy(sample("checkpoint-2-second-search"), &checkpoint).unwrap();
    let model = Model::parse(&std::fs::read_to_string(sample("model-1-snap.ron")).unwrap()).unwrap();
    let outcome = optimize(&model, Options::new().with_checkpoint(checkpoint)).unwrap();
    assert!(outcome.search.searched_with_large_displacements && outcome.search.evaluations == 250);
    // It holds a design that stands only without imperfections.
    assert!((outcome.analysis.groups[0].area - 69.13).abs() < 0.01 && !outcome.analysis.feasible);
}
