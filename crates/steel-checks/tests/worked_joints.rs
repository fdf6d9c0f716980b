//! Worked examples of welded joints, each within 0.5%. Forces are in kN.
//!
//! The first is example 3.4 of SSAB's *Domex Tube Structural Hollow Sections*, and the second has the inputs of Corus's
//! *SHS Joints Worked Example*, with results from the rules. The third is Alpaca4d's pipe joint, and the rest are the
//! hand calculations in the tests of GPC.Checkers.Steel.

use steel_checks::joint::Mode::{BraceFailure, ChordFace, ChordInGap, ChordShear, ChordSideWall, PunchingShear};
use steel_checks::joint::{Brace, Forces, Joint, JointCheck, JointType, Mode, Tube};
use steel_checks::{Catalog, Code, MemberChecks, Section, Units};

const MM: &Units = &Units::MILLIMETRES;

fn section(name: &str) -> Section {
    match name.strip_prefix("cold ") {
        Some(name) => Catalog::named("SHS-cold").unwrap().section(name, MM).unwrap(),
        None => Section::named(name, MM).unwrap(),
    }
}

fn tube(name: &str, grade: f64) -> Tube {
    let checks = MemberChecks::builder(210_000.0, MM).with_code(Code::EN1993, grade).build().unwrap();
    checks.tube(&section(name), 2000.0).unwrap()
}

#[derive(Clone, Copy)]
struct Example {
    grade: f64,
    chord: &'static str,
    /// Each section, its angle in degrees, and its force across the chord.
    braces: &'static [(&'static str, f64, f64)],
    gap: f64,
    chord_force: f64,
}

const PLAIN: Example = Example { grade: 355.0, chord: "", braces: &[], gap: 0.0, chord_force: 0.0 };

impl Example {
    /// With the chord compressed to this share of its yield stress.
    fn stressed(self, share: f64) -> Self {
        Self { chord_force: -share * self.grade * section(self.chord).area() / 1e3, ..self }
    }

