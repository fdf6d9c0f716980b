//! The design codes against published figures. AISC-ASD is also checked by `truss120-aisc` in the OpenSees test.

use black_box_tests::assert_close;
use truss_sizing::{Check, Error, GroupResult, Model};

const METRIC: &str = r#"(length: "mm", force: "kN", mass: "kg", stress: "MPa")"#;
const US: &str = r#"(length: "in", force: "kip", mass: "lb")"#;

/// One pinned member.
#[derive(Clone, Copy)]
struct Strut {
    units: &'static str,
    steel: &'static str,
    group: &'static str,
    /// Further fields of the model.
    rest: &'static str,
    length: f64,
}

const TUBE: Strut = Strut {
    units: METRIC,
    steel: "youngs_modulus: 210000, yield_stress: 275",
    group: r#"section: "CHS 244.5x10", code: "EN1993""#,
    rest: "",
    length: 4000.0,
};

const HSS: Strut = Strut {
    units: US,
    steel: "youngs_modulus: 29000, yield_stress: 46",
    group: r#"section: "HSS", catalog: "own", code: "AISC360", buckling_length_factor: 0.8"#,
    rest: r#"catalogs: [(name: "own", sections: [(name: "HSS", area: 14.6, radius_of_gyration: 4.01, slender: false)])]"#,
    length: 240.0,
};

impl Strut {
    fn under(self, force: f64) -> Result<GroupResult, Error> {
        let Self { units, steel, group, rest, length } = self;
        let model = Model::parse(&format!(
            r#"(version: 1, units: {units}, materials: [(name: "steel", density: 1, {steel})],
            nodes: [(id: 1, at: [0, 0]), (id: 2, at: [{length}, 0])], supports: [(node: 1, fix: "xy"), (node: 2, fix: "y")],
            groups: [(name: "strut", material: "steel", {group})], members: [(id: 1, nodes: [1, 2], group: "strut")],
            load_cases: [(name: "axial", loads: [(node: 2, force: [{force}, 0])])], {rest})"#
        ))?;
        Ok(model.design(&[])?.analyze()?.groups.remove(0))
    }

    /// Asserts the resistance, negative in compression, to the rounding of printed tables.
    #[track_caller]
    fn resists(self, force: f64, check: Check) {
        let result = self.under(force).unwrap();
        assert_close(&[result.utilization], &[1.0], 2e-3);
        assert_eq!(result.governing.unwrap().check, check);
    }
}

/// Gardner and Nethercot, Designers' Guide to EN 1993-1-1, example 6.7.
#[test]
fn en1993_matches_a_worked_column() {
    TUBE.resists(-1836.5, Check::En1993Buckling);
    TUBE.resists(2026.8, Check::En1993Yield);
    let factored = Strut { rest: "partial_factors: (gamma_m0: 1.05, gamma_m1: 1.1)", ..TUBE };
    factored.resists(-1836.5 / 1.1, Check::En1993Buckling);
    Strut { length: 100.0, rest: "partial_factors: (gamma_m0: 1.05)", ..TUBE }
        .resists(-2026.8 / 1.05, Check::En1993Compression);
}

/// Steel Buildings in Europe, Multi-Storey Steel Buildings, part 4, A.5: χ = 0.808 on curve b at a slenderness of 0.655.
#[test]
fn en1993_takes_a_declared_curve() {
    let column = Strut {
        steel: "youngs_modulus: 210000, yield_stress: 235",
        group: r#"section: "HE", catalog: "own", code: "EN1993""#,
        rest: r#"catalogs: [(name: "own", sections: [(name: "HE", area: 14900, radius_of_gyration: 130, class: 1, curve: "b")])]"#,
        length: 0.655 * 93.9 * 130.0,
        ..TUBE
    };
    column.resists(-0.808 * 14.9 * 235.0, Check::En1993Buckling);
}

