//! Whether the ties leave a choice any partners. Answers are remembered, since a search asks the same ones often.

use foldhash::HashMap;
use ga_core::Coupling;

use super::columns::Columns;

/// A position in a list takes so many bits of a key, with 0 for none.
const BITS: u32 = u128::BITS / Coupling::MOST_VARIABLES as u32;
/// A fresh look at a tie costs about as much as so many remembered ones.
const WORK_PER_LOOK: usize = 10;

type Positions = [Option<usize>; Coupling::MOST_VARIABLES];

pub(super) struct Support<'a> {
    ties: &'a [Coupling],
    /// The ties of each column.
    pub of_column: Vec<Vec<usize>>,
    /// For each tie, by the key of its positions.
    excesses: Vec<HashMap<u128, f64>>,
    has_partners: Vec<HashMap<u128, bool>>,
    pub work: usize,
}

impl<'a> Support<'a> {
    pub fn new(ties: &'a [Coupling], columns: usize) -> Self {
        let mut of_column = vec![Vec::new(); columns];
        for (index, tie) in ties.iter().enumerate() {
            for &column in tie.variables() {
                of_column[column].push(index);
            }
        }
        let (excesses, has_partners) = (vec![HashMap::default(); ties.len()], vec![HashMap::default(); ties.len()]);
        Self { ties, of_column, excesses, has_partners, work: 0 }
    }

    pub fn columns_of(&self, tie: usize) -> &'a [usize] {
        self.ties[tie].variables()
    }

    /// Needed whenever the choices on offer change, or the gap widens.
    pub fn forget_partners(&mut self) {
        self.has_partners.iter_mut().for_each(HashMap::clear);
    }

    /// Whether each tie of a column can still hold, with partners whose reduced costs are within `gap`.
    pub fn allows(&mut self, columns: &Columns, column: usize, taken: &[Option<usize>], gap: f64) -> bool {
        (0..self.of_column[column].len()).all(|index| {
            let tie = self.of_column[column][index];
            let mut positions = [None; Coupling::MOST_VARIABLES];
            for (position, &tied) in positions.iter_mut().zip(self.columns_of(tie)) {
                *position = taken[tied].map(|choice| columns.choices[tied][choice].gene as usize);
            }
            self.can_hold(columns, tie, positions, gap)
        })
    }

    fn can_hold(&mut self, columns: &Columns, tie: usize, positions: Positions, gap: f64) -> bool {
        self.work += 1;
        let tied = self.columns_of(tie);
        let given = &positions[..tied.len()];
        let key = given.iter().fold(0, |key, position| key << BITS ^ position.map_or(0, |at| at as u128 + 1));
        if let Some(&answer) = self.has_partners[tie].get(&key) {
            return answer;
        }
        let excess = *self.excesses[tie].entry(key).or_insert_with(|| {
            self.work += WORK_PER_LOOK;
            self.ties[tie].excess(given)
        });
        let mut open = (0..tied.len()).filter(|&place| given[place].is_none());
        // With three or more open, a search for partners would cost more than it prunes.
        let (Some(next), None, true) = (open.next(), open.nth(1), excess <= columns.leniency) else {
            return excess <= columns.leniency;
        };
        let mut partners = columns.choices[tied[next]].iter().take_while(|choice| choice.reduced_cost <= gap);
        let answer = partners.any(|choice| {
            let mut fuller = positions;
            fuller[next] = Some(choice.gene as usize);
            self.can_hold(columns, tie, fuller, gap)
        });
        self.has_partners[tie].insert(key, answer);
        answer
    }
}
