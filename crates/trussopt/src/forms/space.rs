//! Space trusses of round tubes.

use std::f64::consts::FRAC_1_SQRT_2;

use truss_sizing::description::{Allowance, Description, DisplacementLimit, Support};

use super::frame::{Coordinate, Frame, rounded, usual_range};
use super::loads::{self, Action, Pattern};
use super::settings::{Refusal, Settings, refuse};

/// The length of a bay unless their number is given, in m.
const USUAL_BAY: f64 = 3.0;
/// A grid of more squares makes a long model, and is slow to size.
const MOST_SQUARES: usize = 900;
const JOINTS: &str = "The joints are pins, and need their own design.";

fn bays(settings: &Settings) -> usize {
    settings.bays.unwrap_or((settings.span / USUAL_BAY).round().clamp(3.0, 16.0) as usize)
}

/// Each column and row of a rectangle.
fn places(columns: usize, rows: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..columns).flat_map(move |column| (0..rows).map(move |row| (column, row)))
}

/// A grid of square on square, with the bottom layer offset by half a bay.
pub fn grid(settings: &Settings, actions: &[Action], truss: Description) -> Result<Description, Refusal> {
    let (span, width, columns) = (settings.span, settings.width.unwrap_or(settings.span), bays(settings));
    let rows = (width / span * columns as f64).round().max(2.0) as usize;
    if columns * rows > MOST_SQUARES {
        return refuse(format!("the grid has {columns} by {rows} bays, more than the limit of {MOST_SQUARES} in all"));
    }
    let (along, across, shorter) = (span / columns as f64, width / rows as f64, span.min(width));
    let range = settings.depth.unwrap_or(usual_range(shorter / 24.0, shorter / 7.0));
    let zone = |kind: &str, column: f64, row: f64| {
        let is_inner = (column / columns as f64 - 0.5).abs().max((row / rows as f64 - 0.5).abs()) < 0.3001;
        format!("{} {kind}", if is_inner { "inner" } else { "outer" })
    };

    let mut frame = Frame::default();
    let mut layer = |letter: char, kind: &str, (columns, rows): (usize, usize), shift: f64, factor: f64| {
        let mut nodes = vec![Vec::new(); columns];
        for (column, row) in places(columns, rows) {
            let (x, y) = (column as f64 + shift, row as f64 + shift);
            let at = [Coordinate::fixed(x * along), Coordinate::fixed(y * across), Coordinate { offset: 0.0, factor }];
            let node = frame.node(format!("{letter}{column}.{row}"), at);
            nodes[column].push(node);
            if column > 0 {
                frame.member(nodes[column - 1][row], node, &zone(kind, x - 0.5, y));
            }
            if row > 0 {
                frame.member(nodes[column][row - 1], node, &zone(kind, x, y - 0.5));
            }
        }
        nodes
    };
    let top = layer('T', "top layer", (columns + 1, rows + 1), 0.0, 0.0);
    let bottom = layer('B', "bottom layer", (columns, rows), 0.5, -1.0);
    for ((column, row), (right, up)) in
        places(columns, rows).flat_map(|place| places(2, 2).map(move |corner| (place, corner)))
    {
        frame.member(
            bottom[column][row],
            top[column + right][row + up],
            &zone("diagonals", column as f64 + 0.5, row as f64 + 0.5),
        );
    }

    let mut supports = Vec::new();
    let mut forces = Vec::new();
    for (column, row) in places(columns + 1, rows + 1) {
        let name = frame.name(top[column][row]);
        let edges = i32::from(column % columns == 0) + i32::from(row % rows == 0);
        let fix = if (column, row) == (0, 0) {
            "xyz"
        } else if (column, row) == (columns, 0) {
            "yz"
        } else {
            "z"
        };
        supports.extend((edges > 0).then(|| Support::new(name, fix)));
        forces.push((name.to_owned(), vec![0.0, 0.0, -along * across * 0.5_f64.powi(edges)]));
    }
    let held = "The loads, in kN/m2, are vertical and even, and reach the nodes of the top layer. Walls or beams that do not \
                deflect carry every node along its edges.";
    let truss = frame
        .add_to(truss, range[0].midpoint(range[1]), "CHS")
        .with_name(format!("Space grid, {span} m by {width} m"))
        .with_supports(supports)
        .with_displacement_limits([DisplacementLimit::new("z", Allowance::SpanOver(250.0)).with_span(shorter)])
        .with_shape(frame.shape_variable("depth", range))
        .with_assumptions([held, JOINTS]);
    Ok(loads::add(truss, actions, |_| vec![Pattern { suffix: "", forces: forces.clone() }]))
}

