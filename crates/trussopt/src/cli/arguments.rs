//! The command line. The comments on its fields are the program's help.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, value_parser};
use truss_sizing::description::LateralRestraints;

use crate::forms::Form;

/// Finds the lightest truss that meets its limits.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 the design passes, 3 it does not, 2 bad input, 130 interrupted, 1 anything else."
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Write a model from a span and its loads, in m and kN
    New(New),
    /// Analyse and check one design
    #[command(alias = "analyse")]
    Analyze {
        #[command(flatten)]
        output: Output,
        /// An area, a section's name or "removed" for each group, or for each that has no fixed size
        #[arg(long, value_delimiter = ',', value_name = "A1,A2,...", allow_hyphen_values = true)]
        areas: Vec<String>,
    },
    /// Find the lightest design that meets every limit
    #[command(alias = "optimise")]
    Optimize(Optimize),
    /// List the bundled models, or print one to start from
    Example {
        /// The model to print
        name: Option<String>,
        /// Write template tables for `import` into this folder, or as this .xlsx workbook
        #[arg(long, value_name = "DIR|FILE.xlsx", conflicts_with = "name")]
        tables: Option<PathBuf>,
    },
    /// Make a model from a folder of tables, a workbook or a DXF drawing
    Import(Import),
    /// Write a model as a workbook, CSV tables or a DXF drawing, with its results if every size is fixed
    Export {
        /// A RON or JSON model file
        model: PathBuf,
        /// A file that ends in .xlsx or .dxf, or a new folder for CSV tables
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
    },
}

#[derive(Args)]
pub struct Output {
    /// A RON or JSON model file
    pub model: PathBuf,
    /// Print every result as JSON
    #[arg(long)]
    pub json: bool,
    /// Write a printable report with drawings
    #[arg(long, value_name = "FILE.html")]
    pub report: Option<PathBuf>,
}

#[derive(Args)]
pub struct Optimize {
    #[command(flatten)]
    pub output: Output,
    /// The solver [default: memetic]
    #[arg(long)]
    pub solver: Option<String>,
    /// The seed of the first run; each further run takes the next [default: 1]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// The most evaluations in each run [default: 100000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub evaluations: Option<u64>,
    /// Independent runs, of which the best is kept [default: 1]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=10_000))]
    pub runs: Option<u16>,
    /// Start from the sizes, shape and layout of this model, as --out writes it
    #[arg(long, value_name = "SIZED_MODEL")]
    pub start: Option<PathBuf>,
    /// Stop after this long, such as 30s or 5m
    #[arg(long, value_name = "TIME", value_parser = duration)]
    pub time_limit: Option<Duration>,
    /// Threads among which the runs are shared [default: one for each processor]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=4096))]
    pub threads: Option<u16>,
    /// Save the search here as it goes, and resume from here if the file exists
    #[arg(long, value_name = "FILE")]
    pub checkpoint: Option<PathBuf>,
    /// Write the model with its final geometry, and every group fixed at its size
    #[arg(long, value_name = "SIZED_MODEL")]
    pub out: Option<PathBuf>,
    /// Use at most so many different sizes, in place of any such cap over all groups in the model
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..))]
    pub max_distinct_sizes: Option<u16>,
    /// Also show the mass for each number of different sizes, from 1 upward
    #[arg(long)]
    pub size_curve: bool,
}

#[derive(Args)]
pub struct New {
    /// The kind of truss
    #[arg(ignore_case = true, value_parser = form())]
    pub form: Form,
    /// The distance between the supports, or a tower's height
    #[arg(long, visible_alias = "height", value_name = "M", value_parser = number, allow_hyphen_values = true)]
    pub span: f64,
    /// The depth, or a range such as 1.2..2.4 to have it chosen. That of a pitched truss is at its ends, that of a Fink
    /// truss at its ridge, and that of a tower is the width of its base [default: a range that suits the form]
    #[arg(long, value_name = "M|LEAST..MOST", value_parser = depth, allow_hyphen_values = true)]
    pub depth: Option<[f64; 2]>,
    /// The number of bays along the span [default: one that suits it]
    #[arg(long, value_name = "N")]
    pub bays: Option<usize>,
    /// An unfactored load, downward: kN/m on a plane truss, kN/m2 on a grid, and kN on top of a tower, where wind is in
    /// kN/m of height. One whose name begins with "dead" is permanent, and any other variable
    #[arg(long, value_name = "NAME=VALUE", value_parser = load, required = true)]
    pub load: Vec<(String, f64)>,
    /// The slope of the top chord, up to a ridge in the middle [default: flat]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    pub pitch: Option<f64>,
    /// The other side of a grid, or the width of a tower's top
    #[arg(long, value_name = "M", value_parser = number, allow_hyphen_values = true)]
    pub width: Option<f64>,
    /// The model file to write: JSON if its name ends in .json, and otherwise RON [default: standard output]
    #[arg(long, value_name = "MODEL")]
    pub out: Option<PathBuf>,
}

