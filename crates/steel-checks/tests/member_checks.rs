//! The crate on its own. The workspace's tests also check it against published examples, through whole models.

use std::f64::consts::PI;

use steel_checks::{
    BucklingCurve, Check, Classification, Code, CrossSection, Flanged, GyrationRule, MemberChecks, MemberChecksBuilder,
    MemberForces, Objection, Section, SectionBuilder, Shape, Side, Units,
};

const MM: &Units = &Units::MILLIMETRES;

fn s355(code: Code) -> MemberChecks {
    MemberChecks::builder(210_000.0, MM).with_code(code, 355.0).build().unwrap()
}

/// It has no shape.
fn rolled(class: Option<u8>, curve: Option<BucklingCurve>) -> SectionBuilder {
    let stated = Classification { class, curve, ..Classification::default() };
    SectionBuilder { area: Some(1000.0), radius_of_gyration: Some(20.0), stated, ..SectionBuilder::default() }
}

/// `χ` is the lesser root of `(1 − χ)(1 − χ λ²) = α (λ − 0.2) χ`, the equation from which the curves derive.
#[test]
fn the_eurocode_curves_solve_the_ayrton_perry_equation() {
    for (&(_, curve), alpha) in BucklingCurve::NAMED.iter().zip([0.13, 0.21, 0.34, 0.49, 0.76]) {
        let section = rolled(Some(1), Some(curve)).build(MM).unwrap();
        for lambda in [0.3, 1.0, 2.5] {
            let length = lambda * 20.0 * PI * (210_000.0_f64 / 355.0).sqrt();
            let chi = s355(Code::EN1993).allowable_stresses((&section).into(), length).unwrap().compression / 355.0;
            assert!(chi < 1.0 && chi * lambda * lambda < 1.0);
            assert!(((1.0 - chi) * (1.0 - chi * lambda * lambda) - alpha * (lambda - 0.2) * chi).abs() < 1e-12);
        }
    }
}

#[test]
fn every_code_weakens_with_length_stays_below_euler_and_ignores_the_units() {
    let ksi = 6.894_757_293_168_361;
    let metric_tube = Section::named("CHS 88.9x4", MM).unwrap();
    let american_tube = Section::named("CHS 88.9x4", &Units::INCHES).unwrap();
    for &code in Code::ALL {
        let american = MemberChecks::builder(210_000.0 / ksi, &Units::INCHES).with_code(code, 355.0 / ksi);
        let american = american.build().unwrap();
        let mut shorter = 355.0;
        for length in (1..40).map(|step| 250.0 * f64::from(step)) {
            let stress = s355(code).allowable_stresses((&metric_tube).into(), length).unwrap().compression;
            let euler = 210_000.0 * (PI * metric_tube.radius_of_gyration().unwrap() / length).powi(2);
            assert!(stress <= shorter && stress < euler, "{code:?} at {length}");
            let in_ksi = american.allowable_stresses((&american_tube).into(), length / 25.4).unwrap().compression;
            assert!((in_ksi * ksi / stress - 1.0).abs() < 1e-12);
            shorter = stress;
        }
    }
}

#[test]
fn the_least_capacity_governs_and_its_working_ends_in_it() {
    let tube = Section::named("SHS 100x5", MM).unwrap();
    let bolted = MemberChecks::builder(210_000.0, MM).with_code(Code::EN1993, 355.0);
    for (net_share, check, stress) in [(1.0, Check::En1993Yield, 355.0), (0.5, Check::En1993Rupture, 180.0)] {
        let checks =
            MemberChecksBuilder { ultimate_stress: Some(500.0), net_area_factor: Some(net_share), ..bolted.clone() };
        let checks = checks.build().unwrap();
        let resistance = checks.resistance((&tube).into(), 2000.0, Side::Tension).unwrap().unwrap();
        assert_eq!((resistance.check, resistance.allowable_stress), (check, stress));
        assert_eq!(resistance.working.last().unwrap().value, stress);
    }
    let strut =
        MemberChecksBuilder { euler_coefficient: Some(4.0), ..MemberChecks::builder(200.0, MM) }.build().unwrap();
    assert_eq!(strut.resistance(CrossSection::Area(5.0), 10.0, Side::Tension), Ok(None));
    assert_eq!(strut.allowable_stresses(CrossSection::Area(5.0), 10.0).unwrap().compression, 40.0);
}

#[test]
fn a_utilisation_is_the_force_over_the_least_resistance_on_its_side() {
    let tube = Section::named("CHS 88.9x4", &Units::MILLIMETRES).unwrap();
    for &code in Code::ALL {
        for (force, side) in [(80e3, Side::Tension), (-80e3, Side::Compression)] {
            let used = s355(code).utilization((&tube).into(), 3000.0, MemberForces::axial(force)).unwrap().unwrap();
            let least = s355(code).resistance((&tube).into(), 3000.0, side).unwrap().unwrap();
            assert_eq!(used.check, least.check);
            assert!((used.value * least.allowable_stress * tube.area() / 80e3 - 1.0).abs() < 1e-12);
        }
    }
    // 1,066.9 mm² at 355 MPa yields under 378.7 kN.
    let pulled = s355(Code::EN1993).utilization((&tube).into(), 3000.0, MemberForces::axial(378.7e3));
    assert!((pulled.unwrap().unwrap().value - 1.0).abs() < 1e-3);
}

