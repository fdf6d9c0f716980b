//! Shape variables.

use black_box_tests::{assert_close, path, truss};
use ga_core::{Evaluation, Problem, Sensitivities};
use truss_sizing::description::{Description, FrequencyLimit, Group, LineLoad, Member, Move, ShapeVariable};
use truss_sizing::{Check, Model};

use crate::outcomes::{as_written, compare_rows_with_differences, confirmed_optimum};
use crate::{described, edited};

/// It has shape variables, removable groups and a cap.
pub fn canopy(edits: &[(&str, &str)]) -> Result<Model, truss_sizing::Error> {
    Model::parse(&edited(&std::fs::read_to_string(path("formats/model-1-shape.ron")).unwrap(), edits))
}

/// The roof example, whose top nodes rise by `lift` and whose first top node slides.
fn movable_roof() -> Description {
    let roof = described("roof");
    let top = roof.nodes.iter().filter(|node| node.id.to_string().starts_with('T'));
    let lifted: Vec<_> = top.map(|node| Move::new(node.id.clone(), "y").with_offset(node.at[1])).collect();
    let x = roof.nodes.iter().find(|node| node.id.to_string() == "B1").unwrap().at[0];
    let slide = ShapeVariable::new("slide", -0.2, 0.2).with_moves([Move::new("B1", "x").with_offset(x)]);
    roof.with_shape([ShapeVariable::new("lift", -0.3, 0.5).with_moves(lifted), slide])
}

/// Compares the rows with central differences by the shape.
fn assert_slopes_match(model: &Model, mut problem: impl Problem, shape: &[f64]) {
    let variables = problem.space().variables().to_vec();
    let mut x: Vec<f64> = variables.iter().map(|variable| variable.decode(0.4 * variable.gene_bounds().1)).collect();
    let of_shape = model.open_groups().len()..model.open_groups().len() + shape.len();
    x[of_shape.clone()].copy_from_slice(shape);
    assert!(compare_rows_with_differences(&mut problem, &x, of_shape, 1e-4, 1e-4).len() > 2 * shape.len());
}

#[test]
fn the_slopes_of_every_limit_by_the_shape_match_differences() {
    let limited = movable_roof().with_min_buckling_factor(200.0).with_frequency_limits([FrequencyLimit::new(1, 8.0)]);
    let model = Model::new(limited).unwrap();
    assert_slopes_match(&model, model.problem().unwrap(), &[0.13, 0.07]);
    assert_slopes_match(&model, model.problem_with_large_displacements().unwrap(), &[0.13, 0.07]);
    let snow =
        [true, false].map(|on_plan| LineLoad::new([0.0, -4.0]).with_groups(["top chord"]).with_projected(on_plan));
    let mut under_line_loads = movable_roof();
    under_line_loads.load_cases[1].line_loads.extend(snow);
    under_line_loads.shape[0].moves.retain(|entry| entry.node.to_string() == "T4");
    let model = Model::new(under_line_loads).unwrap();
    assert_slopes_match(&model, model.problem().unwrap(), &[0.03, 0.07]);
    // Member 9 is short here, and two pairs of members meet at sharp angles.
    let model = truss("truss15-shape");
    assert_slopes_match(&model, model.problem().unwrap(), &[131.0, 250.0, 125.0, 113.0, 60.0, -5.0, 6.0, 55.0]);
}

#[test]
fn michells_arch_has_its_closed_form() {
    let arch = confirmed_optimum(&truss("michell13-shape"), 1000);
    assert_close(&[arch.mass], &[12.0 * (std::f64::consts::PI / 12.0).tan() * 200e3 * 7800.0 / 240e6], 1e-6);
    let on_unit_circle = [0.75_f64.sqrt(), 0.75_f64.sqrt(), 1.0];
    assert_close(&arch.shape.iter().map(|variable| variable.value).collect::<Vec<_>>(), &on_unit_circle, 1e-3);
}

#[test]
fn terms_of_several_variables_add_up_and_all_kinds_mix() {
    let found = confirmed_optimum(&canopy(&[]).unwrap(), 1500);
    let [root, rise] = [0, 1].map(|variable| found.shape[variable].value);
    assert_close(&found.nodes[4].at, &[2.0, 0.5 * root + 0.5 + 0.5 * rise], 1e-15);
    assert!(found.nodes.len() == 5 && found.groups[5].removed && found.groups[5].area == 0.0);
    assert!(found.warnings.iter().any(|warning| warning.contains("a displacement limit has gone")));
}

#[test]
fn a_welded_roof_is_lighter_with_a_free_shape() {
    let free = confirmed_optimum(&Model::new(movable_roof()).unwrap(), 400);
    assert!(free.mass < 404.0 && free.joints.iter().filter(|joint| joint.passes()).count() >= 12, "{}", free.mass);
}

#[test]
fn no_shape_may_take_a_joint_out_of_the_rules_whatever_was_removed_there() {
    let bend = ShapeVariable::new("bend", -0.6, 0.0).with_moves([Move::new("B2", "y")]);
    let roof = described("roof").with_shape([bend]);
    let spare = Group::new("spare", &roof.materials[0].name).with_area(1.0).with_removable(true);
    let with_spare = roof.clone().with_groups([spare]).with_members([Member::new("spare", "B2", "T4", "spare")]);
    for (truss, switches) in [(roof, &[][..]), (with_spare, &[0.0])] {
        let model = Model::new(truss).unwrap();
        let sizes: Vec<f64> =
            model.problem().unwrap().space().variables()[..6].iter().map(|size| size.decode(9.0)).collect();
        let analyze = |bend: f64| model.design(&[&sizes[..], &[bend], switches].concat()).unwrap().analyze();
        assert!(analyze(-0.1).is_ok());
        assert!(analyze(-0.6).unwrap_err().to_string().contains("\"B2\" can be checked in other shapes"));
    }
}

