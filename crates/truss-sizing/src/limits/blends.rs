//! Rows that hold a limit on an eigenvalue where it is repeated, and so has no derivative.
//!
//! A lower limit on a mode binds every blend of it with the modes above, and an upper limit every blend with those
//! below. So each close neighbour gets a row, and so do its two even blends with the limited mode.

/// A mode whose eigenvalue is within this factor of a limited one may pass it in one step.
const CLOSE_EIGENVALUES: f64 = 1.5;

/// An eigenvalue or a blend's Rayleigh quotient, and its gradient.
pub(super) type Blend = (f64, Vec<f64>);

/// `neighbours` are the other modes that the limit binds, the nearest first. `gradient` gives the term of two modes.
pub(super) fn blends(
    eigenvalues: &[f64],
    mode: usize,
    neighbours: impl Iterator<Item = usize>,
    mut gradient: impl FnMut(usize, usize) -> Result<Vec<f64>, truss_fem::Error>,
) -> Result<Vec<Blend>, truss_fem::Error> {
    let own = gradient(mode, mode)?;
    let mut blends = vec![(eigenvalues[mode], own.clone())];
    let is_close = |&other: &usize| eigenvalues[other.max(mode)] < CLOSE_EIGENVALUES * eigenvalues[other.min(mode)];
    for other in neighbours.take_while(is_close) {
        let theirs = gradient(other, other)?;
        let coupling = gradient(mode, other)?;
        blends.push((eigenvalues[other], theirs.clone()));
        for sign in [1.0, -1.0] {
            let blend = (0..own.len()).map(|index| 0.5 * (own[index] + theirs[index]) + sign * coupling[index]);
            blends.push((0.5 * (eigenvalues[mode] + eigenvalues[other]), blend.collect()));
        }
    }
    Ok(blends)
}
