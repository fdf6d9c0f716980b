//! What the black-box tests share.

use std::path::{Path, PathBuf};

use benchmarks::Benchmark;
use truss_sizing::Model;

/// A file or folder of this package.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// A file of reference results.
pub fn reference(name: &str) -> serde_json::Value {
    serde_json::from_slice(&std::fs::read(path("reference").join(name)).unwrap()).unwrap()
}

/// Every number in nested arrays, in order.
pub fn numbers(value: &serde_json::Value) -> Vec<f64> {
    match value.as_array() {
        Some(items) => items.iter().flat_map(numbers).collect(),
        None => vec![value.as_f64().unwrap()],
    }
}

/// The model of a truss benchmark.
pub fn truss(name: &str) -> Model {
    Benchmark::named(name).unwrap().model().unwrap().unwrap()
}

/// Asserts agreement to `tolerance`, relative to the largest expected entry.
#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let largest = expected.iter().fold(0.0_f64, |largest, value| largest.max(value.abs()));
    for (index, (a, b)) in found.iter().zip(expected).enumerate() {
        assert!((a - b).abs() <= tolerance * largest, "entry {index} is {a}, not {b}");
    }
}

/// The central differences of each value by each variable. `values` gives them with one variable moved by a step.
pub fn differences(variables: usize, step: f64, mut values: impl FnMut(usize, f64) -> Vec<f64>) -> Vec<Vec<f64>> {
    let moved: Vec<_> = (0..variables).map(|variable| [step, -step].map(|step| values(variable, step))).collect();
    let of_value =
        |value: usize| moved.iter().map(|[above, below]| (above[value] - below[value]) / (2.0 * step)).collect();
    (0..moved[0][0].len()).map(of_value).collect()
}

/// Settings that make a property test quick and the same on every run.
pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(2011), failure_persistence: None, ..Config::default() }
}
