//! Model files of any size, for scaling runs. They are in m, kN, kg, MPa and cm², and of steel S355.

use std::fmt::Write;

/// The sizes and checks that every group gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sizes {
    /// Any area from 2 to 300 cm², with stress and Euler limits.
    Continuous,
    /// The CHS catalogue, checked to EN 1993.
    Catalog,
}

/// A node and the force on it.
type Load = (usize, [f64; 3]);

#[derive(Default)]
struct Parts {
    nodes: Vec<[f64; 3]>,
    supports: Vec<(usize, &'static str)>,
    members: Vec<([usize; 2], String)>,
    cases: Vec<(&'static str, Vec<Load>)>,
}

impl Parts {
    fn write(&self, name: &str, sizes: Sizes, directions: &str, limit: f64) -> String {
        fn list<T>(items: impl IntoIterator<Item = T>, entry: impl Fn(usize, T) -> String) -> String {
            items.into_iter().enumerate().fold(String::new(), |mut text, (index, item)| {
                let _ = writeln!(text, "({}),", entry(index, item));
                text
            })
        }
        let size = match sizes {
            Sizes::Continuous => {
                "area_range: [2, 300], stress_limit: (tension: 210, compression: 210), euler_coefficient: 4"
            }
            Sizes::Catalog => r#"catalog: "CHS", code: "EN1993""#,
        };
        let groups: std::collections::BTreeSet<_> = self.members.iter().map(|(_, group)| group).collect();
        let groups = list(groups, |_, group| format!(r#"name: "{group}", material: "S355", {size}"#));
        let nodes = list(&self.nodes, |id, at| format!("id: {id}, at: {at:?}"));
        let supports = list(&self.supports, |_, (node, fix)| format!("node: {node}, fix: {fix:?}"));
        let members =
            list(&self.members, |id, (ends, group)| format!(r#"id: {id}, nodes: {ends:?}, group: "{group}""#));
        let cases = list(&self.cases, |_, (name, loads)| {
            format!(
                "name: {name:?}, loads: [\n{}]",
                list(loads, |_, (node, force)| format!("node: {node}, force: {force:?}"))
            )
        });
        format!(
            r#"(
version: 1,
name: "{name}",
units: (length: "m", force: "kN", mass: "kg", stress: "MPa", area: "cm2"),
materials: [(name: "S355", youngs_modulus: 210000, density: 7850, yield_stress: 355)],
nodes: [
{nodes}],
supports: [
{supports}],
groups: [
{groups}],
members: [
{members}],
load_cases: [
{cases}],
displacement_limits: [(directions: "{directions}", limit: {limit})],
)
"#
        )
    }
}

/// A square double-layer roof of `bays` × `bays` bays of 3 m, with `8 bays²` members, under an even load, a
/// one-sided load and uplift.
///
/// Columns stand along the edges, and inside about every 12 bays. Each patch of 2 × 2 bays has three groups.
pub fn roof(bays: usize, sizes: Sizes) -> String {
    let bays = bays.max(1);
    let top = |i: usize, j: usize| i * (bays + 1) + j;
    let bottom = |i: usize, j: usize| (bays + 1) * (bays + 1) + i * bays + j;
    let grid = |count: usize| (0..count).flat_map(move |i| (0..count).map(move |j| (i, j)));
    let group = |layer: &str, i: usize, j: usize| format!("{layer} {}-{}", i.min(bays - 1) / 2, j.min(bays - 1) / 2);
    let mut parts = Parts::default();
    parts.nodes.extend(grid(bays + 1).map(|(i, j)| [3.0 * i as f64, 3.0 * j as f64, 2.0]));
    parts.nodes.extend(grid(bays).map(|(i, j)| [3.0 * i as f64 + 1.5, 3.0 * j as f64 + 1.5, 0.0]));
    for (i, j) in grid(bays + 1) {
        for (k, l) in [(i + 1, j), (i, j + 1)] {
            if k.max(l) <= bays {
                parts.members.push(([top(i, j), top(k, l)], group("top", i, j)));
            }
            if k.max(l) < bays {
                parts.members.push(([bottom(i, j), bottom(k, l)], group("bottom", i, j)));
            }
        }
        if i.max(j) < bays {
            parts.members.extend(grid(2).map(|(k, l)| ([bottom(i, j), top(i + k, j + l)], group("web", i, j))));
        }
    }
    let spans = ((bays + 6) / 12).max(1);
    let (on_line, on_edge) =
        (|i: usize| (0..=spans).any(|line| i == line * bays / spans), |i: usize| i == 0 || i == bays);
    for (i, j) in grid(bays + 1) {
        if (on_line(i) && on_line(j)) || (on_edge(i) && j % 3 == 0) || (on_edge(j) && i % 3 == 0) {
            let fix = if (i, j) == (0, 0) {
                "xyz"
            } else if (i, j) == (bays, 0) {
                "yz"
            } else {
                "z"
            };
            parts.supports.push((top(i, j), fix));
        }
    }
    let share = |i: usize| if on_edge(i) { 0.5 } else { 1.0 };
    let spread = |near: f64, far: f64| {
        grid(bays + 1)
            .map(|(i, j)| (top(i, j), [0.0, 0.0, share(i) * share(j) * if 2 * i <= bays { near } else { far }]))
            .collect()
    };
    parts.cases =
        vec![("even", spread(-18.0, -18.0)), ("one-sided", spread(-20.7, -9.0)), ("uplift", spread(7.2, 7.2))];
    parts.write(&format!("Roof of {bays} by {bays} bays"), sizes, "z", 3.0 * bays as f64 / spans as f64 / 300.0)
}

/// A square tapered tower of `levels` levels of 3 m, with 17 members and three groups in each, under wind on a
/// face and on a corner.
pub fn tower(levels: usize, sizes: Sizes) -> String {
    let levels = levels.max(1);
    let node = |level: usize, corner: usize| 4 * level + corner % 4;
    let mut parts = Parts { supports: (0..4).map(|corner| (corner, "xyz")).collect(), ..Parts::default() };
    for level in 0..=levels {
        let half = 1.0 + 0.12 * (levels - level) as f64;
        parts.nodes.extend(
            [[-half, -half], [half, -half], [half, half], [-half, half]].map(|[x, y]| [x, y, 3.0 * level as f64]),
        );
    }
    for level in 1..=levels {
        let mut add = |from, to, part: &str| parts.members.push(([from, to], format!("{part} {level}")));
        for corner in 0..4 {
            add(node(level - 1, corner), node(level, corner), "legs");
            add(node(level - 1, corner), node(level, corner + 1), "bracing");
            add(node(level - 1, corner + 1), node(level, corner), "bracing");
            add(node(level, corner), node(level, corner + 1), "struts");
        }
        add(node(level, 0), node(level, 2), "struts");
    }
    let wind = |x: f64, y: f64| (4..parts.nodes.len()).map(|node| (node, [x, y, -3.0])).collect();
    parts.cases = vec![("face", wind(3.0, 0.0)), ("corner", wind(2.4, 2.4))];
    parts.write(&format!("Tower of {levels} levels"), sizes, "xy", 3.0 * levels as f64 / 400.0)
}
