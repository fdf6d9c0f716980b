//! Worked examples of members that bend, each within 1.5%.

mod beams;

use beams::{Bending, Loading};
use steel_checks::joint::{Brace, Forces, Joint, Mode};
use steel_checks::{
    BeamForces, Check, Code, FlangeSide, Flanged, InPlane, Lengths, MemberChecks, MemberChecksBuilder, MemberForces,
    MomentDiagram, Section, SectionBuilder, Shape, Side, Units, Utilization,
};

const MM: &Units = &Units::MILLIMETRES;
const NONE: Bending = [0.0; 3];
/// A length between restraints over which nothing buckles.
const BRACED: f64 = 1.0;

struct Member {
    section: Section,
    checks: MemberChecksBuilder,
    flange: FlangeSide,
}

fn european(name: &str) -> Member {
    let checks = MemberChecks::builder(210_000.0, MM).with_code(Code::EN1993, 355.0);
    Member { section: Section::named(name, MM).unwrap(), checks, flange: FlangeSide::Top }
}

/// The examples take the yield stress as it is, whatever the thickness.
fn british([height, width, web_thickness, flange_thickness, root_radius]: [f64; 5], yield_stress: f64) -> Member {
    let shape = Shape::I(Flanged { height, width, web_thickness, flange_thickness, root_radius });
    let mut checks = MemberChecks::builder(210_000.0, MM).with_code(Code::EN1993, yield_stress);
    checks.yield_thickness = Some(40.0);
    Member { section: SectionBuilder::of_shape("I", shape).build(MM).unwrap(), checks, flange: FlangeSide::Top }
}

fn american(name: &str) -> Member {
    let checks = MemberChecks::builder(29_000.0, &Units::INCHES).with_code(Code::AISC360, 50.0);
    Member { section: Section::named(name, &Units::INCHES).unwrap(), checks, flange: FlangeSide::Top }
}

impl Member {
    fn under(&self, lengths: Lengths, forces: &BeamForces<'_>) -> Utilization {
        self.checks.build().unwrap().beam_utilization((&self.section).into(), lengths, self.flange, forces).unwrap()
    }

    fn bent(&self, length: f64, axial: f64, planes: [Bending; 2]) -> Utilization {
        self.under(length.into(), &Loading::new(length, axial, planes).forces())
    }

    fn at_section(&self, axial: f64, shear: f64, moment: f64) -> Utilization {
        let stations = &[MemberForces { axial, shears: [shear, 0.0], moments: [moment, 0.0] }];
        let diagram = MomentDiagram { at_quarters: [moment; 5], ..MomentDiagram::default() };
        self.under(BRACED.into(), &BeamForces { stations, diagrams: [diagram, MomentDiagram::default()] })
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 0.015, "{found} is not {expected}");
}

#[track_caller]
fn assert_used(used: &Utilization, check: Check, expected: f64) {
    assert_eq!(used.check, check, "{used:#?}");
    assert_near(used.value, expected);
}

#[track_caller]
fn assert_steps(used: &Utilization, expected: &[(&str, f64)]) {
    for &(start, value) in expected {
        let step = used.working.iter().find(|step| step.formula.starts_with(start));
        assert_near(step.unwrap_or_else(|| panic!("no {start} in {used:#?}")).value, value);
    }
}

/// The Eurocodes workshop of 2014, example 2, and Gardner and Nethercot, example 6.6.
#[test]
fn cross_sections_resist_as_in_the_european_examples() {
    assert_near(european("IPE 400").at_section(0.0, 0.0, 464e6).value, 1.0);
    assert_used(&european("IPE 400").at_section(0.0, 875e3, 0.0), Check::En1993Shear, 1.0);
    let beam = british([467.2, 192.8, 11.4, 19.6, 10.2], 235.0);
    assert_used(&beam.at_section(1400e3, 0.0, 342.2e6), Check::En1993Bending, 1.0);
}

#[test]
fn shear_takes_its_share_of_the_moment_resistance() {
    // ρ = 0.36, on a web of 373 by 8.6, and on all of a tube whose Vpl is 525.8 kN.
    let left = (1307e3 - 0.36 * 373.0 * 373.0 * 8.6 / 4.0) * 355.0;
    assert_used(&european("IPE 400").at_section(0.0, 0.8 * 875e3, left), Check::En1993Bending, 1.0);
    let left = 206e3 * 355.0 * 0.64 * (1.0 - (400e3 / (4030.0 * 355.0 * 0.64_f64)).powf(1.7));
    assert_used(&european("CHS 168.3x8").at_section(400e3, 0.8 * 525.8e3, left), Check::En1993Bending, 1.0);
    // A web of 968 by 6 buckles at χw = 0.83 / 2.295.
    let girder = british([1000.0, 300.0, 6.0, 16.0, 0.0], 355.0);
    assert_used(&girder.at_section(0.0, 430.5e3, 0.0), Check::En1993Shear, 1.0);
}

