//! Reading files within a limit, and writing them whole or not at all.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

/// Above every format's own limit. This one is for input that never ends.
const MOST_BYTES: u64 = 512 << 20;

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let bytes = File::open(path).map_err(anyhow::Error::from).and_then(read_all);
    bytes.with_context(|| format!("cannot read {}", path.display()))
}

pub fn read_standard_input() -> Result<Vec<u8>> {
    read_all(io::stdin()).context("cannot read standard input")
}

fn read_all(source: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MOST_BYTES, "it is larger than the limit for any file, {} MB", MOST_BYTES >> 20);
    Ok(bytes)
}

/// Replaces the file in one step, so that a crash or a full disk leaves the old one.
pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || -> io::Result<()> {
        let Some((mut draft, place)) = draft(path)? else { return fs::write(path, bytes) };
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        draft.persist(place)?;
        Ok(())
    };
    write().with_context(|| format!("cannot write {}", path.display()))
}

/// Fails now, before a long run, if `write` would fail after it.
pub fn check_writable(path: &Path) -> Result<()> {
    draft(path).map(drop).with_context(|| format!("cannot write {}", path.display()))
}

/// A new file, and the place to which it must be moved; `None` for a device or a pipe.
fn draft(path: &Path) -> io::Result<Option<(NamedTempFile, PathBuf)>> {
    let old = fs::metadata(path).ok();
    let place = match &old {
        Some(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Some(old) if !old.is_file() => return Ok(None),
        // A symbolic link stays one.
        Some(_) => fs::canonicalize(path)?,
        None => std::path::absolute(path)?,
    };
    let folder = place.parent().ok_or(io::ErrorKind::InvalidInput)?;
    let draft = tempfile::Builder::new().prefix(".piste-").make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    Ok(Some((draft, place)))
}
