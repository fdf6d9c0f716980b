//! The straight lines of a DXF file, which is a list of pairs: a group code on one line, and its value on the next.

use std::collections::BTreeMap;

use nalgebra::Vector3;

use crate::diagnostic::{Error, Message, Place};

pub(super) const MOST_LINES: usize = 200_000;
const LARGEST_COORDINATE: f64 = 1e12;

const TYPE: i32 = 0;
const NAME: i32 = 2;
const LAYER: i32 = 8;
const VARIABLE: i32 = 9;
/// With 20 and 30 for y and z, as for every point.
const FIRST_POINT: i32 = 10;
const SECOND_POINT: i32 = 11;
const ELEVATION: i32 = 38;
const BULGE: i32 = 42;
const INVISIBLE: i32 = 60;
/// Negative for a layer that is switched off.
const COLOR: i32 = 62;
const PAPER_SPACE: i32 = 67;
const FLAGS: i32 = 70;
const EXTRUSION: i32 = 210;

/// Among a polyline's flags.
const CLOSED: i64 = 1;
const CURVE_OR_MESH: i64 = 2 | 4 | 16 | 64;
const IN_SPACE: i64 = 8;
/// Among a layer's flags.
const FROZEN: i64 = 1;

#[derive(Clone, Debug)]
pub(super) struct Line {
    pub ends: [Vector3<f64>; 2],
    pub layer: String,
    /// The line of the file on which its entity starts.
    pub file_line: usize,
}

#[derive(Debug, Default)]
pub(super) struct Contents {
    pub lines: Vec<Line>,
    /// How many of each other kind there are, by layer and kind.
    pub others: BTreeMap<(String, String), usize>,
    /// The layers that are frozen or switched off.
    pub hidden_layers: Vec<String>,
    /// The value of `$INSUNITS`.
    pub units: Option<String>,
}

/// The pairs from one of code 0 up to the next.
struct Entity<'a> {
    kind: &'a str,
    pairs: Vec<(i32, &'a str)>,
    place: Place<'a>,
}

pub(super) fn read(text: &str, file: Place<'_>) -> Result<Contents, Error> {
    let mut contents = Contents::default();
    let mut section = "";
    let mut has_entities = false;
    let mut polyline: Option<(Entity<'_>, Vec<Vertex>)> = None;
    let mut lines = text.lines().zip(1..);
    let mut started = None;
    while let Some(entity) = next_entity(&mut lines, &mut started, file)? {
        match entity.kind {
            "SECTION" => {
                section = entity.text(NAME).unwrap_or_default();
                has_entities |= section == "ENTITIES";
                let after_name = entity.pairs.iter().skip_while(|&&pair| pair != (VARIABLE, "$INSUNITS")).nth(1);
                contents.units = contents.units.or(after_name.map(|&(_, code)| code.into()));
            }
            "ENDSEC" | "EOF" => section = "",
            "LAYER" if entity.number(COLOR)? < 0.0 || entity.number(FLAGS)? as i64 & FROZEN != 0 => {
                contents.hidden_layers.extend(entity.text(NAME).map(unescape));
            }
            _ if section != "ENTITIES" => {}
            "VERTEX" => {
                if let Some((_, vertices)) = &mut polyline {
                    vertices.push(Vertex { at: entity.point(FIRST_POINT)?, is_bent: entity.number(BULGE)? != 0.0 });
                }
            }
            "SEQEND" => {
                if let Some((start, vertices)) = polyline.take() {
                    contents.add_polyline(&start, vertices)?;
                }
            }
            _ if polyline.is_some() => return Err(entity.place.error("the polyline before this has no SEQEND")),
            "ATTRIB" => {}
            _ if entity.text(PAPER_SPACE) == Some("1") => {}
            "LINE" => contents.add_line(&entity, [entity.point(FIRST_POINT)?, entity.point(SECOND_POINT)?])?,
            "LWPOLYLINE" => contents.add_polyline(&entity, entity.light_vertices()?)?,
            "POLYLINE" => polyline = Some((entity, Vec::new())),
            other => contents.count(&entity, other),
        }
    }
    if !has_entities {
        return Err(file.error("is not a DXF drawing: it has no section ENTITIES"));
    }
    if section == "ENTITIES" || polyline.is_some() {
        let cause = "ends in the middle of its entities, so some may be lost";
        return Err(file.error(Message::hinted(cause, "save it again")));
    }
    Ok(contents)
}

/// `started` is the entity being gathered, whose first pair ended the one before it.
fn next_entity<'a>(
    lines: &mut impl Iterator<Item = (&'a str, usize)>,
    started: &mut Option<Entity<'a>>,
    file: Place<'a>,
) -> Result<Option<Entity<'a>>, Error> {
    while let Some((code, line)) = lines.find(|(code, _)| !code.trim().is_empty()) {
        let place = file.line(line);
        let unsound = |_| place.error(format!("is not a sound DXF drawing: {:.40?} is not a group code", code.trim()));
        let code: i32 = code.trim().parse().map_err(unsound)?;
        let value = lines.next().map_or("", |(value, _)| value.trim());
        if code == TYPE {
            if let Some(ended) = started.replace(Entity { kind: value, pairs: Vec::new(), place }) {
                return Ok(Some(ended));
            }
        } else if let Some(entity) = started {
            entity.pairs.push((code, value));
        }
    }
    Ok(started.take())
}

