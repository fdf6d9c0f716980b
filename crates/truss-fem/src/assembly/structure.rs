use std::sync::Arc;

use pulp::Scalar;

use super::compiled;
use super::sparse::Slots;
use crate::linear::{Factor, Graph, Method, Pattern};
use crate::model::{Geometry, Sections, Stiffnesses};
use crate::{Error, parallel};

/// A smaller truss is done before another thread has woken.
const LEAST_MEMBERS_FOR_THREADS: usize = 2_000;
/// Beside a factor, the work on one case takes about so many numbers for each dof.
const NUMBERS_PER_DOF: usize = 150;

/// A geometry with the work that depends on its connections alone. It fills in factors, and solves with them.
#[derive(Debug)]
pub(crate) struct Structure {
    pub geometry: Geometry,
    pub pattern: Arc<Pattern>,
    pub slots: Arc<Slots>,
    /// For any positive definite matrix that is assembled as a triangle.
    pub method: Method,
}

impl Structure {
    pub fn new(geometry: Geometry) -> Result<Self, Error> {
        let Geometry { dofs, members, beams, .. } = &geometry;
        let size = dofs.dimension;
        let free_in_block = |first: usize| (first..first + size).filter(|&dof| !dofs.is_held[dof]).collect();
        let mut graph = Graph {
            unknowns: (0..dofs.len()).step_by(size).map(free_in_block).collect(),
            edges: members.iter().map(|member| member.centerline().ends.map(|end| end.at(0) / size)).collect(),
            vector_len: dofs.len(),
            block_size: size,
        };
        for beam in beams {
            let mut blocks = Vec::from_iter(beam.motions.iter().map(|(dof, _)| dof / size));
            blocks.dedup();
            for (index, &block) in blocks.iter().enumerate() {
                graph.edges.extend(blocks[..index].iter().map(|&other| [other, block]));
            }
        }
        let has_beams = !beams.is_empty();
        let pattern = Pattern::new(graph, has_beams || geometry.suits_compiled_kernel())?;
        let slots = Slots::new(&geometry, &pattern);
        let method = if has_beams { pattern.fastest_method() } else { Method::Cholesky };
        Ok(Self { geometry, pattern: Arc::new(pattern), slots: Arc::new(slots), method })
    }

    /// Whether its stiffness is best assembled straight into the compiled kernel.
    pub fn prefers_blocks(&self) -> bool {
        self.pattern.has_plan() && self.geometry.suits_compiled_kernel()
    }

    /// Memory for a factor of any of its matrices that is positive definite.
    pub fn cholesky_factor(&self) -> Result<Factor, Error> {
        Factor::new(&self.pattern, self.method)
    }

    /// Factorises the stiffness matrix of members with these sections, in `D` dimensions. One of no area is left out.
    #[inline(always)]
    pub fn factorize<const D: usize>(&self, factor: &mut Factor, sections: Sections<'_>) -> Result<(), Error> {
        let areas = sections.areas;
        match factor.blocks_mut() {
            Some((plan, values)) => compiled::assemble::<_, D>(Scalar, plan, &self.geometry.members, areas, values),
            None => self.add_stiffness(sections, factor.cleared_triangle(0.0)),
        }
        factor.factorize()
    }

    /// Adds the stiffness matrix of members with these sections to a triangle.
    #[inline(never)]
    pub fn add_stiffness(&self, Sections { areas, inertias }: Sections<'_>, triangle: &mut [f64]) {
        let stiffnesses = self.geometry.members.iter().zip(areas).map(|(member, &area)| member.stiffness(area));
        self.slots.add_stiffness(&self.geometry, stiffnesses, triangle);
        self.slots.add_beams(
            &self.geometry,
            |index, beam, motion| beam.elastic_forces(inertias[index], motion),
            triangle,
        );
    }

    /// Factorises the matrix of members of any stiffness, and says whether it is positive definite.
    pub fn factorize_tangent(&self, factor: &mut Factor, Stiffnesses { bars, beams }: &Stiffnesses) -> bool {
        let triangle = factor.cleared_triangle(0.0);
        self.slots.add_stiffness(&self.geometry, bars.iter().copied(), triangle);
        self.slots.add_beams(&self.geometry, |index, beam, motion| beam.resistance(&beams[index], motion), triangle);
        factor.factorize().is_ok()
    }

    /// Turns consecutive fields of forces, 0 wherever held, into displacements.
    #[inline(always)]
    pub fn solve(&self, factor: &mut Factor, fields: &mut [f64]) {
        self.project(fields);
        factor.solve(fields);
        self.project(fields);
    }

    /// As [`solve`](Self::solve), but it allocates. It is for many fields, or for a factor that threads share.
    pub fn solve_many(&self, factor: &Factor, fields: &mut [f64]) {
        self.project(fields);
        factor.solve_many(fields);
        self.project(fields);
    }

    #[inline(always)]
    fn project(&self, fields: &mut [f64]) {
        if !self.geometry.inclines.normals.is_empty() {
            fields.chunks_mut(self.geometry.dofs.len()).for_each(|field| self.geometry.inclines.project(field));
        }
    }

    /// The result of `work` on each case, in order. Each may take a factor and a Lanczos basis of its own.
    pub fn each_case<T: Send>(&self, cases: &[usize], work: impl Fn(usize) -> T + Sync) -> impl Iterator<Item = T> {
        let numbers = self.pattern.factor_len() + NUMBERS_PER_DOF * self.geometry.dofs.len();
        let is_small = self.geometry.members.len() < LEAST_MEMBERS_FOR_THREADS;
        let at_once = if is_small { 1 } else { parallel::items_at_once(numbers) };
        cases.chunks(at_once).flat_map(move |together| parallel::map(together.to_vec(), &work))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{assert_close, tangle};

    #[test]
    fn every_method_balances_more_fields_than_one_pass_takes_after_a_failed_factorisation() {
        for dimension in [2, 3] {
            let structure = Structure::new(tangle(dimension).geometry().unwrap()).unwrap();
            let geometry = &structure.geometry;
            let areas: Vec<f64> = (0..15).map(|member| 1.5 + f64::from(member).sin()).collect();
            let expected: Vec<f64> = (0..19).flat_map(|index| geometry.scattered_field(index)).collect();
            // Member by member, which needs no matrix.
            let mut forces = vec![0.0; expected.len()];
            for (field, forces) in expected.chunks(6 * dimension).zip(forces.chunks_mut(6 * dimension)) {
                for (member, &area) in geometry.members.iter().zip(&areas) {
                    member.add_resistance(&member.stiffness(area), field, forces);
                }
                geometry.keep_free_part(forces);
            }
            let factorize = if dimension == 2 { Structure::factorize::<2> } else { Structure::factorize::<3> };
            for method in [Method::Blocks, Method::Scattered, Method::Cholesky, Method::Indefinite] {
                let mut factor = Factor::new(&structure.pattern, method).unwrap();
                let sections = |areas| Sections { areas, inertias: &[] };
                assert_eq!(factorize(&structure, &mut factor, sections(&[0.0; 15])), Err(Error::IllConditioned));
                factorize(&structure, &mut factor, sections(&areas)).unwrap();
                let [mut alone, mut together] = [forces.clone(), forces.clone()];
                structure.solve(&mut factor, &mut alone);
                structure.solve_many(&factor, &mut together);
                assert_close(&alone, &expected, 1e-11);
                assert_eq!(alone, together);
            }
        }
    }
}
