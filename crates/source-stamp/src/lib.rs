#![doc = include_str!("../README.md")]

use std::path::Path;
use std::{env, fs, io};

use walkdir::WalkDir;
use xxhash_rust::xxh3::Xxh3;

/// For a build script: writes the stamp of the crate's version and of the source in these folders to `stamp.rs` in
/// `OUT_DIR`, as a `u32`.
///
/// A folder that is not there is passed over. A crate from a registry has no others beside it, and its version alone fixes
/// their source.
///
/// # Errors
/// If a source file cannot be read, or the stamp cannot be written.
pub fn write(folders: &[impl AsRef<Path>]) -> io::Result<()> {
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("only a build script can write a stamp"))?;
    let mut stamp = Xxh3::new();
    stamp.update(env::var("CARGO_PKG_VERSION").unwrap_or_default().as_bytes());
    for folder in folders.iter().map(AsRef::as_ref).filter(|folder| folder.is_dir()) {
        // This is how a build script speaks to Cargo.
        println!("cargo::rerun-if-changed={}", folder.display());
        stamp.update(&stamp_of(folder)?.to_le_bytes());
    }
    fs::write(Path::new(&out).join("stamp.rs"), format!("{}_u32", stamp.digest() as u32))
}

/// Neither the folder's own path nor the line endings count, so every checkout of one source has the same stamp.
fn stamp_of(folder: &Path) -> io::Result<u32> {
    let mut hash = Xxh3::new();
    for entry in WalkDir::new(folder).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            hash.update(fs::read_to_string(path)?.replace("\r\n", "\n").as_bytes());
        }
    }
    Ok(hash.digest() as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stamp_follows_the_source_and_not_its_place_or_line_endings() {
        let stamp = |source: &str| {
            let folder = tempfile::tempdir().unwrap();
            fs::create_dir(folder.path().join("inner")).unwrap();
            fs::write(folder.path().join("inner/state.rs"), source).unwrap();
            stamp_of(folder.path()).unwrap()
        };
        assert_eq!(stamp("struct State(u32);\n"), stamp("struct State(u32);\r\n"));
        assert_ne!(stamp("struct State(u32);\n"), stamp("struct State(f32);\n"));
    }
}
