//! A DXF drawing as a truss: its lines become the tables of nodes and members, and the other tables stand beside it.

mod entities;
mod joining;
mod layers;
mod notes;
mod scale;
mod writing;

pub(crate) use writing::is_exported;
pub use writing::{DrawnMember, to_dxf};

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use crate::choices::Choices;
use crate::diagnostic::{Error, Log, Place, listed, suggestion};
use crate::export::numbers_as_csv;
use crate::point::{AXES, distance, longest_side};
use crate::tables::{
    Body, Book, Cell, CellKind, Kind, Record, Sheet, has_extension, loose, names_a_load, names_table, stem, table_files,
};
use crate::text;
use crate::units::is_imperial;
use entities::{Contents, Line};
use joining::Wireframe;
pub(crate) use layers::layer_of;
pub(crate) use scale::unit_code;

/// As a share of the drawing's size: 5 mm in 10 m.
const USUAL_TOLERANCE: f64 = 5e-4;
/// As a share of the median line, so that a large drawing of short members keeps them apart.
const WIDEST_USUAL_TOLERANCE: f64 = 0.01;
/// As a share of the drawing's size. Any finer is lost in the arithmetic.
const FINEST_TOLERANCE: f64 = 1e-9;

/// The truss that a drawing shows.
struct Traced {
    lines: Vec<Line>,
    frame: Wireframe,
    unit: String,
    /// Those along which the nodes differ, and at least two.
    axes: Vec<usize>,
}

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
    for file in beside.into_iter().chain(doubtful) {
        book.add_file(file);
    }
    Ok(())
}

pub(crate) fn blank_tables(path: &Path, choices: &Choices, log: &mut Log) -> Result<Vec<(PathBuf, String)>, Error> {
    let lacking = lacking_tables(&tables_beside(path, choices)?, choices);
    let traced = trace(path, choices, log)?;
    let drawings = folder_of(path)
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .filter(|entry| has_extension(&entry.path(), &["dxf"]));
    let prefix = if drawings.count() > 1 { format!("{}-", stem(path)) } else { String::new() };
    let files = lacking
        .into_iter()
        .map(|kind| (path.with_file_name(format!("{prefix}{kind}.csv")), traced.blank_table(kind, choices)));
    Ok(files.collect())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// For `roof.dxf`, each kind's `roof-loads.csv`, or else its `loads.csv`; and any file that a mapping names.
fn tables_beside(path: &Path, choices: &Choices) -> Result<Vec<PathBuf>, Error> {
    let files: Vec<PathBuf> =
        table_files(folder_of(path))?.iter().filter_map(|file| Some(path.with_file_name(file.file_name()?))).collect();
    let drawing = stem(path);
    let own_kind = |file: &Path| Kind::called(stem(file).strip_prefix(&drawing)?).map(|kind| kind.name);
    let own_kinds: Vec<&str> = files.iter().filter_map(|file| own_kind(file)).collect();
    let belongs = |file: &PathBuf| {
        let shared_kind = Kind::called(&stem(file)).map(|kind| kind.name).filter(|kind| !own_kinds.contains(kind));
        let is_mapped = choices.tables.iter().any(|mapping| stem(Path::new(&mapping.from)) == stem(file));
        is_mapped || own_kind(file).or(shared_kind).is_some_and(|kind| !["nodes", "members"].contains(&kind))
    };
    Ok(files.iter().filter(|file| belongs(file)).cloned().collect())
}

/// The other files that may hold the drawing's loads, such as `roof-wind.csv` or `snow loads.csv`, so that the import
/// reads or refuses them.
fn doubtful_tables(path: &Path, beside: &[PathBuf]) -> Result<Vec<PathBuf>, Error> {
    let entries = folder_of(path).read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let drawings: Vec<String> = entries.filter(|file| has_extension(file, &["dxf"])).map(|file| stem(&file)).collect();
    let is_doubtful = |file: &PathBuf| {
        let name = stem(file);
        let kind = names_table(&name);
        let is_of_loads = kind.map_or_else(|| names_a_load(&name), |kind| kind.ends_with("loads"));
        match drawings.iter().filter(|drawing| name.starts_with(*drawing)).max_by_key(|drawing| drawing.len()) {
            _ if beside.contains(file) || Kind::called(&name).is_some() => false,
            Some(owner) => *owner == stem(path) && (is_of_loads || (kind.is_none() && has_extension(file, &["csv"]))),
            None => is_of_loads,
        }
    };
    let files = table_files(folder_of(path))?;
    Ok(files.iter().filter_map(|file| Some(path.with_file_name(file.file_name()?))).filter(is_doubtful).collect())
}

fn lacking_tables(beside: &[PathBuf], choices: &Choices) -> Vec<&'static str> {
    let named = beside.iter().filter_map(|file| names_table(&stem(file)));
    let present: Vec<&str> =
        named.chain(choices.tables.iter().filter_map(|mapping| names_table(&mapping.to))).collect();
    ["supports", "loads"].into_iter().filter(|kind| !present.contains(kind)).collect()
}

