//! The definition of a step, on trees, with no trick at all; and random terms to try it on.

use std::rc::Rc;

use term_graph::{Clause, Graph, Node, NodeId, Strategy};

pub enum Tree {
    Leaf(char),
    /// With the number of leaves.
    App(Rc<Tree>, Rc<Tree>, u64),
}

pub type Term = Rc<Tree>;

/// Name, parameters and body. `P` and `Q` call each other, and `Y` calls itself.
const RULES: [(char, &str, &str); 6] = [
    ('B', "abc", "a(bc)"),
    ('W', "ab", "abb"),
    ('T', "ab", "ba"),
    ('Y', "a", "a(Ya)"),
    ('P', "ab", "b(Qa)K"),
    ('Q', "ab", "S(Pb)a"),
];

pub fn size(term: &Term) -> u64 {
    match **term {
        Tree::Leaf(_) => 1,
        Tree::App(.., size) => size,
    }
}

pub fn app(fun: Term, arg: Term) -> Term {
    let leaves = size(&fun) + size(&arg);
    Rc::new(Tree::App(fun, arg, leaves))
}

fn read(text: &mut std::str::Chars<'_>, leaf: &impl Fn(char) -> Term) -> Term {
    let mut term = None;
    while let Some(char) = text.next().filter(|&char| char != ')') {
        let next = if char == '(' { read(text, leaf) } else { leaf(char) };
        term = Some(term.map_or(next.clone(), |fun| app(fun, next)));
    }
    term.expect("a term")
}

pub fn parse(text: &str) -> Term {
    read(&mut text.chars(), &|char| Rc::new(Tree::Leaf(char)))
}

pub fn show(term: &Term) -> String {
    match &**term {
        Tree::Leaf(name) => name.to_string(),
        Tree::App(fun, arg, _) if size(arg) == 1 => format!("{} {}", show(fun), show(arg)),
        Tree::App(fun, arg, _) => format!("{} ({})", show(fun), show(arg)),
    }
}

fn contract(term: &Term) -> Option<Term> {
    let (mut head, mut args) = (term, Vec::new());
    while let (Tree::App(fun, arg, _), 0..3) = (&**head, args.len()) {
        args.insert(0, arg);
        head = fun;
    }
    let Tree::Leaf(name) = **head else { return None };
    let basic = [('S', "abc", "ac(bc)"), ('K', "ab", "a"), ('I', "a", "a")];
    let &(_, params, body) = basic.iter().chain(&RULES).find(|rule| rule.0 == name && rule.1.len() == args.len())?;
    Some(read(&mut body.chars(), &|char| params.find(char).map_or(Rc::new(Tree::Leaf(char)), |at| args[at].clone())))
}

pub fn step(term: &Term, strategy: Strategy) -> Option<Term> {
    let Tree::App(fun, arg, _) = &**term else { return None };
    let in_fun = || step(fun, strategy).map(|fun| app(fun, arg.clone()));
    let in_arg = || step(arg, strategy).map(|arg| app(fun.clone(), arg));
    match strategy {
        Strategy::Outermost => contract(term).or_else(in_fun).or_else(in_arg),
        Strategy::Innermost => in_fun().or_else(in_arg).or_else(|| contract(term)),
        Strategy::Head => contract(term).or_else(in_fun),
    }
}

/// What reducing a term gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub term: String,
    pub steps: u64,
    /// The strategy finds no more redexes.
    pub finished: bool,
}

/// Takes at most `budget` steps, and fewer if the term grows too large for a tree.
pub fn reduce(mut term: Term, strategy: Strategy, budget: u64) -> Answer {
    for steps in 0.. {
        match step(&term, strategy) {
            Some(next) if steps < budget && size(&term) < 1500 => term = next,
            next => return Answer { term: show(&term), steps, finished: next.is_none() },
        }
    }
    unreachable!()
}

/// A random term, rich in the shapes that the machine has fast paths for.
pub fn random(rng: &mut fastrand::Rng, leaves: usize, rules: bool) -> Term {
    const PLAIN: [&str; 16] = [
        "S",
        "S",
        "S",
        "S",
        "K",
        "K",
        "I",
        "x",
        "y",
        "S(KS)K",
        "SII",
        "S(S(KS)K)I",
        "S(S(KS)K)",
        "S(KK)",
        "KI",
        "SI(Kx)",
    ];
    if leaves > 1 {
        let left = rng.usize(1..leaves);
        app(random(rng, left, rules), random(rng, leaves - left, rules))
    } else if rules && rng.u8(..4) == 0 {
        Rc::new(Tree::Leaf(RULES[rng.usize(..RULES.len())].0))
    } else {
        parse(PLAIN[rng.usize(..PLAIN.len())])
    }
}

fn build(graph: &mut Graph, term: &Term, leaf: &impl Fn(&mut Graph, char) -> Option<NodeId>) -> NodeId {
    match &**term {
        Tree::App(fun, arg, _) => {
            let (fun, arg) = (build(graph, fun, leaf), build(graph, arg, leaf));
            graph.app(fun, arg)
        }
        &Tree::Leaf(name) => leaf(graph, name).or_else(|| term_graph::parse_plain(graph, &name.to_string())).unwrap(),
    }
}

/// The same term in a graph, with its rules as one group.
pub fn to_graph(graph: &mut Graph, term: &Term) -> NodeId {
    let member = |name| RULES.iter().position(|rule| rule.0 == name);
    let names = RULES.map(|rule| rule.0.to_string());
    let clause = |(&(_, params, body), name): (&(char, &str, &str), _)| {
        let leaf = |graph: &mut Graph, name| {
            let sibling = member(name).map(|at| Node::Sibling { index: at as u16, arity: RULES[at].1.len() as u8 });
            params.find(name).map(|at| Node::Param(at as u8)).or(sibling).map(|node| graph.add(node))
        };
        Clause { name, arity: params.len() as u8, body: build(graph, &parse(body), &leaf) }
    };
    let clauses: Vec<_> = RULES.iter().zip(names.iter().map(String::as_str)).map(clause).collect();
    let rules = graph.rules(&clauses);
    build(graph, term, &|_, name| member(name).map(|at| rules[at]))
}
