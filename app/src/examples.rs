//! The gallery.

use formats::Link;
use term_graph::Strategy;

pub struct Example {
    pub title: &'static str,
    /// What to watch for.
    pub watch: &'static str,
    pub program: &'static str,
    strategy: Strategy,
    view: &'static str,
}

const fn example(title: &'static str, watch: &'static str, program: &'static str) -> Example {
    Example { title, watch, program, strategy: Strategy::Outermost, view: "" }
}

impl Example {
    /// What to watch for goes along as a comment.
    pub fn link(&self) -> Link {
        let source = format!("# {}\n{}", self.watch, self.program);
        Link { source, strategy: self.strategy, view: self.view.into(), ..Link::default() }
    }
}

/// What a first visit opens.
pub const WELCOME: Example =
    example("Twice", "Watch S share its argument.", "twice = S (S (K S) K) I\ntwice f (twice f x)");

pub static EXAMPLES: [Example; 17] = [
    example("Identity", "S hands x to both copies of K, and the first throws the second away.", "S K K x"),
    example("Swap", "x and y change places, though no single rule swaps anything.", "S (K (S I)) K x y"),
    WELCOME,
    example(
        "From lambdas",
        "A lambda becomes combinators before step 0. Options compares four ways to do that.",
        "flip = λf x y. f y x\nflip g a b",
    ),
    example("Ω", "Self-application never ends: it keeps coming back, behind one more I each time.", "S I I (S I I)"),
    example("A cycle", "The warbler repeats its last argument, and so this term steps to itself.", "W W W"),
    example("Y", "A fixed point: f piles up on the left for ever, and Y f is always still there.", "Y f"),
    example("Arithmetic", "A Church numeral n applies f to x n times. Count the fs at the end.", "mul 2 3 f x"),
    example(
        "Factorial",
        "A rule may call itself. Result recognises the normal form as a number.",
        "fact n = if (iszero n) 1 (mul n (fact (pred n)))\nfact 4",
    ),
    example("Lists", "Lists are functions too. Result reads this one back.", "map (mul 2) [1, 2, 3]"),
    example("Sharing", "Run it: 65,536 leaves fit in 17 nodes. Then compare the Tree view.", "16 (S I I) x"),
    Example {
        strategy: Strategy::Innermost,
        ..example(
            "Order matters",
            "Innermost is stuck on Ω for ever. Switch to outermost, which throws it away.",
            "K x Ω",
        )
    },
    Example {
        view: "paths",
        ..example(
            "All roads",
            "The redexes can go in any order, and every path meets in one normal form.",
            "S I I (K x y)",
        )
    },
    example(
        "The smallest non-halter",
        "Every S, K term of six leaves halts. This one of seven grows for ever: watch the chart.",
        "S S S (S S) S S",
    ),
    example("A trillion steps", "Go to step 10^12, and then one back. Shared work is done only once.", "40 (S I I) I"),
    example(
        "Wolfram's brackets",
        "Other notations can be pasted as they are. See how this was read.",
        "s[s[k[s]][k]][k[f]][g][x]",
    ),
    example("One combinator", "ι is enough for everything: this tower of them acts as K.", "ι (ι (ι ι)) x y"),
];

#[cfg(test)]
mod tests {
    use term_graph::{show_plain, step};

    use super::*;

    /// The example's term after at most this many steps.
    fn after(title: &str, steps: usize) -> String {
        let link = EXAMPLES.iter().find(|example| example.title == title).unwrap().link();
        let syntax::Program { mut graph, mut root, .. } = syntax::parse(&link.source, link.options).unwrap();
        for _ in 0..steps {
            let Some(next) = step(&mut graph, root, link.strategy).unwrap() else { break };
            root = next;
        }
        show_plain(&graph, root)
    }

    #[test]
    fn every_example_reads_without_a_remark() {
        for example in &EXAMPLES {
            let link = example.link();
            assert_eq!(
                syntax::parse(&link.source, link.options).map(|program| program.notes),
                Ok(vec![]),
                "{}",
                example.title
            );
        }
    }

    #[test]
    fn examples_do_what_their_captions_say() {
        for (title, steps, term) in [
            ("Identity", 9, "x"),
            ("Swap", 9, "y x"),
            ("Twice", 99, "f (f (f (f x)))"),
            ("From lambdas", 99, "g b a"),
            ("Ω", 2, "S I I (I (S I I))"),
            ("A cycle", 1, "W W W"),
            ("Y", 3, "f (f (f (Y f)))"),
            ("Arithmetic", 999, "f (f (f (f (f (f x)))))"),
            ("Order matters", 99, "K x (M M)"),
            ("All roads", 9, "x x"),
            ("One combinator", 99, "x"),
        ] {
            assert_eq!(after(title, steps), term, "{title}");
        }
    }
}
