//! Turns the forces in the planes of the truss into those about the axes of the section.

use super::diagram::{BeamForces, MomentDiagram};
use super::forces::{BySide, MemberForces};

/// The indices of a moment's two signs.
pub(crate) const SAGGING: usize = 0;
pub(crate) const HOGGING: usize = 1;

/// Unlike [`f64::max`] it is one instruction, since it does not look for NaN.
#[inline]
pub(crate) fn greater(first: f64, second: f64) -> f64 {
    if first > second { first } else { second }
}

/// How the axes of a section lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Axes {
    /// Whether bending in the plane is about z-z.
    pub is_flat: bool,
    /// For a single angle, the cosine and the sine of the angle from y-y to u-u.
    pub turn: Option<[f64; 2]>,
    /// An axial force and a moment up to these are rounding.
    pub negligible_force: f64,
    pub negligible_moment: f64,
}

/// The largest magnitudes along a member, about the axes of its section.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Envelope {
    pub axial: BySide<f64>,
    /// The least tension, which is negative if there is compression.
    pub least_axial: f64,
    pub shears: [f64; 2],
    /// By axis, and then by sign.
    pub moments: [[f64; 2]; 2],
    /// Whether every force is a finite number.
    pub is_finite: bool,
}

impl Envelope {
    /// Of either sign.
    #[inline]
    pub fn moment(&self, axis: usize) -> f64 {
        greater(self.moments[axis][SAGGING], self.moments[axis][HOGGING])
    }
}

impl Axes {
    /// 0 if bending about this axis is in the plane, and otherwise 1.
    #[inline]
    pub fn plane(&self, axis: usize) -> usize {
        axis ^ usize::from(self.is_flat)
    }

    /// What a working calls the largest moment about an axis.
    #[inline]
    pub fn moment_name(&self, axis: usize) -> &'static str {
        match self.turn {
            None => ["largest moment My", "largest moment Mz"][axis],
            Some(_) => ["largest moment My, about u-u", "largest moment Mz, about v-v"][axis],
        }
    }

    /// The forces with their pairs about y-y and z-z. The moments of a single angle are about u-u and v-v instead, and
    /// add up as magnitudes, since it is not known which way its legs point.
    #[inline]
    pub fn resolve(&self, forces: &MemberForces) -> MemberForces {
        MemberForces { axial: forces.axial, shears: self.ordered(forces.shears), moments: self.moments(forces.moments) }
    }

    #[inline]
    fn ordered(&self, [in_plane, out_of_plane]: [f64; 2]) -> [f64; 2] {
        if self.is_flat { [out_of_plane, in_plane] } else { [in_plane, out_of_plane] }
    }

    #[inline]
    fn moments(&self, in_planes: [f64; 2]) -> [f64; 2] {
        let [y, z] = self.ordered(in_planes);
        self.turn.map_or([y, z], |[cos, sin]| [y.abs() * cos + z.abs() * sin, y.abs() * sin + z.abs() * cos])
    }

    /// The magnitude about an axis of a moment that each diagram gives.
    #[inline]
    pub fn about(&self, axis: usize, forces: &BeamForces<'_>, moment: impl Fn(&MomentDiagram) -> f64) -> f64 {
        self.moments([moment(&forces.diagrams[0]), moment(&forces.diagrams[1])])[axis].abs()
    }

    /// The magnitudes about an axis at 1/4, 1/2 and 3/4 of the length.
    #[inline]
    pub fn quarters(&self, axis: usize, forces: &BeamForces<'_>) -> [f64; 3] {
        [1, 2, 3].map(|quarter| self.about(axis, forces, |diagram| diagram.at_quarters[quarter]))
    }

    #[inline]
    pub fn envelope(&self, forces: &BeamForces<'_>) -> Envelope {
        let (mut tension, mut compression) = (0.0, f64::NEG_INFINITY);
        let (mut shears, mut sagging, mut hogging, mut sums) = ([0.0; 2], [0.0; 2], [0.0; 2], [0.0; 2]);
        for station in forces.stations {
            let station = self.resolve(station);
            (tension, compression) = (greater(tension, station.axial), greater(compression, -station.axial));
            for axis in 0..2 {
                shears[axis] = greater(shears[axis], station.shears[axis].abs());
                sagging[axis] = greater(sagging[axis], station.moments[axis]);
                hogging[axis] = greater(hogging[axis], -station.moments[axis]);
                sums[axis] += station.axial + station.shears[axis] + station.moments[axis];
            }
        }
        for (sum, diagram) in sums.iter_mut().zip(&forces.diagrams) {
            *sum += diagram.at_quarters.iter().sum::<f64>() + diagram.of_loads + diagram.peak.unwrap_or(0.0);
        }
        let force = |force: f64| if force > self.negligible_force { force } else { 0.0 };
        let moment = |moment: f64| if moment > self.negligible_moment { moment } else { 0.0 };
        Envelope {
            axial: BySide { tension: force(tension), compression: force(compression) },
            least_axial: -compression,
            shears,
            moments: [[moment(sagging[0]), moment(hogging[0])], [moment(sagging[1]), moment(hogging[1])]],
            is_finite: (sums[0] + sums[1]).is_finite(),
        }
    }
}
