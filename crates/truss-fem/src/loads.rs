//! A [`Loading`] checked against a truss, and laid out as fields.

use crate::geometry::Geometry;
use crate::loading::{FactoredCase, LineLoad};
use crate::vector::accumulate;
use crate::{Error, LoadCase, Loading};

/// The loads of an analysis. A *result* is what is reported: a combination or, if there are none, a solved case.
#[derive(Debug)]
pub(crate) struct Loads {
    /// The cases to solve.
    pub solved: Vec<CaseLoads>,
    /// Empty if the solved cases are the results.
    pub combinations: Vec<Vec<FactoredCase>>,
    pub held_dofs: Vec<usize>,
    /// Each result's [`Imposed::elongations`], result after result. Empty if no case imposes anything.
    pub free_elongations: Vec<f64>,
    /// For the derivatives of the loads that follow the shape.
    pub given: Loading,
}

#[derive(Clone, Debug)]
pub(crate) struct CaseLoads {
    /// A field, without the members' weight.
    pub forces: Vec<f64>,
    pub gravity: [f64; 3],
    pub imposed: Option<Imposed>,
}

/// Strains and settlements.
#[derive(Clone, Debug)]
pub(crate) struct Imposed {
    /// How much longer each member would be if nothing held it.
    pub elongations: Vec<f64>,
    /// A field of the displacements that rigid supports impose.
    pub settlements: Vec<f64>,
    /// A field of the forces in the springs while no free dof moves, as loads.
    pub spring_forces: Vec<f64>,
}

/// Adds a vector of a case's input to `sums`.
fn add_checked(sums: &mut [f64], factor: f64, vector: &[f64], dimension: usize, case: usize) -> Result<(), Error> {
    Error::check_length("components in every load", dimension, vector.len())?;
    accumulate(sums, factor, vector);
    sums[..dimension].iter().try_for_each(|&sum| Error::check_finite("load in case", case, sum))
}

impl CaseLoads {
    fn new(geometry: &Geometry, index: usize, given: &LoadCase) -> Result<Self, Error> {
        let dimension = geometry.dimension;
        let mut forces = vec![0.0; geometry.field_len()];
        for force in &given.forces {
            Error::check_index("node", force.node, geometry.nodes())?;
            add_checked(&mut forces[force.node * dimension..], 1.0, &force.components, dimension, index)?;
        }
        for load in &given.line_loads {
            let half_length = 0.5 * loaded_length(geometry, load)?;
            for end in geometry.bars[load.member].ends {
                add_checked(&mut forces[end * dimension..], half_length, &load.components, dimension, index)?;
            }
        }
        let mut gravity = [0.0; 3];
        if let Some(acceleration) = &given.gravity {
            add_checked(&mut gravity, 1.0, acceleration, dimension, index)?;
        }
        let imposes = !(given.settlements.is_empty() && given.temperatures.is_empty() && given.misfits.is_empty());
        let imposed = imposes.then(|| Imposed::new(geometry, index, given)).transpose()?;
        Ok(Self { forces, gravity, imposed })
    }
}

pub(crate) fn loaded_length(geometry: &Geometry, load: &LineLoad) -> Result<f64, Error> {
    Error::check_index("member", load.member, geometry.bars.len())?;
    let bar = &geometry.bars[load.member];
    let Some(axis) = load.seen_along else { return Ok(bar.length) };
    Error::check_index("axis", axis as usize, geometry.dimension)?;
    let mut seen = bar.cosines;
    seen[axis as usize] = 0.0;
    Ok(bar.length * crate::vector::dot(seen, seen).sqrt())
}

