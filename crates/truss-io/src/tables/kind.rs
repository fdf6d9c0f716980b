//! The kinds of table. Each is one module that describes its columns and reads its rows, and one line of [`KINDS`].

use super::column::Column;
use super::headerless::Reading;
use super::table::Table;
use super::words::{is_among, plain, words};
use super::{
    actions, combinations, groups, limits, loads, materials, members, nodes, sections, settings, supports, variables,
};

/// Where a name has words of several kinds, as `load combinations` has, the first kind here is meant.
pub(super) const KINDS: &[&Kind] = &[
    &combinations::KIND,
    &limits::FREQUENCIES,
    &limits::KIND,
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

/// The sheets of results that an export writes, and other names of results, which are no input.
const RESULTS: &str = "summary schedule jointschedule cuttinglist memberforces displacements reactions results output resultados \
                       reacoes reacciones ergebnisse resultats";

pub(crate) struct Kind {
    pub name: &'static str,
    /// Other names of its file or sheet, as plain words.
    pub(super) names: &'static str,
    /// One line that says what goes in it.
    pub help: &'static str,
    pub(super) columns: &'static [&'static [Column]],
    /// A sheet of another name is of this kind if it has one field from each of these lists.
    pub(super) telltales: &'static [&'static [&'static str]],
    /// Whether no model could be made if it had only a header.
    pub(super) needs_rows: bool,
    pub(super) without_header: Reading,
    /// Given the headings and the positions of those not known, it adopts or passes over those that it can explain,
    /// and returns the rest.
    pub(super) explains_columns: fn(&mut Table, &[String], Vec<usize>) -> Vec<usize>,
}

/// What a file's or sheet's name says of it.
pub(super) enum Naming {
    Exactly(&'static Kind),
    /// One of its words is the kind's, as in `wind loads`.
    Partly(&'static Kind),
    Results,
    Unknown,
}

impl Kind {
    /// What most kinds have.
    pub(super) const PLAIN: Self = Self {
        name: "",
        names: "",
        help: "",
        columns: &[],
        telltales: &[],
        needs_rows: false,
        without_header: |_| None,
        explains_columns: |_, _, strangers| strangers,
    };

    pub fn called(name: &str) -> Option<&'static Self> {
        let name = plain(name);
        KINDS.iter().copied().find(|kind| kind.is_called(&name))
    }

    fn is_called(&self, word: &str) -> bool {
        self.name.replace('_', "") == word || is_among(word, self.names)
    }
}

pub(super) fn mentions_results(name: &str) -> bool {
    words(name).iter().any(|word| is_among(word.trim_matches(|letter: char| letter.is_ascii_digit()), RESULTS))
}

pub(super) fn naming(name: &str) -> Naming {
    // Spreadsheets save a sheet as "Book - nodes.csv" or "Book-nodes.csv".
    let last_part = name.rsplit('-').next().unwrap_or(name);
    let words = words(name);
    let bare_words = || words.iter().map(|word| word.trim_matches(|letter: char| letter.is_ascii_digit()));
    let partly = KINDS.iter().find(|kind| bare_words().any(|word| kind.is_called(word)));
    if is_among(&plain(name), RESULTS) || is_among(&plain(last_part), RESULTS) {
        Naming::Results
    } else if let Some(kind) = Kind::called(name).or_else(|| Kind::called(last_part)) {
        Naming::Exactly(kind)
    } else if mentions_results(name) {
        Naming::Unknown
    } else {
        partly.map_or(Naming::Unknown, |kind| Naming::Partly(kind))
    }
}
