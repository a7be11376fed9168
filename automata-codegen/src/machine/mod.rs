//! A machine that has been checked and minimized, with all that its generated code will say.

mod compare;
pub(crate) mod guarded;
mod lexer;
mod pipeline;
pub(crate) mod variants;

use std::rc::Rc;
use std::sync::Arc;

use automata_core::sequential::{Rules, Sequential};
use automata_core::syntax::{Groups, Program, TaggedDfa};
use automata_core::{
    Alphabet, Automaton, Budget, Dfa, Domain, Emit, Regex, Searcher, SymbolSet, Table, Transducer,
};
use proc_macro2::{Ident, TokenStream};

pub use self::compare::{Contrast, Likeness};
pub use self::guarded::Guarded;
pub use self::lexer::{LexerBody, Munching};
pub(crate) use self::lexer::{Outcome, Source as ValueSource, Token};
pub(crate) use self::pipeline::{End, Part, RuleSet, Stage};
pub use self::pipeline::{Level, Pipeline};
use crate::spec::rust::{Derive, Reach, Type, Visibility};

/// One generated machine.
pub struct Machine {
    pub(crate) header: Header,
    /// The automaton, and the types on its surface.
    pub body: Body,
    /// Its capture groups, under `#[captures]`.
    pub captures: Option<Captures>,
    /// What it was made from.
    pub source: Source,
    /// The budget that it was built under.
    pub budget: Budget,
    pub(crate) forced: Option<Forced>,
}

/// A machine as the user gave it, where that is a single pattern or table.
#[derive(Clone, Default)]
pub struct Source {
    /// The pattern.
    pub regex: Option<Regex>,
    /// The table.
    pub table: Option<Rc<Table>>,
}

pub(crate) struct Header {
    pub(crate) name: Ident,
    pub(crate) visibility: Visibility,
    pub(crate) passed: Passed,
    pub(crate) backend: Backend,
    /// The pattern or table, for the docs.
    pub(crate) listing: Vec<String>,
}

