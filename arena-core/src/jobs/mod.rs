//! Each kind of request, written as a future that gives way whenever its gas runs out.

mod census;
mod context;
mod cycle;
mod fork;
mod job;
mod pace;
mod recognise;
mod reduce;
mod reducer;
mod search;
mod spread;
mod stream;
mod walker;

use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;

use census::Census;
use context::{Context, Halt};
pub use job::{Holding, Job, Wish};
use protocol::{Outcome, Reduce, Refusal, Report, Request, Status};
use reduce::{checkpoint, reduce};
use search::{Equations, Search};
use spread::{Candidates, spread};
use term_graph::{Count, Full, Graph, NodeId, Packed, Side, Strategy, Terms, UnpackError, contract_at, redex_at};

use crate::arena::Held;
use crate::scheduler::{NO_SEAT, Task};
use crate::shared::Shared;

/// Why a job ended without its usual report.
enum Refused {
    Halt(Halt),
    Invalid(String),
}

impl<H: Into<Halt>> From<H> for Refused {
    fn from(halt: H) -> Refused {
        Refused::Halt(halt.into())
    }
}

fn invalid(reason: impl Into<String>) -> Refused {
    Refused::Invalid(reason.into())
}

/// The main task of a job.
pub fn task(shared: &Arc<Shared>, job: &Arc<Job>, request: Request) -> Task {
    let inputs = hold_inputs(shared, &request);
    Context::task(shared, job, job.turn.clone(), |mut context| async move {
        let report = answer(&mut context, request, inputs).await;
        context.shared.report(&context.job, report);
    })
}

/// Carries out a request that never waits for the host, all on the calling thread.
pub fn run_here(shared: &Arc<Shared>, request: Request) -> Holding<Report> {
    let (job, inputs) = (Job::new(0, 0), hold_inputs(shared, &request));
    let mut task = Context::task(shared, &job, job.turn.clone(), |mut context| async move {
        let report = answer(&mut context, request, inputs).await;
        context.job.state.lock().reports.push_back(report);
    });
    while !task.slice(NO_SEAT) {}
    job.state.lock().reports.pop_front().expect("the task has left its report")
}

fn hold_inputs(shared: &Shared, request: &Request) -> Vec<Held> {
    request.inputs().into_iter().map(|input| shared.arena.hold(input)).collect()
}

async fn answer(context: &mut Context, request: Request, inputs: Vec<Held>) -> Holding<Report> {
    let known = inputs.iter().all(|input| context.shared.arena.view().is_term(input.id()));
    let report = if known { run(context, request).await } else { Err(invalid(Refusal::UnknownNode.to_string())) };
    context.settle();
    report.unwrap_or_else(|refused| {
        Holding::from(match refused {
            Refused::Halt(Halt::Stopped) => Report::Cancelled,
            Refused::Halt(Halt::OutOfMemory) => Report::OutOfMemory,
            Refused::Invalid(reason) => Report::Invalid(reason),
        })
    })
}

async fn run(context: &mut Context, request: Request) -> Result<Holding<Report>, Refused> {
    if context.job.wish() == Some(Wish::Abandon) {
        return Err(Halt::Stopped.into());
    }
    let report = match request {
        Request::Load(packed) => return load(context, &packed),
        Request::Reduce(request) => return Ok(reduce(context, request).await?.map(Report::Reduced)),
        Request::Contract { term, path } => return contract(context, term, &path),
        Request::Sample { term, strategy, steps } => return sample(context, term, strategy, &steps).await,
        Request::Pack(roots) => Report::Packed(Packed::new(&context.shared.arena.view(), &roots)),
        Request::Recognise { term, work } => Report::Recognised(recognise::recognise(context, term, work).await?),
        Request::Stream(program) => stream::stream(context, program).await,
        Request::Census(census) => {
            let candidates = Candidates::new(&census.space, census.ranks).map_err(invalid)?;
            Report::Counted(spread(context, Census { candidates, budget: census.budget }).await?)
        }
        Request::Search(search) => {
            let mut candidates = Candidates::new(&search.space, search.ranks).map_err(invalid)?;
            let equations = Equations::new(&mut candidates.graph, &search.goal, search.budget).map_err(invalid)?;
            Report::Found(spread(context, Search { candidates, equations }).await?)
        }
        Request::Check { goal, answer, budget } => {
            let mut graph = Graph::new();
            let equations = Equations::new(&mut graph, &goal, budget).map_err(invalid)?;
            let roots = answer.unpack(&mut graph).map_err(|error| invalid(alloc::format!("in the answer, {error}")))?;
            let &answer = roots.first().ok_or_else(|| invalid("there is no answer to check"))?;
            Report::Checked(search::check(context, graph, &equations, answer).await?)
        }
    };
    Ok(report.into())
}

fn load(context: &Context, packed: &Packed) -> Result<Holding<Report>, Refused> {
    let loaded = context.shared.arena.build(|view| match packed.unpack(view) {
        Ok(roots) => {
            let held = roots.iter().map(|&root| view.hold(root)).collect();
            Ok(Ok(Holding { value: Report::Loaded(roots), held }))
        }
        Err(UnpackError::Full) => Err(Full),
        Err(error) => Ok(Err(invalid(error.to_string()))),
    });
    loaded?
}

fn contract(context: &Context, term: NodeId, path: &[Side]) -> Result<Holding<Report>, Refused> {
    let arena = &context.shared.arena;
    let redex = redex_at(&arena.view(), term, path).ok_or_else(|| invalid("there is no redex at that place"))?;
    Ok(arena.build(|view| {
        let term = contract_at(view, term, &redex)?;
        let status = if view.info(term).is_normal() { Status::Normal } else { Status::StepLimit };
        Ok(checkpoint(view, term, Some(Count(1)))
            .map(|at| Report::Reduced(Outcome { status, at, reached: at.steps, work: 1 })))
    })?)
}

async fn sample(
    context: &mut Context,
    mut term: NodeId,
    strategy: Strategy,
    steps: &[u64],
) -> Result<Holding<Report>, Refused> {
    if !steps.is_sorted() {
        return Err(invalid("the steps to sample must ascend"));
    }
    let (mut samples, mut held, mut taken) = (Vec::new(), Vec::new(), 0);
    for &target in steps {
        let leg = reduce(context, Reduce { strategy, ..Reduce::steps(term, target - taken) }).await?;
        let Outcome { status, mut at, .. } = leg.value;
        if matches!(status, Status::Stopped | Status::MemoryLimit) {
            break;
        }
        at.steps = at.steps.map(|steps| steps + Count(taken));
        (term, taken) = (at.term, target);
        samples.push(at);
        held.extend(leg.held);
        if status != Status::StepLimit || context.next_slice().await.is_err() {
            break;
        }
    }
    Ok(Holding { value: Report::Sampled(samples), held })
}
