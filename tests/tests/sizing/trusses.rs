//! Small plane trusses in S355, in m and kN, for tests to vary.

use truss_sizing::description::{Description, Group, Load, LoadCase, Material, Member, Node, Support, UnitNames};
use truss_sizing::{Analysis, JointResult, Model};

/// The units and the material, and nothing else.
pub fn in_s355() -> Description {
    Description::new(UnitNames::new("m", "kN", "kg").with_stress("MPa").with_area("cm2"))
        .with_materials([Material::new("S355", 210_000.0, 7850.0).with_yield_stress(355.0)])
}

/// Each group has its name, its section, and its members as pairs of nodes such as `"A-B B-C"`. They are numbered from 1.
pub fn plane(nodes: &[(&str, f64, f64)], supports: &[(&str, &str)], groups: &[(&str, &str, &str)]) -> Description {
    let members = groups.iter().flat_map(|&(name, _, pairs)| pairs.split(' ').map(move |pair| (name, pair)));
    let members = members.map(|(group, pair)| (group, pair.split_once('-').unwrap()));
    let group = |&(name, section, _): &(&str, &str, &str)| Group::new(name, "S355").with_section(section);
    in_s355()
        .with_nodes(nodes.iter().map(|&(id, x, y)| Node::new(id, [x, y])))
        .with_supports(supports.iter().map(|&(node, fix)| Support::new(node, fix)))
        .with_groups(groups.iter().map(|entry| group(entry).with_code("EN1993")))
        .with_members(members.zip(1..).map(|((group, (from, to)), id)| Member::new(id, from, to, group)))
}

/// The same force, downward, on each of these nodes.
pub fn down(name: &str, nodes: &str, force: f64) -> LoadCase {
    LoadCase::new(name).with_loads(nodes.split(' ').map(|node| Load::new(node, [0.0, -force])))
}

pub const TOP: &str = "t0 t1 t2 t3 t4 t5";

/// A Warren girder of 18 m by 1.8 m with the nodes b0 to b6 and t0 to t5, and these sections at its top, its bottom and in
/// its web. It has no loads, and says nothing of restraints, chords or joints.
pub fn warren([top, bottom, web]: [&str; 3]) -> Description {
    let names: Vec<String> = (0..13).map(|place| format!("{}{}", ["b", "t"][place % 2], place / 2)).collect();
    let node = |place: usize| (names[place].as_str(), 1.5 * place as f64, 1.8 * (place % 2) as f64);
    let pairs = |first: usize, step: usize| {
        let pairs = (first..13 - step).step_by(step).map(|place| format!("{}-{}", names[place], names[place + step]));
        pairs.collect::<Vec<_>>().join(" ")
    };
    let groups = [("top", top, &*pairs(1, 2)), ("bottom", bottom, &*pairs(0, 2)), ("web", web, &*pairs(0, 1))];
    plane(&Vec::from_iter((0..13).map(node)), &[("b0", "xy"), ("b6", "y")], &groups)
}

/// With a limit on stress in each group in place of its code.
pub fn without_codes(mut truss: Description) -> Description {
    for group in &mut truss.groups {
        *group = group.clone().with_stress_limit(355.0, 355.0);
        group.code = None;
    }
    truss
}

#[track_caller]
pub fn analyze(truss: Description) -> Analysis {
    crate::files::folder::analysis(Model::new(truss))
}

pub fn joint<'a>(analysis: &'a Analysis, node: &str) -> &'a JointResult {
    analysis.joints.iter().find(|joint| joint.node.to_string() == node).unwrap()
}
