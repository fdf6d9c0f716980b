//! Beams against OpenSees and closed forms.

use std::f64::consts::PI;

use black_box_tests::{assert_close, numbers};
use serde_json::Value;
use truss_fem::{
    Analyzer, Axis, Beam, End, Error, Forces, Inertia, LoadCase, Loading, Material, Response, Truss, TrussBuilder,
};

use crate::frames::{self, list};
use crate::plane;

const STATIONS: [f64; 3] = [0.0, 0.5, 1.0];

/// One field of the reference at each station of each beam, and ours.
fn along_beams(reference: &Value, field: &str, ours: impl Fn(usize, f64) -> Vec<f64>) -> [Vec<f64>; 2] {
    let beams = list(&reference["members"]).iter().enumerate().filter(|(_, stations)| list(stations).len() == 3);
    let stations = beams.flat_map(|(member, all)| STATIONS.into_iter().zip(list(all)).map(move |own| (member, own)));
    let (found, expected): (Vec<_>, Vec<_>) =
        stations.map(|(member, (share, station))| (ours(member, share), numbers(&station[field]))).unzip();
    [found.concat(), expected.concat()]
}

fn assert_forces(response: Response<'_>, reference: &Value, field: &str, ours: fn(Forces) -> Vec<f64>, tolerance: f64) {
    let [found, expected] = along_beams(reference, field, |member, share| ours(response.diagram(0, member).at(share)));
    assert_close(&found, &expected, tolerance);
}

#[test]
fn displacements_and_forces_are_those_of_opensees() {
    for frame in frames::all() {
        let (reference, dimension, mut analyzer) = (&frame.entry["linear"], frame.nodes[0].len(), frame.analyzer(1.0));
        let solution = analyzer.solve_with_beams(&frame.areas, &frame.inertias).unwrap();
        let response = solution.response();
        assert_close(response.displacements(0), &numbers(&reference["displacements"]), 1e-8);
        let rotations = Vec::from_iter((0..frame.nodes.len()).flat_map(|node| response.rotation(0, node)));
        let expected = list(&reference["rotations"]).iter().filter(|own| !own.is_null()).flat_map(numbers);
        assert_close(&rotations, &Vec::from_iter(expected), 1e-8);

        let middles = list(&reference["members"]).iter().map(|stations| &list(stations)[list(stations).len() / 2]);
        let axial = (0..frame.areas.len()).map(|member| response.diagram(0, member).at(0.5).axial);
        assert_close(&Vec::from_iter(axial), &Vec::from_iter(middles.flat_map(|own| numbers(&own["axial"]))), 1e-8);
        assert_forces(response, reference, "axial", |forces| vec![forces.axial], 1e-8);
        assert_forces(response, reference, "moments", |forces| forces.moments.to_vec(), 1e-8);
        assert_forces(response, reference, "shears", |forces| forces.shears.to_vec(), 1e-8);
        // Where nothing twists, the reference's torques are rounding, so a moment of 1 N m sets the scale.
        let torques = along_beams(reference, "torque", |member, _| vec![response.diagram(0, member).torque]);
        let [found, expected] = torques.map(|torques| [torques, vec![1.0]].concat());
        assert_close(&found, &expected, 1e-8);
        let deflection = |member, share| response.deflection(0, member, share)[..dimension].to_vec();
        let [found, expected] = along_beams(reference, "displacement", deflection);
        assert_close(&found, &expected, 1e-8);
    }
}

#[test]
fn second_order_moments_are_those_of_opensees() {
    for frame in frames::all() {
        let (reference, mut analyzer) = (&frame.entry["second_order"], frame.analyzer(frame.load_factor()));
        let solution = analyzer.solve_with_beams(&frame.areas, &frame.inertias).unwrap();
        let displaced = solution.large_displacements(1.0).unwrap();
        assert_eq!(displaced.limit_load(0), None);
        assert_forces(displaced.response(), reference, "moments", |forces| forces.moments.to_vec(), 0.005);
        assert_close(displaced.response().displacements(0), &numbers(&reference["displacements"]), 0.005);
    }
}

