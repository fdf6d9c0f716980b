//! A [`Loading`] checked against a truss, and laid out as fields.

use super::geometry::Geometry;
use super::loading::{LoadCase, Loading, MemberLoad, Spread};
use crate::Error;
use crate::element::{Centerline, Flexure, Imposition, Local, Vector, padded};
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
    /// For each given case, the indices of its loads on members, in the order of the members.
    by_member: Vec<Vec<usize>>,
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
        for (node, moment) in &given.moments {
            Error::check_index("node", *node, geometry.dofs.nodes)?;
            Error::check_length("components in every moment", geometry.dofs.rotations_per_node(), moment.len())?;
            let dofs = geometry.dofs.rotation(*node);
            if dofs.is_empty() {
                return Err(Error::MomentOnHinge { node: *node });
            }
            accumulate(&mut forces[dofs], 1.0 / geometry.dofs.lever, moment);
        }
        for load in &given.member_loads {
            load.add_to(geometry, &mut forces)?;
        }
        Error::check_all_finite("load in case", case, &forces)?;
        let gravity = given.gravity.as_ref().map_or(Ok(Vector::zeros()), |given| checked_vector(geometry, given))?;
        Error::check_all_finite("load in case", case, gravity.as_slice())?;
        let imposes = !(given.settlements.is_empty() && given.temperatures.is_empty() && given.misfits.is_empty());
        let imposed = imposes.then(|| Imposed::new(geometry, case, given)).transpose()?;
        Ok(Self { forces, gravity, imposed })
    }
}

impl MemberLoad {
    fn add_to(&self, geometry: &Geometry, forces: &mut [f64]) -> Result<(), Error> {
        let (member, force) = (self.member, checked_vector(geometry, &self.components)?);
        Error::check_index("member", member, geometry.members.len())?;
        let line = geometry.members[member].centerline();
        match self.spread {
            Spread::Line(seen_along) => {
                Error::check_index("axis", seen_along.map_or(0, |axis| axis as usize), geometry.dofs.dimension)?;
                geometry.members[member].add_line_load(force, line.length * self.loaded_share(line), forces);
            }
            Spread::Point(share) => {
                Error::check((0.0..=1.0).contains(&share), "place of a load on member", member, share, "from 0 to 1")?;
                line.ends[0].add(force * (1.0 - share), forces);
                line.ends[1].add(force * share, forces);
            }
        }
        if let Some(beam) = geometry.beam_of(member).map(|beam| &geometry.beams[beam]) {
            beam.add_forces(&self.on_bows(beam, line), forces);
        }
        Ok(())
    }

    /// The share of a line's length that a line load counts.
    #[inline]
    pub fn loaded_share(&self, line: &Centerline) -> f64 {
        if let Spread::Line(axis @ Some(_)) = self.spread { line.seen_along(axis).norm() } else { 1.0 }
    }

    /// Its forces on the bows of a beam along this line.
    pub fn on_bows(&self, beam: &Flexure, line: &Centerline) -> Local {
        let force = padded(&self.components);
        match self.spread {
            Spread::Line(_) => beam.spread_load(force * (line.length * self.loaded_share(line))),
            Spread::Point(share) => beam.point_load(share, force),
        }
    }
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
        let by_member = loading.cases.iter().map(|case| {
            let mut indices = Vec::from_iter(0..case.member_loads.len());
            indices.sort_by_key(|&index| case.member_loads[index].member);
            indices
        });
        let (given, by_member) = (loading.clone(), by_member.collect());
        let mut loads = Self { solved, combinations, held_dofs, free_elongations: Vec::new(), given, by_member };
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

    /// The loads between the ends of a member in one result, each with its factor.
    #[inline]
    pub fn on_member(&self, result: usize, member: usize) -> impl Iterator<Item = (&MemberLoad, f64)> {
        self.given.terms(result).flat_map(move |(case, factor)| {
            let (loads, indices) = (&self.given.cases[case].member_loads, &self.by_member[case]);
            let first = indices.partition_point(|&index| loads[index].member < member);
            let onward = indices[first..].iter().map(move |&index| (&loads[index], factor));
            onward.take_while(move |(load, _)| load.member == member)
        })
    }

    /// The gravity behind one result.
    #[inline]
    pub fn gravity(&self, result: usize) -> Vector {
        let Some(terms) = self.combinations.get(result) else { return self.solved[result].gravity };
        Vector::from_fn(|axis, _| terms.iter().map(|&(case, factor)| factor * self.solved[case].gravity[axis]).sum())
    }
}
