//! The program that is being worked on, and its reduction.

use std::time::Duration;

use engine_link::Link;
use formats::Snapshot;
use leptos::prelude::*;
use page_kit::now;
use playback::{Breakpoints, Course, Player, Point, Script, Status, View};
use syntax::{Diagnostic, Names, Notation, Options};
use term_graph::{Count, Graph};

use crate::preferences::Preferences;
use crate::work::Document;

/// A text is read at each keystroke unless it has more bytes than this, or last took longer than
/// this many milliseconds. Then it is read when typing pauses.
const QUICK_BYTES: usize = 20_000;
const QUICK_READ: f64 = 30.0;
const TYPING_PAUSE: Duration = Duration::from_millis(300);
/// The most bytes of editor text that stand for the term of a snapshot with no program.
const SNAPSHOT_TEXT: usize = 1 << 20;

/// What the parser made of the text.
#[derive(Clone, Default, PartialEq)]
pub struct Reading {
    pub errors: Vec<Diagnostic>,
    pub notes: Vec<Diagnostic>,
    /// The notation that was found, and the term as it was understood.
    pub understood: Option<(Notation, String)>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Drawing {
    #[default]
    Graph,
    Tree,
    Paths,
}

impl Drawing {
    pub const ALL: [Drawing; 3] = [Drawing::Graph, Drawing::Tree, Drawing::Paths];

    /// As links spell it.
    pub fn name(self) -> &'static str {
        match self {
            Drawing::Graph => "graph",
            Drawing::Tree => "tree",
            Drawing::Paths => "paths",
        }
    }
}

#[derive(Clone, Copy)]
pub struct Session {
    pub document: RwSignal<Document>,
    /// Fires when the document is replaced, and not when it is edited.
    pub opened: Trigger,
    pub reading: RwSignal<Reading>,
    pub view: RwSignal<View>,
    pub status: Memo<Status>,
    pub playing: Memo<bool>,
    pub at: Memo<Option<Point>>,
    /// Whether the player has been busy for long enough to say so.
    pub slow: RwSignal<bool>,
    /// Milliseconds that the last run took.
    pub run_time: RwSignal<Option<f64>>,
    pub drawing: RwSignal<Drawing>,
    pub result_only: RwSignal<bool>,
    pub breakpoints: RwSignal<Breakpoints>,
    pub preferences: Preferences,
    /// The step at which the editor's text stands: not 0 for a snapshot that came with no program.
    text_step: StoredValue<u64>,
    player: StoredValue<Player, LocalStorage>,
    postponed_read: StoredValue<Option<TimeoutHandle>>,
    last_read_time: StoredValue<f64>,
}

impl Session {
    pub fn new(link: Link) -> Session {
        let (view, run_time, run_began) = (RwSignal::new(View::default()), RwSignal::new(None), StoredValue::new(None));
        let publish = move |next: View| {
            match (next.status == Status::Running, run_began.get_value()) {
                (true, None) => run_began.set_value(Some(now())),
                (false, Some(began)) => {
                    run_began.set_value(None);
                    run_time.set(Some(now() - began));
                }
                _ => {}
            }
            view.set(next);
        };
        let session = Session {
            document: RwSignal::default(),
            opened: Trigger::new(),
            reading: RwSignal::default(),
            view,
            status: Memo::new(move |_| view.read().status.clone()),
            playing: Memo::new(move |_| view.read().playing),
            at: Memo::new(move |_| view.read().at.clone()),
            slow: RwSignal::new(false),
            run_time,
            drawing: RwSignal::default(),
            result_only: RwSignal::new(false),
            breakpoints: RwSignal::default(),
            preferences: Preferences::load(),
            text_step: StoredValue::new(0),
            player: StoredValue::new_local(Player::new(link.clone(), publish)),
            postponed_read: StoredValue::new(None),
            last_read_time: StoredValue::new(0.0),
        };
        Effect::new(move || {
            if link.mode().is_some() {
                session.player().recover();
            }
        });
        Effect::new(move || session.player().set_breakpoints(session.breakpoints.get()));
        session.tick_while_active();
        session
    }

    pub fn player(self) -> Player {
        self.player.get_value()
    }

    /// Gives the player a tick each frame for as long as it has use for one.
    fn tick_while_active(self) {
        const SLOW: f64 = 200.0;
        fn frame(session: Session, ticking: StoredValue<bool>, busy_since: f64) {
            let (busy, playing) = session.view.with_untracked(|view| (view.status.is_busy(), view.playing));
            let slow = busy && now() - busy_since > SLOW;
            session.slow.maybe_update(|was| std::mem::replace(was, slow) != slow);
            ticking.set_value(busy || playing);
            if busy || playing {
                session.player().tick(now(), untrack(|| session.preferences.steps_a_second()));
                let busy_since = if busy { busy_since } else { now() };
                request_animation_frame(move || frame(session, ticking, busy_since));
            }
        }
        let ticking = StoredValue::new(false);
        Effect::new(move || {
            let active = self.status.read().is_busy() | self.playing.get();
            if active && !ticking.get_value() {
                ticking.set_value(true);
                request_animation_frame(move || frame(self, ticking, now()));
            }
        });
    }

