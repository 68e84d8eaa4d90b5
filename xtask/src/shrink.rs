//! Making a wasm module small once it is gzipped.
//!
//! gzip finds a repeat only within 32 KB, and Rust's generics leave many near copies of a function
//! far apart. So after wasm-opt has done its work, each function is moved next to the one most like it.

use std::collections::HashMap;
use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

use anyhow::{Context, Result};
use wasm_encoder::{NameMap, NameSection, Section};
use wasmparser::{Parser, Payload, TypeRef};

use crate::shell::{self, Run, announce};
use crate::tools;

/// Functions are alike in so far as they share runs of this many bytes.
const RUN: usize = 6;
/// A run that more functions than this have says little about any of them.
const COMMON: usize = 60;

/// Optimises a module in place. That is slow, so the last result for each module is kept.
pub fn shrink(module: &Path, level: &str) -> Result<()> {
    let name = module.file_name().context("a module has a name")?;
    let mut hasher = DefaultHasher::new();
    let tool = fs::read(shell::root().join("node_modules/binaryen/package.json")).ok();
    (fs::read(module)?, level, tool, include_str!("shrink.rs")).hash(&mut hasher);
    let folder = shell::target().join("wasm-opt").join(name);
    let kept = folder.join(format!("{:016x}", hasher.finish()));
    if !kept.exists() {
        announce(format_args!("Optimising {}", name.display()));
        shell::remove_folder(&folder)?;
        fs::create_dir_all(&folder)?;
        let partial = folder.join("partial");
        // A copy that is inlined is no longer like the others.
        wasm_opt(module, &[level, "--one-caller-inline-max-function-size=20", "--strip-producers"], &partial)?;
        fs::write(&partial, named_by_likeness(fs::read(&partial)?)?)?;
        wasm_opt(&partial, &["--reorder-functions-by-name"], &partial)?;
        fs::rename(partial, &kept)?;
    }
    fs::copy(kept, module)?;
    Ok(())
}

fn wasm_opt(input: &Path, passes: &[&str], output: &Path) -> Result<()> {
    tools::npm_program("binaryen/bin/wasm-opt")?.arg(input).args(passes).arg("--output").arg(output).run()
}

/// Gives a module that has no names the ones by which wasm-opt will sort its functions.
fn named_by_likeness(mut module: Vec<u8>) -> Result<Vec<u8>> {
    let (mut imported, mut bodies) = (0, Vec::new());
    for payload in Parser::new(0).parse_all(&module) {
        match payload? {
            Payload::ImportSection(imports) => {
                let is_function = |import: &wasmparser::Import| matches!(import.ty, TypeRef::Func(_));
                imported += imports.into_imports().flatten().filter(is_function).count() as u32;
            }
            Payload::CodeSectionEntry(body) => bodies.push(body.as_bytes()),
            _ => {}
        }
    }
    let (mut names, mut section) = (NameMap::new(), NameSection::new());
    (imported..).zip(places(&bodies)).for_each(|(index, place)| names.append(index, &format!("f{place:06}")));
    section.functions(&names);
    section.append_to(&mut module);
    Ok(module)
}

/// The place of each body in a walk that always goes on to the likest of those that are left.
fn places(bodies: &[&[u8]]) -> Vec<usize> {
    let mut holders: HashMap<&[u8], Vec<usize>> = HashMap::new();
    for (at, body) in bodies.iter().enumerate() {
        for run in body.windows(RUN) {
            let holders = holders.entry(run).or_default();
            holders.extend((holders.last() != Some(&at)).then_some(at));
        }
    }
    let (mut places, mut next) = (vec![None; bodies.len()], None);
    for place in 0..bodies.len() {
        let Some(at) = next.or_else(|| places.iter().position(Option::is_none)) else { break };
        places[at] = Some(place);
        let mut shared: HashMap<usize, usize> = HashMap::new();
        for run in bodies[at].windows(RUN) {
            // A run that the body repeats counts once.
            let Some(others) = holders.get_mut(run) else { continue };
            let Ok(own) = others.binary_search(&at) else { continue };
            others.remove(own);
            others.iter().filter(|_| others.len() < COMMON).for_each(|&other| *shared.entry(other).or_default() += 1);
        }
        let likeness = |(other, runs): (usize, usize)| ((runs << 20) / (bodies[at].len() + bodies[other].len()), other);
        next = shared.into_iter().map(likeness).max().map(|(_, other)| other);
    }
    places.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn like_bodies_become_neighbours() {
        let bodies = ["the quick brown fox", "lorem ipsum dolor", "x", "the quick brown cat", "lorem ipsum amet"];
        assert_eq!(places(&bodies.map(str::as_bytes)), [0, 2, 4, 1, 3]);
    }
}
