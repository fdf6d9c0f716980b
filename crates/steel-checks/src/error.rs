/// A section that cannot exist as described.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("section {section:?} {fault}")]
pub struct SectionError {
    /// Its name.
    pub section: String,
    /// What is wrong with it.
    pub fault: SectionFault,
}

/// What is wrong with a section. The message continues a sentence about it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum SectionFault {
    /// The name gives no shape and dimensions.
    #[error("is not named as tables name one, such as \"CHS 60.3x4\", \"HEB 340\" or \"L4X4X1/2\"")]
    UnknownName,
    /// A dimension or a property is not a finite number above 0.
    #[error("has {property} {value}, which must be above 0")]
    NotPositive {
        /// Which one.
        property: &'static str,
        /// The value given.
        value: f64,
    },
    /// The class is not one of EN 1993-1-1.
    #[error("needs a class of 1, 2, 3 or 4")]
    UnknownClass,
    /// The walls leave no room inside.
    #[error("has a wall too thick for its width")]
    WallTooThick,
    /// There is nothing to take the area from.
    #[error("needs an area, or a shape with its dimensions")]
    NoArea,
    /// The stated area is far from that of the dimensions.
    #[error("has area {stated}, but its dimensions give {computed:.4} {unit}; check the units")]
    AreaDisagrees {
        /// The area given.
        stated: f64,
        /// The area of the dimensions.
        computed: f64,
        /// The unit of both.
        unit: String,
    },
    /// The stated radius of gyration is far from that of the dimensions.
    #[error(
        "has a radius of gyration of {stated}, but its dimensions give {computed:.4} {unit} about the weakest axis; \
         check the units and the axis"
    )]
    RadiusDisagrees {
        /// The radius given.
        stated: f64,
        /// The radius of the dimensions.
        computed: f64,
        /// The unit of both.
        unit: String,
    },
    /// No real section of its class has this radius of gyration with this area.
    #[error(
        "cannot have a radius of gyration of {radius:.3e} {length_unit} with an area of {area:.3e} {area_unit}; check the units"
    )]
    ImplausibleRadius {
        /// The radius of gyration.
        radius: f64,
        /// Its unit.
        length_unit: String,
        /// The area.
        area: f64,
        /// Its unit.
        area_unit: String,
    },
}

/// Why the checks do not cover a member. The message continues a sentence about its section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Objection {
    /// The length or the area is not above 0.
    #[error("needs a length and an area above 0")]
    NoSize,
    /// A check needs the radius of gyration, and neither the section nor a rule gives it.
    #[error("has no radius_of_gyration")]
    NoRadiusOfGyration,
    /// EN 1993 needs the class.
    #[error("cannot be classified; give its shape and dimensions, or its class")]
    ClassUnknown,
    /// The walls buckle before they yield, by EN 1993, and no effective area is known.
    #[error(
        "is class 4 in this steel, which EN1993 covers only for a rectangular tube, an I section or an angle with its dimensions"
    )]
    Class4,
    /// EN 1993 needs the buckling curve.
    #[error("has no buckling curve")]
    NoBucklingCurve,
    /// AISC needs to know whether the walls are slender.
    #[error("cannot be classified; give its shape and dimensions, or say whether it is slender")]
    WallsUnknown,
    /// The walls buckle before they yield, by AISC, and no effective area is known.
    #[error("has slender walls in this steel, for which its code gives no effective area")]
    SlenderWalls,
    /// Its shape lacks the part that is connected.
    #[error("has no such part as its connection is by")]
    WrongConnection,
    /// The checks need this measure of the connection.
    #[error("needs the {0} of its connection")]
    ConnectionLacks(&'static str),
    /// The holes do not fit, or the connection is too short for the section.
    #[error(
        "has no room for its connection: a leg must be two holes wide beside the other, and a slot or a weld about as \
         long as the section is wide; check the units"
    )]
    NoRoomForConnection,
    /// The connection bends it, which is not checked.
    #[error(
        "is bent by its connection, which is not checked; so is any channel by its web, tee by its flange, or angle \
         in compression on one bolt"
    )]
    EccentricConnection,
    /// AISC 360, E5 does not cover the angle.
    #[error(
        "is beyond the rule for an angle connected by one leg, which ends at a slenderness of 200 and legs of 1.7 to 1; \
         a connection by the whole section has no such limit"
    )]
    BeyondSingleAngleRule,
    /// The checks of bending need the section's moduli.
    #[error("cannot be checked in bending; give its shape and dimensions")]
    NoShape,
}

/// A setting of the checks that is out of range.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{setting} is {value}, but must be {expected}")]
pub struct SettingError {
    /// The setting.
    pub setting: &'static str,
    /// The value given.
    pub value: f64,
    /// The values allowed.
    pub expected: &'static str,
}
