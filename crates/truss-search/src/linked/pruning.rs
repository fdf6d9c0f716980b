//! Turns a relaxed layout into a real one: it takes out the parts that have all but vanished, and one of each pair of
//! overlapping groups, as far as the rest can still be analysed.

use ga_core::Random;
use serde::{Deserialize, Serialize};

use super::local_search::Point;
use super::problem::LinkedProblem;
use super::tuning;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Pruning {
    /// The last point that could be analysed.
    point: Point,
    /// Sets of switches to try turning off, the next one last.
    tries: Vec<Vec<usize>>,
}

impl Pruning {
    pub fn new(problem: LinkedProblem<'_>, point: Point, random: &mut Random) -> Self {
        let Point { values, costs, .. } = &point;
        // Whether a part well below its least size is better there or gone is worth trying both ways.
        let threshold = random.between(tuning::LEAST_VANISHING_THRESHOLD, 1.0);
        let mut vanished = Vec::new();
        let mut standing = Vec::new();
        for switch in problem.switches().into_iter().filter(|&switch| values[switch] > 0.0) {
            let noise = libm::exp(tuning::PRUNING_NOISE * random.normal());
            match problem.size_of(switch).map(|size| (size, problem.variable(size).bounds().0)) {
                Some((size, least))
                    if values[size] < threshold * least || values[size] == least && random.chance(threshold) =>
                {
                    vanished.push((switch, noise * least * costs[size]));
                }
                Some((size, _)) => standing.push((switch, noise * values[size])),
                None => standing.push((switch, noise)),
            }
        }
        standing.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        vanished.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        let (mut kept, mut order) = (Vec::new(), Vec::new());
        for (switch, _) in standing {
            let is_beaten = problem.overlapping(switch).any(|other| kept.contains(&other));
            if is_beaten { order.push(switch) } else { kept.push(switch) }
        }
        // Those that must go have their turn while there are most to stand in for them.
        let (in_the_way, idle): (Vec<usize>, Vec<usize>) = vanished
            .into_iter()
            .map(|(switch, _)| switch)
            .partition(|&switch| problem.overlapping(switch).any(|other| kept.contains(&other)));
        order.extend(in_the_way.into_iter().chain(idle));
        let singly = order.iter().rev().map(|&switch| vec![switch]).collect::<Vec<_>>();
        let mut pruning = Self { point, tries: singly.into_iter().chain((order.len() > 1).then_some(order)).collect() };
        pruning.skip_what_is_done();
        pruning
    }

    fn skip_what_is_done(&mut self) {
        self.tries.retain(|switches| switches.iter().any(|&switch| self.point.values[switch] > 0.0));
    }

    /// The values to analyse next, unless it has finished.
    pub fn wanted(&self) -> Option<Vec<f64>> {
        let mut values = self.point.values.clone();
        self.tries.last()?.iter().for_each(|&switch| values[switch] = 0.0);
        Some(values)
    }

    pub fn observe(&mut self, analysed: Option<Point>) {
        self.tries.pop();
        if let Some(point) = analysed {
            self.point = point;
        }
        self.skip_what_is_done();
    }

    /// `None` if overlapping groups are left.
    pub fn result(self, problem: LinkedProblem<'_>) -> Option<Point> {
        let are_both_there = |pair: &[usize; 2]| pair.iter().all(|&switch| self.point.values[switch] > 0.0);
        (!problem.links.overlapping_groups.iter().any(are_both_there)).then_some(self.point)
    }
}
