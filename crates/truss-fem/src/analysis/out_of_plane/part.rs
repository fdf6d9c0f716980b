use super::strip::Strip;
use crate::linear::Skyline;

/// The ratios of load to buckling load that are told apart. A lower one counts as 0.
const RATIOS: [f64; 2] = [1e-6, 1e6];
/// The bisections narrow the ratio to one part in 10,000. Inverse iteration then gives the mode, and the other digits.
const BISECTIONS: u32 = 18;
const ITERATIONS: u32 = 3;

/// A part of the truss that moves by itself, since only held nodes join it to the rest.
#[derive(Clone, Debug)]
pub struct Part {
    pub(super) strips: Vec<Strip>,
    pub(super) skyline: Skyline,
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

    /// Gives its members the lengths that they have in another shape. Their directions stay.
    pub fn set_lengths(&mut self, length_of: impl Fn(usize) -> f64) {
        for strip in &mut self.strips {
            strip.length = length_of(strip.member);
        }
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
