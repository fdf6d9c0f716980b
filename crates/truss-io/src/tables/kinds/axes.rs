//! Which of the tables' axes the model keeps, and which way is up.

use super::nodes::Nodes;
use crate::description::LoadCase;
use crate::diagnostic::{Log, Message, Place};
use crate::direction::Direction;
use crate::point::AXES;
use crate::tables::cells::{is_among, whole_number, words};

/// Coordinates within this share of the truss's size of each other are the same.
const FLAT: f64 = 1e-6;

pub(crate) struct Axes {
    /// Two or three of the tables' axes, which become the model's in this order.
    kept: Vec<usize>,
    /// The upward direction, in the tables' axes.
    pub up: Direction,
}

impl Axes {
    /// `cases` has forces along all three axes. An export's truss is never flattened.
    pub fn choose(
        nodes: &Nodes,
        cases: &[LoadCase],
        up: Option<Direction>,
        is_export: bool,
        place: Place<'_>,
        log: &mut Log,
    ) -> Self {
        let is_loaded = |axis: usize| cases.iter().flat_map(LoadCase::forces).any(|force| force[axis] != 0.0);
        let settles =
            |axis: usize| cases.iter().flat_map(|case| &case.settlements).any(|moved| moved.displacement[axis] != 0.0);
        let is_constant = |axis: usize| {
            nodes.points.iter().all(|point| (point[axis] - nodes.points[0][axis]).abs() <= FLAT * nodes.size)
        };
        let can_go = |&axis: &usize| {
            !is_export && is_constant(axis) && !is_loaded(axis) && !settles(axis) && up.is_none_or(|up| up.axis != axis)
        };
        let dropped = (0..3).find(|&axis| !nodes.has_axis[axis]).or_else(|| (0..3).rev().find(can_go));
        let kept: Vec<usize> = (0..3).filter(|&axis| Some(axis) != dropped).collect();
        let axes = Self { up: up.unwrap_or(Direction { axis: kept[kept.len() - 1], is_reversed: false }), kept };

        let has_self_weight = cases.iter().any(|case| case.self_weight == Some(true));
        if let (Some(dropped), [first, second]) = (dropped, &axes.kept[..]) {
            let [first, second, across] = [AXES[*first], AXES[*second], AXES[dropped]];
            if axes.up.axis == dropped {
                log.fault(place, format!("up is {across}, but the nodes have only {first} and {second}"));
            } else if dropped != 2 {
                let renamed = format!("The model calls its axes {first} and {second} x and y");
                log.assume(place, format!("The truss was taken as plane, with {} up. {renamed}.", axes.up));
            } else if nodes.has_axis[dropped] {
                log.assume(
                    place,
                    format!("Every node has the same z, so the truss was taken as plane, with {} up.", axes.up),
                );
            }
        } else if up.is_none() && !is_export && has_self_weight && is_loaded(1) && !is_loaded(2) {
            let cause = "the self-weight would act along z, but no load does";
            log.fault(place, Message::hinted(cause, "say which axis is vertical, with --up y or --up z"));
        }
        axes
    }

    pub fn dimension(&self) -> usize {
        self.kept.len()
    }

    pub fn has(&self, axis: usize) -> bool {
        self.kept.contains(&axis)
    }

    /// A vector of three components in the model's axes.
    pub fn vector(&self, vector: &[f64]) -> Vec<f64> {
        self.kept.iter().map(|&axis| vector[axis]).collect()
    }

    /// The model's letters for those of the tables' axes that are marked.
    pub fn letters(&self, is_marked: [bool; 3]) -> String {
        self.kept.iter().zip(AXES).filter(|&(&axis, _)| is_marked[axis]).map(|(_, letter)| letter).collect()
    }

    /// [`up`](Self::up) in the model's axes.
    pub fn model_up(&self) -> Direction {
        Direction { axis: self.kept.iter().position(|&axis| axis == self.up.axis).unwrap_or(0), ..self.up }
    }
}

/// The axes that text such as `xy`, `X, Z` or `ux uy` names.
pub(crate) fn axes_in(text: &str) -> Option<[bool; 3]> {
    let mut is_named = [false; 3];
    let words = words(text);
    for word in words.iter().filter(|word| !is_among(word, "and e und et")) {
        let mut letters = word.chars().peekable();
        while letters.peek().is_some() {
            letters.next_if(|letter| "utdf".contains(*letter));
            let letter = letters.next()?;
            is_named[AXES.iter().position(|&axis| axis == letter)?] = true;
        }
    }
    is_named.contains(&true).then_some(is_named)
}

/// The axis that a code from 1 to 3 names.
pub(crate) fn coded_axis(text: &str) -> Option<usize> {
    whole_number(text).filter(|code| (1..=3).contains(code)).map(|code| code as usize - 1)
}

pub(crate) const CODED_AXES: &str = "The directions 1, 2 and 3 were taken as x, y and z.";
