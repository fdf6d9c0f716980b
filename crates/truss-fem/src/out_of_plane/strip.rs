//! One member, as it moves out of the plane.

/// A member with its stiffness out of the plane.
#[derive(Clone, Copy, Debug)]
pub struct Strip {
    /// Its index in the truss.
    pub member: usize,
    /// The index of its run. A member that is in none is hinged at both ends.
    pub run: Option<usize>,
    pub(super) length: f64,
    /// The displacement and the slope at one end, and then at the other. `None` where held, or for a hinged end's slope.
    pub(super) dofs: [Option<usize>; 4],
}

pub(super) type Matrix = [[f64; 4]; 4];

const BENDING: Matrix =
    [[12.0, 6.0, -12.0, 6.0], [6.0, 4.0, -6.0, 2.0], [-12.0, -6.0, 12.0, -6.0], [6.0, 2.0, -6.0, 4.0]];
/// In thirtieths: the geometric stiffness of a cubic, and that of a straight line.
const CURVED: Matrix =
    [[36.0, 3.0, -36.0, 3.0], [3.0, 4.0, -3.0, -1.0], [-36.0, -3.0, 36.0, -3.0], [3.0, -1.0, -3.0, 4.0]];
const STRAIGHT: Matrix = [[30.0, 0.0, -30.0, 0.0], [0.0; 4], [-30.0, 0.0, 30.0, 0.0], [0.0; 4]];

impl Strip {
    /// Its stiffness in bending, for this `E I`.
    pub(super) fn bending(&self, rigidity: f64) -> Matrix {
        self.scaled(&BENDING, if self.run.is_some() { rigidity / self.length.powi(3) } else { 0.0 })
    }

    /// The stiffness that this axial force adds. A member in tension is taken as straight, which is the safe side: a
    /// cubic would overrate a slender one.
    pub(super) fn geometric(&self, force: f64) -> Matrix {
        self.scaled(if self.run.is_some() && force < 0.0 { &CURVED } else { &STRAIGHT }, force / (30.0 * self.length))
    }

    /// The numbers are for slopes times the length.
    fn scaled(&self, numbers: &Matrix, factor: f64) -> Matrix {
        let scales = [1.0, self.length, 1.0, self.length];
        std::array::from_fn(|row| {
            std::array::from_fn(|column| factor * numbers[row][column] * scales[row] * scales[column])
        })
    }

    /// Each entry that joins two degrees of freedom, with those.
    pub(super) fn entries(&self, matrix: Matrix) -> impl Iterator<Item = (usize, usize, f64)> {
        let dofs = self.dofs;
        (0..16).filter_map(move |index| Some((dofs[index / 4]?, dofs[index % 4]?, matrix[index / 4][index % 4])))
    }

    /// `xᵀ K x`.
    pub(super) fn energy(&self, matrix: Matrix, mode: &[f64]) -> f64 {
        self.entries(matrix).map(|(row, column, entry)| mode[row] * entry * mode[column]).sum()
    }
}
