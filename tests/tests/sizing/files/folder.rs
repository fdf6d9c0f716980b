//! A small truss as tables, to be varied and imported.

use std::path::PathBuf;

use black_box_tests::assert_close;
use truss_sizing::description::{Description, LateralRestraints};
use truss_sizing::{Analysis, Error, Import, Model};

/// Two rafters of 5 m and a tie of 8 m under 60 kN: the rafters carry −50 kN, and the tie 40 kN.
const TRIANGLE: [(&str, &str); 6] = [
    ("nodes", "id,x (m),y (m)\nL,0,0\nR,8,0\nT,4,3"),
    ("members", "id,from,to,group\n1,L,T,rafter\n2,T,R,rafter\n3,L,R,tie"),
    ("supports", "node,fix\nL,xy\nR,y"),
    ("loads", "node,fy (kN)\nT,-60"),
    ("materials", "name,E (MPa),density (kg/m3),fy (MPa),fu (MPa)\nS355,210000,7850,355,490"),
    ("groups", "name,section,code\nrafter,CHS 88.9x3.2,EN1993\ntie,CHS 33.7x3.2,EN1993"),
];
/// Of a rafter in kN, by EN 1993-1-1, 6.3.1 with curve a.
pub const RAFTER_RESISTANCE: f64 = 59.2;

/// The name and the text of each table.
pub type Tables<'a> = &'a [(&'a str, &'a str)];

pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// The triangle with these tables added or replaced. An empty text removes one.
    pub fn with(tables: Tables) -> Self {
        let folder = Self::empty();
        let kept = TRIANGLE.iter().filter(|(name, _)| tables.iter().all(|(other, _)| other != name));
        for (name, text) in kept.chain(tables).filter(|(_, text)| !text.is_empty()) {
            folder.write(&format!("{name}.csv"), text);
        }
        folder
    }

    /// One member along x, with its length and its force given with their units.
    pub fn strut(length: &str, force: &str, group: &str, tables: Tables) -> Self {
        let nodes = format!("id,x,y\nL,0,0\nR,{length},0");
        let loads = format!("node,fx\nR,{force}");
        let members = ("members", "id,from,to,group\n1,L,R,strut");
        Self::with(&[&[("nodes", &*nodes), members, ("loads", &loads), ("groups", group)], tables].concat())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    /// With every node held out of the plane.
    pub fn import(&self) -> Import {
        Import::new(self.0.path()).with_held(LateralRestraints::All)
    }

    #[track_caller]
    pub fn description(&self) -> Description {
        self.import().read().unwrap().to_description()
    }

    #[track_caller]
    pub fn analysis(&self) -> Analysis {
        analysis(self.import().read())
    }

    #[track_caller]
    pub fn assert_refused(&self, words: &str) {
        assert_refused(self.import().read(), words);
    }
}

#[track_caller]
pub fn analysis(model: Result<Model, Error>) -> Analysis {
    model.and_then(|model| model.design(&[])?.analyze()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
pub fn assert_refused(model: Result<Model, Error>, words: &str) {
    let message = model.map(|_| "it was accepted".to_owned()).unwrap_or_else(|error| error.to_string());
    assert!(message.contains(words), "{message}");
}

/// That the triangle with each set of tables is refused with its words.
#[track_caller]
pub fn assert_each_refused(refusals: &[(Tables, &str)]) {
    for (tables, words) in refusals {
        println!("{tables:?}");
        Folder::with(tables).assert_refused(words);
    }
}

/// Reads the king post truss, in steel of this name, from beside a file that is its catalogue.
pub fn beside_catalog(table: &str, steel: &str) -> Result<Model, Error> {
    let folder = Folder::empty();
    folder.write("own.csv", table);
    Model::read(folder.write("model.ron", crate::king_post(&[(r#""CHS""#, r#""own.csv""#)]).replace("S355", steel)))
}

#[track_caller]
pub fn assert_forces(analysis: &Analysis, forces: &[f64]) {
    let found: Vec<f64> = analysis.cases[0].members.iter().map(|member| member.force).collect();
    assert_close(&found, forces, 1e-3);
}

#[track_caller]
pub fn assert_utilization(analysis: &Analysis, utilization: f64) {
    assert_close(&[analysis.max_utilization], &[utilization], 5e-3);
    assert_eq!(analysis.feasible, utilization <= 1.0);
}

#[track_caller]
pub fn assert_is_triangle(analysis: &Analysis) {
    assert_forces(analysis, &[-50.0, -50.0, 40.0]);
    assert_utilization(analysis, 50.0 / RAFTER_RESISTANCE);
}

/// That exactly one of the sentences has these words.
#[track_caller]
pub fn assert_said_once(sentences: &[String], words: &str) {
    assert_eq!(sentences.iter().filter(|sentence| sentence.contains(words)).count(), 1, "{words}: {sentences:#?}");
}
