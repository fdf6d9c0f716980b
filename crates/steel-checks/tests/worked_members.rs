//! Worked examples of members, each within 1.5%, and tabulated properties.

use steel_checks::{
    BucklingCurve, Catalog, Check, Classification, Code, ConnectedPart, Connection, InPlane, Lengths, MemberChecks,
    MemberChecksBuilder, Objection, Section, SectionBuilder, Side, Units,
};

const MM: &Units = &Units::MILLIMETRES;
const INCHES: &Units = &Units::INCHES;

#[derive(Clone)]
struct Member {
    section: Section,
    checks: MemberChecksBuilder,
    /// In N, a kN; in kip, 1.
    force_unit: f64,
}

fn european(name: &str) -> Member {
    let checks = MemberChecks::builder(210_000.0, MM).with_code(Code::EN1993, 355.0);
    Member { section: Section::named(name, MM).unwrap(), checks, force_unit: 1e3 }
        .with(|checks| checks.ultimate_stress = Some(490.0))
}

fn american(name: &str, yield_stress: f64) -> Member {
    let checks = MemberChecks::builder(29_000.0, INCHES).with_code(Code::AISC360, yield_stress);
    Member { section: Section::named(name, INCHES).unwrap(), checks, force_unit: 1.0 }
        .with(|checks| checks.ultimate_stress = Some(65.0))
}

impl Member {
    fn with(&self, change: impl FnOnce(&mut MemberChecksBuilder)) -> Self {
        let mut changed = self.clone();
        change(&mut changed.checks);
        changed
    }

    fn connected(&self, connection: Connection) -> Self {
        self.with(|checks| checks.detailing.connection = Some(connection))
    }

    fn resistance(&self, length: impl Into<Lengths>, side: Side) -> Result<steel_checks::Resistance, Objection> {
        Ok(self.checks.build().unwrap().resistance((&self.section).into(), length, side)?.unwrap())
    }

    /// The force is negative in compression.
    #[track_caller]
    fn resists(&self, length: impl Into<Lengths>, force: f64, check: Check) {
        let found = self.resistance(length, if force < 0.0 { Side::Compression } else { Side::Tension }).unwrap();
        assert_near(found.allowable_stress * self.section.area() / self.force_unit, force.abs());
        assert_eq!(found.check, check);
    }

    fn step(&self, length: impl Into<Lengths>, symbol: &str) -> f64 {
        let working = self.resistance(length, Side::Compression).unwrap().working;
        working.iter().find(|step| step.formula.starts_with(symbol)).unwrap().value
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 0.015, "{found} is not {expected}");
}

/// Steel Buildings in Europe, Single-Storey Steel Buildings, part 5, 4.1.1.
#[test]
fn a_class_4_chord_that_is_laid_flat() {
    let chord = european("IPE 330").with(|checks| checks.detailing.in_plane = InPlane::Width);
    chord.resists(Lengths::new(1936.0, 8504.0), -1690.0, Check::En1993Buckling);
    chord.resists(Lengths::new(100.0, 8504.0), -1720.0, Check::En1993Buckling);
    assert_near(chord.step(1936.0, "class 4") * chord.section.area(), 6095.0);
}

/// The same, 4.1.3.
#[test]
fn a_diagonal_of_two_angles() {
    let diagonal = european("2L 150x150x15");
    let lengths = Lengths::new(0.9 * 5464.0, 5464.0);
    assert_near(diagonal.step(lengths, "χ ="), 0.378);
    assert_eq!(diagonal.step(lengths, "class 4"), 1.0);
    // Out of the plane the source bends it without twisting, which adds a little here.
    let out_of_plane = Lengths::new(100.0, 5464.0);
    let euler_stress = diagonal.step(out_of_plane, "Euler stress");
    assert_near(euler_stress * 8600.0, 2594e3);
    let stated = Classification { class: Some(3), curve: Some(BucklingCurve::B), ..Classification::default() };
    let radius = 5464.0 / std::f64::consts::PI * (euler_stress / 210_000.0).sqrt();
    let pinned = SectionBuilder { area: Some(8600.0), radius_of_gyration: Some(radius), stated, ..Default::default() };
    let pinned = Member { section: pinned.build(MM).unwrap(), ..european("bar 10") };
    assert_near(pinned.step(5464.0, "χ ="), 0.544);
    assert!((0.5..0.544).contains(&diagonal.step(out_of_plane, "χ =")));
    // With three packs, one angle has χ = 0.83 between them.
    let packed = diagonal.with(|checks| checks.detailing.pack_spacing = Some(1366.0));
    packed.resists(lengths, -0.83 * 0.378 * 3053.0, Check::En1993Buckling);
}

