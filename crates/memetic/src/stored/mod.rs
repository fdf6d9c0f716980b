//! The serialised form of the solver: a stable part that every release opens, and the private state as opaque CBOR
//! that only a release with the same [`REVISION`] uses.

mod bytes;
mod release_1_0;

use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};

use crate::settings::Settings;
use crate::solver::Memetic;
use crate::state::State;
use bytes::Bytes;

/// Raise this whenever the layout or the meaning of [`State`], or of anything in it, changes.
const REVISION: u32 = 11;

/// Release 1.0.0 began with its settings, and refused to run with these. In their place they tell a positional
/// format that the present layout follows.
const MARKER: StoredSettings = StoredSettings { black_box: true, no_local: true, no_global: true, whole_budget: true };

/// The fields of both layouts. A positional format reads no more fields than are listed here.
const FIELDS: &[&str] = &[
    "marker",
    "settings",
    "state_was_outdated",
    "revision",
    "state",
    "ledger",
    "seen",
    "descent",
    "evolution",
    "evolutions",
    "turn",
];

/// The settings, in the names and the order of release 1.0.0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename = "Settings", default)]
struct StoredSettings {
    black_box: bool,
    no_local: bool,
    no_global: bool,
    whole_budget: bool,
}

impl From<Settings> for StoredSettings {
    fn from(settings: Settings) -> Self {
        Self {
            black_box: !settings.use_sensitivities,
            no_local: !settings.local_search,
            no_global: !settings.global_search,
            whole_budget: settings.whole_budget,
        }
    }
}

impl From<StoredSettings> for Settings {
    fn from(stored: StoredSettings) -> Self {
        Self {
            use_sensitivities: !stored.black_box,
            local_search: !stored.no_local,
            global_search: !stored.no_global,
            whole_budget: stored.whole_budget,
        }
    }
}

/// What is written. The defaults describe what release 1.0.0 wrote, whose other fields are ignored.
#[derive(Debug, Serialize, Deserialize)]
#[serde(rename = "Memetic")]
struct Stored {
    #[serde(default)]
    marker: StoredSettings,
    settings: StoredSettings,
    #[serde(default)]
    state_was_outdated: bool,
    /// 0 stands for release 1.0.0.
    #[serde(default)]
    revision: u32,
    #[serde(default)]
    state: Bytes,
}

impl Stored {
    fn new(solver: &Memetic) -> Result<Self, ciborium::ser::Error<std::io::Error>> {
        let mut state = Vec::new();
        ciborium::into_writer(&solver.state, &mut state)?;
        Ok(Self {
            marker: MARKER,
            settings: solver.settings.into(),
            state_was_outdated: solver.state_was_outdated,
            revision: REVISION,
            state: Bytes(state),
        })
    }

    /// `None` if the state is outdated.
    fn current_state(&self) -> Option<State> {
        if self.revision != REVISION {
            return None;
        }
        ciborium::from_reader(self.state.0.as_slice()).ok()
    }

    fn open(self) -> Memetic {
        match self.current_state() {
            Some(state) => {
                Memetic { settings: self.settings.into(), state, state_was_outdated: self.state_was_outdated }
            }
            None => outdated(self.settings),
        }
    }
}

fn outdated(settings: StoredSettings) -> Memetic {
    Memetic { settings: settings.into(), state: State::default(), state_was_outdated: true }
}

impl Serialize for Memetic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Stored::new(self).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Memetic {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Memetic", FIELDS, EitherLayout)
    }
}

struct EitherLayout;

impl<'de> Visitor<'de> for EitherLayout {
    type Value = Memetic;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a memetic solver")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Memetic, A::Error> {
        Stored::deserialize(MapAccessDeserializer::new(fields)).map(Stored::open)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Memetic, A::Error> {
        let first: StoredSettings = next_field(&mut fields, "settings")?;
        if first != MARKER {
            release_1_0::skip_state(&mut fields)?;
            return Ok(outdated(first));
        }
        let stored = Stored {
            marker: first,
            settings: next_field(&mut fields, "settings")?,
            state_was_outdated: next_field(&mut fields, "state_was_outdated")?,
            revision: next_field(&mut fields, "revision")?,
            state: next_field(&mut fields, "state")?,
        };
        Ok(stored.open())
    }
}

