//! What a machine's code is wanted for.

use automata_core::runnable::Backend;
#[cfg(feature = "test-hooks")]
use automata_core::runnable::Forced;

/// Where the code goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    /// Straight to rustc, so whatever only a reader would want is left out.
    Macro,
    /// To a file, which people read.
    File,
    /// As `Macro`, but behind the types of automata-regex. That knows its target, and holds the fixed
    /// code that is the same for all patterns.
    Library,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub backend: Backend,
    pub route: Route,
    #[cfg(feature = "test-hooks")]
    pub forced: Option<Forced>,
}

impl Options {
    pub fn new(backend: Backend, route: Route) -> Options {
        Options {
            backend,
            route,
            #[cfg(feature = "test-hooks")]
            forced: None,
        }
    }
}
