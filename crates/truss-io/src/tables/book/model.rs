//! A whole description from the tables of a book.

use super::grouping::Grouping;
use super::model_units::{declared_quantities, unit_names};
use super::opening::Opener;
use super::pages::Book;
use super::{catalogs, degrees, references};
use crate::choices::Choices;
use crate::description::{Description, Node};
use crate::diagnostic::{Error, Log, Message, Place, Places};
use crate::direction::Direction;
use crate::document::Document;
use crate::tables::cells::{DecimalMark, loose, stem};
use crate::tables::headers::{Kind, Table};
use crate::tables::kinds::axes::Axes;
use crate::tables::kinds::nodes::Nodes;
use crate::tables::kinds::settings::Settings;
use crate::tables::kinds::{
    actions, combinations, grades, groups, limits, loads, materials, members, nodes, sections, settings, supports,
    variables,
};
use crate::tables::rows::Reader;
use crate::tables::units::unitless;
use crate::units::{Quantity, Units};

struct Tables {
    nodes: Table,
    members: Table,
    /// `None` if the table of nodes has the columns of the supports.
    supports: Option<Table>,
    loads: Vec<Table>,
    /// Line loads, settlements, temperatures and misfits.
    actions: Vec<Table>,
    materials: Option<Table>,
    groups: Option<Table>,
    limits: Option<Table>,
    masses: Option<Table>,
    frequencies: Option<Table>,
    shape: Option<Table>,
    distinct_sizes: Option<Table>,
}

/// Reads every table of a book into a description. `log` has what was assumed in making the book.
pub(crate) fn read_book(mut book: Book, choices: &Choices, mut log: Log) -> Result<Document, Error> {
    let source = book.path.clone();
    let whole = Place::file(&source);
    let mut opener = Opener::new(choices);
    book.assign_roles(&opener, &mut log);
    let settings = book
        .open(&settings::KIND, &mut opener, &mut log)
        .map(|table| settings::read(&table, &mut log))
        .unwrap_or_default();
    let tables = open_tables(&mut book, &mut opener, &mut log);
    let mut tables = log.sound(tables, whole)?;
    let (unit_names, assumed) = unit_names(choices, &settings, &tables.nodes, tables.of_loads(), &mut log);
    let units = Units::resolve(&unit_names, whole.field("units"), &mut log);
    let units = log.sound(units, whole)?;
    let loaded: Vec<&Table> = tables.loads.iter().chain(&tables.actions).chain([&tables.nodes]).collect();
    assumed.check(&units, &tables.of_properties(), &loaded, whole, &mut log);
    // The units of the other columns rest on these.
    log.verdict()?;
    let declared = declared_quantities(&settings);
    for table in [Some(&mut tables.members), tables.materials.as_mut(), tables.groups.as_mut()].into_iter().flatten() {
        unitless::settle_properties(table, &units, &declared, &mut log);
    }

    let mut reader = Reader {
        units,
        log,
        places: Places::new(Some(&source)),
        is_export: settings.is_export,
        is_steel_assumed: false,
    };
    let mut truss = Description::new(unit_names);
    let up = choices.up.as_ref().or(settings.up.as_ref());
    let own_catalogs = book.names_of(&sections::KIND);
    describe(&mut reader, &tables, up, &own_catalogs, &mut truss);
    opener.case_names = truss.load_cases.iter().map(|case| loose(&case.name)).collect();
    if let Some(table) = book.open(&combinations::KIND, &mut opener, &mut reader.log) {
        truss.combinations = combinations::read(&mut reader, &table, &truss.load_cases);
    }
    truss.catalogs = catalogs::read(&mut reader, &mut book, &mut opener, &mut truss.groups, &declared);
    references::mend_references(&mut truss);

    let Reader { mut log, places, is_steel_assumed, .. } = reader;
    if is_steel_assumed && let Some(objection) = opener.other_steel.take() {
        log.absorb(objection);
    }
    let has_cold_tubes =
        truss.groups.iter().filter_map(|group| group.catalog.as_ref()).any(|name| name.ends_with("-cold"));
    let has_only_hot_tubes = !has_cold_tubes && truss.groups.iter().any(grades::is_hot_finished);
    if has_only_hot_tubes && let Some(objection) = opener.cold_forming.take() {
        log.absorb(objection);
    }
    opener.node_names = truss.nodes.iter().map(|node| node.id.to_string()).collect();
    book.check_unread(&opener, &mut log);
    opener.check_mappings(whole, &mut log);
    // A row that could not be read would show up again in every reference to it.
    log.verdict()?;

    let Settings { is_export, name, description, partial_factors, min_buckling_factor, joints, assumptions, .. } =
        settings;
    if truss.combinations.is_empty() && truss.load_cases.len() > 1 && !is_export {
        log.warn(whole, "has no combinations, so each load case is checked alone and without factors");
    }
    truss.name = name.or_else(|| name_of(&source).filter(|_| !is_export));
    truss.description = description;
    truss.partial_factors = partial_factors;
    truss.min_buckling_factor = min_buckling_factor;
    truss.joints = joints;
    if truss.lateral_restraints.is_some() && settings.lateral_restraints.is_some() {
        let cause = "has both a setting lateral_restraints and such a column of the nodes";
        let hint = "keep one";
        return Err(whole.error(Message::hinted(cause, hint)));
    }
    let is_plane = truss.nodes.iter().all(|node| node.at.len() == 2);
    let held = choices.held.clone().filter(|_| is_plane);
    truss.lateral_restraints = held.or(settings.lateral_restraints).or(truss.lateral_restraints);
    truss.min_member_length = settings.min_member_length;
    truss.assumptions = [assumptions, log.take_assumptions()].concat();
    let warnings = log.into_warnings();
    Ok(Document { warnings, files: book.files(), is_interpreted: !is_export, ..Document::new(truss, places) })
}

