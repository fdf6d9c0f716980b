use ga_core::{Batch, Context, Sample};
use serde::{Deserialize, Serialize};

use super::line::Line;
use crate::problem::free_variables;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sweep {
    centre: Sample,
    /// The variables still to search, from the last.
    waiting: Vec<usize>,
    line: Option<Line>,
    /// The genes to try on that line next.
    genes: Vec<f64>,
}

impl Sweep {
    pub fn new(context: &mut Context<'_>, centre: Sample) -> Self {
        let mut waiting: Vec<usize> = free_variables(context.space).collect();
        context.random.shuffle(&mut waiting);
        let mut sweep = Self { centre, waiting, line: None, genes: Vec::new() };
        sweep.advance(context);
        sweep
    }

    /// Its best point, once it has ended.
    pub fn result(&self) -> Option<&Sample> {
        self.genes.is_empty().then_some(&self.centre)
    }

    pub fn propose(&self, batch: &mut Batch) {
        let Some(line) = &self.line else { return };
        for &gene in &self.genes {
            batch.push(self.centre.genes())[line.variable] = gene;
        }
    }

    pub fn observe(&mut self, context: &mut Context<'_>, samples: &[Sample]) {
        let Some(line) = &mut self.line else { return };
        let variable = &context.space.variables()[line.variable];
        for sample in samples {
            line.add(variable, sample);
            if sample.beats(&self.centre) {
                self.centre = sample.clone();
            }
        }
        self.genes = line.next_genes(variable, context.random);
        self.advance(context);
    }

    fn advance(&mut self, context: &mut Context<'_>) {
        while self.genes.is_empty()
            && let Some(index) = self.waiting.pop()
        {
            let variable = &context.space.variables()[index];
            self.genes =
                self.line.insert(Line::through(&self.centre, index, variable)).next_genes(variable, context.random);
        }
    }
}
