//! What in one design has had no check.

use steel_checks::{Code, Section, Shape};
use truss_io::listed;

use crate::design::definition::Design;
use crate::model::ModelParts;
use crate::results::{Analysis, MemberResult};
use crate::structure::{Group, LoadCase};

/// A force below this share of the largest is rounding.
const NOISE: f64 = 1e-9;

pub(super) struct Gap {
    pub sentence: String,
    /// A clause for the verdict, if that counts it.
    pub count: Option<String>,
}

impl From<String> for Gap {
    fn from(sentence: String) -> Self {
        Self { sentence, count: None }
    }
}

/// `one` and `several` follow the count.
fn counted(count: usize, [one, several]: [&str; 2], sentence: String) -> Option<Gap> {
    (count > 0).then(|| Gap { sentence, count: Some(format!("{count} {}", if count == 1 { one } else { several })) })
}

/// A group that has members, as the design has it.
struct SizedGroup<'a> {
    group: &'a Group,
    entry: &'a truss_io::Group,
    section: Option<&'a Section>,
    is_pulled: bool,
    is_pushed: bool,
}

/// The gaps of this design first, and then those that every design has.
pub(super) fn all(design: &Design, analysis: &Analysis) -> Vec<Gap> {
    let model = &*design.model.0;
    let groups = sized_groups(design, analysis);
    let mut gaps = Vec::from_iter(joints(model, analysis));
    if !analysis.cases.is_empty() {
        gaps.extend(strength(model, &groups));
        gaps.extend(bending(model, &groups));
        gaps.extend(load_cases(model));
        gaps.extend(loads(model, analysis).into_iter().map(Gap::from));
        gaps.extend(out_of_plane(model).into_iter().map(Gap::from));
        gaps.extend(details(model, &groups).into_iter().map(Gap::from));
    }
    if !model.structure().has_design_code() {
        let others = if model.structure().members.iter().any(|member| member.is_loaded) { "other " } else { "" };
        gaps.push(format!("The bending of {others}members, and imperfections of the whole truss.").into());
    }
    gaps.push("Welds, bolts, gussets and fatigue.".to_owned().into());
    gaps
}

fn sized_groups<'a>(design: &'a Design, analysis: &Analysis) -> Vec<SizedGroup<'a>> {
    let (description, structure) = (&design.model.0.description, design.model.0.structure());
    let cases = || analysis.cases.iter().filter(|case| case.strength);
    let largest = cases().flat_map(|case| &case.members).map(|member| member.force.abs()).fold(0.0, f64::max);
    let groups = structure.groups.iter().zip(&description.groups).zip(&design.candidate.sizes);
    let sized = groups.filter(|((group, _), _)| !group.members.is_empty()).map(|((group, entry), &size)| {
        let results = cases().flat_map(|case| group.members.iter().map(|&member| &case.members[member]));
        let mut ranges = results.map(MemberResult::force_range);
        let is_pulled = ranges.clone().any(|[_, greatest]| greatest > NOISE * largest);
        let is_pushed = !group.is_tension_only && ranges.any(|[least, _]| least < -NOISE * largest);
        SizedGroup { group, entry, section: group.section(size), is_pulled, is_pushed }
    });
    sized.collect()
}

/// How many groups meet a test, and their names.
fn named(groups: &[SizedGroup<'_>], test: impl Fn(&SizedGroup<'_>) -> bool) -> (usize, String) {
    let names: Vec<&String> = groups.iter().filter(|own| test(own)).map(|own| &own.group.name).collect();
    (names.len(), listed(names))
}

fn joints(model: &ModelParts, analysis: &Analysis) -> Option<Gap> {
    const CLAUSE: [&str; 2] = ["joint needs its own design", "joints need their own design"];
    if !analysis.joints.is_empty() {
        let left: Vec<_> =
            analysis.joints.iter().filter(|joint| joint.utilization.is_none()).map(|joint| &joint.node).collect();
        return counted(
            left.len(),
            CLAUSE,
            format!("The joints at {}, which need their own design.", listed(left.iter())),
        );
    }
    let sentence = format!("All {} joints, which need their own design.", analysis.nodes.len());
    if model.structure().has_design_code() {
        counted(analysis.nodes.len(), CLAUSE, sentence)
    } else {
        Some(sentence.into())
    }
}

