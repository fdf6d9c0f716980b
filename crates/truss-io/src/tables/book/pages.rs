//! The sheets of a folder or a workbook, and which kind of table each is.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use super::opening::Opener;
use crate::choices::{Choices, IGNORE};
use crate::diagnostic::{Error, Log, Message, Place, listed, nearest};
use crate::tables::cells::{
    Sheet, TEXT_EXTENSIONS, has_extension, is_numeric, loose, plain, read_sheet, stem, workbook,
};
use crate::tables::headers::{Kind, Table};
use crate::tables::kinds::registry::{KINDS, Role, role_by_name};
use crate::tables::kinds::results::mentions_results;
use crate::tables::kinds::{actions, loads};

const MOST_SHEETS: usize = 1_000;

pub(crate) struct Book {
    /// The folder, workbook or drawing.
    pub path: PathBuf,
    pub opener: Opener,
    pages: Vec<Page>,
    code_page: Option<&'static Encoding>,
}

struct Page {
    /// The name of the sheet, or of the file without its extension.
    name: String,
    /// The file, if it is one.
    path: PathBuf,
    /// A file is read only once it is needed.
    sheet: Option<Sheet>,
    role: Role,
}

impl Book {
    pub fn new(path: &Path, choices: &Choices) -> Result<Self, Error> {
        let opener = Opener::new(choices.clone());
        Ok(Self { path: path.into(), opener, pages: Vec::new(), code_page: choices.code_page()? })
    }

    pub fn add_files(&mut self, paths: Vec<PathBuf>) {
        for path in paths {
            self.pages.push(Page { name: stem(&path), role: role_by_name(&stem(&path)), path, sheet: None });
        }
    }

    pub fn add_sheet(&mut self, name: &str, sheet: Sheet) {
        let role = role_by_name(name);
        self.pages.push(Page { name: name.into(), path: sheet.path.clone(), sheet: Some(sheet), role });
    }

    pub fn add_workbook(&mut self, bytes: &[u8]) -> Result<(), Error> {
        for (name, sheet) in workbook::read(&self.path, bytes)? {
            self.add_sheet(&name, sheet);
        }
        Ok(())
    }

    /// The files of the source, which no output may replace.
    pub fn files(&self) -> Vec<PathBuf> {
        self.pages.iter().map(|page| &page.path).chain([&self.path]).filter(|path| path.is_file()).cloned().collect()
    }

    /// Settles the roles that the names alone do not, and those that mappings give.
    pub fn assign_roles(&mut self, log: &mut Log) {
        let whole = Place::file(&self.path);
        if self.pages.len() > MOST_SHEETS {
            log.fault(whole, format!("has more tables than the limit of {MOST_SHEETS}"));
            self.pages.clear();
        }
        // With no other results beside them, displacements may be prescribed ones.
        let mut results: Vec<_> = self.pages.iter_mut().filter(|page| matches!(page.role, Role::Done)).collect();
        if let [only] = &mut results[..]
            && plain(&only.name).ends_with("displacements")
        {
            only.role = Role::Doubtful(&actions::SETTLEMENTS);
        }
        // People call the loads at the nodes point loads too, so the header decides.
        let at_nodes = Kind { identifying_fields: &[&["node", "y", "z"]], ..loads::KIND };
        for index in [true, false].map(|exactly| self.named(&actions::POINT_LOADS, exactly)).concat() {
            if self.looks_like(index, &at_nodes) && !self.looks_like(index, &actions::POINT_LOADS) {
                self.pages[index].role = Role::Exactly(&loads::KIND);
            }
        }
        for mapping in &self.opener.choices.tables {
            let Some(index) = self.position(&mapping.from) else {
                let absent = Message::new(format!("has no table {:?} to map", mapping.from));
                log.fault(whole, absent.suggesting(&mapping.from, self.pages.iter().map(|page| page.name.as_str())));
                continue;
            };
            match Kind::called(&mapping.to) {
                Some(kind) => self.pages[index].role = Role::Exactly(kind),
                None if mapping.ignores() => {
                    self.pages[index].role = Role::Done;
                    log.assume(whole, format!("The table {:?} was ignored, as asked.", self.pages[index].name));
                }
                None => {
                    let unknown = Message::new(format!("{:?} is not a kind of table", mapping.to));
                    let known = KINDS.iter().map(|kind| kind.name).chain([IGNORE]);
                    log.fault(whole, unknown.suggesting(&mapping.to, known));
                }
            }
        }
    }

