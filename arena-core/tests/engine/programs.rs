//! Lazy K streams, and recognising values.

use protocol::{Ending, Value};

use crate::*;

fn pair(head: &str, tail: &str) -> String {
    format!("(S(SI(K{head}))(K{tail}))")
}

fn stream(engine: &Engine, program: &str) -> JobId {
    engine.submit(Request::Stream(load(engine, program))).unwrap()
}

fn settle(engine: &Engine, job: JobId) -> (Vec<u8>, bool) {
    while engine.pump() {}
    let state = engine.drain(job);
    (state.output, state.wants_input)
}

#[test]
fn a_program_that_waits_for_input_holds_no_worker() {
    let engine = Engine::new(Settings { gas: 3, nursery: 16, ..Settings::default() });
    let job = stream(&engine, "SI(K(KI))");
    assert_eq!(settle(&engine, job), (vec![], true));
    engine.feed(job, b"abc\0\xff".to_vec(), false);
    assert_eq!(settle(&engine, job), (b"bc\0\xff".to_vec(), true));
    engine.feed(job, b"d".to_vec(), true);
    while engine.pump() {}
    assert_eq!(engine.poll(), Some((job, Report::Exited { ending: Ending::Code(0), output: b"d".to_vec() })));
}

#[test]
fn endings() {
    let engine = engine();
    let run = |output: &str| engine.run(Request::Stream(load(&engine, &format!("K{output}"))));
    let exited = |ending, output: &[u8]| Report::Exited { ending, output: output.to_vec() };
    assert_eq!(run(&format!("(K{})", numeral(259))), exited(Ending::Code(3), b""));
    assert_eq!(run(&pair(&numeral(65), &pair("K", "I"))), exited(Ending::NotANumeral { position: 1 }, b"A"));
}

#[test]
fn input_bytes_are_numerals_that_a_program_can_compute_with() {
    let engine = engine();
    // λinput. pair (succ (head input)) (K 256)
    let head = format!("(S(K({SUCCESSOR}))(SI(KK)))");
    let job = stream(&engine, &format!("S(S(KS)(S(K(SI))(S(KK){head})))(K(K(K{})))", numeral(256)));
    engine.feed(job, b"x".to_vec(), true);
    while engine.pump() {}
    assert_eq!(engine.poll(), Some((job, Report::Exited { ending: Ending::Code(0), output: b"y".to_vec() })));
}

#[test]
fn copying_takes_constant_space_and_waits_for_a_slow_reader() {
    let engine = Engine::new(Settings { memory: 4 << 20, ..Settings::default() });
    let job = stream(&engine, "I");
    let input: Vec<u8> = (0..2_000_000u32).map(|n| (n % 251) as u8).collect();
    engine.feed(job, input.clone(), false);
    let mut output = Vec::new();
    while output.len() < input.len() {
        let (bytes, _) = settle(&engine, job);
        assert!((1..200_000).contains(&bytes.len()));
        output.extend(bytes);
    }
    assert!(output == input);
}

#[test]
fn values_are_recognised_by_behaviour() {
    let engine = Engine::new(Settings { gas: 50, nursery: 16, ..Settings::default() });
    let value = |text: &str| match engine.run(Request::Recognise { term: load(&engine, text), work: 100_000 }) {
        Report::Recognised(value) => value,
        report => panic!("{report:?}"),
    };
    let number = |n| Some(Value::Number(n));
    assert_eq!(
        [value("KI"), value("I"), value(&[numeral(3), numeral(5)].concat())],
        [number(0), number(1), number(125)]
    );
    assert_eq!(value("K"), Some(Value::True));
    let inner = pair("K", "(KK)");
    let items = vec![number(2), None, Some(Value::List(vec![Some(Value::True)]))];
    assert_eq!(value(&pair(&numeral(2), &pair("x", &pair(&inner, "(KK)")))), Some(Value::List(items)));
    assert_eq!(value(&pair("I", "K")), Some(Value::Pair(Box::new([number(1), Some(Value::True)]))));
    assert_eq!(
        [value("S"), value("x"), value("SII"), value("SII(SII)"), value(&endless())],
        [None, None, None, None, None]
    );
}
