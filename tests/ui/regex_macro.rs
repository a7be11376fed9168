use automata_regex::{Regex, RegexSet, regex, regex_set};

static UNCLOSED: Regex = regex!(r"(?<year>\d{4}-\d{2}");
static BACK_REFERENCE: Regex = regex!(r"(a)\1");
static CROWDED: Regex = regex!("(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)(k)(l)(m)(n)(o)(p)(q)");
static TWO_BAD: RegexSet = regex_set!["a(", "b", "[c"];
static NO_COMMA: RegexSet = regex_set!["a" "b"];

fn main() {
    let pattern = "a";
    regex!(pattern).is_match("a");
    regex!(format!("a")).is_match("a");
    regex!(env!("NO_SUCH_VARIABLE")).is_match("a");
    Regex::new("a").unwrap().is_match("a");
    RegexSet::new(["a"]).unwrap().is_match("a");
    regex!(b"a").is_match("a");
    regex!(r"(?-u)\xFF").is_match("a");
}
