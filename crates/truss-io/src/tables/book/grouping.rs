//! Puts the members into groups, from the table of groups, from their own rows, or from neither.

use std::collections::{HashMap, HashSet};

use crate::description::{Group, Member};
use crate::diagnostic::Part;
use crate::tables::cells::loose;
use crate::tables::headers::Table;
use crate::tables::kinds::groups::{self, Specification};
use crate::tables::kinds::materials::Materials;
use crate::tables::kinds::members::MemberRow;
use crate::tables::rows::{Located, Reader, Spellings};
use crate::units::rounded;

const USUAL_CATALOG: &str = "CHS";
const USUAL_CODE: &str = "EN1993";

pub(crate) struct Grouping<'a> {
    pub members_table: &'a Table,
    pub groups_table: Option<&'a Table>,
    /// The user's one table of sections, if there is just one.
    pub own_catalog: Option<&'a str>,
    pub materials: &'a mut Materials,
}

/// A group before its material is settled.
struct Draft {
    name: String,
    specification: Specification,
    line: usize,
}

impl Grouping<'_> {
    pub fn settle(&mut self, reader: &mut Reader, mut rows: Vec<Located<MemberRow>>) -> (Vec<Member>, Vec<Group>) {
        let mut listed = self.listed(reader);
        self.assign_unnamed(reader, &mut rows, &listed);
        let (members, derived) = self.derive(rows, &mut listed);
        let mut groups = Vec::new();
        for (table, drafts) in [(self.groups_table, listed), (Some(self.members_table), derived)] {
            let Some(table) = table else { continue };
            reader.places.add_file(Part::Groups, &table.path, drafts.iter().map(|draft| draft.line));
            groups.extend(drafts.into_iter().map(|draft| self.finish(draft, table, reader)));
        }
        (members, groups)
    }

    fn listed(&self, reader: &mut Reader) -> Vec<Draft> {
        let Some(table) = self.groups_table else { return Vec::new() };
        let rows = reader.rows(table, |row| Some((row.required_text("name"), groups::specification(row))));
        rows.into_iter()
            .map(|Located { entry: (name, specification), line }| Draft { name, specification, line })
            .collect()
    }

    /// Members without a column of groups may be listed there by their ids or their sections, or all be in one group.
    fn assign_unnamed(&self, reader: &mut Reader, rows: &mut [Located<MemberRow>], listed: &[Draft]) {
        let spellings = Spellings::of(listed.iter().map(|draft| draft.name.clone()));
        let is_settled =
            |row: &Located<MemberRow>| row.entry.names_group || spellings.position(&row.entry.member.group).is_some();
        if listed.is_empty() || rows.iter().any(is_settled) {
            return;
        }
        for Located { entry: row, .. } in rows {
            let section = row.own.as_mut().map(|own| &mut own.group.section);
            if let Some(name) = section.and_then(|section| section.take_if(|name| spellings.position(name).is_some())) {
                row.member.group = name;
            } else if let [only] = listed {
                row.member.group.clone_from(&only.name);
            } else {
                let cause = "needs a column group, to say which of the groups each member is in";
                reader.log.fault(self.members_table.header_place(), cause);
                return;
            }
            row.names_group = true;
        }
    }

    /// The members, and the groups that their own rows call for. Listed groups that these replace are removed.
    fn derive(&self, rows: Vec<Located<MemberRow>>, listed: &mut Vec<Draft>) -> (Vec<Member>, Vec<Draft>) {
        let spellings = Spellings::of(listed.iter().map(|draft| draft.name.clone()));
        let mut derived: Vec<Draft> = Vec::new();
        let mut derived_by_key: HashMap<String, usize> = HashMap::new();
        let mut group_of_member = Vec::new();
        let mut members = Vec::new();
        let mut is_used_as_listed = vec![false; listed.len()];
        let mut is_replaced = vec![false; listed.len()];
        for Located { entry: MemberRow { mut member, names_group, own }, line } in rows {
            let base = spellings.position(&member.group);
            let own = own.and_then(|own| own.without_needless_no(base.map(|base| &listed[base].specification)));
            let mut position = None;
            match (own, base) {
                (None, Some(base)) => is_used_as_listed[base] = true,
                // The check of the model names the group as not defined.
                (None, None) if self.groups_table.is_some() => {}
                (own, _) => {
                    let mut specification = own.map_or_else(Specification::default, |own| *own);
                    if let Some(base) = base {
                        specification = specification.or(&listed[base].specification);
                        member.group.clone_from(&listed[base].name);
                        is_replaced[base] = true;
                    }
                    let by_size = size_name(&specification).filter(|_| !names_group);
                    let name = by_size.unwrap_or_else(|| member.group.clone());
                    let key = format!("{}{specification:?}", loose(&name));
                    position = Some(*derived_by_key.entry(key).or_insert_with(|| {
                        derived.push(Draft { name, specification, line });
                        derived.len() - 1
                    }));
                }
            }
            group_of_member.push(position);
            members.push(member);
        }

        let mut is_kept =
            is_used_as_listed.into_iter().zip(is_replaced).map(|(is_used, is_replaced)| is_used || !is_replaced);
        listed.retain(|_| is_kept.next() == Some(true));
        make_names_distinct(listed, &mut derived);
        for (member, position) in members.iter_mut().zip(group_of_member) {
            if let Some(position) = position {
                member.group.clone_from(&derived[position].name);
            }
        }
        (members, derived)
    }

    fn finish(&mut self, draft: Draft, table: &Table, reader: &mut Reader) -> Group {
        let Draft { name, mut specification, line } = draft;
        let place = table.place().line(line);
        if specification.material.is_none() && table.has_values_in("material") && !self.materials.has_table() {
            reader.log.fault(place, "names no material, though other rows do");
        }
        let material =
            self.materials.meant(specification.material.as_deref(), &specification.properties, reader, place);
        if !specification.has_size() {
            specification.group.area = self.materials.area_of(&material);
        }

        // Where the groups have a column for it, an empty cell may be a slip, and the model's check names it.
        let lacks = |fields: &[&str]| {
            !reader.is_export
                && self.groups_table.is_none_or(|groups| fields.iter().all(|field| groups.heading(field).is_none()))
        };
        let needs_size = !specification.has_size() && lacks(&["section", "catalog", "area", "min_area", "areas"]);
        let may_take_code =
            lacks(&["code"]) && (self.groups_table.is_none() || self.materials.has_yield_stress(&material));
        let mut group = Group { name, material, ..specification.group };
        if needs_size {
            let catalog = self.own_catalog.unwrap_or(USUAL_CATALOG);
            let sentence = format!("The tables give no sizes, so they are chosen from the catalogue {catalog:?}.");
            reader.log.assume(table.place(), sentence);
            group.catalog = Some(catalog.into());
        }
        let has_checks = group.code.is_some() || group.stress_limit.is_some() || group.euler_coefficient.is_some();
        // An area alone cannot be checked by a code, so nothing is assumed for it.
        if may_take_code && !has_checks && (group.section.is_some() || group.catalog.is_some()) {
            reader.log.assume(table.place(), format!("The tables name no design code, so {USUAL_CODE} was assumed."));
            group.code = Some(USUAL_CODE.into());
        }
        group
    }
}

/// What members of one fixed size are called, where they have no group.
fn size_name(specification: &Specification) -> Option<String> {
    let Group { section, area, .. } = &specification.group;
    section.clone().or_else(|| area.map(|area| format!("area {}", rounded(area))))
}

fn make_names_distinct(listed: &[Draft], derived: &mut [Draft]) {
    let mut taken: HashSet<String> = listed.iter().map(|draft| draft.name.clone()).collect();
    let mut last_numbers: HashMap<String, usize> = HashMap::new();
    for draft in derived {
        let stem = draft.name.clone();
        while !taken.insert(draft.name.clone()) {
            let number = last_numbers.entry(stem.clone()).or_insert(1);
            *number += 1;
            draft.name = format!("{stem} ({number})");
        }
    }
}
