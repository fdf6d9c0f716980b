//! Every derivative against central differences, on the random trusses that have all kinds of support and load.

use benchmarks::generate::{Sizes, roof};
use black_box_tests::{assert_close, differences};
use truss_fem::{Analyzer, Axis, Grouping, LoadCase, Loading, Quantity, Response, Solution, Solver};
use truss_sizing::Model;

use crate::random_trusses;

const GROUPS: usize = 4;

struct Design {
    analyzer: Analyzer,
    areas: Vec<f64>,
    groups: usize,
    grouping: Grouping,
    dimension: usize,
}

impl Design {
    /// The last member's area is fixed, and the others are dealt out to the groups in turn.
    fn new(analyzer: Analyzer, dimension: usize, areas: Vec<f64>, groups: usize) -> Self {
        let of_member = (0..areas.len()).map(|member| (member + 1 < areas.len()).then_some(member % groups));
        Self { analyzer, grouping: Grouping::new(groups, of_member).unwrap(), areas, groups, dimension }
    }

    fn of(model: &Model) -> Self {
        let analyzer = Analyzer::new(model.truss(), model.loading()).unwrap();
        Self::new(analyzer, model.truss().dimension(), model.design(&[]).unwrap().member_areas(), GROUPS)
    }

    /// Compares the slopes of some values, value after value, with differences over a step in the areas.
    #[track_caller]
    fn check(
        &mut self,
        step: f64,
        tolerance: f64,
        values: impl Fn(&mut Solution<'_>) -> Vec<f64>,
        slopes: impl Fn(&mut Solution<'_>, &Grouping) -> Vec<f64>,
    ) {
        let found = slopes(&mut self.analyzer.solve(&self.areas).unwrap(), &self.grouping);
        let expected = differences(self.groups, step, |group, step| {
            let mut moved = self.areas.clone();
            (group..moved.len() - 1).step_by(self.groups).for_each(|member| moved[member] += step);
            values(&mut self.analyzer.solve(&moved).unwrap())
        });
        assert_close(&found, &expected.concat(), tolerance);
    }

    #[track_caller]
    fn check_gradients(&mut self, step: f64, tolerance: f64, wanted: &[(Quantity, usize)]) {
        let dimension = self.dimension;
        let values = |solution: &mut Solution<'_>| values(solution.response(), dimension, wanted);
        self.check(step, tolerance, values, |solution, grouping| solution.gradients(grouping, wanted).unwrap());
    }

    /// Lists of forces and of displacements in two cases: long ones for the direct method, and a short one for the
    /// other.
    fn quantities(&self, cases: [usize; 2]) -> [Vec<(Quantity, usize)>; 3] {
        let in_cases = |quantities: Vec<Quantity>| {
            quantities.into_iter().flat_map(|quantity| cases.map(|case| (quantity, case))).collect()
        };
        let displacements = |nodes: std::ops::Range<usize>| {
            nodes.flat_map(|node| [Axis::X, Axis::Y].map(|axis| Quantity::Displacement(node, axis))).collect()
        };
        [(0..self.areas.len()).map(Quantity::Force).collect(), displacements(0..6), displacements(4..5)].map(in_cases)
    }
}

fn values(response: Response<'_>, dimension: usize, wanted: &[(Quantity, usize)]) -> Vec<f64> {
    let value = |&(quantity, case): &(Quantity, usize)| match quantity {
        Quantity::Force(member) => response.forces(case).nth(member).unwrap(),
        Quantity::Displacement(node, axis) => response.displacements(case)[node * dimension + axis as usize],
        Quantity::Moment { .. } => 0.0,
    };
    wanted.iter().map(value).collect()
}

/// Those of these files, and those with every kind of support, load and member.
fn designs(files: &[&str]) -> Vec<Design> {
    let files = ["supports-and-strains", "tension-only"].iter().chain(files);
    files.flat_map(|name| random_trusses(name)).map(|(model, _)| Design::of(&model)).collect()
}

#[test]
fn of_forces_and_displacements() {
    for mut design in designs(&[]) {
        design.quantities([1, 0]).iter().for_each(|wanted| design.check_gradients(1e-7, 1e-5, wanted));
    }
}

/// Up to 48 fields are solved together. The first pair takes the direct method, and the second the adjoint one.
#[test]
fn of_more_groups_or_forces_than_one_pass_takes() {
    let model = Model::parse(&roof(4, Sizes::Continuous)).unwrap();
    let point_load = LoadCase::new().with_force(12, &[1.0, -2.0, 3.0]);
    let loading = Loading::new([point_load.clone(), point_load.with_gravity(&[0.5, 0.0, -1.0])]);
    let areas: Vec<f64> = (0..128).map(|member| 1.5 + f64::from(member).sin()).collect();
    for (groups, forces) in [(49, 128), (48, 50)] {
        let wanted: Vec<_> =
            (128 - forces..128).flat_map(|member| [1, 0].map(|case| (Quantity::Force(member), case))).collect();
        for solver in [Solver::Compiled, Solver::Sparse] {
            let analyzer = Analyzer::with_solver(model.truss(), &loading, solver).unwrap();
            Design::new(analyzer, 3, areas.clone(), groups).check_gradients(1e-5, 1e-7, &wanted);
        }
    }
}

#[test]
fn of_frequencies() {
    for mut design in designs(&[]) {
        for mode in 0..2 {
            design.check(
                1e-7,
                1e-5,
                |solution| vec![solution.modes(mode + 1).unwrap().eigenvalues()[mode]],
                |solution, grouping| solution.modes(mode + 1).unwrap().gradient(grouping, mode, mode).unwrap(),
            );
        }
    }
}

#[test]
fn of_buckling_factors() {
    for mut design in designs(&[]) {
        design.check(
            1e-7,
            1e-5,
            |solution| solution.buckling(0, 1).unwrap().factors().to_vec(),
            |solution, grouping| {
                let buckling = solution.buckling(0, 1).unwrap();
                // Another case's slack members in between must not matter.
                solution.buckling(1, 1).unwrap();
                solution.buckling_gradient(&buckling, grouping, 0, 0).unwrap()
            },
        );
    }
}

#[test]
fn of_large_displacements() {
    let mut compared = 0;
    for mut design in designs(&["limit-loads"]) {
        if design.analyzer.solve(&design.areas).unwrap().large_displacements(1.0).unwrap().limit_load(1).is_some() {
            continue;
        }
        let dimension = design.dimension;
        for wanted in &design.quantities([1, 1]) {
            design.check(
                2e-7,
                1e-3,
                |solution| values(solution.large_displacements(1.0).unwrap().response(), dimension, wanted),
                |solution, grouping| solution.large_displacements(1.0).unwrap().gradients(grouping, wanted).unwrap(),
            );
        }
        compared += 1;
    }
    assert!(compared >= 25, "{compared}");
}

#[test]
fn of_limit_loads() {
    let mut compared = 0;
    for mut design in designs(&["limit-loads"]) {
        let follow = |solution: &Solution<'_>| solution.large_displacements(100.0).unwrap();
        if follow(&design.analyzer.solve(&design.areas).unwrap()).limit_load(0).is_none() {
            continue;
        }
        design.check(
            2e-6,
            1e-2,
            |solution| vec![follow(solution).limit_load(0).unwrap()],
            |solution, grouping| follow(solution).limit_load_gradient(grouping, 0).unwrap(),
        );
        compared += 1;
    }
    assert!(compared >= 12, "{compared}");
}

#[test]
fn products_are_those_with_the_matrix_of_gradients() {
    for mut design in designs(&[]) {
        let [forces, displacements, _] = design.quantities([0, 1]);
        let wanted = [forces, displacements].concat();
        let Design { analyzer, areas, grouping, .. } = &mut design;
        let mut solution = analyzer.solve(areas).unwrap();
        let matrix = solution.gradients(grouping, &wanted).unwrap();
        let watched = solution.watch(&wanted).unwrap();

        let growths = [1.0, -2.0, 0.0, 0.5];
        let along = |row: &[f64]| row.iter().zip(growths).map(|(slope, growth)| slope * growth).sum();
        let expected: Vec<f64> = matrix.chunks(GROUPS).map(along).collect();
        assert_close(&solution.changes(grouping, &watched, &growths).unwrap(), &expected, 1e-8);

        let weights: Vec<f64> = (0..wanted.len()).map(|row| (row as f64).sin()).collect();
        let weighted =
            |group: usize| matrix.chunks(GROUPS).zip(&weights).map(|(row, weight)| row[group] * weight).sum();
        let expected: Vec<f64> = (0..GROUPS).map(weighted).collect();
        assert_close(&solution.weighted_gradient(grouping, &watched, &weights).unwrap(), &expected, 1e-8);
    }
}
