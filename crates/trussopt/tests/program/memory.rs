//! Models inside the stated limits, in a process whose memory is limited.

use std::process::Command;

use serde_json::{Value, json};

use crate::Desk;

/// A Warren girder over many spans, whose members are all of different lengths and in one group.
fn girder(nodes: usize, cases: usize, group: &Value) -> Value {
    let node = |id: usize| json!({"id": id, "at": [id as f64 + 0.1 * (id as f64).sin(), 1.5 * (id % 2) as f64]});
    let pairs = [1, 2].into_iter().flat_map(|step| (step..nodes).map(move |to| [to - step, to]));
    let support = |node: usize| json!({"node": node, "fix": if node == 0 { "xy" } else { "y" }});
    let case = |case: usize| json!({"name": format!("c{case}"), "loads": [{"node": 1, "force": [0, -10]}]});
    json!({
        "version": 1,
        "units": {"length": "m", "force": "kN", "mass": "kg", "stress": "MPa"},
        "materials": [{"name": "s", "youngs_modulus": 210_000, "density": 7850, "yield_stress": 355}],
        "nodes": (0..nodes).map(node).collect::<Value>(),
        "members": pairs.enumerate().map(|(id, nodes)| json!({"id": id, "nodes": nodes, "group": "g"})).collect::<Value>(),
        "supports": (0..nodes).step_by(20).map(support).collect::<Value>(),
        "groups": [group],
        "lateral_restraints": "all",
        "load_cases": (0..cases).map(case).collect::<Value>(),
    })
}

/// The exit status, and all that was printed.
fn in_a_gigabyte(model: &Value, arguments: &str) -> (Option<i32>, String) {
    let desk = Desk::with("king-post");
    desk.write("model.json", model.to_string());
    let script = format!("ulimit -v 1000000; exec \"$0\" {arguments} 2>&1");
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_trussopt")]).current_dir(desk.path(""));
    let output = command.env("RAYON_NUM_THREADS", "1").output().unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn results_that_do_not_fit_are_refused_with_their_size() {
    let group = json!({"name": "g", "material": "s", "section": "CHS 114.3x5", "code": "EN1993"});
    let (status, text) = in_a_gigabyte(&girder(8321, 1000, &group), "analyze model.json");
    assert!(status == Some(1) && text.contains("needs about 4.2 GB of memory for its results"), "{text}");
}

/// A table of every section at every length would take 1.3 GB.
#[test]
fn a_long_catalogue_at_many_lengths_is_worked_out_on_demand() {
    let mut model = girder(4001, 1, &json!({"name": "g", "material": "s", "catalog": "own", "code": "EN1993"}));
    let section = |index: u32| json!({"name": format!("s{index}"), "shape": "CHS", "width": 0.04 + 2e-5 * f64::from(index), "thickness": 0.005});
    model["catalogs"] = json!([{"name": "own", "sections": (0..10_000).map(section).collect::<Value>()}]);
    let (status, text) = in_a_gigabyte(&model, "optimize model.json --evaluations 3");
    assert!(status == Some(0) && text.contains("Every limit holds"), "{text}");
}
