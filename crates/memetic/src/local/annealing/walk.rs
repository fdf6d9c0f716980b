//! Metropolis moves on one landscape, under an augmented Lagrangian whose multipliers follow every sweep.
//!
//! A row adds `weight · v · (v + hinge)` to the energy, where `v` is the positive part of its value plus its offset,
//! and the offset stands for its multiplier.

use ga_core::Random;

use super::landscape::{LANES, Landscape};
use super::tuning;
use crate::numerics::PerBasis;

#[inline]
fn penalty(shifted: f32, hinge: f32) -> f32 {
    let excess = if shifted > 0.0 { shifted } else { 0.0 };
    excess * (excess + hinge)
}

pub(super) struct Walk<'a> {
    landscape: &'a Landscape,
    temperature: f32,
    /// Whether the schedule is over, and only feasibility is still sought.
    pub is_quench: bool,
    /// The present choice of each column.
    choices: Vec<usize>,
    objective: f64,
    /// Each row's value plus its offset.
    shifted: Vec<f32>,
    offsets: Vec<f32>,
    weights: Vec<f32>,
    hinges: Vec<f32>,
    /// The rows that add to the energy, in ascending order.
    pressed: Vec<usize>,
    /// How much of the model's error each column's strain accounts for.
    error_shares: Vec<f32>,
    /// The objective to beat, and the choices that have beaten it while the model held them feasible.
    record: f64,
    candidate: Option<Vec<usize>>,
}

impl<'a> Walk<'a> {
    /// At the centre, with a multiplier for each constraint. The rows of one constraint share it evenly.
    /// The schedule's `progress` runs from 0 to 1, and the penalties go on growing beyond.
    pub fn new(landscape: &'a Landscape, progress: f64, multipliers: &[f32], record: f64) -> Self {
        let rows = landscape.values.len();
        let is_quench = progress >= 1.0;
        let (stiffness, hinge) = (tuning::STIFFNESS.at(progress) as f32, tuning::HINGE.at(progress) as f32);
        let mut walk = Self {
            landscape,
            temperature: if is_quench { 0.0 } else { tuning::TEMPERATURE.at(progress) as f32 },
            is_quench,
            choices: landscape.columns.iter().map(|column| column.centre).collect(),
            objective: landscape.objective,
            shifted: landscape.values.clone(),
            offsets: vec![0.0; rows],
            weights: vec![0.0; rows],
            hinges: vec![0.0; rows],
            pressed: Vec::new(),
            error_shares: Vec::new(),
            record,
            candidate: None,
        };
        let priced = || landscape.limits.iter().enumerate().filter(|(_, limit)| limit.price > 0.0);
        let mut sharers = vec![0.0; multipliers.len()];
        for (_, limit) in priced() {
            sharers[limit.constraint] += 1.0;
        }
        for (row, limit) in priced() {
            let weight = 0.5 * stiffness * limit.price / limit.sensitivity;
            walk.weights[row] = weight;
            walk.hinges[row] = if limit.has_table { hinge * limit.price / weight } else { 0.0 };
            walk.offsets[row] = multipliers[limit.constraint] / sharers[limit.constraint] / weight;
            walk.shifted[row] += walk.offsets[row];
        }
        walk.note_position();
        walk.error_shares = (0..landscape.columns.len()).map(|column| walk.error_share(column)).collect();
        walk
    }

    /// The geometric mean of a column's cost and of its influence on the energy through other columns' rows.
    fn error_share(&self, index: usize) -> f32 {
        let column = &self.landscape.columns[index];
        let slopes = self.landscape.slopes(index);
        let coupled = self.pressed.iter().take_while(|&&row| row < slopes.len());
        let force: f32 = coupled.map(|&row| 2.0 * self.weights[row] * self.shifted[row] * slopes[row].abs()).sum();
        let influence = force * (column.magnitude / column.cost) as f32;
        column.cost as f32 * (influence + tuning::LEAST_INFLUENCE).sqrt()
    }

