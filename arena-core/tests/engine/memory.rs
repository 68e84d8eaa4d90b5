//! The memory limit, and collection of the arena.

use protocol::Status;
use term_graph::Count;

use crate::*;

fn limited(megabytes: u64) -> Engine {
    Engine::new(Settings { memory: megabytes << 20, ..Settings::default() })
}

#[test]
fn running_out_keeps_a_true_term_and_the_engine_works_on() {
    for megabytes in [2, 64] {
        let engine = limited(megabytes);
        let term = load(&engine, GROWER);
        let short = reduce(&engine, Reduce::new(term));
        assert_eq!(short.status, Status::MemoryLimit);
        assert!(engine.stats().memory_peak <= megabytes << 20);
        assert_eq!(reduce(&engine, Reduce::new(load(&engine, "SKKx"))).at.steps, Some(Count(2)));

        let steps = short.at.steps.unwrap().0;
        assert!(steps > 0 && short.reached > short.at.steps);
        engine.configure(Settings::default());
        assert_eq!(reduce(&engine, Reduce::steps(term, steps)).at, short.at);
    }
}

#[test]
fn a_term_that_does_not_fit_is_refused() {
    let engine = limited(1);
    assert_eq!(engine.run(Request::Load(pack(&[&"x".repeat(100_000)]))), Report::OutOfMemory);
    assert_eq!(reduce(&engine, Reduce::new(load(&engine, "SKKx"))).status, Status::Normal);
}

#[test]
fn released_terms_are_collected_and_held_ones_stay() {
    let engine = limited(4);
    let kept = load(&engine, "S(Kx)y");
    let grower = load(&engine, GROWER);
    for round in 0..400 {
        let term = load(&engine, &format!("{}{}", char::from_u32(0x4e00 + round).unwrap(), "x".repeat(2000)));
        let at = reduce(&engine, Reduce::steps(grower, 1000 + u64::from(round))).at;
        [term, at.term].into_iter().for_each(|node| engine.release(node));
    }
    let stats = engine.stats();
    assert!(stats.collections > 10 && stats.arena_capacity <= 1 << 15, "{stats:?}");
    assert_eq!((show(&engine, kept).as_str(), load(&engine, "S(Kx)y")), ("S (K x) y", kept));
    engine.check().unwrap();
}

#[test]
fn a_tower_runs_in_little_memory() {
    let engine = limited(4);
    let at = reduce(&engine, Reduce::new(load(&engine, &tower(&[2, 2, 2, 3])))).at;
    assert_eq!(at.steps, Some(Count(340_108_481)));
}
