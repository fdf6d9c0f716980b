//! The mechanical designs of Silva (2011), section 6.3, with each constraint as a ratio less 1.

use std::f64::consts::{PI, SQRT_2};

use ga_core::Variable;

use crate::formula::{Formula, cube, parts, reals, square};

pub(crate) fn named(name: &str) -> Option<Formula> {
    let coil = || reals(&[(1, 2.0, 15.0), (1, 0.25, 1.3), (1, 0.05, 2.0)]);
    Some(match name {
        "spring" => Formula::new(coil(), 4, 0, |x, g, _| spring(x, g, 71785.0)),
        "spring-71875" => Formula::new(coil(), 4, 0, |x, g, _| spring(x, g, 71875.0)),
        "speed-reducer" => {
            let mut variables =
                reals(&[(1, 2.6, 3.6), (1, 0.7, 0.8), (1, 7.3, 8.3), (1, 7.8, 8.3), (1, 2.9, 3.9), (1, 5.0, 5.5)]);
            variables.insert(2, Variable::integer(17, 28));
            Formula::new(variables, 11, 0, speed_reducer)
        }
        "welded-beam" => Formula::new(reals(&[(1, 0.125, 10.0), (3, 0.1, 10.0)]), 5, 0, welded_beam),
        "pressure-vessel" => {
            let plate = Variable::catalog((1..=80).map(|sixteenths| f64::from(sixteenths) / 16.0));
            Formula::new([vec![plate; 2], reals(&[(2, 10.0, 200.0)])].concat(), 4, 0, pressure_vessel)
        }
        "cantilever" => {
            let widths = [
                vec![Variable::integer(1, 5)],
                vec![Variable::catalog([2.4, 2.6, 2.8, 3.1]); 2],
                reals(&[(2, 1.0, 5.0)]),
            ];
            let heights = [
                vec![Variable::integer(30, 65)],
                vec![Variable::catalog([45.0, 50.0, 55.0, 60.0]); 2],
                reals(&[(2, 30.0, 65.0)]),
            ];
            Formula::new([widths.concat(), heights.concat()].concat(), 11, 0, cantilever)
        }
        _ => return None,
    })
}

/// The variables are the active coils, their mean diameter and that of the wire.
///
/// The literature has 71785 for `constant`; the dissertation's own results belong to 71875.
fn spring(x: &[f64], g: &mut [f64], constant: f64) -> f64 {
    let [coils, diameter, wire] = parts(x);
    g[0] = 1.0 - cube(diameter) * coils / (constant * square(square(wire)));
    g[1] = (4.0 * square(diameter) - wire * diameter) / (12566.0 * (diameter * cube(wire) - square(square(wire))))
        + 1.0 / (5108.0 * square(wire))
        - 1.0;
    g[2] = 1.0 - 140.45 * wire / (square(diameter) * coils);
    g[3] = (diameter + wire) / 1.5 - 1.0;
    (coils + 2.0) * diameter * square(wire)
}

#[expect(clippy::approx_constant, reason = "the problem is defined with 0.7854, not with π/4")]
fn speed_reducer(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4, x5, x6, x7] = parts(x);
    g[0] = 27.0 / (x1 * square(x2) * x3) - 1.0;
    g[1] = 397.5 / (x1 * square(x2) * square(x3)) - 1.0;
    g[2] = 1.93 * cube(x4) / (x2 * x3 * square(square(x6))) - 1.0;
    g[3] = 1.93 * cube(x5) / (x2 * x3 * square(square(x7))) - 1.0;
    g[4] = (square(745.0 * x4 / (x2 * x3)) + 1.69e7).sqrt() / (110.0 * cube(x6)) - 1.0;
    g[5] = (square(745.0 * x5 / (x2 * x3)) + 157500000.0).sqrt() / (85.0 * cube(x7)) - 1.0;
    g[6] = x2 * x3 / 40.0 - 1.0;
    g[7] = 1.0 - x1 / (5.0 * x2);
    g[8] = x1 / (12.0 * x2) - 1.0;
    g[9] = (1.5 * x6 + 1.9) / x4 - 1.0;
    g[10] = (1.1 * x7 + 1.9) / x5 - 1.0;
    0.7854 * x1 * square(x2) * (3.3333 * square(x3) + 14.9334 * x3 - 43.0934) - 1.508 * x1 * (square(x6) + square(x7))
        + 7.4777 * (cube(x6) + cube(x7))
        + 0.7854 * (x4 * square(x6) + x5 * square(x7))
}

