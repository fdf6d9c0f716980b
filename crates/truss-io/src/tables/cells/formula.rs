//! A combination written as a sum, such as `1.35 G + 1.5 Q`.

/// Each term's factor, as text with its sign, and its load case. A term without a factor has 1.
pub(crate) fn terms(formula: &str, is_case: impl Fn(&str) -> bool) -> Result<Vec<(String, String)>, String> {
    let formula = formula.replace('−', "-");
    let mut terms = Vec::new();
    let mut rest = formula.trim();
    while !rest.is_empty() {
        // A case's own name may hold a sign, so the shortest term that ends in a known one is taken.
        let ends = rest.match_indices(['+', '-']).map(|(at, _)| at).filter(|&at| at > 0).chain([rest.len()]);
        let found = ends.take(MOST_SIGNS_IN_A_TERM).find_map(|end| Some((term(&rest[..end], &is_case)?, end)));
        let (term, end) = found.ok_or_else(|| {
            format!("{rest:.40?} does not start with a factor and a load case, as in 1.35 dead + 1.5 snow")
        })?;
        terms.push(term);
        rest = &rest[end..];
    }
    Ok(terms)
}

const MOST_SIGNS_IN_A_TERM: usize = 8;

fn term(text: &str, is_case: &impl Fn(&str) -> bool) -> Option<(String, String)> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let text = text.strip_prefix(['+', '-']).unwrap_or(text).trim();
    if is_case(text) {
        return Some((format!("{sign}1"), text.into()));
    }
    let (factor, rest) = text.split_at(text.find(|letter: char| !letter.is_ascii_digit() && !".,".contains(letter))?);
    let names = [rest.trim(), rest.trim().trim_start_matches(['*', '×', '·', 'x']).trim()];
    let name = names.into_iter().find(|name| is_case(name))?;
    Some((format!("{sign}{factor}"), name.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sum_is_parted_at_the_signs_that_are_no_part_of_a_name() {
        let read = |formula| {
            let terms = terms(formula, |name| ["G", "W-x", "LC2"].contains(&name));
            terms.map(|terms| {
                terms.into_iter().map(|(factor, name)| format!("{factor}:{name}")).collect::<Vec<_>>().join(" ")
            })
        };
        assert_eq!(read("G − 1,5*W-x+0.7 LC2").as_deref(), Ok("1:G -1,5:W-x 0.7:LC2"));
        assert!(["1.5*0.7 G", "1.5 (G + LC2)", "G ± W-x", "G +"].into_iter().all(|formula| read(formula).is_err()));
    }
}
