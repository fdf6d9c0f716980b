//! Removable groups, and caps on distinct sizes.

use std::collections::BTreeSet;

use black_box_tests::{assert_close, truss};
use ga_core::{Evaluation, Optimizer};
use truss_sizing::description::{Description, DistinctSizes, Group, Member};
use truss_sizing::{Analysis, Check, Model};
use trussopt_solvers::BuiltIn;

use crate::outcomes::{confirmed_optimum, sized};
use crate::shape::canopy;

const AREAS: [f64; 3] = [4.0, 14.0, 26.0];

/// The 10-bar truss in six groups, with three sizes and a displacement limit of its own.
fn small(limit: f64) -> Description {
    let mut truss = truss("truss10-discrete").to_description();
    truss.groups.truncate(6);
    truss.groups.iter_mut().for_each(|group| group.areas = Some(AREAS.into()));
    for (member, group) in truss.members.iter_mut().zip([1, 2, 1, 3, 4, 2, 5, 6, 3, 2]) {
        member.group = group.to_string();
    }
    truss.displacement_limits[0].limit = limit.into();
    truss
}

/// The mass and the number of sizes of every feasible design. Each is a plain model of its own.
fn enumerate(truss: &Description, may_remove: bool) -> Vec<(f64, usize)> {
    let mut designs = Vec::new();
    for layout in if may_remove { 1..64 } else { 63..64 } {
        let mut rest = truss.clone();
        rest.groups.retain(|group| layout >> (group.name.parse::<u32>().unwrap() - 1) & 1 == 1);
        rest.members.retain(|member| rest.groups.iter().any(|group| group.name == member.group));
        rest.nodes.retain(|node| rest.members.iter().any(|member| member.nodes.contains(&node.id)));
        rest.supports.retain(|support| rest.nodes.iter().any(|node| node.id == support.node));
        let groups = rest.groups.len() as u32;
        let Ok(mut problem) = Model::new(rest).and_then(|model| model.problem()) else { continue };
        for code in 0..3_usize.pow(groups) {
            let choices: Vec<usize> = (0..groups).map(|group| code / 3_usize.pow(group) % 3).collect();
            let found = Evaluation::of(&mut problem, &choices.iter().map(|&choice| AREAS[choice]).collect::<Vec<_>>());
            if found.inequalities.iter().all(|&excess| excess <= 0.0) {
                designs.push((found.objective, BTreeSet::from_iter(choices).len()));
            }
        }
    }
    designs
}

fn sizes(analysis: &Analysis, groups: std::ops::Range<usize>) -> usize {
    let used = analysis.groups[groups].iter().filter(|group| !group.removed);
    BTreeSet::from_iter(used.map(|group| (group.area.to_bits(), &group.section))).len()
}

#[test]
fn removal_and_caps_match_enumeration_for_memetic_and_a_genetic_solver() {
    for (limit, may_remove) in [(2.5, true), (2.5, false), (4.5, true), (4.5, false)] {
        let designs = enumerate(&small(limit), may_remove);
        for cap in 1..=3 {
            let least =
                designs.iter().filter(|&&(_, sizes)| sizes <= cap).map(|&(mass, _)| mass).fold(f64::MAX, f64::min);
            let mut truss = small(limit).with_max_distinct_sizes([DistinctSizes::new(cap)]);
            truss.groups.iter_mut().for_each(|group| group.removable = Some(may_remove));
            let model = Model::new(truss).unwrap();
            let mut problem = model.problem().unwrap();
            // On the hardest of these, about one genetic run in three finds the optimum.
            let genetic = (1..=20).filter_map(|seed| {
                let mut optimizer = Optimizer::new(&problem, BuiltIn::named("apm", 100).unwrap(), 3000, seed).unwrap();
                let best = optimizer.run(&mut problem).unwrap().best;
                best.feasible.then_some(best.evaluation.objective)
            });
            let found = [confirmed_optimum(&model, 100_000).mass, genetic.fold(f64::MAX, f64::min)];
            assert_close(&found, &[least; 2], 1e-12);
        }
    }
}