    /// The sheet or file with this name, with or without an extension.
    fn position(&self, name: &str) -> Option<usize> {
        let has_file_name = |page: &Page| page.path.file_name().is_some_and(|file| file == name);
        let bare = if has_extension(Path::new(name), &TEXT_EXTENSIONS) { stem(Path::new(name)) } else { name.into() };
        let has_name = |page: &Page| {
            let last_part = page.name.rsplit('-').next().unwrap_or_default();
            [page.name.as_str(), last_part].map(loose).contains(&loose(&bare))
        };
        let find = |test: &dyn Fn(&Page) -> bool| self.pages.iter().position(test);
        find(&has_file_name).or_else(|| find(&|page| page.name == bare)).or_else(|| find(&has_name))
    }

    /// What `--table` must call a page to reach it and no other.
    fn unique_name(&self, index: usize) -> String {
        let Page { name, path, .. } = &self.pages[index];
        let file = path.file_name().filter(|_| self.position(name) != Some(index));
        file.map_or(name.clone(), |file| file.to_string_lossy().into())
    }

    fn open_page(&mut self, index: usize, kind: &Kind, log: &mut Log) -> Option<Table> {
        let page = &mut self.pages[index];
        page.role = Role::Done;
        let sheet =
            page.sheet.take().map_or_else(|| read_sheet(&page.path, self.code_page, kind.name == "sections", log), Ok);
        sheet.and_then(|sheet| self.opener.open(&sheet, &page.name, kind, log)).map_err(|error| log.absorb(error)).ok()
    }

    /// Whether the page's header is that of such a table. A file that is no table at all is none.
    fn looks_like(&self, index: usize, kind: &Kind) -> bool {
        self.page_is(index, |sheet| self.opener.recognises(sheet, &self.pages[index].name, kind))
    }

    fn page_is(&self, index: usize, test: impl Fn(&Sheet) -> bool) -> bool {
        let page = &self.pages[index];
        match &page.sheet {
            Some(sheet) => test(sheet),
            None => read_sheet(&page.path, self.code_page, true, &mut Log::default()).is_ok_and(|sheet| test(&sheet)),
        }
    }

    fn named(&self, wanted: &Kind, exactly: bool) -> Vec<usize> {
        let is_named = |role| match role {
            Role::Exactly(kind) => exactly && kind.name == wanted.name,
            Role::Partly(kind) => !exactly && kind.name == wanted.name,
            _ => false,
        };
        (0..self.pages.len()).filter(|&index| is_named(self.pages[index].role)).collect()
    }

    fn unknown(&self) -> Vec<usize> {
        (0..self.pages.len()).filter(|&index| matches!(self.pages[index].role, Role::Unknown)).collect()
    }

    /// The one table of a kind. `None` if there is none, or after logging a fault.
    pub fn open(&mut self, kind: &'static Kind, log: &mut Log) -> Option<Table> {
        let mut found = self.named(kind, true);
        if found.is_empty() {
            found = self.named(kind, false);
            // A word in a name is too little to go by, unless the table is needed and there is no other.
            if found.len() > 1 || matches!(kind.name, "settings" | "materials" | "groups") {
                found.retain(|&index| self.looks_like(index, kind));
            }
        }
        // Beside `members`, a table called `bars` may be a catalogue.
        let has_usual_name = |index: &usize| plain(&self.pages[*index].name) == plain(kind.name);
        if found.iter().any(has_usual_name) {
            found.retain(has_usual_name);
        }
        let (&first, others) = found.split_first()?;
        for &other in others {
            let (name, path) = (self.unique_name(other), &self.pages[other].path);
            let apart =
                if kind.name == "loads" { ", or with --table NAME=loads for each, to make it a case" } else { "" };
            let hint = format!("join them, or import with --table \"{name}=ignore\"{apart}");
            let cause = format!("gives the {}, as {:?} does", kind.name, self.pages[first].name);
            log.fault(Place::file(path), Message::hinted(cause, hint));
            self.pages[other].role = Role::Done;
        }
        self.open_page(first, kind, log)
    }

    /// Every table of a kind that a mapping has named. There are none if no mapping has.
    pub fn open_all_mapped(&mut self, kind: &Kind, log: &mut Log) -> Vec<Table> {
        let mut targets = self.opener.choices.tables.iter().filter_map(|mapping| Kind::called(&mapping.to));
        let is_mapped = targets.any(|target| target.name == kind.name);
        let found = if is_mapped { self.named(kind, true) } else { Vec::new() };
        found.into_iter().filter_map(|index| self.open_page(index, kind, log)).collect()
    }

