//! The columns that a table may have.

use crate::point::AXES;
use crate::units::Quantity;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content {
    Text,
    /// Yes or no.
    Flag,
    /// Numbers without a unit.
    Ratio,
    Measure(Quantity),
    /// Something that cannot be taken from this table, and so must be 0. It holds the reason.
    Zero(&'static str),
    /// Known to have no bearing on the results.
    Unused,
}

/// A column that a table may have. Where a heading fits several, the first whose unit fits too is taken.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    /// Its own name, which is also a heading for it.
    pub field: &'static str,
    /// Its other headings as [plain](super::words::plain) words, parted by spaces. `#` stands for the axis.
    names: &'static str,
    axis: Option<char>,
    /// The fields along x, y and z, if it stands for a column for each axis.
    axis_fields: Option<[&'static str; 3]>,
    pub content: Content,
    pub is_required: bool,
    /// Whether a table may have several such columns.
    pub is_repeatable: bool,
}

impl Column {
    pub const fn new(content: Content, field: &'static str, names: &'static str) -> Self {
        let is_repeatable = matches!(content, Content::Zero(_) | Content::Unused);
        Self { field, names, axis: None, axis_fields: None, content, is_required: false, is_repeatable }
    }

    pub const fn text(field: &'static str, names: &'static str) -> Self {
        Self::new(Content::Text, field, names)
    }

    pub const fn flag(field: &'static str, names: &'static str) -> Self {
        Self::new(Content::Flag, field, names)
    }

    pub const fn ratio(field: &'static str, names: &'static str) -> Self {
        Self::new(Content::Ratio, field, names)
    }

    pub const fn of(quantity: Quantity, field: &'static str, names: &'static str) -> Self {
        Self::new(Content::Measure(quantity), field, names)
    }

    pub const fn zero(reason: &'static str, names: &'static str) -> Self {
        Self::new(Content::Zero(reason), "", names)
    }

    pub const fn unused(names: &'static str) -> Self {
        Self::new(Content::Unused, "", names)
    }

    /// One for each axis.
    pub const fn along_axes(content: Content, fields: [&'static str; 3], names: &'static str) -> Self {
        Self { axis_fields: Some(fields), ..Self::new(content, "", names) }
    }

    /// The one for `axis` among the columns [for each axis](Self::along_axes).
    pub fn along(self, axis: usize) -> Self {
        Self { field: self.axis_fields.map_or(self.field, |fields| fields[axis]), axis: Some(AXES[axis]), ..self }
    }

    /// The column itself, or the three that it stands for.
    pub fn spelt_out(&self) -> Vec<Self> {
        if self.axis_fields.is_some() { (0..3).map(|axis| self.along(axis)).collect() } else { vec![*self] }
    }

    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub const fn repeatable(self) -> Self {
        Self { is_repeatable: true, ..self }
    }

    /// All its headings, as plain words.
    pub fn names(&self) -> impl Iterator<Item = String> {
        let axis = self.axis.map(String::from).unwrap_or_default();
        let own = Some(self.field.replace('_', "")).filter(|name| !name.is_empty());
        own.into_iter().chain(self.names.split_whitespace().map(move |name| name.replace('#', &axis)))
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self.content, Content::Ratio | Content::Measure(_))
    }
}
