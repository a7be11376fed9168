/// A table over three symbols, numbered from 0. As an output, 3 is `echo`.
pub struct Table {
    pub spec: &'static str,
    pub kind: &'static str,
    /// Whether the compiled machine is the table's `to_moore` or `to_mealy`.
    pub is_converted: bool,
    pub rows: &'static [Row],
    pub states: usize,
    /// The outputs, or none for a rejection or a gap.
    pub run: fn(&[usize]) -> Option<Vec<usize>>,
    /// The same by `transduce_into`, through a buffer of a size.
    pub into: Option<Buffered>,
}

pub type Buffered = fn(&[u8], usize) -> Option<Vec<u8>>;

pub struct Row {
    pub accepting: bool,
    pub output: &'static [usize],
    pub at_end: &'static [usize],
    pub arms: &'static [Arm],
}

pub struct Arm {
    pub read: Option<usize>,
    pub to: usize,
    pub output: &'static [usize],
    pub is_left: bool,
}

/// An output's number, whatever its type.
fn number(output: impl std::fmt::Debug) -> usize {
    let known = [["'a'", "97", "X", "-7"], ["'b'", "98", "Y", "0"], ["'c'", "99", "Z", "300"]];
    known.iter().position(|forms| forms.contains(&&*format!("{output:?}"))).unwrap()
}

macro_rules! recognizes_text {
    ($name:ident, $values:expr) => {
        |word| {
            $name
                .accepts(&word.iter().map(|&at| char::from($values[at])).collect::<String>())
                .then(Vec::new)
        }
    };
}

macro_rules! recognizes_events {
    ($name:ident, $values:expr) => {
        |word| $name.accepts(word.iter().map(|&at| $values[at])).then(Vec::new)
    };
}

macro_rules! transduces {
    ($name:ident, $values:expr) => {
        |word| {
            Some($name::new().transduce(word.iter().map(|&at| $values[at])).map(number).collect())
        }
    };
}

macro_rules! transduces_partially {
    ($name:ident, $values:expr) => {
        |word| {
            $name::new()
                .transduce(word.iter().map(|&at| $values[at]))
                .map(|output| output.ok().map(number))
                .collect()
        }
    };
}

macro_rules! counts {
    ($outcome:expr, true) => {
        $outcome.ok()?
    };
    ($outcome:expr, false) => {
        $outcome
    };
}

macro_rules! into {
    ($name:ident, $is_partial:tt) => {
        |mut input, size| {
            let (mut machine, mut buffer, mut output) = ($name::new(), vec![0; size], Vec::new());
            while !input.is_empty() {
                let (read, written) =
                    counts!(machine.transduce_into(input, &mut buffer), $is_partial);
                output.extend_from_slice(&buffer[..written]);
                input = &input[read..];
            }
            loop {
                let (written, is_done) = machine.finish_into(&mut buffer);
                output.extend_from_slice(&buffer[..written]);
                if is_done {
                    return Some(output);
                }
            }
        }
    };
}

generated!("tables");
