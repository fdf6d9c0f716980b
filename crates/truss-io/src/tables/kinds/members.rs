//! The table of members, which may also give what a group or a material would.

use super::groups::Specification;
use super::nodes::Nodes;
use super::{groups, materials};
use crate::description::{Id, Member};
use crate::diagnostic::{Message, Part};
use crate::tables::headers::{Column, Columns, Kind, Table};
use crate::tables::rows::{Located, Reader, Row};
use crate::units::Quantity::Length;
use crate::units::rounded;

/// A stated length may be rounded by this share.
const ROUNDED_LENGTH: f64 = 0.02;

const COLUMNS: &[Column] = &[
    Column::text(
        "id",
        "member element bar elem el ele beam frame truss link ef no nr n num number name label mark barra elemento \
         membro miembro stab stabnr stabnummer barre nome nombre nom",
    ),
    Column::text(
        "from",
        "start begin i ni n1 na nl1 j1 p1 node1 nodei nodea inode startnode fromnode firstnode beginnode nodes1 \
         nodesi joint1 jointi jointa startjoint fromjoint point1 startpoint end1 endi enda no1 noi noa noinicial \
         inicial inicio de origem nodo1 nodoi nodoa nodoinicial nodoinicio nudo1 nudoi nudoinicial desde origen \
         knoten1 knoteni knotena anfang anfangsknoten startknoten knotenanfang von vonknoten noeud1 noeudi noeuda \
         debut depart origine noeuddebut noeuddepart noeudorigine noeudinitial",
    )
    .required(),
    Column::text(
        "to",
        "end j nj nf n2 nb nl2 j2 p2 node2 nodej nodeb jnode endnode tonode secondnode nodes2 nodesj joint2 jointj \
         jointb endjoint tojoint point2 endpoint end2 endj endb no2 noj nof nob nofinal final fim para destino nodo2 \
         nodoj nodof nodob nodofinal nodofin nudo2 nudoj nudofinal hasta fin knoten2 knotenj knotenk knotenb knotene \
         ende endknoten knotenende bis nach bisknoten noeud2 noeudj noeudb arrivee extremite noeudfin noeudarrivee \
         noeudextremite noeudfinal",
    )
    .required(),
    Column::text("group", groups::GROUP_NAMES),
    Column::of(Length, "length", "l len comprimento longitud lange laenge longueur"),
    Column::unused("angle theta angulo winkel cos sin i ix iy iz"),
];

pub(crate) const KIND: Kind = Kind {
    name: "members",
    names: "member elements element elems elem bars bar connectivity connections incidences incidence topology edges \
            lines frames beams lagmat barras barra elementos elemento membros incidencia incidencias conectividade \
            conectividades miembros conectividad stabe staebe stab elemente barres barre connectivite",
    help: "One bar on each row, from one node to another. The members of a group share a size.",
    columns: &[COLUMNS, groups::COLUMNS, materials::PROPERTIES],
    identifying_fields: &[&["from"], &["to"]],
    infer_fields,
    needs_rows: true,
    ..Kind::PLAIN
};

fn infer_fields(columns: &Columns<'_>) -> Option<&'static [&'static str]> {
    let are_ends = |first: usize| {
        let are_numbers = |column| columns.is_within(column, 0..=i64::MAX);
        (are_numbers(first) && are_numbers(first + 1)) || (columns.is_words(first) && columns.is_words(first + 1))
    };
    match columns.count() {
        2 if are_ends(0) => Some(&["from", "to"]),
        3 if columns.starts_with_count() && are_ends(1) => Some(&["id", "from", "to"]),
        4 if columns.starts_with_count() && are_ends(1) && columns.is_words(3) => Some(&["id", "from", "to", "group"]),
        _ => None,
    }
}

/// A member as its row gives it. Its group is settled later.
pub(crate) struct MemberRow {
    pub member: Member,
    pub names_group: bool,
    /// What the row says that a group would, if anything.
    pub own: Option<Box<Specification>>,
}

pub(crate) fn read(reader: &mut Reader, table: &Table, nodes: &Nodes) -> Vec<Located<MemberRow>> {
    let has_ids = table.has_values_in("id");
    if !has_ids {
        reader.log.assume(table.place(), "The members have no ids, so their rows were numbered from 1.");
    }
    let names_group = table.has_values_in("group");
    let mut shared = groups::COLUMNS.iter().chain(materials::PROPERTIES);
    let has_own = shared.any(|column| !column.field.is_empty() && table.has_values_in(column.field));
    reader.located_entries(Part::Members, table, |row| {
        let id = if has_ids { row.id("id") } else { Id::from(row.index + 1) };
        let group = if names_group { row.required_text("group") } else { id.to_string() };
        let member = Member::new(id, row.id("from"), row.id("to"), group);
        check_length(row, &member, nodes);
        let own = has_own.then(|| Box::new(groups::specification(row))).filter(|own| !own.is_empty());
        MemberRow { member, names_group, own }
    })
}

/// A length that disagrees with the nodes shows a wrong unit or a wrong node.
fn check_length(row: &mut Row<'_>, member: &Member, nodes: &Nodes) {
    let Some(stated) = row.number("length") else { return };
    let (Some(from), Some(to)) = (nodes.point(&member.nodes[0]), nodes.point(&member.nodes[1])) else { return };
    let length = (to - from).norm();
    if (stated - length).abs() > ROUNDED_LENGTH * length {
        let unit = &row.units.length;
        let cause =
            format!("the length is {} {unit}, but the nodes are {} {unit} apart", rounded(stated), rounded(length));
        row.fault_in("length", Message::hinted(cause, "check the units"));
    }
}
