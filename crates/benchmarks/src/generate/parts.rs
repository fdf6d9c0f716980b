//! What every generated truss has. A node's or a member's id is its index.

use std::collections::BTreeSet;

use truss_sizing::Format;
use truss_sizing::description::{Description, Group, Load, LoadCase, Material, Member, Node, UnitNames};

const STEEL: &str = "S355";

/// The sizes and checks that every group gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sizes {
    /// Any area from 2 to 300 cm², with stress and Euler limits.
    Continuous,
    /// The CHS catalogue, checked to EN 1993.
    Catalog,
}

impl Sizes {
    pub(super) fn group(self) -> Group {
        let group = steel_group();
        match self {
            Self::Continuous => {
                group.with_area_range(2.0, 300.0).with_stress_limit(210.0, 210.0).with_euler_coefficient(4.0)
            }
            Self::Catalog => group.with_catalog("CHS").with_code("EN1993"),
        }
    }
}

/// A group that has no name, size or checks yet.
pub(super) fn steel_group() -> Group {
    Group::new("", STEEL)
}

pub(super) fn empty_truss(name: String) -> Description {
    Description::new(UnitNames::new("m", "kN", "kg").with_stress("MPa").with_area("cm2"))
        .with_materials([Material::new(STEEL, 210_000.0, 7850.0).with_yield_stress(355.0)])
        .with_name(name)
}

pub(super) fn add_node(truss: &mut Description, at: impl Into<Vec<f64>>) {
    truss.nodes.push(Node::new(truss.nodes.len(), at));
}

/// The name of its `group` begins with a word for the member's part in the structure.
pub(super) fn add_member(truss: &mut Description, from: usize, to: usize, group: &str) {
    truss.members.push(Member::new(truss.members.len(), from, to, group));
}

/// A load case with the same force on each of these nodes.
pub(super) fn even_case(name: &str, nodes: impl Iterator<Item = usize>, force: &[f64]) -> LoadCase {
    LoadCase::new(name).with_loads(nodes.map(|node| Load::new(node, force)))
}

/// Defines each group that the members name, as a copy of `template`.
pub(super) fn with_groups_like(truss: Description, template: &Group) -> Description {
    let names: BTreeSet<String> = truss.members.iter().map(|member| member.group.clone()).collect();
    truss.with_groups(names.into_iter().map(|name| Group { name, ..template.clone() }))
}

/// The model file of the truss, with every group like `template`.
pub(super) fn to_ron(truss: Description, template: &Group) -> String {
    with_groups_like(truss, template).to_text(Format::Ron).expect("RON can hold any names and numbers")
}