/// Eurocodes workshop, Brussels 2014, example 1. It takes the yield stress of table 3.1, which holds up to 40 mm.
#[test]
fn a_column_with_thick_flanges() {
    let column = european("HEB 340");
    let by_table = column.with(|checks| checks.yield_thickness = Some(40.0));
    by_table.resists(4335.0, -4186.0, Check::En1993Buckling);
    assert_near(by_table.step(4335.0, "χ ="), 0.69);
    assert!((column.step(4335.0, "yield stress") - 345.0).abs() < 1e-9);
}

/// These figures were worked from the rules, and have no published source.
#[test]
fn a_class_4_angle() {
    let angle = european("L 100x100x8");
    assert_near(angle.step(2000.0, "class 4") * angle.section.area(), 1447.0);
    let welded = angle.connected(Connection::by(ConnectedPart::LongLeg));
    let pinned = angle.connected(Connection::by(ConnectedPart::Whole));
    welded.resists(2000.0, -231.1, Check::En1993AngleBuckling);
    let about_y = welded.resistance(2000.0, Side::Compression).unwrap().working;
    let lambda = 0.5 + 0.7 * about_y.iter().rfind(|step| step.formula.starts_with("relative")).unwrap().value;
    let phi = 0.5 * (1.0 + 0.34 * (lambda - 0.2) + lambda * lambda);
    assert_near(1447.0 * 0.355 / (phi + (phi * phi - lambda * lambda).sqrt()), 281.4);
    pinned.resists(2000.0, -221.5, Check::En1993Buckling);
    angle.resists(2000.0, -221.5, Check::En1993Buckling);
    assert_eq!(angle.resistance(1300.0, Side::Compression).unwrap().check, Check::En1993AngleBuckling);
    assert_eq!(pinned.resistance(500.0, Side::Compression).unwrap().check, Check::En1993TorsionalBuckling);
}

#[test]
fn the_net_section_of_a_bolted_angle() {
    let bolts = |bolts| Connection { bolts, hole: Some(22.0), ..Connection::by(ConnectedPart::LongLeg) };
    let spaced = |count, pitch| Connection { pitch: Some(pitch), ..bolts(count) };
    let lone_bolt = Connection { edge_distance: Some(40.0), ..bolts(1) };
    let (angle, strength) = (european("L 100x100x8"), 0.49 / 1.25);
    let net = 1551.0 - 22.0 * 8.0;
    for (connection, area) in [
        (lone_bolt, 2.0 * 29.0 * 8.0),
        (bolts(2), 0.4 * net),
        (spaced(3, 55.0), 0.5 * net),
        (spaced(3, 82.5), 0.6 * net),
        (spaced(2, 200.0), 0.7 * net),
    ] {
        angle.connected(connection).resists(2000.0, area * strength, Check::En1993AngleEnd);
    }
    let by_short_leg = european("L 100x50x8").connected(Connection::by(ConnectedPart::ShortLeg));
    by_short_leg.resists(2000.0, (1145.0 - 50.0 * 8.0) * 0.355, Check::En1993AngleEnd);

    let objection = |member: Member, side| member.resistance(2000.0, side).unwrap_err();
    let hinged = angle.connected(lone_bolt);
    assert_eq!(objection(hinged, Side::Compression), Objection::EccentricConnection);
    assert_eq!(objection(angle.connected(bolts(1)), Side::Tension), Objection::ConnectionLacks("edge distance"));
    assert_eq!(objection(european("L 40x40x4").connected(bolts(2)), Side::Tension), Objection::NoRoomForConnection);
    assert_eq!(objection(european("IPE 200").connected(bolts(2)), Side::Tension), Objection::WrongConnection);
}

