//! Shows how a search goes: on a terminal as one line that changes, and elsewhere as a line now and then.

use std::io::IsTerminal;
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};
use trussopt_output::figure;

use super::output::tell;
use crate::run::Event;

const LINE_EVERY: Duration = Duration::from_secs(10);

/// The spinner is cleared when this is dropped.
pub struct ProgressDisplay<'a> {
    mass_unit: &'a str,
    checkpoint: Option<&'a Path>,
    spinner: Option<ProgressBar>,
    last_line: Instant,
}

impl<'a> ProgressDisplay<'a> {
    pub fn new(mass_unit: &'a str, checkpoint: Option<&'a Path>) -> Self {
        let is_terminal = std::io::stderr().is_terminal();
        let spinner = is_terminal.then(|| ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear));
        Self { mass_unit, checkpoint, spinner, last_line: Instant::now() }
    }

    pub fn show(&mut self, event: Event) {
        match event {
            Event::Resumed { from_best_design } => self.show_resuming(from_best_design),
            Event::NotSaved => tell("warning: the checkpoint cannot be saved; the search goes on, and will try again"),
            Event::Progress { evaluations, lightest } => self.show_progress(evaluations, lightest),
        }
    }

    fn show_resuming(&self, from_best_design: bool) {
        let Some(path) = self.checkpoint else { return };
        tell(format_args!("Resuming from {}", path.display()));
        if from_best_design {
            tell("It was begun by another release, whose solver state is outdated, so it goes on from its best design");
        }
    }

    fn show_progress(&mut self, evaluations: u64, lightest: Option<f64>) {
        let line = match lightest {
            Some(mass) => format!("{evaluations} evaluations, lightest so far {} {}", figure(mass, 6), self.mass_unit),
            None => format!("{evaluations} evaluations, nothing feasible yet"),
        };
        if let Some(spinner) = &self.spinner {
            spinner.set_message(line);
        } else if self.last_line.elapsed() >= LINE_EVERY {
            tell(line);
            self.last_line = Instant::now();
        }
    }
}
