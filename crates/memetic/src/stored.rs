//! The serialised form of a solver: its settings, which every release opens, and its private state as opaque CBOR,
//! which only a build from the same source uses.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};
use serde_bytes::ByteBuf;

use crate::migrate::{self, Envelope};
use crate::settings::Settings;

/// A hash of this crate's source. The types of `ga-core` that a private state holds need none, since an `Optimizer`
/// stores them too, and so their layouts never change.
pub const STAMP: u32 = include!(concat!(env!("OUT_DIR"), "/stamp.rs"));

/// What a solver keeps. Its state is read back only by a build with the same stamp.
#[derive(Clone, Debug)]
pub struct Stored<T, const BUILD: u32> {
    /// The solver's settings.
    pub settings: Settings,
    /// The searches under way. `None` before the first, and once an outdated state has been dropped.
    pub state: Option<T>,
    /// Whether a state has ever been dropped.
    pub state_was_outdated: bool,
}

impl<T, const BUILD: u32> Stored<T, BUILD> {
    /// A solver that has not begun.
    pub fn new(settings: Settings) -> Self {
        Self { settings, state: None, state_was_outdated: false }
    }
}

impl<T, const BUILD: u32> Default for Stored<T, BUILD> {
    fn default() -> Self {
        Self::new(Settings::default())
    }
}

impl<T: Serialize, const BUILD: u32> Serialize for Stored<T, BUILD> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut state = Vec::new();
        ciborium::into_writer(&self.state, &mut state).map_err(ser::Error::custom)?;
        let envelope = Envelope {
            marker: migrate::MARKER,
            settings: self.settings.into(),
            state_was_outdated: self.state_was_outdated,
            stamp: BUILD,
            state: ByteBuf::from(state),
        };
        envelope.serialize(serializer)
    }
}

impl<'de, T: DeserializeOwned, const BUILD: u32> Deserialize<'de> for Stored<T, BUILD> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Envelope { settings, state_was_outdated, stamp, state, .. } = migrate::read_any_layout(deserializer)?;
        let settings = settings.into();
        if stamp == BUILD
            && let Ok(state) = ciborium::from_reader(state.as_slice())
        {
            return Ok(Self { settings, state, state_was_outdated });
        }
        Ok(Self { settings, state: None, state_was_outdated: true })
    }
}
