use std::path::Path;
use std::sync::{Arc, OnceLock};

use truss_fem::{Axis, Grouping, Loading, Truss};

use crate::checks::{Rules, Size};
use crate::fault::{Log, Place};
use crate::file::ModelFile;
use crate::input::outline::Outline;
use crate::input::{parse, text};
use crate::section::Section;
use crate::{Error, Fault, Units, compile};

/// A checked model: a stable truss with its loads, its limits and the sizes that its groups may take.
/// Clones share it.
#[derive(Clone, Debug)]
pub struct Model(pub(crate) Arc<Compiled>);

#[derive(Debug)]
pub(crate) struct Compiled {
    pub file: ModelFile,
    pub units: Units,
    pub warnings: Vec<Fault>,
    pub truss: Truss,
    pub loading: Loading,
    pub groups: Vec<Group>,
    pub members: Vec<Member>,
    pub kinds: Vec<Kind>,
    /// The groups that are not fixed, in order: the variables.
    pub open: Vec<usize>,
    pub grouping: Grouping,
    pub cases: Vec<Case>,
    /// The axes held at each node.
    pub held: Vec<Vec<Axis>>,
    pub displacement_limits: Vec<DisplacementLimit>,
}

#[derive(Debug)]
pub(crate) struct Group {
    pub sizing: Sizing,
    pub rules: Rules,
    pub members: Vec<usize>,
    /// Its mass for each unit of area.
    pub unit_mass: f64,
    pub longest: f64,
}

#[derive(Clone, Debug)]
pub(crate) enum Sizing {
    Range(f64, f64),
    /// The sizes in ascending order; a fixed group has one.
    List {
        choices: Arc<[Choice]>,
        fixed: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    /// The area, raised by rounding steps where that tells equal areas apart. The variable takes this value.
    pub key: f64,
    pub area: f64,
    pub section: Option<Section>,
}

impl Choice {
    pub fn size(&self) -> Size<'_> {
        Size { area: self.area, section: self.section.as_ref() }
    }
}

/// A group's size: an area and, if it is one of the group's list, its place there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pick {
    pub area: f64,
    pub choice: Option<usize>,
}

impl Group {
    pub fn choices(&self) -> &[Choice] {
        if let Sizing::List { choices, .. } = &self.sizing { choices } else { &[] }
    }

    /// The size that a variable's value stands for. A value that names no section gives a NaN area.
    #[inline]
    pub fn pick(&self, value: f64) -> Pick {
        let choices = self.choices();
        match choices.binary_search_by(|choice| choice.key.total_cmp(&value)) {
            Ok(choice) => Pick { area: choices[choice].area, choice: Some(choice) },
            Err(_) if self.has_sections() => Pick { area: f64::NAN, choice: None },
            Err(_) => Pick { area: value, choice: None },
        }
    }

    pub fn has_sections(&self) -> bool {
        self.choices().first().is_some_and(|choice| choice.section.is_some())
    }

    pub fn size(&self, pick: Pick) -> Size<'_> {
        pick.choice
            .and_then(|choice| self.choices().get(choice))
            .map_or(Size { area: pick.area, section: None }, Choice::size)
    }

    /// The slenderness of its longest member over the limit, if it has one.
    pub fn slenderness_ratio(&self, size: Size<'_>) -> Option<f64> {
        self.rules.max_slenderness.map(|limit| self.rules.slenderness(size, self.longest, &mut |_, _, _| {}) / limit)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub ends: [usize; 2],
    pub group: usize,
    pub length: f64,
}

/// Members that share a group and their allowable stresses.
#[derive(Debug)]
pub(crate) struct Kind {
    pub group: usize,
    pub length: f64,
    pub members: Vec<usize>,
    /// [`Compiled::weights`] for each of the group's choices, made when first needed.
    pub table: OnceLock<Vec<[f64; 2]>>,
}

