//! A [`Loading`] checked against a truss, and laid out as fields.

use super::geometry::Geometry;
use super::loading::{LineLoad, LoadCase, Loading};
use crate::Error;
use crate::element::{Element, Imposition, Vector, padded};
use crate::slices::accumulate;

/// The loads of an analysis. A *result* is what is reported: a combination or, if there are none, a solved case.
#[derive(Debug)]
pub(crate) struct Loads {
    /// The cases to solve.
    pub solved: Vec<CaseLoads>,
    /// Each has pairs of a solved case and its factor. Empty if the solved cases are the results.
    pub combinations: Vec<Vec<(usize, f64)>>,
    pub held_dofs: Vec<usize>,
    /// Each result's [`Imposed::elongations`], result after result. Empty if no case imposes anything.
    pub free_elongations: Vec<f64>,
    /// The loading as it was given, for the loads that change with the shape.
    pub given: Loading,
}

#[derive(Clone, Debug)]
pub(crate) struct CaseLoads {
    /// A field, without the members' weight.
    pub forces: Vec<f64>,
    pub gravity: Vector,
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

fn checked_vector(geometry: &Geometry, components: &[f64]) -> Result<Vector, Error> {
    Error::check_length("components in every load", geometry.dofs.dimension, components.len())?;
    Ok(padded(components))
}

/// The field that has these vectors at their nodes.
fn nodal_field(geometry: &Geometry, vectors: &[(usize, Vec<f64>)]) -> Result<Vec<f64>, Error> {
    let mut field = vec![0.0; geometry.dofs.len()];
    for (node, components) in vectors {
        Error::check_index("node", *node, geometry.dofs.nodes)?;
        geometry.dofs.translation(*node).add(checked_vector(geometry, components)?, &mut field);
    }
    Ok(field)
}

impl CaseLoads {
    fn new(geometry: &Geometry, case: usize, given: &LoadCase) -> Result<Self, Error> {
        let mut forces = nodal_field(geometry, &given.forces)?;
        for load in &given.line_loads {
            let (vector, length) = (checked_vector(geometry, &load.components)?, loaded_length(geometry, load)?);
            geometry.members[load.member].add_line_load(vector, length, &mut forces);
        }
        Error::check_all_finite("load in case", case, &forces)?;
        let gravity = given.gravity.as_ref().map_or(Ok(Vector::zeros()), |given| checked_vector(geometry, given))?;
        Error::check_all_finite("load in case", case, gravity.as_slice())?;
        let imposes = !(given.settlements.is_empty() && given.temperatures.is_empty() && given.misfits.is_empty());
        let imposed = imposes.then(|| Imposed::new(geometry, case, given)).transpose()?;
        Ok(Self { forces, gravity, imposed })
    }
}

pub(crate) fn loaded_length(geometry: &Geometry, load: &LineLoad) -> Result<f64, Error> {
    Error::check_index("member", load.member, geometry.members.len())?;
    let line = geometry.members[load.member].centerline();
    let Some(axis) = load.seen_along else { return Ok(line.length) };
    Error::check_index("axis", axis as usize, geometry.dofs.dimension)?;
    Ok(line.length * line.seen_along(Some(axis)).norm())
}

impl Imposed {
    fn new(geometry: &Geometry, case: usize, given: &LoadCase) -> Result<Self, Error> {
        let mut elongations = vec![0.0; geometry.members.len()];
        for &(member, change) in &given.temperatures {
            Error::check_index("member", member, elongations.len())?;
            let strain = geometry.materials[member].thermal_expansion * change;
            elongations[member] += strain * geometry.members[member].centerline().length;
        }
        for &(member, length) in &given.misfits {
            Error::check_index("member", member, elongations.len())?;
            elongations[member] += length;
        }
        Error::check_all_finite("strain in case", case, &elongations)?;

        let ground = nodal_field(geometry, &given.settlements)?;
        Error::check_all_finite("load in case", case, &ground)?;
        let mut not_followed = ground.clone();
        geometry.keep_free_part(&mut not_followed);
        let mut spring_forces = vec![0.0; ground.len()];
        geometry.add_spring_forces(&not_followed, &mut spring_forces);
        let mut settlements = ground;
        accumulate(&mut settlements, -1.0, &not_followed);
        Ok(Self { elongations, settlements, spring_forces })
    }

    #[inline]
    pub fn on(&self, member: usize) -> Imposition<'_> {
        Imposition { settlements: &self.settlements, free_elongation: self.elongations[member] }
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
        let solved = loading.cases.iter().enumerate().map(|(case, given)| CaseLoads::new(geometry, case, given));
        let solved = solved.collect::<Result<Vec<_>, _>>()?;
        for &(case, factor) in loading.combinations.iter().flatten() {
            Error::check_index("load case", case, solved.len())?;
            Error::check_finite("factor on case", case, factor)?;
        }
        let held_dofs = geometry.dofs.held().collect();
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
                None => vec![0.0; geometry.members.len()],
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
        let mut forces = vec![0.0; geometry.dofs.len()];
        let mut imposed = None;
        for &(case, factor) in terms {
            accumulate(&mut forces, factor, &self.solved[case].forces);
            if let Some(term) = &self.solved[case].imposed {
                Imposed::add(&mut imposed, factor, term);
            }
        }
        CaseLoads { forces, gravity: self.gravity(result), imposed }
    }

    /// The gravity behind one result.
    pub fn gravity(&self, result: usize) -> Vector {
        let Some(terms) = self.combinations.get(result) else { return self.solved[result].gravity };
        Vector::from_fn(|axis, _| terms.iter().map(|&(case, factor)| factor * self.solved[case].gravity[axis]).sum())
    }
}