#[test]
fn buckling_factors_and_frequencies_are_those_of_a_fine_mesh() {
    for frame in frames::all() {
        let mut analyzer = frame.analyzer(1.0);
        let mut solution = analyzer.solve_with_beams(&frame.areas, &frame.inertias).unwrap();
        assert_close(solution.buckling(0, 1).unwrap().factors(), &numbers(&frame.entry["buckling_factor"]), 5e-4);
        let frequencies = Vec::from_iter(solution.modes(3).unwrap().frequencies());
        let expected = numbers(&frame.entry["frequencies"]);
        assert_close(&frequencies[..1], &expected[..1], 1e-3);
        assert_close(&frequencies, &expected, 1e-2);
    }
}

/// A column along y, in kip and inches, whose section is a W14X48.
fn column(hold: impl Fn(&mut TrussBuilder), case: LoadCase) -> (f64, f64) {
    let mut builder = plane(&[[0.0, 0.0], [0.0, 336.0]], 1, &[[0, 1]], Material::new(29_000.0));
    builder.beam(0, Beam::default());
    hold(&mut builder);
    let mut analyzer = crate::analyzer(&builder, case);
    let displaced =
        analyzer.solve_with_beams(&[14.1], &[Inertia::in_plane(484.0)]).unwrap().large_displacements(1.0).unwrap();
    let response = displaced.response();
    let sways = STATIONS.map(|share| response.deflection(0, 0, share)[0]);
    (response.diagram(0, 0).largest_moment(), sways.into_iter().fold(0.0, f64::max))
}

/// The two benchmarks of the commentary to AISC 360, chapter C, without shear deformation.
#[test]
fn one_element_gives_the_second_order_benchmarks_of_aisc() {
    let pressed = |force: f64| LoadCase::new().with_force(1, &[0.0, -force]);
    let pinned = [150.0, 300.0, 450.0].map(|force| {
        column(|builder| builder.support(1, &[Axis::X]), pressed(force).with_line_load(0, &[0.2 / 12.0, 0.0]))
    });
    let cantilever = [100.0, 150.0, 200.0]
        .map(|force| column(|builder| builder.hold_rotation(0, &[Axis::Z]), pressed(force).with_force(1, &[1.0, 0.0])));
    for (found, moments, sway) in [(pinned, [269.0, 313.0, 375.0], 0.311), (cantilever, [469.0, 598.0, 848.0], 2.56)] {
        assert_close(&found.map(|(moment, _)| moment), &moments, 0.005);
        assert_close(&[found[2].1], &[sway], 0.005);
    }
}

#[test]
fn a_strut_buckles_between_its_nodes_only_if_it_may_bow() {
    let factors = |bows| {
        let mut builder = plane(&[[0.0, 0.0], [4.0, 0.0]], 1, &[[0, 1]], Material::new(200.0));
        builder.support(1, &[Axis::Y]);
        builder.beam(0, Beam { ends: [End::Hinged; 2], bows });
        let mut analyzer = crate::analyzer(&builder, LoadCase::new().with_force(1, &[-1.0, 0.0]));
        let mut solution = analyzer.solve_with_beams(&[1.0], &[Inertia::in_plane(1e-3)]).unwrap();
        solution.buckling(0, 1).unwrap().factors().to_vec()
    };
    assert_close(&factors(true), &[PI * PI * 0.2 / 16.0], 1e-6);
    assert!(factors(false).is_empty());
}

