//! `report.html`: one file that needs no network.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use trussopt_output::charts::{Series, Shade};

use super::charts;
use super::{HEADINGS, Line, Report, Table, figure};
use crate::manifest::ProblemEntry;
use crate::{Comparison, Measure};

/// With more solvers than the palette has colours, only this many of the best are coloured.
const HIGHLIGHTED: usize = 5;

struct Page<'a> {
    report: &'a Report<'a>,
    series: Vec<Series<'a>>,
    /// Each chart's file name and SVG.
    charts: Vec<(String, String)>,
}

impl Report<'_> {
    pub(super) fn page(&self) -> (String, Vec<(String, String)>) {
        let results = self.results;
        let scores = results.profile(Measure::Mean).scores();
        let rank =
            |index: usize| (0..scores.len()).filter(|&other| (scores[other], index) > (scores[index], other)).count();
        let shade = |index: usize| {
            if scores.len() <= Shade::COLORS {
                Shade::Palette(index)
            } else {
                Some(rank(index)).filter(|&rank| rank < HIGHLIGHTED).map_or(Shade::Grey, Shade::Palette)
            }
        };
        let series = results.solvers().enumerate().map(|(index, name)| Series { name, shade: shade(index) }).collect();
        let mut page = Page { report: self, series, charts: Vec::new() };
        (page.markup().into_string(), page.charts)
    }
}

impl Page<'_> {
    fn markup(&mut self) -> Markup {
        let results = self.report.results;
        let tests: Vec<_> = results.problems().map(|problem| results.comparisons(problem)).collect();
        let (missing, failed) = (results.missing().len(), results.runs().iter().filter(|run| run.failed()).count());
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
                    h1 { "Study: " (results.name()) }
                    p.muted { (results.runs().len()) " runs of " (results.solvers().len()) " solvers on " (results.problems().len()) " problems, from base seed " (results.seed()) "." }
                    @if missing > 0 { p.warning { (missing) " planned runs are missing, so these figures are partial." } }
                    @if failed > 0 { p.warning { (failed) " runs failed and count as infeasible; runs.csv gives the causes." } }
                    nav {
                        a href="#profiles" { "Profiles" } " "
                        @for (index, problem) in results.problems().enumerate() { a href={ "#problem-" (index) } { (problem) } " " }
                        a href="#repeat" { "How to repeat it" }
                    }
                    h2 { "Overview" }
                    (self.overview(&tests))
                    h2 #profiles { "Performance profiles" }
                    p.notes {
                        "Each curve is the share of problems on which a solver's cost is within a factor τ of the least. The cost of an objective is "
                        "its error: its excess over the best known value, plus the tolerance of the target. A solver without a result never counts. "
                        "Areas are over log τ."
                    }
                    @for &measure in Measure::ALL { (self.profile(measure)) }
                    @for (index, problem) in results.manifest.problems.iter().enumerate() {
                        h2 id={ "problem-" (index) } { (problem.name) }
                        (self.problem(index, problem, &tests[index]))
                    }
                    section #repeat { h2 { "How to repeat it" } (self.settings()) }
                }
            }
        }
    }

    fn figure(&mut self, name: &str, svg: String, caption: &str) -> Markup {
        let markup = html! { figure { (PreEscaped(&svg)) figcaption { (caption) } } };
        let name: String =
            name.chars().map(|letter| if letter.is_ascii_alphanumeric() { letter } else { '-' }).take(100).collect();
        self.charts.push((name + ".svg", svg));
        markup
    }

    fn overview(&self, tests: &[Vec<Comparison>]) -> Markup {
        let results = self.report.results;
        let scores = results.profile(Measure::Mean).scores();
        let mut solvers: Vec<_> = results.solvers().zip(scores).collect();
        solvers.sort_by(|a, b| b.1.total_cmp(&a.1));
        let mut table = Table::new([
            "solver",
            "profile area (mean)",
            "feasible runs",
            "runs at target",
            "tests won",
            "undecided",
            "lost",
        ]);
        for (solver, score) in solvers {
            let runs = results.runs().iter().filter(|run| run.solver == solver);
            let of_all = |count: usize| format!("{count}/{}", runs.clone().count());
            let winners = tests
                .iter()
                .flatten()
                .filter(|test| test.first == solver || test.second == solver)
                .map(|test| test.winner().map(|winner| winner == solver));
            let counts = [Some(true), None, Some(false)]
                .map(|outcome| winners.clone().filter(|winner| *winner == outcome).count().to_string());
            let (feasible, successes) = (
                runs.clone().filter(|run| run.feasible),
                runs.clone().filter(|run| run.evaluations_to_target.is_some()),
            );
            table.push(
                [solver.into(), format!("{score:.3}"), of_all(feasible.count()), of_all(successes.count())]
                    .into_iter()
                    .chain(counts),
            );
        }
        html! {
            .scroll { (PreEscaped(table.to_html())) }
            p.notes {
                "Each pair of solvers is tested on each problem: Mann-Whitney on the final objectives, two-sided at 5%, with Holm's correction over "
                "the problem's pairs. Infeasible runs tie for last, and runs at the target for first. In the tables below, statistics are over the "
                "feasible runs, the gap is the best run's over the best known value, and success performance is the mean evaluations to the target "
                "over the rate of success. Shaded rows are published; † marks those that are not comparable."
            }
        }
    }

    fn profile(&mut self, measure: Measure) -> Markup {
        let profile = self.report.results.profile(measure);
        let dropped = self.report.results.problems().len() - profile.problems();
        let caption =
            format!("Over {} problems; {dropped} left out because no solver has a result there.", profile.problems());
        let (curves, bars) = (charts::profiles(&profile, &self.series), charts::area_bars(&profile, &self.series));
        html! {
            @if profile.problems() > 0 {
                h3 { "By " (measure) }
                .figures {
                    (self.figure(&format!("profile-{measure}"), curves, &caption))
                    (self.figure(&format!("areas-{measure}"), bars, &format!("Areas up to τ = {}, twice the largest ratio.", figure(profile.limit(), 3))))
                }
            }
        }
    }

    fn problem(&mut self, index: usize, problem: &ProblemEntry, tests: &[Comparison]) -> Markup {
        let report = self.report;
        let name = format!("{:02}-{}", index + 1, problem.name);
        html! {
            p.muted {
                "Budget " (problem.evaluations) " evaluations. "
                @if let Some(best) = problem.best_known { "Best known value " (figure(best, 10)) "." }
            }
            @for &evaluations in problem.readings.iter().chain([&problem.evaluations]) {
                @if !problem.readings.is_empty() { h4 { "After " (evaluations) " evaluations" } }
                (lines_table(&report.lines(&problem.name, evaluations, true), problem))
            }
            (tests_table(tests))
            .figures {
                @if let Some(errors) = charts::errors(report.results, problem, &self.series) {
                    (self.figure(&format!("{name}-convergence"), errors.convergence, "Median and quartiles of all runs, from where half of them are feasible."))
                    (self.figure(&format!("{name}-boxes"), errors.box_plot, "Range, quartiles and median of the feasible runs' results."))
                }
                @if let Some(svg) = report.pictures.get(&problem.name) {
                    (self.figure(&format!("{name}-design"), svg.clone(), "The best design found. Widths follow the areas, and colours the utilisation."))
                }
            }
        }
    }

    fn settings(&self) -> Markup {
        let manifest = &self.report.results.manifest;
        let mut problems = Table::new(["problem", "budget", "population", "runs", "target"]);
        for problem in &manifest.problems {
            let runs = manifest
                .planned
                .iter()
                .filter(|cell| cell.problem == problem.name)
                .map(|cell| cell.runs)
                .max()
                .unwrap_or(0);
            let target = problem.target.map_or("-".into(), |target| figure(target, 10));
            problems.push([
                problem.name.clone(),
                problem.evaluations.to_string(),
                problem.population.to_string(),
                runs.to_string(),
                target,
            ]);
        }
        let mut solvers = Table::new(["solver", "settings (null is the default)"]).with_text_columns(2);
        manifest.solvers.iter().for_each(|solver| solvers.push([&solver.name, &solver.settings]));
        html! {
            @if let Some(command) = &self.report.command { p { code { (command) } } }
            p {
                "trussopt " (manifest.release) ", build " (manifest.build) ", base seed " (manifest.seed) ". "
                @if manifest.stop_at_target { "Runs stop at the target." } @else { "Runs do not stop at the target." }
            }
            (PreEscaped(problems.to_html()))
            (PreEscaped(solvers.to_html()))
        }
    }
}

