//! What must hold of the checks of bending for every bundled section, under every code.

mod beams;

use beams::Loading;
use steel_checks::{
    BySide, Catalog, Code, CrossSection, FlangeSide, InPlane, Lengths, MemberChecks, MemberForces, Objection, Section,
    SectionBuilder, Side, Units,
};

const INCH: f64 = 25.4;
const KSI: f64 = 6.894_757_293_168_361;

/// From −1 to 1, the same in every run.
struct Numbers(u64);

impl Numbers {
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[((self.next() + 1.0) / 2.0 * choices.len() as f64) as usize]
    }
}

/// `stress` is the unit of stress, in MPa. Without a code it has stress limits.
fn checks(code: Option<Code>, in_plane: InPlane, units: &Units, stress: f64) -> MemberChecks {
    let mut builder = MemberChecks::builder(210_000.0 / stress, units);
    builder.code = code.map(|code| (code, 355.0 / stress));
    builder.stress_limits = code.is_none().then_some(BySide { tension: 200.0 / stress, compression: 150.0 / stress });
    builder.detailing.in_plane = in_plane;
    builder.build().unwrap()
}

#[test]
fn every_section_has_a_utilisation_that_rises_with_the_load_and_is_the_same_in_other_units() {
    let mut numbers = Numbers(1);
    let in_both_units =
        |catalog: Catalog| catalog.sections(&Units::MILLIMETRES).into_iter().zip(catalog.sections(&Units::INCHES));
    for (section, in_inches) in Catalog::all().flat_map(in_both_units) {
        for code in Code::ALL.iter().copied().map(Some).chain([None]).cycle().take(20) {
            let in_plane = numbers.pick(&[InPlane::Height, InPlane::Width]);
            let flange = numbers.pick(&[FlangeSide::Top, FlangeSide::Bottom, FlangeSide::Unknown]);
            let radius = section.radius_of_gyration().unwrap();
            let length = radius * numbers.pick(&[5.0, 40.0, 100.0, 250.0]);
            let [sideways, twisting] = [(); 2].map(|()| numbers.pick(&[0.5, 1.0, 1.0, 2.0]) * length);
            let lengths = |unit: f64| Lengths::new(length / unit, sideways / unit).with_twisting(twisting / unit);
            let axial = numbers.pick(&[0.0, 100.0, 100.0]) * numbers.next() * section.area();
            let planes = [50.0, numbers.pick(&[0.0, 20.0])]
                .map(|stress| [(); 3].map(|()| stress * numbers.next() * section.area() * radius));
            let loading = |factor: f64, length_unit: f64, stress_unit: f64| {
                let factor = factor / (stress_unit * length_unit * length_unit);
                Loading::new(
                    length / length_unit,
                    factor * axial,
                    planes.map(|plane| plane.map(|moment| factor * moment / length_unit)),
                )
            };
            let case = format!(
                "{} to {code:?}, {in_plane:?}, {:?}, under {axial} and {planes:?}",
                section.name(),
                lengths(1.0)
            );

            let metric = checks(code, in_plane, &Units::MILLIMETRES, 1.0);
            let beam = metric.beam((&section).into(), lengths(1.0), flange).unwrap();
            let used = [0.01, 0.5, 1.0, 1.1, 2.0, 5.0, 100.0]
                .map(|factor| beam.utilization(&loading(factor, 1.0, 1.0).forces()));
            assert!(used[0] > 0.0 && used.is_sorted(), "{case}: {used:?}");
            let is_ordinary = metric.allowable_stresses((&section).into(), lengths(1.0)).is_ok()
                && !metric.has_slender_walls(&section);
            assert!(used[6].is_finite() || !is_ordinary, "{case}");

            let worked =
                metric.beam_utilization((&section).into(), lengths(1.0), flange, &loading(1.0, 1.0, 1.0).forces());
            assert_eq!(worked.unwrap().value, used[2], "{case}");
            let other =
                checks(code, in_plane, &Units::INCHES, KSI).beam((&in_inches).into(), lengths(INCH), flange).unwrap();
            let other = other.utilization(&loading(1.0, INCH, KSI).forces());
            assert!(other == used[2] || (other / used[2] - 1.0).abs() < 1e-6, "{case}: {other} is not {}", used[2]);

            let unbent = beam.utilization(&Loading::new(length, axial, [[0.0; 3]; 2]).forces());
            if let Ok(Some(alone)) = metric.utilization((&section).into(), lengths(1.0), MemberForces::axial(axial)) {
                assert!(unbent <= alone.value, "{case}: {unbent} is above {}", alone.value);
            } else {
                assert_eq!((Side::of(axial), unbent), (Side::Compression, f64::INFINITY), "{case}");
            }
            assert!(beam.utilization(&Loading::new(length, -1e-12, [[1e-10; 3]; 2]).forces()) < 1e-6, "{case}");
        }
    }
}

#[test]
fn what_cannot_be_checked_never_passes() {
    let section = Section::named("IPE 200", &Units::MILLIMETRES).unwrap();
    for code in Code::ALL.iter().copied().map(Some).chain([None]) {
        let checks = checks(code, InPlane::Height, &Units::MILLIMETRES, 1.0);
        let beam = |cross_section, lengths| checks.beam(cross_section, lengths, FlangeSide::Unknown);
        let lengths = Lengths::from(3000.0);
        assert_eq!(beam(CrossSection::Area(1000.0), lengths).unwrap_err(), Objection::NoShape);
        assert_eq!(beam((&section).into(), lengths.with_twisting(f64::NAN)).unwrap_err(), Objection::NoSize);
        let used = |lengths, axial, moment| {
            beam((&section).into(), lengths)
                .unwrap()
                .utilization(&Loading::new(3000.0, axial, [[moment; 3], [0.0; 3]]).forces())
        };
        assert_eq!([used(lengths, f64::NAN, 0.0), used(lengths, 0.0, f64::NAN)], [f64::INFINITY; 2]);
        assert!(code.is_none() || used(f64::INFINITY.into(), 0.0, 1e6) > 1.0);
    }
}

#[test]
fn a_lesser_stated_area_or_radius_lowers_the_second_moments() {
    let whole = Section::named("RHS 100x50x4", &Units::MILLIMETRES).unwrap();
    let stated = SectionBuilder {
        area: Some(0.9 * whole.area()),
        radius_of_gyration: whole.radius_of_gyration().map(|radius| 0.8 * radius),
        ..SectionBuilder::of_shape("worn", whole.shape().unwrap())
    };
    let lowered = stated.build(&Units::MILLIMETRES).unwrap().second_moments().unwrap();
    assert_eq!(whole.second_moments(), whole.properties().map(|properties| properties.second_moments));
    for (lowered, whole) in lowered.into_iter().zip(whole.second_moments().unwrap()) {
        assert!((lowered / whole - 0.9 * 0.64).abs() < 1e-12);
    }
}
