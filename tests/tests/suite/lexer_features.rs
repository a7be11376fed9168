//! Conditions, delimited tokens, modes and values, on the needs of real languages.

use std::borrow::Cow;
use std::num::ParseIntError;

use automata_codegen::internal::Compilation;
use automata_macros::automata;

/// Each item's token or error, without its value, parted by spaces.
macro_rules! names {
    ($lexer:ident, $input:expr) => {{
        let name = |item| match item {
            Ok((token, _)) => format!("{token:?}").split('(').next().unwrap().to_owned(),
            Err(_) => "error".to_owned(),
        };
        $lexer::lex($input).map(name).collect::<Vec<_>>().join(" ")
    }};
}

#[test]
fn context_decides_between_tokens() {
    automata! {
        lexer Token {
            skip r"\s+";
            Range = r"\.\.";
            Float = r"[0-9]+\.[0-9]*" if !before(r"\.");
            Int = "[0-9]+" if !before(r"\w");
            Heading = "#[a-z]*" if line_start;
            Hash = "#";
            Call = "[a-z]+" if before(r"\s*\(");
            Word = "[a-z]+";
            Open = r"\(";
            Close = r"\)";
            Tail = ";" if line_end && after(r"\)");
        }
    }
    assert_eq!(names!(Token, "1..2"), "Int Range Int");
    assert_eq!(names!(Token, "1."), "Float");
    assert_eq!(names!(Token, "123foo"), "error error error Word");
    assert_eq!(names!(Token, "a #b\n#c"), "Word Hash Word Heading");
    assert_eq!(names!(Token, "f (x) g"), "Call Open Word Close Word");
    assert_eq!(names!(Token, ");\r\n); ;"), "Close Tail Close error error");
}

