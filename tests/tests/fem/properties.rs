use black_box_tests::{assert_close, seeded};
use faer::{Col, Mat};
use ga_core::Random;
use proptest::prelude::*;
use truss_fem::{Analyzer, Axis, LoadCase, Loading, Material, Response, Solver, Truss};

/// A redundant truss on random nodes, of which the first `dimension` are fixed.
#[derive(Clone, Debug)]
struct Sketch {
    dimension: usize,
    nodes: Vec<Vec<f64>>,
    fixed: Vec<bool>,
    forces: Vec<Vec<f64>>,
    members: Vec<(usize, usize)>,
    areas: Vec<f64>,
    modulus: f64,
    gravity: Vec<f64>,
}

#[derive(Debug, PartialEq)]
struct Solved {
    displacements: Vec<f64>,
    stresses: Vec<f64>,
    reactions: Vec<f64>,
}

fn sketches() -> impl Strategy<Value = Sketch> {
    (2..=3_usize, 5..16_usize, any::<u64>()).prop_map(|(dimension, count, seed)| {
        let mut random = Random::new(seed);
        let mut vectors = || (0..count).map(|_| (0..dimension).map(|_| random.normal()).collect()).collect();
        let (nodes, forces) = (vectors(), vectors());
        let earlier = |node: usize| (node.saturating_sub(dimension + 2)..node).map(move |other| (other, node));
        let members: Vec<_> = (dimension..count).flat_map(earlier).collect();
        let areas = members.iter().map(|_| random.between(0.2, 5.0)).collect();
        let fixed = (0..count).map(|node| node < dimension).collect();
        Sketch { dimension, nodes, fixed, forces, members, areas, modulus: 1e3, gravity: vec![0.0; dimension] }
    })
}

impl Sketch {
    fn truss(&self) -> Truss {
        let mut builder = Truss::builder();
        for (at, &fixed) in self.nodes.iter().zip(&self.fixed) {
            let node = builder.node(at);
            builder.support(node, &Axis::ALL[..if fixed { self.dimension } else { 0 }]);
        }
        for &(from, to) in &self.members {
            builder.member(from, to, Material::new(self.modulus).with_density(0.3));
        }
        builder.build().unwrap()
    }

    fn case(&self) -> LoadCase {
        let weighed = LoadCase::new().with_gravity(&self.gravity);
        self.forces.iter().enumerate().fold(weighed, |case, (node, force)| case.with_force(node, force))
    }

    fn solve(&self, solver: Solver) -> Solved {
        let mut analyzer = Analyzer::with_solver(&self.truss(), &Loading::new([self.case()]), solver).unwrap();
        Solved::of(analyzer.solve(&self.areas).unwrap().response(), 0)
    }
}

