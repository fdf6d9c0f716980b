#![doc = include_str!("../README.md")]

mod apm;
mod classic;
#[cfg(test)]
mod fixtures;
mod lagrangian;
mod means;
mod penalty;
mod ranking;

pub use apm::Apm;
pub use classic::ClassicLagrangian;
pub use ga_core::genetic::FeasibilityRules;
pub use lagrangian::Lagrangian;
pub use penalty::{AnnealingPenalty, BeanPenalty, DeathPenalty, DynamicPenalty, StaticPenalty};
pub use ranking::StochasticRanking;
