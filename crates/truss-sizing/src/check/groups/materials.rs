//! Materials and partial factors.

use std::ops::RangeInclusive;

use steel_checks::{Code, PartialFactors};
use truss_io::{Material, Part, Place, Quantity, USUAL_DENSITIES, USUAL_MODULI, Units, rounded};

use crate::check::validator::{Names, Validator};
use crate::structure::{Group, Structure};

const PARTIAL_FACTORS: RangeInclusive<f64> = 1.0..=10.0;

/// In GPa and kg/m3. Carbon and stainless steels are all within these, even with an allowance for connections.
const STEEL_MODULI: RangeInclusive<f64> = 185.0..=220.0;
const LEAST_STEEL_DENSITY: f64 = 7400.0;
/// Yield stresses in MPa. The codes end at S700 and at 100 ksi.
const STRONGEST_STEEL: f64 = 700.0;
const STRONGEST_TIE: f64 = 2000.0;
/// Up to 70 ksi, structural steels have `Fu` of at least 1.2 `Fy`, so a whole section yields before it ruptures.
const RUPTURE_MAY_GOVERN_FROM: f64 = 485.0;

/// A range in SI, and the unit in which a value outside it is shown.
struct UsualValues {
    field: &'static str,
    range: RangeInclusive<f64>,
    unit: &'static str,
    unit_in_si: f64,
}

const MODULI: UsualValues = UsualValues { field: "youngs_modulus", range: USUAL_MODULI, unit: "GPa", unit_in_si: 1e9 };
const DENSITIES: UsualValues = UsualValues { field: "density", range: USUAL_DENSITIES, unit: "kg/m3", unit_in_si: 1.0 };
const YIELD_STRESSES: UsualValues =
    UsualValues { field: "yield_stress", range: 5e6..=2500e6, unit: "MPa", unit_in_si: 1e6 };

fn yield_in_mpa(material: &Material, structure: &Structure) -> f64 {
    rounded(material.yield_stress.unwrap_or(0.0) * structure.units.in_si(Quantity::Stress) / YIELD_STRESSES.unit_in_si)
}

