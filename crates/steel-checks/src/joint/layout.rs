//! Where the braces land on the chord's face, which the eccentricity decides.

use super::{Brace, Joint};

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
    /// The brace at this index lies on the other, with this share of its footprint.
    Overlap {
        top: usize,
        share: f64,
    },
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

    /// It leaves room for both welds.
    pub(super) fn least_gap(&self, pair: &[Brace]) -> f64 {
        (pair[0].tube.thickness + pair[1].tube.thickness).max(self.shared_face_gaps()[0])
    }

    /// The narrower goes on top, or else the thinner, or else the steeper.
    fn top_brace(&self) -> usize {
        let key = |brace: &Brace| [brace.tube.width, brace.tube.thickness * brace.tube.yield_stress, -brace.sin];
        usize::from(key(&self.braces[1]) < key(&self.braces[0]))
    }

    pub(super) fn arrangement(&self, eccentricity: f64) -> Arrangement {
        match self.gaps(eccentricity).reduce(f64::max) {
            Some(gap) if gap < 0.0 && self.braces.len() == 2 => {
                let top = self.top_brace();
                Arrangement::Overlap { top, share: -gap / self.braces[top].footprint() }
            }
            Some(gap) if gap <= self.shared_face_gaps()[1].max(0.0) + JUST_BEYOND / 2.0 * self.chord.height => {
                Arrangement::Gap
            }
            _ => Arrangement::Apart,
        }
    }

    /// The eccentricities worth trying, the most welcome first: gaps before overlaps, and then the least offset.
    /// If the range has none, it gives the one that comes nearest to a gap.
    pub(super) fn eccentricities(&self) -> impl Iterator<Item = f64> {
        let mut tried = [None; 7];
        let [inmost, outmost] = ECCENTRICITIES.map(|share| share * self.chord.height);
        let Some(first) = self.pairs().next() else {
            tried[0] = Some(0.0);
            return tried.into_iter().flatten();
        };
        let closest =
            self.pairs().map(|pair| self.eccentricity_between(pair, self.least_gap(pair))).fold(inmost, f64::max);
        let widest = self.pairs().map(|pair| self.eccentricity_between(pair, self.shared_face_gaps()[1]));
        let widest = widest.fold(outmost, f64::min);
        if closest <= widest {
            let centred = 0.0_f64.clamp(closest, widest);
            tried[0] = Some(centred);
            // A closer gap is stronger, and bends the chord more.
            tried[1] = (closest < centred).then_some((closest + centred) / 2.0);
            tried[2] = (closest < centred).then_some(closest);
        }
        let apart = closest.max(widest + JUST_BEYOND * self.chord.height);
        tried[3] = (apart <= outmost).then(|| 0.0_f64.clamp(apart, outmost));

        if self.braces.len() == 2 {
            let footprint = self.braces[self.top_brace()].footprint();
            let [slight, half, deep] = OVERLAPS.map(|share| self.eccentricity_between(first, -share * footprint));
            let (lower, upper) = (deep.max(inmost), slight.min(outmost));
            if lower <= upper {
                let centred = 0.0_f64.clamp(lower, upper);
                tried[4] = Some(centred);
                tried[5] = (lower < half && half < centred).then_some(half);
                tried[6] = (lower < centred).then_some(lower);
            }
        }
        if tried == [None; 7] {
            tried[0] = Some(outmost);
        }
        tried.into_iter().flatten()
    }
}

/// How fast two braces part, for each unit of distance from the point where their axes meet.
fn spread([first, second]: [&Brace; 2]) -> f64 {
    first.cos / first.sin - second.cos / second.sin
}
