//! The search with welded joints and loaded chords, against every design that is lighter than the one that it finds.

use ga_core::{Evaluation, Problem, Variable};
use truss_sizing::description::Description;
use truss_sizing::{Model, SizingProblem};

use crate::girders::{girder, with_loaded_chord};
use crate::outcomes::{analysis_at, sized};

fn least_mass(model: &Model, seed: u64) -> f64 {
    let found = sized(model, 100_000, seed);
    assert!(found.feasible);
    found.mass
}

/// Visits every design that begins with `x` and adds at most `mass_left` to it. Each of the remaining `groups` has its
/// areas, and its mass for one unit of area.
fn enumerate(groups: &[(Vec<f64>, f64)], x: &mut Vec<f64>, mass_left: f64, visit: &mut impl FnMut(&[f64])) {
    let [(areas, mass_per_area), rest @ ..] = groups else { return visit(x) };
    for &area in areas.iter().filter(|&area| mass_per_area * area <= mass_left) {
        x.push(area);
        enumerate(rest, x, mass_left - mass_per_area * area, visit);
        x.pop();
    }
}

/// The least mass of any feasible design up to `bound`, and how many designs there are.
fn lightest(without_joints: &Model, model: &Model, bound: f64) -> (f64, u64) {
    // Leaving out the joints is a quick way to rule most designs out.
    let mut problems = [without_joints, model].map(|model| model.problem().unwrap());
    let areas_of = |size: &Variable| (0..size.choices().unwrap()).map(|at| size.decode(at as f64)).collect();
    let areas: Vec<Vec<f64>> = problems[1].space().variables().iter().map(areas_of).collect();
    let largest = analysis_at(model, &Vec::from_iter(areas.iter().map(|areas| areas[areas.len() - 1])));
    let groups: Vec<_> = areas.into_iter().zip(largest.groups.iter().map(|group| group.mass / group.area)).collect();
    let (mut least, mut designs, mut out) = (f64::INFINITY, 0, Evaluation::default());
    enumerate(&groups, &mut Vec::new(), bound * (1.0 + 1e-9), &mut |x| {
        designs += 1;
        let holds = |problem: &mut SizingProblem| {
            problem.evaluate(x, &mut out);
            out.inequalities.iter().all(|&excess| excess <= 0.0)
        };
        if problems.iter_mut().all(holds) {
            least = least.min(out.objective);
        }
    });
    (least, designs)
}

/// Returns how many of ten seeds reach the optimum.
fn compare(name: u64, truss: Description, first_seed: u64) -> usize {
    let catalog = truss.groups[0].catalog.clone().unwrap();
    let without_joints = Model::new(truss.clone().with_joints("unchecked")).unwrap();
    let model = Model::new(truss).unwrap();
    let masses: Vec<f64> = (first_seed..first_seed + 10).map(|seed| least_mass(&model, seed)).collect();
    let (optimum, designs) = lightest(&without_joints, &model, masses.iter().copied().fold(f64::INFINITY, f64::min));
    let successes = masses.iter().filter(|&&mass| (mass / optimum - 1.0).abs() < 1e-9).count();
    let cost = 100.0 * (optimum / least_mass(&without_joints, 1) - 1.0);
    println!(
        "{name} in {catalog}: {successes} of 10 reach {optimum:.2} kg of {designs} designs; joints add {cost:.1}%"
    );
    successes
}

#[test]
fn the_search_equals_enumeration_on_small_girders() {
    for seed in 0..3 {
        assert_eq!(compare(seed, girder(seed, 4, 1), 0), 10, "girder {seed}");
    }
}

#[test]
fn the_search_equals_enumeration_on_small_girders_with_loaded_chords() {
    for seed in 0..2 {
        assert_eq!(compare(seed, with_loaded_chord(seed, girder(seed, 4, 1)), 0), 10, "girder {seed}");
    }
}

/// Its sag governs, and the lightest top chord needs a heavier bottom one.
#[test]
fn the_search_trades_one_chord_against_another_under_a_limit_on_their_sag() {
    let model = Model::new(with_loaded_chord(310, girder(310, 4, 1))).unwrap();
    for seed in [707, 708] {
        assert!((least_mass(&model, seed) - 322.27).abs() < 0.01, "seed {seed}");
    }
}

#[test]
#[ignore = "it takes minutes; docs/bending.md gives its command and its result"]
fn the_search_equals_enumeration_on_many_loaded_chords() {
    let successes =
        (300..330).map(|seed| compare(seed, with_loaded_chord(seed, girder(seed, 4, 1 + seed as usize % 4 / 3)), 700));
    assert_eq!(successes.sum::<usize>(), 300);
}

#[test]
#[ignore = "it takes minutes; docs/joints.md gives its command and its result"]
fn the_search_equals_enumeration_on_many_girders() {
    let successes = (200..230).map(|seed| compare(seed, girder(seed, 4 + 2 * (seed as usize % 2), 2), 700));
    assert_eq!(successes.sum::<usize>(), 300);
}
