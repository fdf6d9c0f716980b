//! Every derivative of a structure with beams against central differences.

use black_box_tests::{assert_close, differences};
use truss_fem::{Analyzer, Axis, Grouping, Inertia, LoadCase, Loading, Motions, Quantity, Response, Solution, Truss};

use crate::frames::{self, Frame};

/// The first two groups have areas and inertias, and the third has inertias alone.
const GROUPS: usize = 3;
const AREA: f64 = 1e-3;

struct Design {
    frame: Frame,
    truss: Truss,
    analyzer: Analyzer,
}

/// Each frame under its loads times a share of its second-order factor, with its weight and a projected load. Every
/// other one has beams that do not bow.
fn designs(share: f64) -> impl Iterator<Item = Design> {
    frames::all().into_iter().enumerate().map(move |(index, frame)| {
        let truss = frame.builder(index % 4 != 3).build().unwrap();
        let down = |size: f64| [0.1 * size, -size, 0.2 * size][..truss.dimension()].to_vec();
        let beam = truss.beams().next().unwrap();
        let further = LoadCase::new().with_gravity(&down(0.1)).with_projected_line_load(beam, &down(1.0), Axis::Y);
        let loading =
            Loading::new([frame.load_case(), further]).with_combination([(0, share * frame.load_factor()), (1, 1.0)]);
        Design { analyzer: Analyzer::new(&truss, &loading).unwrap(), frame, truss }
    })
}

impl Design {
    fn rate_of_beam(&self, beam: usize) -> (usize, Inertia) {
        let Inertia { bending: [a, b], torsion } = self.frame.inertias[beam];
        (beam % GROUPS, Inertia { bending: [a, 0.5 * b], torsion: 2.0 * torsion }.times(1.0 / AREA))
    }

    fn grouping(&self) -> Grouping {
        let grouping = Grouping::new(GROUPS, (0..self.frame.areas.len()).map(|member| Some(member % 2))).unwrap();
        grouping.with_inertias((0..self.frame.inertias.len()).map(|beam| Some(self.rate_of_beam(beam)))).unwrap()
    }

    fn motions(&self) -> [Vec<(usize, Axis, f64)>; 2] {
        let last = Axis::ALL[self.truss.dimension() - 1];
        [
            vec![(1, Axis::X, 1.0), (2, last, -0.5)],
            (0..self.truss.nodes()).map(|node| (node, Axis::Y, node as f64 / 4.0)).collect(),
        ]
    }

