//! The model file, field for field. `docs/models.md` describes it.

use std::fmt;

use serde::de::{self, Deserializer, Visitor};
use serde::{Deserialize, Serialize, Serializer};

pub(crate) const VERSION: u32 = 1;

/// The user's label for a node or a member.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(untagged)]
pub enum Id {
    /// A whole number.
    Number(i64),
    /// Any text.
    Text(String),
}

impl fmt::Display for Id {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Text(text) => text.fmt(formatter),
        }
    }
}

impl<'de> Deserialize<'de> for Id {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Label;
        impl Visitor<'_> for Label {
            type Value = Id;

            fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                formatter.write_str("an id: a whole number, or text in double quotes")
            }

            fn visit_i64<E>(self, number: i64) -> Result<Id, E> {
                Ok(Id::Number(number))
            }

            fn visit_u64<E>(self, number: u64) -> Result<Id, E> {
                Ok(i64::try_from(number).map_or_else(|_| Id::Text(number.to_string()), Id::Number))
            }

            fn visit_str<E>(self, text: &str) -> Result<Id, E> {
                Ok(Id::Text(text.into()))
            }
        }
        deserializer.deserialize_any(Label)
    }
}

/// A map kept as a list, so that its order survives and a repeated key is seen.
#[derive(Clone, Debug, Default)]
pub(crate) struct Factors(pub Vec<(String, f64)>);

impl Serialize for Factors {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(case, factor)| (case, factor)))
    }
}

impl<'de> Visitor<'de> for Factors {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(r#"factors such as {"dead": 1.35}"#)
    }

    fn visit_map<A: de::MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(pair) = map.next_entry()? {
            self.0.push(pair);
        }
        Ok(self)
    }
}

impl<'de> Deserialize<'de> for Factors {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

/// Declares the file's records. Fields after the semicolon may be left out, and are not written when empty.
macro_rules! records {
    ($($name:ident { $($field:ident: $type:ty),*; $($optional:ident: $kind:ident<$inner:ty>),* })*) => {$(
        #[derive(Clone, Debug, Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(crate) struct $name {
            $(pub $field: $type,)*
            $(#[serde(default, skip_serializing_if = "Absent::is_absent")] pub $optional: $kind<$inner>,)*
        }

        impl $name {
            pub const FIELDS: &[&str] = &[$(stringify!($field),)* $(stringify!($optional),)*];

            #[allow(dead_code, clippy::too_many_arguments, reason = "made for every record alike")]
            pub fn new($($field: $type),*) -> Self {
                Self { $($field,)* $($optional: $kind::default(),)* }
            }
        }
    )*};
}

trait Absent {
    fn is_absent(&self) -> bool;
}

impl<T> Absent for Option<T> {
    fn is_absent(&self) -> bool {
        self.is_none()
    }
}

impl<T> Absent for Vec<T> {
    fn is_absent(&self) -> bool {
        self.is_empty()
    }
}

records! {
    ModelFile {
        version: u32, units: UnitsEntry, materials: Vec<MaterialEntry>, nodes: Vec<NodeEntry>,
        supports: Vec<SupportEntry>, groups: Vec<GroupEntry>, members: Vec<MemberEntry>;
        name: Option<String>, description: Option<String>, load_cases: Vec<LoadCaseEntry>,
        combinations: Vec<CombinationEntry>, displacement_limits: Vec<DisplacementEntry>, masses: Vec<MassEntry>,
        frequency_limits: Vec<FrequencyEntry>, partial_factors: Option<PartialFactors>, catalogs: Vec<CatalogEntry>
    }
    UnitsEntry { length: String, force: String, mass: String; stress: Option<String>, area: Option<String> }
    MaterialEntry { name: String, youngs_modulus: f64, density: f64; yield_stress: Option<f64>, ultimate_stress: Option<f64> }
    NodeEntry { id: Id, at: Vec<f64>; }
    SupportEntry { node: Id, fix: String; }
    GroupEntry {
        name: String, material: String;
        area: Option<f64>, section: Option<String>, area_range: Option<Vec<f64>>, areas: Option<Vec<f64>>,
        catalog: Option<String>, stress_limit: Option<StressLimit>, euler_coefficient: Option<f64>,
        code: Option<String>, buckling_length_factor: Option<f64>, max_slenderness: Option<f64>,
        net_area_factor: Option<f64>, gyration: Option<GyrationLaw>
    }
    StressLimit { tension: f64, compression: f64; }
    GyrationLaw { coefficient: f64, exponent: f64; }
    MemberEntry { id: Id, nodes: Vec<Id>, group: String; }
    LoadCaseEntry { name: String; self_weight: Option<bool>, loads: Vec<LoadEntry> }
    LoadEntry { node: Id, force: Vec<f64>; }
    CombinationEntry { name: String, factors: Factors; purpose: Option<String> }
    DisplacementEntry { directions: String, limit: f64; nodes: Option<Vec<Id>> }
    MassEntry { node: Id, mass: f64; }
    FrequencyEntry { mode: usize, min: f64; }
    PartialFactors { ; gamma_m0: Option<f64>, gamma_m1: Option<f64>, gamma_m2: Option<f64> }
    CatalogEntry { name: String, sections: Vec<SectionEntry>; }
    SectionEntry {
        name: String;
        shape: Option<String>, width: Option<f64>, thickness: Option<f64>, cold_formed: Option<bool>,
        area: Option<f64>, radius_of_gyration: Option<f64>, class: Option<u8>, curve: Option<String>,
        slender: Option<bool>
    }
}

/// The fields of the record, or records, under `key`. The empty key is the file itself.
pub(crate) fn fields_under(key: &str) -> Option<&'static [&'static str]> {
    Some(match key {
        "" => ModelFile::FIELDS,
        "units" => UnitsEntry::FIELDS,
        "materials" => MaterialEntry::FIELDS,
        "nodes" => NodeEntry::FIELDS,
        "supports" => SupportEntry::FIELDS,
        "groups" => GroupEntry::FIELDS,
        "stress_limit" => StressLimit::FIELDS,
        "gyration" => GyrationLaw::FIELDS,
        "members" => MemberEntry::FIELDS,
        "load_cases" => LoadCaseEntry::FIELDS,
        "loads" => LoadEntry::FIELDS,
        "combinations" => CombinationEntry::FIELDS,
        "displacement_limits" => DisplacementEntry::FIELDS,
        "masses" => MassEntry::FIELDS,
        "frequency_limits" => FrequencyEntry::FIELDS,
        "partial_factors" => PartialFactors::FIELDS,
        "catalogs" => CatalogEntry::FIELDS,
        "sections" => SectionEntry::FIELDS,
        _ => return None,
    })
}
