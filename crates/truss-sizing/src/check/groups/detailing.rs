//! How a group's members sit in the truss: which way they are turned, and how their ends are connected.

use steel_checks::{Code, ConnectedPart, Connection, Detailing, InPlane, Shape};
use truss_io::{Group, Material, Message, Part, Place, rounded};

use crate::check::validator::Validator;
use crate::structure::{Ends, Structure};

const IN_PLANE: &[(&str, InPlane)] = &[("height", InPlane::Height), ("width", InPlane::Width)];
const ENDS: &[(&str, Ends)] = &[("pinned", Ends::Pinned), ("continuous", Ends::Continuous)];
/// Whether each word for the buckling lengths means those of welded tubes.
const BUCKLING_LENGTHS: &[(&str, bool)] = &[("system", false), ("welded", true)];
/// In holes: the least pitch, and the least edge distance under EN 1993-1-8 and under AISC.
const LEAST_PITCH: f64 = 2.2;
const LEAST_EDGE_DISTANCES: [f64; 2] = [1.2, 1.1];

/// The error continues a sentence about the group.
fn named<T: Copy>(field: &str, name: &str, known: &[(&'static str, T)]) -> Result<T, String> {
    let plain = |name: &str| name.to_lowercase().replace([' ', '_', '-'], "");
    known.iter().find(|(own, _)| plain(own) == plain(name)).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = known.iter().map(|&(name, _)| name).collect();
        format!("has {field} {name:?}, but needs one of {}", names.join(", "))
    })
}

/// Whether its width lies in the plane of the truss.
pub(crate) fn is_laid_flat(entry: &Group) -> bool {
    entry.in_plane.as_ref().is_some_and(|name| named("in_plane", name, IN_PLANE) == Ok(InPlane::Width))
}

/// Whether its ends take nothing from its section: they have no connection, or are welded all round.
pub(super) fn has_whole_ends(entry: &Group) -> bool {
    entry.connection.as_ref().is_none_or(|ends| {
        ends.bolts.unwrap_or(0) == 0 && named("by", &ends.by, ConnectedPart::NAMED) == Ok(ConnectedPart::Whole)
    })
}

/// Whether holes, a slot or a thread take steel from its ends.
fn has_cut_ends(entry: &Group) -> bool {
    let is_cut = |ends: &truss_io::Connection| {
        let part = named("by", &ends.by, ConnectedPart::NAMED);
        ends.bolts.unwrap_or(0) > 0 || matches!(part, Ok(ConnectedPart::Slot | ConnectedPart::Thread))
    };
    entry.connection.as_ref().is_some_and(is_cut) || entry.net_area_factor.is_some_and(|net| net < 1.0)
}

/// The error continues a sentence about the group.
pub(super) fn ends(entry: &Group, has_shapes: bool) -> Result<Ends, String> {
    let Some(name) = &entry.ends else { return Ok(Ends::Unstated) };
    match named("ends", name, ENDS)? {
        Ends::Continuous if entry.tension_only == Some(true) => {
            Err("is continuous, and so cannot take tension only".into())
        }
        Ends::Continuous if !has_shapes => {
            Err("is continuous, so it needs a section or a catalog with shapes, which give its stiffness".into())
        }
        ends => Ok(ends),
    }
}

/// A measure along a member.
pub(super) struct Detail {
    field: &'static str,
    value: f64,
    /// The length of member that it takes, at both ends if it is part of a connection.
    pub length_needed: f64,
}

pub(super) fn details(entry: &Group) -> impl Iterator<Item = Detail> {
    let ends = entry.connection.as_ref();
    let measures = [
        ("a connection of length", ends.and_then(|ends| ends.length), 2.0),
        ("a pitch of", ends.and_then(|ends| ends.pitch), 2.0),
        ("a pack_spacing of", entry.pack_spacing, 1.0),
    ];
    measures
        .into_iter()
        .filter_map(|(field, value, count)| Some(Detail { field, value: value?, length_needed: count * value? }))
}

/// The error continues a sentence about the group.
pub(super) fn detailing(entry: &Group, dimension: usize) -> Result<Detailing, String> {
    let in_plane = entry.in_plane.as_ref().map_or(Ok(InPlane::Height), |name| named("in_plane", name, IN_PLANE))?;
    let connection = entry.connection.as_ref().map(|given| connection(entry, given)).transpose()?;
    Ok(Detailing { in_plane, connection, pack_spacing: entry.pack_spacing, is_in_space_truss: dimension == 3 })
}

