//! The names of tables of results, which are no input.

use crate::tables::cells::{is_among, words};

/// The sheets of results that an export writes, and other names of results, which are no input.
pub(crate) const RESULTS: &str = "summary schedule jointschedule cuttinglist memberforces membermoments \
                                  displacements reactions results output resultados reacoes reacciones ergebnisse resultats";

pub(crate) fn mentions_results(name: &str) -> bool {
    words(name).iter().any(|word| is_among(word.trim_matches(|letter: char| letter.is_ascii_digit()), RESULTS))
}
