//! Whether roofs with loads between their nodes stand once they are sized, by a fibre model in OpenSees.

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};
use steel_checks::{Catalog, Shape, Unit, Units};
use truss_sizing::description::{
    Combination, Description, Group, LateralRestraints, LineLoad, LoadCase, Material, Member, Node, PointLoad, Support,
    UnitNames,
};
use truss_sizing::{Analysis, Model};
use trussopt_output::{Table, percent};

use crate::python;

/// In N and m.
const MODULUS: f64 = 210e9;
const YIELD_STRESS: f64 = 355e6;
const DENSITY: f64 = 7850.0;
const GRAVITY: f64 = 9.806_65;

/// How a sized roof is built in the fibre model.
#[derive(Clone, Copy)]
struct Build {
    /// Whether every joint is rigid. Otherwise the braces are pinned, and only a loaded chord runs on.
    is_welded: bool,
    /// A member's length over its bow, which stands for the residual stresses too.
    length_over_bow: f64,
}

/// 300 is what EN 1993-1-1, table 5.1, gives hot-finished tubes, and 500 is about what their buckling curve implies.
const BUILDS: [Build; 3] = [
    Build { is_welded: true, length_over_bow: 300.0 },
    Build { is_welded: false, length_over_bow: 500.0 },
    Build { is_welded: false, length_over_bow: 300.0 },
];

#[derive(Clone, Copy)]
struct Roof {
    /// Warren, or otherwise Pratt.
    is_warren: bool,
    span: f64,
    bays: usize,
    /// At the eaves and at the ridge.
    depths: [f64; 2],
    /// The catalogues of the chords and the braces.
    catalogs: [&'static str; 2],
    code: &'static str,
    /// The snow on each metre, which comes with half as much dead load.
    snow: f64,
    /// The distance between the purlins, or else a deck lies on the chord.
    purlins: Option<f64>,
    /// What hangs on each metre of the bottom chord.
    ceiling: f64,
    /// Whether the search checks the welded joints, which leaves the members some reserve.
    has_joints: bool,
}

const PLAIN: Roof = Roof {
    is_warren: true,
    span: 24.0,
    bays: 8,
    depths: [2.0; 2],
    catalogs: ["SHS"; 2],
    code: "EN1993",
    snow: 5e3,
    purlins: Some(1.8),
    ceiling: 0.0,
    has_joints: false,
};

const ROOFS: [Roof; 10] = [
    Roof { has_joints: true, ..PLAIN },
    Roof { span: 12.0, bays: 4, depths: [1.5; 2], snow: 7e3, purlins: None, ..PLAIN },
    Roof { span: 18.0, bays: 6, depths: [1.2, 2.2], catalogs: ["CHS"; 2], is_warren: false, ..PLAIN },
    Roof { span: 30.0, bays: 10, depths: [1.5, 3.0], catalogs: ["RHS", "SHS"], is_warren: false, ..PLAIN },
    Roof { span: 20.0, bays: 5, catalogs: ["CHS"; 2], purlins: None, ceiling: 1.5e3, ..PLAIN },
    Roof { span: 36.0, bays: 8, depths: [3.0; 2], catalogs: ["HEA", "SHS"], snow: 9e3, purlins: Some(2.0), ..PLAIN },
    Roof {
        span: 15.0,
        bays: 6,
        depths: [0.8, 2.8],
        catalogs: ["SHS-cold"; 2],
        is_warren: false,
        purlins: None,
        ..PLAIN
    },
    Roof { span: 27.0, bays: 6, depths: [2.4; 2], catalogs: ["IPE", "CHS"], purlins: None, ceiling: 2e3, ..PLAIN },
    Roof { catalogs: ["HSS-square"; 2], code: "AISC360", snow: 8e3, purlins: Some(1.3), ..PLAIN },
    Roof {
        span: 30.0,
        bays: 10,
        catalogs: ["WT", "HSS-round"],
        code: "AISC360",
        is_warren: false,
        purlins: None,
        ..PLAIN
    },
];

impl Roof {
    fn name(self) -> String {
        let form = if self.is_warren { "Warren" } else { "Pratt" };
        let pitch = if self.depths[0] == self.depths[1] { "" } else { ", pitched" };
        let load = self.purlins.map_or("deck".into(), |spacing| format!("purlins at {spacing} m"));
        format!("{form} of {} m{pitch}, {load}", self.span)
    }

