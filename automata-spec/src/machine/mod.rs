//! A machine that has been checked and minimized, with all that its generated code will say.

mod compare;
#[cfg(feature = "test-hooks")]
mod forced;
pub mod guarded;
mod lexer;
pub mod message;
mod parser;
mod pipeline;
mod statechart;
pub mod variants;

use std::rc::Rc;
use std::sync::Arc;

use automata_core::gather::{Gather, PushAll};
#[cfg(feature = "test-hooks")]
use automata_core::runnable::Forced;
use automata_core::runnable::{Captures, Matcher, Munching, Rewriting};
use automata_core::{
    Alphabet, Automaton, Budget, Dfa, Domain, Regex, Table, TableKind, Transducer,
};

pub use self::compare::{Contrast, Likeness};
pub use self::guarded::Guarded;
pub use self::lexer::LexerBody;
pub use self::parser::{ParserBody, ParserRule};
pub(crate) use self::pipeline::{End, Part, RuleSet, Stage};
pub use self::pipeline::{Level, Pipeline};
pub use self::statechart::Statechart;
use crate::interface::header::Header;
use crate::interface::symbols::{Shape, SymbolType};

/// One generated machine.
pub struct Machine {
    pub header: Header,
    /// The automaton, and the types on its surface.
    pub body: Body,
    /// Its capture groups, under `#[captures]`.
    pub captures: Option<Captures>,
    /// What it was made from.
    pub source: Source,
    /// The budget that it was built under.
    pub budget: Budget,
    #[cfg(feature = "test-hooks")]
    pub forced: Option<Forced>,
}

/// A machine as the user gave it, where that is a single pattern or table.
#[derive(Clone, Default)]
pub struct Source {
    /// The pattern.
    pub regex: Option<Regex>,
    /// The table, which is flat.
    pub table: Option<Rc<Table>>,
    /// What that was flattened from, if anything.
    pub statechart: Option<Rc<Statechart>>,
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
    /// `parser`.
    Parser(ParserBody),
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

/// A recognizer and its input type.
pub struct RecognizerBody {
    /// The automaton.
    pub dfa: Rc<Dfa>,
    pub input: SymbolType,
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
    pub input: SymbolType,
    pub output: SymbolType,
    pub shape: Shape,
    pub end_shape: Shape,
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
    pub regex: Regex,
    /// The DFA or the program.
    pub matcher: Matcher,
}

impl Body {
    /// Whether it has methods that take text or bytes whole.
    pub fn reads_strings(&self) -> bool {
        match self {
            Body::Recognizer(body) => body.dfa.domain().is_string(),
            Body::Search(_) => true,
            Body::Transducer(_) | Body::Lexer(_) | Body::Parser(_) | Body::Rewrite(_) => false,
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
    pub fn kind(&self) -> TableKind {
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

    /// The shape of what `start` gives: that of a step, unless the first entries do not fit in it.
    pub fn start_shape(&self) -> Shape {
        match &self.logic {
            Logic::Guarded(guarded) if guarded.has_start() && self.kind() == TableKind::Mealy => {
                self.shape.wider(Shape::of([&guarded.table.opening[..]].into_iter()))
            }
            _ => self.shape,
        }
    }

    /// Whether any method gives several outputs at once.
    pub fn has_sequences(&self) -> bool {
        self.finish_shape().wider(self.start_shape()) == Shape::Several
    }

    /// The shape of `finish`, which is the widest: it must also hold a step's waiting outputs.
    pub fn finish_shape(&self) -> Shape {
        self.shape.wider(self.end_shape).wider(Shape::Optional)
    }
}

impl Machine {
    /// The name of the generated type.
    pub fn name(&self) -> String {
        self.header.name.to_string().trim_start_matches("r#").into()
    }

    /// Whether it is under `#[keep_states]`.
    pub fn keeps_states(&self) -> bool {
        match &self.body {
            Body::Recognizer(body) => body.state_names.is_some(),
            Body::Transducer(body) => body.state_names.is_some(),
            _ => false,
        }
    }

    /// The names of all the types that the machine may generate.
    pub fn type_names(&self) -> Vec<String> {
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
                ("Outputs", body.has_sequences()),
                ("Transduce", true),
            ],
            Body::Search(_) => vec![("Matches", true)],
            Body::Rewrite(body) => vec![("Applied", body.pipeline.is_text()), ("Transduce", true)],
            Body::Parser(body) => {
                vec![("Error", true), ("ErrorKind", true), ("Receiver", body.max_length.is_some())]
            }
            Body::Lexer(body) => vec![
                ("Lexer", true),
                ("BytesLexer", true),
                ("Chunks", true),
                ("Error", true),
                ("ErrorKind", body.has_error_kinds()),
                ("Mode", body.has_modes()),
            ],
        };
        let has_groups =
            self.source.statechart.as_ref().is_some_and(|chart| !chart.written.groups.is_empty());
        suffixes.push(("Group", has_groups && self.keeps_states()));
        if self.captures.is_some() {
            let is_search = matches!(self.body, Body::Search(_));
            suffixes.push_all([("Captures", true), ("BytesCaptures", true)]);
            suffixes.push_all([("CaptureMatches", is_search), ("BytesCaptureMatches", is_search)]);
        }
        let needed = suffixes.into_iter().filter(|&(_, is_needed)| is_needed);
        needed.map(|(suffix, _)| self.name() + suffix).chain([self.name()]).collect_vec()
    }

    /// Frees the machine from the others in its spec, and renames it if asked.
    pub fn standalone(mut self, name: Option<&str>) -> Machine {
        let symbol_types = match &mut self.body {
            Body::Recognizer(body) => vec![&mut body.input],
            Body::Transducer(body) => vec![&mut body.input, &mut body.output],
            Body::Search(_) | Body::Lexer(_) | Body::Parser(_) | Body::Rewrite(_) => Vec::new(),
        };
        symbol_types
            .into_iter()
            .filter(|symbol_type| matches!(symbol_type, SymbolType::Shared { .. }))
            .for_each(|symbol_type| *symbol_type = SymbolType::Own);
        self.header.name = name.map_or(self.header.name, crate::names::identifier);
        self
    }

    /// The same machine, if no Rust in it ever gives an error. The command runs it so.
    #[cfg(feature = "builder")]
    pub fn without_failures(mut self) -> Machine {
        if let Body::Transducer(TransducerBody { logic: Logic::Guarded(guarded), .. }) =
            &mut self.body
        {
            let arms = Rc::make_mut(guarded).table.rows.iter_mut().flat_map(|row| &mut row.arms);
            for text in arms.filter_map(|arm| arm.text.as_mut()) {
                Arc::make_mut(text).failures = Default::default();
            }
        }
        self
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
            Body::Search(body) => (body.matcher.alphabet(), body.matcher.state_count()),
            Body::Rewrite(body) => match &body.rewriting {
                Rewriting::Transducer(machine) => (&machine.alphabet, machine.rows.len()),
                Rewriting::Rescan(rules) => of(&rules.matching),
            },
            Body::Parser(body) => of(&body.parser.automaton),
            Body::Lexer(body) => match &body.lexer {
                Munching::Plain(lexer) => of(lexer.automaton()),
                Munching::Contextual(lexer) => of(lexer.automaton()),
            },
        }
    }
}
