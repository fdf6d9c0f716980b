//! One member, as it moves out of the plane.

/// A member with its stiffness out of the plane.
#[derive(Clone, Copy, Debug)]
pub struct Strip {
    /// Its index in the truss.
    pub member: usize,
    /// Whether it is joined stiffly to others. If not, it is hinged at both ends.
    pub is_beam: bool,
    pub(super) length: f64,
    /// The cosine and the sine of its direction, from that of the first slope at each end.
    pub(super) direction: [f64; 2],
    /// At each end in turn, the displacement and its slopes in two directions of the plane. `None` where held or
    /// hinged.
    pub(super) dofs: [Option<usize>; 6],
}

/// Its rows and columns are the displacement and the slope at each end, and then the twist at each.
type Matrix = [[f64; 6]; 6];

/// The stiffness of a beam in units of `E I / L³`, with each slope times the length.
const BENDING: [[f64; 4]; 4] =
    [[12.0, 6.0, -12.0, 6.0], [6.0, 4.0, -6.0, 2.0], [-12.0, -6.0, 12.0, -6.0], [6.0, 2.0, -6.0, 4.0]];
/// In thirtieths: the geometric stiffness of a cubic, and that of a straight line.
const CURVED: [[f64; 4]; 4] =
    [[36.0, 3.0, -36.0, 3.0], [3.0, 4.0, -3.0, -1.0], [-36.0, -3.0, 36.0, -3.0], [3.0, -1.0, -3.0, 4.0]];
const STRAIGHT: [[f64; 4]; 4] = [[30.0, 0.0, -30.0, 0.0], [0.0; 4], [-30.0, 0.0, 30.0, 0.0], [0.0; 4]];

impl Strip {
    pub(super) fn hinged(member: usize, length: f64, [from, to]: [Option<usize>; 2]) -> Self {
        Self { member, is_beam: false, length, direction: [1.0, 0.0], dofs: [from, None, None, to, None, None] }
    }

    /// Its stiffness for this `E I` and `G J`.
    pub(super) fn elastic(&self, bending: f64, torsion: f64) -> Matrix {
        if !self.is_beam {
            return Matrix::default();
        }
        let mut matrix = self.scaled(&BENDING, bending / self.length.powi(3));
        let twisting = torsion / self.length;
        (matrix[4][4], matrix[4][5], matrix[5][4], matrix[5][5]) = (twisting, -twisting, -twisting, twisting);
        matrix
    }

    /// The stiffness that this axial force adds. A member in tension is taken as straight, which is the safe side: a
    /// cubic would overrate a slender one.
    pub(super) fn geometric(&self, force: f64) -> Matrix {
        self.scaled(if self.is_beam && force < 0.0 { &CURVED } else { &STRAIGHT }, force / (30.0 * self.length))
    }

    fn scaled(&self, numbers: &[[f64; 4]; 4], factor: f64) -> Matrix {
        let scales = [1.0, self.length, 1.0, self.length];
        let mut matrix = Matrix::default();
        for (row, column) in (0..16).map(|index| (index / 4, index % 4)) {
            matrix[row][column] = factor * numbers[row][column] * scales[row] * scales[column];
        }
        matrix
    }

    /// Each degree of freedom, with the two of the strip's own motions that it makes and how much of each.
    fn motions(&self) -> impl Iterator<Item = (usize, [(usize, f64); 2])> + Clone {
        let [cos, sin] = self.direction;
        let shares = (0..2).flat_map(move |end| {
            let (displacement, slope, twist) = (2 * end, 2 * end + 1, 4 + end);
            [[(displacement, 1.0), (twist, 0.0)], [(slope, cos), (twist, -sin)], [(slope, sin), (twist, cos)]]
        });
        self.dofs.into_iter().zip(shares).filter_map(|(dof, shares)| Some((dof?, shares)))
    }

    /// Gives `take` each entry that joins two degrees of freedom, on the diagonal or below it.
    pub(super) fn for_each_entry(&self, matrix: &Matrix, mut take: impl FnMut(usize, usize, f64)) {
        for (row, [(a, of_a), (b, of_b)]) in self.motions() {
            for (column, shares) in self.motions().filter(|&(column, _)| column <= row) {
                let terms = shares.iter().map(|&(own, share)| share * (of_a * matrix[a][own] + of_b * matrix[b][own]));
                take(row, column, terms.sum());
            }
        }
    }

    /// `xᵀ K x`.
    pub(super) fn energy(&self, matrix: &Matrix, mode: &[f64]) -> f64 {
        let mut energy = 0.0;
        self.for_each_entry(matrix, |row, column, entry| {
            energy += mode[row] * entry * mode[column] * if row == column { 1.0 } else { 2.0 };
        });
        energy
    }
}
