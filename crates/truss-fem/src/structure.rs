use std::sync::{Arc, Mutex};

use crate::geometry::Geometry;
use crate::pattern::Pattern;
use crate::plan::Plan;
use crate::sparse::SparseFactor;
use crate::{Error, ordering, stability};

/// Multiplications per factorisation beyond which the kernel's lead over faer no longer pays for its plan.
const BREAK_EVEN_WORK: usize = 15_000_000;

/// A stable geometry with its symbolic analysis: all the work that does not depend on the areas.
#[derive(Debug)]
pub(crate) struct Structure {
    pub geometry: Geometry,
    /// The nodes that can move, in the order of elimination.
    pub order: Arc<[usize]>,
    pub pattern: Arc<Pattern>,
    /// Present if the compiled kernel is the faster solver.
    pub plan: Option<Arc<Plan>>,
    /// The memory of the search for mechanisms, for the first analyser that needs it. Fresh pages are slow to touch.
    spare: Mutex<Option<SparseFactor>>,
}

impl Structure {
    pub fn new(geometry: Geometry) -> Result<Self, Error> {
        let order = ordering::minimum_degree(&geometry)?;
        let pattern = Pattern::new(&geometry, &order)?;
        let mut factor = SparseFactor::new(&pattern)?;
        stability::check(&geometry, &pattern, &mut factor)?;
        let plan = geometry.has_plain_supports().then(|| Plan::new(&geometry, &order, BREAK_EVEN_WORK));
        let plan = plan.flatten().map(Arc::new);
        let spare = Mutex::new(plan.is_none().then_some(factor));
        Ok(Self { geometry, order: order.into(), pattern: Arc::new(pattern), plan, spare })
    }

    /// It shares the symbolic analysis, which depends on the connections alone.
    pub fn moved_to(&self, coordinates: &[f64]) -> Result<Self, Error> {
        let geometry = self.geometry.moved_to(coordinates)?;
        let mut spare = None;
        if !self.plan.as_ref().is_some_and(|plan| stability::is_clearly_stable(&geometry, plan)) {
            let mut factor = SparseFactor::new(&self.pattern)?;
            stability::check(&geometry, &self.pattern, &mut factor)?;
            spare = self.plan.is_none().then_some(factor);
        }
        let spare = Mutex::new(spare);
        Ok(Self { geometry, order: self.order.clone(), pattern: self.pattern.clone(), plan: self.plan.clone(), spare })
    }

    /// Memory for the sparse solver.
    pub fn sparse_factor(&self) -> Result<SparseFactor, Error> {
        let spare = self.spare.lock().ok().and_then(|mut spare| spare.take());
        match spare {
            Some(factor) => Ok(factor),
            None => SparseFactor::new(&self.pattern),
        }
    }
}
