//! A dense convex quadratic programme, by the dual active-set method of Goldfarb and Idnani (1983).
//!
//! The programmes here have tens of variables and take microseconds, and their solutions must lie on their limits
//! to the last digits. An interior-point crate gives neither.

use crate::vector::{add_scaled, dot, max_norm};

/// Minimise `½ dᵀ H d + gᵀ d` with each `normal · d`, and then each component of `d`, within its range.
pub(super) struct Quadratic<'a> {
    pub hessian: &'a [f64],
    pub gradient: &'a [f64],
    pub normals: &'a [f64],
    pub ranges: &'a [(f64, f64)],
}

pub(super) enum Failure {
    NotConvex,
    Infeasible,
}

pub(super) struct Minimum {
    pub step: Vec<f64>,
    /// For each normal: positive at the top of its range, negative at the bottom.
    pub multipliers: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Active {
    limit: usize,
    /// 1 at the top of the range, −1 at the bottom.
    side: f64,
    multiplier: f64,
}

/// `basis` holds the columns of `J = L⁻ᵀ Q`, and `triangle` those of `R`, where `L⁻¹ N = Q R` for active normals `N`.
struct Factors {
    size: usize,
    basis: Vec<f64>,
    triangle: Vec<f64>,
    active: Vec<Active>,
}

impl Factors {
    fn new(hessian: &[f64], size: usize) -> Option<Self> {
        let (mut lower, mut basis) = (hessian.to_vec(), vec![0.0; size * size]);
        for row in 0..size {
            for column in 0..=row {
                let rest = lower[row * size + column] - dot(&lower[row * size..][..column], &lower[column * size..]);
                lower[row * size + column] =
                    if column < row { rest / lower[column * size + column] } else { rest.sqrt() };
            }
            let pivot = Some(lower[row * size + row]).filter(|pivot| pivot.is_normal())?;
            let (earlier, own) = basis.split_at_mut(row * size);
            for column in 0..row {
                add_scaled(&mut own[..=column], -lower[row * size + column] / pivot, &earlier[column * size..]);
            }
            own[row] = 1.0 / pivot;
        }
        Some(Self { size, basis, triangle: lower, active: Vec::with_capacity(size) })
    }

    fn rotate_basis(&mut self, first: usize, cosine: f64, sine: f64) {
        let (a, b) = self.basis[first * self.size..][..2 * self.size].split_at_mut(self.size);
        for (a, b) in a.iter_mut().zip(b) {
            (*a, *b) = (cosine * *a + sine * *b, cosine * *b - sine * *a);
        }
    }

    /// `projected` is `Jᵀ n` for the new normal, and `free` its part `J₂ J₂ᵀ n` in the space not yet fixed.
    fn add(&mut self, entry: Active, projected: &mut [f64], free: &mut [f64]) {
        let (size, count) = (self.size, self.active.len());
        // One reflection turns all of the free part into the next column.
        let length = dot(&projected[count..], &projected[count..]).sqrt().copysign(projected[count]);
        add_scaled(free, length, &self.basis[count * size..]);
        projected[count] += length;
        let scale = -1.0 / (length * projected[count]);
        for (column, weight) in self.basis.chunks_mut(size).zip(&*projected).skip(count) {
            add_scaled(column, scale * weight, free);
        }
        projected[count] = -length;
        self.triangle[count * size..][..=count].copy_from_slice(&projected[..=count]);
        self.active.push(entry);
    }

