//! Discrete sizing problems drawn at random.

use ga_core::Random;
use truss_sizing::{Analysis, Error, Model};

use super::draft::{DisplacementLimit, Draft, FrequencyLimit, Sizes};
use super::plane::{self, Bracing};
use super::{dome, roof, tower};

const FEWEST_GROUPS: f64 = 10.0;
const MOST_GROUPS: f64 = 500.0;
/// Groups have up to so many members, as long as the truss has no more than about `MOST_MEMBERS`.
const MOST_MEMBERS_PER_GROUP: usize = 4;
const MOST_MEMBERS: usize = 800;
/// In cm².
const LARGEST_AREA: f64 = 200.0;
/// Loads and limits are set so that the truss is feasible with this size throughout.
const REFERENCE_AREA: &str = "area: 100";
const REFERENCE_SECTION: &str = r#"section: "CHS 219.1x10", code: "EN1993""#;
const STRESS_LIMIT: &str = "stress_limit: (tension: 210, compression: 180)";

/// Each makes a structure of some size, from 2 on.
const FORMS: [fn(usize) -> Draft; 6] = [
    |panels| plane::girder(panels, Bracing::Single),
    |panels| plane::girder(panels, Bracing::Crossed),
    plane::wall,
    tower::draft,
    roof::draft,
    dome::dome,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Governing {
    Stress,
    Buckling,
    Displacement,
    Frequency,
}

/// A girder, wall, tower, roof or dome with 10 to 500 groups that take their sizes from a list. It has a feasible
/// design.
///
/// Any eight seeds in a row give each pair of a sparse or a dense list and a governing limit: stress, buckling,
/// displacement or frequency. The model's name says which.
///
/// # Errors
/// If the structure does not fit in memory. It is analysed, so as to set its loads and limits.
pub fn varied(seed: u64) -> Result<String, Error> {
    use Governing::{Buckling, Displacement, Frequency, Stress};
    let governing = [Stress, Buckling, Displacement, Frequency][(seed % 4) as usize];
    let is_dense = seed % 8 >= 4;
    let random = &mut Random::new(seed);

    let groups = log_uniform(random, FEWEST_GROUPS, MOST_GROUPS).round() as usize;
    let mut draft = structure(random, groups);
    let list = if is_dense { "dense" } else { "sparse" };
    draft.name = format!("{}, {groups} groups, {list} list, {governing:?}", draft.name).to_lowercase();

    let euler = if governing == Buckling { ", euler_coefficient: 2" } else { "" };
    let (sizes, reference) = if governing == Buckling && is_dense {
        (Sizes::Catalog.fields().to_owned(), REFERENCE_SECTION.to_owned())
    } else {
        let checks = format!("{STRESS_LIMIT}{euler}");
        (format!("areas: {:?}, {checks}", areas(random, is_dense)), format!("{REFERENCE_AREA}, {checks}"))
    };
    let analyze = |draft: &Draft| Model::parse(&draft.to_ron(&reference))?.design(&[])?.analyze();

    // Light loads leave room for the other limits to govern.
    let utilization = if governing == Stress { random.between(0.5, 0.9) } else { random.between(0.1, 0.4) };
    let factor = utilization / analyze(&draft)?.groups.iter().map(|group| group.utilization).fold(0.0, f64::max);
    for load in draft.cases.iter_mut().flat_map(|case| &mut case.loads) {
        load.force = load.force.map(|force| rounded(force * factor));
    }
    match governing {
        Stress | Buckling => {}
        Displacement => {
            let limit = rounded(random.between(1.5, 3.0) * largest_displacement(&analyze(&draft)?));
            let directions = if draft.is_plane { "xy" } else { "xyz" };
            draft.displacement_limit = Some(DisplacementLimit { directions, limit });
        }
        Frequency => {
            draft.node_mass = rounded(random.between(1.0, 4.0) * analyze(&draft)?.mass / draft.nodes.len() as f64);
            let modes = 1..=1 + random.below(3);
            draft.frequency_limits = modes.map(|mode| FrequencyLimit { mode, min: 1.0 }).collect();
            let frequencies = analyze(&draft)?.frequencies;
            for (limit, frequency) in draft.frequency_limits.iter_mut().zip(frequencies) {
                limit.min = rounded(random.between(0.55, 0.8) * frequency);
            }
        }
    }
    Ok(draft.to_ron(&sizes))
}

/// One of the forms, stretched, unevenly loaded and without limits.
fn structure(random: &mut Random, groups: usize) -> Draft {
    let members = groups * (1 + random.below(MOST_MEMBERS_PER_GROUP.min(MOST_MEMBERS / groups)));
    let form = FORMS[random.below(FORMS.len())];
    let mut draft = (2..).map(form).find(|draft| draft.members.len() >= members).unwrap_or_default();
    draft.displacement_limit = None;

    let stretch = [(); 3].map(|()| random.between(0.8, 1.25));
    for node in &mut draft.nodes {
        *node = std::array::from_fn(|axis| (1e3 * node[axis] * stretch[axis]).round() / 1e3);
    }
    for load in draft.cases.iter_mut().flat_map(|case| &mut case.loads) {
        let factor = random.between(0.7, 1.3);
        load.force = load.force.map(|force| force * factor);
    }

    // Neighbours that play the same part share a group.
    draft.members.sort_by_key(|member| member.group.split(' ').next().map(String::from));
    let count = draft.members.len();
    for (index, member) in draft.members.iter_mut().enumerate() {
        member.group = format!("g{:03}", index * groups / count);
    }
    draft
}

/// Unevenly spaced, up to the largest.
fn areas(random: &mut Random, is_dense: bool) -> Vec<f64> {
    let count = if is_dense { 40 + random.below(41) } else { 8 + random.below(9) };
    let ratio = log_uniform(random, 40.0, 150.0);
    let area = |index: usize| {
        let jitter = if index == 0 { 0.0 } else { random.between(-0.35, 0.35) };
        rounded(LARGEST_AREA / libm::pow(ratio, (index as f64 + jitter) / (count - 1) as f64))
    };
    (0..count).rev().map(area).collect()
}

fn largest_displacement(analysis: &Analysis) -> f64 {
    let components = analysis.cases.iter().flat_map(|case| &case.nodes).flat_map(|node| &node.displacement);
    components.fold(0.0, |largest, component| component.abs().max(largest))
}

fn log_uniform(random: &mut Random, least: f64, greatest: f64) -> f64 {
    least * libm::pow(greatest / least, random.uniform())
}

/// To four digits, so that the last bits of an analysis do not show in the model.
fn rounded(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}
