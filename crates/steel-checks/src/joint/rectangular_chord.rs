//! The resistances of joints on a square or rectangular chord: tables 7.10 to 7.12, with every mode checked.

use std::f64::consts::FRAC_PI_4;

use super::layout::{Arrangement, Overlap};
use super::loaded::{Loaded, Path};
use super::parts::Brace;
use super::record::{Demand, Mode, Record};
use super::round_chord::LEAST_FACTOR;
use super::tube::Tube;
use crate::codes::en1993::reduction_factor;
use crate::section::exceeds;
use crate::working::Working;

const ROOT_3: f64 = 1.732_050_807_568_877_2;
/// From this `β`, a brace bears on the side walls.
const WIDE_BRACE: f64 = 0.85;

/// A round brace counts as a square one around it, times `π / 4`.
fn roundness(brace: &Tube, working: &mut Working) -> f64 {
    if brace.is_round { working.ratio("π / 4, on the resistance of a round brace", FRAC_PI_4) } else { 1.0 }
}

fn note_chord(chord: &Tube, brace: &Brace, working: &mut Working) {
    working.stress("fy0", chord.yield_stress);
    working.length("t0", chord.thickness);
    working.ratio("sin θ", brace.sin);
}

/// `kn`.
fn stress_factor(loaded: &Loaded<'_>, beta: f64, working: &mut Working) -> f64 {
    let n = working.ratio("n = σ / fy0, on the chord's more compressed side", loaded.chord_compression()[1]);
    working.ratio("kn = 1.3 − 0.4 n / β, at most 1", (1.3 - 0.4 * n / beta).clamp(LEAST_FACTOR, 1.0))
}

/// The width of a brace's wall that is effective where it bears on the face of another tube.
fn effective_width(brace: &Tube, beneath: &Tube) -> f64 {
    let strength = beneath.wall_strength() / brace.wall_strength();
    brace.width * (strength * 10.0 * beneath.thickness / beneath.width).min(1.0)
}

/// `be,p`.
fn punched_width(brace: &Tube, chord: &Tube, working: &mut Working) -> f64 {
    working.length("bep = 10 bi t0 / b0, at most bi", brace.width * (10.0 * chord.thickness / chord.width).min(1.0))
}

fn can_punch(beta: f64, chord: &Tube) -> bool {
    !exceeds(beta, 1.0 - 1.0 / chord.gamma())
}

/// T, Y and X joints.
pub(super) fn check_alone(loaded: &Loaded<'_>, index: usize, path: Path, record: &mut Record) {
    let (chord, brace) = (&loaded.joint.chord, &loaded.joint.braces[index]);
    let tube = &brace.tube;
    let beta = (tube.width / chord.width).min(1.0);
    let working = &mut record.working;
    note_chord(chord, brace, working);
    working.ratio("β = b1 / b0", beta);
    if beta <= WIDE_BRACE {
        let resistance = face_alone(loaded, brace, beta, working) * roundness(tube, working);
        let formula = "resistance = kn fy0 t0² (2 η / sin θ + 4 √(1 − β)) / ((1 − β) sin θ)";
        record.resist(Mode::ChordFace, formula, resistance);
    } else {
        let face = face_alone(loaded, brace, WIDE_BRACE, &mut Working::hidden());
        working.force("that of the face, at β = 0.85", face);
        let wall = side_wall(loaded, index, path, working);
        let resistance = face + (wall - face) * (beta - WIDE_BRACE) / (1.0 - WIDE_BRACE);
        record.resist(Mode::ChordSideWall, "resistance, between those two", resistance);
    }
    if !exceeds(WIDE_BRACE, beta) {
        let across = 2.0 * record.working.length("beff", effective_width(tube, chord));
        check_brace(tube, "resistance = fyi ti (2 hi − 4 ti + 2 beff)", 2.0 * tube.height + across, record);
        if can_punch(beta, chord) {
            let across = 2.0 * punched_width(tube, chord, &mut record.working);
            check_punching(chord, brace, "resistance = fy0 t0 (2 h1 / sin θ + 2 bep) / (√3 sin θ)", across, record);
        }
    }
    // The two braces of an X joint may miss each other, and then shear the chord between them.
    if path != Path::Shear && brace.cos.abs() > tube.height / chord.height {
        check_chord_shear(chord, brace, 0.0, record);
    }
}

