//! The playground page. A [`session::Session`] holds what is being worked on; components draw it.

mod controls;
mod engine;
mod examples;
mod keys;
mod notices;
mod preferences;
mod session;
mod share;
mod sheets;
mod shell;
mod side;
mod source;
mod stage;
mod tour;
mod work;

fn main() {
    std::panic::set_hook(Box::new(|panic| leptos::logging::error!("{panic}")));
    leptos::mount::mount_to_body(shell::App);
}
