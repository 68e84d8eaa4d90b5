//! One term on its way to a normal form: what `eval` and `trace` share.

mod origin;
mod stop;

use std::time::{Duration, Instant};

use anyhow::{Result, anyhow, ensure};
use arena_core::Engine;
use formats::{Choice, Snapshot};
use phrases::{counted, grouped, whole_number};
use protocol::{Checkpoint, Host, JobId, Outcome, Reduce, Refusal, Report, Request, Status, Value};
use syntax::Names;
use term_graph::{Count, Graph, NodeId, Packed, Strategy, Terms, reachable};

pub use self::origin::{Origin, strategy_parser};
pub use self::stop::Stop;
use crate::engine::EngineOptions;
use crate::input::Input;
use crate::terminal::ProgressLine;
use crate::{interrupt, units};

/// How soon Ctrl-C is noticed.
const TICK: Duration = Duration::from_millis(25);
/// Enough to count a numeral of a few million, in a fraction of a second.
const RECOGNITION_WORK: u64 = 20_000_000;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    input: Input,
    /// Arguments to apply the program to, such as 'a b'
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, help_heading = "Input")]
    apply: Vec<String>,
    /// Which redex is contracted next [default: outermost]
    #[arg(long, value_parser = strategy_parser(), help_heading = "Reduction")]
    strategy: Option<Strategy>,
    /// Take at most this many steps, such as 500 or 1e12
    #[arg(long, value_name = "N", value_parser = whole_number, help_heading = "Reduction")]
    pub steps: Option<u64>,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = units::seconds, help_heading = "Reduction")]
    time: Option<Duration>,
    #[command(flatten, next_help_heading = "Reduction")]
    engine: EngineOptions,
}

pub struct Computation {
    engine: Engine,
    /// Holds the term instead of the engine, when that had no room for it.
    unloaded: Option<Graph>,
    deadline: Option<Instant>,
    source: Option<(String, syntax::Options)>,
    pub strategy: Strategy,
    pub names: Names,
    /// The current term, with steps counted from the program as written.
    pub at: Checkpoint,
    /// The step that was reached, if the term there was too large to keep.
    pub overshoot: Option<Count>,
}

impl Computation {
    /// Loads the input and goes to the step that it names, unless something stops that.
    pub fn start(options: &Options) -> Result<(Computation, Option<Stop>)> {
        let origin = Origin::new(options.input.read()?, &options.apply)?;
        interrupt::watch()?;
        let engine = options.engine.start();
        let packed = origin.packed();
        let (roots, unloaded) = match engine.run(Request::Load(packed)) {
            Report::Loaded(roots) => (roots, None),
            Report::OutOfMemory => origin.graph().map(|(graph, roots)| (roots, Some(graph)))?,
            other => return Err(unexpected(other)),
        };
        let mut computation = Computation {
            engine,
            unloaded,
            deadline: options.time.and_then(|time| Instant::now().checked_add(time)),
            strategy: options.strategy.unwrap_or(origin.strategy),
            names: origin.names(&roots),
            at: Checkpoint { term: roots[0], steps: origin.steps, nodes: 0 },
            overshoot: None,
            source: origin.source,
        };
        let stop = match computation.unloaded {
            Some(_) => Some(Stop::MemoryLimit),
            None => computation.follow(origin.strategy, &origin.choices, origin.step)?,
        };
        Ok((computation, stop))
    }

    /// Takes the way that a link's author took.
    fn follow(&mut self, strategy: Strategy, choices: &[Choice], step: u64) -> Result<Option<Stop>> {
        let mut taken = 0;
        for choice in choices.iter().take_while(|choice| choice.step < step) {
            if let Some(stop) = self.skip(strategy, choice.step.saturating_sub(taken))? {
                return Ok(Some(stop));
            }
            match self.work(Request::Contract { term: self.at.term, path: choice.path.clone() })? {
                Report::Reduced(outcome) => self.move_to(outcome.at),
                Report::Invalid(_) => return Err(anyhow!("the link's choice at step {} is not a redex", choice.step)),
                other => return self.cut_short(other).map(Some),
            }
            taken = choice.step + 1;
        }
        self.skip(strategy, step.saturating_sub(taken))
    }

    /// Takes exactly this many steps, or all that there are. Says if a limit came first.
    pub fn skip(&mut self, strategy: Strategy, steps: u64) -> Result<Option<Stop>> {
        if steps == 0 {
            return Ok(None);
        }
        let stop = self.advance(Reduce { strategy, ..Reduce::steps(self.at.term, steps) })?;
        Ok(Some(stop).filter(|stop| !matches!(stop, Stop::Normal | Stop::HeadNormal | Stop::StepLimit)))
    }

    /// Reduces the current term. With a budget it goes on past a cycle, to the step that was asked for.
    pub fn reduce(&mut self, budget: Option<u64>, result_only: bool) -> Result<Stop> {
        let before = self.at.steps;
        let stop = self.advance(Reduce { result_only, ..self.to_first_repeat(budget) })?;
        if let (Stop::Cycle { period }, Some(budget), Some(before), Some(now)) = (stop, budget, before, self.at.steps) {
            let left = budget.saturating_sub(now.0 - before.0);
            if let Some(stop) = self.skip(self.strategy, left % period)? {
                return Ok(stop);
            }
            self.at.steps = Some(before + Count(budget));
        }
        Ok(stop)
    }

    /// How many steps lie ahead, up to `budget`, and what ends them.
    pub fn look_ahead(&self, budget: u64) -> Result<(u64, Stop)> {
        match self.work(Request::Reduce(self.to_first_repeat(Some(budget))))? {
            Report::Reduced(Outcome { status, at, .. }) => {
                self.engine.release(at.term);
                Ok((at.steps.map_or(0, |steps| steps.0), self.stop(status)))
            }
            other => Ok((0, self.cut_short(other)?)),
        }
    }

