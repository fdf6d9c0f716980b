//! Joining the folders of a study's shards.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::manifest::{Manifest, RunKey};
use crate::record::Run;
use crate::results::Results;
use crate::store::{Store, manifest_file};

/// Stands between the builds of a study that several have made.
const BUILD_SEPARATOR: &str = "+";

/// Joins the folders of a study's shards.
#[derive(Clone, Debug)]
#[must_use]
pub struct Merge {
    folders: Vec<PathBuf>,
    allow_missing: bool,
    allow_mixed_builds: bool,
}

/// What a merge made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// All runs, each once.
    pub results: Results,
    /// The runs that stood in several folders with the same result, as `problem/solver/run`.
    pub duplicated: Vec<String>,
}

impl Merge {
    /// A merge of these folders, which are only read.
    pub fn new(folders: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { folders: folders.into_iter().map(Into::into).collect(), allow_missing: false, allow_mixed_builds: false }
    }

    /// Sets whether to merge although planned runs are missing.
    pub fn allow_missing(mut self, allow: bool) -> Self {
        self.allow_missing = allow;
        self
    }

    /// Sets whether to merge runs of different builds, as when each machine has compiled its own.
    pub fn allow_mixed_builds(mut self, allow: bool) -> Self {
        self.allow_mixed_builds = allow;
        self
    }

    /// Adds the runs to the study in `out`, or starts one there.
    ///
    /// # Errors
    /// If the folders' settings differ, or runs are missing or have mismatched results. Nothing is then written.
    pub fn write(&self, out: impl AsRef<Path>) -> Result<Merged, Error> {
        let out = out.as_ref();
        let parts = self.read_parts(out)?;
        let manifest = self.joint_manifest(&parts)?;
        let Union { mut runs, duplicated } = Union::of(&parts)?;
        let missing: Vec<_> =
            manifest.keys().filter(|key| !runs.contains_key(key)).map(|key| key.to_string()).collect();
        if !missing.is_empty() && !self.allow_missing {
            return Err(Error::Missing(missing));
        }

        let mut store = Store::open(out, &manifest)?;
        let already_stored = store.runs().to_vec();
        for run in &already_stored {
            runs.remove(&run.key());
        }
        for key in manifest.keys() {
            if let Some(run) = runs.remove(&key) {
                store.add(run.clone())?;
            }
        }
        let (manifest, runs) = store.close()?;
        Ok(Merged { results: Results::new(manifest, runs), duplicated })
    }

    /// The folders to merge, and then `out` if it holds a study already.
    fn read_parts<'a>(&'a self, out: &'a Path) -> Result<Vec<Part<'a>>, Error> {
        let out_holds_a_study = manifest_file::read(out)?.is_some();
        let mut parts = Vec::new();
        for folder in &self.folders {
            parts.push(Part { folder, results: Results::open(folder)?, is_destination: false });
        }
        if out_holds_a_study {
            parts.push(Part { folder: out, results: Results::open(out)?, is_destination: true });
        }
        Ok(parts)
    }

    /// The plan of all parts together, if their settings agree.
    fn joint_manifest(&self, parts: &[Part<'_>]) -> Result<Manifest, Error> {
        let first = parts.first().ok_or_else(|| Error::Invalid("there are no folders to merge".into()))?;
        let mut joint = first.results.manifest.clone();
        let mut builds = Vec::new();
        for part in parts {
            let manifest = &part.results.manifest;
            let mismatch = |difference| Error::Mismatch { folder: part.folder.into(), difference };
            if let Some(difference) = manifest.difference(&joint).or_else(|| manifest.difference_in_detail(&joint)) {
                return Err(mismatch(difference));
            }
            if manifest.build != joint.build && !self.allow_mixed_builds {
                return Err(mismatch("its runs come from a different build".into()));
            }
            joint.extend(manifest);
            builds.extend(manifest.build.split(BUILD_SEPARATOR));
        }
        builds.sort_unstable();
        builds.dedup();
        joint.build = builds.join(BUILD_SEPARATOR);
        Ok(joint)
    }
}

/// One folder in a merge.
struct Part<'a> {
    folder: &'a Path,
    results: Results,
    /// Runs that an earlier merge put in the destination are expected there, and are not reported as duplicated.
    is_destination: bool,
}

/// The runs of all parts, each once.
struct Union<'a> {
    runs: HashMap<RunKey<'a>, &'a Run>,
    duplicated: Vec<String>,
}

impl<'a> Union<'a> {
    fn of(parts: &'a [Part<'_>]) -> Result<Self, Error> {
        let mut runs = HashMap::new();
        let mut duplicated = Vec::new();
        let mut conflicting = Vec::new();
        for part in parts {
            for run in part.results.runs() {
                let Some(earlier) = runs.insert(run.key(), run) else { continue };
                if !earlier.has_same_result(run) {
                    conflicting.push(run.key().to_string());
                } else if !part.is_destination {
                    duplicated.push(run.key().to_string());
                }
            }
        }
        if !conflicting.is_empty() {
            return Err(Error::Conflicting(conflicting));
        }
        Ok(Self { runs, duplicated })
    }
}
