//! Ask and tell: the optimiser never calls the function, so that can be another program, a queue or a test rig.

use memetic::{Error, Evaluation, Memetic, Optimizer, Request, Space, Variable};

/// Stands for the outside program: the surface and the volume of a can.
fn simulate(radius: f64, height: f64) -> (f64, f64) {
    let lid = std::f64::consts::PI * radius * radius;
    (2.0 * lid * (1.0 + height / radius), lid * height)
}

fn main() -> Result<(), Error> {
    let space = Space::new([Variable::real(1.0, 10.0), Variable::real(1.0, 30.0)]).with_inequalities(1);
    let mut optimizer = Optimizer::for_space(space, Memetic::default(), 200, 1)?;
    while let Request::Evaluate(points) = optimizer.ask() {
        let answers = points.iter().map(|x| simulate(x[0], x[1]));
        // A simulation that fails is answered with NaN.
        let results: Vec<_> = answers.map(|(surface, volume)| Evaluation::new(surface, [330.0 - volume], [])).collect();
        optimizer.tell(&results)?;
    }
    println!("{:#?}", optimizer.best());
    Ok(())
}
