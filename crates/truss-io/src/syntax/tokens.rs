//! Splits RON or JSON text just far enough to see its brackets and field names.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token<'a> {
    OpenRecord,
    OpenList,
    Close,
    Colon,
    /// Anything else but space and comments. A string comes without its quotes.
    Word(&'a str),
}

/// Gives each token with the line on which it starts.
pub(super) struct Tokens<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (usize, Token<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let first = self.rest.bytes().next()?;
            let (source, rest) = self.rest.split_at(token_length(self.rest));
            let line = self.line;
            self.rest = rest;
            let may_span_lines = matches!(first, b'\n' | b'"' | b'/' | b'#' | b'r');
            if may_span_lines {
                self.line += source.bytes().filter(|&byte| byte == b'\n').count();
            }
            let token = match first {
                b'(' | b'{' => Token::OpenRecord,
                b'[' => Token::OpenList,
                b')' | b'}' | b']' => Token::Close,
                b':' => Token::Colon,
                b'"' => Token::Word(source.trim_matches('"')),
                b'/' => continue,
                _ if first.is_ascii_whitespace() => continue,
                _ => Token::Word(source),
            };
            return Some((line, token));
        }
    }
}

/// The bytes in the string, comment, word or single character that `text` starts with.
#[inline]
fn token_length(text: &str) -> usize {
    match text.as_bytes() {
        // The commonest characters come first, for speed.
        [b' ' | b'\n' | b',' | b':' | b'.' | b'(' | b')' | b'[' | b']', ..] => 1,
        [b'/', b'/', ..] | [b'#', b'!', ..] => length_through(text, 2, "\n"),
        [b'/', b'*', ..] => block_comment_length(text),
        [b'r', b'"' | b'#', ..] => raw_string_length(text),
        [b'"', ..] => string_length(text),
        _ => match text.find(|letter: char| !letter.is_alphanumeric() && letter != '_') {
            Some(0) => text.chars().next().map_or(0, char::len_utf8),
            Some(end) => end,
            None => text.len(),
        },
    }
}

/// Up to and including the first `end` at or after `start`; the whole text if there is none.
fn length_through(text: &str, start: usize, end: &str) -> usize {
    text[start..].find(end).map_or(text.len(), |offset| start + offset + end.len())
}

/// Block comments nest in RON.
fn block_comment_length(text: &str) -> usize {
    let mut depth = 1;
    let mut length = 2;
    while depth > 0 && length < text.len() {
        match text.as_bytes()[length..] {
            [b'/', b'*', ..] => {
                depth += 1;
                length += 2;
            }
            [b'*', b'/', ..] => {
                depth -= 1;
                length += 2;
            }
            _ => length += 1,
        }
    }
    length
}

/// `r#"…"#`, or only the `r#` of a raw identifier.
fn raw_string_length(text: &str) -> usize {
    let hashes = text[1..].bytes().take_while(|&byte| byte == b'#').count();
    if text[1 + hashes..].starts_with('"') {
        length_through(text, 2 + hashes, &format!("\"{}", "#".repeat(hashes)))
    } else {
        1 + hashes
    }
}

fn string_length(text: &str) -> usize {
    let mut escaped = false;
    for (index, byte) in text.bytes().enumerate().skip(1) {
        if byte == b'"' && !escaped {
            return index + 1;
        }
        escaped = byte == b'\\' && !escaped;
    }
    text.len()
}

#[cfg(test)]
mod tests {
    use super::Token::{Close, Colon, OpenRecord, Word};
    use super::*;

    #[test]
    fn brackets_in_strings_and_comments_are_passed_over_and_their_lines_counted() {
        let text = "( // [\n/* ( /* ] */\n */ \"a\\\"(\": r#\"\n\")\"# )";
        let expected = [(1, OpenRecord), (3, Word("a\\\"(")), (3, Colon), (3, Word("r#\"\n\")\"#")), (4, Close)];
        assert_eq!(Tokens::new(text).collect::<Vec<_>>(), expected);
    }
}
