/// Forces at nodes, and the members' own weight.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct LoadCase {
    pub(crate) forces: Vec<NodalForce>,
    pub(crate) gravity: Option<Vec<f64>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NodalForce {
    pub node: usize,
    pub components: Vec<f64>,
}

impl LoadCase {
    /// No loads.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a force at a node. One on a support goes straight into its reaction.
    pub fn with_force(mut self, node: usize, force: &[f64]) -> Self {
        self.forces.push(NodalForce { node, components: force.to_vec() });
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
    pub(crate) cases: Vec<LoadCase>,
    pub(crate) combinations: Vec<Vec<FactoredCase>>,
}

/// One term of a combination.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FactoredCase {
    pub case: usize,
    pub factor: f64,
}

impl Loading {
    /// These cases, without combinations.
    pub fn new(cases: impl IntoIterator<Item = LoadCase>) -> Self {
        Self { cases: cases.into_iter().collect(), combinations: Vec::new() }
    }

    /// Adds a combination, given as pairs of a case's index and its factor.
    pub fn with_combination(mut self, factors: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let terms = factors.into_iter().map(|(case, factor)| FactoredCase { case, factor });
        self.combinations.push(terms.collect());
        self
    }
}
