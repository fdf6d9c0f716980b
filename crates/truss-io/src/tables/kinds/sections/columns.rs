//! The headings of published tables of sections.

use crate::tables::cells::{is_among, plain, words};
use crate::tables::headers::{Column, Heading, Kind, Table};
use crate::units::Quantity::{Area, Length, MassPerLength, SecondMoment};

const NAME: Column = Column::text(
    "name",
    "id section designation size profile label aiscmanuallabel sectionname sectiondesignation secao seccion perfil \
     designacao designacion nome nombre profil bezeichnung querschnitt nom",
);
const SHAPE: Column = Column::text("shape", "type family tipo forma form typ forme");
const AREA: Column =
    Column::of(Area, "area", "a ag sectionarea sectionalarea crosssectionalarea grossarea flache aire");
const MASS: Column = Column::of(
    MassPerLength,
    "mass",
    "w g m weight massperlength masspermetre masspermeter unitweight peso massa massalinear masalineal masa gewicht \
     masse poids",
);
/// The depth of a rolled shape, or the diameter of a tube.
const D: Column = Column::of(Length, "d", "");
const HEIGHT: Column = Column::of(Length, "height", "h ht depth overalldepth altura hohe hauteur");
const WIDTH: Column = Column::of(Length, "width", "b bf flangewidth largura ancho breite largeur");
const DIAMETER: Column =
    Column::of(Length, "diameter", "od outsidediameter outerdiameter diametro durchmesser diametre");
const THICKNESS: Column =
    Column::of(Length, "thickness", "t e wall wallthickness espessura espesor dicke wanddicke epaisseur");
const DESIGN_THICKNESS: Column = Column::of(Length, "design_thickness", "tdes designwallthickness");
const WEB: Column = Column::of(Length, "web_thickness", "tw stegdicke");
const FLANGE: Column = Column::of(Length, "flange_thickness", "tf flanschdicke");
/// From the outside of a flange to the toe of its fillet.
const FILLET_TOE: Column = Column::of(Length, "k", "kdes");
pub(super) const RADIUS: Column = Column::of(
    Length,
    "radius_of_gyration",
    "rmin rx ry rz ru rv rxx ryy rzz ruu rvv i imin ix iy iz iu iv ixx iyy izz iuu ivv izgap0 izgap8 izgap10 izgap12 \
     izgap15 gyration gyrationradius radiusgyration raiogiracao radiogiro tragheitsradius rayongiration",
)
.repeatable();
pub(super) const INERTIA: Column = Column::of(
    SecondMoment,
    "inertia",
    "secondmoment secondmomentarea momentinertia i imin ix iy iz iu iv ixx iyy izz iuu ivv inercia momentoinercia \
     tragheitsmoment inertie",
)
.repeatable();

pub(crate) const KIND: Kind = Kind {
    name: "sections",
    names: "section catalog catalogue catalogs catalogues profiles shapes crosssections secoes seccoes perfis \
            secciones perfiles querschnitte profile profils",
    help: "One section on each row: a shape with its dimensions, or an area and the least radius_of_gyration.",
    columns: &[&[
        NAME.required(),
        Column::text("catalog", "catalogue"),
        SHAPE,
        Column::flag("cold_formed", "cold"),
        Column::text("finish", "process manufacture forming standard norm norma"),
        AREA,
        MASS,
        D,
        HEIGHT,
        WIDTH,
        DIAMETER,
        THICKNESS,
        DESIGN_THICKNESS,
        Column::of(Length, "nominal_thickness", "tnom"),
        WEB,
        FLANGE,
        FILLET_TOE,
        Column::of(Length, "root_radius", "r r1 filletradius"),
        Column::of(Length, "gap", ""),
        RADIUS,
        INERTIA,
        Column::ratio("class", "classe clase klasse"),
        Column::text("curve", "bucklingcurve curva knicklinie courbe"),
        Column::flag("slender", ""),
    ]],
    adopt_columns,
    needs_rows: true,
    ..Kind::PLAIN
};

