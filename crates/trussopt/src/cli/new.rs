//! The command that writes a model from a form.

use truss_sizing::{Format, Model};

use super::arguments::New;
use super::failure::Failure;
use super::output::{check_targets, save, show, tell, warn};
use crate::file_kind::FileKind;
use crate::forms::{Settings, describe};

const WIDEST_LINE: usize = 120;

pub fn write(arguments: &New) -> Result<(), Failure> {
    if let Some(out) = arguments.out.as_ref().filter(|out| out.exists()) {
        return Err(Failure::input(format!("{} already exists; choose another name", out.display())));
    }
    check_targets(&[], &arguments.out)?;
    arguments.out.iter().try_for_each(|path| FileKind::Model.check_target(path))?;
    let &New { form, span, depth, bays, pitch, width, .. } = arguments;
    let settings = Settings { form, span, loads: arguments.load.clone(), depth, bays, pitch, width };
    let description = describe(&settings).map_err(|refusal| Failure::input(refusal.with_prefix("--")))?;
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
