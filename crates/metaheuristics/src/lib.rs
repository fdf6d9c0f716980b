#![doc = include_str!("../README.md")]

mod annealing;
mod ant_colony;
mod bees;
mod binary;
mod clonal;
mod coding;
mod members;
mod swarm;

pub use annealing::SimulatedAnnealing;
pub use ant_colony::AntColony;
pub use bees::{Bees, Recruitment};
pub use binary::BinaryGenetic;
pub use clonal::ClonalSelection;
pub use coding::Coding;
pub use swarm::ParticleSwarm;
