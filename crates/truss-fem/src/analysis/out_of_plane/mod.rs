//! The buckling of a plane truss out of its plane, between the nodes that are held.
//!
//! Every member adds `N / L` across itself, so that one in tension steadies its nodes and one in compression pushes
//! them aside. Against that stands the bending of members that run on through the nodes, or that of the whole truss as
//! a frame.

mod part;
mod partition;
mod strip;

pub use part::{Loaded, Part, Workspace};
pub use partition::{Run, Span, parts_between_hinges, parts_of_frame};
pub use strip::Strip;

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    fn ratio_of(parts: &[Part], torsion: f64, force: impl Fn(&Strip) -> f64) -> Option<f64> {
        let [part] = parts else { panic!("{} parts", parts.len()) };
        let loaded = part.strips().iter().map(|strip| Loaded { rigidity: 90.0, torsion, force: force(strip) });
        part.buckling_ratio(&loaded.collect::<Vec<_>>(), 0.0, &mut Workspace::default())
    }

    /// A run of 6 m in so many members, whose middle node has a post of 2 m to a held node.
    fn ratio(count: usize, in_run: f64, in_post: f64) -> Option<f64> {
        let span = |ends, length| Span { ends, length, direction: [1.0, 0.0], is_stiff: true };
        let mut members: Vec<_> = (0..count).map(|node| span([node, node + 1], 6.0 / count as f64)).collect();
        members.push(span([count + 1, count / 2], 2.0));
        let run = Run { members: (0..count).collect(), nodes: (0..=count).collect() };
        let is_held: Vec<bool> = (0..count + 2).map(|node| node == 0 || node >= count).collect();
        let parts = parts_between_hinges(&members, &[run], &is_held);
        ratio_of(&parts, 0.0, |strip| if strip.is_beam { in_run } else { in_post })
    }

    #[test]
    fn a_bent_cantilever_gives_by_bending_and_twisting_however_it_is_turned() {
        // Two legs of 2 m at a right angle. A hinged post of 2 m leans on the tip, and takes 1 from its stiffness.
        let flexibility = 2.0 * 8.0 / (3.0 * 90.0) + 8.0 / 70.0;
        for angle in [0.0, 0.7] {
            let span =
                |ends, turn: f64, is_stiff| Span { ends, length: 2.0, direction: [turn.cos(), turn.sin()], is_stiff };
            let members = [span([0, 1], angle, true), span([1, 2], angle + PI / 2.0, true), span([2, 3], angle, false)];
            let parts = parts_of_frame(&members, &[[true; 3], [false; 3], [false; 3], [true; 3]]);
            let ratio = ratio_of(&parts, 70.0, |strip| if strip.is_beam { 0.0 } else { -2.0 });
            assert!((ratio.unwrap() / flexibility - 1.0).abs() < 1e-10);
        }
    }

    #[test]
    fn a_run_buckles_under_eulers_load() {
        let euler = PI * PI * 90.0 / 36.0;
        assert!((ratio(40, -euler, 0.0).unwrap() - 1.0).abs() < 1e-6);
    }

    #[test]
    fn a_strut_takes_from_the_stiffness_of_a_run_what_its_tension_does_not_give() {
        // The post takes N / h = 50, the run has 48 E I / L³ = 20, and its tension gives 4 N / L.
        assert!((ratio(2, 0.0, -100.0).unwrap() - 2.5).abs() < 1e-12);
        assert!((ratio(2, 60.0, -100.0).unwrap() - 0.5).abs() < 1e-12);
        assert_eq!(ratio(2, 76.0, -100.0), None);
    }
}
