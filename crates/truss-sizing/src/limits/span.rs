//! Turns a displacement limit such as `L/250` into a length.

use truss_io::{Allowance, DisplacementLimit};
use truss_io::{Place, rounded};

use crate::validation::{Draft, Validator};

/// Nodes may stand out beyond a support by this share of the span, for rounding.
const OVERHANG: f64 = 1e-3;

pub(super) struct Allowed {
    pub length: f64,
    /// Which span was taken, if one was.
    pub assumption: Option<String>,
}

pub(super) fn allowed(
    validator: &mut Validator<'_>,
    draft: &Draft,
    place: Place<'_>,
    entry: &DisplacementLimit,
    owner: &str,
) -> Allowed {
    let divisor = match entry.limit {
        Allowance::SpanOver(divisor) => divisor,
        other => {
            let length = if let Allowance::Length(length) = other { length } else { f64::NAN };
            validator.require_positive(place, owner, "limit", length);
            if entry.span.is_some() {
                validator
                    .log
                    .fault(place, format!("{owner} has a span, so its limit must be a share such as \"L/250\""));
            }
            return Allowed { length, assumption: None };
        }
    };
    validator.require_all_positive(place, owner, &[("a divisor of", Some(divisor)), ("span", entry.span)]);
    let Some(span) = entry.span.or_else(|| between_end_supports(validator, draft)) else {
        let cause = "since the truss does not simply span between two supports at its ends";
        validator.log.fault(place, format!("{owner} of {} needs its span, {cause}", entry.limit));
        return Allowed { length: f64::NAN, assumption: None };
    };
    let length = span / divisor;
    let unit = &validator.description.units.length;
    let source = if entry.span.is_some() { "" } else { ", the distance between the supports" };
    let assumption = format!(
        "The limit {} is {} {unit}, for a span of {} {unit}{source}.",
        entry.limit,
        rounded(length),
        rounded(span)
    );
    Allowed { length, assumption: Some(assumption) }
}

/// The level distance between the two supports of a plane truss that reaches beyond neither.
fn between_end_supports(validator: &Validator<'_>, draft: &Draft) -> Option<f64> {
    if validator.dimension != 2 {
        return None;
    }
    let across = 1 - draft.up.axis;
    let positions = validator.description.nodes.iter().map(|node| node.at.get(across).copied());
    let positions: Vec<f64> = positions.collect::<Option<_>>()?;
    let supported: Vec<f64> =
        (0..positions.len()).filter(|&node| !draft.supports[node].is_none()).map(|node| positions[node]).collect();
    let [a, b] = supported[..] else { return None };
    let span = (a - b).abs();
    let is_within = |position: &f64| (position - (a + b) / 2.0).abs() <= (0.5 + OVERHANG) * span;
    (span > 0.0 && positions.iter().all(is_within)).then_some(span)
}
