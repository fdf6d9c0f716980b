use crate::Error;
use crate::geometry::Geometry;

/// Forces at nodes, and the members' own weight.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct LoadCase {
    forces: Vec<(usize, Vec<f64>)>,
    gravity: Option<Vec<f64>>,
}

impl LoadCase {
    /// No loads.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a force at a node. One on a support goes straight into its reaction.
    pub fn with_force(mut self, node: usize, force: &[f64]) -> Self {
        self.forces.push((node, force.to_vec()));
        self
    }

    /// Loads each member with its mass times this acceleration, half at each end.
    pub fn with_gravity(mut self, acceleration: &[f64]) -> Self {
        self.gravity = Some(acceleration.to_vec());
        self
    }
}

/// The load cases of a truss. Results come for each case or, if there are combinations, for each of those instead.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Loading {
    cases: Vec<LoadCase>,
    combinations: Vec<Vec<(usize, f64)>>,
}

impl Loading {
    /// These cases, without combinations.
    pub fn new(cases: impl IntoIterator<Item = LoadCase>) -> Self {
        Self { cases: cases.into_iter().collect(), combinations: Vec::new() }
    }

    /// Adds a combination, given as pairs of a case's index and its factor.
    pub fn with_combination(mut self, factors: impl IntoIterator<Item = (usize, f64)>) -> Self {
        self.combinations.push(factors.into_iter().collect());
        self
    }
}

/// A checked [`Loading`].
#[derive(Debug)]
pub(crate) struct Loads {
    /// The cases to solve.
    pub solved: Vec<Case>,
    /// Empty if the solved cases are the results.
    pub combinations: Vec<Vec<(usize, f64)>>,
    /// The places in a field that supports hold.
    pub held: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub forces: Vec<f64>,
    pub gravity: [f64; 3],
}

impl Loads {
    pub fn new(geometry: &Geometry, loading: &Loading) -> Result<Self, Error> {
        let dimension = geometry.dimension;
        let unloaded = Case { forces: vec![0.0; geometry.field_len()], gravity: [0.0; 3] };
        let mut solved = vec![unloaded; loading.cases.len()];
        for (index, (case, given)) in solved.iter_mut().zip(&loading.cases).enumerate() {
            let add = |target: &mut [f64], vector: &[f64]| {
                Error::check_length("components in every load", dimension, vector.len())?;
                target.iter_mut().zip(vector).try_for_each(|(target, value)| {
                    *target += value;
                    Error::check_finite("load in case", index, *target)
                })
            };
            for (node, force) in &given.forces {
                Error::check_index("node", *node, geometry.nodes())?;
                add(&mut case.forces[node * dimension..], force)?;
            }
            if let Some(gravity) = &given.gravity {
                add(&mut case.gravity, gravity)?;
            }
        }
        for &(case, factor) in loading.combinations.iter().flatten() {
            Error::check_index("load case", case, solved.len())?;
            Error::check_finite("factor on case", case, factor)?;
        }
        let held = geometry.held_dofs().collect();
        let mut loads = Self { solved, combinations: loading.combinations.clone(), held };
        // Superposition saves solves only when the combinations outnumber the cases.
        if !loads.combinations.is_empty() && loads.combinations.len() <= loads.solved.len() {
            loads.solved = (0..loads.results()).map(|result| loads.applied(result)).collect();
            loads.combinations.clear();
        }
        Ok(loads)
    }

    #[inline]
    pub fn results(&self) -> usize {
        if self.combinations.is_empty() { self.solved.len() } else { self.combinations.len() }
    }

    /// The loads behind one result.
    pub fn applied(&self, result: usize) -> Case {
        let Some(factors) = self.combinations.get(result) else { return self.solved[result].clone() };
        let mut forces = vec![0.0; self.solved.first().map_or(0, |case| case.forces.len())];
        for &(case, factor) in factors {
            forces.iter_mut().zip(&self.solved[case].forces).for_each(|(sum, force)| *sum += factor * force);
        }
        Case { forces, gravity: self.gravity(result) }
    }

    pub fn gravity(&self, result: usize) -> [f64; 3] {
        let Some(factors) = self.combinations.get(result) else { return self.solved[result].gravity };
        std::array::from_fn(|axis| factors.iter().map(|&(case, factor)| factor * self.solved[case].gravity[axis]).sum())
    }
}
