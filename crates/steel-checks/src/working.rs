//! A check notes its working as it computes, so what is shown is what was used.

/// The kind of unit that a value has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    /// None.
    Ratio,
    /// The unit of length.
    Length,
    /// The unit of stress.
    Stress,
    /// The unit of stress times the square of the unit of length.
    Force,
    /// That of a force times the unit of length.
    Moment,
}

/// One line of a worked check.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Step {
    /// The quantity, with the formula that gives it.
    pub formula: &'static str,
    /// Its value.
    pub value: f64,
    /// The kind of its unit.
    pub dimension: Dimension,
}

/// Collects steps, or passes them over when only the result is wanted. Each method returns the value it is given.
#[derive(Debug)]
pub(crate) struct Working(Option<Vec<Step>>);

impl Working {
    pub fn shown() -> Self {
        Self(Some(Vec::new()))
    }

    #[inline]
    pub fn hidden() -> Self {
        Self(None)
    }

    #[inline]
    pub fn ratio(&mut self, formula: &'static str, value: f64) -> f64 {
        self.note(formula, value, Dimension::Ratio)
    }

    #[inline]
    pub fn length(&mut self, formula: &'static str, value: f64) -> f64 {
        self.note(formula, value, Dimension::Length)
    }

    #[inline]
    pub fn stress(&mut self, formula: &'static str, value: f64) -> f64 {
        self.note(formula, value, Dimension::Stress)
    }

    #[inline]
    pub fn force(&mut self, formula: &'static str, value: f64) -> f64 {
        self.note(formula, value, Dimension::Force)
    }

    #[inline]
    pub fn moment(&mut self, formula: &'static str, value: f64) -> f64 {
        self.note(formula, value, Dimension::Moment)
    }

    /// The steps so far, if they are shown.
    #[inline]
    pub fn steps(&self) -> Option<&[Step]> {
        self.0.as_deref()
    }

    /// Forgets the steps so far.
    #[inline]
    pub fn clear(&mut self) {
        if let Some(steps) = &mut self.0 {
            steps.clear();
        }
    }

    /// The steps so far, which it then forgets.
    pub fn take_steps(&mut self) -> Vec<Step> {
        self.0.as_mut().map(std::mem::take).unwrap_or_default()
    }

    #[inline]
    fn note(&mut self, formula: &'static str, value: f64, dimension: Dimension) -> f64 {
        if self.0.is_some() {
            self.0 = self.0.take().map(|steps| pushed(steps, Step { formula, value, dimension }));
        }
        value
    }
}

/// By value and out of line, so that the compiler can see that a hidden working stays hidden, and drop its notes.
#[cold]
#[inline(never)]
fn pushed(mut steps: Vec<Step>, step: Step) -> Vec<Step> {
    steps.push(step);
    steps
}
