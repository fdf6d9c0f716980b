//! A new handler and a new problem, compared with `apm` in a report.

use experiments::{Report, Solver, Study, Task};
use ga_core::genetic::{Fitness, Genetic, Handler, Population};
use ga_core::{Evaluation, Problem, Sample, Space, Variable};

/// Treats as feasible whatever violates less than the best fifth of the population does.
#[derive(Default)]
struct Tolerant {
    allowed: f64,
}

impl Handler for Tolerant {
    fn update(&mut self, population: &Population) {
        let mut violations: Vec<f64> = population.finite().map(Sample::total_violation).collect();
        violations.sort_by(f64::total_cmp);
        self.allowed = violations.get(violations.len() / 5).copied().unwrap_or(0.0);
    }

    fn fitness(&self, sample: &Sample) -> Fitness {
        let violation = sample.total_violation();
        if violation <= self.allowed { Fitness::new(sample.objective()) } else { Fitness::demoted(violation) }
    }
}

/// The shortest wall around a yard of 50 m² that is at most 6 m deep and has a house on one side.
struct Yard;

impl Problem for Yard {
    fn space(&self) -> Space {
        Space::new(vec![Variable::real(1.0, 30.0); 2]).with_inequalities(2)
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        out.objective = x[0] + 2.0 * x[1];
        out.inequalities.copy_from_slice(&[50.0 - x[0] * x[1], x[1] - 6.0]);
    }
}

fn main() -> Result<(), experiments::Error> {
    let task = Task::new("yard", 3_000, || Yard).with_population(40).with_best_known(20.0, 20.002);
    let tolerant = Solver::new("tolerant", |size| Genetic::steady_state(Tolerant::default()).with_population(size));
    let folder = "results/own-handler";
    let results = Study::new("own handler", [task], [tolerant, Solver::named("apm")?]).run(folder)?;
    let report = Report::new(&results);
    report.write(folder)?;
    println!("{}\nSee {folder}/report.html", report.table());
    Ok(())
}
