use constraints::{
    AnnealingPenalty, Apm, BeanPenalty, ClassicLagrangian, DeathPenalty, DynamicPenalty, FeasibilityRules, Lagrangian,
    StaticPenalty, StochasticRanking,
};
use ga_core::genetic::{Genetic, Handler, Population};
use ga_core::{Evaluation, Problem, Sample};

use crate::ga_core::{Disc, solve_disc};
use crate::{Serde, assert_close, through_cbor};

fn sample(objective: f64, inequality: f64) -> Sample {
    Sample::new(&Disc.space(), vec![0.0, 0.0], &Evaluation::new(objective, [inequality], []))
}

/// The handler once it has seen a feasible member at 10, and one at 6 that violates its constraint by 2.
fn started<H: Handler>(mut handler: H) -> H {
    handler.start(&Population::new(&Disc.space(), vec![sample(10.0, 0.0), sample(6.0, 2.0)]));
    handler
}

#[test]
fn every_handler_can_be_saved_and_solves_a_problem() {
    fn check(handler: impl Handler + Serde) {
        solve_disc(Genetic::steady_state(through_cbor(&handler)));
    }
    check(Apm::steady_state());
    check(Apm::generational().with_monotonic_coefficients(true).with_own_objective(false));
    check(Lagrangian::new());
    check(Lagrangian::modified().with_least_objective(true));
    check(ClassicLagrangian::default());
    check(DeathPenalty);
    check(StaticPenalty::default());
    check(DynamicPenalty::new(0.5));
    check(AnnealingPenalty::new(1.0, 0.9));
    check(BeanPenalty::new(4.0, 2.8, 3));
    check(StochasticRanking::new(0.45));
    let rules: ga_core::genetic::FeasibilityRules = FeasibilityRules;
    check(rules);
}

#[test]
fn adaptive_handlers_show_their_coefficients() {
    let apm = started(Apm::steady_state());
    assert_eq!((apm.reference(), apm.coefficients()), (10.0, &[10.0][..]));
    let lagrangian = started(Lagrangian::default());
    assert_eq!((lagrangian.multipliers(), lagrangian.penalties()), (&[0.0][..], &[2.0][..]));
    let classic = started(ClassicLagrangian::new(2.0));
    assert_eq!((classic.multipliers(), classic.penalties()), (&[0.0][..], &[2.0][..]));
}

#[test]
fn fixed_penalties_follow_their_formulas() {
    assert_close(StaticPenalty::new(3.0).fitness(&sample(1.0, 2.0)).value(), 13.0);
    assert!(DeathPenalty.fitness(&sample(1e9, 0.0)) < DeathPenalty.fitness(&sample(0.0, 1e-9)));
    assert!(StochasticRanking::default().is_pairwise());
    assert!(StochasticRanking::new(2.0).validate().is_err());
}

/// Checked by compiling. Generic functions are pinned by their calls above.
mod signatures {
    use std::fmt::Debug;

    use constraints::{
        AnnealingPenalty, Apm, BeanPenalty, ClassicLagrangian, DeathPenalty, DynamicPenalty, Lagrangian, StaticPenalty,
        StochasticRanking,
    };
    use ga_core::genetic::Handler;

    use crate::{AutoTraits, Serde};

    fn _pinned() {
        implements!(Apm: Clone + Debug + Serde + Handler + AutoTraits);
        let _: fn() -> Apm = Apm::steady_state;
        let _: fn() -> Apm = Apm::generational;
        let _: fn(Apm, bool) -> Apm = Apm::with_monotonic_coefficients;
        let _: fn(Apm, bool) -> Apm = Apm::with_own_objective;
        let _: fn(&Apm) -> f64 = Apm::reference;
        let _: fn(&Apm) -> &[f64] = Apm::coefficients;

        implements!(ClassicLagrangian: Clone + Debug + Default + Serde + Handler + AutoTraits);
        let _: fn(f64) -> ClassicLagrangian = ClassicLagrangian::new;
        let _: fn(&ClassicLagrangian) -> &[f64] = ClassicLagrangian::multipliers;
        let _: fn(&ClassicLagrangian) -> &[f64] = ClassicLagrangian::penalties;

        implements!(Lagrangian: Clone + Debug + Default + Serde + Handler + AutoTraits);
        let _: fn() -> Lagrangian = Lagrangian::new;
        let _: fn() -> Lagrangian = Lagrangian::modified;
        let _: fn(Lagrangian, bool) -> Lagrangian = Lagrangian::with_least_objective;
        let _: fn(&Lagrangian) -> &[f64] = Lagrangian::multipliers;
        let _: fn(&Lagrangian) -> &[f64] = Lagrangian::penalties;

        implements!(AnnealingPenalty: Clone + Copy + Debug + Default + Serde + Handler + AutoTraits);
        let _: fn(f64, f64) -> AnnealingPenalty = AnnealingPenalty::new;

        implements!(BeanPenalty: Clone + Copy + Debug + Default + Serde + Handler + AutoTraits);
        let _: fn(f64, f64, u64) -> BeanPenalty = BeanPenalty::new;

        implements!(DeathPenalty: Clone + Copy + Debug + Default + Serde + Handler + AutoTraits);

        implements!(DynamicPenalty: Clone + Copy + Debug + Default + Serde + Handler + AutoTraits);
        let _: fn(f64) -> DynamicPenalty = DynamicPenalty::new;

        implements!(StaticPenalty: Clone + Copy + Debug + Default + Serde + Handler + AutoTraits);
        let _: fn(f64) -> StaticPenalty = StaticPenalty::new;

        implements!(StochasticRanking: Clone + Copy + Debug + Default + Serde + Handler + AutoTraits);
        let _: fn(f64) -> StochasticRanking = StochasticRanking::new;
    }
}
