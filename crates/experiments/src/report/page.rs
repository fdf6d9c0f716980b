//! `report.html`: one file that needs no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use trussopt_output::charts::Series;
use trussopt_output::figure;

use super::contents::Report;
use super::highlights::{self, HIGHLIGHTED, MOST_SHOWN};
use super::rows::{self, Row};
use super::{charts, tables};
use crate::manifest::ProblemEntry;
use crate::results::Results;
use crate::statistics::{Comparison, Measure};

/// The tests among four solvers are shown at once.
const MOST_OPEN_TESTS: usize = 6;
/// The tests among up to eleven solvers are folded away, and more are left to `comparisons.csv`.
const MOST_FOLDED_TESTS: usize = 60;
/// Keeps a chart's file name within what file systems allow, however long its problem's name is.
const LONGEST_FILE_STEM: usize = 100;

/// The page, and its charts again as files of their own: each one's name and SVG.
pub(super) fn with_charts(report: &Report<'_>) -> (String, Vec<(String, String)>) {
    let mut writer = Writer { report, series: highlights::series(report.results), charts: Vec::new() };
    (writer.document().into_string(), writer.charts)
}

/// Writes the page's sections, and collects the charts that they show.
struct Writer<'a> {
    report: &'a Report<'a>,
    series: Vec<Series<'a>>,
    charts: Vec<(String, String)>,
}

impl Writer<'_> {
    fn document(&mut self) -> Markup {
        let results = self.report.results;
        html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    title { "Study: " (results.name()) }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body {
                    (introduction(results, &self.report.findings()))
                    h2 { "Overview" }
                    (overview(results))
                    h2 #profiles { "Performance profiles" }
                    p.notes {
                        "Each curve is the share of problems on which a solver's cost is within a factor τ of the "
                        "least. The cost of an objective is its error: its excess over the best known value, plus "
                        "the tolerance of the target. A solver without a result never counts. Areas are over log τ."
                    }
                    @for &measure in Measure::ALL { (self.profile(measure)) }
                    @for (index, problem) in results.manifest.problems.iter().enumerate() {
                        h2 id={ "problem-" (index) } { (problem.name) }
                        (self.problem(index, problem))
                    }
                    section #repeat { h2 { "How to repeat it" } (self.settings()) }
                }
            }
        }
    }

    fn figure(&mut self, name: &str, svg: String, caption: &str) -> Markup {
        let markup = html! { figure { (PreEscaped(&svg)) figcaption { (caption) } } };
        let safe_letter = |letter: char| if letter.is_ascii_alphanumeric() { letter } else { '-' };
        let stem: String = name.chars().map(safe_letter).take(LONGEST_FILE_STEM).collect();
        self.charts.push((stem + ".svg", svg));
        markup
    }

    fn profile(&mut self, measure: Measure) -> Markup {
        let profile = self.report.results.profile(measure);
        let solved = profile.problems;
        if solved == 0 {
            return html! {};
        }
        let dropped = self.report.results.problems().len() - solved;
        let curves = charts::profiles(&profile, &self.series);
        let curves_caption =
            format!("Over {solved} problems; {dropped} left out because no solver has a result there.");
        let bars = charts::area_bars(&profile, &self.series);
        let bars_caption = format!("Areas up to τ = {}, twice the largest ratio.", figure(profile.limit(), 3));
        html! {
            h3 { "By " (measure) }
            .figures {
                (self.figure(&format!("profile-{measure}"), curves, &curves_caption))
                (self.figure(&format!("areas-{measure}"), bars, &bars_caption))
            }
        }
    }

    fn problem(&mut self, index: usize, problem: &ProblemEntry) -> Markup {
        let Report { results, references, pictures, .. } = self.report;
        let name = format!("{:02}-{}", index + 1, problem.name);
        let shown = highlights::shown_on(results, problem, &self.series);
        let mut figures = Vec::new();
        if let Some([convergence, box_plot]) = charts::errors(results, problem, &shown) {
            let caption = "Median and quartiles of all runs, from where half of them are feasible.";
            figures.push(self.figure(&format!("{name}-convergence"), convergence, caption));
            let caption = "Range, quartiles and median of the feasible runs' results.";
            figures.push(self.figure(&format!("{name}-boxes"), box_plot, caption));
        }
        if let Some(svg) = pictures.get(&problem.name) {
            let caption = "The best design found. Widths follow the areas, and colours the utilisation.";
            figures.push(self.figure(&format!("{name}-design"), svg.clone(), caption));
        }
        html! {
            p.muted {
                "Budget " (problem.evaluations) " evaluations. "
                @if let Some(best) = problem.best_known { "Best known value " (figure(best, 10)) ". " }
                @if shown.len() < self.series.len() {
                    "Shown are the " (HIGHLIGHTED) " best solvers overall and the best of the rest here, by their medians."
                }
            }
            @for evaluations in problem.budgets() {
                @if !problem.readings.is_empty() { h4 { "After " (evaluations) " evaluations" } }
                @let all = rows::of_all_methods(results, references, problem, evaluations);
                @if shown.len() < self.series.len() {
                    @let own = shown.iter().filter_map(|series| Row::own(results, problem, series.name, evaluations));
                    (statistics(&own.collect::<Vec<_>>()))
                    details { summary { "All solvers, and any published results" } (statistics(&all)) }
                } @else {
                    (statistics(&all))
                }
            }
            (comparisons(&results.comparisons(&problem.name)))
            .figures { @for markup in figures { (markup) } }
        }
    }

    fn settings(&self) -> Markup {
        let manifest = &self.report.results.manifest;
        html! {
            @if let Some(command) = &self.report.command { p { code { (command) } } }
            p {
                "trussopt " (manifest.release) ", build " (manifest.build) ", base seed " (manifest.seed) ". "
                @if manifest.stop_at_target { "Runs stop at the target." } @else { "Runs do not stop at the target." }
            }
            (PreEscaped(tables::problem_settings(manifest).to_html()))
            details open[manifest.solvers.len() <= MOST_SHOWN] {
                summary { "The solvers' settings" }
                (PreEscaped(tables::solver_settings(manifest).to_html()))
            }
        }
    }
}

