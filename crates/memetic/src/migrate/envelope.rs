use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize};
use serde_bytes::ByteBuf;

use super::release_1_0;
use crate::settings::Settings;

/// Release 1.0.0 began with its settings, and refused to run with these. In their place they tell a positional
/// format that the present layout follows.
pub(crate) const MARKER: StoredSettings =
    StoredSettings { black_box: true, no_local: true, no_global: true, whole_budget: true };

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
pub(crate) struct StoredSettings {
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
#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "Memetic")]
pub(crate) struct Envelope {
    #[serde(default)]
    pub marker: StoredSettings,
    pub settings: StoredSettings,
    #[serde(default)]
    pub state_was_outdated: bool,
    /// The stamp of the build that wrote the state. Earlier releases wrote a small number here, or nothing.
    #[serde(default, rename = "revision")]
    pub stamp: u32,
    #[serde(default)]
    pub state: ByteBuf,
}

pub(crate) fn read_any_layout<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Envelope, D::Error> {
    deserializer.deserialize_struct("Memetic", FIELDS, EitherLayout)
}

struct EitherLayout;

impl<'de> Visitor<'de> for EitherLayout {
    type Value = Envelope;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a memetic solver")
    }

    fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<Envelope, A::Error> {
        Envelope::deserialize(MapAccessDeserializer::new(fields))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut fields: A) -> Result<Envelope, A::Error> {
        let first: StoredSettings = next_field(&mut fields, "settings")?;
        if first != MARKER {
            release_1_0::skip_state(&mut fields)?;
            return Ok(Envelope { settings: first, ..Envelope::default() });
        }
        Ok(Envelope {
            marker: first,
            settings: next_field(&mut fields, "settings")?,
            state_was_outdated: next_field(&mut fields, "state_was_outdated")?,
            stamp: next_field(&mut fields, "revision")?,
            state: next_field(&mut fields, "state")?,
        })
    }
}

fn next_field<'de, T: Deserialize<'de>, A: SeqAccess<'de>>(fields: &mut A, name: &'static str) -> Result<T, A::Error> {
    fields.next_element()?.ok_or_else(|| de::Error::missing_field(name))
}