#[test]
fn en1993_picks_the_curve_by_finish_and_grade() {
    let alpha = |strut: Strut| {
        let working = strut.under(-100.0).unwrap().governing.unwrap().working;
        working.into_iter().find(|step| step.formula.starts_with("imperfection")).unwrap().value
    };
    let cold = Strut {
        group: r#"section: "cold", catalog: "own", code: "EN1993""#,
        rest: r#"catalogs: [(name: "own", sections: [(name: "cold", shape: "SHS", width: 100, thickness: 5, cold_formed: true)])]"#,
        ..TUBE
    };
    let strong = Strut { steel: "youngs_modulus: 210000, yield_stress: 460", ..TUBE };
    assert_eq!([TUBE, strong, cold].map(alpha), [0.21, 0.13, 0.49]);
    // The areas of EN 10219-2 and EN 10210-2.
    for (strut, area) in
        [(cold, 1836.0), (Strut { group: r#"section: "SHS 100x100x5""#, ..TUBE }, 1873.0), (TUBE, 7367.0)]
    {
        assert_close(&[strut.under(1.0).unwrap().area], &[area], 5e-4);
    }
}

/// AISC Design Examples, E.9: an HSS12x10x3/8 column.
#[test]
fn aisc360_matches_a_worked_column() {
    HSS.resists(-518.0, Check::Aisc360Buckling);
    HSS.resists(0.9 * 46.0 * 14.6, Check::Aisc360Yield);
    // Past 4.71 √(E/Fy) only the elastic branch is left: 0.9 · 0.877 π² E / 200² = 5.648 ksi.
    Strut { length: 200.0 * 4.01 / 0.8, ..HSS }.resists(-5.648 * 14.6, Check::Aisc360Buckling);
}

#[test]
fn aisc_asd_has_both_branches() {
    let group = r#"section: "HSS", catalog: "own", code: "AISC-ASD""#;
    let steel = "youngs_modulus: 29000, yield_stress: 36";
    let strut = |slenderness: f64| Strut { steel, group, length: slenderness * 4.01, ..HSS };
    strut(100.0).resists(-12.98 * 14.6, Check::AsdCompression);
    strut(150.0).resists(-6.64 * 14.6, Check::AsdCompression);
    strut(100.0).resists(21.6 * 14.6, Check::AsdYield);
}

#[test]
fn rupture_and_slenderness_govern_when_they_should() {
    let steel = "youngs_modulus: 210000, yield_stress: 275, ultimate_stress: 430";
    let holed = Strut { steel, group: r#"section: "CHS 244.5x10", code: "EN1993", net_area_factor: 0.7"#, ..TUBE };
    holed.resists(0.9 * 0.7 * 7.367 * 430.0 / 1.25, Check::En1993Rupture);
    let holed = Strut { group: r#"section: "CHS 244.5x10", code: "AISC360", net_area_factor: 0.7"#, ..holed };
    holed.resists(0.75 * 0.7 * 7.367 * 430.0, Check::Aisc360Rupture);
    let group = r#"section: "CHS 244.5x10", code: "EN1993", max_slenderness: 200"#;
    Strut { group, length: 200.0 * 83.0, ..TUBE }.resists(1.0, Check::Slenderness);
}

#[test]
fn a_section_that_a_check_does_not_cover_is_refused_in_compression() {
    let refusals = [
        (r#"section: "CHS 500x4", code: "EN1993""#, "is class 4"),
        (r#"section: "WT7X11", code: "EN1993""#, "is class 4"),
        (r#"section: "CHS 500x1", code: "AISC360""#, "slender walls"),
        (r#"section: "CHS 500x4", code: "AISC-ASD""#, "slender walls"),
        (r#"area: 500, code: "EN1993""#, "cannot be classified"),
    ];
    for (group, cause) in refusals {
        assert!(Strut { group, ..TUBE }.under(-1.0).unwrap_err().to_string().contains(cause), "{group}");
        assert_eq!(Strut { group, ..TUBE }.under(1.0).is_ok(), group.starts_with("section"), "{group}");
    }
}
