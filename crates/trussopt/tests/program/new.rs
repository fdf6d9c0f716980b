//! `trussopt new`, and the results of models with a free shape.

use serde_json::Value;

use crate::Desk;

const LOADS: &str = "--load dead=3 --load snow=4.8";

fn desk_with(arguments: &str) -> (Desk, Value) {
    let desk = Desk::empty();
    let (_, said) = desk.run(&format!("new {arguments} --out model.json"), 0);
    assert!(said.contains("assumed: ") && !said.contains("warning"), "{said}");
    let model = serde_json::from_str(&desk.read("model.json")).unwrap();
    (desk, model)
}

fn total(model: &Value, case: &str, axis: usize) -> f64 {
    let case = model["load_cases"].as_array().unwrap().iter().find(|own| own["name"] == case).unwrap();
    case["loads"].as_array().unwrap().iter().map(|load| load["force"][axis].as_f64().unwrap()).sum()
}

#[test]
fn every_form_carries_its_whole_load_and_is_confirmed_by_analyze() {
    for (form, axis, extent, is_welded) in [
        ("warren --span 24 --depth 1.2..2.4 --bays 8", 1, 24.0, true),
        ("warren --span 21 --bays 7 --pitch 5 --load wind=-5", 1, 21.0, true),
        ("pratt --span 18", 1, 18.0, true),
        ("Howe --span 12 --pitch 20 --depth 0", 1, 12.0, true),
        ("fink --span 10 --bays 4", 1, 10.0, true),
        ("grid --span 9 --width 6", 2, 54.0, false),
        ("tower --height 12 --load wind=1", 2, 1.0, false),
    ] {
        let (desk, model) = desk_with(&format!("{form} {LOADS}"));
        assert!((total(&model, "snow", axis) + 4.8 * extent).abs() < 1e-3, "{form}");
        assert_eq!(model["joints"] == "welded", is_welded, "{form}");
        let found = desk.json("optimize model.json --evaluations 150 --out sized.ron", 0);
        let confirmed = desk.json("analyze sized.ron", 0);
        for field in ["mass", "max_utilization", "groups", "joints", "cases"] {
            assert_eq!(found[field], confirmed[field], "{form}: {field}");
        }
        assert_eq!(found["shape"][0]["value"].is_number(), !form.contains("--depth 0"), "{form}");
    }
}

#[test]
fn a_joint_that_is_too_acute_turns_off_no_other_joints_check() {
    for form in ["fink --span 10 --pitch 25 --bays 4", "pratt --span 40 --pitch 6 --depth 2.5 --bays 16"] {
        let (desk, _) = desk_with(&format!("{form} --load dead=3 --load snow=9"));
        let found = desk.json("optimize model.json --evaluations 150 --out sized.ron", 0);
        let joints = found["joints"].as_array().unwrap();
        let left = joints.iter().filter(|joint| joint["utilization"].is_null()).count();
        assert!(left > 2 && joints.len() - left >= 4, "{form}");
        let verdict = format!("Every limit holds, but {left} joints need their own design.");
        assert!(desk.run("analyze sized.ron", 0).0.contains(&verdict), "{form}");
    }
}

#[test]
fn each_variable_load_leads_and_uplift_meets_the_least_weight() {
    let (_, model) = desk_with(&format!("pratt --span 20 {LOADS} --load live=2 --load wind=-6"));
    let factors = |name: &str| {
        let all = model["combinations"].as_array().unwrap();
        let factors = &all.iter().find(|combination| combination["name"] == name).unwrap()["factors"];
        ["self-weight", "dead", "snow", "live", "wind"].map(|case| factors[case].as_f64().unwrap_or(0.0))
    };
    assert_eq!(factors("ULS snow"), [1.35, 1.35, 1.5, 1.05, 0.0]);
    assert_eq!(factors("ULS live"), [1.35, 1.35, 1.05, 1.5, 0.0]);
    assert_eq!(factors("ULS wind"), [1.0, 1.0, 0.0, 0.0, 1.5]);
    assert_eq!(factors("SLS snow"), [1.0, 1.0, 1.0, 0.7, 0.0]);

    let (_, tower) = desk_with("tower --height 20 --load wind=2");
    assert!((total(&tower, "wind on a face", 0) - 40.0).abs() < 1e-3);
    assert!((total(&tower, "wind on a corner", 1) - 40.0 * 0.5_f64.sqrt()).abs() < 1e-3);
}