    /// The bottom nodes come first, and the members of the top chord.
    fn description(self) -> Description {
        let Self { span, bays, depths: [eaves, ridge], is_warren, .. } = self;
        let (bay, tops) = (span / bays as f64, if is_warren { bays } else { bays + 1 });
        let along = |top: usize| bay * (top as f64 + if is_warren { 0.5 } else { 0.0 });
        let height = |x: f64| ridge - (ridge - eaves) * (2.0 * x / span - 1.0).abs();
        let bottom = (0..=bays).map(|node| [bay * node as f64, 0.0]);
        let nodes = bottom.chain((0..tops).map(|top| [along(top), height(along(top))]));
        let top = |node: usize| bays + 1 + node;
        let mut bars = Vec::from_iter((1..tops).map(|node| (top(node - 1), top(node), "top")));
        bars.extend((0..bays).map(|node| (node, node + 1, "bottom")));
        for node in 0..bays {
            let group = if 4 * node.min(bays - 1 - node) < bays { "outer" } else { "inner" };
            let falls = is_warren || 2 * node < bays;
            bars.push(if falls { (top(node), node + 1, group) } else { (node, top(node + 1), group) });
        }
        bars.extend((0..tops).map(|node| (node, top(node), "rising")));

        let on_roof = |name: &str, load: f64, up_to: f64| {
            let members = (0..tops - 1).filter(|&member| along(member) < up_to);
            let Some(spacing) = self.purlins else {
                let deck = LineLoad::new([0.0, -load]).with_projected(true).with_members(members);
                return LoadCase::new(name).with_line_loads([deck]);
            };
            let purlins = (0..).map(|purlin| spacing * (f64::from(purlin) + 0.5)).take_while(|&x| x < span);
            let on_member = |x: f64| {
                let member = members.clone().find(|&member| (along(member)..along(member + 1)).contains(&x))?;
                Some(PointLoad {
                    member: member.into(),
                    at: (x - along(member)) / bay,
                    force: vec![0.0, -load * spacing],
                })
            };
            LoadCase::new(name).with_point_loads(purlins.filter_map(on_member))
        };
        let ceiling = (self.ceiling > 0.0).then(|| LineLoad::new([0.0, -self.ceiling]).with_groups(["bottom"]));
        let group = |name: &str| {
            let is_chord = ["top", "bottom"].contains(&name);
            Group::new(name, "steel")
                .with_catalog(self.catalogs[usize::from(!is_chord)])
                .with_code(self.code)
                .with_chord(is_chord)
        };
        Description::new(UnitNames::new("m", "N", "kg"))
            .with_materials([Material::new("steel", MODULUS, DENSITY).with_yield_stress(YIELD_STRESS)])
            .with_nodes(nodes.enumerate().map(|(id, at)| Node::new(id, at)))
            .with_supports([Support::new(0_usize, "xy"), Support::new(bays, "y")])
            .with_groups(["top", "bottom", "outer", "inner", "rising"].map(group))
            .with_members(bars.into_iter().enumerate().map(|(id, (from, to, group))| Member::new(id, from, to, group)))
            .with_load_cases([
                on_roof("dead", 0.5 * self.snow, span).with_self_weight(true).with_line_loads(ceiling),
                on_roof("snow", self.snow, span),
                on_roof("drift", self.snow, 0.5 * span),
            ])
            .with_combinations([
                Combination::new("snow", [("dead", 1.35), ("snow", 1.5)]),
                Combination::new("drift", [("dead", 1.35), ("drift", 1.5)]),
                Combination::new("uplift", [("dead", 1.0), ("snow", -1.0)]),
            ])
            .with_held(LateralRestraints::All)
            .with_joints(if self.has_joints { "welded" } else { "unchecked" })
    }
}

fn section(catalog: &str, name: &str, is_top: bool) -> Result<Value> {
    let units = Units::new(Unit::new("m", 1.0), Unit::new("m2", 1.0), Unit::new("Pa", 1.0));
    let sections = Catalog::named(catalog).context("no such catalogue")?.sections(&units);
    let section = sections.iter().find(|section| section.name() == name).context("no such section")?;
    let (shape, height, width, thickness, flange) = match section.shape() {
        Some(Shape::Chs { diameter, thickness }) => ("chs", diameter, diameter, thickness, thickness),
        Some(Shape::Shs { width, thickness }) => ("rhs", width, width, thickness, thickness),
        Some(Shape::Rhs { height, width, thickness }) => ("rhs", height, width, thickness, thickness),
        Some(Shape::I(own)) => ("i", own.height, own.width, own.web_thickness, own.flange_thickness),
        Some(Shape::Tee(own)) => ("tee", own.height, own.width, own.web_thickness, own.flange_thickness),
        _ => bail!("the fibre model has no shape for {name}"),
    };
    Ok(json!({
        "shape": shape, "height": height, "width": width, "thickness": thickness, "flange_thickness": flange,
        "area": section.area(), "flange": if is_top { "top" } else { "bottom" },
    }))
}

fn job(truss: &Description, sized: &Analysis, build: Build) -> Result<Value> {
    let index = |id: &truss_sizing::Id| id.to_string().parse::<usize>();
    let mut members = Vec::new();
    for member in &sized.members {
        let entry = &truss.groups[member.group];
        let name = sized.groups[member.group].section.as_deref().unwrap_or_default();
        let runs_on = |node: usize| entry.chord == Some(true) && !sized.cases[0].nodes[node].rotation.is_empty();
        let (rigid, bow) = (member.ends.map(|node| build.is_welded || runs_on(node)), 1.0 / build.length_over_bow);
        let section = section(entry.catalog.as_deref().unwrap_or_default(), name, entry.name == "top")?;
        members.push(
            json!({"ends": member.ends, "rigid": rigid, "yield_stress": YIELD_STRESS, "bow": bow, "section": section}),
        );
    }
    let mut cases = Vec::new();
    for combination in &truss.combinations {
        let (mut line_loads, mut point_loads) = (Vec::new(), Vec::new());
        for (name, factor) in &combination.factors {
            let case = truss.load_cases.iter().find(|case| case.name == *name).context("no such case")?;
            for (own, member) in sized.members.iter().enumerate() {
                let group = &sized.groups[member.group];
                let [from, to] = member.ends.map(|node| sized.nodes[node].at[0]);
                let is_on_it = |load: &&LineLoad| {
                    load.members.iter().flatten().any(|id| *id == member.id)
                        || load.groups.iter().flatten().any(|own| *own == group.name)
                };
                // Each is on plan, or on a level chord.
                let load: f64 = case.line_loads.iter().filter(is_on_it).map(|load| load.force[1]).sum();
                let weight = if case.self_weight == Some(true) { DENSITY * GRAVITY * group.area } else { 0.0 };
                line_loads.push(json!([own, [0.0, factor * (load * (to - from).abs() / member.length - weight)]]));
            }
            for load in &case.point_loads {
                point_loads.push(json!([index(&load.member)?, load.at, [0.0, factor * load.force[1]]]));
            }
        }
        cases.push(json!({"forces": [], "line_loads": line_loads, "point_loads": point_loads}));
    }
    let (nodes, fixes): (Vec<_>, Vec<_>) = sized.nodes.iter().map(|node| (&node.at, &node.fix)).unzip();
    Ok(json!({"nodes": nodes, "fixes": fixes, "modulus": MODULUS, "members": members, "cases": cases}))
}

pub fn of_sized_roofs() -> Result<Table> {
    let heading =
        |build: Build| format!("{}, L/{}", if build.is_welded { "welded" } else { "pinned" }, build.length_over_bow);
    let headings = ["roof", "code", "top chord", "our utilisation"].map(String::from);
    let mut table = Table::new(headings.into_iter().chain(BUILDS.map(heading)));
    for roof in ROOFS {
        let truss = roof.description();
        let sized = trussopt::optimize(&Model::new(truss.clone())?, trussopt::Options::new())?.analysis;
        ensure!(sized.feasible, "{} was not sized", roof.name());
        let top_chord = sized.groups[0].section.clone().unwrap_or_default();
        let mut row = vec![roof.name(), roof.code.into(), top_chord, percent(sized.max_utilization)];
        for build in BUILDS {
            let factors: Vec<f64> = python::call_in("fibre", "collapse", &job(&truss, &sized, build)?)?;
            row.push(percent(factors.into_iter().fold(f64::INFINITY, f64::min)));
        }
        table.push(row);
    }
    Ok(table)
}
