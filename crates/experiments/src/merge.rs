//! Joining the folders of a study's shards.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use crate::error::Error;
use crate::manifest::Manifest;
use crate::results::Results;
use crate::store::{Store, manifest_file};

/// Stands between the builds of a study that several have made.
const BUILD_SEPARATOR: &str = "+";

/// Joins the folders of a study's shards.
#[derive(Clone, Debug, Default)]
pub struct Merge {
    /// The folders, which are only read.
    pub folders: Vec<PathBuf>,
    /// Whether to merge although planned runs are missing.
    pub allow_missing: bool,
    /// Whether to merge runs of different builds, as when each machine has compiled its own.
    pub allow_mixed_builds: bool,
}

/// What a merge made.
#[derive(Clone, Debug)]
pub struct Merged {
    /// All runs, each once.
    pub results: Results,
    /// The runs that stood in several folders with the same result, as `problem/solver/run`.
    pub duplicated: Vec<String>,
}

impl Merge {
    /// Adds the runs to the study in `out`, or starts one there.
    ///
    /// # Errors
    /// If the folders' settings differ, or runs are missing or have mismatched results. Nothing is then written.
    pub fn write(&self, out: impl AsRef<Path>) -> Result<Merged, Error> {
        let out = out.as_ref();
        let earlier = manifest_file::read(out)?.map(|_| Results::open(out)).transpose()?;
        let shards: Vec<_> = self.folders.iter().map(Results::open).collect::<Result<_, _>>()?;
        let parts = self.folders.iter().map(PathBuf::as_path).chain([out]).zip(shards.iter().chain(&earlier));
        let manifest = self.joint_manifest(&parts.collect::<Vec<_>>())?;

        let mut runs = HashMap::new();
        let mut duplicated = Vec::new();
        let mut conflicting = Vec::new();
        for run in shards.iter().flat_map(Results::runs) {
            match runs.insert(run.key(), run) {
                Some(other) if other.has_same_result(run) => duplicated.push(run.key().to_string()),
                Some(_) => conflicting.push(run.key().to_string()),
                None => {}
            }
        }
        // Runs that an earlier merge put in `out` are expected there, and are not reported as duplicated.
        for run in earlier.iter().flat_map(Results::runs) {
            if runs.insert(run.key(), run).is_some_and(|other| !other.has_same_result(run)) {
                conflicting.push(run.key().to_string());
            }
        }
        if !conflicting.is_empty() {
            return Err(Error::Conflicting(conflicting));
        }
        let missing: Vec<_> =
            manifest.keys().filter(|key| !runs.contains_key(key)).map(|key| key.to_string()).collect();
        if !missing.is_empty() && !self.allow_missing {
            return Err(Error::Missing(missing));
        }

        let mut store = Store::open(out, &manifest)?;
        let already_stored = store.log.runs.clone();
        for run in &already_stored {
            runs.remove(&run.key());
        }
        for run in manifest.keys().filter_map(|key| runs.remove(&key)) {
            store.log.add(run.clone())?;
        }
        Ok(Merged { results: Results::new(store.manifest, store.log.close()?), duplicated })
    }

    /// The plan of all these folders together, if their settings agree.
    fn joint_manifest(&self, parts: &[(&Path, &Results)]) -> Result<Manifest, Error> {
        let (_, first) = parts.first().ok_or_else(|| Error::Invalid("there are no folders to merge".into()))?;
        let mut joint = first.manifest.clone();
        let mut builds = BTreeSet::new();
        for &(folder, Results { manifest, .. }) in parts {
            let mismatch = |difference| Error::Mismatch { folder: folder.into(), difference };
            if let Some(difference) = manifest.difference(&joint).or_else(|| manifest.difference_in_detail(&joint)) {
                return Err(mismatch(difference));
            }
            if manifest.build != joint.build && !self.allow_mixed_builds {
                return Err(mismatch("its runs come from a different build".into()));
            }
            joint.extend(manifest);
            builds.extend(manifest.build.split(BUILD_SEPARATOR));
        }
        joint.build = Vec::from_iter(builds).join(BUILD_SEPARATOR);
        Ok(joint)
    }
}
