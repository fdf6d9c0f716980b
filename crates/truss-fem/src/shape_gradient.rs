//! Exact derivatives of forces, displacements and buckling factors by the coordinates.
//!
//! A member's force is `N = (E A / L) (cᵀΔu − e)`, for its cosines `c` and its free elongation `e`. With the
//! displacements held, a change of shape alters `N`, turns it, and alters the loads that go with lengths. What that
//! leaves out of balance is solved with the factorisation at hand.

use crate::buckling::turning;
use crate::geometry::Geometry;
use crate::gradient::Row;
use crate::loading::LineLoad;
use crate::motions::BarRate;
use crate::slack::Lean;
use crate::sparse::FIELDS_AT_ONCE;
use crate::vector::{accumulate, add_scaled, dot};
use crate::{Analyzer, Buckling, Error, Motions, Quantity, Response, Solution};

/// One solved case, with its loads sorted by member.
struct SolvedCase<'a> {
    response: Response<'a>,
    case: usize,
    taut_areas: Vec<f64>,
    gravity: [f64; 3],
    thermal_strains: Vec<f64>,
    /// Each with its factor.
    line_loads: Vec<Vec<(&'a LineLoad, f64)>>,
}

/// How one case changes with one variable.
struct Change<'a> {
    solved: &'a SolvedCase<'a>,
    /// The members that the variable changes.
    rates: &'a [BarRate],
    displacements: &'a [f64],
}

impl<'a> SolvedCase<'a> {
    fn new(response: Response<'a>, case: usize) -> Self {
        let Geometry { bars, materials, .. } = response.geometry;
        let mut thermal_strains = vec![0.0; bars.len()];
        let mut line_loads = vec![Vec::new(); bars.len()];
        for (given, factor) in response.loads.given.terms(case) {
            for &(member, change) in &given.temperatures {
                thermal_strains[member] += factor * change * materials[member].thermal_expansion;
            }
            for load in &given.line_loads {
                line_loads[load.member].push((load, factor));
            }
        }
        let (taut_areas, gravity) = (response.taut_areas(case), response.loads.gravity(case));
        Self { response, case, taut_areas, gravity, thermal_strains, line_loads }
    }

    fn force(&self, member: usize) -> f64 {
        self.response.stresses(self.case)[member] * self.taut_areas[member]
    }

    /// The rate of a member's force while no node is displaced any further.
    fn held_force_rate(&self, rate: &BarRate) -> f64 {
        let Geometry { bars, dimension, .. } = self.response.geometry;
        let bar = &bars[rate.member];
        let motion = bar.relative_motion(*dimension, self.response.displacements(self.case));
        let stretching = dot(rate.cosines, motion) - self.thermal_strains[rate.member] * rate.length;
        self.taut_areas[rate.member] * bar.stiffness * stretching - self.force(rate.member) * rate.length / bar.length
    }

    fn add_unbalanced_forces(&self, rate: &BarRate, field: &mut [f64]) {
        let Geometry { bars, dimension, .. } = self.response.geometry;
        let bar = &bars[rate.member];
        let turned = rate.cosines.map(|part| -self.force(rate.member) * part);
        bar.add_opposite_forces(*dimension, add_scaled(turned, -self.held_force_rate(rate), bar.cosines), field);
        bar.add_weight(*dimension, self.response.areas[rate.member] * rate.length / bar.length, self.gravity, field);
        for &(load, factor) in &self.line_loads[rate.member] {
            let mut seen = bar.cosines;
            if let Some(axis) = load.seen_along {
                seen[axis as usize] = 0.0;
            }
            let loaded_length = dot(seen, rate.span) / dot(seen, seen).sqrt().max(f64::MIN_POSITIVE);
            for end in bar.ends {
                accumulate(&mut field[end * dimension..], 0.5 * factor * loaded_length, &load.components);
            }
        }
    }
}

impl Change<'_> {
    fn of(&self, quantity: Quantity) -> f64 {
        let through_displacements =
            quantity.value(self.solved.response.geometry, &self.solved.taut_areas, self.displacements);
        let Quantity::Force(member) = quantity else { return through_displacements };
        let own = self.rates.binary_search_by_key(&member, |rate| rate.member);
        through_displacements + own.map_or(0.0, |index| self.solved.held_force_rate(&self.rates[index]))
    }
}