#[test]
fn each_axis_has_its_curve() {
    let about_y = Lengths::new(9000.0, 100.0);
    let alphas = |member: Member| [member.step(about_y, "imperfection"), member.step(5000.0, "imperfection")];
    assert_eq!(alphas(european("IPE 200")), [0.21, 0.34]);
    assert_eq!(alphas(european("HEA 200")), [0.34, 0.49]);
    assert_eq!(alphas(european("UPE 200")), [0.49, 0.49]);
    assert_eq!(alphas(european("RHS 100x50x4")), [0.21, 0.21]);
    assert_eq!(alphas(european("HEB 200").with(|checks| checks.code = Some((Code::EN1993, 460.0)))), [0.21, 0.21]);
}

fn four_bolts(part: ConnectedPart) -> Connection {
    Connection { bolts: 4, hole: Some(13.0 / 16.0), pitch: Some(3.0), ..Connection::by(part) }
}

/// The rest are AISC's Design Examples, v16.0.
#[test]
fn d2_an_angle_with_shear_lag() {
    let bolts = four_bolts(ConnectedPart::LongLeg);
    let angle = american("L4X4X1/2", 50.0).connected(bolts);
    angle.resists(120.0, 140.0, Check::Aisc360Rupture);
    angle.with(|checks| checks.code = Some((Code::AISC360_ASD, 50.0))).resists(
        120.0,
        140.0 / 1.5,
        Check::Aisc360Rupture,
    );
}

#[test]
fn shear_lag_in_other_shapes() {
    let slot = |length| Connection { hole: Some(0.5), length: Some(length), ..Connection::by(ConnectedPart::Slot) };
    let round = american("HSS6.000X0.500", 55.0);
    round.connected(slot(8.0)).resists(120.0, 48.75 * (8.09 - 0.465), Check::Aisc360Rupture);
    round.connected(slot(6.0)).resists(120.0, 48.75 * (8.09 - 0.465) * 0.682, Check::Aisc360Rupture);
    assert_eq!(round.connected(slot(5.0)).resistance(120.0, Side::Tension), Err(Objection::NoRoomForConnection));
    let square = american("HSS4X4X1/4", 50.0);
    square.connected(slot(6.0)).resists(120.0, 48.75 * (3.37 - 0.233) * 0.75, Check::Aisc360Rupture);
    // A WT4X10.5 has its centroid 0.831 in from the flange.
    let bolts = four_bolts(ConnectedPart::Flanges);
    american("W8X21", 50.0).connected(bolts).resists(120.0, 48.75 * 4.76 * (1.0 - 0.831 / 9.0), Check::Aisc360Rupture);
}

#[test]
fn e1_wide_flanges() {
    let column = american("W14X90", 50.0);
    column.resists(Lengths::new(360.0, 180.0), -927.0, Check::Aisc360Buckling);
    let by_asd = column.with(|checks| checks.code = Some((Code::AISC360_ASD, 50.0)));
    by_asd.resists(Lengths::new(360.0, 180.0), -927.0 / 1.503, Check::Aisc360Buckling);
    for (length, force) in [(60.0, -314.0), (120.0, -189.0), (180.0, -87.1)] {
        american("W16X31", 50.0).resists(length, force, Check::Aisc360Buckling);
    }
}

#[test]
fn e5_two_angles() {
    let strut = american("2L4X3-1/2X3/8X3/4LLBB", 50.0).with(|checks| checks.detailing.pack_spacing = Some(32.0));
    strut.resists(96.0, -157.0, Check::Aisc360Buckling);
    strut.resists(Lengths::new(48.0, 96.0), -170.5, Check::Aisc360TorsionalBuckling);
}

