//! Each kind of claim that must not compile in silence, beside its true kin that must.

use automata_codegen::Builder;
use automata_codegen::internal::Compilation;

use crate::support::{run_program, rustc_errors};

/// The first error, or else the warnings, or else "holds".
pub fn outcome(spec: &str) -> String {
    let mut compilation = Compilation::default();
    compilation.spec(spec);
    match compilation.finish() {
        Ok(compiled) if compiled.warnings.is_empty() => "holds".into(),
        Ok(compiled) => format!("warning: {}", compiled.warnings.concat()),
        Err(error) => error.faults()[0].message().into(),
    }
}

/// Each claim's outcome must start with the first text of its pair, and hold the second.
#[track_caller]
fn check(machines: &str, claims: &[(&str, (&str, &str))]) {
    for (claim, (start, part)) in claims {
        let found = outcome(&format!("{machines} assert {claim};"));
        assert!(found.starts_with(start) && found.contains(part), "{claim}: {found}");
    }
}

const HOLDS: (&str, &str) = ("holds", "");

const fn fails(part: &str) -> (&str, &str) {
    ("assertion failed", part)
}

const fn unproved(part: &str) -> (&str, &str) {
    ("the claim cannot be proved", part)
}

const fn warns(part: &str) -> (&str, &str) {
    ("warning", part)
}

#[test]
fn a_wildcard_takes_the_variants_that_only_others_name() {
    let machines = "
        mealy Sieve { input Key; output Key; start A; A: Esc => self, _ => self / echo; }
        mealy Double { input Key; start A; A: Esc => self, _ => self / [echo, echo]; }
        mealy Block { input Key; start A; A: Tab => self / Esc, _ => self / echo; }
        dfa NoTab { input crate::Key; start A; accept A; A: Tab => Dead, _ => self; Dead: ; }
        dfa NoEsc { input Key; start A; accept A; A: Esc => Dead, _ => self; Dead: ; }
        dfa Escs { input Key; start A; accept A; A: Esc => self; }
        dfa Any { input Key; start A; accept B; A: _ => B; }
        dfa Ups { start A; accept B; A: Up => B; }
        dfa Sieved = image(Sieve);
        mealy Short { input Key; start A; A: Esc => self / Quit, _ => self / Type; }
        mealy Long { input Key; start A; A: Esc => self / Quit, Tab => self / Type, _ => self / Type; }
        mealy Whole { input Key; start A; A: Esc => self / Quit, Tab => self / Type; }
        mealy Odd { input Key; start A; A: Esc => self / Quit, Tab => self / Type, _ => self / Quit; }";
    check(
        machines,
        &[
            ("image(Sieve) <= NoTab", fails("on [Tab], Sieve gives [Tab]")),
            ("Sieved <= NoTab", fails("[Tab] is accepted by Sieved")),
            ("NoEsc <= NoTab", fails("[Tab]")),
            ("image(compose(Block, Sieve)) <= NoTab", HOLDS),
            ("image(Sieve) == NoEsc", HOLDS),
            ("empty(NoEsc & Escs & Any)", HOLDS),
            ("Short != Long", fails("the same outputs")),
            ("Short == Long", HOLDS),
            ("Any <= Escs", unproved("variants that no table names")),
            ("Long == Odd", unproved("on [_]")),
            ("Long != Odd", warns("has a variant that no table names")),
            // rustc checks that `Whole` names every variant.
            ("Whole == Odd", HOLDS),
            ("!empty(image(Sieve) & Ups)", warns("has the variant `Up`")),
            // Two variants that no table names need not be the same one.
            ("concat(Any - Escs, Any - Escs) <= image(Double)", unproved("[_, _′]")),
        ],
    );
}

const GUARDED: &str = "
    mealy Split { input { Put(u8) }; start A; A: Put(n) if n < 9 => self / Small, _ => self / Big; }
    mealy Twin { input { Put(u8) }; start A; A: Put(n) if n < 9 => self / Small, _ => self / Big; }
    #[partial] mealy Picky { input { Put(u8) }; start A; A: Put(n) if n < 9 => self / Small; }
    mealy Plain { input { Put(u8) }; start A; A: Put => self / Small; }
    mealy Mute { start A; A: Put => self; }
    mealy Swap { start A; A: Small => self / Big, Big => self / Small; }
    dfa Smalls { start A; accept A; A: Small => self; }
    dfa Bigs { start A; accept A; A: Big => self; }
    dfa Puts { start A; accept B; A: Put => B; B: Put => B; }
    let fine = preimage(Split, Smalls);
    dfa Fine = fine;";

