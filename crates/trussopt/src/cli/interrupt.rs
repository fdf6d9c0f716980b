//! Ctrl-C and SIGTERM. The first ends the search, whose best design is then analysed and shown. A second ends the
//! program.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::failure::{Failure, Status};
use super::output::tell;

const LOOK_EVERY: Duration = Duration::from_millis(100);
/// A signal sent to a process and to its group comes twice at once, and is meant as one.
const ECHO: Duration = Duration::from_millis(300);

/// A flag that the first signal sets.
pub fn interrupt_flag() -> Result<Arc<AtomicBool>, Failure> {
    let (is_interrupted, is_waiting_for_second) = (Arc::new(AtomicBool::new(false)), Arc::new(AtomicBool::new(false)));
    for signal in [SIGINT, SIGTERM] {
        flag::register_conditional_shutdown(signal, Status::Interrupted as i32, is_waiting_for_second.clone())
            .and_then(|_| flag::register(signal, is_interrupted.clone()))
            .map_err(Failure::other)?;
    }
    let watched = is_interrupted.clone();
    let watch = move || {
        while !watched.load(Ordering::Relaxed) {
            std::thread::sleep(LOOK_EVERY);
        }
        std::thread::sleep(ECHO);
        is_waiting_for_second.store(true, Ordering::Relaxed);
        tell("Stopping, and analysing the best design so far. Interrupt again to quit without it.");
    };
    std::thread::Builder::new().spawn(watch).map_err(Failure::other)?;
    Ok(is_interrupted)
}
