use ga_core::genetic::Handler;
use ga_core::{Algorithm, Batch, Context, Error, Sample, Step};
use serde::{Deserialize, Serialize};

use crate::coding::Coding;
use crate::members::{Members, require_count};

/// Clonal selection: CLONALG of de Castro and Von Zuben (2002), on strings in Gray code with 25 bits to a real variable.
///
/// The best of the `N` antibodies are cloned, and each bit of a clone may flip. The better the antibody, the more clones
/// it has and the less they change. At rank `i`, counted from 1,
///
/// ```text
/// clones = round(N / i)        chance of a flip = exp(−ρ a)        the affinity a = (N − i) / (N − 1)
/// ```
///
/// Every clone differs in at least one bit. The best clone replaces its antibody if it is better, and random newcomers
/// replace the worst tenth. The affinity goes by rank, since a penalised fitness has no scale of its own.
///
/// The handler adapts to the antibodies that are cloned.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[must_use]
pub struct ClonalSelection<H> {
    antibodies: Members<H>,
    /// How many antibodies are cloned. Default: 10. Those that make way for newcomers never are.
    pub selected: usize,
    /// `ρ`. Default: 5.
    pub decay: f64,
}

impl<H: Handler> ClonalSelection<H> {
    /// An immune system under this handler.
    pub fn new(handler: H) -> Self {
        Self { antibodies: Members::new(handler, 50), selected: 10, decay: 5.0 }
    }

    /// Sets `N`. Default: 50.
    pub fn with_population(mut self, size: usize) -> Self {
        self.antibodies.size = size;
        self
    }

    fn survivors(&self) -> usize {
        self.antibodies.size - self.antibodies.size / 10
    }

    /// Here and below, ranks count from 0.
    fn cloned_ranks(&self) -> std::ops::Range<usize> {
        0..self.selected.min(self.survivors())
    }

    fn clones(&self, rank: usize) -> usize {
        (self.antibodies.size as f64 / (rank + 1) as f64).round() as usize
    }

    fn mutation_rate(&self, rank: usize) -> f64 {
        let affinity = 1.0 - rank as f64 / (self.antibodies.size - 1) as f64;
        libm::exp(-self.decay * affinity)
    }
}

impl<H: Handler> Algorithm for ClonalSelection<H> {
    fn start(&mut self, _: &mut Context<'_>) -> Result<(), Error> {
        require_count("the number of antibodies selected", self.selected)?;
        Error::require(self.decay > 0.0, "the decay", self.decay, "above 0")?;
        self.antibodies.start()
    }

    fn observe_given(&mut self, _: &mut Context<'_>, samples: &[Sample]) {
        self.antibodies.give(samples);
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.antibodies.is_empty() {
            return self.antibodies.propose_first(context, batch);
        }
        for rank in self.cloned_ranks() {
            let genes = self.antibodies.ranked(rank).genes();
            let layout = Coding::default().layout(context.space, genes);
            let antibody = layout.encode(genes);
            let rate = self.mutation_rate(rank);
            for _ in 0..self.clones(rank) {
                let mut clone = antibody.clone();
                layout.mutate(&mut clone, rate, context.random);
                if clone == antibody {
                    layout.flip(&mut clone, context.random.below(layout.length()));
                }
                batch.push(&layout.decode(&clone));
            }
        }
        for _ in self.survivors()..self.antibodies.size {
            batch.push_random(context);
        }
        Step::Evaluate
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        if self.antibodies.is_empty() {
            self.antibodies.observe_first(context, samples);
            return;
        }
        let mut rest = &*samples;
        for rank in self.cloned_ranks() {
            let (clones, later) = rest.split_at(self.clones(rank));
            self.antibodies.challenge(self.antibodies.place_of(rank), clones, context.random);
            rest = later;
        }
        for (rank, newcomer) in (self.survivors()..).zip(rest) {
            self.antibodies.replace(self.antibodies.place_of(rank), newcomer);
        }
        self.antibodies.end_generation_among_best(self.cloned_ranks().len(), context);
    }
}
