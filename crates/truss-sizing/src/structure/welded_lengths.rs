//! The shorter buckling lengths that annex BB.1.3 of EN 1993-1-1 gives the members of a girder of welded tubes.

use steel_checks::{Section, Shape};

use super::definition::Structure;
use super::group::{Group, Size};
use super::skeleton::unit;

const OF_CHORD: f64 = 0.9;
/// Chords are parallel within the angle that has this sine, about 1°.
const PARALLEL: f64 = 0.02;
/// A brace must be narrower than this share of each chord, or the chord does not clamp it.
const NARROW: f64 = 0.6;

/// A brace between parallel chords, by the groups of the chords at its ends.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct WeldedBrace(Vec<usize>);

impl Structure {
    pub(super) fn shorten_welded_chords(&mut self) {
        for member in &mut self.members {
            let group = &self.groups[member.group];
            member.length_factor = if group.has_welded_lengths && group.is_chord { OF_CHORD } else { 1.0 };
        }
    }

    /// `None` unless the member is such a brace, and may take its shorter length.
    pub fn welded_brace(&self, member: usize) -> Option<WeldedBrace> {
        let (skeleton, brace) = (self.skeleton(), &self.members[member]);
        let is_welded =
            |group: usize, is_chord| self.groups[group].has_welded_lengths && self.groups[group].is_chord == is_chord;
        if !is_welded(brace.group, false) || brace.lateral_length != brace.length || brace.is_beam() {
            return None;
        }
        let chords_at = |node: usize| {
            self.spokes[node].iter().map(|spoke| &self.members[spoke.member]).filter(|own| is_welded(own.group, true))
        };
        let [first, _] = brace.ends.map(|node| chords_at(node).next());
        let direction = unit(skeleton.vector(first?));
        let chords = brace.ends.into_iter().flat_map(chords_at);
        let is_held = brace.ends.iter().all(|&node| chords_at(node).next().is_some());
        let are_parallel =
            chords.clone().all(|chord| unit(skeleton.vector(chord)).cross(&direction).norm() <= PARALLEL);
        let mut groups: Vec<usize> = chords.map(|chord| chord.group).collect();
        groups.sort_unstable();
        groups.dedup();
        (is_held && are_parallel).then_some(WeldedBrace(groups))
    }
}

impl WeldedBrace {
    /// Its buckling length over its length, where it is narrow enough.
    pub const FACTOR: f64 = 0.75;

    /// Whether a brace of this size is narrow enough for chords of the sizes in a design.
    pub fn is_narrow(&self, groups: &[Group], sizes: &[Size], brace: Option<&Section>) -> bool {
        let Some([_, widest]) = sides(brace) else { return false };
        let chords = self.0.iter().map(|&group| sides(groups[group].section(sizes[group])));
        chords.into_iter().all(|sides| sides.is_some_and(|[narrowest, _]| widest < NARROW * narrowest))
    }
}

/// The lesser and the greater outside dimension of a tube.
fn sides(section: Option<&Section>) -> Option<[f64; 2]> {
    match section?.shape()? {
        Shape::Chs { diameter: width, .. } | Shape::Shs { width, .. } => Some([width; 2]),
        Shape::Rhs { height, width, .. } => Some([height.min(width), height.max(width)]),
        _ => None,
    }
}
