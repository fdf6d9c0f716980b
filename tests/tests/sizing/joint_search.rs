//! The search with welded joints, against every design that is lighter than the one that it finds.

use ga_core::{Evaluation, Problem};
use truss_sizing::description::Description;
use truss_sizing::{Model, SizingProblem};

use super::girders::girder;

fn optimize(problem: &mut SizingProblem, seed: u64) -> f64 {
    let best = truss_search::minimize(problem, 100_000, seed).unwrap().best;
    assert!(best.feasible);
    best.evaluation.objective
}

/// Lists designs by their groups' areas, in ascending order.
struct Enumeration {
    /// Without the joints, which is a quick way to rule most designs out, and then with them.
    problems: [SizingProblem; 2],
    out: Evaluation,
    areas: Vec<Vec<f64>>,
    mass_per_area: Vec<f64>,
    lightest: f64,
    evaluations: u64,
}

impl Enumeration {
    /// The least mass of any feasible design up to `bound`.
    fn lightest(without_joints: &Model, model: &Model, bound: f64) -> (f64, u64) {
        let problems = [without_joints, model].map(|model| model.problem().unwrap());
        let space = problems[1].space();
        let values = |variable: &ga_core::Variable| {
            (0..variable.choices().unwrap()).map(|at| variable.decode(at as f64)).collect()
        };
        let areas: Vec<Vec<f64>> = space.variables().iter().map(values).collect();
        let mut x: Vec<f64> = areas.iter().map(|areas| areas[areas.len() - 1]).collect();
        let groups = model.design(&x).unwrap().analyze().unwrap().groups;
        let mass_per_area = groups.iter().map(|group| group.mass / group.area).collect();
        let mut enumeration = Self {
            problems,
            out: Evaluation::default(),
            areas,
            mass_per_area,
            lightest: f64::INFINITY,
            evaluations: 0,
        };
        enumeration.visit(&mut x, 0, bound * (1.0 + 1e-9));
        (enumeration.lightest, enumeration.evaluations)
    }

    fn visit(&mut self, x: &mut [f64], group: usize, mass_left: f64) {
        if group == x.len() {
            self.evaluations += 1;
            let holds = |problem: &mut SizingProblem| {
                problem.evaluate(x, &mut self.out);
                self.out.inequalities.iter().all(|&excess| excess <= 0.0)
            };
            if self.problems.iter_mut().all(holds) {
                self.lightest = self.lightest.min(self.out.objective);
            }
            return;
        }
        for choice in 0..self.areas[group].len() {
            x[group] = self.areas[group][choice];
            let left = mass_left - self.mass_per_area[group] * x[group];
            if left >= 0.0 {
                self.visit(x, group + 1, left);
            }
        }
    }
}

/// Returns how many seeds reach the optimum.
fn compare(name: &str, truss: Description, seeds: std::ops::Range<u64>) -> usize {
    let without_joints = Model::new(truss.clone().with_joints("unchecked")).unwrap();
    let members_alone = optimize(&mut without_joints.problem().unwrap(), 1);
    let model = Model::new(truss).unwrap();
    let masses: Vec<f64> = seeds.map(|seed| optimize(&mut model.problem().unwrap(), seed)).collect();
    let (optimum, designs) =
        Enumeration::lightest(&without_joints, &model, masses.iter().copied().fold(f64::INFINITY, f64::min));
    let successes = masses.iter().filter(|&&mass| (mass / optimum - 1.0).abs() < 1e-9).count();
    let cost = 100.0 * (optimum / members_alone - 1.0);
    println!(
        "{name}: {successes} of {} reach {optimum:.2} kg, among {designs} designs; joints add {cost:.1}%",
        masses.len()
    );
    successes
}

#[test]
fn the_search_equals_enumeration_on_small_girders() {
    for seed in 0..3 {
        assert_eq!(compare("girder", girder(seed, 4, 1).open(), 0..10), 10, "girder {seed}");
    }
}

#[test]
#[ignore = "it takes minutes; docs/joints.md gives its command and its result"]
fn the_search_equals_enumeration_on_many_girders() {
    let successes = (200..230).map(|seed| {
        let girder = girder(seed, 4 + 2 * (seed as usize % 2), 2);
        compare(&format!("girder {seed} in {}", girder.catalog), girder.open(), 700..710)
    });
    assert_eq!(successes.sum::<usize>(), 300);
}
