//! A program written against release 1.0.0. It is never edited: see the README.

// Neither a later deprecation nor a new lint may force an edit.
#![allow(warnings, clippy::all)]

use std::panic::{RefUnwindSafe, UnwindSafe};

use serde::Serialize;
use serde::de::DeserializeOwned;

/// Compiles only if the type meets the bounds.
macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn check<T: $($bounds)+>() {}
        check::<$type>();
    }};
}

/// Compiles only if the struct has public fields of exactly these types.
macro_rules! fields {
    ($type:ty { $($field:ident: $field_type:ty),+ $(,)? }) => {
        let _ = |value: $type| {
            $(let _: *const $field_type = &raw const value.$field;)+
        };
    };
}

/// Compiles only if the enum has this variant, with fields of exactly these types.
macro_rules! variant {
    ($enum:ident::$variant:ident { $($field:ident: $field_type:ty),+ $(,)? }) => {
        let _ = |value: $enum| {
            if let $enum::$variant { $($field,)+ .. } = value {
                $(let _: *const $field_type = &raw const $field;)+
            }
        };
    };
}

mod benchmarks;
mod constraints;
mod experiments;
mod ga_core;
mod memetic;
mod truss_fem;
mod truss_sizing;
mod trussopt_data;

trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}
impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

trait Serde: Serialize + DeserializeOwned {}
impl<T: Serialize + DeserializeOwned> Serde for T {}

/// Saves and restores a value in a format that keeps NaN and 128-bit integers.
fn through_cbor<T: Serde>(value: &T) -> T {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).unwrap();
    ciborium::from_reader(&bytes[..]).unwrap()
}

fn from_json<T: DeserializeOwned>(text: &str) -> T {
    serde_json::from_str(text).unwrap()
}

/// Collects an iterator that must know its length.
fn exactly<T>(items: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    let length = items.len();
    let items: Vec<T> = items.collect();
    assert_eq!(items.len(), length);
    items
}

/// Passes on a value of unnamed type that must be usable from any thread.
fn shareable<T: AutoTraits>(value: T) -> T {
    value
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{found} is not {expected}");
}
