use serde::{Deserialize, Serialize};

use super::catalog::Catalog;
use super::geometry::{Member, Node, Support};
use super::group::Group;
use super::id::Id;
use super::limits::{DisplacementLimit, DistinctSizes, FrequencyLimit};
use super::loads::{Combination, LoadCase, Mass};
use super::material::{Material, PartialFactors};
use super::restraints::LateralRestraints;
use super::shape::ShapeVariable;
use super::unit_names::UnitNames;
use super::version::{self, VERSION};

/// A truss with its loads, its limits and the sizes that its members may take. Parts refer to each other by name.
///
/// Nothing is checked here: `truss_sizing::Model::new` finds every fault at once. It serialises as a model file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "ModelFile", deny_unknown_fields)]
#[non_exhaustive]
pub struct Description {
    #[serde(deserialize_with = "version::deserialize")]
    version: u32,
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
    /// Those of EN 1993, where they are not the recommended ones.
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
        Self {
            version: VERSION,
            units,
            materials: Vec::new(),
            nodes: Vec::new(),
            supports: Vec::new(),
            groups: Vec::new(),
            members: Vec::new(),
            name: None,
            description: None,
            load_cases: Vec::new(),
            combinations: Vec::new(),
            displacement_limits: Vec::new(),
            masses: Vec::new(),
            frequency_limits: Vec::new(),
            partial_factors: None,
            catalogs: Vec::new(),
            up: None,
            assumptions: Vec::new(),
            min_buckling_factor: None,
            joints: None,
            lateral_restraints: None,
            shape: Vec::new(),
            min_member_length: None,
            max_distinct_sizes: Vec::new(),
        }
    }

    /// Adds to [`materials`](Self::materials).
    #[must_use]
    pub fn with_materials(mut self, materials: impl IntoIterator<Item = Material>) -> Self {
        self.materials.extend(materials);
        self
    }

    /// Adds to [`nodes`](Self::nodes).
    #[must_use]
    pub fn with_nodes(mut self, nodes: impl IntoIterator<Item = Node>) -> Self {
        self.nodes.extend(nodes);
        self
    }

    /// Adds to [`supports`](Self::supports).
    #[must_use]
    pub fn with_supports(mut self, supports: impl IntoIterator<Item = Support>) -> Self {
        self.supports.extend(supports);
        self
    }

    /// Adds to [`groups`](Self::groups).
    #[must_use]
    pub fn with_groups(mut self, groups: impl IntoIterator<Item = Group>) -> Self {
        self.groups.extend(groups);
        self
    }

    /// Adds to [`members`](Self::members).
    #[must_use]
    pub fn with_members(mut self, members: impl IntoIterator<Item = Member>) -> Self {
        self.members.extend(members);
        self
    }

    /// Sets [`name`](Self::name).
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets [`description`](Self::description).
    #[must_use]
    pub fn with_description(mut self, description: impl Into<String>) -> Self {
        self.description = Some(description.into());
        self
    }

    /// Adds to [`load_cases`](Self::load_cases).
    #[must_use]
    pub fn with_load_cases(mut self, load_cases: impl IntoIterator<Item = LoadCase>) -> Self {
        self.load_cases.extend(load_cases);
        self
    }

    /// Adds to [`combinations`](Self::combinations).
    #[must_use]
    pub fn with_combinations(mut self, combinations: impl IntoIterator<Item = Combination>) -> Self {
        self.combinations.extend(combinations);
        self
    }

    /// Adds to [`displacement_limits`](Self::displacement_limits).
    #[must_use]
    pub fn with_displacement_limits(
        mut self,
        displacement_limits: impl IntoIterator<Item = DisplacementLimit>,
    ) -> Self {
        self.displacement_limits.extend(displacement_limits);
        self
    }

    /// Adds to [`masses`](Self::masses).
    #[must_use]
    pub fn with_masses(mut self, masses: impl IntoIterator<Item = Mass>) -> Self {
        self.masses.extend(masses);
        self
    }

    /// Adds to [`frequency_limits`](Self::frequency_limits).
    #[must_use]
    pub fn with_frequency_limits(mut self, frequency_limits: impl IntoIterator<Item = FrequencyLimit>) -> Self {
        self.frequency_limits.extend(frequency_limits);
        self
    }

    /// Sets [`partial_factors`](Self::partial_factors).
    #[must_use]
    pub fn with_partial_factors(mut self, partial_factors: PartialFactors) -> Self {
        self.partial_factors = Some(partial_factors);
        self
    }

    /// Adds to [`catalogs`](Self::catalogs).
    #[must_use]
    pub fn with_catalogs(mut self, catalogs: impl IntoIterator<Item = Catalog>) -> Self {
        self.catalogs.extend(catalogs);
        self
    }

    /// Sets [`up`](Self::up).
    #[must_use]
    pub fn with_up(mut self, up: impl Into<String>) -> Self {
        self.up = Some(up.into());
        self
    }

    /// Adds to [`assumptions`](Self::assumptions).
    #[must_use]
    pub fn with_assumptions(mut self, assumptions: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.assumptions.extend(assumptions.into_iter().map(Into::into));
        self
    }

    /// Sets [`min_buckling_factor`](Self::min_buckling_factor).
    #[must_use]
    pub fn with_min_buckling_factor(mut self, min_buckling_factor: f64) -> Self {
        self.min_buckling_factor = Some(min_buckling_factor);
        self
    }

    /// Sets [`joints`](Self::joints).
    #[must_use]
    pub fn with_joints(mut self, joints: impl Into<String>) -> Self {
        self.joints = Some(joints.into());
        self
    }

    /// Sets [`lateral_restraints`](Self::lateral_restraints) to these nodes.
    #[must_use]
    pub fn with_lateral_restraints(self, nodes: impl IntoIterator<Item = impl Into<Id>>) -> Self {
        self.with_held(nodes.into_iter().map(Into::into).collect())
    }

    /// Sets [`lateral_restraints`](Self::lateral_restraints).
    #[must_use]
    pub fn with_held(mut self, restraints: LateralRestraints) -> Self {
        self.lateral_restraints = Some(restraints);
        self
    }

    /// Adds to [`shape`](Self::shape).
    #[must_use]
    pub fn with_shape(mut self, variables: impl IntoIterator<Item = ShapeVariable>) -> Self {
        self.shape.extend(variables);
        self
    }

    /// Sets [`min_member_length`](Self::min_member_length).
    #[must_use]
    pub fn with_min_member_length(mut self, min_member_length: f64) -> Self {
        self.min_member_length = Some(min_member_length);
        self
    }

    /// Adds to [`max_distinct_sizes`](Self::max_distinct_sizes).
    #[must_use]
    pub fn with_max_distinct_sizes(mut self, caps: impl IntoIterator<Item = DistinctSizes>) -> Self {
        self.max_distinct_sizes.extend(caps);
        self
    }
}