#[test]
fn a_string_ends_at_its_first_closer() {
    automata! {
        lexer Token { skip " "; Raw = shortest("r\".*\""); Doc = shortest("\"\"\".*\"\"\""); Name = "[a-z]+"; }
    }
    assert_eq!(names!(Token, r#"r"a" x r"b""#), "Raw Name Raw");
    assert_eq!(Token::lex(r#""""a"""""#).next(), Some(Ok((Token::Doc, 0..7))));
}

automata! {
    #[max_depth(4)]
    lexer Nested {
        skip r"/\*" => push(Comment);
        Name(&str) = "[a-z]+";
        Quote = "\"" => push(Text);
        Close = r"\}" => pop;

        mode Text { Chars(&str) = "[^\"$]+"; Open = r"\$\{" => push(main); Quote = "\"" => pop; }
        mode Comment { skip r"/\*" => push(Comment); skip r"\*/" => pop; skip "(?s)."; }
    }
}

#[test]
fn comments_and_strings_nest() {
    use Nested::*;
    assert!(Nested::lex("/*/**/*/a").eq([Ok((Name("a"), 8..9))]));
    let parts = Nested::lex(r#""a${"b"}c""#).map(|item| item.unwrap().0);
    assert!(parts.eq([
        Quote,
        Chars("a"),
        Open,
        Quote,
        Chars("b"),
        Quote,
        Close,
        Chars("c"),
        Quote
    ]));

    let mut lexer = Nested::lex("\"a\"");
    lexer.next();
    lexer.seek(2);
    assert_eq!(
        (lexer.mode(), lexer.depth(), lexer.next()),
        (NestedMode::Text, 1, Some(Ok((Quote, 2..3))))
    );
}

#[test]
fn each_fault_of_the_stack_has_its_kind() {
    let errors = |input| {
        Nested::lex(input)
            .filter_map(Result::err)
            .map(|error| (error.kind, error.span))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        errors("}?"),
        [(NestedErrorKind::NothingToPop, 0..1), (NestedErrorKind::NoMatch, 1..2)]
    );
    assert_eq!(
        errors("/*/*/*/*/*"),
        [(NestedErrorKind::TooDeep, 8..10), (NestedErrorKind::Unclosed, 10..10)]
    );
    let unclosed = Nested::lex("/*").next().unwrap().unwrap_err();
    assert_eq!(unclosed.to_string(), "the input ends at byte 2 with something still open");
}

#[test]
fn values_come_from_the_type_or_from_a_function() {
    #[allow(non_upper_case_globals)]
    const span: usize = 10;
    automata! {
        #[derive(Default)]
        lexer Token {
            skip " ";
            Int(u8) = "[0-9]+";
            Int(u8) = "0x[0-9a-f]+" try_with |text| u8::from_str_radix(&text[2..], 16);
            Level(usize) = "#+" with |text| span * text.len();
            Loud(String) = "[A-Z]+" with str::to_lowercase;
            Name(Cow<'_, str>) = "[a-zé]+";
            Raw(&[u8]) = "~+";
            #[default]
            Dot = r"\." try_with |_| "1".parse::<u8>().map(drop);
        }
    }
    let input = "7 0x1f ## AB é ~ .";
    let expected = [
        Token::Int(7),
        Token::Int(31),
        Token::Level(20),
        Token::Loud("ab".into()),
        Token::Name("é".into()),
        Token::Raw(b"~"),
        Token::default(),
    ];
    assert!(Token::lex(input).map(|item| item.unwrap().0).eq(expected.clone()));
    assert!(Token::lex_bytes(input.as_bytes()).map(|item| item.unwrap().0).eq(expected));
    assert_eq!(
        Token::lex("300").next(),
        Some(Err(TokenError { span: 0..3, kind: TokenErrorKind::Value }))
    );

    let buffer = b"ab c".to_vec();
    let Some(Ok((Token::Name(Cow::Borrowed(name)), _))) =
        Token::chunks().next_token(&buffer, false)
    else {
        panic!()
    };
    assert_eq!(name.as_ptr(), buffer.as_ptr());
}

#[test]
fn an_error_carries_the_users_own() {
    struct Bare(bool);
    impl From<ParseIntError> for Bare {
        fn from(_: ParseIntError) -> Bare {
            Bare(true)
        }
    }
    automata! {
        lexer Shown { error ParseIntError; Int(u8) = "[0-9]+"; }
        #[derive(Copy, Eq, Hash)]
        lexer Hidden { error Bare; Int(u8) = b"[0-9]+"; Text(&str) = b"[^0-9]+"; Size(usize) = b"0x+" with <[u8]>::len; }
    }
    let error: Box<dyn std::error::Error> = Shown::lex("300").next().unwrap().unwrap_err().into();
    assert_eq!(
        error.to_string(),
        "the token at byte 0 has no valid value: number too large to fit in target type"
    );
    let items: Vec<_> = Hidden::lex(b"300\xFF1a0xx")
        .map(|item| item.map(|item| item.0).map_err(|error| error.kind))
        .collect();
    assert!(matches!(
        items[..],
        [
            Err(HiddenErrorKind::Value(Bare(true))),
            Err(HiddenErrorKind::NotText),
            Ok(Hidden::Int(1)),
            Ok(Hidden::Text("a")),
            Ok(Hidden::Size(3))
        ]
    ));
}

#[test]
fn the_new_words_still_name_tokens_and_fragments() {
    automata! {
        let with = "w";
        let shortest = "s";
        lexer Token { mode = with; error = shortest; skip = "k"; pop = "p"; skip ("x" | "y"); }
    }
    assert_eq!(names!(Token, "wsxkp"), "mode error skip pop");
    let _: TokenError = TokenError { span: 0..1 };
}

#[test]
fn a_token_in_chunks_waits_just_until_its_context_is_known() {
    automata! { lexer Token { Long = "ab"; Short = "a" if before("bx*y") || before("c*d"); Other = "[acdx]"; } }
    let first =
        |buffer: &[u8]| Token::chunks().next_token(buffer, false).map(|item| item.unwrap().0);
    assert_eq!(
        [first(b"acc"), first(b"accd"), first(b"accx"), first(b"ab")],
        [None, Some(Token::Short), Some(Token::Other), Some(Token::Long)]
    );
}

/// Each of these would take hours if a check were read again for every token.
#[test]
fn checks_that_read_far_are_not_repeated() {
    automata! {
        lexer Ahead { Before = "a" if before("a*b"); Plain = "[ab]"; }
        lexer Both { One = "[ab]"; Run = "a+b" if before("[ab]*c"); }
        lexer Never { Digits = "a+" if !before("[ab]"); }
    }
    let run = "a".repeat(300_000);
    let ended = format!("{run}b");
    let blocks = format!("{}b", "a".repeat(99)).repeat(3_000);
    assert_eq!(
        Ahead::lex(&ended).flatten().filter(|item| item.0 == Ahead::Before).count(),
        run.len()
    );
    assert_eq!(Ahead::lex(&run).flatten().filter(|item| item.0 == Ahead::Plain).count(), run.len());
    assert_eq!(Both::lex(&blocks).count(), blocks.len());
    assert_eq!(Never::lex(&ended).count(), ended.len());

    let (mut chunks, mut count) = (Ahead::chunks(), 0);
    for end in 0..=ended.len() {
        count += std::iter::from_fn(|| chunks.next_token(&ended.as_bytes()[..end], false)).count();
    }
    assert_eq!(count, ended.len());
}

fn warnings(rules: &str) -> Vec<String> {
    let mut compilation = Compilation::default();
    compilation
        .spec(&format!(r#"let number = r"[0-9]+\b"; lexer Token {{ Other = "~"; {rules} }}"#));
    compilation.finish().unwrap_or_else(|error| panic!("{error}")).warnings
}

#[test]
fn a_misleading_rule_is_rewritten_in_a_warning_that_can_be_silenced() {
    let rewritten = [
        (r#"Int = r"[0-9]+\b";"#, r#"Int = "[0-9]+" if !before(r"\w");"#),
        (
            r#"Key = br"\b(if|else)\b";"#,
            r#"Key = b"(if|else)" if !after(br"\w") && !before(br"\w");"#,
        ),
        (r#"Line = "(?m)^#.*$" => pop;"#, r#"Line = "(?m)#.*" if line_start && line_end => pop;"#),
        (r#"skip r"/\*.*?\*/";"#, r#"skip shortest(r"/\*.*\*/");"#),
        (
            r#"End = "x$" if after("a") || line_start;"#,
            r#"End = "x" if at_end && (after("a") || line_start);"#,
        ),
    ];
    for (rule, better) in rewritten {
        let [warning] = &warnings(rule)[..] else { panic!("{rule}") };
        assert!(warning.contains(&format!("write `{better}`")), "{warning}");
        assert_eq!(warnings(better), [""; 0]);
    }
    assert!(warnings("Int = number;")[0].contains("taken out of the fragment"));
    assert_eq!(warnings(r#"#[allow(deprecated)] Int = number; Inner = r"a\b-[^x]{2}?";"#), [""; 0]);

    automata! { #[allow(deprecated)] lexer Released { Int = r"[0-9]+\b"; } }
    assert_eq!(Released::lex("123foo").next(), Some(Ok((Released::Int, 0..3))));
}
