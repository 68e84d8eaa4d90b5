use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

use protocol::{Host, JobId, Progress, Refusal, Report, Request, Settings, Stats, StreamState};
use term_graph::{Map, NodeId};

use crate::{Answer, Held, Job, Link};

/// A share of the engine for code that is written against [`Host`]. Polling gives only the reports of
/// its own jobs. Dropping it abandons those and releases its nodes.
pub struct OwnHost {
    link: Link,
    next_id: Cell<u32>,
    jobs: RefCell<Map<JobId, Job>>,
    answers: Rc<RefCell<VecDeque<(JobId, Answer)>>>,
    held: RefCell<Vec<Held>>,
}

impl Link {
    pub fn host(&self) -> OwnHost {
        let link = self.clone();
        OwnHost {
            link,
            next_id: Cell::new(0),
            jobs: RefCell::default(),
            answers: Rc::default(),
            held: RefCell::default(),
        }
    }
}

impl OwnHost {
    fn with_job<T>(&self, id: JobId, act: impl FnOnce(&Job) -> T) -> Option<T> {
        self.jobs.borrow().get(&id).map(act)
    }
}

impl Host for OwnHost {
    fn submit(&self, request: Request) -> Result<JobId, Refusal> {
        let id = JobId(self.next_id.replace(self.next_id.get().wrapping_add(1)));
        let answers = Rc::clone(&self.answers);
        let job = self.link.start(request, move |answer| answers.borrow_mut().push_back((id, answer)));
        self.jobs.borrow_mut().insert(id, job);
        Ok(id)
    }

    fn poll(&self) -> Option<(JobId, Report)> {
        let (id, answer) = self.answers.borrow_mut().pop_front()?;
        if !matches!(*answer, Report::Suspended(_)) {
            self.jobs.borrow_mut().remove(&id);
        }
        self.held.borrow_mut().extend_from_slice(answer.nodes());
        Some((id, answer.into_report()))
    }

    fn cancel(&self, job: JobId) {
        self.with_job(job, Job::cancel);
    }

    fn abandon(&self, job: JobId) {
        let ended =
            self.answers.borrow().iter().any(|(id, last)| *id == job && !matches!(**last, Report::Suspended(_)));
        if self.jobs.borrow_mut().remove(&job).is_some() && !ended {
            self.answers.borrow_mut().push_back((job, Answer::adopt(&self.link, Report::Cancelled)));
        }
    }

    fn resume(&self, job: JobId) -> Result<(), Refusal> {
        self.with_job(job, Job::resume).ok_or(Refusal::NotSuspended)
    }

    fn progress(&self, job: JobId) -> Option<Progress> {
        let (progress, term) = self.with_job(job, Job::progress)??;
        self.held.borrow_mut().extend(term);
        Some(progress)
    }

    fn retain(&self, node: NodeId) {
        self.held.borrow_mut().push(self.link.hold(node));
    }

    fn release(&self, node: NodeId) {
        let mut held = self.held.borrow_mut();
        if let Some(place) = held.iter().position(|held| held.id() == node) {
            held.remove(place);
        }
    }

    fn feed(&self, job: JobId, bytes: Vec<u8>, end: bool) {
        self.with_job(job, |job| job.feed(bytes, end));
    }

    fn drain(&self, job: JobId) -> StreamState {
        self.with_job(job, Job::drain).unwrap_or_default()
    }

    fn configure(&self, settings: Settings) {
        self.link.configure(settings);
    }

    fn stats(&self) -> Stats {
        self.link.stats()
    }

    /// The link sees to that.
    fn pump(&self) -> bool {
        false
    }
}
