//! What a form is given, and why it may refuse that.

use std::ops::RangeInclusive;
use std::str::FromStr;

use truss_sizing::suggestion;

/// The lengths allowed, in m. A truss that is given in millimetres is far beyond them.
const LENGTHS: RangeInclusive<f64> = 0.05..=500.0;

/// A kind of truss.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Posts, and diagonals in tension.
    Pratt,
    /// Posts, and diagonals in compression.
    Howe,
    /// Diagonals alone.
    Warren,
    /// A triangle with a web like a W.
    Fink,
    /// A space grid of two layers, held along its edges.
    Grid,
    /// A square tower with crossed bracing.
    Tower,
}

impl Form {
    /// Each form with its name, and a line that describes it.
    pub const ALL: [(Self, &str, &str); 6] = [
        (Self::Pratt, "pratt", "Posts, and diagonals in tension"),
        (Self::Howe, "howe", "Posts, and diagonals in compression"),
        (Self::Warren, "warren", "Diagonals alone"),
        (Self::Fink, "fink", "A triangle with a web like a W"),
        (Self::Grid, "grid", "A space grid of two layers, held along its edges"),
        (Self::Tower, "tower", "A square tower with crossed bracing"),
    ];
}

/// Reads a name in upper or lower case.
impl FromStr for Form {
    type Err = Refusal;

    fn from_str(name: &str) -> Result<Self, Refusal> {
        match Self::ALL.iter().find(|(_, known, _)| known.eq_ignore_ascii_case(name)) {
            Some(&(form, ..)) => Ok(form),
            None => {
                refuse(format!("there is no form {name:?}{}", suggestion(name, Self::ALL.map(|(_, name, _)| name))))
            }
        }
    }
}

/// The dimensions and loads of a truss. Whatever is `None` is chosen to suit the form and the span.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// The kind of truss.
    pub form: Form,
    /// The distance between the supports, or a tower's height.
    pub span: f64,
    /// Each load's name and its unfactored, downward value. One whose name begins with `dead` is permanent.
    pub loads: Vec<(String, f64)>,
    /// The least and the greatest depth, which are equal to fix it. For a tower, it is the width of the base.
    pub depth: Option<[f64; 2]>,
    /// The number of bays along the span.
    pub bays: Option<usize>,
    /// The slope of a plane truss's top chord, in degrees.
    pub pitch: Option<f64>,
    /// The other side of a grid, or the width of a tower's top.
    pub width: Option<f64>,
}

impl Settings {
    /// Only what every form needs.
    pub fn new(form: Form, span: f64, loads: Vec<(String, f64)>) -> Self {
        Self { form, span, loads, depth: None, bays: None, pitch: None, width: None }
    }

    /// Checks each dimension's range, and that the form has such a dimension.
    pub(super) fn check(&self) -> Result<(), Refusal> {
        let &Self { form, span, depth, bays, pitch, width, .. } = self;
        let has_no_depth = depth == Some([0.0; 2]);
        let [least, greatest] = depth.filter(|_| !has_no_depth).map_or([None; 2], |range| range.map(Some));
        for (name, length) in [("span", Some(span)), ("width", width), ("depth", least), ("depth", greatest)] {
            require_within(name, length, LENGTHS, " m")?;
        }
        require_within("bays", bays.map(|count| count as f64), 2.0..=100.0, "")?;
        require_within("pitch", pitch, 0.0..=60.0, " degrees")?;
        if least > greatest {
            return refuse("a range of `depth` has the least first");
        }
        let is_plane = !matches!(form, Form::Grid | Form::Tower);
        if is_plane && width.is_some() {
            return refuse(
                "only a grid or a tower has a `width`; give a plane truss its loads in kN for each m of span",
            );
        }
        if !is_plane && pitch.is_some() {
            return refuse("only a plane truss has a `pitch`");
        }
        let can_be_triangle = matches!(form, Form::Pratt | Form::Howe) && pitch.is_some();
        if has_no_depth && !can_be_triangle {
            return refuse("only a Pratt or Howe truss with a `pitch` can have a `depth` of 0");
        }
        Ok(())
    }
}

fn require_within(name: &str, value: Option<f64>, range: RangeInclusive<f64>, unit: &str) -> Result<(), Refusal> {
    match value {
        Some(value) if !range.contains(&value) => {
            refuse(format!("`{name}` is {value}, but must be from {} to {}{unit}", range.start(), range.end()))
        }
        _ => Ok(()),
    }
}

/// Why some settings make no truss.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.with_prefix(""))]
pub struct Refusal(String);

impl Refusal {
    /// The message with a prefix, such as `--`, before the name of each setting.
    pub fn with_prefix(&self, prefix: &str) -> String {
        let names = ["span", "depth", "bays", "pitch", "width"];
        names.iter().fold(self.0.clone(), |text, name| text.replace(&format!("`{name}`"), &format!("{prefix}{name}")))
    }
}

/// In the message, the name of a setting stands between backticks.
pub(super) fn refuse<T>(message: impl Into<String>) -> Result<T, Refusal> {
    Err(Refusal(message.into()))
}
