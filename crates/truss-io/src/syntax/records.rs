//! Which kind of record each field of a model file holds.

use serde::de::value::Error;
use serde::de::{DeserializeOwned, Error as _, Visitor};
use serde::{Deserializer, forward_to_deserialize_any};

use crate::description::{
    Catalog, Combination, Connection, Description, DisplacementLimit, DistinctSizes, FrequencyLimit, Group,
    GyrationRule, LineLoad, Load, LoadCase, Mass, Material, Member, Misfit, Move, Node, PartialFactors, PointLoad,
    Section, Settlement, ShapeVariable, StressLimit, Support, Temperature, UnitNames,
};
use crate::diagnostic::Part;

/// The field name under which the file itself is listed.
pub(super) const WHOLE_FILE: &str = "";

pub(super) struct Record {
    /// The field that holds one such record, or a list of them.
    pub held_by: &'static str,
    /// Under what its line is noted. A record without one is named by the line of the record around it.
    pub part: Option<Part>,
    pub fields: &'static [&'static str],
}

pub(super) fn records() -> Vec<Record> {
    vec![
        record::<Description>(WHOLE_FILE),
        part::<Member>(Part::Members),
        part::<Node>(Part::Nodes),
        part::<Load>(Part::Loads),
        part::<UnitNames>(Part::Units),
        part::<Material>(Part::Materials),
        part::<Support>(Part::Supports),
        part::<Group>(Part::Groups),
        record::<StressLimit>("stress_limit"),
        record::<GyrationRule>("gyration"),
        record::<Connection>("connection"),
        part::<LoadCase>(Part::LoadCases),
        part::<LineLoad>(Part::LineLoads),
        part::<PointLoad>(Part::PointLoads),
        part::<Settlement>(Part::Settlements),
        part::<Temperature>(Part::Temperatures),
        part::<Misfit>(Part::Misfits),
        part::<Combination>(Part::Combinations),
        part::<DisplacementLimit>(Part::DisplacementLimits),
        part::<Mass>(Part::Masses),
        part::<FrequencyLimit>(Part::FrequencyLimits),
        part::<PartialFactors>(Part::PartialFactors),
        part::<Catalog>(Part::Catalogs),
        part::<Section>(Part::Sections),
        part::<ShapeVariable>(Part::Shape),
        part::<Move>(Part::Moves),
        part::<DistinctSizes>(Part::DistinctSizes),
    ]
}

fn part<T: DeserializeOwned>(part: Part) -> Record {
    Record { part: Some(part), ..record::<T>(part.field()) }
}

fn record<T: DeserializeOwned>(held_by: &'static str) -> Record {
    let mut fields: &[&str] = &[];
    // It always fails, once it has the names.
    let _ = T::deserialize(FieldNames(&mut fields));
    Record { held_by, part: None, fields }
}

/// Asks a struct for its fields, so that no second list of them can fall out of step.
struct FieldNames<'a>(&'a mut &'static [&'static str]);

impl<'de> Deserializer<'de> for FieldNames<'_> {
    type Error = Error;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        *self.0 = fields;
        self.deserialize_any(visitor)
    }

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Error> {
        Err(Error::custom("there is no value"))
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct
        newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}
