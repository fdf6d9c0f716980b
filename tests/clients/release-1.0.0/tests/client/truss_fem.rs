use std::f64::consts::TAU;

use truss_fem::nalgebra_sparse::CscMatrix;
use truss_fem::{Analyzer, Axis, Error, Grouping, LoadCase, Loading, Material, Quantity, Response, Solver, Truss};

use crate::{assert_close, exactly, shareable};

const MODULUS: f64 = 1000.0;
const DENSITY: f64 = 0.3;
const ADDED_MASS: f64 = 4.0;
const APEX: usize = 0;
const AREAS: [f64; 2] = [2.0, 2.0];
/// Each leg is 5 long and rises by 3, so it adds `EA/L · (3/5)²`.
const VERTICAL_STIFFNESS: f64 = 2.0 * MODULUS * 2.0 / 5.0 * 0.36;
/// A third of each leg moves with the apex.
const MODAL_MASS: f64 = 2.0 * DENSITY * 2.0 * 5.0 / 3.0 + ADDED_MASS;

/// Two pinned legs that meet at an apex.
fn arch() -> Truss {
    let mut builder = Truss::builder();
    assert_eq!(builder.node(&[4.0, 3.0]), APEX);
    for (leg, x) in [0.0, 8.0].into_iter().enumerate() {
        let foot = builder.node(&[x, 0.0]);
        builder.support(foot, &[Axis::X, Axis::Y]);
        assert_eq!(builder.member(foot, APEX, Material::new(MODULUS).with_density(DENSITY)), leg);
    }
    builder.mass(APEX, ADDED_MASS);
    builder.build().unwrap()
}

/// It puts a compression of 50 in each leg.
fn hoist() -> LoadCase {
    LoadCase::new().with_force(APEX, &[0.0, -60.0])
}

#[test]
fn a_truss_describes_itself() {
    let truss = arch();
    assert_eq!((truss.dimension(), truss.nodes(), truss.members()), (2, 3, 2));
    let lengths: Vec<f64> = exactly(shareable(truss.lengths()));
    assert_eq!(lengths, [5.0, 5.0]);
    let free: Vec<(usize, Axis)> = shareable(truss.degrees_of_freedom()).collect();
    assert_eq!(free, [(APEX, Axis::X), (APEX, Axis::Y)]);
    let vertical = |matrix: CscMatrix<f64>| matrix.get_entry(1, 1).unwrap().into_value();
    assert_close(vertical(truss.stiffness_matrix(&AREAS).unwrap()), VERTICAL_STIFFNESS);
    assert_close(vertical(truss.mass_matrix(&AREAS).unwrap()), MODAL_MASS);
}

#[test]
fn there_are_three_axes_in_the_order_of_the_coordinates() {
    for (index, axis) in Axis::ALL.into_iter().enumerate() {
        let name = match axis {
            Axis::X => "x",
            Axis::Y => "y",
            Axis::Z => "z",
        };
        assert_eq!((axis as usize, axis.to_string()), (index, name.into()));
    }
}

#[test]
fn each_solver_gives_the_hand_solution() {
    for solver in [Solver::default(), Solver::Compiled, Solver::Sparse] {
        let mut analyzer = Analyzer::with_solver(&arch(), &Loading::new([hoist()]), solver).unwrap();
        assert!(analyzer.solver() != Solver::Automatic && analyzer.last_solution().is_none());
        analyzer.solve(&AREAS).unwrap();
        let solution = analyzer.last_solution().unwrap();
        let response = solution.response();
        assert_eq!((response.cases(), response.areas()), (1, &AREAS[..]));
        assert_close(response.displacements(0)[1], -60.0 / VERTICAL_STIFFNESS);
        assert_close(response.stresses(0)[0], -25.0);
        assert_close(exactly::<f64>(shareable(response.forces(0)))[1], -50.0);
        assert_close(response.reactions(0)[3], 30.0);
    }
}

