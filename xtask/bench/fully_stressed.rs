//! Fully stressed design, the classical method that the optimiser's masses are set beside.

use anyhow::{Result, bail};
use ga_core::{Problem, Sensitivities, Space};
use truss_sizing::{Check, Model};

/// Where every group starts, as a share of its largest gene.
const START: f64 = 0.3;
/// The resizings before any scaling, with a catalogue and with continuous areas.
const CATALOG_RESIZINGS: usize = 15;
const CONTINUOUS_RESIZINGS: usize = 100;
const MOST_SCALINGS: usize = 100;
/// Added to each scaling, so that a limit is passed and not only approached.
const MARGIN: f64 = 1e-6;
/// A smaller scaling seldom brings any group to its next section.
const LEAST_CATALOG_STEP: f64 = 2e-3;

/// The mass of a fully stressed design, scaled up until it meets every limit.
pub fn mass(model: &Model) -> Result<f64> {
    let space = model.problem()?.space();
    let discrete = space.variables()[0].choices().is_some();
    let resize = if discrete { resize_sections } else { resize_areas };
    let mut x = Vec::new();
    for variable in space.variables() {
        let (_, largest) = variable.gene_bounds();
        x.push(variable.decode(START * largest));
    }
    let no_floor = vec![0.0; x.len()];
    let resizings = if discrete { CATALOG_RESIZINGS } else { CONTINUOUS_RESIZINGS };
    for _ in 0..resizings {
        resize(model, &space, &mut x, &no_floor)?;
    }

    let stressed = x.clone();
    let mut factor = 1.0;
    for _ in 0..MOST_SCALINGS {
        let analysis = model.design(&x)?.analyze()?;
        if analysis.feasible {
            return Ok(analysis.mass);
        }
        // Rounding up to a section adds area of its own, so a catalogue is scaled in half steps.
        let excess = analysis.limits.iter().map(|limit| limit.utilization - 1.0).fold(0.0, f64::max);
        factor *= 1.0 + MARGIN + if discrete { LEAST_CATALOG_STEP.max(0.5 * excess) } else { excess };
        let floor: Vec<f64> = stressed.iter().zip(&x).map(|(stressed, x)| (stressed * factor).max(*x)).collect();
        resize(model, &space, &mut x, &floor)?;
    }
    bail!("the fully stressed design did not become feasible")
}

fn sensitivities(model: &Model, x: &[f64]) -> Result<Sensitivities> {
    let mut sensitivities = Sensitivities::default();
    model.problem()?.sensitivities(x, &mut sensitivities);
    Ok(sensitivities)
}

/// The stress-ratio rule: each group gets the area, no less than its `floor`, that carries its present forces.
fn resize_areas(model: &Model, space: &Space, x: &mut [f64], floor: &[f64]) -> Result<()> {
    let mut ratios = vec![0.0_f64; x.len()];
    if let Some(implicit) = sensitivities(model, x)?.products() {
        for (demand, capacity) in implicit.demands.iter().filter_map(|demand| Some((demand, demand.capacity?))) {
            let ratio = demand.utilization.powf(capacity.exponent.recip());
            ratios[capacity.variable] = ratios[capacity.variable].max(ratio);
        }
    } else {
        for (ratio, group) in ratios.iter_mut().zip(model.design(x)?.analyze()?.groups) {
            // The Euler load grows with the square of the area.
            let buckles = group.governing.is_some_and(|governing| governing.check == Check::EulerBuckling);
            *ratio = if buckles { group.utilization.sqrt() } else { group.utilization };
        }
    }
    for (index, variable) in space.variables().iter().enumerate() {
        x[index] = variable.decode((x[index] * ratios[index]).max(floor[index]));
    }
    Ok(())
}

/// For each group, the excess of each of its checks with each of its sections, under the present forces.
fn section_checks(space: &Space, sensitivities: &Sensitivities) -> Vec<Vec<Vec<f64>>> {
    let mut checks = vec![Vec::new(); space.variables().len()];
    if let Some(implicit) = sensitivities.products() {
        for (index, demand) in implicit.demands.iter().enumerate() {
            let Some(capacity) = demand.capacity else { continue };
            let sections = Vec::from_iter(0..space.variables()[capacity.variable].choices().unwrap_or(0) as usize);
            let ratios = implicit.influence.capacity_ratios(index, &sections);
            checks[capacity.variable].push(ratios.iter().map(|ratio| demand.utilization - ratio).collect());
        }
    } else {
        for row in sensitivities.rows() {
            if let Some((group, terms)) = row.table {
                checks[group].push(terms.iter().map(|term| row.value + term).collect());
            }
        }
    }
    checks
}

/// Each group gets the least section, no less than its `floor`, that carries its present forces.
fn resize_sections(model: &Model, space: &Space, x: &mut [f64], floor: &[f64]) -> Result<()> {
    let checks = section_checks(space, &sensitivities(model, x)?);
    for (group, variable) in space.variables().iter().enumerate() {
        let passes = |&choice: &u64| {
            variable.decode(choice as f64) >= floor[group]
                && checks[group].iter().all(|excesses| excesses[choice as usize] <= 0.0)
        };
        let least = (0..variable.choices().unwrap_or(0)).find(passes);
        // A gene past the end gives the largest section.
        x[group] = variable.decode(least.map_or(f64::MAX, |choice| choice as f64));
    }
    Ok(())
}
