//! Members that take tension only, here called ties.
//!
//! Once the slack ties of a case are known, it is solved again without them. Where they leave the truss some play, no
//! load decides which way it leans, so it is solved at both ends of that play.

mod correction;
mod gaps;
mod release;

pub(super) use correction::slacken;
