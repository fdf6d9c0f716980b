//! An observer, and every stopping rule. The first rule that holds ends the run.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use memetic::{Error, FnProblem, Memetic, Optimizer, Space, Stop, Variable};

/// Another thread could set this.
static CANCELLED: AtomicBool = AtomicBool::new(false);

fn main() -> Result<(), Error> {
    let mut valley = FnProblem::new(Space::new(vec![Variable::real(-2.0, 2.0); 2]), |x, out| {
        out.objective = 100.0 * (x[1] - x[0] * x[0]).powi(2) + (1.0 - x[0]).powi(2);
    });
    let mut shown = None;
    let stop = Stop::new()
        .after(Duration::from_secs(10))
        .at_target(1e-6)
        .on_stagnation(2_000)
        .when(|_| CANCELLED.load(Ordering::Relaxed))
        .observe(|progress| {
            if progress.best_objective != shown {
                shown = progress.best_objective;
                println!("{:>5} evaluations: {shown:?}", progress.evaluations);
            }
        });
    let most_evaluations = 50_000;
    let outcome = Optimizer::new(&valley, Memetic::default(), most_evaluations, 1)?.run_until(&mut valley, stop)?;
    println!("stopped by {} at {:?}", outcome.stop_reason, outcome.best.x);
    Ok(())
}
