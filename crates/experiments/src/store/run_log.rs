//! `runs.log`: one line for each finished run, made of a checksum, a space and the run as JSON.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use xxhash_rust::xxh3::xxh3_64;

use super::files::RUN_LOG;
use crate::error::Error;
use crate::record::Run;

/// Sixteen hexadecimal digits and a space.
const CHECKSUM_LENGTH: usize = 17;

/// A log open for adding runs.
pub(crate) struct RunLog {
    path: PathBuf,
    /// `None` after a failed write, since whatever followed a torn line would be lost with it.
    file: Option<File>,
    pub runs: Vec<Run>,
}

impl RunLog {
    /// Opens or starts a folder's log, and cuts off a last line that a kill has torn.
    pub fn open(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(RUN_LOG);
        let lines = read_whole_lines(&path)?;
        let runs = parse_lines(&lines, &path);
        let file = append_after(&path, lines.len() as u64).map_err(Error::io(&path))?;
        Ok(Self { path, file: Some(file), runs })
    }

    /// Once a write has failed, later runs are dropped.
    pub fn add(&mut self, run: Run) -> Result<(), Error> {
        let line = format_line(&run)?;
        let Some(mut file) = self.file.take() else { return Ok(()) };
        file.write_all(line.as_bytes()).map_err(Error::io(&self.path))?;
        self.file = Some(file);
        self.runs.push(run);
        Ok(())
    }

    /// Waits until the runs are on the disk, and returns them all.
    pub fn close(self) -> Result<Vec<Run>, Error> {
        if let Some(file) = &self.file {
            file.sync_all().map_err(Error::io(&self.path))?;
        }
        Ok(self.runs)
    }
}

/// The sound runs in a folder's log.
pub(crate) fn read(folder: &Path) -> Result<Vec<Run>, Error> {
    let path = folder.join(RUN_LOG);
    Ok(parse_lines(&read_whole_lines(&path)?, &path))
}

fn read_whole_lines(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = match std::fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
        read => read.map_err(Error::io(path))?,
    };
    let last_line_end = bytes.iter().rposition(|&byte| byte == b'\n');
    bytes.truncate(last_line_end.map_or(0, |position| position + 1));
    Ok(bytes)
}

fn append_after(path: &Path, length: u64) -> io::Result<File> {
    // Not every system lets a file be shortened while it is open for appending.
    File::options().create(true).write(true).truncate(false).open(path)?.set_len(length)?;
    File::options().create(true).append(true).open(path)
}

fn parse_lines(lines: &[u8], path: &Path) -> Vec<Run> {
    let mut runs = Vec::new();
    for (line, number) in lines.split_inclusive(|&byte| byte == b'\n').zip(1..) {
        match parse_line(line) {
            Some(run) => runs.push(run),
            None => tracing::warn!("line {number} of {} is damaged, and is passed over", path.display()),
        }
    }
    runs
}

fn parse_line(line: &[u8]) -> Option<Run> {
    let (stored_checksum, json) = line.trim_ascii_end().split_at_checked(CHECKSUM_LENGTH)?;
    if stored_checksum != checksum(json).as_bytes() {
        return None;
    }
    serde_json::from_slice(json).ok()
}

fn format_line(run: &Run) -> Result<String, Error> {
    let json = serde_json::to_string(run).map_err(|error| Error::Invalid(error.to_string()))?;
    Ok(format!("{}{json}\n", checksum(json.as_bytes())))
}

fn checksum(json: &[u8]) -> String {
    format!("{:016x} ", xxh3_64(json))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_read_back_only_if_it_is_intact() {
        let run = Run { problem: "g06".into(), ..Run::default() };
        let line = format_line(&run).unwrap();
        assert_eq!(parse_line(line.as_bytes()), Some(run));
        assert_eq!(parse_line(line.replace("g06", "g07").as_bytes()), None);
        assert_eq!(parse_line(b"short\n"), None);
    }
}
