//! A filter from stdin to stdout that evens out line ends and spaces, in constant memory.

use std::io::{self, BufRead, Write};

automata_macros::automata! {
    rewrite LineEnds { r"\r\n?" => "\n"; }
    rewrite Spaces { r"[ \t]+" => " "; }
    rewrite Trailing { " \n" => "\n"; }
    rewrite Tidy = compose(LineEnds, Spaces, Trailing);

    assert image(Tidy) == !"(?s).*(\r|\t|  | \n).*";
    assert compose(Tidy, Tidy) == Tidy;
}

fn filter(mut input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    let mut tidy = Tidy::new();
    let mut buffer = [0; 4096];
    while let chunk @ [_, ..] = input.fill_buf()? {
        let (read, written) = tidy.transduce_into(chunk, &mut buffer);
        input.consume(read);
        output.write_all(&buffer[..written])?;
    }
    loop {
        let (written, is_done) = tidy.finish_into(&mut buffer);
        output.write_all(&buffer[..written])?;
        if is_done {
            return output.flush();
        }
    }
}

fn main() -> io::Result<()> {
    filter(io::stdin().lock(), io::stdout().lock())
}

#[test]
fn a_line_end_may_be_cut_in_two() {
    let mut output = Vec::new();
    filter(io::BufReader::with_capacity(1, &b"a \t b  \r\nc\rd "[..]), &mut output).unwrap();
    assert_eq!(output, b"a b\nc\nd ");
}
