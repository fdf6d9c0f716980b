//! What the program must always say, and what it must never do.

use crate::Desk;

#[test]
fn every_result_shows_the_assumptions() {
    let desk = Desk::with("king-post");
    let (terminal, _) = desk.run("optimize model.ron --report report.html --out sized.ron", 0);
    let json = desk.json("analyze sized.ron", 0)["assumptions"].to_string();
    for words in ["hot-finished (EN 10210)", "Gravity acts along -y"] {
        for text in [&terminal, &json, &desk.read("report.html"), &desk.read("sized.ron")] {
            assert!(text.contains(words), "{words}: {text}");
        }
    }
    assert!([&terminal, &json, &desk.read("report.html")].iter().all(|text| text.contains("E = 210000 MPa")));
}

#[test]
fn no_output_replaces_a_catalogue_or_a_read_only_file() {
    let desk = Desk::with("king-post");
    let stock = "name,shape,width (mm),thickness (mm)\nA,CHS,114.3,5";
    desk.write("stock.csv", stock);
    desk.edit(r#""CHS""#, r#""stock.csv""#);
    desk.write("locked.ron", "precious");
    let mut permissions = desk.path("locked.ron").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(desk.path("locked.ron"), permissions).unwrap();
    for option in ["--out", "--report", "--checkpoint"] {
        for (target, cause) in [("./stock.csv", "would be lost"), ("locked.ron", "read-only")] {
            let (out, error) = desk.run(&format!("optimize model.ron {option} {target}"), 2);
            assert!(out.is_empty() && error.contains(cause), "{error}");
        }
    }
    assert_eq!([desk.read("stock.csv"), desk.read("locked.ron")], [stock, "precious"]);
}

#[test]
fn no_output_replaces_a_file_of_another_kind() {
    let desk = Desk::with("king-post");
    desk.run("example --tables mine.xlsx", 0);
    desk.run("optimize model.ron --out sized.json --report page.html --checkpoint saved", 0);
    desk.run("export sized.json --out roof.dxf", 0);
    desk.write("result.json", desk.run("analyze sized.json --json", 0).0);
    desk.write("drawn.dxf", "0\nSECTION\n2\nENTITIES\n0\nENDSEC\n0\nEOF\n");
    desk.write("index.html", "<!DOCTYPE html><title>Our office</title>");
    desk.write("notes.txt", "Ring the fabricator.");
    for (from, to) in [("mine.xlsx", "book"), ("sized.json", "model.html"), ("sized.json", "model.xlsx")] {
        std::fs::copy(desk.path(from), desk.path(to)).unwrap();
    }
    let models =
        ["mine.xlsx", "roof.dxf", "page.html", "saved", "result.json", "notes.txt", "book", "new.csv", "new.pdf"];
    let attempts: [(&str, &[&str]); 6] = [
        ("optimize model.ron --out", &models),
        ("import mine.xlsx --out", &models[1..]),
        ("new pratt --span 20 --load dead=1 --out", &["new.xlsx", "new.dxf"]),
        (
            "analyze sized.json --report",
            &["model.ron", "mine.xlsx", "model.html", "index.html", "notes.txt", "new.pdf"],
        ),
        (
            "export sized.json --out",
            &["model.xlsx", "mine.xlsx", "drawn.dxf", "roof.ifc", "roof.s2k", "roof.3dm", "roof.csv", "roof.ron"],
        ),
        ("example --tables", &["roof.ifc", "roof.ods"]),
    ];
    for (command, targets) in attempts {
        for target in targets {
            let contents = || (desk.path(target).exists(), std::fs::read(desk.path(target)).ok());
            let before = contents();
            assert!(
                desk.run(&format!("{command} {target}"), 2).0.is_empty() && contents() == before,
                "{command} {target}"
            );
        }
    }
    assert!(desk.run("optimize model.ron --out mine.xlsx", 2).1.contains("trussopt export"));

    // Each kind still replaces its own, under any name that is no other's.
    for _ in 0..2 {
        desk.run("optimize model.ron --out sized.model --report page", 0);
        desk.run("export sized.model --out roof.dxf", 0);
        desk.run("export sized.model --out results.xlsx", 0);
    }
    for folder in ["roof-1.5", "roof.v2", "roof.tables/"] {
        desk.run(&format!("export sized.json --out {folder}"), 0);
    }
}

/// Not even the superuser can make a file there.
#[cfg(target_os = "linux")]
#[test]
fn a_folder_that_takes_no_file_is_found_before_the_search() {
    let (out, error) = Desk::with("king-post").run("optimize model.ron --out /proc/sized.ron", 2);
    assert!(out.is_empty() && error.contains("cannot be written"), "{error}");
}

#[test]
fn no_escape_code_from_a_file_reaches_the_terminal() {
    let desk = Desk::with("king-post");
    desk.edit(r#""rafter""#, r#""\u{1b}[31mred""#);
    desk.edit("version: 1,", r#"version: 1, assumptions: ["\u{1b}[2J"],"#);
    desk.write("field.json", r#"{"version":1,"\u001b[31mred":1}"#);
    desk.run("example --tables truss", 0);
    desk.write("truss/members.csv", "id,from,\u{1b}[31mred\n1,A,B");
    let commands = [
        ("analyze model.ron", 2),
        ("analyze model.ron --areas 1,2", 2),
        ("optimize model.ron", 0),
        ("analyze field.json", 2),
        ("import truss --out other.ron", 2),
    ];
    for (arguments, status) in commands {
        let (out, error) = desk.run(arguments, status);
        let all = out + &error;
        assert!(all.contains("[31mred") && !all.contains('\u{1b}'), "{arguments}: {all}");
    }
}
