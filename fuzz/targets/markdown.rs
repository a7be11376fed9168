#![no_main]

use automata_core::files::Format;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| automata_fuzz::check_file(bytes, Format::Markdown));
