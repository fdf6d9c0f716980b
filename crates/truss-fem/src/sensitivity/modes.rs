//! Derivatives of natural frequencies and buckling factors.

use super::areas::pseudo_load_work;
use super::beams::Reshaped;
use super::grouping::Grouping;
use super::motions::Motions;
use super::quantity::Quantity;
use crate::analysis::Lean;
use crate::element::{Flexure, ShapeRate};
use crate::model::Geometry;
use crate::{Buckling, Error, Modes, Response, Solution};

impl Modes {
    /// `φₐᵀ (dK/dA − ω² dM/dA) φ_b` for each group's area, with the mean `ω²` of the two modes.
    ///
    /// For `a = b` this is the derivative of a simple eigenvalue. A repeated eigenvalue has none: along any change
    /// of areas it splits at the rates given by the eigenvalues of the matrix of these terms over its modes.
    ///
    /// # Errors
    /// If a mode was not computed, or the grouping is not for this truss.
    pub fn gradient(&self, grouping: &Grouping, a: usize, b: usize) -> Result<Vec<f64>, Error> {
        let (eigenvalue, shapes) = self.pair(a, b)?;
        grouping.check(self.truss.geometry())?;
        let members = &self.truss.geometry().members;
        let mut slopes = grouping
            .sums(|index| members[index].stiffness_by_area(shapes) - members[index].mass_by_area(eigenvalue, shapes));
        for growth in grouping.growths(self.truss.geometry()) {
            let [a, b] = shapes.map(|shape| growth.beam.motion(shape));
            let mass = growth.area * a.dot(&growth.beam.inertia_forces(&b));
            slopes[growth.variable] += growth.stiffness(shapes) - eigenvalue * mass;
        }
        Ok(slopes)
    }

    /// As [`gradient`](Self::gradient), by each variable of shape.
    ///
    /// # Errors
    /// If a mode was not computed, or a move refers to nothing.
    pub fn shape_gradient(&self, motions: &Motions, a: usize, b: usize) -> Result<Vec<f64>, Error> {
        let (eigenvalue, shapes) = self.pair(a, b)?;
        let geometry = self.truss.geometry();
        let term = |rate: &ShapeRate| {
            let member = &geometry.members[rate.member];
            let for_unit_area =
                member.stiffness_by_shape(rate, shapes) - eigenvalue * member.mass_by_shape(rate, shapes);
            let area = self.areas[rate.member];
            let Some(reshaped) = Reshaped::new(geometry, rate) else { return area * for_unit_area };
            let of_beam = reshaped.rate_of_product(shapes, |beam, motion| {
                beam.elastic_forces(self.inertias[reshaped.index], motion)
                    - beam.inertia_forces(motion) * (eigenvalue * area)
            });
            area * for_unit_area + of_beam
        };
        Ok(motions.rates(geometry)?.iter().map(|rates| rates.iter().map(term).sum()).collect())
    }

    /// The mean eigenvalue of two modes, and their shapes.
    fn pair(&self, a: usize, b: usize) -> Result<(f64, [&[f64]; 2]), Error> {
        Error::check_index("mode", a.max(b), self.shapes.len())?;
        Ok((0.5 * (self.eigenvalues[a] + self.eigenvalues[b]), [&self.shapes[a], &self.shapes[b]]))
    }
}

/// The mean factor of two buckling modes, their shapes, and the lean that they share.
type Pair<'a> = (f64, [&'a [f64]; 2], Lean);

