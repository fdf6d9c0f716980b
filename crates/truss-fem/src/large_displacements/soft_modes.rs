//! The modes that the load has softened most: the largest solutions of `K φ = ν K_T φ`, where `K` is the tangent
//! stiffness `K_T` without its geometric part.

use super::state::{LoadedTruss, State};
use crate::Error;
use crate::eigen::lanczos::{self, Effort, Pencil, Ritz};
use crate::sparse::SparseFactor;
use crate::stability::scattered_field;
use crate::tangent::{MemberStiffness, forces_at};

/// The residual at which a mode is settled. Its stiffness is then right to the square of this.
const SETTLED: f64 = 1e-2;
/// A mode that has lost less than a third of its stiffness is far from giving way.
const SOFTENED: f64 = 1.5;
/// The vectors of the basis at the first look, and the most: so many, or so many for each mode.
const FIRST_LOOK: usize = 8;
const LEAST_BASIS: usize = 60;
const BASIS_PER_MODE: usize = 16;

/// At most `count`, the softest first. `factor` is that of the state's tangent.
pub(super) fn softest(
    truss: &LoadedTruss<'_>,
    state: &State,
    factor: &mut SparseFactor,
    count: usize,
) -> Result<Vec<Vec<f64>>, Error> {
    let geometry = truss.geometry();
    let start: Vec<Vec<f64>> =
        (0..count.min(geometry.field_len())).map(|index| scattered_field(geometry, index)).collect();
    let elastic = state.members.iter().map(|&member| MemberStiffness { across: 0.0, ..member }).collect();
    let wanted = |ritz: &Ritz| 1 + ritz.largest.iter().skip(1).take_while(|pair| pair.value > SOFTENED).count();
    let suffice = |ritz: &Ritz| ritz.largest.iter().take(wanted(ritz)).all(|pair| pair.residual <= SETTLED);
    let capacity = LEAST_BASIS.max(BASIS_PER_MODE * start.len());
    let effort = Effort { wanted: start.len(), first_look: FIRST_LOOK.max(2 * start.len()), capacity };
    let ritz = lanczos::largest(&mut Softening { truss, state, factor, elastic }, &start, effort, suffice)?;
    let count = wanted(&ritz);
    Ok(ritz.largest.into_iter().take(count).map(|pair| pair.vector).collect())
}

struct Softening<'a> {
    truss: &'a LoadedTruss<'a>,
    state: &'a State,
    factor: &'a mut SparseFactor,
    elastic: Vec<MemberStiffness>,
}

impl Pencil for Softening<'_> {
    fn times_a(&self, vector: &mut [f64], out: &mut [f64]) {
        self.truss.geometry().keep_free_part(vector);
        forces_at(self.truss.geometry(), &self.state.members, vector, out);
    }

    fn times_b(&self, vector: &[f64], out: &mut [f64]) {
        forces_at(self.truss.geometry(), &self.elastic, vector, out);
        self.truss.geometry().keep_free_part(out);
    }

    fn solve(&mut self, vectors: &mut [f64]) {
        self.truss.solve(self.factor, vectors);
    }
}
