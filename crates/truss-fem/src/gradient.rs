//! Exact derivatives of forces and displacements by the areas, from the factorisation at hand.
//!
//! `K du/dA = df/dA − σ b` for a member with stress `σ` and elongation `bᵀu`. The direct method solves this for
//! each group and case; the adjoint method solves once for each quantity, whatever the cases.

use crate::geometry::Geometry;
use crate::slack::Lean;
use crate::sparse::FIELDS_AT_ONCE;
use crate::{Analyzer, Axis, Error, Grouping, Response, Solution};

/// Something whose derivatives can be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// The axial force in this member.
    Force(usize),
    /// The displacement of this node along this axis.
    Displacement(usize, Axis),
}

impl Quantity {
    fn check(self, geometry: &Geometry) -> Result<(), Error> {
        match self {
            Self::Force(member) => Error::check_index("member", member, geometry.bars.len()),
            Self::Displacement(node, axis) => {
                Error::check_index("node", node, geometry.nodes())?;
                Error::check_index("axis", axis as usize, geometry.dimension)
            }
        }
    }

    /// Its value `qᵀu` in a field of displacements `u`, with the areas held fixed.
    #[inline]
    pub(crate) fn value(self, geometry: &Geometry, areas: &[f64], field: &[f64]) -> f64 {
        match self {
            Self::Force(member) => {
                let bar = &geometry.bars[member];
                areas[member] * bar.stiffness * bar.elongation(geometry.dimension, field)
            }
            Self::Displacement(node, axis) => field[node * geometry.dimension + axis as usize],
        }
    }

    /// Adds a multiple of `q`, its adjoint load.
    #[inline]
    pub(crate) fn add_adjoint_load(self, geometry: &Geometry, areas: &[f64], factor: f64, field: &mut [f64]) {
        match self {
            Self::Force(member) => {
                let bar = &geometry.bars[member];
                bar.add_end_forces(geometry.dimension, factor * areas[member] * bar.stiffness, field);
            }
            Self::Displacement(node, axis) => field[node * geometry.dimension + axis as usize] += factor,
        }
    }
}

impl Solution<'_> {
    /// The derivatives of each wanted pair of a quantity and a case by each group's area, pair after pair.
    ///
    /// Self-weight is followed, and slack members stay slack. It takes the direct or the adjoint method, whichever
    /// needs fewer solves.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or a pair refers to nothing.
    pub fn gradients(&mut self, grouping: &Grouping, wanted: &[(Quantity, usize)]) -> Result<Vec<f64>, Error> {
        grouping.check_members(self.0.truss.members())?;
        let rows = Row::checked(self.response(), wanted)?;
        let mut slopes = vec![0.0; rows.len() * grouping.members.len()];
        if self.0.truss.geometry().ties.is_empty() {
            self.fill_gradients(None, grouping, &rows, &mut slopes)?;
        } else {
            for rows in Row::by_case(&rows, self.response().cases()) {
                self.fill_gradients(Some(rows[0].case), grouping, &rows, &mut slopes)?;
            }
        }
        Ok(slopes)
    }

    /// The rows are all of one case, or else no member can go slack.
    fn fill_gradients(
        &mut self,
        case: Option<usize>,
        grouping: &Grouping,
        rows: &[Row],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.0.factorize_for(case, Lean::Reported)?;
        let Analyzer { truss, loads, factor, results, .. } = &mut *self.0;
        let response = results.response(truss.geometry(), loads);
        let taut_areas = case.map(|case| response.taut_areas(case));
        let response = Response { areas: taut_areas.as_deref().unwrap_or(response.areas), ..response };
        let solve = &mut |fields: &mut [f64]| factor.solve_many(truss.structure(), fields);
        Jacobian { solve, response, grouping, slopes }.fill(rows);
        Ok(())
    }
}

/// One wanted gradient.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Row {
    /// Its position among those wanted.
    pub index: usize,
    pub quantity: Quantity,
    pub case: usize,
}

impl Row {
    pub fn checked(response: Response<'_>, wanted: &[(Quantity, usize)]) -> Result<Vec<Self>, Error> {
        for &(quantity, case) in wanted {
            Error::check_index("case", case, response.cases())?;
            quantity.check(response.geometry)?;
        }
        Ok(wanted.iter().enumerate().map(|(index, &(quantity, case))| Self { index, quantity, case }).collect())
    }