fn face_alone(loaded: &Loaded<'_>, brace: &Brace, beta: f64, working: &mut Working) -> f64 {
    let chord = &loaded.joint.chord;
    let eta = working.ratio("η = h1 / b0", brace.tube.height / chord.width);
    let strength = stress_factor(loaded, beta, working) * chord.yield_stress * chord.thickness.powi(2);
    strength * (2.0 * eta / brace.sin + 4.0 * (1.0 - beta).sqrt()) / ((1.0 - beta) * brace.sin)
}

fn side_wall(loaded: &Loaded<'_>, index: usize, path: Path, working: &mut Working) -> f64 {
    let (chord, brace) = (&loaded.joint.chord, &loaded.joint.braces[index]);
    let mut strength = chord.yield_stress;
    if loaded.forces.braces[index] < 0.0 {
        let lambda = 3.46 * (chord.height / chord.thickness - 2.0) / (chord.yield_slenderness * brace.sin.sqrt());
        working.ratio("λ = 3.46 (h0 / t0 − 2) / (π √(E sin θ / fy0))", lambda);
        strength *= reduction_factor(lambda, chord.imperfection_factor, working);
        strength = match path {
            Path::Shear => working.stress("fb = χ fy0", strength),
            Path::ToBrace | Path::Either => working.stress("fb = 0.8 χ fy0 sin θ", 0.8 * strength * brace.sin),
        };
    }
    let length = 2.0 * brace.footprint() + 10.0 * chord.thickness;
    let resistance = stress_factor(loaded, 1.0, working) * strength * chord.thickness * length / brace.sin;
    working.force("that of the walls, at β = 1: kn fb t0 (2 h1 / sin θ + 10 t0) / sin θ", resistance)
}

/// K, N and KT joints.
pub(super) fn check_balanced(loaded: &Loaded<'_>, index: usize, record: &mut Record) {
    for overlap in
        loaded.joint.overlaps(loaded.eccentricity).filter(|overlap| [overlap.top, overlap.beneath].contains(&index))
    {
        check_overlap(loaded, index, overlap, record);
    }
    if loaded.arrangement == Arrangement::Overlap {
        return;
    }
    let (chord, brace) = (&loaded.joint.chord, &loaded.joint.braces[index]);
    let tube = &brace.tube;
    let beta = loaded.joint.mean_width_ratio();
    loaded.with_like_braces(index, record, |record| {
        let working = &mut record.working;
        note_chord(chord, brace, working);
        working.ratio("β, the mean of the braces' sides over b0", beta);
        let gamma = working.ratio("γ = b0 / (2 t0)", chord.gamma());
        let strength = stress_factor(loaded, beta, working) * chord.yield_stress * chord.thickness.powi(2);
        // The braces share the face, so one that is round weakens it for all.
        let roundest = loaded.joint.braces.iter().find(|brace| brace.tube.is_round).unwrap_or(brace);
        let resistance = 8.9 * strength * gamma.sqrt() * beta / brace.sin * roundness(&roundest.tube, working);
        record.resist(Mode::ChordFace, "resistance as K = 8.9 kn fy0 t0² √γ β / sin θ", resistance);
        check_chord_shear(chord, brace, face_in_shear(loaded), record);
    });
    let across = tube.width + record.working.length("beff", effective_width(tube, chord));
    check_brace(tube, "resistance = fyi ti (2 hi − 4 ti + bi + beff)", 2.0 * tube.height + across, record);
    if can_punch(beta, chord) {
        let across = tube.width + punched_width(tube, chord, &mut record.working);
        check_punching(chord, brace, "resistance = fy0 t0 (2 hi / sin θ + bi + bep) / (√3 sin θ)", across, record);
    }
}

/// The brace beneath has the same efficiency as that on top.
fn check_overlap(loaded: &Loaded<'_>, index: usize, overlap: Overlap, record: &mut Record) {
    let Overlap { top, beneath, share } = overlap;
    let [upper, lower] = [top, beneath].map(|brace| &loaded.joint.braces[brace].tube);
    let working = &mut record.working;
    working.ratio("overlap λ", share);
    // The far wall of a brace that lies on two others bears on the second of them.
    let others =
        loaded.joint.overlaps(loaded.eccentricity).filter(|other| other.top == top && other.beneath != beneath);
    let far_walls = others.map(|other| effective_width(upper, &loaded.joint.braces[other.beneath].tube));
    let on_chord = working.length("beff", far_walls.fold(effective_width(upper, &loaded.joint.chord), f64::min));
    let on_brace = working.length("beov", effective_width(upper, lower));
    let perimeter = on_chord + on_brace + 2.0 * upper.height * (share / 0.5).min(1.0);
    let formula = "resistance of the brace on top = fyi ti (beff + beov + 2 hi min(1, λ / 0.5) − 4 ti)";
    if index == top {
        return check_brace(upper, formula, perimeter, record);
    }
    let of_upper = brace_resistance(upper, perimeter, working);
    let efficiency = working.force(formula, of_upper) / (upper.area * upper.yield_stress);
    let formula = "resistance of the brace beneath = that · Aj fyj / (Ai fyi)";
    record.resist(Mode::BraceFailure, formula, efficiency * lower.area * lower.yield_stress);
}