fn strength(model: &ModelParts, groups: &[SizedGroup<'_>]) -> impl Iterator<Item = Gap> {
    let lacks_check = |own: &SizedGroup<'_>| {
        !own.group.checks.limits_stress() || own.is_pulled && !own.group.checks.limits_both_sides()
    };
    let (count, names) = named(groups, lacks_check);
    let sentence = format!("The strength of {names}. Give each a code or a stress_limit.");
    let unchecked =
        counted(count, ["group has no check of its strength", "groups have no check of their strength"], sentence);

    let may_buckle = |own: &SizedGroup<'_>| own.is_pushed && !lacks_check(own) && !own.group.checks.depends_on_size();
    let (count, names) = named(groups, may_buckle);
    let sentence =
        format!("The buckling of {names}, where only the stress is limited. Give each a section and a code.");
    let buckling = counted(count, ["group has no check of buckling", "groups have no check of buckling"], sentence);
    // Plain areas with plain limits pose a problem, and are no design to build.
    let is_built = model.structure().has_design_code() || groups.iter().any(|own| own.section.is_some());
    unchecked.into_iter().chain(buckling.map(|gap| if is_built { gap } else { gap.sentence.into() }))
}

fn bending(model: &ModelParts, groups: &[SizedGroup<'_>]) -> Vec<Gap> {
    let structure = model.structure();
    let is_unchecked =
        |group: &Group| !group.checks_bending() && !group.is_tension_only && group.checks.limits_stress();
    let mut carries_loads = vec![false; structure.members.len()];
    structure.load_cases.iter().flat_map(LoadCase::on_members).for_each(|(member, _)| carries_loads[member] = true);
    let any_member =
        |own: &SizedGroup<'_>, test: &dyn Fn(usize) -> bool| own.group.members.iter().any(|&member| test(member));
    let is_carrying = |own: &SizedGroup<'_>| any_member(own, &|member| carries_loads[member]);
    let is_loaded = |own: &SizedGroup<'_>| any_member(own, &|member| structure.members[member].is_loaded);
    let is_beam = |own: &SizedGroup<'_>| any_member(own, &|member| structure.members[member].is_beam());

    let (count, names) = named(groups, |own| is_unchecked(own.group) && is_carrying(own));
    let sentence =
        format!("The bending of {names} under the loads between their nodes. Give each a section with a shape.");
    let clause = ["group has no check of its bending", "groups have no check of their bending"];
    let mut gaps = Vec::from_iter(counted(count, clause, sentence));
    let is_in_space = structure.truss.dimension() == 3;
    let each = [
        (
            "The bending of",
            named(groups, |own| is_unchecked(own.group) && is_loaded(own) && !is_carrying(own)),
            " under their own weight. Give each a section with a shape.",
        ),
        (
            "The walls of",
            named(groups, |own| own.group.checks_bending() && is_carrying(own)),
            ", where loads bear on them between their nodes.",
        ),
        ("The torsion of", named(groups, |own| is_in_space && is_beam(own)), ", where they turn a corner or cross."),
    ];
    gaps.extend(sentences(each).map(Gap::from));
    gaps
}

/// Each start, the names of its groups if there are any, and its end.
fn sentences<'a>(each: impl IntoIterator<Item = (&'a str, (usize, String), &'a str)>) -> impl Iterator<Item = String> {
    let named = each.into_iter().filter(|(_, (count, _), _)| *count > 0);
    named.map(|(start, (_, names), end)| format!("{start} {names}{end}"))
}

fn load_cases(model: &ModelParts) -> Option<Gap> {
    let (description, structure) = (&model.description, model.structure());
    let cases = description.load_cases.iter().zip(structure.unchecked_load_cases());
    let names: Vec<&String> = cases.filter(|&(_, is_unchecked)| is_unchecked).map(|(case, _)| &case.name).collect();
    let sentence = format!("The members under {}, which no strength combination has.", listed(names.iter()));
    counted(names.len(), ["load case reaches no check of strength", "load cases reach no check of strength"], sentence)
}

