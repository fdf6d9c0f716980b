//! A whole description from the tables of a book.

use super::grouping::Grouping;
use super::model_units::{declared_quantities, unit_names};
use super::pages::Book;
use super::{catalogs, degrees, references};
use crate::choices::Choices;
use crate::description::{Description, Node};
use crate::diagnostic::{Error, Log, Message, Place, Places};
use crate::direction::Direction;
use crate::document::Document;
use crate::tables::cells::{loose, stem};
use crate::tables::headers::{Kind, Table};
use crate::tables::kinds::axes::Axes;
use crate::tables::kinds::nodes::Nodes;
use crate::tables::kinds::{
    actions, combinations, grades, groups, limits, loads, materials, members, nodes, sections, settings, supports,
    variables,
};
use crate::tables::rows::Reader;
use crate::tables::units::settle_properties;
use crate::units::{Quantity, Units};

struct Tables {
    nodes: Table,
    members: Table,
    loads: Vec<Table>,
    /// Line loads, point loads, settlements, temperatures and misfits.
    actions: Vec<Table>,
    /// At most one of each other kind. There is none of supports if the table of nodes has their columns.
    others: Vec<Table>,
}

/// Reads every table of a book into a description. `log` has what was assumed in making the book.
pub(crate) fn read_book(mut book: Book, choices: &Choices, mut log: Log) -> Result<Document, Error> {
    let source = book.path.clone();
    let whole = Place::file(&source);
    book.assign_roles(&mut log);
    let settings =
        book.open(&settings::KIND, &mut log).map(|table| settings::read(&table, &mut log)).unwrap_or_default();
    let tables = open_tables(&mut book, &mut log);
    let mut tables = log.sound(tables, whole)?;
    let forces = tables.of_loads().or_else(|| tables.of_action(&actions::POINT_LOADS));
    let (unit_names, assumed) = unit_names(choices, &settings, &tables.nodes, forces, &mut log);
    let units = Units::resolve(&unit_names, whole.field("units"), &mut log);
    let units = log.sound(units, whole)?;
    let loaded: Vec<&Table> = tables.loads.iter().chain(&tables.actions).chain([&tables.nodes]).collect();
    assumed.check(&units, &tables.of_properties(), &loaded, whole, &mut log);
    // The units of the other columns rest on these.
    log.verdict()?;
    let declared = declared_quantities(&settings);
    for table in [&mut tables.members].into_iter().chain(&mut tables.others) {
        settle_properties(table, &units, &declared, &mut log);
    }

    let is_export = settings.is_export;
    let mut reader = Reader { units, log, places: Places::new(Some(&source)), is_export, is_steel_assumed: false };
    let mut truss = Description { units: unit_names, ..settings.truss };
    let held_by_setting = truss.lateral_restraints.take();
    let up = choices.up.clone().or(truss.up.take());
    describe(&mut reader, &tables, up.as_deref(), &book.names_of(&sections::KIND), &mut truss);
    book.opener.case_names = truss.load_cases.iter().map(|case| loose(&case.name)).collect();
    if let Some(table) = book.open(&combinations::KIND, &mut reader.log) {
        truss.combinations = combinations::read(&mut reader, &table, &truss.load_cases);
    }
    truss.catalogs = catalogs::read(&mut reader, &mut book, &mut truss.groups, &declared);
    references::mend_references(&mut truss);

    let Reader { mut log, places, is_steel_assumed, .. } = reader;
    if is_steel_assumed && let Some(objection) = book.opener.other_steel.take() {
        log.absorb(objection);
    }
    let has_cold_tubes =
        truss.groups.iter().filter_map(|group| group.catalog.as_ref()).any(|name| name.ends_with("-cold"));
    let has_only_hot_tubes = !has_cold_tubes && truss.groups.iter().any(grades::is_hot_finished);
    if has_only_hot_tubes && let Some(objection) = book.opener.cold_forming.take() {
        log.absorb(objection);
    }
    book.opener.node_names = truss.nodes.iter().map(|node| node.id.to_string()).collect();
    book.check_unread(&mut log);
    book.opener.check_mappings(whole, &mut log);
    // A row that could not be read would show up again in every reference to it.
    log.verdict()?;

    if truss.combinations.is_empty() && truss.load_cases.len() > 1 && !is_export {
        log.warn(whole, "has no combinations, so each load case is checked alone and without factors");
    }
    truss.name = truss.name.or_else(|| name_of(&source).filter(|_| !is_export));
    if truss.lateral_restraints.is_some() && held_by_setting.is_some() {
        let cause = "has both a setting lateral_restraints and such a column of the nodes";
        return Err(whole.error(Message::hinted(cause, "keep one")));
    }
    let is_plane = truss.nodes.iter().all(|node| node.at.len() == 2);
    let held = choices.held.clone().filter(|_| is_plane);
    truss.lateral_restraints = held.or(held_by_setting).or(truss.lateral_restraints);
    truss.assumptions.extend(log.take_assumptions());
    let warnings = log.into_warnings();
    Ok(Document { warnings, files: book.files(), is_interpreted: !is_export, ..Document::new(truss, places) })
}