#[test]
fn a_member_that_is_not_covered_gets_no_capacity() {
    let thin = Section::named("CHS 508x3", MM);
    let refusals = [
        (Code::EN1993, thin.clone(), Objection::Class4),
        (Code::AISC360, Section::named("CHS 508x1.5", MM), Objection::SlenderWalls),
        (Code::EN1993, rolled(Some(4), None).build(MM), Objection::Class4),
        (Code::AISC_ASD, thin, Objection::SlenderWalls),
        (Code::EN1993, rolled(None, None).build(MM), Objection::ClassUnknown),
        (Code::EN1993, rolled(Some(2), None).build(MM), Objection::NoBucklingCurve),
        (Code::AISC360, rolled(None, None).build(MM), Objection::WallsUnknown),
        (
            Code::AISC360,
            SectionBuilder { radius_of_gyration: None, ..rolled(None, None) }.build(MM),
            Objection::NoRadiusOfGyration,
        ),
    ];
    for (code, section, objection) in refusals {
        assert_eq!(s355(code).allowable_stresses((&section.unwrap()).into(), 1000.0), Err(objection));
    }
    let gyration = Some(GyrationRule { coefficient: 0.8, exponent: 0.5 });
    for &code in Code::ALL {
        let by_rule = MemberChecksBuilder { gyration, ..MemberChecks::builder(210_000.0, MM) };
        let by_rule = by_rule.with_code(code, 355.0).build().unwrap();
        assert_eq!(by_rule.allowable_stresses(CrossSection::Area(900.0), 1000.0).is_err(), code.needs_section());
        assert_eq!(by_rule.allowable_stresses(CrossSection::Area(900.0), -1.0), Err(Objection::NoSize));
    }
}

#[test]
fn a_setting_out_of_range_is_refused_by_name() {
    let sound = MemberChecks::builder(210_000.0, MM);
    let refused = |builder: MemberChecksBuilder| builder.build().unwrap_err().setting;
    assert_eq!(refused(sound.clone().with_code(Code::EN1993, f64::NAN)), "the yield stress");
    assert_eq!(refused(MemberChecksBuilder { net_area_factor: Some(1.2), ..sound.clone() }), "the net area factor");
    let no_length = MemberChecksBuilder { buckling_length_factor: Some(0.0), ..sound };
    assert_eq!(refused(no_length), "the buckling length factor");
}

#[test]
fn a_wall_exactly_on_its_limit_is_within_it_in_any_units() {
    for (units, megapascal) in [(MM, 1.0), (&Units::INCHES, 1.0 / 6.894_757_293_168_361)] {
        let checks = MemberChecks::builder(210_000.0 * megapascal, units).with_code(Code::EN1993, 235.0 * megapascal);
        let checks = checks.build().unwrap();
        let is_slender = |name| checks.has_slender_walls(&Section::named(name, units).unwrap());
        assert_eq!(["SHS 225x5", "CHS 450x5"].map(is_slender), [false; 2]);
        assert_eq!(["SHS 225.1x5", "CHS 450.1x5"].map(is_slender), [true; 2]);
    }
}

#[test]
fn thin_walls_matter_only_in_compression() {
    let thin = Section::named("CHS 508x3", MM).unwrap();
    let allowed = |side| s355(Code::EN1993).allowable_stress((&thin).into(), 1000.0, side);
    assert_eq!([Side::Tension, Side::Compression].map(allowed), [Ok(355.0), Err(Objection::Class4)]);
}

/// Published tables class IPE 240 as 2 and IPE 300 as 4, in S355 under compression.
#[test]
fn rolled_shapes_are_classified_by_their_dimensions() {
    let ipe = |height, width, web_thickness, flange_thickness| {
        Shape::I(Flanged { height, width, web_thickness, flange_thickness, root_radius: 15.0 })
    };
    let angle = |thickness| Shape::Angle { height: 100.0, width: 100.0, thickness };
    let shapes = [
        (ipe(240.0, 120.0, 6.2, 9.8), 26.9, false),
        (ipe(300.0, 150.0, 7.1, 10.7), 33.5, true),
        (angle(12.0), 19.4, false),
        (angle(8.0), 19.6, true),
    ];
    for (shape, radius, is_class_4) in shapes {
        let section = SectionBuilder { radius_of_gyration: Some(radius), ..SectionBuilder::of_shape("rolled", shape) };
        assert_eq!(s355(Code::EN1993).has_slender_walls(&section.build(MM).unwrap()), is_class_4, "{shape:?}");
    }
}