    fn remove(&mut self, position: usize) {
        let size = self.size;
        self.triangle.copy_within((position + 1) * size..self.active.len() * size, position * size);
        self.active.remove(position);
        for row in position..self.active.len() {
            let (a, b) = (self.triangle[row * size + row], self.triangle[row * size + row + 1]);
            let length = (a * a + b * b).sqrt();
            let (cosine, sine) = (a / length, b / length);
            for column in self.triangle.chunks_mut(size).take(self.active.len()).skip(row) {
                (column[row], column[row + 1]) =
                    (cosine * column[row] + sine * column[row + 1], cosine * column[row + 1] - sine * column[row]);
            }
            self.rotate_basis(row, cosine, sine);
        }
    }
}

impl Quadratic<'_> {
    pub fn solve(&self) -> Result<Minimum, Failure> {
        let size = self.gradient.len();
        let rows = self.ranges.len() - size;
        let mut factors = Factors::new(self.hessian, size).ok_or(Failure::NotConvex)?;
        let mut step = vec![0.0; size];
        factors.basis.chunks(size).for_each(|column| add_scaled(&mut step, -dot(column, self.gradient), column));
        let along = |limit: usize, vector: &[f64]| {
            if limit < rows { dot(&self.normals[limit * size..], vector) } else { vector[limit - rows] }
        };
        let (mut settled, mut broken) = (vec![false; self.ranges.len()], Vec::new());
        let (mut projected, mut free, mut exchange) = (vec![0.0; size], vec![0.0; size], vec![0.0; size]);
        for _ in 0..50 + 10 * size {
            let tolerance = 1e-15 + 1e-13 * max_norm(&step);
            let mut worst = (tolerance, None);
            let mut sift = |broken: &mut Vec<usize>| {
                broken.retain(|&limit| {
                    let (value, (bottom, top)) = (along(limit, &step), self.ranges[limit]);
                    let (excess, side) = if value > top { (value - top, 1.0) } else { (bottom - value, -1.0) };
                    if excess > worst.0 && !settled[limit] {
                        worst = (excess, Some((limit, side)));
                    }
                    excess > tolerance && !settled[limit]
                });
            };
            // Only the limits broken at the last look are checked, until none of those is left.
            sift(&mut broken);
            if broken.is_empty() {
                broken.extend(0..self.ranges.len());
                sift(&mut broken);
            }
            let (mut excess, Some((limit, side))) = worst else {
                let mut multipliers = vec![0.0; rows];
                factors
                    .active
                    .iter()
                    .filter(|entry| entry.limit < rows)
                    .for_each(|entry| multipliers[entry.limit] = entry.side * entry.multiplier);
                return if step.iter().all(|part| part.is_finite()) {
                    Ok(Minimum { step, multipliers })
                } else {
                    Err(Failure::NotConvex)
                };
            };
            let mut entering = Active { limit, side, multiplier: 0.0 };
            loop {
                let count = factors.active.len();
                projected
                    .iter_mut()
                    .zip(factors.basis.chunks(size))
                    .for_each(|(part, column)| *part = side * along(limit, column));
                free.fill(0.0);
                factors
                    .basis
                    .chunks(size)
                    .zip(&projected)
                    .skip(count)
                    .for_each(|(column, &part)| add_scaled(&mut free, part, column));
                exchange[..count].copy_from_slice(&projected[..count]);
                for row in (0..count).rev() {
                    let column = &factors.triangle[row * size..];
                    exchange[row] /= column[row];
                    let value = exchange[row];
                    add_scaled(&mut exchange[..row], -value, column);
                }
                let curvature = dot(&projected[count..], &projected[count..]);
                let independent = curvature > 1e-24 * dot(&projected, &projected);
                let to_limit = if independent { excess / curvature } else { f64::INFINITY };
                let leaving = (0..count)
                    .filter(|&row| exchange[row] > 0.0)
                    .map(|row| (factors.active[row].multiplier / exchange[row], row));
                let leaving = leaving.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(length, _)| length < to_limit);
                let length = leaving.map_or(to_limit, |(length, _)| length);
                if !length.is_finite() {
                    return Err(Failure::Infeasible);
                }
                if independent {
                    add_scaled(&mut step, -length, &free);
                    excess -= length * curvature;
                }
                factors.active.iter_mut().zip(&exchange).for_each(|(entry, rate)| entry.multiplier -= length * rate);
                entering.multiplier += length;
                let Some((_, position)) = leaving else { break };
                settled[factors.active[position].limit] = false;
                factors.remove(position);
            }
            factors.add(entering, &mut projected, &mut free);
            settled[limit] = true;
        }
        Err(Failure::Infeasible)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn random_programmes_meet_the_optimality_conditions() {
        let mut random = ga_core::Random::new(3);
        for size in (1..12).cycle().take(200) {
            let mut draw = |count: usize| (0..count).map(|_| random.normal()).collect::<Vec<_>>();
            let (root, gradient, normals, inside) = (draw(size * size), draw(size), draw(3 * size * size), draw(size));
            let entry = |at: usize| {
                dot(&root[at / size * size..][..size], &root[at % size * size..])
                    + 0.1 * f64::from(at / size == at % size)
            };
            let hessian: Vec<_> = (0..size * size).map(entry).collect();
            let rows = normals.chunks(size).map(|normal| (dot(normal, &inside) - 1.0, dot(normal, &inside) + 0.1));
            let ranges: Vec<_> = rows.chain(vec![(-1e3, 1e3); size]).collect();
            let Ok(found) =
                (Quadratic { hessian: &hessian, gradient: &gradient, normals: &normals, ranges: &ranges }).solve()
            else {
                panic!("a feasible programme failed")
            };
            let mut residual: Vec<_> =
                hessian.chunks(size).zip(&gradient).map(|(row, g)| dot(row, &found.step) + g).collect();
            for ((normal, &(bottom, top)), &multiplier) in normals.chunks(size).zip(&ranges).zip(&found.multipliers) {
                let value = dot(normal, &found.step);
                assert!(value > bottom - 1e-9 && value < top + 1e-9);
                assert!((multiplier * (value - if multiplier > 0.0 { top } else { bottom })).abs() < 1e-8);
                add_scaled(&mut residual, multiplier, normal);
            }
            assert!(max_norm(&residual) < 1e-8);
        }
    }
}
