//! The sentences that a report opens with.

use super::standings::{self, Standing};
use crate::results::Results;
use crate::statistics::{Comparison, TestOutcomes};

/// A longer list ends in "and N more".
const MOST_NAMED: usize = 4;

pub(super) fn of(results: &Results) -> Vec<String> {
    let mut standings = standings::of(results);
    standings.retain(|standing| standing.runs > 0);
    let mut findings = Vec::new();
    if let [first, second, ..] = &standings[..]
        && first.score > 0.0
    {
        findings.push(ranking(&standings));
        findings.push(lead(first.solver, second.solver, &standings, &results.all_comparisons()));
    }
    findings.extend(target(results, &standings));
    findings.extend(feasibility(results));
    findings
}

fn ranking(standings: &[Standing<'_>]) -> String {
    let scored = |standing: &Standing<'_>| format!("{} ({:.2})", standing.solver, standing.score);
    match standings {
        [first, second, third, .., last] => format!(
            "By the profile of their medians, the best of the {} solvers are {}, and the last is {}.",
            standings.len(),
            listed(&[first, second, third].map(scored)),
            scored(last)
        ),
        _ => {
            let all: Vec<_> = standings.iter().map(scored).collect();
            format!("By the profile of their medians, the order is {}.", listed(&all))
        }
    }
}

/// What the tests say of the first solver's lead.
fn lead(first: &str, second: &str, standings: &[Standing<'_>], tests: &[Comparison]) -> String {
    let against = |rival: &str| TestOutcomes::against(first, rival, tests);
    let TestOutcomes { won, undecided, lost } = against(second);
    let problems = counted(won + undecided + lost, "problem");
    let mut sentence = if won + lost == 0 {
        format!("On {problems}, no test tells {first} from {second}.")
    } else {
        format!("The tests put {first} ahead of {second} on {won} of {problems}, and behind on {lost}.")
    };
    let rivals = standings[2..].iter().map(|standing| (standing.solver, against(standing.solver)));
    let ahead: Vec<_> = rivals.filter(|(_, tests)| tests.lost > tests.won).map(|(rival, _)| rival.into()).collect();
    if !ahead.is_empty() {
        sentence += &format!(" Despite its score, {first} loses more tests than it wins to {}.", listed(&ahead));
    }
    sentence
}

fn target(results: &Results, standings: &[Standing<'_>]) -> Option<String> {
    results.manifest.problems.iter().find(|problem| problem.target.is_some())?;
    let share = |standing: &Standing<'_>| standing.at_target as f64 / standing.runs as f64;
    let best = standings.iter().min_by(|a, b| share(b).total_cmp(&share(a)))?;
    let count = format!("{} of {}", best.at_target, counted(best.runs, "run"));
    Some(match standings.len() {
        _ if best.at_target == 0 => "No run reaches its target.".into(),
        1 => format!("The target is reached in {count}."),
        _ => format!("No solver reaches the target more often than {}, in {count}.", best.solver),
    })
}

fn feasibility(results: &Results) -> Option<String> {
    let runs = results.runs();
    let infeasible = runs.iter().filter(|run| !run.feasible).count();
    if infeasible == 0 {
        return (!runs.is_empty()).then(|| "Every run is feasible.".into());
    }
    let is_unsolved = |problem: &&str| {
        let mut runs = runs.iter().filter(|run| run.problem == *problem).peekable();
        runs.peek().is_some() && runs.all(|run| !run.feasible)
    };
    let unsolved: Vec<_> = results.problems().filter(is_unsolved).map(String::from).collect();
    let among =
        if unsolved.is_empty() { String::new() } else { format!(", including every run on {}", listed(&unsolved)) };
    Some(format!("No feasible point is found in {infeasible} of {}{among}.", counted(runs.len(), "run")))
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn listed(items: &[String]) -> String {
    match items {
        _ if items.len() > MOST_NAMED + 1 => {
            format!("{} and {} more", items[..MOST_NAMED].join(", "), items.len() - MOST_NAMED)
        }
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_is_cut_short() {
        let letters = ["a", "b", "c", "d", "e", "f"].map(String::from);
        let lists = [1, 2, 5, 6].map(|count| listed(&letters[..count]));
        assert_eq!(lists, ["a", "a and b", "a, b, c, d and e", "a, b, c, d and 2 more"]);
    }
}
