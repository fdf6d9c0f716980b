//! Tells what was read from a drawing, what was mended, and what was passed over.

use std::collections::{BTreeMap, BTreeSet};

use super::entities::Contents;
use super::joining::Wireframe;
use crate::diagnostic::{Log, Message, Place, listed};
use crate::units::rounded;

const MOST_NAMED: usize = 8;

pub(super) fn report(contents: &Contents, frame: &Wireframe, unit: &str, file: Place<'_>, log: &mut Log) {
    let tally = &frame.tally;
    let layers: BTreeSet<&str> = contents.lines.iter().map(|line| line.layer.as_str()).collect();
    let sentence = format!(
        "The drawing gave {} members and {} nodes, with ends within {} {unit} as one node, and a group for each \
         layer: {}.",
        frame.bars.len(),
        frame.points.len(),
        rounded(frame.tolerance),
        listed(layers)
    );
    log.assume(file, sentence);

    let crossed = if tally.are_crossings_joined { "and a node joins them" } else { "and are not joined" };
    let counted = [
        (tally.moved_ends, format!("Ends that were merged into a node, by up to {:.2e} {unit}", tally.furthest_move)),
        (tally.splits, "Places where a line was split at a node that lies on it".into()),
        (tally.duplicates, "Lines or parts of lines that were drawn twice, and kept once".into()),
        (tally.vanished_lines, "Lines shorter than the tolerance, which were dropped".into()),
        (tally.crossings, format!("Places where two lines cross, {crossed}")),
    ];
    for (count, what) in counted.into_iter().filter(|&(count, _)| count > 0) {
        log.assume(file, format!("{what}: {count}."));
    }

    let mut others: BTreeMap<&str, usize> = BTreeMap::new();
    for ((_, kind), count) in &contents.others {
        *others.entry(kind).or_default() += count;
    }
    if !others.is_empty() {
        let counts: Vec<_> = others.iter().take(MOST_NAMED).map(|(kind, count)| format!("{count} {kind}")).collect();
        let blocks =
            if others.contains_key("INSERT") { " Lines inside blocks are read only once exploded." } else { "" };
        log.assume(file, format!("Only straight lines were read, and not: {}.{blocks}", counts.join(", ")));
    }

    if let [_, smaller @ ..] = &frame.parts()[..]
        && !smaller.is_empty()
    {
        let place = |&node: &usize| format!("{:?}", frame.points[node].map(rounded).as_slice());
        let places: Vec<_> = smaller.iter().take(MOST_NAMED).map(place).collect();
        let hint =
            "if they are no members, delete them, or move them to another layer and choose the truss's with --layer";
        let cause = format!("has {} parts that are not joined to the largest, at {}", smaller.len(), places.join(", "));
        log.warn(file, Message::hinted(cause, hint));
    }
}
