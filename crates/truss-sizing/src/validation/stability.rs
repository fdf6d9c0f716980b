//! Builds the truss for analysis, and explains a mechanism.

use truss_fem::{Axis, Material, Truss};
use truss_io::Part;
use truss_io::point::{Point, dot, minus, squared_length};

use super::geometry::Frame;
use super::loads::NodalMass;
use super::validator::Validator;
use crate::group::Group;
use crate::scales::Scales;

/// A motion whose unit direction has more than this along an axis is said to be along it.
const ALONG_AXIS: f64 = 0.999;
/// Points whose squared distance from a plane is within this share of the truss's squared size lie in it.
const IN_PLANE: f64 = 1e-10;

impl Validator<'_> {
    /// After a fault the materials are stand-ins, so that a mechanism is still reported.
    pub(super) fn stable_truss(
        &mut self,
        frame: &Frame,
        groups: &[Option<Group>],
        masses: &[NodalMass],
        scales: Option<Scales>,
    ) -> Option<Truss> {
        if !frame.is_sound {
            return None;
        }
        let scales = scales.filter(|_| self.log.fault_count() == 0);
        let material_of = |group: Option<usize>| {
            let scales = scales?;
            let entry = &self.description.materials[groups[group?].as_ref()?.material];
            let material =
                Material::new(entry.youngs_modulus * scales.stress).with_density(entry.density * scales.mass);
            Some(material.with_thermal_expansion(entry.thermal_expansion.unwrap_or(0.0)))
        };
        let mut builder = Truss::builder();
        for (point, support) in frame.points.iter().zip(&frame.supports) {
            let node = builder.node(&point[..self.dimension]);
            builder.support(node, &support.held);
            if let Some(normal) = support.normal {
                builder.inclined_support(node, &normal[..self.dimension]);
            }
            for (axis, stiffness) in
                Axis::ALL.into_iter().zip(support.springs).filter(|&(_, stiffness)| stiffness > 0.0)
            {
                builder.spring(node, axis, stiffness);
            }
        }
        for bar in &frame.bars {
            let [from, to] = bar.ends;
            let member = builder.member(from, to, material_of(bar.group).unwrap_or(Material::new(1.0)));
            if bar.group.is_some_and(|group| self.description.groups[group].tension_only == Some(true)) {
                builder.tension_only(member);
            }
        }
        for added in masses {
            builder.mass(added.node, added.mass * scales.map_or(1.0, |scales| scales.mass));
        }
        match builder.build() {
            Ok(truss) => return Some(truss),
            Err(truss_fem::Error::Mechanism { node, direction, .. }) => {
                self.report_mechanism(frame, node, &motion_in_words(&direction[..self.dimension]));
            }
            Err(error) => self.log.fault(self.whole(), error.to_string()),
        }
        None
    }

    fn report_mechanism(&mut self, frame: &Frame, node: usize, motion: &str) {
        let name = self.description.nodes[node].id.to_string();
        let cure = if self.dimension == 3 && is_flat(&frame.points) {
            "all nodes lie in one plane, so give them two coordinates each; or support every node across the plane, \
             and say which axis is `up`"
        } else {
            "add a member or a support"
        };
        let message =
            format!("the truss is a mechanism: node {name:?} can move {motion} without stretching any member; {cure}");
        let at = coordinates(&self.description.nodes[node].at);
        self.log.fault(self.place(Part::Nodes, node), format!("{message}. That node is at {at}"));
    }
}

/// A drawing has no ids by which to find a node.
fn coordinates(at: &[f64]) -> String {
    format!(
        "({})",
        at.iter().map(|&value| ((value * 1e4).round() / 1e4 + 0.0).to_string()).collect::<Vec<_>>().join(", ")
    )
}

pub(crate) fn motion_in_words(direction: &[f64]) -> String {
    let main = (0..direction.len()).max_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs())).unwrap_or(0);
    let axis = Axis::ALL[main];
    if direction[main].abs() > ALONG_AXIS {
        return format!("along {axis}");
    }
    let parts: Vec<_> = direction.iter().map(|part| format!("{:.2}", (part * 100.0).round() / 100.0 + 0.0)).collect();
    format!("mostly along {axis}, in the direction ({}),", parts.join(", "))
}

/// Whether the points lie in one plane: nothing is left of them once their two longest directions are taken out, as
/// in Gram–Schmidt with pivoting.
fn is_flat(points: &[Point]) -> bool {
    let mut offsets: Vec<Point> = points.iter().map(|&point| minus(point, points[0])).collect();
    let squared_size = squared_length(longest(&offsets));
    for _ in 0..2 {
        let direction = longest(&offsets);
        let squared = squared_length(direction).max(f64::MIN_POSITIVE);
        for offset in &mut offsets {
            *offset = minus(*offset, direction.map(|part| part * dot(*offset, direction) / squared));
        }
    }
    squared_length(longest(&offsets)) <= squared_size * IN_PLANE
}

fn longest(vectors: &[Point]) -> Point {
    vectors.iter().copied().max_by(|a, b| squared_length(*a).total_cmp(&squared_length(*b))).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_on_a_tilted_plane_are_flat_until_one_leaves_it() {
        let mut points = [[0.0, 0.0], [4.0, 0.0], [1.0, 3.0], [5.0, 2.0]].map(|[x, y]| [x, y, 7.0 + 0.3 * x - 2.0 * y]);
        assert!(is_flat(&points));
        points[3][2] += 0.01;
        assert!(!is_flat(&points));
    }
}