#[test]
fn e7_a_tee() {
    let tee = american("WT7X34", 50.0);
    tee.resists(240.0, -128.0, Check::Aisc360Buckling);
    assert_near(tee.step(Lengths::new(24.0, 240.0), "Fe"), 29.5);
}

#[test]
fn e10_and_e11_tubes() {
    for (feet, force) in [(18.0, -177.0), (24.0, -151.0), (40.0, -74.8)] {
        american("HSS12X8X3/16", 50.0).resists(12.0 * feet, force, Check::Aisc360Buckling);
    }
    american("Pipe10STD", 35.0).resists(Lengths::new(360.0, 180.0), -221.0, Check::Aisc360Buckling);
}

#[test]
fn e14_an_angle_by_one_leg() {
    let angle = american("L5X3X1/2", 50.0);
    angle.resists(60.0, -52.3, Check::Aisc360AngleBuckling);
    assert_near(angle.step(60.0, "effective s"), 126.6);
    let in_space = angle.with(|checks| checks.detailing.is_in_space_truss = true);
    assert_near(in_space.step(60.0, "effective s"), 60.0 + 0.8 * 60.0 / 0.824);
    let by_short_leg = angle.connected(Connection { length: Some(8.0), ..Connection::by(ConnectedPart::ShortLeg) });
    assert_near(by_short_leg.step(60.0, "effective s, raised"), 72.0 + 0.75 * 60.0 / 1.58 + 4.0 * 16.0 / 9.0);
    assert_eq!(angle.resistance(120.0, Side::Compression), Err(Objection::BeyondSingleAngleRule));
}

/// The area and the radii of gyration in makers' tables and the AISC Shapes Database, in cm or in.
#[test]
fn each_catalogue_agrees_with_its_tables() {
    let rows = [
        ("RHS", "RHS 50x30x3.2", 4.6, [1.757, 1.161]),
        ("CHS-cold", "CHS 114.3x6.3", 21.4, [3.824; 2]),
        ("SHS-cold", "SHS 180x180x8", 52.8, [6.95; 2]),
        ("RHS-cold", "RHS 120x80x3", 11.4, [4.492, 3.285]),
        ("L", "L 25x25x3", 1.42, [0.482; 2]),
        ("2L", "2L 60x40x5", 9.58, [1.89, 1.86]),
        ("IPE", "IPE 100", 10.3, [4.075, 1.242]),
        ("HEA", "HEA 120", 25.3, [4.894, 3.022]),
        ("HEB", "HEB 340", 170.9, [14.65, 7.53]),
        ("UPE", "UPE 200", 29.0, [8.113, 2.541]),
        ("bar", "bar 24", 4.52, [0.6; 2]),
        ("HSS-round", "HSS6.625X0.375", 6.88, [2.22; 2]),
        ("HSS-square", "HSS4X4X1/2", 6.02, [1.41; 2]),
        ("HSS-rect", "HSS34X10X7/8", 67.3, [11.3, 4.24]),
        ("pipe", "Pipe4STD", 2.96, [1.51; 2]),
        ("W", "W16X31", 9.13, [6.41, 1.17]),
        ("WT", "WT7X34", 10.0, [1.81, 2.46]),
        ("L-US", "L5X3X1/2", 3.75, [0.642; 2]),
        ("2L-US", "2L4X3-1/2X3/8X3/8SLBB", 5.36, [1.05, 1.86]),
    ];
    for (catalog, name, area, radii) in rows {
        let (units, unit) = if name.contains(' ') { (MM, 10.0) } else { (INCHES, 1.0) };
        let section = Catalog::named(catalog).unwrap().section(name, units).unwrap();
        assert_near(section.area(), area * unit * unit);
        let checks = MemberChecks::builder(1.0, units).build().unwrap();
        for (lengths, radius) in [Lengths::new(1.0, 1e-9), Lengths::new(1e-9, 1.0)].into_iter().zip(radii) {
            assert_near(1.0 / checks.slenderness((&section).into(), lengths).unwrap(), radius * unit);
        }
    }
}
