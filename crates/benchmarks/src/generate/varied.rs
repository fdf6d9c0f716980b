//! Discrete sizing problems drawn at random.

use ga_core::Random;
use truss_sizing::description::{Description, DisplacementLimit, FrequencyLimit, Mass};
use truss_sizing::{Analysis, Error, Model};

use super::parts::{Sizes, steel_group, to_ron, with_groups_like};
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
const REFERENCE_AREA: f64 = 100.0;
const REFERENCE_SECTION: &str = "CHS 219.1x10";

/// Each makes a structure of some size, from 2 on.
const FORMS: [fn(usize) -> Description; 6] = [
    |panels| plane::girder(panels, Bracing::Single),
    |panels| plane::girder(panels, Bracing::Crossed),
    plane::wall,
    tower::truss,
    roof::truss,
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
    let mut truss = structure(random, groups);
    let list = if is_dense { "dense" } else { "sparse" };
    truss.name = truss.name.map(|form| format!("{form}, {groups} groups, {list} list, {governing:?}").to_lowercase());

    let (sizes, reference) = if governing == Buckling && is_dense {
        (Sizes::Catalog.group(), steel_group().with_section(REFERENCE_SECTION).with_code("EN1993"))
    } else {
        let mut checked = steel_group().with_stress_limit(210.0, 180.0);
        checked.euler_coefficient = (governing == Buckling).then_some(2.0);
        (checked.clone().with_areas(areas(random, is_dense)), checked.with_area(REFERENCE_AREA))
    };
    let analyze = |truss: &Description| Model::new(with_groups_like(truss.clone(), &reference))?.design(&[])?.analyze();

    // Light loads leave room for the other limits to govern.
    let utilization = if governing == Stress { random.between(0.5, 0.9) } else { random.between(0.1, 0.4) };
    let factor = utilization / analyze(&truss)?.groups.iter().map(|group| group.utilization).fold(0.0, f64::max);
    for force in truss.load_cases.iter_mut().flat_map(|case| &mut case.loads).flat_map(|load| &mut load.force) {
        *force = rounded(*force * factor);
    }
    match governing {
        Stress | Buckling => {}
        Displacement => {
            let limit = rounded(random.between(1.5, 3.0) * largest_displacement(&analyze(&truss)?));
            let directions = if truss.nodes[0].at.len() == 2 { "xy" } else { "xyz" };
            truss.displacement_limits.push(DisplacementLimit::new(directions, limit));
        }
        Frequency => {
            let mass = rounded(random.between(1.0, 4.0) * analyze(&truss)?.mass / truss.nodes.len() as f64);
            truss.masses = (0..truss.nodes.len()).map(|node| Mass { node: node.into(), mass }).collect();
            let modes = 1..=1 + random.below(3);
            truss.frequency_limits = modes.map(|mode| FrequencyLimit::new(mode, 1.0)).collect();
            let frequencies = analyze(&truss)?.frequencies;
            for (limit, frequency) in truss.frequency_limits.iter_mut().zip(frequencies) {
                limit.min = Some(rounded(random.between(0.55, 0.8) * frequency));
            }
        }
    }
    Ok(to_ron(truss, &sizes))
}

/// One of the forms, stretched, unevenly loaded and without limits.
fn structure(random: &mut Random, groups: usize) -> Description {
    let members = groups * (1 + random.below(MOST_MEMBERS_PER_GROUP.min(MOST_MEMBERS / groups)));
    let form = FORMS[random.below(FORMS.len())];
    let mut truss = (2..).map(form).find(|truss| truss.members.len() >= members).expect("every form grows without end");
    truss.displacement_limits.clear();

    let stretch = [(); 3].map(|()| random.between(0.8, 1.25));
    for (coordinate, stretch) in truss.nodes.iter_mut().flat_map(|node| node.at.iter_mut().zip(stretch)) {
        *coordinate = (1e3 * *coordinate * stretch).round() / 1e3;
    }
    for load in truss.load_cases.iter_mut().flat_map(|case| &mut case.loads) {
        let factor = random.between(0.7, 1.3);
        load.force.iter_mut().for_each(|force| *force *= factor);
    }

    // Neighbours that play the same part share a group.
    truss.members.sort_by_key(|member| member.group.split(' ').next().map(String::from));
    let count = truss.members.len();
    for (index, member) in truss.members.iter_mut().enumerate() {
        member.id = index.into();
        member.group = format!("g{:03}", index * groups / count);
    }
    truss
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
