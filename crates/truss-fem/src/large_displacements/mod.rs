//! Equilibrium in the displaced position, which finds the snap-through that a linear analysis cannot.

mod criterion;
mod path;
mod soft_modes;
mod state;

use std::sync::Arc;

use crate::gradient::{Jacobian, Row};
use crate::loads::Loads;
use crate::results::Results;
use crate::slack::Lean;
use crate::sparse::SparseFactor;
use crate::vector::{accumulate, inner_product};
use crate::{Analyzer, Error, Grouping, Quantity, Response, Solution, Truss, parallel};
use criterion::{Criterion, Judge};
use path::{AT_REST, Path};
use state::{LoadedTruss, Position, State};

/// Other modes are judged at this share of the limit load, where the first does not yet drown them.
const SHORT_OF_LIMIT: f64 = 0.99;

/// Each case of one design, loaded from nothing with its members turning as they will. The material stays elastic.
#[derive(Clone, Debug)]
pub struct LargeDisplacements {
    truss: Truss,
    loads: Arc<Loads>,
    results: Results,
    /// Of each case: 1, or the most that it carries.
    load_factors: Vec<f64>,
    ends: Vec<End>,
}

/// Where the path of one case was left.
#[derive(Clone, Debug)]
struct End {
    position: Position,
    /// Whether no stable equilibrium lies beyond.
    is_limit: bool,
    /// The displacements of the linear analysis, along which the path sets out.
    linear: Vec<f64>,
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
        let has_play = self.0.results.has_play.clone();
        let mut results = Results { areas: linear.areas.to_vec(), has_play, ..Results::default() };
        results.fields.try_reserve_exact(linear.displacements.len()).map_err(|_| Error::TooLarge)?;
        results.stresses.try_reserve_exact(linear.stresses.len()).map_err(|_| Error::TooLarge)?;
        let (mut load_factors, mut ends) = (Vec::new(), Vec::new());
        let (analyzer, cases) = (&*self.0, Vec::from_iter(0..linear.cases()));
        for followed in parallel::each_case(truss.structure(), &cases, |case| follow(analyzer, case, up_to)) {
            let (state, end) = followed?;
            ends.push(end);
            results.fields.extend(state.displacements);
            results.stresses.extend(state.stresses);
            results.slack.extend(state.members.iter().map(|member| member.along == 0.0));
            load_factors.push(state.position.load_factor);
        }
        Ok(LargeDisplacements { truss: truss.clone(), loads: loads.clone(), results, load_factors, ends })
    }
}

/// The state of one case under its full load, or the most that it carries, and the end of its path.
fn follow(analyzer: &Analyzer, case: usize, up_to: f64) -> Result<(State, End), Error> {
    let Analyzer { truss, loads, results, .. } = analyzer;
    let geometry = truss.geometry();
    let mut factor = SparseFactor::new(&truss.structure().pattern)?;
    let loaded = LoadedTruss::new(truss.structure(), &results.areas, loads.applied(geometry, case));
    let mut follow_lean = |lean| {
        let linear = results.of_lean(lean).response(geometry, loads).displacements(case);
        let mut path = Path::new(&loaded, &mut factor, linear).with_first_tangent(&analyzer.factor);
        let carries_all = path.follow_to(1.0);
        let carried = path.reached.clone();
        let is_limit = !(carries_all && path.follow_to(up_to));
        (carried, End { position: path.reached, is_limit, linear: linear.to_vec() })
    };
    let (mut carried, mut end) = follow_lean(Lean::Reported);
    if results.response(geometry, loads).has_play(case) {
        let (other, other_end) = follow_lean(Lean::Other);
        let safety = |at: &Position| (at.load_factor, -inner_product(&at.free, &at.free));
        if safety(&other) < safety(&carried) {
            carried = other;
        }
        if safety(&other_end.position) < safety(&end.position) {
            end = other_end;
        }
    }
    Ok((loaded.state(carried), end))
}

