//! Censuses as JSON.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use formats::{Decoded, File};
use serde_json::Deserializer;
use survey::{Census, CensusFile, Stamp};

use crate::files;

/// The censuses that follow each other in a file, each with a name for errors.
pub fn read(name: &str, bytes: &[u8]) -> Result<Vec<(String, Census)>> {
    let File::Source(Decoded { text, .. }) = formats::open(bytes).with_context(|| format!("{name} is not a census"))?
    else {
        bail!("{name} is a link or a snapshot, not a census");
    };
    let mut files = Deserializer::from_str(&text).into_iter::<CensusFile>();
    let mut censuses = Vec::new();
    for stamp in Deserializer::from_str(&text).into_iter::<Stamp>() {
        let name = if censuses.is_empty() { name.into() } else { format!("{name} (census {})", censuses.len() + 1) };
        let stamp =
            stamp.with_context(|| format!("{name} is not a whole census in JSON, as --json and --file write it"))?;
        stamp.check().context(name.clone())?;
        let file =
            files.next().expect("each stamp is part of a value").with_context(|| format!("{name} is damaged"))?;
        censuses.push((name.clone(), file.open().context(name)?));
    }
    ensure!(!censuses.is_empty(), "{name} is empty");
    Ok(censuses)
}

/// One line.
pub fn json(census: &Census) -> Result<String> {
    Ok(serde_json::to_string(&CensusFile::report(census))? + "\n")
}

pub fn write(file: &Path, census: &Census) -> Result<()> {
    files::write(file, json(census)?.as_bytes())
}
