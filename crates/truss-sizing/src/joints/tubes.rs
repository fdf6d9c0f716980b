//! Each member in each size that it may take, as a joint sees it.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use foldhash::{HashMap, HashMapExt};
use steel_checks::joint::Tube;
use steel_checks::{Code, Lengths, Shape, Side};

use crate::structure::{Group, Member, Structure};

/// The most tubes that are kept, which take about 70 MB, and likewise the most allowable stresses, which take 32 MB. Any
/// other is worked out each time.
const MOST_TUBES: usize = 400_000;
const MOST_STRESSES: usize = 4_000_000;

/// The tubes that each group may take. No shape changes them, so all shapes share one.
#[derive(Debug)]
pub(super) struct TubeLists(Vec<TubeList>);

#[derive(Debug)]
struct TubeList {
    group: Group,
    has_round: bool,
    has_box: bool,
    /// One for each choice, made when first needed. It is `None` for a size that is no hollow section under EN 1993.
    tubes: Vec<OnceLock<Option<Tube>>>,
}

impl TubeLists {
    /// A space truss gets none, since none of its joints is checked.
    pub fn new(structure: &Structure) -> Self {
        let mut entries = 0;
        let list = |group: &Group| {
            let choices = if group.checks.code() == Some(Code::EN1993) { group.choices() } else { &[] };
            let shapes = || choices.iter().filter_map(|choice| choice.section.as_ref()?.shape());
            entries += choices.len();
            TubeList {
                group: group.clone(),
                has_round: shapes().any(|shape| matches!(shape, Shape::Chs { .. })),
                has_box: shapes().any(|shape| matches!(shape, Shape::Shs { .. } | Shape::Rhs { .. })),
                tubes: vec![OnceLock::new(); if entries <= MOST_TUBES { choices.len() } else { 0 }],
            }
        };
        Self(if structure.truss.dimension() == 2 { structure.groups.iter().map(list).collect() } else { Vec::new() })
    }

    pub fn has_any(&self) -> bool {
        self.0.iter().any(|list| list.has_round || list.has_box)
    }

    pub fn has_round(&self, group: usize) -> bool {
        self.0[group].has_round
    }

    pub fn has_box(&self, group: usize) -> bool {
        self.0[group].has_box
    }
}

impl TubeList {
    /// The tube has no length yet.
    #[inline]
    fn get(&self, choice: usize) -> Option<Tube> {
        let make = || self.group.checks.tube(self.group.choices().get(choice)?.section.as_ref()?, 1.0);
        self.tubes.get(choice).map_or_else(make, |tube| *tube.get_or_init(make))
    }
}

/// Those tubes in the members of one shape.
#[derive(Debug)]
pub(crate) struct Tubes {
    lists: Arc<TubeLists>,
    /// Each member, and where its stresses begin. Members of one group and length share them.
    members: Vec<(Member, Option<usize>)>,
    /// The bits of the stress that a member is allowed as a strut in each of its sizes, or 0 until that is first needed.
    stresses: Vec<AtomicU64>,
}

impl Tubes {
    /// Stresses are kept for the `chords` alone.
    pub(super) fn new(structure: &Structure, lists: Arc<TubeLists>, chords: impl Iterator<Item = usize>) -> Self {
        let in_plane = if lists.0.is_empty() { &[] } else { &structure.members[..] };
        let mut members: Vec<_> = in_plane.iter().map(|&member| (member, None)).collect();
        let mut starts = HashMap::with_capacity(members.len());
        let mut entries = 0;
        for chord in chords {
            let (member, start) = &mut members[chord];
            let key = (member.group, member.key_of_resistance().0);
            let first = *starts.entry(key).or_insert(entries);
            entries = entries.max(first + structure.groups[member.group].choices().len());
            *start = Some(first);
        }
        Self { lists, members, stresses: (0..entries.min(MOST_STRESSES)).map(|_| AtomicU64::new(0)).collect() }
    }

    /// A member as a brace, or for its dimensions alone. No check then needs its resistance to buckling.
    #[inline]
    pub fn get(&self, member: usize, choice: usize) -> Option<Tube> {
        let (Member { group, length, .. }, _) = self.members[member];
        Some(self.lists.0[group].get(choice)?.with_length(length, f64::MIN_POSITIVE))
    }

    /// A member as a chord, which an eccentricity bends as it buckles.
    #[inline]
    pub(super) fn chord(&self, member: usize, choice: usize) -> Option<Tube> {
        let (member, start) = &self.members[member];
        let list = &self.lists.0[member.group];
        let tube = list.get(choice)?;
        let kept = start.and_then(|start| self.stresses.get(start + choice));
        let mut bits = kept.map_or(0, |bits| bits.load(Ordering::Relaxed));
        if bits == 0 {
            bits = strut_stress(&list.group, choice, member.lengths()).to_bits();
            kept.inspect(|kept| kept.store(bits, Ordering::Relaxed));
        }
        Some(tube.with_length(member.bay_length, f64::from_bits(bits)))
    }

    pub(super) fn choices(&self, member: usize) -> Range<usize> {
        0..self.lists.0[self.members[member].0.group].group.choices().len()
    }
}

/// A section that is not covered in compression is allowed next to nothing.
fn strut_stress(group: &Group, choice: usize, lengths: Lengths) -> f64 {
    let cross_section = group.choices()[choice].cross_section();
    group.checks.allowable_stress(cross_section, lengths, Side::Compression).unwrap_or(f64::MIN_POSITIVE)
}
