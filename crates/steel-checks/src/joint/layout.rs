//! Where the braces land on the chord's face, which the eccentricity decides.

use super::parts::{Brace, Joint};

/// In the chord's height, the eccentricities whose moment the joint and a chord in tension may leave out (5.1.5).
pub(super) const ECCENTRICITIES: [f64; 2] = [-0.55, 0.25];
/// The least overlap, one from which more adds nothing to a box, and the most that needs no check of shear.
pub(super) const OVERLAPS: [f64; 3] = [0.25, 0.5, 0.8];
/// In the chord's height, a step that rounding cannot undo.
const JUST_BEYOND: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Arrangement {
    /// Each brace stands alone: it has no neighbour, or that is too far off to help.
    Apart,
    Gap,
    /// One of two lies on the other.
    Overlap,
    /// Among three, some overlap. The outer ones still have a gap, so they get the checks of both arrangements.
    Bridged,
}

/// Of two neighbours, by their indices.
#[derive(Clone, Copy)]
pub(super) struct Overlap {
    pub top: usize,
    pub beneath: usize,
    /// Of the footprint of the brace on top.
    pub share: f64,
}

impl Joint<'_> {
    /// Neighbours on one face.
    pub(super) fn pairs(&self) -> impl Iterator<Item = &[Brace]> + Clone {
        self.braces.windows(2).filter(|_| !self.is_crossing())
    }

    /// Between the toes of two braces, along the chord's face. An overlap is negative.
    pub(super) fn gap_between(&self, pair: [&Brace; 2], eccentricity: f64) -> f64 {
        (eccentricity + self.chord.height / 2.0) * spread(pair) - (pair[0].footprint() + pair[1].footprint()) / 2.0
    }

    pub(super) fn gaps(&self, eccentricity: f64) -> impl Iterator<Item = f64> {
        self.pairs().map(move |pair| self.gap_between([&pair[0], &pair[1]], eccentricity))
    }

    fn eccentricity_between(&self, pair: &[Brace], gap: f64) -> f64 {
        (gap - self.gap_between([&pair[0], &pair[1]], 0.0)) / spread([&pair[0], &pair[1]])
    }

    /// The eccentricity, away from the braces, that leaves this gap between the first two. An overlap is negative.
    pub fn eccentricity_for_gap(&self, gap: f64) -> Option<f64> {
        self.pairs().next().map(|pair| self.eccentricity_between(pair, gap))
    }

    /// `β` of braces that balance each other on a box.
    pub(super) fn mean_width_ratio(&self) -> f64 {
        let sides: f64 = self.braces.iter().map(|brace| brace.tube.width + brace.tube.height).sum();
        sides / (2.0 * self.braces.len() as f64 * self.chord.width)
    }

    /// The gaps on a box between which both braces bear on the same stretch of its face.
    pub(super) fn shared_face_gaps(&self) -> [f64; 2] {
        let free_width = (1.0 - self.mean_width_ratio()) * self.chord.width;
        if self.chord.is_round { [0.0, f64::INFINITY] } else { [0.5 * free_width, 1.5 * free_width] }
    }

    pub(super) fn least_gap(&self, pair: &[Brace]) -> f64 {
        room_for_welds(pair).max(self.shared_face_gaps()[0])
    }

    /// Of the pair that starts at this index. The narrower goes on top, or else the thinner, or else the steeper.
    fn top_brace(&self, pair: usize) -> usize {
        let key = |brace: &Brace| [brace.tube.width, brace.tube.wall_strength(), -brace.sin];
        pair + usize::from(key(&self.braces[pair + 1]) < key(&self.braces[pair]))
    }

    pub(super) fn overlaps(&self, eccentricity: f64) -> impl Iterator<Item = Overlap> {
        self.gaps(eccentricity).enumerate().filter(|&(_, gap)| gap < 0.0).map(|(pair, gap)| {
            let top = self.top_brace(pair);
            Overlap { top, beneath: 2 * pair + 1 - top, share: -gap / self.braces[top].footprint() }
        })
    }

    /// The first brace and the last.
    pub(super) fn outer_pair(&self) -> [Brace; 2] {
        [self.braces[0], self.braces[self.braces.len() - 1]]
    }

    pub(super) fn arrangement(&self, eccentricity: f64) -> Arrangement {
        let widest = self.shared_face_gaps()[1].max(0.0) + JUST_BEYOND / 2.0 * self.chord.height;
        match self.gaps(eccentricity).reduce(f64::min) {
            Some(..0.0) if self.braces.len() == 2 => Arrangement::Overlap,
            Some(..0.0) => Arrangement::Bridged,
            Some(_) if self.gaps(eccentricity).all(|gap| gap <= widest) => Arrangement::Gap,
            _ => Arrangement::Apart,
        }
    }

    /// The least and the greatest eccentricity in range, if each pair overlaps or has a gap as `overlaps` says.
    fn span_of(&self, overlaps: [bool; 2]) -> [f64; 2] {
        let [mut lower, mut upper] = ECCENTRICITIES.map(|share| share * self.chord.height);
        for (index, pair) in self.pairs().enumerate() {
            if overlaps[index] {
                let footprint = self.braces[self.top_brace(index)].footprint();
                lower = lower.max(self.eccentricity_between(pair, -OVERLAPS[2] * footprint));
                upper = upper.min(self.eccentricity_between(pair, -OVERLAPS[0] * footprint));
            } else {
                lower = lower.max(self.eccentricity_between(pair, self.least_gap(pair)));
            }
        }
        if self.braces.len() > 2 {
            let outer = self.outer_pair();
            lower = lower.max(self.eccentricity_between(&outer, room_for_welds(&outer)));
        }
        [lower, upper]
    }

    /// The eccentricities worth trying, the most welcome first: gaps before overlaps, and then the least offset.
    /// If the range has none, it gives the one that comes nearest to a gap.
    pub(super) fn eccentricities(&self) -> impl Iterator<Item = f64> {
        let mut tried = [None; 7];
        let Some(first) = self.pairs().next() else {
            tried[0] = Some(0.0);
            return tried.into_iter().flatten();
        };
        let nearest_axis = |[lower, upper]: [f64; 2]| (lower <= upper).then(|| 0.0_f64.clamp(lower, upper));
        let [closest, outmost] = self.span_of([false; 2]);
        let widest = self.pairs().map(|pair| self.eccentricity_between(pair, self.shared_face_gaps()[1]));
        let widest = widest.fold(outmost, f64::min);
        tried[0] = nearest_axis([closest, widest]);
        if let Some(centred) = tried[0].filter(|&centred| closest < centred) {
            // A closer gap is stronger, and bends the chord more.
            tried[1] = Some((closest + centred) / 2.0);
            tried[2] = Some(closest);
        }
        tried[3] = nearest_axis([closest.max(widest + JUST_BEYOND * self.chord.height), outmost]);

        let overlapping = self.span_of([true; 2]);
        tried[4] = nearest_axis(overlapping);
        if self.braces.len() > 2 {
            tried[5] = nearest_axis(self.span_of([true, false]));
            tried[6] = nearest_axis(self.span_of([false, true]));
        } else if let Some(centred) = tried[4].filter(|&centred| overlapping[0] < centred) {
            let half = self.eccentricity_between(first, -OVERLAPS[1] * self.braces[self.top_brace(0)].footprint());
            tried[5] = (overlapping[0] < half && half < centred).then_some(half);
            tried[6] = Some(overlapping[0]);
        }
        if tried == [None; 7] {
            tried[0] = Some(outmost);
        }
        tried.into_iter().flatten()
    }
}

pub(super) fn room_for_welds(pair: &[Brace]) -> f64 {
    pair[0].tube.thickness + pair[1].tube.thickness
}

/// How fast two braces part, for each unit of distance from the point where their axes meet.
fn spread([first, second]: [&Brace; 2]) -> f64 {
    first.cos / first.sin - second.cos / second.sin
}
