use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::place::Place;
use crate::description::Description;

/// A field of a description that holds one entry or a list of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    /// `units`.
    Units,
    /// `materials`.
    Materials,
    /// `nodes`.
    Nodes,
    /// `supports`.
    Supports,
    /// `groups`.
    Groups,
    /// `members`.
    Members,
    /// `load_cases`.
    LoadCases,
    /// The `loads` of every load case.
    Loads,
    /// The `line_loads` of every load case.
    LineLoads,
    /// The `point_loads` of every load case.
    PointLoads,
    /// The `settlements` of every load case.
    Settlements,
    /// The `temperatures` of every load case.
    Temperatures,
    /// The `misfits` of every load case.
    Misfits,
    /// `combinations`.
    Combinations,
    /// `displacement_limits`.
    DisplacementLimits,
    /// `masses`.
    Masses,
    /// `frequency_limits`.
    FrequencyLimits,
    /// `partial_factors`.
    PartialFactors,
    /// `catalogs`.
    Catalogs,
    /// The `sections` of every catalogue.
    Sections,
    /// `shape`.
    Shape,
    /// The `moves` of every shape variable.
    Moves,
    /// `max_distinct_sizes`.
    DistinctSizes,
}

impl Part {
    /// The name of the field in a model file.
    pub(crate) fn field(self) -> &'static str {
        match self {
            Self::Units => "units",
            Self::Materials => "materials",
            Self::Nodes => "nodes",
            Self::Supports => "supports",
            Self::Groups => "groups",
            Self::Members => "members",
            Self::LoadCases => "load_cases",
            Self::Loads => "loads",
            Self::LineLoads => "line_loads",
            Self::PointLoads => "point_loads",
            Self::Settlements => "settlements",
            Self::Temperatures => "temperatures",
            Self::Misfits => "misfits",
            Self::Combinations => "combinations",
            Self::DisplacementLimits => "displacement_limits",
            Self::Masses => "masses",
            Self::FrequencyLimits => "frequency_limits",
            Self::PartialFactors => "partial_factors",
            Self::Catalogs => "catalogs",
            Self::Sections => "sections",
            Self::Shape => "shape",
            Self::Moves => "moves",
            Self::DistinctSizes => "max_distinct_sizes",
        }
    }
}

/// Where each entry of a description came from, and its path in the description. The default knows neither.
#[derive(Clone, Debug, Default)]
pub struct Places {
    /// The file or folder that was read.
    source: Option<PathBuf>,
    parts: BTreeMap<Part, Vec<Stretch>>,
    nested: BTreeMap<Part, Nesting>,
}

/// Consecutive entries that came from one file.
#[derive(Clone, Debug, Default)]
struct Stretch {
    /// `None` for the source itself.
    file: Option<PathBuf>,
    lines: Vec<usize>,
}

/// How the entries of a nested part, such as loads, are shared among the entries that own them.
#[derive(Clone, Debug)]
struct Nesting {
    owner: Part,
    /// For each owner, how many entries it and the owners before it have.
    ends: Vec<usize>,
}

impl Places {
    pub(crate) fn new(source: Option<&Path>) -> Self {
        Self { source: source.map(Path::to_owned), ..Self::default() }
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
    pub(crate) fn add_file(&mut self, part: Part, file: &Path, lines: impl IntoIterator<Item = usize>) {
        let lines = lines.into_iter().collect();
        self.parts.entry(part).or_default().push(Stretch { file: Some(file.to_owned()), lines });
    }

    /// Notes the lengths of the nested lists, from which the paths of their entries follow.
    pub(crate) fn add_nesting(&mut self, description: &Description) {
        let Description { load_cases, catalogs, shape, .. } = description;
        self.nest(Part::Loads, Part::LoadCases, load_cases.iter().map(|case| case.loads.len()));
        self.nest(Part::LineLoads, Part::LoadCases, load_cases.iter().map(|case| case.line_loads.len()));
        self.nest(Part::PointLoads, Part::LoadCases, load_cases.iter().map(|case| case.point_loads.len()));
        self.nest(Part::Settlements, Part::LoadCases, load_cases.iter().map(|case| case.settlements.len()));
        self.nest(Part::Temperatures, Part::LoadCases, load_cases.iter().map(|case| case.temperatures.len()));
        self.nest(Part::Misfits, Part::LoadCases, load_cases.iter().map(|case| case.misfits.len()));
        self.nest(Part::Sections, Part::Catalogs, catalogs.iter().map(|catalog| catalog.sections.len()));
        self.nest(Part::Moves, Part::Shape, shape.iter().map(|variable| variable.moves.len()));
    }

    fn nest(&mut self, part: Part, owner: Part, lengths: impl Iterator<Item = usize>) {
        let ends = lengths.scan(0, |count, length| {
            *count += length;
            Some(*count)
        });
        self.nested.insert(part, Nesting { owner, ends: ends.collect() });
    }

    /// The description as a whole.
    pub fn whole(&self) -> Place<'_> {
        self.source.as_deref().map_or_else(Place::default, Place::file)
    }

    /// The entry of `part` at `index`, or as near to it as is known.
    ///
    /// The entries of a nested part are counted through their owners. So if the first load case has two loads, the
    /// load at index 2 has the path `load_cases[1].loads[0]`.
    pub fn entry(&self, part: Part, index: usize) -> Place<'_> {
        let place = self.file_and_line(part, index);
        let knows_description = !self.nested.is_empty();
        if !knows_description {
            return place;
        }
        match (part, self.nested.get(&part)) {
            (Part::Units | Part::PartialFactors, _) => place.field(part.field()),
            (_, None) => place.field(part.field()).index(index),
            (_, Some(Nesting { owner, ends })) => {
                let owner_index = ends.partition_point(|&end| end <= index);
                let before = ends[..owner_index].last().unwrap_or(&0);
                place.field(owner.field()).index(owner_index).field(part.field()).index(index - before)
            }
        }
    }

    fn file_and_line(&self, part: Part, mut index: usize) -> Place<'_> {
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
    use crate::description::{Catalog, Section, UnitNames};

    #[test]
    fn nested_entries_are_counted_through_their_owners_and_the_files_that_gave_them() {
        let mut description = Description::new(UnitNames::new("m", "kN", "kg"));
        description.catalogs = [2, 0, 2].map(|count| Catalog::new("own", vec![Section::new("tube"); count])).into();
        let mut places = Places::new(Some(Path::new("folder")));
        places.add_file(Part::Sections, Path::new("tubes.csv"), vec![2, 4]);
        places.add_file(Part::Sections, Path::new("bars.csv"), vec![7]);
        places.add_nesting(&description);

        let error = |part, index| places.entry(part, index).field("name").error("x");
        assert_eq!(error(Part::Sections, 1).to_string(), "tubes.csv:4: x");
        assert_eq!(error(Part::Sections, 1).faults()[0].path.as_deref(), Some("catalogs[0].sections[1].name"));
        assert_eq!(error(Part::Sections, 2).to_string(), "bars.csv:7: x");
        assert_eq!(error(Part::Sections, 3).to_string(), "bars.csv: catalogs[2].sections[1].name: x");
        assert_eq!(error(Part::Nodes, 0).to_string(), "folder: nodes[0].name: x");
    }
}
