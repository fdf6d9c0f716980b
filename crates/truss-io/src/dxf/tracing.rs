//! Finds the truss that a drawing shows.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use super::entities::{self, Contents, Line};
use super::joining::Wireframe;
use super::{notes, scale};
use crate::choices::Choices;
use crate::diagnostic::{Error, Log, Message, Place, listed};
use crate::point::longest_side;
use crate::tables::loose;
use crate::text;

/// The default tolerance, as a share of the drawing's size: 5 mm in 10 m.
const USUAL_TOLERANCE: f64 = 5e-4;
/// Its cap as a share of the median line, so that a large drawing of short members keeps their ends apart.
const WIDEST_USUAL_TOLERANCE: f64 = 0.01;
/// The least tolerance, as a share of the drawing's size. A finer one is lost in rounding.
const FINEST_TOLERANCE: f64 = 1e-9;

/// The truss that a drawing shows.
pub(super) struct Traced {
    pub lines: Vec<Line>,
    pub frame: Wireframe,
    pub unit: String,
    /// The axes along which the nodes differ, and at least two.
    pub axes: Vec<usize>,
}

pub(super) fn trace(path: &Path, choices: &Choices, log: &mut Log) -> Result<Traced, Error> {
    let file = Place::file(path);
    let bytes = text::read_bytes(path)?;
    if bytes.starts_with(b"AC10") || bytes.starts_with(b"AutoCAD Binary DXF") {
        return Err(file.error(Message::hinted("is a DWG or a binary DXF drawing", "save it as an ASCII DXF")));
    }
    let decoded = text::decode(&bytes, choices.code_page()?).map_err(|cause| file.error(cause))?;
    let mut contents = entities::read(&decoded.text, file)?;
    keep_layers(&mut contents, &choices.layers, file, log)?;
    if contents.lines.iter().any(|line| !line.layer.is_ascii()) {
        decoded.warn_of_guess(file, log);
    }
    let size = longest_side(contents.lines.iter().flat_map(|line| line.ends)).length;
    if size == 0.0 {
        let cause = "has no visible lines or polylines in model space";
        return Err(file.error(Message::hinted(cause, "explode any blocks that hold the members")));
    }
    let (unit, factor) = scale::unit(choices.length.as_deref(), contents.units.as_deref(), size, file, log)?;
    contents.lines.iter_mut().flat_map(|line| &mut line.ends).for_each(|end| *end *= factor);
    let size = size * factor;
    let tolerance = choices.tolerance.map_or_else(|| usual_tolerance(&contents.lines, size), |given| given * factor);
    if !(0.0..size / 4.0).contains(&tolerance) {
        let cause = format!("is {size} {unit} across, so the tolerance must be from 0 to a quarter of that");
        return Err(file.error(cause));
    }
    let tolerance = tolerance.max(FINEST_TOLERANCE * size);
    let frame =
        Wireframe::of(&contents.lines, tolerance, choices.joins_crossings).map_err(|cause| file.error(cause))?;
    if frame.bars.is_empty() {
        return Err(file.error("has no line that is longer than the tolerance"));
    }
    if let Some(lines) = frame.tally.clash {
        let [first, second] = lines.map(|line| &contents.lines[line]);
        let cause = format!("lines on the layers {} lie on each other", listed([&first.layer, &second.layer]));
        let hint = "remove one, or choose the layers with --layer";
        return Err(file.line(second.file_line).error(Message::hinted(cause, hint)));
    }
    notes::report(&contents, &frame, &unit, file, log);

    let varies = |axis: usize| frame.points.iter().any(|point| (point[axis] - frame.points[0][axis]).abs() > tolerance);
    let across = (0..3).rev().find(|&axis| !varies(axis));
    let axes = (0..3).filter(|&axis| Some(axis) != across).collect();
    Ok(Traced { lines: contents.lines, frame, unit, axes })
}

fn usual_tolerance(lines: &[Line], size: f64) -> f64 {
    let mut lengths: Vec<f64> = lines.iter().map(|line| (line.ends[1] - line.ends[0]).norm()).collect();
    lengths.sort_by(f64::total_cmp);
    (USUAL_TOLERANCE * size).min(WIDEST_USUAL_TOLERANCE * lengths[lengths.len() / 2])
}

fn keep_layers(contents: &mut Contents, wanted: &[String], file: Place<'_>, log: &mut Log) -> Result<(), Error> {
    let layers: BTreeSet<&str> = contents.lines.iter().map(|line| line.layer.as_str()).collect();
    if let Some(absent) = wanted.iter().find(|name| !layers.iter().any(|layer| loose(layer) == loose(name))) {
        return Err(file.error(Message::new(format!("has no lines on a layer {absent:?}")).suggesting(absent, layers)));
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
