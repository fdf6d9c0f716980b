//! Both loops go in rounds: mate, evaluate, let operators retry, replace. A steady-state round is one mating.

use std::ops::Range;

use super::handler::Handler;
use super::operator::{Operator, Parents};
use super::population::Population;
use super::ranking::prefers;
use super::selection::Selector;
use super::settings::Genetic;
use super::state::{Evolution, Mating};
use crate::driver::{Algorithm, Batch, Context, Step};
use crate::error::Error;
use crate::random::Random;
use crate::space::Sample;

/// A selector that all but always picks the same member must not hang the search for a distinct one.
const SELECTION_TRIES: usize = 8;

impl<H: Handler, O: Operator, S: Selector> Algorithm for Genetic<H, O, S> {
    fn start(&mut self, _: &mut Context<'_>) -> Result<(), Error> {
        self.state = Evolution::default();
        self.validate()
    }

    fn propose(&mut self, context: &mut Context<'_>, batch: &mut Batch) -> Step {
        if self.state.population.is_empty() {
            batch.push_first_population(self.settings.size, self.state.nursery.len(), context);
        } else if self.state.retrying {
            for index in 0..self.state.matings.len() {
                if self.state.matings[index].retry.is_some() {
                    self.state.matings[index].retry = Some(self.breed(&self.state.matings[index], context, batch));
                }
            }
        } else {
            self.state.matings.clear();
            self.state.ranks.clear();
            let places = self.places();
            while batch.len() < places {
                let mut mating = self.draw_mating(context.random);
                mating.children = self.breed(&mating, context, batch);
                self.state.matings.push(mating);
            }
            if self.settings.generational {
                batch.truncate(places);
                for mating in &mut self.state.matings {
                    mating.children.end = mating.children.end.min(places);
                }
            }
        }
        Step::Evaluate
    }

    fn observe_given(&mut self, _: &mut Context<'_>, samples: &[Sample]) {
        let given = &mut self.state.nursery;
        given.extend_from_slice(samples);
        given.sort_by(Sample::rank);
        // The rest of the first population is random, or it might have no variety.
        given.truncate(self.settings.size / 2);
    }

    fn observe(&mut self, context: &mut Context<'_>, samples: &mut [Sample]) {
        if self.state.population.is_empty() {
            let members = self.state.nursery.drain(..).chain(samples.iter_mut().map(std::mem::take));
            self.state.population = Population::first(members.collect(), &mut self.handler, context);
            self.state.best_feasible = context.best.filter(|best| best.is_feasible()).map(Sample::objective);
        } else if self.state.retrying {
            let mut nursery = std::mem::take(&mut self.state.nursery);
            self.keep_better_tries(&mut nursery, samples, context.random);
            self.state.retrying = false;
            self.replace(context, &mut nursery);
            self.state.nursery = nursery;
        } else if self.mark_retries(samples, context.random) {
            self.state.nursery.resize_with(samples.len(), Sample::default);
            self.state.nursery.swap_with_slice(samples);
            self.state.retrying = true;
        } else {
            self.replace(context, samples);
        }
    }
}

impl<H: Handler, O: Operator, S: Selector> Genetic<H, O, S> {
    /// For each mating that was tried again, the best child of the second try may replace that of the first.
    fn keep_better_tries(&self, first_tries: &mut [Sample], second_tries: &mut [Sample], random: &mut Random) {
        for mating in &self.state.matings {
            let Some(retry) = mating.retry.clone() else { continue };
            let first = &mut first_tries[mating.children.clone()];
            let second = &mut second_tries[retry];
            let kept = self.pick(first, random);
            let challenger = self.pick(second, random);
            if self.displaces(&second[challenger], &first[kept], random) {
                std::mem::swap(&mut first[kept], &mut second[challenger]);
            }
        }
    }

    /// How many children a round needs.
    #[inline]
    fn places(&self) -> usize {
        if self.settings.generational { self.settings.size - self.settings.elites } else { 1 }
    }

