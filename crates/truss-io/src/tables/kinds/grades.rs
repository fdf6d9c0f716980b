//! Notices a steel or a finish that a table names where none is read, so that a stronger one is not taken in its place.

use crate::description::Group;
use crate::tables::cells::{is_among, plain, words};
use crate::tables::headers::Table;

/// Words of a heading over steels or their strengths.
const HEADINGS: &str = "grade grades steel steelgrade material materials mat quality alloy fy fyk fu yield strength \
                        aco acero grau grado calidad qualidade escoamento fluencia stahl stahlsorte stahlgute gute \
                        werkstoff streckgrenze acier nuance materiau qualite acciaio materiale staal staalsoort";
/// The letters before a strength in MPa, in European, Australian, Chinese, Indian, Japanese and Brazilian names.
const BEFORE_STRENGTH: &str = "s c q e fe fee yst ss sm sn stk stkr mr ar vmb";
const STRENGTHS: &str = "185 195 210 215 220 235 240 250 255 260 275 280 290 300 310 345 350 355 360 390 400 410 420 \
                         430 450 460 490 500 510";
const OTHER_NAMES: &str = "st33 st35 st37 st42 st44 st52 a36 a53 a106 a283 a500 a501 a529 a572 a588 a618 a709 a847 \
                           a992 a1085 300w 350w grade36 grade40 grade42 grade43 grade46 grade50";

const NO_STEELS: &str = "aluminium aluminum aluminio alluminio stainless inox";
/// Parts of words for cold forming, as `plain` writes them.
const COLD_FORMED: [&str; 7] = ["coldform", "10219", "kaltgefert", "kaltgeform", "afrio", "enfrio", "afroid"];

pub(crate) fn heads_steels(heading: &str) -> bool {
    words(heading).iter().any(|word| is_among(word, HEADINGS))
}

/// The first steel that a text names, such as `C250L0`, `St 37` or `A53B`, in small letters and without its quality.
pub(crate) fn named_in(text: &str) -> Option<String> {
    if !text.contains(char::is_alphabetic) {
        return None;
    }
    let words = words(text);
    if let Some(material) = words.iter().find(|word| is_among(word, NO_STEELS)) {
        return Some(material.clone());
    }
    (0..words.len()).find_map(|index| {
        let is_parted = words[index].chars().all(char::is_alphabetic);
        let end = words.len().min(index + 1 + usize::from(is_parted));
        let word = words[index..end].concat();
        let (letters, rest) = word.split_at(word.find(|letter: char| letter.is_ascii_digit())?);
        let (number, quality) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        // A channel is called C250x30, and a note may say "a 500 kg hoist".
        let is_size = quality.starts_with('x') || words.get(end).is_some_and(|next| next.starts_with('x'));
        let is_prose = is_parted && !is_among(letters, "s st fe grade");
        let name = format!("{letters}{number}");
        let has_strength = (is_among(letters, BEFORE_STRENGTH) || letters == "grade") && is_among(number, STRENGTHS);
        let is_steel = has_strength || is_among(&name, OTHER_NAMES) || is_among(&word, OTHER_NAMES);
        (is_steel && !is_size && !is_prose).then_some(name)
    })
}

/// Whether two texts name one steel, as `S355J2H` and `S355` do.
pub(crate) fn are_same(text: &str, name: &str) -> bool {
    plain(text) == plain(name) || named_in(text).is_some_and(|steel| Some(steel) == named_in(name))
}

/// The line and the text of each title, and of each cell in the columns whose positions are `chosen`.
fn texts(table: &Table, chosen: impl Fn(usize) -> bool + Copy) -> impl Iterator<Item = (usize, &str)> {
    let in_titles = table.header.titles.iter().flat_map(|row| row.filled().map(|(_, cell)| (row.line, cell)));
    let in_rows = table.records.iter().flat_map(move |row| {
        row.filled().filter(move |&(position, _)| chosen(position)).map(|(_, cell)| (row.line, cell))
    });
    in_titles.chain(in_rows).map(|(line, cell)| (line, cell.text.as_str()))
}

/// The first title or cell that names another steel than `usual`, with its line. Ids may be anything.
pub(crate) fn other_than<'a>(usual: &str, table: &'a Table) -> Option<(usize, &'a str)> {
    let ids: Vec<usize> = ["id", "from", "to"].iter().filter_map(|id| Some(table.heading(id)?.position)).collect();
    let mut texts = texts(table, |position| !ids.contains(&position));
    texts.find(|(_, text)| named_in(text).is_some_and(|name| !name.eq_ignore_ascii_case(usual)))
}

/// The first title, or cell at one of these positions, that speaks of cold forming, with its line.
pub(crate) fn cold_forming<'a>(table: &'a Table, positions: &[usize]) -> Option<(usize, &'a str)> {
    let mut texts = texts(table, |position| positions.contains(&position));
    texts.find(|(_, text)| COLD_FORMED.iter().any(|words| plain(text).contains(words)))
}

/// Whether a group takes hot-finished tubes from the bundled lists.
pub(crate) fn is_hot_finished(group: &Group) -> bool {
    let is_tube = |name: &str| ["chs", "shs", "rhs"].contains(&name.to_lowercase().as_str());
    match (&group.catalog, &group.section) {
        (Some(catalog), _) => is_tube(catalog),
        (None, section) => section.as_ref().and_then(|name| name.get(..3)).is_some_and(is_tube),
    }
}
