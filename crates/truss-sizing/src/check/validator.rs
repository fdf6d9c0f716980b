//! What every check of a description needs: the places of its entries, the log, and the commonest tests.

use foldhash::{HashMap, HashMapExt, HashSet};
use truss_fem::{Axis, Truss};
use truss_io::{Description, Error, Log, Message, Part, Place, Places, listed};

use crate::structure::Point;

const MOST_NODES: usize = 500_000;
const MOST_MEMBERS: usize = 1_000_000;
const MOST_CASES: usize = 1_000;
const MOST_REMOVABLE_GROUPS: usize = 2_000;
/// Members and nodes, times cases and combinations.
const MOST_RESULTS: usize = 50_000_000;

pub(crate) struct Validator<'a> {
    pub description: &'a Description,
    places: &'a Places,
    pub log: Log,
    /// The number of coordinates that most nodes have, so that the odd ones out are blamed.
    pub dimension: usize,
    /// Whether it is being imported from tables, and is not a stored model.
    is_interpreted: bool,
    /// Each warning that may hide a failure, with its cure. A model with a design code does not pass while it has one.
    pub doubts: Vec<String>,
}

/// The indices of named things. Of two with one name, the first has it.
pub(crate) struct Names {
    what: &'static str,
    indices: HashMap<String, usize>,
    in_order: Vec<String>,
}

impl Names {
    pub fn name(&self, index: usize) -> &str {
        &self.in_order[index]
    }

    /// The index that the name of the thing at `index` refers to.
    pub fn first_with_name_of(&self, index: usize) -> usize {
        self.indices[self.name(index)]
    }

    pub fn are_distinct(&self) -> bool {
        self.indices.len() == self.in_order.len()
    }
}

impl<'a> Validator<'a> {
    /// Refuses at once a description that is empty or past the limits on size.
    pub fn new(
        description: &'a Description,
        places: &'a Places,
        log: Log,
        is_interpreted: bool,
    ) -> Result<Self, Error> {
        check_counts(description, places.whole())?;
        let nodes_in_space = description.nodes.iter().filter(|node| node.at.len() >= 3).count();
        let dimension = if 2 * nodes_in_space > description.nodes.len() { 3 } else { 2 };
        Ok(Self { description, places, log, dimension, is_interpreted, doubts: Vec::new() })
    }