impl Analyzer {
    /// Gives `take` each variable in turn, with what it does to a case.
    fn follow(
        &mut self,
        rates: &[Vec<BarRate>],
        case: usize,
        lean: Lean,
        mut take: impl FnMut(usize, Change<'_>),
    ) -> Result<(), Error> {
        self.factorize_for(Some(case), lean)?;
        let geometry = self.truss.geometry();
        let solved = &SolvedCase::new(self.results.of_lean(lean).response(geometry, &self.loads), case);
        let field_len = geometry.field_len().max(1);
        for (chunk, some) in rates.chunks(FIELDS_AT_ONCE).enumerate() {
            let mut fields = vec![0.0; some.len() * field_len];
            for (rates, field) in some.iter().zip(fields.chunks_mut(field_len)) {
                rates.iter().for_each(|rate| solved.add_unbalanced_forces(rate, field));
                geometry.keep_free_part(field);
            }
            self.factor.solve_many(self.truss.structure(), &mut fields);
            for (index, (rates, displacements)) in some.iter().zip(fields.chunks(field_len)).enumerate() {
                take(chunk * FIELDS_AT_ONCE + index, Change { solved, rates, displacements });
            }
        }
        Ok(())
    }
}

impl Solution<'_> {
    /// The derivatives of each wanted pair of a quantity and a case by each variable of shape, pair after pair.
    ///
    /// Self-weight, line loads and thermal elongations follow the lengths, and slack members stay slack. It takes one
    /// solve for each variable and case.
    ///
    /// # Errors
    /// If a move or a pair refers to nothing.
    pub fn shape_gradients(&mut self, motions: &Motions, wanted: &[(Quantity, usize)]) -> Result<Vec<f64>, Error> {
        let rates = motions.rates(self.0.truss.geometry())?;
        let rows = Row::checked(self.response(), wanted)?;
        let mut slopes = vec![0.0; rows.len() * rates.len()];
        for rows in Row::by_case(&rows, self.response().cases()) {
            self.0.follow(&rates, rows[0].case, Lean::Reported, |variable, change| {
                for row in &rows {
                    slopes[row.index * rates.len() + variable] = change.of(row.quantity);
                }
            })?;
        }
        Ok(slopes)
    }

    /// As [`buckling_gradient`](Self::buckling_gradient), by each variable of shape.
    ///
    /// # Errors
    /// If a mode was not computed, or the modes or the moves are not for this truss.
    pub fn buckling_shape_gradient(
        &mut self,
        buckling: &Buckling,
        motions: &Motions,
        a: usize,
        b: usize,
    ) -> Result<Vec<f64>, Error> {
        let mut slopes = vec![0.0; motions.variables()];
        let Some(pair) = buckling.pair(self.response(), a, b)? else { return Ok(slopes) };
        let rates = motions.rates(self.0.truss.geometry())?;
        self.0.follow(&rates, pair.case, pair.lean, |variable, change| {
            let Geometry { bars, dimension, .. } = change.solved.response.geometry;
            let motions_of = |member: usize| pair.shapes.map(|shape| bars[member].relative_motion(*dimension, shape));
            let by_force = |member| change.of(Quantity::Force(member)) * turning(&bars[member], motions_of(member));
            let mut geometric: f64 = (0..bars.len()).map(by_force).sum();
            let mut elastic = 0.0;
            for rate in change.rates {
                let (bar, [first, second]) = (&bars[rate.member], motions_of(rate.member));
                let of_stiffness = rate.of_stiffness(bar, first, second);
                elastic += change.solved.taut_areas[rate.member] * of_stiffness;
                // `turning` is `aᵀb / L`, less the stiffness over `E`.
                let of_turning = -dot(first, second) * rate.length / bar.length - of_stiffness / bar.stiffness;
                geometric += change.solved.force(rate.member) * of_turning / bar.length;
            }
            slopes[variable] = pair.factor * (elastic + pair.factor * geometric);
        })?;
        Ok(slopes)
    }
}
