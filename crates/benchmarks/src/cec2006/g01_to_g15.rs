use std::f64::consts::PI;

use libm::{cos, exp, log, sin};

use crate::formula::{cube, parts, square};

pub(super) fn g01(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, _] = parts(x);
    g[0] = 2.0 * x1 + 2.0 * x2 + x10 + x11 - 10.0;
    g[1] = 2.0 * x1 + 2.0 * x3 + x10 + x12 - 10.0;
    g[2] = 2.0 * x2 + 2.0 * x3 + x11 + x12 - 10.0;
    g[3] = -8.0 * x1 + x10;
    g[4] = -8.0 * x2 + x11;
    g[5] = -8.0 * x3 + x12;
    g[6] = -2.0 * x4 - x5 + x10;
    g[7] = -2.0 * x6 - x7 + x11;
    g[8] = -2.0 * x8 - x9 + x12;
    x[..4].iter().map(|x| 5.0 * (x - x * x)).sum::<f64>() - x[4..].iter().sum::<f64>()
}

pub(super) fn g02(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let mut sum = 0.0;
    let mut product = 1.0;
    let mut weighted = 0.0;
    for (&x, i) in x.iter().zip(1..) {
        let cosine_squared = square(cos(x));
        sum += square(cosine_squared);
        product *= cosine_squared;
        weighted += f64::from(i) * x * x;
    }
    g[0] = 0.75 - x.iter().product::<f64>();
    g[1] = x.iter().sum::<f64>() - 150.0;
    -((sum - 2.0 * product) / weighted.sqrt()).abs()
}

pub(super) fn g03(x: &[f64], _: &mut [f64], h: &mut [f64]) -> f64 {
    h[0] = x.iter().map(|x| x * x).sum::<f64>() - 1.0;
    -1e5 * x.iter().product::<f64>()
}

pub(super) fn g04(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4, x5] = parts(x);
    let u = 85.334407 + 0.0056858 * x2 * x5 + 0.0006262 * x1 * x4 - 0.0022053 * x3 * x5;
    let v = 80.51249 + 0.0071317 * x2 * x5 + 0.0029955 * x1 * x2 + 0.0021813 * square(x3);
    let w = 9.300961 + 0.0047026 * x3 * x5 + 0.0012547 * x1 * x3 + 0.0019085 * x3 * x4;
    g[0] = u - 92.0;
    g[1] = -u;
    g[2] = v - 110.0;
    g[3] = 90.0 - v;
    g[4] = w - 25.0;
    g[5] = 20.0 - w;
    5.3578547 * square(x3) + 0.8356891 * x1 * x5 + 37.293239 * x1 - 40792.141
}

pub(super) fn g05(x: &[f64], g: &mut [f64], h: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4] = parts(x);
    g[0] = x3 - x4 - 0.55;
    g[1] = x4 - x3 - 0.55;
    h[0] = 1000.0 * sin(-x3 - 0.25) + 1000.0 * sin(-x4 - 0.25) + 894.8 - x1;
    h[1] = 1000.0 * sin(x3 - 0.25) + 1000.0 * sin(x3 - x4 - 0.25) + 894.8 - x2;
    h[2] = 1000.0 * sin(x4 - 0.25) + 1000.0 * sin(x4 - x3 - 0.25) + 1294.8;
    3.0 * x1 + 1e-6 * cube(x1) + 2.0 * x2 + 2e-6 / 3.0 * cube(x2)
}

pub(super) fn g06(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2] = parts(x);
    g[0] = 100.0 - square(x1 - 5.0) - square(x2 - 5.0);
    g[1] = square(x1 - 6.0) + square(x2 - 5.0) - 82.81;
    cube(x1 - 10.0) + cube(x2 - 20.0)
}

pub(super) fn g07(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4, x5, x6, x7, x8, x9, x10] = parts(x);
    g[0] = 4.0 * x1 + 5.0 * x2 - 3.0 * x7 + 9.0 * x8 - 105.0;
    g[1] = 10.0 * x1 - 8.0 * x2 - 17.0 * x7 + 2.0 * x8;
    g[2] = -8.0 * x1 + 2.0 * x2 + 5.0 * x9 - 2.0 * x10 - 12.0;
    g[3] = 3.0 * square(x1 - 2.0) + 4.0 * square(x2 - 3.0) + 2.0 * square(x3) - 7.0 * x4 - 120.0;
    g[4] = 5.0 * square(x1) + 8.0 * x2 + square(x3 - 6.0) - 2.0 * x4 - 40.0;
    g[5] = square(x1) + 2.0 * square(x2 - 2.0) - 2.0 * x1 * x2 + 14.0 * x5 - 6.0 * x6;
    g[6] = 0.5 * square(x1 - 8.0) + 2.0 * square(x2 - 4.0) + 3.0 * square(x5) - x6 - 30.0;
    g[7] = -3.0 * x1 + 6.0 * x2 + 12.0 * square(x9 - 8.0) - 7.0 * x10;
    square(x1) + square(x2) + x1 * x2 - 14.0 * x1 - 16.0 * x2
        + square(x3 - 10.0)
        + 4.0 * square(x4 - 5.0)
        + square(x5 - 3.0)
        + 2.0 * square(x6 - 1.0)
        + 5.0 * square(x7)
        + 7.0 * square(x8 - 11.0)
        + 2.0 * square(x9 - 10.0)
        + square(x10 - 7.0)
        + 45.0
}