/// The user's attributes, by where they go.
#[derive(Clone, Default)]
pub(crate) struct Passed {
    /// `cfg` and lint levels.
    pub(crate) on_every_item: TokenStream,
    /// Docs and the like.
    pub(crate) on_machine: TokenStream,
    /// `repr`, derive helpers and anything unknown.
    pub(crate) on_enums: TokenStream,
    /// All derives but the standard library's of a small value.
    pub(crate) derives: Vec<Derive>,
    /// Those, which only an enum with values has to be asked for.
    pub(crate) value_derives: Vec<Derive>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Backend {
    /// Tuned loops, but `Small` on bare metal.
    #[default]
    Auto,
    Match,
    Table,
    Small,
}

/// The kinds of generated machine.
pub enum Body {
    /// `dfa`, `nfa` or `twoway`.
    Recognizer(RecognizerBody),
    /// `mealy` or `moore`.
    Transducer(TransducerBody),
    /// `search`.
    Search(SearchBody),
    /// `lexer`.
    Lexer(LexerBody),
    /// `rewrite`.
    Rewrite(RewriteBody),
}

/// Rewrite rules, or a composition.
pub struct RewriteBody {
    /// What it was made from.
    pub pipeline: Pipeline,
    /// What runs, on bytes.
    pub rewriting: Rewriting,
}

/// What carries out rewrite rules.
pub enum Rewriting {
    /// The minimal transducer.
    Transducer(Sequential),
    /// The rules' own automaton and a buffer, since the transducer would be too large.
    Rescan(Rules),
}

impl RewriteBody {
    /// The most bytes of input that are ever held back.
    pub fn delay(&self) -> usize {
        match &self.rewriting {
            Rewriting::Transducer(machine) => machine.delay(),
            Rewriting::Rescan(rules) => rules.delay(),
        }
    }
}

/// A recognizer and its input type.
pub struct RecognizerBody {
    /// The automaton.
    pub dfa: Rc<Dfa>,
    pub(crate) input: SymbolType,
    /// Under `#[keep_states]`, the name of each live state.
    pub state_names: Option<Vec<String>>,
    /// A guard of some transducer whose image or preimage it was built from.
    pub guard: Option<Arc<str>>,
}

/// A transducer and its types.
#[derive(Clone)]
pub struct TransducerBody {
    /// What decides its steps.
    pub logic: Logic,
    pub(crate) input: SymbolType,
    pub(crate) output: SymbolType,
    pub(crate) shape: Shape,
    pub(crate) end_shape: Shape,
    /// Whether `step` returns a `Result`.
    pub is_partial: bool,
    /// Under `#[keep_states]`, the name of each live state.
    pub state_names: Option<Vec<String>>,
}

/// What decides a transducer's steps.
#[derive(Clone)]
pub enum Logic {
    /// Its state and the input alone.
    Plain(Rc<Transducer>),
    /// Those, and the user's Rust.
    Guarded(Rc<Guarded>),
}

/// A searcher's pattern, and what matches it from one position.
pub struct SearchBody {
    pub(crate) regex: Regex,
    /// The DFA or the program.
    pub matcher: Matcher,
}

/// What matches a searcher's pattern.
pub enum Matcher {
    /// The minimal anchored DFA.
    Dfa(Searcher),
    /// A program, since the DFA would be too large.
    Program(Program),
}

/// A machine's capture groups, and what finds them.
pub struct Captures {
    /// A recognizer's are anchored at both ends.
    pub groups: Groups,
    pub(crate) tagging: Tagging,
}

/// What finds the tags of a match.
pub(crate) enum Tagging {
    /// There are no tags: each group lies at a fixed distance from an end of the match.
    None,
    Dfa(Program, TaggedDfa),
    /// The program, since its tagged DFA would be too large.
    Program(Program),
}

impl Tagging {
    pub(crate) fn program(&self) -> Option<&Program> {
        match self {
            Tagging::None => None,
            Tagging::Dfa(program, _) | Tagging::Program(program) => Some(program),
        }
    }
}

/// An engine that a test has a searcher use, whatever the planner would choose.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Forced {
    /// The DFA, with no prefilter, and the unanchored filter from the first failed try on.
    Unanchored,
    /// The DFA in a packed table.
    Sparse,
    /// The DFA, by a lazy DFA over its states, whose cache is often cleared.
    LazyDfa,
    /// The same for the program.
    LazyProgram,
    /// The program, by the backtracker once its lazy DFA has seen a match.
    LazyBacktracker,
    /// The program, by the backtracker.
    Backtracker,
    /// The program, by the Pike VM alone.
    Threads,
}

impl Forced {
    /// Every engine.
    pub const ALL: [Forced; 7] = [
        Forced::Unanchored,
        Forced::Sparse,
        Forced::LazyDfa,
        Forced::LazyProgram,
        Forced::LazyBacktracker,
        Forced::Backtracker,
        Forced::Threads,
    ];

    /// The constant that says how far failed tries may outrun the search, if it is to be changed.
    pub(crate) fn allowance(self) -> Option<(&'static str, usize)> {
        match self {
            Forced::Unanchored => Some(("TRY_ALLOWANCE", 0)),
            Forced::LazyDfa => Some(("LAZY_ALLOWANCE", 0)),
            Forced::LazyProgram => Some(("LAZY_ALLOWANCE", 1)),
            Forced::Sparse | Forced::LazyBacktracker | Forced::Backtracker | Forced::Threads => {
                None
            }
        }
    }
}

/// How the symbols of a domain are written in Rust.
#[derive(Clone, Default)]
pub(crate) enum SymbolType {
    /// The domain's primitive type, or for names a generated enum.
    #[default]
    Own,
    /// The enum that another machine generated, which the machine's own name then aliases.
    Shared { name: Ident, reach: Reach },
    /// The caller's type, whose variants are the names.
    Caller(Type),
    /// String literals.
    Strings,
}

/// Among a caller's names, the one that stands for every variant that the table does not mention.
pub(crate) const OTHER_VARIANTS: &str = "_";

/// How many outputs a step gives. It follows from the table as written, so that minimization
/// cannot change a type.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Shape {
    One,
    Optional,
    Several,
}

