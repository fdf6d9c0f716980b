//! Builds a Warren girder of 12 m, sizes it and writes its report: `cargo run --example warren`.

use trussopt::{Description, Group, Load, LoadCase, Material, Member, Model, Node, Options, Support, UnitNames};

fn main() -> Result<(), trussopt::Error> {
    // Even nodes lie on the bottom chord, and odd ones on the top.
    let nodes = (0..=8).map(|i| Node::new(i, [1.5 * f64::from(i), 1.2 * f64::from(i % 2)]));
    let diagonals = (0..8).map(|i| Member::new(format!("D{i}"), i, i + 1, "web"));
    let chords = (0..7).map(|i| Member::new(format!("C{i}"), i, i + 2, if i % 2 == 0 { "bottom" } else { "top" }));
    let groups = ["top", "bottom", "web"].map(|name| Group::new(name, "S355").with_catalog("CHS").with_code("EN1993"));
    let roof = [1, 3, 5, 7].map(|node| Load::new(node, [0.0, -40.0]));
    let girder = Description::new(UnitNames::new("m", "kN", "kg").with_stress("MPa").with_area("cm2"))
        .with_name("Warren girder")
        .with_materials([Material::new("S355", 210_000.0, 7850.0).with_yield_stress(355.0)])
        .with_groups(groups)
        .with_nodes(nodes)
        .with_members(diagonals.chain(chords))
        .with_supports([Support::new(0, "xy"), Support::new(8, "y")])
        .with_lateral_restraints([1, 3, 5, 7]) // purlins hold the top chord out of the plane
        .with_load_cases([LoadCase::new("factored roof load").with_self_weight(true).with_loads(roof)]);

    let outcome = trussopt::optimize(&Model::new(girder)?, Options::new())?;
    println!("{}", outcome.report().to_text());
    outcome.report().write_html("warren.html")
}
