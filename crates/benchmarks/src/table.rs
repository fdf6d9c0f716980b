/// The rows of a table that is part of this crate, whose tests count them.
pub(crate) fn rows<T: serde::de::DeserializeOwned>(table: &str) -> Vec<T> {
    csv::Reader::from_reader(table.as_bytes()).deserialize().flatten().collect()
}
