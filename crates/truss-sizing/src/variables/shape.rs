//! Variables that move the nodes.

use ga_core::Variable;
use truss_fem::{Axis, Motions};
use truss_io::Node;
use truss_io::point::{Point, dot, minus};

use crate::structure::Structure;

#[derive(Clone, Debug)]
pub(crate) struct ShapeVariable {
    pub least: f64,
    pub greatest: f64,
    pub moves: Vec<Move>,
}

/// Adds `offset + factor × value` to a coordinate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Move {
    pub node: usize,
    pub axis: Axis,
    pub factor: f64,
    pub offset: f64,
}

/// How one variable changes a member.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MemberRate {
    pub variable: usize,
    /// The vector from its first end to its second.
    pub span: Point,
    /// Its length, and that between lateral restraints.
    pub lengths: [f64; 2],
}

#[derive(Debug)]
pub(crate) struct ShapeVariables {
    pub list: Vec<ShapeVariable>,
    pub(super) motions: Motions,
    /// By member, and empty without variables.
    member_rates: Vec<Vec<MemberRate>>,
}

impl ShapeVariables {
    pub(super) fn new(list: Vec<ShapeVariable>, structure: &Structure) -> Self {
        let motions = list.iter().fold(Motions::new(), |motions, variable| {
            motions.with_variable(variable.moves.iter().map(|own| (own.node, own.axis, own.factor)))
        });
        let member_rates = if list.is_empty() { Vec::new() } else { member_rates(&list, structure) };
        Self { list, motions, member_rates }
    }

    pub(super) fn domains(&self) -> impl Iterator<Item = Variable> {
        self.list.iter().map(|variable| Variable::real(variable.least, variable.greatest))
    }

    pub fn rates(&self, member: usize) -> &[MemberRate] {
        self.member_rates.get(member).map_or(&[], Vec::as_slice)
    }
}

/// Gives the coordinates that the variables set their values. Without `values`, all stay as they are.
pub(crate) fn move_nodes(variables: &[ShapeVariable], values: &[f64], nodes: &mut [Node]) {
    let moves = || {
        variables.iter().zip(values).flat_map(|(variable, value)| variable.moves.iter().map(move |own| (own, value)))
    };
    for (own, _) in moves() {
        nodes[own.node].at[own.axis as usize] = 0.0;
    }
    for (own, value) in moves() {
        nodes[own.node].at[own.axis as usize] += own.offset + own.factor * value;
    }
}

/// The values that come nearest to the geometry as drawn, whatever their ranges, and how far each then leaves the worst
/// of its coordinates from there. It is a least-squares fit by Gauss–Seidel.
pub(crate) fn values_as_drawn(variables: &[ShapeVariable], points: &[Point]) -> Vec<(f64, f64)> {
    const SWEEPS: usize = 100;
    let mut residuals = points.to_vec();
    for own in variables.iter().flat_map(|variable| &variable.moves) {
        residuals[own.node][own.axis as usize] -= own.offset;
    }
    let mut values = vec![0.0; variables.len()];
    for _ in 0..SWEEPS {
        for (ShapeVariable { moves, .. }, value) in variables.iter().zip(&mut values) {
            let pull: f64 = moves.iter().map(|own| own.factor * residuals[own.node][own.axis as usize]).sum();
            let step = pull / moves.iter().map(|own| own.factor * own.factor).sum::<f64>().max(f64::MIN_POSITIVE);
            moves.iter().for_each(|own| residuals[own.node][own.axis as usize] -= own.factor * step);
            *value += step;
        }
    }
    let miss = |variable: &ShapeVariable| {
        variable.moves.iter().map(|own| residuals[own.node][own.axis as usize].abs()).fold(0.0, f64::max)
    };
    values.into_iter().zip(variables.iter().map(miss)).collect()
}

/// A member gets a rate for each variable that moves one of its ends against the other, even if that is 0 just now.
fn member_rates(variables: &[ShapeVariable], structure: &Structure) -> Vec<Vec<MemberRate>> {
    let Structure { members, points, lateral, .. } = structure;
    let runs = &lateral.runs;
    let mut all = vec![Vec::new(); members.len()];
    for (variable, ShapeVariable { moves, .. }) in variables.iter().enumerate() {
        let mut motions = vec![[0.0; 3]; points.len()];
        moves.iter().for_each(|own| motions[own.node][own.axis as usize] += own.factor);
        let unmoved = MemberRate { variable, span: [0.0; 3], lengths: [0.0; 2] };
        let mut rates: Vec<Option<MemberRate>> = Vec::with_capacity(members.len());
        for member in members {
            let [now, span] = [points, &motions].map(|field| minus(field[member.ends[1]], field[member.ends[0]]));
            rates.push((span != [0.0; 3]).then(|| MemberRate {
                variable,
                span,
                lengths: [dot(now, span) / member.length; 2],
            }));
        }
        for run in runs {
            let of_members = run.members.iter().filter_map(|&member| Some(rates[member]?.lengths[0]));
            if let Some(of_run) = of_members.reduce(|sum, rate| sum + rate) {
                run.members.iter().for_each(|&member| rates[member].get_or_insert(unmoved).lengths[1] = of_run);
            }
        }
        all.iter_mut().zip(rates).for_each(|(own, rate)| own.extend(rate));
    }
    all
}
