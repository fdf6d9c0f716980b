//! A quick pass over RON or JSON text for what their parsers do not keep: the line of each entry, the depth of
//! nesting, and all unknown fields where a parser would stop at the first.

use std::path::PathBuf;

use foldhash::{HashMap, HashMapExt};

use crate::fault::{Log, Place, suggestion};
use crate::file::fields_under;

/// The format needs 6.
const DEEPEST: usize = 16;

/// Where each entry of a model stands, by the field that holds it. Entries of nested lists are counted through.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub file: Option<PathBuf>,
    parts: HashMap<&'static str, (Option<PathBuf>, Vec<usize>)>,
}

impl Outline {
    pub fn new(file: Option<PathBuf>) -> Self {
        Self { file, parts: HashMap::new() }
    }

    /// Says that the entries under `key` came from these lines of another file.
    pub fn set(&mut self, key: &'static str, file: PathBuf, lines: Vec<usize>) {
        self.parts.insert(key, (Some(file), lines));
    }

    pub fn whole(&self) -> Place<'_> {
        Place { file: self.file.as_deref(), line: None }
    }

    pub fn entry(&self, key: &str, index: usize) -> Place<'_> {
        let Some((file, lines)) = self.parts.get(key) else { return self.whole() };
        Place { file: file.as_deref().or(self.file.as_deref()), line: lines.get(index).copied() }
    }

    /// Notes the entries of `text`, and logs too deep a nesting and every unknown field.
    pub fn scan(&mut self, text: &str, log: &mut Log) {
        // The field that holds each open bracket, where it is a known one, and the fields that it may hold.
        let mut open = Vec::new();
        let (mut word, mut key) = ("", Some(""));
        let (mut rest, mut line) = (text, 1);
        while let Some(first) = rest.bytes().next() {
            let (token, after) = rest.split_at(token_length(rest));
            match first {
                // `Some(…)` wraps a value, and is no entry.
                b'(' | b'{' | b'[' => {
                    let fields = key.and_then(fields_under);
                    if let Some(key) = key.filter(|_| first != b'[' && word != "Some" && fields.is_some()) {
                        self.parts.entry(key).or_default().1.push(line);
                    }
                    open.push((key, fields));
                    word = "";
                    if open.len() > DEEPEST {
                        return log.fault(
                            self.whole().line(line),
                            format!("brackets nest deeper than the limit of {DEEPEST}"),
                        );
                    }
                }
                b')' | b'}' | b']' => key = open.pop().and_then(|(key, _)| key),
                b':' => {
                    let fields = open.last().and_then(|&(_, fields)| fields);
                    key = fields.and_then(|fields| fields.iter().copied().find(|&field| field == word));
                    if let (Some(fields), None, false) = (fields, key, log.is_full() || word.contains('\\')) {
                        let message = format!("unknown field {word:?}{}", suggestion(word, fields.iter().copied()));
                        log.fault(self.whole().line(line), message);
                    }
                }
                b'/' => {}
                b'"' => word = token.trim_matches('"'),
                _ if first.is_ascii_whitespace() => {}
                _ => word = token,
            }
            if matches!(first, b'\n' | b'"' | b'/' | b'#' | b'r') {
                line += token.bytes().filter(|&byte| byte == b'\n').count();
            }
            rest = after;
        }
    }
}

/// The bytes in the string, comment, word or single character that `text` starts with.
fn token_length(text: &str) -> usize {
    let until = |start: usize, end: &str| text[start..].find(end).map_or(text.len(), |at| start + at + end.len());
    match text.as_bytes() {
        [b' ' | b'\n' | b',' | b':' | b'.' | b'(' | b')' | b'[' | b']', ..] => 1,
        [b'/', b'/', ..] | [b'#', b'!', ..] => until(2, "\n"),
        [b'/', b'*', ..] => {
            let (mut depth, mut at) = (1, 2);
            while depth > 0 && at < text.len() {
                (depth, at) = match text.as_bytes()[at..] {
                    [b'/', b'*', ..] => (depth + 1, at + 2),
                    [b'*', b'/', ..] => (depth - 1, at + 2),
                    _ => (depth, at + 1),
                };
            }
            at
        }
        [b'r', b'"' | b'#', ..] => {
            let hashes = text[1..].bytes().take_while(|&byte| byte == b'#').count();
            if text[1 + hashes..].starts_with('"') {
                until(2 + hashes, &format!("\"{}", "#".repeat(hashes)))
            } else {
                1 + hashes
            }
        }
        [b'"', tail @ ..] => {
            let mut escaped = false;
            let closing = tail.iter().position(|&byte| {
                let closes = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                closes
            });
            closing.map_or(text.len(), |at| at + 2)
        }
        _ => match text.find(|letter: char| !letter.is_alphanumeric() && letter != '_') {
            Some(0) => text.chars().next().map_or(0, char::len_utf8),
            end => end.unwrap_or(text.len()),
        },
    }
}
