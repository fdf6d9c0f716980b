use ga_core::{Evaluation, Problem, Sensitivities, Space, Variable};
use truss_fem::{Analyzer, Modes, Response};

use crate::fault::Place;
use crate::model::{Compiled, Pick, Sizing, utilization};
use crate::{Error, Model};

/// A model as an optimisation problem: the least mass, with one variable for each open group, its area.
///
/// Each inequality is a ratio of demand to capacity, less 1. They come in this order: each member in each
/// strength case, each limited displacement in each service case, each slenderness limit, each frequency limit.
#[derive(Debug)]
pub struct SizingProblem {
    pub(crate) analyzer: Analyzer,
    pub(crate) grader: Grader,
    /// Each member's area, for each design of a batch.
    pub(crate) areas: Vec<Vec<f64>>,
    /// The modes of the design that the analyser holds.
    pub(crate) modes: Option<Modes>,
}

/// Turns the analysis of one design into its objective and constraints.
#[derive(Debug)]
pub(crate) struct Grader {
    pub model: Model,
    pub picks: Vec<Pick>,
    /// Each member's utilisation for a unit of stress, in tension and in compression.
    pub weights: [Vec<f64>; 2],
    /// The kinds whose weights follow their size.
    varying: Vec<usize>,
    pub strength: Vec<usize>,
    pub service: Vec<usize>,
    /// Each limited displacement's place in a field, and the reciprocal of its limit.
    pub limited: Vec<(usize, f64)>,
    /// The groups with a slenderness limit.
    pub slender: Vec<usize>,
}

impl Grader {
    pub fn new(model: &Model) -> Self {
        let compiled = &*model.0;
        let Compiled { groups, kinds, cases, .. } = compiled;
        let checked = groups.iter().any(|group| !group.rules.checks.is_empty());
        let dimension = compiled.truss.dimension();
        let mut grader = Self {
            model: model.clone(),
            picks: model.first_picks(),
            weights: std::array::from_fn(|_| vec![0.0; compiled.members.len()]),
            varying: (0..kinds.len()).collect(),
            strength: (0..cases.len()).filter(|&case| checked && cases[case].strength).collect(),
            service: (0..cases.len()).filter(|&case| cases[case].service).collect(),
            limited: compiled
                .displacement_limits
                .iter()
                .map(|entry| (entry.node * dimension + entry.axis as usize, 1.0 / entry.limit))
                .collect(),
            slender: (0..groups.len()).filter(|&group| groups[group].rules.max_slenderness.is_some()).collect(),
        };
        grader.reweigh();
        grader.varying.retain(|&kind| !groups[kinds[kind].group].rules.is_constant());
        grader
    }

    #[inline]
    pub fn choose(&mut self, x: &[f64]) {
        let model = &*self.model.0;
        for (index, &group) in model.open.iter().enumerate() {
            self.picks[group] = model.groups[group].pick(x.get(index).copied().unwrap_or(f64::NAN));
        }
    }

    #[inline]
    pub fn reweigh(&mut self) {
        let model = &*self.model.0;
        for kind in self.varying.iter().map(|&kind| &model.kinds[kind]) {
            let [tension, compression] = model.weights(kind, self.picks[kind.group]);
            for &member in &kind.members {
                (self.weights[0][member], self.weights[1][member]) = (tension, compression);
            }
        }
    }

    /// The index of the first displacement, slenderness and frequency constraint, and the count of all.
    #[inline]
    pub fn layout(&self) -> [usize; 4] {
        let displacements = self.strength.len() * self.weights[0].len();
        let slenderness = displacements + self.service.len() * self.limited.len();
        let frequencies = slenderness + self.slender.len();
        [displacements, slenderness, frequencies, frequencies + self.model.0.file.frequency_limits.len()]
    }

