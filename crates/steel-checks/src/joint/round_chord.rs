//! The resistances of joints on a circular chord: table 7.2.

use std::f64::consts::PI;

use super::layout::Arrangement;
use super::loaded::{Loaded, Path};
use super::parts::Brace;
use super::record::{Mode, Record};
use super::tube::Tube;

/// `kp fy0 t0² / sin θ`, which every resistance of the face is a multiple of.
fn face_strength(loaded: &Loaded<'_>, brace: &Brace, record: &mut Record) -> f64 {
    let chord = &loaded.joint.chord;
    let working = &mut record.working;
    working.stress("fy0", chord.yield_stress);
    working.length("t0", chord.thickness);
    working.ratio("γ = d0 / (2 t0)", chord.gamma());
    working.ratio("sin θ", brace.sin);
    let np = working.ratio("np = σ / fy0, on the chord's less compressed side", loaded.chord_compression()[0]);
    let kp = working.ratio("kp = 1 − 0.3 np (1 + np)", (1.0 - 0.3 * np * (1.0 + np)).max(LEAST_FACTOR));
    kp * chord.yield_stress * chord.thickness.powi(2) / brace.sin
}

/// What a chord far beyond its own strength leaves a joint. It keeps the utilisation finite.
pub(super) const LEAST_FACTOR: f64 = 0.05;

/// T, Y and X joints.
pub(super) fn check_alone(loaded: &Loaded<'_>, index: usize, path: Path, record: &mut Record) {
    let (chord, brace) = (&loaded.joint.chord, &loaded.joint.braces[index]);
    let beta = (brace.tube.width / chord.width).min(1.0);
    if path != Path::ToBrace {
        let strength = face_strength(loaded, brace, record);
        record.working.ratio("β = d1 / d0", beta);
        let resistance = chord.fifth_root_of_gamma * strength * (2.8 + 14.2 * beta * beta);
        record.resist(Mode::ChordFace, "resistance as T or Y = γ^0.2 kp fy0 t0² (2.8 + 14.2 β²) / sin θ", resistance);
    }
    if path != Path::Shear {
        let strength = face_strength(loaded, brace, record);
        record.working.ratio("β = d1 / d0", beta);
        let resistance = strength * 5.2 / (1.0 - 0.81 * beta);
        record.resist(Mode::ChordFace, "resistance as X = 5.2 kp fy0 t0² / ((1 − 0.81 β) sin θ)", resistance);
    }
    check_punching(chord, brace, record);
}

/// K, N and KT joints, with a gap or an overlap.
pub(super) fn check_balanced(loaded: &Loaded<'_>, index: usize, record: &mut Record) {
    let (chord, braces) = (&loaded.joint.chord, loaded.joint.braces);
    let diameter = match braces {
        [first, second] => (if loaded.forces.braces[0] < 0.0 { first } else { second }).tube.width,
        _ => braces.iter().map(|brace| brace.tube.width).sum::<f64>() / braces.len() as f64,
    };
    loaded.with_like_braces(index, record, |record| {
        let strength = face_strength(loaded, &braces[index], record);
        let working = &mut record.working;
        let beta = working.ratio("β = d1 / d0, of the compressed brace or the mean of three", diameter / chord.width);
        let gap = working.length("gap g", loaded.working_gap());
        let closeness = 0.024 * chord.gamma() / (1.0 + libm::exp(0.5 * gap / chord.thickness - 1.33));
        let kg = chord.fifth_root_of_gamma * (1.0 + chord.fifth_root_of_gamma * closeness);
        working.ratio("kg = γ^0.2 (1 + 0.024 γ^1.2 / (1 + exp(0.5 g / t0 − 1.33)))", kg);
        let formula = "resistance as K = kg kp fy0 t0² (1.8 + 10.2 β) / sin θ";
        record.resist(Mode::ChordFace, formula, kg * strength * (1.8 + 10.2 * beta));
    });
    if loaded.arrangement != Arrangement::Overlap {
        check_punching(chord, &braces[index], record);
    }
}

fn check_punching(chord: &Tube, brace: &Brace, record: &mut Record) {
    if brace.tube.width > chord.width - 2.0 * chord.thickness {
        return;
    }
    let working = &mut record.working;
    let wall = working.stress("fy0", chord.yield_stress) * working.length("t0", chord.thickness) / 3.0_f64.sqrt();
    let perimeter = PI * working.length("di", brace.tube.width);
    let sin = working.ratio("sin θ", brace.sin);
    let formula = "resistance = (fy0 / √3) t0 π di (1 + sin θ) / (2 sin² θ)";
    record.resist(Mode::PunchingShear, formula, wall * perimeter * (1.0 + sin) / (2.0 * sin * sin));
}
