//! Validation of the analysis. Nothing here uses an optimiser.

mod closed_form;
mod opensees;
mod properties;
mod stability;
