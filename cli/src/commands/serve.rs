use std::env;
use std::io::{self, ErrorKind, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpListener};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};

use crate::server::{self, Site};
use crate::terminal::say;

const USUAL_PORT: u16 = 8080;

/// Serve the playground, with the headers that its threads need
#[derive(clap::Args)]
pub struct Args {
    /// The built site [default: `site` beside this program, else `dist`]
    #[arg(value_hint = clap::ValueHint::DirPath)]
    dir: Option<PathBuf>,
    /// The port; 0 takes any that is free [default: 8080, or the next that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The address to listen on; any other than loopback lets other machines in
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    host: IpAddr,
    /// Open the playground in the browser
    #[arg(long)]
    open: bool,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let site = Site::new(&args.dir.clone().map_or_else(find_site, Ok)?)?;
    let listener = listen(args)?;
    let bound = listener.local_addr()?;
    let visited =
        if bound.ip().is_unspecified() { SocketAddr::from((Ipv4Addr::LOCALHOST, bound.port())) } else { bound };
    let address = format!("http://{visited}/");
    writeln!(io::stdout(), "Piste is at {address}")?;
    if !args.host.is_loopback() {
        say("note: browsers on other machines use threads only over HTTPS, so from there the page will use one core");
    }
    if args.open && open::that_detached(&address).is_err() {
        say("note: found no browser to open");
    }
    server::serve(&listener, &site)
}

fn find_site() -> Result<PathBuf> {
    let beside =
        env::current_exe().and_then(|program| program.canonicalize()).map(|program| program.with_file_name("site"));
    beside.into_iter().chain([PathBuf::from("dist")]).find(|folder| folder.join("index.html").is_file()).context(
        "found no site beside this program or in ./dist: name the `site` folder of a release archive, \
         or the `dist` that `cargo xtask build` makes",
    )
}

/// The browser keeps saved work for each port, so the choice is the same each time where it can be.
fn listen(args: &Args) -> Result<TcpListener> {
    let mut port = args.port.unwrap_or(USUAL_PORT);
    loop {
        match TcpListener::bind((args.host, port)) {
            Err(error) if error.kind() == ErrorKind::AddrInUse && args.port.is_none() && port < USUAL_PORT + 100 => {
                port += 1
            }
            result => return result.with_context(|| format!("cannot listen on {}", SocketAddr::new(args.host, port))),
        }
    }
}