fn name_of(source: &std::path::Path) -> Option<String> {
    let path = source.canonicalize().ok()?;
    if path.is_dir() { Some(path.file_name()?.to_string_lossy().into()) } else { Some(stem(source)) }
}

/// Looks for every table before giving up, so that all their faults are logged.
fn open_tables(book: &mut Book, log: &mut Log) -> Option<Tables> {
    let members = book.open_needed(&members::KIND, log);
    let nodes = book.open_needed(&nodes::KIND, log);
    if let Some(nodes) = &nodes {
        book.opener.dimension = nodes::has_axes(nodes).iter().filter(|&&has| has).count();
    }
    let mut loads = book.open_all_mapped(&loads::KIND, log);
    let actions: Vec<Table> = actions::KINDS.iter().filter_map(|kind| book.open(kind, log)).collect();
    let needs_no_loads = !loads.is_empty() || !actions.is_empty() || !book.names_of(&limits::FREQUENCIES).is_empty();
    let mut beside_nodes = |kind: &'static Kind, has_columns: fn(&Table) -> bool, is_optional: bool| {
        if is_optional || nodes.as_ref().is_some_and(has_columns) {
            book.open(kind, log)
        } else {
            book.open_needed(kind, log)
        }
    };
    let mut supports = beside_nodes(&supports::KIND, supports::has_columns, false);
    loads.extend(beside_nodes(&loads::KIND, loads::has_columns, needs_no_loads));
    refuse_twice_given(nodes.as_ref().filter(|nodes| supports::has_columns(nodes)), supports.as_slice(), log);
    refuse_twice_given(nodes.as_ref().filter(|nodes| loads::has_columns(nodes)), &loads, log);
    supports.iter_mut().for_each(supports::settle_bare_axes);
    loads.iter_mut().for_each(loads::settle_bare_axes);
    let optional = [&materials::KIND, &groups::KIND, &limits::KIND, &loads::MASSES, &limits::FREQUENCIES];
    let mut others = Vec::from_iter(supports);
    for kind in optional.into_iter().chain([&variables::SHAPE, &variables::DISTINCT_SIZES]) {
        others.extend(book.open(kind, log));
    }
    let mut tables = Tables { nodes: nodes?, members: members?, loads, actions, others };
    // A table that shows no decimal mark may take that of the tables opened after it.
    let listed = [&mut tables.loads, &mut tables.actions, &mut tables.others].into_iter().flatten();
    for table in listed.chain([&mut tables.nodes, &mut tables.members]) {
        table.decimal_mark = table.decimal_mark.or_that_of(&book.opener.decimal_marks);
    }
    Some(tables)
}

/// Refuses tables of supports or loads, other than copies of `nodes`, which is `Some` if it has such columns itself.
fn refuse_twice_given(nodes: Option<&Table>, tables: &[Table], log: &mut Log) {
    for table in tables.iter().filter(|table| nodes.is_some_and(|nodes| !nodes.has_same_rows_as(table))) {
        let cause = format!("gives the {}, as columns of the nodes do", table.kind_name);
        log.fault(table.place(), Message::hinted(cause, "keep them in one place"));
    }
}

impl Tables {
    fn of(&self, kind: &Kind) -> Option<&Table> {
        self.others.iter().find(|table| table.kind_name == kind.name)
    }