/// Gardner and Nethercot, example 6.10.
#[test]
fn a_column_is_bent_about_both_axes() {
    let mut column = british([352.5, 318.4, 23.0, 37.7, 15.2], 275.0);
    (column.checks.buckling_length_factor, column.checks.out_of_plane_length_factor) = (Some(0.7), Some(1.0));
    let used = column.bent(4200.0, -3440e3, [[420e6, -420e6, 0.0], [110e6, 0.0, 0.0]]);
    assert_used(&used, Check::En1993BendingAndCompression, 0.97);
    assert_steps(&used, &[("kyy", 0.4056), ("kyz", 0.4696), ("kzy", 0.79), ("kzz", 0.78), ("6.61", 0.66)]);
}

#[test]
fn a_beam_with_its_load_on_top_buckles_sideways() {
    let used = european("IPE 300").bent(6000.0, 0.0, [[0.0, 0.0, 67.95e6], NONE]);
    assert_used(&used, Check::En1993LateralBuckling, 1.0);
    assert_steps(&used, &[("Mcr", 78.7e6)]);
    let girder = british([1000.0, 300.0, 6.0, 16.0, 0.0], 235.0);
    assert_steps(&girder.bent(10e3, 0.0, [[0.0, 0.0, 300e6], NONE]), &[("Mcr", 601.8e6)]);
}

#[test]
fn chords_carry_loads_between_their_nodes() {
    let used = european("RHS 200x100x8").bent(2700.0, -900e3, [[-12e6, -12e6, 18e6], [3e6, 0.0, 0.0]]);
    assert_used(&used, Check::En1993BendingAndCompression, 0.8381);
    assert_steps(
        &used,
        &[("Cmy", 0.5), ("kyy", 0.5921), ("kyz", 0.5412), ("kzy", 0.3553), ("kzz", 0.902), ("6.61", 0.71)],
    );
    let used = european("SHS 80x80x3.2").bent(3000.0, -114e3, [[0.0, -13.5e6, 15.1 * 9e6 / 8.0], NONE]);
    assert_used(&used, Check::En1993BendingAndCompression, 2.22);
    assert_steps(&used, &[("6.61", 2.22)]);
}

#[test]
fn the_class_of_a_web_falls_as_the_compression_rises() {
    // It leaves class 2 at 657 kN and class 3 at 2495 kN.
    for (force, class) in [(600e3, "class 1 or 2"), (670e3, "elastic"), (2450e3, "elastic"), (2550e3, "class 4")] {
        let used = european("IPE 400").at_section(-force, 0.0, 50e6);
        assert!(used.working.iter().any(|step| step.formula.starts_with(class)), "{force}: {used:#?}");
    }
}

#[test]
fn purlins_hold_a_beam_that_sags_and_not_one_that_hogs() {
    let (beam, held) = (european("IPE 300"), Lengths::new(6000.0, 1500.0).with_twisting(6000.0));
    let used =
        |lengths, moment| beam.under(lengths, &Loading::new(6000.0, 0.0, [[moment, moment, 0.0], NONE]).forces());
    assert_eq!(used(held, 50e6).value, used(Lengths::new(6000.0, 1500.0), 50e6).value);
    assert_eq!(used(held, -50e6).value, used(6000.0.into(), 50e6).value);
    let checks = beam.checks.build().unwrap();
    let strut = checks.resistance((&beam.section).into(), held, Side::Compression).unwrap().unwrap();
    assert_eq!(strut.check, Check::En1993TorsionalBuckling);
}

#[test]
fn a_section_that_is_laid_flat_bends_in_the_plane_about_its_weak_axis() {
    let (upright, mut flat) = (european("IPE 300"), european("IPE 300"));
    flat.checks.detailing.in_plane = InPlane::Width;
    let (strong, weak) = ([5e6, -9e6, 20e6], [2e6, 1e6, 0.0]);
    assert_eq!(flat.bent(3000.0, -1e5, [weak, strong]), upright.bent(3000.0, -1e5, [strong, weak]));
    assert_near(flat.checks.build().unwrap().second_moments(&flat.section).unwrap()[0], 604e4);
}

#[test]
fn a_round_tube_of_class_4_is_covered_only_while_all_of_it_is_in_tension() {
    let tube = european("CHS 323.9x4");
    assert!(tube.at_section(500e3, 0.0, 10e6).value < 1.0 && tube.at_section(-1e-12, 1e-12, 1e-9).value < 1e-9);
    for used in [tube.at_section(50e3, 0.0, 10e6), tube.at_section(-1e3, 0.0, 0.0)] {
        assert_eq!((used.check, used.value), (Check::NotCovered, f64::INFINITY));
    }
}

#[test]
fn stress_limits_take_each_side_of_a_tee_with_its_own_modulus() {
    let mut tee = american("WT12X81");
    (tee.checks.code, tee.checks.stress_limits) =
        (None, Some(steel_checks::BySide { tension: 30.0, compression: 10.0 }));
    assert_used(&tee.at_section(-100.0, 0.0, 300.0), Check::BendingStress, (100.0 / 23.9 + 300.0 * 2.7 / 293.0) / 10.0);
    tee.flange = FlangeSide::Unknown;
    assert_used(&tee.at_section(-100.0, 0.0, 300.0), Check::BendingStress, (100.0 / 23.9 + 300.0 / 29.9) / 10.0);
}

