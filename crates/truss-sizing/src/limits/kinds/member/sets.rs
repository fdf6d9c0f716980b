//! The resistances of members, worked out once for all that are alike.

use std::borrow::Cow;
use std::sync::OnceLock;

use steel_checks::{BeamResistance, BySide, CrossSection, Lengths, Side};

use crate::limits::kinds::coverage::UNCOVERED_SHARE;
use crate::limits::limit::logarithmic_slope;
use crate::limits::trial::Trial;
use crate::structure::{Group, Member, Size, Structure, WeldedBrace};

/// The most entries in the tables of all sets, which take 64 MB and a quarter of a second.
const MOST_TABLED: usize = 4_000_000;
/// The most resistances to bending that are kept, which take 160 MB if a search asks for them all.
const MOST_BEAMS: usize = 200_000;

/// A member's utilisation for one unit of stress as analysed: the reciprocal of its allowable stress.
pub(super) type Weights = BySide<f64>;

/// A resistance to bending that is kept, or one that was worked out for the moment. It is too large to pass by value.
pub(super) type Beam<'a> = Cow<'a, Box<BeamResistance>>;

/// Members of one group that have the same resistances.
#[derive(Debug)]
pub(super) struct MemberSet {
    pub group: usize,
    pub members: Vec<usize>,
    /// Whether its members are judged by the forces all along them.
    pub is_loaded: bool,
    resistances: Resistances,
    /// Those of a brace whose chords shorten it, in the sizes that are narrow enough for that.
    shortened: Option<Box<(WeldedBrace, Resistances)>>,
}

/// What one member resists in each of its group's sizes.
#[derive(Debug)]
pub(super) struct Resistances {
    pub member: Member,
    /// The weights for each of the group's choices, made when first needed.
    weights: OnceLock<Vec<Weights>>,
    /// Whether it keeps that table. Otherwise each entry is worked out when it is needed.
    is_tabled: bool,
    /// The resistance to bending with each choice, each made when first needed. Empty if none is kept.
    beams: Vec<OnceLock<Option<Box<BeamResistance>>>>,
}

/// A table pays for itself only if the lengths are `lasting` for more than one design. `as_judged` gives a member the
/// lengths that it is judged by.
pub(super) fn member_sets(structure: &Structure, is_lasting: bool, as_judged: fn(Member) -> Member) -> Vec<MemberSet> {
    let (mut sets, mut keyed) = (Vec::with_capacity(structure.groups.len()), Vec::new());
    let (mut entries, mut beams) = (0, 0);
    for (index, group) in structure.groups.iter().enumerate() {
        let key = |&index: &usize| {
            let member = as_judged(structure.members[index]);
            let matters = group.checks.depends_on_size() || member.is_loaded;
            (matters.then(|| (member.key_of_resistance(), member.is_loaded, structure.welded_brace(index))), index)
        };
        keyed.clear();
        keyed.extend(group.members.iter().map(key));
        keyed.sort_unstable();
        for alike in keyed.chunk_by(|(a, _), (b, _)| a == b) {
            let (key, first) = &alike[0];
            let member = as_judged(structure.members[*first]);
            let mut resistances = |member: Member| {
                let bending = if member.is_loaded && group.checks_bending() { group.choices().len() } else { 0 };
                (entries, beams) = (entries + group.choices().len(), beams + bending);
                let beams = (0..if beams <= MOST_BEAMS { bending } else { 0 }).map(|_| OnceLock::new()).collect();
                Resistances { member, weights: OnceLock::new(), is_tabled: is_lasting && entries <= MOST_TABLED, beams }
            };
            let brace = key.as_ref().and_then(|(.., brace)| brace.clone());
            let shortened = Member { length_factor: WeldedBrace::FACTOR, ..member };
            sets.push(MemberSet {
                group: index,
                members: alike.iter().map(|&(_, member)| member).collect(),
                is_loaded: member.is_loaded,
                resistances: resistances(member),
                shortened: brace.map(|brace| Box::new((brace, resistances(shortened)))),
            });
        }
    }
    sets
}

impl MemberSet {
    /// Its resistances if it had this size, and the rest of the design stayed as it is.
    #[inline]
    pub fn resistances(&self, trial: &Trial<'_>, size: Size) -> &Resistances {
        let groups = &trial.structure.groups;
        match self.shortened.as_deref() {
            Some((brace, own)) if brace.is_narrow(groups, &trial.candidate.sizes, groups[self.group].section(size)) => {
                own
            }
            _ => &self.resistances,
        }
    }

    #[inline]
    pub fn weights(&self, trial: &Trial<'_>, size: Size) -> Weights {
        self.resistances(trial, size).weights(trial.structure, size)
    }

    /// The weights of a set whose checks do not depend on its size.
    pub fn constant_weights(&self, structure: &Structure) -> Weights {
        let group = &structure.groups[self.group];
        weights_over(self.resistances.member.lengths(), structure, group, group.cross_section(group.least_size()))
    }

    /// The force that a member of this size resists, but for a constant factor.
    #[inline]
    pub fn capacity(&self, trial: &Trial<'_>, size: Size, side: Side) -> f64 {
        trial.structure.groups[self.group].area(size) / self.weights(trial, size)[side]
    }

    /// The derivative of the capacity's logarithm by an area that is not from a list.
    pub fn capacity_growth(&self, trial: &Trial<'_>, area: f64, side: Side) -> f64 {
        if trial.structure.groups[self.group].checks.depends_on_size() {
            logarithmic_slope(area, |area| self.capacity(trial, Size::Area(area), side))
        } else {
            1.0 / area
        }
    }

    #[inline]
    pub fn spread(&self, weights: Weights, by_member: &mut BySide<Vec<f64>>) {
        for &member in &self.members {
            by_member.tension[member] = weights.tension;
            by_member.compression[member] = weights.compression;
        }
    }
}

impl Resistances {
    #[inline]
    pub fn weights(&self, structure: &Structure, size: Size) -> Weights {
        let group = &structure.groups[self.member.group];
        let work_out = |cross_section| weights_over(self.member.lengths(), structure, group, cross_section);
        match size {
            Size::Listed(choice) if self.is_tabled => {
                let each = || group.choices().iter().map(|choice| work_out(choice.cross_section())).collect();
                self.weights.get_or_init(each)[choice]
            }
            _ => work_out(group.cross_section(size)),
        }
    }

    /// `None` if the checks do not cover that size.
    #[inline]
    pub fn beam(&self, group: &Group, size: Size) -> Option<Beam<'_>> {
        let work_out = || {
            group.checks.beam(group.cross_section(size), self.member.lengths(), self.member.flange).ok().map(Box::new)
        };
        match size.choice().and_then(|choice| self.beams.get(choice)) {
            Some(kept) => kept.get_or_init(work_out).as_ref().map(Cow::Borrowed),
            None => work_out().map(Cow::Owned),
        }
    }
}

pub(super) fn weights_over(
    lengths: Lengths,
    structure: &Structure,
    group: &Group,
    cross_section: CrossSection<'_>,
) -> Weights {
    let allowable = |side| group.checks.allowable_stress(cross_section, lengths, side);
    // A member that the checks do not cover must fail.
    let tension = allowable(Side::Tension).unwrap_or(f64::MIN_POSITIVE);
    let compression = if group.is_tension_only {
        f64::INFINITY
    } else {
        allowable(Side::Compression).unwrap_or(UNCOVERED_SHARE * tension)
    };
    let weight = |stress: f64| 1.0 / (stress * structure.scales.stress);
    BySide { tension: weight(tension), compression: weight(compression) }
}
