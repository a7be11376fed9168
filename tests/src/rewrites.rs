/// Patterns with their replacements.
pub type Rules = &'static [(&'static str, &'static str)];

pub struct Rewriter {
    pub spec: &'static str,
    /// The parts of a composition, or just one.
    pub parts: &'static [Rules],
    pub over_bytes: bool,
    pub loops: &'static [&'static str],
    pub delay: usize,
    /// Feeds chunks of one size into a buffer of another, and finishes if asked to.
    pub run: fn(&[u8], usize, usize, bool) -> Vec<u8>,
    pub iterate: fn(&[u8]) -> Vec<u8>,
}

macro_rules! rewrite_case {
    ($name:ident, $spec:literal, $parts:expr, $over_bytes:literal, $loops:expr) => {
        Rewriter {
            spec: $spec,
            parts: $parts,
            over_bytes: $over_bytes,
            loops: &$loops,
            delay: $name::DELAY,
            run: |input, chunk_size, buffer_size, finishes| {
                let (mut machine, mut buffer, mut output) =
                    ($name::new(), vec![0; buffer_size], Vec::new());
                for mut rest in input.chunks(chunk_size) {
                    while !rest.is_empty() {
                        let (read, written) = machine.transduce_into(rest, &mut buffer);
                        assert!(read + written > 0);
                        output.extend_from_slice(&buffer[..written]);
                        rest = &rest[read..];
                    }
                }
                let mut is_done = !finishes;
                while !is_done {
                    let written;
                    (written, is_done) = machine.finish_into(&mut buffer);
                    output.extend_from_slice(&buffer[..written]);
                }
                assert!(!finishes || machine == $name::default());
                output
            },
            iterate: |input| $name::new().transduce(input.iter().copied()).collect(),
        }
    };
}

generated!("rewrites");
