//! Hyperscan, re2rust and ragel, where they are installed. Each gets the pattern in its own syntax.

use std::path::Path;
use std::process::Command;

use regex_syntax::hir::{Class, Hir, HirKind};

/// The tools differ only in how they write a range of bytes.
fn translate(hir: &Hir, range: fn(u8, u8) -> String) -> String {
    let join = |parts: Vec<String>, between| format!("({})", parts.join(between));
    let all = |parts: &[Hir]| parts.iter().map(|part| translate(part, range)).collect();
    match hir.kind() {
        HirKind::Empty => "\"\"".into(),
        HirKind::Literal(bytes) => {
            join(bytes.0.iter().map(|&byte| range(byte, byte)).collect(), " ")
        }
        HirKind::Class(Class::Bytes(class)) => {
            join(class.iter().map(|one| range(one.start(), one.end())).collect(), "|")
        }
        HirKind::Class(Class::Unicode(class)) => {
            translate(&Hir::class(Class::Bytes(class.to_byte_class().unwrap())), range)
        }
        HirKind::Repetition(repeat) => {
            let count = match (repeat.min, repeat.max) {
                (0, None) => "*".into(),
                (0, Some(1)) => "?".into(),
                (min, None) => format!("{{{min},}}"),
                (min, Some(max)) => format!("{{{min},{max}}}"),
            };
            format!("({}{count})", translate(&repeat.sub, range))
        }
        HirKind::Capture(group) => translate(&group.sub, range),
        HirKind::Concat(parts) => join(all(parts), " "),
        HirKind::Alternation(parts) => join(all(parts), "|"),
        other => panic!("the peers' syntax has no {other:?}"),
    }
}

fn parse(pattern: &str) -> Hir {
    regex_syntax::ParserBuilder::new().unicode(false).build().parse(pattern).unwrap()
}

/// Runs a tool on `source`, unless it is not installed.
fn generate(tool: &mut Command, source: &str, input: &Path, output: &Path) -> Option<()> {
    std::fs::write(input, source).unwrap();
    let status = tool.arg("-o").arg(output).arg(input).status().ok()?;
    assert!(status.success(), "{tool:?} failed");
    Some(())
}

/// Its fastest form: a sentinel at the end, and no bounds checks.
pub fn re2rust(out: &Path, name: &str, pattern: &str) -> Option<String> {
    let expression =
        translate(&parse(pattern), |first, last| format!("[\\x{first:02X}-\\x{last:02X}]"));
    let source = format!(
        r#"#[allow(warnings, clippy::all)]
fn by_re2rust(input: &[u8]) -> bool {{
    let (mut cursor, mut marker) = (0, 0);
    /*!re2c
        re2c:define:YYCTYPE = u8;
        re2c:define:YYPEEK = "*input.get_unchecked(cursor)";
        re2c:define:YYSKIP = "cursor += 1;";
        re2c:define:YYBACKUP = "marker = cursor;";
        re2c:define:YYRESTORE = "cursor = marker;";
        re2c:yyfill:enable = 0;
        {expression} [\x00] {{ return true; }}
        * {{ return false; }}
    */
}}
"#
    );
    let output = out.join(format!("{name}.re2.rs"));
    generate(&mut Command::new("re2rust"), &source, &out.join(format!("{name}.re")), &output)?;
    std::fs::read_to_string(output).ok()
}

/// Its fastest form: `-G2`, as C.
pub fn ragel(out: &Path, name: &str, pattern: &str) -> Option<String> {
    let expression = translate(&parse(pattern), |first, last| format!("({first}..{last})"));
    let source = format!(
        "%%{{ machine m; alphtype unsigned char; main := {expression}; }}%%\n%% write data;\n\
         int ragel_{name}(const unsigned char *p, const unsigned char *pe) {{\nint cs;\n%% write init;\n%% write exec;\nreturn cs >= m_first_final;\n}}\n"
    );
    let output = out.join(format!("{name}.c"));
    generate(Command::new("ragel").arg("-G2"), &source, &out.join(format!("{name}.rl")), &output)?;
    cc::Build::new().file(output).warnings(false).compile(name);
    Some(format!(
        "fn by_ragel(input: &[u8]) -> bool {{
            unsafe extern \"C\" {{ fn ragel_{name}(start: *const u8, end: *const u8) -> i32; }}
            let bounds = input.as_ptr_range();
            unsafe {{ ragel_{name}(bounds.start, bounds.end) != 0 }}
        }}"
    ))
}

/// Compiles the parsers in `ragel/` likewise, and then sets `cfg(has_ragel)`.
pub fn ragel_parsers(out: &Path) {
    println!("cargo::rustc-check-cfg=cfg(has_ragel)");
    println!("cargo::rerun-if-changed=ragel");
    for name in ["modem", "nmea"] {
        let source = std::fs::read_to_string(format!("ragel/{name}.rl")).unwrap();
        let [input, output] = ["rl", "c"].map(|ending| out.join(format!("{name}.{ending}")));
        if generate(Command::new("ragel").arg("-G2"), &source, &input, &output).is_none() {
            return;
        }
        cc::Build::new().file(output).warnings(false).compile(&format!("{name}_parser"));
    }
    println!("cargo::rustc-cfg=has_ragel");
}

/// Sets `cfg(has_hyperscan)` if its header is there to be included.
pub fn look_for_hyperscan(out: &Path) {
    println!("cargo::rustc-check-cfg=cfg(has_hyperscan)");
    let probe = out.join("hyperscan.c");
    std::fs::write(&probe, "#include <hs/hs.h>\n").unwrap();
    if cc::Build::new().file(probe).cargo_warnings(false).try_expand().is_ok() {
        println!("cargo::rustc-cfg=has_hyperscan");
    }
}
