//! A study's charts. Errors and evaluations are drawn as their decimal exponents.

use trussopt_output::charts::{self, Axis, BandSlice, Bar, BoxRow, Curve, Series};
use trussopt_output::figure;

use crate::manifest::ProblemEntry;
use crate::record::{self, AT_END, Run};
use crate::results::Results;
use crate::statistics::{Profile, feasible_objectives, quantile, sorted_objectives};

/// One solver's runs on one problem.
struct SolverRuns<'a> {
    series: Series<'a>,
    runs: &'a [Run],
}

/// How far the runs on one problem are from its best value: their convergence, and a box plot of their results.
///
/// `None` if the problem has neither a best known value nor a feasible run.
pub(super) fn errors(results: &Results, problem: &ProblemEntry, solvers: &[Series<'_>]) -> Option<[String; 2]> {
    let baseline = results.baseline(problem)?;
    let error_exponent = |objective: f64| baseline.error(objective).log10();
    let title = format!("excess over the best, + {}", figure(baseline.tolerance, 2));
    let samples: Vec<_> = solvers
        .iter()
        .map(|&series| SolverRuns { series, runs: results.runs_of(&problem.name, series.name) })
        .filter(|sample| !sample.runs.is_empty())
        .collect();
    Some([
        convergence(&samples, &record::marks(problem), error_exponent, &title),
        box_plot(&samples, error_exponent, &title),
    ])
}

/// The median error at each mark, in a band between the quartiles.
fn convergence(samples: &[SolverRuns<'_>], marks: &[u64], error_exponent: impl Fn(f64) -> f64, title: &str) -> String {
    let mut curves = Vec::new();
    let mut all_x = Vec::new();
    let mut all_y = Vec::new();
    for sample in samples {
        let mut points = Vec::new();
        let mut band = Vec::new();
        for &mark in marks {
            let values = sorted_objectives(sample.runs, mark);
            let [low, median, high] = [0.25, 0.5, 0.75].map(|share| quantile(&values, share).map(&error_exponent));
            let Some(median) = median else { continue };
            let x = (mark as f64).log10();
            points.push((x, median));
            band.extend(low.map(|low| BandSlice { x, low, high }));
            all_x.push(x);
            all_y.extend([low, Some(median), high].into_iter().flatten());
        }
        curves.push(Curve { series: sample.series, points, band: Some(band) });
    }
    charts::curves(&Axis::decades("evaluations", all_x), &Axis::decades(title, all_y), &curves)
}

/// The final errors of the feasible runs.
fn box_plot(samples: &[SolverRuns<'_>], error_exponent: impl Fn(f64) -> f64, title: &str) -> String {
    let mut rows = Vec::new();
    let mut all_x = Vec::new();
    for sample in samples {
        let values = feasible_objectives(sample.runs, AT_END);
        let quantiles = |&best| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(&values, share).unwrap_or(best));
        let numbers = values.first().map(|best| quantiles(best).map(&error_exponent));
        all_x.extend(numbers.into_iter().flatten());
        rows.push(BoxRow { series: sample.series, numbers });
    }
    charts::box_plot(&Axis::decades(title, all_x), &rows, "no feasible run")
}

/// Each solver's performance profile, as a staircase.
pub(super) fn profiles(profile: &Profile, solvers: &[Series<'_>]) -> String {
    // At least one decade, so that the axis has two labels.
    let end = profile.limit().log10().max(1.0);
    let x = Axis::logarithmic("τ, cost over the least cost", 0.0..end);
    // A little more than from 0 to 1, so that lines at those shares clear the frame.
    let y = Axis::linear("share of problems", -0.01..1.02);
    let share = |solved: usize| solved as f64 / profile.problems.max(1) as f64;
    let mut curves = Vec::new();
    for (&series, ratios) in solvers.iter().zip(&profile.ratios) {
        let mut points = vec![(0.0, 0.0)];
        for (solved, ratio) in ratios.iter().enumerate() {
            points.push((ratio.log10(), share(solved)));
            points.push((ratio.log10(), share(solved + 1)));
        }
        points.push((end, share(ratios.len())));
        curves.push(Curve { series, points, band: None });
    }
    charts::curves(&x, &y, &curves)
}

/// The areas under the profiles, largest first.
pub(super) fn area_bars(profile: &Profile, solvers: &[Series<'_>]) -> String {
    let mut bars: Vec<_> = solvers.iter().zip(profile.scores()).map(|(&series, value)| Bar { series, value }).collect();
    bars.sort_by(|a, b| b.value.total_cmp(&a.value));
    // Beyond 1 is room for the longest bar's label.
    charts::bars(&Axis::linear("area under the profile, over the largest", 0.0..1.1), &bars)
}
