use serde_json::Value;

use crate::{Desk, repository};

#[test]
fn the_tutorial_works_as_written() {
    let page = std::fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let (desk, mut printed) = (Desk::empty(), String::new());
    for line in page.lines().filter_map(|line| line.strip_prefix("trussopt ")) {
        match line.split_once(" > ") {
            Some((arguments, file)) => desk.write(file, desk.run(arguments, 0).0),
            None => printed += &desk.run(line, 0).0,
        }
    }
    for shown in page.split("```text\n").skip(1).filter_map(|rest| rest.split("```").next()) {
        assert!(shown.lines().all(|line| printed.contains(line)), "{printed}");
    }
    assert!(desk.read("roof.html").contains("Member schedule") && desk.read("mine.html").contains("Not checked"));
}

#[test]
fn analyze_confirms_every_sized_example() {
    for (example, _) in trussopt_data::EXAMPLES {
        let desk = Desk::with(example);
        let found = desk.json("optimize model.ron --evaluations 60 --out sized.json", 0);
        let confirmed = desk.json("analyze sized.json", 0);
        for field in ["feasible", "mass", "max_utilization", "groups", "cases"] {
            assert_eq!(found[field], confirmed[field], "{example}");
        }
    }
}

#[test]
fn joints_are_scheduled_sketched_and_worked_with_their_names_kept_as_text() {
    let desk = Desk::with("roof");
    desk.write("model.ron", desk.read("model.ron").replace("\"B4\"", "\"<b>B4\"").replace("id: 29,", "id: \"<i>29\","));
    let result = desk.json("optimize model.ron --evaluations 60 --report report.html", 0);
    let (bearing, middle) = (&result["joints"][0], &result["joints"][4]);
    assert!(bearing["type"] == "bearing" && bearing["utilization"].is_null() && bearing["own_design"].is_string());
    assert!(
        middle["node"] == "<b>B4" && middle["type"] == "KT" && middle["mode"].is_string() && middle["case"].is_string()
    );
    assert!(["eccentricity", "gap", "utilization"].iter().all(|field| middle[field].is_number()));

    let page = desk.read("report.html");
    assert!(
        ["Joint schedule", "gap g = ", "member &lt;i&gt;29: CHS", "resistance as K"]
            .iter()
            .all(|text| page.contains(text))
    );
    assert!(!page.contains("<b>B4") && !page.contains("<i>29"));
    // The 16 joints that are checked are 7 mirrored pairs, and 2 on the axis.
    assert_eq!(page.matches("chord: CHS").count(), 9);
}

/// Whether `now` still has every field of `stored`, with the same values up to rounding. A utilisation may have risen by
/// a member's own weight, whose bending may then govern, and is left out where there is no check.
fn covers(now: &Value, stored: &Value, name: &str) -> bool {
    let tolerance = if name.ends_with("utilization") { 0.1 } else { 1e-9 };
    match stored {
        Value::Object(fields) => {
            fields.iter().all(|(key, field)| now.get(key).is_some_and(|now| covers(now, field, key)))
        }
        Value::Array(items) => items.iter().enumerate().all(|(index, item)| covers(&now[index], item, name)),
        Value::Number(_) if now.is_null() => name == "utilization" && stored == 0.0,
        Value::Number(number) => {
            now.as_f64().zip(number.as_f64()).is_some_and(|(a, b)| (a - b).abs() <= tolerance * b.abs().max(1.0))
        }
        _ => now == stored || name == "check" && now.is_string(),
    }
}

