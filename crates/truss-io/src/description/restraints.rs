use std::fmt;

use serde::de::value::SeqAccessDeserializer;
use serde::de::{Error, SeqAccess, Unexpected, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::id::Id;

/// Where a plane truss is held out of its plane, besides its supports. A file gives a word or a list of nodes.
#[derive(Clone, Debug, PartialEq)]
pub enum LateralRestraints {
    /// At every node: `"all"`.
    All,
    /// At each node with a load, and at the ends of each member with a line load: `"loaded"`.
    Loaded,
    /// At these nodes. `"supports"` stands for none.
    Nodes(Vec<Id>),
}

impl LateralRestraints {
    /// The restraints that the word `all`, `loaded` or `supports` stands for, in any letter case.
    pub fn named(word: &str) -> Option<Self> {
        match word.trim().to_lowercase().as_str() {
            "all" => Some(Self::All),
            "loaded" => Some(Self::Loaded),
            "supports" => Some(Self::Nodes(Vec::new())),
            _ => None,
        }
    }

    /// Its word, unless it is a list.
    pub fn word(&self) -> Option<&'static str> {
        match self {
            Self::All => Some("all"),
            Self::Loaded => Some("loaded"),
            Self::Nodes(_) => None,
        }
    }

    /// Its nodes, if it is a list.
    pub fn nodes(&self) -> Option<&[Id]> {
        if let Self::Nodes(nodes) = self { Some(nodes) } else { None }
    }
}

impl Serialize for LateralRestraints {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.word() {
            Some(word) => serializer.serialize_str(word),
            None => serializer.collect_seq(self.nodes().unwrap_or_default()),
        }
    }
}

impl<'de> Deserialize<'de> for LateralRestraints {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(RestraintsVisitor)
    }
}

struct RestraintsVisitor;

impl<'de> Visitor<'de> for RestraintsVisitor {
    type Value = LateralRestraints;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(r#"lateral_restraints as "all", "loaded", "supports" or a list of nodes"#)
    }

    fn visit_str<E: Error>(self, word: &str) -> Result<LateralRestraints, E> {
        LateralRestraints::named(word).ok_or_else(|| E::invalid_value(Unexpected::Str(word), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, nodes: A) -> Result<LateralRestraints, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(nodes)).map(LateralRestraints::Nodes)
    }
}
