use std::sync::atomic::{AtomicU64, Ordering};

use trussopt::{
    Catalog, Combination, Description, DisplacementLimit, Error, Event, Format, Group, Load, LoadCase, Material,
    Member, Model, Node, Options, Section, StopReason, Support, UnitNames, optimize,
};

use crate::{king_post, roof};

/// Two bars of 5 m that each carry 50 kN, so that they need 5 cm² at 100 MPa.
fn hanger() -> Description {
    Description::new(UnitNames::new("m", "kN", "kg").with_stress("MPa").with_area("cm2"))
        .with_materials([Material::new("steel", 200_000.0, 8000.0)])
        .with_groups([Group::new("bars", "steel").with_area_range(1.0, 50.0).with_stress_limit(100.0, 100.0)])
        .with_nodes([Node::new("A", [0.0, 0.0]), Node::new("B", [8.0, 0.0]), Node::new("C", [4.0, -3.0])])
        .with_supports([Support::new("A", "xy"), Support::new("B", "xy")])
        .with_members([Member::new(1, "A", "C", "bars"), Member::new(2, "B", "C", "bars")])
        .with_load_cases([LoadCase::new("hoist").with_loads([Load::new("C", [0.0, -60.0])])])
}

fn lightest_mass(description: Description) -> f64 {
    let outcome = optimize(&Model::new(description).unwrap(), Options::new()).unwrap();
    assert!(outcome.analysis.feasible);
    outcome.analysis.mass
}

#[test]
fn a_truss_built_in_rust_is_sized_as_by_hand() {
    assert!((lightest_mass(hanger()) - 40.0).abs() < 1e-4);
    let factored = hanger().with_combinations([Combination::new("ultimate", [("hoist", 1.5)])]);
    assert!((lightest_mass(factored) - 60.0).abs() < 1e-4);
    // At 100 MPa the node sinks by 2.5 mm / 0.6, so half of that needs twice the area.
    let stiff = hanger().with_displacement_limits([DisplacementLimit::new("y", 0.00125 / 0.6).with_nodes(["C"])]);
    assert!((lightest_mass(stiff) - 80.0).abs() < 1e-4);
}

#[test]
fn a_result_says_whether_starts_agreed_and_how_to_search_longer() {
    let agreed = optimize(&Model::new(hanger()).unwrap(), Options::new()).unwrap();
    assert_eq!(agreed.search.stop_reason, StopReason::Converged);
    assert!(agreed.search.agreement.unwrap().is_reached());
    assert!(!agreed.report().to_text().contains("--evaluations"));

    let too_stiff = hanger().with_displacement_limits([DisplacementLimit::new("y", 1e-6)]);
    let impossible = Model::new(too_stiff).unwrap();
    let search = |budget| optimize(&impossible, Options::new().with_evaluations(budget)).unwrap();
    let (usual, longer) = (search(100_000), search(200_000));
    assert!(usual.report().to_json().contains(r#""stop_reason":"unconfirmed","agreement":{"starts":"#));
    assert!(usual.report().to_text().contains("raise --evaluations"));
    assert_eq!((usual.search.evaluations / 1000, longer.search.evaluations / 1000), (15, 30));
}

#[test]
fn every_fault_of_a_built_truss_is_named_by_its_labels() {
    let mut truss = hanger().with_members([Member::new("extra", "A", "c", "bars")]);
    truss.materials[0].density = f64::NAN;
    let message = Model::new(truss).unwrap_err().to_string();
    assert!(message.contains(r#"member "extra" refers to node "c", which is not defined; did you mean "C"?"#));
    assert!(message.contains(r#"material "steel" has density NaN"#));
}

#[test]
fn a_model_and_its_design_pass_through_their_descriptions_unchanged() {
    let model = king_post();
    let rebuilt = Model::new(model.to_description()).unwrap();
    assert_eq!(rebuilt.to_text(Format::Ron), model.to_text(Format::Ron));

    let outcome = optimize(&rebuilt, Options::new().with_evaluations(50)).unwrap();
    let sized = Model::new(outcome.design.to_description()).unwrap();
    let confirmed = optimize(&sized, Options::new()).unwrap();
    assert_eq!((confirmed.search.runs, confirmed.analysis), (0, outcome.analysis));
}

#[test]
fn the_observer_is_told_of_every_evaluation_and_threads_change_nothing() {
    let options = || Options::new().with_solver("APM").with_evaluations(500).with_runs(3);
    let mut last_event = None;
    let observed = options().with_threads(3).with_observer(|event| last_event = Some(event));
    let outcome = optimize(&roof(), observed).unwrap();
    let Some(Event::Progress { evaluations, lightest, .. }) = last_event else { panic!("{last_event:?}") };
    assert_eq!((evaluations, lightest), (1500, Some(outcome.analysis.mass)));
    assert_eq!(outcome.search.stop_reason, StopReason::Budget);
    assert_eq!(optimize(&roof(), options().with_threads(1)).unwrap().report().to_json(), outcome.report().to_json());
}

#[test]
fn an_interrupt_that_speaks_only_once_stops_every_run() {
    let calls = AtomicU64::new(0);
    let interrupt = || calls.fetch_add(1, Ordering::Relaxed) == 20;
    let options = Options::new().with_solver("apm").with_evaluations(u64::MAX).with_runs(4).with_interrupt(interrupt);
    assert_eq!(optimize(&roof(), options).unwrap().search.stop_reason, StopReason::Interrupted);
}

#[test]
fn an_option_out_of_range_is_named() {
    let refusals = [
        (Options::new().with_runs(0), "number of runs"),
        (Options::new().with_runs(usize::MAX), "number of runs"),
        (Options::new().with_threads(0), "number of threads"),
        (Options::new().with_evaluations(0), "number of evaluations"),
        (Options::new().with_solver("memtic"), "no solver \"memtic\""),
    ];
    for (options, cause) in refusals {
        let message = optimize(&roof(), options).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_report_is_written_or_its_file_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let outcome = optimize(&Model::new(hanger().with_name("A <hanger>")).unwrap(), Options::new()).unwrap();
    outcome.report().write_html(folder.path().join("report.html")).unwrap();
    let page = std::fs::read_to_string(folder.path().join("report.html")).unwrap();
    assert!(page.contains("<h1>A &lt;hanger&gt;</h1>") && page.contains("Every limit holds"));

    let nowhere = folder.path().join("missing/report.html");
    assert!(matches!(outcome.report().write_html(&nowhere), Err(Error::Write { path, .. }) if path == nowhere));
}

#[test]
fn a_faulty_section_is_not_also_reported_as_missing() {
    let mut truss = hanger().with_catalogs([Catalog::new("stock", [Section::new("rod").with_area(-1.0)])]);
    truss.groups = vec![Group::new("bars", "steel").with_catalog("stock").with_section("rod")];
    let fault = r#"catalogs[0].sections[0]: section "rod" has area -1, which must be above 0"#;
    assert_eq!(Model::new(truss).unwrap_err().to_string(), fault);
}
