//! A model from a form of truss, a span and its loads, in m and kN. `docs/new.md` says what each form assumes.
//!
//! ```
//! use trussopt::forms::{Form, Settings};
//!
//! let loads = vec![("dead".into(), 3.0), ("snow".into(), 4.8)];
//! let settings = Settings { bays: Some(8), ..Settings::new(Form::Warren, 24.0, loads) };
//! let model = trussopt::Model::new(trussopt::forms::describe(&settings)?)?;
//! assert_eq!(model.name(), "Warren truss, 24 m");
//!
//! let refusal = trussopt::forms::describe(&Settings { bays: Some(0), ..settings }).unwrap_err();
//! assert_eq!(refusal.to_string(), "bays is 0, but must be from 2 to 100");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod describe;
mod frame;
mod loads;
mod plane;
mod settings;
mod space;

pub use describe::describe;
pub use settings::{Form, Refusal, Settings};
