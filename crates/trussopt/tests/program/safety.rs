//! What the program must always say, and what it must never do.

use crate::Desk;

#[test]
fn every_result_shows_the_assumptions() {
    let desk = Desk::with("king-post");
    let (terminal, _) = desk.run("optimize model.ron --report report.html --out sized.ron", 0);
    let json = desk.json("analyze sized.ron", 0)["assumptions"].to_string();
    for words in ["hot-finished (EN 10210)", "held out of the truss", "Gravity acts along -y"] {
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
