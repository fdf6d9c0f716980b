//! The modes that the load has softened most: the largest solutions of `K φ = ν K_T φ`, where `K` is the tangent
//! stiffness `K_T` without its geometric part.

use crate::Error;
use crate::analysis::large_displacements::{LoadedTruss, State};
use crate::linear::Factor;
use crate::linear::lanczos::{self, Effort, Pencil, Ritz};
use crate::model::Stiffnesses;

/// The residual at which a mode is settled. Its stiffness is then right to the square of this.
const SETTLED: f64 = 1e-2;
/// A mode that has lost less than a third of its stiffness is far from giving way.
const SOFTENED: f64 = 1.5;
/// The vectors of the basis at the first look, and the most: so many, or so many for each mode.
const FIRST_LOOK: usize = 8;
const LEAST_BASIS: usize = 60;
const BASIS_PER_MODE: usize = 16;

/// At most `count` modes, the softest first. `factor` is that of the state's tangent.
pub(super) fn softest(
    truss: &LoadedTruss<'_>,
    state: &State,
    factor: &mut Factor,
    count: usize,
) -> Result<Vec<Vec<f64>>, Error> {
    let geometry = truss.geometry();
    let start: Vec<Vec<f64>> =
        (0..count.min(geometry.dofs.len())).map(|index| geometry.scattered_field(index)).collect();
    let elastic = Stiffnesses {
        bars: state.tangents.bars.iter().map(|tangent| tangent.without_geometric_part()).collect(),
        beams: state.tangents.beams.iter().map(|tangent| tangent.without_geometric_part()).collect(),
    };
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
    factor: &'a mut Factor,
    elastic: Stiffnesses,
}

impl Pencil for Softening<'_> {
    fn times_a(&self, vector: &mut [f64], out: &mut [f64]) {
        self.truss.geometry().keep_free_part(vector);
        self.truss.geometry().write_member_forces(&self.state.tangents, vector, out);
        self.truss.geometry().add_spring_forces(vector, out);
    }

    fn times_b(&self, vector: &[f64], out: &mut [f64]) {
        self.truss.geometry().write_member_forces(&self.elastic, vector, out);
        self.truss.geometry().add_spring_forces(vector, out);
        self.truss.geometry().keep_free_part(out);
    }

    fn solve(&mut self, vectors: &mut [f64]) {
        self.truss.structure.solve(self.factor, vectors);
    }
}