    #[inline]
    fn draw_mating(&mut self, random: &mut Random) -> Mating {
        let drawn = random.weighted(self.operators.iter().map(|(_, weight)| *weight));
        let operator = drawn.unwrap_or(self.operators.len() - 1);
        let Evolution { population, ranks, .. } = &mut self.state;
        let first = ranks.len();
        for _ in 0..self.operators[operator].0.parents().max(1) {
            let mut rank = 0;
            for _ in 0..SELECTION_TRIES {
                rank = self.selector.select(population, random).min(population.len() - 1);
                if !ranks[first..].contains(&rank) {
                    break;
                }
            }
            // Inserted in order by exchanges, which compile to code without branches.
            for earlier in &mut ranks[first..] {
                let later = rank.max(*earlier);
                *earlier = rank.min(*earlier);
                rank = later;
            }
            ranks.push(rank);
        }
        Mating { operator, parents: first..ranks.len(), children: 0..0, retry: None }
    }

    #[inline]
    fn breed(&self, mating: &Mating, context: &mut Context<'_>, batch: &mut Batch) -> Range<usize> {
        let parents = Parents { population: &self.state.population, ranks: &self.state.ranks[mating.parents.clone()] };
        let operator = &self.operators[mating.operator].0;
        let first = batch.len();
        if mating.retry.is_some() {
            operator.retry(parents, batch, context);
        } else {
            operator.breed(parents, batch, context);
        }
        if batch.len() == first {
            batch.push(parents.genes(0));
        }
        for child in &mut batch.samples()[first..] {
            self.settings.repair.apply(context.space, parents.genes(0), &mut child.genes);
        }
        first..batch.len()
    }

    #[inline]
    fn mark_retries(&mut self, children: &[Sample], random: &mut Random) -> bool {
        let mut any = false;
        for mating in &mut self.state.matings {
            if self.operators[mating.operator].0.retries() {
                let parent = self.state.population.member(self.state.ranks[mating.parents.start]);
                let mut children = children[mating.children.clone()].iter();
                if !children.any(|child| prefers(&self.handler, child, parent, random)) {
                    mating.retry = Some(0..0);
                    any = true;
                }
            }
        }
        any
    }

    #[inline]
    fn is_record(&self, sample: &Sample) -> bool {
        sample.is_feasible() && self.state.best_feasible.is_none_or(|best| sample.objective() < best)
    }

    /// Whether `a` goes on in place of its sibling `b`. A new best feasible point always does.
    fn displaces(&self, a: &Sample, b: &Sample, random: &mut Random) -> bool {
        if self.is_record(a) || self.is_record(b) { a.beats(b) } else { prefers(&self.handler, a, b, random) }
    }

    #[inline]
    fn pick(&self, siblings: &[Sample], random: &mut Random) -> usize {
        (1..siblings.len())
            .fold(0, |best, i| if self.displaces(&siblings[i], &siblings[best], random) { i } else { best })
    }

    #[inline]
    fn replace(&mut self, context: &mut Context<'_>, children: &mut [Sample]) {
        if self.settings.generational {
            for (rank, child) in (self.settings.elites..).zip(children) {
                let place = self.state.population.place_of(rank);
                std::mem::swap(&mut self.state.population.members[place], child);
            }
            self.state.population.rank(&self.handler, context.random);
            self.refresh(context);
            return;
        }
        let child = &mut children[self.pick(children, context.random)];
        let record = self.is_record(child);
        if record {
            self.state.best_feasible = Some(child.objective());
        }
        let is_inserted = self.state.population.offer(child, record, &self.handler, context.random);
        self.state.insertions += usize::from(is_inserted);
        let has_turned_over = self.state.insertions >= self.settings.ninser.saturating_mul(self.settings.size);
        let is_due =
            self.handler.needs_each_generation() && self.generation(context) > self.state.population.generation;
        if record || has_turned_over || is_due {
            self.refresh(context);
        }
    }

    #[inline]
    fn generation(&self, context: &Context<'_>) -> u64 {
        context.evaluations.div_ceil(self.settings.size as u64)
    }

    fn refresh(&mut self, context: &mut Context<'_>) {
        self.state.insertions = 0;
        let generation = self.generation(context);
        self.state.population.update(&mut self.handler, generation, context);
    }
}
