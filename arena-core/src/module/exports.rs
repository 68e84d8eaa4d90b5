//! The module's exports. `docs/embedding.md` describes each.
#![allow(non_snake_case)]

use alloc::vec::Vec;
use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicU32};

use protocol::layout::{NONE, Slot, word};
use protocol::{Host, Settings, Status};
use spin::once::Once;

use super::memory::new_stack;
use crate::meter::OutOfMemory;
use crate::sync::{Lock, Relax};
use crate::{Basic, Completion, Engine};

const RESULT_ONLY: u32 = 1;
const NO_SUSPENSIONS: u32 = 2;

static ENGINE: Once<Basic, Relax> = Once::new();
/// The header's address, once there is one.
static HEADER: AtomicU32 = AtomicU32::new(0);
static SHARED_MODE: AtomicBool = AtomicBool::new(false);
static LAST: Lock<Option<Completion>> = Lock::new(None);
/// A message for `call`, and then its reply.
static MESSAGE: Lock<Vec<u8>> = Lock::new(Vec::new());

pub fn existing() -> Option<&'static Basic> {
    ENGINE.get()
}

fn engine() -> Option<&'static Basic> {
    let create = || {
        let basic = Basic::from(Engine::try_new(Settings::default())?);
        HEADER.store(basic.engine.shared.arena.header.address() as u32, Release);
        Ok::<_, OutOfMemory>(basic)
    };
    ENGINE.try_call_once(create).ok()
}

fn slot(node: u32) -> Slot {
    existing().map_or(Slot::HOLE, |basic| basic.slot(node))
}

/// All ones stands for no limit.
fn limit(budget: u64) -> Option<u64> {
    (budget != u64::MAX).then_some(budget)
}

fn remember(completion: Option<Completion>) -> Option<Completion> {
    completion.inspect(|&completion| *LAST.lock() = Some(completion))
}

#[unsafe(no_mangle)]
extern "C" fn initArena(capacity: u32) -> u32 {
    if !Basic::is_capacity(capacity) {
        return 0;
    }
    if !engine().is_some_and(|basic| basic.reserve(capacity)) {
        return 1;
    }
    SHARED_MODE.store(true, Relaxed);
    HEADER.load(Acquire)
}

// Instances start with the same stack pointer, so `connectArena` gives its caller a stack of its
// own. It is assembly because compiled code restores the pointer on return.
core::arch::global_asm!(
    ".globaltype __stack_pointer, i32",
    ".functype {connect} (i32) -> (i32)",
    ".section .text.connectArena,\"\",@",
    ".globl connectArena",
    ".export_name connectArena, connectArena",
    "connectArena:",
    ".functype connectArena (i32) -> (i32)",
    "block",
    "local.get 0",
    "call {connect}",
    "local.tee 0",
    "i32.const 16",
    "i32.lt_u",
    "br_if 0",
    "local.get 0",
    "global.set __stack_pointer",
    "i32.const 1",
    "return",
    "end_block",
    "local.get 0",
    "end_function",
    connect = sym connect,
);

/// The top of a new stack, or an error code below 16. It runs on the common stack, so it must need
/// no frame.
extern "C" fn connect(header: u32) -> usize {
    if header == 0 || !header.is_multiple_of(64) {
        return 0;
    }
    // A memory has one arena, so any other address lacks the magic number.
    if header != HEADER.load(Acquire) {
        return 5;
    }
    SHARED_MODE.store(true, Relaxed);
    match new_stack() {
        0 => 2,
        top => top,
    }
}

#[unsafe(no_mangle)]
extern "C" fn reset() {
    existing().inspect(|basic| basic.reset());
}

#[unsafe(no_mangle)]
extern "C" fn allocTerminal(sym: u32) -> u32 {
    engine().map_or(NONE, |basic| basic.terminal(sym))
}

#[unsafe(no_mangle)]
extern "C" fn allocVariable(name: u32) -> u32 {
    engine().map_or(NONE, |basic| basic.variable(name))
}

#[unsafe(no_mangle)]
extern "C" fn allocCons(left: u32, right: u32) -> u32 {
    engine().map_or(NONE, |basic| basic.cons(left, right))
}

#[unsafe(no_mangle)]
extern "C" fn arenaKernelStep(term: u32) -> u32 {
    engine().map_or(NONE, |basic| basic.step(term))
}

#[unsafe(no_mangle)]
extern "C" fn reduce(term: u32, steps: u32) -> u32 {
    reduce64(term, steps.into())
}

#[unsafe(no_mangle)]
extern "C" fn reduce64(term: u32, budget: u64) -> u32 {
    remember(engine().and_then(|basic| basic.reduce(term, limit(budget)))).map_or(NONE, |done| done.node)
}

#[unsafe(no_mangle)]
extern "C" fn kindOf(node: u32) -> u32 {
    slot(node).kind.into()
}

#[unsafe(no_mangle)]
extern "C" fn symOf(node: u32) -> u32 {
    slot(node).sym.into()
}

