//! The kinds of search at which the regex crate is at its strongest, through `regex!`.

use std::hint::black_box;

use automata_regex::{Regex, regex};

use crate::inputs::{prose, source_code};
use crate::race::{ROUNDS, Race, Times, header, mix};
use crate::searcher::library_searcher;

static LOG_FIELDS: Regex<21> = regex!(concat!(
    "(.*),(.*),(.*),([0-9]+),(.*),(.*),(.*),(.*),(.*),(.*),",
    "(.*),(.*),([0-9]+),(.*),(.*),(.*),(.*),(.*),(.*),(.*)"
));
static KEYWORDS: Regex =
    regex!(r"(\s*)\b(?:if|else|for|while|loop|match|return|let|fn|struct|enum|impl)\b(\s*)");

/// Finds all matches with their groups.
fn race_groups<const GROUPS: usize>(ours: &Regex<GROUPS>, haystacks: &[&str]) -> Times {
    let theirs = regex::Regex::new(ours.as_str()).unwrap();
    macro_rules! checksum {
        ($regex:expr) => {{
            let (mut sum, mut groups) = (0, $regex.capture_locations());
            for haystack in haystacks {
                let mut at = 0;
                while let Some(found) =
                    $regex.captures_read_at(&mut groups, black_box(haystack), at)
                {
                    let spans = (0..groups.len()).filter_map(|group| groups.get(group));
                    sum = spans.fold(sum, |sum, (start, end)| mix(sum, start + 2 * end));
                    at = found.end();
                }
            }
            sum
        }};
    }
    Race::of(|| checksum!(ours)).against("regex", || checksum!(theirs)).run()
}

pub fn run() {
    let Some(book) = prose() else { return };
    let needles = "needle".repeat(100_000);
    let rows = [
        ("common letters, absent", library_searcher!("aei"), &book[..]),
        ("the same", library_searcher!("tnh"), &book),
        ("rare letters, absent", library_searcher!("zqj"), &book),
        ("a rare word", library_searcher!("gasogene"), &book),
        ("one absent byte", library_searcher!("~"), &book),
        (
            "a literal that fills the haystack",
            library_searcher!("[A-Z].*needle"),
            needles.as_bytes(),
        ),
        ("five names", library_searcher!("Sherlock|Holmes|Watson|Irene|Adler"), &book),
        ("seven names", library_searcher!("Sherlock|Holmes|Watson|Irene|Adler|John|Baker"), &book),
    ];
    header(&["kind", "pattern", "× regex"]);
    for (kind, searcher, haystack) in &rows {
        let times = searcher.race_matches(&searcher.pattern.regex(), haystack, ROUNDS);
        println!(
            "| {kind} | `{}` | {:.2} |",
            searcher.pattern.text.replace('|', "\\|"),
            times.over("regex")
        );
    }
    let field =
        |index: usize| if index % 9 == 3 { "40213".into() } else { format!("field {index:03}") };
    let line = (0..20).map(field).collect::<Vec<String>>().join(",");
    let times = race_groups(&LOG_FIELDS, &[&line[..]; 100]);
    println!("| 20 greedy groups, so no tagged DFA | `(.*),(.*),…` | {:.2} |", times.over("regex"));
    let times = race_groups(&KEYWORDS, &[&source_code()]);
    println!(
        "| keywords between groups | `(\\s*)\\b(?:if\\|…)\\b(\\s*)` | {:.2} |",
        times.over("regex")
    );
}