impl Shape {
    pub(crate) fn of_table(table: &Table) -> Shape {
        match table.kind {
            automata_core::TableKind::Moore => {
                Shape::of(table.rows.iter().map(|row| &row.output[..]))
            }
            _ => Shape::of(table.rows.iter().flat_map(|row| &row.arms).map(|arm| &arm.output[..])),
        }
    }

    pub(crate) fn of<'a>(outputs: impl Iterator<Item = &'a [Emit]>) -> Shape {
        let shapes = outputs.map(|output| match output.len() {
            0 => Shape::Optional,
            1 => Shape::One,
            _ => Shape::Several,
        });
        shapes.reduce(Shape::wider).unwrap_or(Shape::Optional)
    }

    pub(crate) fn wider(self, other: Shape) -> Shape {
        if other > self { other } else { self }
    }
}

impl Body {
    /// Whether it has methods that take text or bytes whole.
    pub(crate) fn reads_strings(&self) -> bool {
        match self {
            Body::Recognizer(body) => body.dfa.domain().is_string(),
            Body::Search(_) => true,
            Body::Transducer(_) | Body::Lexer(_) | Body::Rewrite(_) => false,
        }
    }
}

impl TransducerBody {
    /// What it reads.
    pub fn inputs(&self) -> &Domain {
        match &self.logic {
            Logic::Plain(transducer) => transducer.automaton().domain(),
            Logic::Guarded(guarded) => &guarded.table.inputs,
        }
    }

    /// What it emits.
    pub fn outputs(&self) -> &Domain {
        match &self.logic {
            Logic::Plain(transducer) => transducer.outputs(),
            Logic::Guarded(guarded) => &guarded.table.outputs,
        }
    }

    /// Mealy or Moore.
    pub fn kind(&self) -> automata_core::TableKind {
        match &self.logic {
            Logic::Plain(transducer) => transducer.kind(),
            Logic::Guarded(guarded) => guarded.table.kind,
        }
    }

    /// Whether the table holds Rust of the user's: data, guards, actions or a context.
    pub fn has_rust(&self) -> bool {
        matches!(self.logic, Logic::Guarded(_))
    }

    /// The minimal machine as a table.
    pub fn to_table(&self) -> Table {
        match &self.logic {
            Logic::Plain(transducer) => Table::from_transducer(transducer),
            Logic::Guarded(guarded) => guarded.table.clone(),
        }
    }

    /// The shape of `finish`, which is the widest: it must also hold a step's waiting outputs.
    pub(crate) fn finish_shape(&self) -> Shape {
        self.shape.wider(self.end_shape).wider(Shape::Optional)
    }
}

impl SymbolType {
    pub(crate) fn callers_type(&self) -> Option<&Type> {
        if let SymbolType::Caller(declared) = self { Some(declared) } else { None }
    }

    /// The inputs that a table must cover. Only rustc knows whether a caller's type has variants
    /// that the table does not name, and it checks the generated `match`.
    pub(crate) fn coverable(&self, domain: &Domain) -> SymbolSet {
        let others =
            domain.symbol(OTHER_VARIANTS).filter(|_| matches!(self, SymbolType::Caller(_)));
        domain.all().minus(&others.into_iter().collect())
    }

    /// Whether the machine gets an enum, or an alias of one, under its own name.
    pub(crate) fn needs_name(&self, domain: &Domain) -> bool {
        self.generates_enum(domain) || matches!(self, SymbolType::Shared { .. })
    }

    pub(crate) fn generates_enum(&self, domain: &Domain) -> bool {
        matches!((self, domain), (SymbolType::Own, Domain::Names(_)))
    }
}

impl Machine {
    /// The name of the generated type.
    pub fn name(&self) -> String {
        self.header.name.to_string().trim_start_matches("r#").into()
    }

