use benchmarks::{Benchmark, Suite};
use black_box_tests::{assert_close, numbers, reference};
use ga_core::Evaluation;
use truss_fem::{Analyzer, Solver};

use crate::random_trusses;

#[test]
fn every_benchmark_truss_agrees_with_opensees() {
    let trusses = Benchmark::all().iter().filter(|benchmark| {
        matches!(benchmark.suite(), Suite::Trusses | Suite::ExtraTrusses) && benchmark.name() != "roof1152"
    });
    let mut compared = 0;
    for benchmark in trusses {
        let model = benchmark.model().unwrap().unwrap();
        for expected in reference(&format!("opensees/{}.json", benchmark.name()))["designs"].as_array().unwrap() {
            let design = model.design(&numbers(&expected["areas"])).unwrap();
            let analysis = design.analyze().unwrap();
            assert_close(&[analysis.mass], &numbers(&expected["weight"]), 1e-9);
            // The benchmarks are posed as linear problems, and one with a code need not pass with imperfections.
            let inequalities = Evaluation::of(&mut model.problem().unwrap(), &numbers(&expected["areas"])).inequalities;
            assert_close(
                &[1.0 + inequalities.into_iter().fold(f64::MIN, f64::max)],
                &numbers(&expected["max_constraint_ratio"]),
                1e-9,
            );
            for (case, theirs) in analysis.cases.iter().zip(expected["load_cases"].as_array().into_iter().flatten()) {
                let displacements: Vec<f64> = case.nodes.iter().flat_map(|node| node.displacement.clone()).collect();
                let stresses: Vec<f64> = case.members.iter().map(|member| member.stress).collect();
                assert_close(&displacements, &numbers(&theirs["displacements"]), 1e-9);
                assert_close(&stresses, &numbers(&theirs["stresses"]), 1e-9);
                compared += 1;
            }
            for solver in [Solver::Compiled, Solver::Sparse].into_iter().filter(|_| expected["frequencies"].is_array())
            {
                let mut analyzer = Analyzer::with_solver(model.truss(), model.loading(), solver).unwrap();
                let modes = analyzer.solve(&design.member_areas()).unwrap().modes(8).unwrap();
                for (ours, theirs) in modes.frequencies().zip(numbers(&expected["frequencies"])) {
                    assert_close(&[ours], &[theirs], 1e-8);
                }
                compared += 1;
            }
        }
    }
    assert_eq!(compared, 3 * (14 + 2 * 2), "three designs, in 14 load cases and twice in two frequency problems");
}

/// Returns how many members went slack.
fn compare_random_trusses(name: &str) -> usize {
    let mut slack = 0;
    for (model, expected) in random_trusses(name) {
        let areas = model.design(&[]).unwrap().member_areas();
        for solver in [Solver::Compiled, Solver::Sparse] {
            let mut analyzer = Analyzer::with_solver(model.truss(), model.loading(), solver).unwrap();
            let mut solution = analyzer.solve(&areas).unwrap();
            for (case, theirs) in expected["cases"].as_array().unwrap().iter().enumerate() {
                let response = solution.response();
                assert_close(response.displacements(case), &numbers(&theirs["displacements"]), 1e-8);
                assert_close(&response.forces(case).collect::<Vec<_>>(), &numbers(&theirs["forces"]), 1e-8);
                assert_close(&response.reactions(case), &numbers(&theirs["reactions"]), 1e-8);
                slack += (0..areas.len()).filter(|&member| response.is_slack(case, member)).count();
                let factor = Vec::from_iter(theirs["buckling_factor"].as_f64());
                assert_close(solution.buckling(case, 1).unwrap().factors(), &factor, 1e-8);
            }
            let frequencies: Vec<f64> = solution.modes(3).unwrap().frequencies().collect();
            assert_close(&frequencies, &numbers(&expected["frequencies"]), 1e-8);
        }
    }
    slack
}

#[test]
fn inclines_springs_settlements_strains_and_line_loads_together_agree_with_opensees() {
    assert_eq!(compare_random_trusses("supports-and-strains"), 0);
}

#[test]
fn slack_members_agree_with_its_material_without_compression() {
    assert!(compare_random_trusses("tension-only") > 100);
}

#[test]
fn limit_loads_and_large_displacements_agree_with_its_corotational_truss() {
    for (model, expected) in random_trusses("limit-loads") {
        let mut analyzer = Analyzer::new(model.truss(), model.loading()).unwrap();
        let solution = analyzer.solve(&model.design(&[]).unwrap().member_areas()).unwrap();
        let displaced = solution.large_displacements(1.0).unwrap();
        assert_close(&[displaced.limit_load(0).unwrap()], &numbers(&expected["limit_load"]), 1e-4);
        assert_eq!(displaced.limit_load(1), None);
        let response = displaced.response();
        assert_close(response.displacements(1), &numbers(&expected["displacements"]), 1e-7);
        assert_close(&response.forces(1).collect::<Vec<_>>(), &numbers(&expected["forces"]), 1e-7);
    }
}
