//! Nodes, members and supports.

use nalgebra::Vector3;
use steel_checks::{FlangeSide, Lengths};
use truss_fem::{Axis, Truss};
use truss_io::Direction;
use truss_io::point::longest_side;

pub(crate) const LARGEST_COORDINATE: f64 = 1e12;
/// Points closer than this share of the truss's size are at the same place.
const SAME_PLACE: f64 = 1e-7;
/// Nodes may stand out beyond a support by this share of the span, for rounding.
const OVERHANG: f64 = 1e-3;

/// A point or a vector. In a plane truss its third coordinate is 0.
pub(crate) type Point = Vector3<f64>;

/// A vector of no length stays as it is.
#[inline]
pub(crate) fn unit(vector: Point) -> Point {
    vector / vector.norm().max(f64::MIN_POSITIVE)
}

/// A member between these points that is no longer than this has zero length.
pub(crate) fn least_length(points: &[Point]) -> f64 {
    longest_side(points.iter().copied()).length * SAME_PLACE
}

/// The geometry of a truss, which need not be known to stand.
#[derive(Clone, Copy)]
pub(crate) struct Skeleton<'a> {
    pub dimension: usize,
    pub points: &'a [Point],
    pub supports: &'a [Support],
    pub members: &'a [Member],
    pub spokes: &'a [Vec<Spoke>],
}

impl Skeleton<'_> {
    /// The vector from a member's first end to its second.
    #[inline]
    pub fn vector(&self, member: &Member) -> Point {
        self.points[member.ends[1]] - self.points[member.ends[0]]
    }

    /// The direction of a member of a plane truss as seen from one of its ends, in radians.
    pub fn direction(&self, node: usize, spoke: Spoke) -> f64 {
        let vector = self.points[spoke.far_end] - self.points[node];
        libm::atan2(vector.y, vector.x)
    }

    /// `truss` counts the direction that an inclined roller holds among its own.
    pub fn degrees_of_freedom(&self, truss: &Truss) -> usize {
        let inclined = self.supports.iter().filter(|support| support.normal.is_some()).count();
        truss.degrees_of_freedom().count().saturating_sub(inclined)
    }

    /// The level distance between the two supports of a plane truss that reaches beyond neither.
    pub fn simple_span(&self, up: Direction) -> Option<f64> {
        if self.dimension != 2 {
            return None;
        }
        let positions = self.points.iter().map(|point| point[1 - up.axis]);
        let mut supported = positions.clone().zip(self.supports).filter(|(_, support)| !support.is_none());
        let (Some((a, _)), Some((b, _)), None) = (supported.next(), supported.next(), supported.next()) else {
            return None;
        };
        let span = (a - b).abs();
        let is_within = |position: f64| (position - (a + b) / 2.0).abs() <= (0.5 + OVERHANG) * span;
        (span > 0.0 && positions.clone().all(is_within)).then_some(span)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub ends: [usize; 2],
    pub group: usize,
    /// Whether it runs on into another member at each end, which makes it a beam.
    pub runs_on: [bool; 2],
    /// Whether its forces are followed along it. Otherwise they are those at its middle.
    pub is_loaded: bool,
    pub length: f64,
    /// The length between the nodes that hold it in the truss's plane.
    pub bay_length: f64,
    /// The length between the points that hold it out of that plane, and between those that hold both its flanges.
    pub lateral_length: f64,
    pub twisting_length: f64,
    /// Its buckling lengths over those lengths, besides its group's factors.
    pub length_factor: f64,
    pub flange: FlangeSide,
}

impl Member {
    /// Its lengths are set once its structure is measured.
    pub fn new(ends: [usize; 2], group: usize) -> Self {
        Self {
            ends,
            group,
            runs_on: [false; 2],
            is_loaded: false,
            length: 0.0,
            bay_length: 0.0,
            lateral_length: 0.0,
            twisting_length: 0.0,
            length_factor: 1.0,
            flange: FlangeSide::Unknown,
        }
    }

    #[inline]
    pub fn is_beam(&self) -> bool {
        self.runs_on != [false; 2]
    }

    /// Whether restraints at this spacing along it hold its nodes too, through its bending.
    pub fn is_closely_braced(&self, spacing: f64) -> bool {
        spacing <= 2.0 * self.length
    }

    pub fn lengths(&self) -> Lengths {
        self.lengths_times([1.0; 2])
    }

    /// With these factors on those in the plane, and on those out of it.
    pub fn lengths_times(&self, factors: [f64; 2]) -> Lengths {
        let [in_plane, out_of_plane] = factors.map(|factor| factor * self.length_factor);
        Lengths::new(in_plane * self.bay_length, out_of_plane * self.lateral_length)
            .with_twisting(out_of_plane * self.twisting_length)
    }

    /// Members of one group with the same key have the same resistances. The bits of positive numbers sort as they do.
    pub fn key_of_resistance(&self) -> ([u64; 4], FlangeSide) {
        (
            [self.bay_length, self.lateral_length, self.twisting_length, self.length_factor].map(f64::to_bits),
            self.flange,
        )
    }
}

/// A member as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spoke {
    pub member: usize,
    pub far_end: usize,
}

/// The members at each of so many nodes.
pub(crate) fn spokes(nodes: usize, members: &[Member]) -> Vec<Vec<Spoke>> {
    let mut spokes = vec![Vec::new(); nodes];
    for (member, &Member { ends: [a, b], .. }) in members.iter().enumerate() {
        spokes[a].push(Spoke { member, far_end: b });
        spokes[b].push(Spoke { member, far_end: a });
    }
    spokes
}

/// All that holds one node, which may be nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Support {
    pub held: Vec<Axis>,
    /// The unit normal of an inclined roller.
    pub normal: Option<Point>,
    /// The stiffness along each axis.
    pub springs: [f64; 3],
}

impl Support {
    /// Whether it can exert a force with a part along an axis.
    pub fn acts_along(&self, axis: Axis) -> bool {
        self.held.contains(&axis) || self.other_directions().any(|direction| direction[axis as usize] != 0.0)
    }

    pub fn is_none(&self) -> bool {
        !Axis::ALL.into_iter().any(|axis| self.acts_along(axis))
    }

    /// The unit vectors of its normal and its springs.
    pub fn other_directions(&self) -> impl Iterator<Item = Point> {
        let sprung = (0..3).filter(|&axis| self.springs[axis] > 0.0);
        self.normal.into_iter().chain(sprung.map(|axis| Point::ith(axis, 1.0)))
    }
}
