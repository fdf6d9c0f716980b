use truss_sizing::{Import, Model};
use trussopt_data::{CATALOGS, EXAMPLES, PROBLEMS, PUBLISHED, TEMPLATES, TRUSSES};

#[track_caller]
fn text_of(files: &[(&str, &'static str)], name: &str) -> &'static str {
    files.iter().find(|(known, _)| *known == name).expect(name).1
}

#[test]
fn the_models_are_there_and_parse() {
    for name in ["king-post", "roof", "footbridge", "tower", "grid"] {
        Model::parse(text_of(EXAMPLES, name)).unwrap();
    }
    let trusses = "truss10-discrete truss10-continuous truss25-discrete truss52-discrete truss72-continuous truss120 \
        truss200-continuous truss120-aisc truss25-continuous truss18-buckling truss10-frequency truss72-frequency \
        roof1152";
    for name in trusses.split(' ') {
        Model::parse(text_of(TRUSSES, name)).unwrap();
        assert!(PROBLEMS.contains(name));
    }
}

#[test]
fn the_templates_import() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in TEMPLATES {
        std::fs::write(folder.path().join(format!("{name}.csv")), text).unwrap();
    }
    Import::new(folder.path()).read().unwrap();
}

#[test]
fn the_catalogues_and_published_tables_are_there() {
    assert!(text_of(CATALOGS, "CHS").contains("88.9x4"));
    assert!(text_of(CATALOGS, "SHS").contains("100x100x5"));
    for suite in ["trusses", "engineering", "cec2006"] {
        assert!(text_of(PUBLISHED, suite).lines().count() > 1);
    }
}

/// Checked by compiling. Generic functions are pinned by their calls above.
mod signatures {
    use trussopt_data::{CATALOGS, EXAMPLES, PROBLEMS, PUBLISHED, TEMPLATES, TRUSSES};

    fn _pinned() {
        const _: &[(&str, &str)] = CATALOGS;
        const _: &[(&str, &str)] = EXAMPLES;
        const _: &[(&str, &str)] = TRUSSES;
        const _: &[(&str, &str)] = TEMPLATES;
        const _: &str = PROBLEMS;
        const _: &[(&str, &str)] = PUBLISHED;
    }
}
