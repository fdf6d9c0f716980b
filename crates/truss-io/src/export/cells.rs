//! Entries as rows, and values as the cells that read back to them.

use std::collections::HashMap;

use super::{OutputTable, Value};
use crate::description::Id;
use crate::tables::loose;

/// A column's heading, and its cell for an entry.
pub(super) type Field<'a, T> = (String, &'a dyn Fn(&T) -> Value);

/// Leaves out the columns that would be empty, after the first `needed`.
pub(super) fn table<T>(name: &str, entries: &[T], needed: usize, fields: &[Field<'_, T>]) -> OutputTable {
    let is_kept = |&(index, (_, cell)): &(usize, &Field<'_, T>)| {
        index < needed || entries.iter().any(|entry| cell(entry) != Value::Empty)
    };
    let fields: Vec<&Field<'_, T>> = fields.iter().enumerate().filter(is_kept).map(|(_, field)| field).collect();
    let rows = entries.iter().map(|entry| fields.iter().map(|(_, cell)| cell(entry)).collect());
    OutputTable::new(name, fields.iter().map(|(heading, _)| heading), rows.collect())
}

/// The cell for each of some names whose rows an import gathers. It would gather those that are only alike, too.
pub(super) fn gathered_names<'a>(names: impl Iterator<Item = &'a String> + Clone) -> Vec<Value> {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for name in names.clone() {
        *counts.entry(loose(name)).or_default() += 1;
    }
    names.map(|name| if counts[&loose(name)] > 1 { Value::Literal(name.clone()) } else { name.into() }).collect()
}

/// Parted by semicolons, or as JSON if that would not read back.
pub(super) fn list(ids: &[Id]) -> Value {
    let is_plain = |id: &Id| match id {
        Id::Number(_) => true,
        Id::Text(text) => {
            matches!(Value::from(id), Value::Text(_))
                && !text.contains([';', ',', '['])
                && !text.starts_with(['=', '+', '-', '@'])
        }
    };
    match ids {
        [Id::Number(_)] => (&ids[0]).into(),
        [Id::Text(only)] if crate::tables::means_all(only) => Value::Literal(only.clone()),
        _ if ids.iter().all(is_plain) && !ids[0].to_string().starts_with('-') => {
            Value::Text(ids.iter().map(Id::to_string).collect::<Vec<_>>().join("; "))
        }
        _ => Value::Text(serde_json::to_string(ids).unwrap_or_default()),
    }
}

pub(super) fn list_of_names(names: &[String]) -> Value {
    list(&names.iter().cloned().map(Id::Text).collect::<Vec<_>>())
}

pub(super) fn component(vector: Option<&Vec<f64>>, index: usize) -> Value {
    vector.and_then(|vector| vector.get(index).copied()).into()
}
