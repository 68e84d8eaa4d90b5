//! Controls that the page uses in several places.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::HtmlElement;

/// A path in a 20 × 20 box, and whether it is filled.
#[derive(Clone, Copy)]
pub struct Icon(&'static str, bool);

pub const LOGO: Icon = Icon("M10 2.5 3.5 9.5l4.7 4.7M10 2.5l6.5 7-4.7 4.7M10 13.5a2.2 2.2 0 1 0 .01 0", false);
pub const CLOSE: Icon = Icon("M5 5l10 10M15 5 5 15", false);
pub const START: Icon = Icon("M4 4v12M16 10H8m4-4-4 4 4 4", false);
pub const BACK: Icon = Icon("M12.5 4.5 7 10l5.5 5.5", false);
pub const STEP: Icon = Icon("M7.5 4.5 13 10l-5.5 5.5", false);
pub const PLAY: Icon = Icon("M6 4.5v11l9-5.5z", true);
pub const PAUSE: Icon = Icon("M5.5 4.5h2v11h-2zM12.5 4.5h2v11h-2z", true);
pub const RUN: Icon = Icon("M3 5.5v9L9 10zM11.5 5.5v9l6-4.5z", true);
pub const STOP: Icon = Icon("M5.5 5.5h9v9h-9z", true);
pub const THEME: Icon = Icon("M16.5 11.5A7 7 0 1 1 8.5 3.2a5.8 5.8 0 0 0 8 8.3z", false);

pub fn icon(Icon(path, solid): Icon) -> AnyView {
    let class = if solid { "icon solid" } else { "icon" };
    view! { <svg class=class viewBox="0 0 20 20" aria-hidden="true"><path d=path /></svg> }.into_any()
}

/// The first element that matches a selector.
pub fn find(selector: &str) -> Option<HtmlElement> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}

pub fn focus(selector: &str) {
    find(selector).map(|element| element.focus());
}

/// A strip of tabs. Each has the id `tab-` and its label in lower case, which its panel may refer to.
#[component]
pub fn Tabs(label: &'static str, tabs: &'static [&'static str], chosen: RwSignal<&'static str>) -> impl IntoView {
    let arrow = move |event: KeyboardEvent| {
        let here = tabs.iter().position(|tab| *tab == chosen.get()).unwrap_or(0);
        let there = match event.key().as_str() {
            "ArrowRight" => here + 1,
            "ArrowLeft" => here + tabs.len() - 1,
            "Home" => 0,
            "End" => tabs.len() - 1,
            _ => return,
        };
        event.prevent_default();
        chosen.set(tabs[there % tabs.len()]);
        focus(&format!("#{}", tab_id(chosen.get())));
    };
    let tab = move |&tab: &&'static str| {
        view! {
            <button
                role="tab"
                id=tab_id(tab)
                data-testid=tab_id(tab)
                aria-selected=move || (chosen.get() == tab).to_string()
                tabindex=move || if chosen.get() == tab { "0" } else { "-1" }
                on:click=move |_| chosen.set(tab)
            >
                {tab}
            </button>
        }
    };
    view! { <div role="tablist" aria-label=label on:keydown=arrow>{tabs.iter().map(tab).collect_view()}</div> }
}

pub fn tab_id(tab: &str) -> String {
    format!("tab-{}", tab.to_ascii_lowercase())
}

/// A drop-down list whose value is an index into `options`.
#[component]
pub fn Select(
    label: &'static str,
    testid: &'static str,
    options: Vec<String>,
    #[prop(into)] chosen: Signal<usize>,
    #[prop(into)] on_choose: Callback<usize>,
) -> impl IntoView {
    let option = move |(index, text): (usize, String)| {
        view! { <option prop:selected=move || chosen.get() == index>{text}</option> }
    };
    let changed =
        move |event| on_choose.run(event_target::<web_sys::HtmlSelectElement>(&event).selected_index() as usize);
    view! {
        <select aria-label=label title=label data-testid=testid on:change=changed>
            {options.into_iter().enumerate().map(option).collect_view()}
        </select>
    }
}

#[component]
pub fn Check(
    #[prop(into)] label: String,
    #[prop(optional)] testid: Option<&'static str>,
    #[prop(optional)] title: Option<&'static str>,
    #[prop(into)] on: Signal<bool>,
    #[prop(into)] on_change: Callback<bool>,
) -> impl IntoView {
    view! {
        <label class="check" title=title>
            <input
                type="checkbox"
                data-testid=testid
                prop:checked=move || on.get()
                on:change=move |event| on_change.run(event_target_checked(&event))
            />
            {label}
        </label>
    }
}

/// A plain button.
pub fn button(label: &'static str, testid: &'static str, action: impl Fn() + 'static) -> AnyView {
    boxed_button("", label, testid, Box::new(action))
}

/// A button with no border.
pub fn quiet_button(label: &'static str, testid: &'static str, action: impl Fn() + 'static) -> AnyView {
    boxed_button("quiet", label, testid, Box::new(action))
}

fn boxed_button(class: &'static str, label: &'static str, testid: &'static str, action: Box<dyn Fn()>) -> AnyView {
    view! { <button type="button" class=class data-testid=testid on:click=move |_| action()>{label}</button> }
        .into_any()
}
