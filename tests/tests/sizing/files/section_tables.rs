//! Catalogues as their publishers lay them out, and sections that are covered only in tension.

use truss_sizing::Check;

use crate::files::folder::{Folder, assert_said_once, assert_utilization, beside_catalog};

const A36: (&str, &str) = ("materials", "name,E (ksi),density (pcf),fy (ksi),fu (ksi)\nA36,29000,490,36,58");

fn american(length: &str, force: &str, section: &str, table: &str) -> Folder {
    Folder::strut(length, force, &format!("name,section,code\nstrut,{section},AISC360"), &[A36, ("shapes", table)])
}

fn european(force: &str, section: &str, table: &str) -> Folder {
    let groups = format!("name,catalog,section,code\nstrut,stock,{section},EN1993");
    Folder::strut("3 m", force, &groups, &[("stock", table)])
}

#[test]
fn a_radius_without_a_unit_is_refused_where_two_would_do() {
    let strut = |header: &str| american("10 ft", "-25 kip", "L3", &format!("{header}\nL3,1.44,0.585,no"));
    strut("name,A,r_min,slender").assert_refused("could be in ft or in");
    // With 0.585 in, K L / r is 205 and the strength by E3 is 7.73 kip.
    assert_utilization(&strut("name,A,r_min (in),slender").analysis(), 25.0 / 7.73);
}

#[test]
fn a_capital_i_is_a_second_moment() {
    let strut = |header: &str| american("144 in", "-45 kip", "L4", &format!("{header}\nL4,2.86,1.73,no"));
    assert_utilization(&strut("name,A,I_min,slender").analysis(), 45.0 / 18.84);
    assert_utilization(&strut("NAME,A,I_MIN (IN4),SLENDER").analysis(), 45.0 / 18.84);
    strut("name,a,i_min,slender").assert_refused("could be a radius of gyration or a second moment");
}

#[test]
fn the_aisc_database_is_read_in_inches_whatever_the_models_units() {
    // Its layout, with fewer columns. The second half is metric.
    let table = "Type,EDI_Std_Nomenclature,AISC_Manual_Label,T_F,W,A,d,Ht,h,OD,bf,B,b,tw,tf,t,tnom,tdes,kdes,b/t,Ix,rx,ry,rz,H,tan(α),T,\
                 EDI_Std_Nomenclature,AISC_Manual_Label,W,A,rx\n\
                 L,L3X3X1/4,L3X3X1/4,–,4.9,1.44,3,–,–,–,–,–,3,–,–,0.25,–,–,0.625,12,1.23,0.926,0.926,0.585,0.63,1,–,L76,L76,7.3,929,23.5\n\
                 W,W8X31,W8X31,F,31,9.13,8,–,–,–,8,–,–,0.285,0.435,–,–,–,0.829,–,110,3.47,2.02,–,–,–,5.75,W200,W200,46,5890,88\n\
                 HSS,HSS4X4X.250,HSS4X4X1/4,–,12.21,3.37,–,4,3.3,–,–,4,3.3,–,–,–,0.25,0.233,–,–,7.8,1.52,1.52,–,–,–,–,HSS102,HSS102,18,2170,39";
    // By E3 with each one's least radius, and for the angle by E5.
    for (section, strength) in [("L3X3X1/4", 21.76), ("W8X31", 282.4), ("hss4x4x1/4", 100.6)] {
        for length in ["60 in", "5 ft", "1524 mm"] {
            assert_utilization(&american(length, "-20 kip", section, table).analysis(), 20.0 / strength);
        }
    }
}

#[test]
fn a_european_table_gives_the_class_and_the_curve_by_its_dimensions() {
    let table = "Profile;G (kg/m);h (mm);b (mm);tw (mm);tf (mm);r (mm);A (cm²);Iy (cm⁴);Wel,y (cm³);iy (cm);Iz (cm⁴);iz (cm);It (cm⁴)\n\
                 IPE 200;22,4;200;100;5,6;8,5;12;28,5;1943;194;8,26;142;2,24;6,98\n\
                 IPE 300;42,2;300;150;7,1;10,7;15;53,8;8356;557;12,5;604;3,35;20,1";
    // Curve b about z: λ = 1.753 and χ = 0.2639.
    let analysis = european("-200 kN", "IPE 200", table).analysis();
    assert_utilization(&analysis, 200.0 / (0.2639 * 2850.0 * 0.355));
    let working = european("-200 kN", "IPE 300", table).analysis().groups.remove(0).governing.unwrap().working;
    assert!(working.iter().any(|step| step.formula.starts_with("class 4") && step.value < 1.0));
}

#[test]
fn a_catalogue_with_sections_that_serve_only_in_tension_says_so() {
    let table = "name,shape,width (mm),thickness (mm)\nthick,CHS,100,5\nthin,CHS,400,3";
    let open = Folder::strut("3 m", "-1 kN", "name,catalog,code\nstrut,stock,EN1993", &[("stock", table)]);
    let warnings = open.import().read().unwrap().design_from_text(&["thick"]).unwrap().analyze().unwrap().warnings;
    assert_said_once(&warnings, "can serve only in tension; for one, \"thin\" is class 4");
}

