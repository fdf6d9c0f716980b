//! Equilibrium in the displaced position, which finds the snap-through that a linear analysis cannot.

mod limit_gradient;
mod path;
mod state;

use std::sync::Arc;

use crate::gradient::{Jacobian, Row};
use crate::loads::Loads;
use crate::results::Results;
use crate::sparse::SparseFactor;
use crate::vector::accumulate;
use crate::{Error, Grouping, Quantity, Response, Solution, Truss};
use path::{AT_REST, Path};
use state::{LoadedTruss, Position, State};

/// Each case of one design, loaded from nothing with its members turning as they will. The material stays elastic.
#[derive(Clone, Debug)]
pub struct LargeDisplacements {
    truss: Truss,
    loads: Arc<Loads>,
    results: Results,
    /// Of each case: 1, or the most that it carries.
    load_factors: Vec<f64>,
    /// The last stable equilibrium of each case that has one.
    limits: Vec<Option<Position>>,
}

impl Solution<'_> {
    /// Raises the loads of each case to their full value, and on to the factor `up_to` if that is above 1, or until the
    /// truss snaps through or buckles. Strains and settlements rise with them.
    ///
    /// A snap of bars that rise by less than 0.2° may be missed.
    ///
    /// # Errors
    /// If `up_to` is not finite, or the factor does not fit in memory.
    pub fn large_displacements(&self, up_to: f64) -> Result<LargeDisplacements, Error> {
        Error::check_finite("greatest load factor of case", 0, up_to)?;
        let linear = self.response();
        let (truss, loads) = (&self.0.truss, &self.0.loads);
        let geometry = truss.geometry();
        let mut factor = SparseFactor::new(&truss.structure().pattern)?;
        let mut results = Results { areas: linear.areas.to_vec(), fields: vec![], stresses: vec![], slack: vec![] };
        let (mut load_factors, mut limits) = (Vec::new(), Vec::new());
        for case in 0..linear.cases() {
            let loaded = LoadedTruss::new(truss.structure(), linear.areas, loads.applied(geometry, case));
            let mut path = Path::new(&loaded, &mut factor, linear.displacements(case));
            let carries_all = path.follow_to(1.0);
            let state = loaded.state(path.reached.clone());
            results.fields.extend(state.displacements);
            results.stresses.extend(state.stresses);
            results.slack.extend(state.members.iter().map(|member| member.along == 0.0));
            load_factors.push(state.position.load_factor);
            limits.push((!(carries_all && path.follow_to(up_to))).then_some(path.reached));
        }
        Ok(LargeDisplacements { truss: truss.clone(), loads: loads.clone(), results, load_factors, limits })
    }
}

impl LargeDisplacements {
    /// The results of each case at its full load or, if it cannot carry that, at its [limit](Self::limit_load).
    pub fn response(&self) -> Response<'_> {
        Response { displaced_at: &self.load_factors, ..self.results.response(self.truss.geometry(), &self.loads) }
    }

    /// The factor on a case's loads at which its equilibrium ends or turns unstable, if that was met. It errs on the
    /// low side, by about 10⁻⁶.
    pub fn limit_load(&self, case: usize) -> Option<f64> {
        Some(self.limits.get(case)?.as_ref()?.load_factor)
    }

    /// As [`Solution::gradients`], for the cases that carry their full load.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or a pair refers to nothing or to another case.
    pub fn gradients(&self, grouping: &Grouping, wanted: &[(Quantity, usize)]) -> Result<Vec<f64>, Error> {
        let response = self.response();
        let rows = Row::checked(response, grouping, wanted)?;
        let mut slopes = vec![0.0; rows.len() * grouping.members.len()];
        for rows in Row::by_case(&rows, response.cases()) {
            let case = rows[0].case;
            let load_factor = self.load_factors[case];
            Error::check(load_factor == 1.0, "share of the load carried in case", case, load_factor, "1")?;
            let loaded = self.loaded(case);
            let mut free = response.displacements(case).to_vec();
            if let Some(imposed) = &loaded.imposed {
                accumulate(&mut free, -1.0, &imposed.settlements);
            }
            let (state, mut factor) = factorized(&loaded, Position { load_factor, free })?;
            let (geometry, areas) = (&loaded.displaced_geometry(&state), &response.taut_areas(case));
            let solve = &mut |fields: &mut [f64]| loaded.solve(&mut factor, fields);
            Jacobian { solve, response: Response { geometry, areas, ..response }, grouping, slopes: &mut slopes }
                .fill(&rows);
        }
        Ok(slopes)
    }

    /// The derivative of a case's [limit load](Self::limit_load) by each group's area, to about 10⁻³. Where several
    /// modes give way at once, it is that of one of them.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or the case met no limit.
    pub fn limit_load_gradient(&self, grouping: &Grouping, case: usize) -> Result<Vec<f64>, Error> {
        grouping.check_members(self.truss.members())?;
        Error::check_index("case", case, self.limits.len())?;
        let none_met =
            Error::Value { what: "limit load of case", index: case, value: f64::INFINITY, expected: "finite" };
        let loaded = self.loaded(case);
        let (state, mut factor) = factorized(&loaded, self.limits[case].clone().ok_or(none_met)?)?;
        Ok(limit_gradient::by_areas(&loaded, &state, &mut factor, self.loads.gravity(case), grouping))
    }

    fn loaded(&self, case: usize) -> LoadedTruss<'_> {
        LoadedTruss::new(self.truss.structure(), &self.results.areas, self.loads.applied(self.truss.geometry(), case))
    }
}

fn factorized(loaded: &LoadedTruss<'_>, position: Position) -> Result<(State, SparseFactor), Error> {
    let state = loaded.state(position);
    let mut factor = SparseFactor::new(&loaded.structure.pattern)?;
    if loaded.factorize(&state, &AT_REST, &mut factor) { Ok((state, factor)) } else { Err(Error::IllConditioned) }
}
