//! The table of materials, and the materials that other tables spell out or only name.

use std::collections::HashMap;

use crate::description::Material;
use crate::diagnostic::{Log, Part, Place};
use crate::tables::cells::{loose, plain};
use crate::tables::headers::{Column, Kind, Table};
use crate::tables::rows::{Reader, Row};
use crate::units::Quantity::{Area, Density, Length, Stress};
use crate::units::Units;

pub(crate) const MATERIAL_NAMES: &str =
    "material mat grade steel steelgrade aco acero werkstoff stahl stahlsorte materiau acier nuance";

pub(crate) const PROPERTIES: &[Column] = &[
    Column::of(
        Stress,
        "youngs_modulus",
        "e modulus emodulus emod young youngmodulus youngsmodulus elasticmodulus moduluselasticity elasticity modulo \
         moduloe moduloelasticidade moduloelasticidad moduloyoung emodul elastizitatsmodul module moduleyoung \
         moduleelasticite",
    ),
    Column::of(
        Density,
        "density",
        "rho ρ dens massdensity unitweight specificweight densidade massaespecifica pesoespecifico densidad dichte \
         wichte massevolumique densite",
    ),
    Column::of(
        Stress,
        "yield_stress",
        "fy fyk yield yieldstrength sy sigmay σy escoamento tensaoescoamento tensaocedencia fluencia limiteelastico \
         limitefluencia streckgrenze limiteelasticite limiteelastique",
    ),
    Column::of(
        Stress,
        "ultimate_stress",
        "fu fuk ultimate ultimatestrength tensilestrength ruptura tensaoruptura tensionrotura resistenciaultima \
         zugfestigkeit resistancetraction",
    ),
    Column::ratio("thermal_expansion", "alpha α alphat cte expansion dilatacao dilatacion warmedehnung dilatation"),
    Column::of(Length, "yield_thickness", ""),
    Column::unused("nu ν poisson poissonratio poissonsratio shearmodulus"),
];

pub(crate) const KIND: Kind = Kind {
    name: "materials",
    names: "material mat mats propmat materiais materiales werkstoffe werkstoff materialien materiaux materiau",
    help: "One material on each row. A design code needs its yield stress, and checks rupture if it has an ultimate \
           stress.",
    columns: &[
        &[
            Column::text("name", "id no nr material mat grade steel nome nombre bezeichnung werkstoff nom materiau"),
            Column::of(Area, "area", "a"),
            Column::unused("g i"),
        ],
        PROPERTIES,
    ],
    identifying_fields: &[&["youngs_modulus", "yield_stress"]],
    needs_rows: true,
    ..Kind::PLAIN
};

const STEEL_DENSITY: f64 = 7850.0;
const KSI: f64 = 6.894_757_293_168_361;

/// A steel that is known by its name, in MPa.
struct Grade {
    name: &'static str,
    modulus: f64,
    yield_stress: f64,
    ultimate_stress: Option<f64>,
}

const fn european(name: &'static str, yield_stress: f64) -> Grade {
    Grade { name, modulus: 210_000.0, yield_stress, ultimate_stress: None }
}

const fn american(name: &'static str, yield_in_ksi: f64, ultimate_in_ksi: f64) -> Grade {
    let ultimate_stress = Some(ultimate_in_ksi * KSI);
    Grade { name, modulus: 29_000.0 * KSI, yield_stress: yield_in_ksi * KSI, ultimate_stress }
}

pub(crate) const USUAL_GRADE: &str = "S355";
const GRADES: [Grade; 7] = [
    european("S235", 235.0),
    european("S275", 275.0),
    european(USUAL_GRADE, 355.0),
    european("S420", 420.0),
    european("S460", 460.0),
    american("A36", 36.0, 58.0),
    american("A992", 50.0, 65.0),
];

/// The grade with this name, which may end in a European steel's quality, as `S355J2H` does.
fn grade_named(name: &str) -> Option<&'static Grade> {
    let name = plain(name);
    let is_quality = |rest: &str| rest.is_empty() || (rest.len() <= 4 && rest.starts_with(['j', 'k', 'n', 'm']));
    GRADES.iter().find(|grade| name.strip_prefix(&plain(grade.name)).is_some_and(is_quality))
}

pub(crate) fn is_grade(name: &str) -> bool {
    grade_named(name).is_some()
}

/// What a row says of a material.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Properties {
    modulus: Option<f64>,
    density: Option<f64>,
    yield_stress: Option<f64>,
    ultimate_stress: Option<f64>,
    thermal_expansion: Option<f64>,
    yield_thickness: Option<f64>,
}

impl Properties {
    pub fn in_row(row: &mut Row<'_>) -> Self {
        Self {
            modulus: row.number("youngs_modulus"),
            density: row.number("density"),
            yield_stress: row.number("yield_stress"),
            ultimate_stress: row.number("ultimate_stress"),
            thermal_expansion: row.number("thermal_expansion"),
            yield_thickness: row.number("yield_thickness"),
        }
    }

    /// These, with the gaps filled from `other`.
    pub fn or(&self, other: &Self) -> Self {
        Self {
            modulus: self.modulus.or(other.modulus),
            density: self.density.or(other.density),
            yield_stress: self.yield_stress.or(other.yield_stress),
            ultimate_stress: self.ultimate_stress.or(other.ultimate_stress),
            thermal_expansion: self.thermal_expansion.or(other.thermal_expansion),
            yield_thickness: self.yield_thickness.or(other.yield_thickness),
        }
    }

