//! The Rust example against rustc's own lexer, on the sources of this workspace's dependencies.

use std::ops::Range;
use std::path::Path;
use std::process::Command;

use ra_ap_rustc_lexer::{FrontmatterAllowed, TokenKind, strip_shebang, tokenize};

use super::files_under;

automata_macros::automata! { include "../examples/specs/rust.fsm"; }

fn spans_by_rustc(source: &str) -> Vec<Range<usize>> {
    let (mut spans, mut at) = (Vec::new(), 0);
    for token in tokenize(source, FrontmatterAllowed::No) {
        let span = at..at + token.len as usize;
        at = span.end;
        if !matches!(
            token.kind,
            TokenKind::Whitespace | TokenKind::LineComment { .. } | TokenKind::BlockComment { .. }
        ) {
            spans.push(span);
        }
    }
    spans
}

#[test]
#[ignore = "needs the sources of every dependency, which cargo may have to fetch"]
fn the_rust_example_cuts_tokens_where_rustc_does() {
    let metadata =
        Command::new(env!("CARGO")).args(["metadata", "--format-version=1"]).output().unwrap();
    let metadata = String::from_utf8(metadata.stdout).unwrap();
    let manifests = regex::Regex::new(r#""manifest_path":"([^"]*registry[^"]*)""#).unwrap();
    let (mut files, mut tokens) = (0, 0);
    for manifest in manifests.captures_iter(&metadata) {
        for file in files_under(Path::new(&manifest[1]).parent().unwrap(), "rs") {
            let text = std::fs::read_to_string(&file).unwrap();
            let source = &text[strip_shebang(&text).unwrap_or(0)..];
            let ours: Vec<_> = Token::lex(source)
                .map(|item| item.map_or_else(|error| error.span, |token| token.1))
                .collect();
            let theirs = spans_by_rustc(source);
            if let Some((our, their)) = ours.iter().zip(&theirs).find(|(our, their)| our != their) {
                panic!(
                    "{}: {:?} at {our:?}, not {:?}",
                    file.display(),
                    &source[our.clone()],
                    &source[their.clone()]
                );
            }
            assert_eq!(ours.len(), theirs.len(), "{}", file.display());
            files += 1;
            tokens += ours.len();
        }
    }
    println!("Rust sources: {tokens} tokens in {files} files");
    assert!(files > 500);
}
