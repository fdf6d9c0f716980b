//! L-SHADE, which is success-history differential evolution with a shrinking population (Tanabe
//! and Fukunaga, 2014), ordered by the ε constrained method (Takahama and Sakai, 2006).

mod epsilon;
mod search;
mod success_history;
mod tuning;

pub(crate) use search::Evolution;
