//! Compares words as people mean them.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

const YES: &str = "yes y true t 1 x on sim s si verdadeiro verdadero ja j wahr oui vrai";
const NO: &str = "no n false 0 off nao falso nein falsch non faux";

/// The runs of letters and digits, in lower case and without accents.
pub(crate) fn words(text: &str) -> Vec<String> {
    let bare = text.nfkd().filter(|&letter| !is_combining_mark(letter)).flat_map(char::to_lowercase);
    let bare = bare.collect::<String>().replace('ß', "ss").replace('œ', "oe");
    bare.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

/// The [`words`] run together, as the lists of known names are written.
pub(crate) fn plain(text: &str) -> String {
    words(text).concat()
}

/// Whether a [`plain`] word is among those of a list, which are parted by spaces.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// What is left of a name without the differences that are slips: letter case, spaces and a final stop.
pub(crate) fn loose(name: &str) -> String {
    let name: String = name.nfkc().filter(|letter| !letter.is_whitespace()).flat_map(char::to_lowercase).collect();
    name.trim_end_matches('.').into()
}

/// Whether a cell stands for the one above it.
pub(crate) fn is_ditto(text: &str) -> bool {
    let bare = text.trim_matches(['-', '–', ' ', '.']);
    let is_marks = !bare.is_empty() && bare.chars().all(|letter| "\"〃“”„″»".contains(letter));
    is_marks || ["ditto", "dito", "idem"].iter().any(|word| bare.eq_ignore_ascii_case(word))
}

pub(crate) fn means_all(text: &str) -> bool {
    is_among(&plain(text), "all every todos todas alle tous toutes")
}

pub(crate) fn yes_or_no(text: &str) -> Option<bool> {
    let word = match whole_number(text) {
        Some(number) => number.to_string(),
        None if text.contains(|letter: char| letter.is_ascii_digit()) => return None,
        None => plain(text),
    };
    if is_among(&word, YES) { Some(true) } else { is_among(&word, NO).then_some(false) }
}

/// A whole number, even where a cell's format has added decimals. `007` is none, since its zeros are part of it.
pub(crate) fn whole_number(text: &str) -> Option<i64> {
    let digits = match text.split_once(['.', ',']) {
        Some((digits, zeros)) if !zeros.is_empty() && zeros.bytes().all(|byte| byte == b'0') => digits,
        _ => text,
    };
    digits.parse().ok().filter(|number: &i64| number.to_string() == digits)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn accents_widths_and_signs_make_no_difference() {
        assert_eq!(
            ["Restrição", "N° Nœud", "Ｘ-Coord", "Größe"].map(plain),
            ["restricao", "nnoeud", "xcoord", "grosse"]
        );
        assert_eq!(
            ["Sí", "FALSE", "1,0", "-1", "1.05"].map(yes_or_no),
            [Some(true), Some(false), Some(true), None, None]
        );
    }
}