impl Solved {
    fn of(response: Response<'_>, case: usize) -> Self {
        let (displacements, stresses) = (response.displacements(case).to_vec(), response.stresses(case).to_vec());
        Self { displacements, stresses, reactions: response.reactions(case) }
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn every_node_is_in_equilibrium(sketch in sketches()) {
        let solved = sketch.solve(Solver::Automatic);
        let mut resisted: Vec<f64> = solved.reactions.iter().map(|reaction| -reaction).collect();
        for (member, (&(from, to), length)) in sketch.members.iter().zip(sketch.truss().lengths()).enumerate() {
            for axis in 0..sketch.dimension {
                let cosine = (sketch.nodes[to][axis] - sketch.nodes[from][axis]) / length;
                let pull = solved.stresses[member] * sketch.areas[member] * cosine;
                resisted[from * sketch.dimension + axis] -= pull;
                resisted[to * sketch.dimension + axis] += pull;
            }
        }
        assert_close(&resisted, &sketch.forces.concat(), 1e-7);
    }

    #[test]
    fn turning_changes_no_stress(sketch in sketches(), angle in 0.0..6.3_f64) {
        let (mut turned, (sine, cosine)) = (sketch.clone(), angle.sin_cos());
        for vector in turned.nodes.iter_mut().chain(&mut turned.forces) {
            for axis in 1..sketch.dimension {
                let (a, b) = (vector[0], vector[axis]);
                (vector[0], vector[axis]) = (a * cosine - b * sine, a * sine + b * cosine);
            }
        }
        assert_close(&turned.solve(Solver::Automatic).stresses, &sketch.solve(Solver::Automatic).stresses, 1e-8);
    }

    #[test]
    fn renumbering_changes_no_stress(sketch in sketches()) {
        let (mut other, last) = (sketch.clone(), sketch.nodes.len() - 1);
        other.nodes.reverse();
        other.fixed.reverse();
        other.forces.reverse();
        other.areas.reverse();
        other.members = sketch.members.iter().rev().map(|&(from, to)| (last - to, last - from)).collect();
        let mut stresses = other.solve(Solver::Automatic).stresses;
        stresses.reverse();
        assert_close(&stresses, &sketch.solve(Solver::Automatic).stresses, 1e-8);
    }

    #[test]
    fn units_only_scale_the_results(sketch in sketches(), length in 1e-3..1e3, force in 1e-3..1e3) {
        let mut scaled = sketch.clone();
        scaled.nodes.iter_mut().flatten().for_each(|coordinate| *coordinate *= length);
        scaled.forces.iter_mut().flatten().for_each(|component| *component *= force);
        scaled.areas.iter_mut().for_each(|area| *area *= length * length);
        scaled.modulus *= force / (length * length);
        let back: Vec<f64> = scaled.solve(Solver::Automatic).displacements.iter().map(|moved| moved / length).collect();
        assert_close(&back, &sketch.solve(Solver::Automatic).displacements, 1e-8);
    }

    #[test]
    fn both_solvers_agree_and_satisfy_the_global_matrix(sketch in sketches()) {
        let (compiled, sparse, truss) = (sketch.solve(Solver::Compiled), sketch.solve(Solver::Sparse), sketch.truss());
        assert_close(&compiled.displacements, &sparse.displacements, 1e-8);
        assert_close(&compiled.stresses, &sparse.stresses, 1e-8);
        let free: Vec<_> = truss.degrees_of_freedom().map(|(node, axis)| (node, axis as usize)).collect();
        let mut stiffness = Mat::zeros(free.len(), free.len());
        for (row, column, &value) in truss.stiffness_matrix(&sketch.areas).unwrap().triplet_iter() {
            stiffness[(row, column)] = value;
        }
        let moved = Col::from_fn(free.len(), |row| sparse.displacements[free[row].0 * sketch.dimension + free[row].1]);
        let applied: Vec<f64> = free.iter().map(|&(node, axis)| sketch.forces[node][axis]).collect();
        assert_close(&(stiffness * moved).iter().copied().collect::<Vec<_>>(), &applied, 1e-7);
    }

    #[test]
    fn a_batch_equals_single_analyses_in_any_number_of_cases_despite_a_bad_design(
        sketch in sketches(), cases in 0..8_usize, count in 1..20_usize, bad in 0..20_usize,
    ) {
        let design = |index: usize| {
            let factor = |member: usize| if index == bad { 0.0 } else { (1 + (index * member) % 7) as f64 };
            sketch.areas.iter().enumerate().map(|(member, area)| area * factor(member)).collect::<Vec<f64>>()
        };
        let (designs, mut batched): (Vec<_>, _) = ((0..count).map(design).collect(), Vec::new());
        let case = |index: usize| sketch.case().with_gravity(&[index as f64; 3][..sketch.dimension]);
        let mut analyzer = Analyzer::new(&sketch.truss(), &Loading::new((0..cases).map(case))).unwrap();
        let all = |response: Response<'_>| Vec::from_iter((0..cases).map(|case| Solved::of(response, case)));
        analyzer.solve_batch(&designs, |_, response| batched.push(response.ok().map(all)));
        let single = designs.iter().map(|areas| Some(all(analyzer.solve(areas).ok()?.response())));
        prop_assert_eq!(&batched, &single.collect::<Vec<_>>());
        prop_assert_eq!(batched.iter().filter(|solved| solved.is_none()).count(), usize::from(bad < count));
    }

    #[test]
    fn combinations_equal_their_summed_loads(sketch in sketches()) {
        let mut weighed = sketch.clone();
        weighed.gravity[0] = 2.0;
        let cases = [sketch.case(), LoadCase::new().with_gravity(&weighed.gravity)];
        let mut analyzer = Analyzer::new(&sketch.truss(), &Loading::new(cases).with_combination([(0, 1.0), (1, 1.0)])).unwrap();
        let (combined, summed) = (Solved::of(analyzer.solve(&sketch.areas).unwrap().response(), 0), weighed.solve(Solver::Automatic));
        assert_close(&combined.stresses, &summed.stresses, 1e-9);
        assert_close(&combined.reactions, &summed.reactions, 1e-9);
    }
}