    /// Tries moves of each column. `is_hot` says which may go uphill; the others move only if `all_move`.
    /// Straying from the centre costs `caution` for each unit of [`strain`](Self::strain).
    pub fn sweep(&mut self, is_hot: &[bool], all_move: bool, caution: f32, random: &mut Random) {
        for (index, column) in self.landscape.columns.iter().enumerate() {
            if column.choices.len() > 1 && (is_hot[index] || all_move) {
                let temperature = if is_hot[index] { self.temperature * column.heat } else { 0.0 };
                self.try_moves(index, temperature, caution * self.error_shares[index], random);
            }
        }
        self.update_multipliers();
    }

    fn try_moves(&mut self, index: usize, temperature: f32, caution: f32, random: &mut Random) {
        let column = &self.landscape.columns[index];
        let mut prices = self.prices(index);
        for _ in 0..tuning::TRIES {
            let from = self.choices[index];
            let distance = if random.chance(0.5) { 1 } else { 1 + random.below(column.choices.len() - 1) };
            let to = if random.chance(0.5) { from + distance } else { from.wrapping_sub(distance) };
            let (old, Some(new)) = (&column.choices[from], column.choices.get(to)) else { continue };

            let mut rise = new.cost - old.cost + caution * (new.strain - old.strain);
            for own in &column.own_rows {
                let (value, hinge) = (self.shifted[own.row], self.hinges[own.row]);
                let moved = value + own.terms[to] - own.terms[from];
                rise += self.weights[own.row] * (penalty(moved, hinge) - penalty(value, hinge));
            }
            // The penalties are convex, so their tangents refuse most moves without a pass over the rows.
            let shift = PerBasis::from_fn(|basis| new.shift[basis] - old.shift[basis]);
            let least_rise = rise + prices.linear * shift.linear + prices.reciprocal * shift.reciprocal;
            if least_rise > tuning::HOPELESS_RISE * temperature {
                continue;
            }
            let allowed = -temperature * libm::logf(1.0 - random.uniform() as f32).max(-tuning::HOPELESS_RISE);
            if least_rise < allowed && rise + self.rise_in_other_rows(index, shift) < allowed {
                self.make_move(index, to, shift);
                prices = self.prices(index);
            }
        }
    }

    /// The slope of the energy by a column's shift, outside its own rows.
    #[inline]
    fn prices(&self, column: usize) -> PerBasis<f32> {
        let slopes = self.landscape.slopes(column);
        let mut prices = PerBasis { linear: 0.0, reciprocal: 0.0 };
        for &row in self.pressed.iter().take_while(|&&row| row < slopes.len()) {
            let price = self.weights[row] * (2.0 * self.shifted[row] + self.hinges[row]) * slopes[row];
            if row < self.landscape.linear_rows {
                prices.linear += price;
            } else {
                prices.reciprocal += price;
            }
        }
        prices
    }

    /// The runs of coupled rows, each with its shift.
    fn runs(&self, shift: PerBasis<f32>) -> [(std::ops::Range<usize>, f32); 2] {
        let Landscape { linear_rows, coupled_rows, .. } = *self.landscape;
        [(0..linear_rows, shift.linear), (linear_rows..coupled_rows, shift.reciprocal)]
    }

    /// One running sum for each lane keeps the order of addition the same on every processor.
    fn rise_in_other_rows(&self, column: usize, shift: PerBasis<f32>) -> f32 {
        let mut sums = [0.0; LANES];
        for (rows, shift) in self.runs(shift) {
            let [values, slopes, weights, hinges] =
                [&self.shifted, self.landscape.slopes(column), &self.weights, &self.hinges]
                    .map(|list| list[rows.clone()].as_chunks::<LANES>().0);
            for (((value, slope), weight), hinge) in values.iter().zip(slopes).zip(weights).zip(hinges) {
                for lane in 0..LANES {
                    let moved = value[lane] + slope[lane] * shift;
                    sums[lane] += weight[lane] * (penalty(moved, hinge[lane]) - penalty(value[lane], hinge[lane]));
                }
            }
        }
        sums.iter().sum()
    }

