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
        factor *= 1.0 + MARGIN + if discrete { 0.5 * excess } else { excess };
        let floor: Vec<f64> = stressed.iter().zip(&x).map(|(stressed, x)| (stressed * factor).max(*x)).collect();
        resize(model, &space, &mut x, &floor)?;
    }
    bail!("the fully stressed design did not become feasible")
}

/// The stress-ratio rule: each group gets the area, no less than its `floor`, that carries its present forces.
fn resize_areas(model: &Model, space: &Space, x: &mut [f64], floor: &[f64]) -> Result<()> {
    let groups = model.design(x)?.analyze()?.groups;
    for (index, (group, variable)) in groups.into_iter().zip(space.variables()).enumerate() {
        // The Euler load grows with the square of the area.
        let buckles = group.governing.is_some_and(|governing| governing.check == Check::EulerBuckling);
        let ratio = if buckles { group.utilization.sqrt() } else { group.utilization };
        x[index] = variable.decode((group.area * ratio).max(floor[index]));
    }
    Ok(())
}

/// Each group gets the least section, no less than its `floor`, that carries its present forces.
fn resize_sections(model: &Model, space: &Space, x: &mut [f64], floor: &[f64]) -> Result<()> {
    let mut rows = Sensitivities::default();
    model.problem()?.sensitivities(x, &mut rows);
    let mut checks = vec![Vec::new(); x.len()];
    for row in rows.rows() {
        if let Some((group, terms)) = row.table {
            checks[group].push((row.value, terms));
        }
    }
    for (group, variable) in space.variables().iter().enumerate() {
        let passes = |&choice: &u64| {
            variable.decode(choice as f64) >= floor[group]
                && checks[group].iter().all(|(value, terms)| value + terms[choice as usize] <= 0.0)
        };
        let least = (0..variable.choices().unwrap_or(0)).find(passes);
        // A gene past the end gives the largest section.
        x[group] = variable.decode(least.map_or(f64::MAX, |choice| choice as f64));
    }
    Ok(())
}
