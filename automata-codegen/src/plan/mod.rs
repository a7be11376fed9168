//! Choosing how a machine will run. A plan is data, and `emit` only prints it.
//!
//! Each loop follows from a property of the automaton. It has a file here that tests for the
//! property and defines the loop's tables and constants in a [`Module`], and a file in `runtime/`
//! with the code that uses them.

mod byte_bits;
pub(crate) mod byte_test;
pub(crate) mod code;
mod constness;
mod graph;
pub(crate) mod groups;
mod guarded;
mod layout;
mod lexer;
pub(crate) mod library;
pub(crate) mod link;
pub(crate) mod module;
pub(crate) mod name;
mod outline;
mod program;
pub(crate) mod recognizer;
mod rewrite;
mod scanner;
mod search;
mod sparse;
mod state_names;
mod stepper;
pub(crate) mod steps;
mod summary;
pub(crate) mod table;
mod transducer;
mod wide;

use self::groups::GroupsPlan;
pub(crate) use self::lexer::LexerPlan;
use self::link::Engine;
use self::module::Module;
use self::name::Name;
use self::recognizer::RecognizerPlan;
use self::steps::TransducerPlan;
pub use self::summary::{Summary, summarize};
use crate::interface::header::{Backend, Header};
use crate::machine::{Body, Logic, Machine};

/// Every decision about one machine.
pub(crate) struct Plan<'a> {
    pub(crate) header: &'a Header,
    pub(crate) route: Route,
    /// What the public types need to know.
    pub(crate) surface: SurfacePlan<'a>,
    /// The same for its capture groups, if it has them.
    pub(crate) groups: Option<GroupsPlan<'a>>,
    /// The private module.
    pub(crate) engine: Engine,
}

pub(crate) enum SurfacePlan<'a> {
    Recognizer(RecognizerPlan<'a>),
    Transducer(TransducerPlan<'a>),
    Search,
    Lexer(LexerPlan<'a>),
    /// `is_text` says that text comes out as text.
    Rewrite {
        is_text: bool,
    },
}

/// Where the code goes.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Route {
    /// Straight to rustc, so whatever only a reader would want is left out.
    Macro,
    /// To a file, which people read.
    File,
    /// As `Macro`, but behind the types of automata-regex, so it has none of its own.
    Library,
}

pub(crate) fn plan(machine: &Machine, route: Route) -> Plan<'_> {
    let (surface, mut engine) = match &machine.body {
        Body::Recognizer(body) => recognizer::plan(machine, body, route),
        Body::Transducer(body) => match &body.logic {
            Logic::Plain(automaton) => transducer::plan(machine, body, automaton, route),
            Logic::Guarded(table) => guarded::plan(body, table),
        },
        Body::Search(body) => search::plan(machine, body, route),
        Body::Lexer(body) => lexer::plan(machine, body, route),
        Body::Rewrite(body) => rewrite::plan(machine, body, route),
    };
    let groups = machine.captures.as_ref().map(|captures| {
        let (groups, inner) = groups::plan(machine, captures, route);
        // With no tags, the library needs no code to find the groups.
        if route != Route::Library || captures.groups.tag_count > 0 {
            engine.adopt_groups(inner);
        }
        groups
    });
    Plan { header: &machine.header, route, surface, groups, engine }
}

/// Completes `shared` for each kind of target, and keeps what the public types reach by `exports`.
///
/// A macro cannot see its target, so `auto` plans for bare metal too and lets `#[cfg]` choose.
fn for_each_target(
    shared: Module,
    backend: Backend,
    exports: &[Name],
    complete: &dyn Fn(&mut Module, Backend),
) -> Engine {
    let completed = |backend| {
        let mut module = shared.clone();
        complete(&mut module, backend);
        module
    };
    let bare_metal = (backend == Backend::Auto).then(|| completed(Backend::Small));
    link::link(completed(backend), bare_metal, exports)
}
