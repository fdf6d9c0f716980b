//! Shows how a search goes: on a terminal as one line that changes, and elsewhere as a line now and then.

use std::io::IsTerminal;
use std::path::Path;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish};
use trussopt_output::figure;

use super::output::tell;
use crate::run::Event;

const LINE_EVERY: Duration = Duration::from_secs(10);

/// An observer of the search. Its spinner is cleared when it is dropped.
pub fn display(mass_unit: &str, checkpoint: Option<&Path>) -> impl FnMut(Event) {
    let is_terminal = std::io::stderr().is_terminal();
    let spinner = is_terminal.then(|| ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear));
    let mut last_line = Instant::now();
    move |event| match event {
        Event::Resumed { from_best_design } => {
            let Some(path) = checkpoint else { return };
            tell(format_args!("Resuming from {}", path.display()));
            if from_best_design {
                tell(
                    "It was begun by another release, whose solver state is outdated, so it goes on from its best design",
                );
            }
        }
        Event::NotSaved => tell("warning: the checkpoint cannot be saved; the search goes on, and will try again"),
        Event::Progress { evaluations, lightest } => {
            let line = match lightest {
                Some(mass) => format!("{evaluations} evaluations, lightest so far {} {mass_unit}", figure(mass, 6)),
                None => format!("{evaluations} evaluations, nothing feasible yet"),
            };
            if let Some(spinner) = &spinner {
                spinner.set_message(line);
            } else if last_line.elapsed() >= LINE_EVERY {
                tell(line);
                last_line = Instant::now();
            }
        }
    }
}
