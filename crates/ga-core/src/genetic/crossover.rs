use serde::{Deserialize, Serialize};

use super::mutation::breeder_step;
use super::{Operator, Parents};
use crate::{Batch, Context, Error, Random};

/// The crossovers of Silva (2011), section 3.2.1. `p` is the better parent, `q` the other, `U` uniform in `[0, 1]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Crossover {
    /// Two children with the tails exchanged.
    OnePoint,
    /// Two children with a middle part exchanged.
    TwoPoint,
    /// Each gene from `p` or `q`.
    Discrete,
    /// Each gene uniform between the parents'.
    Flat,
    /// As [`Flat`](Self::Flat), on a widened interval.
    Blx {
        /// The share of its length added at each end. The dissertation has 0.3.
        alpha: f64,
    },
    /// Simulated binary crossover, with two children.
    Sbx {
        /// The distribution index. The dissertation has 2.
        eta: f64,
    },
    /// `√(pᵢ qᵢ)`, measured from the lower bound where that is negative.
    Geometric,
    /// `√(pᵢ qᵢ)` as it stands. A gene whose parents differ in sign counts as out of bounds.
    GeometricUnshifted,
    /// `p + U (p − q)`, with one `U` for all genes.
    Wright,
    /// As [`Wright`](Self::Wright), with a `U` for each gene.
    WrightPerGene,
    /// The midpoint and, if that is no better than `p`, also `p + (p − q)/2`.
    Lsx,
    /// Each gene from one of several parents.
    MultiParent {
        /// How many parents.
        parents: usize,
    },
    /// `U p + (1 − U) q` and its mirror.
    Arithmetic,
    /// `p + α (q − p)` with one `α` uniform in `[−0.25, 1.25]`.
    ExtendedLine,
    /// As [`ExtendedLine`](Self::ExtendedLine), with an `α` for each gene.
    ExtendedIntermediate,
    /// `pᵢ ± 0.5 (bᵢ − aᵢ) γ (qᵢ − pᵢ)/‖q − p‖`, minus with probability 0.9, and `γ` as in Mühlenbein's mutation.
    LinearBga,
}

impl Crossover {
    /// Every crossover by name, with its usual parameters. The first ten are those of table 6.4.
    pub const NAMED: &[(&str, Self)] = &[
        ("one-point", Self::OnePoint),
        ("two-point", Self::TwoPoint),
        ("discrete", Self::Discrete),
        ("flat", Self::Flat),
        ("blx", Self::Blx { alpha: 0.3 }),
        ("sbx", Self::Sbx { eta: 2.0 }),
        ("geometric", Self::Geometric),
        ("wright", Self::Wright),
        ("lsx", Self::Lsx),
        ("multi-parent", Self::MultiParent { parents: 4 }),
        ("arithmetic", Self::Arithmetic),
        ("extended-line", Self::ExtendedLine),
        ("extended-intermediate", Self::ExtendedIntermediate),
        ("linear-bga", Self::LinearBga),
    ];
}

/// Adds the child whose gene `i` is `rule(i, pᵢ, qᵢ)`.
#[inline]
fn blend(parents: Parents<'_>, children: &mut Batch, mut rule: impl FnMut(usize, f64, f64) -> f64) {
    for (index, (gene, &q)) in children.push(parents.genes(0)).iter_mut().zip(parents.genes(1)).enumerate() {
        *gene = rule(index, *gene, q);
    }
}

/// Adds that child and its mirror image about the parents' midpoint. `rule` is called twice on the same draws.
fn blend_pair(
    parents: Parents<'_>,
    children: &mut Batch,
    random: &mut Random,
    rule: impl Fn(usize, f64, f64, &mut Random) -> f64,
) {
    let mut replay = random.clone();
    blend(parents, children, |index, p, q| rule(index, p, q, &mut replay));
    blend(parents, children, |index, p, q| rule(index, q, p, random));
}

