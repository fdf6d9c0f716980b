use truss_sizing::description::{Description, DisplacementLimit, Support};

use super::parts::{Sizes, add_member, add_node, empty_truss, even_case, to_ron};

const CORNERS: usize = 4;
/// In m.
const LEVEL_HEIGHT: f64 = 3.0;
/// Half the side at the top, in m.
const TOP_HALF_WIDTH: f64 = 1.0;
/// What each level down adds to it, in m.
const TAPER: f64 = 0.12;
/// The weight on each node above the ground, in kN.
const NODE_WEIGHT: f64 = 3.0;
/// The height over the sway allowed.
const HEIGHT_OVER_SWAY: f64 = 400.0;

/// A square tapered tower of `levels` levels of 3 m, with 17 members and three groups in each, under wind on a
/// face and on a corner.
pub fn tower(levels: usize, sizes: Sizes) -> String {
    to_ron(truss(levels), &sizes.group())
}

pub(super) fn truss(levels: usize) -> Description {
    let levels = levels.max(1);
    let mut truss = empty_truss(format!("Tower of {levels} levels"));
    for level in 0..=levels {
        let half = TOP_HALF_WIDTH + TAPER * (levels - level) as f64;
        for [x, y] in [[-half, -half], [half, -half], [half, half], [-half, half]] {
            add_node(&mut truss, [x, y, LEVEL_HEIGHT * level as f64]);
        }
    }
    for level in 1..=levels {
        let mut add = |from, to, part: &str| add_member(&mut truss, from, to, &format!("{part} {level}"));
        for corner in 0..CORNERS {
            add(node(level - 1, corner), node(level, corner), "legs");
            add(node(level - 1, corner), node(level, corner + 1), "bracing");
            add(node(level - 1, corner + 1), node(level, corner), "bracing");
            add(node(level, corner), node(level, corner + 1), "struts");
        }
        add(node(level, 0), node(level, 2), "struts");
    }
    // The wind's force is in kN on each node above the ground.
    let wind = |name, x, y| even_case(name, node(1, 0)..node(levels + 1, 0), &[x, y, -NODE_WEIGHT]);
    truss
        .with_supports((0..CORNERS).map(|corner| Support::new(node(0, corner), "xyz")))
        .with_load_cases([wind("face", 3.0, 0.0), wind("corner", 2.4, 2.4)])
        .with_displacement_limits([DisplacementLimit::new("xy", LEVEL_HEIGHT * levels as f64 / HEIGHT_OVER_SWAY)])
}

/// Level 0 is the ground, and the corners go round.
fn node(level: usize, corner: usize) -> usize {
    CORNERS * level + corner % CORNERS
}
