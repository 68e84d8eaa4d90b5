//! What the module's exports do, natively.

use arena_core::Basic;
use protocol::layout::{NONE, Slot, kind};
use protocol::{Refusal, Status};
use term_graph::{Count, Node};

use crate::*;

fn omega(basic: &Basic) -> u32 {
    let (s, i) = (basic.terminal(1), basic.terminal(3));
    let mockingbird = basic.cons(basic.cons(s, i), i);
    basic.cons(mockingbird, mockingbird)
}

#[test]
fn unknown_ids_are_refused_without_damage() {
    let basic = Basic::from(engine());
    let term = omega(&basic);
    for unknown in [term + 1, 1023, 1 << 30, NONE] {
        assert_eq!([basic.cons(term, unknown), basic.cons(unknown, term), basic.step(unknown)], [NONE; 3]);
        assert_eq!((basic.reduce(unknown, Some(1)), basic.slot(unknown)), (None, Slot::HOLE));
        assert_eq!((basic.submit(unknown, 1, Some(1), |_| {}), basic.release(unknown)), (3, false));
        assert_eq!(basic.engine.submit(Request::Stream(NodeId(unknown))), Err(Refusal::UnknownNode));
    }
    assert_eq!([0, 4, NONE].map(|sym| basic.terminal(sym)), [NONE; 3]);
    let forwards = Packed { nodes: vec![Node::App(NodeId(0), NodeId(0))], roots: vec![NodeId(0)] };
    assert!(matches!(basic.engine.run(Request::Load(forwards)), Report::Invalid(_)));
    assert_eq!(basic.reduce(term, Some(5)).unwrap().node, (0..5).fold(term, |term, _| basic.step(term)));
    basic.engine.check().unwrap();
}

#[test]
fn a_suspension_is_resumed_once_and_only_under_its_request_id() {
    let basic = Basic::from(Engine::new(Settings { gas: 10, ..Settings::default() }));
    let term = omega(&basic);
    assert_eq!(basic.submit(term, 7, Some(500), |_| {}), 0);
    let mut suspensions = 0;
    let done = loop {
        basic.engine.pump();
        let Some(completion) = basic.pull() else { continue };
        if basic.slot(completion.node).kind != kind::SUSPENSION {
            break completion;
        }
        suspensions += 1;
        assert_eq!([8, 7, 7].map(|name| basic.submit(completion.node, name, Some(0), |_| {})), [3, 0, 3]);
        basic.engine.collect();
    };
    assert!(suspensions > 5);
    assert_eq!((done.request, done.status, done.steps), (7, Some(Status::StepLimit), Some(Count(500))));
    assert_eq!(done.node, basic.reduce(term, Some(500)).unwrap().node);
    basic.engine.check().unwrap();
}

#[test]
fn nodes_stay_until_released_or_reset() {
    let basic = Basic::from(engine());
    let (term, k) = (omega(&basic), basic.terminal(2));
    let other = basic.cons(k, term);
    assert!(basic.release(other));
    basic.engine.collect();
    assert_eq!([term, other].map(|node| basic.slot(node).kind), [kind::NON_TERM, kind::HOLE]);

    assert_eq!(basic.submit(term, 1, None, |_| {}), 0);
    basic.engine.pump();
    basic.reset();
    assert_eq!((basic.engine.stats().arena_used, basic.pull(), basic.terminal(2)), (0, None, 0));
}

#[test]
fn racing_threads_get_equal_ids_while_the_arena_grows() {
    let basic = Basic::from(engine());
    let build = || {
        let mut ids = vec![basic.terminal(1), basic.terminal(2)];
        (0..50_000).for_each(|n| ids.push(basic.cons(ids[n + 1], ids[n / 2])));
        ids
    };
    let all = std::thread::scope(|scope| [(); 6].map(|()| scope.spawn(build)).map(|thread| thread.join().unwrap()));
    assert!(all.iter().all(|ids| ids == &all[0] && !ids.contains(&NONE)));
    assert!(basic.engine.stats().growths >= 6);
    basic.engine.check().unwrap();
}
