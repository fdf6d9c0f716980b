use std::io::IsTerminal;
use std::time::{Duration, Instant};

use experiments::Tally;
use indicatif::{HumanDuration, ProgressBar, ProgressStyle};

use crate::output::tell;

/// When the first line is printed off a terminal.
const FIRST_LINE: Duration = Duration::from_secs(5);
/// The time between the later ones.
const BETWEEN_LINES: Duration = Duration::from_secs(20);

/// A bar on a terminal, and otherwise a plain line now and then. Both say how long the rest should take.
pub struct Progress {
    bar: ProgressBar,
    started: Instant,
    next_line: Duration,
}

impl Progress {
    pub fn new(name: &str) -> Self {
        let style = ProgressStyle::with_template("{prefix} {wide_bar} {pos}/{len} runs, {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(0).with_style(style).with_prefix(name.to_owned());
        Self { bar, started: Instant::now(), next_line: FIRST_LINE }
    }

    pub fn update(&mut self, tally: Tally<'_>) {
        let Tally { finished, total, reused, superseded } = tally;
        if finished == 0 {
            if let Some(folder) = superseded {
                tell(format_args!(
                    "The stored runs came from a different build. They are now in {}, and will be done again.",
                    folder.display()
                ));
            }
            tell(format_args!("{}: {total} runs to do, {reused} already stored", self.bar.prefix()));
            self.bar.set_length(total as u64);
            return;
        }
        let elapsed = self.started.elapsed();
        let remaining = elapsed.mul_f64((total - finished) as f64 / finished as f64);
        let left = format!("about {} left", HumanDuration(remaining));
        if !std::io::stderr().is_terminal() && elapsed >= self.next_line {
            tell(format_args!("{}: {finished}/{total} runs, {left}", self.bar.prefix()));
            self.next_line = elapsed + BETWEEN_LINES;
        }
        self.bar.set_message(left);
        self.bar.set_position(finished as u64);
    }

    pub fn finish(&self) {
        self.bar.finish_and_clear();
        let (runs, seconds) = (self.bar.position(), self.started.elapsed().as_secs_f64());
        if runs > 0 {
            tell(format_args!("{}: {runs} runs in {seconds:.1} s", self.bar.prefix()));
        }
    }
}