    pub fn run(self) {
        self.player().run(self.result_only.get_untracked());
    }

    pub fn play_or_pause(self) {
        if self.playing.get_untracked() {
            self.player().pause();
        } else if self.status.read_untracked().is_busy() && self.slow.get_untracked() {
            self.player().stop();
        } else {
            self.player().play();
        }
    }

    /// Takes an edit of the text or the options, and starts again from step 0.
    pub fn revise(self, document: Document) {
        self.document.set(document);
        let strategy = self.view.read_untracked().course.strategy;
        self.begin(Course { strategy, choices: Vec::new() });
        if self.document.read_untracked().text.len() > QUICK_BYTES || self.last_read_time.get_value() > QUICK_READ {
            self.reading.set(Reading::default());
            self.postponed_read.set_value(set_timeout_with_handle(move || self.read(), TYPING_PAUSE).ok());
        } else {
            self.read();
        }
    }

    /// Shows another program, at the step and in the view that the link gives.
    pub fn open(self, link: formats::Link) {
        let formats::Link { source, options, strategy, choices, step, view, .. } = link;
        self.replace(Document::new(&source, options), Course { strategy, choices });
        self.drawing.set(Drawing::ALL.into_iter().find(|drawing| drawing.name() == view).unwrap_or_default());
        self.read();
        if step > 0 {
            self.player().open_at(step);
        }
    }

    /// Goes on from a snapshot. `None` if it holds no sound term.
    pub fn resume(self, snapshot: Snapshot) -> Option<()> {
        let Snapshot { term, steps, strategy, source } = snapshot;
        let program = source.as_ref().and_then(|(text, options)| syntax::parse(text, *options).ok());
        let script = Script::resumed(&term, steps, program)?;
        let text_step = if source.is_some() { 0 } else { steps.and_then(Count::exact).unwrap_or(0) };
        let (text, options) = source.or_else(|| {
            let mut graph = Graph::new();
            let root = *term.unpack(&mut graph).ok()?.first()?;
            let text = syntax::write(&graph, root, Notation::Piste, SNAPSHOT_TEXT)
                .unwrap_or_else(|_| syntax::show_shared(&graph, root, &Names::default(), SNAPSHOT_TEXT));
            Some((text, Options::default()))
        })?;
        self.replace(Document::new(&text, options), Course { strategy, choices: Vec::new() });
        self.text_step.set_value(text_step);
        self.reading.set(Reading::default());
        self.player().load(script);
        Some(())
    }

    /// Whether the editor's text and the strategy alone lead to the term in view.
    pub fn follows_from_text(self) -> bool {
        self.text_step.get_value() == 0 && self.view.read_untracked().course.choices.is_empty()
    }

    /// The link that opens what is in view.
    pub fn link(self) -> formats::Link {
        let (view, offset) = (self.view.read_untracked(), self.text_step.get_value());
        let step = view.at.as_ref().filter(|_| view.status != Status::Loading).and_then(Point::exact_step);
        let mut choices = view.course.choices.clone();
        choices.iter_mut().for_each(|choice| choice.step -= offset);
        formats::Link {
            strategy: view.course.strategy,
            choices,
            step: step.unwrap_or(0).saturating_sub(offset),
            view: Some(self.drawing.get_untracked())
                .filter(|&it| it != Drawing::Graph)
                .map_or("", Drawing::name)
                .into(),
            ..self.document.get_untracked().into()
        }
    }

    fn replace(self, document: Document, course: Course) {
        self.document.set(document);
        self.opened.notify();
        self.breakpoints.set(Breakpoints::default());
        self.begin(course);
    }

    fn begin(self, course: Course) {
        if let Some(timeout) = self.postponed_read.write_value().take() {
            timeout.clear();
        }
        self.text_step.set_value(0);
        self.player().expect(course);
    }

    fn read(self) {
        let began = now();
        let parsed = self.document.with_untracked(|Document { text, options }| {
            (!text.trim().is_empty() || options.notation != Notation::Auto).then(|| syntax::parse(text, *options))
        });
        match parsed.unwrap_or(Err(Vec::new())) {
            Ok(program) => {
                let understood = Some((program.notation, program.reading.clone()));
                self.reading.set(Reading { errors: Vec::new(), notes: program.notes.clone(), understood });
                self.player().load(Script::new(program));
            }
            Err(errors) => {
                self.reading.set(Reading { errors, ..Reading::default() });
                self.player().clear();
            }
        }
        self.last_read_time.set_value(now() - began);
    }
}
