//! A ribbed dome with an open crown.

use std::f64::consts::TAU;

use truss_sizing::description::{Description, Support};

use super::parts::{add_member, add_node, empty_truss, even_case};

/// The rings lie on a sphere, between these angles above its equator, in radians.
const LOWEST_RING: f64 = 0.3;
const HIGHEST_RING: f64 = 1.15;
/// Between two rings, in m.
const RIB_LENGTH: f64 = 2.5;

/// `rings` rings above the ground with crossed bracing between them, under snow on all and on half, and wind.
pub(super) fn dome(rings: usize) -> Description {
    let ribs = 4 + 2 * rings;
    let step = (HIGHEST_RING - LOWEST_RING) / rings as f64;
    let radius = RIB_LENGTH / step;
    let node = |ring: usize, rib: usize| ring * ribs + rib % ribs;

    let mut truss = empty_truss(format!("Dome of {rings} rings"));
    for ring in 0..=rings {
        let (height, width) = libm::sincos(LOWEST_RING + step * ring as f64);
        for rib in 0..ribs {
            let (y, x) = libm::sincos(TAU * rib as f64 / ribs as f64);
            add_node(&mut truss, [radius * width * x, radius * width * y, radius * height]);
            if ring == 0 {
                truss.supports.push(Support::new(rib, "xyz"));
                continue;
            }
            add_member(&mut truss, node(ring - 1, rib), node(ring, rib), "rib");
            add_member(&mut truss, node(ring, rib), node(ring, rib + 1), "ring");
            add_member(&mut truss, node(ring - 1, rib), node(ring, rib + 1), "brace");
            add_member(&mut truss, node(ring - 1, rib + 1), node(ring, rib), "brace");
        }
    }
    let count = truss.nodes.len();
    let on_ribs = |loaded_ribs: usize| (ribs..count).filter(move |node| node % ribs < loaded_ribs);
    truss.with_load_cases([
        even_case("snow", on_ribs(ribs), &[0.0, 0.0, -10.0]),
        even_case("drift", on_ribs(ribs / 2), &[0.0, 0.0, -8.0]),
        even_case("wind", on_ribs(ribs), &[2.0, 1.0, 2.0]),
    ])
}