impl Validator<'_> {
    pub(super) fn materials(&mut self, units: Option<&Units>) -> Names {
        let materials = &self.description.materials;
        let names = self.names("material", Part::Materials, materials.iter().map(|material| material.name.clone()));
        for (index, material) in materials.iter().enumerate() {
            let place = self.place(Part::Materials, index);
            let owner = format!("material {:?}", material.name);
            let faults_before = self.log.fault_count();
            self.check_material(place, &owner, material);
            if let Some(units) = units
                && self.log.fault_count() == faults_before
            {
                self.warn_of_unusual_values(place, &owner, material, units);
            }
        }
        names
    }

    fn check_material(&mut self, place: Place<'_>, owner: &str, material: &Material) {
        let fields = [
            ("youngs_modulus", Some(material.youngs_modulus)),
            ("density", Some(material.density)),
            ("yield_stress", material.yield_stress),
            ("ultimate_stress", material.ultimate_stress),
            ("yield_thickness", material.yield_thickness),
        ];
        self.require_all_positive(place, owner, &fields);
        if material.thermal_expansion.is_some_and(|strain| !strain.is_finite()) {
            self.log.fault(place, format!("{owner} has a thermal_expansion that is not a finite number"));
        }
        if let (Some(yield_stress), Some(ultimate_stress)) = (material.yield_stress, material.ultimate_stress)
            && ultimate_stress < yield_stress
        {
            self.log.fault(place, format!("{owner} has an ultimate_stress below its yield_stress"));
        }
    }

    fn warn_of_unusual_values(&mut self, place: Place<'_>, owner: &str, material: &Material, units: &Units) {
        let mut compare = |usual: UsualValues, value: f64, quantity: Quantity, model_unit: &str| {
            let UsualValues { field, range, unit, unit_in_si } = usual;
            let in_si = value * units.in_si(quantity);
            if !range.contains(&in_si) {
                let value = in_si / unit_in_si;
                let cause = format!("{owner} has an implausible {field} of {value:.3e} {unit}");
                self.log.warn(place, format!("{cause}; the model's unit for it is {model_unit}"));
            }
        };
        compare(MODULI, material.youngs_modulus, Quantity::Stress, &units.stress);
        compare(DENSITIES, material.density, Quantity::Density, &format!("{}/{}3", units.mass, units.length));
        if let Some(yield_stress) = material.yield_stress {
            compare(YIELD_STRESSES, yield_stress, Quantity::Stress, &units.stress);
        }
    }

    /// One warning for each material and cause, however many groups share it.
    pub fn warn_of_materials_under_codes(&mut self, structure: &Structure) {
        let materials = &self.description.materials;
        let mut users: Vec<Vec<&Group>> = vec![Vec::new(); materials.len()];
        for group in structure.groups.iter().filter(|group| group.checks.code().is_some()) {
            users[group.material.index].push(group);
        }
        for (index, (material, users)) in materials.iter().zip(&users).enumerate() {
            self.compare_with_steel(self.place(Part::Materials, index), material, users, structure);
        }
        let lacks_it = |index: usize| {
            let needs_it = |group: &&Group| group.checks.code().is_some_and(Code::needs_ultimate_stress);
            materials[index].ultimate_stress.is_none() && users[index].iter().any(needs_it)
        };
        let is_strong = |index: usize| yield_in_mpa(&materials[index], structure) > RUPTURE_MAY_GOVERN_FROM;
        let names = || materials.iter().map(|material| &material.name);
        let cause = "has no ultimate_stress, so its members are not checked for tensile rupture";
        self.warn_of_each(Part::Materials, "material", names(), |index| lacks_it(index) && !is_strong(index), cause);
        let cause = format!("{cause}, which can govern so strong a steel; give it one");
        let doubt = self.warn_of_each(
            Part::Materials,
            "material",
            names(),
            |index| lacks_it(index) && is_strong(index),
            &cause,
        );
        self.doubts.extend(doubt);
    }

    /// `users` are the groups that check it to a code.
    fn compare_with_steel(&mut self, place: Place<'_>, material: &Material, users: &[&Group], structure: &Structure) {
        let Some(code) = users.first().and_then(|group| group.checks.code()) else { return };
        let (code, name) = (code.name(), &material.name);
        let cure = "correct that, or give its groups a stress_limit in place of the code";
        let modulus = rounded(material.youngs_modulus * structure.units.in_si(Quantity::Stress) / MODULI.unit_in_si);
        let density = rounded(material.density * structure.units.in_si(Quantity::Density));
        if !STEEL_MODULI.contains(&modulus) || density < LEAST_STEEL_DENSITY {
            let message = format!(
                "{code} is for steel, but material {name:?} has E = {modulus} GPa and a density of {density} kg/m3; {cure}"
            );
            let is_weighed = self.description.load_cases.iter().any(|case| case.self_weight == Some(true));
            if !STEEL_MODULI.contains(&modulus) || is_weighed || !self.description.frequency_limits.is_empty() {
                self.doubt(place, message);
            } else {
                self.log.warn(place, message);
            }
        }
        // Rods and strand are stronger than any section.
        let strongest = if users.iter().all(|group| group.is_tension_only) { STRONGEST_TIE } else { STRONGEST_STEEL };
        let stress = yield_in_mpa(material, structure);
        if stress > strongest {
            let cause =
                format!("{code} is for steel that yields by {strongest} MPa, but material {name:?} has {stress} MPa");
            self.doubt(place, format!("{cause}; {cure}"));
        }
    }

    pub(super) fn partial_factors(&mut self) -> PartialFactors {
        let mut factors = PartialFactors::default();
        let Some(given) = &self.description.partial_factors else { return factors };
        if [given.gamma_m0, given.gamma_m1, given.gamma_m2, given.gamma_m5]
            .iter()
            .flatten()
            .any(|factor| !PARTIAL_FACTORS.contains(factor))
        {
            self.log.fault(self.place(Part::PartialFactors, 0), "each of the partial_factors must be from 1 to 10");
            return factors;
        }
        factors.gamma_m0 = given.gamma_m0.unwrap_or(factors.gamma_m0);
        factors.gamma_m1 = given.gamma_m1.unwrap_or(factors.gamma_m1);
        factors.gamma_m2 = given.gamma_m2.unwrap_or(factors.gamma_m2);
        factors.gamma_m5 = given.gamma_m5.unwrap_or(factors.gamma_m5);
        factors
    }
}
