//! The name and colour of one line, box or bar.

use plotters::style::RGBColor;

/// Distinct also to the colour-blind.
const PALETTE: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(40, 40, 40),
    RGBColor(117, 82, 170),
];
pub(super) const GREY: RGBColor = RGBColor(185, 190, 197);

/// The most characters that fit in the margin beside a chart.
const LONGEST_LABEL: usize = 26;

/// The colour of a series. Shades sort from the most prominent to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shade {
    /// The colour at this place in the palette, below [`Shade::COLORS`].
    Palette(usize),
    /// One of many in the background, which the legend only counts.
    Grey,
}

impl Shade {
    /// The number of colours in the palette.
    pub const COLORS: usize = PALETTE.len();
}

/// What one line, box or bar stands for.
#[derive(Clone, Copy, Debug)]
pub struct Series<'a> {
    /// Its name in the legend or beside its row.
    pub name: &'a str,
    /// Its colour.
    pub shade: Shade,
}

impl Series<'_> {
    pub(super) fn color(self) -> RGBColor {
        match self.shade {
            Shade::Palette(place) => PALETTE.get(place).copied().unwrap_or(GREY),
            Shade::Grey => GREY,
        }
    }

    pub(super) fn is_highlighted(self) -> bool {
        self.shade != Shade::Grey
    }

    pub(super) fn label(self) -> String {
        let name = self.name.replace(char::is_control, " ");
        if name.chars().count() <= LONGEST_LABEL {
            return name;
        }
        name.chars().take(LONGEST_LABEL - 1).chain(['…']).collect()
    }
}
