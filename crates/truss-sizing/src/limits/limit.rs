//! What each kind of limit provides.

use std::fmt::Debug;

use ga_core::structured::Capacity;
use ga_core::{Coupling, RowBuilder, Sensitivities, Subject};
use truss_fem::{Axis, Error, Response, Solution};
use truss_io::Id;

use super::demand::{Demand, Slopes};
use super::trial::Trial;
use crate::results::Analysis;
use crate::structure::Structure;

/// The relative step that differentiates a capacity by its area.
const DIFFERENCE_STEP: f64 = 1e-6;

/// One kind of limit in one variant. Any type that does the three jobs is one.
pub(super) trait Limit: Evaluate + Linearize + Report + Debug + Send + Sync {
    fn boxed_clone(&self) -> Box<dyn Limit>;
}

impl<T: Evaluate + Linearize + Report + Clone + Debug + Send + Sync + 'static> Limit for T {
    fn boxed_clone(&self) -> Box<dyn Limit> {
        Box::new(self.clone())
    }
}

/// Works out the constraints of a limit. Each is a ratio of demand to capacity, less 1, and they are numbered from 0.
pub(super) trait Evaluate {
    /// How many constraints it has.
    fn constraints(&self) -> usize;

    /// Whether it implements [`analyze_further`](Self::analyze_further).
    fn needs_further_analysis(&self) -> bool {
        false
    }

    /// Computes and keeps what it needs beyond the static response, while the stiffness is factorised.
    fn analyze_further(&mut self, _trial: &Trial<'_>, _solution: &mut Solution<'_>) -> Result<(), Error> {
        Ok(())
    }

    /// Fills in its constraints, with NaN for one that cannot be worked out. Searches spend their time here, so it
    /// must not allocate.
    fn evaluate(&mut self, trial: &Trial<'_>, response: &Response<'_>, out: &mut [f64]);

    /// Whether the loads of this case matter to it.
    fn applies_in(&self, _case: usize) -> bool {
        false
    }

    /// Whether it limits the forces, and not the displacements.
    fn is_on_strength(&self) -> bool {
        false
    }

    /// The limit that takes its place once equilibrium holds in the displaced position, if that is another.
    fn to_second_order(&self, _structure: &Structure) -> Option<Box<dyn Limit>> {
        None
    }

    /// The highest utilisation among its limits on the forces or displacements of one case.
    fn worst_in(&mut self, _trial: &Trial<'_>, _response: &Response<'_>, _case: usize) -> Option<Worst> {
        None
    }
}

/// Gives a search the derivatives of a limit. A limit on forces or displacements lists its demands, which get their
/// derivatives together. Any other adds its own rows.
pub(super) trait Linearize {
    /// Its limits on forces and displacements that are worth derivatives. All kinds together get `allowance` of them.
    fn demands(&mut self, _trial: &Trial<'_>, _response: &Response<'_>, _allowance: usize) -> Vec<Demand> {
        Vec::new()
    }

    /// Adds how the design changes the capacity for one of its demands. The demand's own `slopes`, if it was given
    /// any, are put in the row afterwards.
    fn add_capacity_terms(
        &self,
        _trial: &Trial<'_>,
        _demand: &Demand,
        _row: &mut RowBuilder<'_>,
        _slopes: Option<&mut Slopes<'_>>,
    ) {
    }

    /// How the capacity for one of its demands depends on a size, if it does.
    fn capacity(&self, _trial: &Trial<'_>, _demand: &Demand) -> Option<Capacity> {
        None
    }

    /// That capacity over the present one, at these places in the list of sizes.
    fn capacity_ratios(&self, _trial: &Trial<'_>, _demand: &Demand, choices: &[usize]) -> Vec<f64> {
        vec![1.0; choices.len()]
    }

    /// Adds the rows of its limits on anything else.
    fn add_rows(
        &mut self,
        _trial: &Trial<'_>,
        _solution: &mut Solution<'_>,
        _rows: &mut Rows<'_>,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// Whether its rows include their slopes by the shape. If not, those are found by differences of its constraints.
    fn has_shape_slopes(&self) -> bool {
        true
    }
}

/// Says what a limit has found in a final design.
pub(super) trait Report {
    /// What it has assumed, as sentences.
    fn assumptions(&self, _structure: &Structure) -> Vec<String> {
        Vec::new()
    }

    /// Writes its results into an analysis that already has the geometry and the response.
    fn report(&mut self, trial: &Trial<'_>, response: &Response<'_>, analysis: &mut Analysis);
}

/// The highest of some utilisations, and where it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct Worst {
    pub spot: Spot,
    pub utilization: f64,
}

/// Where a utilisation is, by the index of a member or a node.
#[derive(Clone, Copy, Debug)]
pub(super) enum Spot {
    Member(usize),
    Node(usize, Axis),
    /// Between a member's nodes.
    Span(usize, Axis),
    Joint(usize),
}

impl Spot {
    /// `written` gives the text of an id.
    pub fn name(self, analysis: &Analysis, written: impl Fn(&Id) -> String) -> String {
        let node = |node: usize| written(&analysis.nodes[node].id);
        let member = |member: usize| written(&analysis.members[member].id);
        match self {
            Self::Member(index) => format!("member {}", member(index)),
            Self::Node(index, axis) => format!("node {} along {axis}", node(index)),
            Self::Span(index, axis) => format!("member {} along {axis}", member(index)),
            Self::Joint(index) => format!("joint {}", node(index)),
        }
    }
}

impl Worst {
    /// The first of the highest.
    pub fn of(all: impl IntoIterator<Item = Self>) -> Option<Self> {
        all.into_iter().reduce(|worst, next| if next.utilization > worst.utilization { next } else { worst })
    }
}

/// Takes the rows of one kind of limit, by its own numbering.
pub(super) struct Rows<'a> {
    sensitivities: &'a mut Sensitivities,
    first_constraint: usize,
}

impl<'a> Rows<'a> {
    pub fn new(sensitivities: &'a mut Sensitivities, first_constraint: usize) -> Self {
        Self { sensitivities, first_constraint }
    }

    pub fn add_coupling(&mut self, coupling: Coupling) {
        self.sensitivities.add_coupling(coupling);
    }

    pub fn add(&mut self, constraint: usize, utilization: f64) -> RowBuilder<'_> {
        self.sensitivities.add(Subject::Inequality(self.first_constraint + constraint), utilization - 1.0)
    }
}

/// The derivative of `ln function` by the area, by central differences.
pub(super) fn logarithmic_slope(area: f64, function: impl Fn(f64) -> f64) -> f64 {
    let difference = function(area * (1.0 + DIFFERENCE_STEP)) - function(area * (1.0 - DIFFERENCE_STEP));
    difference / (2.0 * DIFFERENCE_STEP * area * function(area))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithmic_slope_of_a_power_is_its_exponent_over_the_area() {
        for area in [1e-6, 3.0, 1e6] {
            let slope = logarithmic_slope(area, |area| 7.0 * area.powf(1.5));
            assert!((slope * area - 1.5).abs() < 1e-8);
        }
    }
}