    fn to_first_repeat(&self, budget: Option<u64>) -> Reduce {
        Reduce { budget, strategy: self.strategy, ..Reduce::new(self.at.term) }
    }

    /// Takes this many steps, calling `visit` after each. Says if a limit came first.
    pub fn walk(&mut self, steps: u64, mut visit: impl FnMut(&Self) -> Result<()>) -> Result<Option<Stop>> {
        const BATCH: u64 = 128;
        let mut left = steps;
        while left > 0 {
            let (term, before, batch) = (self.at.term, self.at.steps, left.min(BATCH));
            let samples =
                match self.work(Request::Sample { term, strategy: self.strategy, steps: (1..=batch).collect() })? {
                    Report::Sampled(samples) => samples,
                    other => return self.cut_short(other).map(Some),
                };
            let whole = samples.len() as u64 == batch;
            for sample in samples {
                self.at.steps = before;
                self.move_to(sample);
                visit(self)?;
            }
            left -= batch;
            if !whole || (left > 0 && self.told_to_stop().is_some()) {
                return Ok(Some(self.told_to_stop().unwrap_or(Stop::MemoryLimit)));
            }
        }
        Ok(None)
    }

    fn advance(&mut self, reduce: Reduce) -> Result<Stop> {
        match self.work(Request::Reduce(reduce))? {
            Report::Reduced(outcome) => {
                self.overshoot = self.at.steps.zip(outcome.overshoot()).map(|(before, more)| before + more);
                self.move_to(outcome.at);
                Ok(self.stop(outcome.status))
            }
            other => self.cut_short(other),
        }
    }

    /// `next` counts its steps from the current term.
    fn move_to(&mut self, next: Checkpoint) {
        self.engine.release(self.at.term);
        self.at = Checkpoint { steps: self.at.steps.zip(next.steps).map(|(before, more)| before + more), ..next };
    }

    /// What the current term behaves as.
    pub fn recognise(&self) -> Result<Option<Value>> {
        match self.work(Request::Recognise { term: self.at.term, work: RECOGNITION_WORK })? {
            Report::Recognised(value) => Ok(value),
            other => self.cut_short(other).map(|_| None),
        }
    }

    pub fn read<T>(&self, read: impl FnOnce(&dyn Terms, NodeId) -> T) -> T {
        match &self.unloaded {
            Some(graph) => read(graph, self.at.term),
            None => self.engine.read(|terms| read(terms, self.at.term)),
        }
    }

    pub fn size(&self) -> Count {
        self.read(|terms, term| terms.info(term).size)
    }

    /// Distinct subterms. The engine has counted them, unless it has yet to take a step.
    pub fn nodes(&self) -> usize {
        match self.at.nodes {
            0 => self.read(|terms, term| reachable(terms, term).len()),
            nodes => nodes as usize,
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let term = self.read(|terms, term| Packed::new(terms, &[term]));
        Snapshot { term, steps: self.at.steps, strategy: self.strategy, source: self.source.clone() }
    }

    /// Runs a job, and cancels it at Ctrl-C or when the time is up.
    fn work(&self, request: Request) -> Result<Report> {
        let job = self.engine.submit(request)?;
        let (mut line, started) = (ProgressLine::new(), Instant::now());
        let mut cancelled = false;
        loop {
            let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
            if let Some((_, report)) = self.engine.wait(left.unwrap_or(TICK).clamp(TICK / 25, TICK)) {
                return Ok(report);
            }
            ensure!(!self.engine.stats().poisoned, Refusal::Poisoned);
            if !cancelled && self.told_to_stop().is_some() {
                self.engine.cancel(job);
                cancelled = true;
            }
            line.show(|| self.progress(job, started));
        }
    }

    fn progress(&self, job: JobId, started: Instant) -> String {
        let Some(progress) = self.engine.progress(job) else { return String::new() };
        progress.checkpoint.iter().for_each(|checkpoint| self.engine.release(checkpoint.term));
        let done = match self.at.steps.zip(progress.steps) {
            Some((before, more)) => format!("step {}", grouped(before + more)),
            None => counted(progress.work, "move", "moves"),
        };
        format!("{done}, {} s, {} MB (Ctrl-C stops)", started.elapsed().as_secs(), self.engine.stats().memory >> 20)
    }

    fn told_to_stop(&self) -> Option<Stop> {
        if interrupt::requested() {
            return Some(Stop::Interrupted);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::TimeLimit)
    }

    fn stop(&self, status: Status) -> Stop {
        match status {
            Status::Normal => Stop::Normal,
            Status::HeadNormal => Stop::HeadNormal,
            Status::StepLimit | Status::WorkLimit => Stop::StepLimit,
            Status::MemoryLimit => Stop::MemoryLimit,
            Status::Cycle { period } => Stop::Cycle { period },
            Status::Stopped | Status::Breakpoint => self.told_to_stop().unwrap_or(Stop::Interrupted),
        }
    }

    /// Why a job ended without the report that it should have.
    fn cut_short(&self, report: Report) -> Result<Stop> {
        match report {
            Report::OutOfMemory => Ok(Stop::MemoryLimit),
            Report::Cancelled => Ok(self.stop(Status::Stopped)),
            other => Err(unexpected(other)),
        }
    }
}

pub fn unexpected(report: Report) -> anyhow::Error {
    match report {
        Report::Invalid(reason) => anyhow!(reason),
        other => anyhow!("the engine gave an answer that makes no sense here: {other:?}"),
    }
}
