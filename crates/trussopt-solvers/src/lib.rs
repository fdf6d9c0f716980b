#![doc = include_str!("../README.md")]

mod built_in;
mod genetic_recipe;
mod handler;
mod handler_recipe;
mod memetic_recipe;
mod name_table;
mod names;
mod search_recipe;

pub use built_in::BuiltIn;
pub use genetic_recipe::GeneticRecipe;
pub use handler_recipe::HandlerRecipe;
pub use memetic_recipe::MemeticRecipe;
pub use names::{UnknownSolver, describe_names, names};
pub use search_recipe::{SearchMethod, SearchRecipe};
