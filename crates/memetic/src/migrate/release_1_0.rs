//! The layout in which release 1.0.0 serialised the solver. It is frozen: never change it.
//!
//! A positional format has no names or lengths by which to skip a value, so the old state must be read in full to
//! reach what follows it.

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
struct Account {
    debt: f64,
    credit: f64,
    idle: u32,
}

#[derive(Deserialize)]
struct Ledger {
    accounts: [Account; 3],
    record: Option<(f64, f64)>,
    scale: f64,
    confirmations: u32,
    optima: Vec<f64>,
    restarts: u32,
}

#[derive(Deserialize)]
struct Seen(Vec<u64>);

#[derive(Deserialize)]
struct ModelSearch {
    centre: Sample,
    record: (f64, f64),
    reach: f64,
    failures: u32,
}

#[derive(Deserialize)]
struct Descent {
    plan: Plan,
    method: Method,
    need: Need,
    probe: Option<Probe>,
    best: Option<Sample>,
}

#[derive(Deserialize)]
struct Plan {
    chart: Chart,
    reach: Option<f64>,
    structured: bool,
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

#[derive(Deserialize)]
struct Probe {
    steps: Vec<(usize, f64)>,
    subjects: Vec<Subject>,
    changes: Vec<f64>,
}

#[derive(Deserialize)]
struct Chart {
    axes: Vec<Axis>,
}

#[derive(Deserialize)]
struct Axis {
    variable: usize,
    lower: f64,
    upper: f64,
    range: f64,
    origin: Option<f64>,
}

#[derive(Deserialize)]
struct Sqp {
    chart: Chart,
    centre: Sample,
    linear: Linear,
    hessian: Vec<f64>,
    penalties: BTreeMap<Subject, f64>,
    search: LineSearch,
    wall: Option<WallSearch>,
    margin: f64,
    iterations: usize,
    lagging: u32,
    resets: u32,
    walls: u32,
}

#[derive(Deserialize)]
struct LineSearch {
    step: Vec<f64>,
    multipliers: Option<Vec<f64>>,
    corrected: Option<Vec<f64>>,
    share: f64,
    merit: f64,
    slope: f64,
    tries: u32,
    excess: f64,
    tiny: bool,
}

#[derive(Deserialize)]
struct Linear {
    gradient: Vec<f64>,
    constraints: Vec<Constraint>,
    normals: Vec<f64>,
}

#[derive(Deserialize)]
struct Constraint {
    key: (Subject, usize),
    value: f64,
    norm: f64,
    band: Option<f64>,
}

#[derive(Deserialize)]
struct WallSearch {
    jump: f64,
    bracket: Option<(usize, f64, f64)>,
}

#[derive(Deserialize)]
struct Separable {
    chart: Chart,
    centre: Sample,
    widest: f64,
    limits: Vec<f64>,
    last_step: Vec<f64>,
    multipliers: Vec<((Subject, usize), f64)>,
    caution: f64,
    iterations: usize,
}

#[derive(Deserialize)]
struct Evolution {
    first_size: usize,
    horizon: u64,
    spent: u64,
    members: Vec<Member>,
    archive: Vec<Vec<f64>>,
    memory: [(f64, f64); 6],
    generations: usize,
    trials: Vec<(f64, f64)>,
    weights: Vec<f64>,
    first_tolerance: f64,
}

#[derive(Deserialize)]
struct Member {
    genes: Vec<f64>,
    objective: f64,
    violation: f64,
}
