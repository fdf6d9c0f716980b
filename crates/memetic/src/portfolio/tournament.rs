//! Recombines the results of annealings, in a knockout that never ends.
//!
//! Two designs meet when each has come through as many matches. The better one takes regions from the other, or has
//! them reheated, until that stops paying, and then goes on. So two designs that meet owe nothing to each other, and
//! the effort on the best ones grows for as long as the run does.

use ga_core::{Context, Random, Sample};
use serde::{Deserialize, Serialize};

use super::consensus::StartId;
use super::tuning;
use crate::local::{Annealing, Change};
use crate::problem::Score;

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Entrant {
    start: StartId,
    genes: Vec<f64>,
    score: Score,
    wins: i32,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Match {
    winner: Entrant,
    loser: Vec<f64>,
    /// Attempts since the last gain.
    failures: u32,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Tournament {
    /// The designs that wait for a match. Each has fewer wins than the one before.
    waiting: Vec<Entrant>,
    playing: Option<Match>,
}

impl Tournament {
    /// The next attempt to improve a design. Without one, a new start is due.
    pub fn next_attempt(&self, context: &mut Context<'_>) -> Option<Annealing> {
        let Match { winner, loser, .. } = self.playing.as_ref()?;
        let random = &mut *context.random;
        let count = winner.genes.len();
        let variables = context.space.variables();
        let differs = |&at: &usize| variables[at].decode(winner.genes[at]) != variables[at].decode(loser[at]);
        let differing: Vec<usize> = (0..count).filter(differs).collect();
        let size = |random: &mut Random, largest| {
            ((count as f64 * random.between(tuning::SMALLEST_SHARE, largest)) as usize).max(tuning::SMALLEST_REGION)
        };
        let (change, progress) = if differing.len() > 1 && random.chance(tuning::EXCHANGE_CHANCE) {
            let seed = differing[random.below(differing.len())];
            let size = size(random, tuning::LARGEST_EXCHANGE);
            (Change { seed, size, donor: Some(loser.clone()) }, tuning::AFTER_EXCHANGE)
        } else {
            let seed = random.below(count);
            (Change { seed, size: size(random, tuning::LARGEST_REHEAT), donor: None }, tuning::AFTER_REHEAT)
        };
        Some(Annealing::after(change, context.space, winner.genes.clone(), progress.at(random.uniform())))
    }

    /// The start whose design the present attempt works on.
    pub fn start_in_play(&self) -> Option<StartId> {
        self.playing.as_ref().map(|playing| playing.winner.start)
    }

    /// Enters the result of a new start.
    pub fn enter(&mut self, start: StartId, result: &Sample) {
        self.advance(Entrant { start, genes: result.genes().to_vec(), score: Score::of(result), wins: 0 });
    }

    /// Takes the result of an attempt.
    pub fn conclude_attempt(&mut self, result: Option<&Sample>) {
        let Some(mut playing) = self.playing.take() else { return };
        let before = playing.winner.score;
        playing.failures += 1;
        if let Some(result) = result.filter(|result| Score::of(result) < before) {
            playing.winner.take_on(result);
            let gain = before.objective - result.objective();
            if result.is_feasible() && gain > tuning::LEAST_MATCH_GAIN * before.objective.abs() {
                playing.failures = 0;
            }
        }
        let patience = tuning::FIRST_PATIENCE * libm::pow(tuning::PATIENCE_GROWTH, f64::from(playing.winner.wins));
        if f64::from(playing.failures) < patience.floor() {
            self.playing = Some(playing);
        } else {
            self.advance(Entrant { wins: playing.winner.wins + 1, ..playing.winner });
        }
    }

    /// Gives a start's design an improvement that was found elsewhere.
    pub fn improve(&mut self, start: StartId, result: &Sample) {
        for entrant in self.waiting.iter_mut().chain(self.playing.as_mut().map(|playing| &mut playing.winner)) {
            if entrant.start == start && Score::of(result) < entrant.score {
                entrant.take_on(result);
            }
        }
    }

    fn advance(&mut self, entrant: Entrant) {
        let Some(opponent) = self.waiting.pop_if(|opponent| opponent.wins == entrant.wins) else {
            self.waiting.push(entrant);
            return;
        };
        let (winner, loser) = if entrant.score < opponent.score { (entrant, opponent) } else { (opponent, entrant) };
        self.playing = Some(Match { winner, loser: loser.genes, failures: 0 });
    }
}

impl Entrant {
    fn take_on(&mut self, result: &Sample) {
        self.genes = result.genes().to_vec();
        self.score = Score::of(result);
    }
}

#[cfg(test)]
mod tests {
    use ga_core::{Evaluation, Space, Variable};

    use super::*;
    use crate::portfolio::consensus::Consensus;

    #[test]
    fn equals_meet_and_later_matches_get_more_attempts() {
        let space = Space::new([Variable::real(0.0, 1.0)]);
        let (mut tournament, mut consensus) = (Tournament::default(), Consensus::default());
        let mut starts = Vec::new();
        let mut attempts = Vec::new();
        for objective in [5.0, 4.0, 2.0, 3.0] {
            let start = consensus.add_start(Some(objective));
            starts.push(start);
            tournament.enter(start, &Sample::new(&space, vec![0.0], &Evaluation::new(objective, [], [])));
            while let Some(start) = tournament.start_in_play() {
                attempts.push(start);
                tournament.conclude_attempt(None);
            }
        }
        assert_eq!(attempts, [1, 1, 2, 2, 2, 2, 2].map(|index| starts[index]));
    }
}
