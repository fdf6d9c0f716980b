#![doc = include_str!("../README.md")]

/// Pairs each name with the text of the file `prefix` + name + `suffix`.
macro_rules! files {
    ($prefix:literal, $suffix:literal, $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../", $prefix, $name, $suffix)))),*]
    };
}

/// Each bundled catalogue, and its sections' names, one on each line.
pub const CATALOGS: &[(&str, &str)] =
    &[("CHS", include_str!("../catalogs/chs.txt")), ("SHS", include_str!("../catalogs/shs.txt"))];

/// Each example, and its model file.
pub const EXAMPLES: &[(&str, &str)] =
    files!("examples/", ".ron", "king-post" "roof" "footbridge" "tower" "grid" "mast" "dome");

/// Each truss benchmark, and its model file.
pub const TRUSSES: &[(&str, &str)] = files!(
    "benchmarks/", ".ron",
    "truss10-discrete" "truss10-continuous" "truss25-discrete" "truss52-discrete" "truss72-continuous" "truss120"
    "truss200-continuous" "truss120-aisc" "truss25-continuous" "truss18-buckling" "truss10-frequency"
    "truss72-frequency" "roof1152"
    "truss200-discrete" "iscso2021" "tower942-discrete" "tower942" "tower160-discrete" "truss200-frequency" "dome600"
    "dome1410"
);

/// Each template table, and its CSV.
pub const TEMPLATES: &[(&str, &str)] = files!("templates/", ".csv", "nodes" "members" "supports" "loads" "materials" "groups" "combinations" "limits" "stock");

/// Every benchmark's protocol and best known point, as CSV.
pub const PROBLEMS: &str = include_str!("../benchmarks/problems.csv");

/// Each suite, and its published results as CSV.
pub const PUBLISHED: &[(&str, &str)] = files!("published/", ".csv", "trusses" "engineering" "cec2006");
