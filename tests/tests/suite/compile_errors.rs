//! Each message, at its token. The files also use the broken machines, to show that nothing cascades.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("ui/*.rs");
}
