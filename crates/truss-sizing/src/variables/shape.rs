//! Variables that move the nodes.

use ga_core::Variable;
use truss_fem::{Axis, Motions};

use crate::structure::{Member, Point, Structure};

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

/// How fast one variable changes a member.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MemberRate {
    pub variable: usize,
    /// The rate of the vector from its first end to its second.
    pub span: Point,
    /// The rates of its length, and of that between lateral restraints.
    pub lengths: [f64; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct ShapeVariables {
    pub list: Vec<ShapeVariable>,
    pub(super) motions: Motions,
    /// The rates of each member. Empty without variables.
    member_rates: Vec<Vec<MemberRate>>,
}

impl ShapeVariables {
    pub(super) fn new(list: Vec<ShapeVariable>, structure: &Structure) -> Self {
        let motions = list.iter().fold(Motions::new(), |motions, variable| {
            motions.with_variable(variable.moves.iter().map(|own| (own.node, own.axis, own.factor)))
        });
        let members = if list.is_empty() { 0 } else { structure.members.len() };
        let mut shape = Self { list, motions, member_rates: vec![Vec::new(); members] };
        shape.follow(structure);
        shape
    }

    /// Works out the rates where the structure's nodes now are. A member gets one for each variable that moves one of
    /// its ends against the other, even if its length does not change just now.
    pub fn follow(&mut self, structure: &Structure) {
        self.member_rates.iter_mut().for_each(Vec::clear);
        let is_braced = |member: &Member| structure.groups[member.group].braced_every == Some(member.lateral_length);
        for (variable, ShapeVariable { moves, .. }) in self.list.iter().enumerate() {
            let mut motions = vec![Point::zeros(); structure.points.len()];
            moves.iter().for_each(|own| motions[own.node][own.axis as usize] += own.factor);
            let rate = |member: &Member| {
                let span = motions[member.ends[1]] - motions[member.ends[0]];
                let length = structure.skeleton().vector(member).dot(&span) / member.length;
                let aside = if is_braced(member) { 0.0 } else { length };
                (span != Point::zeros()).then_some(MemberRate { variable, span, lengths: [length, aside] })
            };
            let mut rates: Vec<Option<MemberRate>> = structure.members.iter().map(rate).collect();
            let unmoved = MemberRate { variable, span: Point::zeros(), lengths: [0.0; 2] };
            for run in &structure.lateral.runs {
                let of_members = run.members.iter().filter_map(|&member| Some(rates[member]?.lengths[0]));
                if let Some(of_run) = of_members.reduce(|sum, rate| sum + rate) {
                    run.members.iter().for_each(|&member| rates[member].get_or_insert(unmoved).lengths[1] = of_run);
                }
            }
            self.member_rates.iter_mut().zip(rates).for_each(|(own, rate)| own.extend(rate));
        }
    }

    pub(super) fn domains(&self) -> impl Iterator<Item = Variable> {
        self.list.iter().map(|variable| Variable::real(variable.least, variable.greatest))
    }

    pub fn rates(&self, member: usize) -> &[MemberRate] {
        self.member_rates.get(member).map_or(&[], Vec::as_slice)
    }
}

/// Where these values of the variables put the nodes. Without `values`, all are where they are `drawn`.
pub(crate) fn moved_points(variables: &[ShapeVariable], values: &[f64], drawn: &[Point]) -> Vec<Point> {
    let mut points = drawn.to_vec();
    let moves = || {
        variables.iter().zip(values).flat_map(|(variable, value)| variable.moves.iter().map(move |own| (own, value)))
    };
    for (own, _) in moves() {
        points[own.node][own.axis as usize] = 0.0;
    }
    for (own, value) in moves() {
        points[own.node][own.axis as usize] += own.offset + own.factor * value;
    }
    points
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
