//! The forces and the deflections between the nodes.

use super::response::Response;
use crate::element::{Centerline, Flexure, Local, Vector, padded};
use crate::model::Spread;
use crate::{Diagram, Inertia};

impl Response<'_> {
    /// The forces all along a member. A bar is a simple span under the loads between its ends.
    ///
    /// It is empty if there is no such case or member.
    pub fn diagram(&self, case: usize, member: usize) -> Diagram {
        self.diagram_if_moved(case, member, [0.0; 3])
    }

    /// The [diagram](Self::diagram) that a member would have with its second end moved, if its mean force and the
    /// moments at its ends stayed as they are.
    #[inline]
    pub fn diagram_if_moved(&self, case: usize, member: usize, by: [f64; 3]) -> Diagram {
        let Some(&stress) = self.stresses(case).get(member) else { return Diagram::default() };
        let (geometry, area, load_factor) = (self.geometry, self.areas[member], self.load_factor(case));
        let drawn = geometry.members[member].centerline();
        let line = if by == [0.0; 3] { *drawn } else { drawn.stretched(by.into()) };
        let axes = line.axes(geometry.webs[member]);
        let in_axes = |load: Vector| [load.dot(&axes[0]), load.dot(&axes[1]), load.dot(&axes[2])];

        let (mut line_load, mut point_loads) = (Vector::zeros(), Vec::new());
        for (load, factor) in self.loads.on_member(case, member) {
            let force = padded(&load.components) * (load_factor * factor * load.loaded_share(&line));
            match load.spread {
                Spread::Line(_) => line_load += force,
                Spread::Point(share) => point_loads.push((share, in_axes(force))),
            }
        }
        point_loads.sort_by(|(a, _), (b, _)| a.total_cmp(b));
        let mut diagram = Diagram {
            length: line.length,
            area,
            mean_force: stress * area,
            line_load: in_axes(line_load),
            weight: in_axes(self.loads.gravity(case) * (load_factor * geometry.materials[member].density)),
            point_loads,
            modulus: geometry.materials[member].youngs_modulus,
            across: [axes[1], axes[2]],
            ..Diagram::default()
        };
        if let Some(index) = geometry.beam_of(member) {
            let beam = &geometry.beams[index];
            let holding = self.holding_forces(case, beam, drawn, self.inertias[index]);
            let displaced = self.is_displaced().then(|| beam.motion(self.field(case)));
            beam.complete(&mut diagram, &holding, displaced.as_ref());
        }
        diagram
    }

    /// The displacement of the point at a share of a member's length from its first node. A bar stays straight.
    ///
    /// It is 0 if there is no such case or member.
    pub fn deflection(&self, case: usize, member: usize, share: f64) -> [f64; 3] {
        if member >= self.stresses(case).len() {
            return [0.0; 3];
        }
        let (geometry, field, diagram) = (self.geometry, self.field(case), self.diagram(case, member));
        let line = geometry.members[member].centerline();
        let on_line = line.ends[0].read(field) + line.relative_motion(field) * share;
        let bow = geometry.beam_of(member).map_or(Vector::zeros(), |index| diagram.bow(share, self.inertias[index]));
        (on_line + line.cosines * (diagram.held_stretch(share) / (diagram.modulus * diagram.area)) + bow).into()
    }

    /// The forces that a beam along `line` needs from its dofs, to keep its bows under the loads between its ends.
    pub(crate) fn holding_forces(&self, case: usize, beam: &Flexure, line: &Centerline, inertia: Inertia) -> Local {
        let on_member = self.loads.on_member(case, beam.member);
        let of_loads: Local = on_member.map(|(load, factor)| load.on_bows(beam, line) * factor).sum();
        let loads = of_loads + beam.weight(self.loads.gravity(case)) * self.areas[beam.member];
        self.resisting_forces(case, beam, inertia) - loads * self.load_factor(case)
    }

    pub(crate) fn resisting_forces(&self, case: usize, beam: &Flexure, inertia: Inertia) -> Local {
        let motion = beam.motion(self.field(case));
        let elastic = beam.elastic_forces(inertia, &motion);
        if self.is_displaced() { elastic + beam.bow_slopes(&motion) * self.force(case, beam.member) } else { elastic }
    }
}
