//! The page's dialogs, of which one is open at a time.

mod export;
mod files;
mod gallery;
mod help;
mod reference;

use leptos::ev::MouseEvent;
use leptos::html::Dialog;
use leptos::prelude::*;
use picture::Picture;

use crate::controls::{CLOSE, icon};
use crate::tour::Tour;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sheet {
    Gallery,
    Reference,
    Files,
    Export,
    Help,
}

impl Sheet {
    fn title(self) -> &'static str {
        match self {
            Sheet::Gallery => "Examples",
            Sheet::Reference => "The birds, and the rest of the prelude",
            Sheet::Files => "Files",
            Sheet::Export => "Export",
            Sheet::Help => "Help",
        }
    }
}

#[component]
pub fn Sheets(sheet: RwSignal<Option<Sheet>>, picture: Picture, tour: Tour) -> impl IntoView {
    let dialog = NodeRef::<Dialog>::new();
    let close = Callback::new(move |()| {
        dialog.get_untracked().inspect(|dialog| dialog.close());
        sheet.set(None);
    });
    Effect::new(move || {
        if let (Some(_), Some(dialog)) = (sheet.get(), dialog.get()) {
            drop(dialog.show_modal());
        }
    });
    let body = move || {
        Some(match sheet.get()? {
            Sheet::Gallery => view! { <gallery::Gallery close /> }.into_any(),
            Sheet::Reference => view! { <reference::Reference /> }.into_any(),
            Sheet::Files => view! { <files::Files close /> }.into_any(),
            Sheet::Export => view! { <export::Export picture /> }.into_any(),
            Sheet::Help => view! { <help::Help tour close sheet /> }.into_any(),
        })
    };
    let on_backdrop = move |event: MouseEvent| {
        let Some(frame) = dialog.get().map(|dialog| dialog.get_bounding_client_rect()) else { return };
        let (x, y) = (f64::from(event.client_x()), f64::from(event.client_y()));
        if !((frame.left()..=frame.right()).contains(&x) && (frame.top()..=frame.bottom()).contains(&y)) {
            close.run(());
        }
    };
    view! {
        <dialog
            node_ref=dialog
            aria-labelledby="sheet-title"
            class:narrow=move || matches!(sheet.get(), Some(Sheet::Files | Sheet::Export | Sheet::Help))
            on:close=move |_| if dialog.get().is_some_and(|dialog| !dialog.open()) { sheet.set(None) }
            on:mousedown=on_backdrop
        >
            <div class="sheet-title row">
                <h2 id="sheet-title">{move || sheet.get().map(Sheet::title)}</h2>
                <button class="quiet push" aria-label="Close" on:click=move |_| close.run(())>{icon(CLOSE)}</button>
            </div>
            <div class="sheet stack">{body}</div>
        </dialog>
    }
}
