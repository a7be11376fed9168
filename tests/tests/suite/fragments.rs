//! Fragments that bring their groups, against the regex crate on the pattern written out.

use automata_macros::automata;
use fastrand::Rng;

automata_regex::regexes! {
    let digits = "[0-9]+";
    /// Its own flag does not reach out, and no other reaches in.
    let unit = "(?i)k|(m)";
    #[captures]
    let size = "(?<count>(?&digits))((?<unit>(?&unit))|b)?";
    #[captures]
    let range = r"(?&size)(?:-(?<to>(?&digits)))?";
    static LIST = r"(?i)(a)?(?:(?&range),)+(?&unit)?(?<rest>.)";
    pub(crate) const PAIR = concat!("((?&digits))", "(?&unit)?(,)");
}

const LIST_IN_FULL: &str =
    r"((?i)a)?(?:(?<count>[0-9]+)(?:(?<unit>(?i:k|m))|b)?(?:-(?<to>[0-9]+))?,)+(?i:k|m)?(?<rest>.)";

automata! {
    let digits = "[0-9]+";
    #[captures]
    let process = r"(?<name>\w+)\[(?<id>(?&digits))\]";
    #[captures]
    search Line = r"^(?&process): (?<text>.*)";
    parser Entry { Started { name: &str, id: u32 } = "(?&process) started"; }
}

#[test]
fn the_groups_are_those_of_the_pattern_written_out() {
    let oracle = regex::Regex::new(LIST_IN_FULL).unwrap();
    assert!(LIST.capture_names().eq(oracle.capture_names()));
    assert_eq!((LIST.static_captures_len(), PAIR.static_captures_len()), (None, Some(3)));
    let mut rng = Rng::with_seed(1);
    let pieces = ["a", "A", "1", "20", "k", "M", "b", "B", "-", ",", "7,"];
    for _ in 0..3_000 {
        let text: String =
            (0..rng.usize(..12)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        assert_eq!(
            format!("{:?}", LIST.captures(&text)),
            format!("{:?}", oracle.captures(&text)),
            "{text}"
        );
    }
}

#[test]
fn a_spec_gets_them_in_searchers_and_parsers() {
    let line = Line.captures("cron[42]: started").unwrap();
    assert_eq!((line.name, line.id, line.text), ("cron", "42", "started"));
    assert_eq!(Entry::parse("cron[42] started"), Ok(Entry::Started { name: "cron", id: 42 }));
}