/// AISC's Design Examples F.1, F.3, F.7B and F.10, in kip and inches.
#[test]
fn beams_resist_as_in_the_american_examples() {
    for (name, moment) in [("W18X50", 379.0), ("W21X48", 398.0), ("WT5X6", 7.32)] {
        assert_used(&american(name).at_section(0.0, 0.0, 12.0 * moment), Check::Aisc360Bending, 1.0);
    }
    // The middle third of a span, and one half of it.
    for (length, peak, shape) in [(140.0, 304.0, [8.0 / 9.0, 8.0 / 9.0, 1.0 / 9.0]), (210.0, 288.0, [0.0, 1.0, 0.25])] {
        let used = american("W18X50").bent(length, 0.0, [shape.map(|share| share * 12.0 * peak), NONE]);
        assert_used(&used, Check::Aisc360Bending, 1.0);
    }
    let used = american("HSS10X6X3/16").bent(252.0, 0.0, [[0.0, 0.0, 0.9 * 796.0], NONE]);
    assert_used(&used, Check::Aisc360Bending, 1.0);
}

/// F.11A. About its principal axes the angle is weaker than in the example, which stops at the geometric one.
#[test]
fn an_angle_takes_the_worse_of_its_two_rules() {
    let used = american("L4X4X1/4").bent(72.0, 0.0, [[0.0, 0.0, 0.9 * 49.3], NONE]);
    assert!(used.check == Check::Aisc360AngleBending && (0.985..1.2).contains(&used.value), "{used:#?}");
}

/// G.1 and G.5.
#[test]
fn webs_resist_shear_as_in_the_american_examples() {
    assert_used(&american("W24X62").at_section(0.0, 306.0, 0.0), Check::Aisc360Shear, 1.0);
    let stations = &[MemberForces { shears: [232.0, 0.0], ..MemberForces::default() }];
    let used = american("HSS16.000X0.375").under(192.0.into(), &BeamForces { stations, diagrams: Default::default() });
    assert_used(&used, Check::Aisc360Shear, 1.0);
}

/// H.1B, whose moments are already of the second order, and H.4, whose `B1` has the whole stiffness.
#[test]
fn columns_are_bent_as_in_the_american_examples() {
    let first_order = |moment: f64, second_moment: f64| {
        let moment =
            12.0 * moment * (1.0 - 400.0 / (29_000.0 * second_moment * (std::f64::consts::PI / 168.0).powi(2)));
        [moment, moment, 0.0]
    };
    let used = american("W14X99").bent(168.0, -400.0, [first_order(250.0, 1110.0), first_order(80.0, 402.0)]);
    assert_used(&used, Check::Aisc360BendingAndAxial, 0.929);
    assert_steps(&used, &[("available strength Pc", 1130.0), ("Mc", 12.0 * 642.0), ("H1-1a", 0.929)]);
    let used = american("W10X33").bent(168.0, -30.0, [[0.0, 0.0, 12.0 * 90.0], [0.0, 0.0, 12.0 * 12.0]]);
    assert_steps(&used, &[("available strength Pc", 253.0), ("Mc", 12.0 * 137.0), ("B1", 1.02), ("H1-1b", 0.979)]);
}

#[test]
fn a_chords_moments_weaken_its_joints() {
    let checks = european("SHS 150x150x8").checks.build().unwrap();
    let tube = |name| checks.tube(&Section::named(name, MM).unwrap(), 2000.0).unwrap();
    let braces = [45.0_f64, 135.0].map(|degrees| Brace::new(tube("SHS 80x80x5"), degrees.to_radians()));
    let joint = Joint::new([Some(tube("SHS 150x150x8")); 2], &braces).unwrap();
    let find = |mode, forces: Forces| {
        let check = joint.checks(20.0, &forces).into_iter().find(|check| check.mode == mode).unwrap();
        Utilization { check: Check::NotCovered, value: check.utilization, working: check.working }
    };
    // Its area is 4480, and its moduli are 199e3 and 237e3.
    let pulled = Forces::new([100e3, 400e3], &[-212e3, 212e3]);
    let used = find(Mode::ChordFace, pulled.with_chord_moments(40e6, [0.0; 2]));
    assert_steps(&used, &[("n = ", (40e6 / 199e3 - 100e3 / 4480.0) / 355.0)]);
    assert!(used.value > find(Mode::ChordFace, pulled).value);

    let pushed = Forces::new([-400e3, -100e3], &[-212e3, 212e3]);
    let [without, with] = [0.0, 10e6].map(|own| find(Mode::ChordBending, pushed.with_chord_moments(0.0, [own, 0.0])));
    let factor = with.working.iter().find(|step| step.formula.starts_with("k = ")).unwrap().value;
    assert_near(with.value - without.value, factor * 10e6 / (237e3 * 355.0));
}
