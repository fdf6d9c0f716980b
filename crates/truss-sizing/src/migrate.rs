//! What keeps the meaning of models that earlier releases stored.

use steel_checks::Catalog;

/// Whether a bundled catalogue comes before a file of its name beside the model. Only those of release 1.0.0 do, since
/// a model of that release may name a file as a later catalogue is named.
pub(crate) fn hides_file(catalog: Catalog) -> bool {
    ["CHS", "SHS"].contains(&catalog.name())
}
