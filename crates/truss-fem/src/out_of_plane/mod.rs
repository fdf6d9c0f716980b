//! The buckling of a plane truss out of its plane, between the nodes that are held.
//!
//! Every member adds `N / L` across itself, so that one in tension steadies its nodes and one in compression pushes them
//! aside. Against that stands the bending of members that run on through the nodes, or that of the whole truss as a frame.

mod parts;
mod skyline;
mod strip;

pub use parts::{Run, Span, parts_between_hinges, parts_of_frame};
use skyline::Skyline;
pub use strip::Strip;

/// The ratios of load to buckling load that are told apart. A lower one counts as 0.
const RATIOS: [f64; 2] = [1e-6, 1e6];
/// They narrow the ratio to one part in 10,000. Inverse iteration from there gives the mode, and the other digits.
const BISECTIONS: u32 = 18;
const ITERATIONS: u32 = 3;

/// A part of the truss that moves by itself, since only held nodes join it to the rest.
#[derive(Clone, Debug)]
pub struct Part {
    strips: Vec<Strip>,
    skyline: Skyline,
}

/// What one member of a [`Part`] has in one design and one case.
#[derive(Clone, Copy, Debug)]
pub struct Loaded {
    /// `E I` out of the plane.
    pub rigidity: f64,
    /// `G J`.
    pub torsion: f64,
    /// Its axial force. Tension is positive.
    pub force: f64,
}

/// Memory to work in, which keeps the last mode.
#[derive(Clone, Debug, Default)]
pub struct Workspace {
    elastic: Vec<f64>,
    geometric: Vec<f64>,
    factor: Vec<f64>,
    mode: Vec<f64>,
    product: Vec<f64>,
}

impl Part {
    /// Its members.
    pub fn strips(&self) -> &[Strip] {
        &self.strips
    }

    /// About how many multiplications it takes to find a [`buckling_ratio`](Self::buckling_ratio).
    pub fn work(&self) -> f64 {
        f64::from(BISECTIONS + 2) * self.skyline.work()
    }

    /// Its forces over those at which it buckles, with one entry of `members` for each of its strips. `None` unless
    /// that is above `floor`, as where the forces alone steady it.
    pub fn buckling_ratio(&self, members: &[Loaded], floor: f64, workspace: &mut Workspace) -> Option<f64> {
        self.assemble(members, workspace);
        let [mut unstable, mut stable] = [floor.max(RATIOS[0]), RATIOS[1]];
        if self.is_stable(unstable, workspace) {
            return None;
        }
        for _ in 0..BISECTIONS {
            let middle = (unstable * stable).sqrt();
            if self.is_stable(middle, workspace) { stable = middle } else { unstable = middle }
        }
        // Any start will do that no symmetry keeps clear of the mode.
        workspace.mode.clear();
        workspace.mode.extend((0..self.skyline.rows()).map(|dof| 1.0 / (1.0 + dof as f64)));
        if !self.is_stable(stable, workspace) {
            return Some(stable.max(floor));
        }
        let Workspace { elastic, factor, mode, product, .. } = workspace;
        product.resize(mode.len(), 0.0);
        for _ in 0..ITERATIONS {
            self.skyline.multiply(elastic, mode, product);
            self.skyline.solve(factor, product);
            std::mem::swap(mode, product);
        }
        let [stored, released] = self.energies(members, workspace).fold([0.0; 2], |[a, b], [c, d]| [a + c, b + d]);
        Some((released / stored).max(unstable).min(stable))
    }

    /// In the mode last found, the energy that each strip stores, and that which its force releases.
    pub fn energies(&self, members: &[Loaded], workspace: &Workspace) -> impl Iterator<Item = [f64; 2]> {
        let has_mode = workspace.mode.len() == self.skyline.rows();
        self.strips.iter().zip(members).filter(move |_| has_mode).map(|(strip, member)| {
            let energy = |matrix| strip.energy(&matrix, &workspace.mode);
            [energy(strip.elastic(member.rigidity, member.torsion)), -energy(strip.geometric(member.force))]
        })
    }

    fn assemble(&self, members: &[Loaded], workspace: &mut Workspace) {
        let Workspace { elastic, geometric, .. } = workspace;
        for matrix in [&mut *elastic, &mut *geometric] {
            matrix.clear();
            matrix.resize(self.skyline.entries(), 0.0);
        }
        for (strip, member) in self.strips.iter().zip(members) {
            let of_section = strip.elastic(member.rigidity, member.torsion);
            strip.for_each_entry(&of_section, |row, column, entry| elastic[self.skyline.place(row, column)] += entry);
            let of_force = strip.geometric(member.force);
            strip.for_each_entry(&of_force, |row, column, entry| geometric[self.skyline.place(row, column)] += entry);
        }
    }

    /// Whether it stands under its forces divided by `ratio`. If so, the workspace has the factor of its stiffness.
    fn is_stable(&self, ratio: f64, workspace: &mut Workspace) -> bool {
        let Workspace { elastic, geometric, factor, .. } = workspace;
        factor.clear();
        factor.extend(elastic.iter().zip(&*geometric).map(|(elastic, geometric)| ratio * elastic + geometric));
        self.skyline.factorize(factor)
    }
}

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