/// The variables are the weld's size and length, and the bar's height and width.
///
/// This is the form with five constraints, in which 0.707 is not 1/√2.
fn welded_beam(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [weld, length, height, width] = parts(x);
    let radius = (0.25 * (square(length) + square(weld + height))).sqrt();
    let direct = 6000.0 / (SQRT_2 * weld * length);
    let torsional = 6000.0 * (14.0 + 0.5 * length) * radius
        / (2.0 * 0.707 * weld * length * (square(length) / 12.0 + 0.25 * square(weld + height)));
    let shear = (square(direct) + square(torsional) + length * direct * torsional / radius).sqrt();
    let bending = 504000.0 / (square(height) * width);
    let buckling = 64746.022 * (1.0 - 0.0282346 * height) * height * cube(width);
    let deflection = 2.1952 / (cube(height) * width);
    g[0] = shear / 13600.0 - 1.0;
    g[1] = bending / 30000.0 - 1.0;
    g[2] = weld / width - 1.0;
    g[3] = 1.0 - buckling / 6000.0;
    g[4] = deflection / 0.25 - 1.0;
    1.10471 * square(weld) * length + 0.04811 * height * width * (14.0 + length)
}

/// The variables are the thicknesses of the shell and the heads, the inner radius and the shell's length.
fn pressure_vessel(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [shell, head, radius, length] = parts(x);
    g[0] = 0.0193 * radius / shell - 1.0;
    g[1] = 0.00954 * radius / head - 1.0;
    g[2] = 1.0 - (PI * square(radius) * length + 4.0 / 3.0 * PI * cube(radius)) / 1296000.0;
    g[3] = length / 240.0 - 1.0;
    0.6224 * shell * radius * length
        + 1.7781 * head * square(radius)
        + 3.1661 * square(shell) * length
        + 19.84 * square(shell) * radius
}

/// Five segments from the wall outward: their widths, then their heights. Units are N and cm.
fn cantilever(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    const SEGMENTS: usize = 5;
    const SEGMENT_LENGTH: f64 = 100.0;
    const TIP_LOAD: f64 = 50_000.0;
    const MODULUS: f64 = 2e7;
    const ALLOWED_STRESS: f64 = 14_000.0;
    const ALLOWED_ASPECT_RATIO: f64 = 20.0;
    const ALLOWED_DEFLECTION: f64 = 2.7;
    /// Each segment's share of the tip's deflection: `n³ − (n − 1)³` for the `n`th from the tip.
    const INFLUENCE: [f64; SEGMENTS] = [61.0, 37.0, 19.0, 7.0, 1.0];

    let (widths, heights) = x.split_at(SEGMENTS);
    let mut volume = 0.0;
    let mut flexibility = 0.0;
    for (segment, influence) in INFLUENCE.into_iter().enumerate() {
        let width = widths[segment];
        let height = heights[segment];
        let stress = 6.0 * TIP_LOAD * SEGMENT_LENGTH * (SEGMENTS - segment) as f64 / (width * square(height));
        g[segment] = stress / ALLOWED_STRESS - 1.0;
        g[SEGMENTS + segment] = height / (ALLOWED_ASPECT_RATIO * width) - 1.0;
        volume += SEGMENT_LENGTH * width * height;
        flexibility += influence / (width * cube(height) / 12.0);
    }
    let deflection = TIP_LOAD * cube(SEGMENT_LENGTH) / (3.0 * MODULUS) * flexibility;
    g[2 * SEGMENTS] = deflection / ALLOWED_DEFLECTION - 1.0;
    volume
}
