use truss_sizing::Model;

use crate::{described, king_post};

const LAST_NODE: &str = r#"(id: "D", at: [4, 2.5])"#;
const POST: &str = r#"(id: 5, nodes: ["B", "D"], group: "post"),"#;

#[track_caller]
pub fn assert_refused(edits: &[(&str, &str)], line: usize, words: &str) {
    let error = Model::parse(&king_post(edits)).unwrap_err();
    assert!(error.faults().iter().any(|fault| fault.line == Some(line) && fault.message.contains(words)), "{error}");
}

#[test]
fn a_mechanism_names_the_users_node_and_direction() {
    assert_refused(&[(POST, "")], 9, r#"mechanism: node "B" can move along y"#);
    assert_refused(&[(r#"fix: "xy""#, r#"fix: "y""#)], 9, "can move along x");
}

#[test]
fn a_fault_has_the_path_of_its_entry_and_a_hint_whether_it_was_read_or_built() {
    let first_fault = |result: Result<Model, truss_sizing::Error>| result.unwrap_err().faults()[0].clone();
    let read = first_fault(Model::parse(&king_post(&[(r#"group: "post""#, r#"group: "pots""#)])));
    assert_eq!(
        (read.path.as_deref(), read.hint.as_deref()),
        (Some("members[4].group"), Some(r#"did you mean "post"?"#))
    );

    let mut description = described("king-post");
    description.load_cases[1].loads[0].force.push(0.0);
    let built = first_fault(Model::new(description));
    assert!(built.to_string().starts_with("load_cases[1].loads[0].force: the load at node"), "{built}");
}

#[test]
fn a_plane_truss_in_space_is_explained() {
    let lifted = [
        ("[0, 0]", "[0, 0, 0]"),
        ("[4, 0]", "[4, 0, 0]"),
        ("[8, 0]", "[8, 0, 0]"),
        ("[4, 2.5]", "[4, 0, 2.5]"),
        ("[0, -20]", "[0, 0, -20]"),
        ("[0, -60]", "[0, 0, -60]"),
    ];
    assert_refused(&lifted, 9, "all nodes lie in one plane");
}

#[test]
fn faults_of_layout_are_named() {
    let member = |ends: &str| format!(r#"{POST} (id: 6, nodes: {ends}, group: "tie"),"#);
    assert_refused(&[("[4, 2.5]", "[4, 0]")], 19, r#"member "5" has zero length"#);
    assert_refused(&[(POST, &member(r#"["D", "A"]"#))], 19, r#"member "6" duplicates member "1""#);
    assert_refused(&[(POST, &member(r#"["A", "C"]"#))], 19, r#"member "6" overlaps member"#);
    assert_refused(&[(r#"(node: "C", fix: "y")"#, r#"(node: "A", fix: "y")"#)], 10, r#"node "A" has two supports"#);
    assert_refused(&[("(id: 5,", "(id: 4,")], 19, r#"member "4" is defined twice, first on line 18"#);
    let stray = format!(r#"{LAST_NODE}, (id: "E", at: [9, 9])"#);
    assert_refused(&[(LAST_NODE, &stray)], 9, r#"node "E" is not connected"#);
}

#[test]
fn numbers_out_of_range_are_refused() {
    for (from, to, line) in
        [("limit: 0.02", "limit: -0.02", 29), ("tension: 235", "tension: 0", 13), ("210000", "NaN", 8)]
    {
        assert_refused(&[(from, to)], line, "must be a finite number above 0");
    }
    assert_refused(&[("[1, 50]", "[50, 1]")], 13, "the least first");
}

#[test]
fn implausible_materials_draw_a_warning() {
    let warns = |edits: &[(&str, &str)], words: &str| {
        Model::parse(&king_post(edits)).unwrap().warnings().iter().any(|fault| fault.message.contains(words))
    };
    assert!(!warns(&[], "implausible"));
    assert!(warns(&[("7850", "7.85")], "implausible density"));
    assert!(warns(&[("210000", "210")], "implausible youngs_modulus"));
}

#[test]
fn a_limit_that_limits_nothing_draws_a_warning() {
    let warnings = |edits: &[(&str, &str)], tie: &str| {
        let model = Model::parse(&king_post(edits)).unwrap();
        model.design_from_text(&["CHS 88.9x4", tie, "2"]).unwrap().analyze().unwrap().warnings.join("\n")
    };
    assert_eq!(warnings(&[], "1"), "", "a member that fails its check needs no warning");
    assert!(warnings(&[("tension: 235", "tension: 235000")], "1").contains(r#"group "tie" lacks a check"#));
    assert!(warnings(&[("[0, -20]", "[0, -90]")], "6").contains(r#"group "post" lacks a check"#));
    assert!(warnings(&[("limit: 0.02", "limit: 20")], "6").contains("20 m is large"));
    assert!(warnings(&[("limit: 0.02", r#"limit: 0.02, nodes: ["A"]"#)], "6").contains("limits nothing"));
}

#[test]
fn a_gyration_rule_in_the_wrong_units_is_refused() {
    let rule = r#"code: "AISC-ASD", gyration: (coefficient: 0.8, exponent: 0.5)"#;
    assert_refused(&[("euler_coefficient: 4", rule)], 14, "check the units");
}

#[test]
fn all_faults_come_in_one_pass_with_suggestions() {
    let edits =
        [(r#"group: "rafter")"#, r#"group: "raftr")"#), (r#""kN""#, r#""kNm""#), (r#"{"dead": 1,"#, r#"{"daed": 1,"#)];
    for (line, meant) in [(7, "kN"), (17, "rafter"), (27, "dead")] {
        assert_refused(&edits, line, &format!("did you mean {meant:?}?"));
    }
    let fields = [("self_weight", "selfweight"), ("area_range", "area_rnage")];
    assert_refused(&fields, 22, r#"did you mean "self_weight"?"#);
    assert_refused(&fields, 13, r#"did you mean "area_range"?"#);
}

#[test]
fn input_past_a_limit_is_refused() {
    let message = |text: &str| Model::parse(text).unwrap_err().to_string();
    assert!(message(&"[".repeat(100_000)).contains("limit"));
    let cases: String = (0..1000).map(|case| format!(r#"(name: "{case}"),"#)).collect();
    let many = king_post(&[("load_cases: [", &format!("load_cases: [{cases}"))]);
    assert!(message(&many).contains("1002 load cases, more than the limit of 1000"));
    assert!(message(&king_post(&[("version: 1,", "version: 2, novelty: 1,")])).contains("format version 2"));
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1 << 30).unwrap();
    assert!(Model::read(file.path()).unwrap_err().to_string().contains("larger than the limit of 128 MiB"));
}
