use std::collections::HashMap;
use std::path::{Path, PathBuf};

use crate::record::label;
use crate::store::{Store, manifest_file};
use crate::{Error, Results, Run};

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
        let earlier = manifest_file::read(out)?.map(|_| out);
        let folders: Vec<&Path> = self.folders.iter().map(PathBuf::as_path).chain(earlier).collect();
        let parts: Vec<Results> = folders.iter().map(Results::open).collect::<Result<_, _>>()?;
        let mut manifest =
            parts.first().ok_or_else(|| Error::Invalid("there are no folders to merge".into()))?.manifest.clone();
        let mut builds = Vec::new();
        for (folder, Results { manifest: other, .. }) in folders.iter().zip(&parts) {
            let mixed = (other.build != manifest.build && !self.allow_mixed_builds)
                .then(|| "its runs come from a different build".into());
            if let Some(difference) =
                other.difference(&manifest).or_else(|| other.difference_in_detail(&manifest)).or(mixed)
            {
                return Err(Error::Mismatch { folder: folder.into(), difference });
            }
            manifest.extend(other);
            builds.extend(other.build.split('+'));
        }
        builds.sort_unstable();
        builds.dedup();
        manifest.build = builds.join("+");

        let (mut runs, mut duplicated, mut conflicting) = (HashMap::new(), Vec::new(), Vec::new());
        for (index, run) in
            parts.iter().enumerate().flat_map(|(index, part)| part.runs().iter().map(move |run| (index, run)))
        {
            match runs.insert(run.key(), run) {
                Some(other) if *other != (Run { seconds: other.seconds, ..run.clone() }) => {
                    conflicting.push(label(run.key()))
                }
                Some(_) if index < self.folders.len() => duplicated.push(label(run.key())),
                _ => {}
            }
        }
        let missing: Vec<_> = manifest.keys().filter(|key| !runs.contains_key(key)).map(label).collect();
        if !conflicting.is_empty() {
            return Err(Error::Conflicting(conflicting));
        }
        if !missing.is_empty() && !self.allow_missing {
            return Err(Error::Missing(missing));
        }
        let mut store = Store::open(out, &manifest)?;
        let stored = store.runs().to_vec();
        stored.iter().for_each(|run| _ = runs.remove(&run.key()));
        manifest.keys().filter_map(|key| runs.remove(&key)).try_for_each(|run| store.add(run.clone()))?;
        let (manifest, runs) = store.close()?;
        Ok(Merged { results: Results::new(manifest, runs), duplicated })
    }
}
