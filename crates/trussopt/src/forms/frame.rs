//! Nodes whose places follow one depth, and the members between them.

use truss_sizing::description::{Description, Group, Member, Move, Node, ShapeVariable};

/// The name of every form's material.
pub const STEEL: &str = "S355";

/// A coordinate that follows the depth, as `offset + factor × depth`.
#[derive(Clone, Copy)]
pub struct Coordinate {
    pub offset: f64,
    pub factor: f64,
}

impl Coordinate {
    pub fn fixed(offset: f64) -> Self {
        Self { offset, factor: 0.0 }
    }

    fn at(self, depth: f64) -> f64 {
        rounded(self.offset) + rounded(self.factor) * depth
    }
}

/// Rounds to five decimals, so that the file is readable and chords stay straight.
pub fn rounded(value: f64) -> f64 {
    (value * 1e5).round() / 1e5 + 0.0
}

/// A range for the depth between two guesses, in whole decimetres.
pub fn usual_range(least: f64, greatest: f64) -> [f64; 2] {
    [least, greatest].map(|depth| (depth * 10.0).round().max(1.0) / 10.0)
}

#[derive(Default)]
pub struct Frame {
    nodes: Vec<(String, Vec<Coordinate>)>,
    members: Vec<([usize; 2], String)>,
}

impl Frame {
    pub fn node(&mut self, name: String, at: impl Into<Vec<Coordinate>>) -> usize {
        self.nodes.push((name, at.into()));
        self.nodes.len() - 1
    }

    pub fn member(&mut self, from: usize, to: usize, group: &str) {
        self.members.push(([from, to], group.into()));
    }

    pub fn name(&self, node: usize) -> &str {
        &self.nodes[node].0
    }

    /// Counts the nodes of a plane truss, other than those in `except`, at which two members meet at less than so many degrees.
    pub fn sharp_joints(&self, depth: f64, degrees: f64, except: &[usize]) -> usize {
        let mut directions = vec![Vec::new(); self.nodes.len()];
        for [near, far] in self.members.iter().flat_map(|&([a, b], _)| [[a, b], [b, a]]) {
            let [x, y] = [0, 1].map(|axis| self.nodes[far].1[axis].at(depth) - self.nodes[near].1[axis].at(depth));
            directions[near].push(y.atan2(x).to_degrees());
        }
        let is_sharp = |own: &[f64]| {
            let mut gaps =
                own.iter().enumerate().flat_map(|(place, a)| own[..place].iter().map(move |b| (a - b).abs()));
            gaps.any(|gap| gap.min(360.0 - gap) < degrees)
        };
        directions.iter().enumerate().filter(|(node, own)| !except.contains(node) && is_sharp(own)).count()
    }

    /// Adds its nodes at the depth `drawn`, its members, and their groups, which choose from a catalogue.
    pub fn add_to(&self, truss: Description, drawn: f64, catalog: &str) -> Description {
        let nodes = self.nodes.iter().map(|(name, at)| {
            Node::new(name.as_str(), at.iter().map(|own| rounded(own.at(drawn))).collect::<Vec<_>>())
        });
        let members = self
            .members
            .iter()
            .zip(1..)
            .map(|(([from, to], group), id)| Member::new(id, self.name(*from), self.name(*to), group));
        let mut groups: Vec<Group> = Vec::new();
        for (_, name) in &self.members {
            if groups.iter().all(|group| group.name != *name) {
                groups.push(Group::new(name, STEEL).with_catalog(catalog).with_code("EN1993"));
            }
        }
        truss.with_nodes(nodes).with_groups(groups).with_members(members)
    }

    /// The depth as a variable that moves the nodes. `None` if the range leaves nothing to choose.
    pub fn shape_variable(&self, name: &str, [least, greatest]: [f64; 2]) -> Option<ShapeVariable> {
        let mut moves = Vec::new();
        for (node, at) in &self.nodes {
            for (axis, own) in ["x", "y", "z"].into_iter().zip(at).filter(|(_, own)| own.factor != 0.0) {
                let mut entry = Move::new(node.as_str(), axis);
                entry.factor = Some(rounded(own.factor)).filter(|&factor| factor != 1.0);
                entry.offset = Some(rounded(own.offset)).filter(|&offset| offset != 0.0);
                moves.push(entry);
            }
        }
        (least < greatest).then(|| ShapeVariable::new(name, least, greatest).with_moves(moves))
    }
}