    /// Fills in all but the frequencies, for the design last chosen.
    fn grade(&mut self, response: Response<'_>, out: &mut Evaluation) {
        self.reweigh();
        let (model, [displacements, slenderness, _, count]) = (&*self.model.0, self.layout());
        out.objective = model.mass(&self.picks);
        out.inequalities.resize(count, f64::NAN);
        for (&case, out) in self.strength.iter().zip(out.inequalities.chunks_mut(model.members.len())) {
            for (((g, &stress), &tension), &compression) in
                out.iter_mut().zip(response.stresses(case)).zip(&self.weights[0]).zip(&self.weights[1])
            {
                *g = utilization(stress, [tension, compression]) - 1.0;
            }
        }
        for (index, &case) in self.service.iter().enumerate() {
            let field = response.displacements(case);
            for (g, &(place, weight)) in
                out.inequalities[displacements + index * self.limited.len()..].iter_mut().zip(&self.limited)
            {
                *g = field[place].abs() * weight - 1.0;
            }
        }
        for (g, &index) in out.inequalities[slenderness..].iter_mut().zip(&self.slender) {
            let group = &model.groups[index];
            *g = group.slenderness_ratio(group.size(self.picks[index])).unwrap_or(0.0) - 1.0;
        }
    }
}

impl Model {
    /// The model as a problem for an optimiser, with its own memory to work in.
    ///
    /// # Errors
    /// If the factorised structure does not fit in memory.
    pub fn problem(&self) -> Result<SizingProblem, Error> {
        let analyzer =
            Analyzer::new(self.truss(), self.loading()).map_err(|error| Place::default().error(error.to_string()))?;
        let areas = vec![vec![0.0; self.0.members.len()]; analyzer.lanes()];
        Ok(SizingProblem { analyzer, grader: Grader::new(self), areas, modes: None })
    }
}

/// Modes beyond the highest limited one show what may soon take its place.
pub(crate) fn modes_needed(model: &Compiled) -> usize {
    if model.file.frequency_limits.is_empty() { 0 } else { model.highest_mode() + 2 }
}

impl Problem for SizingProblem {
    fn space(&self) -> Space {
        let model = &*self.grader.model.0;
        let variables = model.open.iter().map(|&group| match &model.groups[group].sizing {
            Sizing::Range(least, most) => Variable::real(*least, *most),
            Sizing::List { choices, .. } => Variable::catalog(choices.iter().map(|choice| choice.key)),
        });
        Space::new(variables).with_inequalities(self.grader.layout()[3]).with_sensitivities()
    }

    fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
        self.grader.choose(x);
        self.grader.model.0.member_areas(&self.grader.picks, &mut self.areas[0]);
        self.modes = None;
        let Ok(mut solution) = self.analyzer.solve(&self.areas[0]) else { return out.objective = f64::NAN };
        self.grader.grade(solution.response(), out);
        let model = &*self.grader.model.0;
        if !model.file.frequency_limits.is_empty() {
            self.modes = solution.modes(modes_needed(model)).ok();
            for (g, limit) in out.inequalities[self.grader.layout()[2]..].iter_mut().zip(&model.file.frequency_limits) {
                let frequency = self.modes.as_ref().and_then(|modes| modes.frequencies().nth(limit.mode - 1));
                *g = frequency.map_or(f64::NAN, |frequency| limit.min / frequency - 1.0);
            }
        }
    }

    fn evaluate_batch(&mut self, points: &[Vec<f64>], out: &mut [Evaluation]) {
        let width = self.preferred_batch();
        for (points, out) in points.chunks(width).zip(out.chunks_mut(width)) {
            if let ([x], [out]) = (points, &mut *out) {
                self.evaluate(x, out);
                continue;
            }
            let Self { analyzer, grader, areas, .. } = self;
            for (x, areas) in points.iter().zip(&mut *areas) {
                grader.choose(x);
                grader.model.0.member_areas(&grader.picks, areas);
            }
            analyzer.solve_batch(&areas[..points.len().min(out.len())], |index, response| match response {
                Ok(response) => {
                    grader.choose(&points[index]);
                    grader.grade(response, &mut out[index]);
                }
                Err(_) => out[index].objective = f64::NAN,
            });
        }
    }

    fn preferred_batch(&self) -> usize {
        if self.grader.model.0.file.frequency_limits.is_empty() { self.areas.len() } else { 1 }
    }

    fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
        if self.linearize(x, out).is_err() {
            out.clear();
        }
    }
}
