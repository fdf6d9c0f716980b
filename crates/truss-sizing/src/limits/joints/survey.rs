//! Finds from the geometry what kind of joint each node is.

use std::f64::consts::PI;

use steel_checks::Shape;
use steel_checks::joint::Joint;
use truss_io::Description;

use super::chords::Chords;
use super::site::{Part, Site};
use super::tubes::Tubes;
use crate::structure::Structure;
use crate::validation::has_whole_ends;

/// A chord that turns by no more than this is straight. It allows for rounded coordinates and a camber.
pub(super) const STRAIGHT_WITHIN: f64 = PI / 180.0;
/// One that turns by no more than this is checked as if it were, so that a curved chord does not escape.
pub(super) const GENTLE_KINK: f64 = 15.0 * PI / 180.0;
/// A load crosses the chord if more than this share of it does.
const CROSSING_SHARE: f64 = 1e-6;

/// Why the rules do not cover a joint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Uncovered {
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

/// A member as seen from a node, with its direction from there in radians.
#[derive(Clone, Copy)]
pub(super) struct Spoke {
    pub part: Part,
    pub direction: f64,
}

/// The joints that can be checked, and the others by their nodes. One that is `required` is checked even if its angles
/// are too acute, so that a search of shapes is led back from there.
pub(super) fn find_joints(
    description: &Description,
    structure: &Structure,
    tubes: &Tubes,
    required: &[usize],
) -> (Vec<Site>, Vec<(usize, Uncovered)>) {
    let nodes = &description.nodes;
    if structure.truss.dimension() != 2 {
        return (Vec::new(), (0..nodes.len()).map(|node| (node, Uncovered::Space)).collect());
    }
    let mut spokes = vec![Vec::new(); nodes.len()];
    for (index, member) in structure.members.iter().enumerate() {
        for [near, far] in [member.ends, [member.ends[1], member.ends[0]]] {
            let direction = libm::atan2(nodes[far].at[1] - nodes[near].at[1], nodes[far].at[0] - nodes[near].at[0]);
            spokes[near].push(Spoke { part: Part { member: index, group: member.group }, direction });
        }
    }
    let mut loads = vec![Vec::new(); nodes.len()];
    for (index, case) in structure.cases.iter().enumerate() {
        for &(node, force) in &case.loads {
            loads[node].push((index, force));
        }
    }
    let (mut sites, mut uncovered) = (Vec::new(), Vec::new());
    let chords = Chords::new(structure, &spokes);
    for (node, loads) in loads.iter().enumerate() {
        match site_at(node, chords.at(node), loads, description, structure, tubes) {
            Ok(Some(site)) if site.is_too_acute() && required.binary_search(&node).is_err() => {
                uncovered.push((node, Uncovered::Acute));
            }
            Ok(site) => sites.extend(site),
            Err(why) => uncovered.push((node, why)),
        }
    }
    (sites, uncovered)
}

/// `None` where a chord only runs through. `loads` are the point loads there, by their cases.
fn site_at(
    node: usize,
    (chords, braces): (Vec<Spoke>, Vec<Spoke>),
    loads: &[(usize, [f64; 3])],
    description: &Description,
    structure: &Structure,
    tubes: &Tubes,
) -> Result<Option<Site>, Uncovered> {
    let support = &structure.supports[node];
    let held = support.held.iter().map(|&axis| std::array::from_fn(|other| f64::from(other == axis as usize)));
    let mut reactions = held.chain(support.other_directions());
    // One that acts only along the chord leaves the braces' joint as it is.
    if reactions.any(|reaction| chords.len() != 2 || chords.iter().any(|chord| crosses(*chord, reaction))) {
        return Err(Uncovered::Bearing);
    }
    let (behind, mut ahead, kink) = match chords[..] {
        [_] if braces.len() < 2 => return Err(Uncovered::Knee),
        [only] => (None, only, 0.0),
        [behind, ahead] => (Some(behind), ahead, turn(ahead, Spoke { direction: behind.direction + PI, ..behind })),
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
    if !braces.iter().all(|(brace, _)| has_whole_ends(&description.groups[brace.group])) {
        return Err(Uncovered::OwnConnection);
    }
    let mut parts = chords.iter().map(|chord| chord.part).chain(braces.iter().map(|&(brace, _)| brace));
    if parts.any(|part| tubes.choices(part.member).all(|choice| tubes.get(part.member, choice).is_none())) {
        return Err(Uncovered::NotTubes);
    }
    let offers = |part: Part, is_round: bool| {
        let mut shapes =
            structure.groups[part.group].choices().iter().filter_map(|choice| choice.section.as_ref()?.shape());
        shapes.any(|shape| shape.is_hollow() && matches!(shape, Shape::Chs { .. }) == is_round)
    };
    if chords.iter().any(|chord| !offers(chord.part, false)) && braces.iter().any(|&(brace, _)| !offers(brace, true)) {
        return Err(Uncovered::BoxOnRoundChord);
    }

    let loaded_through = loads.iter().filter(|&&(_, force)| crosses(ahead, force)).map(|&(case, _)| case).collect();
    Ok(Some(Site {
        node,
        chord: [behind.map(|spoke| spoke.part), Some(ahead.part)],
        is_kinked,
        braces,
        loaded_through,
    }))
}

fn crosses(chord: Spoke, [x, y, _]: [f64; 3]) -> bool {
    let (sin, cos) = libm::sincos(chord.direction);
    (y * cos - x * sin).abs() > CROSSING_SHARE * libm::hypot(x, y)
}

/// From −π to π.
pub(super) fn turn(from: Spoke, to: Spoke) -> f64 {
    (to.direction - from.direction + PI).rem_euclid(2.0 * PI) - PI
}