#[test]
fn a_pratt_truss_pulls_on_its_diagonals_flat_or_triangular_and_a_howe_truss_pushes() {
    for (form, sign) in [("pratt", 1.0), ("howe", -1.0)] {
        for outline in ["--depth 2", "--depth 0 --pitch 25"] {
            let (desk, model) = desk_with(&format!("{form} --span 12 --bays 6 {outline} {LOADS}"));
            let found = desk.json("optimize model.json --evaluations 60", 0);
            let members =
                model["members"].as_array().unwrap().iter().zip(found["cases"][0]["members"].as_array().unwrap());
            let diagonals: Vec<_> =
                members.filter(|(member, _)| member["group"].as_str().unwrap().ends_with("diagonals")).collect();
            assert!(
                diagonals.len() >= 4
                    && diagonals.iter().all(|(_, result)| sign * result["force"].as_f64().unwrap() > 0.0)
            );
        }
    }
}

#[test]
fn under_uplift_no_two_bottom_nodes_in_a_row_are_free() {
    for bays in 3..=8 {
        let (_, model) = desk_with(&format!("warren --span 18 --bays {bays} --load wind=-6"));
        let is_held =
            |place: usize| model["lateral_restraints"].as_array().unwrap().contains(&format!("B{place}").into());
        assert!((1..bays - 1).all(|place| is_held(place) || is_held(place + 1)), "{bays}");
    }
}

#[test]
fn what_makes_no_truss_is_refused_with_its_cause() {
    let (desk, _) = desk_with(&format!("warren --span 12 {LOADS}"));
    for (arguments, cause) in [
        ("warren --span 24000", "from 0.05 to 500 m"),
        ("warren --span 24m", "without a unit"),
        ("warren --span 24 --depth 2..1", "the least first"),
        ("warren --span 24 --bays 0", "--bays is 0"),
        ("warren --span 24 --depth 0", "--depth of 0"),
        ("pratt --span 24 --bays 7 --pitch 10", "even number"),
        ("pratt --span 24 --width 6", "only a grid or a tower"),
        ("fink --span 12 --depth 2 --pitch 20", "give only one"),
        ("grid --span 100 --bays 50", "more than the limit"),
        ("warren --span 24 --load Snow=1", "there already"),
        ("warren --span 24 --load dead2=-1", "positive"),
        ("warren --span 24 --out model.json", "already exists"),
    ] {
        let (out, said) = desk.run(&format!("new {arguments} {LOADS}"), 2);
        assert!(out.is_empty() && said.contains(cause), "{said}");
    }
}

#[test]
fn the_size_curve_falls_to_the_uncapped_mass_and_a_cap_gives_its_design() {
    let desk = Desk::with("truss10-discrete");
    let found = desk.json("optimize model.ron --size-curve --evaluations 800 --report report.html", 0);
    let masses: Vec<f64> =
        found["size_curve"].as_array().unwrap().iter().map(|cap| cap["mass"].as_f64().unwrap()).collect();
    assert!(masses.len() == 6 && masses.is_sorted_by(|a, b| a >= b) && found["mass"] == masses[5], "{masses:?}");
    assert!((masses[1] - 6152.52).abs() < 0.01 && desk.read("report.html").contains("at most 6"));
    assert_eq!(desk.json("optimize model.ron --max-distinct-sizes 2 --evaluations 800", 0)["mass"], masses[1]);
}

#[test]
fn the_report_draws_the_start_and_keeps_names_as_text() {
    let desk = Desk::empty();
    let model = std::fs::read_to_string(crate::repository("tests/formats/model-1-shape.ron")).unwrap();
    desk.write("model.ron", model.replace("\"root\"", "\"<b>root\"").replace("\"tip\"", "\"<i>tip\""));
    let (text, _) = desk.run("optimize model.ron --evaluations 500 --report report.html", 0);
    let page = desk.read("report.html");
    assert!(
        text.contains("Removed: ") && text.contains("<b>root") && page.contains("The start, as the model draws it.")
    );
    assert!(page.contains("&lt;b&gt;root") && !page.contains("<b>root") && !page.contains("<i>tip"));
}
