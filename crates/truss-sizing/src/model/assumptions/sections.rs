//! What is assumed of the sections and their ends.

use std::collections::BTreeSet;

use steel_checks::{Code, Section, Shape};
use truss_io::listed;

use crate::check::ModelParts;
use crate::check::is_laid_flat;
use crate::structure::Group;
use crate::variables::Candidate;

/// How the sentence on the finish of tubes begins.
pub(super) const HOLLOW_SECTIONS: &str = "The hollow sections are";

/// The sections of one design or, without a candidate, all that the groups may take.
pub(super) struct Sections<'a> {
    pub model: &'a ModelParts,
    pub candidate: Option<&'a Candidate>,
}

/// A section in its group.
#[derive(Clone, Copy)]
struct Use<'a> {
    section: &'a Section,
    shape: Option<Shape>,
    group: &'a Group,
    entry: &'a truss_io::Group,
}

impl Use<'_> {
    fn is_hollow(self) -> bool {
        self.shape.is_some_and(Shape::is_hollow)
    }

    fn has_strong_axis(self) -> bool {
        use Shape::{Channel, DoubleAngle, I, Rhs, Tee};
        matches!(self.shape, Some(Rhs { .. } | I(_) | Channel(_) | Tee(_) | DoubleAngle { .. }))
    }

    /// Whether a code checks it in compression.
    fn is_strut(self) -> bool {
        self.entry.code.is_some() && !self.group.is_tension_only
    }

    fn is_angle(self) -> bool {
        matches!(self.shape, Some(Shape::Angle { .. }))
    }

    fn is_double_angle(self) -> bool {
        matches!(self.shape, Some(Shape::DoubleAngle { .. }))
    }
}

/// A sentence's start, the groups that it names, and its end.
type Sentence = (&'static str, fn(Use<'_>) -> bool, &'static str);

const IN_ANY_TRUSS: &[Sentence] = &[
    (
        "The sections of",
        |own| own.shape.is_none(),
        "have no shape, so each is loaded through its centroid and buckles about its weakest axis. An angle that is \
         connected by one leg is weaker, and so is a tee, a channel or a double angle that twists as it buckles.",
    ),
    (
        "The sections of",
        |own| own.shape.is_some() && !own.is_hollow() && own.entry.connection.is_none(),
        "have no connection, so they are taken as welded, with no holes beyond any net_area_factor.",
    ),
    (
        "In tension, the angles of",
        |own| {
            let is_american = own.group.checks.code().is_some_and(|code| code != Code::EN1993);
            let has_known_ends =
                own.entry.connection.is_some() || own.entry.net_area_factor.is_some_and(|net| net < 1.0);
            is_american && !has_known_ends && (own.is_angle() || own.is_double_angle())
        },
        "get a shear lag factor of 0.6, until their connection is given.",
    ),
    (
        "The I sections of",
        |own| own.is_strut() && own.shape.is_some_and(Shape::is_welded),
        "have no root_radius, so they are taken as welded from plates, which are weaker in compression than rolled ones.",
    ),
    (
        "In compression, the angles of",
        |own| own.is_strut() && own.is_angle() && own.entry.connection.is_none(),
        "get the lesser strength of a pinned strut and of one that is welded by its long leg.",
    ),
    (
        "The angles of",
        |own| {
            own.is_strut()
                && (own.is_angle() || own.is_double_angle())
                && own.group.checks.code() == Some(Code::EN1993)
                && own.group.checks.has_slender_walls(own.section)
        },
        "are in class 4. They get an effective area, and no moment from the shift of its centroid.",
    ),
    (
        "The double angles of",
        |own| own.is_strut() && own.is_double_angle() && own.entry.pack_spacing.is_none(),
        "have welded or pretensioned packs close enough to act as one: 15 iv apart under EN1993, and under AISC 40 ri \
         and three quarters of the member's slenderness.",
    ),
    (
        "The double angles of",
        |own| own.is_strut() && own.is_double_angle() && own.entry.pack_spacing.is_some(),
        "have welded or pretensioned packs.",
    ),
    (
        "The double angles of",
        |own| own.is_double_angle() && own.section.product_standard() == Some("EN 10056-1"),
        "are 10 mm apart, unless a fourth number in the name gives the gap.",
    ),
    (
        "The I sections of",
        |own| own.is_strut() && matches!(own.shape, Some(Shape::I(_))),
        "cannot twist wherever they are held about their weak axis.",
    ),
    (
        "The tubes of",
        |own| own.is_hollow() && own.section.product_standard().is_some_and(|name| name.starts_with("ASTM")),
        "are American: a box has corners of twice its wall, and the wall is the design wall, 0.93 of the nominal.",
    ),
];