    fn solution(&mut self) -> Solution<'_> {
        self.analyzer.solve_with_beams(&self.frame.areas, &self.frame.inertias).unwrap()
    }

    fn by_sizes(&mut self, step: f64, values: impl Fn(&mut Solution<'_>) -> Vec<f64>) -> Vec<f64> {
        let rates = Vec::from_iter((0..self.frame.inertias.len()).map(|beam| self.rate_of_beam(beam)));
        let moved = |group: usize, step: f64| {
            let (mut areas, mut inertias) = (self.frame.areas.clone(), self.frame.inertias.clone());
            areas.iter_mut().skip(group).step_by(2).filter(|_| group < 2).for_each(|area| *area += step);
            for (inertia, (_, rate)) in inertias.iter_mut().zip(&rates).filter(|(_, (own, _))| *own == group) {
                inertia.bending = [0, 1].map(|plane| inertia.bending[plane] + step * rate.bending[plane]);
                inertia.torsion += step * rate.torsion;
            }
            values(&mut self.analyzer.solve_with_beams(&areas, &inertias).unwrap())
        };
        differences(GROUPS, step * AREA, moved).concat()
    }

    fn by_shape(&mut self, values: impl Fn(&mut Solution<'_>) -> Vec<f64>) -> Vec<f64> {
        let motions = self.motions();
        let slopes = differences(2, 1e-5, |variable, step| {
            let mut nodes = self.frame.nodes.clone();
            motions[variable].iter().for_each(|&(node, axis, rate)| nodes[node][axis as usize] += step * rate);
            self.analyzer.move_to(&self.truss.moved_to(&nodes.concat()).unwrap()).unwrap();
            values(&mut self.solution())
        });
        self.analyzer.move_to(&self.truss).unwrap();
        slopes.concat()
    }

    /// Forces, displacements and moments: long lists for the direct method, and the two largest moments for the other.
    fn quantities(&mut self) -> [Vec<(Quantity, usize)>; 4] {
        let (dimension, members) = (self.truss.dimension(), 0..self.truss.members());
        let moments = members
            .clone()
            .flat_map(|member| (0..4).map(move |own| Quantity::Moment { member, plane: own / 2, end: own % 2 }));
        let displacements = (0..self.truss.nodes()).map(|node| Quantity::Displacement(node, Axis::X));
        let mut largest = Vec::from_iter(moments.clone());
        let solution = self.solution();
        let size = |quantity| value(solution.response(), dimension, quantity).abs();
        largest.sort_by(|&a, &b| size(b).total_cmp(&size(a)));
        largest.truncate(2);
        let lists = [members.map(Quantity::Force).collect(), displacements.collect(), moments.collect(), largest];
        lists.map(|list: Vec<_>| list.into_iter().map(|quantity| (quantity, 0)).collect())
    }
}

fn value(response: Response<'_>, dimension: usize, quantity: Quantity) -> f64 {
    match quantity {
        Quantity::Force(member) => response.diagram(0, member).mean_force,
        Quantity::Displacement(node, axis) => response.displacements(0)[node * dimension + axis as usize],
        Quantity::Moment { member, plane, end } => response.diagram(0, member).end_moments[plane][end],
    }
}

fn values(response: Response<'_>, dimension: usize, wanted: &[(Quantity, usize)]) -> Vec<f64> {
    wanted.iter().map(|&(quantity, _)| value(response, dimension, quantity)).collect()
}

fn variables(motions: [Vec<(usize, Axis, f64)>; 2]) -> Motions {
    motions.into_iter().fold(Motions::new(), Motions::with_variable)
}

#[test]
fn forces_moments_and_displacements() {
    for mut design in designs(1.0) {
        let (grouping, motions, dimension) = (design.grouping(), variables(design.motions()), design.truss.dimension());
        for wanted in design.quantities() {
            let values = |solution: &mut Solution<'_>| values(solution.response(), dimension, &wanted);
            let by_sizes = design.by_sizes(1e-4, values);
            assert_close(&design.solution().gradients(&grouping, &wanted).unwrap(), &by_sizes, 1e-5);
            assert_close(
                &design.solution().shape_gradients(&motions, &wanted).unwrap(),
                &design.by_shape(values),
                1e-5,
            );

            let mut solution = design.solution();
            let watched = solution.watch(&wanted).unwrap();
            let (growths, weights) = ([0.3, -1.0, 2.0], Vec::from_iter((0..wanted.len()).map(|row| 1.0 + row as f64)));
            let changes = by_sizes.chunks(GROUPS).map(|row| row.iter().zip(growths).map(|(a, b)| a * b).sum());
            assert_close(&solution.changes(&grouping, &watched, &growths).unwrap(), &Vec::from_iter(changes), 1e-5);
            let weighted =
                [0, 1, 2].map(|group| by_sizes.chunks(GROUPS).zip(&weights).map(|(row, own)| row[group] * own).sum());
            assert_close(&solution.weighted_gradient(&grouping, &watched, &weights).unwrap(), &weighted, 1e-4);
        }
    }
}

#[test]
fn frequencies_and_buckling_factors() {
    for mut design in designs(1.0) {
        let (grouping, motions) = (design.grouping(), variables(design.motions()));
        let eigenvalue = |solution: &mut Solution<'_>| solution.modes(1).unwrap().eigenvalues().to_vec();
        let modes = design.solution().modes(1).unwrap();
        assert_close(&modes.gradient(&grouping, 0, 0).unwrap(), &design.by_sizes(1e-4, eigenvalue), 1e-5);
        assert_close(&modes.shape_gradient(&motions, 0, 0).unwrap(), &design.by_shape(eigenvalue), 1e-5);

        let factor = |solution: &mut Solution<'_>| solution.buckling(0, 1).unwrap().factors().to_vec();
        let mut solution = design.solution();
        let buckling = solution.buckling(0, 1).unwrap();
        if buckling.factors().is_empty() {
            continue;
        }
        let by_sizes = solution.buckling_gradient(&buckling, &grouping, 0, 0).unwrap();
        let by_shape = solution.buckling_shape_gradient(&buckling, &motions, 0, 0).unwrap();
        assert_close(&by_sizes, &design.by_sizes(1e-4, factor), 1e-4);
        assert_close(&by_shape, &design.by_shape(factor), 1e-4);
    }
}

#[test]
fn results_of_second_order() {
    for mut design in designs(1.0) {
        let (grouping, dimension) = (design.grouping(), design.truss.dimension());
        let displaced = design.solution().large_displacements(1.0).unwrap();
        for wanted in design.quantities() {
            let values = |solution: &mut Solution<'_>| {
                values(solution.large_displacements(1.0).unwrap().response(), dimension, &wanted)
            };
            assert_close(&displaced.gradients(&grouping, &wanted).unwrap(), &design.by_sizes(1e-3, values), 1e-3);
        }
    }
}

/// A shallow arch of beams, whose bending and stretching both decide where it snaps.
#[test]
fn limit_loads() {
    for bows in [true, false] {
        let nodes = [[0.0, 0.0], [8.0, 0.0], [2.5, 0.22], [5.0, 0.25]];
        let material = truss_fem::Material::new(2e8).with_density(8.0).with_thermal_expansion(1e-5);
        let mut builder = crate::plane(&nodes, 2, &[[0, 2], [2, 3], [3, 1]], material);
        (0..3).for_each(|member| builder.beam(member, truss_fem::Beam { bows, ..Default::default() }));
        let case =
            LoadCase::new().with_line_load(1, &[0.0, -30.0]).with_gravity(&[0.0, -10.0]).with_temperature(0, -20.0);
        let loading = Loading::new([case.with_settlement(1, &[0.002, 0.0])]);
        let (truss, inertias) = (builder.build().unwrap(), vec![Inertia::in_plane(2e-6); 3]);
        let frame = Frame { entry: Default::default(), nodes: Vec::new(), areas: vec![AREA; 3], inertias };
        let mut design = Design { analyzer: Analyzer::new(&truss, &loading).unwrap(), frame, truss };
        let limit =
            |solution: &mut Solution<'_>| vec![solution.large_displacements(5.0).unwrap().limit_load(0).unwrap()];
        let grouping = design.grouping();
        let found = design.solution().large_displacements(5.0).unwrap().limit_load_gradient(&grouping, 0).unwrap();
        assert_close(&found, &design.by_sizes(1e-2, limit), 0.01);
    }
}
