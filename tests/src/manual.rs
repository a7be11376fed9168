macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {
        $(#[doc = include_str!($path)] mod $name {})*
    };
}

pages! {
    readme: "../../README.md",
    api: "../../docs/api.md",
    build_script: "../../docs/build-script.md",
    captures: "../../docs/captures.md",
    from_regex: "../../docs/from-regex.md",
    spec: "../../docs/spec.md",
}
