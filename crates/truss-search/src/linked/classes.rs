//! Sorts sizes into no more classes than the caps allow, each of which then shares one value.

use ga_core::{Random, Variable};
use memetic::problem::{is_discrete, values_of};

use super::problem::LinkedProblem;
use super::subproblem::Column;

struct Class {
    members: Vec<usize>,
    /// The values that they may all take.
    domain: Variable,
    value: f64,
    /// The objective's slope by that value. It is infinite for one that is fixed.
    cost: f64,
}

/// The values that two variables share, if any.
fn intersection(a: &Variable, b: &Variable) -> Option<Variable> {
    if a == b {
        return Some(a.clone());
    }
    if !is_discrete(a) && !is_discrete(b) {
        let (lower, upper) = (a.bounds().0.max(b.bounds().0), a.bounds().1.min(b.bounds().1));
        return (lower <= upper).then(|| Variable::real(lower, upper));
    }
    let (list, other) = if is_discrete(a) { (a, b) } else { (b, a) };
    let (mut shared, of_other, (least, greatest)) = (values_of(list), values_of(other), other.bounds());
    let is_listed = |value: &f64| of_other.is_empty() || of_other.binary_search_by(|own| own.total_cmp(value)).is_ok();
    shared.retain(|value| (least..=greatest).contains(value) && is_listed(value));
    (!shared.is_empty()).then(|| Variable::catalog(shared))
}

pub(super) fn allows(variable: &Variable, value: f64) -> bool {
    variable.decode(variable.encode(value)) == value
}

impl Class {
    /// About what the objective loses if the two share a value. A size that a stiffness decides loses by the square of
    /// its change, and one that its own strength decides can only grow. `strength` is the share of the latter.
    fn loss(&self, other: &Self, strength: f64) -> f64 {
        let step = (self.value - other.value).abs();
        let smaller = if self.value < other.value { self } else { other };
        let joint_cost = 1.0 / (1.0 / self.cost + 1.0 / other.cost);
        let growing = if smaller.cost.is_finite() { smaller.cost } else { joint_cost };
        step * (strength * growing + (1.0 - strength) * joint_cost * step / self.value.midpoint(other.value))
    }

    fn absorb(&mut self, other: Self, domain: Variable) {
        self.value = domain.decode(domain.encode(self.value.max(other.value)));
        self.domain = domain;
        self.cost += other.cost;
        self.members.extend(other.members);
    }
}

/// One column for each class of the sizes that are there, whose values it sets. Neighbours are merged, those first that
/// lose least, each loss times a random factor whose logarithm has the deviation `noise`.
pub(super) fn cluster(
    problem: LinkedProblem<'_>,
    values: &mut [f64],
    costs: &[f64],
    noise: f64,
    random: &mut Random,
) -> Vec<Column> {
    let alone = |size: usize| Class {
        members: vec![size],
        domain: problem.variable(size).clone(),
        value: values[size],
        cost: costs[size].abs().max(f64::MIN_POSITIVE.sqrt()),
    };
    let mut classes: Vec<Class> = problem.sizes(values).into_iter().map(alone).collect();
    let strength = random.uniform().powi(2);
    for cap in &problem.links.caps {
        let is_capped = |class: &Class| class.members.iter().any(|member| cap.variables.contains(member));
        let (mut capped, others): (Vec<Class>, Vec<Class>) = classes.into_iter().partition(is_capped);
        for &value in &cap.fixed {
            if !capped.iter().any(|class| class.cost.is_infinite() && class.value == value) {
                let domain = Variable::catalog([value]);
                capped.push(Class { members: Vec::new(), domain, value, cost: f64::INFINITY });
            }
        }
        // Of equal values, chance decides which stay apart.
        random.shuffle(&mut capped);
        capped.sort_by(|a, b| a.value.total_cmp(&b.value));
        while capped.len() > cap.count && merge_two(&mut capped, strength, noise, random).is_some() {}
        classes = others.into_iter().chain(capped).filter(|class| !class.members.is_empty()).collect();
    }
    for class in &classes {
        class.members.iter().for_each(|&member| values[member] = class.value);
    }
    classes.into_iter().map(|class| Column { members: class.members, domain: class.domain, origin: 0.0 }).collect()
}

/// `classes` are in ascending order, and stay so. `None` if no two can share a value.
fn merge_two(classes: &mut Vec<Class>, strength: f64, noise: f64, random: &mut Random) -> Option<()> {
    let mut cheapest: Option<((f64, f64), usize, usize, Variable)> = None;
    for (smaller, class) in classes.iter().enumerate() {
        let shared = |larger: usize| Some((larger, intersection(&class.domain, &classes[larger].domain)?));
        let Some((larger, domain)) = (smaller + 1..classes.len()).find_map(shared) else { continue };
        // Equal values lose nothing. The larger gain more by staying apart, but the smallest must have a chance too.
        let draw = random.normal();
        let loss = (class.loss(&classes[larger], strength) * libm::exp(noise * draw), class.value * libm::exp(draw));
        if cheapest.as_ref().is_none_or(|(least, ..)| loss < *least) {
            cheapest = Some((loss, smaller, larger, domain));
        }
    }
    let (_, smaller, larger, domain) = cheapest?;
    let absorbed = classes.remove(smaller);
    classes[larger - 1].absorb(absorbed, domain);
    Some(())
}

/// The values that a size may change to without adding to the count of any cap. Its own is among them.
pub(super) fn values_in_use(problem: LinkedProblem<'_>, values: &[f64], size: usize) -> Vec<f64> {
    let present = problem.sizes(values);
    let mut caps = problem.links.caps.iter().filter(|cap| cap.variables.contains(&size)).map(|cap| {
        let of_variables =
            cap.variables.iter().filter(|other| present.binary_search(other).is_ok()).map(|&other| values[other]);
        values_of(&Variable::catalog(of_variables.chain(cap.fixed.iter().copied())))
    });
    let mut shared = caps.next().unwrap_or_default();
    caps.for_each(|in_use| shared.retain(|value| in_use.contains(value)));
    shared.retain(|&value| value == values[size] || allows(problem.variable(size), value));
    shared
}
