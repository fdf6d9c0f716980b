use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::mutation::breeder_step;
use super::operator::{Operator, Parents};
use crate::driver::{Batch, Context};
use crate::error::Error;
use crate::random::Random;
use crate::space::Variable;

/// Every mating draws and sorts its parents, at a cost that grows with their square.
const MOST_PARENTS: usize = 1000;
/// How far the extended crossovers reach beyond each parent, as a share of the parents' distance.
const EXTENSION: f64 = 0.25;
/// The longest step of the linear BGA crossover before `γ`, as a share of a gene's range.
const BGA_REACH: f64 = 0.5;
/// The chance that its step leads away from the worse parent.
const BGA_CHANCE_AWAY: f64 = 0.9;

/// The crossovers of Silva (2011), section 3.2.1. `p` is the better parent, `q` the other, `U` uniform in `[0, 1]`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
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
    let child = children.push(parents.genes(0));
    for (index, (gene, &q)) in child.iter_mut().zip(parents.genes(1)).enumerate() {
        *gene = rule(index, *gene, q);
    }
}

/// Adds the child of `rule(pᵢ, qᵢ)` and its mirror image, that of `rule(qᵢ, pᵢ)` on the same draws.
fn blend_pair(
    parents: Parents<'_>,
    children: &mut Batch,
    random: &mut Random,
    rule: impl Fn(f64, f64, &mut Random) -> f64,
) {
    let mut replay = random.clone();
    blend(parents, children, |_, p, q| rule(p, q, &mut replay));
    blend(parents, children, |_, p, q| rule(q, p, random));
}

/// Adds the two children that have the genes in `part` exchanged.
fn exchange(parents: Parents<'_>, children: &mut Batch, part: Range<usize>) {
    blend(parents, children, |index, p, q| if part.contains(&index) { q } else { p });
    blend(parents, children, |index, p, q| if part.contains(&index) { p } else { q });
}

/// The genes from a cut on. A cut lies between two genes, and has the index of the second.
fn tail(genes: usize, random: &mut Random) -> Range<usize> {
    1 + random.below(genes - 1)..genes
}

/// The genes between two distinct cuts, or a tail if there is room for only one.
fn middle(genes: usize, random: &mut Random) -> Range<usize> {
    if genes <= 2 {
        return tail(genes, random);
    }
    let cuts = genes - 1;
    let first = 1 + random.below(cuts);
    let second = 1 + (first + random.below(cuts - 1)) % cuts;
    first.min(second)..first.max(second)
}

/// The spread factor `β` of simulated binary crossover: the children's distance over the parents'.
#[inline]
fn sbx_spread(eta: f64, random: &mut Random) -> f64 {
    let u = random.uniform();
    let base = if u <= 0.5 { 2.0 * u } else { 0.5 / (1.0 - u) };
    libm::pow(base, 1.0 / (eta + 1.0))
}

/// A position on the line with `p` at 0 and `q` at 1, uniform up to `extension` beyond either.
#[inline]
fn extended_position(extension: f64, random: &mut Random) -> f64 {
    random.between(-extension, 1.0 + extension)
}

fn linear_bga(parents: Parents<'_>, children: &mut Batch, variables: &[Variable], random: &mut Random) {
    let squares = parents.genes(0).iter().zip(parents.genes(1)).map(|(p, q)| (q - p) * (q - p));
    let distance = squares.sum::<f64>().sqrt();
    let reach = if random.chance(BGA_CHANCE_AWAY) { -BGA_REACH } else { BGA_REACH };
    let step = reach * breeder_step(random);
    blend(parents, children, |index, p, q| {
        let (lower, upper) = variables[index].range_around(p);
        if distance > 0.0 { p + step * (upper - lower) * (q - p) / distance } else { p }
    });
}

impl Operator for Crossover {
    fn validate(&self) -> Result<(), Error> {
        match *self {
            Self::Blx { alpha } => Error::require(alpha >= 0.0, "the BLX alpha", alpha, "0 or more"),
            Self::Sbx { eta } => Error::require(eta >= 0.0, "the SBX eta", eta, "0 or more"),
            Self::MultiParent { parents } => {
                let allowed = (2..=MOST_PARENTS).contains(&parents);
                Error::require(allowed, "the number of parents", parents as f64, "from 2 to 1000")
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn parents(&self) -> usize {
        if let Self::MultiParent { parents } = *self { parents } else { 2 }
    }

    fn breed(&self, parents: Parents<'_>, children: &mut Batch, context: &mut Context<'_>) {
        let variables = context.space.variables();
        let random = &mut *context.random;
        match *self {
            Self::OnePoint => exchange(parents, children, tail(variables.len(), random)),
            Self::TwoPoint => exchange(parents, children, middle(variables.len(), random)),
            Self::Discrete => blend(parents, children, |_, p, q| if random.chance(0.5) { p } else { q }),
            Self::Flat => blend(parents, children, |_, p, q| random.between(p, q)),
            Self::Blx { alpha } => blend(parents, children, |_, p, q| p + extended_position(alpha, random) * (q - p)),
            Self::Sbx { eta } => blend_pair(parents, children, random, |p, q, random| {
                0.5 * (p + q) + 0.5 * sbx_spread(eta, random) * (p - q)
            }),
            Self::Geometric => blend(parents, children, |index, p, q| {
                let (lower, _) = variables[index].range_around(p.min(q));
                let origin = lower.min(0.0);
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
                blend_pair(parents, children, random, |p, q, _| q + weight * (p - q));
            }
            Self::ExtendedLine => {
                let alpha = extended_position(EXTENSION, random);
                blend(parents, children, |_, p, q| p + alpha * (q - p));
            }
            Self::ExtendedIntermediate => {
                blend(parents, children, |_, p, q| p + extended_position(EXTENSION, random) * (q - p))
            }
            Self::LinearBga => linear_bga(parents, children, variables, random),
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
