//! Generated code never allocates.

use std::hint::black_box;
use std::io::Write;

use automata_tests::recognizers::CASES;

use crate::counting_allocator::allocations_in;

automata_macros::automata! {
    include "../examples/specs/slip.fsm";
    include "../examples/specs/rust.fsm";
    include "../examples/specs/html.fsm";
    rewrite Digits { r"\d{16}" => "#"; }
    search Words = r"\b\w+[0-9]\b";
    #[captures] search OnePass = "([a-z]+)([0-9]+)";
    #[captures] search Tagged = "(.+) (.+)";
    #[captures] search Gap = "(.{0,200})x(.{0,200})b(.{20})";
}

#[test]
fn no_kind_of_machine_allocates() {
    let text = "ab01 /* é \u{6C0} \"x".repeat(400);
    assert_eq!(allocations_in(|| text.clone()), 1);
    let bytes = text.as_bytes();
    let run_all = || {
        for case in CASES {
            black_box((
                (case.accepts)(&text),
                (case.longest_prefix)(bytes),
                (case.stream)([bytes, bytes], true),
            ));
        }
        let encoded = SlipEncoder::new().transduce(bytes.iter().copied()).count();
        let copied = SlipEncoder::new().transduce_into(bytes, &mut [0; 1000]);
        (
            encoded,
            copied,
            Unescape::new().transduce_into(bytes, &mut [0; 1000]).1
                + Digits::new().transduce(bytes.iter().copied()).count(),
            write!(std::io::Cursor::new([0; 9_999]), "{}", Escape::apply(&text)).is_ok(),
            Token::lex(&text).count(),
            Token::chunks().next_token(bytes, true),
            Words.find_iter(&text).count(),
            OnePass.captures_iter(&text).count() + Tagged.captures_iter(&text).count(),
            Gap.captures_iter_bytes(bytes).count(),
        )
    };
    assert_eq!(allocations_in(run_all), 0);
}
