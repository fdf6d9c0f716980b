use ga_core::genetic::Handler;
use ga_core::{Algorithm, Batch, Context, Error, Random, Sample, Step, Variable};
use serde::{Deserialize, Serialize};

use crate::members::{Members, require_count};

/// What is left of a patch's width after a cycle without improvement.
const SHRINKING: f64 = 0.8;
/// `stlim`: a site is abandoned after this many such cycles in a row.
const PATIENCE: u32 = 10;

/// The bees algorithm (Silva 2011, figure 3.7), in the standard form of Pham and Castellani (2009).
///
/// Scouts land at random, and the best sites that they find recruit foragers: the elite sites many, the other selected
/// ones fewer. Foragers land uniformly in a patch around their site, and the best of them moves the site if it is
/// better. A patch starts as wide as the variables' ranges. A cycle without improvement shrinks it to 0.8 of its width,
/// and after 10 in a row the site is abandoned. The scouts of all sites that recruit nobody land at random again.
///
/// The handler adapts to the selected sites.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct Bees<H> {
    sites: Members<H>,
    /// The elite sites. Default: 2, with 30 foragers each.
    pub elite: Recruitment,
    /// The further selected sites. Default: 2, with 10 foragers each.
    pub other_selected: Recruitment,
    /// The patch around each site.
    patches: Vec<Patch>,
}

/// Some of the best sites of [`Bees`], and the foragers that they recruit.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Recruitment {
    /// The number of sites.
    pub sites: usize,
    /// The foragers of each site.
    pub foragers: usize,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Patch {
    /// Its width, as a share of each variable's range.
    width: f64,
    failures: u32,
}

const NEW_PATCH: Patch = Patch { width: 1.0, failures: 0 };

impl<H: Handler> Bees<H> {
    /// A hive under this handler.
    pub fn new(handler: H) -> Self {
        Self {
            sites: Members::new(handler, 25),
            elite: Recruitment { sites: 2, foragers: 30 },
            other_selected: Recruitment { sites: 2, foragers: 10 },
            patches: Vec::new(),
        }
    }

    /// Sets the number of scouts, which is that of the sites. Default: 25.
    pub fn with_population(mut self, size: usize) -> Self {
        self.sites.size = size;
        self
    }

    /// How many foragers the site at `rank` recruits, if any.
    fn foragers(&self, rank: usize) -> Option<usize> {
        if self.patches[self.sites.place_of(rank)].failures >= PATIENCE {
            None
        } else if rank < self.elite.sites {
            Some(self.elite.foragers)
        } else if rank - self.elite.sites < self.other_selected.sites {
            Some(self.other_selected.foragers)
        } else {
            None
        }
    }
}

impl<H: Handler> Algorithm for Bees<H> {
    fn start(&mut self, _: &mut Context<'_>) -> Result<(), Error> {
        require_count("the foragers of an elite site", self.elite.foragers)?;
        require_count("the foragers of another site", self.other_selected.foragers)?;
        let all_foragers = |group: Recruitment| group.sites.saturating_mul(group.foragers);
        let foragers = all_foragers(self.elite).saturating_add(all_foragers(self.other_selected));
        require_count("the number of foragers", foragers)?;
        self.sites.start()?;
        self.patches = vec![NEW_PATCH; self.sites.size];
        Ok(())
    }

    fn observe_given(&mut self, _: &mut Context<'_>, samples: &[Sample]) {
        self.sites.give(samples);
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.sites.is_empty() {
            return self.sites.propose_first(context, batch);
        }
        for rank in 0..self.sites.size {
            let Some(foragers) = self.foragers(rank) else {
                batch.push_random(context);
                continue;
            };
            let width = self.patches[self.sites.place_of(rank)].width;
            for _ in 0..foragers {
                let genes = batch.push(self.sites.ranked(rank).genes());
                for (gene, variable) in genes.iter_mut().zip(context.space.variables()) {
                    *gene = land_in_patch(variable, *gene, width, context.random);
                }
            }
        }
        Step::Evaluate
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        if self.sites.is_empty() {
            self.sites.observe_first(context, samples);
            return;
        }
        let mut next = 0;
        for rank in 0..self.sites.size {
            let place = self.sites.place_of(rank);
            let foragers = self.foragers(rank);
            let bees = &samples[next..next + foragers.unwrap_or(1)];
            next += bees.len();
            let patch = &mut self.patches[place];
            if foragers.is_none() {
                self.sites.replace(place, &bees[0]);
                *patch = NEW_PATCH;
            } else if self.sites.challenge(place, bees, context.random) {
                patch.failures = 0;
            } else {
                patch.width *= SHRINKING;
                patch.failures += 1;
            }
        }
        self.sites.end_generation_among_best(self.elite.sites + self.other_selected.sites, context);
    }
}

/// A category has no neighbours, so it is drawn afresh with a chance of `width`.
fn land_in_patch(variable: &Variable, centre: f64, width: f64, random: &mut Random) -> f64 {
    if !variable.is_ordered() {
        return if random.chance(width) { variable.random_gene(random) } else { centre };
    }
    let (lower, upper) = variable.range_around(centre);
    let reach = width * (upper - lower) / 2.0;
    random.between((centre - reach).max(lower), (centre + reach).min(upper))
}
