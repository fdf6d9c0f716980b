//! The limits that a model asks for, besides its groups' checks.

use truss_fem::Truss;
use truss_io::Part;

use super::displacement_limits::Subjects;
use super::validator::Validator;
use crate::structure::Structure;
use crate::variant::{FrequencyBound, Requirements};

const HIGHEST_MODE: usize = 100;
/// The least length of a member, unless it is given, as a share of the shortest as drawn.
const LEAST_LENGTH_SHARE: f64 = 0.01;

impl Validator<'_> {
    /// All but the joints and the least length, which need the whole structure. `truss` is known if it stands.
    pub(super) fn requirements(&mut self, subjects: &Subjects<'_>, truss: Option<&Truss>) -> Requirements {
        let description = self.description;
        let displacements = self.displacement_rules(subjects);
        let modes = truss.map(|truss| subjects.geometry.skeleton().degrees_of_freedom(truss));
        let frequencies = self.frequency_bounds(modes.unwrap_or(HIGHEST_MODE).min(HIGHEST_MODE));

        let least_buckling_factor = description.min_buckling_factor;
        let fields =
            [("min_buckling_factor", least_buckling_factor), ("min_member_length", description.min_member_length)];
        self.require_all_positive(self.whole(), "the model", &fields);
        if least_buckling_factor.is_some() && !subjects.cases.iter().any(|case| case.purpose.is_strength()) {
            self.log.fault(self.whole(), "has a min_buckling_factor, but no strength case to apply it in");
        }
        if description.min_member_length.is_some() && description.shape.is_empty() {
            self.log.warn(self.whole(), "has a min_member_length, which limits nothing without a shape variable");
        }
        self.check_kind_of_joints();
        Requirements { displacements, frequencies, least_buckling_factor, ..Requirements::default() }
    }

    fn frequency_bounds(&mut self, modes: usize) -> Vec<FrequencyBound> {
        let mut bounds = Vec::new();
        for (index, limit) in self.description.frequency_limits.iter().enumerate() {
            let (place, mode) = (self.place(Part::FrequencyLimits, index), limit.mode);
            self.require_all_positive(place, "a frequency limit", &[("min", limit.min), ("max", limit.max)]);
            match (limit.min, limit.max) {
                (None, None) => self.log.fault(place, "a frequency limit needs a min, a max or both"),
                (Some(min), Some(max)) if min >= max => {
                    self.log.fault(place, "a frequency limit needs a max above its min")
                }
                _ => {}
            }
            bounds.extend(limit.min.map(|frequency| FrequencyBound { mode, frequency, is_upper: false }));
            bounds.extend(limit.max.map(|frequency| FrequencyBound { mode, frequency, is_upper: true }));
            if !(1..=modes).contains(&mode) {
                let message = format!("a frequency limit names mode {mode}, but the modes run from 1 to {modes}");
                self.log.fault(place.field("mode"), message);
            }
        }
        bounds
    }

    /// `None` without shape variables.
    pub(super) fn least_length(&self, structure: &Structure) -> Option<f64> {
        let shortest = structure.members.iter().map(|member| member.length).fold(f64::INFINITY, f64::min);
        let least = self.description.min_member_length.unwrap_or(LEAST_LENGTH_SHARE * shortest);
        (!self.description.shape.is_empty()).then_some(least)
    }
}
