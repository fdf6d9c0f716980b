//! Finds from the geometry what kind of joint each node is.

use std::f64::consts::PI;

use steel_checks::joint::Joint;

use super::chords::{Chords, GENTLE_KINK, Ray, STRAIGHT_WITHIN, turn};
use super::site::{Part, Site};
use super::tubes::TubeLists;
use crate::structure::{Point, Structure};

/// A load crosses the chord if more than this share of it does.
const CROSSING_SHARE: f64 = 1e-6;

/// Why the rules do not cover a joint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Uncovered {
    Space,
    Bearing,
    Knee,
    Kink,
    Splice,
    Acute,
    SeveralChords,
    ManyBraces,
    NotTubes,
    OwnConnection,
    BoxOnRoundChord,
}

impl Uncovered {
    pub fn kind(self) -> &'static str {
        match self {
            Self::Space => "space",
            Self::Bearing => "bearing",
            Self::Knee => "knee",
            Self::Kink => "kink",
            Self::Splice => "splice",
            _ => "other",
        }
    }

    pub fn cause(self) -> &'static str {
        match self {
            Self::Space => "it is in a space truss",
            Self::Bearing => "it is at a support",
            Self::Knee => "the chord ends in one brace",
            Self::Kink => "the chord turns here",
            Self::Splice => "the chord changes its section",
            Self::Acute => "a brace is under 30° from the chord or from its neighbour",
            Self::SeveralChords => "more than one chord meets here",
            Self::ManyBraces => "it has more than three braces, or several and one on the far face",
            Self::NotTubes => "not all its members are hollow sections with the code EN1993",
            Self::OwnConnection => "a brace has a connection of its own, and is not welded all round",
            Self::BoxOnRoundChord => "it has a rectangular brace on a round chord",
        }
    }
}

/// The joints that can be checked, and the others by their nodes. An acute one is checked only if it is `required`.
pub(super) fn find_sites(
    structure: &Structure,
    tubes: &TubeLists,
    required: &[usize],
) -> (Vec<Site>, Vec<(usize, Uncovered)>) {
    let nodes = structure.points.len();
    if structure.truss.dimension() != 2 {
        return (Vec::new(), (0..nodes).map(|node| (node, Uncovered::Space)).collect());
    }
    let (mut sites, mut uncovered) = (Vec::with_capacity(nodes), Vec::new());
    // For each node with a site, its index and the unit vector along its chord.
    let mut site_of_node = vec![None; nodes];
    let finder = Chords::new(structure);
    let (mut chords, mut braces) = (Vec::new(), Vec::new());
    for (node, own_site) in site_of_node.iter_mut().enumerate() {
        finder.split(node, &mut chords, &mut braces);
        match site_at(node, &chords, &braces, structure, tubes) {
            Ok(Some((site, _))) if site.is_too_acute() && required.binary_search(&node).is_err() => {
                uncovered.push((node, Uncovered::Acute));
            }
            Ok(Some((site, direction))) => {
                *own_site = Some((sites.len(), along(direction)));
                sites.push(site);
            }
            Ok(None) => {}
            Err(why) => uncovered.push((node, why)),
        }
    }
    for (index, case) in structure.cases.iter().enumerate() {
        for &(node, force) in &case.loads {
            if let Some((site, chord)) = site_of_node[node]
                && crosses(chord, force)
            {
                sites[site].loaded_through.push(index);
            }
        }
    }
    (sites, uncovered)
}

/// The site, without its loads, and the direction of its chord. `None` where a chord only runs through.
fn site_at(
    node: usize,
    chords: &[Ray],
    braces: &[Ray],
    structure: &Structure,
    tubes: &TubeLists,
) -> Result<Option<(Site, f64)>, Uncovered> {
    let support = &structure.supports[node];
    let held = support.held.iter().map(|&axis| Point::ith(axis as usize, 1.0));
    let mut reactions = held.chain(support.other_directions());
    // A reaction that acts only along the chord leaves the braces' joint as it is.
    if reactions
        .any(|reaction| chords.len() != 2 || chords.iter().any(|chord| crosses(along(chord.direction), reaction)))
    {
        return Err(Uncovered::Bearing);
    }
    let (behind, mut ahead, kink) = match *chords {
        [_] if braces.len() < 2 => return Err(Uncovered::Knee),
        [only] => (None, only, 0.0),
        [behind, ahead] => (Some(behind), ahead, turn(ahead, Ray { direction: behind.direction + PI, ..behind })),
        _ => return Err(Uncovered::SeveralChords),
    };
    ahead.direction += kink / 2.0;
    let is_kinked = kink.abs() > STRAIGHT_WITHIN;
    if kink.abs() > GENTLE_KINK || is_kinked && braces.is_empty() {
        return Err(Uncovered::Kink);
    }
    if braces.is_empty() {
        return if chords[0].part.group == ahead.part.group { Ok(None) } else { Err(Uncovered::Splice) };
    }

    let mut braces: Vec<(Part, f64)> = braces.iter().map(|&brace| (brace.part, turn(ahead, brace))).collect();
    braces.sort_by(|(_, a), (_, b)| a.abs().total_cmp(&b.abs()));
    let face = braces[0].1.signum();
    braces.iter_mut().for_each(|(_, angle)| *angle *= face);
    if behind.is_none() && braces.iter().any(|&(_, angle)| PI - angle.abs() <= STRAIGHT_WITHIN) {
        return Err(Uncovered::Knee);
    }
    if !Joint::covers(braces.iter().map(|&(_, angle)| angle)) {
        return Err(Uncovered::ManyBraces);
    }
    if !braces.iter().all(|(brace, _)| structure.groups[brace.group].has_whole_ends) {
        return Err(Uncovered::OwnConnection);
    }
    let mut parts = chords.iter().map(|chord| chord.part).chain(braces.iter().map(|&(brace, _)| brace));
    if parts.any(|part| !tubes.has_round(part.group) && !tubes.has_box(part.group)) {
        return Err(Uncovered::NotTubes);
    }
    let has_round_chord = chords.iter().any(|chord| !tubes.has_box(chord.part.group));
    if has_round_chord && braces.iter().any(|&(brace, _)| !tubes.has_round(brace.group)) {
        return Err(Uncovered::BoxOnRoundChord);
    }
    let chord = [behind.map(|ray| ray.part), Some(ahead.part)];
    Ok(Some((Site { node, chord, is_kinked, braces, loaded_through: Vec::new() }, ahead.direction)))
}

/// The unit vector in a direction.
fn along(direction: f64) -> Point {
    let (sin, cos) = libm::sincos(direction);
    Point::new(cos, sin, 0.0)
}

fn crosses(chord: Point, force: Point) -> bool {
    chord.cross(&force).z.abs() > CROSSING_SHARE * force.norm()
}
