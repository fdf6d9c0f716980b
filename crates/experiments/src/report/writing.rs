//! Writing a report's files.

use std::path::Path;

use super::contents::Report;
use super::{export, page};
use crate::error::Error;
use crate::store::{self, files};

impl Report<'_> {
    /// Writes `report.html`, `charts/`, the CSV files, `summary.md` and `summary.tex` in the study's folder.
    ///
    /// # Errors
    /// If the folder is in use, is not a study's, or cannot be written.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let folder = folder.as_ref();
        let _lock = store::lock(folder)?;
        let (html, charts) = page::with_charts(self);
        let table = self.table();
        let write = |name: &str, text: &str| files::write(&folder.join(name), text);
        write(files::RUNS_CSV, &export::runs(self.results))?;
        write(files::SUMMARY_CSV, &export::summary(self.results))?;
        if let Some(readings) = export::readings(self.results) {
            write(files::READINGS_CSV, &readings)?;
        }
        write(files::COMPARISONS_CSV, &export::comparisons(self.results))?;
        write(files::SUMMARY_MARKDOWN, &table.to_markdown())?;
        write(files::SUMMARY_LATEX, &table.to_latex())?;
        write(files::PAGE, &html)?;

        let chart_folder = folder.join(files::CHARTS);
        std::fs::create_dir_all(&chart_folder).map_err(Error::io(&chart_folder))?;
        for (name, svg) in &charts {
            files::write(&chart_folder.join(name), svg)?;
        }
        Ok(())
    }
}
