use benchmarks::{Benchmark, Suite};
use black_box_tests::{assert_close, numbers, reference};
use experiments::{Profile, Scale};
use ga_core::{Evaluation, Variable};

#[test]
fn all_thirty_functions_match_their_reference_points() {
    let functions = reference("points.json");
    assert_eq!(functions.as_array().unwrap().len(), 30);
    for function in functions.as_array().unwrap() {
        let name = function["name"].as_str().unwrap();
        let mut problem = Benchmark::named(name).unwrap().problem().unwrap();
        let (lower, upper): (Vec<_>, Vec<_>) = problem.space().variables().iter().map(Variable::bounds).unzip();
        assert_eq!((lower, upper), (numbers(&function["lower"]), numbers(&function["upper"])), "{name}");
        for (variable, choices) in problem.space().variables().iter().zip(function["choices"].as_array().unwrap()) {
            assert_eq!(variable.choices(), choices.as_u64(), "{name}");
        }
        for point in function["points"].as_array().unwrap() {
            let found = Evaluation::of(&mut problem, &numbers(&point["x"]));
            for (ours, key) in [(vec![found.objective], "f"), (found.inequalities, "g"), (found.equalities, "h")] {
                let theirs = numbers(&point[key]);
                assert_eq!(ours.len(), theirs.len(), "{name}");
                for (a, b) in ours.into_iter().zip(theirs) {
                    assert!((a - b).abs() <= 1e-9 * b.abs().max(1.0), "{name}: {key} is {a}, not {b}");
                }
            }
        }
    }
}

#[test]
fn each_best_known_point_has_its_value() {
    for benchmark in Benchmark::all() {
        let (Some(x), Some(best)) = (benchmark.best_known_point(), benchmark.best_known()) else {
            assert!(["g20", "roof1152", "truss15-shape"].contains(&benchmark.name()), "{}", benchmark.name());
            continue;
        };
        let mut problem = benchmark.problem().unwrap();
        let found = Evaluation::of(&mut problem, &x);
        assert_close(&[found.objective], &[best], 1e-6);
        assert!(found.max_violation(&problem.space()) < 1e-6, "{}", benchmark.name());
    }
}

#[test]
fn no_row_of_the_embedded_tables_is_lost() {
    for (suite, problems, rows) in
        [(Suite::Trusses, 7, 38), (Suite::ExtraTrusses, 6, 0), (Suite::Engineering, 6, 38), (Suite::Cec2006, 24, 888)]
    {
        let members = Benchmark::all().iter().filter(|benchmark| benchmark.suite() == suite);
        assert_eq!((members.clone().count(), members.flat_map(Benchmark::published).count()), (problems, rows));
    }
}

#[test]
fn the_dissertations_profile_example_has_its_areas() {
    let costs = [
        [1.5, 2.0, 2.0, 2.2, 2.4, 2.5, 2.6, 2.8, 2.9, 3.0],
        [1.0, 1.0, 1.0, 1.0, 1.6, 1.8, 2.2, 2.4, 2.5, 4.0],
        [4.5, 4.2, 1.5, 1.1, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0],
    ];
    let profile = Profile::new(&costs.map(|solver| solver.map(Some).to_vec()));
    assert_close(&[0, 1, 2].map(|solver| 10.0 * profile.area(solver, 4.5, Scale::Linear)), &[21.1, 26.5, 27.7], 1e-12);
    assert_eq!([0, 1, 2].map(|solver| profile.share(solver, 1.0)), [0.0, 0.4, 0.6]);
}