/// The first words of properties that no axial check reads: section moduli, torsion, shear, centres, details and
/// prices.
const OTHER_PROPERTIES: &str = "wel wpl wely welz welx wply wplz wplx wx wy wz wt wv wu sx sy sz sv zx zy zz s z it \
                                iw iyz ixy ip j c ct cw av avz avy avx al ag as cx cy cz ex ey ez eo e0 x y xp yp ys \
                                zs ym xs xo yo ro r0 r2 ri k1 kdet hi hw ho tan alpha α u v ss ddet bfdet twdet tfdet \
                                qf qw qs wno shear torsion torsional warping elastic plastic surface perimeter price \
                                cost dimensions properties";
const AISC_LABELS: [&str; 2] = ["aiscmanuallabel", "edistdnomenclature"];

fn adopt_columns(table: &mut Table, unknown_columns: &mut Vec<usize>) {
    let texts = &table.header.texts;
    if texts.iter().any(|text| AISC_LABELS.contains(&plain(text).as_str())) {
        unknown_columns.clear();
        return read_as_aisc_database(table);
    }
    if table.heading("name").is_none()
        && let Some(heading) = table.headings.iter_mut().find(|heading| heading.column.field == SHAPE.field)
    {
        heading.column = NAME;
    }
    // Beside the polar radius, H is a constant for torsional buckling.
    if texts.iter().any(|text| words(text).first().is_some_and(|first| first == "ro")) {
        table.headings.retain(|heading| heading.text != "H");
    }
    unknown_columns.retain(|&position| {
        let text = table.header.text(position);
        let is_ratio = text.split(['(', '[']).next().is_some_and(|name| name.contains('/'));
        !is_ratio && !words(text).first().is_some_and(|first| is_among(first, OTHER_PROPERTIES))
    });
}

pub(super) fn is_aisc_database(table: &Table) -> bool {
    table.heading("name").is_some_and(|heading| AISC_LABELS.contains(&heading.key.as_str()))
}

/// The AISC database's headings differ only by letter case, and come again for the metric sizes. A heading that the
/// user has mapped stays as it is.
fn read_as_aisc_database(table: &mut Table) {
    let is_ratio_or_flag = |text: &str| text.contains('/') || text.eq_ignore_ascii_case("T_F");
    let texts = &table.header.texts;
    let keys: Vec<_> =
        texts.iter().map(|text| if is_ratio_or_flag(text) { String::new() } else { plain(text) }).collect();
    let label = AISC_LABELS.into_iter().find(|&label| keys.iter().any(|key| key == label));
    let mut earlier = std::mem::take(&mut table.headings);
    let mut has_name = false;
    for (position, key) in keys.into_iter().enumerate() {
        let column = match key.as_str() {
            name if Some(name) == label && has_name => break,
            name if Some(name) == label => NAME,
            "type" => SHAPE,
            "w" => MASS,
            "a" => AREA,
            "d" => D,
            "ht" => HEIGHT,
            "od" => DIAMETER,
            // The outside width B comes before the flat width b, and the first that is filled is taken.
            "bf" | "b" => WIDTH,
            "t" if table.heading(THICKNESS.field).is_none() => THICKNESS,
            "tdes" => DESIGN_THICKNESS,
            "tw" => WEB,
            "tf" => FLANGE,
            "kdes" => FILLET_TOE,
            "rx" | "ry" | "rz" => RADIUS,
            _ => {
                let is_ours = |heading: &mut Heading| {
                    let is_class = ["class", "curve", "slender"].contains(&heading.column.field);
                    heading.position == position && (heading.is_mapped || heading.unit.is_some() || is_class)
                };
                table.headings.extend(earlier.extract_if(.., is_ours));
                continue;
            }
        };
        has_name |= column.field == NAME.field;
        table.headings.push(Heading::new(column, position, texts[position].clone(), key));
    }
}