    /// Like [`open`](Self::open), and failing that takes the only sheet that has such a header.
    pub fn open_needed(&mut self, kind: &'static Kind, log: &mut Log) -> Option<Table> {
        let faults_before = log.fault_count();
        let named = self.open(kind, log);
        if named.is_some() || log.fault_count() > faults_before {
            return named;
        }
        let mut alike = self.unknown();
        alike.retain(|&index| self.looks_like(index, kind));
        if let [only] = alike[..] {
            let sentence =
                format!("The table {:?} was taken for the {}, by its header.", self.pages[only].name, kind.name);
            log.assume(Place::file(&self.pages[only].path), sentence);
            return self.open_page(only, kind, log);
        }
        let unknown = [self.named(kind, false), self.unknown()].concat();
        let unknown: Vec<&str> = unknown.into_iter().map(|index| self.pages[index].name.as_str()).collect();
        let name = kind.name;
        let lacking = if self.path.is_dir() { format!("{name}.csv") } else { format!("sheet of {name}") };
        let hint = (!unknown.is_empty()).then(|| {
            format!("if it is among {}, rename that, or import with --table \"NAME={name}\"", listed(unknown))
        });
        log.fault(Place::file(&self.path), Message { cause: format!("has no {lacking}"), hint });
        None
    }

    /// The table that a group names as its catalogue, if there is one: a sheet, or a file beside or below the source.
    pub fn open_catalog(&mut self, name: &str, kind: &Kind, log: &mut Log) -> Option<Table> {
        let folder = if self.path.is_dir() { &self.path } else { self.path.parent()? };
        let file = folder.join(name);
        if self.position(name).is_none() && file.is_file() {
            self.add_files(vec![file]);
            return self.open_page(self.pages.len() - 1, kind, log);
        }
        self.open_page(self.position(name)?, kind, log)
    }

    /// The names of the unread sheets that are named as this kind, as a group would give them.
    pub fn names_of(&self, kind: &Kind) -> Vec<String> {
        let named = [self.named(kind, true), self.named(kind, false)].concat();
        named.into_iter().map(|index| self.pages[index].name.clone()).collect()
    }

    /// The kind of table that an unread sheet may be, by a slip in its name, by its header or by its first row.
    fn likely_kind(&self, index: usize) -> Option<&'static Kind> {
        let name = &self.pages[index].name;
        let is_of_results = mentions_results(name);
        let is_candidate = |kind: &&Kind| match kind.name {
            "sections" | "nodes" => false,
            // Tables of results have these headers too.
            "members" | "settlements" => !is_of_results,
            _ => true,
        };
        let candidates = || KINDS.iter().copied().filter(is_candidate);
        let is_misspelt = |kind: &&Kind| kind.name != "members" && nearest(&plain(name), &[kind.name]).is_some();
        let has_forces = || self.page_is(index, |sheet| starts_with_a_force(sheet, &self.opener.node_names));
        let may_be_loads = || loads::names_a_load(name) || (!is_of_results && has_forces());
        candidates()
            .find(is_misspelt)
            .or_else(|| candidates().find(|kind| self.looks_like(index, kind)))
            .or_else(|| may_be_loads().then_some(&loads::KIND))
    }

    /// Refuses each unread sheet that may hold part of the model, and warns of the others.
    pub fn check_unread(&mut self, log: &mut Log) {
        let is_always_needed = |kind: &Kind| {
            matches!(kind.name, "loads" | "combinations" | "limits" | "supports")
                || actions::KINDS.iter().any(|action| action.name == kind.name)
        };
        let mut unread = Vec::new();
        for index in 0..self.pages.len() {
            let meant = match self.pages[index].role {
                Role::Done => continue,
                Role::Doubtful(kind) => Some(kind),
                Role::Exactly(kind) | Role::Partly(kind) if is_always_needed(kind) => Some(kind),
                _ => self.likely_kind(index),
            };
            let (name, path) = (self.unique_name(index), &self.pages[index].path);
            let Some(Kind { name: kind, .. }) = meant else {
                unread.push(name);
                continue;
            };
            let options = format!("--table \"{name}={kind}\" or --table \"{name}=ignore\"");
            let hint = format!("put its rows in the table of {kind}, or import with {options}");
            log.fault(Place::file(path), Message::hinted(format!("is not read, but may hold {kind}"), hint));
        }
        if !unread.is_empty() {
            let cause = format!("these tables are of no known kind, and are not read: {}", listed(unread));
            log.warn(Place::file(&self.path), cause);
        }
    }
}

/// Whether its first row is a node and two or three numbers, as loads are without a header.
fn starts_with_a_force(sheet: &Sheet, nodes: &HashSet<String>) -> bool {
    let mut rows = sheet.separators().into_iter().filter_map(|separator| sheet.records(separator).next());
    rows.any(|row| {
        matches!(row.cells.len(), 3 | 4) && nodes.contains(row.text(0)) && row.cells[1..].iter().all(is_numeric)
    })
}