pub(super) fn g08(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2] = parts(x);
    g[0] = square(x1) - x2 + 1.0;
    g[1] = 1.0 - x1 + square(x2 - 4.0);
    -cube(sin(2.0 * PI * x1)) * sin(2.0 * PI * x2) / (cube(x1) * (x1 + x2))
}

pub(super) fn g09(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4, x5, x6, x7] = parts(x);
    g[0] = 2.0 * square(x1) + 3.0 * square(square(x2)) + x3 + 4.0 * square(x4) + 5.0 * x5 - 127.0;
    g[1] = 7.0 * x1 + 3.0 * x2 + 10.0 * square(x3) + x4 - x5 - 282.0;
    g[2] = 23.0 * x1 + square(x2) + 6.0 * square(x6) - 8.0 * x7 - 196.0;
    g[3] = 4.0 * square(x1) + square(x2) - 3.0 * x1 * x2 + 2.0 * square(x3) + 5.0 * x6 - 11.0 * x7;
    square(x1 - 10.0)
        + 5.0 * square(x2 - 12.0)
        + square(square(x3))
        + 3.0 * square(x4 - 11.0)
        + 10.0 * square(cube(x5))
        + 7.0 * square(x6)
        + square(square(x7))
        - 4.0 * x6 * x7
        - 10.0 * x6
        - 8.0 * x7
}

pub(super) fn g10(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4, x5, x6, x7, x8] = parts(x);
    g[0] = -1.0 + 0.0025 * (x4 + x6);
    g[1] = -1.0 + 0.0025 * (x5 + x7 - x4);
    g[2] = -1.0 + 0.01 * (x8 - x5);
    g[3] = -x1 * x6 + 833.33252 * x4 + 100.0 * x1 - 83333.333;
    g[4] = -x2 * x7 + 1250.0 * x5 + x2 * x4 - 1250.0 * x4;
    g[5] = -x3 * x8 + 1.25e6 + x3 * x5 - 2500.0 * x5;
    x1 + x2 + x3
}

pub(super) fn g11(x: &[f64], _: &mut [f64], h: &mut [f64]) -> f64 {
    let [x1, x2] = parts(x);
    h[0] = x2 - square(x1);
    square(x1) + square(x2 - 1.0)
}

/// The feasible set is 729 balls, and the nearest centre is found coordinate by coordinate.
pub(super) fn g12(x: &[f64], g: &mut [f64], _: &mut [f64]) -> f64 {
    let [x1, x2, x3] = parts(x);
    g[0] = x.iter().map(|&x| square(x - x.round().clamp(1.0, 9.0))).sum::<f64>() - 0.0625;
    -(100.0 - square(x1 - 5.0) - square(x2 - 5.0) - square(x3 - 5.0)) / 100.0
}

pub(super) fn g13(x: &[f64], _: &mut [f64], h: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4, x5] = parts(x);
    h[0] = x.iter().map(|x| x * x).sum::<f64>() - 10.0;
    h[1] = x2 * x3 - 5.0 * x4 * x5;
    h[2] = cube(x1) + cube(x2) + 1.0;
    exp(x1 * x2 * x3 * x4 * x5)
}

/// A term whose variable is 0 takes its limit, 0.
pub(super) fn g14(x: &[f64], _: &mut [f64], h: &mut [f64]) -> f64 {
    let [x1, x2, x3, x4, x5, x6, x7, x8, x9, x10] = parts(x);
    let c = [-6.089, -17.164, -34.054, -5.914, -24.721, -14.986, -24.1, -10.708, -26.662, -22.179];
    let s = x.iter().sum::<f64>();
    h[0] = x1 + 2.0 * x2 + 2.0 * x3 + x6 + x10 - 2.0;
    h[1] = x4 + 2.0 * x5 + x6 + x7 - 1.0;
    h[2] = x3 + x7 + x8 + 2.0 * x9 + x10 - 1.0;
    x.iter().zip(c).filter(|(x, _)| **x != 0.0).map(|(x, c)| x * (c + log(x / s))).sum()
}

pub(super) fn g15(x: &[f64], _: &mut [f64], h: &mut [f64]) -> f64 {
    let [x1, x2, x3] = parts(x);
    h[0] = square(x1) + square(x2) + square(x3) - 25.0;
    h[1] = 8.0 * x1 + 14.0 * x2 + 7.0 * x3 - 56.0;
    1000.0 - square(x1) - 2.0 * square(x2) - square(x3) - x1 * x2 - x1 * x3
}
