//! Joints that none of the sizes on offer can bring into range. They fail, since others could. They are named before any
//! search, which then passes over them.

use foldhash::HashMap;
use truss_io::{Part, listed};

use super::site::Site;
use super::tubes::Tubes;
use crate::validation::Validator;

/// The sites that sizes can cure and those that they cannot, of which it warns.
pub(super) fn set_aside(validator: &mut Validator<'_>, sites: Vec<Site>, tubes: &Tubes) -> (Vec<Site>, Vec<Site>) {
    let (mut curable, mut hopeless) = (Vec::new(), Vec::new());
    let mut causes: Vec<(String, Vec<usize>)> = Vec::new();
    let mut partners = Partners::default();
    for site in sites {
        let Some(cause) = cause(validator, &site, tubes, &mut partners) else {
            curable.push(site);
            continue;
        };
        match causes.iter_mut().find(|(known, _)| *known == cause) {
            Some((_, nodes)) => nodes.push(site.node),
            None => causes.push((cause, vec![site.node])),
        }
        hopeless.push(site);
    }
    for (cause, nodes) in causes {
        let names = listed(nodes.iter().map(|&node| &validator.description.nodes[node].id));
        let joints = if nodes.len() == 1 { "joint" } else { "joints" };
        let cure = "give it another, or add joints: \"unchecked\" and design them yourself";
        let message = format!("the {joints} at {names} cannot pass, so no design will be feasible: {cause}; {cure}");
        validator.log.warn(validator.place(Part::Nodes, nodes[0]), message);
    }
    (curable, hopeless)
}

/// For the groups of a chord and a brace, two choices that were in range at another joint. They nearly always are at the
/// next, which saves a search of long catalogues.
type Partners = HashMap<[usize; 2], [usize; 2]>;

fn cause(validator: &Validator<'_>, site: &Site, tubes: &Tubes, partners: &mut Partners) -> Option<String> {
    let name = |group: usize| &validator.description.groups[group].name;
    for chord in site.chord.into_iter().flatten() {
        for (brace, _) in &site.braces {
            let fit = |&[of_chord, of_brace]: &[usize; 2]| {
                let pair = tubes.get(chord.member, of_chord).zip(tubes.get(brace.member, of_brace));
                pair.is_some_and(|(chord, brace)| chord.takes(Some(&brace)))
            };
            let is_chord = |&choice: &usize| tubes.get(chord.member, choice).is_some_and(|tube| tube.takes(None));
            let chords = tubes.choices(chord.member).filter(is_chord);
            let pairs = chords.clone().flat_map(|own| tubes.choices(brace.member).map(move |other| [own, other]));
            let groups = [chord.group, brace.group];
            let Some(pair) = partners.get(&groups).copied().into_iter().chain(pairs).find(fit) else {
                let [chord, brace] = groups.map(name);
                return Some(match chords.count() {
                    0 => format!("group {chord:?} has no section in range for a chord"),
                    _ => format!("group {brace:?} has no section in range for a brace on {chord:?}"),
                });
            };
            partners.insert(groups, pair);
        }
    }
    None
}
