//! Supports, strains, line loads and slack members in a model.

use black_box_tests::{assert_close, path};
use ga_core::{Problem, Subject};
use truss_sizing::description::FrequencyLimit;
use truss_sizing::{Drawing, Model};

use crate::bad_input::assert_refused;
use crate::files::folder::{self, assert_said_once};
use crate::outcomes::{analysis_at, compare_rows_with_differences, sized};
use crate::{described, example, king_post};

const SNOW: &str = r#"loads: [(node: "D", force: [0, -60])]"#;
const ROLLER: &str = r#"(node: "C", fix: "y")"#;

fn frame() -> Model {
    Model::read(path("formats/model-1-actions.ron")).unwrap()
}

#[test]
fn the_stored_model_with_every_such_field_gives_its_results() {
    let found = analysis_at(&frame(), &[12.0, 8.0, 4.0]);
    let storm = &found.cases[0];
    // The supports return the wind, and the snow on 4 m with the weight.
    let total = |axis: usize| storm.nodes.iter().map(|node| node.reaction[axis]).sum::<f64>();
    assert_close(&[total(0), total(1)], &[-1.5 * 46.0, 0.75 * 80.0 + 1.35 * found.mass * 9.80665e-3], 1e-12);
    let [sprung, inclined, ..] = &storm.nodes[..] else { panic!() };
    assert_close(&[sprung.reaction[1]], &[-50000.0 * sprung.displacement[1]], 1e-9);
    assert_close(&[inclined.reaction[1]], &[-4.0 * inclined.reaction[0]], 1e-9);
    assert!(storm.members[7].slack && storm.members[7].force == 0.0 && !storm.members[6].slack);
    assert_eq!(storm.loads.iter().map(|&(node, _)| node).collect::<Vec<_>>(), [0, 2, 3, 4]);

    assert_said_once(&found.not_checked, "under the loads between their nodes");
    assert_said_once(&found.assumptions, r#"The members of "rods" go slack"#);
    assert_said_once(&found.warnings, "the frequencies are those with every member taut");
    let svg = Drawing::new(&found).to_svg();
    assert!(svg.contains("spring along y") && svg.contains("spring along x") && svg.contains("held along [-0.24"));
}

#[test]
fn the_rows_of_every_limit_match_differences() {
    let mut problem = frame().problem().unwrap();
    let compared = compare_rows_with_differences(&mut problem, &[12.0, 8.0, 4.0], 0..3, 1e-5, 1e-5);
    // The members come first. Three bounds on frequencies and two buckling factors follow.
    assert_eq!(problem.space().inequalities(), 16 + 5);
    assert!((16..21).all(|index| compared.contains(&Subject::Inequality(index))), "{compared:?}");
}

#[test]
fn an_upper_limit_on_a_frequency_is_met() {
    let mut truss = described("king-post");
    truss.frequency_limits = vec![FrequencyLimit { mode: 1, min: None, max: Some(1000.0) }];
    let free = sized(&Model::new(truss.clone()).unwrap(), 100_000, 1);
    let highest = 0.95 * free.frequencies[0];
    truss.frequency_limits = vec![FrequencyLimit { mode: 1, min: Some(0.5 * highest), max: Some(highest) }];
    let limited = sized(&Model::new(truss).unwrap(), 100_000, 1);
    assert!(limited.feasible && limited.mass > free.mass && limited.frequencies[0] <= highest * (1.0 + 1e-12));
    assert_eq!(limited.limits.iter().map(|limit| limit.limit_prefix).collect::<Vec<_>>(), ["±", "≥ ", "≤ "]);
}

#[test]
fn a_tie_needs_no_section_for_its_code_and_has_no_slenderness_limit() {
    let tie = "area_range: [1, 50], stress_limit: (tension: 235, compression: 100)";
    let rod = r#"area_range: [1, 50], code: "EN1993", max_slenderness: 200, tension_only: true"#;
    let found = sized(&Model::parse(&king_post(&[(tie, rod), ("limit: 0.02", "limit: 0.2")])).unwrap(), 100_000, 1);
    assert!(found.feasible);
    assert_close(&[found.groups[1].area], &[found.cases[0].members[2].force / 35.5], 1e-6);
}

#[test]
fn a_mechanism_of_slack_members_names_the_combination_and_the_node() {
    let hanger = ("euler_coefficient: 4", "tension_only: true");
    let words = r#"mechanism in combination "ULS": once member "5" is slack, node "B" can move along y"#;
    assert_refused(&[hanger, ("[0, -20]", "[0, 20]")], 26, words);

    // The weight of a heavy tie keeps the hanger taut, so only a light design fails.
    let model = Model::parse(&king_post(&[hanger, ("[0, -20]", "[0, 0.5]")])).unwrap();
    let analyze = |tie| model.design_from_text(&["CHS 88.9x4", tie, "2"]).unwrap().analyze();
    assert!(analyze("50").is_ok());
    assert!(analyze("1").unwrap_err().to_string().contains(words));
}

#[test]
fn faults_of_supports_are_named() {
    let support = |fields: &str| format!(r#"(node: "C", {fields})"#);
    for (fields, words) in [
        ("normal: [0, 0]", "a normal of no length"),
        ("normal: [0, 1, 0]", "has 3 components"),
        ("springs: [0, -5]", "negative stiffness"),
        ("springs: [0, 0]", "holds nothing"),
        (r#"fix: "y", springs: [0, 5]"#, "both fixed and sprung along y"),
    ] {
        assert_refused(&[(ROLLER, &support(fields))], 10, words);
    }
    assert_refused(&[(ROLLER, &support("normal: [1, 0]"))], 9, "is a mechanism");
}

#[test]
fn faults_of_load_cases_are_named() {
    for (entry, words) in [
        (r#"settlements: [(node: "B", displacement: [0, -1])]"#, "along y, but no support holds it that way"),
        (r#"settlements: [(node: "C", displacement: [1, -1])]"#, "along x, but no support holds it that way"),
        ("misfits: [(member: 9, length: 1)]", r#"refers to member "9", which is not defined"#),
        ("misfits: [(member: 1, length: NaN)]", "not a finite number"),
        ("line_loads: [(force: [0, -1])]", "needs the members or the groups"),
        (r#"line_loads: [(groups: ["rafters"], force: [0, -1])]"#, r#"did you mean "rafter""#),
        ("temperatures: [(members: [], change: 1)]", "an empty list"),
        ("temperatures: [(chnge: 1)]", r#"unknown field "chnge""#),
    ] {
        assert_refused(&[(SNOW, entry)], 23, words);
    }
    let warmed = (SNOW, "temperatures: [(change: 30)]");
    assert_refused(&[warmed], 8, "has no thermal_expansion");
    assert_refused(&[warmed, ("355)]", "355, thermal_expansion: 12)]")], 8, "has a thermal_expansion of 12");
}

#[test]
fn a_roller_that_cannot_slide_and_wind_on_plan_draw_warnings() {
    let wind = r#"line_loads: [(members: [5], force: [2, 0], projected: true)]"#;
    let model =
        Model::parse(&king_post(&[(ROLLER, r#"(node: "C", fix: "y", normal: [1, 2])"#), (SNOW, wind)])).unwrap();
    let warnings: Vec<String> = model.warnings().iter().map(ToString::to_string).collect();
    assert_said_once(&warnings, "so it is no roller");
    assert_said_once(&warnings, "an upright member gets none of it");
}

#[test]
fn faults_of_limits_are_named() {
    for (limit, words) in [
        ("frequency_limits: [(mode: 1)]", "needs a min, a max or both"),
        ("frequency_limits: [(mode: 1, min: 5, max: 4)]", "needs a max above its min"),
        ("min_buckling_factor: 0", "min_buckling_factor 0, which must be"),
    ] {
        folder::assert_refused(Model::parse(&king_post(&[("version: 1,", &format!("version: 1, {limit},"))])), words);
    }
    assert_refused(&[(", compression: 100", "")], 13, "a compression stress_limit of 0");
}

#[test]
fn the_masts_guys_are_taut_at_rest_and_some_go_slack_in_a_storm() {
    let model = Model::parse(example("mast")).unwrap();
    let found = sized(&model, 100_000, 1);
    assert!(found.feasible && found.warnings.is_empty(), "{:?}", found.warnings);
    assert!(found.cases[0].members[..6].iter().any(|guy| guy.slack));
    let sizes = [&["CHS 76.1x2.6"; 5][..], &["0.86"; 2]].concat();
    let mut at_rest = model.design_from_text(&sizes).unwrap().to_description();
    at_rest.combinations.iter_mut().for_each(|combination| combination.factors.truncate(2));
    assert!(folder::analysis(Model::new(at_rest)).cases[0].members[..6].iter().all(|guy| guy.force > 1.0));
}
