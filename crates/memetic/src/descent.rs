//! One local search from one start: over the discrete variables first, and then over the real ones.

use ga_core::{Batch, Context, Sample, Sensitivities, Step};
use serde::{Deserialize, Serialize};

use crate::discrete::{ModelSearch, Seen};
use crate::next_step::NextStep;
use crate::probe::Probe;
use crate::smooth::{Chart, Separable, Sqp};

/// Beyond this many real variables, a dense quadratic programme costs more than it saves.
const DENSE_UP_TO: usize = 60;

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Method {
    Start,
    Discrete(ModelSearch),
    Dense(Box<Sqp>),
    Separable(Box<Separable>),
}

/// How a descent goes about it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Plan {
    /// The real variables.
    pub chart: Chart,
    /// The first move limit of the search over discrete variables, unless they are to stay as they are.
    pub reach: Option<f64>,
    /// Whether to ask the problem for its sensitivities.
    pub structured: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Descent {
    plan: Plan,
    method: Method,
    need: NextStep,
    probe: Option<Probe>,
    /// The best point that this descent has evaluated.
    pub best: Option<Sample>,
}

impl Descent {
    pub fn new(plan: Plan, start: Vec<f64>) -> Self {
        Self { plan, method: Method::Start, need: NextStep::Evaluate(vec![start]), probe: None, best: None }
    }

    pub fn is_done(&self) -> bool {
        matches!(self.need, NextStep::Finish)
    }

    fn centre(&self) -> Option<&Sample> {
        match &self.method {
            Method::Start => None,
            Method::Discrete(search) => Some(&search.centre),
            Method::Dense(search) => Some(&search.centre),
            Method::Separable(search) => Some(&search.centre),
        }
    }

    pub fn propose(&self, batch: &mut Batch) -> Step {
        match (&self.need, self.centre(), &self.probe) {
            (NextStep::Evaluate(points), ..) => points.iter().for_each(|genes| _ = batch.push(genes)),
            (_, Some(centre), Some(probe)) => probe.propose(centre, batch),
            (_, Some(centre), None) => {
                batch.push(centre.genes());
                return Step::Differentiate;
            }
            (_, None, _) => {}
        }
        Step::Evaluate
    }

    pub fn observe(&mut self, context: &mut Context<'_>, seen: &mut Seen, samples: &[Sample]) {
        for sample in samples {
            if self.best.as_ref().is_none_or(|best| sample.beats(best)) {
                self.best = Some(sample.clone());
            }
        }
        if let (Some(mut probe), Some(centre)) = (self.probe.take(), self.centre()) {
            match probe.observe(context.space, centre, samples) {
                Some(sensitivities) => self.observe_sensitivities(context, seen, &sensitivities),
                None => self.probe = Some(probe),
            }
            return;
        }
        let need = match (&mut self.method, self.plan.reach) {
            (Method::Start, _) if !samples[0].is_finite() => return self.need = NextStep::Finish,
            (Method::Start, Some(reach)) => {
                self.method = Method::Discrete(ModelSearch::new(samples[0].clone(), reach, seen, context.space));
                NextStep::Differentiate
            }
            (Method::Start, None) => NextStep::Finish,
            (Method::Discrete(search), _) => search.observe(samples),
            (Method::Dense(search), _) => search.observe(context, samples),
            (Method::Separable(search), _) => search.observe(&samples[0]),
        };
        self.want(context, need);
    }

    pub fn observe_sensitivities(&mut self, context: &mut Context<'_>, seen: &mut Seen, sensitivities: &Sensitivities) {
        let need = match &mut self.method {
            Method::Start => NextStep::Finish,
            Method::Discrete(search) => search.plan(context, seen, sensitivities),
            Method::Dense(search) => search.plan(context, sensitivities),
            Method::Separable(search) => search.plan(context.space, sensitivities),
        };
        self.want(context, need);
    }

    fn want(&mut self, context: &Context<'_>, need: NextStep) {
        self.need = need;
        let before_reals = matches!(self.method, Method::Start | Method::Discrete(_)) && !self.plan.chart.is_empty();
        if let Some(best) = self.best.clone().filter(|_| self.is_done() && before_reals) {
            let chart = self.plan.chart.clone();
            self.method = if chart.len() <= DENSE_UP_TO {
                Method::Dense(Box::new(Sqp::new(chart, best)))
            } else {
                Method::Separable(Box::new(Separable::new(chart, best)))
            };
            self.need = NextStep::Differentiate;
        }
        if matches!(self.need, NextStep::Differentiate) && !self.plan.structured {
            self.probe = match &self.method {
                Method::Start => None,
                Method::Discrete(search) => Some(Probe::new(&search.centre, search.steps(context.space))),
                Method::Dense(search) => Some(Probe::new(&search.centre, search.chart.steps(search.centre.genes()))),
                Method::Separable(search) => {
                    Some(Probe::new(&search.centre, search.chart.steps(search.centre.genes())))
                }
            };
        }
    }
}
