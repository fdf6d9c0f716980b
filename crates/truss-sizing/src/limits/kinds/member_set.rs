//! The allowable stresses of members, worked out once for all that are alike.

use std::sync::OnceLock;

use steel_checks::{BySide, CrossSection, Lengths, Side};

use super::coverage::UNCOVERED_SHARE;
use crate::limits::limit::logarithmic_slope;
use crate::structure::{Group, Member, Size, Structure};

/// The most entries in the tables of all sets, which take 64 MB and a quarter of a second.
const MOST_TABLED: usize = 4_000_000;

/// A member's utilisation for one unit of stress as analysed: the reciprocal of its allowable stress.
pub(super) type Weights = BySide<f64>;

/// Members of one group that have the same allowable stresses, which are worked out once for them all.
#[derive(Debug)]
pub(super) struct MemberSet {
    pub group: usize,
    lengths: Lengths,
    pub members: Vec<usize>,
    /// The weights for each of the group's choices, made when first needed.
    table: OnceLock<Vec<Weights>>,
    /// Whether it keeps that table. Otherwise each entry is worked out when it is needed.
    is_tabled: bool,
}

/// A table pays for itself only if the lengths are `lasting` for more than one design.
pub(super) fn member_sets(structure: &Structure, is_lasting: bool) -> Vec<MemberSet> {
    let (mut sets, mut members) = (Vec::with_capacity(structure.groups.len()), Vec::new());
    let mut entries = 0;
    for (index, group) in structure.groups.iter().enumerate() {
        let lengths = |member: usize| {
            let Member { length, lateral_length, .. } = structure.members[member];
            if group.checks.depends_on_size() { [length, lateral_length] } else { group.longest }
        };
        members.clone_from(&group.members);
        // The bits of positive numbers sort as the numbers do.
        members.sort_by_key(|&member| lengths(member).map(f64::to_bits));
        for alike in members.chunk_by(|&a, &b| lengths(a) == lengths(b)) {
            let [in_plane, out_of_plane] = lengths(alike[0]);
            entries += group.choices().len();
            sets.push(MemberSet {
                group: index,
                lengths: Lengths::new(in_plane, out_of_plane),
                members: alike.to_vec(),
                table: OnceLock::new(),
                is_tabled: is_lasting && entries <= MOST_TABLED,
            });
        }
    }
    sets
}

impl MemberSet {
    #[inline]
    pub fn weights(&self, structure: &Structure, size: Size) -> Weights {
        match size {
            Size::Listed(choice) if self.is_tabled => self.table(structure)[choice],
            _ => self.work_out_weights(structure, structure.groups[self.group].cross_section(size)),
        }
    }

    #[inline]
    pub fn table(&self, structure: &Structure) -> &[Weights] {
        self.table.get_or_init(|| {
            let choices = structure.groups[self.group].choices();
            choices.iter().map(|choice| self.work_out_weights(structure, choice.cross_section())).collect()
        })
    }

    /// The force that a member of this size resists, but for a constant factor.
    #[inline]
    fn capacity(&self, structure: &Structure, size: Size, side: Side) -> f64 {
        structure.groups[self.group].area(size) / self.weights(structure, size)[side]
    }

    /// The derivative of the capacity's logarithm by an area that is not from a list.
    pub fn capacity_growth(&self, structure: &Structure, area: f64, side: Side) -> f64 {
        if structure.groups[self.group].checks.depends_on_size() {
            logarithmic_slope(area, |area| self.capacity(structure, Size::Area(area), side))
        } else {
            1.0 / area
        }
    }

    /// The capacity with each of these choices, over that with `size`.
    pub fn capacity_ratios(
        &self,
        structure: &Structure,
        size: Size,
        side: Side,
        choices: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = f64> {
        let present = self.capacity(structure, size, side);
        choices.map(move |choice| self.capacity(structure, Size::Listed(choice), side) / present)
    }

    pub fn work_out_weights(&self, structure: &Structure, cross_section: CrossSection<'_>) -> Weights {
        self.weights_over(self.lengths, structure, cross_section)
    }

    pub fn weights_over(&self, lengths: Lengths, structure: &Structure, cross_section: CrossSection<'_>) -> Weights {
        let Group { checks, is_tension_only, .. } = &structure.groups[self.group];
        let allowable = |side| checks.allowable_stress(cross_section, lengths, side);
        // A member that the checks do not cover must fail.
        let tension = allowable(Side::Tension).unwrap_or(f64::MIN_POSITIVE);
        let compression = if *is_tension_only {
            f64::INFINITY
        } else {
            allowable(Side::Compression).unwrap_or(UNCOVERED_SHARE * tension)
        };
        let weight = |stress: f64| 1.0 / (stress * structure.scales.stress);
        BySide { tension: weight(tension), compression: weight(compression) }
    }

    #[inline]
    pub fn spread(&self, weights: Weights, by_member: &mut BySide<Vec<f64>>) {
        for &member in &self.members {
            by_member.tension[member] = weights.tension;
            by_member.compression[member] = weights.compression;
        }
    }
}