impl Buckling {
    /// `None` for modes at opposite ends of some play, which are those of two trusses.
    fn pair(&self, response: Response<'_>, a: usize, b: usize) -> Result<Option<Pair<'_>>, Error> {
        let Self { case, factors, shapes, leans, .. } = self;
        Error::check_index("mode", a.max(b), shapes.len())?;
        Error::check_index("case", *case, response.cases())?;
        Error::check_length("values in a mode", response.geometry.dofs.len(), shapes[a].len())?;
        let pair = (0.5 * (factors[a] + factors[b]), [&shapes[a][..], &shapes[b][..]], leans[a]);
        Ok((leans[a] == leans[b]).then_some(pair))
    }
}

impl Solution<'_> {
    /// `λ φₐᵀ (dK/dA + λ dK_G/dA) φ_b` for each group's area, with the mean factor `λ` of two modes of this design.
    /// It follows the forces as they change with the areas.
    ///
    /// For `a = b` this is the derivative of a simple factor. A repeated one splits as a repeated
    /// [frequency](crate::Modes::gradient) does.
    ///
    /// # Errors
    /// If a mode was not computed, or the modes or the grouping are not for this truss.
    pub fn buckling_gradient(
        &mut self,
        buckling: &Buckling,
        grouping: &Grouping,
        a: usize,
        b: usize,
    ) -> Result<Vec<f64>, Error> {
        grouping.check(self.0.truss.geometry())?;
        let Some((factor, shapes, lean)) = buckling.pair(self.response(), a, b)? else {
            return Ok(vec![0.0; grouping.members.len()]);
        };
        let case = buckling.case;
        self.0.factorize_for(Some(case), lean)?;
        let response = self.0.response(lean);
        let (geometry, areas) = (response.geometry, response.taut_areas(case));

        let by_forces = geometric_by_forces(geometry, shapes);
        let mut adjoint = vec![0.0; geometry.dofs.len()];
        for (member, &by_force) in by_forces.iter().enumerate() {
            Quantity::Force(member).add_adjoint_load(&Response { areas: &areas, ..response }, by_force, &mut adjoint);
        }
        geometry.keep_free_part(&mut adjoint);
        self.0.solve(&mut adjoint);

        let gravity = response.loads.gravity(case);
        let mut slopes = grouping.sums(|index| {
            let (member, stress) = (&geometry.members[index], response.stresses(case)[index]);
            let elastic = if areas[index] > 0.0 { member.stiffness_by_area(shapes) } else { 0.0 };
            let geometric = stress * by_forces[index] + pseudo_load_work(member, stress, gravity, &adjoint);
            factor * (elastic + factor * geometric)
        });
        for growth in grouping.growths(geometry) {
            let geometric = growth.pseudo_load_in(response, case).dot(&growth.beam.motion(&adjoint));
            slopes[growth.variable] += factor * (growth.stiffness(shapes) + factor * geometric);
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
        let Some((factor, shapes, lean)) = buckling.pair(self.response(), a, b)? else { return Ok(slopes) };
        let rates = motions.rates(self.0.truss.geometry())?;
        let by_forces = geometric_by_forces(self.0.truss.geometry(), shapes);
        self.0.follow_shape(&rates, buckling.case, lean, |variable, change| {
            let Response { geometry, inertias, .. } = change.solved.response;
            let members = &geometry.members;
            let by_force = |index| change.of(Quantity::Force(index)) * by_forces[index];
            let mut geometric: f64 = (0..members.len()).map(by_force).sum();
            let mut elastic = 0.0;
            for rate in change.rates {
                let member = &members[rate.member];
                elastic += change.solved.taut_areas[rate.member] * member.stiffness_by_shape(rate, shapes);
                geometric += member.geometric_by_shape(rate, change.solved.force(rate.member), shapes);
                if let Some(reshaped) = Reshaped::new(geometry, rate) {
                    let (inertia, force) = (inertias[reshaped.index], change.solved.force(rate.member));
                    elastic += reshaped.rate_of_product(shapes, |beam, motion| beam.elastic_forces(inertia, motion));
                    geometric += force * reshaped.rate_of_product(shapes, Flexure::bow_slopes);
                }
            }
            slopes[variable] = factor * (elastic + factor * geometric);
        })?;
        Ok(slopes)
    }
}

/// `aᵀ (dK_G/dN) b` for each member's axial force.
fn geometric_by_forces(geometry: &Geometry, shapes @ [a, b]: [&[f64]; 2]) -> Vec<f64> {
    let mut terms: Vec<f64> = geometry.members.iter().map(|member| member.geometric_by_force(shapes)).collect();
    geometry.beams.iter().for_each(|beam| terms[beam.member] += beam.motion(a).dot(&beam.bow_slopes(&beam.motion(b))));
    terms
}
