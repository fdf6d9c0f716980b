//! The installed program, as a user runs it.

mod browser;
mod commands;
mod exchange;
#[cfg(target_os = "linux")]
mod memory;
mod new;
#[cfg(unix)]
mod resuming;
mod safety;

use std::path::PathBuf;
use std::process::Command;

/// A folder to work in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With `model.ron` holding an example.
    fn with(example: &str) -> Self {
        let desk = Self::empty();
        desk.write("model.ron", desk.run(&format!("example {example}"), 0).0);
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn edit(&self, from: &str, to: &str) {
        assert!(self.read("model.ron").contains(from));
        self.write("model.ron", self.read("model.ron").replace(from, to));
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_trussopt"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    /// Standard output and standard error, after the exit status has been checked.
    #[track_caller]
    fn run(&self, arguments: &str, status: i32) -> (String, String) {
        let output = self.command(arguments).output().unwrap();
        let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "{arguments}: {error}");
        (out, error)
    }

    #[track_caller]
    fn json(&self, arguments: &str, status: i32) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"), status).0).unwrap()
    }
}

/// A file of the repository.
fn repository(path: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
