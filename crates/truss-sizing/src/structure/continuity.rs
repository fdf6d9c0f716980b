//! Which members run on through their nodes, and so bend as one beam.

use super::group::{Ends, Group};
use super::loads::LoadCase;
use super::skeleton::{Member, Point, Skeleton, Spoke, unit};

/// The cosines of the turns within which two members count as straight (1°), run on through any node (15°), and run on
/// through a ridge or a knee of a group that is known to be a chord (80°).
const STRAIGHT: f64 = 0.999_847;
const GENTLE: f64 = 0.965_9;
const ROUND_A_CORNER: f64 = 0.173_6;

/// The cosine of the turn from one member at a node into another.
fn straightness(skeleton: Skeleton<'_>, node: usize, [a, b]: [Spoke; 2]) -> f64 {
    let [a, b] = [a, b].map(|spoke| unit(skeleton.points[spoke.far_end] - skeleton.points[node]));
    -a.dot(&b)
}

/// Whether nothing meets a node but two members in line, so that only their bending can hold it.
pub(crate) fn is_mid_bay(skeleton: Skeleton<'_>, node: usize) -> bool {
    let &[a, b] = &skeleton.spokes[node][..] else { return false };
    skeleton.supports[node].is_none() && straightness(skeleton, node, [a, b]) >= STRAIGHT
}

/// Whether each group is continuous, as it says or because it has loads between the nodes that brace it. Its own weight
/// is no reason, since a truss that is loaded at its nodes may be taken as pinned.
fn continuous_groups(skeleton: Skeleton<'_>, groups: &[Group], load_cases: &[LoadCase]) -> Vec<bool> {
    let group_of = |member: usize| skeleton.members[member].group;
    let mut is_loaded = vec![false; groups.len()];
    load_cases.iter().flat_map(LoadCase::on_members).for_each(|(member, _)| is_loaded[group_of(member)] = true);
    let forces = load_cases.iter().flat_map(|case| &case.forces).filter(|(_, force)| *force != Point::zeros());
    for &(node, _) in forces.filter(|&&(node, _)| is_mid_bay(skeleton, node)) {
        skeleton.spokes[node].iter().for_each(|spoke| is_loaded[group_of(spoke.member)] = true);
    }
    // In any other group, such a node without a load is more likely a brace that was forgotten.
    for node in (0..skeleton.points.len()).filter(|&node| is_mid_bay(skeleton, node)) {
        for group in skeleton.spokes[node].iter().map(|spoke| group_of(spoke.member)) {
            is_loaded[group] |= groups[group].is_chord;
        }
    }
    let is_continuous = |(group, is_loaded): (&Group, bool)| match group.ends {
        Ends::Unstated => is_loaded && group.checks_bending(),
        stated => stated == Ends::Continuous,
    };
    groups.iter().zip(is_loaded).map(is_continuous).collect()
}

/// For each member, whether it runs on at each end. Empty if none can.
pub(super) fn runs_on(skeleton: Skeleton<'_>, groups: &[Group], load_cases: &[LoadCase]) -> Vec<[bool; 2]> {
    if !groups.iter().any(|group| group.has_shapes) {
        return Vec::new();
    }
    let is_continuous = continuous_groups(skeleton, groups, load_cases);
    if !is_continuous.contains(&true) {
        return Vec::new();
    }
    let members = skeleton.members;
    let is_known_chord = |spoke: Spoke| {
        let group = &groups[members[spoke.member].group];
        group.is_chord || group.ends == Ends::Continuous
    };
    let mut runs_on = vec![[false; 2]; members.len()];
    let (mut candidates, mut pairs) = (Vec::new(), Vec::new());
    for (node, spokes) in skeleton.spokes.iter().enumerate() {
        candidates.clear();
        candidates.extend(spokes.iter().filter(|spoke| is_continuous[members[spoke.member].group]));
        pairs.clear();
        for (index, &a) in candidates.iter().enumerate() {
            pairs.extend(candidates[index + 1..].iter().map(|&b| (straightness(skeleton, node, [a, b]), [a, b])));
        }
        pairs.sort_by(|(a, _), (b, _)| b.total_cmp(a));
        let end = |spoke: Spoke| usize::from(members[spoke.member].ends[1] == node);
        let mut has_run = false;
        for &(straightness, pair) in &pairs {
            let least = if !has_run && pair.into_iter().all(is_known_chord) { ROUND_A_CORNER } else { GENTLE };
            if straightness >= least && pair.iter().all(|&spoke| !runs_on[spoke.member][end(spoke)]) {
                pair.iter().for_each(|&spoke| runs_on[spoke.member][end(spoke)] = true);
                has_run = true;
            }
        }
    }
    runs_on
}

/// The skeleton's members, each told where it runs on.
pub(crate) fn set_continuity(skeleton: Skeleton<'_>, groups: &[Group], load_cases: &[LoadCase]) -> Vec<Member> {
    let mut members = skeleton.members.to_vec();
    for (member, runs_on) in members.iter_mut().zip(runs_on(skeleton, groups, load_cases)) {
        member.runs_on = runs_on;
    }
    members
}