fn lines_table(lines: &[Line<'_>], problem: &ProblemEntry) -> Markup {
    let mut table = Table::new(HEADINGS);
    lines.iter().for_each(|line| table.push(line.cells(problem.best_known)));
    let published = lines.iter().filter_map(|line| if let Line::Published(row) = line { Some(row) } else { None });
    let mut notes: Vec<(Vec<&str>, String)> = Vec::new();
    for row in published {
        let budget = row.evaluations.filter(|count| *count != problem.evaluations && !problem.readings.contains(count));
        for note in budget
            .map(|count| format!("{count} evaluations"))
            .into_iter()
            .chain((!row.note.is_empty()).then(|| row.note.clone()))
        {
            match notes.iter_mut().find(|(_, other)| *other == note) {
                Some((solvers, _)) => solvers.push(&row.solver),
                None => notes.push((vec![&row.solver], note)),
            }
        }
    }
    html! {
        .scroll { (PreEscaped(table.to_html_with_muted_rows(|index| matches!(lines[index], Line::Published(_))))) }
        @if !notes.is_empty() { ul.notes { @for (solvers, note) in notes { li { "Published " (solvers.join(", ")) ": " (note) } } } }
    }
}

/// A few tests are shown; many are left to `comparisons.csv`.
fn tests_table(tests: &[Comparison]) -> Markup {
    let mut table = Table::new(["test", "better", "adjusted p", "chance that the first wins"]).with_text_columns(2);
    for test in tests {
        let (pair, winner) =
            (format!("{} against {}", test.first, test.second), test.winner().unwrap_or("undecided").into());
        table.push([pair, winner, figure(test.adjusted_p_value, 2), format!("{:.2}", test.effect)]);
    }
    html! {
        @match tests.len() {
            0 => {}
            1..=6 => { (PreEscaped(table.to_html())) }
            7..=60 => { details { summary { "The " (tests.len()) " tests" } (PreEscaped(table.to_html())) } }
            count => { p.notes { "The " (count) " tests are in comparisons.csv." } }
        }
    }
}
