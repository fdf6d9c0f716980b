//! Plane trusses on a grid of rectangular panels.

use truss_sizing::description::{Description, LateralRestraints, Support};

use super::parts::{add_member, add_node, empty_truss, even_case};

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
fn grid(name: String, columns: usize, rows: usize, bracing: Bracing) -> Description {
    // The benchmarks pose the sizing of members alone.
    let mut truss = empty_truss(name).with_held(LateralRestraints::All).with_joints("unchecked");
    for row in 0..=rows {
        for column in 0..=columns {
            let here = truss.nodes.len();
            let above = here + columns + 1;
            add_node(&mut truss, [WIDTH * column as f64, HEIGHT * row as f64]);
            if column < columns {
                add_member(&mut truss, here, here + 1, "beam");
            }
            if row < rows {
                add_member(&mut truss, here, above, "post");
            }
            if column < columns && row < rows {
                let rises = column % 2 == 0;
                if rises || bracing == Bracing::Crossed {
                    add_member(&mut truss, here, above + 1, "brace");
                }
                if !rises || bracing == Bracing::Crossed {
                    add_member(&mut truss, here + 1, above, "brace");
                }
            }
        }
    }
    truss
}

/// A girder that is continuous over its supports, under a full load, a load on one half and uplift.
pub(super) fn girder(panels: usize, bracing: Bracing) -> Description {
    let spans = panels.div_ceil(PANELS_PER_SPAN);
    let support = |span| Support::new(span * panels / spans, if span == 0 { "xy" } else { "y" });
    let top = panels + 1..2 * (panels + 1);
    let truss = grid(format!("Girder of {panels} panels"), panels, 1, bracing);
    truss.with_supports((0..=spans).map(support)).with_load_cases([
        even_case("full", top.clone(), &[0.0, -10.0]),
        even_case("half", top.clone().take(panels / 2 + 1), &[0.0, -12.0]),
        even_case("uplift", top, &[0.3, 3.0]),
    ])
}

/// A braced wall on its two lower corners, under its floors' weight, and that with wind from either side.
pub(super) fn wall(storeys: usize) -> Description {
    let bays = 1 + storeys / STOREYS_PER_BAY;
    let floors = bays + 1..(bays + 1) * (storeys + 1);
    let truss = grid(format!("Wall of {storeys} storeys"), bays, storeys, Bracing::Crossed);
    truss.with_supports([Support::new(0, "xy"), Support::new(bays, "y")]).with_load_cases([
        even_case("floors", floors.clone(), &[0.0, -10.0]),
        even_case("west", floors.clone(), &[2.0, -7.0]),
        even_case("east", floors, &[-1.5, -7.0]),
    ])
}
