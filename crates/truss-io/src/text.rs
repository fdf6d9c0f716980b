//! Text files as people save them.

use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

use crate::diagnostic::{Error, Log, Message, Place};

/// A model of a million members takes about 70 MB.
const LARGEST_FILE: u64 = 128 << 20;
/// How the zip archives and the older compound files of office programs begin.
const WORKBOOK_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
/// The detector is slow, so it sees only this much of a file after the first byte that is not ASCII.
const BYTES_DETECTED_FROM: usize = 1 << 16;

/// The text of a file, with `\n` line endings.
pub(crate) struct Decoded {
    pub text: String,
    /// The legacy code page, if the file did not say which it is in.
    guessed: Option<&'static Encoding>,
}

impl Decoded {
    pub fn warn_of_guess(&self, place: Place<'_>, log: &mut Log) {
        if let Some(encoding) = self.guessed {
            let hint = "if a name looks wrong, save it as UTF-8, or import it with --encoding";
            log.warn(place, Message::hinted(format!("is not in Unicode, and was read as {}", encoding.name()), hint));
        }
    }
}

/// Reads a text file of at most 128 MiB in UTF-8, UTF-16 with a byte-order mark, or a legacy code page, and gives it
/// `\n` line endings.
///
/// # Errors
/// If the file cannot be read, is too large or is not text.
pub fn read_text(path: &Path) -> Result<String, Error> {
    Ok(read_decoded(path, None)?.text)
}

/// `code_page` is that of a file that is not in Unicode.
pub(crate) fn read_decoded(path: &Path, code_page: Option<&'static Encoding>) -> Result<Decoded, Error> {
    decode(&read_bytes(path)?, code_page).map_err(|message| Place::file(path).error(message))
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let place = Place::file(path);
    let unreadable = |error: std::io::Error| place.error(format!("cannot be read: {error}"));
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    let stated = file.metadata().map_err(unreadable)?.len();
    if stated <= LARGEST_FILE {
        file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    check_size(stated.max(bytes.len() as u64), place)?;
    Ok(bytes)
}

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    WORKBOOK_SIGNATURES.iter().any(|signature| bytes.starts_with(signature))
}

pub(crate) fn check_size(bytes: u64, place: Place<'_>) -> Result<(), Error> {
    if bytes > LARGEST_FILE {
        return Err(place.error(format!("is larger than the limit of {} MiB", LARGEST_FILE >> 20)));
    }
    Ok(())
}

/// Goes by a byte-order mark, or else reads UTF-8, or else `code_page`, or else what the detector finds.
pub(crate) fn decode(bytes: &[u8], code_page: Option<&'static Encoding>) -> Result<Decoded, Message> {
    if is_workbook(bytes) {
        let hint = "give it to `import` itself, or save it as CSV";
        return Err(Message::hinted("is a workbook or an archive, not text", hint));
    }
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let known = marked.or_else(|| str::from_utf8(bytes).is_ok().then_some(UTF_8)).or(code_page);
    let encoding = known.unwrap_or_else(|| detect(bytes));
    let (text, has_errors) = encoding.decode_with_bom_removal(bytes);
    if text.contains('\0') {
        let cause = "holds a NUL character, so it is not plain text, or is UTF-16 without a byte-order mark";
        return Err(Message::hinted(cause, "save it as UTF-8"));
    }
    if has_errors {
        return Err(Message::hinted(format!("is not text in {}", encoding.name()), "save it as UTF-8"));
    }
    // DOS ends a file with Ctrl-Z.
    Ok(Decoded { text: tidy(text.trim_end_matches('\x1a')), guessed: known.is_none().then_some(encoding) })
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let end = bytes.len().min(Encoding::ascii_valid_up_to(bytes) + BYTES_DETECTED_FROM);
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&bytes[..end], end == bytes.len());
    detector.guess(None, Utf8Detection::Deny)
}

/// Drops a byte-order mark, and ends each line with `\n`.
pub(crate) fn tidy(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

    use super::*;

    #[test]
    fn legacy_code_pages_are_told_apart_and_named() {
        let samples = [
            (WINDOWS_1252, "name\nØ33.7x2.5\nRestrição\nNœud"),
            (WINDOWS_1252, "case,change (°F)\nsun,–30"),
            (WINDOWS_1250, "name\npříčka horní\nspodní pás\nvzpěra střední"),
            (WINDOWS_1251, "name\nверхний пояс\nнижний пояс\nраскос"),
            (SHIFT_JIS, "name\n上弦材\n下弦材\nトラスの斜材"),
            (GBK, "name\n上弦杆\n下弦杆\n腹杆的截面"),
        ];
        for (encoding, text) in samples {
            let decoded = decode(&encoding.encode(text).0, None).unwrap();
            assert_eq!((decoded.text.as_str(), decoded.guessed), (text, Some(encoding)));
        }
        let named = decode(b"\xd8", Some(WINDOWS_1250)).unwrap();
        assert_eq!((named.text.as_str(), named.guessed), ("Ř", None));
    }
}