#[derive(Args)]
pub struct Import {
    /// A folder with nodes.csv, members.csv, supports.csv and loads.csv; an xlsx, xls or ods workbook; or a DXF drawing
    pub source: PathBuf,
    /// The model file to write: JSON if its name ends in .json, and otherwise RON
    #[arg(long, value_name = "MODEL")]
    pub out: PathBuf,
    /// The unit of a drawing, and of lengths whose heading names none: m, cm, mm, in or ft
    #[arg(long, value_name = "UNIT")]
    pub length: Option<String>,
    /// The unit of forces whose heading names none: N, kN, lbf or kip
    #[arg(long, value_name = "UNIT")]
    pub force: Option<String>,
    /// The axis against which gravity acts, such as y or -z [default: the last]
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    pub up: Option<String>,
    /// Where a plane truss is held out of its plane: at all nodes, at the loaded ones, or at its supports alone
    /// [default: supports]
    #[arg(long, value_name = "all|loaded|supports", value_parser = held)]
    pub held: Option<LateralRestraints>,
    /// Read a column as a field, or ignore it: "Py=fy (kN)", "Cost=ignore", or by position "members:#2=from"
    #[arg(long, value_name = "HEADING=FIELD", value_parser = mapping, allow_hyphen_values = true)]
    pub column: Vec<(String, String)>,
    /// Read a file or sheet as a kind of table, or ignore it: "Sheet1=nodes", "old=ignore"
    #[arg(long, value_name = "NAME=KIND", value_parser = mapping)]
    pub table: Vec<(String, String)>,
    /// The decimal mark, for numbers such as 7,850
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"])]
    pub decimal: Option<String>,
    /// The code page of files that are not in Unicode, such as windows-1250 [default: detected]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Read only these layers of a drawing
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    pub layer: Vec<String>,
    /// Ends of lines within this distance, in the drawing's unit, are one node [default: at most 1/2000 of its size]
    #[arg(long, value_name = "DISTANCE")]
    pub tolerance: Option<f64>,
    /// Put a node where two lines of a drawing cross
    #[arg(long)]
    pub join_crossings: bool,
}

/// Splits at the last equals sign, since a heading may hold one itself.
fn mapping(text: &str) -> Result<(String, String), String> {
    let (from, to) = text.rsplit_once('=').ok_or("it needs an equals sign between the name and its meaning")?;
    Ok((from.trim().into(), to.trim().into()))
}

fn held(word: &str) -> Result<LateralRestraints, &'static str> {
    LateralRestraints::named(word).ok_or("it must be all, loaded or supports")
}

/// A bare number is in seconds.
fn duration(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).map_err(|error| error.to_string()),
        Err(_) => humantime::parse_duration(text).map_err(|error| error.to_string()),
    }
}

fn number(text: &str) -> Result<f64, String> {
    let value = text.trim().parse::<f64>().ok().filter(|value| value.is_finite());
    value.ok_or_else(|| format!("{text:?} is not a plain number such as 2.4, without a unit"))
}

fn form() -> impl TypedValueParser<Value = Form> {
    let forms = Form::ALL.map(|(_, name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(forms).try_map(|name| name.parse::<Form>())
}

fn depth(text: &str) -> Result<[f64; 2], String> {
    match text.split_once("..") {
        None => Ok([number(text)?; 2]),
        Some((_, greatest)) if greatest.starts_with('.') => Err("a range is written as 1.2..2.4".into()),
        Some((least, greatest)) => Ok([number(least)?, number(greatest)?]),
    }
}

fn load(text: &str) -> Result<(String, f64), String> {
    let (name, value) = mapping(text)?;
    Ok((name, number(&value)?))
}
