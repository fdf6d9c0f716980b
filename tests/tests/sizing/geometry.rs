//! Geometry is judged at the precision that people type.

use std::f64::consts::TAU;

use truss_sizing::description::{Description, Group, Load, LoadCase, Member, Node, Support};
use truss_sizing::{Check, Error, Model};

use crate::files::folder::{assert_refused, assert_said_once};
use crate::trusses::{analyze, in_s355, without_codes};

/// Nodes are numbered from 0, and their coordinates rounded to `decimals`.
fn truss(points: &[Vec<f64>], bars: &[[usize; 2]], supports: &[(usize, &str)], decimals: i32) -> Description {
    let scale = 10f64.powi(decimals);
    let rounded = |point: &Vec<f64>| point.iter().map(|value| (value * scale).round() / scale).collect::<Vec<_>>();
    let mut force = vec![0.0; points[0].len()];
    force[0] = 1.0;
    in_s355()
        .with_groups([Group::new("all", "S355").with_section("CHS 114.3x5").with_code("EN1993")])
        .with_nodes(points.iter().enumerate().map(|(id, point)| Node::new(id, rounded(point))))
        .with_members(bars.iter().enumerate().map(|(id, &[from, to])| Member::new(id, from, to, "all")))
        .with_supports(supports.iter().map(|&(node, fix)| Support::new(node, fix)))
        .with_load_cases([LoadCase::new("load").with_loads([Load::new(points.len() - 1, force)])])
}

fn between(from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect()
}

#[test]
fn a_node_where_the_braces_of_a_face_cross_is_a_mechanism_however_it_is_rounded() {
    for (size, decimals) in [(1.0, 12), (1.0, 3), (1.0, 2), (1.0, 1), (0.3, 2)] {
        for inset in [0.2, 0.3, 0.5, 0.7] {
            let corners = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [inset, inset, 5.0], [4.0 - inset, inset, 5.0]];
            let mut points: Vec<Vec<f64>> =
                corners.iter().map(|corner| corner.map(|value| value * size).into()).collect();
            points.push(between(&points[0], &points[3], 2.0 / (4.0 - inset)));
            let bars = [[0, 2], [1, 3], [2, 3], [0, 4], [1, 4], [2, 4], [3, 4]];
            let mut supports = vec![(0, "xyz"), (1, "xyz"), (2, "y"), (3, "y")];
            assert_refused(Model::new(truss(&points, &bars, &supports, decimals)), "node \"4\" can move");
            supports.push((4, "y"));
            Model::new(truss(&points, &bars, &supports, decimals)).unwrap();
        }
    }
}

#[test]
fn a_node_on_a_sloping_chord_and_a_member_over_it_are_found_however_they_are_rounded() {
    for decimals in [12, 3, 2, 1] {
        for share in [1.0 / 3.0, 0.47, 0.62] {
            let mut points = vec![vec![0.0, 0.0], vec![9.0, 0.0], vec![4.5, 2.0]];
            points.push(between(&points[0], &points[2], share));
            let model = |bars: &[[usize; 2]]| Model::new(truss(&points, bars, &[(0, "xy"), (1, "xy")], decimals));
            let overlapping = model(&[[0, 3], [3, 2], [2, 1], [3, 1], [0, 2]]);
            assert_refused(overlapping, r#"member "4" overlaps member"#);
            // Without its brace the node needs the bending of the chord, which only a load there asks for.
            let mut unbraced = truss(&points, &[[0, 3], [3, 2], [2, 1], [0, 1]], &[(0, "xy"), (1, "xy")], decimals);
            assert!(analyze(unbraced.clone()).cases[0].members[0].moment > Some(0.1));
            unbraced.load_cases[0].loads[0].node = 2_usize.into();
            assert_refused(Model::new(unbraced), "mechanism");
            model(&[[0, 3], [3, 2], [2, 1], [3, 1]]).unwrap();
        }
    }
}

/// A spherical cap of triangles, with six more nodes in each ring.
fn dome(span: f64, rise: f64, rings: usize, decimals: i32) -> Result<Model, Error> {
    let radius = (span * span / 4.0 + rise * rise) / (2.0 * rise);
    let index = |ring: usize, place: usize| if ring == 0 { 0 } else { 1 + 3 * ring * (ring - 1) + place % (6 * ring) };
    let mut points = vec![vec![0.0, 0.0, rise]];
    let mut bars = Vec::new();
    for ring in 1..=rings {
        let across = span / 2.0 * ring as f64 / rings as f64;
        let height = (radius * radius - across * across).sqrt() - radius + rise;
        for place in 0..6 * ring {
            let angle = TAU * place as f64 / (6 * ring) as f64;
            points.push(vec![across * angle.cos(), across * angle.sin(), height]);
            let inner = place - place / ring;
            bars.extend([[index(ring, place), index(ring, place + 1)], [index(ring, place), index(ring - 1, inner)]]);
            if place % ring != 0 {
                bars.push([index(ring, place), index(ring - 1, inner - 1)]);
            }
        }
    }
    let supports: Vec<_> = (index(rings, 0)..points.len()).map(|node| (node, "xyz")).collect();
    Model::new(truss(&points, &bars, &supports, decimals))
}

#[test]
fn shallow_domes_and_arches_are_sound() {
    for (span, rise, rings, decimals) in
        [(40.0, 2.0, 8, 3), (30.0, 1.5, 10, 12), (30.0, 1.5, 10, 3), (60.0, 6.0, 8, 2), (4.0, 0.3, 3, 3)]
    {
        dome(span, rise, rings, decimals).unwrap_or_else(|error| panic!("{span} by {rise}: {error}"));
    }
    let arch = [vec![0.0, 0.0], vec![10.0, 0.0], vec![5.0, 0.1]];
    Model::new(truss(&arch, &[[0, 2], [2, 1]], &[(0, "xy"), (1, "xy")], 3)).unwrap();
}

#[test]
fn with_a_code_a_design_beyond_linear_analysis_fails() {
    let arch = [vec![0.0, 0.0], vec![4.0, 0.0], vec![2.0, 0.015]];
    let mut description = truss(&arch, &[[0, 2], [2, 1]], &[(0, "xy"), (1, "xy")], 3);
    description.load_cases[0].loads[0].force = vec![0.0, 7.0];
    let checked = analyze(description.clone());
    assert!(!checked.feasible && checked.groups[0].utilization < 1.0);
    assert_eq!(checked.limits[0].check, Check::LinearAnalysis);

    let by_stress = analyze(without_codes(description));
    assert!(by_stress.feasible);
    assert_said_once(&by_stress.warnings, "too far for linear analysis");
}