fn connection(entry: &Group, given: &truss_io::Connection) -> Result<Connection, String> {
    let part = named("a connection by", &given.by, ConnectedPart::NAMED)?;
    let bolts = given.bolts.unwrap_or(0);
    let has_holes =
        given.pitch.is_some() || given.edge_distance.is_some() || given.hole.is_some() && part != ConnectedPart::Slot;
    if has_holes && bolts == 0 {
        return Err("has a connection with holes, so it needs its number of bolts".into());
    }
    let is_american = entry.code.as_deref().and_then(Code::named) != Some(Code::EN1993);
    let spacings = [
        ("pitch", given.pitch, LEAST_PITCH),
        ("edge_distance", given.edge_distance, LEAST_EDGE_DISTANCES[usize::from(is_american)]),
    ];
    for (field, value, holes) in spacings {
        if let Some((value, hole)) = value.zip(given.hole).filter(|&(value, hole)| rounded(value / hole) < holes) {
            return Err(format!(
                "has a connection whose {field} of {value} is less than {holes} times its hole of {hole}"
            ));
        }
    }
    let &truss_io::Connection { hole, pitch, edge_distance, length, .. } = given;
    Ok(Connection { part, bolts, hole, pitch, edge_distance, length })
}

impl Validator<'_> {
    /// Whether the model asks for the buckling lengths of welded tubes.
    pub(super) fn has_welded_lengths(&mut self) -> bool {
        let Some(name) = &self.description.buckling_lengths else { return false };
        let place = self.whole().field("buckling_lengths");
        named("buckling_lengths", name, BUCKLING_LENGTHS).map_err(|cause| self.log.fault(place, cause)) == Ok(true)
    }

    /// The rules for bending take the whole section. That is right at a hinge, where there is no moment.
    pub fn doubt_bending_at_holes(&mut self, structure: &Structure) {
        let (groups, entries) = (&structure.groups, &self.description.groups);
        let runs_on = |group: usize| groups[group].members.iter().any(|&member| structure.members[member].is_beam());
        let applies = |group: usize| has_cut_ends(&entries[group]) && runs_on(group);
        let cause = "runs on through its nodes, where its net section is not checked in bending; give it ends: \"pinned\", \
                     or leave out its holes and check those sections yourself";
        let doubt = self.warn_of_each(Part::Groups, "group", groups.iter().map(|own| &own.name), applies, cause);
        self.doubts.extend(doubt);
    }

    pub fn warn_of_unused_welded_lengths(&mut self, structure: &Structure) {
        if self.has_welded_lengths() && !structure.groups.iter().any(|own| own.has_welded_lengths && own.is_chord) {
            let cause = "the buckling lengths \"welded\" shorten no member";
            let hint = "they are for a plane truss of welded tubes with the code EN1993, whose chords have chord: true";
            self.log.warn(self.whole().field("buckling_lengths"), Message::hinted(cause, hint));
        }
    }

    pub(super) fn check_detailing(
        &mut self,
        place: Place<'_>,
        owner: &str,
        entry: &Group,
        material: Option<&Material>,
    ) {
        let connection = entry.connection.as_ref();
        let fields = [
            ("out_of_plane_length_factor", entry.out_of_plane_length_factor),
            ("pack_spacing", entry.pack_spacing),
            ("braced_every", entry.braced_every),
            ("a hole of", connection.and_then(|ends| ends.hole)),
            ("a pitch of", connection.and_then(|ends| ends.pitch)),
            ("an edge_distance of", connection.and_then(|ends| ends.edge_distance)),
            ("a connection length of", connection.and_then(|ends| ends.length)),
        ];
        self.require_all_positive(place, owner, &fields);
        if let Some(material) = material.filter(|_| connection.is_some())
            && (entry.code.is_none() || material.ultimate_stress.is_none() && !has_whole_ends(entry))
        {
            let cause =
                format!("has a connection, so it needs a code, and material {:?} an ultimate_stress", material.name);
            self.log.fault(place, format!("{owner} {cause}"));
        }
    }

    /// A length in millimetres in a model in metres would make a connection seem far stronger than it is.
    pub fn check_details_fit(&mut self, structure: &Structure) {
        for (index, (group, entry)) in structure.groups.iter().zip(&self.description.groups).enumerate() {
            let (place, owner) = (self.place(Part::Groups, index), format!("group {:?}", group.name));
            if !group.has_room_for_details()
                && let Some(Detail { field, value, .. }) =
                    details(entry).find(|own| own.length_needed == group.length_of_details)
            {
                let unit = &structure.units.length;
                let cause = format!("{owner} has {field} {value} {unit}, which its members have no room for");
                self.log.fault(place, Message::hinted(cause, "check the unit"));
            }
            let mut shapes = group.choices().iter().filter_map(|choice| choice.section.as_ref()?.shape());
            if entry.pack_spacing.is_some() && !shapes.any(|shape| matches!(shape, Shape::DoubleAngle { .. })) {
                self.log.fault(place, format!("{owner} has a pack_spacing, but no double angles"));
            }
        }
    }
}