    pub fn whole(&self) -> Place<'a> {
        self.places.whole()
    }

    pub fn place(&self, part: Part, index: usize) -> Place<'a> {
        self.places.entry(part, index)
    }

    /// Indexes the names of a part's entries, and logs those defined twice.
    pub fn names(&mut self, what: &'static str, part: Part, names: impl Iterator<Item = String>) -> Names {
        let in_order: Vec<String> = names.collect();
        let mut indices = HashMap::with_capacity(in_order.len());
        for (index, name) in in_order.iter().enumerate() {
            let first = *indices.entry(name.clone()).or_insert(index);
            if first != index {
                let earlier = self.place(part, first).line.map(|line| format!(", first on line {line}"));
                let message = format!("{what} {name:?} is defined twice{}", earlier.unwrap_or_default());
                self.log.fault(self.place(part, index), message);
            }
        }
        Names { what, indices, in_order }
    }

    /// Looks up a name that `owner` refers to, and logs it if it is not defined.
    pub fn find(&mut self, names: &Names, name: &str, place: Place<'_>, owner: impl Fn() -> String) -> Option<usize> {
        let found = names.indices.get(name).copied();
        if found.is_none() {
            let known = if self.log.is_full() { &[] } else { &names.in_order[..] };
            let message = Message::new(format!("{} refers to {} {name:?}, which is not defined", owner(), names.what));
            self.log.fault(place, message.suggesting(name, known.iter().map(String::as_str)));
        }
        found
    }

    /// An impossible value stops an import. A stored model must still open, so there it is a doubt.
    pub fn rule_out(&mut self, place: Place<'_>, message: String) {
        if self.is_interpreted { self.log.fault(place, message) } else { self.doubt(place, message) }
    }

    /// Warns, and adds to the [`doubts`](Self::doubts).
    pub fn doubt(&mut self, place: Place<'_>, message: impl Into<Message>) {
        let message = message.into();
        self.doubts.push(message.to_string());
        self.log.warn(place, message);
    }

    /// One warning for all the entries of a part that share a cause, which continues a sentence about one of them. It
    /// gives that warning back.
    pub fn warn_of_each<'n>(
        &mut self,
        part: Part,
        what: &str,
        names: impl Iterator<Item = &'n String>,
        is_meant: impl Fn(usize) -> bool,
        cause: &str,
    ) -> Option<String> {
        let meant: Vec<(usize, &String)> = names.enumerate().filter(|&(index, _)| is_meant(index)).collect();
        let &(first, _) = meant.first()?;
        let names = listed(meant.iter().map(|(_, name)| name));
        let message = if meant.len() == 1 {
            format!("{what} {names} {cause}")
        } else {
            format!("each of the {what}s {names} {cause}")
        };
        self.log.warn(self.place(part, first), &message);
        Some(message)
    }

    pub fn require_positive(&mut self, place: Place<'_>, owner: &str, field: &str, value: f64) {
        if !(value > 0.0 && value.is_finite()) {
            // Some fields are named in words, such as "a pitch of".
            let place = if field.contains(' ') { place } else { place.field(field) };
            self.log.fault(place, format!("{owner} has {field} {value}, which must be a finite number above 0"));
        }
    }

    /// [`require_positive`](Self::require_positive) for each field that is given.
    pub fn require_all_positive(&mut self, place: Place<'_>, owner: &str, fields: &[(&str, Option<f64>)]) {
        for &(field, value) in fields {
            if let Some(value) = value {
                self.require_positive(place, owner, field, value);
            }
        }
    }

    /// A vector with one finite number for each axis. In a plane truss its third is 0.
    pub fn vector(&mut self, place: Place<'_>, values: &[f64], owner: impl Fn() -> String) -> Option<Point> {
        let cause = if values.len() != self.dimension {
            format!("has {} components, but the truss has {} dimensions", values.len(), self.dimension)
        } else if values.iter().any(|value| !value.is_finite()) {
            "has a component that is not a finite number".into()
        } else {
            return Some(Point::from_fn(|axis, _| values.get(axis).copied().unwrap_or(0.0)));
        };
        self.log.fault(place, format!("{} {cause}", owner()));
        None
    }

    /// The axes that letters such as `xy` name.
    pub fn axes(&mut self, place: Place<'_>, letters: &str, owner: &str) -> Vec<Axis> {
        let known = &"xyz"[..self.dimension];
        let letters = letters.to_lowercase().replace([' ', ',', ';', '+'], "");
        if letters.is_empty() || letters.chars().any(|letter| !known.contains(letter)) {
            let message =
                format!("{owner} has the directions {letters:?}, but needs one or more of the letters {known}");
            self.log.fault(place, message);
        }
        known.chars().zip(Axis::ALL).filter(|&(letter, _)| letters.contains(letter)).map(|(_, axis)| axis).collect()
    }
}

fn check_counts(description: &Description, place: Place<'_>) -> Result<(), Error> {
    let Description { nodes, members, groups, load_cases, combinations, .. } = description;
    let results = (members.len() + nodes.len()).saturating_mul(load_cases.len() + combinations.len());
    let tie_groups: HashSet<&String> =
        groups.iter().filter(|group| group.tension_only == Some(true)).map(|group| &group.name).collect();
    let ties = members.iter().filter(|member| tie_groups.contains(&member.group)).count();
    let counts = [
        ("nodes", nodes.len(), MOST_NODES),
        ("members", members.len(), MOST_MEMBERS),
        ("members that take tension only", ties, Truss::MOST_TENSION_ONLY),
        ("groups", groups.len(), MOST_MEMBERS),
        (
            "removable groups",
            groups.iter().filter(|group| group.removable == Some(true)).count(),
            MOST_REMOVABLE_GROUPS,
        ),
        ("load cases", load_cases.len(), MOST_CASES),
        ("combinations", combinations.len(), MOST_CASES),
        ("results (members and nodes, times cases and combinations)", results, MOST_RESULTS),
    ];
    for (what, count, limit) in counts {
        if count > limit {
            return Err(place.error(format!("has {count} {what}, more than the limit of {limit}")));
        }
    }
    if members.is_empty() {
        return Err(place.error("has no members"));
    }
    Ok(())
}
