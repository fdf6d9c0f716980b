use memetic::{Error, Memetic, Optimizer, Outcome, Problem, Stop, minimize};

use crate::ga_core::{Disc, solve_disc};
use crate::through_cbor;

#[test]
fn one_call_finds_the_optimum() {
    let problem: &mut dyn Problem = &mut Disc;
    let outcome: Result<Outcome, Error> = minimize(problem, 5_000_u64, 1_u64);
    let best = outcome.unwrap().best;
    assert!(best.feasible && (best.evaluation.objective + 2_f64.sqrt()).abs() < 1e-3, "{best:?}");
    assert!(minimize(&mut Disc, 0, 1).is_err());
}

#[test]
fn each_part_can_be_turned_off() {
    assert_eq!(solve_disc(Memetic::default().with_structure(false)).gradient_evaluations, 0);
    solve_disc(Memetic::default().with_local_search(false));
    solve_disc(Memetic::default().with_global_search(false));
    assert_eq!(solve_disc(Memetic::default().with_whole_budget(true)).evaluations, 3000);
}

#[test]
fn a_saved_run_goes_on_as_the_original_does() {
    let mut optimizer = Optimizer::new(&Disc, Memetic::default(), 1000, 1).unwrap();
    optimizer.run_until(&mut Disc, Stop::new().when(|progress| progress.evaluations > 10)).unwrap();
    assert_eq!(through_cbor(&optimizer).run(&mut Disc), optimizer.run(&mut Disc));
}

/// Compiles only if each re-export is the very item of `ga_core`.
fn _re_exports<'a>() {
    macro_rules! same_types {
        ($($name:ident $(<$argument:tt>)?),+) => {
            $(let _ = |value: memetic::$name$(<$argument>)?| -> ga_core::$name$(<$argument>)? { value };)+
        };
    }
    same_types!(Basis, Error, Evaluation, Outcome, Progress, Sensitivities, Solution, Space, StopReason);
    same_types!(Subject, Variable, FnProblem<()>, Optimizer<Memetic>, Request<'a>, Stop<'a>);
    let _ = |problem: Box<dyn memetic::Problem>| -> Box<dyn ga_core::Problem> { problem };
}

/// Checked by compiling. Generic functions are pinned by their calls above.
mod signatures {
    use std::fmt::Debug;

    use ga_core::Algorithm;
    use memetic::Memetic;

    use crate::{AutoTraits, Serde};

    fn _pinned() {
        implements!(Memetic: Clone + Debug + Default + Serde + Algorithm + AutoTraits);
        let _: fn(Memetic, bool) -> Memetic = Memetic::with_structure;
        let _: fn(Memetic, bool) -> Memetic = Memetic::with_local_search;
        let _: fn(Memetic, bool) -> Memetic = Memetic::with_global_search;
        let _: fn(Memetic, bool) -> Memetic = Memetic::with_whole_budget;
    }
}
