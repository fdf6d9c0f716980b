//! Structures that are factorised in fronts, and modes that lie close together.

use benchmarks::generate::{Sizes, roof};
use black_box_tests::assert_close;
use faer::{Mat, Side};
use truss_fem::nalgebra_sparse::CscMatrix;
use truss_fem::{Analyzer, Axis, LoadCase, Loading, Material, Solver, Truss};
use truss_sizing::Model;

/// It is wide enough for nested dissection, and for several branches.
fn wide_roof() -> Model {
    Model::parse(&roof(30, Sizes::Continuous)).unwrap()
}

#[test]
fn fronts_agree_with_the_compiled_kernel() {
    let model = wide_roof();
    let areas: Vec<f64> = (0..model.truss().members()).map(|member| 3e-3 + 2e-3 * (member as f64).sin()).collect();
    let [fronts, compiled] = [Solver::Sparse, Solver::Compiled].map(|solver| {
        let mut analyzer = Analyzer::with_solver(model.truss(), model.loading(), solver).unwrap();
        let solution = analyzer.solve(&areas).unwrap();
        (0..3).flat_map(|case| solution.response().displacements(case)).copied().collect::<Vec<_>>()
    });
    assert_close(&fronts, &compiled, 1e-9);
}

#[test]
fn the_number_of_threads_changes_no_bit() {
    let model = wide_roof();
    let design = model.design(&vec![30.0; model.open_groups().len()]).unwrap();
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).start_handler(|_| truss_fem::offer_thread());
        pool.build().unwrap().install(|| design.analyze().unwrap())
    });
    assert!(one == three && one.cases.iter().all(|case| case.buckling_factor.is_some()));
}

/// A braced grid of so many nodes each way, pinned along its first column. Its last node may lack all but one member.
fn add_grid(builder: &mut truss_fem::TrussBuilder, side: usize, offset: f64, is_loose: bool) -> usize {
    let mut last = 0;
    for (i, j) in (0..side).flat_map(|i| (0..side).map(move |j| (i, j))) {
        last = builder.node(&[i as f64, offset + j as f64]);
        if i == 0 {
            builder.support(last, &[Axis::X, Axis::Y]);
        }
        let behind = [(j > 0, 1), (i > 0, side), (i > 0 && j > 0, side + 1)];
        let count = if is_loose && i + j == 2 * side - 2 { 1 } else { 3 };
        for (_, step) in behind.into_iter().take(count).filter(|&(exists, _)| exists) {
            builder.member(last - step, last, Material::new(1.0));
        }
    }
    last
}

#[test]
fn separate_parts_are_solved_alike_and_a_loose_node_in_one_is_found() {
    let mut builder = Truss::builder();
    let tips = [0.0, 100.0].map(|offset| add_grid(&mut builder, 64, offset, false));
    let truss = builder.build().unwrap();
    let loading = Loading::new(tips.map(|tip| LoadCase::new().with_force(tip, &[0.0, -1.0])));
    let mut analyzer = Analyzer::with_solver(&truss, &loading, Solver::Sparse).unwrap();
    let solution = analyzer.solve(&vec![1.0; truss.members()]).unwrap();
    let [first, second] = [0, 1].map(|case| solution.response().displacements(case).split_at(2 * tips[0] + 2));
    assert_close(first.0, second.1, 1e-9);
    assert!(first.0[2 * tips[0] + 1] < -1.0 && first.1.iter().all(|&motion| motion == 0.0));

    let loose = add_grid(&mut builder, 64, 200.0, true);
    assert!(matches!(builder.build(), Err(truss_fem::Error::Mechanism { node, .. }) if node == loose));
}

/// By a dense solver, from the assembled matrices.
fn lowest_eigenvalues(truss: &Truss, areas: &[f64], count: usize) -> Vec<f64> {
    let dense = |matrix: CscMatrix<f64>| {
        let mut dense = Mat::<f64>::zeros(matrix.nrows(), matrix.ncols());
        matrix.triplet_iter().for_each(|(row, column, &value)| dense[(row, column)] = value);
        dense
    };
    let cholesky = dense(truss.stiffness_matrix(areas).unwrap()).llt(Side::Lower).unwrap();
    let mut reduced = dense(truss.mass_matrix(areas).unwrap());
    cholesky.L().solve_lower_triangular_in_place(reduced.as_mut());
    cholesky.L().solve_lower_triangular_in_place(reduced.as_mut().transpose_mut());
    reduced.self_adjoint_eigenvalues(Side::Lower).unwrap().iter().rev().take(count).map(|value| value.recip()).collect()
}

/// Each span has nearly the same lowest frequency. A heavy first span puts one mode far below that crowd.
#[test]
fn the_close_frequencies_of_a_girder_over_many_spans_are_found() {
    for (spans, first_mass, is_inclined) in [(22, 0.0, false), (90, 0.0, true), (90, 3.0, false), (120, 30.0, true)] {
        let mut builder = Truss::builder();
        for node in 0..=4 * spans {
            builder.node(&[node as f64, 1.5 * (node % 2) as f64]);
            builder.mass(node, if node == 2 { first_mass } else { 0.001 });
            match node % 4 {
                0 if is_inclined && node == 4 * spans => builder.inclined_support(node, &[0.3, 1.0]),
                0 => builder.support(node, &[Axis::X, Axis::Y]),
                _ => {}
            }
            for step in 1..=node.min(2) {
                builder.member(node - step, node, Material::new(210e6).with_density(7.85));
            }
        }
        let truss = builder.build().unwrap();
        let areas = vec![17e-4; truss.members()];
        let mut analyzer = Analyzer::new(&truss, &Loading::new([LoadCase::new()])).unwrap();
        let modes = analyzer.solve(&areas).unwrap().modes(5).unwrap();
        assert_close(modes.eigenvalues(), &lowest_eigenvalues(&truss, &areas, 5), 1e-9);
    }
}
