//! The tables of what the load cases hold. That of the loads names every case, which keeps their order.

use super::cells::{component, gathered_names, list, list_of_names, table};
use super::model::Writer;
use super::{OutputTable, Value};
use crate::description::LoadCase;
use crate::point::AXES;
use crate::units::Quantity;

impl Writer<'_> {
    pub(super) fn loads(&self) -> OutputTable {
        let dimension = self.dimension();
        let mut header = vec!["case".to_owned(), "node".to_owned()];
        header.extend(AXES[..dimension].iter().map(|axis| self.measure(&format!("f{axis}"), Quantity::Force)));
        header.push("self_weight".into());
        let cases = &self.truss.load_cases;
        let mut rows = Vec::new();
        for (case, name) in cases.iter().zip(gathered_names(cases.iter().map(|case| &case.name))) {
            for index in 0..case.loads.len().max(1) {
                let load = case.loads.get(index);
                let mut row = vec![name.clone(), load.map(|load| &load.node).into()];
                row.extend((0..dimension).map(|axis| Value::from(load.and_then(|load| load.force.get(axis).copied()))));
                row.push(case.self_weight.filter(|_| index == 0).into());
                rows.push(row);
            }
        }
        OutputTable::new("loads", header, rows)
    }

    /// The entries of one list of every case, each with the cell for its case.
    fn by_case<T>(&self, entries: fn(&LoadCase) -> &Vec<T>) -> Vec<(Value, &T)> {
        let cases = &self.truss.load_cases;
        let named = cases.iter().zip(gathered_names(cases.iter().map(|case| &case.name)));
        named.flat_map(|(case, name)| entries(case).iter().map(move |entry| (name.clone(), entry))).collect()
    }

    pub(super) fn line_loads(&self) -> OutputTable {
        let heading = |name| self.measure(name, Quantity::ForcePerLength);
        table(
            "line_loads",
            &self.by_case(|case| &case.line_loads),
            1,
            &[
                ("case".into(), &|(case, _)| case.clone()),
                ("members".into(), &|(_, load)| load.members.as_deref().map(list).into()),
                ("groups".into(), &|(_, load)| load.groups.as_deref().map(list_of_names).into()),
                (heading("qx"), &|(_, load)| component(Some(&load.force), 0)),
                (heading("qy"), &|(_, load)| component(Some(&load.force), 1)),
                (heading("qz"), &|(_, load)| component(Some(&load.force), 2)),
                ("projected".into(), &|(_, load)| load.projected.into()),
            ],
        )
    }

    pub(super) fn settlements(&self) -> OutputTable {
        let heading = |name| self.measure(name, Quantity::Length);
        table(
            "settlements",
            &self.by_case(|case| &case.settlements),
            2,
            &[
                ("case".into(), &|(case, _)| case.clone()),
                ("node".into(), &|(_, moved)| (&moved.node).into()),
                (heading("ux"), &|(_, moved)| component(Some(&moved.displacement), 0)),
                (heading("uy"), &|(_, moved)| component(Some(&moved.displacement), 1)),
                (heading("uz"), &|(_, moved)| component(Some(&moved.displacement), 2)),
            ],
        )
    }

    pub(super) fn temperatures(&self) -> OutputTable {
        table(
            "temperatures",
            &self.by_case(|case| &case.temperatures),
            1,
            &[
                ("case".into(), &|(case, _)| case.clone()),
                ("members".into(), &|(_, entry)| entry.members.as_deref().map(list).into()),
                ("groups".into(), &|(_, entry)| entry.groups.as_deref().map(list_of_names).into()),
                ("change".into(), &|(_, entry)| entry.change.into()),
            ],
        )
    }

    pub(super) fn misfits(&self) -> OutputTable {
        let misfits = self.by_case(|case| &case.misfits).into_iter();
        let rows = misfits.map(|(case, misfit)| vec![case, (&misfit.member).into(), misfit.length.into()]);
        let header = ["case".into(), "member".into(), self.measure("length", Quantity::Length)];
        OutputTable::new("misfits", header, rows.collect())
    }
}
