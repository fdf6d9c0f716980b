//! Open and American sections in whole models, and their lengths out of the plane.

use black_box_tests::assert_close;
use truss_sizing::description::{Catalog, Connection, Description, LateralRestraints, Material, Section, UnitNames};
use truss_sizing::{Analysis, Check, Model};

use super::example;

const STRUT: &str = r#"(
    version: 1,
    units: (length: "in", force: "kip", mass: "lb"),
    materials: [(name: "steel", youngs_modulus: 29000, density: 0.284, yield_stress: 50, ultimate_stress: 62)],
    nodes: [(id: 1, at: [0, 0]), (id: 2, at: [192, 0])],
    supports: [(node: 1, fix: "xy"), (node: 2, fix: "y")],
    groups: [(name: "strut", material: "steel", section: "HSS4X4X1/2", code: "AISC360")],
    members: [(id: 1, nodes: [1, 2], group: "strut")],
    load_cases: [(name: "load", loads: [(node: 2, force: [-1, 0])])],
)"#;

fn strut(change: impl FnOnce(&mut Description)) -> Description {
    let mut truss = Model::parse(STRUT).unwrap().to_description();
    change(&mut truss);
    truss
}

fn own(section: Section, truss: &mut Description) {
    truss.groups[0].section = Some(section.name.clone());
    truss.groups[0].catalog = Some("own".into());
    truss.catalogs = vec![Catalog::new("own", [section])];
}

fn analyze(truss: Description) -> Analysis {
    Model::new(truss).unwrap().design(&[]).unwrap().analyze().unwrap()
}

fn resistance(truss: Description) -> f64 {
    1.0 / analyze(truss).max_utilization
}

/// The AISC Shapes Database has A = 6.02 in² and r = 1.41 in, which give 73.3 kip.
#[test]
fn an_american_tube_has_american_corners_however_it_is_given() {
    let square = |name| Section::new(name).with_shape("SHS").with_width(4.0).with_thickness(0.465);
    let trusses =
        [strut(|_| {}), strut(|truss| own(square("HSS4x4x1/2"), truss)), strut(|truss| own(square("box"), truss))];
    assert_close(&trusses.map(resistance), &[73.3; 3], 0.005);
    assert!(resistance(strut(|truss| own(square("box").with_cold_formed(false), truss))) > 78.0);
}

/// E5 gives an effective slenderness of 101 and 54.0 kip, where a pinned strut would have 76.
#[test]
fn a_standard_angle_gets_the_rule_for_one_leg_even_from_a_table_of_properties() {
    let angle = |change: &dyn Fn(&mut Description)| {
        strut(|truss| {
            truss.nodes[1].at[0] = 48.0;
            truss.materials[0].yield_stress = Some(36.0);
            truss.groups[0].section = Some("L4X4X3/8".into());
            change(truss);
        })
    };
    let listed = Section::new("L4x4x3/8").with_area(2.86).with_radius_of_gyration(0.779).with_slender(false);
    let concentric = angle(&|truss| truss.groups[0].connection = Some(Connection::new("whole")));
    let trusses = [angle(&|_| {}), angle(&|truss| own(listed.clone(), truss)), concentric];
    assert_close(&trusses.map(resistance), &[54.0, 54.0, 76.0], 0.01);
}

#[test]
fn an_american_angle_has_shear_lag_even_if_its_connection_is_not_given() {
    let tie = |ultimate: Option<f64>, connection: Option<Connection>| {
        resistance(strut(|truss| {
            truss.load_cases[0].loads[0].force[0] = 1.0;
            truss.materials[0].ultimate_stress = ultimate;
            (truss.groups[0].section, truss.groups[0].connection) = (Some("L4X4X1/2".into()), connection);
        }))
    };
    let found = [tie(Some(62.0), None), tie(None, None), tie(Some(62.0), Some(Connection::new("whole")))];
    assert_close(&found, &[0.75 * 0.6 * 62.0, 0.75 * 0.6 * 50.0, 0.9 * 50.0].map(|stress| 3.75 * stress), 0.005);
}

/// A strut of 4 m in S460 under 2,300 kN, in m and kN.
fn metric_strut(section: Section) -> Description {
    strut(|truss| {
        truss.units = UnitNames::new("m", "kN", "kg").with_stress("MPa").with_area("cm2");
        truss.materials = vec![Material::new("steel", 210_000.0, 7850.0).with_yield_stress(460.0)];
        (truss.nodes[1].at[0], truss.load_cases[0].loads[0].force[0]) = (4.0, -2300.0);
        truss.groups[0].code = Some("EN1993".into());
        own(section, truss);
    })
}

