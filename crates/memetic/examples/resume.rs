//! A run saved halfway and restored ends exactly as an unbroken one does.

use memetic::{FnProblem, Memetic, Optimizer, Space, Stop, Variable};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut ripples = FnProblem::new(Space::new(vec![Variable::real(-5.0, 5.0); 3]), |x, out| {
        out.objective = x.iter().map(|x| x * x - 3.0 * (4.0 * x).cos()).sum();
    });
    let mut optimizer = Optimizer::new(&ripples, Memetic::default(), 2_000, 1)?;
    optimizer.run_until(&mut ripples, Stop::new().when(|progress| progress.evaluations >= 500))?;

    // CBOR keeps NaN and infinity, which JSON does not.
    let mut saved = Vec::new();
    ciborium::into_writer(&optimizer, &mut saved)?;
    let mut restored: Optimizer<Memetic> = ciborium::from_reader(&saved[..])?;

    let outcome = restored.run(&mut ripples)?;
    assert_eq!(outcome, memetic::minimize(&mut ripples, 2_000, 1)?);
    println!("resumed from {} bytes, and found {:?}", saved.len(), outcome.best.x);
    Ok(())
}
