//! Generated code never allocates.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use automata_tests::recognizers::CASES;

thread_local!(static COUNT: Cell<usize> = const { Cell::new(0) });

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes unchanged to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        COUNT.set(COUNT.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

fn allocations_in<T>(work: impl FnOnce() -> T) -> usize {
    let before = COUNT.get();
    black_box(work());
    COUNT.get() - before
}

automata_macros::automata! {
    include "../examples/specs/slip.fsm";
    include "../examples/specs/rust_like.fsm";
    search Words = r"\b\w+[0-9]\b";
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
            Token::lex(&text).count(),
            Token::chunks().next_token(bytes, true),
            Words.find_iter(&text).count(),
        )
    };
    assert_eq!(allocations_in(run_all), 0);
}
