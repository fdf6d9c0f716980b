//! Sections as the names of layers, which may have only capitals, digits, `_` and `-`.

/// How a tube's finish is written in a result, and after a layer's name.
const COLD: (&str, &str) = ("cold-formed", "-COLD");
const HOT: &str = "-HOT";
/// Without a unit, `BAR_20` could as well be the twentieth bar.
const BAR_UNIT: &str = "MM";
const EUROPEAN_TUBES: [&str; 3] = ["CHS", "SHS", "RHS"];
/// The families of sections that are named by one number, and then those that are named by several.
const ROLLED: [&str; 4] = ["IPE", "HEA", "HEB", "UPE"];
const OTHERS: [&str; 5] = ["HSS", "L", "2L", "W", "WT"];
/// No American angle has a longer leg in inches.
const LONGEST_AMERICAN_LEG: f64 = 12.0;

/// A section as a model's group gives it.
#[derive(Debug, PartialEq)]
pub(super) struct LayerSection {
    pub name: String,
    /// Its catalogue, if it is a cold-formed European tube.
    pub catalog: Option<String>,
}

/// A name of at most `longest` letters for the layer of a section, or of whatever stands for one.
pub(super) fn layer_of(size: &str, finish: Option<&str>, longest: usize) -> String {
    let is_bar = size.strip_prefix("bar ").is_some_and(|diameter| diameter.parse::<f64>().is_ok());
    let unit = if is_bar { BAR_UNIT } else { "" };
    let ending = if finish == Some(COLD.0) { COLD.1 } else { unit };
    let allowed =
        |letter: char| if letter.is_ascii_alphanumeric() || letter == '-' { letter.to_ascii_uppercase() } else { '_' };
    size.chars().map(allowed).take(longest - ending.len()).chain(ending.chars()).collect()
}

/// Reads what [`layer_of`] writes, and the same with spaces, points and strokes.
pub(super) fn section_named_by(layer: &str) -> Option<LayerSection> {
    let capitals = layer.to_uppercase();
    let without = |ending: &str| capitals.strip_suffix(&ending[1..]).map(|rest| rest.trim_end_matches([' ', '_', '-']));
    let cold = without(COLD.1).or(without("-COLD-FORMED"));
    let plain = cold.or(without(HOT)).or(without("-HOT-FINISHED")).unwrap_or(&capitals);
    let family_ends =
        if plain.starts_with("2L") { 2 } else { plain.find(|letter: char| !letter.is_ascii_uppercase())? };
    let (family, size) = plain.split_at(family_ends);
    let size = size.trim_start_matches([' ', '_', '-']);
    let (size, ending) = size.split_at(size.trim_end_matches(|letter: char| letter.is_ascii_uppercase()).len());

    let parts: Vec<&str> = size.split('X').collect();
    let is_small = parts[0].split(['_', '-']).next()?.parse().is_ok_and(|leg: f64| leg <= LONGEST_AMERICAN_LEG);
    let has_fractions = family == "PIPE" || family == "HSS" && parts.len() > 2 || family.ends_with('L') && is_small;
    let numbers: Vec<String> = parts.iter().map(|part| number(part, has_fractions)).collect::<Option<_>>()?;
    let is_section = match (ending, numbers.len()) {
        ("", 1) => ROLLED.contains(&family),
        ("", _) => EUROPEAN_TUBES.contains(&family) || OTHERS.contains(&family),
        (BAR_UNIT, 1) => family == "BAR",
        ("STD" | "XS" | "XXS", 1) => family == "PIPE",
        ("LLBB" | "SLBB", 3..) => family == "2L",
        _ => false,
    };
    is_section.then(|| LayerSection {
        name: format!("{family} {}{}", numbers.join("x"), if ending == BAR_UNIT { "" } else { ending }),
        catalog: cold.filter(|_| EUROPEAN_TUBES.contains(&family)).map(|_| format!("{family}-cold")),
    })
}

/// `3_2` is 3.2, and among fractions `3-1_2` is 3-1/2.
fn number(text: &str, has_fractions: bool) -> Option<String> {
    let is_fraction = text.rsplit('-').next()?.split_once(['_', '/']).is_some_and(|(above, below)| {
        let [above, below] = [above, below].map(|part| part.parse::<u8>().unwrap_or(0));
        above % 2 == 1 && above < below && below.is_power_of_two()
    });
    if has_fractions && is_fraction {
        return Some(text.replace('_', "/"));
    }
    Some(text.replace('_', ".")).filter(|decimal| decimal.trim().parse::<f64>().is_ok())
}
