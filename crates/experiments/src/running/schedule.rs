//! Which runs are still to do, and which of them advance together.

use std::collections::HashSet;

use super::lockstep::{Group, PendingRun};
use crate::manifest::RunKey;
use crate::record::Run;
use crate::study::Study;

/// The groups of runs still to do, in the order in which they start, and how many of the shard's runs are stored already.
///
/// `batch_widths` has the most runs in a group, for each task.
pub(super) fn schedule<'a>(study: &'a Study, stored: &[Run], batch_widths: &[usize]) -> (Vec<Group<'a>>, usize) {
    let stored: HashSet<_> = stored.iter().map(Run::key).collect();
    let mut groups = Vec::new();
    let mut reused = 0;
    let mut position = 0;
    for (task, &width) in study.tasks.iter().zip(batch_widths) {
        let mut pending = Vec::new();
        for solver in &study.solvers {
            for run in 1..=task.runs {
                let key = RunKey { problem: &task.entry.name, solver: &solver.entry.name, run };
                let in_shard = study.shard.is_none_or(|shard| shard.holds(position));
                position += 1;
                if !in_shard {
                    continue;
                }
                if stored.contains(&key) {
                    reused += 1;
                } else {
                    pending.push(PendingRun { solver, blank: Run::new(study.seed, key) });
                }
            }
        }
        let (together, alone): (Vec<_>, Vec<_>) = pending.into_iter().partition(|run| run.solver.shares_batches);
        for runs in together.chunks(width).chain(alone.chunks(1)) {
            groups.push(Group { task, runs: runs.to_vec(), stop_at_target: study.stop_at_target });
        }
    }
    // In random order, the time so far predicts the time left.
    groups.sort_by_key(|group| group.runs[0].blank.seed);
    (groups, reused)
}
