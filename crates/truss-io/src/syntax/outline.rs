//! A quick pass over RON or JSON text for what their parsers do not keep: the line of each entry, the depth of
//! nesting, and all unknown fields where a parser would stop at the first.

use super::records::{Record, WHOLE_FILE, records};
use super::tokens::{Token, Tokens};
use crate::diagnostic::{Log, Message, Place, Places};

/// The limit on nested brackets. The format needs 6.
const DEEPEST: usize = 16;

/// A bracket that has not been closed yet.
struct Bracket<'a> {
    /// The kind of record that it holds, if that is a known one.
    record: Option<&'a Record>,
    /// Its path, without a file or a line.
    path: Place<'a>,
    /// How many brackets have been opened directly inside it, if it is a list.
    items: Option<usize>,
}

/// Notes the entries of `text`, and logs too deep a nesting and every unknown field.
pub(super) fn scan(text: &str, places: &mut Places, log: &mut Log) {
    let records = records();
    let held_by = |field: &str| records.iter().find(|record| record.held_by == field);
    let mut open: Vec<Bracket<'_>> = Vec::new();
    // The kind of record that the next bracket holds, and the field whose value it is.
    let mut expected = held_by(WHOLE_FILE);
    let mut field = None;
    let mut last_word = "";
    for (line, token) in Tokens::new(text) {
        match token {
            Token::OpenList | Token::OpenRecord => {
                // `Some(…)` wraps a value, and is no entry.
                if token == Token::OpenRecord
                    && last_word != "Some"
                    && let Some(part) = expected.and_then(|record| record.part)
                {
                    places.add_line(part, line);
                }
                let path = open.last_mut().map_or_else(Place::default, |outer| outer.path_of_next(field.take()));
                open.push(Bracket { record: expected, path, items: (token == Token::OpenList).then_some(0) });
                last_word = "";
                if open.len() > DEEPEST {
                    log.fault(places.whole().line(line), format!("brackets nest deeper than the limit of {DEEPEST}"));
                    return;
                }
            }
            Token::Close => expected = open.pop().and_then(|bracket| bracket.record),
            Token::Colon => {
                expected = None;
                field = Some(last_word);
                let Some(&Bracket { record: Some(record), path, .. }) = open.last() else { continue };
                // Only the parser can tell what a name with an escape in it spells.
                let has_escape = || last_word.contains('\\');
                if record.fields.contains(&last_word) {
                    expected = held_by(last_word);
                } else if !log.is_full() && !has_escape() {
                    let mut place = path.field(last_word).line(line);
                    place.file = places.whole().file;
                    let unknown = Message::new(format!("unknown field {last_word:?}"));
                    log.fault(place, unknown.suggesting(last_word, record.fields.iter().copied()));
                }
            }
            Token::Word(word) => last_word = word,
        }
    }
}

impl<'a> Bracket<'a> {
    /// The path of the next bracket inside this one. `field` is `None` inside `Some(…)`.
    fn path_of_next(&mut self, field: Option<&'a str>) -> Place<'a> {
        if let Some(items) = &mut self.items {
            *items += 1;
            return self.path.index(*items - 1);
        }
        field.map_or(self.path, |field| self.path.field(field))
    }
}
