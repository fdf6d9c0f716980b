//! A [`Loading`] checked against a truss, and laid out as fields.

use crate::geometry::Geometry;
use crate::loading::FactoredCase;
use crate::{Error, LoadCase, Loading};

/// The loads of an analysis. A *result* is what is reported: a combination or, if there are none, a solved case.
#[derive(Debug)]
pub(crate) struct Loads {
    /// The cases to solve.
    pub solved: Vec<CaseLoads>,
    /// Empty if the solved cases are the results.
    pub combinations: Vec<Vec<FactoredCase>>,
    pub held_dofs: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct CaseLoads {
    /// A field, without the members' weight.
    pub forces: Vec<f64>,
    pub gravity: [f64; 3],
}

impl CaseLoads {
    fn new(geometry: &Geometry, index: usize, given: &LoadCase) -> Result<Self, Error> {
        let dimension = geometry.dimension;
        let add = |sums: &mut [f64], vector: &[f64]| {
            Error::check_length("components in every load", dimension, vector.len())?;
            for (sum, component) in sums.iter_mut().zip(vector) {
                *sum += component;
                Error::check_finite("load in case", index, *sum)?;
            }
            Ok(())
        };
        let mut case = Self { forces: vec![0.0; geometry.field_len()], gravity: [0.0; 3] };
        for force in &given.forces {
            Error::check_index("node", force.node, geometry.nodes())?;
            add(&mut case.forces[force.node * dimension..], &force.components)?;
        }
        if let Some(gravity) = &given.gravity {
            add(&mut case.gravity, gravity)?;
        }
        Ok(case)
    }
}

impl Loads {
    pub fn new(geometry: &Geometry, loading: &Loading) -> Result<Self, Error> {
        let mut solved = Vec::with_capacity(loading.cases.len());
        for (index, given) in loading.cases.iter().enumerate() {
            solved.push(CaseLoads::new(geometry, index, given)?);
        }
        for term in loading.combinations.iter().flatten() {
            Error::check_index("load case", term.case, solved.len())?;
            Error::check_finite("factor on case", term.case, term.factor)?;
        }
        let held_dofs = geometry.held_dofs().collect();
        let mut loads = Self { solved, combinations: loading.combinations.clone(), held_dofs };
        // Superposition saves solves only when the combinations outnumber the cases.
        if !loads.combinations.is_empty() && loads.combinations.len() <= loads.solved.len() {
            loads.solved = (0..loads.results()).map(|result| loads.applied(result)).collect();
            loads.combinations.clear();
        }
        Ok(loads)
    }

    /// The number of results.
    #[inline]
    pub fn results(&self) -> usize {
        if self.combinations.is_empty() { self.solved.len() } else { self.combinations.len() }
    }

    /// The loads behind one result.
    pub fn applied(&self, result: usize) -> CaseLoads {
        let Some(terms) = self.combinations.get(result) else { return self.solved[result].clone() };
        let field_len = self.solved.first().map_or(0, |case| case.forces.len());
        let mut forces = vec![0.0; field_len];
        for &FactoredCase { case, factor } in terms {
            for (sum, force) in forces.iter_mut().zip(&self.solved[case].forces) {
                *sum += factor * force;
            }
        }
        CaseLoads { forces, gravity: self.gravity(result) }
    }

    /// The gravity behind one result.
    pub fn gravity(&self, result: usize) -> [f64; 3] {
        let Some(terms) = self.combinations.get(result) else { return self.solved[result].gravity };
        std::array::from_fn(|axis| terms.iter().map(|term| term.factor * self.solved[term.case].gravity[axis]).sum())
    }
}
