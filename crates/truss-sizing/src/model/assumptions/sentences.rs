use foldhash::HashSet;
use steel_checks::{Code, FlangeSide, PartialFactors};
use truss_io::{Id, LateralRestraints, Material, listed, rounded};

use super::sections::{HOLLOW_SECTIONS, Sections};
use crate::check::ModelParts;
use crate::structure::{Group, Member, Purpose, Structure};
use crate::variables::Candidate;

// How the sentences begin that are both stored in a model and derived from it. A stored one is never shown, since an
// edit may have made it untrue.
const GRAVITY: &str = "Gravity acts along";
const OUT_OF_PLANE: &str = "Every node is taken as held out of the truss's plane";

/// All the sentences that results show. Without a candidate, they are said of every size that the groups may take.
pub(crate) fn all(model: &ModelParts, candidate: Option<&Candidate>) -> Vec<String> {
    let mut sentences = to_store(model, candidate);
    sentences.extend(lateral_restraints(model));
    sentences.extend(editions(model.structure()));
    sentences.extend(Sections { model, candidate }.sentences());
    sentences.extend(unchecked_buckling(model.structure()));
    sentences.extend(tension_only(model.structure()));
    sentences.extend(bending(model.structure()));
    sentences.extend(caps(model));
    sentences.extend(materials(model));
    sentences.extend(partial_factors(model));
    sentences.extend(combinations(model));
    sentences.extend(model.limits.assumptions(model.structure()));
    sentences
}

/// The sentences that a reader of the model file could not tell from its fields.
pub(crate) fn to_store(model: &ModelParts, candidate: Option<&Candidate>) -> Vec<String> {
    let (description, structure) = (&model.description, model.structure());
    let is_derived =
        |sentence: &&String| [GRAVITY, OUT_OF_PLANE, HOLLOW_SECTIONS].iter().any(|start| sentence.starts_with(start));
    let mut sentences: Vec<String> =
        description.assumptions.iter().filter(|sentence| !is_derived(sentence)).cloned().collect();

    let weighed: Vec<_> = description.load_cases.iter().filter(|case| case.self_weight == Some(true)).collect();
    let self_weight = match &weighed[..] {
        [] => "but no load case includes the self-weight".into(),
        cases => format!("and the self-weight is in {}", listed(cases.iter().map(|case| &case.name))),
    };
    sentences.push(format!("{GRAVITY} {}, {self_weight}.", structure.up.opposite()));
    if structure.truss.dimension() == 2 && description.lateral_restraints.is_none() && !structure.has_design_code() {
        sentences.push(format!(
            "{OUT_OF_PLANE}, so a member buckles over its own length, times any buckling_length_factor."
        ));
    }
    sentences.extend(Sections { model, candidate }.finish());
    sentences
}

fn lateral_restraints(model: &ModelParts) -> Option<String> {
    let (description, structure) = (&model.description, model.structure());
    let held = match &description.lateral_restraints {
        None if !structure.lateral.has_free_nodes => return None,
        None => "only, since neither lateral_restraints nor an import's --held says more".into(),
        Some(LateralRestraints::All) => return Some("The truss is held out of its plane at every node.".into()),
        Some(LateralRestraints::Loaded) => "and at each node with a load".into(),
        Some(list) => {
            let held: HashSet<String> = list.nodes().unwrap_or_default().iter().map(Id::to_string).collect();
            let nodes = listed(description.nodes.iter().map(|node| node.id.to_string()).filter(|id| held.contains(id)));
            if nodes.is_empty() { "only".into() } else { format!("and at {nodes}") }
        }
    };
    Some(format!(
        "The truss is held out of its plane at its supports {held}. Members run on unbroken through the other nodes and \
         buckle over that whole length, while those that only meet them there keep their own."
    ))
}

fn editions(structure: &Structure) -> impl Iterator<Item = String> {
    let is_used = |code: &&Code| structure.groups.iter().any(|group| group.checks.code() == Some(**code));
    Code::ALL.iter().filter(is_used).map(|code| format!("The code {} is {}.", code.name(), code.edition()))
}

fn unchecked_buckling(structure: &Structure) -> Option<String> {
    let groups = structure.groups.iter().filter(|group| !group.is_tension_only);
    let groups = groups.filter(|group| group.checks.limits_stress() && !group.checks.depends_on_size());
    let names = listed(groups.map(|group| &group.name));
    (!names.is_empty()).then(|| format!("In {names} only the stress is limited, and buckling is not checked."))
}

fn tension_only(structure: &Structure) -> Option<String> {
    let names = listed(structure.groups.iter().filter(|group| group.is_tension_only).map(|group| &group.name));
    (!names.is_empty()).then(|| {
        format!(
            "The members of {names} go slack in compression, so they have no check of it and no slenderness limit. \
             They are straight while taut: a cable's sag is left out."
        )
    })
}