/// Two sizes come within 1.2%, and the third has only to part the two smallest groups. The mass is from an enumeration.
#[test]
fn a_spare_size_goes_to_the_smallest_groups_too() {
    let cantilever = r#"(
        version: 1,
        units: (length: "in", force: "kip", mass: "lb"),
        materials: [(name: "metal", youngs_modulus: 10000, density: 0.1)],
        nodes: [
            (id: 0, at: [0, 0]), (id: 1, at: [0, 240]), (id: 2, at: [360, 0]),
            (id: 3, at: [360, 300]), (id: 4, at: [720, 0]), (id: 5, at: [720, 180]),
        ],
        supports: [(node: 0, fix: "xy"), (node: 1, fix: "xy")],
        groups: [GROUPS],
        members: [
            (id: 1, nodes: [0, 2], group: "6"), (id: 2, nodes: [1, 3], group: "3"), (id: 3, nodes: [2, 3], group: "5"),
            (id: 4, nodes: [0, 3], group: "5"), (id: 5, nodes: [1, 2], group: "1"), (id: 6, nodes: [2, 4], group: "2"),
            (id: 7, nodes: [3, 5], group: "4"), (id: 8, nodes: [4, 5], group: "5"), (id: 9, nodes: [2, 5], group: "0"),
            (id: 10, nodes: [3, 4], group: "1"),
        ],
        load_cases: [
            (name: "middle", loads: [(node: 3, force: [0, -100])]),
            (name: "tip", loads: [(node: 5, force: [30, -100])]),
        ],
        displacement_limits: [(directions: "xy", limit: 6)],
        max_distinct_sizes: [(count: 3)],
    )"#;
    let rest = r#"material: "metal", areas: [2, 3, 11, 26], stress_limit: (tension: 25, compression: 25)"#;
    let groups: String = (0..7).map(|name| format!("(name: \"{name}\", {rest}),")).collect();
    let model = Model::parse(&cantilever.replace("GROUPS", &groups)).unwrap();
    assert_close(&[confirmed_optimum(&model, 100_000).mass], &[3005.618178824273], 1e-12);
}

#[test]
fn the_singular_optimum_is_reached() {
    let found = confirmed_optimum(&truss("truss3-singular"), 500);
    assert_close(&found.groups.iter().map(|group| group.area).collect::<Vec<_>>(), &[8.0, 1.5, 0.0], 1e-6);
    assert_eq!((found.nodes.len(), found.members.len(), found.groups[2].removed), (3, 2, true));
}

#[test]
fn a_ground_structure_keeps_the_idle_members_that_make_it_stable() {
    assert_close(&[confirmed_optimum(&truss("twotier-topology"), 6000).mass], &[193.2], 1e-6);
}

#[test]
fn candidates_may_overlap_but_survivors_may_not() {
    let model = canopy(&[]).unwrap();
    let analyze = |tip, long| {
        model.design_from_text(&["SHS 80x80x4", "SHS 80x80x4", "removed", "SHS 60x60x4", "9", tip, long])?.analyze()
    };
    assert_eq!(analyze("SHS 40x40x3.2", "0").unwrap().members.len(), 8);
    assert!(analyze("SHS 40x40x3.2", "2").unwrap_err().to_string().contains("overlap, so one must be removed"));
    assert!(model.design_from_text(&["0"; 7]).unwrap_err().to_string().contains("group \"bottom\""));

    // A rod and a tube between the same nodes.
    let rod = Group::new("rod", "S355").with_area_range(0.1, 9.0).with_stress_limit(355.0, 1.0).with_removable(true);
    let either = model.to_description().with_groups([rod]).with_members([Member::new(11, "B", "D", "rod")]);
    let found = confirmed_optimum(&Model::new(either).unwrap(), 1500);
    assert_ne!(found.groups[3].removed, found.groups[7].removed);
}

#[test]
fn a_node_with_a_load_or_a_mass_stays() {
    for edit in [("force: [0, 0]", "force: [0, -0.1]"), ("    shape: [", "masses: [(node: \"F\", mass: 1)], shape: [")]
    {
        assert_eq!(confirmed_optimum(&canopy(&[edit]).unwrap(), 1500).nodes.len(), 6);
    }
}

#[test]
fn caps_within_caps_all_hold_and_a_fixed_size_counts() {
    let mut tower = truss("truss72-continuous").to_description();
    (tower.groups[1].area, tower.groups[1].area_range) = (Some(0.6), None);
    let first_four = DistinctSizes::new(2).with_groups(["1", "2", "3", "4"]);
    let model = Model::new(tower.with_max_distinct_sizes([DistinctSizes::new(4), first_four])).unwrap();
    let found = confirmed_optimum(&model, 1500);
    assert!(sizes(&found, 0..4) == 2 && sizes(&found, 2..16) == 4 && found.mass < 410.0, "{}", found.mass);
}

#[test]
fn a_cap_that_cannot_be_met_fails_by_name() {
    let model = canopy(&[("count: 2, groups: [", "count: 1, groups: [\"post\", ")]).unwrap();
    let found = sized(&model, 300, 1);
    let cap = found.limits.iter().find(|limit| limit.check == Check::DistinctSizes).unwrap();
    assert!(!found.feasible && (cap.value, cap.limit) == (2.0, 1.0));
}