const IN_PLANE_TRUSS: &[Sentence] = &[
    (
        "The sections of",
        |own| own.has_strong_axis() && !is_laid_flat(own.entry),
        "have their height in the plane of the truss.",
    ),
    (
        "The sections of",
        |own| own.has_strong_axis() && is_laid_flat(own.entry),
        "are laid flat, with their width in the plane of the truss.",
    ),
];

impl Sections<'_> {
    fn of_group(&self, index: usize) -> impl Iterator<Item = Use<'_>> {
        let (group, entry) = (&self.model.structure().groups[index], &self.model.description.groups[index]);
        let choices = match self.candidate.map(|candidate| candidate.sizes[index].choice()) {
            Some(Some(choice)) => &group.choices()[choice..=choice],
            Some(None) => &[],
            None => group.choices(),
        };
        let sections = choices.iter().filter_map(|choice| choice.section.as_ref());
        sections.map(move |section| Use { section, shape: section.shape(), group, entry })
    }

    /// The names of the groups that have a section for which `test` holds, if there are any.
    fn groups_with(&self, test: impl Fn(Use<'_>) -> bool) -> Option<String> {
        let groups = self.model.structure().groups.iter().enumerate();
        let names = listed(groups.filter(|&(index, _)| self.of_group(index).any(&test)).map(|(_, group)| &group.name));
        (!names.is_empty()).then_some(names)
    }

    pub fn finish(&self) -> Option<String> {
        const HOT: &str = "hot-finished (EN 10210)";
        const WEAKER: &str = "Cold-formed ones of the same names are weaker.";
        let hot = self.groups_with(|own| own.is_hollow() && !own.section.is_cold_formed());
        match (hot, self.groups_with(|own| own.is_hollow() && own.section.is_cold_formed())) {
            (None, None) => None,
            (Some(_), None) => Some(format!("{HOLLOW_SECTIONS} {HOT}. {WEAKER}")),
            (None, Some(_)) => Some(format!("{HOLLOW_SECTIONS} cold-formed.")),
            (Some(_), Some(cold)) => Some(format!("{HOLLOW_SECTIONS} cold-formed in {cold}, and otherwise {HOT}.")),
        }
    }

    /// All but the [`finish`](Self::finish).
    pub fn sentences(&self) -> Vec<String> {
        let (description, structure) = (&self.model.description, self.model.structure());
        let all = (0..structure.groups.len()).flat_map(|group| self.of_group(group));
        let standards: BTreeSet<_> = all.filter_map(|own| own.section.product_standard()).collect();
        let mut sentences = Vec::new();
        for standard in standards {
            let groups = self.groups_with(|own| own.section.product_standard() == Some(standard));
            sentences.extend(groups.map(|groups| format!("The product standard of {groups} is {standard}.")));
        }

        let is_plane = structure.truss.dimension() == 2;
        for (start, test, end) in IN_ANY_TRUSS.iter().chain(if is_plane { IN_PLANE_TRUSS } else { &[] }) {
            sentences.extend(self.groups_with(test).map(|groups| format!("{start} {groups} {end}")));
        }
        let is_cold_box = |own: Use<'_>| {
            let is_box = matches!(own.shape, Some(Shape::Shs { .. } | Shape::Rhs { .. }));
            is_box && own.section.is_cold_formed() && own.group.checks.code() == Some(Code::EN1993)
        };
        sentences.extend(self.groups_with(is_cold_box).map(|groups| {
            format!(
                "Where they are welded near their corners, the cold-formed boxes of {groups} must be of aluminium-killed \
                 steel such as J2H, with at most 0.18% C, 0.020% P and 0.012% S (EN 1993-1-8, 4.14)."
            )
        }));
        let is_thick = |own: Use<'_>| {
            let nominal = description.materials[own.group.material.index].yield_stress;
            self.candidate.is_some()
                && own.group.checks.yield_stress(own.section).is_some_and(|stress| Some(stress) < nominal)
        };
        sentences.extend(
            self.groups_with(is_thick)
                .map(|groups| format!("The yield stress of {groups} is lowered for its thickness, as in EN 10025.")),
        );
        sentences
    }
}