#[test]
fn json_keeps_every_field_of_format_1() {
    let desk = Desk::with("king-post");
    std::fs::copy(repository("tests/formats/model-1.ron"), desk.path("model.ron")).unwrap();
    desk.edit("version: 1,", r#"version: 1, lateral_restraints: "all","#);
    let stored = serde_json::from_slice(&std::fs::read(repository("tests/formats/result-1.json")).unwrap()).unwrap();
    // A search goes another way once a check is corrected, so the stored sizes are put in place of its own.
    let mut now = desk.json("optimize model.ron --solver apm --evaluations 300", 0);
    desk.edit(r#"catalog: "CHS""#, r#"section: "CHS 114.3x3.2""#);
    let analysis = desk.json("analyze model.ron --areas 6.148868673643829,8,80x80x4", 0);
    now.as_object_mut().unwrap().extend(analysis.as_object().unwrap().clone());
    assert!(covers(&now, &stored, ""), "{now}");
}

#[test]
fn the_verdict_stands_with_what_would_settle_it_and_what_is_not_checked() {
    let desk = Desk::with("king-post");
    desk.edit(r#"lateral_restraints: "all","#, "");
    desk.edit(r#", "snow": 1.5"#, "");
    let (out, _) = desk.run("optimize model.ron --report report.html --out sized.ron", 3);
    desk.run("export sized.ron --out tables", 0);
    let headline = out.split("\n\n").next().unwrap().to_owned();
    for text in [headline, desk.read("report.html"), desk.read("tables/summary.csv")] {
        for words in ["NOT PASSED", "is in no strength combination", "add lateral_restraints", "The strength of"] {
            assert!(text.contains(words) && !text.contains("Every limit holds"), "{words}: {text}");
        }
    }
    let json = desk.json("analyze sized.ron", 3);
    assert!(
        json["feasible"] == false
            && ["withheld", "unstated", "not_checked"].iter().all(|list| json[list][0].is_string())
    );
}

#[test]
fn a_search_that_finds_no_stable_layout_shows_the_truss_with_every_member() {
    let desk = Desk::empty();
    desk.run("new pratt --span 20 --depth 2 --load dead=1 --out model.json", 0);
    let mut model: Value = serde_json::from_str(&desk.read("model.json")).unwrap();
    let mut groups = Vec::new();
    for member in model["members"].as_array_mut().unwrap() {
        member["group"] = member["id"].to_string().into();
        groups.push(
            serde_json::json!({"name": member["group"], "material": "S355", "areas": [5, 10], "removable": true}),
        );
    }
    model["groups"] = groups.into();
    desk.write("model.json", model.to_string());
    let found = desk.json("optimize model.json --solver apm --evaluations 200 --out sized.ron", 0);
    assert!(found["groups"].as_array().unwrap().iter().all(|group| group["area"] == 10.0));
    assert!(found["warnings"].to_string().contains("nothing that the solver tried could stand"));
    assert_eq!(desk.json("analyze sized.ron", 0)["mass"], found["mass"]);
}

#[test]
fn a_design_over_its_limits_says_so_and_exits_with_3() {
    let desk = Desk::with("king-post");
    desk.edit("[1, 50]", "[1, 2]");
    let (out, _) = desk.run("optimize model.ron --out nearest.ron", 3);
    assert!(
        out.contains("NOT FEASIBLE")
            && out.lines().any(|line| line.contains("tension limit") && line.contains("FAILS"))
    );
    let nearest = desk.json("analyze nearest.ron", 3);
    assert!(nearest["feasible"] == false && nearest["groups"][1]["area"].as_f64().unwrap() > 1.999);
}

#[test]
fn bad_input_exits_with_2_and_writes_nothing() {
    let desk = Desk::with("king-post");
    let model = desk.read("model.ron");
    desk.write("loose.ron", model.replace(r#"fix: "xy""#, r#"fix: "y""#));
    desk.write("kept.ron", "precious");
    let refusals = [
        ("optimize loose.ron --out kept.ron", "loose.ron:9: the truss is a mechanism"),
        ("optimize absent.ron", "absent.ron: cannot be read"),
        ("optimize model.ron --out model.ron", "would be lost"),
        ("optimize model.ron --report nowhere/report.html", "its folder does not exist"),
        ("optimize model.ron --solver memtic", "the solvers are"),
        ("optimize model.ron --checkpoint kept.ron", "is not a checkpoint"),
        ("analyze model.ron", "no size yet: rafter, tie, post"),
        ("analyze model.ron --areas 1,2", "3 groups need one"),
        ("analyze model.ron --areas CHS88.9x4,-2,2", "needs an area above 0"),
        ("example towre", "did you mean \"tower\"?"),
        ("import . --out kept.ron", "has no nodes.csv"),
    ];
    for (arguments, cause) in refusals {
        let (out, error) = desk.run(arguments, 2);
        assert!(out.is_empty() && error.contains(cause), "{arguments}: {error}");
    }
    assert_eq!((desk.read("model.ron"), desk.read("kept.ron")), (model, "precious".into()));
}

#[test]
fn threads_change_no_result_and_a_time_limit_stops_the_search() {
    let desk = Desk::with("truss25-discrete");
    let [one, four] = [1, 4].map(|threads| {
        desk.json(&format!("optimize model.ron --solver al --evaluations 900 --runs 5 --threads {threads}"), 0)
    });
    assert!(one == four && one["evaluations"] == 4500);
    assert_eq!(
        desk.json("optimize model.ron --solver apm --evaluations 9999999999 --time-limit 200ms", 0)["stop_reason"],
        "time"
    );
}

#[test]
fn a_search_starts_from_a_sized_model_and_never_replaces_it() {
    let desk = Desk::with("king-post");
    let first = desk.json("optimize model.ron --out sized.ron", 0);
    let again = "optimize model.ron --start sized.ron --solver al --evaluations 1";
    assert_eq!(desk.json(again, 0)["mass"], first["mass"]);
    assert!(desk.run(again, 0).0.contains("It started from an earlier sized model."));
    assert!(desk.run(&format!("{again} --out sized.ron"), 2).1.contains("it is also an input"));
    desk.write("sized.ron", desk.read("sized.ron").replace("\"post\"", "\"posts\""));
    let error = desk.run(again, 2).1;
    assert!(error.contains(r#"the start "sized.ron" has groups that the model lacks: "posts""#), "{error}");
}
