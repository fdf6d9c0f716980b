use steel_checks::Section;
use truss_fem::Inertia;
use truss_io::{Description, Error, Format, Log, Place};

use super::remainder::remainder;
use crate::model::{Model, assumptions};
use crate::structure::{Group, steel_units};
use crate::variables::{Candidate, Cap, parse_size};
use crate::variant::{Layout, Variant};

const MOST_GROUPS_NAMED: usize = 20;

/// A model with one size for every group that stays, and one shape.
#[derive(Clone, Debug)]
pub struct Design {
    pub(crate) model: Model,
    pub(crate) candidate: Candidate,
}

impl Model {
    /// The design at a point of its [problem](crate::SizingProblem), as an optimiser returns it. That begins with the
    /// areas of the [open groups](Self::open_groups).
    ///
    /// A point that no design can have is repaired. Of removable groups that overlap only the largest stays, and those that would only dangle go.
    /// While a cap on distinct sizes is broken, the groups of one size take a larger one that is in use.
    ///
    /// # Errors
    /// Unless there is a positive area for each open group, and a catalogue's own for a group with sections.
    pub fn design(&self, x: &[f64]) -> Result<Design, Error> {
        let Variant { structure, variables, objective, .. } = &*self.0.drawn;
        if x.len() != variables.count() {
            let of_all = format!("{} values were given, but the model has {} variables", x.len(), variables.count());
            return Err(if variables.are_plain() { self.wrong_count(x.len()) } else { Place::default().error(of_all) });
        }
        let mut candidate = Candidate::lightest(structure);
        variables.apply_sizes(x, structure, &mut candidate);
        let mut log = Log::default();
        for (&group, value) in variables.sizes.groups().iter().zip(x) {
            if !(candidate.area(structure, group) > 0.0 && value.is_finite()) {
                let name = &structure.groups[group].name;
                log.fault(Place::default(), format!("group {name:?} cannot have the area {value}"));
            }
        }
        if x.iter().skip(variables.sizes.groups().len()).any(|value| !value.is_finite()) {
            log.fault(Place::default(), "a value of the shape or the layout is not a finite number");
        }
        log.verdict()?;
        Ok(Design { model: self.clone(), candidate: variables.candidate(x, structure, objective, false) })
    }

    /// The design with sizes as a person types them: areas or section names, one for each group or for each open one.
    ///
    /// A group with sections takes the one whose area is within 0.5%. Any other takes any positive area, and a
    /// removable one also `removed` or 0. The nodes stay where they are drawn.
    ///
    /// # Errors
    /// Each size that its group cannot have.
    pub fn design_from_text(&self, sizes: &[impl AsRef<str>]) -> Result<Design, Error> {
        let (structure, variables) = (self.0.structure(), self.0.variables());
        let sized_groups: Vec<usize> = if sizes.len() == structure.groups.len() {
            (0..sizes.len()).collect()
        } else if sizes.len() == variables.sizes.groups().len() {
            variables.sizes.groups().to_vec()
        } else {
            return Err(self.wrong_count(sizes.len()));
        };
        let mut candidate = Candidate::lightest(structure);
        let mut log = Log::default();
        for (index, text) in sized_groups.into_iter().zip(sizes) {
            let group = &structure.groups[index];
            match parse_size(group, text.as_ref().trim()) {
                Ok(size) => candidate.sizes[index] = size,
                Err(cause) => log.fault(Place::default(), format!("group {:?} {cause}", group.name)),
            }
        }
        log.verdict()?;
        Ok(Design { model: self.clone(), candidate })
    }

    /// The design with the nodes as drawn, every group at its greatest size, and as few removed as overlaps allow. It is
    /// the likeliest to stand.
    ///
    /// # Errors
    /// None that a checked model can have.
    pub fn fullest_design(&self) -> Result<Design, Error> {
        let (structure, variables) = (self.0.structure(), self.0.variables());
        let size = |&group: &usize| {
            let group = &structure.groups[group];
            group.choices().last().map_or(group.greatest_area(), |choice| choice.value)
        };
        let mut x: Vec<f64> = variables.sizes.groups().iter().map(size).collect();
        x.resize(variables.count(), 1.0);
        let mut design = self.design(&x)?;
        design.candidate.shape.clear();
        Ok(design)
    }

