//! Plane trusses on a grid of rectangular panels.

use super::draft::{Draft, Load, LoadCase, Support};

/// The sides of a panel, in m.
const WIDTH: f64 = 3.0;
const HEIGHT: f64 = 2.5;
/// The most panels between a girder's supports.
const PANELS_PER_SPAN: usize = 12;
/// A wall has one bay for so many storeys, and one more.
const STOREYS_PER_BAY: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Bracing {
    Single,
    Crossed,
}

/// The nodes are numbered row by row, from the bottom left.
fn grid(columns: usize, rows: usize, bracing: Bracing) -> Draft {
    let mut draft = Draft { is_plane: true, ..Draft::default() };
    for row in 0..=rows {
        for column in 0..=columns {
            let here = draft.nodes.len();
            let above = here + columns + 1;
            draft.nodes.push([WIDTH * column as f64, HEIGHT * row as f64, 0.0]);
            if column < columns {
                draft.add_member(here, here + 1, "beam");
            }
            if row < rows {
                draft.add_member(here, above, "post");
            }
            if column < columns && row < rows {
                let rises = column % 2 == 0;
                if rises || bracing == Bracing::Crossed {
                    draft.add_member(here, above + 1, "brace");
                }
                if !rises || bracing == Bracing::Crossed {
                    draft.add_member(here + 1, above, "brace");
                }
            }
        }
    }
    draft
}

fn case(name: &'static str, nodes: impl Iterator<Item = usize>, [x, y]: [f64; 2]) -> LoadCase {
    LoadCase { name, loads: nodes.map(|node| Load { node, force: [x, y, 0.0] }).collect() }
}

/// A girder that is continuous over its supports, under a full load, a load on one half and uplift.
pub(super) fn girder(panels: usize, bracing: Bracing) -> Draft {
    let spans = panels.div_ceil(PANELS_PER_SPAN);
    let support = |span| Support { node: span * panels / spans, fix: if span == 0 { "xy" } else { "y" } };
    let top = panels + 1..2 * (panels + 1);
    Draft {
        name: format!("Girder of {panels} panels"),
        supports: (0..=spans).map(support).collect(),
        cases: vec![
            case("full", top.clone(), [0.0, -10.0]),
            case("half", top.clone().take(panels / 2 + 1), [0.0, -12.0]),
            case("uplift", top, [0.3, 3.0]),
        ],
        ..grid(panels, 1, bracing)
    }
}

/// A braced wall on its two lower corners, under its floors' weight, and that with wind from either side.
pub(super) fn wall(storeys: usize) -> Draft {
    let bays = 1 + storeys / STOREYS_PER_BAY;
    let floors = bays + 1..(bays + 1) * (storeys + 1);
    Draft {
        name: format!("Wall of {storeys} storeys"),
        supports: vec![Support { node: 0, fix: "xy" }, Support { node: bays, fix: "y" }],
        cases: vec![
            case("floors", floors.clone(), [0.0, -10.0]),
            case("west", floors.clone(), [2.0, -7.0]),
            case("east", floors, [-1.5, -7.0]),
        ],
        ..grid(bays, storeys, Bracing::Crossed)
    }
}
