//! A member under end moments and a uniform load, for the tests of bending.

use steel_checks::{BeamForces, MemberForces, MomentDiagram};

/// The moments at the two ends, and that of the uniform load on a simple span.
pub type Bending = [f64; 3];

/// The forces along a member.
pub struct Loading {
    stations: Vec<MemberForces>,
    diagrams: [MomentDiagram; 2],
}

impl Loading {
    /// `planes` has the bending in the plane, and out of it.
    pub fn new(length: f64, axial: f64, planes: [Bending; 2]) -> Self {
        let moment = |[start, end, load]: Bending, at: f64| start + (end - start) * at + 4.0 * load * at * (1.0 - at);
        let shear = |[start, end, load]: Bending, at: f64| (end - start + 4.0 * load * (1.0 - 2.0 * at)) / length;
        let peak_at =
            |[start, end, load]: Bending| Some(0.5 + (end - start) / (8.0 * load)).filter(|at| *at > 0.0 && *at < 1.0);
        let station = |at| MemberForces {
            axial,
            shears: planes.map(|plane| shear(plane, at)),
            moments: planes.map(|plane| moment(plane, at)),
        };
        Self {
            stations: [0.0, 1.0].into_iter().chain(planes.into_iter().filter_map(peak_at)).map(station).collect(),
            diagrams: planes.map(|plane| MomentDiagram {
                at_quarters: [0.0, 0.25, 0.5, 0.75, 1.0].map(|at| moment(plane, at)),
                peak: peak_at(plane).map(|at| moment(plane, at)),
                of_loads: plane[2].abs(),
                has_one_point_load: false,
            }),
        }
    }

    pub fn forces(&self) -> BeamForces<'_> {
        BeamForces { stations: &self.stations, diagrams: self.diagrams }
    }
}