    /// The rows of each case that has any.
    pub fn by_case(rows: &[Self], cases: usize) -> Vec<Vec<Self>> {
        let mut by_case = vec![Vec::new(); cases];
        for &row in rows {
            by_case[row.case].push(row);
        }
        by_case.retain(|rows| !rows.is_empty());
        by_case
    }
}

/// The gradients being computed.
pub(crate) struct Jacobian<'a> {
    /// Turns consecutive fields of forces into displacements.
    pub solve: &'a mut dyn FnMut(&mut [f64]),
    /// With the members' directions that `solve` has, and no area in a member that it leaves out.
    pub response: Response<'a>,
    pub grouping: &'a Grouping,
    /// Row after row, a slope for each group.
    pub slopes: &'a mut [f64],
}

impl Jacobian<'_> {
    pub fn fill(&mut self, rows: &[Row]) {
        let mut sorted = rows.to_vec();
        sorted.sort_by_key(|row| row.quantity);
        let by_quantity: Vec<&[Row]> = sorted.chunk_by(|a, b| a.quantity == b.quantity).collect();
        let by_case = Row::by_case(rows, self.response.cases());
        let adjoint_solves = by_quantity.len();
        let direct_solves = self.grouping.members.len() * by_case.len();
        if adjoint_solves < direct_solves {
            for quantities in by_quantity.chunks(FIELDS_AT_ONCE) {
                self.fill_adjoint(quantities);
            }
        } else {
            for rows in &by_case {
                self.fill_direct(rows);
            }
        }
        self.add_explicit_terms(rows);
    }

    /// The displacements under one field of forces for each of `sources`, which `load` fills in.
    fn solve<T>(&mut self, sources: &[T], load: impl Fn(&T, &mut [f64])) -> Vec<f64> {
        let field_len = self.response.geometry.field_len();
        let mut fields = vec![0.0; sources.len() * field_len];
        for (source, field) in sources.iter().zip(fields.chunks_mut(field_len)) {
            load(source, field);
            for &dof in &self.response.loads.held_dofs {
                field[dof] = 0.0;
            }
        }
        (self.solve)(&mut fields);
        fields
    }

    /// The direct method for `rows`, which share one case: each group's pseudo-load gives its `du/dA`.
    fn fill_direct(&mut self, rows: &[Row]) {
        let Self { response, grouping, .. } = *self;
        let geometry = response.geometry;
        let groups = grouping.members.len();
        let case = rows[0].case;
        let stresses = response.stresses(case);
        let gravity = response.loads.gravity(case);
        let pseudo_load = |members: &Vec<usize>, field: &mut [f64]| {
            for &member in members {
                let bar = &geometry.bars[member];
                bar.add_end_forces(geometry.dimension, -stresses[member], field);
                bar.add_weight(geometry.dimension, 1.0, gravity, field);
            }
        };
        for (chunk, some_groups) in grouping.members.chunks(FIELDS_AT_ONCE).enumerate() {
            let first_group = chunk * FIELDS_AT_ONCE;
            let fields = self.solve(some_groups, pseudo_load);
            for row in rows {
                let slopes = &mut self.slopes[row.index * groups + first_group..];
                for (slope, field) in slopes.iter_mut().zip(fields.chunks(geometry.field_len())) {
                    *slope = row.quantity.value(geometry, response.areas, field);
                }
            }
        }
    }

    /// The adjoint method for `quantities`, each a list of rows that share one quantity: a slope is the work of the
    /// group's pseudo-load on the quantity's adjoint displacements.
    fn fill_adjoint(&mut self, quantities: &[&[Row]]) {
        let Self { response, grouping, .. } = *self;
        let geometry = response.geometry;
        let groups = grouping.members.len();
        let fields = self
            .solve(quantities, |rows, field| rows[0].quantity.add_adjoint_load(geometry, response.areas, 1.0, field));
        let mut elongations = vec![0.0; geometry.bars.len()];
        for (&rows, field) in quantities.iter().zip(fields.chunks(geometry.field_len())) {
            for (elongation, bar) in elongations.iter_mut().zip(&geometry.bars) {
                *elongation = bar.elongation(geometry.dimension, field);
            }
            for row in rows {
                let stresses = response.stresses(row.case);
                let slopes = &mut self.slopes[row.index * groups..][..groups];
                for (slope, members) in slopes.iter_mut().zip(&grouping.members) {
                    *slope = members.iter().map(|&member| -stresses[member] * elongations[member]).sum();
                }
                let gravity = response.loads.gravity(row.case);
                for axis in (0..geometry.dimension).filter(|&axis| gravity[axis] != 0.0) {
                    for (slope, members) in slopes.iter_mut().zip(&grouping.members) {
                        *slope += 0.5 * gravity[axis] * mass_times_end_motion(geometry, members, axis, field);
                    }
                }
            }
        }
    }

    /// A force `σ A` also depends on its own member's area directly.
    fn add_explicit_terms(&mut self, rows: &[Row]) {
        let groups = self.grouping.members.len();
        for row in rows {
            if let Quantity::Force(member) = row.quantity
                && let Some(group) = self.grouping.of_member[member]
            {
                self.slopes[row.index * groups + group] += self.response.stresses(row.case)[member];
            }
        }
    }
}