#[unsafe(no_mangle)]
extern "C" fn leftOf(node: u32) -> u32 {
    slot(node).left
}

#[unsafe(no_mangle)]
extern "C" fn rightOf(node: u32) -> u32 {
    slot(node).right
}

#[unsafe(no_mangle)]
extern "C" fn hostSubmit(node: u32, request: u32, steps: u32) -> u32 {
    hostSubmit64(node, request, steps.into(), 0)
}

#[unsafe(no_mangle)]
extern "C" fn hostSubmit64(node: u32, request: u32, budget: u64, flags: u32) -> u32 {
    let Some(basic) = existing() else { return 2 };
    basic.submit(node, request, limit(budget), |reduce| {
        reduce.result_only = flags & RESULT_ONLY != 0;
        reduce.suspend = flags & NO_SUSPENSIONS == 0;
    })
}

#[unsafe(no_mangle)]
extern "C" fn hostPull() -> i64 {
    remember(existing().and_then(Basic::pull)).map_or(-1, |done| i64::from(done.request) << 32 | i64::from(done.node))
}

#[unsafe(no_mangle)]
extern "C" fn hostCancel(request: u32) -> u32 {
    existing().is_some_and(|basic| basic.cancel(request)).into()
}

#[unsafe(no_mangle)]
extern "C" fn hostRelease(node: u32) -> u32 {
    existing().is_some_and(|basic| basic.release(node)).into()
}

#[unsafe(no_mangle)]
extern "C" fn hostPump() -> u32 {
    existing().is_some_and(|basic| basic.engine.pump()).into()
}

#[unsafe(no_mangle)]
extern "C" fn lastSteps() -> u64 {
    LAST.lock().and_then(|done| done.steps).unwrap_or_default().0
}

#[unsafe(no_mangle)]
extern "C" fn lastStatus() -> u32 {
    match LAST.lock().and_then(|done| done.status) {
        None => 0,
        Some(Status::Normal | Status::HeadNormal) => 1,
        Some(Status::StepLimit | Status::WorkLimit) => 2,
        Some(Status::MemoryLimit) => 3,
        Some(Status::Cycle { .. }) => 4,
        Some(Status::Stopped | Status::Breakpoint) => 5,
    }
}

/// 0 stands for a setting's default.
#[unsafe(no_mangle)]
extern "C" fn configure(gas: u32, memory: u64, nursery: u32) {
    let usual = Settings::default();
    let settings = Settings {
        gas: if gas == 0 { usual.gas } else { gas },
        memory: if memory == 0 { usual.memory } else { memory },
        nursery: if nursery == 0 { usual.nursery } else { nursery },
    };
    engine().inspect(|basic| basic.engine.configure(settings));
}

#[unsafe(no_mangle)]
extern "C" fn collectArena() {
    existing().inspect(|basic| basic.engine.collect());
}

#[unsafe(no_mangle)]
extern "C" fn workerLoop() {
    let Some(scheduler) = existing().map(|basic| &basic.engine.shared.scheduler) else { return };
    scheduler.join().inspect(|&seat| scheduler.work(seat));
}

#[unsafe(no_mangle)]
extern "C" fn shutdown() {
    existing().inspect(|basic| basic.engine.shared.scheduler.close());
}

#[unsafe(no_mangle)]
extern "C" fn callBuffer(length: usize) -> *mut u8 {
    // The engine comes first, so that its header lies below everything else.
    let mut message = Vec::new();
    if engine().is_none() || message.try_reserve_exact(length).is_err() {
        return core::ptr::null_mut();
    }
    message.resize(length, 0);
    let mut buffer = MESSAGE.lock();
    *buffer = message;
    buffer.as_mut_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn call() -> usize {
    let mut buffer = MESSAGE.lock();
    *buffer = existing().and_then(|basic| protocol::answer(&basic.engine, &buffer)).unwrap_or_default();
    buffer.len()
}

#[unsafe(no_mangle)]
extern "C" fn callReply() -> *const u8 {
    MESSAGE.lock().as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn debugLockState() -> u32 {
    existing().map_or(0, |basic| basic.engine.shared.arena.header.get(word::SEQUENCE) & 1)
}

#[unsafe(no_mangle)]
extern "C" fn getArenaMode() -> u32 {
    SHARED_MODE.load(Relaxed).into()
}

#[unsafe(no_mangle)]
extern "C" fn debugGetArenaBaseAddr() -> u32 {
    engine().map_or(0, |_| HEADER.load(Acquire))
}

#[unsafe(no_mangle)]
extern "C" fn debugCalculateArenaSize(capacity: u32) -> u32 {
    Basic::bytes_for(capacity).try_into().unwrap_or(u32::MAX)
}

#[unsafe(no_mangle)]
extern "C" fn debugCheckArena() -> u32 {
    existing().is_none_or(|basic| basic.engine.check().is_ok()).into()
}
