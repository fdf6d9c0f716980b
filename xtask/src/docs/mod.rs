//! Fills the docs' marked blocks from `results/`, and draws their pictures.

mod proposals;
mod tables;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use truss_sizing::{Drawing, Model};

use crate::output::{save, tell};

const OPENING: &str = "<!-- table: ";
const CLOSING: &str = "<!-- end -->";

fn fill(page: &str, table: impl Fn(&str) -> Result<String>) -> Result<String> {
    let mut parts = page.split(OPENING);
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (name, rest) = part.split_once(" -->").context("a block's name is not closed")?;
        let (_, after) = rest.split_once(CLOSING).with_context(|| format!("the block {name} has no end"))?;
        let table = table(name).with_context(|| format!("the table {name} cannot be made"))?;
        filled += &format!("{OPENING}{name} -->\n{table}{CLOSING}{after}");
    }
    Ok(filled)
}

fn sized_roof() -> Result<String> {
    let (_, text) = trussopt_data::EXAMPLES.iter().find(|(name, _)| *name == "roof").context("no example")?;
    let model = Model::parse(text)?;
    let best = truss_search::minimize(&mut model.problem()?, 100_000, 1)?.best;
    Ok(Drawing::new(&model.design(&best.x)?.analyze()?).to_svg())
}

fn bending_moments() -> Result<String> {
    let analysis = Model::read("tests/formats/model-1-bending.ron")?.design(&[])?.analyze()?;
    Ok(Drawing::new(&analysis).with_case(0).with_moments().to_svg())
}

pub fn update(check: bool) -> Result<()> {
    let mut files =
        vec![(PathBuf::from("docs/roof.svg"), sized_roof()?), ("docs/bending.svg".into(), bending_moments()?)];
    for entry in Path::new("docs").read_dir().context("run this at the top of the repository")? {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "md") {
            let filled =
                fill(&std::fs::read_to_string(&path)?, tables::named).with_context(|| path.display().to_string())?;
            files.push((path, filled));
        }
    }
    files.retain(|(path, text)| std::fs::read_to_string(path).ok().as_ref() != Some(text));
    ensure!(!check || files.is_empty(), "stale: {:?}", files.iter().map(|(path, _)| path).collect::<Vec<_>>());
    for (path, text) in files {
        save(&path, &text)?;
        tell(format_args!("Wrote {}", path.display()));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_blocks_change() {
        let filled = fill("a\n<!-- table: x -->\nold\n<!-- end -->\nb", |name| Ok(format!("new {name}\n")));
        assert_eq!(filled.unwrap(), "a\n<!-- table: x -->\nnew x\n<!-- end -->\nb");
        assert!(fill("<!-- table: x -->\nthe rest of the page", |_| Ok(String::new())).is_err());
    }
}