#[test]
fn members_keep_their_least_length_and_stay_apart() {
    let with_least = |least| Model::new(truss("truss15-shape").to_description().with_min_member_length(least)).unwrap();
    assert_close(&[confirmed_optimum(&with_least(20.0), 1500).members[8].length], &[20.0], 1e-6);
    assert!(confirmed_optimum(&with_least(0.005), 1500).members[8].length > 0.5);

    let point = |y4: f64| [&[1.081; 15][..], &[120.0, 240.0, 120.0, 120.0, y4, 0.0, 0.0, 55.0]].concat();
    let analyze = |y4| with_least(2.0).design(&point(y4)).unwrap().analyze();
    let broken = |y4| analyze(y4).unwrap().limits.iter().map(|limit| limit.check).collect::<Vec<_>>();
    assert_eq!([broken(58.0), broken(56.5)], [vec![], vec![Check::MemberLength]]);
    assert!(broken(55.8).contains(&Check::MemberAngle));
    assert!(analyze(55.0).unwrap_err().to_string().contains("zero length"));
}

#[test]
fn any_point_gives_numbers_or_nan_and_never_a_panic() {
    let model = canopy(&[("range: [1, 2.5]", "range: [-2, 2]")]).unwrap();
    let mut problem = model.problem().unwrap();
    let least: Vec<f64> = problem.space().variables().iter().map(|variable| variable.bounds().0).collect();
    let at = |root: f64| [&least[..6], &[root, 0.0, 1.0, 1.0, 1.0, 0.0]].concat();
    assert!(Evaluation::of(&mut problem, &at(2.0)).objective > 0.0);
    for x in [at(0.0), at(-1.0), at(f64::NAN), at(1e300), Vec::new()] {
        assert!(Evaluation::of(&mut problem, &x).objective.is_nan(), "{x:?}");
        assert!(model.design(&x).and_then(|design| design.analyze()).is_err());
        problem.sensitivities(&x, &mut Sensitivities::default());
    }
}

/// A search moves and drops by index, and a file is checked by name. The two must agree on what stands.
#[test]
fn a_point_evaluates_as_its_written_model_does_whatever_came_before() {
    let models = [
        canopy(&[("range: [1, 2.5]", "range: [-1, 2.5]")]).unwrap(),
        Model::new(movable_roof()).unwrap(),
        truss("truss15-shape"),
    ];
    let mut random = ga_core::Random::new(1);
    let mut refused = 0;
    for model in models {
        let mut problem = model.problem().unwrap();
        let variables = problem.space().variables().to_vec();
        let mut stood = 0;
        for _ in 0..60 {
            let gene = |variable: &ga_core::Variable| {
                let (least, greatest) = variable.gene_bounds();
                variable.decode(random.between(least, greatest))
            };
            let x: Vec<f64> = variables.iter().map(gene).collect();
            let after_others = Evaluation::of(&mut problem, &x);
            let alone = Evaluation::of(&mut model.problem().unwrap(), &x);
            assert_eq!(format!("{after_others:?}"), format!("{alone:?}"));

            let design = model.design(&x).unwrap();
            let Ok(found) = design.analyze() else {
                refused += usize::from(alone.objective.is_nan());
                continue;
            };
            // Once it is fixed, a section that its code does not cover in compression is an error.
            if found.groups.iter().flat_map(|group| &group.governing).any(|worst| worst.check == Check::NotCovered) {
                continue;
            }
            let written = as_written(&design);
            assert_eq!((found.mass, written.mass), (alone.objective, alone.objective));
            assert_eq!(written.nodes, found.nodes);
            for (written, found) in written.cases.iter().zip(&found.cases) {
                assert_eq!((&written.nodes, &written.members), (&found.nodes, &found.members));
            }
            stood += 1;
        }
        assert!(stood >= 5, "{} {stood}", model.name());
    }
    assert!(refused >= 3, "{refused}");
}

#[test]
fn bad_input_names_its_line_and_cause() {
    for (from, to, message) in [
        ("[1, 2.5]", "[2.5, 1]", "35: shape variable \"root\" needs a range of two finite numbers, the least first"),
        ("[1, 2.5]", "[1, inf]", "needs a range of two finite numbers"),
        ("name: \"rise\"", "name: \"root\"", "36: shape variable \"root\" is defined twice"),
        ("\"D\", axis: \"y\"", "\"D\", axis: \"z\"", "moves node \"D\" along \"z\", but needs one of the axes x, y"),
        ("\"D\", axis", "\"E\", axis", "moves node \"E\" twice along y"),
        ("\"F\", axis", "\"G\", axis", "36: shape variable \"rise\" refers to node \"G\""),
        ("offset: 1", "offset: NaN", "not finite"),
        ("offset: 1", "ofset: 1", "36: unknown field \"ofset\""),
        ("length: 0.6", "length: 0", "min_member_length 0"),
        ("count: 2", "count: 0", "39: a cap on distinct sizes needs a count of 1 or more"),
        ("\"falling\"])", "\"fallen\"])", "refers to group \"fallen\""),
        ("groups: [\"top\"]", "groups: [\"tip\"]", "on group \"tip\", which is removable"),
    ] {
        let error = canopy(&[(from, to)]).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert_eq!(canopy(&[]).unwrap().warnings(), []);
    let forgotten = canopy(&[(", offset: 1)", ")")]).unwrap();
    assert!(forgotten.warnings()[0].message.contains("no value that puts its nodes where they are drawn"));
}
