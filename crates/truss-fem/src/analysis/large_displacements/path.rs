//! Raises the load in steps, each solved by Newton's method, for as long as the equilibrium is stable.
//!
//! A truss that has snapped through is stable again, so no step may leap there. Two bars turn by more than their rise
//! while they snap. Steps therefore turn no member far, and must end close to where they were aimed.

use super::state::{AT_REST, LoadedTruss, Position, State};
use crate::linear::Factor;
use crate::slices::{accumulate, inner_product};

/// With these allowances, in radians, no snap of a rise above 0.2° is missed.
const TURN_IN_A_STEP: Allowance = Allowance { at_first: 0.008, of_turn_so_far: 0.25 };
const TURN_OFF_AIM: Allowance = Allowance { at_first: 0.001, of_turn_so_far: 0.02 };
/// The limit load is found to this share, unless the path is told otherwise.
pub(super) const RESOLUTION: f64 = 1e-6;
/// A truss that carries no more than this share of its load carries none worth telling.
const LEAST_LOAD_FACTOR: f64 = 1e-9;
/// Steps grow with the turns, so only a path without end takes this many.
const MOST_STEPS: usize = 1_000;
/// The energy of the residual at equilibrium, as a share of the state's scale.
const BALANCED: f64 = 1e-20;
/// The tangent is renewed if an iteration leaves more than this share of that energy.
const SLOW: f64 = 1e-2;
/// The most iterations in one step, besides two for each tie.
const MOST_ITERATIONS: usize = 30;
const MOST_TRIALS: usize = 50;
/// Shares of their own stiffness for the slack ties, which give a direction in which to cross their play.
const ON_THE_WAY: [f64; 5] = [1e-9, 1e-6, 1e-4, 1e-2, 1.0];

struct Allowance {
    at_first: f64,
    of_turn_so_far: f64,
}

/// The factor that the next step may begin with.
#[derive(Clone, Copy)]
enum Tangent<'a> {
    None,
    /// That of the linear analysis.
    Unloaded(&'a Factor),
    /// The path's own, from its last equilibrium.
    Own,
}

pub(crate) struct Path<'a> {
    truss: &'a LoadedTruss<'a>,
    factor: &'a mut Factor,
    at_hand: Tangent<'a>,
    /// The last stable equilibrium.
    pub reached: Position,
    /// How the free displacements have been growing with the load factor.
    rate: Vec<f64>,
    /// How far each member has turned there.
    turns: Vec<f64>,
    pub resolution: f64,
}

impl<'a> Path<'a> {
    /// Starts without load. `linear` has the displacements of the linear analysis, and `unloaded` may lend the first
    /// step its factor.
    pub fn new(
        truss: &'a LoadedTruss<'a>,
        factor: &'a mut Factor,
        linear: &[f64],
        unloaded: Option<&'a Factor>,
    ) -> Self {
        let mut rate = linear.to_vec();
        truss.geometry().keep_free_part(&mut rate);
        let reached = Position { load_factor: 0.0, free: vec![0.0; rate.len()] };
        let at_hand = unloaded.map_or(Tangent::None, Tangent::Unloaded);
        Self { truss, factor, at_hand, reached, rate, turns: vec![0.0; truss.areas.len()], resolution: RESOLUTION }
    }

    /// Goes on to a load factor, and says whether it got there.
    pub fn follow_to(&mut self, goal: f64) -> bool {
        let mut step = goal;
        let mut has_just_failed = false;
        for _ in 0..MOST_STEPS {
            let load_factor = self.reached.load_factor;
            if load_factor >= goal {
                return true;
            }
            let turning = self.truss.displacements(&Position { load_factor: 1.0, free: self.rate.clone() });
            step = step.min(1.0 / self.utilization(&TURN_IN_A_STEP, &turning)).min(goal - load_factor);
            let next = if step >= goal - load_factor { goal } else { load_factor + step };
            if self.step_to(next) {
                step *= if has_just_failed { 1.0 } else { 2.0 };
                has_just_failed = false;
            } else if step <= (self.resolution * load_factor).max(LEAST_LOAD_FACTOR) {
                break;
            } else {
                step *= 0.5;
                has_just_failed = true;
            }
        }
        false
    }

