use std::collections::BTreeMap;

use super::links::Links;
use super::variable::Variable;
use crate::error::Error;

/// One of a problem's functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
pub enum Subject {
    /// The objective.
    Objective,
    /// The inequality at this index.
    Inequality(usize),
    /// The equality at this index.
    Equality(usize),
}

/// The shape of a problem: its variables, and how many constraints it has.
#[derive(Clone, Debug, PartialEq)]
pub struct Space {
    variables: Vec<Variable>,
    inequalities: usize,
    equalities: usize,
    equality_tolerance: f64,
    /// The tolerances of the constraints that have their own.
    pub(crate) tolerances: BTreeMap<Subject, f64>,
    sensitivities: bool,
    pub(crate) links: Option<Links>,
}

impl Space {
    /// A space without constraints. It is checked when an [`Optimizer`](crate::Optimizer) is made for it.
    pub fn new(variables: impl IntoIterator<Item = Variable>) -> Self {
        Self {
            variables: variables.into_iter().collect(),
            inequalities: 0,
            equalities: 0,
            equality_tolerance: 1e-4,
            tolerances: BTreeMap::new(),
            sensitivities: false,
            links: None,
        }
    }

    /// Sets the number of constraints `g(x) ≤ 0`.
    #[must_use]
    pub fn with_inequalities(mut self, count: usize) -> Self {
        self.inequalities = count;
        self
    }

    /// Sets the number of constraints `h(x) = 0`.
    #[must_use]
    pub fn with_equalities(mut self, count: usize) -> Self {
        self.equalities = count;
        self
    }

    /// Sets how large `|h(x)|` may be at a feasible point. The default is 1e-4, as in CEC 2006.
    #[must_use]
    pub fn with_equality_tolerance(mut self, tolerance: f64) -> Self {
        self.equality_tolerance = tolerance;
        self
    }

    /// Sets how large one `g(x)` or `|h(x)|` may be at a feasible point, in its own units.
    ///
    /// Without one, an inequality has none and an equality has [the common one](Self::with_equality_tolerance).
    #[must_use]
    pub fn with_tolerance(mut self, constraint: Subject, tolerance: f64) -> Self {
        self.tolerances.insert(constraint, tolerance);
        self
    }

    /// Declares that the problem implements [`Problem::sensitivities`](crate::Problem::sensitivities).
    #[must_use]
    pub fn with_sensitivities(mut self) -> Self {
        self.sensitivities = true;
        self
    }

    /// Declares how the variables depend on each other.
    #[must_use]
    pub fn with_links(mut self, links: Links) -> Self {
        self.links = Some(links);
        self
    }

    /// How the variables depend on each other, if the problem has said.
    pub fn links(&self) -> Option<&Links> {
        self.links.as_ref()
    }

    /// The variables, in order.
    #[inline]
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The number of inequalities.
    #[inline]
    pub fn inequalities(&self) -> usize {
        self.inequalities
    }

    /// The number of equalities.
    #[inline]
    pub fn equalities(&self) -> usize {
        self.equalities
    }

    /// How large `|h(x)|` may be at a feasible point, unless the equality has [its own tolerance](Self::tolerance).
    #[inline]
    pub fn equality_tolerance(&self) -> f64 {
        self.equality_tolerance
    }

    /// How large this `g(x)` or `|h(x)|` may be at a feasible point.
    #[inline]
    pub fn tolerance(&self, constraint: Subject) -> f64 {
        let common = if matches!(constraint, Subject::Equality(_)) { self.equality_tolerance } else { 0.0 };
        self.tolerances.get(&constraint).copied().unwrap_or(common)
    }

    /// Shows `visit` each violated constraint and how far it is beyond its tolerance, counting the inequalities first.
    #[inline]
    pub(crate) fn for_each_violation(
        &self,
        inequalities: &[f64],
        equalities: &[f64],
        mut visit: impl FnMut(usize, f64),
    ) {
        // Most problems have no tolerances of their own, and the lookup would be most of the work.
        let is_plain = self.tolerances.is_empty();
        if is_plain {
            for_each_positive(inequalities, &mut visit);
        } else {
            for (index, g) in inequalities.iter().enumerate() {
                let excess = g - self.tolerance(Subject::Inequality(index));
                if excess > 0.0 {
                    visit(index, excess);
                }
            }
        }
        for (index, h) in equalities.iter().enumerate() {
            let tolerance = if is_plain { self.equality_tolerance } else { self.tolerance(Subject::Equality(index)) };
            let excess = h.abs() - tolerance;
            if excess > 0.0 {
                visit(self.inequalities + index, excess);
            }
        }
    }

    /// Whether sensitivities may be asked for.
    pub fn has_sensitivities(&self) -> bool {
        self.sensitivities
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        Error::require(!self.variables.is_empty(), "the number of variables", 0.0, "at least 1")?;
        let tolerance = self.equality_tolerance;
        Error::require(tolerance >= 0.0, "the equality tolerance", tolerance, "0 or more")?;
        for (&constraint, &tolerance) in &self.tolerances {
            let (index, count) = match constraint {
                Subject::Objective => (0, 0),
                Subject::Inequality(index) => (index, self.inequalities),
                Subject::Equality(index) => (index, self.equalities),
            };
            Error::require(index < count, "the index given a tolerance", index as f64, "that of a constraint")?;
            Error::require(tolerance >= 0.0, "a constraint's tolerance", tolerance, "0 or more")?;
        }
        if let Some(links) = &self.links {
            links.validate(self.variables.len())?;
        }
        let fault = self.variables.iter().enumerate().find_map(|(index, variable)| Some((index, variable.fault()?)));
        fault.map_or(Ok(()), |(index, fault)| Err(Error::Variable { index, fault }))
    }
}

/// Shows `visit` the positive values, in order. They are first marked as bits, eight at a time, because the processor
/// cannot predict which constraints a design violates, and a branch for each one is slow.
#[inline]
fn for_each_positive(values: &[f64], mut visit: impl FnMut(usize, f64)) {
    const BITS: usize = u64::BITS as usize;
    let mark = |values: &[f64]| values.iter().rev().fold(0, |marks, &value| marks << 1 | u64::from(value > 0.0));
    for (block, values) in values.chunks(BITS).enumerate() {
        let (eights, rest) = values.as_chunks::<8>();
        let mut marks = eights.iter().rev().fold(mark(rest), |marks, eight| marks << 8 | mark(eight));
        while marks != 0 {
            let index = marks.trailing_zeros() as usize;
            visit(block * BITS + index, values[index]);
            marks &= marks - 1;
        }
    }
}
