//! The columns that several kinds of table have.

use crate::tables::headers::{Column, Content};
use crate::units::Quantity::{Force, Length};

pub(crate) const NODE_NAMES: &str = "id node nodes joint point pt nd no nr n num number name label nos nodo nudo \
                                     nodos ponto punto knoten knotennr knotennummer noeud noeuds nome nombre nom";
/// How another table names a node.
pub(crate) const NODE: Column = Column::text("node", NODE_NAMES);
pub(crate) const COORDINATE_FIELDS: [&str; 3] = ["x", "y", "z"];

pub(crate) const COORDINATES: Column = Column::along_axes(
    Content::Measure(Length),
    COORDINATE_FIELDS,
    "#coord coord# #coordinate #coordinates #coordenada #coordenadas #koordinate #koordinaten #coordonnee \
     #coordonnees #pos pos# #position #location #loc #global #axis #eixo #eje",
);

pub(crate) const COMPONENTS: [&str; 3] = ["fx", "fy", "fz"];

pub(crate) const FORCES: Column = Column::along_axes(
    Content::Measure(Force),
    COMPONENTS,
    "# p# load# #load force# #force loadf# forcef# forca# carga# fuerza# last# kraft# charge# effort#",
);

pub(crate) const CASE: Column = Column::text(
    "case",
    "loadcase lc loadpattern pattern loading caso casocarga casocarregamento carregamento hipotesis hipotese lastfall \
     lf cas cascharge",
);

pub(crate) const SELF_WEIGHT: Column =
    Column::flag("self_weight", "ownweight pesoproprio pesopropio eigengewicht poidspropre");

pub(crate) const DIRECTION: Column =
    Column::text("direction", "directions dir dof axis 1x2y 1x2y3z direcao direccao gdl direccion richtung ddl");
