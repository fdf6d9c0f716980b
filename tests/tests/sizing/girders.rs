//! Small welded girders, drawn at random.

use ga_core::Random;
use truss_sizing::description::{
    Combination, Description, DisplacementLimit, Group, LateralRestraints, LineLoad, Load, LoadCase, Member, Node,
    PointLoad, Support,
};

use crate::trusses::in_s355;

/// A Warren or a Pratt girder over one span or two, with so many groups of braces. Each is open over one catalogue.
pub fn girder(seed: u64, bays: usize, brace_groups: usize) -> Description {
    let mut random = Random::new(seed);
    let catalog = ["CHS", "SHS", "RHS", "SHS-cold"][random.below(4)];
    let (is_warren, is_continuous) = (random.chance(0.5), random.chance(0.3));
    let bay = random.between(1.8, 2.6);
    let depth = bay * random.between(0.62, 0.9);
    let load = random.between(80.0, 260.0) / bays as f64;

    let (bottom, top) = (|index: usize| format!("B{index}"), |index: usize| format!("T{index}"));
    let tops = if is_warren { bays } else { bays + 1 };
    let offset = if is_warren { 0.5 } else { 0.0 };
    let mut nodes: Vec<Node> = (0..=bays).map(|index| Node::new(bottom(index), [bay * index as f64, 0.0])).collect();
    nodes.extend((0..tops).map(|index| Node::new(top(index), [bay * (index as f64 + offset), depth])));

    let mut braces = Vec::new();
    for index in 0..bays {
        let falls = is_warren || 2 * index < bays;
        let diagonal = if falls { (top(index), bottom(index + 1)) } else { (bottom(index), top(index + 1)) };
        braces.extend([(bottom(index), top(index)), diagonal]);
    }
    braces.extend((!is_warren).then(|| (bottom(bays), top(bays))));
    let count = braces.len();
    let braces = braces
        .into_iter()
        .enumerate()
        .map(|(index, ends)| (ends, format!("braces {}", index.min(count - 1 - index) % brace_groups)));
    let bars = (1..tops).map(|index| ((top(index - 1), top(index)), "top".to_owned()));
    let bars =
        bars.chain((0..bays).map(|index| ((bottom(index), bottom(index + 1)), "bottom".to_owned()))).chain(braces);

    let chords = ["top", "bottom"].map(|name| Group::new(name, "S355").with_chord(true));
    let groups = chords.into_iter().chain((0..brace_groups).map(|index| Group::new(format!("braces {index}"), "S355")));
    let loads = |count: usize, force: f64| (0..count).map(move |index| Load::new(top(index), [0.0, force]));
    let mut supports = vec![Support::new("B0", "xy"), Support::new(bottom(bays), "y")];
    supports.extend(is_continuous.then(|| Support::new(bottom(bays / 2), "y")));
    in_s355()
        .with_nodes(nodes)
        .with_supports(supports)
        .with_groups(groups.map(|group| group.with_catalog(catalog).with_code("EN1993")))
        .with_members(bars.enumerate().map(|(index, ((from, to), group))| Member::new(index + 1, from, to, group)))
        .with_load_cases([
            LoadCase::new("dead").with_self_weight(true).with_loads(loads(tops, -load)),
            LoadCase::new("drift").with_loads(loads(tops / 2, -load)),
            LoadCase::new("wind").with_loads(loads(tops, load)),
        ])
        .with_combinations([
            Combination::new("down", [("dead", 1.35), ("drift", 1.5)]),
            Combination::new("up", [("dead", 1.0), ("wind", 1.5)]),
        ])
        .with_displacement_limits([DisplacementLimit::new("y", bay * bays as f64 / random.between(250.0, 700.0))])
        .with_held(LateralRestraints::All)
        .with_joints("welded")
}

/// The same girder with its loads between the nodes: a deck along the top chord, and the others on purlins. Half of them
/// leave their joints unchecked.
pub fn with_loaded_chord(seed: u64, mut girder: Description) -> Description {
    let mut random = Random::new(seed);
    let bay = girder.nodes[1].at[0];
    let last = girder.members.iter().filter(|member| member.group == "top").count();
    for case in &mut girder.load_cases {
        let loads = std::mem::take(&mut case.loads);
        if case.name == "dead" {
            case.line_loads.push(LineLoad::new([0.0, 0.5 * loads[0].force[1] / bay]).with_groups(["top"]));
            continue;
        }
        let purlins = loads.into_iter().zip(1..=last).map(|(load, member)| PointLoad {
            member: member.into(),
            at: random.between(0.1, 0.9),
            force: vec![0.0, 0.5 * load.force[1]],
        });
        case.point_loads.extend(purlins);
    }
    girder.with_joints(if seed.is_multiple_of(2) { "welded" } else { "unchecked" })
}
