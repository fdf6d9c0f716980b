//! Plane trusses of welded square tubes, on a pin and a roller.

use truss_sizing::description::{Allowance, Description, DisplacementLimit, Support};

use super::frame::{Coordinate, Frame, rounded, usual_range};
use super::loads::{self, Action, Pattern};
use super::settings::{Form, Refusal, Settings, refuse};

/// The least angle between welded tubes that EN 1993-1-8, 7.1.2, covers, in degrees.
const LEAST_WELDED_ANGLE: f64 = 30.0;
const DEPTHS_TRIED: u32 = 40;
/// The length of a bay unless their number is given, in m.
const USUAL_BAY: f64 = 2.5;

struct Plane {
    frame: Frame,
    bottom: Vec<usize>,
    /// The loaded nodes, each with the length of span whose load it takes.
    loaded: Vec<(usize, f64)>,
}

pub fn truss(settings: &Settings, actions: &[Action], truss: Description) -> Result<Description, Refusal> {
    let &Settings { form, span, .. } = settings;
    let (bays, slope, range) = proportions(settings)?;
    let Plane { frame, bottom, loaded } = match form {
        Form::Warren => warren(span, bays, slope),
        Form::Fink => fink(span, bays),
        _ => with_posts(form, span, bays, slope, range[1] == 0.0),
    };
    let supports = [bottom[0], bottom[bottom.len() - 1]];
    let depths =
        (0..=DEPTHS_TRIED).map(|step| range[0] + (range[1] - range[0]) * f64::from(step) / f64::from(DEPTHS_TRIED));
    let sharp_joints = |depth: f64| frame.sharp_joints(depth, LEAST_WELDED_ANGLE, &supports);
    let fewest_sharp = depths.clone().map(sharp_joints).min().unwrap_or(0);
    let best_depths: Vec<f64> = depths.filter(|&depth| sharp_joints(depth) == fewest_sharp).collect();
    let drawn = best_depths[best_depths.len() / 2];

    let mut truss = frame.add_to(truss, drawn, "SHS");
    truss.groups.iter_mut().for_each(|group| group.chord = group.name.ends_with("chord").then_some(true));
    let is_lifted = actions.iter().any(|action| action.value < 0.0);
    let is_braced = |from_end: usize| from_end.is_multiple_of(2) || 2 * (from_end + 1) == bottom.len();
    let braced =
        bottom.iter().enumerate().filter(|&(place, _)| is_lifted && is_braced(place.min(bottom.len() - 1 - place)));
    let held = loaded
        .iter()
        .map(|&(node, _)| node)
        .chain(braced.map(|(_, &node)| node))
        .filter(|node| !supports.contains(node));
    let truss = truss
        .with_name(format!("{form:?} truss, {span} m"))
        .with_supports([Support::new(frame.name(supports[0]), "xy"), Support::new(frame.name(supports[1]), "y")])
        .with_lateral_restraints(held.map(|node| frame.name(node)))
        .with_displacement_limits([DisplacementLimit::new("y", Allowance::SpanOver(250.0))])
        .with_shape(frame.shape_variable("depth", range))
        .with_joints("welded")
        .with_assumptions(assumptions(settings, is_lifted, fewest_sharp > 0));
    let forces = || loaded.iter().map(|&(node, length)| (frame.name(node).to_owned(), vec![0.0, -length])).collect();
    Ok(loads::add(truss, actions, |_| vec![Pattern { suffix: "", forces: forces() }]))
}

/// The bays, the top chord's slope, and the range of the depth.
fn proportions(settings: &Settings) -> Result<(usize, f64, [f64; 2]), Refusal> {
    let &Settings { form, span, depth, pitch, bays, .. } = settings;
    let slope = pitch.unwrap_or(0.0).to_radians().tan();
    let bays = bays.unwrap_or(2 * (span / USUAL_BAY / 2.0).round().clamp(2.0, 8.0) as usize);
    let is_triangle = form == Form::Fink || depth == Some([0.0; 2]);
    let has_node_at_ridge = is_triangle || (slope > 0.0 && form != Form::Warren);
    if (has_node_at_ridge && bays % 2 == 1) || (is_triangle && bays < 4) {
        return refuse(
            "this truss has a node at its ridge, so it needs an even number of `bays`, and a triangle 4 or more",
        );
    }
    if slope > 0.0 && form == Form::Warren && bays < 3 {
        return refuse("a pitched Warren truss needs 3 `bays` or more");
    }
    if is_triangle && pitch == Some(0.0) {
        return refuse("this truss is a triangle, so its `pitch` must be above 0");
    }
    let bay = span / bays as f64;
    let range = match (form, depth, pitch) {
        (Form::Fink, Some(_), Some(_)) => return refuse("a Fink truss's depth decides its pitch; give only one"),
        (Form::Fink, None, Some(_)) => [rounded(slope * span / 2.0); 2],
        (Form::Fink, None, None) => usual_range(span / 8.0, span / 3.0),
        (_, Some(range), _) => range,
        (_, None, _) => usual_range(0.35 * bay, (1.3 * bay).max(span / 10.0)),
    };
    Ok((bays, slope, range))
}

