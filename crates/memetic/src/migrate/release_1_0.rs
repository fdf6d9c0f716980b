//! The layout in which release 1.0.0 serialised the solver. It is frozen: never change it.
//!
//! A positional format has no names or lengths by which to skip a value, so the old state must be read in full to
//! reach what follows it. Such a format writes a struct as a tuple, so only the types of the fields are kept here.

#![expect(dead_code, reason = "the fields are read only to get past them")]

use std::collections::BTreeMap;

use ga_core::{Sample, Subject};
use serde::Deserialize;
use serde::de::{Error, SeqAccess};

/// Reads past the fields that follow `settings`.
pub(super) fn skip_state<'de, A: SeqAccess<'de>>(fields: &mut A) -> Result<(), A::Error> {
    let missing = A::Error::missing_field;
    fields.next_element::<Ledger>()?.ok_or_else(|| missing("ledger"))?;
    fields.next_element::<Seen>()?.ok_or_else(|| missing("seen"))?;
    fields.next_element::<Option<Descent>>()?.ok_or_else(|| missing("descent"))?;
    fields.next_element::<Option<Evolution>>()?.ok_or_else(|| missing("evolution"))?;
    fields.next_element::<u32>()?.ok_or_else(|| missing("evolutions"))?;
    fields.next_element::<Option<(Search, u64)>>()?.ok_or_else(|| missing("turn"))?;
    Ok(())
}

#[derive(Deserialize)]
enum Search {
    Restart,
    Hop,
    Evolution,
}

#[derive(Deserialize)]
enum Method {
    Start,
    Discrete(ModelSearch),
    Dense(Box<Sqp>),
    Separable(Box<Separable>),
}

#[derive(Deserialize)]
enum Need {
    Slopes,
    Points(Vec<Vec<f64>>),
    Nothing,
}

type Account = (f64, f64, u32);
type Ledger = ([Account; 3], Option<(f64, f64)>, f64, u32, Vec<f64>, u32);
type Seen = Vec<u64>;

type Descent = (Plan, Method, Need, Option<Probe>, Option<Sample>);
type Plan = (Chart, Option<f64>, bool);
type Probe = (Vec<(usize, f64)>, Vec<Subject>, Vec<f64>);
type Chart = (Vec<Axis>,);
type Axis = (usize, f64, f64, f64, Option<f64>);
type ModelSearch = (Sample, (f64, f64), f64, u32);
type Separable = (Chart, Sample, f64, Vec<f64>, Vec<f64>, Vec<((Subject, usize), f64)>, f64, usize);

type Sqp = (Chart, Sample, Linear, Vec<f64>, Penalties, LineSearch, Option<WallSearch>, f64, usize, u32, u32, u32);
type Linear = (Vec<f64>, Vec<Constraint>, Vec<f64>);
type Constraint = ((Subject, usize), f64, f64, Option<f64>);
type Penalties = BTreeMap<Subject, f64>;
type LineSearch = (Vec<f64>, Option<Vec<f64>>, Option<Vec<f64>>, f64, f64, f64, u32, f64, bool);
type WallSearch = (f64, Option<(usize, f64, f64)>);

type Evolution = (usize, u64, u64, Vec<Member>, Vec<Vec<f64>>, [(f64, f64); 6], usize, Vec<(f64, f64)>, Vec<f64>, f64);
type Member = (Vec<f64>, f64, f64);
