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
    pub(super) fn fields(self) -> &'static str {
        match self {
            Self::Continuous => {
                "area_range: [2, 300], stress_limit: (tension: 210, compression: 210), euler_coefficient: 4"
            }
            Self::Catalog => r#"catalog: "CHS", code: "EN1993""#,
        }
    }
}

/// A node's or a member's id is its index.
#[derive(Default)]
pub(super) struct Draft {
    pub name: String,
    /// Whether only x and y count.
    pub is_plane: bool,
    pub nodes: Vec<[f64; 3]>,
    pub supports: Vec<Support>,
    pub members: Vec<Member>,
    pub cases: Vec<LoadCase>,
    pub displacement_limit: Option<DisplacementLimit>,
    /// On every node, in kg. It is written only with a frequency limit.
    pub node_mass: f64,
    pub frequency_limits: Vec<FrequencyLimit>,
}

pub(super) struct Support {
    pub node: usize,
    /// The axes held, such as `"yz"`.
    pub fix: &'static str,
}

pub(super) struct Member {
    pub ends: [usize; 2],
    /// It begins with a word for the member's part in the structure.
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

pub(super) struct FrequencyLimit {
    pub mode: usize,
    pub min: f64,
}

/// The entries of a RON list of structs, one to a line.
fn list(entries: impl Iterator<Item = String>) -> String {
    let mut text = String::new();
    for fields in entries {
        text.extend(["(", &fields, "),\n"]);
    }
    text
}

impl Draft {
    pub fn add_member(&mut self, from: usize, to: usize, group: &str) {
        self.members.push(Member { ends: [from, to], group: group.into() });
    }

    fn vector(&self, components: &[f64; 3]) -> String {
        format!("{:?}", &components[..if self.is_plane { 2 } else { 3 }])
    }

    fn case_fields(&self, case: &LoadCase) -> String {
        let load = |Load { node, force }: &Load| format!("node: {node}, force: {}", self.vector(force));
        format!("name: {:?}, loads: [\n{}]", case.name, list(case.loads.iter().map(load)))
    }

    fn limit_fields(&self) -> String {
        let mut text = String::new();
        if let Some(DisplacementLimit { directions, limit }) = self.displacement_limit {
            text += &format!("displacement_limits: [(directions: {directions:?}, limit: {limit})],\n");
        }
        if !self.frequency_limits.is_empty() {
            let masses = list((0..self.nodes.len()).map(|node| format!("node: {node}, mass: {}", self.node_mass)));
            let limit = |FrequencyLimit { mode, min }: &FrequencyLimit| format!("mode: {mode}, min: {min}");
            let limits = list(self.frequency_limits.iter().map(limit));
            text += &format!("masses: [\n{masses}],\nfrequency_limits: [\n{limits}],\n");
        }
        text
    }

    /// `sizes` are the fields that give every group its sizes and checks.
    pub fn to_ron(&self, sizes: &str) -> String {
        let name = &self.name;
        // The benchmarks pose the sizing of members alone.
        let scope = if self.is_plane { "lateral_restraints: \"all\",\njoints: \"unchecked\",\n" } else { "" };
        let nodes = list(self.nodes.iter().enumerate().map(|(id, at)| format!("id: {id}, at: {}", self.vector(at))));
        let supports = list(self.supports.iter().map(|Support { node, fix }| format!("node: {node}, fix: {fix:?}")));
        let groups: BTreeSet<_> = self.members.iter().map(|member| &member.group).collect();
        let groups = list(groups.iter().map(|group| format!(r#"name: "{group}", material: "S355", {sizes}"#)));
        let members = self.members.iter().enumerate();
        let members =
            list(members.map(|(id, Member { ends, group })| format!(r#"id: {id}, nodes: {ends:?}, group: "{group}""#)));
        let cases = list(self.cases.iter().map(|case| self.case_fields(case)));
        let limits = self.limit_fields();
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
{limits}{scope})
"#
        )
    }
}
