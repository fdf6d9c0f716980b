//! What makes a member a beam.

/// How one end of a beam meets its node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum End {
    /// It turns with the node, and so with every other rigid end there.
    #[default]
    Rigid,
    /// It passes on no moment and no torque, as in a ball joint.
    Hinged,
    /// It passes on no moment, and something outside the structure keeps it from twisting.
    Forked,
}

/// A member that bends and, in space, twists. Shear does not deform it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Beam {
    /// At its first node and at its second.
    pub ends: [End; 2],
    /// Whether its axial force and its mass act on its bow. If not, they act on the straight line between its nodes, as
    /// a bar's do. That suits a member whose own buckling is checked by a design code.
    pub bows: bool,
}

impl Default for Beam {
    /// Rigid at both ends, and free to bow.
    fn default() -> Self {
        Self { ends: [End::Rigid; 2], bows: true }
    }
}

/// What a beam's section has besides its area, in the fourth power of the length.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inertia {
    /// The second moments of area against deflection along the section's height, and along its width. A plane structure
    /// uses only the first.
    pub bending: [f64; 2],
    /// St Venant's constant, which only a structure in space uses.
    pub torsion: f64,
}

impl Inertia {
    /// For a plane structure.
    pub fn in_plane(second_moment: f64) -> Self {
        Self { bending: [second_moment, 0.0], torsion: 0.0 }
    }

    /// Each of its numbers times a factor.
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        Self { bending: self.bending.map(|moment| factor * moment), torsion: factor * self.torsion }
    }
}