#[test]
fn a_batch_combines_cases_and_survives_a_bad_design() {
    let own_weight = LoadCase::default().with_gravity(&[0.0, -10.0]);
    let loading = Loading::new(vec![hoist(), own_weight]).with_combination([(0, 1.0), (1, 2.0)]);
    let mut analyzer = Analyzer::new(&arch(), &loading).unwrap();
    assert!(analyzer.lanes() >= 1);
    let mut seen = Vec::new();
    analyzer.solve_batch(&[AREAS, [2.0, -1.0]], |index: usize, result: Result<Response<'_>, Error>| {
        seen.push((index, result.map(|response| response.stresses(0)[0])));
    });
    assert_close(seen[0].1.clone().unwrap(), -50.0);
    assert!(matches!(seen[1], (1, Err(Error::Value { index: 1, value: -1.0, .. }))));
}

#[test]
fn a_solution_gives_gradients_and_modes() {
    let mut analyzer = Analyzer::new(&arch(), &Loading::new([hoist()])).unwrap();
    let mut solution = analyzer.solve(&AREAS).unwrap();
    let grouping: Grouping = Grouping::new(1_usize, [Some(0_usize), Some(0)]).unwrap();
    let wanted = [(Quantity::Displacement(APEX, Axis::Y), 0), (Quantity::Force(0), 0)];
    let gradients = solution.gradients(&grouping, &wanted).unwrap();
    assert_close(gradients[0], 60.0 / VERTICAL_STIFFNESS / 2.0);
    assert!(gradients[1].abs() < 1e-9);

    let modes = solution.modes(1).unwrap();
    let eigenvalue = VERTICAL_STIFFNESS / MODAL_MASS;
    assert_close(modes.eigenvalues()[0], eigenvalue);
    assert_close(exactly::<f64>(shareable(modes.frequencies()))[0], eigenvalue.sqrt() / TAU);
    assert_close(modes.shape(0).unwrap()[1].powi(2), 1.0 / MODAL_MASS);
    assert_close(modes.gradient(&grouping, 0, 0).unwrap()[0], eigenvalue / 2.0 * ADDED_MASS / MODAL_MASS);
}

#[test]
fn errors_name_their_culprit() {
    let bar_to = |end: [f64; 2]| {
        let mut builder = truss_fem::TrussBuilder::default();
        let (foot, tip) = (builder.node(&[0.0, 0.0]), builder.node(&end));
        builder.support(foot, &[Axis::X, Axis::Y]);
        builder.member(foot, tip, Material::new(MODULUS));
        builder.build()
    };
    assert!(matches!(bar_to([1.0, 0.0]), Err(Error::Mechanism { node: 1, axis: Axis::Y, .. })));
    assert!(matches!(bar_to([0.0, 0.0]), Err(Error::ZeroLength { member: 0, .. })));
    assert!(matches!(arch().stiffness_matrix(&[1.0]), Err(Error::Length { expected: 2, found: 1, .. })));
    let stray = Loading::new([LoadCase::new().with_force(7, &[0.0, 1.0])]);
    assert!(matches!(Analyzer::new(&arch(), &stray), Err(Error::Index { index: 7, count: 3, .. })));
}

/// Checked by compiling. Generic functions are pinned by their calls above.
mod signatures {
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::panic::RefUnwindSafe;

    use truss_fem::nalgebra_sparse::CscMatrix;
    use truss_fem::{
        Analyzer, Axis, Error, Grouping, LoadCase, Loading, Material, Modes, Quantity, Response, Solution, Solver,
        Truss, TrussBuilder,
    };

    use crate::AutoTraits;

