//! The buckling of a plane truss out of its plane, between the nodes that are held.
//!
//! Members that run on through a node that is not held bend as one beam, hinged where their *run* ends. Every member adds
//! `N / L` across itself, so that one in tension steadies its nodes and one in compression pushes them aside.

mod skyline;
mod strip;

use skyline::Skyline;
pub use strip::Strip;

/// The ratios of load to buckling load that are told apart. A lower one counts as 0.
const RATIOS: [f64; 2] = [1e-6, 1e6];
/// They narrow the ratio to one part in 10,000. Inverse iteration from there gives the mode, and the other digits.
const BISECTIONS: u32 = 18;
const ITERATIONS: u32 = 3;

/// Members that run on through their nodes, and so bend as one.
#[derive(Clone, Debug)]
pub struct Run {
    /// From one end to the other.
    pub members: Vec<usize>,
    /// In the same order, and so one more.
    pub nodes: Vec<usize>,
}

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
    /// Its axial force. Tension is positive.
    pub force: f64,
}

/// Memory to work in, which keeps the last mode.
#[derive(Clone, Debug, Default)]
pub struct Workspace {
    bending: Vec<f64>,
    geometric: Vec<f64>,
    factor: Vec<f64>,
    mode: Vec<f64>,
    product: Vec<f64>,
}

/// The parts of a truss whose members have these ends and lengths. Each node that is not held must lie inside a run.
pub fn parts(members: &[([usize; 2], f64)], runs: &[Run], is_held: &[bool]) -> Vec<Part> {
    // The nodes' displacements are numbered as the nodes are, and the slopes after them.
    let displacement = |node: usize| (is_held.get(node) == Some(&false)).then_some(node);
    let hinged = members.iter().enumerate().map(|(member, &([from, to], length))| Strip {
        member,
        run: None,
        length,
        dofs: [displacement(from), None, displacement(to), None],
    });
    let mut strips: Vec<Strip> = hinged.collect();
    let mut dofs = is_held.len();
    for (index, run) in runs.iter().enumerate() {
        if run.nodes.iter().skip(1).take(run.members.len().saturating_sub(1)).all(|&node| displacement(node).is_none())
        {
            continue;
        }
        for (&member, ends) in run.members.iter().zip(run.nodes.windows(2)) {
            if let Some(strip) = strips.get_mut(member) {
                strip.run = Some(index);
                strip.dofs = [displacement(ends[0]), Some(dofs), displacement(ends[1]), Some(dofs + 1)];
            }
            dofs += 1;
        }
        dofs += 1;
    }
    connected(&strips, dofs)
}

/// Numbers the degrees of freedom of each part breadth first, which keeps its matrices narrow.
fn connected(strips: &[Strip], dofs: usize) -> Vec<Part> {
    let mut strips_at = vec![Vec::new(); dofs];
    for (index, strip) in strips.iter().enumerate() {
        strip.dofs.iter().flatten().for_each(|&dof| strips_at[dof].push(index));
    }
    let (mut numbers, mut is_taken) = (vec![None; dofs], vec![false; strips.len()]);
    let mut parts = Vec::new();
    for start in (0..dofs).rev().filter(|&dof| !strips_at[dof].is_empty()) {
        if numbers[start].is_some() {
            continue;
        }
        numbers[start] = Some(0);
        let (mut queue, mut first, mut own) = (vec![start], vec![0], Vec::new());
        let mut visited = 0;
        while let Some(&dof) = queue.get(visited) {
            for &index in strips_at[dof].iter().filter(|&&index| !std::mem::replace(&mut is_taken[index], true)) {
                let mut number = |dof: usize| {
                    *numbers[dof].get_or_insert_with(|| {
                        queue.push(dof);
                        // No degree of freedom that was visited before this one is its neighbour.
                        first.push(visited);
                        queue.len() - 1
                    })
                };
                own.push(Strip { dofs: strips[index].dofs.map(|dof| dof.map(&mut number)), ..strips[index] });
            }
            visited += 1;
        }
        parts.push(Part { strips: own, skyline: Skyline::new(first) });
    }
    parts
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
        let Workspace { bending, factor, mode, product, .. } = workspace;
        product.resize(mode.len(), 0.0);
        for _ in 0..ITERATIONS {
            self.skyline.multiply(bending, mode, product);
            self.skyline.solve(factor, product);
            std::mem::swap(mode, product);
        }
        let [stored, released] = self.energies(members, workspace).fold([0.0; 2], |[a, b], [c, d]| [a + c, b + d]);
        Some((released / stored).max(unstable).min(stable))
    }

    /// In the mode last found, the energy that each strip stores in bending, and that which its force releases.
    pub fn energies(&self, members: &[Loaded], workspace: &Workspace) -> impl Iterator<Item = [f64; 2]> {
        let has_mode = workspace.mode.len() == self.skyline.rows();
        self.strips.iter().zip(members).filter(move |_| has_mode).map(|(strip, member)| {
            let energy = |matrix| strip.energy(matrix, &workspace.mode);
            [energy(strip.bending(member.rigidity)), -energy(strip.geometric(member.force))]
        })
    }

    fn assemble(&self, members: &[Loaded], workspace: &mut Workspace) {
        let Workspace { bending, geometric, .. } = workspace;
        for matrix in [&mut *bending, &mut *geometric] {
            matrix.clear();
            matrix.resize(self.skyline.entries(), 0.0);
        }
        for (strip, member) in self.strips.iter().zip(members) {
            for (sums, own) in
                [(&mut *bending, strip.bending(member.rigidity)), (geometric, strip.geometric(member.force))]
            {
                for (row, column, entry) in strip.entries(own).filter(|(row, column, _)| column <= row) {
                    sums[self.skyline.place(row, column)] += entry;
                }
            }
        }
    }

    /// Whether it stands under its forces divided by `ratio`. If so, the workspace has the factor of its stiffness.
    fn is_stable(&self, ratio: f64, workspace: &mut Workspace) -> bool {
        let Workspace { bending, geometric, factor, .. } = workspace;
        factor.clear();
        factor.extend(bending.iter().zip(&*geometric).map(|(bending, geometric)| ratio * bending + geometric));
        self.skyline.factorize(factor)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    /// A run of 6 m in so many members, whose middle node has a post of 2 m to a held node.
    fn ratio(count: usize, in_run: f64, in_post: f64) -> Option<f64> {
        let mut members: Vec<_> = (0..count).map(|node| ([node, node + 1], 6.0 / count as f64)).collect();
        members.push(([count + 1, count / 2], 2.0));
        let run = Run { members: (0..count).collect(), nodes: (0..=count).collect() };
        let is_held: Vec<bool> = (0..count + 2).map(|node| node == 0 || node >= count).collect();
        let [part] = &parts(&members, &[run], &is_held)[..] else { panic!("one part") };
        let loaded =
            |strip: &Strip| Loaded { rigidity: 90.0, force: if strip.run.is_some() { in_run } else { in_post } };
        part.buckling_ratio(&part.strips().iter().map(loaded).collect::<Vec<_>>(), 0.0, &mut Workspace::default())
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
