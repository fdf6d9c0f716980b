use std::collections::BTreeSet;

use ga_core::Space;
use serde::{Deserialize, Serialize};

/// 2⁶⁴ over the golden ratio, the multiplier of Fibonacci hashing.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

/// Hashes of the designs that model searches have started from or proposed. A collision only skips a design.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SeenDesigns(BTreeSet<u64>);

impl SeenDesigns {
    /// Returns whether the design is new.
    pub(crate) fn insert(&mut self, space: &Space, genes: &[f64]) -> bool {
        self.0.insert(hash(space, genes))
    }

    pub(crate) fn contains(&self, space: &Space, genes: &[f64]) -> bool {
        self.0.contains(&hash(space, genes))
    }
}

/// It hashes the values, since many genes stand for the same one.
fn hash(space: &Space, genes: &[f64]) -> u64 {
    let mut hash = 0;
    for (variable, &gene) in space.variables().iter().zip(genes) {
        let mixed = (hash ^ variable.decode(gene).to_bits()).wrapping_add(1).wrapping_mul(MULTIPLIER);
        hash = mixed ^ (mixed >> 32);
    }
    hash
}
