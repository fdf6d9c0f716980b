//! Tables that pair a name with what it stands for.

pub(crate) fn look_up<T: Clone>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|(_, value)| value.clone())
}

pub(crate) fn names_in<T>(table: &[(&str, T)]) -> Vec<String> {
    table.iter().map(|(name, _)| name.to_string()).collect()
}

/// The names, separated by commas.
pub(crate) fn list<T>(table: &[(&str, T)]) -> String {
    names_in(table).join(", ")
}

/// The same, in indented lines that fit a terminal.
pub(crate) fn indented_list<T>(table: &[(&str, T)]) -> String {
    const NAMES_IN_A_LINE: usize = 6;
    let lines: Vec<String> = table.chunks(NAMES_IN_A_LINE).map(list).collect();
    format!("  {}", lines.join(",\n    "))
}
