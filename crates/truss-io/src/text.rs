//! Text files as people save them.

use std::io::Read;
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::diagnostic::{Error, Log, Place};

/// A model of a million members takes about 70 MB.
const LARGEST_FILE: u64 = 128 << 20;
/// How the zip archives and the older compound files of office programs begin.
const WORKBOOK_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
/// How much of a file is searched for the zero bytes of UTF-16.
const BYTES_SAMPLED: usize = 4096;

/// A code page is guessed from this much of a file, from its first line that is not ASCII.
const BYTES_GUESSED_FROM: usize = 1 << 16;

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
            log.warn(place, format!("is not in Unicode, and was read as {}; {hint}", encoding.name()));
        }
    }
}

/// Reads a text file of at most 128 MiB in UTF-8, UTF-16 or a legacy code page, and gives it `\n` line endings.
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

pub(crate) fn decode(bytes: &[u8], code_page: Option<&'static Encoding>) -> Result<Decoded, String> {
    if is_workbook(bytes) {
        return Err("is a workbook or an archive, not text; give it to `import` itself, or save it as CSV".into());
    }
    let (mut encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    let is_legacy = encoding == WINDOWS_1252;
    if is_legacy {
        encoding = code_page.map_or_else(|| guess_code_page(bytes), Ok)?;
    }
    let guessed = (is_legacy && code_page.is_none()).then_some(encoding);
    match encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]) {
        // DOS ends a file with Ctrl-Z.
        Some(text) if !text.contains('\0') => Ok(Decoded { text: tidy(text.trim_end_matches('\x1a')), guessed }),
        Some(_) => Err("holds a NUL character, so it is not plain text; save it as UTF-8".into()),
        None => Err(format!("is not text in {}; save it as UTF-8", encoding.name())),
    }
}

/// A table has too few words for the detector to be sure, so it is heeded only where Windows-1252 gives nonsense.
fn guess_code_page(bytes: &[u8]) -> Result<&'static Encoding, String> {
    if is_mostly_utf8(bytes) {
        let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let line = 1 + sound.matches('\n').count();
        return Err(format!("is UTF-8 but for a stray byte on line {line}; retype it there"));
    }
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0);
    let start = bytes[..first].iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
    let sample = &bytes[start..bytes.len().min(first + BYTES_GUESSED_FROM)];
    if reads_as_western(sample) {
        return Ok(WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, start + sample.len() == bytes.len());
    Ok(detector.guess(None, Utf8Detection::Deny))
}

/// Western words have no three accented letters in a row, and no signs inside them.
fn reads_as_western(bytes: &[u8]) -> bool {
    let is_sign = |byte: u8| (0x80..0xc0).contains(&byte) && !b"\x92\x96\x9c\xa0\xb0\xba".contains(&byte);
    bytes.windows(3).all(|three| {
        let is_inside_a_word = three[0].is_ascii_alphabetic() && three[2].is_ascii_alphabetic();
        three.iter().any(u8::is_ascii) && !(is_sign(three[1]) && is_inside_a_word)
    })
}

/// In UTF-16, every other byte of Latin text is zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(BYTES_SAMPLED)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) > head.len() / 4 {
        UTF_16LE
    } else if zeros(0) > head.len() / 4 {
        UTF_16BE
    } else if std::str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Text in Windows-1252 seldom happens to spell a UTF-8 character.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let sound: usize =
        bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|letter| !letter.is_ascii()).count()).sum();
    sound > bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count()
}

/// Drops a byte-order mark, and ends each line with `\n`.
pub(crate) fn tidy(text: &str) -> String {
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}

#[cfg(test)]
mod tests {
    use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251};

    use super::*;

    #[test]
    fn legacy_code_pages_are_told_apart_and_named() {
        let samples = [
            (WINDOWS_1252, "name\nØ33.7x2.5\nRestrição\nNœud"),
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
