//! A table for people: in a terminal, Markdown, LaTeX or HTML. In each, text stays text.

use std::fmt;

use comfy_table::{CellAlignment, TableComponent};
use maud::html;

use super::cell::Style;
use super::columns::{Audience, Table};

impl Table {
    /// A Markdown pipe table.
    pub fn to_markdown(&self) -> String {
        let line = |cells: Vec<String>| format!("| {} |\n", join_escaped(&cells, escape_markdown, " | "));
        let mut text = line(self.shown_headings());
        text += &format!("|{}\n", self.alignments(" --- |", " ---: |").concat());
        text.extend(self.shown_rows().map(line));
        text
    }

    /// A LaTeX `longtable`, which needs that package and `booktabs`.
    pub fn to_latex(&self) -> String {
        let line = |cells: Vec<String>| format!("{} \\\\\n", join_escaped(&cells, escape_latex, " & "));
        let mut text = String::from("% Needs longtable and booktabs.\n");
        text += &format!("\\begin{{longtable}}{{{}}}\n\\toprule\n", self.alignments("l", "r").concat());
        text += &line(self.shown_headings());
        text += "\\midrule\n\\endhead\n";
        text.extend(self.shown_rows().map(line));
        text + "\\bottomrule\n\\end{longtable}\n"
    }

    /// An HTML `<table>`. Cells that are aligned right have the class `number`, and muted rows the class `muted`.
    pub fn to_html(&self) -> String {
        let is_right = self.alignments(false, true);
        let markup = html! {
            table {
                thead {
                    tr {
                        @for (heading, &right) in self.shown_headings().iter().zip(&is_right) { th.number[right] { (heading) } }
                    }
                }
                tbody {
                    @for (index, row) in self.shown_rows().enumerate() {
                        tr.muted[self.muted_rows.contains(&index)] {
                            @for (cell, &right) in row.iter().zip(&is_right) { td.number[right] { (cell) } }
                        }
                    }
                }
            }
        };
        markup.into_string()
    }

    fn shown_headings(&self) -> Vec<String> {
        self.columns_for(Audience::People).map(|column| column.heading.replace(char::is_control, " ")).collect()
    }

    fn shown_rows(&self) -> impl Iterator<Item = Vec<String>> {
        let show = |row| self.columns_for(Audience::People).map(|column| column.cell(row).show(column.style)).collect();
        (0..self.row_count()).map(show)
    }

    /// `left` or `right` for each column that people see.
    fn alignments<T: Copy>(&self, left: T, right: T) -> Vec<T> {
        let styles = self.columns_for(Audience::People).map(|column| column.style);
        styles.map(|style| if style == Style::Label { left } else { right }).collect()
    }
}

/// The table for a terminal.
impl fmt::Display for Table {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = comfy_table::Table::new();
        table.load_preset(comfy_table::presets::NOTHING).set_style(TableComponent::HeaderLines, '-');
        table.set_header(self.shown_headings()).add_rows(self.shown_rows());
        let alignments = self.alignments(CellAlignment::Left, CellAlignment::Right);
        for (column, alignment) in table.column_iter_mut().zip(alignments) {
            column.set_cell_alignment(alignment);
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
        assert_eq!(table.shown_rows().collect::<Vec<_>>(), [["one tab", ""], ["1", "2"]]);
    }

    #[test]
    fn text_stays_text_in_every_format() {
        let mut table = Table::new(["name"]);
        table.push(["=<b>|50%"]);
        assert!(table.to_markdown().contains(r"\<b\>\|50%"));
        assert!(table.to_latex().contains(r"$<$b$>$$|$50\%"));
        assert!(table.to_html().contains("&lt;b&gt;|50%"));
        assert_eq!(table.to_csv(), "name\n'=<b>|50%\n");
    }
}
