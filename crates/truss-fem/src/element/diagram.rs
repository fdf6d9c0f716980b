//! The forces all along one member, by statics from those at its ends.

use super::bows::{self, Bow};
use super::vector::Vector;
use crate::Inertia;

/// The places at which to look for the largest moment, where no formula gives it.
const SAMPLES: u32 = 200;
/// Peaks this close, as a share of the length, are one.
const SAME_PLACE: f64 = 1e-9;

/// The forces at one cross-section. Each pair is for the plane of the section's height, and then for that of its width.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Forces {
    /// Tension is positive.
    pub axial: f64,
    /// How fast the moments grow along the member.
    pub shears: [f64; 2],
    /// A positive moment sags: it compresses the side that the height, or the width, points to.
    pub moments: [f64; 2],
}

/// One member in one case. Change its fields to see its forces with another weight, or other forces at its ends.
///
/// Each load has its components along the member, along the section's height and along its width.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Diagram {
    /// The member's length.
    pub length: f64,
    /// Its area.
    pub area: f64,
    /// Its axial force, averaged over its length.
    pub mean_force: f64,
    /// In each plane, the moments at its first node and at its second.
    pub end_moments: [[f64; 2]; 2],
    /// Its torque, which is the same all along.
    pub torque: f64,
    /// Its line loads, for each unit of its length.
    pub line_load: [f64; 3],
    /// Its weight, for each unit of its length and its area.
    pub weight: [f64; 3],
    /// Its point loads, each after its share of the length, in ascending order.
    pub point_loads: Vec<(f64, [f64; 3])>,
    pub(crate) modulus: f64,
    /// The directions of its section's height and width.
    pub(crate) across: [Vector; 2],
    /// Its bow in each plane, if the axial force acts on that.
    pub(crate) bows: Option<[Bow; 2]>,
}

impl Diagram {
    /// Its line loads and its weight together, for each unit of its length.
    #[inline]
    pub fn spread_load(&self) -> [f64; 3] {
        (Vector::from(self.line_load) + Vector::from(self.weight) * self.area).into()
    }

    /// The forces at a share of the length from the first node. At a point load, they are those just before it.
    #[inline(always)]
    pub fn at(&self, share: f64) -> Forces {
        self.past(self.point_loads.partition_point(|&(at, _)| at < share), share)
    }

    /// The forces at a place that has so many point loads behind it.
    #[inline(always)]
    fn past(&self, passed: usize, share: f64) -> Forces {
        let (length, spread) = (self.length, Vector::from(self.spread_load()));
        // What a simple span passes on to its first end of the loads ahead, and the moment of its loads.
        let mut ahead = spread * (length * (0.5 - share));
        let mut moment = spread * (length * length * 0.5 * share * (1.0 - share));
        for (index, &(at, force)) in self.point_loads.iter().enumerate() {
            let (part, arm) = if index < passed { (-at, share - 1.0) } else { (1.0 - at, share) };
            ahead += Vector::from(force) * part;
            moment += Vector::from(force) * (part * arm * length);
        }
        let mut forces = Forces { axial: self.mean_force + ahead[0], ..Forces::default() };
        for (plane, [first, second]) in self.end_moments.into_iter().enumerate() {
            forces.moments[plane] = first + share * (second - first) - moment[1 + plane];
            forces.shears[plane] = (second - first) / length - ahead[1 + plane];
            if let Some(bows) = &self.bows {
                forces.moments[plane] += self.mean_force * bows[plane].dot(&bows::at(share));
                forces.shears[plane] += self.mean_force * bows[plane].dot(&bows::slopes_at(share)) / length;
            }
        }
        forces
    }