    fn of_action(&self, kind: &Kind) -> Option<&Table> {
        self.actions.iter().find(|table| table.kind_name == kind.name)
    }

    /// The tables that may describe a material.
    fn of_properties(&self) -> Vec<&Table> {
        [Some(&self.members), self.of(&groups::KIND), self.of(&materials::KIND)].into_iter().flatten().collect()
    }

    fn of_loads(&self) -> Option<&Table> {
        self.loads.first().or(Some(&self.nodes).filter(|nodes| loads::has_columns(nodes)))
    }
}

fn describe(
    reader: &mut Reader,
    tables: &Tables,
    up_name: Option<&str>,
    own_catalogs: &[String],
    truss: &mut Description,
) {
    let nodes = nodes::read(reader, &tables.nodes, &tables.members);
    if tables.loads.len() > 1 {
        for table in &tables.loads {
            if table.unit(Quantity::Force).is_none() {
                reader.log.assume(
                    table.place(),
                    format!("The loads in {:?} name no unit, so {} was assumed.", table.name, reader.units.force),
                );
            }
            truss.load_cases.extend(loads::read(reader, table, &table.name, &nodes));
        }
    } else if let Some(table) = tables.of_loads() {
        truss.load_cases = loads::read(reader, table, "loads", &nodes);
    }
    for table in &tables.actions {
        actions::read(reader, table, &nodes, &mut truss.load_cases);
    }
    let up = up_name.and_then(Direction::named);
    if let Some(name) = up_name
        && up.is_none()
    {
        let cause = format!("up is {name:?}, but must be x, y or z, with or without a minus");
        reader.log.fault(reader.places.whole(), cause);
    }
    let axes = Axes::choose(&nodes, &truss.load_cases, up, reader.is_export, tables.nodes.place(), &mut reader.log);
    truss.up = up.map(|_| axes.model_up().to_string());
    if let Some(table) = tables.of_loads() {
        loads::project(reader, table, &mut truss.load_cases, &axes);
    }
    actions::project(&mut truss.load_cases, &axes);
    truss.supports = supports::read(reader, tables.of(&supports::KIND).unwrap_or(&tables.nodes), &nodes, &axes);

    let mut materials = materials::read(reader, tables.of(&materials::KIND));
    let member_rows = members::read(reader, &tables.members, &nodes);
    let named_groups: Vec<String> = if tables.actions.is_empty() && tables.of(&variables::DISTINCT_SIZES).is_none() {
        Vec::new()
    } else {
        member_rows.iter().map(|row| row.entry.member.group.clone()).collect()
    };
    let mut grouping = Grouping {
        members_table: &tables.members,
        groups_table: tables.of(&groups::KIND),
        own_catalog: if let [only] = own_catalogs { Some(only) } else { None },
        materials: &mut materials,
    };
    (truss.members, truss.groups) = grouping.settle(reader, member_rows);
    truss.materials = materials.list;
    if let Some(table) = tables.of(&variables::DISTINCT_SIZES) {
        truss.max_distinct_sizes = variables::distinct_sizes(reader, table);
    }
    references::follow_split_groups(truss, named_groups);
    if let Some(table) = tables.of_action(&actions::TEMPERATURES) {
        degrees::settle(reader, table, &tables.of_properties(), &mut truss.materials);
    }

    if let Some(table) = tables.of(&limits::KIND) {
        truss.displacement_limits = limits::displacements(reader, table, &axes, nodes.size);
    }
    if let Some(table) = tables.of(&loads::MASSES) {
        truss.masses = loads::masses(reader, table, &nodes);
    }
    if let Some(table) = tables.of(&limits::FREQUENCIES) {
        truss.frequency_limits = limits::frequencies(reader, table);
    }
    if let Some(table) = tables.of(&variables::SHAPE) {
        truss.shape = variables::shape(reader, table, &nodes, &axes);
    }
    let Nodes { ids, points, lateral_restraints, .. } = nodes;
    truss.lateral_restraints = lateral_restraints;
    truss.nodes = ids.into_iter().zip(points).map(|(id, point)| Node::new(id, axes.vector(point.as_slice()))).collect();
}
