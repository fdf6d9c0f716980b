//! The memory that analyses and searches take. It is asked for before they begin, since running out aborts a process.
//!
//! `docs/models.md` states these figures.

use truss_io::{Error, Id, Place};

use super::definition::Model;
use crate::check::ModelParts;

/// Bytes in each case, for a member and for a node in space.
const MEMBER_RESULT: usize = 120;
const NODE_RESULT: usize = 165;
const NODE_RESULT_PER_AXIS: usize = 50;
/// Each result has its own copy of an id that is text. The allocator adds about so much to it.
const TEXT_OVERHEAD: usize = 24;
/// The factor of the linear analysis, and that of one case's buckling or large displacements.
const FACTORS: usize = 2;
/// In multiples of the results.
const RESULTS_AND_TABLES: usize = 2;
const WORKBOOK: usize = 5;
const USE_JSON: &str = "take them as JSON, or export fewer cases at a time";
/// Bytes in a search for each constraint: for its derivatives, and for each design that the solver keeps.
const CONSTRAINT: usize = 100;
const CONSTRAINT_OF_A_DESIGN: usize = 16;
/// For each entry in each open group's list of sizes.
const CHOICE: usize = 60;
/// Less is not worth asking for.
const SURELY_THERE: usize = 200_000_000;

impl ModelParts {
    fn bytes_of_results(&self) -> usize {
        let text = |id: &Id| if let Id::Text(text) = id { text.len() + TEXT_OVERHEAD } else { 0 };
        let node_result = NODE_RESULT + NODE_RESULT_PER_AXIS * self.structure().truss.dimension();
        let of_members: usize = self.description.members.iter().map(|member| MEMBER_RESULT + text(&member.id)).sum();
        let of_nodes: usize = self.description.nodes.iter().map(|node| node_result + text(&node.id)).sum();
        self.structure().cases.len().saturating_mul(of_members + of_nodes)
    }

    pub fn require_memory_to_analyze(&self) -> Result<(), Error> {
        let bytes = self.bytes_of_results().saturating_add(FACTORS * self.structure().truss.factor_bytes());
        require(bytes, "its results", "analyse fewer cases at a time")
    }

    pub fn require_memory_for_tables(&self) -> Result<(), Error> {
        require(self.bytes_of_results().saturating_mul(RESULTS_AND_TABLES), "tables of its results", USE_JSON)
    }

    /// Once the results are at hand.
    pub fn require_memory_for_workbook(&self) -> Result<(), Error> {
        require(self.bytes_of_results().saturating_mul(WORKBOOK), "a workbook of its results", USE_JSON)
    }
}

impl Model {
    /// Fails if there is too little memory for so many runs that each keep so many designs, or for the results.
    pub fn require_memory_to_search(&self, runs: usize, designs: usize) -> Result<(), Error> {
        let (structure, variables, limits) = (self.0.structure(), self.0.variables(), &self.0.limits);
        self.0.require_memory_to_analyze()?;
        let choices: usize =
            variables.sizes.groups().iter().map(|&group| structure.groups[group].choices().len()).sum();
        let per_constraint =
            CONSTRAINT.saturating_add(CONSTRAINT_OF_A_DESIGN.saturating_mul(designs).saturating_mul(runs));
        let bytes = limits.constraints().saturating_mul(per_constraint);
        let bytes = bytes.saturating_add(choices.saturating_mul(CHOICE).saturating_mul(runs));
        require(bytes, "the search", "use fewer cases, groups, sections or runs")
    }
}

fn require(bytes: usize, purpose: &str, cure: &str) -> Result<(), Error> {
    // The compiler would remove an allocation that nothing looks at.
    let mut trial = Vec::<u8>::new();
    if bytes < SURELY_THERE || trial.try_reserve_exact(bytes).is_ok() {
        drop(std::hint::black_box(trial));
        return Ok(());
    }
    let gigabytes = bytes as f64 / 1e9;
    let message =
        format!("the model needs about {gigabytes:.1} GB of memory for {purpose}, and the system refuses that; {cure}");
    Err(Place::default().error(message).of_sound_input())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn memory_that_cannot_be_had_is_named_and_not_blamed_on_the_input() {
        let error = require(usize::MAX / 4, "this", "do less").unwrap_err();
        assert!(error.to_string().ends_with("GB of memory for this, and the system refuses that; do less"), "{error}");
        assert!(!error.is_bad_input());
        assert_eq!(require(SURELY_THERE + 1, "this", "do less"), Ok(()));
    }
}
