macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        $(#[doc = include_str!($path)] mod $name {})*
    };
}

pages! {
    readme: "../../README.md",
    build_script: "../../docs/build-script.md",
    captures: "../../docs/captures.md",
    controllers: "../../docs/controllers.md",
    embedded: "../../docs/embedded.md",
    from_logos: "../../docs/from-logos.md",
    from_regex: "../../docs/from-regex.md",
    from_smlang_and_statig: "../../docs/from-smlang-and-statig.md",
    lexer_context: "../../docs/lexer-context.md",
    lexer_rust: "../../docs/lexer-rust.md",
    lexers: "../../docs/lexers.md",
    parsers: "../../docs/parsers.md",
    patterns: "../../docs/patterns.md",
    proofs: "../../docs/proofs.md",
    recognizers: "../../docs/recognizers.md",
    rewrite: "../../docs/rewrite.md",
    search: "../../docs/search.md",
    sets: "../../docs/sets.md",
    spec: "../../docs/spec.md",
    statecharts: "../../docs/statecharts.md",
    tables: "../../docs/tables.md",
    transducers: "../../docs/transducers.md",
    tutorial: "../../docs/tutorial.md",
}
