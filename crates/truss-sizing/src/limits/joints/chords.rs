//! Which of the members at a node are its chord.
//!
//! Where a group that is marked as a chord meets the node, its members are. Elsewhere the geometry says.

use std::f64::consts::PI;

use truss_io::point::longest_side;

use super::survey::{GENTLE_KINK, STRAIGHT_WITHIN, Spoke, turn};
use crate::structure::Structure;

pub(super) struct Chords<'a> {
    structure: &'a Structure,
    /// Those of each node.
    spokes: &'a [Vec<Spoke>],
    /// At each node, the two members that run through it, if any do.
    through: Vec<Option<[usize; 2]>>,
    /// The direction in which the truss is longest.
    span: f64,
}

impl<'a> Chords<'a> {
    pub fn new(structure: &'a Structure, spokes: &'a [Vec<Spoke>]) -> Self {
        let through = spokes.iter().map(|spokes| running_through(spokes, structure)).collect();
        let span = if longest_side(structure.points.iter().copied()).axis == 0 { 0.0 } else { PI / 2.0 };
        Self { structure, spokes, through, span }
    }

    /// The spokes of the chord at a node, and those of its braces.
    pub fn at(&self, node: usize) -> (Vec<Spoke>, Vec<Spoke>) {
        let spokes = &self.spokes[node];
        let runs_through =
            |node: usize, spoke: &Spoke| self.through[node].is_some_and(|pair| pair.contains(&spoke.part.member));
        let off_span = |spoke: &Spoke| libm::asin(libm::sin(spoke.direction - self.span).abs());
        let least_off_span = spokes.iter().map(off_span).fold(PI, f64::min);
        // The first of these that any member meets. The last two are for where a chord ends or turns.
        let tests: [&dyn Fn(&Spoke) -> bool; 4] = [
            &|spoke| self.structure.groups[spoke.part.group].is_chord,
            &|spoke| runs_through(node, spoke),
            &|spoke| self.structure.members[spoke.part.member].ends.iter().any(|&end| runs_through(end, spoke)),
            &|spoke| off_span(spoke) <= least_off_span + STRAIGHT_WITHIN,
        ];
        let is_chord = tests.into_iter().find(|&test| spokes.iter().any(test));
        spokes.iter().partition(|spoke| is_chord.is_some_and(|is_chord| is_chord(spoke)))
    }
}

/// Of the pairs that are nearly in line, that which has all other members on one side. Where two cross, it is the
/// larger, or else the longer.
fn running_through(spokes: &[Spoke], structure: &Structure) -> Option<[usize; 2]> {
    let pairs = spokes.iter().enumerate().flat_map(|(place, &a)| spokes[..place].iter().map(move |&b| [a, b]));
    let in_line = pairs.filter(|&[a, b]| PI - turn(a, b).abs() <= GENTLE_KINK);
    let rank = |pair: [Spoke; 2]| {
        let others = spokes.iter().filter(|other| pair.iter().all(|own| own.part.member != other.part.member));
        let on_left = others.clone().filter(|&&other| turn(pair[0], other) > 0.0).count();
        let area = pair.map(|spoke| structure.groups[spoke.part.group].greatest_area());
        let length = pair.map(|spoke| structure.members[spoke.part.member].length);
        // The bits of positive numbers sort as the numbers do.
        (on_left == 0 || on_left == others.count(), area[0].min(area[1]).to_bits(), (length[0] + length[1]).to_bits())
    };
    in_line.max_by_key(|&pair| rank(pair)).map(|pair| pair.map(|spoke| spoke.part.member))
}
