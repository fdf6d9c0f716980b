//! An optimiser for functions that say how many constraints they have only when they are called.
//!
//! It is made with a guess at the counts, and made again if the first answer shows others. It also keeps the answers of
//! an unfinished batch, so that an exception in the middle of one loses none of them.

use ga_core::{Evaluation, Optimizer, Request, Sample, Sensitivities, StopReason};
use pyo3::PyResult;
use trussopt_solvers::BuiltIn;

use super::setup::{Counts, Evaluated, Setup, has_failed};
use crate::error::bad_input;

pub struct Run {
    pub(super) setup: Setup,
    pub(super) optimizer: Optimizer<BuiltIn>,
    /// Whether an answer has shown that the optimiser's counts are right.
    pub(super) has_counts: bool,
    /// The batch that waits for answers or, once it has them all, the last one.
    pub(super) asked: Vec<Vec<f64>>,
    pub(super) answers: Vec<Option<Evaluation>>,
    pub(super) is_waiting: bool,
    pub(super) aside: Aside,
}

/// Evaluations that the optimiser has not been told, such as the values at a point where it wants only gradients.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
pub struct Aside {
    count: u64,
    best: Option<Evaluated>,
}

pub enum Need<'a> {
    Values(&'a [Vec<f64>]),
    Gradients(Vec<f64>),
    Nothing,
}

impl Run {
    pub fn new(setup: Setup) -> PyResult<Self> {
        let optimizer = setup.optimizer(setup.likely_counts(), &setup.starts)?;
        let (asked, answers, aside) = Default::default();
        Ok(Self { setup, optimizer, has_counts: false, asked, answers, is_waiting: false, aside })
    }

    pub fn counts(&self) -> Counts {
        let space = self.optimizer.space();
        Counts { inequalities: space.inequalities(), equalities: space.equalities() }
    }

    pub fn need(&mut self) -> Need<'_> {
        if self.is_waiting {
            return Need::Values(&self.asked);
        }
        let points = match self.optimizer.ask() {
            Request::Evaluate(points) => points.to_vec(),
            Request::Differentiate(x) => {
                let x = x.to_vec();
                if self.values_at(&x).is_some() {
                    return Need::Gradients(x);
                }
                vec![x]
            }
            _ => return Need::Nothing,
        };
        self.answers = vec![None; points.len()];
        self.asked = points;
        self.is_waiting = true;
        Need::Values(&self.asked)
    }

    fn values_at(&self, x: &[f64]) -> Option<Evaluation> {
        let in_last_batch = self.asked.iter().zip(&self.answers).find(|(point, _)| *point == x);
        let at_best = || self.optimizer.best().filter(|best| best.x == x).map(|best| best.evaluation);
        in_last_batch.and_then(|(_, answer)| answer.clone()).or_else(at_best)
    }

    /// Takes the values at one point of the batch.
    pub fn record(&mut self, index: usize, evaluation: Evaluation) -> PyResult<()> {
        if !self.is_waiting || index >= self.answers.len() {
            return Err(bad_input("more values were given than points were asked for"));
        }
        let (counts, expected) = (Counts::of(&evaluation), self.counts());
        let is_sound = !has_failed(&evaluation);
        if counts != expected {
            let is_guess = !self.has_counts && self.setup.evaluated.iter().all(|point| has_failed(&point.evaluation()));
            if is_guess && (is_sound || counts.total() > expected.total()) {
                self.begin_again(counts)?;
            } else if is_sound {
                return Err(bad_input(format!("a point has {counts}, but those before it had {expected}")));
            }
        }
        self.has_counts |= is_sound;
        self.answers[index] = Some(evaluation);
        Ok(())
    }

    /// A solver that would not begin with the present batch is given it as its starts. Any earlier batch has failed
    /// at every point, so only its cost is kept.
    fn begin_again(&mut self, counts: Counts) -> PyResult<()> {
        let spent = self.optimizer.progress().evaluations;
        let mut setup = self.setup.clone();
        setup.budget -= spent;
        let mut optimizer = setup.optimizer(counts, &setup.starts)?;
        if matches!(optimizer.ask(), Request::Evaluate(points) if points != self.asked) {
            optimizer = setup.optimizer(counts, &self.asked)?;
        }
        self.aside.count += spent;
        self.setup = setup;
        self.optimizer = optimizer;
        Ok(())
    }

    /// Passes on the batch, once every point of it has been [recorded](Self::record).
    pub fn end_batch(&mut self) -> PyResult<()> {
        let counts = self.counts();
        let answers: Vec<_> = self.answers.iter().flatten().map(|own| counts.fill_if_failed(own.clone())).collect();
        if answers.len() < self.asked.len() {
            return Err(bad_input(format!("{} points were asked for, but {} given", self.asked.len(), answers.len())));
        }
        if self.optimizer.ask() == Request::Evaluate(&self.asked) {
            self.optimizer.tell(&answers).map_err(bad_input)?;
        } else {
            self.aside.count += answers.len() as u64;
            self.aside.best = self.best().map(|(x, evaluation)| Evaluated::new(x, evaluation));
        }
        self.is_waiting = false;
        Ok(())
    }

    /// Answers [`Need::Gradients`] with what `rows` makes of the values at its point.
    pub fn tell_gradients(&mut self, rows: impl FnOnce(&Evaluation) -> PyResult<Sensitivities>) -> PyResult<()> {
        let values = match self.need() {
            Need::Gradients(x) => self.values_at(&x),
            _ => None,
        };
        let values = values.ok_or_else(|| bad_input(ga_core::Error::OutOfTurn))?;
        self.optimizer.tell_sensitivities(&rows(&values)?).map_err(bad_input)
    }

    fn waiting_answers(&self) -> impl Iterator<Item = (&Vec<f64>, &Evaluation)> {
        let batch = self.asked.iter().zip(&self.answers).filter(|_| self.is_waiting);
        batch.filter_map(|(x, answer)| Some((x, answer.as_ref()?)))
    }

    /// The best point ever evaluated, and its values.
    pub fn best(&self) -> Option<(Vec<f64>, Evaluation)> {
        let space = self.optimizer.space();
        let told = self.optimizer.best().map(|best| (best.x, best.evaluation));
        let aside = self.aside.best.as_ref().map(|best| (best.x.clone(), best.evaluation()));
        let waiting = self.waiting_answers().map(|(x, own)| (x.clone(), self.counts().fill_if_failed(own.clone())));
        let sample = |evaluation: &Evaluation| Sample::new(space, Vec::new(), evaluation);
        let mut best: Option<(Vec<f64>, Evaluation)> = None;
        for other in told.into_iter().chain(aside).chain(waiting) {
            if best.as_ref().is_none_or(|best| sample(&other.1).beats(&sample(&best.1))) {
                best = Some(other);
            }
        }
        best
    }

    /// The points at which the functions have been evaluated, without those of gradients.
    pub fn evaluations(&self) -> u64 {
        let progress = self.optimizer.progress();
        progress.evaluations - progress.gradient_evaluations + self.aside.count + self.waiting_answers().count() as u64
    }

    pub fn stop_reason(&mut self) -> Option<StopReason> {
        match self.optimizer.ask() {
            Request::Finished(reason) if !self.is_waiting => Some(reason),
            _ => None,
        }
    }
}
