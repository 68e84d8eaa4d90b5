//! Putting a finished site in place, so that nobody is served half of one.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::shell::remove_folder;

/// Refuses a folder that holds anything but an earlier build.
pub fn check_replaceable(out: &Path) -> Result<()> {
    let empty = !out.exists() || fs::read_dir(out).is_ok_and(|mut files| files.next().is_none());
    let ours = fs::read_to_string(out.join("index.html")).is_ok_and(|page| page.contains("name=\"piste-build\""));
    ensure!(empty || ours, "{} is not a built site, and will not be replaced", out.display());
    Ok(())
}

pub fn replace(site: &Path, out: &Path) -> Result<()> {
    let (new, old) = (out.with_added_extension("piste-new"), out.with_added_extension("piste-old"));
    remove_folder(&new)?;
    remove_folder(&old)?;
    copy_files(site, &new)?;
    if out.exists() {
        fs::rename(out, &old)?;
    }
    fs::rename(&new, out).with_context(|| format!("cannot create {}", out.display()))?;
    remove_folder(&old)
}

/// A site has no subfolders.
pub fn copy_files(from: &Path, to: &Path) -> Result<()> {
    fs::create_dir_all(to).with_context(|| format!("cannot create {}", to.display()))?;
    for file in fs::read_dir(from)? {
        let file = file?;
        fs::copy(file.path(), to.join(file.file_name())).with_context(|| format!("cannot copy {:?}", file.path()))?;
    }
    Ok(())
}