    /// Gives `take` each place where a force may be at its greatest, as a share of the length, in order: the ends, both
    /// sides of each point load, and the peaks of the moments. A bow moves the peaks a little from these places.
    #[inline]
    pub fn for_each_station(&self, mut take: impl FnMut(f64, Forces)) {
        let spread = self.spread_load();
        let mut start = 0.0;
        for passed in 0..=self.point_loads.len() {
            let end = self.point_loads.get(passed).map_or(1.0, |&(at, _)| at);
            // A load on an end goes straight into the node, and loads at one place act as one.
            if end > start {
                let first = self.past(passed, start);
                take(start, first);
                let peak = |plane: usize| start - first.shears[plane] / (spread[1 + plane] * self.length);
                let (a, b) = (peak(0), peak(1));
                let mut last = start;
                for peak in if b < a { [b, a] } else { [a, b] } {
                    if peak > last + SAME_PLACE && peak < end {
                        take(peak, self.past(passed, peak));
                        last = peak;
                    }
                }
                take(end, self.past(passed, end));
            }
            start = end;
        }
    }

    /// The greatest magnitude of the moment, with both planes combined.
    pub fn largest_moment(&self) -> f64 {
        let magnitude = |Forces { moments: [a, b], .. }| (a * a + b * b).sqrt();
        let mut largest = 0.0_f64;
        self.for_each_station(|_, forces| largest = largest.max(magnitude(forces)));
        let is_simple = self.end_moments == [[0.0; 2]; 2] && self.point_loads.is_empty();
        let is_biaxial = self.end_moments[1] != [0.0; 2] || self.spread_load()[2] != 0.0;
        if self.bows.is_some() || is_biaxial && !is_simple {
            let samples = (1..SAMPLES).map(|sample| magnitude(self.at(f64::from(sample) / f64::from(SAMPLES))));
            largest = samples.fold(largest, f64::max);
        }
        largest
    }

    /// The greatest magnitude of the shear, with both planes combined.
    pub fn largest_shear(&self) -> f64 {
        let mut largest = 0.0_f64;
        self.for_each_station(|_, Forces { shears: [a, b], .. }| largest = largest.max((a * a + b * b).sqrt()));
        largest
    }

    /// How far its loads and its end moments bend it from the line between its ends, to first order, if it has this
    /// inertia.
    #[inline]
    pub fn sag(&self, share: f64, inertia: Inertia) -> [f64; 3] {
        let (length, rest) = (self.length, 1.0 - share);
        let in_plane = |plane: usize| {
            let [first, second] = self.end_moments[plane];
            let of_moments = -share * rest * (first * (1.0 + rest) + second * (1.0 + share));
            let of_spread = self.spread_load()[1 + plane] * length * share * rest * (1.0 + share * rest) / 4.0;
            let of_points = self.point_loads.iter().map(|&(at, force)| {
                let (near, far) = (share.min(at), 1.0 - share.max(at));
                force[1 + plane] * near * far * (1.0 - near * near - far * far)
            });
            let bending = (of_moments + (of_spread + of_points.sum::<f64>()) * length) * length * length / 6.0;
            // In a plane, a beam needs no rigidity out of it.
            if bending == 0.0 {
                Vector::zeros()
            } else {
                self.across[plane] * (bending / (self.modulus * inertia.bending[plane]))
            }
        };
        (in_plane(0) + in_plane(1)).into()
    }

    /// The same for a beam, to second order if its analysis is.
    pub(crate) fn bow(&self, share: f64, inertia: Inertia) -> Vector {
        let Some(bows) = &self.bows else { return self.sag(share, inertia).into() };
        self.across.iter().zip(bows).map(|(across, bow)| across * bow.dot(&bows::at(share))).sum()
    }

    /// `E A` times the motion along it that its loads would give it between held ends.
    pub(crate) fn held_stretch(&self, share: f64) -> f64 {
        let of_spread = self.spread_load()[0] * self.length * 0.5 * share * (1.0 - share);
        let of_points = self.point_loads.iter().map(|&(at, force)| force[0] * share.min(at) * (1.0 - share.max(at)));
        (of_spread + of_points.sum::<f64>()) * self.length
    }
}
