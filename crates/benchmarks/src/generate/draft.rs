//! A generated structure, and its text as a model file.

use std::collections::BTreeSet;

/// The sizes and checks that every group gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sizes {
    /// Any area from 2 to 300 cm², with stress and Euler limits.
    Continuous,
    /// The CHS catalogue, checked to EN 1993.
    Catalog,
}

impl Sizes {
    /// The fields of a group that say so.
    fn fields(self) -> &'static str {
        match self {
            Self::Continuous => {
                "area_range: [2, 300], stress_limit: (tension: 210, compression: 210), euler_coefficient: 4"
            }
            Self::Catalog => r#"catalog: "CHS", code: "EN1993""#,
        }
    }
}

/// A node's or a member's id is its index.
pub(super) struct Draft {
    pub name: String,
    pub nodes: Vec<[f64; 3]>,
    pub supports: Vec<Support>,
    pub members: Vec<Member>,
    pub cases: Vec<LoadCase>,
    pub displacement_limit: DisplacementLimit,
}

pub(super) struct Support {
    pub node: usize,
    /// The axes held, such as `"yz"`.
    pub fix: &'static str,
}

pub(super) struct Member {
    pub ends: [usize; 2],
    pub group: String,
}

pub(super) struct LoadCase {
    pub name: &'static str,
    pub loads: Vec<Load>,
}

pub(super) struct Load {
    pub node: usize,
    pub force: [f64; 3],
}

pub(super) struct DisplacementLimit {
    pub directions: &'static str,
    pub limit: f64,
}

/// The entries of a RON list of structs, one to a line.
fn list(entries: impl Iterator<Item = String>) -> String {
    let mut text = String::new();
    for fields in entries {
        text.extend(["(", &fields, "),\n"]);
    }
    text
}

impl LoadCase {
    fn fields(&self) -> String {
        let loads = list(self.loads.iter().map(|Load { node, force }| format!("node: {node}, force: {force:?}")));
        format!("name: {:?}, loads: [\n{loads}]", self.name)
    }
}

impl Draft {
    pub fn to_ron(&self, sizes: Sizes) -> String {
        let name = &self.name;
        let nodes = list(self.nodes.iter().enumerate().map(|(id, at)| format!("id: {id}, at: {at:?}")));
        let supports = list(self.supports.iter().map(|Support { node, fix }| format!("node: {node}, fix: {fix:?}")));
        let sizes = sizes.fields();
        let groups: BTreeSet<_> = self.members.iter().map(|member| &member.group).collect();
        let groups = list(groups.iter().map(|group| format!(r#"name: "{group}", material: "S355", {sizes}"#)));
        let members = self.members.iter().enumerate();
        let members =
            list(members.map(|(id, Member { ends, group })| format!(r#"id: {id}, nodes: {ends:?}, group: "{group}""#)));
        let cases = list(self.cases.iter().map(LoadCase::fields));
        let DisplacementLimit { directions, limit } = self.displacement_limit;
        format!(
            r#"(
version: 1,
name: "{name}",
units: (length: "m", force: "kN", mass: "kg", stress: "MPa", area: "cm2"),
materials: [(name: "S355", youngs_modulus: 210000, density: 7850, yield_stress: 355)],
nodes: [
{nodes}],
supports: [
{supports}],
groups: [
{groups}],
members: [
{members}],
load_cases: [
{cases}],
displacement_limits: [(directions: "{directions}", limit: {limit})],
)
"#
        )
    }
}