fn assumptions(settings: &Settings, is_lifted: bool, has_sharp_joints: bool) -> Vec<String> {
    let loads: Vec<_> = settings.loads.iter().map(|(name, value)| format!("{name} {value}")).collect();
    let bracing = if is_lifted {
        ", and bracing holds at least every second node of the bottom chord, for the uplift"
    } else {
        ""
    };
    let mut sentences = vec![
        format!(
            "The loads ({} kN/m) are vertical and even over the span, on plan, and reach the nodes of the top chord \
             through purlins. Drifts and loads on half the span are left out.",
            loads.join(", ")
        ),
        format!("The purlins hold every node of the top chord out of the plane{bracing}."),
    ];
    if settings.pitch.is_some_and(|degrees| degrees > 0.0) && settings.form != Form::Fink {
        sentences.push("The depth is that at the supports, from which the top chord rises.".into());
    }
    if has_sharp_joints {
        sentences.push(format!(
            "Some members meet at less than {LEAST_WELDED_ANGLE}°, which the rules for welded tubes do not cover, so those \
             joints need their own design. Another depth or number of bays may avoid that."
        ));
    }
    sentences
}

impl Plane {
    /// A truss that has only a level bottom chord of so many bays.
    fn new(span: f64, bays: usize) -> Self {
        let mut frame = Frame::default();
        let node = |place: usize| {
            frame.node(format!("B{place}"), [span * place as f64 / bays as f64, 0.0].map(Coordinate::fixed))
        };
        let bottom: Vec<usize> = (0..=bays).map(node).collect();
        bottom.windows(2).for_each(|pair| frame.member(pair[0], pair[1], "bottom chord"));
        Self { frame, bottom, loaded: Vec::new() }
    }

    fn top_node(&mut self, place: usize, x: f64, y: Coordinate) -> usize {
        self.frame.node(format!("T{place}"), [Coordinate::fixed(x), y])
    }

    /// Adds a top chord that runs from one end of the span to the other, so the end nodes take half a bay's load.
    fn top_chord(&mut self, top: &[usize], bay: f64) {
        top.windows(2).for_each(|pair| self.frame.member(pair[0], pair[1], "top chord"));
        let share = |place: usize| if place == 0 || place == top.len() - 1 { 0.5 } else { 1.0 };
        self.loaded = top.iter().enumerate().map(|(place, &node)| (node, share(place) * bay)).collect();
    }
}

fn height(x: f64, span: f64, slope: f64) -> Coordinate {
    Coordinate { offset: slope * x.min(span - x), factor: 1.0 }
}

/// The group of a web member. The outer quarters of the span carry most shear, so they have their own.
fn web_group(kind: &str, x: f64, span: f64) -> String {
    if x.min(span - x) < 0.2499 * span { format!("outer {kind}") } else { format!("inner {kind}") }
}

fn warren(span: f64, bays: usize, slope: f64) -> Plane {
    let (mut plane, bay) = (Plane::new(span, bays), span / bays as f64);
    let middle = |place: usize| (place as f64 + 0.5) * bay;
    let top: Vec<usize> =
        (0..bays).map(|place| plane.top_node(place + 1, middle(place), height(middle(place), span, slope))).collect();
    plane.top_chord(&top, bay);
    plane.loaded.iter_mut().for_each(|(_, length)| *length = bay);
    for (place, &node) in top.iter().enumerate() {
        for end in [place, place + 1] {
            plane.frame.member(plane.bottom[end], node, &web_group("diagonals", middle(place), span));
        }
    }
    plane
}

fn with_posts(form: Form, span: f64, bays: usize, slope: f64, is_triangle: bool) -> Plane {
    let (mut plane, bay) = (Plane::new(span, bays), span / bays as f64);
    let bottom = plane.bottom.clone();
    let top_node = |place: usize| {
        let x = place as f64 * bay;
        if is_triangle && place.is_multiple_of(bays) {
            bottom[place]
        } else {
            plane.top_node(place, x, height(x, span, slope))
        }
    };
    let top: Vec<usize> = (0..=bays).map(top_node).collect();
    plane.top_chord(&top, bay);
    for place in (0..bays).filter(|&place| top[place] != bottom[place] && top[place + 1] != bottom[place + 1]) {
        let (outer, inner) = if 2 * place < bays { (place, place + 1) } else { (place + 1, place) };
        // A Pratt truss has its diagonals in tension, and in a triangle those are the ones that rise towards the middle.
        let (high, low) = if (form == Form::Pratt) != is_triangle { (outer, inner) } else { (inner, outer) };
        plane.frame.member(top[high], bottom[low], &web_group("diagonals", (place as f64 + 0.5) * bay, span));
    }
    for place in (0..=bays).filter(|&place| top[place] != bottom[place]) {
        plane.frame.member(bottom[place], top[place], &web_group("posts", place as f64 * bay, span));
    }
    plane
}

/// A Fink truss's bottom chord has one bay fewer than its top.
fn fink(span: f64, bays: usize) -> Plane {
    let (mut plane, bay) = (Plane::new(span, bays - 1), span / bays as f64);
    let bottom = plane.bottom.clone();
    let top_node = |place: usize| {
        let factor = 2.0 * place.min(bays - place) as f64 / bays as f64;
        plane.top_node(place, place as f64 * bay, Coordinate { offset: 0.0, factor })
    };
    let top: Vec<usize> = [bottom[0]].into_iter().chain((1..bays).map(top_node)).chain([bottom[bays - 1]]).collect();
    plane.top_chord(&top, bay);
    for (place, &node) in bottom.iter().enumerate().take(bays - 1).skip(1) {
        let (outer, inner) = if 2 * place < bays { (place, place + 1) } else { (place + 1, place) };
        plane.frame.member(node, top[outer], "struts");
        plane.frame.member(node, top[inner], "ties");
    }
    plane
}
