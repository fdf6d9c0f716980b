use std::fmt;

use serde::Serialize;

/// The name of a limit that a design must meet. Most are checks of one member, and the rest of a whole structure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Check {
    /// A plain limit on the stress in tension.
    TensionLimit,
    /// A plain limit on the stress in compression.
    CompressionLimit,
    /// Euler's buckling stress, from the area and a coefficient for the shape.
    EulerBuckling,
    /// A limit on `K L / r`.
    Slenderness,
    /// EN 1993-1-1, 6.2.3: yielding of the gross section.
    En1993Yield,
    /// EN 1993-1-1, 6.2.3: rupture of the net section.
    En1993Rupture,
    /// EN 1993-1-1, 6.2.4: the section in compression.
    En1993Compression,
    /// EN 1993-1-1, 6.3.1: flexural buckling.
    En1993Buckling,
    /// AISC 360, D2: tensile yielding.
    Aisc360Yield,
    /// AISC 360, D2: tensile rupture.
    Aisc360Rupture,
    /// AISC 360, E3: flexural buckling.
    Aisc360Buckling,
    /// AISC ASD 1989, D1: the gross section.
    AsdYield,
    /// AISC ASD 1989, D1: the net section.
    AsdRupture,
    /// AISC ASD 1989, E2: compression.
    AsdCompression,
    /// A displacement limit.
    Displacement,
    /// A limit on a natural frequency.
    Frequency,
    /// The code has no check for the section under its forces.
    NotCovered,
    /// The displacements must be small enough for a linear analysis.
    LinearAnalysis,
    /// A lower limit on the factor at which the whole truss buckles.
    GlobalBuckling,
    /// With large displacements, the truss must have a stable equilibrium all the way to its full load.
    SnapThrough,
    /// With large displacements, no utilisation may be far above 1.
    SecondOrder,
    /// EN 1993-1-1, 6.3.1.4: torsional and torsional-flexural buckling.
    En1993TorsionalBuckling,
    /// EN 1993-1-1, BB.1.2: buckling of an angle that is connected by one leg.
    En1993AngleBuckling,
    /// EN 1993-1-8, 3.10.3 and 4.13: the end of an angle that is connected by one leg.
    En1993AngleEnd,
    /// AISC 360, E4: torsional and flexural-torsional buckling.
    Aisc360TorsionalBuckling,
    /// AISC 360, E5: buckling of an angle that is connected by one leg.
    Aisc360AngleBuckling,
    /// Members between lateral restraints must be stiff enough for the struts that lean on them.
    LateralStiffness,
    /// The least length of a member whose length is chosen.
    MemberLength,
    /// The least angle between members whose directions are chosen.
    MemberAngle,
    /// A cap on the number of different sizes.
    DistinctSizes,
    /// A member without a code must stay below the yield stress, where others have one.
    Yield,
    /// A plain limit on the stress from the axial force and the moments together.
    BendingStress,
    /// EN 1993-1-1, 6.2.6, and EN 1993-1-5 for a thin web: shear.
    En1993Shear,
    /// EN 1993-1-1, 6.2.5 and 6.2.8 to 6.2.10: a cross-section in bending, with its axial force and shear.
    En1993Bending,
    /// EN 1993-1-1, 6.3.2: lateral-torsional buckling.
    En1993LateralBuckling,
    /// EN 1993-1-1, 6.3.3: buckling under bending and compression.
    En1993BendingAndCompression,
    /// EN 1993-1-1, 6.3.3 without compression, which adds up the bending about both axes.
    En1993MemberBending,
    /// AISC 360, chapter G: shear.
    Aisc360Shear,
    /// AISC 360, chapter F: bending without an axial force.
    Aisc360Bending,
    /// AISC 360, H1: bending and axial force.
    Aisc360BendingAndAxial,
    /// AISC 360, F10 and H2: a single angle under bending and axial force.
    Aisc360AngleBending,
}

impl fmt::Display for Check {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::TensionLimit => "tension limit",
            Self::CompressionLimit => "compression limit",
            Self::EulerBuckling => "Euler buckling",
            Self::Slenderness => "slenderness",
            Self::En1993Yield => "EN1993 6.2.3 yield",
            Self::En1993Rupture => "EN1993 6.2.3 rupture",
            Self::En1993Compression => "EN1993 6.2.4 compression",
            Self::En1993Buckling => "EN1993 6.3.1 buckling",
            Self::Aisc360Yield => "AISC360 D2 yield",
            Self::Aisc360Rupture => "AISC360 D2 rupture",
            Self::Aisc360Buckling => "AISC360 E3 buckling",
            Self::AsdYield => "AISC-ASD D1 yield",
            Self::AsdRupture => "AISC-ASD D1 rupture",
            Self::AsdCompression => "AISC-ASD E2 compression",
            Self::Displacement => "displacement",
            Self::Frequency => "frequency",
            Self::NotCovered => "not covered",
            Self::LinearAnalysis => "linear analysis",
            Self::GlobalBuckling => "global buckling",
            Self::SnapThrough => "snap-through",
            Self::SecondOrder => "second-order effects",
            Self::En1993TorsionalBuckling => "EN1993 6.3.1.4 torsional buckling",
            Self::En1993AngleBuckling => "EN1993 BB.1.2 angle buckling",
            Self::En1993AngleEnd => "EN1993-1-8 angle by one leg",
            Self::Aisc360TorsionalBuckling => "AISC360 E4 torsional buckling",
            Self::LateralStiffness => "lateral stiffness",
            Self::Yield => "yield",
            Self::MemberLength => "member length",
            Self::MemberAngle => "member angle",
            Self::DistinctSizes => "distinct sizes",
            Self::Aisc360AngleBuckling => "AISC360 E5 angle buckling",
            Self::BendingStress => "stress with bending",
            Self::En1993Shear => "EN1993 6.2.6 shear",
            Self::En1993Bending => "EN1993 6.2.9 section in bending",
            Self::En1993LateralBuckling => "EN1993 6.3.2 lateral-torsional buckling",
            Self::En1993BendingAndCompression => "EN1993 6.3.3 bending and compression",
            Self::En1993MemberBending => "EN1993 6.3.3 member in bending",
            Self::Aisc360Shear => "AISC360 G shear",
            Self::Aisc360Bending => "AISC360 F bending",
            Self::Aisc360BendingAndAxial => "AISC360 H1 bending and axial force",
            Self::Aisc360AngleBending => "AISC360 H2 angle in bending",
        })
    }
}
