//! The shapes in which a beam bows away from the straight line between its ends, over a length of 1.
//!
//! The first two are the cubics with a unit slope at one end, which make a linear analysis exact at the nodes. The
//! others leave both ends level. With them, one element finds its own buckling load to about a part in 10,000.

use std::sync::LazyLock;

use nalgebra::{Matrix5, Vector5};

pub(super) const SHAPES: usize = 5;
/// How much there is of each shape, or the force that does work on it.
pub(super) type Bow = Vector5<f64>;

/// The coefficients of the powers from 0 on.
type Polynomial = [f64; 7];

const POLYNOMIALS: [Polynomial; SHAPES] = [
    [0.0, 1.0, -2.0, 1.0, 0.0, 0.0, 0.0],
    [0.0, 0.0, -1.0, 1.0, 0.0, 0.0, 0.0],
    [0.0, 0.0, 1.0, -2.0, 1.0, 0.0, 0.0],
    [0.0, 0.0, -1.0, 4.0, -5.0, 2.0, 0.0],
    [0.0, 0.0, 3.0, -20.0, 45.0, -42.0, 14.0],
];
/// A multiple of every denominator in the integrals, which keeps their sums whole and so exact.
const COMMON_DENOMINATOR: f64 = 360_360.0;

pub(super) struct Integrals {
    /// Of the products of two shapes, of their slopes, and of their curvatures.
    pub shapes: Matrix5<f64>,
    pub slopes: Matrix5<f64>,
    pub curvatures: Matrix5<f64>,
    /// Of each shape times the straight line that is 1 at one end, and 0 at the other.
    pub with_ends: [Bow; 2],
}

pub(super) static INTEGRALS: LazyLock<Integrals> = LazyLock::new(|| {
    let products = |all: [Polynomial; SHAPES]| Matrix5::from_fn(|row, column| integral(&all[row], &all[column]));
    let slopes = POLYNOMIALS.map(derivative);
    let with_line = |line: [f64; 2]| Bow::from_fn(|shape, _| integral(&POLYNOMIALS[shape], &line));
    Integrals {
        shapes: products(POLYNOMIALS),
        slopes: products(slopes),
        curvatures: products(slopes.map(derivative)),
        with_ends: [[1.0, -1.0], [0.0, 1.0]].map(with_line),
    }
});

/// Each shape at a share of the length.
pub(super) fn at(share: f64) -> Bow {
    POLYNOMIALS.map(|shape| value(shape, share)).into()
}

pub(super) fn slopes_at(share: f64) -> Bow {
    POLYNOMIALS.map(|shape| value(derivative(shape), share)).into()
}

fn value(polynomial: Polynomial, at: f64) -> f64 {
    polynomial.iter().rev().fold(0.0, |sum, coefficient| sum * at + coefficient)
}

fn derivative(polynomial: Polynomial) -> Polynomial {
    std::array::from_fn(|power| polynomial.get(power + 1).map_or(0.0, |next| next * (power + 1) as f64))
}

/// Of the product of two polynomials, from 0 to 1.
fn integral(a: &[f64], b: &[f64]) -> f64 {
    let mut sum = 0.0;
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            sum += a * b * (COMMON_DENOMINATOR / (i + j + 1) as f64);
        }
    }
    sum / COMMON_DENOMINATOR
}
