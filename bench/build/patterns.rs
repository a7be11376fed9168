//! The patterns of the recognizer rows.

#[path = "../src/vocabulary.rs"]
pub mod vocabulary;

pub fn all() -> Vec<(&'static str, String)> {
    let octet = "(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])";
    let list_of = |count| format!("(({}),)*", vocabulary::words(count).join("|"));
    let fixed = [
        ("third_last", "(0|1)*1(0|1)(0|1)"),
        ("sixth_last", "[01]*1[01]{5}"),
        ("multiples_of_3", "(0|1(01*0)*1)*"),
        ("fields", "(([0-9]+|[a-z]+)[,;])*"),
        ("numbers", r"([+-]?[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?(, ?|;))*"),
        ("counter", "([b-d]*(a[b-d]*){20})*"),
        ("never_forgets", "(([bc]|de|fg)*(a([bc]|de|fg)*){12})*"),
        ("word", r"\w+"),
        ("unquoted", "[^\"]*"),
        ("identifier", "[A-Za-z_][A-Za-z0-9_]*"),
        ("email", r"[A-Za-z0-9._%+-]+@[A-Za-z0-9.-]+\.[A-Za-z]{2,}"),
        ("uuid", "[0-9a-fA-F]{8}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{4}-[0-9a-fA-F]{12}"),
        ("date", "[0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])"),
    ];
    let built = [
        ("ipv4", format!(r"{octet}(\.{octet}){{3}}")),
        ("few_words", list_of(8)),
        ("many_words", list_of(200)),
    ];
    fixed.into_iter().map(|(name, pattern)| (name, pattern.into())).chain(built).collect()
}
