//! The table of groups, and the columns that it shares with the table of members.

use super::materials::{self, MATERIAL_NAMES, Properties};
use crate::description::{Connection, Group, GyrationRule, StressLimit};
use crate::tables::cells::{Cell, CellKind, is_among, plain};
use crate::tables::headers::{Column, Kind};
use crate::tables::rows::Row;
use crate::units::Quantity::{Area, Length, Stress};

pub(crate) const GROUP_NAMES: &str = "group grp membergroup elementgroup designgroup set layer property prop family \
                                      grupo familia gruppe stabgruppe groupe famille";

const ENDS: [(&str, &str); 2] = [
    ("pinned", "pinned pin hinged hinge articulado articulada rotulado rotulada gelenkig articule articulee"),
    ("continuous", "continuous continuo continua durchlaufend continu continue"),
];

pub(crate) const COLUMNS: &[Column] = &[
    Column::text("material", MATERIAL_NAMES),
    Column::text("catalog", "catalogue catalogo katalog"),
    Column::text(
        "section",
        "designation profile size sec crosssection shape secao seccao seccion perfil querschnitt profil",
    ),
    Column::of(
        Area,
        "area",
        "a ag crosssectionarea crosssectionalarea sectionarea areasecao areaseccion flache querschnittsflache aire",
    ),
    Column::of(Area, "min_area", "amin areamin minimumarea areaminima"),
    Column::of(Area, "max_area", "amax areamax maximumarea areamaxima"),
    Column::of(Area, "areas", ""),
    Column::text("code", "designcode standard norma codigo norm norme reglement"),
    Column::of(
        Stress,
        "stress_limit",
        "allowablestress sigmaadm σadm tensaoadmissivel tensionadmisible zulassigespannung contrainteadmissible",
    ),
    Column::of(Stress, "tension_limit", "allowabletension maxtension limitetracao limitetraccion limitetraction"),
    Column::of(
        Stress,
        "compression_limit",
        "allowablecompression maxcompression limitecompressao limitecompresion limitecompression",
    ),
    Column::ratio("euler_coefficient", ""),
    Column::ratio(
        "buckling_length_factor",
        "k kfactor effectivelengthfactor beta β coeficienteflambagem coeficientepandeo knicklangenbeiwert \
         coefficientflambement",
    ),
    Column::ratio("max_slenderness", "slendernesslimit esbeltezmaxima schlankheitsgrenze elancementmax"),
    Column::ratio("net_area_factor", "netarearatio"),
    Column::ratio("gyration_coefficient", ""),
    Column::ratio("gyration_exponent", ""),
    Column::flag("tension_only", "cable onlytension sotracao somentetracao solotraccion nurzug zugstab tractionseule"),
    Column::flag("chord", "ischord"),
    Column::flag("removable", "isremovable"),
    Column::text("in_plane", ""),
    Column::ratio("out_of_plane_length_factor", "koutofplane"),
    Column::text("connected_by", ""),
    Column::ratio("bolts", ""),
    Column::of(Length, "hole", "holediameter"),
    Column::of(Length, "bolt_pitch", ""),
    Column::of(Length, "edge_distance", ""),
    Column::of(Length, "connection_length", "weldlength"),
    Column::of(Length, "pack_spacing", ""),
    Column::text("ends", "endcondition endconditions"),
    Column::of(Length, "braced_every", "restraintspacing"),
    Column::zero("members that take compression only cannot be analysed", "compressiononly"),
    Column::zero(
        "a strain belongs to a load case, in a table of temperatures or of misfits",
        "prestress pretension misfit temperature deltat dt",
    ),
];

pub(crate) const KIND: Kind = Kind {
    name: "groups",
    names: "group membergroups properties props grupos grupo propriedades propiedades gruppen stabgruppen groupes \
            proprietes",
    help: "Give each group a section, an area, a catalog to choose from, or a min_area and a max_area. \
           Check it by a code (EN1993, AISC360, AISC360-ASD, AISC-ASD), or by a tension_limit and a compression_limit. \
           Rods and guys get yes under tension_only.",
    columns: &[
        &[Column::text(
            "name",
            "id no nr group grp set layer property prop family grupo familia gruppe groupe famille nome nombre nom \
             bezeichnung",
        )
        .required()],
        COLUMNS,
        materials::PROPERTIES,
    ],
    identifying_fields: &[
        &["name"],
        &["code", "stress_limit", "tension_limit", "min_area", "youngs_modulus", "catalog", "material"],
    ],
    needs_rows: true,
    ..Kind::PLAIN
};

/// What one row says of a group, which may be only part of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Specification {
    /// The group's fields, with an empty name and material.
    pub group: Group,
    pub material: Option<String>,
    pub properties: Properties,
}

