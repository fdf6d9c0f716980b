//! A quick pass over RON or JSON text for what their parsers do not keep: the line of each entry, the depth of
//! nesting, and all unknown fields where a parser would stop at the first.

use super::records::{Record, WHOLE_FILE, records};
use super::tokens::{Token, Tokens};
use crate::diagnostic::{Log, Places, suggestion};

/// The format needs 6.
const DEEPEST: usize = 16;

/// Notes the entries of `text`, and logs too deep a nesting and every unknown field.
pub(super) fn scan(text: &str, places: &mut Places, log: &mut Log) {
    let records = records();
    let held_by = |field: &str| records.iter().find(|record| record.held_by == field);
    // For each open bracket, and for the next one, the kind of record that it holds if that is a known one.
    let mut open: Vec<Option<&Record>> = Vec::new();
    let mut expected = held_by(WHOLE_FILE);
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
                open.push(expected);
                last_word = "";
                if open.len() > DEEPEST {
                    log.fault(places.whole().line(line), format!("brackets nest deeper than the limit of {DEEPEST}"));
                    return;
                }
            }
            Token::Close => expected = open.pop().flatten(),
            Token::Colon => {
                expected = None;
                let Some(record) = open.last().copied().flatten() else { continue };
                // Only the parser can tell what a name with an escape in it spells.
                let has_escape = || last_word.contains('\\');
                if record.fields.contains(&last_word) {
                    expected = held_by(last_word);
                } else if !log.is_full() && !has_escape() {
                    let hint = suggestion(last_word, record.fields.iter().copied());
                    log.fault(places.whole().line(line), format!("unknown field {last_word:?}{hint}"));
                }
            }
            Token::Word(word) => last_word = word,
        }
    }
}
