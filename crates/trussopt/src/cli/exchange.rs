//! The commands that exchange a model with other programs.

use std::path::{Path, PathBuf};

use truss_sizing::{Export, Format, Import, Model};

use super::arguments;
use super::failure::Failure;
use super::output::{check_targets, names_a_file, save, save_tables, tell, warn};
use crate::file_kind::FileKind;

pub fn import(arguments: &arguments::Import) -> Result<(), Failure> {
    let out = &arguments.out;
    FileKind::Model.check_target(out)?;
    check_targets(&[], [out])?;
    let import = configured(arguments);
    let blank = import.blank_tables()?;
    if !blank.files.is_empty() {
        warn(&blank.warnings);
        check_targets(&[], blank.files.iter().map(|(path, _)| path))?;
        for (path, text) in &blank.files {
            save(path, text)?;
        }
        return Err(Failure::input(
            "a drawing has no supports or loads, so no model is written yet; fill in the rows of the nodes that have \
             any, and import it again. Under fix, write the axes held, such as xy; a downward force is negative",
        ));
    }
    // What was left out of a drawing may be why its truss is refused.
    let model = import.read().inspect_err(|_| warn(&blank.warnings))?;
    check_targets(model.source_files(), [out])?;
    warn(model.warnings());
    let is_new = |sentence: &String| model.warnings().iter().all(|warning| warning.message != *sentence);
    for sentence in model.assumptions().into_iter().filter(is_new) {
        tell(format_args!("assumed: {sentence}"));
    }
    save(out, model.to_text(Format::of(out))?)
}

fn configured(arguments: &arguments::Import) -> Import {
    let mut import = Import::new(&arguments.source).with_joined_crossings(arguments.join_crossings);
    if let Some(unit) = &arguments.length {
        import = import.with_length(unit);
    }
    if let Some(unit) = &arguments.force {
        import = import.with_force(unit);
    }
    if let Some(axis) = &arguments.up {
        import = import.with_up(axis);
    }
    if let Some(restraints) = &arguments.held {
        import = import.with_held(restraints.clone());
    }
    if let Some(mark) = &arguments.decimal {
        import = import.with_decimal_comma(mark == "comma");
    }
    if let Some(label) = &arguments.encoding {
        import = import.with_encoding(label);
    }
    if let Some(distance) = arguments.tolerance {
        import = import.with_tolerance(distance);
    }
    for (heading, field) in &arguments.column {
        import = import.with_column(heading, field);
    }
    for (name, kind) in &arguments.table {
        import = import.with_table(name, kind);
    }
    for layer in &arguments.layer {
        import = import.with_layer(layer);
    }
    import
}

pub fn export(model: &Path, out: &PathBuf) -> Result<(), Failure> {
    let kind = [FileKind::Workbook, FileKind::Drawing].into_iter().find(|kind| kind.is_named_by(out));
    if kind.is_none() && names_a_file(out) {
        let cure = "give a name that ends in .xlsx or .dxf, or a folder for CSV tables";
        return Err(Failure::input(format!("{} is of no format that can be exported; {cure}", out.display())));
    }
    let model = Model::read(model)?;
    if let Some(kind) = kind {
        check_targets(model.source_files(), [out])?;
        kind.check_target(out)?;
    }
    let export = Export::new(&model)?;
    match export.analysis() {
        Some(analysis) => {
            warn(&analysis.warnings);
            if !analysis.feasible {
                warn(&[format!("{} `trussopt analyze` says more.", analysis.verdict())]);
            }
        }
        None => {
            warn(model.warnings());
            tell(
                "Sizes, shape or layout are yet to be chosen, so there are no results; `trussopt optimize --out` writes a sized model.",
            );
        }
    }
    match kind {
        Some(FileKind::Workbook) => save(out, export.to_workbook()?),
        Some(_) => save(out, export.to_dxf()),
        None => save_tables(out, &export.to_csv()),
    }
}
