//! The joints as a search takes them: limits that couple the sizes of a few groups, under the forces of one design.

use std::collections::BTreeMap;
use std::sync::Arc;

use ga_core::Coupling;
use truss_fem::Response;

use crate::joints::{NOT_HOLLOW, SiteForces, Survey};
use crate::limits::rounding::forgiving_rounding;
use crate::limits::trial::Trial;

/// One coupling for all the joints of each set of open groups.
pub(super) fn of(survey: &Arc<Survey>, trial: &Trial<'_>, response: &Response<'_>) -> Vec<Coupling> {
    let mut alike: BTreeMap<Vec<usize>, Vec<(usize, SiteForces)>> = BTreeMap::new();
    for (index, site) in survey.sites[..survey.curable].iter().enumerate() {
        let mut open: Vec<_> =
            site.parts().enumerate().filter(|(_, part)| trial.variables.of_group(part.group).is_some()).collect();
        // The chord comes first, since its size alone rules out most.
        let chords = site.chord.iter().flatten().count();
        open.sort_by_key(|&(place, part)| (place >= chords, part.group));
        let mut groups: Vec<usize> = open.into_iter().map(|(_, part)| part.group).collect();
        groups.dedup();
        let mut forces = SiteForces::default();
        forces.fill(site, &survey.cases, response, trial.structure);
        alike.entry(groups).or_default().push((index, forces));
    }
    alike.remove(&Vec::new());

    let coupling = |(groups, mut sites): (Vec<usize>, Vec<(usize, SiteForces)>)| {
        // The joint that is worst now is the likeliest to end a look early.
        sites.sort_by_cached_key(|(site, forces)| {
            let utilization =
                survey.sites[*site].utilization(&survey.tubes, |group| trial.candidate.sizes[group].choice(), forces);
            std::cmp::Reverse(utilization.to_bits())
        });
        let variables = groups.iter().filter_map(|&group| trial.variables.of_group(group)).collect();
        let survey = Arc::clone(survey);
        Coupling::new(variables, move |positions| excess(&survey, &groups, &sites, positions))
    };
    alike.into_iter().map(coupling).collect()
}

fn excess(survey: &Survey, groups: &[usize], sites: &[(usize, SiteForces)], positions: &[Option<usize>]) -> f64 {
    // A group that is not open has one choice.
    let choice = |group| groups.iter().position(|&open| open == group).map_or(Some(0), |place| positions[place]);
    let is_whole = positions.iter().all(Option::is_some);
    let mut worst = -1.0_f64;
    for (site, forces) in sites {
        let site = &survey.sites[*site];
        if !site.may_hold(&survey.tubes, choice) {
            return NOT_HOLLOW;
        }
        if is_whole {
            worst = worst.max(forgiving_rounding(site.utilization(&survey.tubes, choice, forces)) - 1.0);
        }
        if worst > Coupling::EXACT_UP_TO || !is_whole {
            break;
        }
    }
    worst
}
