//! The verification as a limit, by which a search steers.

use ga_core::Basis;
use truss_fem::{Error, LargeDisplacements, Response, Solution};

use super::paths::{Path, Scope, SecondOrder, snap_utilization};
use crate::limits::all::Limits;
use crate::limits::limit::{Evaluate, Limit, Linearize, Report, Rows};
use crate::limits::linearization::{Gradients, Source};
use crate::limits::trial::Trial;
use crate::results::Analysis;
use crate::structure::Structure;

/// A search follows the perfect structure and each imperfect one to these factors on the loads, so as to see a snap
/// coming.
const LOOKOUT: [f64; 2] = [1.5, 1.2];
/// The modes of the perfect structure that get rows, since one part of a dome may snap as soon as another is made safe.
const MODES: usize = 16;
/// Demands below this utilisation are left to the rows of the linear analysis. Near a snap their slopes grow unbounded.
const WORTH_A_ROW: f64 = 0.7;
const OVERSTRESS_STEPS: [f64; 3] = [1.0, 1.5, 3.0];

/// The constraints of each case, in their order.
const LIMIT_LOAD: usize = 0;
const UTILIZATION: usize = 1;
const BUCKLING: usize = 2;
const PER_CASE: usize = 3;

#[derive(Clone, Debug)]
struct Verification {
    cases: usize,
    linear: Limits,
    second_order: SecondOrder,
    /// What was found of the design last solved: its buckling factors, and its analyses with their paths.
    buckling_factors: Vec<Option<f64>>,
    analyses: Vec<(LargeDisplacements, Vec<Path>)>,
}

impl Limits {
    /// These limits, and after them their verification to second order.
    pub fn with_large_displacements(&self, structure: &Structure) -> Self {
        let verification: Box<dyn Limit> = Box::new(Verification {
            cases: structure.cases.len(),
            linear: self.clone(),
            second_order: SecondOrder::new(self, structure),
            buckling_factors: Vec::new(),
            analyses: Vec::new(),
        });
        Self::of(self.kinds.iter().map(|kind| kind.limit.boxed_clone()).chain([verification]))
    }
}

impl Verification {
    fn paths(&self) -> impl Iterator<Item = &Path> {
        self.analyses.iter().flat_map(|(_, paths)| paths)
    }

    /// `None` if every path carries its full load. Otherwise the limits on forces and displacements stand aside, and this
    /// factor for the worst of them goes on the limit loads that fall short.
    ///
    /// Stresses peak where the limit load is the full load, and are lower beyond, since less is carried. A search would
    /// settle just beyond that peak if they counted there. The factor moves in steps, so that it has no slope.
    fn overstress_short_of_load(&self) -> Option<f64> {
        self.paths().find(|path| path.falls_short())?;
        let overstress = self.paths().map(Path::overstress).fold(0.0, f64::max);
        Some(OVERSTRESS_STEPS.into_iter().find(|&step| overstress <= step).unwrap_or(OVERSTRESS_STEPS[2]))
    }
}

impl Evaluate for Verification {
    fn constraints(&self) -> usize {
        PER_CASE * self.cases
    }

    fn needs_further_analysis(&self) -> bool {
        true
    }

    fn analyze_further(&mut self, trial: &Trial<'_>, solution: &mut Solution<'_>) -> Result<(), Error> {
        self.analyses.clear();
        self.buckling_factors = vec![None; self.cases];
        for case in trial.structure.strength_cases().filter(|_| trial.structure.has_design_code()) {
            self.buckling_factors[case] = solution.buckling(case, 1)?.factors().first().copied();
        }
        let linear = &self.linear.highest_in_each_case(trial, &solution.response());
        let scope = Scope { up_to: LOOKOUT, buckling_factors: &self.buckling_factors, linear, has_imperfections: true };
        let mut analyses = Vec::new();
        self.second_order.follow(trial, solution, &scope, |displaced, paths| analyses.push((displaced, paths)))?;
        self.analyses = analyses;
        Ok(())
    }