pub(crate) fn specification(row: &mut Row<'_>) -> Specification {
    let tension_only = row.flag("tension_only");
    let both_ways = row.number("stress_limit");
    let stress_limits = match both_ways {
        Some(limit) => Some(["tension_limit", "compression_limit"].map(|field| row.number(field).unwrap_or(limit))),
        None if tension_only == Some(true) && !row.has("compression_limit") => {
            row.number("tension_limit").map(|limit| [limit, 0.0])
        }
        None => row.both_or_neither(["tension_limit", "compression_limit"]),
    };
    let gyration = row.both_or_neither(["gyration_coefficient", "gyration_exponent"]);
    let group = Group {
        area: row.number("area"),
        section: row.text("section"),
        area_range: row.both_or_neither(["min_area", "max_area"]).map(Vec::from),
        areas: areas(row),
        catalog: row.text("catalog"),
        stress_limit: stress_limits.map(|[tension, compression]| StressLimit { tension, compression }),
        euler_coefficient: row.number("euler_coefficient"),
        code: row.text("code"),
        buckling_length_factor: row.number("buckling_length_factor"),
        max_slenderness: row.number("max_slenderness"),
        net_area_factor: row.number("net_area_factor"),
        gyration: gyration.map(|[coefficient, exponent]| GyrationRule { coefficient, exponent }),
        tension_only,
        chord: row.flag("chord"),
        removable: row.flag("removable"),
        in_plane: row.text("in_plane"),
        out_of_plane_length_factor: row.number("out_of_plane_length_factor"),
        connection: connection(row),
        pack_spacing: row.number("pack_spacing"),
        ends: row.text("ends").map(ends),
        braced_every: row.number("braced_every"),
        ..Group::default()
    };
    Specification { group, material: row.text("material"), properties: Properties::in_row(row) }
}

/// The model's word for a kind of ends. Any other text is left for the check of the model to name.
fn ends(text: String) -> String {
    let meant = ENDS.iter().find(|(_, names)| is_among(&plain(&text), names));
    meant.map_or(text, |&(word, _)| word.into())
}

fn connection(row: &mut Row<'_>) -> Option<Connection> {
    let bolts = row.number("bolts");
    if bolts.is_some_and(|bolts| bolts.fract() != 0.0 || !(0.0..=f64::from(u32::MAX)).contains(&bolts)) {
        row.fault_in("bolts", "must be a whole number");
    }
    let connection = Connection {
        bolts: bolts.map(|bolts| bolts as u32),
        hole: row.number("hole"),
        pitch: row.number("bolt_pitch"),
        edge_distance: row.number("edge_distance"),
        length: row.number("connection_length"),
        ..Connection::new(row.text("connected_by").unwrap_or_default())
    };
    let is_given = connection != Connection::new("");
    if is_given && connection.by.is_empty() {
        row.fault("describes a connection, so it needs a column connected_by, with a part such as leg");
    }
    is_given.then_some(connection)
}

/// The list of areas in a cell, which semicolons or spaces separate.
fn areas(row: &mut Row<'_>) -> Option<Vec<f64>> {
    let cell = row.cell("areas")?;
    let heading = row.table.heading("areas")?;
    if cell.kind != CellKind::Typed {
        return Some(row.number("areas").into_iter().collect());
    }
    let parts = cell.text.split([';', ' ']).filter(|part| !part.is_empty());
    Some(parts.filter_map(|part| row.number_in(&Cell::typed(part.trim_end_matches(',')), heading)).collect())
}

impl Specification {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Without any flag that says no, unless that overrules the yes of a `base`. `None` if nothing is left.
    pub fn without_needless_no(mut self: Box<Self>, base: Option<&Self>) -> Option<Box<Self>> {
        let of_base = base.map(|Self { group, .. }| [group.tension_only, group.chord, group.removable]);
        let Group { tension_only, chord, removable, .. } = &mut self.group;
        for (own, of_base) in [tension_only, chord, removable].into_iter().zip(of_base.unwrap_or_default()) {
            own.take_if(|is_set| !*is_set && of_base != Some(true));
        }
        (!self.is_empty()).then_some(self)
    }

    pub fn has_size(&self) -> bool {
        let Group { area, section, area_range, areas, catalog, .. } = &self.group;
        area.is_some() || section.is_some() || area_range.is_some() || areas.is_some() || catalog.is_some()
    }

    /// This specification, a member's, with its gaps filled from `other`, its group's.
    pub fn or(&self, other: &Self) -> Self {
        let (own, base) = (self.group.clone(), other.group.clone());
        let size = if self.has_size() { own.clone() } else { base.clone() };
        let group = Group {
            catalog: size.catalog.clone().or(base.catalog.filter(|_| size.section.is_some())),
            stress_limit: own.stress_limit.or(base.stress_limit),
            euler_coefficient: own.euler_coefficient.or(base.euler_coefficient),
            code: own.code.or(base.code),
            buckling_length_factor: own.buckling_length_factor.or(base.buckling_length_factor),
            max_slenderness: own.max_slenderness.or(base.max_slenderness),
            net_area_factor: own.net_area_factor.or(base.net_area_factor),
            gyration: own.gyration.or(base.gyration),
            tension_only: own.tension_only.or(base.tension_only),
            chord: own.chord.or(base.chord),
            removable: own.removable.or(base.removable),
            in_plane: own.in_plane.or(base.in_plane),
            out_of_plane_length_factor: own.out_of_plane_length_factor.or(base.out_of_plane_length_factor),
            connection: own.connection.or(base.connection),
            pack_spacing: own.pack_spacing.or(base.pack_spacing),
            ends: own.ends.or(base.ends),
            braced_every: own.braced_every.or(base.braced_every),
            ..size
        };
        let material = self.material.clone().or(other.material.clone());
        Self { group, material, properties: self.properties.or(&other.properties) }
    }
}
