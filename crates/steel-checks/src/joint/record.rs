//! What the checks of a joint find.

use std::fmt;

use serde::Serialize;

use crate::section::exceeds;
use crate::working::{Step, Working};

/// How a joint carries the forces of one combination.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JointType {
    /// The chord takes away in shear the force of a brace that is square to it.
    T,
    /// The same, of a brace that leans.
    Y,
    /// The force passes through the chord.
    X,
    /// Two braces balance each other.
    K,
    /// The same, with one of them square to the chord.
    N,
    /// Three braces balance each other.
    KT,
}

impl JointType {
    /// Its letters.
    pub fn name(self) -> &'static str {
        match self {
            Self::T => "T",
            Self::Y => "Y",
            Self::X => "X",
            Self::K => "K",
            Self::N => "N",
            Self::KT => "KT",
        }
    }
}

/// A way for a joint to fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Mode {
    /// The chord's face yields.
    ChordFace,
    /// The chord's side walls yield or buckle.
    ChordSideWall,
    /// The chord yields in shear.
    ChordShear,
    /// The chord's force in the gap is more than the shear there leaves room for.
    ChordInGap,
    /// The chord buckles under its force and the moment of the eccentricity.
    ChordBending,
    /// The brace yields or cracks, since only part of it is effective.
    BraceFailure,
    /// The brace punches through the chord's face.
    PunchingShear,
    /// The joint is outside the range in which the rules hold.
    OutOfRange,
}

impl fmt::Display for Mode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::ChordFace => "chord face",
            Self::ChordSideWall => "chord side wall",
            Self::ChordShear => "chord shear",
            Self::ChordInGap => "chord force in the gap",
            Self::ChordBending => "chord bending",
            Self::BraceFailure => "brace failure",
            Self::PunchingShear => "punching shear",
            Self::OutOfRange => "out of range",
        })
    }
}

/// One check of a joint, worked out.
#[derive(Clone, Debug, PartialEq)]
pub struct JointCheck {
    /// Its mode.
    pub mode: Mode,
    /// The index of the brace, unless it is a check of the chord or of the range.
    pub brace: Option<usize>,
    /// The force that the brace may have, or else the chord. A rule of the range has none.
    pub resistance: Option<f64>,
    /// The rule of the range that is broken.
    pub broken_rule: Option<&'static str>,
    /// Above 1 if it fails. For a broken rule, the factor by which it is broken.
    pub utilization: f64,
    /// How that follows, line by line.
    pub working: Vec<Step>,
}

/// The force that is set against each resistance of a brace.
#[derive(Clone, Copy, Default)]
pub(super) struct Demand {
    pub brace: Option<usize>,
    pub force: f64,
    /// The utilisation from the rest of its force, and from braces that act with it.
    pub besides: f64,
}

/// Keeps the worst check and, if they are to be shown, all of them.
pub(super) struct Record {
    pub working: Working,
    pub demand: Demand,
    /// On every resistance of the joint: `γM5`, and that for strong steels.
    factor: f64,
    pub worst: Option<(Mode, f64)>,
    pub shown: Option<Vec<JointCheck>>,
    /// The working of what the demand has besides, which each check with that starts with.
    preamble: Vec<Step>,
}

impl Record {
    #[inline]
    pub fn hidden(factor: f64) -> Self {
        Self {
            working: Working::hidden(),
            demand: Demand::default(),
            factor,
            worst: None,
            shown: None,
            preamble: Vec::new(),
        }
    }

    pub fn shown(factor: f64) -> Self {
        Self { working: Working::shown(), shown: Some(Vec::new()), ..Self::hidden(factor) }
    }

    /// A share of the worst utilisation of some checks, to go into what a demand has besides.
    #[inline]
    pub fn part(&mut self, formula: &'static str, share: f64, check: impl FnOnce(&mut Self)) -> f64 {
        let mut aside = if self.shown.is_some() { Self::shown(self.factor) } else { Self::hidden(self.factor) };
        check(&mut aside);
        let part = share * aside.utilization();
        if let Some(worst) = aside.shown.into_iter().flatten().max_by(|a, b| a.utilization.total_cmp(&b.utilization)) {
            self.preamble.extend(worst.working);
            self.working.ratio(formula, part);
            self.preamble.extend(self.working.take_steps());
        }
        part
    }

    #[inline]
    pub fn forget_parts(&mut self) {
        self.preamble.clear();
    }

    pub fn utilization(&self) -> f64 {
        self.worst.map_or(0.0, |(_, utilization)| utilization)
    }

    /// Ends a check, whose steps have been noted, by setting the demand against a resistance.
    #[inline]
    pub fn resist(&mut self, mode: Mode, formula: &'static str, resistance: f64) {
        let Demand { brace, force, besides } = self.demand;
        let mut resistance = self.working.force(formula, resistance);
        if self.factor != 1.0 {
            resistance *= self.working.ratio("factor for a steel above S355, over γM5", self.factor);
            self.working.force("resistance", resistance);
        }
        let share = self.working.force("force N", force) / resistance.max(f64::MIN_POSITIVE);
        let formula = if besides > 0.0 {
            "utilisation = the parts above + N / resistance"
        } else {
            "utilisation = N / resistance"
        };
        let utilization = self.working.ratio(formula, besides + share);
        self.enter(JointCheck { brace, resistance: Some(resistance), ..JointCheck::of(mode, utilization) });
    }

    /// A rule of the range. It counts only if it is broken, which it is for a `ratio` above 1.
    #[inline]
    pub fn require(&mut self, rule: &'static str, ratio: f64) {
        if exceeds(ratio, 1.0) || ratio.is_nan() {
            self.working.ratio("the rule is broken by a factor of", ratio);
            self.enter(JointCheck { broken_rule: Some(rule), ..JointCheck::of(Mode::OutOfRange, ratio) });
        }
    }

    #[inline]
    pub fn enter(&mut self, mut check: JointCheck) {
        // A check that cannot be worked out must fail.
        if !check.utilization.is_finite() {
            check.utilization = f64::from(f32::MAX);
        }
        if self.worst.is_none_or(|(_, worst)| check.utilization > worst) {
            self.worst = Some((check.mode, check.utilization));
        }
        if let Some(shown) = &mut self.shown {
            shown.push(JointCheck { working: [self.preamble.clone(), self.working.take_steps()].concat(), ..check });
        }
    }
}

impl JointCheck {
    #[inline]
    pub(super) fn of(mode: Mode, utilization: f64) -> Self {
        Self { mode, brace: None, resistance: None, broken_rule: None, utilization, working: Vec::new() }
    }
}
