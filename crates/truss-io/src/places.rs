use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::log::Place;

/// A field of a description that holds records. Those of nested lists, such as loads, are counted through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Units,
    Materials,
    Nodes,
    Supports,
    Groups,
    Members,
    LoadCases,
    Loads,
    LineLoads,
    Settlements,
    Temperatures,
    Misfits,
    Combinations,
    DisplacementLimits,
    Masses,
    FrequencyLimits,
    PartialFactors,
    Catalogs,
    Sections,
    Shape,
    Moves,
    DistinctSizes,
}

/// Where each entry of a description came from.
#[derive(Clone, Debug, Default)]
pub struct Places {
    /// The file or folder that was read.
    source: Option<PathBuf>,
    parts: BTreeMap<Part, Vec<Stretch>>,
}

/// Consecutive entries that came from one file.
#[derive(Clone, Debug, Default)]
struct Stretch {
    /// `None` for the source itself.
    file: Option<PathBuf>,
    lines: Vec<usize>,
}

impl Places {
    pub(crate) fn new(source: Option<&Path>) -> Self {
        Self { source: source.map(Path::to_owned), parts: BTreeMap::new() }
    }

    /// Says that the next entry of `part` is on this line of the source.
    pub(crate) fn add_line(&mut self, part: Part, line: usize) {
        let stretches = self.parts.entry(part).or_default();
        match stretches.last_mut() {
            Some(Stretch { file: None, lines }) => lines.push(line),
            _ => stretches.push(Stretch { file: None, lines: vec![line] }),
        }
    }

    /// Says that the next entries of `part` are on these lines of another file.
    pub(crate) fn add_file(&mut self, part: Part, file: &Path, lines: Vec<usize>) {
        self.parts.entry(part).or_default().push(Stretch { file: Some(file.to_owned()), lines });
    }

    /// The description as a whole.
    pub fn whole(&self) -> Place<'_> {
        Place { file: self.source.as_deref(), line: None }
    }

    /// The entry of `part` at `index`, or as near to it as is known.
    pub fn entry(&self, part: Part, mut index: usize) -> Place<'_> {
        let mut place = self.whole();
        for stretch in self.parts.get(&part).into_iter().flatten() {
            place.file = stretch.file.as_deref().or(self.source.as_deref());
            if let Some(&line) = stretch.lines.get(index) {
                return place.line(line);
            }
            index -= stretch.lines.len();
        }
        place
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_are_counted_through_the_files_that_gave_them() {
        let mut places = Places::new(Some(Path::new("folder")));
        places.add_file(Part::Sections, Path::new("tubes.csv"), vec![2, 4]);
        places.add_file(Part::Sections, Path::new("bars.csv"), vec![7]);
        let named = |part, index| places.entry(part, index).error("x").to_string();
        assert_eq!(named(Part::Sections, 1), "tubes.csv:4: x");
        assert_eq!(named(Part::Sections, 2), "bars.csv:7: x");
        assert_eq!(named(Part::Sections, 3), "bars.csv: x");
        assert_eq!(named(Part::Nodes, 0), "folder: x");
    }
}
