#![doc = include_str!("../README.md")]

/// Pairs each name with the text of the file `prefix` + name + `suffix`.
macro_rules! files {
    ($prefix:literal, $suffix:literal, $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../", $prefix, $name, $suffix)))),*]
    };
}

/// Each bundled catalogue, and its sections, one on each line: the name, and after commas any dimensions that the name
/// does not give.
pub const CATALOGS: &[(&str, &str)] = &[
    ("CHS", include_str!("../catalogs/chs.txt")),
    ("SHS", include_str!("../catalogs/shs.txt")),
    ("RHS", include_str!("../catalogs/rhs.txt")),
    ("CHS-cold", include_str!("../catalogs/chs-cold.txt")),
    ("SHS-cold", include_str!("../catalogs/shs-cold.txt")),
    ("RHS-cold", include_str!("../catalogs/rhs-cold.txt")),
    ("L", include_str!("../catalogs/l.txt")),
    ("2L", include_str!("../catalogs/2l.txt")),
    ("IPE", include_str!("../catalogs/ipe.txt")),
    ("HEA", include_str!("../catalogs/hea.txt")),
    ("HEB", include_str!("../catalogs/heb.txt")),
    ("UPE", include_str!("../catalogs/upe.txt")),
    ("bar", include_str!("../catalogs/bar.txt")),
    ("HSS-round", include_str!("../catalogs/hss-round.txt")),
    ("HSS-square", include_str!("../catalogs/hss-square.txt")),
    ("HSS-rect", include_str!("../catalogs/hss-rect.txt")),
    ("pipe", include_str!("../catalogs/pipe.txt")),
    ("W", include_str!("../catalogs/w.txt")),
    ("WT", include_str!("../catalogs/wt.txt")),
    ("L-US", include_str!("../catalogs/l-us.txt")),
    ("2L-US", include_str!("../catalogs/2l-us.txt")),
];

/// Each example, and its model file.
pub const EXAMPLES: &[(&str, &str)] =
    files!("examples/", ".ron", "king-post" "roof" "footbridge" "tower" "grid" "mast" "dome" "gym");

/// Each truss benchmark, and its model file.
pub const TRUSSES: &[(&str, &str)] = files!(
    "benchmarks/", ".ron",
    "truss10-discrete" "truss10-continuous" "truss25-discrete" "truss52-discrete" "truss72-continuous" "truss120"
    "truss200-continuous" "truss120-aisc" "truss25-continuous" "truss18-buckling" "truss10-frequency"
    "truss72-frequency" "roof1152"
    "truss200-discrete" "iscso2021" "tower942-discrete" "tower942" "tower160-discrete" "truss200-frequency" "dome600"
    "dome1410"
    "michell13-shape" "truss18-shape-continuous" "truss37-shape-frequency" "truss15-shape" "truss25-shape"
    "truss47-shape" "truss3-singular" "truss10-topology-continuous" "truss10-topology-discrete" "twotier-topology"
    "truss25-shape-topology" "truss10-continuous-m2" "truss10-continuous-m4" "truss10-discrete-m2" "truss25-discrete-m3"
    "truss52-discrete-m4" "truss72-continuous-m3"
);

/// Each template table, and its CSV.
pub const TEMPLATES: &[(&str, &str)] = files!("templates/", ".csv", "nodes" "members" "supports" "loads" "materials" "groups" "combinations" "limits" "stock");

/// Every benchmark's protocol and best known point, as CSV.
pub const PROBLEMS: &str = include_str!("../benchmarks/problems.csv");

/// Each suite, and its published results as CSV.
pub const PUBLISHED: &[(&str, &str)] = files!("published/", ".csv", "trusses" "engineering" "cec2006");
