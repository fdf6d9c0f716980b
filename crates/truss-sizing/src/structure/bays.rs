//! A *bay* is the stretch of a beam between two nodes that something holds. It is one member, unless the beam has nodes
//! in mid-bay. The design codes judge a member by the length and the moments of its whole bay.

use steel_checks::{FlangeSide, MemberForces, MomentDiagram};
use truss_fem::{Diagram, Forces, Response};

use super::continuity::is_mid_bay;
use super::definition::Structure;
use super::skeleton::{Point, Skeleton, unit};

/// A member leaves another towards one side if the sine of the angle between them is above this.
const ASIDE: f64 = 0.3;

/// The members of a bay that has several, in order. Each says whether it runs against that order.
#[derive(Clone, Debug)]
pub(crate) struct Bay(pub Vec<(usize, bool)>);

pub(super) fn bays(skeleton: Skeleton<'_>) -> Vec<Bay> {
    let members = skeleton.members;
    let goes_on =
        |member: usize, end: usize| members[member].runs_on[end] && is_mid_bay(skeleton, members[member].ends[end]);
    let mut is_taken = vec![false; members.len()];
    let mut bays = Vec::new();
    for first in (0..members.len()).filter(|&member| members[member].is_beam()) {
        if is_taken[first] || goes_on(first, 0) == goes_on(first, 1) {
            continue;
        }
        let mut bay = vec![(first, goes_on(first, 0))];
        while let Some(&(member, is_reversed)) = bay.last().filter(|&&(own, back)| goes_on(own, usize::from(!back))) {
            let node = members[member].ends[usize::from(!is_reversed)];
            let others = skeleton.spokes[node].iter().filter(|spoke| spoke.member != member);
            bay.extend(others.map(|next| (next.member, members[next.member].ends[1] == node)));
        }
        bay.iter().for_each(|&(member, _)| is_taken[member] = true);
        bays.push(Bay(bay));
    }
    bays
}

/// The stem of a tee points to the members that it carries, and downward if it carries none.
pub(super) fn flange_side(skeleton: Skeleton<'_>, member: usize, height: Point) -> FlangeSide {
    let others = skeleton.members[member].ends.into_iter().flat_map(|node| {
        skeleton.spokes[node].iter().map(move |spoke| unit(skeleton.points[spoke.far_end] - skeleton.points[node]))
    });
    let sides = others.map(|direction| direction.dot(&height));
    match (sides.clone().any(|side| side > ASIDE), sides.clone().any(|side| side < -ASIDE)) {
        (false, _) => FlangeSide::Top,
        (true, false) => FlangeSide::Bottom,
        (true, true) => FlangeSide::Unknown,
    }
}

/// The forces along one member in one case.
#[derive(Clone, Debug)]
pub(crate) struct Loaded {
    pub diagram: Diagram,
    /// The moments of its bay in the units of the checks, if that has other members too.
    pub of_bay: Option<[MomentDiagram; 2]>,
}

impl Loaded {
    /// `bay` is the member's, unless it is to be judged alone.
    #[inline]
    pub fn new(structure: &Structure, response: &Response<'_>, case: usize, member: usize, bay: Option<&Bay>) -> Self {
        let of_bay = bay.map(|Bay(members)| {
            let parts = members.iter().map(|&(member, is_reversed)| (response.diagram(case, member), is_reversed));
            moments_of_bay(&Vec::from_iter(parts), 1.0 / structure.scales.stress)
        });
        Self { diagram: response.diagram(case, member), of_bay }
    }

