//! The sizes that each group may take.

use std::sync::Arc;

use steel_checks::{GyrationRule, MemberChecks, Section, SectionFault, Side};
use truss_io::{Group, Place, suggestion};

use super::catalogs::{Library, Usage};
use crate::check::validator::Validator;
use crate::structure::{Choice, Sizing};

impl Validator<'_> {
    /// For an entry that gives its size in exactly one way. `None` after logging a fault.
    pub(super) fn sizing(
        &mut self,
        place: Place<'_>,
        entry: &Group,
        checks: &MemberChecks,
        library: &mut Library<'_>,
    ) -> Option<Sizing> {
        if let Some(catalog) = &entry.catalog {
            library.load(self, place, entry, catalog)?;
        }
        let sizing = match (&entry.section, &entry.catalog) {
            (Some(name), catalog) => fixed_section(name, catalog.as_deref(), checks, library),
            (None, Some(catalog)) => self.usable_sections(place, entry, catalog, checks, library).map(Sizing::List),
            (None, None) => areas(entry, &library.steel_units).map(|(sizing, doubt)| {
                if let Some(cause) = doubt {
                    self.rule_out(place, format!("group {:?} {cause}", entry.name));
                }
                sizing
            }),
        };
        sizing.map_err(|cause| self.log.fault(place, format!("group {:?} {cause}", entry.name))).ok()
    }

    /// The sections of a catalogue that the checks cover in tension at least.
    fn usable_sections(
        &mut self,
        place: Place<'_>,
        entry: &Group,
        catalog: &str,
        checks: &MemberChecks,
        library: &mut Library<'_>,
    ) -> Result<Arc<[Choice]>, String> {
        let usage = Usage::of(entry, catalog);
        if let Some(known) = usage.as_ref().and_then(|usage| library.usable.get(usage)) {
            return Ok(known.clone());
        }
        let sections = library.sections(catalog);
        let bundled = library.bundled(catalog);
        let side = Side::Tension;
        let covered = sections.iter().filter(|&section| checks.covers_side(section.into(), side).is_ok());
        let usable = Choice::list(covered.cloned().map(Choice::of_section));
        let first_objection = sections.iter().find_map(|section| {
            let objection = checks.covers_side(section.into(), side).err()?;
            Some(format!("{:?} {objection}", section.name()))
        });
        if usable.is_empty() {
            let cause = first_objection.unwrap_or("it is empty".into());
            return Err(format!("can use no section of catalogue {catalog:?}: {cause}"));
        }
        let is_first = entry.tension_only != Some(true) && bundled.is_none() && !library.warned_of.contains(catalog);
        let mut objections =
            sections.iter().filter_map(|section| Some((section.name(), checks.covers(section.into()).err()?)));
        // The bundled catalogues are known to hold a few sections that suit no strong steel, or no large bolt.
        if let Some((name, objection)) = objections.next()
            && is_first
        {
            let count = 1 + objections.count();
            let fate = if usable.len() < sections.len() { "are left out" } else { "can serve only in tension" };
            let message =
                format!("{count} of the sections in catalogue {catalog:?} {fate}; for one, {name:?} {objection}");
            self.log.warn(place, message);
            library.warned_of.insert(catalog.into());
        }
        if let Some(usage) = usage {
            library.usable.insert(usage, usable.clone());
        }
        Ok(usable)
    }
}

pub(super) fn gyration_rule(entry: &Group) -> Option<GyrationRule> {
    entry.gyration.as_ref().map(|rule| GyrationRule { coefficient: rule.coefficient, exponent: rule.exponent })
}

// Each error below continues a sentence about the group.

fn areas(entry: &Group, units: &steel_checks::Units) -> Result<(Sizing, Option<SectionFault>), String> {
    let given: Vec<f64> = entry.area_range.iter().chain(&entry.areas).flatten().chain(&entry.area).copied().collect();
    let least = given.iter().copied().fold(f64::INFINITY, f64::min);
    let greatest = given.iter().copied().fold(0.0, f64::max);
    let mut doubt = None;
    if let Some(rule) = gyration_rule(entry) {
        // A fitted rule may well be unreal at the ends of a wide range.
        let middle = (least * greatest).sqrt();
        rule.check_at(middle, units).map_err(|fault| fault.to_string())?;
        doubt = rule.doubt_at(middle, units);
    }
    let sizing = match entry.area {
        Some(area) => Sizing::Fixed(Box::new([Choice::of_area(area)])),
        None if entry.area_range.is_some() => Sizing::Range { least, greatest },
        None => Sizing::List(Choice::list(given.into_iter().map(Choice::of_area))),
    };
    Ok((sizing, doubt))
}

fn fixed_section(
    name: &str,
    catalog: Option<&str>,
    checks: &MemberChecks,
    library: &Library<'_>,
) -> Result<Sizing, String> {
    let section = match catalog {
        Some(catalog) => match library.bundled(catalog).and_then(|bundled| bundled.section(name, &library.steel_units))
        {
            Some(section) => section,
            None => listed_section(name, catalog, library.sections(catalog))?,
        },
        None => Section::named(name, &library.steel_units).map_err(|error| match error.fault {
            SectionFault::UnknownName => format!(
                "has the unknown section {name:?}; write it as \"CHS 60.3x4\", \"HEB 340\" or \"L4X4X1/2\", \
                 or name its catalog too"
            ),
            _ => format!("cannot be sized: {error}"),
        })?,
    };
    let covered = checks.covers_side((&section).into(), Side::Tension);
    covered.map_err(|objection| format!("has the section {name:?}, which {objection}"))?;
    Ok(Sizing::Fixed(Box::new([Choice::of_section(section)])))
}

fn listed_section(name: &str, catalog: &str, sections: &[Section]) -> Result<Section, String> {
    let plain = |name: &str| name.to_lowercase().replace(' ', "").replace('×', "x");
    let wanted = plain(name);
    let loosely = || {
        let mut alike = sections.iter().filter(|section| plain(section.name()) == wanted);
        alike.next().filter(|_| alike.next().is_none())
    };
    sections.iter().find(|section| section.name() == name).or_else(loosely).cloned().ok_or_else(|| {
        let hint = suggestion(name, sections.iter().map(Section::name));
        format!("has the section {name:?}, which is not in catalogue {catalog:?}{hint}")
    })
}