    fn wrong_count(&self, given: usize) -> Error {
        let needed = self.open_groups().len();
        let names = self.open_groups().take(MOST_GROUPS_NAMED).collect::<Vec<_>>().join(", ");
        let more = if needed > MOST_GROUPS_NAMED { ", …" } else { "" };
        Place::default().error(format!("{given} sizes were given, but {needed} groups need one: {names}{more}"))
    }

    /// The section that a variable's value stands for, if any. Checkpoints store it, since it outlasts the value.
    pub fn section_for_value(&self, variable: usize, value: f64) -> Option<&str> {
        let group = self.group_of_variable(variable)?;
        group.section_name(group.size_for(value))
    }

    /// The inverse of [`section_for_value`](Self::section_for_value).
    pub fn value_for_section(&self, variable: usize, section: &str) -> Option<f64> {
        let choices = self.group_of_variable(variable)?.choices();
        choices.iter().find(|choice| choice.section_name() == Some(section)).map(|choice| choice.value)
    }

    fn group_of_variable(&self, variable: usize) -> Option<&Group> {
        self.0.variables().sizes.groups().get(variable).map(|&group| &self.0.structure().groups[group])
    }
}

impl Design {
    /// The model that it is a design of.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The same design of a model that differs from its own in the caps alone.
    #[must_use]
    pub fn under_caps_of(&self, model: &Model) -> Self {
        Self { model: model.clone(), candidate: self.candidate.clone() }
    }

    /// How many different sizes its open groups have.
    pub fn distinct_sizes(&self) -> usize {
        let (structure, variables) = (self.model.0.structure(), self.model.0.variables());
        Cap { count: 0, groups: variables.sizes.groups().to_vec() }.classes(structure, &self.candidate.sizes).len()
    }

    /// Each member's area in the square of the model's length, as [`Model::truss`] takes it. It is 0 if removed.
    pub fn member_areas(&self) -> Vec<f64> {
        let structure = self.model.0.structure();
        let mut areas = vec![0.0; structure.members.len()];
        self.candidate.fill_member_areas(structure, &mut areas);
        areas
    }

    /// The inertia of each beam of [`Model::truss`]. There is none unless a group is continuous.
    pub fn beam_inertias(&self) -> Vec<Inertia> {
        self.candidate.inertias(self.model.0.structure()).collect()
    }

    /// The model with its final geometry, without what is removed, and with every group fixed at its size. It stands
    /// alone, says what was assumed, and analyses to the same results.
    pub fn to_description(&self) -> Description {
        let layout = Layout::new(self.model.0.drawn.clone(), self.candidate.removed());
        let mut description = remainder(&self.model.0, &layout, &self.candidate.shape);
        let units = steel_units(self.model.units());
        let sized_groups = self.model.0.structure().groups.iter().zip(&self.candidate.sizes);
        for (entry, (group, &size)) in description.groups.iter_mut().zip(sized_groups) {
            entry.section = group.section_name(size).map(String::from);
            entry.area = entry.section.is_none().then_some(group.area(size));
            entry.area_range = None;
            entry.areas = None;
            // A bundled section's name gives its dimensions, but not that it is cold-formed.
            let is_told_by_name =
                group.section(size).is_none_or(|own| Section::named(own.name(), &units).as_ref() == Ok(own));
            let is_own = |name: &String| description.catalogs.iter().any(|own| own.name == *name);
            entry.catalog = entry.catalog.take().filter(|name| is_own(name) || !is_told_by_name);
        }
        self.fix_shape_and_layout(&mut description);
        description.assumptions = assumptions::to_store(&self.model.0, Some(&self.candidate));
        description
    }

    /// Takes the removed groups out of a remainder, and all that would let its shape or layout change.
    pub(super) fn fix_shape_and_layout(&self, description: &mut Description) {
        (description.shape, description.min_member_length, description.max_distinct_sizes) = Default::default();
        let mut sizes = self.candidate.sizes.iter();
        description.groups.retain(|_| sizes.next().is_some_and(|size| !size.is_removed()));
        description.groups.iter_mut().for_each(|entry| entry.removable = None);
    }

    /// [`to_description`](Self::to_description) as a model file.
    ///
    /// # Errors
    /// If the serialiser fails.
    pub fn to_text(&self, format: Format) -> Result<String, Error> {
        self.to_description().to_text(format)
    }
}
