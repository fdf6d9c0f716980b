//! A costly function on all processors. The result is the same on any number of threads.

use memetic::{Error, Evaluation, Problem, Space, Variable};
use rayon::prelude::*;

struct Costly;

fn simulate(x: &[f64], out: &mut Evaluation) {
    std::thread::sleep(std::time::Duration::from_millis(2));
    out.objective = x.iter().zip(1..).map(|(x, weight)| f64::from(weight) * x * x).sum();
    out.equalities[0] = x.iter().sum::<f64>() - 1.0;
}

impl Problem for Costly {
    fn space(&self) -> Space {
        Space::new(vec![Variable::real(-1.0, 1.0); 8]).with_equalities(1)
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        simulate(x, out);
    }

    /// A batch is the steps of one gradient, or one generation.
    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        points.par_iter().zip(out).for_each(|(x, out)| simulate(x, out));
    }
}

fn main() -> Result<(), Error> {
    println!("{:#?}", memetic::minimize(&mut Costly, 400, 1)?);
    Ok(())
}
