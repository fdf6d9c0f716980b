//! A truss as a DXF drawing of release 12, which every CAD program reads.

use std::collections::{HashMap, HashSet};
use std::fmt::{Display, Write};

use nalgebra::Vector3;

use super::layers::layer_of;
use super::scale::unit_code;
use crate::point::Point;

const LONGEST_LAYER_NAME: usize = 31;
const LABELS: &str = "LABELS";
/// AutoCAD's numbers for red, yellow, green, cyan, blue and magenta.
const COLORS: [u8; 6] = [1, 2, 3, 4, 5, 6];
const GREY: u8 = 8;
/// As a share of the members' mean length.
const TEXT_HEIGHT: f64 = 0.04;

/// A member, as [`to_dxf`] draws it.
#[derive(Debug)]
pub struct DrawnMember {
    /// Its id.
    pub label: String,
    /// Where its two nodes are.
    pub ends: [Point; 2],
    /// Its section, or whatever stands for that.
    pub size: String,
    /// How it is made, if it is a tube.
    pub finish: Option<&'static str>,
}

#[derive(Default)]
struct Pairs(String);

impl Pairs {
    fn add(&mut self, code: i32, value: impl Display) -> &mut Self {
        // Writing to a string cannot fail.
        let _ = write!(self.0, "{code:>3}\r\n{value}\r\n");
        self
    }

    fn point(&mut self, code: i32, [x, y, z]: Point) -> &mut Self {
        self.add(code, x).add(code + 10, y).add(code + 20, z)
    }
}

/// The text of a drawing with a line for each member, on a layer for its size, and its label on a layer of its own.
pub fn to_dxf(members: &[DrawnMember], length_unit: &str) -> String {
    let mut layers: Vec<String> = Vec::new();
    let mut taken = HashSet::from([LABELS.to_owned()]);
    let mut layer_by_size: HashMap<(&str, Option<&str>), usize> = HashMap::new();
    for member in members {
        layer_by_size.entry((&member.size, member.finish)).or_insert_with(|| {
            layers.push(layer_name(member, layers.len() + 1, &mut taken));
            layers.len() - 1
        });
    }

    let mut pairs = Pairs::default();
    pairs.add(0, "SECTION").add(2, "HEADER").add(9, "$ACADVER").add(1, "AC1009");
    pairs.add(9, "$INSUNITS").add(70, unit_code(length_unit)).add(0, "ENDSEC");
    pairs.add(0, "SECTION").add(2, "TABLES").add(0, "TABLE").add(2, "LTYPE").add(70, 1);
    pairs.add(0, "LTYPE").add(2, "CONTINUOUS").add(70, 0).add(3, "Solid line").add(72, 65).add(73, 0).add(40, 0);
    pairs.add(0, "ENDTAB").add(0, "TABLE").add(2, "LAYER").add(70, (layers.len() + 1).min(i16::MAX as usize));
    for (name, color) in layers.iter().map(String::as_str).zip(COLORS.into_iter().cycle()).chain([(LABELS, GREY)]) {
        pairs.add(0, "LAYER").add(2, name).add(70, 0).add(62, color).add(6, "CONTINUOUS");
    }
    pairs.add(0, "ENDTAB").add(0, "ENDSEC").add(0, "SECTION").add(2, "ENTITIES");
    for DrawnMember { ends: [from, to], size, finish, .. } in members {
        pairs.add(0, "LINE").add(8, &layers[layer_by_size[&(size.as_str(), *finish)]]).point(10, *from).point(11, *to);
    }
    let lengths =
        members.iter().map(|&DrawnMember { ends: [from, to], .. }| (Vector3::from(to) - Vector3::from(from)).norm());
    let mean_length = lengths.sum::<f64>() / members.len() as f64;
    for DrawnMember { label, ends: [from, to], size, finish } in members {
        let middle = std::array::from_fn(|axis| (from[axis] + to[axis]) / 2.0);
        let slope = ((to[1] - from[1]) / (to[0] - from[0])).atan().to_degrees();
        pairs.add(0, "TEXT").add(8, LABELS).point(10, middle).add(40, TEXT_HEIGHT * mean_length);
        let finish = finish.map(|finish| format!(" {finish}")).unwrap_or_default();
        pairs.add(1, escaped(&format!("{label}: {size}")) + &finish).add(50, if slope.is_nan() { 0.0 } else { slope });
        // Centred, and standing on the member.
        pairs.add(72, 1).point(11, middle).add(73, 1);
    }
    pairs.add(0, "ENDSEC").add(0, "EOF");
    pairs.0
}

/// Whether a drawing is as [`to_dxf`] wrote it. A CAD program that saves it adds to its header.
pub(crate) fn is_exported(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    let header = text.lines().map(str::trim).skip(1).step_by(2).take_while(|&value| value != "ENDSEC");
    matches!(header.collect::<Vec<_>>()[..], ["SECTION", "HEADER", "$ACADVER", "AC1009", "$INSUNITS", _])
        && text.contains(LABELS)
}

/// A name for the layer of a member's size that no other size has.
fn layer_name(member: &DrawnMember, number: usize, taken: &mut HashSet<String>) -> String {
    let mut name = layer_of(&member.size, member.finish, LONGEST_LAYER_NAME);
    let mut suffix = number;
    while name.is_empty() || !taken.insert(name.clone()) {
        let ending = format!("-{suffix}");
        name.truncate(LONGEST_LAYER_NAME - ending.len());
        name += &ending;
        suffix += 1;
    }
    name
}

/// Keeps text from being read as a code, or as the next pair.
fn escaped(text: &str) -> String {
    // Escaped and with a finish, it still fits the 255 letters of a text.
    const LONGEST: usize = 34;
    let letters = text.chars().take(LONGEST).map(|letter| match letter {
        '%' | '^' | '\\' => format!("\\U+{:04X}", u32::from(letter)),
        ' '..='~' => letter.into(),
        _ if letter.is_control() || letter > '\u{ffff}' => "?".into(),
        _ => format!("\\U+{:04X}", u32::from(letter)),
    });
    letters.collect()
}
