//! A default for `Replacer`'s parameter where nothing else settles it, as in `"x".no_expansion()`.
//!
//! Rust has no such defaults. But where both a trait object's own trait and an `impl` would give an
//! associated type, rustc takes the object's, and infers from that.

use crate::machine::USUAL_GROUPS;

/// Every type has it, for every number.
pub trait AnyRoom<const GROUPS: usize> {
    type Nothing;
}

impl<T: ?Sized, const GROUPS: usize> AnyRoom<GROUPS> for T {
    type Nothing = ();
}

/// As a bound it always holds, and makes an unknown number the usual one.
pub trait Guess<const GROUPS: usize> {}

impl<const GROUPS: usize> Guess<GROUPS> for () where
    dyn AnyRoom<USUAL_GROUPS, Nothing = ()>: AnyRoom<GROUPS, Nothing = ()>
{
}

impl<T: Guess<GROUPS>, const GROUPS: usize> Guess<GROUPS> for [T; 0] {}

/// rustc solves bounds breadth first. So each level lets one more of the user's own go ahead of the guess.
pub(crate) type LastResort = [[[[[[[[(); 0]; 0]; 0]; 0]; 0]; 0]; 0]; 0];
