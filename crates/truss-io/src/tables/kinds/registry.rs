//! The kinds of table, and which of them a name means. A new kind is one module and one line of [`KINDS`].

use super::results::{RESULTS, mentions_results};
use super::{
    actions, combinations, groups, limits, loads, materials, members, nodes, sections, settings, supports, variables,
};
use crate::tables::cells::{is_among, plain, words};
use crate::tables::headers::Kind;

/// Where a name has words of several kinds, as `load combinations` has, the first kind here is meant.
pub(crate) const KINDS: &[&Kind] = &[
    &combinations::KIND,
    &limits::FREQUENCIES,
    &limits::KIND,
    &actions::POINT_LOADS,
    &actions::LINE_LOADS,
    &actions::SETTLEMENTS,
    &actions::TEMPERATURES,
    &actions::MISFITS,
    &loads::KIND,
    &loads::MASSES,
    &supports::KIND,
    &materials::KIND,
    &sections::KIND,
    &groups::KIND,
    &members::KIND,
    &nodes::KIND,
    &settings::KIND,
    &variables::SHAPE,
    &variables::DISTINCT_SIZES,
];

/// What an import takes a file or a sheet for.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// Its name, or a mapping, is the kind's.
    Exactly(&'static Kind),
    /// One of its words is the kind's, as in `wind loads`.
    Partly(&'static Kind),
    /// Its name is that of results, and also fits this kind.
    Doubtful(&'static Kind),
    Unknown,
    /// It holds results, is to be ignored, or has been read already.
    Done,
}

pub(crate) fn role_by_name(name: &str) -> Role {
    // Spreadsheets save a sheet as "Book - nodes.csv" or "Book-nodes.csv".
    let last_part = name.rsplit('-').next().unwrap_or(name);
    let words = words(name);
    let bare_words = || words.iter().map(|word| word.trim_matches(|letter: char| letter.is_ascii_digit()));
    let partly = KINDS.iter().find(|kind| bare_words().any(|word| kind.is_called(word)));
    if is_among(&plain(name), RESULTS) || is_among(&plain(last_part), RESULTS) {
        Role::Done
    } else if let Some(kind) = Kind::called(name).or_else(|| Kind::called(last_part)) {
        Role::Exactly(kind)
    } else if mentions_results(name) {
        Role::Unknown
    } else {
        partly.map_or(Role::Unknown, |kind| Role::Partly(kind))
    }
}

impl Kind {
    /// The kind that has this name, in any of its languages.
    pub fn called(name: &str) -> Option<&'static Self> {
        let name = plain(name);
        KINDS.iter().copied().find(|kind| kind.is_called(&name))
    }
}

/// The kind of table that a file is named as.
pub(crate) fn names_table(name: &str) -> Option<&'static str> {
    match role_by_name(name) {
        Role::Exactly(kind) | Role::Partly(kind) => Some(kind.name),
        _ => None,
    }
}
