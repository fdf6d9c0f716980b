//! Load cases, and their combinations to EN 1990.

use truss_sizing::description::{Combination, Description, Load, LoadCase};

use super::frame::rounded;
use super::settings::{Refusal, refuse};

const PERMANENT: [&str; 2] = ["dead", "permanent"];
const SELF_WEIGHT: &str = "self-weight";
/// The partial factors of table A1.2(B), for expression 6.10.
const ON_PERMANENT: f64 = 1.35;
const ON_VARIABLE: f64 = 1.5;
/// ψ0 of table A1.1 at its highest, but for storage.
const ACCOMPANYING: f64 = 0.7;
/// Each action leads some combinations, so more of them would make a long model.
const MOST_ACTIONS: usize = 8;

/// A load as the settings give it.
pub struct Action {
    pub name: String,
    pub value: f64,
}

impl Action {
    pub fn is_permanent(&self) -> bool {
        PERMANENT.iter().any(|start| self.name.to_lowercase().starts_with(start))
    }
}

/// One way in which an action loads the truss.
pub struct Pattern {
    /// What follows the action's name, if it has several.
    pub suffix: &'static str,
    /// The force at each node for a value of 1.
    pub forces: Vec<(String, Vec<f64>)>,
}

/// A variable action's load cases, of which one acts at a time.
struct Variable {
    cases: Vec<String>,
    lifts: bool,
}

pub fn actions(loads: &[(String, f64)]) -> Result<Vec<Action>, Refusal> {
    if !(1..=MOST_ACTIONS).contains(&loads.len()) {
        return refuse(format!("there are {} loads, but there must be from 1 to {MOST_ACTIONS}", loads.len()));
    }
    let actions: Vec<Action> = loads.iter().map(|(name, value)| Action { name: name.clone(), value: *value }).collect();
    for (index, action) in actions.iter().enumerate() {
        let name = &action.name;
        if name.is_empty() || !name.chars().all(|letter| letter.is_alphanumeric() || " -_".contains(letter)) {
            return refuse(format!("the load {name:?} needs a name of letters and digits, such as \"snow\""));
        }
        if !action.value.is_finite() {
            return refuse(format!("the load {name:?} is not a finite number"));
        }
        if actions[..index].iter().any(|other| other.name.eq_ignore_ascii_case(name)) || name == SELF_WEIGHT {
            return refuse(format!("the load {name:?} is there already"));
        }
        if action.value < 0.0 && action.is_permanent() {
            return refuse(format!("the load {name:?} would lift the truss; a downward load is positive here"));
        }
    }
    Ok(actions)
}

pub fn add(truss: Description, actions: &[Action], patterns: impl Fn(&Action) -> Vec<Pattern>) -> Description {
    let mut cases = vec![LoadCase::new(SELF_WEIGHT).with_self_weight(true)];
    let (mut permanent, mut variable) = (vec![SELF_WEIGHT.to_owned()], Vec::new());
    for action in actions {
        let mut names = Vec::new();
        for Pattern { suffix, forces } in patterns(action) {
            let scaled = |force: Vec<f64>| force.iter().map(|part| rounded(action.value * part)).collect::<Vec<_>>();
            let name = format!("{}{suffix}", action.name);
            cases.push(
                LoadCase::new(&name).with_loads(forces.into_iter().map(|(node, force)| Load::new(node, scaled(force)))),
            );
            names.push(name);
        }
        if action.is_permanent() {
            permanent.extend(names);
        } else {
            variable.push(Variable { lifts: action.value < 0.0 && names.len() == 1, cases: names });
        }
    }
    let assumption = format!(
        "The loads are unfactored, and combined to EN 1990, 6.10, with ψ0 = {ACCOMPANYING} for every variable one. Only \
         the self-weight and those whose names begin with \"dead\" or \"permanent\" are permanent."
    );
    truss.with_load_cases(cases).with_combinations(combinations(&permanent, &variable)).with_assumptions([assumption])
}

/// Each variable action leads in turn, in each pattern, with those that act the same way. One that lifts the truss is
/// tried against the least permanent load, and so is one that has several patterns, since it pushes the truss aside.
fn combinations(permanent: &[String], variable: &[Variable]) -> Vec<Combination> {
    let combination = |purpose: &str, name: &str, on_permanent: f64, shares: &[(String, f64)]| {
        let (state, on_variable) = if purpose == "strength" { ("ULS", ON_VARIABLE) } else { ("SLS", 1.0) };
        let of_permanent = permanent.iter().map(|case| (case, on_permanent));
        let factors = of_permanent.chain(shares.iter().map(|(case, share)| (case, rounded(share * on_variable))));
        Combination::new(format!("{state} {name}"), factors).with_purpose(purpose)
    };
    let mut all = Vec::new();
    if variable.iter().all(|action| action.lifts) {
        all.extend(
            [("strength", ON_PERMANENT), ("service", 1.0)]
                .map(|(purpose, factor)| combination(purpose, "weight", factor, &[])),
        );
    }
    let patterns = variable.iter().map(|action| action.cases.len()).max().unwrap_or(0);
    for (leader, pattern) in variable.iter().flat_map(|leader| (0..patterns).map(move |pattern| (leader, pattern))) {
        let case_of = |action: &Variable| action.cases[pattern.min(action.cases.len() - 1)].clone();
        let shares = |joins: &dyn Fn(&Variable) -> bool| {
            let share = |action: &Variable| if action.cases == leader.cases { 1.0 } else { ACCOMPANYING };
            variable
                .iter()
                .filter(|action| joins(action))
                .map(|action| (case_of(action), share(action)))
                .collect::<Vec<_>>()
        };
        let is_aside = |action: &Variable| action.cases.len() > 1;
        let alike = shares(&|action| action.lifts == leader.lifts || is_aside(action));
        let name = if leader.cases.len() < patterns {
            format!("{} {}", case_of(leader), pattern + 1)
        } else {
            case_of(leader)
        };
        all.push(combination("strength", &name, if leader.lifts { 1.0 } else { ON_PERMANENT }, &alike));
        if is_aside(leader) {
            all.push(combination(
                "strength",
                &format!("{name}, least weight"),
                1.0,
                &shares(&|action| action.lifts || is_aside(action)),
            ));
        }
        all.push(combination("service", &name, 1.0, &alike));
    }
    all
}
