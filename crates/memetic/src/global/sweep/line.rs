//! A global search along one variable, by the method STEP (Swarzberg, Seront and Bersini, 1994): it always divides the
//! gap in which the least curvature would hide a new best value.

use ga_core::{Random, Sample, Variable};
use serde::{Deserialize, Serialize};

use super::tuning;
use crate::numerics::{Interval, argmin};
use crate::problem::{snapped, working_range};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Point {
    gene: f64,
    /// `None` if it does not compete with the centre.
    height: Option<f64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Line {
    pub variable: usize,
    range: Interval,
    /// Whether the violation is minimised, as it is from an infeasible centre, and not the objective.
    seeks_feasibility: bool,
    /// The points so far, in the order of their genes.
    points: Vec<Point>,
}

impl Line {
    pub fn through(centre: &Sample, index: usize, variable: &Variable) -> Self {
        let range = working_range(variable, centre.genes()[index]);
        let mut line = Self { variable: index, range, seeks_feasibility: !centre.is_feasible(), points: Vec::new() };
        line.add(variable, centre);
        line
    }

    pub fn add(&mut self, variable: &Variable, sample: &Sample) {
        let gene = snapped(variable, sample.genes()[self.variable]);
        let height = if self.seeks_feasibility {
            sample.is_finite().then(|| sample.total_violation())
        } else {
            sample.is_feasible().then(|| sample.objective())
        };
        let place = self.points.partition_point(|point| point.gene < gene);
        self.points.insert(place, Point { gene, height });
    }

    /// The genes to try next. None once it has ended.
    pub fn next_genes(&self, variable: &Variable, random: &mut Random) -> Vec<f64> {
        if self.points.len() == 1 {
            return self.first_genes(variable, random);
        }
        let most_points = if self.has_ridge() { tuning::MOST_POINTS } else { tuning::POINTS_IN_ONE_VALLEY };
        if !variable.is_ordered() || self.points.len() > most_points {
            return Vec::new();
        }
        self.easiest_gap(variable, random).into_iter().collect()
    }

    /// Spread over the range, with both ends.
    fn first_genes(&self, variable: &Variable, random: &mut Random) -> Vec<f64> {
        let count = if variable.is_ordered() { tuning::FIRST_POINTS } else { tuning::MOST_CATEGORIES };
        let offset = random.uniform();
        let between = (0..count).map(|place| (f64::from(place) + offset) / f64::from(count));
        let shares = [0.0].into_iter().chain(between).chain([1.0]);
        let mut genes: Vec<f64> = shares.map(|share| snapped(variable, self.range.at(share))).collect();
        genes.dedup();
        genes.retain(|&gene| gene != self.points[0].gene);
        genes
    }

    fn has_ridge(&self) -> bool {
        self.points.windows(3).any(|three| match [0, 1, 2].map(|place| three[place].height) {
            [Some(before), Some(middle), Some(after)] => middle > before.max(after),
            _ => false,
        })
    }

    fn easiest_gap(&self, variable: &Variable, random: &mut Random) -> Option<f64> {
        let mut heights: Vec<f64> = self.points.iter().filter_map(|point| point.height).collect();
        heights.sort_by(f64::total_cmp);
        let (&least, &greatest) = (heights.first()?, heights.last()?);
        let gain = (heights[heights.len() / 2] - least)
            * libm::exp10(-random.between(tuning::GAIN_DECADES[0], tuning::GAIN_DECADES[1]));
        let middle = |gap: &[Point]| snapped(variable, gap[0].gene.midpoint(gap[1].gene));
        let difficulty = |gap: &[Point]| {
            if gap.iter().any(|end| end.gene == middle(gap)) || gap.iter().all(|end| end.height.is_none()) {
                return f64::INFINITY;
            }
            let depth = |point: &Point| (point.height.unwrap_or(greatest) - least + gain).sqrt();
            (depth(&gap[0]) + depth(&gap[1])) / (gap[1].gene - gap[0].gene)
        };
        let gap = self.points.windows(2).nth(argmin(self.points.windows(2).map(difficulty)))?;
        difficulty(gap).is_finite().then(|| middle(gap))
    }
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Space};

    use super::*;

    /// The values tried, from a centre at the greatest.
    fn tried(variable: Variable, height: impl Fn(f64) -> f64) -> Vec<f64> {
        let space = Space::new([variable.clone()]);
        let sample = |gene| Sample::new(&space, vec![gene], &Evaluation::new(height(variable.decode(gene)), [], []));
        let (mut line, mut random) = (Line::through(&sample(variable.gene_bounds().1), 0, &variable), Random::new(1));
        while let genes @ [_, ..] = &line.next_genes(&variable, &mut random)[..] {
            genes.iter().for_each(|&gene| line.add(&variable, &sample(gene)));
        }
        line.points.iter().map(|point| variable.decode(point.gene)).collect()
    }

    #[test]
    fn it_finds_the_deepest_of_ten_valleys() {
        let rippled = |x: f64| (x - 1.3).powi(2) - 10.0 * (std::f64::consts::TAU * (x - 1.3)).cos();
        assert!(tried(Variable::real(-5.0, 5.0), rippled).iter().any(|x| (x - 1.3).abs() < 0.02));
    }

    #[test]
    fn it_tries_every_category_once() {
        assert_eq!(tried(Variable::categories(30), |x| x), (0..30).map(f64::from).collect::<Vec<_>>());
    }
}
