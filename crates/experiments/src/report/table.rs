use maud::{Markup, html};

/// A number with at most this many significant digits, and with an exponent only if it is very large or small.
///
/// ```
/// assert_eq!(experiments::figure(5060.853661, 6), "5060.85");
/// assert_eq!(experiments::figure(0.000001234, 2), "1.2e-6");
/// ```
pub fn figure(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits.clamp(1, 17) - 1).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// Rows of text under headings, for a terminal, Markdown, LaTeX or HTML. In each, the text stays text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Table {
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
    text_columns: usize,
}

impl Table {
    /// An empty table whose first column is aligned left, and the rest right.
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headings: headings.into_iter().map(Into::into).collect(), rows: Vec::new(), text_columns: 1 }
    }

    /// Sets how many of the first columns are aligned left.
    pub fn with_text_columns(mut self, count: usize) -> Self {
        self.text_columns = count;
        self
    }

    /// Adds a row, cut or padded to the number of headings. Control characters become spaces.
    pub fn push(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        let cells = cells
            .into_iter()
            .map(|cell| cell.into().replace(char::is_control, " "))
            .chain(std::iter::repeat(String::new()));
        self.rows.push(cells.take(self.headings.len()).collect());
    }

    fn lines(&self, escape: impl Fn(char) -> Option<String>, separator: &str) -> impl Iterator<Item = String> {
        let cell =
            move |text: &String| text.chars().map(|letter| escape(letter).unwrap_or(letter.into())).collect::<String>();
        std::iter::once(&self.headings)
            .chain(&self.rows)
            .map(move |row| row.iter().map(&cell).collect::<Vec<_>>().join(separator))
    }

    fn alignments(&self, left: &str, right: &str) -> String {
        (0..self.headings.len()).map(|column| if column < self.text_columns { left } else { right }).collect()
    }

    /// A pipe table.
    pub fn to_markdown(&self) -> String {
        let escape = |letter| "\\|*_`<>[]&".contains(letter).then(|| format!("\\{letter}"));
        let mut lines: Vec<_> = self.lines(escape, " | ").map(|line| format!("| {line} |\n")).collect();
        lines.insert(1, format!("|{}\n", self.alignments(" --- |", " ---: |")));
        lines.concat()
    }

    /// A `longtable`, which needs that package and `booktabs`.
    pub fn to_latex(&self) -> String {
        let escape = |letter| match letter {
            '&' | '%' | '$' | '#' | '_' | '{' | '}' => Some(format!("\\{letter}")),
            '[' | '*' => Some(format!("{{{letter}}}")),
            '\\' => Some("\\textbackslash{}".into()),
            '~' => Some("\\textasciitilde{}".into()),
            '^' => Some("\\textasciicircum{}".into()),
            '<' | '>' | '|' => Some(format!("${letter}$")),
            '†' => Some("\\dag{}".into()),
            _ => None,
        };
        let mut lines: Vec<_> = self.lines(escape, " & ").map(|line| line + " \\\\\n").collect();
        lines.insert(1, "\\midrule\n\\endhead\n".into());
        format!(
            "% Needs longtable and booktabs.\n\\begin{{longtable}}{{{}}}\n\\toprule\n{}\\bottomrule\n\\end{{longtable}}\n",
            self.alignments("l", "r"),
            lines.concat()
        )
    }

    /// A `<table>` whose cells on the right have the class `number`.
    pub fn to_html(&self) -> String {
        self.markup(|_| false).into_string()
    }

    /// Rows that `muted` picks by their index get that class.
    pub(super) fn markup(&self, muted: impl Fn(usize) -> bool) -> Markup {
        html! {
            table {
                thead { tr { @for (column, heading) in self.headings.iter().enumerate() { th.number[column >= self.text_columns] { (heading) } } } }
                tbody {
                    @for (index, row) in self.rows.iter().enumerate() {
                        tr.muted[muted(index)] { @for (column, cell) in row.iter().enumerate() { td.number[column >= self.text_columns] { (cell) } } }
                    }
                }
            }
        }
    }
}

impl std::fmt::Display for Table {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        use comfy_table::{CellAlignment, TableComponent};
        let mut table = comfy_table::Table::new();
        table.load_preset(comfy_table::presets::NOTHING).set_style(TableComponent::HeaderLines, '-');
        table.set_header(&self.headings).add_rows(&self.rows);
        table
            .column_iter_mut()
            .skip(self.text_columns)
            .for_each(|column| column.set_cell_alignment(CellAlignment::Right));
        formatter.write_str(&table.trim_fmt())
    }
}
