//! The pane under the editor.

mod breakpoints;
mod options;
mod result;
mod trace;

use leptos::prelude::*;
use picture::Picture;

use crate::controls::{Tabs, tab_id};

const TABS: [&str; 4] = ["Result", "Trace", "Breakpoints", "Options"];

#[component]
pub fn SidePane(picture: Picture) -> impl IntoView {
    let chosen = RwSignal::new(TABS[0]);
    let body = move || match chosen.get() {
        "Result" => view! { <result::ResultPanel /> }.into_any(),
        "Trace" => view! { <trace::TracePanel picture /> }.into_any(),
        "Breakpoints" => view! { <breakpoints::BreakpointPanel /> }.into_any(),
        _ => view! { <options::OptionPanel /> }.into_any(),
    };
    view! {
        <section class="panel side" aria-label="Details">
            <Tabs label="Details" tabs=&TABS chosen />
            <div class="stack" role="tabpanel" tabindex="0" aria-labelledby=move || tab_id(chosen.get())>{body}</div>
        </section>
    }
}
