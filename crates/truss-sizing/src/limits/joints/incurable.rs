//! Joints that none of the sizes on offer can bring into range. They fail, since others could. They are named before any
//! search, which then passes over them.

use truss_io::internal::{Part, listed};

use super::site::Site;
use super::tubes::Tubes;
use crate::validation::Validator;

/// The sites that sizes can cure and those that they cannot, of which it warns.
pub(super) fn set_aside(validator: &mut Validator<'_>, sites: Vec<Site>, tubes: &Tubes) -> (Vec<Site>, Vec<Site>) {
    let (mut curable, mut hopeless) = (Vec::new(), Vec::new());
    let mut causes: Vec<(String, Vec<usize>)> = Vec::new();
    for site in sites {
        let Some(cause) = cause(validator, &site, tubes) else {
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

fn cause(validator: &Validator<'_>, site: &Site, tubes: &Tubes) -> Option<String> {
    let name = |group: usize| &validator.description.groups[group].name;
    for chord in site.chord.into_iter().flatten() {
        if !tubes.all(chord.member).any(|tube| tube.takes(None)) {
            return Some(format!("group {:?} has no section in range for a chord", name(chord.group)));
        }
        for (brace, _) in &site.braces {
            if !tubes.all(chord.member).any(|own| tubes.all(brace.member).any(|other| own.takes(Some(&other)))) {
                let [brace, chord] = [brace.group, chord.group].map(name);
                return Some(format!("group {brace:?} has no section in range for a brace on {chord:?}"));
            }
        }
    }
    None
}
