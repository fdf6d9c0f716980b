use black_box_tests::{assert_close, path, truss};
use truss_sizing::{Analysis, Drawing, Format, Model};

use crate::outcomes::{analysis_at, compare_rows_with_differences, sized};
use crate::{encodings, example, king_post};

fn analysis(model: &Model) -> Analysis {
    model.design_from_text(&["CHS 88.9x4", "6", "2"]).unwrap().analyze().unwrap()
}

#[test]
fn self_weight_follows_the_design_into_the_reactions() {
    let found = analysis(&Model::parse(&king_post(&[])).unwrap());
    let rafter = std::f64::consts::PI * 84.9 * 4.0 / 100.0;
    assert_close(&[found.mass], &[0.785 * (2.0 * 4.0_f64.hypot(2.5) * rafter + 8.0 * 6.0 + 2.5 * 2.0)], 1e-12);
    let lifted: f64 = found.cases[0].nodes.iter().map(|node| node.reaction[1]).sum();
    assert_close(&[lifted], &[1.35 * (20.0 + found.mass * 9.80665e-3) + 1.5 * 60.0], 1e-12);
    assert!(
        found.cases[1].members.iter().all(|member| member.utilization == 0.0),
        "a service case has no member checks"
    );
}

#[test]
fn an_unloaded_member_gets_the_least_size() {
    let found =
        sized(&Model::parse(&king_post(&[("self_weight: true,", ""), ("[0, -20]", "[0, 0]")])).unwrap(), 100_000, 1);
    assert!(found.feasible && found.groups[2].area == 2.0 && found.groups[2].utilization < 1e-9);
}

#[test]
fn metric_and_us_units_give_the_same_sections() {
    let text = Model::parse(example("roof")).unwrap().to_text(Format::Json).unwrap();
    let metric: serde_json::Value = serde_json::from_str(&text).unwrap();
    assert_eq!(["length", "force", "mass", "stress"].map(|unit| &metric["units"][unit]), ["m", "kN", "kg", "MPa"]);
    fn convert(value: &mut serde_json::Value, key: &str) {
        let (foot, kip, ksi, pound) = (0.3048_f64, 4.448_221_615_260_5, 6.894_757_293_168, 0.453_592_37);
        let unit = match key {
            "at" | "limit" => foot,
            "force" => kip,
            "youngs_modulus" | "yield_stress" | "ultimate_stress" => ksi,
            "density" => pound / foot.powi(3),
            _ => 1.0,
        };
        match value {
            serde_json::Value::Object(fields) => fields.iter_mut().for_each(|(key, field)| convert(field, key)),
            serde_json::Value::Array(items) => items.iter_mut().for_each(|item| convert(item, key)),
            serde_json::Value::Number(number) if unit != 1.0 => *value = (number.as_f64().unwrap() / unit).into(),
            _ => {}
        }
    }
    let mut us = metric.clone();
    convert(&mut us, "");
    us["units"] = serde_json::json!({"length": "ft", "force": "kip", "mass": "lb", "stress": "ksi", "area": "in2"});
    let [metric, us] = [metric, us].map(|file| sized(&Model::parse(&file.to_string()).unwrap(), 100_000, 1));
    let sections =
        |found: &Analysis| found.groups.iter().map(|group| group.section.clone().unwrap()).collect::<Vec<_>>();
    assert_eq!(sections(&metric), sections(&us));
    assert_close(&[us.mass * 0.453_592_37], &[metric.mass], 1e-9);
    assert_close(&[us.max_utilization], &[metric.max_utilization], 1e-9);
}

#[test]
fn a_model_reads_the_same_in_any_syntax_encoding_and_line_ending() {
    let ron = king_post(&[("King post", "Fermé")]);
    let (clean, file) = (Model::parse(&ron).unwrap(), tempfile::NamedTempFile::new().unwrap());
    for text in [&ron, &clean.to_text(Format::Json).unwrap(), &clean.to_text(Format::Ron).unwrap()] {
        for bytes in ["\n", "\r\n", "\r"].into_iter().flat_map(|ending| encodings(&text.replace('\n', ending))) {
            std::fs::write(&file, bytes).unwrap();
            let found = analysis(&Model::read(file.path()).unwrap());
            assert_eq!((found.name, found.cases), ("Fermé".into(), analysis(&clean).cases));
        }
    }
}

#[test]
fn units_are_shown_in_their_proper_case() {
    let edits = [(r#""kN""#, r#""KN""#), (r#""MPa""#, r#""n/MM2""#), (r#""cm2""#, r#""CM²""#)];
    let model = Model::parse(&king_post(&edits)).unwrap();
    assert_eq!([&model.units().force, &model.units().stress, &model.units().area], ["kN", "N/mm2", "cm²"]);
}

#[test]
fn models_of_format_1_still_open() {
    for name in ["model-1.ron", "model-1.json"] {
        let stored = Model::read(path("formats").join(name)).unwrap().to_description();
        let model = Model::new(stored.with_held(truss_sizing::description::LateralRestraints::All)).unwrap();
        let found = model.design_from_text(&["CHS 88.9x4", "6", "2", "80x80x4"]).unwrap().analyze().unwrap();
        assert_close(&[found.mass], &[244.526_755_805], 1e-9);
        assert_close(&[found.frequencies[0]], &[27.115_270_479_6], 1e-9);
        // That at a rafter's middle. Its weight adds a little at its foot.
        assert_close(&[found.max_utilization], &[1.529_463_751_6], 5e-3);
    }
}

#[test]
fn names_stay_text_in_drawings() {
    let text = example("king-post").replace(r#""D""#, r#""<script>&""#).replace("King post", "</title><script>");
    let svg = Drawing::new(&analysis(&Model::parse(&text).unwrap())).to_svg();
    assert!(svg.contains("&lt;script&gt;") && !svg.contains("<script"));
}

#[test]
fn sensitivities_match_differences() {
    for name in ["truss25-continuous", "truss18-buckling", "truss120-aisc", "truss10-frequency"] {
        let mut problem = truss(name).problem().unwrap();
        let best = benchmarks::Benchmark::named(name).unwrap().best_known_point().unwrap();
        let x: Vec<f64> = best.iter().zip(1..).map(|(area, index)| area * (1.0 + 0.003 * f64::from(index))).collect();
        let compared = compare_rows_with_differences(&mut problem, &x, 0..x.len(), 1e-5, 1e-5).len();
        assert!(compared >= 2 * x.len(), "{name}");
    }
}

#[test]
fn drawings_label_the_members_and_stand_upright() {
    let analysis = analysis_at(&Model::read(path("formats/model-1-spans.ron")).unwrap(), &[]);
    let drawing = Drawing::new(&analysis);
    assert!(drawing.to_svg().contains(">3</text>"));
    assert_eq!(drawing.to_scene().nodes[2].at[1], 1125.0);
}
