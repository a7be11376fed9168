//! Data of any type compiles, with just the traits that the type has.

use std::borrow::Cow;
use std::error::Error;
use std::fmt::Debug;
use std::sync::Arc;

use automata_macros::automata;

#[test]
fn a_mutable_borrow_passes_through() {
    automata! {
        mealy Wipe {
            input { Fill(&mut [u8]), Pair { left: &mut u8, right: Option<&mut str> } };
            output { Filled(&mut [u8]), Done };
            start A;
            A: Fill(bytes) => self / [Filled(bytes), Done] do { bytes.fill(7) }, Pair => self / Done;
        }
    }
    let mut bytes = [0; 2];
    let outputs = Wipe::new().step(WipeInput::Fill(&mut bytes));
    assert_eq!(outputs[..], [WipeOutput::Filled(&mut [7, 7]), WipeOutput::Done]);
}

#[test]
fn trait_objects_and_functions_are_data() {
    automata! {
        mealy Call {
            input {
                Failed(Box<dyn Error>), Sent(Box<dyn Error + Send + Sync>), Shared(Arc<dyn Fn() -> u8>),
                Lent(&dyn Fn() -> u8), Changing(&mut dyn FnMut(&str) -> u8), Plain(fn(&u8) -> &u8),
                Bound(for<'x> fn(&'x u8) -> &'x u8), Scoped(Box<dyn Fn() -> u8 + '_>), Raw(*mut u8),
            };
            output { Got(u8), Error(Box<dyn Error>) };
            start A;
            A: Failed(error) => self / Error(error), Shared(f) => self / Got(f()), Lent(f) => self / Got(f()),
               Changing(f) => self / Got(f("x")), _ => self / Got(0);
        }
        mealy Show { input { Any(&dyn Debug), Owned(Arc<dyn Debug>), Text(Cow<'_, str>), Fixed(Cow<'static, str>) }; start A; A: _ => self / true; }
    }
    assert!(matches!(Call::new().step(CallInput::Lent(&|| 4)), CallOutput::Got(4)));
    assert_eq!(format!("{:?}", Call::new().step(CallInput::Failed("no".into()))), r#"Error("no")"#);
    assert_eq!(format!("{:?}", ShowInput::Any(&1).clone()), "Any(1)");
}

#[test]
fn a_lexers_error_can_borrow_the_input() {
    #[derive(Clone, Debug, PartialEq)]
    struct TooLong<'a>(Cow<'a, str>);
    fn length(text: &str) -> Result<usize, TooLong<'_>> {
        if text.len() < 3 { Ok(text.len()) } else { Err(TooLong(text.into())) }
    }
    automata! {
        lexer Counted { error TooLong<'_>; Word(usize) = "[a-z]+" try_with length; }
        lexer Lent { error &str; Sign(&str) = "-"; Word(u8) = "[a-z]+" try_with Err; }
        lexer Bare { error TooLong<'_>; Word = "[a-z]+"; }
    }
    let input = String::from("long");
    let error = Counted::lex(&input).next().unwrap().unwrap_err();
    assert_eq!(error.kind, CountedErrorKind::Value(TooLong("long".into())));
    let error = Lent::chunks().next_token(input.as_bytes(), true).unwrap().unwrap_err();
    assert_eq!(error.to_string(), "the token at byte 0 has no valid value: long");
    assert_eq!(Bare::lex(&input).next(), Some(Ok((Bare::Word, 0..4))));
}
