//! Text files as people save them.

use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::fault::Error;
use crate::log::Place;

/// A model of a million members takes about 70 MB.
const LARGEST_FILE: u64 = 128 << 20;
/// How the zip archives and the older compound files of office programs begin.
const WORKBOOK_SIGNATURES: [&[u8]; 2] = [b"PK\x03\x04", b"\xd0\xcf\x11\xe0"];
/// How much of a file is searched for the zero bytes of UTF-16.
const BYTES_SAMPLED: usize = 4096;

/// Reads a text file of at most 128 MiB in UTF-8, UTF-16 or Windows-1252, and gives it `\n` line endings.
///
/// # Errors
/// If the file cannot be read, is too large or is not text.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let place = Place::file(path);
    let unreadable = |error: std::io::Error| place.error(format!("cannot be read: {error}"));
    let file = std::fs::File::open(path).map_err(unreadable)?;
    let mut bytes = Vec::new();
    let stated = file.metadata().map_err(unreadable)?.len();
    if stated <= LARGEST_FILE {
        file.take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    }
    check_size(stated.max(bytes.len() as u64), place)?;
    decode(&bytes).map_err(|message| place.error(message))
}

pub(crate) fn check_size(bytes: u64, place: Place<'_>) -> Result<(), Error> {
    if bytes > LARGEST_FILE {
        return Err(place.error(format!("is larger than the limit of {} MiB", LARGEST_FILE >> 20)));
    }
    Ok(())
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    if WORKBOOK_SIGNATURES.iter().any(|signature| bytes.starts_with(signature)) {
        return Err("is a workbook or an archive, not text; save each sheet as CSV".into());
    }
    let (encoding, mark_length) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0));
    if encoding == WINDOWS_1252 && is_mostly_utf8(bytes) {
        let sound = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        return Err(format!(
            "is UTF-8 but for a stray byte on line {}; retype it there",
            1 + sound.matches('\n').count()
        ));
    }
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark_length..]);
    match text {
        // DOS ends a file with Ctrl-Z.
        Some(text) if !text.contains('\0') => Ok(tidy(text.trim_end_matches('\x1a'))),
        _ => Err("is not text in UTF-8, UTF-16 or Windows-1252; save it as UTF-8".into()),
    }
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