    fn _pinned<'a>() {
        implements!(Analyzer: Debug + AutoTraits);
        let _: fn(&Truss, &Loading) -> Result<Analyzer, Error> = Analyzer::new;
        let _: fn(&Truss, &Loading, Solver) -> Result<Analyzer, Error> = Analyzer::with_solver;
        let _: fn(&Analyzer) -> Solver = Analyzer::solver;
        let _: fn(&Analyzer) -> usize = Analyzer::lanes;
        let _: for<'s> fn(&'s mut Analyzer, &[f64]) -> Result<Solution<'s>, Error> = Analyzer::solve;
        let _: fn(&mut Analyzer) -> Option<Solution<'_>> = Analyzer::last_solution;

        implements!(Solution<'a>: Debug + Send + Sync + Unpin + RefUnwindSafe);
        let _: for<'s> fn(&'s Solution<'a>) -> Response<'s> = Solution::response;
        let _: fn(&mut Solution<'a>, &Grouping, &[(Quantity, usize)]) -> Result<Vec<f64>, Error> = Solution::gradients;
        let _: fn(&mut Solution<'a>, usize) -> Result<Modes, Error> = Solution::modes;

        implements!(Material: Clone + Copy + Debug + PartialEq + AutoTraits);
        let _: fn(f64) -> Material = Material::new;
        let _: fn(Material, f64) -> Material = Material::with_density;

        implements!(TrussBuilder: Clone + Debug + Default + AutoTraits);
        let _: fn(&mut TrussBuilder, &[f64]) -> usize = TrussBuilder::node;
        let _: fn(&mut TrussBuilder, usize, usize, Material) -> usize = TrussBuilder::member;
        let _: fn(&mut TrussBuilder, usize, &[Axis]) = TrussBuilder::support;
        let _: fn(&mut TrussBuilder, usize, f64) = TrussBuilder::mass;
        let _: fn(&TrussBuilder) -> Result<Truss, Error> = TrussBuilder::build;

        implements!(Error: Clone + Debug + Display + PartialEq + std::error::Error + AutoTraits);
        variant!(Error::Mechanism { node: usize, axis: Axis, direction: [f64; 3] });
        variant!(Error::ZeroLength { member: usize });
        variant!(Error::Value { what: &'static str, index: usize, value: f64, expected: &'static str });
        variant!(Error::Index { what: &'static str, index: usize, count: usize });
        variant!(Error::Length { what: &'static str, expected: usize, found: usize });
        let _: &[Error] = &[Error::IllConditioned, Error::TooLarge, Error::NoConvergence];

        implements!(Solver: Clone + Copy + Debug + Default + PartialEq + Eq + AutoTraits);
        let _: &[Solver] = &[Solver::Automatic, Solver::Compiled, Solver::Sparse];

        implements!(Grouping: Clone + Debug + PartialEq + Eq + AutoTraits);

        implements!(Quantity: Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + AutoTraits);
        let _: fn(usize) -> Quantity = Quantity::Force;
        let _: fn(usize, Axis) -> Quantity = Quantity::Displacement;

        implements!(LoadCase: Clone + Debug + Default + PartialEq + AutoTraits);
        let _: fn() -> LoadCase = LoadCase::new;
        let _: fn(LoadCase, usize, &[f64]) -> LoadCase = LoadCase::with_force;
        let _: fn(LoadCase, &[f64]) -> LoadCase = LoadCase::with_gravity;

        implements!(Loading: Clone + Debug + Default + PartialEq + AutoTraits);

        implements!(Modes: Clone + Debug + AutoTraits);
        let _: fn(&Modes) -> &[f64] = Modes::eigenvalues;
        let _: fn(&Modes, usize) -> Option<&[f64]> = Modes::shape;
        let _: fn(&Modes, &Grouping, usize, usize) -> Result<Vec<f64>, Error> = Modes::gradient;

        implements!(Response<'a>: Clone + Copy + Debug + AutoTraits);
        let _: fn(&Response<'a>) -> usize = Response::cases;
        let _: fn(&Response<'a>) -> &'a [f64] = Response::areas;
        let _: fn(&Response<'a>, usize) -> &'a [f64] = Response::displacements;
        let _: fn(&Response<'a>, usize) -> &'a [f64] = Response::stresses;
        let _: fn(&Response<'a>, usize) -> Vec<f64> = Response::reactions;

        implements!(Axis: Clone + Copy + Debug + Display + PartialEq + Eq + PartialOrd + Ord + Hash + AutoTraits);
        let _: &[Axis] = &[Axis::X, Axis::Y, Axis::Z];
        const _: [Axis; 3] = Axis::ALL;

        implements!(Truss: Clone + Debug + AutoTraits);
        let _: fn() -> TrussBuilder = Truss::builder;
        let _: fn(&Truss) -> usize = Truss::dimension;
        let _: fn(&Truss) -> usize = Truss::nodes;
        let _: fn(&Truss) -> usize = Truss::members;
        let _: fn(&Truss, &[f64]) -> Result<CscMatrix<f64>, Error> = Truss::stiffness_matrix;
        let _: fn(&Truss, &[f64]) -> Result<CscMatrix<f64>, Error> = Truss::mass_matrix;
    }
}