impl Operator for Crossover {
    fn validate(&self) -> Result<(), Error> {
        match *self {
            Self::Blx { alpha } => Error::require(alpha >= 0.0, "the BLX alpha", alpha, "0 or more"),
            Self::Sbx { eta } => Error::require(eta >= 0.0, "the SBX eta", eta, "0 or more"),
            Self::MultiParent { parents } => {
                Error::require((2..=1000).contains(&parents), "the number of parents", parents as f64, "from 2 to 1000")
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn parents(&self) -> usize {
        if let Self::MultiParent { parents } = *self { parents } else { 2 }
    }

    fn breed(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        let (variables, random) = (context.space.variables(), &mut *context.random);
        let genes = variables.len();
        match *self {
            Self::OnePoint | Self::TwoPoint => {
                let first = 1 + random.below(genes - 1);
                // Two distinct cuts need three genes.
                let second = if *self == Self::TwoPoint && genes > 2 {
                    1 + (first + random.below(genes - 2)) % (genes - 1)
                } else {
                    genes
                };
                let part = first.min(second)..first.max(second);
                blend_pair(parents, children, random, |index, p, q, _| if part.contains(&index) { q } else { p });
            }
            Self::Discrete => blend(parents, children, |_, p, q| if random.chance(0.5) { p } else { q }),
            Self::Flat => blend(parents, children, |_, p, q| random.between(p, q)),
            Self::Blx { alpha } => {
                blend(parents, children, |_, p, q| p + random.between(-alpha, 1.0 + alpha) * (q - p))
            }
            Self::Sbx { eta } => blend_pair(parents, children, random, |_, p, q, random| {
                let u = random.uniform();
                let spread = libm::pow(if u <= 0.5 { 2.0 * u } else { 0.5 / (1.0 - u) }, 1.0 / (eta + 1.0));
                0.5 * (p + q) + 0.5 * spread * (p - q)
            }),
            Self::Geometric => blend(parents, children, |index, p, q| {
                let origin = variables[index].gene_bounds().0.min(0.0);
                origin + ((p - origin) * (q - origin)).sqrt()
            }),
            Self::GeometricUnshifted => blend(parents, children, |_, p, q| (p * q).sqrt()),
            Self::Wright => {
                let reach = random.uniform();
                blend(parents, children, |_, p, q| p + reach * (p - q));
            }
            Self::WrightPerGene => blend(parents, children, |_, p, q| p + random.uniform() * (p - q)),
            Self::Lsx => blend(parents, children, |_, p, q| 0.5 * (p + q)),
            Self::MultiParent { parents: count } => {
                blend(parents, children, |index, _, _| parents.genes(random.below(count))[index]);
            }
            Self::Arithmetic => {
                let weight = random.uniform();
                blend_pair(parents, children, random, |_, p, q, _| q + weight * (p - q));
            }
            Self::ExtendedLine => {
                let alpha = random.between(-0.25, 1.25);
                blend(parents, children, |_, p, q| p + alpha * (q - p));
            }
            Self::ExtendedIntermediate => blend(parents, children, |_, p, q| p + random.between(-0.25, 1.25) * (q - p)),
            Self::LinearBga => {
                let squares = parents.genes(0).iter().zip(parents.genes(1)).map(|(p, q)| (q - p) * (q - p));
                let distance = squares.sum::<f64>().sqrt();
                let step = if random.chance(0.9) { -0.5 } else { 0.5 } * breeder_step(random);
                blend(parents, children, |index, p, q| {
                    let (lower, upper) = variables[index].gene_bounds();
                    if distance > 0.0 { p + step * (upper - lower) * (q - p) / distance } else { p }
                });
            }
        }
    }

    #[inline]
    fn retries(&self) -> bool {
        matches!(self, Self::Lsx)
    }

    fn retry(&self, parents: Parents<'_>, children: &mut Batch, _: &mut Context<'_>) {
        blend(parents, children, |_, p, q| p + 0.5 * (p - q));
    }
}