    fn evaluate(&mut self, _: &Trial<'_>, _: &Response<'_>, out: &mut [f64]) {
        out.fill(if self.analyses.is_empty() { f64::NAN } else { -1.0 });
        let overstress = self.overstress_short_of_load();
        for path in self.paths() {
            let of_case = &mut out[PER_CASE * path.case..];
            let mut raise = |which: usize, utilization: f64| of_case[which] = of_case[which].max(utilization - 1.0);
            let factor = overstress.filter(|_| path.falls_short()).unwrap_or(1.0);
            raise(LIMIT_LOAD, factor * snap_utilization(path.limit_load.unwrap_or(LOOKOUT[0])));
            raise(UTILIZATION, if overstress.is_some() { 0.0 } else { path.overstress() });
            raise(BUCKLING, self.buckling_factors[path.case].map_or(0.0, f64::recip));
        }
    }
}

impl Linearize for Verification {
    fn has_shape_slopes(&self) -> bool {
        false
    }

    fn add_rows(&mut self, trial: &Trial<'_>, solution: &mut Solution<'_>, rows: &mut Rows<'_>) -> Result<(), Error> {
        let (grouping, overstress) = (trial.grouping()?, self.overstress_short_of_load());
        // The utilisation is `factor` over a load factor with this gradient.
        let add =
            |rows: &mut Rows<'_>, constraint: usize, factor: f64, (load_factor, mut gradient): (f64, Vec<f64>)| {
                let utilization = factor * snap_utilization(load_factor);
                trial.variables.scale_gradient(&mut gradient, -utilization / load_factor, trial.structure);
                rows.add(constraint, utilization).basis(Basis::Reciprocal).slopes(0, gradient);
            };
        for (case, _) in
            self.buckling_factors.iter().enumerate().filter(|(_, own)| own.is_some_and(|own| own < LOOKOUT[0]))
        {
            let buckling = solution.buckling(case, 1)?;
            let gradient = solution.buckling_gradient(&buckling, &grouping, 0, 0)?;
            add(rows, PER_CASE * case + BUCKLING, 1.0, (buckling.factors()[0], gradient));
        }
        for (displaced, paths) in &self.analyses {
            for path @ &Path { case, .. } in paths.iter().filter(|path| path.limit_load != Some(0.0)) {
                let (constraint, factor) =
                    (PER_CASE * case + LIMIT_LOAD, overstress.filter(|_| path.falls_short()).unwrap_or(1.0));
                if let Some(limit_load) = path.limit_load {
                    add(rows, constraint, factor, (limit_load, displaced.limit_load_gradient(&grouping, case)?));
                }
                if path.imperfection.is_none() {
                    for coming in displaced.coming_limit_loads(&grouping, case, MODES)? {
                        add(rows, constraint, factor, coming);
                    }
                }
            }
            if overstress.is_none() {
                add_demand_rows(&mut self.second_order, trial, displaced, paths, rows)?;
            }
        }
        Ok(())
    }
}

/// Each demand near its limit is one piece of its case's utilisation.
fn add_demand_rows(
    SecondOrder { of_perfect, of_imperfect }: &mut SecondOrder,
    trial: &Trial<'_>,
    displaced: &LargeDisplacements,
    paths: &[Path],
    rows: &mut Rows<'_>,
) -> Result<(), Error> {
    let limits = if paths.iter().any(|path| path.imperfection.is_some()) { of_imperfect } else { of_perfect };
    let all = limits.demands(trial, &displaced.response());
    // Where a tenth is let through, the rows of the linear analysis are the tighter ones.
    for path in paths.iter().filter(|path| path.allowed == 1.0 || !trial.structure.has_design_code()) {
        let mut demands = all.clone();
        demands.retain(|(_, demand)| demand.case == path.case && demand.utilization > WORTH_A_ROW);
        for (_, demand) in &mut demands {
            demand.utilization /= path.allowed;
            demand.utilization_per_unit /= path.allowed;
        }
        let mut gradients = Gradients::new(trial, &demands, &mut Source::Displaced(displaced))?;
        limits.add_demand_rows(trial, &demands, &mut gradients, rows, Some(PER_CASE * path.case + UTILIZATION));
    }
    Ok(())
}

impl Report for Verification {
    /// A design's results come from [`verify_to_second_order`](super::verify_to_second_order).
    fn report(&mut self, _: &Trial<'_>, _: &Response<'_>, _: &mut Analysis) {}
}
