//! Every decision about one machine. A plan is data, and `emit` only prints it.
//!
//! `automata-engine` chooses the loops of the private module. What is decided here is the form of the
//! public types around it.

mod cases;
mod constness;
mod guarded;
mod lexer;
pub(crate) mod message;
pub(crate) mod parser;
pub(crate) mod recognizer;
pub(crate) mod steps;
mod summary;
mod transducer;

use automata_core::Automaton;
use automata_engine::plan::groups::{self, GroupsPlan, Verdict};
use automata_engine::plan::{Engine, Options, Route, StateNames, rewrite, search};
use automata_spec::interface::header::Header;
use automata_spec::machine::{Body, Logic, Machine};

pub(crate) use self::lexer::LexerPlan;
use self::parser::ParserPlan;
use self::recognizer::RecognizerPlan;
use self::steps::TransducerPlan;
pub use self::summary::{Summary, summarize};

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
    Transducer(Box<TransducerPlan<'a>>),
    Search,
    Lexer(LexerPlan<'a>),
    Parser(ParserPlan<'a>),
    /// `is_text` says that text comes out as text.
    Rewrite {
        is_text: bool,
    },
}

pub(crate) fn plan(machine: &Machine, route: Route) -> Plan<'_> {
    let options = Options::new(machine.header.backend, route);
    #[cfg(feature = "test-hooks")]
    let options = Options { forced: machine.forced, ..options };
    let (surface, mut engine) = match &machine.body {
        Body::Recognizer(body) => {
            let (plan, engine) = recognizer::plan(machine, body, options);
            (SurfacePlan::Recognizer(plan), engine)
        }
        Body::Transducer(body) => {
            let (plan, engine) = match &body.logic {
                Logic::Plain(automaton) => transducer::plan(machine, body, automaton, options),
                Logic::Guarded(table) => guarded::plan(machine, body, table),
            };
            (SurfacePlan::Transducer(Box::new(plan)), engine)
        }
        Body::Search(body) => {
            (SurfacePlan::Search, search::plan(&body.regex, &body.matcher, options).engine)
        }
        Body::Lexer(body) => {
            let (plan, engine) = lexer::plan(body, options);
            (SurfacePlan::Lexer(plan), engine)
        }
        Body::Parser(body) => {
            let (plan, engine) = parser::plan(body, options);
            (SurfacePlan::Parser(plan), engine)
        }
        Body::Rewrite(body) => {
            let is_text = body.pipeline.is_text();
            (SurfacePlan::Rewrite { is_text }, rewrite::plan(&body.rewriting, is_text, options))
        }
    };
    let groups = machine.captures.as_ref().map(|captures| {
        let is_recognizer = matches!(machine.body, Body::Recognizer(_));
        let verdict = if is_recognizer { Verdict::Accepts } else { Verdict::Find };
        let (groups, inner) = groups::plan(captures, verdict, options);
        engine.adopt_groups(inner);
        groups
    });
    Plan { header: &machine.header, route, surface, groups, engine }
}

/// Each group's name, and the positions of its states among those that are kept.
pub(crate) type Groups<'a> = Vec<(&'a str, Vec<usize>)>;

fn kept_groups(machine: &Machine) -> Groups<'_> {
    let statechart = machine.source.statechart.as_ref().filter(|_| machine.keeps_states());
    statechart.map(|statechart| statechart.members()).unwrap_or_default()
}

/// `kept` has the names under `#[keep_states]`.
fn state_names<L>(
    machine: &Machine,
    automaton: &Automaton<L>,
    kept: Option<&[String]>,
    route: Route,
) -> StateNames {
    match kept {
        Some(names) => StateNames::kept(names, route),
        None => StateNames::new(automaton, machine.source.table.as_deref(), route),
    }
}
