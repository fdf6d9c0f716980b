use crate::fault::{Log, Place, suggestion};
use crate::file::ModelFile;
use crate::input::parse::ron_options;
use crate::model::{Group, Pick, Sizing};
use crate::{Error, Model};

/// An area typed for a section may be rounded this much, as tables round it.
const ROUNDING: f64 = 0.005;

/// A model with one size for every group.
#[derive(Clone, Debug)]
pub struct Design {
    pub(crate) model: Model,
    pub(crate) picks: Vec<Pick>,
}

/// The syntax of a model file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Rusty Object Notation.
    #[default]
    Ron,
    /// JSON, with the same fields.
    Json,
}

impl Format {
    /// JSON for a path that ends in `.json`, and otherwise RON.
    pub fn of(path: &std::path::Path) -> Self {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json")) {
            Self::Json
        } else {
            Self::Ron
        }
    }

    fn write(self, file: &ModelFile) -> Result<String, Error> {
        let text = match self {
            Self::Ron => {
                let layout = ron::ser::PrettyConfig::new().depth_limit(2).new_line("\n");
                ron_options().to_string_pretty(file, layout).map_err(|error| error.to_string())
            }
            Self::Json => serde_json::to_string_pretty(file).map_err(|error| error.to_string()),
        };
        text.map(|text| text + "\n")
            .map_err(|cause| Place::default().error(format!("the model cannot be written: {cause}")))
    }
}

impl Model {
    /// The design whose [open groups](Self::open_groups) have the values `x`, as an optimiser returns them.
    ///
    /// # Errors
    /// Unless there is a positive area for each open group, and a catalogue's own for a group with sections.
    pub fn design(&self, x: &[f64]) -> Result<Design, Error> {
        let (mut picks, mut log) = (self.first_picks(), Log::default());
        self.check_count(x.len())?;
        for (&group, &value) in self.0.open.iter().zip(x) {
            picks[group] = self.0.groups[group].pick(value);
            if !(picks[group].area > 0.0 && value.is_finite()) {
                log.fault(
                    Place::default(),
                    format!("group {:?} cannot have the area {value}", self.0.file.groups[group].name),
                );
            }
        }
        log.verdict().map(|()| Design { model: self.clone(), picks })
    }

    /// The design with sizes as a person types them: areas or section names, one for each group or for each open one.
    ///
    /// A group with sections takes the one whose area is within 0.5%. Any other takes any positive area.
    ///
    /// # Errors
    /// Each size that its group cannot have.
    pub fn design_from_text(&self, sizes: &[impl AsRef<str>]) -> Result<Design, Error> {
        let (mut picks, mut log) = (self.first_picks(), Log::default());
        let all: Vec<_> = (0..picks.len()).collect();
        if sizes.len() != all.len() {
            self.check_count(sizes.len())?;
        }
        for (&group, size) in if sizes.len() == all.len() { &all } else { &self.0.open }.iter().zip(sizes) {
            match typed_pick(&self.0.groups[group], size.as_ref().trim()) {
                Ok(pick) => picks[group] = pick,
                Err(cause) => {
                    log.fault(Place::default(), format!("group {:?} {cause}", self.0.file.groups[group].name))
                }
            }
        }
        log.verdict().map(|()| Design { model: self.clone(), picks })
    }

    fn check_count(&self, count: usize) -> Result<(), Error> {
        if count == self.0.open.len() {
            return Ok(());
        }
        let names: Vec<_> = self.open_groups().take(20).collect();
        let more = if names.len() < self.0.open.len() { ", …" } else { "" };
        let message =
            format!("{count} sizes were given, but {} groups need one: {}{more}", self.0.open.len(), names.join(", "));
        Err(Place::default().error(message))
    }

    /// Each group's least size, which for a fixed group is its only one.
    pub(crate) fn first_picks(&self) -> Vec<Pick> {
        let first = |group: &Group| match &group.sizing {
            Sizing::Range(least, _) => Pick { area: *least, choice: None },
            Sizing::List { choices, .. } => Pick { area: choices[0].area, choice: Some(0) },
        };
        self.0.groups.iter().map(first).collect()
    }

    /// The model as a file that stands alone: its catalogue files are written into it.
    ///
    /// # Errors
    /// If the serialiser fails.
    pub fn to_text(&self, format: Format) -> Result<String, Error> {
        format.write(&self.0.file)
    }
}

fn typed_pick(group: &Group, size: &str) -> Result<Pick, String> {
    let area = size.parse::<f64>().ok().filter(|area| *area > 0.0 && area.is_finite());
    if !group.has_sections() {
        return area.map(|area| group.pick(area)).ok_or_else(|| format!("needs an area above 0, not {size:?}"));
    }
    let choices = group.choices();
    let name = |choice: usize| choices[choice].section.as_ref().map_or("", |section| section.entry.name.as_str());
    let pick = |choice: usize| Pick { area: choices[choice].area, choice: Some(choice) };
    let squash = |name: &str| name.to_lowercase().replace(' ', "");
    if let Some(choice) = (0..choices.len()).find(|&choice| squash(name(choice)) == squash(size)) {
        return Ok(pick(choice));
    }
    let Some(area) = area else {
        return Err(format!("has no section {size:?}{}", suggestion(size, (0..choices.len()).map(name))));
    };
    let error = |choice: usize| (choices[choice].area / area - 1.0).abs();
    let near: Vec<_> = [1e-9, ROUNDING]
        .iter()
        .map(|&within| (0..choices.len()).filter(|&choice| error(choice) <= within).collect::<Vec<_>>())
        .find(|near| !near.is_empty())
        .unwrap_or_default();
    match near[..] {
        [choice] => Ok(pick(choice)),
        [a, b, ..] => {
            Err(format!("has both {:?} and {:?} with an area near {area}; give the section's name", name(a), name(b)))
        }
        [] => Err(format!("has no section with an area of {area}; give a section's name, such as {:?}", name(0))),
    }
}

impl Design {
    /// Each member's area in the square of the model's length, as [`Model::truss`] takes it.
    pub fn member_areas(&self) -> Vec<f64> {
        let mut areas = vec![0.0; self.model.0.members.len()];
        self.model.0.member_areas(&self.picks, &mut areas);
        areas
    }

    /// A model file in which every group is fixed at its size. It stands alone, and analyses to the same results.
    ///
    /// # Errors
    /// If the serialiser fails.
    pub fn to_text(&self, format: Format) -> Result<String, Error> {
        let mut file = self.model.0.file.clone();
        for ((entry, group), &pick) in file.groups.iter_mut().zip(&self.model.0.groups).zip(&self.picks) {
            let section = group.size(pick).section.map(|section| section.entry.name.clone());
            (entry.area, entry.area_range, entry.areas) = (section.is_none().then_some(pick.area), None, None);
            entry.section = section;
            entry.catalog.take_if(|name| file.catalogs.iter().all(|own| own.name != *name));
        }
        format.write(&file)
    }
}