/// A load case or, if the model has any, a combination.
#[derive(Debug)]
pub(crate) struct Case {
    pub name: String,
    pub strength: bool,
    pub service: bool,
    /// The forces at the nodes, without self-weight.
    pub loads: Vec<(usize, [f64; 3])>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DisplacementLimit {
    pub node: usize,
    pub axis: Axis,
    pub limit: f64,
}

/// A member's utilisation, from its stress and its [`Compiled::weights`].
#[inline]
pub(crate) fn utilization(stress: f64, [tension, compression]: [f64; 2]) -> f64 {
    let (pulled, pushed) = (stress * tension, -stress * compression);
    if pulled > pushed { pulled } else { pushed }
}

impl Compiled {
    /// The utilisation for each unit of stress as analysed, in tension and in compression.
    pub fn weights(&self, kind: &Kind, pick: Pick) -> [f64; 2] {
        match pick.choice {
            Some(choice) => self.weight_table(kind)[choice],
            None => self.weights_at(kind, Size { area: pick.area, section: None }),
        }
    }

    pub fn weight_table<'a>(&self, kind: &'a Kind) -> &'a [[f64; 2]] {
        kind.table.get_or_init(|| {
            self.groups[kind.group].choices().iter().map(|choice| self.weights_at(kind, choice.size())).collect()
        })
    }

    fn weights_at(&self, kind: &Kind, size: Size<'_>) -> [f64; 2] {
        self.groups[kind.group]
            .rules
            .allowables(size, kind.length)
            .map(|stress| 1.0 / (stress * self.units.stress_scale()))
    }

    pub fn mass(&self, picks: &[Pick]) -> f64 {
        self.groups.iter().zip(picks).map(|(group, pick)| group.unit_mass * pick.area).sum()
    }

    /// Each member's area as analysed.
    #[inline]
    pub fn member_areas(&self, picks: &[Pick], areas: &mut [f64]) {
        let scale = self.units.area_scale();
        for (area, member) in areas.iter_mut().zip(&self.members) {
            *area = picks[member.group].area * scale;
        }
    }

    pub fn highest_mode(&self) -> usize {
        self.file.frequency_limits.iter().map(|limit| limit.mode).max().unwrap_or(0)
    }
}

impl Model {
    /// Reads a RON or JSON model file. Catalogue files are looked for beside it.
    ///
    /// # Errors
    /// Every fault found in the file, a mechanism included.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::load(&text::read_text(path)?, Some(path))
    }

    /// Reads a model from RON or JSON text. It opens no files, so the model cannot name a catalogue file.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn parse(text: &str) -> Result<Self, Error> {
        text::check_size(text.len() as u64, Place::default())?;
        Self::load(&text::tidy(text), None)
    }

    fn load(text: &str, path: Option<&Path>) -> Result<Self, Error> {
        let mut outline = Outline::new(path.map(Path::to_owned));
        let file = parse::parse(text, &mut outline)?;
        compile::compile(file, &outline, path.and_then(Path::parent), Log::default())
    }

    /// The model's name, or "Truss" if it has none.
    pub fn name(&self) -> &str {
        self.0.file.name.as_deref().unwrap_or("Truss")
    }

    /// The model's description of itself.
    pub fn description(&self) -> Option<&str> {
        self.0.file.description.as_deref()
    }

    /// Its units.
    pub fn units(&self) -> &Units {
        &self.0.units
    }

    /// What is allowed but doubtful in the model. Show these to the user.
    pub fn warnings(&self) -> &[Fault] {
        &self.0.warnings
    }

    /// The structure, in the model's length and force and in seconds.
    pub fn truss(&self) -> &Truss {
        &self.0.truss
    }

    /// Its loads.
    pub fn loading(&self) -> &Loading {
        &self.0.loading
    }

    /// The names of the groups whose size is to be chosen: the variables, in order.
    pub fn open_groups(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.open.iter().map(|&group| self.0.file.groups[group].name.as_str())
    }
}
