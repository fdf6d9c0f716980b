//! A ribbed dome with an open crown.

use std::f64::consts::TAU;

use super::draft::{Draft, Load, LoadCase, Support};

/// The rings lie on a sphere, between these angles above its equator, in radians.
const LOWEST_RING: f64 = 0.3;
const HIGHEST_RING: f64 = 1.15;
/// Between two rings, in m.
const RIB_LENGTH: f64 = 2.5;

/// `rings` rings above the ground with crossed bracing between them, under snow on all and on half, and wind.
pub(super) fn dome(rings: usize) -> Draft {
    let ribs = 4 + 2 * rings;
    let step = (HIGHEST_RING - LOWEST_RING) / rings as f64;
    let radius = RIB_LENGTH / step;
    let node = |ring: usize, rib: usize| ring * ribs + rib % ribs;

    let mut draft = Draft { name: format!("Dome of {rings} rings"), ..Draft::default() };
    for ring in 0..=rings {
        let (height, width) = libm::sincos(LOWEST_RING + step * ring as f64);
        for rib in 0..ribs {
            let (y, x) = libm::sincos(TAU * rib as f64 / ribs as f64);
            draft.nodes.push([radius * width * x, radius * width * y, radius * height]);
            if ring == 0 {
                draft.supports.push(Support { node: rib, fix: "xyz" });
                continue;
            }
            draft.add_member(node(ring - 1, rib), node(ring, rib), "rib");
            draft.add_member(node(ring, rib), node(ring, rib + 1), "ring");
            draft.add_member(node(ring - 1, rib), node(ring, rib + 1), "brace");
            draft.add_member(node(ring - 1, rib + 1), node(ring, rib), "brace");
        }
    }
    let on_ribs = |name, loaded_ribs: usize, force| {
        let nodes = (ribs..draft.nodes.len()).filter(|node| node % ribs < loaded_ribs);
        LoadCase { name, loads: nodes.map(|node| Load { node, force }).collect() }
    };
    draft.cases = vec![
        on_ribs("snow", ribs, [0.0, 0.0, -10.0]),
        on_ribs("drift", ribs / 2, [0.0, 0.0, -8.0]),
        on_ribs("wind", ribs, [2.0, 1.0, 2.0]),
    ];
    draft
}
