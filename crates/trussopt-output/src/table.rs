//! One table, printed in four formats.

use std::fmt;

use comfy_table::{CellAlignment, TableComponent};
use maud::html;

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
        let columns = self.headings.len();
        let mut row: Vec<String> =
            cells.into_iter().take(columns).map(|cell| cell.into().replace(char::is_control, " ")).collect();
        row.resize(columns, String::new());
        self.rows.push(row);
    }

    /// A pipe table.
    pub fn to_markdown(&self) -> String {
        let line = |cells: &[String]| format!("| {} |\n", join_escaped(cells, escape_markdown, " | "));
        let mut text = line(&self.headings);
        text += &format!("|{}\n", self.alignments(" --- |", " ---: |"));
        for row in &self.rows {
            text += &line(row);
        }
        text
    }

    /// A `longtable`, which needs that package and `booktabs`.
    pub fn to_latex(&self) -> String {
        let line = |cells: &[String]| format!("{} \\\\\n", join_escaped(cells, escape_latex, " & "));
        let mut text = String::from("% Needs longtable and booktabs.\n");
        text += &format!("\\begin{{longtable}}{{{}}}\n\\toprule\n", self.alignments("l", "r"));
        text += &line(&self.headings);
        text += "\\midrule\n\\endhead\n";
        for row in &self.rows {
            text += &line(row);
        }
        text += "\\bottomrule\n\\end{longtable}\n";
        text
    }

    /// A `<table>` whose cells on the right have the class `number`.
    pub fn to_html(&self) -> String {
        self.to_html_with_muted_rows(|_| false)
    }

    /// As [`to_html`](Self::to_html), with the class `muted` on the rows that `is_muted` picks by their index.
    #[doc(hidden)]
    pub fn to_html_with_muted_rows(&self, is_muted: impl Fn(usize) -> bool) -> String {
        let markup = html! {
            table {
                thead {
                    tr {
                        @for (column, heading) in self.headings.iter().enumerate() {
                            th.number[self.holds_numbers(column)] { (heading) }
                        }
                    }
                }
                tbody {
                    @for (index, row) in self.rows.iter().enumerate() {
                        tr.muted[is_muted(index)] {
                            @for (column, cell) in row.iter().enumerate() {
                                td.number[self.holds_numbers(column)] { (cell) }
                            }
                        }
                    }
                }
            }
        };
        markup.into_string()
    }

    fn holds_numbers(&self, column: usize) -> bool {
        column >= self.text_columns
    }

    /// The mark of each column's alignment, one after another.
    fn alignments(&self, left: &str, right: &str) -> String {
        (0..self.headings.len()).map(|column| if self.holds_numbers(column) { right } else { left }).collect()
    }
}

impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = comfy_table::Table::new();
        table.load_preset(comfy_table::presets::NOTHING).set_style(TableComponent::HeaderLines, '-');
        table.set_header(&self.headings).add_rows(&self.rows);
        for column in table.column_iter_mut().skip(self.text_columns) {
            column.set_cell_alignment(CellAlignment::Right);
        }
        formatter.write_str(&table.trim_fmt())
    }
}

fn join_escaped(cells: &[String], escape: fn(char) -> String, separator: &str) -> String {
    let escaped: Vec<String> = cells.iter().map(|cell| cell.chars().map(escape).collect()).collect();
    escaped.join(separator)
}

fn escape_markdown(letter: char) -> String {
    match letter {
        '\\' | '|' | '*' | '_' | '`' | '<' | '>' | '[' | ']' | '&' => format!("\\{letter}"),
        _ => letter.into(),
    }
}

fn escape_latex(letter: char) -> String {
    match letter {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{letter}"),
        // At the start of a row, these would be read as part of the `\\` that ends the row above.
        '[' | '*' => format!("{{{letter}}}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${letter}$"),
        '†' => "\\dag{}".into(),
        _ => letter.into(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_are_cut_or_padded_to_the_headings() {
        let mut table = Table::new(["a", "b"]);
        table.push(["one\ttab"]);
        table.push(["1", "2", "3"]);
        assert_eq!(table.rows, [["one tab", ""], ["1", "2"]]);
    }

    #[test]
    fn text_stays_text_in_every_format() {
        let mut table = Table::new(["name"]);
        table.push(["<b>|50%"]);
        assert!(table.to_markdown().contains(r"\<b\>\|50%"));
        assert!(table.to_latex().contains(r"$<$b$>$$|$50\%"));
        assert!(table.to_html().contains("&lt;b&gt;|50%"));
    }
}
