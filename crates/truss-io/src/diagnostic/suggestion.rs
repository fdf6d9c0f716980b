/// Names past this many are not searched, so that a huge model's message still comes quickly.
const MOST_SEARCHED: usize = 10_000;
const MOST_LISTED: usize = 20;
/// Comparing two names costs the product of their lengths.
const LONGEST_COMPARED: usize = 100;
/// A name is taken for a slip of another if at most one in this many of its letters is wrong.
const LETTERS_PER_SLIP: usize = 3;

/// The end of a message about an unknown name: the nearest known one or, if they are few, all of them.
///
/// ```
/// assert_eq!(truss_io::suggestion("raftr", ["tie", "rafter"]), r#"; did you mean "rafter"?"#);
/// ```
pub fn suggestion<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    hint_for_unknown(given, known).map(|hint| format!("; {hint}")).unwrap_or_default()
}

pub(super) fn hint_for_unknown<'a>(given: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let known: Vec<&str> = known.into_iter().take(MOST_SEARCHED).collect();
    match nearest(given, &known) {
        Some(name) => Some(format!("did you mean {name:?}?")),
        None if (1..=MOST_LISTED).contains(&known.len()) => {
            Some(format!("the choices are {}", known.join(", ").replace(char::is_control, " ")))
        }
        None => None,
    }
}

/// The first few of some names in quotes, and how many more there are.
///
/// ```
/// assert_eq!(truss_io::listed(["tie", "rafter", "web"]), r#""tie", "rafter" and "web""#);
/// ```
pub fn listed(names: impl IntoIterator<Item = impl ToString>) -> String {
    const MOST_NAMED: usize = 8;
    let mut names = names.into_iter();
    let mut parts: Vec<String> =
        names.by_ref().take(MOST_NAMED).map(|name| format!("{:?}", name.to_string())).collect();
    let others = names.count();
    if others > 0 {
        parts.push(format!("{others} more"));
    }
    match parts.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => parts.concat(),
    }
}

/// The known name of which `given` is most likely a slip, if it is one.
pub(crate) fn nearest<'a>(given: &str, known: &[&'a str]) -> Option<&'a str> {
    let given = given.trim().to_lowercase();
    if given.len() > LONGEST_COMPARED {
        return None;
    }
    let (slips, name) = known
        .iter()
        .filter(|name| name.len() <= LONGEST_COMPARED)
        .map(|&name| (strsim::osa_distance(&given, &name.to_lowercase()), name))
        .min_by_key(|&(slips, _)| slips)?;
    (slips <= given.chars().count() / LETTERS_PER_SLIP).then_some(name)
}