#[test]
fn a_propped_cantilever_has_its_reactions_and_its_peak_whichever_way_it_is_entered() {
    for ends in [[0, 1], [1, 0]] {
        let mut builder = plane(&[[0.0, 0.0], [6.0, 0.0]], 2, &[ends], Material::new(210e6).with_density(2.0));
        builder.beam(0, Beam::default());
        builder.hold_rotation(0, &[Axis::Z]);
        let mut analyzer =
            crate::analyzer(&builder, LoadCase::new().with_line_load(0, &[0.0, -9.0]).with_gravity(&[0.0, -10.0]));
        let solution = analyzer.solve_with_beams(&[0.05], &[Inertia::in_plane(8e-5)]).unwrap();
        let mut moments = Vec::new();
        solution.response().diagram(0, 0).for_each_station(|_, forces| moments.push(forces.moments[0]));
        moments.sort_by(f64::total_cmp);
        assert_close(&moments, &[-45.0, 0.0, 25.3125], 1e-12);
        assert_close(&solution.response().reactions(0), &[0.0, 37.5, 0.0, 22.5], 1e-12);
        assert_close(&solution.response().reaction_moments(0)[0].1, &[45.0], 1e-12);
    }
}

#[test]
fn a_roller_on_an_incline_under_a_beam_is_a_level_one_turned() {
    let moments = |angle: f64| {
        let (sin, cos) = angle.sin_cos();
        let turned = |[x, y]: [f64; 2]| [cos * x - sin * y, sin * x + cos * y];
        let mut builder =
            plane(&[[0.0, 0.0], [0.0, 3.0], [5.0, 4.0]].map(turned), 1, &[[0, 1], [1, 2]], Material::new(2e8));
        (0..2).for_each(|member| builder.beam(member, Beam::default()));
        builder.up(&turned([-0.3, 1.0]));
        builder.hold_rotation(0, &[Axis::Z]);
        builder.inclined_support(2, &turned([0.0, 1.0]));
        let case =
            LoadCase::new().with_point_load(1, 0.3, &turned([2.0, -7.0])).with_settlement(2, &turned([0.0, -0.01]));
        let mut analyzer = crate::analyzer(&builder, case);
        let solution = analyzer.solve_with_beams(&[1e-3; 2], &[Inertia::in_plane(1e-5); 2]).unwrap();
        [0, 1].map(|member| solution.response().diagram(0, member).end_moments[0]).concat()
    };
    assert_close(&moments(0.6), &moments(0.0), 1e-10);
}

#[test]
fn what_cannot_stand_or_be_loaded_is_refused_by_its_cause() {
    let two_spans = |dimension: usize, ends: [[End; 2]; 2]| {
        let mut builder = Truss::builder();
        [0.0, 3.0, 6.0].iter().for_each(|&x| _ = builder.node(&[x, 0.0, 0.0][..dimension]));
        [0, 2].iter().for_each(|&node| builder.support(node, &Axis::ALL[..dimension]));
        for (first, ends) in ends.into_iter().enumerate() {
            builder.member(first, first + 1, Material::new(1.0));
            builder.beam(first, Beam { ends, bows: true });
        }
        builder
    };
    let through = |outer| [[outer, End::Rigid], [End::Rigid, outer]];
    let hinged = two_spans(2, [[End::Rigid, End::Hinged], [End::Rigid; 2]]).build();
    assert!(matches!(hinged, Err(Error::Mechanism { node: 1, axis: Axis::Y, .. })));
    assert_eq!(two_spans(3, through(End::Hinged)).build().unwrap_err(), Error::Spin { node: 1 });
    let mut builder = two_spans(3, through(End::Forked));
    let truss = builder.build().unwrap();
    let loaded = |case| Analyzer::new(&truss, &Loading::new([case]));
    assert_eq!(loaded(LoadCase::new().with_moment(0, &[1.0; 3])).unwrap_err(), Error::MomentOnHinge { node: 0 });
    assert!(matches!(loaded(LoadCase::new().with_point_load(0, 1.5, &[1.0; 3])), Err(Error::Value { .. })));
    let mut analyzer = loaded(LoadCase::new()).unwrap();
    assert!(matches!(analyzer.solve(&[1.0; 2]), Err(Error::Length { expected: 2, found: 0, .. })));
    assert!(matches!(analyzer.solve_with_beams(&[1.0; 2], &[Inertia::in_plane(1.0); 2]), Err(Error::Value { .. })));
    builder.tension_only(1);
    assert_eq!(builder.build().unwrap_err(), Error::SlackBeam { member: 1 });
}