impl Imposed {
    fn new(geometry: &Geometry, index: usize, given: &LoadCase) -> Result<Self, Error> {
        let dimension = geometry.dimension;
        let mut elongations = vec![0.0; geometry.bars.len()];
        for &(member, change) in &given.temperatures {
            Error::check_index("member", member, elongations.len())?;
            elongations[member] += geometry.materials[member].thermal_expansion * change * geometry.bars[member].length;
        }
        for &(member, length) in &given.misfits {
            Error::check_index("member", member, elongations.len())?;
            elongations[member] += length;
        }
        elongations.iter().try_for_each(|&elongation| Error::check_finite("strain in case", index, elongation))?;

        let mut ground = vec![0.0; geometry.field_len()];
        for settlement in &given.settlements {
            Error::check_index("node", settlement.node, geometry.nodes())?;
            add_checked(&mut ground[settlement.node * dimension..], 1.0, &settlement.components, dimension, index)?;
        }
        let mut not_followed = ground.clone();
        geometry.keep_free_part(&mut not_followed);
        let mut spring_forces = vec![0.0; ground.len()];
        geometry.add_spring_forces(&not_followed, &mut spring_forces);
        let mut settlements = ground;
        accumulate(&mut settlements, -1.0, &not_followed);
        Ok(Self { elongations, settlements, spring_forces })
    }

    fn add(sum: &mut Option<Self>, factor: f64, term: &Self) {
        let sum = sum.get_or_insert_with(|| Self {
            elongations: vec![0.0; term.elongations.len()],
            settlements: vec![0.0; term.settlements.len()],
            spring_forces: vec![0.0; term.spring_forces.len()],
        });
        accumulate(&mut sum.elongations, factor, &term.elongations);
        accumulate(&mut sum.settlements, factor, &term.settlements);
        accumulate(&mut sum.spring_forces, factor, &term.spring_forces);
    }
}

impl Loads {
    pub fn new(geometry: &Geometry, loading: &Loading) -> Result<Self, Error> {
        let mut solved = Vec::with_capacity(loading.cases.len());
        for (index, given) in loading.cases.iter().enumerate() {
            solved.push(CaseLoads::new(geometry, index, given)?);
        }
        for term in loading.combinations.iter().flatten() {
            Error::check_index("load case", term.case, solved.len())?;
            Error::check_finite("factor on case", term.case, term.factor)?;
        }
        let held_dofs = geometry.held_dofs().collect();
        let combinations = loading.combinations.clone();
        let mut loads = Self { solved, combinations, held_dofs, free_elongations: Vec::new(), given: loading.clone() };
        // Superposition saves solves only when the combinations outnumber the cases, and fails if members go slack.
        let superposes = loads.combinations.len() > loads.solved.len() && geometry.ties.is_empty();
        if !loads.combinations.is_empty() && !superposes {
            loads.solved = (0..loads.results()).map(|result| loads.applied(geometry, result)).collect();
            loads.combinations.clear();
        }
        if loads.solved.iter().any(|case| case.imposed.is_some()) {
            let of_result = |result| match loads.applied(geometry, result).imposed {
                Some(imposed) => imposed.elongations,
                None => vec![0.0; geometry.bars.len()],
            };
            loads.free_elongations = (0..loads.results()).flat_map(of_result).collect();
        }
        Ok(loads)
    }

    /// Whether any case has strains or settlements.
    #[inline]
    pub fn imposes(&self) -> bool {
        !self.free_elongations.is_empty()
    }

    /// The number of results.
    #[inline]
    pub fn results(&self) -> usize {
        if self.combinations.is_empty() { self.solved.len() } else { self.combinations.len() }
    }

    /// The loads behind one result.
    pub fn applied(&self, geometry: &Geometry, result: usize) -> CaseLoads {
        let Some(terms) = self.combinations.get(result) else { return self.solved[result].clone() };
        let mut forces = vec![0.0; geometry.field_len()];
        let mut imposed = None;
        for &FactoredCase { case, factor } in terms {
            accumulate(&mut forces, factor, &self.solved[case].forces);
            if let Some(term) = &self.solved[case].imposed {
                Imposed::add(&mut imposed, factor, term);
            }
        }
        CaseLoads { forces, gravity: self.gravity(result), imposed }
    }

    /// The gravity behind one result.
    pub fn gravity(&self, result: usize) -> [f64; 3] {
        let Some(terms) = self.combinations.get(result) else { return self.solved[result].gravity };
        std::array::from_fn(|axis| terms.iter().map(|term| term.factor * self.solved[term.case].gravity[axis]).sum())
    }
}
