use serde::{Deserialize, Serialize};

use super::catalog::Catalog;
use super::geometry::{Member, Node, Support};
use super::group::Group;
use super::id::Id;
use super::limits::{DisplacementLimit, DistinctSizes, FrequencyLimit};
use super::loads::{Combination, LoadCase, Mass};
use super::material::{Material, PartialFactors};
use super::restraints::LateralRestraints;
use super::setters::{adders, setters};
use super::shape::ShapeVariable;
use super::unit_names::UnitNames;
use super::version::Version;

/// A truss with its loads, its limits and the sizes that its members may take. Parts refer to each other by name.
///
/// Nothing is checked here: `truss_sizing::Model::new` finds every fault at once. It serialises as a model file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename = "ModelFile", deny_unknown_fields)]
pub struct Description {
    pub(crate) version: Version,
    /// The units of every number.
    pub units: UnitNames,
    /// The materials.
    pub materials: Vec<Material>,
    /// The joints.
    pub nodes: Vec<Node>,
    /// At most one for each node.
    pub supports: Vec<Support>,
    /// The groups of members.
    pub groups: Vec<Group>,
    /// The bars.
    pub members: Vec<Member>,
    /// The title of its results.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// What it is, in a few sentences.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// The loads.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub load_cases: Vec<LoadCase>,
    /// Without any, each load case is checked alone and without factors.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub combinations: Vec<Combination>,
    /// Where several limit one displacement, the tightest holds.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub displacement_limits: Vec<DisplacementLimit>,
    /// Masses added for the frequencies.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub masses: Vec<Mass>,
    /// Limits on the natural frequencies.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub frequency_limits: Vec<FrequencyLimit>,
    /// The partial factors of EN 1993, where they are not the recommended ones.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub partial_factors: Option<PartialFactors>,
    /// Catalogues of your own.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub catalogs: Vec<Catalog>,
    /// The axis against which gravity acts, such as `y` or `-z`. Default: the last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub up: Option<String>,
    /// What was assumed in making it, as sentences. Every result repeats them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub assumptions: Vec<String>,
    /// The least factor on the loads of any strength case at which the whole truss may buckle.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_buckling_factor: Option<f64>,
    /// `welded` or `unchecked`. Unless it is `unchecked`, the joints that EN 1993-1-8 covers are limits.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub joints: Option<String>,
    /// `system`, the default, or `welded` for the shorter lengths that annex BB of EN 1993-1-1 gives welded tubes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub buckling_lengths: Option<String>,
    /// Where a plane truss is held out of its plane. Default: at its supports alone if a group has a code, and
    /// otherwise at every node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub lateral_restraints: Option<LateralRestraints>,
    /// Variables that move the nodes. The nodes' own coordinates are then the starting geometry.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shape: Vec<ShapeVariable>,
    /// The least length of a member whose length the shape changes. Default: a hundredth of the shortest as drawn.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_member_length: Option<f64>,
    /// Caps on the number of different sizes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub max_distinct_sizes: Vec<DistinctSizes>,
}

impl Description {
    /// An empty description in these units.
    pub fn new(units: UnitNames) -> Self {
        Self { units, ..Self::default() }
    }

    /// Sets [`lateral_restraints`](Self::lateral_restraints) to these nodes.
    #[must_use]
    pub fn with_lateral_restraints(self, nodes: impl IntoIterator<Item = impl Into<Id>>) -> Self {
        self.with_held(LateralRestraints::Nodes(nodes.into_iter().map(Into::into).collect()))
    }

    setters! {
        with_name => name: impl Into<String>,
        with_up => up: impl Into<String>,
        with_min_buckling_factor => min_buckling_factor: f64,
        with_joints => joints: impl Into<String>,
        with_buckling_lengths => buckling_lengths: impl Into<String>,
        with_held => lateral_restraints: LateralRestraints,
        with_min_member_length => min_member_length: f64,
    }

    adders! {
        with_materials => materials: Material,
        with_nodes => nodes: Node,
        with_supports => supports: Support,
        with_groups => groups: Group,
        with_members => members: Member,
        with_load_cases => load_cases: LoadCase,
        with_combinations => combinations: Combination,
        with_displacement_limits => displacement_limits: DisplacementLimit,
        with_frequency_limits => frequency_limits: FrequencyLimit,
        with_catalogs => catalogs: Catalog,
        with_assumptions => assumptions: impl Into<String>,
        with_shape => shape: ShapeVariable,
        with_max_distinct_sizes => max_distinct_sizes: DistinctSizes,
    }
}