    fn turns_in(&self, field: &[f64]) -> impl Iterator<Item = f64> {
        let lines = self.truss.geometry().members.iter().map(|member| member.centerline());
        lines.map(|line| line.sideways_motion(field).norm() / line.length)
    }

    /// The largest share of its allowance by which a field of displacements turns any member.
    fn utilization(&self, allowance: &Allowance, field: &[f64]) -> f64 {
        let allowed = self.turns.iter().map(|so_far| allowance.at_first + allowance.of_turn_so_far * so_far);
        self.turns_in(field).zip(allowed).map(|(turn, allowed)| turn / allowed).fold(0.0, f64::max)
    }

    fn step_to(&mut self, load_factor: f64) -> bool {
        let step = load_factor - self.reached.load_factor;
        let mut aim = self.reached.free.clone();
        accumulate(&mut aim, step, &self.rate);
        let Some(state) = self.balance(Position { load_factor, free: aim }) else { return false };
        for ((rate, new), old) in self.rate.iter_mut().zip(&state.position.free).zip(&self.reached.free) {
            *rate = (new - old) / step;
        }
        self.turns = self.turns_in(&state.displacements).collect();
        self.reached = state.position;
        true
    }

    /// The stable equilibrium near `aim`, if there is one.
    fn balance(&mut self, aim: Position) -> Option<State> {
        let truss = self.truss;
        let mut state = truss.state(aim.clone());
        let mut last_energy = f64::INFINITY;
        // An older tangent serves while it converges, unless ties may have gone slack since.
        let at_hand = std::mem::replace(&mut self.at_hand, Tangent::None);
        let mut tangent = if truss.geometry().ties.is_empty() { at_hand } else { Tangent::None };
        for _ in 0..MOST_ITERATIONS + 2 * truss.geometry().ties.len() {
            if matches!(tangent, Tangent::None) && !truss.factorize(&state, &ON_THE_WAY, self.factor) {
                return None;
            }
            let mut correction = state.residual.clone();
            if let Tangent::Unloaded(factor) = tangent {
                truss.structure.solve_many(factor, &mut correction);
            } else {
                truss.structure.solve(self.factor, &mut correction);
                tangent = Tangent::Own;
            }
            let energy = inner_product(&correction, &state.residual);
            if energy <= BALANCED * state.energy_scale {
                let is_stable = truss.factorize(&state, &AT_REST, self.factor);
                self.at_hand = if is_stable { Tangent::Own } else { Tangent::None };
                return is_stable.then_some(state);
            }
            let next = self.descend(&state.position, &correction, energy)?;
            let mut off_aim = next.position.free.clone();
            accumulate(&mut off_aim, -1.0, &aim.free);
            if self.utilization(&TURN_OFF_AIM, &off_aim) > 1.0 {
                return None;
            }
            let has_changed = |&tie: &usize| next.tangents.bars[tie].axial() != state.tangents.bars[tie].axial();
            if energy > SLOW * last_energy || truss.geometry().ties.iter().any(has_changed) {
                tangent = Tangent::None;
            }
            last_energy = energy;
            state = next;
        }
        None
    }

    /// Moves along a correction until the work of the residual on it is within half of what it was.
    fn descend(&self, from: &Position, correction: &[f64], first_work: f64) -> Option<State> {
        // Further than across the whole allowance is of no use.
        let longest = 2.0 / self.utilization(&TURN_OFF_AIM, correction);
        let (mut too_short, mut too_long) = (0.0, f64::INFINITY);
        let mut length = longest.min(1.0);
        for _ in 0..MOST_TRIALS {
            let mut position = from.clone();
            accumulate(&mut position.free, length, correction);
            let state = self.truss.state(position);
            let share = inner_product(correction, &state.residual) / first_work;
            match share {
                _ if share.abs() <= 0.5 => return Some(state),
                _ if share > 0.0 && length < longest => too_short = length,
                _ if share < 0.0 => too_long = length,
                _ => return None,
            }
            length = (0.5 * (too_short + too_long)).min(2.0 * length).min(longest);
        }
        None
    }
}
