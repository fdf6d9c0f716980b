//! Damaged files end in a model or an error, and never in a panic.

use black_box_tests::path;
use ga_core::{Problem, Random};
use truss_sizing::{Drawing, Error, Export, Format, Model};

use crate::files::{drawings, workbooks};

/// Parted by spaces.
const SCRAPS: &str = "0 -1 1e308 1e-308 NaN inf 99999999999999999999 \" ( ) [] , \n é \\ /* \"\" 1e9";

fn mutate(content: impl AsRef<[u8]>, random: &mut Random) -> Vec<u8> {
    let scraps: Vec<&str> = SCRAPS.split(' ').collect();
    let mut bytes = content.as_ref().to_vec();
    for _ in 0..=random.below(2) {
        let start = random.below(bytes.len());
        let end = (start + random.below(12)).min(bytes.len());
        let digit = (start..bytes.len()).find(|&place| bytes[place].is_ascii_digit()).unwrap_or(start);
        let digits = bytes[digit..].iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'.').count();
        let scrap = scraps[random.below(scraps.len())].as_bytes().to_vec();
        let (range, replacement) = match random.below(8) {
            0 => (start..end, vec![]),
            1 => (start..start, bytes[start..end].to_vec()),
            2 => (start..end, vec![random.below(256) as u8]),
            3 => (start..start, scrap),
            _ => (digit..digit + digits, scrap),
        };
        bytes.splice(range, replacement);
    }
    bytes
}

/// Uses a model as the program would. Returns whether it was accepted.
fn exercise(model: Result<Model, Error>) -> bool {
    let used = model.and_then(|model| {
        let mut problem = model.problem()?;
        let found = if problem.space().variables().is_empty() {
            vec![]
        } else {
            memetic::minimize(&mut problem, 6, 1).unwrap().best.x
        };
        let design = model.design(&found)?;
        let analysis = design.analyze()?;
        assert!(!analysis.feasible || (analysis.max_utilization <= 1.0 && analysis.mass.is_finite()));
        assert!(!Drawing::new(&analysis).to_svg().contains("=\"NaN"));
        Export::new(&model)?.to_dxf();
        design.to_text(Format::Ron)
    });
    used.is_ok()
}

#[test]
fn models() {
    let (mut random, file) = (Random::new(1), tempfile::NamedTempFile::new().unwrap());
    for name in ["model-1.ron", "model-1.json"] {
        let text = std::fs::read_to_string(path("formats").join(name)).unwrap();
        let accepted = (0..2000).filter(|_| {
            std::fs::write(&file, mutate(&text, &mut random)).unwrap();
            exercise(Model::read(file.path()))
        });
        assert!((50..1500).contains(&accepted.count()), "the damage must be neither always fatal nor harmless");
    }
}

#[test]
fn tables() {
    let mut random = Random::new(2);
    let accepted = (0..1500).filter(|round| {
        let victim = trussopt_data::TEMPLATES[round % 9].0;
        exercise(crate::files::spreadsheets::import(|name, text| {
            if name == victim { mutate(text, &mut random) } else { text.into() }
        }))
    });
    assert!((50..1200).contains(&accepted.count()));
}

#[test]
fn drawings() {
    let mut random = Random::new(3);
    let accepted = (0..1500).filter(|round| {
        let (_folder, import) = drawings::beside_tables(mutate(drawings::untidy(), &mut random));
        exercise(import.with_joined_crossings(round % 2 == 0).read())
    });
    assert!((50..1200).contains(&accepted.count()));
}

/// A packed workbook is damaged inside, since its checksums would otherwise stop nearly every trial.
#[test]
fn workbooks() {
    let mut random = Random::new(4);
    let xlsx = std::fs::read(path("formats/export-1.xlsx")).unwrap();
    for packed in [xlsx, workbooks::saved_by_libreoffice("ods")] {
        let sound = workbooks::unpack(&packed);
        let has_cells = |index: &usize| {
            ["sheet", "shared", "content", "workbook.xml"].iter().any(|word| sound[*index].0.contains(word))
        };
        let victims: Vec<usize> = (0..sound.len()).filter(has_cells).collect();
        let accepted = (0..300).filter(|round| {
            let mut parts = sound.clone();
            let (_, victim) = &mut parts[victims[round % victims.len()]];
            *victim = mutate(&victim, &mut random);
            exercise(workbooks::import(&workbooks::pack(&parts)))
        });
        assert!((10..290).contains(&accepted.count()));
    }
    let xls = workbooks::saved_by_libreoffice("xls");
    let accepted = (0..600).filter(|_| {
        let mut bytes = xls.clone();
        for _ in 0..8 {
            bytes[random.below(xls.len())] = random.below(256) as u8;
        }
        exercise(workbooks::import(&bytes))
    });
    assert!((10..590).contains(&accepted.count()));
}
