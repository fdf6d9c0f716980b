use super::draft::{DisplacementLimit, Draft, Load, LoadCase, Member, Sizes, Support};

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
    draft(levels).to_ron(sizes.fields())
}

pub(super) fn draft(levels: usize) -> Draft {
    let levels = levels.max(1);
    let height = LEVEL_HEIGHT * levels as f64;
    Draft {
        name: format!("Tower of {levels} levels"),
        nodes: nodes(levels),
        supports: (0..CORNERS).map(|corner| Support { node: node(0, corner), fix: "xyz" }).collect(),
        members: members(levels),
        cases: vec![
            LoadCase { name: "face", loads: wind(levels, 3.0, 0.0) },
            LoadCase { name: "corner", loads: wind(levels, 2.4, 2.4) },
        ],
        displacement_limit: Some(DisplacementLimit { directions: "xy", limit: height / HEIGHT_OVER_SWAY }),
        ..Draft::default()
    }
}

/// Level 0 is the ground, and the corners go round.
fn node(level: usize, corner: usize) -> usize {
    CORNERS * level + corner % CORNERS
}

fn nodes(levels: usize) -> Vec<[f64; 3]> {
    let mut nodes = Vec::new();
    for level in 0..=levels {
        let half = TOP_HALF_WIDTH + TAPER * (levels - level) as f64;
        for [x, y] in [[-half, -half], [half, -half], [half, half], [-half, half]] {
            nodes.push([x, y, LEVEL_HEIGHT * level as f64]);
        }
    }
    nodes
}

fn members(levels: usize) -> Vec<Member> {
    let mut members = Vec::new();
    for level in 1..=levels {
        let mut add =
            |from, to, part: &str| members.push(Member { ends: [from, to], group: format!("{part} {level}") });
        for corner in 0..CORNERS {
            add(node(level - 1, corner), node(level, corner), "legs");
            add(node(level - 1, corner), node(level, corner + 1), "bracing");
            add(node(level - 1, corner + 1), node(level, corner), "bracing");
            add(node(level, corner), node(level, corner + 1), "struts");
        }
        add(node(level, 0), node(level, 2), "struts");
    }
    members
}

/// `x` and `y` are the wind's force in kN on each node above the ground.
fn wind(levels: usize, x: f64, y: f64) -> Vec<Load> {
    (node(1, 0)..node(levels + 1, 0)).map(|node| Load { node, force: [x, y, -NODE_WEIGHT] }).collect()
}