    fn of(material: &Material) -> Self {
        let Material { yield_stress, ultimate_stress, thermal_expansion, yield_thickness, .. } = *material;
        let (modulus, density) = (Some(material.youngs_modulus), Some(material.density));
        Self { modulus, density, yield_stress, ultimate_stress, thermal_expansion, yield_thickness }
    }

    fn material(&self, name: String, units: &Units, place: Place<'_>, log: &mut Log) -> Material {
        if self.modulus.is_none() {
            log.fault(place, format!("material {name:?} needs a youngs_modulus"));
        }
        let density = self.density.unwrap_or_else(|| {
            log.assume(place, format!("No density was given, so that of steel was assumed: {STEEL_DENSITY} kg/m3."));
            STEEL_DENSITY / units.in_si(Density)
        });
        let Self { yield_stress, ultimate_stress, thermal_expansion, yield_thickness, .. } = *self;
        let youngs_modulus = self.modulus.unwrap_or_default();
        Material { name, youngs_modulus, density, yield_stress, ultimate_stress, thermal_expansion, yield_thickness }
    }
}

/// The materials of the table, and then those that other tables name or spell out.
#[derive(Default)]
pub(crate) struct Materials {
    pub list: Vec<Material>,
    in_table: usize,
    /// The position of each material, by its loose name.
    index_of: HashMap<String, usize>,
    /// The names of the materials that rows have spelt out, by the name and properties that the row gave.
    spelt_out: HashMap<String, String>,
    /// Some programs keep a member's area with its material.
    areas: Vec<Option<f64>>,
}

pub(crate) fn read(reader: &mut Reader, table: Option<&Table>) -> Materials {
    let mut materials = Materials::default();
    let Some(table) = table else { return materials };
    let is_named = table.has_values_in("name");
    let rows = reader.located_entries(Part::Materials, table, |row| {
        let name = if is_named { row.required_text("name") } else { (row.index + 1).to_string() };
        (name, Properties::in_row(row), row.number("area"))
    });
    for row in rows {
        let (name, properties, area) = row.entry;
        if properties != Properties::default() || materials.add_grade(&name, true, &properties, reader).is_none() {
            materials.add(properties.material(name, &reader.units, table.place().line(row.line), &mut reader.log));
        }
        materials.areas.push(area);
    }
    materials.in_table = materials.list.len();
    materials
}

impl Materials {
    fn add(&mut self, material: Material) -> usize {
        self.index_of.entry(loose(&material.name)).or_insert(self.list.len());
        self.list.push(material);
        self.list.len() - 1
    }

    fn find(&self, name: &str) -> Option<usize> {
        let loosely = *self.index_of.get(&loose(name))?;
        if self.list[loosely].name == name {
            Some(loosely)
        } else {
            self.list.iter().position(|material| material.name == name).or(Some(loosely))
        }
    }

    pub fn has_table(&self) -> bool {
        self.in_table > 0
    }

    pub fn has_yield_stress(&self, name: &str) -> bool {
        self.find(name).is_some_and(|index| self.list[index].yield_stress.is_some())
    }

    pub fn area_of(&self, name: &str) -> Option<f64> {
        *self.areas.get(self.find(name)?)?
    }

    /// The name of the material that a row means by a name, by properties, by both or by neither.
    pub fn meant(
        &mut self,
        name: Option<&str>,
        properties: &Properties,
        reader: &mut Reader,
        place: Place<'_>,
    ) -> String {
        let is_spelt_out = *properties != Properties::default();
        let base = match name {
            Some(name) => self.find(name).or_else(|| self.add_grade(name, true, properties, reader)),
            None if self.in_table == 1 => Some(0),
            None if properties.modulus.is_some() => None,
            None if self.in_table == 0 => {
                self.find(USUAL_GRADE).or_else(|| self.add_grade(USUAL_GRADE, false, properties, reader))
            }
            None => {
                reader.log.fault(place, "needs a column material, to say which of the materials is meant");
                return String::new();
            }
        };
        let known = base.map(|index| Properties::of(&self.list[index])).unwrap_or_default();
        let complete = properties.or(&known);
        match base {
            Some(index) if complete == known => return self.list[index].name.clone(),
            // The check of the model names it as not defined.
            None if !is_spelt_out => return name.unwrap_or_default().into(),
            _ => {}
        }
        let key = format!("{name:?}{complete:?}");
        if let Some(known) = self.spelt_out.get(&key) {
            return known.clone();
        }
        let stem = name.unwrap_or("material");
        let own_name =
            if self.find(stem).is_none() { stem.into() } else { format!("{stem} ({})", self.list.len() + 1) };
        self.add(complete.material(own_name.clone(), &reader.units, place, &mut reader.log));
        self.spelt_out.insert(key, own_name.clone());
        own_name
    }

    fn add_grade(&mut self, name: &str, is_named: bool, stated: &Properties, reader: &mut Reader) -> Option<usize> {
        let grade = grade_named(name).filter(|_| self.in_table == 0 && stated.modulus.is_none())?;
        let sentence = if is_named {
            format!("The tables only name the steel {}, so its nominal values for thin walls were assumed.", grade.name)
        } else {
            reader.is_steel_assumed = true;
            format!("The tables give no material, so steel {} was assumed.", grade.name)
        };
        reader.log.assume(reader.places.whole(), sentence);
        let megapascal = 1e6 / reader.units.in_si(Stress);
        Some(self.add(Material {
            yield_stress: Some(grade.yield_stress * megapascal),
            ultimate_stress: grade.ultimate_stress.map(|stress| stress * megapascal),
            ..Material::new(name, grade.modulus * megapascal, STEEL_DENSITY / reader.units.in_si(Density))
        }))
    }
}
