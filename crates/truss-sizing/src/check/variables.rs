//! Shape variables, and caps on distinct sizes.

use std::collections::BTreeSet;

use truss_fem::Axis;
use truss_io::point::longest_side;
use truss_io::{Part, rounded};

use super::validator::{Names, Validator};
use crate::structure::{LARGEST_COORDINATE, Structure};
use crate::variables::{Cap, Move, ShapeVariable, values_as_drawn};

/// Each variable takes a solve in each case whenever derivatives are wanted.
const MOST_SHAPE_VARIABLES: usize = 1_000;
/// Meeting a cap takes time by the square of this.
const MOST_GROUPS_IN_A_CAP: usize = 2_000;
/// The share of the truss's size by which rounding may put a node off the place that its variables give it.
const AS_DRAWN_WITHIN: f64 = 0.002;

impl Validator<'_> {
    pub(super) fn shape_variables(&mut self, nodes: &Names) -> Vec<ShapeVariable> {
        let entries = &self.description.shape;
        if entries.len() > MOST_SHAPE_VARIABLES {
            let message =
                format!("has {} shape variables, more than the limit of {MOST_SHAPE_VARIABLES}", entries.len());
            self.log.fault(self.whole(), message);
            return Vec::new();
        }
        self.names("shape variable", Part::Shape, entries.iter().map(|entry| entry.name.clone()));
        let mut moves_before = 0;
        let mut variables = Vec::new();
        for (index, entry) in entries.iter().enumerate() {
            let place = self.place(Part::Shape, index);
            let owner = || format!("shape variable {:?}", entry.name);
            let [least, greatest] = match entry.range[..] {
                [least, greatest] if least <= greatest && least.abs().max(greatest.abs()) <= LARGEST_COORDINATE => {
                    [least, greatest]
                }
                _ => {
                    self.log.fault(
                        place.field("range"),
                        format!("{} needs a range of two finite numbers, the least first", owner()),
                    );
                    [0.0; 2]
                }
            };
            if entry.moves.is_empty() {
                self.log.fault(place, format!("{} moves nothing", owner()));
            }
            let moves = self.moves(entry, moves_before, nodes);
            moves_before += entry.moves.len();
            variables.push(ShapeVariable { least, greatest, moves });
        }
        variables
    }

    fn moves(&mut self, variable: &truss_io::ShapeVariable, moves_before: usize, nodes: &Names) -> Vec<Move> {
        let owner = || format!("shape variable {:?}", variable.name);
        let letters = &["x", "y", "z"][..self.dimension];
        let mut seen = BTreeSet::new();
        let mut moves = Vec::new();
        for (index, entry) in variable.moves.iter().enumerate() {
            let place = self.place(Part::Moves, moves_before + index);
            let name = entry.node.to_string();
            let node = self.find(nodes, &name, place.field("node"), owner);
            let (factor, offset) = (entry.factor.unwrap_or(1.0), entry.offset.unwrap_or(0.0));
            let axis = letters.iter().position(|letter| letter.eq_ignore_ascii_case(entry.axis.trim()));
            let cause = match axis {
                None => format!("along {:?}, but needs one of the axes {}", entry.axis, letters.join(", ")),
                Some(_) if !(factor.is_finite() && offset.is_finite()) => {
                    "by a factor or an offset that is not finite".into()
                }
                Some(axis) if node.is_some_and(|node| !seen.insert((node, axis))) => {
                    format!("twice along {}", letters[axis])
                }
                Some(axis) => {
                    moves.extend(node.map(|node| Move { node, axis: Axis::ALL[axis], factor, offset }));
                    continue;
                }
            };
            self.log.fault(place, format!("{} moves node {name:?} {cause}", owner()));
        }
        moves
    }

    /// A forgotten offset puts a node far from where it was meant to be.
    pub fn warn_of_shapes_not_as_drawn(&mut self, structure: &Structure, variables: &[ShapeVariable]) {
        let tolerance = AS_DRAWN_WITHIN * longest_side(structure.points.iter().copied()).length;
        let drawn = values_as_drawn(variables, &structure.points);
        let names = self.description.shape.iter().map(|entry| &entry.name);
        let cause =
            "has no value that puts its nodes where they are drawn; a coordinate becomes offset + factor × value";
        self.warn_of_each(Part::Shape, "shape variable", names, |index| drawn[index].1 > tolerance, cause);
        for (index, (variable, &(value, _))) in variables.iter().zip(&drawn).enumerate() {
            let width = variable.greatest - variable.least;
            if width > 0.0 && (variable.least - value).max(value - variable.greatest) > 2.0 * width {
                let name = &self.description.shape[index].name;
                let cause = "far outside its range; a coordinate becomes offset + factor × value, whatever it was";
                self.log.warn(
                    self.place(Part::Shape, index),
                    format!("shape variable {name:?} is drawn at {}, {cause}", rounded(value)),
                );
            }
        }
    }

    pub(super) fn caps(&mut self, groups: &Names) -> Vec<Cap> {
        const OWNER: &str = "a cap on distinct sizes";
        let description = self.description;
        let is_open =
            |&group: &usize| description.groups[group].area.is_none() && description.groups[group].section.is_none();
        let mut caps = Vec::new();
        for (index, entry) in description.max_distinct_sizes.iter().enumerate() {
            let place = self.place(Part::DistinctSizes, index);
            let capped: BTreeSet<usize> = match &entry.groups {
                Some(names) => names
                    .iter()
                    .filter_map(|name| self.find(groups, name, place.field("groups"), || OWNER.into()))
                    .collect(),
                None => (0..description.groups.len()).filter(is_open).collect(),
            };
            if entry.count == 0 {
                self.log.fault(place, format!("{OWNER} needs a count of 1 or more"));
            } else if entry.groups.as_ref().is_some_and(Vec::is_empty) {
                self.log.fault(place, format!("{OWNER} has an empty list of groups; leave it out to cap all"));
            } else if capped.len() > MOST_GROUPS_IN_A_CAP {
                self.log.fault(
                    place,
                    format!("{OWNER} has {} groups, more than the limit of {MOST_GROUPS_IN_A_CAP}", capped.len()),
                );
            }
            caps.push(Cap { count: entry.count, groups: capped.into_iter().collect() });
        }
        caps
    }
}