fn loads(model: &ModelParts, analysis: &Analysis) -> Vec<String> {
    let (description, structure) = (&model.description, model.structure());
    let entries = &description.load_cases;
    let mut sentences = Vec::new();
    if entries.iter().all(|entry| entry.self_weight.is_none()) {
        sentences
            .push("The members' own weight. Unless the loads include it, add self_weight: true to a load case.".into());
    } else if entries.iter().any(|entry| entry.self_weight == Some(true)) {
        let cases = structure.strength_cases().map(|case| &structure.cases[case]);
        let weightless = cases.filter(|case| case.load_cases().all(|index| entries[index].self_weight != Some(true)));
        let names = listed(weightless.map(|case| &case.name));
        sentences.extend((!names.is_empty()).then(|| format!("The members' own weight in {names}.")));
    }
    if structure.has_design_code() && description.combinations.is_empty() && entries.len() > 1 {
        sentences.push(
            "The load cases acting together. Each is checked alone and without factors; add combinations.".into(),
        );
    }
    if structure
        .load_cases
        .iter()
        .flat_map(LoadCase::on_members)
        .any(|(member, _)| !structure.members[member].is_loaded)
    {
        sentences.push("The ends of members that loads act along. Without a code, only the middle is checked.".into());
    }
    let falling = analysis.cases.iter().filter(|case| case.large_displacements.load_factor < 1.0);
    let names = listed(falling.map(|case| &case.name));
    if !structure.has_design_code() && !names.is_empty() {
        sentences.push(format!(
            "The stability of the whole truss, which is no limit without a code. It does not carry {names}."
        ));
    }
    if analysis.limits.iter().all(|limit| limit.check != steel_checks::Check::Displacement) {
        sentences.push("The deflections. Add displacement_limits.".into());
    }
    sentences
}

fn out_of_plane(model: &ModelParts) -> Vec<String> {
    let (description, structure) = (&model.description, model.structure());
    let lateral = &structure.lateral;
    let mut sentences = Vec::new();
    if structure.truss.dimension() == 2 && description.lateral_restraints.is_none() && !structure.has_design_code() {
        sentences.push("The stability out of the truss's plane. Without a code, every node is taken as held.".into());
    }
    if lateral.can_roll {
        sentences.push(
            "That the bearings keep the truss upright. It is held out of its plane only along one line, about which it \
             would otherwise roll over. Design them for that, or add a node off that line to lateral_restraints."
                .into(),
        );
    }
    let names = listed(lateral.corners.iter().map(|&node| &description.nodes[node].id));
    if !names.is_empty() {
        sentences.push(format!(
            "That the joints are rigid out of the truss's plane. It relies on that where members turn a corner that is not \
             held, at {names}. Design them for that, or add those to lateral_restraints."
        ));
    }
    let names = listed(lateral.unchecked.iter().map(|&node| &description.nodes[node].id));
    if !names.is_empty() {
        sentences.push(format!(
            "The stability of {names} out of the truss's plane. The members that run through have no radius of gyration; \
             give them sections."
        ));
    }
    sentences
}

fn details(model: &ModelParts, groups: &[SizedGroup<'_>]) -> Vec<String> {
    let shape = |own: &SizedGroup<'_>| own.section.and_then(Section::shape);
    let has_unknown_ends = |own: &SizedGroup<'_>| {
        let is_open = shape(own).is_some_and(|shape| !Shape::is_hollow(shape));
        is_open
            && own.is_pulled
            && own.entry.code.is_some()
            && own.entry.connection.is_none()
            && own.entry.net_area_factor.is_none()
    };
    let may_twist = |own: &SizedGroup<'_>| own.is_pushed && own.entry.code.is_some() && shape(own).is_none();
    let may_rupture = |own: &SizedGroup<'_>| {
        let lacks_stress = model.description.materials[own.group.material.index].ultimate_stress.is_none();
        own.is_pulled && lacks_stress && own.group.checks.code().is_some_and(Code::needs_ultimate_stress)
    };
    let each = [
        (
            "Holes and threads in",
            named(groups, has_unknown_ends),
            ", which are taken as welded. Give each its connection.",
        ),
        ("The twisting of", named(groups, may_twist), ", and any eccentric ends. Give each section its shape."),
        ("The rupture of", named(groups, may_rupture), ". Give the material its ultimate_stress."),
        ("The sag of", named(groups, |own| own.group.is_tension_only), ". Give a long cable its secant modulus."),
    ];
    sentences(each).collect()
}