#[test]
fn a_european_table_without_units_has_its_dimensions_in_mm_and_its_properties_in_cm() {
    let table = "Profile,h,b,tw,tf,r,A,Iy,iy,Iz,iz\nIPE 200,200,100,5.6,8.5,12,28.5,1943,8.26,142,2.24";
    assert_utilization(&european("-200 kN", "IPE 200", table).analysis(), 200.0 / (0.2639 * 2850.0 * 0.355));
}

#[test]
fn cold_forming_is_seen_in_a_title_a_name_or_a_column() {
    let tables = [
        ("S", "Cold formed tubes\nname,shape,b (mm),t (mm)\nS,SHS,100,4"),
        ("CFSHS 100", "name,shape,b (mm),t (mm)\nCFSHS 100,SHS,100,4"),
        ("S", "name,shape,b (mm),t (mm),standard\nS,SHS,100,4,EN 10219"),
    ];
    for (name, table) in tables {
        assert!(!european("-350 kN", name, table).analysis().feasible, "{table}");
    }
}

#[test]
fn properties_must_agree_with_each_other_and_with_the_dimensions() {
    let refusals = [
        ("name,shape,d (mm),t (mm),r_min (cm)\nS,CHS,60.3,4,19.9", "its dimensions give"),
        ("name,shape,d (mm),t (mm),A (cm2)\nS,CHS,60.3,4,7.7", "its dimensions give"),
        ("name,A (cm2),r_min (cm),I_min (cm4)\nS,7.07,2.6,28.2", "but the row states"),
        ("name,A (cm2),r_min (cm),mass (kg/m)\nS,707,20,5.55", "give a density of"),
        ("name,A (cm2),r_min (cm),b (mm)\nS,7.07,4,60", "more than half its outside dimension"),
        ("name,A (cm2),iy (cm)\nS,28.5,8.26", "about the weakest axis"),
        ("name,A (cm2),iy (cm),iz (cm)\nL 50x50x5,4.8,1.51,1.51", "about the weakest axis"),
        ("name,h (mm),b (mm),t (mm),A (cm2),r_min (cm)\nL 50x50x5,50,50,5,4.8,1.51", "its dimensions give"),
        ("name,shape,d (mm),t (mm)\nCHS 60.3x4,CHS,60.3,8", "thicker wall than its name says"),
        ("name,A (cm2),r_min (cm),Weakest\nS,7.07,2,1", "holds numbers"),
    ];
    for (table, words) in refusals {
        european("-1 kN", "S", table).assert_refused(words);
    }
}

#[test]
fn a_tube_of_unknown_make_is_taken_as_cold_formed() {
    let [unknown, hot] = ["name,A (cm2)\nSHS 100x100x4,15", "name,A (cm2),cold_formed\nSHS 100x100x4,15,no"]
        .map(|table| european("-350 kN", "SHS 100x100x4", table).analysis());
    assert!(hot.feasible && !unknown.feasible);
    assert_said_once(&unknown.assumptions, "taken as cold-formed");
}

const ANGLES: &str = "name,A (cm2),r_min (mm),class,curve\nthin,4.8,9.73,4,b\nthick,9,15,3,b";

#[test]
fn class_4_matters_only_in_compression() {
    assert_utilization(&european("100 kN", "thin", ANGLES).analysis(), 100.0 / (0.9 * 480.0 * 0.490 / 1.25));
    let pushed = european("-1 kN", "thin", ANGLES).import().read().unwrap().design(&[]).unwrap().analyze();
    assert!(pushed.unwrap_err().to_string().contains("is in compression in \"loads\""));
}

#[test]
fn a_search_takes_class_4_for_a_tie_and_never_for_a_strut() {
    for (force, lightest) in [("10 kN", "thin"), ("-10 kN", "thick")] {
        let folder = Folder::strut("3 m", force, "name,catalog,code\nstrut,stock,EN1993", &[("stock", ANGLES)]);
        let model = folder.import().read().unwrap();
        let found = memetic::minimize(&mut model.problem().unwrap(), 50, 1).unwrap().best.x;
        let analysis = model.design(&found).unwrap().analyze().unwrap();
        assert!(analysis.feasible && analysis.groups[0].section.as_deref() == Some(lightest));

        let thin = model.design_from_text(&["thin"]).unwrap().analyze().unwrap();
        assert_eq!(thin.feasible, lightest == "thin");
        assert_eq!(thin.groups[0].governing.as_ref().unwrap().check == Check::NotCovered, !thin.feasible);
    }
}

#[test]
fn a_model_still_opens_beside_a_catalogue_with_columns_that_are_not_known() {
    let model = beside_catalog("name,area,r_min,class,curve,in stock\nA,12.3,0.0156,3,b,40", "S355").unwrap();
    assert!(model.warnings().iter().any(|warning| warning.message.contains(r#""in stock" is not used"#)));
    assert_eq!(model.to_description().catalogs[0].sections[0].radius_of_gyration, Some(0.0156));
}