#[test]
fn a_failed_guard_with_no_later_arm_is_a_gap() {
    check(
        GUARDED,
        &[
            ("Picky == Plain", fails("Picky gives no answer but Plain gives [Small]")),
            ("compose(Picky, Swap) == compose(Plain, Swap)", fails("`n < 9` is false")),
            ("Puts <= preimage(Picky, Smalls)", fails("`n < 9` is false")),
            ("image(Picky) <= Smalls", HOLDS),
        ],
    );
}

#[test]
fn a_preimage_is_about_one_run() {
    check(
        GUARDED,
        &[
            ("preimage(Split, Smalls) == preimage(Split, Bigs)", fails("[Put]")),
            ("Puts <= preimage(Split, Smalls)", fails("`n < 9` is false")),
            ("Puts <= fine", fails("`n < 9` is false")),
            ("Puts <= Fine", unproved("`n < 9` is false")),
            ("Puts <= star(fine)", unproved("the guard `n < 9`")),
            ("fine <= preimage(Split, Smalls | Bigs)", HOLDS),
            ("fine == preimage(compose(Split, Swap), Bigs)", HOLDS),
            ("Puts <= preimage(Split, star(Smalls | Bigs))", HOLDS),
        ],
    );
    let of_text = r#"mealy Keep { start A; A: 'a' if ready() => self / 'y', _ => self / 'n'; }
        let kept = preimage(Keep, "y*");"#;
    check(
        of_text,
        &[(r#""a" <= "(?&kept)""#, unproved("`ready()`")), (r#""(?&kept)b" <= "a*b""#, HOLDS)],
    );
}

#[test]
fn what_a_guarded_machine_can_do_gets_a_warning() {
    let relies = warns("only if the guard `n < 9` can go either way");
    check(
        GUARDED,
        &[
            ("!empty(image(Split, Puts) & Smalls)", relies),
            ("!empty(fine & Puts)", relies),
            ("Smalls <= image(Split)", relies),
            ("!finite(image(Picky))", relies),
            ("Split != Plain", relies),
            ("!empty(image(Split, Puts))", HOLDS),
            ("Split != Mute", HOLDS),
            ("Split == Split", HOLDS),
            ("compose(Split, Swap, Swap) == Split", HOLDS),
            ("Split != Split", fails("the same outputs")),
            ("Split != Twin", unproved("`n < 9`")),
            ("Split == Twin", unproved("`n < 9`")),
            ("!empty(Smalls - image(Split))", unproved("`n < 9`")),
        ],
    );
    assert_eq!(outcome(&format!("{GUARDED} #[allow(deprecated)] assert Split != Plain;")), "holds");
}

#[test]
fn a_complement_or_a_wildcard_ranges_over_the_whole_claim() {
    let machines = r#"
        mealy Raw { start A; A: b'r' => self / b'\xFE', _ => self / b'o'; }
        mealy Digits { start A; A: 'a' => self / '2', _ => self / '0'; }
        dfa Bits { start A; accept A; A: '0' | '1' => self; }
        mealy Door { start A; A: Push => self / [Creak, Open, Open]; }
        mealy Idle { start A; A: Push => self / Shut; }
        dfa Sane { start S; accept S, T; S: Open => T, Shut => S; T: Shut => S; }
        dfa Again { start S; accept U; S: Open => T, _ => self; T: Open => U, Shut => S, _ => self; U: _ => self; }
        let not_os = !"o*";
        let insane = !Sane;
        let worse = Again - image(Idle);
        dfa Insane = !Sane;
        dfa Worse = worse;"#;
    check(
        machines,
        &[
            (r#"empty(preimage(Raw, !"o*"))"#, fails(r#"b"r""#)),
            ("empty(image(Raw) & not_os)", fails(r#"b"\xfe""#)),
            ("empty(preimage(Digits, !Bits))", fails(r#""a""#)),
            ("empty(preimage(Door, !Sane))", fails("[Push]")),
            ("empty(image(Door) & insane)", fails("[Creak, Open, Open]")),
            ("empty(image(Door) & Insane)", fails("[Creak, Open, Open]")),
            ("empty(image(Door) & worse)", fails("[Creak, Open, Open]")),
            ("empty(image(Door) & Worse)", fails("[Creak, Open, Open]")),
            ("empty(image(Idle) & Insane)", HOLDS),
        ],
    );
}

#[test]
fn a_claim_that_holds_only_in_a_narrow_sense_gets_a_warning() {
    let machines = r#"
        dfa Bits { start A; accept A; A: '0' | '1' => self; }
        let others = !Bits;
        rewrite Upper { "a" => "A"; }
        mealy Add { input { Put(u8) }; output { Got(u8) }; start A; A: Put(n) => self / Got(n + 1); }
        mealy Copy { input { Put(u8) }; output { Got(u8) }; start A; A: Put(n) => self / Got(n); }"#;
    check(
        machines,
        &[
            (r#"empty(others & "x")"#, warns("its own expression")),
            (r#"empty(image(Upper) & b"\xFE")"#, warns("only of valid text")),
            (r#"image(Upper) <= b"[^a]*""#, HOLDS),
            ("Add == Copy", warns("not their data")),
        ],
    );
}

#[test]
fn symbols_are_equal_if_their_values_are() {
    let machines = r#"
        mealy Byte { start A; A: Tick => self / b'7'; }
        mealy Code { start A; A: Tick => self / 55; }
        mealy Wide { start A; A: Tick => self / 55i32; }
        mealy Seven { start A; A: Tick => self / 7; }
        mealy Letter { start A; A: Tick => self / '7'; }
        rewrite Accents { "(?s)." => "é"; }
        mealy Encoded { input char; output u8; start A; A: _ => self / [195, 169]; }"#;
    check(
        machines,
        &[
            ("Byte != Code", fails("the same outputs")),
            ("Byte == Wide", HOLDS),
            ("compose(Code) == Wide", HOLDS),
            ("Byte == Seven", fails(r#"gives b"7" but Seven gives [7]"#)),
            ("Accents == Encoded", HOLDS),
            ("Accents != Encoded", fails("the same outputs")),
            ("Letter == Seven", warns("only in how they are written")),
        ],
    );
}

#[test]
fn rustc_confirms_what_a_proof_reads_off_a_pattern() {
    let folder = tempfile::tempdir().unwrap();
    let items = "
        pub enum Key { Code(u8), Esc }
        const most: u8 = 9;
        pub mod art { pub enum Shape { Shape(u8), Blank } }
        use art::Shape::*;
        pub struct Point { pub x: u8 }";
    let errors = |table: &str, claim: &str| {
        let rule = "dfa Hits { start A; accept A; A: Hit => self; }";
        let source = Builder::new()
            .spec(format!("pub mealy M {{ {table} }} {rule} {claim}"))
            .to_source()
            .unwrap();
        rustc_errors(
            folder.path(),
            &format!("#![allow(unused, non_upper_case_globals)] {items} {source} fn main() {{}}"),
        )
    };
    let claim = "assert !empty(image(M) & Hits);";
    let with_constant = "input Key; start A; A: Code(most) => self / Hit, _ => self / Miss;";
    assert!(errors(with_constant, claim).contains("cannot shadow constants"));
    assert_eq!(errors(with_constant, ""), "");
    let bare = "start A; A: 0 => self / Miss, most => self / Hit do { drop(most) };";
    assert!(errors(bare, claim).contains("cannot shadow constants"));
    let with_variant = "input { Draw(art::Shape), Esc }; start A; A: Draw(Shape(size)) => self / Hit, _ => self / Miss;";
    assert!(errors(with_variant, claim).contains("non-exhaustive"));
    let with_struct = "input { Move(Point), Esc }; start A; A: Move(Point { x }) => self / Hit, _ => self / Miss;";
    assert_eq!(errors(with_struct, claim), "");
}

#[test]
fn a_macro_cannot_return_past_a_proof() {
    let spec =
        "pub mealy M { output { Hit, Miss }; start A; A: Tick => self / Hit do { leave!() }; }
        dfa Hits { start A; accept A; A: Hit => self; }
        assert image(M) <= Hits;";
    let source = Builder::new().spec(spec).to_source().unwrap();
    let leave = "macro_rules! leave { () => { return MOutput::Miss }; }";
    let main = r#"fn main() { print!("{:?}", M::new().step(MInput::Tick)); }"#;
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run_program(folder.path(), &format!("{leave} {source} {main}")), "Hit");
}

#[test]
fn a_name_that_doubles_at_each_level_is_refused_beside_an_image() {
    let levels: String =
        (0..40).map(|level| format!("let f{} = f{level} & !f{level};", level + 1)).collect();
    let machines = format!(r#"rewrite Upper {{ "a" => "A"; }} let f0 = "a"; {levels}"#);
    check(
        &machines,
        &[("empty(f40)", HOLDS), ("empty(image(Upper) & f40)", ("this name", "limit of 1024"))],
    );
}

#[test]
fn a_recognizer_cannot_tell_unnamed_variants_apart() {
    let image_of = |output: &str| {
        outcome(&format!(
            "mealy T {{ input Key; start A; A: Esc => self / Esc, _ => self / {output}; }}
             dfa Emitted = image(T);"
        ))
    };
    let twice = image_of("[echo, echo]");
    assert!(twice.starts_with("warning") && twice.contains("at most one variant"), "{twice}");
    assert_eq!(image_of("[echo, Esc]"), "holds");
}
