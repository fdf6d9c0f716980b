//! Which members run on through their nodes, and so bend as one beam.

use super::group::{Ends, Group};
use super::loads::LoadCase;
use super::near_mechanisms::loose_if_pinned;
use super::rounding::Rounding;
use super::skeleton::{Member, Point, Skeleton, Spoke, unit};

/// The cosines of the turns within which two members run on through any node (15°), and through a ridge or a knee of a
/// chord (80°).
const GENTLE: f64 = 0.965_9;
const ROUND_A_CORNER: f64 = 0.173_6;

/// The cosine of the turn from one member at a node into another.
fn straightness(skeleton: Skeleton<'_>, node: usize, [a, b]: [Spoke; 2]) -> f64 {
    let [a, b] = [a, b].map(|spoke| unit(skeleton.points[spoke.far_end] - skeleton.points[node]));
    -a.dot(&b)
}

/// Whether nothing meets a node but two members that are nearly in line, and so do little to hold it across that line.
pub(crate) fn is_mid_bay(skeleton: Skeleton<'_>, node: usize) -> bool {
    let &[a, b] = &skeleton.spokes[node][..] else { return false };
    skeleton.supports[node].is_none() && straightness(skeleton, node, [a, b]) >= GENTLE
}

/// Whether each group is continuous, as it says or because it has loads between the nodes that brace it. Its own weight
/// is no reason, since a truss that is loaded at its nodes may be taken as pinned.
fn continuous_groups(
    skeleton: Skeleton<'_>,
    rounding: &Rounding<'_>,
    groups: &[Group],
    cases: &[LoadCase],
) -> Vec<bool> {
    let group_of = |member: usize| skeleton.members[member].group;
    let mut is_loaded = vec![false; groups.len()];
    cases.iter().flat_map(LoadCase::on_members).for_each(|(member, _)| is_loaded[group_of(member)] = true);
    // A shallow arch of two bars stands as it is, and stays pinned.
    let needs_bending = |&node: &usize| {
        is_mid_bay(skeleton, node) && loose_if_pinned(skeleton, rounding, node, &mut Vec::new()).is_some()
    };
    let groups_at = |node: usize| skeleton.spokes[node].iter().map(|spoke| group_of(spoke.member));
    let forces = cases.iter().flat_map(|case| &case.forces).filter(|(_, force)| *force != Point::zeros());
    forces.map(|&(node, _)| node).filter(needs_bending).flat_map(groups_at).for_each(|group| is_loaded[group] = true);
    // In any other group than a chord, such a node without a load more likely lacks its brace.
    for group in (0..skeleton.points.len()).filter(needs_bending).flat_map(groups_at) {
        is_loaded[group] |= groups[group].is_chord;
    }
    let is_continuous = |(group, is_loaded): (&Group, bool)| match group.ends {
        Ends::Unstated => is_loaded && group.checks_bending(),
        stated => stated == Ends::Continuous,
    };
    groups.iter().zip(is_loaded).map(is_continuous).collect()
}

/// For each member, whether it runs on at each end. Empty if none can.
fn runs_on(skeleton: Skeleton<'_>, rounding: &Rounding<'_>, groups: &[Group], cases: &[LoadCase]) -> Vec<[bool; 2]> {
    if !groups.iter().any(|group| group.has_shapes) {
        return Vec::new();
    }
    let is_continuous = continuous_groups(skeleton, rounding, groups, cases);
    if !is_continuous.contains(&true) {
        return Vec::new();
    }
    let members = skeleton.members;
    let group = |spoke: &Spoke| members[spoke.member].group;
    let is_marked = |spoke: &Spoke| groups[group(spoke)].is_chord || groups[group(spoke)].ends == Ends::Continuous;
    // Two members of one group are taken for a chord, unless the chord at their node is known to be another.
    let is_chord = |node: usize, [a, b]: &[Spoke; 2]| {
        is_marked(a) && is_marked(b) || group(a) == group(b) && !skeleton.spokes[node].iter().any(is_marked)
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
            let least = if !has_run && is_chord(node, &pair) { ROUND_A_CORNER } else { GENTLE };
            if straightness >= least && pair.iter().all(|&spoke| !runs_on[spoke.member][end(spoke)]) {
                pair.iter().for_each(|&spoke| runs_on[spoke.member][end(spoke)] = true);
                has_run = true;
            }
        }
    }
    runs_on
}

/// The skeleton's members, each told where it runs on. `None` if they all know that already.
pub(crate) fn with_continuity(
    skeleton: Skeleton<'_>,
    rounding: &Rounding<'_>,
    groups: &[Group],
    cases: &[LoadCase],
) -> Option<Vec<Member>> {
    let runs_on = runs_on(skeleton, rounding, groups, cases);
    let members = || skeleton.members.iter().zip(runs_on.iter().chain(std::iter::repeat(&[false; 2])));
    let has_changed = members().any(|(member, runs_on)| member.runs_on != *runs_on);
    has_changed.then(|| members().map(|(member, &runs_on)| Member { runs_on, ..*member }).collect())
}
