use ga_core::structured::Products;
use ga_core::{Context, Sample, Sensitivities};
use memetic::local::discrete::ModelSearch;
use memetic::local::{Extension, MoveLimits, NextStep};
use serde::{Deserialize, Serialize};

use super::model::{Memory, Model};

use super::tuning;
use super::{annealing, stepping};
use crate::couplings;

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Method {
    /// A descent over the real variables alone.
    Stepping(MoveLimits),
    /// An annealing of all variables, with its damping.
    Annealing(f64),
}

/// What a descent does with a structure's products. It also hands a model with couplings to their search.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct MatrixFree {
    centre: Sample,
    method: Method,
    round: u32,
    memory: Memory,
}

impl MatrixFree {
    fn scheduled_rounds(&self) -> u32 {
        if self.moves_discrete_variables() { tuning::ANNEALING_ROUNDS } else { tuning::STEPPING_ROUNDS }
    }

    fn next_design(&mut self, context: &mut Context<'_>, products: &Products) -> Option<Vec<f64>> {
        let progress = f64::from(self.round) / f64::from(self.scheduled_rounds());
        let genes = self.centre.genes();
        let mut model = Model::new(context.space, genes, products, &self.memory, context.random)?;
        let next = match &mut self.method {
            Method::Stepping(move_limits) => {
                stepping::next_design(move_limits, &mut model, context.space, genes, progress)
            }
            Method::Annealing(damping) => annealing::next_design(damping, &mut model, context, genes, progress),
        };
        self.memory = model.memory();
        next
    }
}

impl Extension for MatrixFree {
    fn take_over(centre: &Sample, is_discrete: bool, sensitivities: &Sensitivities) -> Option<Self> {
        sensitivities.products()?;
        let method = if is_discrete {
            Method::Annealing(0.0)
        } else {
            Method::Stepping(MoveLimits::new(centre.genes().len(), tuning::WIDEST_MOVE_LIMIT.first))
        };
        Some(Self { centre: centre.clone(), method, round: 0, memory: Memory::default() })
    }

    /// Where no design meets the couplings, the rows alone still lead to one that is near.
    fn solve_discrete_model(
        search: &ModelSearch,
        context: &mut Context<'_>,
        sensitivities: &Sensitivities,
        is_new: &dyn Fn(&[f64]) -> bool,
    ) -> Option<Vec<Vec<f64>>> {
        couplings::propose(context.space, &search.centre, search.move_limit, sensitivities, is_new, context.random)
    }

    fn centre(&self) -> &Sample {
        &self.centre
    }

    fn moves_discrete_variables(&self) -> bool {
        matches!(self.method, Method::Annealing(_))
    }

    fn observe_sensitivities(&mut self, context: &mut Context<'_>, sensitivities: &Sensitivities) -> NextStep {
        let genes = sensitivities.products().and_then(|products| self.next_design(context, products));
        genes.map_or(NextStep::Finish, |genes| NextStep::Evaluate(vec![genes]))
    }

    /// A design that cannot be evaluated is passed over. The next round tries again with a shorter step.
    fn observe(&mut self, trial: &Sample) -> NextStep {
        self.round += 1;
        if trial.is_finite() {
            self.centre = trial.clone();
        }
        match self.round.checked_sub(self.scheduled_rounds()) {
            Some(over) if trial.is_feasible() || over >= tuning::MOST_ROUNDS_OVER => NextStep::Finish,
            _ => NextStep::Differentiate,
        }
    }
}

#[cfg(test)]
mod tests {
    use ga_core::Variable;

    use crate::matrix_free::testing::Chain;
    use crate::minimize;

    /// With `Σ wᵢ/xᵢ ≤ 1` and `xᵢ ≥ fᵢ`, the least `Σ xᵢ` has `xᵢ = max(fᵢ, c √wᵢ)`.
    fn least_sum(chain: &Chain) -> f64 {
        let sizes = |c: f64| chain.links.iter().map(move |link| link.force.max(c * link.flexibility.sqrt()));
        let stretch = |c: f64| sizes(c).zip(&chain.links).map(|(size, link)| link.flexibility / size).sum::<f64>();
        let (mut below, mut above) = (0.0, 1e4);
        for _ in 0..60 {
            let middle = 0.5 * (below + above);
            *if stretch(middle) > 1.0 { &mut below } else { &mut above } = middle;
        }
        sizes(above).sum()
    }

    #[test]
    fn real_sizes_reach_the_optimum_of_a_chain_without_its_rows_being_written() {
        let mut chain = Chain::new(|_| Variable::real(0.1, 100.0));
        let best = minimize(&mut chain, 200, 1).unwrap().best;
        assert!(best.feasible);
        assert!((1.0..1.0005).contains(&(best.evaluation.objective / least_sum(&chain))));
    }

    #[test]
    fn sizes_from_a_list_and_a_mix_of_both_come_within_a_step_of_it() {
        let list = || Variable::catalog((0..120).map(|step| 0.1 * 1.05_f64.powi(step)));
        for is_mixed in [false, true] {
            let mut chain =
                Chain::new(|link| if is_mixed && link % 2 == 0 { Variable::real(0.1, 35.0) } else { list() });
            let best = minimize(&mut chain, 250, 1).unwrap().best;
            assert!(best.feasible);
            assert!((1.0..1.02).contains(&(best.evaluation.objective / least_sum(&chain))));
        }
    }
}
