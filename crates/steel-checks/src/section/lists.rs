//! The lines of the bundled catalogues: a section's name, and after commas any dimensions that the name does not give.

/// A name in capitals and without spaces, so that all ways of typing it are alike.
pub(crate) fn plain(name: &str) -> String {
    name.to_uppercase().replace('×', "X").replace(char::is_whitespace, "")
}

/// The name and the dimensions on each line.
pub(crate) fn entries(lines: &str) -> impl Iterator<Item = (&str, &str)> {
    lines.lines().map(|line| line.split_once(',').unwrap_or((line, "")))
}

/// The name as listed, and the dimensions beside it.
pub(crate) fn listed(catalog: &str, plain_name: &str) -> Option<(&'static str, Vec<f64>)> {
    let (_, lines) = trussopt_data::CATALOGS.iter().find(|&&(name, _)| name == catalog)?;
    let (name, values) = entries(lines).find(|(name, _)| plain(name) == plain_name)?;
    Some((name, values.split(',').filter_map(|value| value.parse().ok()).collect()))
}

/// The radii of an angle at its root and at its toes, or 0 where the list has none.
pub(crate) fn listed_angle_radii(catalog: &str, plain_name: &str) -> [f64; 2] {
    let values = listed(catalog, plain_name).map(|(_, values)| values).unwrap_or_default();
    [0, 1].map(|index| values.get(index).copied().unwrap_or(0.0))
}
