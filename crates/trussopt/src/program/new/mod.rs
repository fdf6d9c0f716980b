//! A model from a form, a span and its loads.

mod frame;
mod loads;
mod plane;
mod space;

use crate::{Description, FileKind, Format, Material, Model, UnitNames};

use crate::program::cli::{Form, New};
use crate::program::failure::Failure;
use crate::program::output::{check_targets, save, show, tell, warn};

const STEEL: &str = "S355";
const WIDEST_LINE: usize = 120;

pub fn write(arguments: &New) -> Result<(), Failure> {
    if let Some(out) = arguments.out.as_ref().filter(|out| out.exists()) {
        return Err(Failure::input(format!("{} already exists; choose another name", out.display())));
    }
    check_targets(&[], &arguments.out)?;
    arguments.out.iter().try_for_each(|path| FileKind::Model.check_target(path))?;
    let description = describe(arguments).map_err(Failure::input)?;
    let model = Model::new(description.clone())?;
    warn(model.warnings());
    model.assumptions().iter().for_each(|sentence| tell(format_args!("assumed: {sentence}")));

    let format = arguments.out.as_deref().map_or(Format::Ron, Format::of);
    let text = description.to_text(format)?;
    let text = if format == Format::Ron { text.lines().map(wrapped).collect() } else { text };
    match &arguments.out {
        Some(path) => save(path, text),
        None => show(text.trim_end()),
    }
}

pub fn describe(arguments: &New) -> Result<Description, String> {
    let is_plane = !matches!(arguments.form, Form::Grid | Form::Tower);
    if is_plane && arguments.width.is_some() {
        return Err(
            "only a grid or a tower has a --width; give a plane truss its loads in kN for each m of span".into()
        );
    }
    if !is_plane && arguments.pitch.is_some() {
        return Err("only a plane truss has a --pitch".into());
    }
    if arguments.depth == Some([0.0; 2])
        && (arguments.pitch.is_none() || !matches!(arguments.form, Form::Pratt | Form::Howe))
    {
        return Err("only a Pratt or Howe truss with a --pitch can have a --depth of 0".into());
    }
    let actions = loads::actions(&arguments.load)?;
    let truss = Description::new(UnitNames::new("m", "kN", "kg").with_stress("MPa").with_area("cm2"))
        .with_materials([Material::new(STEEL, 210_000.0, 7850.0).with_yield_stress(355.0)]);
    match arguments.form {
        Form::Grid => space::grid(arguments, &actions, truss),
        Form::Tower => space::tower(arguments, &actions, truss),
        _ => plane::truss(arguments, &actions, truss),
    }
}

/// A line of RON with its line break, and with more between the entries of a long list.
fn wrapped(line: &str) -> String {
    let mut text = String::new();
    let mut start = 0;
    for entry in line.split_inclusive("), ") {
        if entry.starts_with("(node: ") && text.len() - start + entry.len() > WIDEST_LINE {
            text.truncate(text.trim_end().len());
            start = text.len() + 1;
            text += "\n            ";
        }
        text += entry;
    }
    text + "\n"
}
