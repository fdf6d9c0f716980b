//! One local search of a subproblem, on analyses that each bring their sensitivities.

use ga_core::{Context, Random, Sample, Sensitivities, Space, Subject, Variable};
use memetic::local::discrete::SeenDesigns;
use memetic::local::{self, Coordinates, Descent, NextStep, Plan, Scaling};
use memetic::numerics::Interval;
use memetic::problem::{Score, is_discrete, values_of};
use serde::{Deserialize, Serialize};

use super::branching::{Branching, Cutoffs};
use super::subproblem::{Column, Subproblem};
use crate::matrix_free::MatrixFree;

/// An analysed point, by the values of the problem's variables.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Point {
    pub values: Vec<f64>,
    pub score: Score,
    /// The objective's slope by each variable, here or nearby.
    pub costs: Vec<f64>,
}

impl Point {
    /// `None` if it could not be analysed.
    pub fn analysed(space: &Space, sensitivities: &Sensitivities) -> Option<Self> {
        let (values, evaluation) = sensitivities.analysis()?;
        let objective = sensitivities.rows().find(|row| row.subject == Subject::Objective)?;
        let costs = (0..values.len()).map(|variable| objective.slope(variable)).collect();
        Some(Self { values: values.to_vec(), score: Score::of(&Sample::new(space, Vec::new(), evaluation)), costs })
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Method {
    Branching(Box<Branching>),
    /// A descent, the designs that it has seen, and the results of its batch so far.
    Descent(Box<Descent<MatrixFree>>, SeenDesigns, Vec<Sample>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct LocalSearch {
    subproblem: Subproblem,
    method: Method,
    /// The genes to analyse next. `None` once the search has finished.
    wanted: Option<Vec<f64>>,
    /// The first point that could be analysed.
    first: Option<Point>,
    /// The analyses left, after which the search ends where it is.
    pub patience: usize,
}

impl LocalSearch {
    /// A search by a descent within this move limit. With any discrete variables, it takes the real ones in coarse steps too.
    pub fn descending(whole: &Space, columns: Vec<Column>, values: Vec<f64>, move_limit: f64) -> Self {
        let subproblem = Subproblem::new(whole, columns, values);
        let has_choices = subproblem.space.variables().iter().any(is_discrete);
        let of_reals = if has_choices { &Space::new([]) } else { &subproblem.space };
        let plan = Plan {
            coordinates: Coordinates::new(of_reals, Scaling::LogPositive),
            discrete_move_limit: has_choices.then_some(move_limit),
            uses_sensitivities: true,
            refines: false,
            pass_fail: Vec::new(),
        };
        let start = subproblem.start();
        let descent = Descent::new(plan, start.clone());
        let method = Method::Descent(Box::new(descent), SeenDesigns::default(), Vec::new());
        Self { subproblem, method, wanted: Some(start), first: None, patience: usize::MAX }
    }

    /// Whether [`branching`](Self::branching) can take so many variables.
    pub fn can_branch(columns: usize) -> bool {
        (1..=local::tuning::SQP_UP_TO).contains(&columns)
    }

    /// A search by branch and bound, for which every discrete variable must be relaxable.
    pub fn branching(whole: &Space, mut columns: Vec<Column>, values: Vec<f64>, cutoffs: Cutoffs) -> Self {
        let (mut lists, mut bounds) = (Vec::new(), Vec::new());
        for column in &mut columns {
            let (lower, upper) = column.domain.bounds();
            lists.push(values_of(&column.domain));
            bounds.push(Interval { lower, upper });
            column.domain = Variable::real(lower, upper);
        }
        let subproblem = Subproblem::new(whole, columns, values);
        let start = subproblem.start();
        let method = Method::Branching(Box::new(Branching::new(bounds, lists, start.clone(), cutoffs)));
        Self { subproblem, method, wanted: Some(start), first: None, patience: usize::MAX }
    }

    /// The values to analyse next, unless it has finished.
    pub fn wanted(&self, whole: &Space) -> Option<Vec<f64>> {
        Some(self.subproblem.values(whole, self.wanted.as_ref()?))
    }

    /// Returns the sensitivities as it has used them, which tell of its work.
    pub fn observe(&mut self, whole: &Space, random: &mut Random, of_whole: &Sensitivities) -> Sensitivities {
        let Some(genes) = self.wanted.take() else { return Sensitivities::default() };
        if self.first.is_none() {
            self.first = Point::analysed(whole, of_whole);
        }
        let mut sensitivities = self.subproblem.sensitivities(whole, &self.subproblem.values(whole, &genes), of_whole);
        sensitivities.mark_structural();
        let sample = self.subproblem.sample(genes, of_whole);
        let context = &mut Context::within(&self.subproblem.space, random);
        self.wanted = match &mut self.method {
            Method::Branching(branching) => branching.observe(context, sample, &sensitivities),
            Method::Descent(descent, seen, batch) => descend(descent, seen, batch, context, sample, &sensitivities),
        };
        self.patience -= 1;
        self.wanted.take_if(|_| self.patience == 0);
        sensitivities
    }

    pub fn variables(&self) -> usize {
        self.subproblem.columns.len()
    }

    /// `None` if it found nothing that is wanted.
    pub fn result(&self, whole: &Space) -> Option<Point> {
        let best = match &self.method {
            Method::Branching(branching) => branching.best.as_ref(),
            Method::Descent(descent, ..) => descent.best.as_ref(),
        };
        let best = best.filter(|best| best.is_finite())?;
        let costs = self.first.as_ref()?.costs.clone();
        Some(Point { values: self.subproblem.values(whole, best.genes()), score: Score::of(best), costs })
    }
}

/// A batch is analysed from its end, since a descent goes on from its first point, and wants the sensitivities there.
fn descend(
    descent: &mut Descent<MatrixFree>,
    seen: &mut SeenDesigns,
    batch: &mut Vec<Sample>,
    context: &mut Context<'_>,
    sample: Sample,
    sensitivities: &Sensitivities,
) -> Option<Vec<f64>> {
    let at_hand = sample.genes().to_vec();
    if let NextStep::Evaluate(points) = &descent.next {
        batch.insert(0, sample);
        if batch.len() < points.len() {
            return Some(points[points.len() - 1 - batch.len()].clone());
        }
        descent.observe(context, seen, &std::mem::take(batch));
    }
    loop {
        match &descent.next {
            NextStep::Finish => return None,
            NextStep::Evaluate(points) => return points.last().cloned(),
            NextStep::Differentiate if descent.centre()?.genes() != at_hand => {
                return Some(descent.centre()?.genes().to_vec());
            }
            NextStep::Differentiate => descent.observe_sensitivities(context, seen, sensitivities),
        }
    }
}
