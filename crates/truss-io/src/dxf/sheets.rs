//! A traced drawing as tables: its nodes and members, and blank ones for its supports and loads.

use std::path::{Path, PathBuf};

use trussopt_output::Table;

use super::beside::{doubtful_tables, drawings_beside, lacking_tables, tables_beside};
use super::entities::Line;
use super::layers;
use super::tracing::{Traced, trace};
use crate::choices::Choices;
use crate::diagnostic::{Error, Log, Place};
use crate::point::AXES;
use crate::tables::{Body, Book, Cell, CellKind, Record, Sheet, names_table, stem};
use crate::units::is_imperial;

pub(crate) fn fill_book(book: &mut Book, choices: &Choices, log: &mut Log) -> Result<(), Error> {
    let path = book.path.clone();
    let traced = trace(&path, choices, log)?;
    let beside = tables_beside(&path, choices)?;
    if let [lacking, ..] = lacking_tables(&beside, choices)[..] {
        return Err(Place::file(&path).error(format!("needs a table {lacking}.csv beside it")));
    }
    let has_groups = beside.iter().any(|file| names_table(&stem(file)) == Some("groups"));
    let sheet = |records| Sheet { path: path.clone(), body: Body::Records(records) };
    book.add_sheet("nodes", sheet(traced.nodes()));
    book.add_sheet("members", sheet(traced.members(has_groups, Place::file(&path), log)));
    let doubtful = doubtful_tables(&path, &beside)?;
    book.add_files([beside, doubtful].concat());
    Ok(())
}

pub(crate) fn blank_tables(path: &Path, choices: &Choices, log: &mut Log) -> Result<Vec<(PathBuf, String)>, Error> {
    let lacking = lacking_tables(&tables_beside(path, choices)?, choices);
    let traced = trace(path, choices, log)?;
    let prefix = if drawings_beside(path).len() > 1 { format!("{}-", stem(path)) } else { String::new() };
    let blank = |kind| (path.with_file_name(format!("{prefix}{kind}.csv")), traced.blank_table(kind, choices));
    Ok(lacking.into_iter().map(blank).collect())
}

impl Traced {
    fn coordinate_headings(&self) -> impl Iterator<Item = String> {
        self.axes.iter().map(|&axis| format!("{} ({})", AXES[axis], self.unit))
    }

    /// A node's id and its coordinates. Adding 0 turns −0 into 0.
    fn node_row(&self, node: usize) -> impl Iterator<Item = f64> {
        let coordinates = self.axes.iter().map(move |&axis| self.frame.points[node][axis] + 0.0);
        [(node + 1) as f64].into_iter().chain(coordinates)
    }

    fn nodes(&self) -> Vec<Record> {
        let mut file_lines = vec![0; self.frame.points.len()];
        for bar in self.frame.bars.iter().rev() {
            for node in bar.ends {
                file_lines[node] = self.lines[bar.line].file_line;
            }
        }
        let header = ["id".to_owned()].into_iter().chain(self.coordinate_headings());
        let mut records = vec![Record { line: 0, cells: header.map(|heading| Cell::typed(&heading)).collect() }];
        for (node, line) in file_lines.into_iter().enumerate() {
            records.push(Record { line, cells: self.node_row(node).map(Cell::number).collect() });
        }
        records
    }

    fn members(&self, has_groups: bool, file: Place<'_>, log: &mut Log) -> Vec<Record> {
        let header = ["id", "from", "to", "group", "section", "catalog"];
        let mut records = vec![Record { line: 0, cells: header.map(Cell::typed).into() }];
        for (index, bar) in self.frame.bars.iter().enumerate() {
            let Line { layer, file_line, .. } = &self.lines[bar.line];
            let mut cells: Vec<Cell> =
                [index, bar.ends[0], bar.ends[1]].map(|index| Cell::number((index + 1) as f64)).into();
            cells.push(Cell { text: layer.clone(), kind: CellKind::Literal });
            if let Some(section) = layers::section_named_by(layer).filter(|_| !has_groups) {
                log.assume(file, "A layer that is named as a section was given that section.");
                cells.extend([section.name].iter().chain(&section.catalog).map(|text| Cell::typed(text)));
            }
            records.push(Record { line: *file_line, cells });
        }
        records
    }

    fn blank_table(&self, kind: &'static str, choices: &Choices) -> String {
        let mut header = vec!["node".to_owned()];
        header.extend(self.coordinate_headings());
        if kind == "supports" {
            header.push("fix".into());
        } else {
            let force = choices.force.as_deref().unwrap_or(if is_imperial(&self.unit) { "kip" } else { "kN" });
            header.push("case".into());
            header.extend(self.axes.iter().map(|&axis| format!("f{} ({force})", AXES[axis])));
            header.push("self_weight".into());
        }
        let mut table = Table { name: kind.into(), ..Table::new(header) };
        (0..self.frame.points.len()).for_each(|node| table.push(self.node_row(node)));
        table.to_csv()
    }
}
