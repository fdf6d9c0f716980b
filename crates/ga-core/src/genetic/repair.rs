use serde::{Deserialize, Serialize};

use crate::space::Space;

/// What becomes of a gene that leaves its bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Repair {
    /// It takes the best parent's gene.
    #[default]
    Parent,
    /// It takes the bound that it crossed.
    Clamp,
}

impl Repair {
    #[inline]
    pub(super) fn apply(self, space: &Space, parent: &[f64], child: &mut [f64]) {
        // The optimiser clamps every gene that it is given.
        if self == Self::Clamp {
            return;
        }
        for ((gene, &fallback), variable) in child.iter_mut().zip(parent).zip(space.variables()) {
            let (lower, upper) = variable.gene_bounds();
            let within = *gene >= lower && *gene <= upper;
            *gene = if within { *gene } else { fallback };
        }
    }
}