/// A tower whose legs are straight from the base, whose width is the depth, to the top.
pub fn tower(settings: &Settings, actions: &[Action], truss: Description) -> Description {
    const CORNERS: [(f64, f64, char); 4] = [(-0.5, -0.5, 'A'), (0.5, -0.5, 'B'), (0.5, 0.5, 'C'), (-0.5, 0.5, 'D')];
    let (height, storeys) = (settings.span, bays(settings));
    let range = settings.depth.unwrap_or(usual_range(height / 16.0, height / 5.0));
    let top_width = settings.width.unwrap_or(rounded(range[0].min(height / 20.0)));

    let mut frame = Frame::default();
    let mut levels: Vec<[usize; 4]> = Vec::new();
    for level in 0..=storeys {
        let share = level as f64 / storeys as f64;
        let across = |side: f64| Coordinate { offset: side * share * top_width, factor: side * (1.0 - share) };
        let nodes = CORNERS.map(|(x, y, leg)| {
            frame.node(format!("{leg}{level}"), [across(x), across(y), Coordinate::fixed(share * height)])
        });
        for (corner, below) in levels.last().into_iter().flat_map(|below| (0..4).map(move |corner| (corner, below))) {
            let (next, part) = ((corner + 1) % 4, ["lower", "middle", "upper"][3 * (level - 1) / storeys]);
            frame.member(below[corner], nodes[corner], &format!("{part} legs"));
            frame.member(below[corner], nodes[next], &format!("{part} bracing"));
            frame.member(below[next], nodes[corner], &format!("{part} bracing"));
            frame.member(nodes[corner], nodes[next], "horizontals");
        }
        levels.push(nodes);
    }

    let at_level = |level: usize, force: [f64; 3]| {
        levels[level].map(|node| (frame.name(node).to_owned(), force.map(|part| part / 4.0).to_vec()))
    };
    let wind = |suffix, [x, y]: [f64; 2]| {
        let length = |level: usize| height / storeys as f64 * if level.is_multiple_of(storeys) { 0.5 } else { 1.0 };
        Pattern {
            suffix,
            forces: (0..=storeys)
                .flat_map(|level| at_level(level, [x * length(level), y * length(level), 0.0]))
                .collect(),
        }
    };
    let patterns = |action: &Action| match action.name.to_lowercase().contains("wind") && !action.is_permanent() {
        true => vec![wind(" on a face", [1.0, 0.0]), wind(" on a corner", [FRAC_1_SQRT_2; 2])],
        false => vec![Pattern { suffix: "", forces: at_level(storeys, [0.0, 0.0, -1.0]).into() }],
    };
    let loaded = "A load with \"wind\" in its name is in kN/m, even over the height, and the same on a face as on a corner, \
                  whatever the tower's width. Any other is in kN, and bears down on the top.";
    let truss = frame
        .add_to(truss, range[0].midpoint(range[1]), "CHS")
        .with_up("z")
        .with_name(format!("Tower, {height} m"))
        .with_supports(levels[0].map(|node| Support::new(frame.name(node), "xyz")))
        .with_displacement_limits([DisplacementLimit::new("xy", Allowance::SpanOver(150.0)).with_span(height)])
        .with_shape(frame.shape_variable("base width", range))
        .with_assumptions([loaded, JOINTS]);
    loads::add(truss, actions, patterns)
}
