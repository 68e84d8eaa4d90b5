//! Installing tools: Rust programs into a per-user cache, npm packages into the project, and
//! system packages through apt.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::shell::{self, Run, announce, cargo, command, root, which};

const TRUNK_VERSION: &str = "0.21.14";
const CARGO_FUZZ_VERSION: &str = "0.13.2";

/// The folder that holds `trunk`.
pub fn trunk() -> Result<PathBuf> {
    install("trunk", "trunk", TRUNK_VERSION, &["--locked"], "0")
}

/// The folder that holds `wasm-bindgen`, whose version must equal the crate's.
pub fn wasm_bindgen() -> Result<PathBuf> {
    let id = cargo(&["pkgid", "wasm-bindgen"]).read()?;
    let version = id.rsplit_once('@').context("Cargo.lock names no version of wasm-bindgen")?.1;
    install("wasm-bindgen", "wasm-bindgen-cli", version, &["--no-default-features"], "1")
}

/// The folder that holds `cargo-fuzz`.
pub fn cargo_fuzz() -> Result<PathBuf> {
    install("cargo-fuzz", "cargo-fuzz", CARGO_FUZZ_VERSION, &["--locked"], "0")
}

/// Tools are barely optimised, as building them takes far longer than all their runs.
fn install(program: &str, package: &str, version: &str, options: &[&str], opt_level: &str) -> Result<PathBuf> {
    let cache = cache()?;
    let home = cache.join(format!("{program}-{version}"));
    let installed = || home.join("bin").join(format!("{program}{}", env::consts::EXE_SUFFIX)).is_file();
    if !installed() {
        let _lock = shell::lock(&cache.join("install.lock"))?;
        if !installed() {
            announce(format_args!("Installing {program} {version} into {} (once; a few minutes)", home.display()));
            cargo(&["install", package, "--version", version, "--bin", program, "--debug", "--root"])
                .arg(&home)
                .args(options)
                .env_remove("CARGO_TARGET_DIR")
                .env("CARGO_PROFILE_DEV_OPT_LEVEL", opt_level)
                .env("CARGO_PROFILE_DEV_DEBUG", "false")
                .env("CARGO_PROFILE_DEV_DEBUG_ASSERTIONS", "false")
                .run()?;
        }
    }
    Ok(home.join("bin"))
}

fn cache() -> Result<PathBuf> {
    let chosen = env::var_os("XDG_CACHE_HOME").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let base = chosen.or_else(|| Some(env::home_dir()?.join(".cache")));
    Ok(base.context("there is no home folder for the tool cache: set XDG_CACHE_HOME")?.join("piste"))
}

/// Node, with the project's npm packages installed.
pub fn node() -> Result<Command> {
    ensure!(which("node").is_some(), "Node.js 20.19 or later is needed, and `node` is not on the PATH");
    let _lock = shell::lock(&shell::target().join("npm.lock"))?;
    let changed = |path: &str| fs::metadata(root().join(path)).and_then(|file| file.modified()).ok();
    // npm writes its own copy of the lock file last, whenever it installs.
    if changed("node_modules/.package-lock.json") < changed("package-lock.json") {
        announce("Installing npm packages into node_modules");
        let npm = if cfg!(windows) { "npm.cmd" } else { "npm" };
        command(npm).args(["ci", "--ignore-scripts", "--no-audit", "--no-fund"]).run()?;
    }
    Ok(command("node"))
}

/// A script inside an npm package.
pub fn npm_program(script: &str) -> Result<Command> {
    let mut node = node()?;
    node.arg(Path::new("node_modules").join(script));
    Ok(node)
}

pub fn debian_has(packages: &[&str]) -> bool {
    let query = command("dpkg-query").args(["--show", "--showformat=${db:Status-Status} "]).args(packages).output();
    query.is_ok_and(|found| {
        found.status.success() && String::from_utf8_lossy(&found.stdout).split_whitespace().all(|is| is == "installed")
    })
}

/// Says what it is about to install, and asks for a password through sudo if it must.
pub fn apt_install(packages: &[&str]) -> Result<()> {
    let list = packages.join(" ");
    ensure!(which("apt-get").is_some(), "this system has no apt, so please install its equivalent of: {list}");
    announce(format_args!("Installing system packages: apt-get install --no-install-recommends {list}"));
    let as_root = command("id").arg("-u").read()? == "0";
    let apt = |args: &[&str]| {
        let mut apt = command(if as_root { "env" } else { "sudo" });
        apt.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-q"]).args(args);
        apt
    };
    apt(&["update"]).run()?;
    apt(&["install", "--yes", "--no-install-recommends"]).args(packages).run()
}

/// One of our TypeScript programs. Node 20 cannot run those as they are.
pub fn script(source: impl AsRef<Path>) -> Result<Command> {
    let mut node = node()?;
    node.args(["--import", "tsx"]).arg(source.as_ref());
    Ok(node)
}

/// Adds a part of the native toolchain, if `cargo SUBCOMMAND` does not work without it.
pub fn rust_component(subcommand: &str, component: &str) -> Result<()> {
    if cargo(&[subcommand, "--version"]).output()?.status.success() {
        return Ok(());
    }
    announce(format_args!("Adding {component} with rustup"));
    command("rustup").args(["component", "add", component]).run()
}
