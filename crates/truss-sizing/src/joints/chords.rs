//! Which of the members at a node are its chord.
//!
//! Where a group that is marked as a chord meets the node, its members are. Elsewhere the geometry says.

use std::cell::OnceCell;
use std::f64::consts::PI;

use truss_io::point::longest_side;

use super::site::Part;
use crate::structure::Structure;

/// A chord that turns by no more than this is straight. It allows for rounded coordinates and a camber.
pub(super) const STRAIGHT_WITHIN: f64 = PI / 180.0;
/// A chord that turns by no more than this is checked as if it were, so that a curved chord does not escape.
pub(super) const GENTLE_KINK: f64 = 15.0 * PI / 180.0;
/// A member as seen from a node, with its direction from there in radians.
#[derive(Clone, Copy)]
pub(super) struct Ray {
    pub part: Part,
    pub direction: f64,
}

/// The angle from one ray to another, from −π to π.
pub(super) fn turn(from: Ray, to: Ray) -> f64 {
    (to.direction - from.direction + PI).rem_euclid(2.0 * PI) - PI
}

pub(super) struct Chords<'a> {
    structure: &'a Structure,
    /// At each node, the two members that run through it, if any do. Chords that are marked need none of this.
    through: OnceCell<Vec<Option<[usize; 2]>>>,
    /// The direction in which the truss is longest.
    span: f64,
}

impl<'a> Chords<'a> {
    pub fn new(structure: &'a Structure) -> Self {
        let span = if longest_side(structure.points.iter().copied()).axis == 0 { 0.0 } else { PI / 2.0 };
        Self { structure, through: OnceCell::new(), span }
    }

    fn rays(&self, node: usize) -> impl Iterator<Item = Ray> {
        let skeleton = self.structure.skeleton();
        skeleton.spokes[node].iter().map(move |&spoke| Ray {
            part: Part { member: spoke.member, group: skeleton.members[spoke.member].group },
            direction: skeleton.direction(node, spoke),
        })
    }

    fn runs_through(&self, node: usize, ray: &Ray) -> bool {
        let at_node = |node| running_through(&Vec::from_iter(self.rays(node)), self.structure);
        let through = self.through.get_or_init(|| (0..self.structure.points.len()).map(at_node).collect());
        through[node].is_some_and(|pair| pair.contains(&ray.part.member))
    }

    /// Sorts the members at a node into those of its chord and its braces.
    pub fn split(&self, node: usize, chords: &mut Vec<Ray>, braces: &mut Vec<Ray>) {
        braces.clear();
        braces.extend(self.rays(node));
        let off_span = |ray: &Ray| libm::asin(libm::sin(ray.direction - self.span).abs());
        let least_off_span = OnceCell::new();
        let least_off_span =
            || *least_off_span.get_or_init(|| self.rays(node).map(|ray| off_span(&ray)).fold(PI, f64::min));
        // The first of these that any member meets decides. The last two are for where a chord ends or turns.
        let tests: [&dyn Fn(&Ray) -> bool; 4] = [
            &|ray| self.structure.groups[ray.part.group].is_chord,
            &|ray| self.runs_through(node, ray),
            &|ray| self.structure.members[ray.part.member].ends.iter().any(|&end| self.runs_through(end, ray)),
            &|ray| off_span(ray) <= least_off_span() + STRAIGHT_WITHIN,
        ];
        chords.clear();
        if let Some(is_chord) = tests.into_iter().find(|&test| braces.iter().any(test)) {
            chords.extend(braces.extract_if(.., |ray| is_chord(ray)));
        }
    }
}

/// Of the pairs that are nearly in line, that which has all other members on one side. Where two cross, it is the
/// larger, or else the longer.
fn running_through(rays: &[Ray], structure: &Structure) -> Option<[usize; 2]> {
    let pairs = rays.iter().enumerate().flat_map(|(place, &a)| rays[..place].iter().map(move |&b| [a, b]));
    let in_line = pairs.filter(|&[a, b]| PI - turn(a, b).abs() <= GENTLE_KINK);
    let rank = |pair: [Ray; 2]| {
        let others = rays.iter().filter(|other| pair.iter().all(|own| own.part.member != other.part.member));
        let on_left = others.clone().filter(|&&other| turn(pair[0], other) > 0.0).count();
        let area = pair.map(|ray| structure.groups[ray.part.group].greatest_area());
        let length = pair.map(|ray| structure.members[ray.part.member].length);
        // The bits of positive numbers sort as the numbers do.
        (on_left == 0 || on_left == others.count(), area[0].min(area[1]).to_bits(), (length[0] + length[1]).to_bits())
    };
    in_line.max_by_key(|&pair| rank(pair)).map(|pair| pair.map(|ray| ray.part.member))
}
