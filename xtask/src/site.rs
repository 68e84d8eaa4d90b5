//! Building the page: Trunk for the app, worker and styles; then the engine and the scripts.

use std::fs;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::compiler::Compiler;
use crate::shell::{self, Run, announce, cargo};
use crate::shrink::shrink;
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
                "-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none -Ctarget-feature=+simd128",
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
            shrink(&stage.join(module), level)?;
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