fn name_of(source: &std::path::Path) -> Option<String> {
    let path = source.canonicalize().ok()?;
    if path.is_dir() { Some(path.file_name()?.to_string_lossy().into()) } else { Some(stem(source)) }
}

/// Looks for every table before giving up, so that all their faults are logged.
fn open_tables(book: &mut Book, opener: &mut Opener<'_>, log: &mut Log) -> Option<Tables> {
    let members = book.open_needed(&members::KIND, opener, log);
    let nodes = book.open_needed(&nodes::KIND, opener, log);
    if let Some(nodes) = &nodes {
        opener.dimension = nodes::has_axes(nodes).iter().filter(|&&has| has).count();
    }
    let mut loads = book.open_all_mapped(&loads::KIND, opener, log);
    let actions: Vec<Table> = actions::KINDS.iter().filter_map(|kind| book.open(kind, opener, log)).collect();
    let needs_no_loads = !loads.is_empty() || !actions.is_empty() || book.has(&limits::FREQUENCIES);
    let mut beside_nodes = |kind: &'static Kind, has_columns: fn(&Table) -> bool, is_optional: bool| {
        if is_optional || nodes.as_ref().is_some_and(has_columns) {
            book.open(kind, opener, log)
        } else {
            book.open_needed(kind, opener, log)
        }
    };
    let mut supports = beside_nodes(&supports::KIND, supports::has_columns, false);
    loads.extend(beside_nodes(&loads::KIND, loads::has_columns, needs_no_loads));
    refuse_twice_given(nodes.as_ref().filter(|nodes| supports::has_columns(nodes)), supports.as_slice(), log);
    refuse_twice_given(nodes.as_ref().filter(|nodes| loads::has_columns(nodes)), &loads, log);
    supports.iter_mut().for_each(supports::settle_bare_axes);
    loads.iter_mut().for_each(loads::settle_bare_axes);
    let mut optional = |kind| book.open(kind, opener, log);
    let mut tables = Tables {
        materials: optional(&materials::KIND),
        groups: optional(&groups::KIND),
        limits: optional(&limits::KIND),
        masses: optional(&loads::MASSES),
        frequencies: optional(&limits::FREQUENCIES),
        shape: optional(&variables::SHAPE),
        distinct_sizes: optional(&variables::DISTINCT_SIZES),
        nodes: nodes?,
        members: members?,
        supports,
        loads,
        actions,
    };
    tables.share_decimal_marks(&opener.decimal_marks);
    Some(tables)
}

