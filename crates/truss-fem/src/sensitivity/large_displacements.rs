//! Derivatives of the results and the limit loads of an analysis with large displacements.

use super::areas::Jacobian;
use super::criterion::{Criterion, Judge};
use super::grouping::Grouping;
use super::quantity::Quantity;
use super::row::Row;
use super::soft_modes;
use crate::analysis::large_displacements::{End, Path, Position};
use crate::slices::accumulate;
use crate::{Error, LargeDisplacements, Response};

/// Other modes are judged at this share of the limit load, where the first does not yet drown them.
const SHORT_OF_LIMIT: f64 = 0.99;

impl LargeDisplacements {
    /// As [`Solution::gradients`](crate::Solution::gradients), for the cases that carry their full load.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or a pair refers to nothing or to another case.
    pub fn gradients(&self, grouping: &Grouping, wanted: &[(Quantity, usize)]) -> Result<Vec<f64>, Error> {
        let response = self.response();
        grouping.check(self.response().geometry)?;
        let rows = Row::checked(response, wanted)?;
        let mut slopes = vec![0.0; rows.len() * grouping.members.len()];
        for rows in Row::by_case(&rows, response.cases()) {
            let case = rows[0].case;
            let load_factor = response.displaced_at[case];
            Error::check(load_factor == 1.0, "share of the load carried in case", case, load_factor, "1")?;
            let loaded = self.loaded(case);
            let mut free = response.field(case).to_vec();
            if let Some(imposed) = &loaded.imposed {
                accumulate(&mut free, -1.0, &imposed.settlements);
            }
            let (state, mut factor) = loaded.at_rest(Position { load_factor, free })?;
            let geometry = &loaded.geometry().displaced(&state.displacements, |member| response.force(case, member));
            let areas = &response.taut_areas(case);
            let solve = &mut |fields: &mut [f64]| loaded.structure.solve(&mut factor, fields);
            let response = Response { geometry, areas, ..response };
            Jacobian { solve, response, grouping, slopes: &mut slopes }.fill(&rows);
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
    ///
    /// # Errors
    /// If the grouping is not for this truss, or there is no such case.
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
            let mut factor = loaded.structure.cholesky_factor()?;
            let mut path = Path::new(&loaded, &mut factor, &end.linear, None);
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
        grouping.check(self.response().geometry)?;
        Error::check_index("case", case, self.ends.len())?;
        let unloaded = Error::Value { what: "load factor of case", index: case, value: 0.0, expected: "above 0" };
        self.ends[case].as_ref().ok_or(unloaded)
    }

    /// The criteria of the softest modes at a position, and of a tie if that is what ends stability there. The least
    /// margin comes first.
    fn criteria(
        &self,
        grouping: &Grouping,
        case: usize,
        position: Position,
        count: usize,
    ) -> Result<Vec<Criterion>, Error> {
        let loaded = self.loaded(case);
        let (state, mut factor) = loaded.at_rest(position)?;
        let modes = soft_modes::softest(&loaded, &state, &mut factor, count)?;
        let load_factor = state.position.load_factor;
        let mut judge = Judge { truss: &loaded, state, factor, gravity: self.response().loads.gravity(case), grouping };
        let mut criteria: Vec<Criterion> = modes.iter().map(|mode| judge.of_mode(mode)).collect();
        if self.limit_load(case) == Some(load_factor) {
            criteria.extend(judge.of_loosest_tie());
        }
        criteria.sort_by(|a, b| a.margin().total_cmp(&b.margin()));
        Ok(criteria)
    }
}
