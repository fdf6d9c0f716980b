//! The table of combinations: a row for each factor, a formula for each, or a matrix of them either way round.

use super::shared_columns::CASE;
use crate::description::{Combination, LoadCase};
use crate::diagnostic::{Message, Part};
use crate::tables::cells::{formula, is_among, plain};
use crate::tables::headers::{Column, Heading, Kind, Table};
use crate::tables::rows::{Name, NamedRows, Reader, Row, Spellings};

const NAME: Column = Column::text(
    "name",
    "id no nr combination combo comb loadcombination combinacao combinacion kombination lastkombination lk combinaison \
     nome nombre nom",
);
/// A column of a matrix, whose heading is a name.
const MATRIX: Column = Column::ratio("matrix", "").repeatable();

pub(crate) const KIND: Kind = Kind {
    name: "combinations",
    names: "combination combos combo combs comb loadcombinations combinacoes combinacao combinaciones kombinationen \
            lastkombinationen lastfallkombinationen combinaisons",
    help: "One factor on each row. The purpose is strength (member checks), service (displacement limits) or both.",
    columns: &[&[
        NAME,
        CASE,
        Column::text("formula", "expression equation definition factors formel formule"),
        Column::ratio("factor", "coefficient loadfactor multiplier gamma γ fator coeficiente faktor beiwert facteur"),
        Column::text("purpose", "type limitstate use tipo estadolimite finalidade typ art grenzzustand etatlimite"),
    ]],
    identifying_fields: &[&["name"], &["case"], &["factor"]],
    adopt_columns,
    ..Kind::PLAIN
};

const PURPOSES: [(&str, &str); 3] = [
    ("strength", "strength uls ultimate str elu resistencia ultimo gzt tragfahigkeit ultime resistance"),
    ("service", "service sls serviceability els servico servicio gzg gebrauchstauglichkeit"),
    ("both", "both all ambos beide lesdeux"),
];

/// Without a column of factors, every other column of numbers is one of a matrix.
fn adopt_columns(table: &mut Table, unknown_columns: &mut Vec<usize>) {
    if table.heading("factor").is_some() || table.heading("formula").is_some() {
        return;
    }
    unknown_columns.retain(|&position| {
        let text = table.header.text(position).to_owned();
        let has_numbers =
            table.cells_at(position).any(|cell| cell.text.contains(|letter: char| letter.is_ascii_digit()));
        let column = match (text.is_empty(), has_numbers) {
            // The corner of a matrix is often left empty.
            (true, _) if position == 0 && table.heading("name").is_none() => NAME,
            (false, true) => MATRIX,
            _ => return true,
        };
        table.headings.push(Heading::new(column, position, text, String::new()));
        false
    });
}

struct FactorRow {
    factors: Vec<(String, f64)>,
    purpose: Option<String>,
}

pub(crate) fn read(reader: &mut Reader, table: &Table, cases: &[LoadCase]) -> Vec<Combination> {
    let matrix: Vec<&Heading> = table.headings.iter().filter(|heading| heading.column.field == MATRIX.field).collect();
    let known = Spellings::of(cases.iter().map(|case| case.name.clone()));
    let is_case = |name: &str| known.position(name).is_some();
    let has_cases_across = matrix.iter().any(|heading| is_case(&heading.text));
    let first = if table.heading("name").is_some() { "name" } else { "case" };
    let has_cases_down = table.heading(first).is_some_and(|names| table.cells(names).any(|cell| is_case(&cell.text)));
    if !matrix.is_empty() && !has_cases_across && has_cases_down {
        return in_columns(reader, table, first, &matrix);
    }

    let gathered = reader.rows_by_name(Part::Combinations, table, |row| {
        let factors = if row.has("formula") {
            in_formula(row, &known)
        } else if matrix.is_empty() {
            vec![(row.required_text("case"), row.required_number("factor"))]
        } else {
            matrix.iter().filter_map(|heading| Some((heading.text.clone(), factor_under(row, heading)?))).collect()
        };
        let name = Name::in_column(row, if matrix.is_empty() { "name" } else { first });
        Some((name, FactorRow { factors, purpose: purpose(row) }))
    });
    let mut combinations = Vec::new();
    for NamedRows { name, rows } in gathered {
        let purpose = rows.iter().find_map(|row| row.entry.purpose.clone());
        if let Some(other) = rows.iter().find(|row| row.entry.purpose.is_some() && row.entry.purpose != purpose) {
            reader.log.fault(table.place().line(other.line), format!("gives combination {name:?} a second purpose"));
        }
        let factors = rows.into_iter().flat_map(|row| row.entry.factors).collect();
        combinations.push(Combination { name, factors, purpose });
    }
    combinations
}

fn in_formula(row: &mut Row<'_>, cases: &Spellings) -> Vec<(String, f64)> {
    let terms = formula::terms(&row.required_text("formula"), |name| cases.position(name).is_some());
    let factors = terms.map_err(Message::new).and_then(|terms| {
        terms.into_iter().map(|(factor, case)| Ok((case, row.table.decimal_mark.parse(&factor)?))).collect()
    });
    factors.unwrap_or_else(|cause| {
        row.fault_in("formula", cause);
        Vec::new()
    })
}

/// A matrix with a row for each case.
fn in_columns(reader: &mut Reader, table: &Table, first: &str, matrix: &[&Heading]) -> Vec<Combination> {
    let empty = |heading: &&Heading| Combination { name: heading.text.clone(), factors: Vec::new(), purpose: None };
    let mut combinations: Vec<_> = matrix.iter().map(empty).collect();
    reader.rows(table, |row| {
        let case = row.required_text(first);
        for (combination, heading) in combinations.iter_mut().zip(matrix) {
            combination.factors.extend(factor_under(row, heading).map(|factor| (case.clone(), factor)));
        }
        Some(())
    });
    reader.places.add_file(Part::Combinations, &table.path, vec![table.header.line; matrix.len()]);
    combinations
}

/// In a matrix, 0 means that the case has no part.
fn factor_under(row: &mut Row<'_>, heading: &Heading) -> Option<f64> {
    row.number_under(heading).filter(|&factor| factor != 0.0)
}

/// A combination's purpose in the model's own word. An unknown one is kept, for the model's check to name.
fn purpose(row: &mut Row<'_>) -> Option<String> {
    let given = row.text("purpose")?;
    let known = PURPOSES.iter().find(|(_, words)| is_among(&plain(&given), words));
    Some(known.map_or(given, |&(purpose, _)| purpose.into()))
}