struct Vertex {
    at: Vector3<f64>,
    /// Whether an arc leads to the next.
    is_bent: bool,
}

impl<'a> Entity<'a> {
    fn text(&self, code: i32) -> Option<&'a str> {
        self.pairs.iter().find(|&&(own, _)| own == code).map(|&(_, value)| value)
    }

    fn parse(&self, value: &str) -> Result<f64, Error> {
        let number = value.parse().ok().filter(|number: &f64| number.abs() <= LARGEST_COORDINATE);
        let cause = || format!("this {} has {value:?}, which is not a number up to {LARGEST_COORDINATE:e}", self.kind);
        number.ok_or_else(|| self.place.error(cause()))
    }

    /// The number with this group code, or 0 if there is none.
    fn number(&self, code: i32) -> Result<f64, Error> {
        self.text(code).map_or(Ok(0.0), |value| self.parse(value))
    }

    fn vector(&self, code: i32) -> Result<Vector3<f64>, Error> {
        Ok(Vector3::new(self.number(code)?, self.number(code + 10)?, self.number(code + 20)?))
    }

    fn point(&self, code: i32) -> Result<Vector3<f64>, Error> {
        if self.text(code).is_none() || self.text(code + 10).is_none() {
            return Err(self.place.error(format!("this {} lacks a coordinate", self.kind)));
        }
        self.vector(code)
    }

    fn layer(&self) -> String {
        unescape(self.text(LAYER).filter(|layer| !layer.is_empty()).unwrap_or("0"))
    }

    fn light_vertices(&self) -> Result<Vec<Vertex>, Error> {
        let mut vertices: Vec<Vertex> = Vec::new();
        for &(code, value) in &self.pairs {
            match (code, vertices.last_mut()) {
                (FIRST_POINT, _) => vertices.push(Vertex { at: [self.parse(value)?, 0.0, 0.0].into(), is_bent: false }),
                (_, Some(last)) if code == FIRST_POINT + 10 => last.at[1] = self.parse(value)?,
                (BULGE, Some(last)) => last.is_bent = self.parse(value)? != 0.0,
                _ => {}
            }
        }
        Ok(vertices)
    }

    /// The axes of a flat entity, by DXF's "arbitrary axis algorithm".
    fn own_axes(&self) -> Result<[Vector3<f64>; 3], Error> {
        const NEAR_VERTICAL: f64 = 1.0 / 64.0;
        let normal = self.vector(EXTRUSION)?.try_normalize(0.0).unwrap_or(Vector3::z());
        let is_near_vertical = normal[0].abs() < NEAR_VERTICAL && normal[1].abs() < NEAR_VERTICAL;
        let first = if is_near_vertical { Vector3::y() } else { Vector3::z() }.cross(&normal).normalize();
        Ok([first, normal.cross(&first), normal])
    }
}

impl Contents {
    fn count(&mut self, entity: &Entity<'_>, kind: &str) {
        *self.others.entry((entity.layer(), kind.into())).or_default() += 1;
    }

    fn add_line(&mut self, entity: &Entity<'_>, ends: [Vector3<f64>; 2]) -> Result<(), Error> {
        if entity.text(INVISIBLE) == Some("1") {
            self.count(entity, "invisible line");
            return Ok(());
        }
        if self.lines.len() == MOST_LINES {
            return Err(entity.place.error(format!("has more lines than the limit of {MOST_LINES}")));
        }
        self.lines.push(Line { ends, layer: entity.layer(), file_line: entity.place.line.unwrap_or_default() });
        Ok(())
    }

    fn add_polyline(&mut self, entity: &Entity<'_>, mut vertices: Vec<Vertex>) -> Result<(), Error> {
        let flags = entity.number(FLAGS)? as i64;
        if flags & CURVE_OR_MESH != 0 {
            self.count(entity, "curve or mesh");
            return Ok(());
        }
        if flags & IN_SPACE == 0 {
            let elevation = entity.number(if entity.kind == "POLYLINE" { FIRST_POINT + 20 } else { ELEVATION })?;
            let [first, second, normal] = entity.own_axes()?;
            for Vertex { at, .. } in &mut vertices {
                *at = at.x * first + at.y * second + elevation * normal;
            }
        }
        let sides = if flags & CLOSED != 0 { vertices.len() } else { vertices.len().saturating_sub(1) };
        for (index, from) in vertices.iter().enumerate().take(sides) {
            if from.is_bent {
                self.count(entity, "arc of a polyline");
            } else {
                self.add_line(entity, [from.at, vertices[(index + 1) % vertices.len()].at])?;
            }
        }
        Ok(())
    }
}

/// DXF writes a letter outside its code page as `\U+00D8`.
fn unescape(text: &str) -> String {
    let mut parts = text.split("\\U+");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part
            .split_at_checked(4)
            .and_then(|(code, rest)| Some((char::from_u32(u32::from_str_radix(code, 16).ok()?)?, rest)));
        match code {
            Some((letter, rest)) => plain.extend([letter].into_iter().chain(rest.chars())),
            None => plain.push_str(part),
        }
    }
    plain
}
