//! Starting points and earlier evaluations, tried on every solver.

use ga_core::{Error, Evaluation, FnProblem, Optimizer, Problem, Request, Space, Variable};
use memetic::Memetic;

use crate::checklist::solvers;

const START: [f64; 3] = [1000.0, 40.0, 2.0];

/// A well around [`START`], in a plain that nothing leads across. Its floor is 0, at a first value of 1001.
fn well() -> impl Problem {
    let variables = [Variable::real(0.0, f64::INFINITY), Variable::integer(0, 60), Variable::categories(3)];
    FnProblem::new(Space::new(variables).with_inequalities(1), |x, out| {
        out.objective = ((x[0] - 1001.0).abs() + (x[1] - 40.0).abs() + (x[2] - 2.0).abs()).min(500.0);
        out.inequalities[0] = x[1] - 50.0;
    })
}

#[test]
fn starts_are_evaluated_first_at_the_nearest_values_allowed() {
    for (name, solver) in solvers() {
        let starts = [START.to_vec(), vec![-3.0, 7.4, 9.0]];
        let mut optimizer = Optimizer::new(&well(), solver, 100, 1).unwrap().with_starts(&starts).unwrap();
        assert_eq!(optimizer.ask(), Request::Evaluate(&[START.to_vec(), vec![0.0, 7.0, 2.0]]), "{name}");
        let outcome = optimizer.run(&mut well()).unwrap();
        assert!(outcome.evaluations == 100 && outcome.best.evaluation.objective <= 1.0, "{name}");
    }
}

#[test]
fn the_search_goes_on_from_a_start_or_an_earlier_evaluation() {
    let earlier = [(START.to_vec(), Evaluation::of(&mut well(), &START))];
    for (name, solver) in solvers() {
        let fresh = Optimizer::new(&well(), solver, 3000, 1).unwrap();
        for given in [fresh.clone().with_starts(&[START.to_vec()]), fresh.with_evaluated(&earlier)] {
            let (mut optimizer, mut in_well) = (given.unwrap(), 0);
            while let Request::Evaluate(points) = optimizer.ask() {
                let results: Vec<_> = points.iter().map(|x| Evaluation::of(&mut well(), x)).collect();
                in_well += results.iter().filter(|result| result.objective < 500.0).count();
                optimizer.tell(&results).unwrap();
            }
            let best = optimizer.best().unwrap().evaluation.objective;
            let expected = if name.starts_with("memetic") { 1e-3 } else { 1.0 };
            assert!(in_well > 20 && best <= expected, "{name}: {in_well}, {best}");
        }
    }
}

#[test]
fn earlier_evaluations_cost_nothing_and_may_be_the_result() {
    let floor = vec![1001.0, 40.0, 2.0];
    let earlier =
        [(floor.clone(), Evaluation::of(&mut well(), &floor)), (START.to_vec(), Evaluation::new(-9.0, [1.0], []))];
    for (name, solver) in solvers() {
        let mut optimizer = Optimizer::new(&well(), solver, 5, 1).unwrap().with_evaluated(&earlier).unwrap();
        assert_eq!(optimizer.progress().evaluations, 0);
        let outcome = optimizer.run(&mut well()).unwrap();
        assert_eq!((outcome.evaluations, &outcome.best.x, outcome.best.found_at), (5, &floor, 0), "{name}");
    }
}

#[test]
fn more_starts_than_the_budget_do_not_exceed_it() {
    for (name, solver) in solvers() {
        let mut optimizer =
            Optimizer::new(&well(), solver, 3, 1).unwrap().with_starts(&vec![START.to_vec(); 9]).unwrap();
        assert_eq!(optimizer.run(&mut well()).unwrap().evaluations, 3, "{name}");
    }
}

#[test]
fn a_bad_point_or_a_late_one_is_a_typed_error() {
    let fresh = || Optimizer::new(&well(), Memetic::default(), 10, 1).unwrap();
    assert!(matches!(fresh().with_starts(&[vec![1.0]]), Err(Error::Length { .. })));
    let not_finite = [START.to_vec(), vec![1.0, f64::NAN, 0.0]];
    assert!(matches!(fresh().with_starts(&not_finite), Err(Error::Point { point: 1, variable: 1, .. })));
    let between_integers = [(vec![1.0, 2.5, 0.0], Evaluation::new(0.0, [0.0], []))];
    assert!(matches!(fresh().with_evaluated(&between_integers), Err(Error::Point { point: 0, variable: 1, .. })));
    let misshapen = [(START.to_vec(), Evaluation::new(0.0, [], []))];
    assert!(matches!(fresh().with_evaluated(&misshapen), Err(Error::Length { .. })));
    let mut begun = fresh();
    begun.run(&mut well()).unwrap();
    assert!(matches!(begun.with_starts(&[START.to_vec()]), Err(Error::Begun)));
}
