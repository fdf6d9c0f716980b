//! The seeded random structures of beams and bars, built from their reference file.

use black_box_tests::numbers;
use serde_json::Value;
use truss_fem::{Analyzer, Axis, Beam, End, Inertia, LoadCase, Loading, Material, Truss, TrussBuilder};

pub struct Frame {
    pub entry: Value,
    pub nodes: Vec<Vec<f64>>,
    pub areas: Vec<f64>,
    pub inertias: Vec<Inertia>,
}

pub fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn all() -> Vec<Frame> {
    let entries = black_box_tests::reference("opensees/frames.json");
    let frame = |entry: &Value| {
        let members = list(&entry["members"]);
        let inertias = members.iter().filter(|member| !member["beam"].is_null()).map(|member| {
            let own = numbers(&member["beam"]["inertia"]);
            Inertia { bending: [own[0], own[1]], torsion: own[2] }
        });
        Frame {
            entry: entry.clone(),
            nodes: list(&entry["nodes"]).iter().map(numbers).collect(),
            areas: members.iter().map(|member| member["area"].as_f64().unwrap()).collect(),
            inertias: inertias.collect(),
        }
    };
    assert_eq!(list(&entries).len(), 16);
    list(&entries).iter().map(frame).collect()
}

impl Frame {
    pub fn builder(&self, bows: bool) -> TrussBuilder {
        let axes = |letters: &Value| {
            Vec::from_iter(Axis::ALL.into_iter().filter(|axis| letters.as_str().unwrap().contains(&axis.to_string())))
        };
        let end = |name: &Value| match name.as_str().unwrap() {
            "rigid" => End::Rigid,
            "hinged" => End::Hinged,
            _ => End::Forked,
        };
        let mut builder = Truss::builder();
        self.nodes.iter().for_each(|at| _ = builder.node(at));
        list(&self.entry["held"]).iter().for_each(|own| builder.support(index(&own[0]), &axes(&own[1])));
        list(&self.entry["held_rotations"])
            .iter()
            .for_each(|own| builder.hold_rotation(index(&own[0]), &axes(&own[1])));
        for entry in list(&self.entry["members"]) {
            let material = Material::new(entry["modulus"].as_f64().unwrap())
                .with_density(self.entry["density"].as_f64().unwrap())
                .with_thermal_expansion(entry["expansion"].as_f64().unwrap());
            let member = builder.member(index(&entry["ends"][0]), index(&entry["ends"][1]), material);
            if entry["tension_only"] == true {
                builder.tension_only(member);
            }
            if let Some(beam) = Some(&entry["beam"]).filter(|beam| !beam.is_null()) {
                builder.beam(member, Beam { ends: [0, 1].map(|own| end(&beam["ends"][own])), bows });
                builder.web(member, &numbers(&beam["web"]));
            }
        }
        builder
    }

    pub fn load_case(&self) -> LoadCase {
        let mut case = LoadCase::new();
        for kind in ["forces", "moments", "line_loads", "point_loads", "settlements", "temperatures"] {
            for load in list(&self.entry[kind]) {
                let (on, values) = (index(&load[0]), numbers(list(load).last().unwrap()));
                case = match kind {
                    "forces" => case.with_force(on, &values),
                    "moments" => case.with_moment(on, &values),
                    "line_loads" => case.with_line_load(on, &values),
                    "point_loads" => case.with_point_load(on, load[1].as_f64().unwrap(), &values),
                    "settlements" => case.with_settlement(on, &values),
                    _ => case.with_temperature(on, values[0]),
                };
            }
        }
        case
    }

    /// The factor on the loads at which the reference is of second order.
    pub fn load_factor(&self) -> f64 {
        self.entry["second_order"]["load_factor"].as_f64().unwrap()
    }

    pub fn analyzer(&self, load_factor: f64) -> Analyzer {
        let loading = Loading::new([self.load_case()]).with_combination([(0, load_factor)]);
        Analyzer::new(&self.builder(true).build().unwrap(), &loading).unwrap()
    }
}