    /// The names of all the types that the machine may generate.
    pub(crate) fn type_names(&self) -> Vec<String> {
        let mut suffixes = match &self.body {
            Body::Recognizer(body) => vec![
                ("Stream", true),
                ("Input", body.input.needs_name(self.domain())),
                ("State", body.state_names.is_some()),
            ],
            Body::Transducer(body) => vec![
                ("Input", body.input.needs_name(self.domain())),
                ("Output", body.output.needs_name(body.outputs())),
                ("State", body.state_names.is_some()),
                ("Error", body.is_partial),
                ("Outputs", body.finish_shape() == Shape::Several),
                ("Transduce", true),
            ],
            Body::Search(_) => vec![("Matches", true)],
            Body::Rewrite(body) => vec![("Applied", body.pipeline.is_text()), ("Transduce", true)],
            Body::Lexer(body) => vec![
                ("Lexer", true),
                ("BytesLexer", true),
                ("Chunks", true),
                ("Error", true),
                ("ErrorKind", body.has_error_kinds()),
                ("Mode", body.has_modes()),
            ],
        };
        if self.captures.is_some() {
            let is_search = matches!(self.body, Body::Search(_));
            suffixes.extend([("Captures", true), ("BytesCaptures", true)]);
            suffixes.extend([("CaptureMatches", is_search), ("BytesCaptureMatches", is_search)]);
        }
        let needed = suffixes.into_iter().filter(|&(_, is_needed)| is_needed);
        needed.map(|(suffix, _)| self.name() + suffix).chain([self.name()]).collect()
    }

    /// Frees the machine from the others in its spec, and renames it if asked.
    pub fn standalone(mut self, name: Option<&str>) -> Machine {
        let symbol_types = match &mut self.body {
            Body::Recognizer(body) => vec![&mut body.input],
            Body::Transducer(body) => vec![&mut body.input, &mut body.output],
            Body::Search(_) | Body::Lexer(_) | Body::Rewrite(_) => Vec::new(),
        };
        symbol_types
            .into_iter()
            .filter(|symbol_type| matches!(symbol_type, SymbolType::Shared { .. }))
            .for_each(|symbol_type| *symbol_type = SymbolType::Own);
        self.header.name = name.map_or(self.header.name, crate::names::identifier);
        self
    }

    /// Has a searcher, and the pass for any groups, use one engine.
    pub fn forced(mut self, engine: Forced) -> Result<Machine, automata_core::Error> {
        if let Body::Search(body) = &mut self.body {
            body.matcher = match engine {
                Forced::Unanchored | Forced::Sparse | Forced::LazyDfa => {
                    Matcher::Dfa(Searcher::new(&body.regex, self.budget)?)
                }
                Forced::LazyProgram
                | Forced::LazyBacktracker
                | Forced::Backtracker
                | Forced::Threads => Matcher::Program(Program::new(&body.regex, self.budget)?),
            };
        }
        if let Some(Captures { tagging, .. }) = &mut self.captures
            && matches!(engine, Forced::Backtracker | Forced::Threads)
            && let Some(program) = tagging.program()
        {
            *tagging = Tagging::Program(program.clone());
        }
        self.forced = Some(engine);
        Ok(self)
    }

    /// What the machine reads.
    pub fn domain(&self) -> &Domain {
        self.outline().0.domain()
    }

    /// The numbers of live states and of classes.
    pub fn dimensions(&self) -> (usize, usize) {
        let (alphabet, states) = self.outline();
        (states, alphabet.class_count())
    }

    fn outline(&self) -> (&Alphabet, usize) {
        fn of<L>(automaton: &Automaton<L>) -> (&Alphabet, usize) {
            (automaton.alphabet(), automaton.state_count())
        }
        match &self.body {
            Body::Recognizer(body) => of(&body.dfa),
            Body::Transducer(body) => match &body.logic {
                Logic::Plain(transducer) => of(transducer.automaton()),
                Logic::Guarded(guarded) => (&guarded.alphabet, guarded.table.rows.len()),
            },
            Body::Search(body) => match &body.matcher {
                Matcher::Dfa(searcher) => of(searcher.automaton()),
                Matcher::Program(program) => (program.alphabet(), program.state_count()),
            },
            Body::Rewrite(body) => match &body.rewriting {
                Rewriting::Transducer(machine) => (&machine.alphabet, machine.rows.len()),
                Rewriting::Rescan(rules) => of(&rules.matching),
            },
            Body::Lexer(body) => match &body.lexer {
                Munching::Plain(lexer) => of(lexer.automaton()),
                Munching::Contextual(lexer) => of(lexer.automaton()),
            },
        }
    }
}
