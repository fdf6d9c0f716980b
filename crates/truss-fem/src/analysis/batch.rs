//! Several designs through the compiled kernel at once, one in each SIMD lane.

use std::ops::Range;

use pulp::{Simd, WithSimd};

use super::response::Response;
use super::results::Results;
use super::statics;
use crate::Error;
use crate::assembly::compiled;
use crate::linear::blocks::{self, Plan};
use crate::linear::lanes;
use crate::model::{Geometry, Loads};

/// A batch's factor outgrows the first cache, so each pass over it serves this many load cases.
const CASES_AT_ONCE: usize = 3;
/// The numbers of one design beyond which a batch would take more than 128 MB, and be no faster for it.
const MOST_PER_LANE: usize = 2_000_000;

/// Gives the areas of the design with an index.
pub(crate) type Designs<'a, 'd> = &'a dyn Fn(usize) -> &'d [f64];
/// Takes the index and the outcome of each design.
pub(crate) type Receiver<'a> = &'a mut dyn FnMut(usize, Result<Response<'_>, Error>);

/// Memory for a [`Batch`] under any instruction set, with room to align it. Empty if it would be too much.
pub(crate) fn memory(plan: &Plan, results: &Results) -> Vec<f64> {
    let per_lane = results.areas.len() + plan.storage() + results.fields.len() + results.stresses.len();
    if per_lane > MOST_PER_LANE { Vec::new() } else { vec![0.0; (per_lane + 1) * lanes::MOST] }
}

pub(crate) struct Batch<'a, 'd> {
    pub geometry: &'a Geometry,
    pub loads: &'a Loads,
    pub plan: &'a Plan,
    pub memory: &'a mut [f64],
    /// Takes each lane's results in turn.
    pub results: &'a mut Results,
    /// The designs to analyse, no more than there are lanes.
    pub indices: Range<usize>,
    pub designs: Designs<'a, 'd>,
    pub receiver: Receiver<'a>,
}

impl WithSimd for Batch<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        if self.geometry.dofs.dimension == 2 { self.run::<S, 2>(simd) } else { self.run::<S, 3>(simd) }
    }
}

impl Batch<'_, '_> {
    #[inline(always)]
    fn run<S: Simd, const D: usize>(self, simd: S) {
        let Self { geometry, loads, plan, memory, results, indices, designs, receiver } = self;
        let mut interleaved = Interleaved::new::<S>(memory, plan, results);
        // Lanes left over or short of areas compute nonsense that is never read.
        for (lane, index) in indices.clone().enumerate() {
            lanes::put::<S>(designs(index), lane, interleaved.areas);
        }
        let valid = interleaved.analyze::<S, D>(simd, geometry, loads, plan);

        let reported = results.first_reported(geometry, loads);
        for (lane, index) in indices.enumerate() {
            let areas = designs(index);
            if valid[lane] > 0.0 && areas.len() == geometry.members.len() {
                lanes::take::<S>(&interleaved.fields[reported * S::F64_LANES..], lane, &mut results.fields[reported..]);
                lanes::take::<S>(interleaved.stresses, lane, &mut results.stresses);
                receiver(index, Ok(Response { areas, ..results.response(geometry, loads) }));
            } else {
                let error = geometry.check_areas(areas).err().unwrap_or(Error::IllConditioned);
                receiver(index, Err(error));
            }
        }
    }
}

/// The factor and the [`Results`] of every design, interleaved by lane.
struct Interleaved<'a> {
    areas: &'a mut [f64],
    factor: &'a mut [f64],
    fields: &'a mut [f64],
    stresses: &'a mut [f64],
}

impl<'a> Interleaved<'a> {
    #[inline(always)]
    fn new<S: Simd>(memory: &'a mut [f64], plan: &Plan, results: &Results) -> Self {
        let width = S::F64_LANES;
        let (areas, rest) = lanes::aligned::<S>(memory).split_at_mut(results.areas.len() * width);
        let (factor, rest) = rest.split_at_mut(plan.storage() * width);
        let (fields, rest) = rest.split_at_mut(results.fields.len() * width);
        let stresses = &mut rest[..results.stresses.len() * width];
        Self { areas, factor, fields, stresses }
    }

    /// Goes from the areas to the stresses. Returns 1 for each lane whose areas and results are valid, else 0.
    #[inline(always)]
    fn analyze<S: Simd, const D: usize>(
        &mut self,
        simd: S,
        geometry: &Geometry,
        loads: &Loads,
        plan: &Plan,
    ) -> [f64; lanes::MOST] {
        let field_len = geometry.dofs.len();
        let areas = lanes::vectors::<S>(self.areas);
        let factor = lanes::vectors::<S>(self.factor);
        let fields = lanes::vectors::<S>(self.fields);
        let stresses = lanes::vectors::<S>(self.stresses);

        compiled::assemble::<S, D>(simd, plan, &geometry.members, areas, factor);
        let positive_definite = blocks::factorize::<S, D>(simd, plan, factor);
        statics::apply_loads::<S, D, true>(simd, geometry, loads, areas, fields);
        let mut unsolved = &mut fields[..loads.solved.len() * field_len];
        // A truss without nodes has empty fields, which cannot be counted off.
        let stride = field_len.max(1);
        while let Some(several) = unsolved.split_off_mut(..CASES_AT_ONCE * stride) {
            blocks::solve::<S, D, CASES_AT_ONCE, _>(simd, plan, factor, |value| value, several);
        }
        for field in unsolved.chunks_mut(stride) {
            blocks::solve::<S, D, 1, _>(simd, plan, factor, |value| value, field);
        }
        statics::recover_stresses::<S, D, true>(simd, geometry, loads, fields, stresses);

        let valid = lanes::keep_within(simd, areas, 0.0, positive_definite);
        let valid = lanes::keep_within(simd, stresses, f64::NEG_INFINITY, valid);
        let mut flags = [0.0; lanes::MOST];
        lanes::vectors::<S>(&mut flags)[0] = valid;
        flags
    }
}
