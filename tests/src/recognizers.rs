use crate::Pattern;

/// Whether a stream is accepting, and whether it is dead.
pub type Verdict = (bool, bool);

pub struct Recognizer {
    pub pattern: Pattern,
    pub loops: &'static [&'static str],
    pub states: usize,
    pub accepts: fn(&str) -> bool,
    pub accepts_bytes: fn(&[u8]) -> bool,
    pub longest_prefix: fn(&[u8]) -> Option<usize>,
    /// Feeds two chunks, and gives the verdict after each. The first is pushed byte by byte if asked.
    pub stream: fn([&[u8]; 2], bool) -> [Verdict; 2],
}

macro_rules! dfa_case {
    ($name:ident, $text:literal, $over_bytes:literal, $loops:expr) => {
        Recognizer {
            pattern: Pattern { text: $text, over_bytes: $over_bytes },
            loops: &$loops,
            states: $name::STATES,
            accepts: |input| $name.accepts(input),
            accepts_bytes: |input| $name.accepts_bytes(input),
            longest_prefix: |input| $name.longest_prefix_bytes(input),
            stream: |[first, second], pushes| {
                let mut stream = $name.stream();
                if pushes {
                    for &byte in first {
                        stream.push(byte);
                    }
                } else {
                    stream.feed(first);
                }
                let between = (stream.is_accepting(), stream.is_dead());
                stream.feed(second);
                [between, (stream.is_accepting(), stream.is_dead())]
            },
        }
    };
}

generated!("recognizers");