impl LargeDisplacements {
    /// The results of each case at its full load or, if it cannot carry that, at its [limit](Self::limit_load).
    pub fn response(&self) -> Response<'_> {
        Response { displaced_at: &self.load_factors, ..self.results.response(self.truss.geometry(), &self.loads) }
    }

    /// The factor on a case's loads at which its equilibrium ends or turns unstable, if that was met. It errs on the
    /// low side, by about 10⁻⁶.
    pub fn limit_load(&self, case: usize) -> Option<f64> {
        self.ends.get(case).filter(|end| end.is_limit).map(|end| end.position.load_factor)
    }

    /// As [`Solution::gradients`], for the cases that carry their full load.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or a pair refers to nothing or to another case.
    pub fn gradients(&self, grouping: &Grouping, wanted: &[(Quantity, usize)]) -> Result<Vec<f64>, Error> {
        let response = self.response();
        grouping.check_members(self.truss.members())?;
        let rows = Row::checked(response, wanted)?;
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

    /// The derivative of a case's [limit load](Self::limit_load) by each group's area, to within 1%. Where several
    /// modes give way at once, it is that of one of them.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or the case met no limit.
    pub fn limit_load_gradient(&self, grouping: &Grouping, case: usize) -> Result<Vec<f64>, Error> {
        let end = self.end(grouping, case)?;
        Error::check_finite("limit load of case", case, self.limit_load(case).unwrap_or(f64::INFINITY))?;
        let criteria = self.criteria(grouping, case, end.position.clone(), 1)?;
        criteria.first().map(Criterion::load_gradient).ok_or(Error::IllConditioned)
    }

    /// Estimates of the load factors at which up to `count` further modes would give way, each with its gradient. They
    /// are rough, but become right as a mode comes to share the limit load, and so can steer a search.
    #[doc(hidden)]
    pub fn coming_limit_loads(
        &self,
        grouping: &Grouping,
        case: usize,
        count: usize,
    ) -> Result<Vec<(f64, Vec<f64>)>, Error> {
        let end = self.end(grouping, case)?;
        let reached = end.position.load_factor;
        let mut position = end.position.clone();
        if end.is_limit {
            let loaded = self.loaded(case);
            let mut factor = SparseFactor::new(&loaded.structure.pattern)?;
            let mut path = Path::new(&loaded, &mut factor, &end.linear);
            path.follow_to(SHORT_OF_LIMIT * reached);
            position = path.reached;
        }
        let mut criteria = self.criteria(grouping, case, position, count)?;
        criteria.retain(|criterion| criterion.margin().is_finite());
        // Towards a limit point, the square of the stiffness falls in proportion to the load.
        let margin = |criterion: &Criterion| 0.5 * criterion.margin();
        let of_limit = criteria.first().filter(|_| end.is_limit).map_or(0.0, margin);
        let estimates = criteria.iter().skip(usize::from(end.is_limit)).map(|criterion| {
            let load_factor = reached + margin(criterion) - of_limit;
            (load_factor, criterion.load_gradient().into_iter().map(|slope| slope * load_factor / reached).collect())
        });
        Ok(estimates.collect())
    }

    fn end(&self, grouping: &Grouping, case: usize) -> Result<&End, Error> {
        grouping.check_members(self.truss.members())?;
        Error::check_index("case", case, self.ends.len())?;
        Ok(&self.ends[case])
    }

    /// Those of the softest modes at a position, and of a tie if that is what ends stability there. The least margin
    /// comes first.
    fn criteria(
        &self,
        grouping: &Grouping,
        case: usize,
        position: Position,
        count: usize,
    ) -> Result<Vec<Criterion>, Error> {
        let loaded = self.loaded(case);
        let (state, mut factor) = factorized(&loaded, position)?;
        let modes = soft_modes::softest(&loaded, &state, &mut factor, count)?;
        let load_factor = state.position.load_factor;
        let mut judge = Judge { truss: &loaded, state, factor, gravity: self.loads.gravity(case), grouping };
        let mut criteria: Vec<Criterion> = modes.iter().map(|mode| judge.of_mode(mode)).collect();
        if self.limit_load(case) == Some(load_factor) {
            criteria.extend(judge.of_loosest_tie());
        }
        criteria.sort_by(|a, b| a.margin().total_cmp(&b.margin()));
        Ok(criteria)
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