fn introduction(results: &Results, findings: &[String]) -> Markup {
    let missing = results.missing().len();
    let failed = results.runs().iter().filter(|run| run.failed()).count();
    html! {
        h1 { "Study: " (results.name()) }
        p.muted {
            (results.runs().len()) " runs of " (results.solvers().len()) " solvers on "
            (results.problems().len()) " problems, from base seed " (results.seed()) "."
        }
        @if missing > 0 { p.warning { (missing) " planned runs are missing, so these figures are partial." } }
        @if failed > 0 { p.warning { (failed) " runs failed and count as infeasible; runs.csv gives the causes." } }
        ul.findings { @for sentence in findings { li { (sentence) } } }
        nav {
            a href="#profiles" { "Profiles" } " "
            @for (index, problem) in results.problems().enumerate() { a href={ "#problem-" (index) } { (problem) } " " }
            a href="#repeat" { "How to repeat it" }
        }
    }
}

fn overview(results: &Results) -> Markup {
    html! {
        .scroll { (PreEscaped(tables::overview(results).to_html())) }
        p.notes {
            "A score is the area under a solver's profile, over the largest. "
            "Each pair of solvers is tested on each problem: Mann-Whitney on the final objectives, two-sided at 5%, "
            "with Holm's correction over the problem's pairs. Infeasible runs tie for last, and runs at the target "
            "for first. In the tables below, statistics are over the feasible runs, the gap is the best run's over "
            "the best known value, and success performance is the mean evaluations to the target over the rate of "
            "success. Shaded rows are published; † marks those that are not comparable."
        }
    }
}

fn statistics(rows: &[Row<'_>]) -> Markup {
    let footnotes = rows::footnotes(rows);
    html! {
        .scroll { (PreEscaped(tables::statistics(rows).to_html())) }
        @if !footnotes.is_empty() {
            ul.notes { @for note in footnotes { li { "Published " (note.methods.join(", ")) ": " (note.text) } } }
        }
    }
}

fn comparisons(tests: &[Comparison]) -> Markup {
    let table = || PreEscaped(tables::comparisons(tests).to_html());
    match tests.len() {
        0 => html! {},
        count if count <= MOST_OPEN_TESTS => table(),
        count if count <= MOST_FOLDED_TESTS => html! { details { summary { "The " (count) " tests" } (table()) } },
        count => html! { p.notes { "The " (count) " tests are in comparisons.csv." } },
    }
}