/// Refuses tables of supports or loads, other than copies of `nodes`, which is `Some` if it has such columns itself.
fn refuse_twice_given(nodes: Option<&Table>, tables: &[Table], log: &mut Log) {
    for table in tables.iter().filter(|table| nodes.is_some_and(|nodes| !nodes.has_same_rows_as(table))) {
        let cause = format!("gives the {}, as columns of the nodes do", table.kind_name);
        let hint = "keep them in one place";
        log.fault(table.place(), Message::hinted(cause, hint));
    }
}

impl Tables {
    /// Lets a table that shows no decimal mark take that of the tables opened after it.
    fn share_decimal_marks(&mut self, marks: &[DecimalMark]) {
        let of_properties = [&mut self.supports, &mut self.materials, &mut self.groups, &mut self.masses];
        let of_limits = [&mut self.limits, &mut self.frequencies, &mut self.shape, &mut self.distinct_sizes];
        let optional = of_properties.into_iter().chain(of_limits).flatten();
        for table in
            optional.chain([&mut self.nodes, &mut self.members]).chain(&mut self.loads).chain(&mut self.actions)
        {
            table.decimal_mark = table.decimal_mark.or_that_of(marks);
        }
    }

    /// The tables that may describe a material.
    fn of_properties(&self) -> Vec<&Table> {
        [Some(&self.members), self.groups.as_ref(), self.materials.as_ref()].into_iter().flatten().collect()
    }

    fn of_loads(&self) -> Option<&Table> {
        self.loads.first().or(Some(&self.nodes).filter(|nodes| loads::has_columns(nodes)))
    }
}

fn describe(
    reader: &mut Reader,
    tables: &Tables,
    up_name: Option<&String>,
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
    let up = up_name.and_then(|name| Direction::named(name));
    if let Some(name) = up_name
        && up.is_none()
    {
        reader
            .log
            .fault(reader.places.whole(), format!("up is {name:?}, but must be x, y or z, with or without a minus"));
    }
    let axes = Axes::choose(&nodes, &truss.load_cases, up, reader.is_export, tables.nodes.place(), &mut reader.log);
    truss.up = up.map(|_| axes.model_up().to_string());
    if let Some(table) = tables.of_loads() {
        loads::project(reader, table, &mut truss.load_cases, &axes);
    }
    actions::project(&mut truss.load_cases, &axes);
    truss.supports = supports::read(reader, tables.supports.as_ref().unwrap_or(&tables.nodes), &nodes, &axes);

    let mut materials = materials::read(reader, tables.materials.as_ref());
    let member_rows = members::read(reader, &tables.members, &nodes);
    let named_groups: Vec<String> = if tables.actions.is_empty() && tables.distinct_sizes.is_none() {
        Vec::new()
    } else {
        member_rows.iter().map(|row| row.entry.member.group.clone()).collect()
    };
    let mut grouping = Grouping {
        members_table: &tables.members,
        groups_table: tables.groups.as_ref(),
        own_catalog: if let [only] = own_catalogs { Some(only) } else { None },
        materials: &mut materials,
    };
    (truss.members, truss.groups) = grouping.settle(reader, member_rows);
    truss.materials = materials.list;
    if let Some(table) = &tables.distinct_sizes {
        truss.max_distinct_sizes = variables::distinct_sizes(reader, table);
    }
    references::follow_split_groups(truss, named_groups);
    if let Some(table) = tables.actions.iter().find(|table| table.kind_name == actions::TEMPERATURES.name) {
        degrees::settle(reader, table, &tables.of_properties(), &mut truss.materials);
    }

    if let Some(table) = &tables.limits {
        truss.displacement_limits = limits::displacements(reader, table, &axes, nodes.size);
    }
    if let Some(table) = &tables.masses {
        truss.masses = loads::masses(reader, table, &nodes);
    }
    if let Some(table) = &tables.frequencies {
        truss.frequency_limits = limits::frequencies(reader, table);
    }
    if let Some(table) = &tables.shape {
        truss.shape = variables::shape(reader, table, &nodes, &axes);
    }
    let Nodes { ids, points, lateral_restraints, .. } = nodes;
    truss.lateral_restraints = lateral_restraints;
    truss.nodes = ids.into_iter().zip(points).map(|(id, point)| Node::new(id, axes.vector(point.as_slice()))).collect();
}