fn bending(structure: &Structure) -> Vec<String> {
    let with = |test: &dyn Fn(&Group, &Member) -> bool| {
        let has_one = |group: &&Group| group.members.iter().any(|&member| test(group, &structure.members[member]));
        Some(listed(structure.groups.iter().filter(has_one).map(|group| &group.name))).filter(|names| !names.is_empty())
    };
    let has_flange = |member: &Member| member.is_loaded && member.flange != FlangeSide::Unknown;
    let each = [
        with(&|_, member| member.is_beam()).map(|names| {
            format!("The members of {names} run on through their nodes as continuous beams, with a hinge where a run ends.")
        }),
        with(&|group, member| member.is_loaded && !member.is_beam() && group.checks_bending())
            .map(|names| format!("Members of {names} are pinned, and bend as simple spans under what lies on them.")),
        with(&|group, member| member.is_loaded && group.checks_bending() && structure.truss.dimension() == 3)
            .map(|_| "The height of each section points upward or, in an upright member, along x.".into()),
        with(&|_, member| has_flange(member)).map(|names| {
            format!("The stems of the tees and double angles of {names} point to the braces, or else downward.")
        }),
        with(&|group, _| group.braced_every.is_some()).map(|names| {
            format!("Restraints along {names} hold the top of the section out of the plane, and not its bottom.")
        }),
        with(&|group, _| group.has_welded_lengths).map(|names| {
            format!(
                "In {names}, the buckling lengths are those of EN 1993-1-1, BB.1.3: 0.9 of a chord's, and 0.75 of a \
                 brace's that is under 0.6 as wide as the parallel chords that it joins. No end is cropped or flattened."
            )
        }),
    ];
    each.into_iter().flatten().collect()
}

fn caps(model: &ModelParts) -> impl Iterator<Item = String> {
    model.description.max_distinct_sizes.iter().map(|cap| {
        let groups = cap.groups.as_ref().map_or("whose size is chosen".into(), listed);
        let sizes = if cap.count == 1 { "one size".into() } else { format!("at most {} different sizes", cap.count) };
        format!("The groups {groups} may have {sizes}.")
    })
}

fn materials(model: &ModelParts) -> Vec<String> {
    let (description, structure) = (&model.description, model.structure());
    let units = &structure.units;
    let mut is_used = vec![false; description.materials.len()];
    for group in &structure.groups {
        is_used[group.material.index] = true;
    }
    let sentence = |material: &Material| {
        let stress = |value: f64| format!("{} {}", rounded(value), units.stress);
        let mut values = vec![
            format!("E = {}", stress(material.youngs_modulus)),
            format!("density {} {}/{}3", rounded(material.density), units.mass, units.length),
        ];
        values.extend(material.yield_stress.map(|value| format!("yield stress {}", stress(value))));
        values.extend(material.ultimate_stress.map(|value| format!("ultimate stress {}", stress(value))));
        values.extend(material.thermal_expansion.map(|value| format!("thermal expansion {value:e} for one degree")));
        format!("Material {:?} has {}.", material.name, values.join(", "))
    };
    let used = description.materials.iter().zip(is_used).filter(|&(_, is_used)| is_used);
    used.map(|(material, _)| sentence(material)).collect()
}

fn partial_factors(model: &ModelParts) -> Option<String> {
    model.structure().groups.iter().find(|group| group.checks.code() == Some(Code::EN1993))?;
    let given = model.description.partial_factors.clone().unwrap_or_default();
    let usual = PartialFactors::default();
    let of_joints = model
        .drawn
        .requirements
        .joints
        .is_some()
        .then(|| format!(" For joints, γM5 = {}.", given.gamma_m5.unwrap_or(usual.gamma_m5)));
    Some(format!(
        "The partial factors of EN1993 are γM0 = {}, γM1 = {} and γM2 = {}.{}",
        given.gamma_m0.unwrap_or(usual.gamma_m0),
        given.gamma_m1.unwrap_or(usual.gamma_m1),
        given.gamma_m2.unwrap_or(usual.gamma_m2),
        of_joints.unwrap_or_default(),
    ))
}

fn combinations(model: &ModelParts) -> Vec<String> {
    let (description, structure) = (&model.description, model.structure());
    if description.combinations.is_empty() && !description.load_cases.is_empty() {
        return vec!["Each load case is checked alone and without factors.".into()];
    }
    let sentences = description.combinations.iter().zip(&structure.cases).map(|(entry, case)| {
        let terms: Vec<_> = entry.factors.iter().map(|(name, factor)| format!("{factor} × {name:?}")).collect();
        let purpose = match case.purpose {
            Purpose::Strength => "strength",
            Purpose::Service => "service",
            Purpose::Both => "strength and service",
        };
        format!("Combination {:?}, for {purpose}, is {}.", entry.name, terms.join(" + "))
    });
    sentences.collect()
}