/// The work that one member's pseudo-load does on a field of adjoint displacements.
#[inline]
pub(crate) fn pseudo_load_work(
    geometry: &Geometry,
    member: usize,
    stress: f64,
    gravity: [f64; 3],
    field: &[f64],
) -> f64 {
    let of_weight = |axis: usize| 0.5 * gravity[axis] * mass_times_end_motion(geometry, &[member], axis, field);
    (0..geometry.dimension).filter(|&axis| gravity[axis] != 0.0).map(of_weight).sum::<f64>()
        - stress * geometry.bars[member].elongation(geometry.dimension, field)
}

/// The sum over `members` of the mass per unit of area times both ends' displacements along `axis`.
#[inline]
fn mass_times_end_motion(geometry: &Geometry, members: &[usize], axis: usize, field: &[f64]) -> f64 {
    let term = |&member: &usize| {
        let bar = &geometry.bars[member];
        let [from, to] = bar.ends;
        bar.mass * (field[from * geometry.dimension + axis] + field[to * geometry.dimension + axis])
    };
    members.iter().map(term).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{assert_close, central_difference, lattice, uneven_areas};
    use crate::{LoadCase, Loading};

    fn values(response: Response<'_>, wanted: &[(Quantity, usize)]) -> Vec<f64> {
        let value = |&(quantity, case): &(Quantity, usize)| match quantity {
            Quantity::Force(member) => response.stresses(case)[member] * response.areas()[member],
            Quantity::Displacement(node, axis) => response.displacements(case)[3 * node + axis as usize],
        };
        wanted.iter().map(value).collect()
    }

    /// Compares the gradients of `forces` forces and one displacement, each in two cases, with central differences.
    fn check(groups: usize, forces: usize) {
        let truss = lattice(3).build().unwrap();
        let point_load = LoadCase::new().with_force(20, &[1.0, -2.0, 3.0]);
        let loading = Loading::new([point_load.clone(), point_load.with_gravity(&[0.5, 0.0, -1.0])]);
        let mut analyzer = Analyzer::new(&truss, &loading).unwrap();
        let areas = uneven_areas(truss.geometry());
        let fixed = truss.members() - 1;
        let grouping =
            Grouping::new(groups, (0..truss.members()).map(|member| (member != fixed).then_some(member % groups)))
                .unwrap();
        let quantities =
            (0..forces).map(|index| Quantity::Force(fixed - index)).chain([Quantity::Displacement(19, Axis::Z)]);
        let wanted: Vec<_> = quantities.flat_map(|quantity| [(quantity, 1), (quantity, 0)]).collect();

        let found = analyzer.solve(&areas).unwrap().gradients(&grouping, &wanted).unwrap();
        let mut expected = vec![0.0; found.len()];
        for (group, members) in grouping.members.iter().enumerate() {
            let slopes =
                central_difference(&areas, members, |areas| values(analyzer.solve(areas).unwrap().response(), &wanted));
            for (row, slope) in slopes.into_iter().enumerate() {
                expected[row * groups + group] = slope;
            }
        }
        assert_close(&found, &expected, 1e-7);
    }

    #[test]
    fn the_direct_method_matches_central_differences() {
        check(2, 10);
        check(FIELDS_AT_ONCE + 1, 2 * FIELDS_AT_ONCE + 2);
    }

    #[test]
    fn the_adjoint_method_matches_central_differences() {
        check(10, 2);
        check(FIELDS_AT_ONCE, FIELDS_AT_ONCE + 1);
    }
}