#[test]
fn an_i_section_without_fillets_is_taken_as_welded() {
    let plates = Section::new("plates").with_shape("I").with_height(0.3).with_width(0.2).with_thickness(0.012);
    let plates = plates.with_flange_thickness(0.016);
    let welded = analyze(metric_strut(plates.clone()));
    // Curve c gives 1,789 kN, and curve a0 of a rolled section 2,340.
    assert_close(&[welded.max_utilization], &[2300.0 / 1789.0], 1e-3);
    assert!(welded.assumptions.iter().any(|sentence| sentence.contains("welded from plates")));
    assert_close(&[analyze(metric_strut(plates.clone().with_curve("a0"))).max_utilization], &[0.983], 1e-3);
    assert!(analyze(metric_strut(plates.with_root_radius(0.001))).feasible);

    // With h/tw = 64, kc is 0.5, so a welded flange is slender from b/t = 10.9, and a rolled one from 13.5.
    let american = |root_radius: f64| {
        let section = Section::new("plates").with_shape("I").with_height(17.0).with_width(13.0).with_thickness(0.25);
        let section = section.with_flange_thickness(0.5).with_root_radius(root_radius);
        resistance(strut(|truss| {
            truss.nodes[1].at[0] = 24.0;
            own(section, truss);
        }))
    };
    assert!((0.9..0.95).contains(&(american(0.0) / american(1e-6))));
}

#[test]
fn a_radius_that_the_area_and_the_class_rule_out_withholds_the_pass_of_a_model_that_still_opens() {
    let is_withheld = |radius: f64, classify: fn(Section) -> Section| {
        let section = classify(Section::new("light").with_area(4.8).with_radius_of_gyration(radius).with_curve("b"));
        let code = if section.slender.is_some() { "AISC360" } else { "EN1993" };
        let mut strut = metric_strut(section);
        strut.groups[0].code = Some(code.into());
        strut.load_cases[0].loads[0].force[0] = -1.0;
        let analysis = analyze(strut);
        assert_eq!(analysis.feasible, analysis.withheld.is_empty());
        analysis.withheld.iter().any(|reason| reason.contains("cannot have a radius"))
    };
    // A round tube of this area has a radius of 3.09 cm at the end of class 1, and of 4.15 cm at that of class 3.
    assert_eq!(
        [0.00973, 0.0415, 0.0973].map(|radius| is_withheld(radius, |own| own.with_class(3))),
        [false, false, true]
    );
    assert_eq!([0.0309, 0.0415].map(|radius| is_withheld(radius, |own| own.with_class(1))), [false, true]);
    assert!(is_withheld(0.0973, |own| own.with_slender(false)));
}

#[test]
fn your_own_rolled_section_gets_its_properties_from_its_dimensions_unless_its_flanges_taper() {
    let dimensions = |name| {
        let section = Section::new(name).with_shape("I").with_height(14.0).with_width(14.5).with_thickness(0.44);
        section.with_flange_thickness(0.71).with_root_radius(0.6)
    };
    let listed = resistance(strut(|truss| truss.groups[0].section = Some("w14x90".into())));
    assert_close(&[resistance(strut(|truss| own(dimensions("mine"), truss)))], &[listed], 1e-12);
    let tapered = Model::new(strut(|truss| own(dimensions("S14"), truss))).unwrap();
    assert!(tapered.design(&[]).unwrap().analyze().unwrap_err().to_string().contains("no radius_of_gyration"));
}

/// Its walls have a ratio of 37, and are slender above 33.7.
#[test]
fn a_bundled_tube_with_slender_walls_is_on_offer() {
    let model =
        Model::new(strut(|truss| (truss.groups[0].section, truss.groups[0].catalog) = (None, Some("SHS".into()))));
    assert!(model.unwrap().design_from_text(&["SHS 200x200x5"]).unwrap().analyze().unwrap().feasible);
}

#[test]
fn every_catalogue_can_be_sized_and_its_written_design_is_the_same() {
    for (catalog, _) in trussopt_data::CATALOGS {
        for code in ["EN1993", "AISC360", "AISC360-ASD", "AISC-ASD"] {
            let open = strut(|truss| {
                truss.nodes[1].at[0] = 60.0;
                truss.load_cases[0].loads[0].force[0] = -20.0;
                let group = &mut truss.groups[0];
                (group.section, group.catalog, group.code) = (None, Some(catalog.to_string()), Some(code.into()));
            });
            let model = Model::new(open).unwrap();
            let best = truss_search::minimize(&mut model.problem().unwrap(), 200, 1).unwrap().best;
            let design = model.design(&best.x).unwrap();
            let analysis = design.analyze().unwrap();
            assert!(analysis.feasible, "{catalog} to {code}");
            assert_eq!(analyze(design.to_description()).groups, analysis.groups);
            let names = |words| analysis.assumptions.iter().any(|sentence| sentence.starts_with(words));
            assert!(names("The product standard") && names("The code"));
        }
    }
}

