use formats::{Choice, Link};
use serde_json::json;
use term_graph::Side;

use crate::support::piste;

fn make(source: &str, options: &[&str]) -> String {
    piste(&["link", "-e", source]).args(options).run().output().to_owned()
}

#[test]
fn a_link_reads_back_whole() {
    let source = "# <b>ünïcode</b>\nswap = λx y. y x\nswap a b";
    let options = ["--step", "1e12", "--strategy", "head", "--abstraction", "turner", "--view", "tree", "--embed"];
    let link = make(source, &[&options[..], &["--site", "http://localhost/piste/#old"]].concat());
    assert!(link.starts_with("http://localhost/piste/#v1="), "{link}");
    assert_eq!(piste(&["link", "--read", &link]).run().output(), source);
    let all = piste(&["link", "--read", &link, "--json"]).run().json();
    let got = ["step", "strategy", "abstraction", "view", "embed"].map(|key| &all[key]);
    assert_eq!(json!(got), json!(["1000000000000", "head", "turner", "tree", true]));
}

#[test]
fn eval_starts_at_the_links_step() {
    for link in [&make("S K K x", &["--step", "1"]), "#src=S%20K%20K%20x&step=1"] {
        assert_eq!(piste(&["eval", "--link", link, "--steps", "0"]).run().stdout, "K x (K x)\n");
        assert_eq!(piste(&["eval", "--link", link, "--json"]).run().json()["steps"], "2");
    }
}

#[test]
fn chosen_redexes_are_followed() {
    let link = |path| {
        let choices = vec![Choice { step: 1, path }];
        Link { source: "I (x (I a) (I b))".into(), step: 2, choices, ..Link::default() }.fragment().unwrap()
    };
    assert_eq!(piste(&["eval", "--link", &link(vec![Side::Arg]), "--steps", "0"]).run().stdout, "x (I a) b\n");
    piste(&["eval", "--link", &link(vec![Side::Fun])]).run().assert_refused("is not a redex");
}

#[test]
fn a_long_link_is_offered_as_a_file() {
    let source: String =
        (0..1500u64).map(|at| format!("d{at} = K x{}\n", at * at * at % 99991)).collect::<String>() + "d2 a";
    let ran = piste(&["link"]).stdin(&*source).run();
    assert!(ran.output().len() > 2000 && ran.stderr.contains("--save"), "{}", ran.stderr);
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(piste(&["link", "--save", "long.pistelink"]).inside(&folder).stdin(source).run().output(), "");
    assert_eq!(piste(&["eval", "long.pistelink"]).inside(&folder).run().output(), "x8");
}

#[test]
fn bad_links_and_bad_programs_are_refused() {
    let link = make("S (K (S I)) K a b", &[]);
    assert_eq!(piste(&["eval", "--link", &format!("{link}).")]).run().output(), "b a");
    piste(&["eval", "--link", &link[..link.len() - 8]]).run().assert_refused("cut short");
    piste(&["link", "--read", "#v999=abc"]).run().assert_refused("newer");
    piste(&["link", "-e", "S ("]).run().assert_refused("<expression>:1:3");
}
