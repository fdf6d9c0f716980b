//! The tables of shape variables and of caps on distinct sizes.

use super::OutputTable;
use super::cells::{component, gathered_names, list_of_names, table};
use super::model::Writer;
use crate::units::Quantity::Length;

impl Writer<'_> {
    pub(super) fn shape_variables(&self) -> OutputTable {
        let shape = &self.truss.shape;
        let named = shape.iter().zip(gathered_names(shape.iter().map(|variable| &variable.name)));
        let moves =
            named.flat_map(|(variable, name)| variable.moves.iter().map(move |entry| (name.clone(), variable, entry)));
        table(
            "shape_variables",
            &moves.collect::<Vec<_>>(),
            5,
            &[
                ("name".into(), &|(name, ..)| name.clone()),
                (self.measure("min", Length), &|(_, variable, _)| component(Some(&variable.range), 0)),
                (self.measure("max", Length), &|(_, variable, _)| component(Some(&variable.range), 1)),
                ("node".into(), &|(.., entry)| (&entry.node).into()),
                ("axis".into(), &|(.., entry)| (&entry.axis).into()),
                ("factor".into(), &|(.., entry)| entry.factor.into()),
                (self.measure("offset", Length), &|(.., entry)| entry.offset.into()),
            ],
        )
    }

    pub(super) fn distinct_sizes(&self) -> OutputTable {
        table(
            "max_distinct_sizes",
            &self.truss.max_distinct_sizes,
            2,
            &[
                ("count".into(), &|cap| (cap.count as f64).into()),
                ("groups".into(), &|cap| cap.groups.as_deref().map(list_of_names).into()),
            ],
        )
    }
}
