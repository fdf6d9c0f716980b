//! Exact derivatives of forces and displacements by the areas, from the factorisation at hand.
//!
//! `K du/dA = df/dA − σ b` for a member with stress `σ` and elongation `bᵀu`. The direct method solves this for
//! each group and case; the adjoint method solves once for each quantity, whatever the cases.

use crate::factor::Factor;
use crate::geometry::Geometry;
use crate::sparse::FIELDS_AT_ONCE;
use crate::structure::Structure;
use crate::{Analyzer, Axis, Error, Response, Solution};

/// Something whose derivatives can be asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Quantity {
    /// The axial force in this member.
    Force(usize),
    /// The displacement of this node along this axis.
    Displacement(usize, Axis),
}

/// Sets of members whose areas change together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grouping {
    pub(crate) of_member: Vec<Option<usize>>,
    pub(crate) members: Vec<Vec<usize>>,
}

impl Grouping {
    /// Takes each member's group, or `None` for a member whose area is fixed.
    ///
    /// # Errors
    /// If a group's number is not below `groups`.
    pub fn new(groups: usize, of_member: impl IntoIterator<Item = Option<usize>>) -> Result<Self, Error> {
        let of_member: Vec<_> = of_member.into_iter().collect();
        let mut members = vec![Vec::new(); groups];
        for (member, group) in of_member.iter().enumerate() {
            if let Some(group) = *group {
                Error::check_index("group", group, groups)?;
                members[group].push(member);
            }
        }
        Ok(Self { of_member, members })
    }
}

impl Solution<'_> {
    /// The derivatives of each wanted pair of a quantity and a case by each group's area, pair after pair.
    ///
    /// Self-weight is followed. It takes the direct or the adjoint method, whichever needs fewer solves.
    ///
    /// # Errors
    /// If the grouping is not for this truss, or a pair refers to nothing.
    pub fn gradients(&mut self, grouping: &Grouping, wanted: &[(Quantity, usize)]) -> Result<Vec<f64>, Error> {
        let Analyzer { truss, loads, factor, results, .. } = &mut *self.0;
        let response = results.response(truss.geometry(), loads);
        Error::check_length("members in the grouping", truss.members(), grouping.of_member.len())?;
        for &(quantity, case) in wanted {
            Error::check_index("case", case, response.cases())?;
            match quantity {
                Quantity::Force(member) => Error::check_index("member", member, truss.members())?,
                Quantity::Displacement(node, axis) => {
                    Error::check_index("node", node, truss.nodes())?;
                    Error::check_index("axis", axis as usize, truss.dimension())?;
                }
            }
        }
        let groups = grouping.members.len();
        let mut job = Job {
            structure: truss.structure(),
            factor,
            response,
            grouping,
            wanted,
            out: vec![0.0; wanted.len() * groups],
        };
        let mut order: Vec<usize> = (0..wanted.len()).collect();
        order.sort_by_key(|&row| wanted[row].0);
        let by_quantity: Vec<&[usize]> = order.chunk_by(|&a, &b| wanted[a].0 == wanted[b].0).collect();
        let mut by_case = vec![Vec::new(); response.cases()];
        wanted.iter().enumerate().for_each(|(row, &(_, case))| by_case[case].push(row));
        by_case.retain(|rows| !rows.is_empty());
        if by_quantity.len() < groups * by_case.len() {
            by_quantity.chunks(FIELDS_AT_ONCE).for_each(|quantities| job.adjoint(quantities));
        } else {
            by_case.iter().for_each(|rows| job.direct(rows));
        }
        for (row, &(quantity, case)) in wanted.iter().enumerate() {
            if let Quantity::Force(member) = quantity
                && let Some(group) = grouping.of_member[member]
            {
                job.out[row * groups + group] += response.stresses(case)[member];
            }
        }
        Ok(job.out)
    }
}

struct Job<'a> {
    structure: &'a Structure,
    factor: &'a mut Factor,
    response: Response<'a>,
    grouping: &'a Grouping,
    wanted: &'a [(Quantity, usize)],
    out: Vec<f64>,
}

impl Job<'_> {
    /// The displacements under `count` fields of forces that `load` fills in.
    fn solve(&mut self, count: usize, mut load: impl FnMut(usize, &mut [f64])) -> Vec<f64> {
        let size = self.structure.geometry.field_len();
        let mut fields = vec![0.0; count * size];
        for (index, field) in fields.chunks_mut(size).enumerate() {
            load(index, field);
            self.response.loads.held_dofs.iter().for_each(|&place| field[place] = 0.0);
        }
        self.factor.solve_many(self.structure, &mut fields);
        fields
    }

    /// Fills in `rows`, which share one case.
    fn direct(&mut self, rows: &[usize]) {
        let Self { response, grouping, wanted, .. } = *self;
        let Geometry { dimension, ref bars, ref held, .. } = *response.geometry;
        let (case, groups) = (wanted[rows[0]].1, grouping.members.len());
        let (stresses, gravity) = (response.stresses(case), response.loads.gravity(case));
        for first in (0..groups).step_by(FIELDS_AT_ONCE) {
            let fields = self.solve(FIELDS_AT_ONCE.min(groups - first), |index, field| {
                for &member in &grouping.members[first + index] {
                    bars[member].add_end_forces(dimension, -stresses[member], field);
                    bars[member].add_weight(dimension, 1.0, gravity, field);
                }
            });
            for &row in rows {
                for (slope, field) in self.out[row * groups + first..].iter_mut().zip(fields.chunks(held.len())) {
                    *slope = match wanted[row].0 {
                        Quantity::Force(member) => {
                            response.areas[member] * bars[member].stiffness * bars[member].elongation(dimension, field)
                        }
                        Quantity::Displacement(node, axis) => field[node * dimension + axis as usize],
                    };
                }
            }
        }
    }

    /// Fills in the rows of `quantities`, each a list of rows that share one quantity.
    fn adjoint(&mut self, quantities: &[&[usize]]) {
        let Self { response, grouping, wanted, .. } = *self;
        let Geometry { dimension, ref bars, ref held, .. } = *response.geometry;
        let groups = grouping.members.len();
        let fields = self.solve(quantities.len(), |index, field| match wanted[quantities[index][0]].0 {
            Quantity::Force(member) => {
                bars[member].add_end_forces(dimension, response.areas[member] * bars[member].stiffness, field)
            }
            Quantity::Displacement(node, axis) => field[node * dimension + axis as usize] = 1.0,
        });
        let mut elongations = vec![0.0; bars.len()];
        for (rows, field) in quantities.iter().zip(fields.chunks(held.len())) {
            elongations
                .iter_mut()
                .zip(bars)
                .for_each(|(elongation, bar)| *elongation = bar.elongation(dimension, field));
            for &row in *rows {
                let (stresses, gravity) = (response.stresses(wanted[row].1), response.loads.gravity(wanted[row].1));
                for (slope, members) in self.out[row * groups..].iter_mut().zip(&grouping.members) {
                    *slope = members.iter().map(|&member| -stresses[member] * elongations[member]).sum();
                    for axis in (0..dimension).filter(|&axis| gravity[axis] != 0.0) {
                        let work = members.iter().map(|&member| {
                            let [from, to] = bars[member].ends;
                            bars[member].mass * (field[from * dimension + axis] + field[to * dimension + axis])
                        });
                        *slope += 0.5 * gravity[axis] * work.sum::<f64>();
                    }
                }
            }
        }
    }
}
