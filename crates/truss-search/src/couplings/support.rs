//! Whether the couplings leave a choice any partners. Answers are remembered, since a search asks the same ones often.

use foldhash::HashMap;
use ga_core::Coupling;

use super::columns::Columns;
use super::tuning;

/// A position in a list takes so many bits of a key, with 0 for none.
const BITS: u32 = u128::BITS / Coupling::MOST_VARIABLES as u32;

type Positions = [Option<usize>; Coupling::MOST_VARIABLES];

pub(super) struct Support<'a> {
    couplings: &'a [Coupling],
    /// The couplings of each column.
    pub of_column: Vec<Vec<usize>>,
    /// The answers so far: for each coupling, by the key of its positions.
    excesses: Vec<HashMap<u128, f64>>,
    has_partners: Vec<HashMap<u128, bool>>,
    pub work: usize,
}

impl<'a> Support<'a> {
    pub fn new(couplings: &'a [Coupling], columns: usize) -> Self {
        let mut of_column = vec![Vec::new(); columns];
        for (index, coupling) in couplings.iter().enumerate() {
            for &column in coupling.variables() {
                of_column[column].push(index);
            }
        }
        let (excesses, has_partners) =
            (vec![HashMap::default(); couplings.len()], vec![HashMap::default(); couplings.len()]);
        Self { couplings, of_column, excesses, has_partners, work: 0 }
    }

    pub fn columns_of(&self, coupling: usize) -> &'a [usize] {
        self.couplings[coupling].variables()
    }

    /// Needed whenever the choices on offer change, or the gap widens.
    pub fn forget_partners(&mut self) {
        self.has_partners.iter_mut().for_each(HashMap::clear);
    }

    /// Whether each coupling of a column can still hold, with partners whose reduced costs are within `gap`.
    pub fn allows(&mut self, columns: &Columns, column: usize, taken: &[Option<usize>], gap: f64) -> bool {
        (0..self.of_column[column].len()).all(|index| {
            let coupling = self.of_column[column][index];
            let mut positions = [None; Coupling::MOST_VARIABLES];
            for (position, &coupled) in positions.iter_mut().zip(self.columns_of(coupling)) {
                *position = taken[coupled].map(|choice| columns.choices[coupled][choice].gene as usize);
            }
            self.can_hold(columns, coupling, positions, gap)
        })
    }

    fn can_hold(&mut self, columns: &Columns, coupling: usize, positions: Positions, gap: f64) -> bool {
        self.work += 1;
        let coupled = self.columns_of(coupling);
        let given = &positions[..coupled.len()];
        let key = given.iter().fold(0, |key, position| key << BITS ^ position.map_or(0, |at| at as u128 + 1));
        if let Some(&answer) = self.has_partners[coupling].get(&key) {
            return answer;
        }
        let excess = *self.excesses[coupling].entry(key).or_insert_with(|| {
            self.work += tuning::WORK_PER_LOOK;
            self.couplings[coupling].excess(given)
        });
        let is_allowed = excess <= columns.leniency;
        if !is_allowed {
            return false;
        }
        let mut open = (0..coupled.len()).filter(|&place| given[place].is_none());
        // With three or more open, a search for partners would cost more than it prunes.
        let (Some(next), None) = (open.next(), open.nth(1)) else { return true };
        let mut partners = columns.choices[coupled[next]].iter().take_while(|choice| choice.reduced_cost <= gap);
        let answer = partners.any(|choice| {
            let mut fuller = positions;
            fuller[next] = Some(choice.gene as usize);
            self.can_hold(columns, coupling, fuller, gap)
        });
        self.has_partners[coupling].insert(key, answer);
        answer
    }
}