fn trace(path: &Path, choices: &Choices, log: &mut Log) -> Result<Traced, Error> {
    let file = Place::file(path);
    let bytes = text::read_bytes(path)?;
    if bytes.starts_with(b"AC10") || bytes.starts_with(b"AutoCAD Binary DXF") {
        return Err(file.error("is a DWG or a binary DXF drawing; save it as an ASCII DXF"));
    }
    let decoded = text::decode(&bytes, choices.code_page()?).map_err(|cause| file.error(cause))?;
    let mut contents = entities::read(&decoded.text, file)?;
    keep_layers(&mut contents, &choices.layers, file, log)?;
    if contents.lines.iter().any(|line| !line.layer.is_ascii()) {
        decoded.warn_of_guess(file, log);
    }
    let size = longest_side(contents.lines.iter().flat_map(|line| line.ends)).length;
    if size == 0.0 {
        return Err(
            file.error("has no visible lines or polylines in model space; explode any blocks that hold the members")
        );
    }
    let (unit, factor) = scale::unit(choices.length.as_deref(), contents.units.as_deref(), size, file, log)?;
    contents.lines.iter_mut().flat_map(|line| line.ends.as_flattened_mut()).for_each(|value| *value *= factor);
    let size = size * factor;
    let tolerance = choices.tolerance.map_or_else(|| usual_tolerance(&contents.lines, size), |given| given * factor);
    if !(0.0..size / 4.0).contains(&tolerance) {
        return Err(
            file.error(format!("is {size} {unit} across, so the tolerance must be from 0 to a quarter of that"))
        );
    }
    let tolerance = tolerance.max(FINEST_TOLERANCE * size);
    let frame =
        Wireframe::of(&contents.lines, tolerance, choices.joins_crossings).map_err(|cause| file.error(cause))?;
    if frame.bars.is_empty() {
        return Err(file.error("has no line that is longer than the tolerance"));
    }
    if let Some(lines) = frame.tally.clash {
        let [first, second] = lines.map(|line| &contents.lines[line]);
        let layers = listed([&first.layer, &second.layer]);
        let cure = "remove one, or choose the layers with --layer";
        return Err(file
            .line(second.file_line)
            .error(format!("lines on the layers {layers} lie on each other; {cure}")));
    }
    notes::report(&contents, &frame, tolerance, &unit, choices.joins_crossings, file, log);

    let varies = |axis: usize| frame.points.iter().any(|point| (point[axis] - frame.points[0][axis]).abs() > tolerance);
    let across = (0..3).rev().find(|&axis| !varies(axis));
    let axes = (0..3).filter(|&axis| Some(axis) != across).collect();
    Ok(Traced { lines: contents.lines, frame, unit, axes })
}

fn usual_tolerance(lines: &[Line], size: f64) -> f64 {
    let mut lengths: Vec<f64> = lines.iter().map(|line| distance(line.ends[0], line.ends[1])).collect();
    lengths.sort_by(f64::total_cmp);
    (USUAL_TOLERANCE * size).min(WIDEST_USUAL_TOLERANCE * lengths[lengths.len() / 2])
}

fn keep_layers(contents: &mut Contents, wanted: &[String], file: Place<'_>, log: &mut Log) -> Result<(), Error> {
    let layers: BTreeSet<&str> = contents.lines.iter().map(|line| line.layer.as_str()).collect();
    if let Some(absent) = wanted.iter().find(|name| !layers.iter().any(|layer| loose(layer) == loose(name))) {
        return Err(file.error(format!("has no lines on a layer {absent:?}{}", suggestion(absent, layers))));
    }
    let hidden: HashSet<String> = contents.hidden_layers.iter().map(|name| loose(name)).collect();
    let left_out: Vec<&str> =
        layers.into_iter().filter(|layer| wanted.is_empty() && hidden.contains(&loose(layer))).collect();
    if !left_out.is_empty() {
        log.assume(file, format!("Layers that are frozen or off were not read: {}.", listed(left_out)));
    }
    let wanted: Vec<String> = wanted.iter().map(|name| loose(name)).collect();
    let is_wanted =
        |layer: &str| if wanted.is_empty() { !hidden.contains(&loose(layer)) } else { wanted.contains(&loose(layer)) };
    contents.lines.retain(|line| is_wanted(&line.layer));
    contents.others.retain(|(layer, _), _| is_wanted(layer));
    Ok(())
}

impl Traced {
    fn coordinate_headings(&self) -> impl Iterator<Item = String> {
        self.axes.iter().map(|&axis| format!("{} ({})", AXES[axis], self.unit))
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
        for (index, (point, line)) in self.frame.points.iter().zip(file_lines).enumerate() {
            let numbers = [(index + 1) as f64].into_iter().chain(self.axes.iter().map(|&axis| point[axis] + 0.0));
            records.push(Record { line, cells: numbers.map(Cell::number).collect() });
        }
        records
    }

    fn members(&self, has_groups: bool, file: Place<'_>, log: &mut Log) -> Vec<Record> {
        let mut records = vec![Record {
            line: 0,
            cells: ["id", "from", "to", "group", "section", "catalog"].map(Cell::typed).into(),
        }];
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
        let rows = self.frame.points.iter().enumerate().map(|(index, point)| {
            let coordinates = self.axes.iter().map(|&axis| point[axis] + 0.0);
            [(index + 1) as f64].into_iter().chain(coordinates).collect()
        });
        numbers_as_csv(kind, header, rows)
    }
}
