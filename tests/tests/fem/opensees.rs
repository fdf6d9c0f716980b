use benchmarks::{Benchmark, Suite};
use black_box_tests::{assert_close, numbers, reference};
use truss_fem::{Analyzer, Solver};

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
            assert_close(&[analysis.max_utilization], &numbers(&expected["max_constraint_ratio"]), 1e-9);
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