    /// Writes the forces at its stations, and gives its moments. `scale` turns both into the units of the checks.
    #[inline]
    pub fn for_checks(&self, scale: f64, stations: &mut Vec<MemberForces>) -> [MomentDiagram; 2] {
        stations.clear();
        self.diagram.for_each_station(|_, forces| stations.push(scaled(forces, scale)));
        if let Some(of_bay) = self.of_bay {
            return of_bay;
        }
        let diagram = &self.diagram;
        let (first, last, inner) = (stations[0], stations[stations.len() - 1], &stations[1..stations.len() - 1]);
        let [a, b, c] = [diagram.at(0.25).moments, diagram.at(0.5).moments, diagram.at(0.75).moments];
        let has_one_point_load = diagram.point_loads.len() == 1 && diagram.spread_load() == [0.0; 3];
        let mut moments = [MomentDiagram::default(); 2];
        for (plane, own) in moments.iter_mut().enumerate() {
            let at_quarters =
                [first.moments[plane], a[plane] * scale, b[plane] * scale, c[plane] * scale, last.moments[plane]];
            let peak = peak(at_quarters, inner.iter().map(|forces| forces.moments[plane]));
            let of_loads = largest_moment_of_loads(diagram, plane) * scale;
            *own = MomentDiagram { at_quarters, peak, of_loads, has_one_point_load };
        }
        moments
    }
}

#[inline(always)]
fn scaled(Forces { axial, shears: [a, b], moments: [c, d] }: Forces, scale: f64) -> MemberForces {
    MemberForces { axial: axial * scale, shears: [a * scale, b * scale], moments: [c * scale, d * scale] }
}

#[inline]
fn largest_moment_of_loads(diagram: &Diagram, plane: usize) -> f64 {
    let [first, second] = diagram.end_moments[plane];
    let of_loads = |share: f64| (diagram.at(share).moments[plane] - first - share * (second - first)).abs();
    let of_spread = diagram.spread_load()[1 + plane].abs() * diagram.length.powi(2) / 8.0;
    if diagram.point_loads.is_empty() {
        return of_spread;
    }
    diagram.point_loads.iter().map(|&(share, _)| of_loads(share)).fold(of_loads(0.5), f64::max)
}

/// Of the moments between the ends, the furthest in the way that the loads bend the bay, if that is beyond both ends.
#[inline]
fn peak([first, _, middle, _, last]: [f64; 5], inner: impl Iterator<Item = f64>) -> Option<f64> {
    let way = (middle - 0.5 * (first + last)).signum();
    let furthest = inner.map(|moment| way * moment).reduce(f64::max)?;
    (furthest > (way * first).max(way * last)).then_some(way * furthest)
}

fn moments_of_bay(parts: &[(Diagram, bool)], scale: f64) -> [MomentDiagram; 2] {
    // The height of a section points the same way whichever way its member runs, and so its width does not.
    let in_bay = |Forces { moments: [a, b], .. }, is_reversed: bool| {
        [a, if is_reversed { -b } else { b }].map(|own| own * scale)
    };
    let length: f64 = parts.iter().map(|(diagram, _)| diagram.length).sum();
    let (mut start, mut at_quarters, mut stations) = (0.0, [[0.0; 2]; 5], Vec::new());
    for (diagram, is_reversed) in parts {
        let part = diagram.length / length;
        let directed = |share: f64| if *is_reversed { 1.0 - share } else { share };
        // A later part takes over the places that are beyond this one.
        for (share, moments) in [0.0, 0.25, 0.5, 0.75, 1.0].into_iter().zip(&mut at_quarters) {
            if share >= start {
                *moments = in_bay(diagram.at(directed(((share - start) / part).min(1.0))), *is_reversed);
            }
        }
        diagram
            .for_each_station(|share, own| stations.push((start + directed(share) * part, in_bay(own, *is_reversed))));
        start += part;
    }
    [0, 1].map(|plane| {
        let at_quarters @ [first, _, middle, _, last] = at_quarters.map(|moments| moments[plane]);
        let all = stations.iter().map(|&(share, moments)| (share, moments[plane])).chain([(0.5, middle)]);
        let of_loads = all.clone().map(|(share, moment)| (moment - first - share * (last - first)).abs());
        let (of_loads, peak) = (of_loads.fold(0.0, f64::max), peak(at_quarters, all.map(|(_, moment)| moment)));
        MomentDiagram { at_quarters, peak, of_loads, has_one_point_load: false }
    })
}
