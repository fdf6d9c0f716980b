//! Joints that none of the sizes on offer can bring into range. They fail, since others could. They are named before any
//! search, which then passes over them.

use foldhash::HashMap;

use super::site::Site;
use super::tubes::Tubes;
use crate::structure::Structure;

/// Joints that no sizes can cure, for one reason.
#[derive(Debug)]
pub(crate) struct Incurable {
    pub cause: String,
    pub nodes: Vec<usize>,
}

/// Takes out the sites that no sizes can cure, and returns them with the reasons.
pub(super) fn set_aside(sites: &mut Vec<Site>, structure: &Structure, tubes: &Tubes) -> (Vec<Site>, Vec<Incurable>) {
    let mut reasons: Vec<Incurable> = Vec::new();
    let mut partners = Partners::default();
    let is_hopeless = |site: &mut Site| {
        let Some(cause) = cause(structure, site, tubes, &mut partners) else { return false };
        match reasons.iter_mut().find(|known| known.cause == cause) {
            Some(known) => known.nodes.push(site.node),
            None => reasons.push(Incurable { cause, nodes: vec![site.node] }),
        }
        true
    };
    (sites.extract_if(.., is_hopeless).collect(), reasons)
}

/// For the groups of a chord and a brace, two choices that were in range at another joint. They nearly always are at the
/// next, which saves a search of long catalogues.
type Partners = HashMap<[usize; 2], [usize; 2]>;

fn cause(structure: &Structure, site: &Site, tubes: &Tubes, partners: &mut Partners) -> Option<String> {
    let name = |group: usize| &structure.groups[group].name;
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