    fn make_move(&mut self, index: usize, to: usize, shift: PerBasis<f32>) {
        let column = &self.landscape.columns[index];
        let from = std::mem::replace(&mut self.choices[index], to);
        for (rows, shift) in self.runs(shift) {
            for (value, slope) in self.shifted[rows.clone()].iter_mut().zip(&self.landscape.slopes(index)[rows]) {
                *value += slope * shift;
            }
        }
        for own in &column.own_rows {
            self.shifted[own.row] += own.terms[to] - own.terms[from];
        }
        self.objective += f64::from(column.choices[to].cost) - f64::from(column.choices[from].cost);
        self.note_position();
    }

    /// Finds the pressed rows, and keeps the position if it is a candidate.
    fn note_position(&mut self) {
        self.pressed.clear();
        for (block, values) in self.shifted.as_chunks::<LANES>().0.iter().enumerate() {
            if values.iter().fold(false, |any, &value| any | (value > 0.0)) {
                self.pressed.extend((0..LANES).filter(|&lane| values[lane] > 0.0).map(|lane| block * LANES + lane));
            }
        }
        if self.objective < self.record && self.is_feasible() {
            self.record = self.objective;
            self.candidate.get_or_insert_default().clone_from(&self.choices);
        }
    }

    fn update_multipliers(&mut self) {
        for (row, limit) in self.landscape.limits.iter().enumerate() {
            let value = self.shifted[row] - self.offsets[row];
            let step = if limit.has_table { tuning::STEP_WITH_TABLE } else { tuning::STEP };
            let mut offset = (self.offsets[row] + step * value).max(0.0);
            if self.is_quench {
                let growth = if value > 0.0 { tuning::QUENCH_GROWTH } else { 1.0 };
                self.weights[row] *= growth;
                offset *= tuning::QUENCH_FADING / growth;
            }
            self.offsets[row] = offset;
            self.shifted[row] = value + offset;
        }
        self.note_position();
    }

    /// Whether the model holds the present design feasible.
    pub fn is_feasible(&self) -> bool {
        self.pressed.iter().all(|&row| self.shifted[row] <= self.offsets[row])
    }

    pub fn is_at_centre(&self) -> bool {
        self.landscape.columns.iter().zip(&self.choices).all(|(column, &choice)| choice == column.centre)
    }

    /// The augmented Lagrangian's terms for the rows.
    pub fn energy(&self) -> f32 {
        let rows = self.weights.iter().zip(&self.shifted).zip(&self.offsets);
        rows.map(|((weight, &shifted), offset)| weight * (penalty(shifted, 0.0) - offset * offset)).sum()
    }

    /// How far the walk has strayed from the centre, in proportion to the error that the model is likely to have.
    pub fn strain(&self) -> f32 {
        let columns = self.landscape.columns.iter().zip(&self.choices).zip(&self.error_shares);
        columns.map(|((column, &choice), share)| share * column.choices[choice].strain).sum()
    }

    pub fn store_multipliers(&self, multipliers: &mut [f32]) {
        multipliers.fill(0.0);
        for ((limit, offset), weight) in self.landscape.limits.iter().zip(&self.offsets).zip(&self.weights) {
            if limit.price > 0.0 {
                multipliers[limit.constraint] += offset * weight;
            }
        }
    }

    pub fn genes(&self) -> Vec<f64> {
        self.landscape.genes(&self.choices)
    }

    /// The best design passed that beats the record and is feasible by the model.
    pub fn candidate(&self) -> Option<Vec<f64>> {
        self.candidate.as_ref().map(|choices| self.landscape.genes(choices))
    }
}