fn next_field<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(fields: &mut A, name: &'static str) -> Result<T, A::Error> {
    fields.next_element()?.ok_or_else(|| de::Error::missing_field(name))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use ga_core::structured::{Cap, Links, Role};
    use ga_core::{Evaluation, FnProblem, Optimizer, Problem, Request, Sensitivities, Space, Subject, Variable};

    use super::*;
    use crate::matrix_free::testing::Chain;

    /// A limit, and a jump in the cost that the optimum lies against.
    fn tariff(reals: usize, integers: usize) -> impl Problem {
        let variables = [vec![Variable::real(0.5, 4.0); reals], vec![Variable::integer(1, 9); integers]].concat();
        FnProblem::new(Space::new(variables).with_inequalities(1), |x, out| {
            let surcharge = if x[0] > 1.7 { 9.0 } else { 0.0 };
            out.objective = x.iter().map(|x| (x - 3.0) * (x - 3.0)).sum::<f64>() + surcharge;
            out.inequalities[0] = x[1] * x[1] - 5.0;
        })
    }

    /// The least sum of three integers with a product of at least 50, which offers its sensitivities.
    struct Factors;

    impl Problem for Factors {
        fn space(&self) -> Space {
            Space::new(vec![Variable::integer(1, 9); 3]).with_inequalities(1).with_sensitivities()
        }

        fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
            out.objective = x.iter().sum();
            out.inequalities[0] = 50.0 - x.iter().product::<f64>();
        }

        fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
            let product: f64 = x.iter().product();
            out.add(Subject::Objective, x.iter().sum()).slopes(0, [1.0; 3]);
            out.add(Subject::Inequality(0), 50.0 - product).slopes(0, x.iter().map(|x| -product / x));
        }
    }

    /// A structure with too many sizes for a dense Hessian.
    struct Sizes;

    impl Problem for Sizes {
        fn space(&self) -> Space {
            Space::new(vec![Variable::real(0.5, 4.0); 61]).with_sensitivities()
        }

        fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
            out.objective = x.iter().sum();
        }

        fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
            out.add(Subject::Objective, x.iter().sum()).slopes(0, [1.0; 61]);
            out.mark_structural();
        }
    }

    /// [`Factors`] with two different values at most, and with a position and a switch that cost something.
    struct Linked;

    impl Problem for Linked {
        fn space(&self) -> Space {
            let size = Role::Size { switch: None, is_relaxable: true };
            let roles = vec![size, size, size, Role::Position { start: 0.5 }, Role::Switch];
            let caps = vec![Cap { count: 2, variables: vec![0, 1, 2], fixed: Vec::new() }];
            let variables =
                [Factors.space().variables(), &[Variable::real(0.0, 1.0), Variable::integer(0, 1)]].concat();
            Space::new(variables).with_inequalities(1).with_sensitivities().with_links(Links {
                roles,
                caps,
                overlapping_groups: Vec::new(),
            })
        }

        fn evaluate(&mut self, x: &[f64], out: &mut Evaluation) {
            Factors.evaluate(&x[..3], out);
            out.objective += x[3] + x[4];
        }

        fn sensitivities(&mut self, x: &[f64], out: &mut Sensitivities) {
            let evaluation = Evaluation::of(self, x);
            out.add(Subject::Objective, evaluation.objective).slopes(0, [1.0; 4]);
            let slopes = x[..3].iter().map(|size| (evaluation.inequalities[0] - 50.0) / size);
            out.add(Subject::Inequality(0), evaluation.inequalities[0]).slopes(0, slopes);
            out.set_analysis(x.to_vec(), evaluation);
        }
    }

    /// Shows `look` the solver before each batch.
    fn watch(mut problem: impl Problem, budget: u64, mut look: impl FnMut(&Memetic)) {
        let mut optimizer = Optimizer::new(&problem, Memetic::default(), budget, 1).unwrap();
        loop {
            match optimizer.ask() {
                Request::Evaluate(points) => {
                    let results: Vec<_> = points.iter().map(|x| Evaluation::of(&mut problem, x)).collect();
                    look(optimizer.algorithm());
                    optimizer.tell(&results).unwrap();
                }
                Request::Differentiate(x) => {
                    let mut rows = Sensitivities::default();
                    problem.sensitivities(x, &mut rows);
                    look(optimizer.algorithm());
                    optimizer.tell_sensitivities(&rows).unwrap();
                }
                _ => return,
            }
        }
    }

    #[test]
    fn the_private_state_changes_only_with_its_revision() {
        // FNV-1a, since the standard library's hash may change between compilers.
        let mut hash: u64 = 0xcbf2_9ce4_8422_2325;
        let mut parts_missed = BTreeSet::from([
            "ModelSearch",
            "Sqp",
            "Bracket",
            "FiniteDifferences",
            "Separable",
            "Member",
            "Change",
            "Match",
            "Branching",
            "Preparing",
            "NoiseProbe",
            "Distribution",
            "Line {",
            "Trend {",
            "Stepping {",
            "Annealing { damping",
        ]);
        let mut look = |solver: &Memetic| {
            for byte in Stored::new(solver).unwrap().state.0 {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
            }
            let shown = format!("{:?}", solver.state);
            parts_missed.retain(|part| !shown.contains(part));
        };
        watch(tariff(2, 1), 2500, &mut look);
        watch(tariff(2, 0), 4000, &mut look);
        watch(Sizes, 20, &mut look);
        watch(Factors, 200, &mut look);
        watch(Linked, 200, &mut look);
        watch(Chain::new(|_| Variable::real(0.1, 100.0)), 8, &mut look);
        watch(Chain::new(|_| Variable::integer(1, 30)), 8, &mut look);
        assert!(parts_missed.is_empty(), "these runs no longer reach {parts_missed:?}");
        assert_eq!(
            (REVISION, hash),
            (11, 0x7c56_2042_b0bc_6693),
            "the private state has changed: raise REVISION, and pin both anew"
        );
    }

    #[test]
    fn another_revision_or_undecodable_bytes_give_a_fresh_state_with_the_same_settings() {
        let mut running = Memetic::default();
        watch(tariff(2, 1), 20, |solver| running = solver.clone().with_whole_budget(true));
        let stored = || Stored::new(&running).unwrap();
        assert!(!stored().open().state_was_outdated());

        let of_later_release = Stored { revision: REVISION + 1, ..stored() };
        let mut cut_short = stored();
        cut_short.state.0.pop();
        for outdated in [of_later_release, cut_short] {
            let opened = outdated.open();
            assert!(opened.state_was_outdated());
            assert_eq!(opened.settings, running.settings);
            assert_eq!(format!("{:?}", opened.state), format!("{:?}", State::default()));
        }
    }
}