    fn with_joint<T>(self, action: impl FnOnce(Joint<'_>, Forces) -> T) -> T {
        let braces: Vec<_> = self
            .braces
            .iter()
            .map(|&(name, degrees, _)| Brace::new(tube(name, self.grade), degrees.to_radians()))
            .collect();
        let forces: Vec<_> =
            self.braces.iter().map(|(_, degrees, across)| 1e3 * across / degrees.to_radians().sin().abs()).collect();
        let joint = Joint::new([Some(tube(self.chord, self.grade)); 2], &braces).unwrap();
        action(joint, Forces::new([1e3 * self.chord_force; 2], &forces))
    }

    fn eccentricity(self) -> f64 {
        self.with_joint(|joint, _| joint.eccentricity_for_gap(self.gap).unwrap_or(0.0))
    }

    fn checks(self) -> Vec<JointCheck> {
        self.with_joint(|joint, forces| joint.checks(self.eccentricity(), &forces))
    }

    #[track_caller]
    fn resists(self, brace: impl Into<Option<usize>>, expected: &[(Mode, f64)]) -> Self {
        let (checks, brace) = (self.checks(), brace.into());
        assert_eq!(checks.iter().find_map(|check| check.broken_rule), None);
        for &(mode, resistance) in expected {
            let found = checks.iter().find(|check| (check.mode, check.brace) == (mode, brace)).unwrap();
            assert_near(found.resistance.unwrap() / 1e3, resistance);
        }
        self
    }

    #[track_caller]
    fn works_out(self, symbol: &str, expected: f64) -> Self {
        let mut steps = self.checks().into_iter().flat_map(|check| check.working);
        assert_near(steps.find(|step| step.formula.starts_with(symbol)).unwrap().value, expected);
        self
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 0.005, "{found} is not {expected}");
}

const ROUND_K: Example = Example {
    chord: "CHS 168.3x8",
    braces: &[("CHS 88.9x5", 45.0, -100.0), ("CHS 88.9x5", 135.0, 100.0)],
    gap: 20.0,
    chord_force: -400.0,
    ..PLAIN
};
const BOX_K: Example = Example {
    chord: "SHS 200x10",
    braces: &[("SHS 120x6", 45.0, -176.78), ("SHS 120x6", 135.0, 176.78)],
    gap: 60.0,
    ..PLAIN
};

#[test]
fn the_handbooks_k_joints() {
    let braces = &[("cold SHS 150x6", 45.0, -400.0), ("cold SHS 150x6", 135.0, 400.0)];
    let boxes = Example { grade: 420.0, chord: "cold SHS 200x8", braces, gap: 28.0, chord_force: -1364.0 };
    boxes
        .resists(0, &[(ChordFace, 807.4), (PunchingShear, 1566.0)])
        .works_out("n =", 0.5482)
        .works_out("Av", 3584.0 / 8.0);
    assert_near(boxes.eccentricity(), 20.1);

    let braces = &[("CHS 139.7x5", 45.0, -300.0), ("CHS 114.3x3.6", 135.0, 300.0)];
    let tubes = Example { chord: "CHS 219.1x12.5", braces, gap: 40.0, chord_force: -1000.0, ..PLAIN };
    tubes.resists(0, &[(ChordFace, 985.9), (PunchingShear, 1919.0)]).resists(1, &[(PunchingShear, 1570.0)]);
    tubes.works_out("kg", 1.761).works_out("kp", 0.860);
}

#[test]
fn single_braces_on_round_chords() {
    Example { chord: "CHS 300x10", braces: &[("CHS 150x8", 90.0, -100.0)], ..PLAIN }.resists(0, &[(ChordFace, 388.0)]);
    let tee = Example { chord: "CHS 168.3x8", braces: &[("CHS 114.3x6", 90.0, -100.0)], ..PLAIN };
    tee.stressed(0.39248).resists(0, &[(ChordFace, 284.33), (PunchingShear, 588.78)]).works_out("kp", 0.836);
    Example { grade: 420.0, ..tee }.stressed(0.33174).resists(0, &[(ChordFace, 314.13), (PunchingShear, 626.93)]);
    let leaning = Example { braces: &[("CHS 88.9x5", 60.0, 100.0)], chord_force: 200.0, ..tee };
    leaning.resists(0, &[(ChordFace, 284.02), (PunchingShear, 569.69)]);
    let braces = &[("CHS 76.1x4", 90.0, -50.0), ("CHS 76.1x4", -90.0, -50.0)];
    let cross = Example { chord: "CHS 139.7x5", braces, chord_force: -100.0, ..PLAIN };
    cross.resists(0, &[(ChordFace, 78.86), (PunchingShear, 245.0)]);
}

#[test]
fn pairs_of_braces_on_round_chords() {
    ROUND_K.resists(0, &[(ChordFace, 399.42), (PunchingShear, 781.75)]).works_out("kg", 1.9375);
    assert_near(ROUND_K.eccentricity(), -11.29);
    let braces = &[("CHS 88.9x5", 90.0, -100.0), ("CHS 88.9x5", 135.0, 100.0)];
    let post = Example { braces, gap: 15.0, chord_force: -300.0, ..ROUND_K };
    post.resists(0, &[(ChordFace, 299.83), (PunchingShear, 457.94)]).resists(1, &[(ChordFace, 424.02)]);
    assert_near(post.eccentricity(), 38.16);
    Example { gap: -62.86, chord_force: -350.0, ..ROUND_K }.resists(0, &[(ChordFace, 471.06)]);
}

#[test]
fn single_braces_on_boxes() {
    let tee = Example { chord: "SHS 200x10", braces: &[("SHS 120x6", 90.0, -100.0)], ..PLAIN };
    tee.stressed(0.59836).resists(0, &[(ChordFace, 298.28)]).works_out("kn", 0.9011);
    let wide = Example { chord: "SHS 160x8", braces: &[("SHS 140x6", 60.0, -100.0)], ..PLAIN };
    wide.stressed(0.18822).resists(0, &[(ChordSideWall, 685.55), (BraceFailure, 942.88), (PunchingShear, 877.21)]);
    let braces = &[("RHS 100x150x6", 45.0, 100.0), ("RHS 100x150x6", -135.0, 100.0)];
    let cross = Example { chord: "RHS 200x150x8", braces, ..PLAIN };
    cross.resists(0, &[(ChordShear, 927.54), (BraceFailure, 829.28)]);
    let braces = &[("RHS 100x150x6", 45.0, -100.0), ("RHS 100x150x6", -135.0, -100.0)];
    Example { braces, ..cross }.resists(0, &[(ChordSideWall, 417.27)]);
}

#[test]
fn pairs_of_braces_on_boxes() {
    let modes = [(ChordFace, 847.78), (ChordShear, 1242.24), (BraceFailure, 928.68), (PunchingShear, 1505.55)];
    // The source's chord has sharp corners, and so 7600 mm².
    let corners = 0.355 * (7600.0 - section(BOX_K.chord).area());
    BOX_K.stressed(0.24224).resists(0, &modes).resists(None, &[(ChordInGap, 2666.87 - corners)]);

    let braces = &[("CHS 88.9x5", 90.0, -100.0), ("CHS 88.9x5", 135.0, 100.0)];
    let modes = [(ChordFace, 348.8), (ChordShear, 1229.76), (BraceFailure, 467.85), (PunchingShear, 500.87)];
    Example { chord: "RHS 300x200x10", braces, gap: 70.0, ..PLAIN }.stressed(0.088).resists(0, &modes);

    for (overlap, resistance) in [(0.6, 900.28), (0.4, 798.04)] {
        let braces = &[("SHS 120x6", 45.0, -100.0), ("SHS 120x8", 135.0, 100.0)];
        Example { braces, gap: -overlap * 120.0 * 2.0_f64.sqrt(), ..BOX_K }.resists(0, &[(BraceFailure, resistance)]);
    }
}

fn design(example: Example, is_loaded_through: bool) -> steel_checks::joint::JointDesign {
    example
        .with_joint(|joint, forces| joint.design(&[if is_loaded_through { forces.loaded_through() } else { forces }]))
}

#[test]
fn the_type_follows_from_the_forces() {
    let with = |braces| Example { braces, chord_force: 0.0, ..ROUND_K };
    let pulled = with(&[("CHS 88.9x5", 45.0, 100.0), ("CHS 88.9x5", 135.0, 100.0)]);
    let alone = with(&[("CHS 88.9x5", 45.0, 100.0)]);
    let post = with(&[("CHS 88.9x5", 90.0, -100.0)]);
    let three = with(&[("CHS 60.3x4", 45.0, -60.0), ("CHS 48.3x4", 90.0, -40.0), ("CHS 60.3x4", 135.0, 100.0)]);
    let types = [ROUND_K, pulled, post, three].map(|example| design(example, false).joint_type);
    assert_eq!(types, [JointType::K, JointType::Y, JointType::T, JointType::KT]);
    assert_near(design(pulled, false).utilization, design(alone, false).utilization);

    // A load on the far face makes an X joint, which two braces of one sign share.
    assert_eq!(design(post, true).joint_type, JointType::X);
    assert_near(design(post, true).utilization, 100.0 / (0.355 * 64.0 * 5.2 / (1.0 - 0.81 * 88.9 / 168.3)));
    assert_near(design(pulled, true).utilization, 2.0 * design(post, true).utilization);
    // With three, the two of one sign together get the face of a K joint with their mean diameter and a wide gap.
    let face = (168.3_f64 / 16.0).powf(0.2) * 0.355 * 64.0 * (1.8 + 10.2 * 56.3 / 168.3);
    assert!((design(three, false).utilization * face / 100.0 - 1.0).abs() < 0.01);
}

#[test]
fn what_the_braces_do_not_balance_adds_to_the_utilisation() {
    let with = |braces| design(Example { braces, chord_force: 0.0, ..ROUND_K }, true).utilization;
    let balanced = with(&[("CHS 88.9x5", 45.0, -100.0), ("CHS 88.9x5", 135.0, 100.0)]);
    let rest = with(&[("CHS 88.9x5", 45.0, -50.0)]);
    assert_near(with(&[("CHS 88.9x5", 45.0, -150.0), ("CHS 88.9x5", 135.0, 100.0)]), balanced + rest);
}

#[test]
fn a_gap_is_preferred_and_an_overlap_taken_only_where_it_is_needed() {
    let with = |braces| design(Example { braces, chord_force: 0.0, ..ROUND_K }, false);
    let light = with(&[("CHS 88.9x5", 45.0, -100.0), ("CHS 88.9x5", 135.0, 100.0)]);
    let heavy = with(&[("CHS 88.9x5", 45.0, -310.0), ("CHS 88.9x5", 135.0, 310.0)]);
    let heaviest = with(&[("CHS 88.9x5", 45.0, -360.0), ("CHS 88.9x5", 135.0, 360.0)]);
    assert_eq!((light.eccentricity, light.overlap, heavy.overlap), (0.0, None, None));
    assert!(heavy.eccentricity < 0.0 && heavy.gap.unwrap() > 9.999 && heavy.utilization <= 1.0);
    assert!(heaviest.overlap.unwrap().1 > 0.2499 && heaviest.utilization <= 1.0);
}

#[test]
fn three_braces_that_have_no_room_for_gaps_overlap_and_get_both_checks() {
    let braces = &[("SHS 120x6", 45.0, -200.0), ("SHS 100x4", 90.0, -20.0), ("SHS 120x6", 135.0, 220.0)];
    let bridged = design(Example { braces, ..BOX_K }, false);
    assert_eq!((bridged.joint_type, bridged.overlap.unwrap().0), (JointType::KT, 1));
    // The face, with the mean width of the three.
    let face = 8.9 * 0.355 * 100.0 * 20.0_f64.sqrt() * 340.0 / 600.0;
    Example { braces, gap: -35.0, ..BOX_K }.resists(2, &[(ChordFace, face)]);

    // The post bears on a diagonal with each wall, and by 35% of its depth: 4 · 355 (2 · 75 + 2 · 70 − 16).
    let braces = &[("SHS 120x6", 45.0, -20.0), ("SHS 100x4", 90.0, -200.0), ("SHS 120x6", 135.0, 220.0)];
    Example { braces, gap: -35.0, ..BOX_K }.resists(1, &[(BraceFailure, 389.1)]);
}

#[test]
fn beyond_the_widest_gap_two_braces_stand_apart_but_three_are_still_a_kt_joint() {
    let is_checked_as_k = |braces| {
        let mut steps = Example { braces, gap: 130.0, ..BOX_K }.checks().into_iter().flat_map(|check| check.working);
        steps.any(|step| step.formula.starts_with("resistance as K"))
    };
    assert!(!is_checked_as_k(BOX_K.braces));
    assert!(is_checked_as_k(&[("SHS 120x6", 45.0, -200.0), ("SHS 120x6", 90.0, -20.0), ("SHS 120x6", 135.0, 220.0)]));
}

#[test]
fn a_compressed_chord_carries_the_moment_of_the_eccentricity() {
    let bending = |example: Example| example.checks().into_iter().find(|check| check.mode == Mode::ChordBending);
    assert_eq!(bending(Example { chord_force: 400.0, ..ROUND_K }), None);
    // 2 m of CHS 168.3x8 has λ = 0.461, χ = 0.936 and Wpl = 206 cm³. Each member takes half of 11.29 mm · 200 kN.
    let axial = 400.0 / (0.936 * 4029.0 * 0.355);
    let moment = (1.0 + 0.261 * axial) * 11.29 * 100.0 / (206e3 * 0.355);
    assert_near(bending(ROUND_K).unwrap().utilization, axial + moment);
}

#[test]
fn each_rule_of_the_range_is_named_when_it_is_broken() {
    let single = |chord, braces| Example { chord, braces, ..PLAIN };
    let broken = [
        (single("CHS 168.3x8", &[("CHS 88.9x5", 29.0, 1.0)]), "30°"),
        (single("CHS 88.9x4", &[("CHS 26.9x2.3", 90.0, 1.0)]), "2.5 mm"),
        (single("CHS 168.3x8", &[("CHS 26.9x3", 90.0, 1.0)]), "0.2 to 1"),
        (single("CHS 88.9x4", &[("CHS 101.6x4", 90.0, 1.0)]), "0.2 to 1"),
        (single("CHS 168.3x3.2", &[("CHS 88.9x5", 90.0, 1.0)]), "at most 50"),
        (single("CHS 88.9x10", &[("CHS 60.3x4", 90.0, 1.0)]), "at least 10"),
        (single("CHS 168.3x4", &[("CHS 88.9x5", 90.0, 1.0), ("CHS 88.9x5", -90.0, 1.0)]), "at most 40"),
        (single("CHS 168.3x8", &[("CHS 139.7x2.9", 90.0, -1.0)]), "class 1 or 2"),
        (single("CHS 168.3x8", &[("SHS 80x4", 90.0, 1.0)]), "round braces"),
        (single("CHS 406.4x10", &[("CHS 168.3x8", 90.0, 1.0)]), "6 times"),
        (single("SHS 200x5", &[("SHS 100x5", 90.0, 1.0)]), "at most 35"),
        (single("RHS 200x80x8", &[("SHS 60x4", 90.0, 1.0)]), "0.5 to 2"),
        (single("SHS 200x10", &[("CHS 168.3x8", 90.0, 1.0)]), "0.4 to 0.8"),
        (Example { gap: 9.0, ..ROUND_K }, "a gap is"),
        (Example { gap: -20.0, ..ROUND_K }, "25% to 80%"),
        (Example { gap: 130.0, ..ROUND_K }, "eccentricity"),
        (Example { gap: 39.0, ..BOX_K }, "a gap is"),
        (Example { braces: &[("SHS 60x4", 45.0, -1.0), ("SHS 120x6", 135.0, 1.0)], ..BOX_K }, "0.35"),
        (Example { braces: &[("SHS 80x4", 45.0, -1.0), ("SHS 120x6", 135.0, 1.0)], gap: -40.0, ..BOX_K }, "0.75"),
    ];
    for (example, words) in broken {
        let rules: Vec<_> = example.checks().iter().filter_map(|check| check.broken_rule).collect();
        assert!(rules.iter().any(|rule| rule.contains(words)), "{words}: {rules:?}");
    }
}