/// The buckling length of the member that governs each group of the roof, with boxes that are twice as high as wide.
fn buckling_lengths(restraints: Option<&[&str]>, in_plane: &str) -> Result<Vec<f64>, truss_sizing::Error> {
    let mut truss = Model::parse(example("roof")).unwrap().to_description();
    truss.joints = Some("unchecked".into());
    let listed = restraints.map(|nodes| LateralRestraints::Nodes(nodes.iter().map(|&node| node.into()).collect()));
    truss.lateral_restraints = listed.or(Some(LateralRestraints::All));
    for group in &mut truss.groups {
        (group.catalog, group.section) = (None, Some("RHS 100x50x4".into()));
        (group.in_plane, group.max_slenderness) = (Some(in_plane.into()), Some(1.0));
    }
    let analysis = Model::new(truss)?.design(&[])?.analyze()?;
    let length = |group: &truss_sizing::GroupResult| {
        let governing = group.governing.as_ref().filter(|governing| governing.check == Check::Slenderness).unwrap();
        governing.working.iter().find(|step| step.formula.starts_with("buckling length")).unwrap().value
    };
    Ok(analysis.groups.iter().map(length).collect())
}

#[test]
fn a_member_buckles_out_of_the_plane_between_its_restraints() {
    let (bay, rafter) = (2.25, 2.25_f64.hypot(0.225));
    let held = buckling_lengths(None, "height").unwrap();
    assert_close(&held[..2], &[rafter, bay], 1e-12);

    let some = buckling_lengths(Some(&["T0", "T2", "T6", "T8", "B3"]), "height").unwrap();
    assert_close(&some[..2], &[4.0 * rafter, 5.0 * bay], 1e-12);
    assert_eq!(some[2..], held[2..]);

    // With nothing held but the supports, the top chord runs on down the end posts.
    let none = buckling_lengths(Some(&[]), "height").unwrap();
    assert_close(&[none[0], none[1], none[4]], &[8.0 * rafter + 2.8, 18.0, 8.0 * rafter + 2.8], 1e-12);

    // Laid flat, a box is weak in the plane, and 1.7 times as stiff out of it.
    let mostly = ["T0", "T2", "T3", "T4", "T5", "T6", "T7", "T8", "B1", "B2", "B3", "B4", "B5", "B6", "B7"];
    assert_close(&buckling_lengths(Some(&mostly), "width").unwrap()[..2], &[2.0 * rafter, bay], 1e-12);
}

#[test]
fn bad_restraints_and_connections_are_refused_by_name() {
    assert!(buckling_lengths(Some(&["T9"]), "height").unwrap_err().to_string().contains("node \"T9\""));
    assert!(buckling_lengths(None, "flat").unwrap_err().to_string().contains("one of height, width"));
    let in_space = Model::parse(example("tower")).unwrap().to_description().with_lateral_restraints(["A1"]);
    assert!(Model::new(in_space).unwrap_err().to_string().contains("only a plane truss"));
    let mut on_ties = Model::parse(example("roof")).unwrap().to_description().with_lateral_restraints(["T0", "T8"]);
    on_ties.groups[1..].iter_mut().for_each(|group| group.tension_only = Some(true));
    assert!(Model::new(on_ties).unwrap_err().to_string().contains("nothing holds \"B1\""));

    let connections = [
        (Connection::new("legs"), "one of whole, leg"),
        (Connection::new("leg").with_length(6.0), "no such part"),
        (Connection::new("slot").with_length(6.0), "needs the hole"),
        (Connection::new("slot").with_hole(0.5), "needs the length"),
        (Connection::new("whole").with_hole(0.5), "number of bolts"),
        (Connection::new("slot").with_hole(-0.5), "a hole of -0.5"),
        (Connection::new("slot").with_hole(0.5).with_length(150.0), "check the unit"),
        (Connection::new("whole").with_bolts(2).with_hole(1.0).with_pitch(2.0), "2.2 times its hole"),
        (Connection::new("whole").with_bolts(1).with_hole(1.0).with_edge_distance(0.5), "1.1 times its hole"),
    ];
    for (connection, words) in connections {
        let message = Model::new(strut(|truss| truss.groups[0].connection = Some(connection))).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
