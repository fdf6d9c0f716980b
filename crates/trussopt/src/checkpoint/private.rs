//! An optimiser's whole state, stamped with the build that wrote it.

use std::io;

use ga_core::Optimizer;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use trussopt_solvers::BuiltIn;

/// The hash that `build.rs` makes of all source that shapes an optimiser's state.
const STAMP: u32 = include!(concat!(env!("OUT_DIR"), "/stamp.rs"));

/// An optimiser as opaque bytes, which another build can pass over. Flatten it into the record of a run.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct PrivateState {
    #[serde(rename = "private_revision")]
    stamp: u32,
    #[serde(rename = "private")]
    cbor: ByteBuf,
}

impl PrivateState {
    /// Saves an optimiser.
    ///
    /// # Errors
    /// If the serialiser fails.
    pub fn of(optimizer: &Optimizer<BuiltIn>) -> io::Result<Self> {
        Ok(Self { stamp: STAMP, cbor: to_cbor(optimizer)?.into() })
    }

    /// The optimiser, if this build saved it. Another build's state may decode, and yet mean something else.
    pub fn restore(&self) -> Option<Optimizer<BuiltIn>> {
        if self.stamp != STAMP {
            return None;
        }
        ciborium::from_reader(self.cbor.as_slice()).ok()
    }
}

/// A value in CBOR, the encoding of all saved runs.
///
/// # Errors
/// If the serialiser fails.
pub fn to_cbor(value: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).map_err(io::Error::other)?;
    Ok(bytes)
}
