//! Defines `find`, the loop over the starts, with all that the search's strategy needs.

use std::sync::Arc;

use automata_core::SymbolSet;
use automata_core::syntax::{Look, Node, Repeat, Tree};

use super::cut::Cut;
use super::lazy::{Directions, LazyDfa};
use super::parts::parts_of;
use super::strategy::Strategy;
use super::{Search, Tries, dfa, lead};
use crate::interface::header::Backend;
use crate::plan::byte_bits::ByteBits;
use crate::plan::layout::{Layout, Reading};
use crate::plan::module::{Module, Value};
use crate::plan::name::{Name, helper, supplied};
use crate::plan::scanner::define_skip;
use crate::plan::{program, stepper};

/// In cycles a byte, about half of what the lazy DFA takes, since guesses at tries run low.
const COSTLY_CUT: f32 = 2.5;

impl Search<'_> {
    /// Gives the helper that is the search's `find`.
    pub(super) fn define_strategy(
        &self,
        module: &mut Module,
        strategy: &Strategy,
        backend: Backend,
    ) -> Name {
        let is_rereading_bounded = self.are_disjoint || matches!(strategy, Strategy::Literal(_));
        let doc = "Whether a try can start inside a failed one, and read its bytes again.";
        module.define(supplied!(CAN_TRIES_PILE_UP), doc, Value::Flag(!is_rereading_bounded));
        let doc = "Whether every try that starts inside a failed one fails too.";
        module.define(supplied!(ARE_TRIES_DISJOINT), doc, Value::Flag(self.are_disjoint));
        match strategy {
            Strategy::Plain => self.define_plain_search(module, backend),
            Strategy::Literal(literal) => {
                literal.define(module);
                stepper::define_check_alone(module, self.layout());
                helper!(find_by_tries)
            }
            Strategy::AtStart(cut, lazy) => {
                if let Some(cut) = cut {
                    module.name_loop(cut.prefilter.loop_name(false));
                    cut.prefilter.define(module, None);
                }
                match lazy {
                    Some(lazy) => self.define_lazy_dfa(module, lazy, Directions::Forwards, backend),
                    None => self.define_tries_alone(module),
                }
                if cut.is_some() {
                    helper!(find_at_start_if_window)
                } else {
                    helper!(find_at_start)
                }
            }
            Strategy::Reversed(automaton) => {
                module.name_loop("from-end");
                let candidates = lead::define_from_the_end(module, self.pattern, automaton);
                module.alias(supplied!(candidates), candidates);
                module.alias(supplied!(next_start), helper!(past_the_try));
                self.define_tries_alone(module);
                helper!(find_by_tries)
            }
            Strategy::FromTheEnd(lazy) => {
                module.name_loop("from-end");
                // It makes no try, and so needs only the DFA's table.
                self.define_lazy_dfa(module, lazy, Directions::Both, Backend::Table);
                helper!(find_lazily_from_the_end)
            }
            Strategy::Tries(cut) => {
                if self.pattern.ends_at_edge {
                    module.name_loop("from-end");
                }
                self.define_candidates(module, cut.as_ref());
                self.define_tries_alone(module);
                helper!(find_by_tries)
            }
            Strategy::Lazy(cut, lazy) => {
                self.define_candidates(module, cut.as_ref());
                let are_many = cut.as_ref().is_none_or(|cut| cut.cost > COSTLY_CUT);
                let doc = "Whether the prefilter leaves so much that `is_match` does without it.";
                module.define(supplied!(ARE_CANDIDATES_MANY), doc, Value::Flag(are_many));
                self.define_lazy_dfa(module, lazy, Directions::Both, backend);
                helper!(find_lazily)
            }
        }
    }

    fn define_plain_search(&self, module: &mut Module, backend: Backend) -> Name {
        match &self.tries {
            Tries::Dfa(_, scanner) => {
                module.alias(
                    supplied!(find_linearly),
                    dfa::linear_search(scanner, self.are_disjoint, backend),
                );
                scanner.define_scan(module, backend, self.sizes);
                if backend == Backend::Small && self.pattern.ends_at_edge {
                    module.redefine(supplied!(scan), Value::Alias(helper!(scan_to_the_end)));
                }
                helper!(find_plainly)
            }
            Tries::Program(_, layout) => {
                program::define_scan(module, layout, backend, helper!(scan_by_program));
                module.name_loop("pike");
                helper!(find_by_threads)
            }
        }
    }

    /// Defines `scan`, which makes one try, and `find_linearly`, which makes many in linear time.
    fn define_tries_alone(&self, module: &mut Module) {
        match &self.tries {
            Tries::Dfa(_, scanner) => {
                let find_linearly = dfa::linear_search(scanner, self.are_disjoint, Backend::Auto);
                module.alias(supplied!(find_linearly), find_linearly);
                if find_linearly == helper!(find_with_memo) {
                    module.name_loop("memo");
                }
                scanner.define_scan(module, Backend::Auto, self.sizes);
            }
            Tries::Program(_, layout) => {
                program::define_scan(module, layout, Backend::Auto, helper!(scan_by_program));
                module.name_loop("backtrack");
                module.name_loop("pike");
            }
        }
    }

    /// Defines the same beside a lazy DFA, for which `find_linearly` stands in when it has no cache.
    fn define_lazy_dfa(
        &self,
        module: &mut Module,
        lazy: &LazyDfa,
        directions: Directions,
        backend: Backend,
    ) {
        module.name_loop("lazy-dfa");
        match &self.tries {
            Tries::Dfa(_, scanner) => {
                module.alias(supplied!(find_linearly), helper!(find_with_memo));
                if scanner.backtracks_far && !self.are_disjoint {
                    module.name_loop("memo");
                }
                scanner.define_scan(module, backend, self.sizes);
            }
            Tries::Program(_, layout) => {
                let scan = if lazy.has_backtracker {
                    helper!(scan_by_program)
                } else {
                    helper!(scan_lazily)
                };
                program::define_scan(module, layout, Backend::Auto, scan);
                if lazy.has_backtracker && !self.pattern.ends_at_edge {
                    module.name_loop("backtrack");
                }
                module.name_loop("pike");
            }
        }
        lazy.define(module, self, directions);
    }

    /// Defines `candidates`, and `next_start` for after a try has failed.
    fn define_candidates(&self, module: &mut Module, cut: Option<&Cut>) {
        let candidates = cut.map_or(helper!(every_start), |cut| cut.define(module, None));
        module.alias(supplied!(candidates), candidates);
        let next_start = self.define_leading_run(module);
        if self.is_tried_at_wide_characters(cut) && !self.can_be_empty() {
            module.alias(supplied!(next_byte_to_try), next_start);
            module.alias(supplied!(next_start), helper!(past_the_character));
        } else {
            module.alias(supplied!(next_start), next_start);
        }
    }

    /// Gives the helper that passes over the starts that a failed try has ruled out.
    fn define_leading_run(&self, module: &mut Module) -> Name {
        let by_lines = starts_at_line(self.pattern);
        let leading = match &self.tries {
            // The next try that could match is on the next line.
            _ if by_lines => (!ByteBits::range(b'\n', b'\n')).to_symbols(),
            Tries::Dfa(searcher, scanner) => {
                dfa::leading_bytes(searcher, scanner, self.are_disjoint)
            }
            Tries::Program(_, layout) => leading_bytes(self.pattern, layout),
        };
        if leading.is_empty() {
            return helper!(past_the_try);
        }
        let doc = "The end of a run in which no match starts, if none started on its first byte.";
        define_skip(module, supplied!(leading_run), doc, Some(&leading));
        let has_characters = !by_lines && self.layout().reads_wide_text() && leading.contains(0xFF);
        module.define(supplied!(LEADS_MUST_BE_READ), "", Value::Flag(has_characters));
        module.name_loop("leading-run");
        helper!(past_leading_run)
    }
}

fn starts_at_line(pattern: &Arc<Tree>) -> bool {
    parts_of(pattern).first().is_some_and(|first| matches!(first.node, Node::Look(Look::StartLF)))
}

/// For a program: the bytes of an open-ended repeat at the pattern's very front, each of which can
/// be put before any match to give another.
fn leading_bytes(pattern: &Arc<Tree>, layout: &Layout) -> SymbolSet {
    let parts = parts_of(pattern);
    let Some(Node::Repeat(Repeat { body, max: None, .. })) = parts.first().map(|first| &first.node)
    else {
        return SymbolSet::default();
    };
    match &body.node {
        Node::Bytes(bytes) if layout.reading == Reading::Bytes => bytes.clone(),
        Node::Bytes(symbols) | Node::Chars(symbols) => ByteBits::of(symbols, 0x80).to_symbols(),
        _ => SymbolSet::default(),
    }
}
