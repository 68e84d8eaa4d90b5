//! Building the page: Trunk for the app, worker and styles; then the engine and the scripts.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::compiler::Compiler;
use crate::shell::{self, Run, announce, cargo};
use crate::{engine, publish, tools};

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Fast,
    Release,
}

impl Profile {
    /// As in Cargo.toml.
    pub fn name(self) -> &'static str {
        match self {
            Profile::Fast => "web-dev",
            Profile::Release => "web",
        }
    }

    /// The page that ships has a standard library built for size, and panics without a message.
    /// That takes a tenth off the download.
    pub fn environment(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let small = [
            ("RUSTC_BOOTSTRAP", "1"),
            ("CARGO_UNSTABLE_BUILD_STD", "std,panic_abort"),
            ("CARGO_UNSTABLE_BUILD_STD_FEATURES", "optimize_for_size"),
            (
                "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS",
                "-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none",
            ),
        ];
        small.into_iter().filter(move |_| self == Profile::Release)
    }
}

pub fn default_folder() -> PathBuf {
    shell::target().join("site")
}

pub fn build(profile: Profile, out: &Path) -> Result<()> {
    publish::check_replaceable(out)?;
    let compiler = Compiler::find()?;
    // Trunk runs offline, so that it uses our tools, and passes that on to cargo.
    cargo(&["fetch", "--quiet"]).run()?;
    let folders = [tools::trunk()?, tools::wasm_bindgen()?];

    let _lock = shell::lock(&shell::target().join("site.lock"))?;
    let stage = shell::target().join("stage");
    announce("Building the page");
    let mut trunk = compiler.program("trunk", &folders)?;
    trunk.args(["build", "--cargo-profile", profile.name(), "--dist"]).arg(&stage);
    trunk.envs(profile.environment()).env_remove("NO_COLOR").run()?;
    announce("Building the engine");
    fs::copy(engine::build(&compiler)?, stage.join("arena_core.wasm"))?;

    if profile == Profile::Release {
        for (module, level) in [("app_bg.wasm", "-Oz"), ("worker_bg.wasm", "-Oz"), ("arena_core.wasm", "-Os")] {
            optimise(&stage.join(module), level)?;
        }
    }
    let minify = (profile == Profile::Release).then_some("--minify");
    tools::script("web/hosting/assemble.ts")?.arg(&stage).args(minify).run()?;
    publish::replace(&stage, out)
}

/// Serves until it is interrupted. For someone at a terminal, it also opens the browser.
pub fn serve(profile: Profile, port: Option<u16>) -> Result<()> {
    build(profile, &default_folder())?;
    announce("Building the server");
    let mut server = cargo(&["run", "--package", "piste", "--", "serve"]);
    server.arg(default_folder()).args(port.map(|port| format!("--port={port}")));
    server.args(io::stdout().is_terminal().then_some("--open")).run()
}

/// Runs wasm-opt in place. It is slow, so its last result for each module is kept.
fn optimise(module: &Path, level: &str) -> Result<()> {
    // Copies of one generic function compress well only if they stay whole and lie side by side.
    const FOR_GZIP: [&str; 4] = [
        "--one-caller-inline-max-function-size=20",
        "--reorder-functions-by-name",
        "--strip-debug",
        "--strip-producers",
    ];
    let name = module.file_name().context("a module has a name")?;
    let mut hasher = DefaultHasher::new();
    (fs::read(module)?, level, FOR_GZIP, fs::read(shell::root().join("node_modules/binaryen/package.json")).ok())
        .hash(&mut hasher);
    let folder = shell::target().join("wasm-opt").join(name);
    let kept = folder.join(format!("{:016x}", hasher.finish()));
    if !kept.exists() {
        announce(format_args!("Optimising {}", name.display()));
        shell::remove_folder(&folder)?;
        fs::create_dir_all(&folder)?;
        let partial = folder.join("partial");
        let mut wasm_opt = tools::npm_program("binaryen/bin/wasm-opt")?;
        wasm_opt.arg(module).arg(level).args(FOR_GZIP).arg("--output").arg(&partial).run()?;
        fs::rename(partial, &kept)?;
    }
    fs::copy(kept, module)?;
    Ok(())
}