fn brace_resistance(tube: &Tube, perimeter: f64, working: &mut Working) -> f64 {
    let wall = working.stress("fyi", tube.yield_stress) * working.length("ti", tube.thickness);
    working.length("hi", tube.height);
    wall * (perimeter - 4.0 * tube.thickness) * roundness(tube, working)
}

fn check_brace(tube: &Tube, formula: &'static str, perimeter: f64, record: &mut Record) {
    let resistance = brace_resistance(tube, perimeter, &mut record.working);
    record.resist(Mode::BraceFailure, formula, resistance);
}

fn check_punching(chord: &Tube, brace: &Brace, formula: &'static str, across: f64, record: &mut Record) {
    note_chord(chord, brace, &mut record.working);
    record.working.length("hi", brace.tube.height);
    let resistance = chord.yield_stress * chord.thickness * (2.0 * brace.footprint() + across) / (ROOT_3 * brace.sin);
    let resistance = resistance * roundness(&brace.tube, &mut record.working);
    record.resist(Mode::PunchingShear, formula, resistance);
}

/// `α`: the share of the chord's face that takes shear in the gap.
fn face_in_shear(loaded: &Loaded<'_>) -> f64 {
    if loaded.joint.braces.iter().any(|brace| brace.tube.is_round) {
        return 0.0;
    }
    1.0 / (1.0 + 4.0 / 3.0 * (loaded.working_gap() / loaded.joint.chord.thickness).powi(2)).sqrt()
}

fn shear_area(chord: &Tube, alpha: f64, working: &mut Working) -> f64 {
    working.ratio("α, the share of the face that takes shear", alpha);
    working.length("Av / t0 = 2 h0 + α b0", 2.0 * chord.height + alpha * chord.width) * chord.thickness
}

fn check_chord_shear(chord: &Tube, brace: &Brace, alpha: f64, record: &mut Record) {
    note_chord(chord, brace, &mut record.working);
    let area = shear_area(chord, alpha, &mut record.working);
    record.resist(
        Mode::ChordShear,
        "resistance = fy0 Av / (√3 sin θ)",
        chord.yield_stress * area / (ROOT_3 * brace.sin),
    );
}

/// The force in a gap is found from either side, since a load at the joint may enter on either.
pub(super) fn check_chord_in_gap(loaded: &Loaded<'_>, record: &mut Record) {
    let (chord, braces) = (&loaded.joint.chord, loaded.joint.braces);
    let along = |index: usize| loaded.forces.braces[index] * braces[index].cos;
    let [behind, ahead] = loaded.forces.chord;
    let in_gap = |gap: usize| {
        let from_ahead = ahead + (0..gap).map(along).sum::<f64>();
        from_ahead.abs().max((behind - (gap..braces.len()).map(along).sum::<f64>()).abs())
    };
    record.demand = Demand { force: (1..braces.len()).map(in_gap).fold(0.0, f64::max), ..Demand::default() };

    let working = &mut record.working;
    let area = shear_area(chord, face_in_shear(loaded), working).min(chord.area);
    let plastic_shear = working.force("Vpl = fy0 Av / √3", chord.yield_stress * area / ROOT_3);
    let shear = working.force("shear in the gap V", loaded.shear());
    let left = (1.0 - (shear / plastic_shear).powi(2)).max(0.0).sqrt();
    let resistance = chord.yield_stress * (chord.area - area + area * left);
    record.resist(Mode::ChordInGap, "resistance = fy0 (A0 − Av + Av √(1 − (V / Vpl)²))", resistance);
    // Braces that stand apart have had no check of the shear between them.
    if loaded.arrangement == Arrangement::Apart {
        record.demand.force = shear;
        record.resist(Mode::ChordShear, "resistance = fy0 Av / √3", plastic_shear);
    }
}
