//! From a machine back to a table, to be shown or saved.

use super::{Annotation, Arm, Table, TableKind};
#[cfg(feature = "machines")]
use crate::context::{ContextualLexer, Role};
use crate::gather::{Gather, PushAll};
use crate::ids::NodeId;
use crate::nfa::Nfa;
use crate::{Automaton, Dfa, Domain, Emit, Lexer, RowId, StateId, Transducer};

impl Table {
    /// The live states of a recognizer, named `q0`, `q1` and so on.
    pub fn from_dfa(dfa: &Dfa) -> Table {
        let mut table = Table::with_rows_of(TableKind::Dfa, dfa);
        for (row, state) in table.rows.iter_mut().zip(dfa.states()) {
            row.accepting = *dfa.label(state);
            row.arms =
                dfa.edges(state).into_iter().map(|(on, to)| Arm::new(on, row_of(to))).collect_vec();
        }
        table
    }

    /// The states of a transducer, named `q0`, `q1` and so on.
    pub fn from_transducer(transducer: &Transducer) -> Table {
        let automaton = transducer.automaton();
        let mut table = Table::with_rows_of(transducer.kind(), automaton);
        table.outputs = transducer.outputs().clone();
        for (row, state) in table.rows.iter_mut().zip(automaton.states()) {
            row.output = transducer.state_output(state).to_vec();
            row.at_end = transducer.end_output(state).to_vec();
            for class in automaton.alphabet.classes() {
                let target = automaton.next(state, class);
                if !target.is_dead() {
                    let mut arm =
                        Arm::new(automaton.alphabet.members(class).clone(), row_of(target));
                    if table.kind == TableKind::Mealy {
                        arm.output = transducer.output(state, class).to_vec();
                    }
                    row.arms.push(arm);
                }
            }
        }
        table.merged_arms()
    }

    /// A lexer as a Moore machine, whose output in a state is the name of the rule that wins there.
    #[doc(hidden)]
    pub fn from_lexer(lexer: &Lexer, rule_names: &[&str]) -> Table {
        let winners = lexer.automaton();
        let mut table = Table::from_dfa(&winners.clone().map_labels(|_| false));
        let distinct = crate::group(rule_names.iter().map(|&name| (name, ())))
            .into_iter()
            .map(|(name, _)| name);
        table.kind = TableKind::Moore;
        table.outputs = Domain::names(distinct);
        for (row, state) in table.rows.iter_mut().zip(winners.states()) {
            let name = winners.label(state).and_then(|rule| rule_names.get(rule.index()));
            row.output.push_all(name.and_then(|name| table.outputs.symbol(name)).map(Emit::Symbol));
        }
        table
    }

    /// A parser as a Moore machine that emits the rules which have a pattern that ends in a state. `names`
    /// has one for each rule, and then one for `resync`. It has several starts, so it is only to be looked at.
    #[doc(hidden)]
    #[cfg(feature = "workbench")]
    pub fn from_parser(parser: &crate::parser::Parser, names: &[&str]) -> Table {
        let automaton = &parser.automaton;
        let mut table = Table::from_dfa(&automaton.clone().map_labels(|_| false));
        let distinct = crate::group(names.iter().map(|&name| (name, ())));
        table.kind = TableKind::Moore;
        table.annotation = Some(Annotation::Picture);
        table.outputs = Domain::names(distinct.into_iter().map(|(name, _)| name));
        for (row, state) in table.rows.iter_mut().zip(automaton.states()) {
            let matched = automaton.label(state).rules.iter().map(|rule| names[rule.index()]);
            row.output
                .push_all(matched.filter_map(|name| table.outputs.symbol(name)).map(Emit::Symbol));
        }
        table.starts.clear();
        for &start in parser.starts().iter().filter(|start| !start.is_dead()) {
            if !table.starts.contains(&row_of(start)) {
                table.starts.push(row_of(start));
            }
        }
        table
    }

    /// The states that read tokens, as a Moore machine that emits the rules which match. It has a
    /// start for each mode and each kind of what can precede a token, so it is only to be looked at.
    #[doc(hidden)]
    #[cfg(feature = "machines")]
    pub fn from_contextual_lexer(
        lexer: &ContextualLexer,
        captions: &[&str],
        modes: &[String],
    ) -> Table {
        let outputs = Domain::names(
            crate::group(captions.iter().map(|&one| (one, ()))).into_iter().map(|(one, _)| one),
        );
        let emitted = |role| match role {
            Role::Matching(candidates) => candidates
                .iter()
                .filter_map(|one| outputs.symbol(captions[one.rule.index()]))
                .collect_vec(),
            _ => Vec::new(),
        };
        let tokens = Automaton {
            starts: lexer.starts().into(),
            ..lexer.automaton().clone().map_labels(emitted)
        }
        .minimize();
        let mut table = Table::from_dfa(&tokens.clone().map_labels(|_| false));
        for (row, state) in table.rows.iter_mut().zip(tokens.states()) {
            row.output.push_all(tokens.label(state).iter().copied().map(Emit::Symbol));
        }
        table.starts.clear();
        for (mode, starts) in modes.iter().zip(tokens.starts.chunks(lexer.behind().kind_count())) {
            let mut primes = String::new();
            for start in starts.iter().filter(|start| !start.is_dead()).map(|&start| row_of(start))
            {
                if !table.starts.contains(&start) {
                    table.rows[start.index()].name = format!("{mode}{primes}");
                    table.starts.push(start);
                    primes.push('′');
                }
            }
        }
        Table { kind: TableKind::Moore, outputs, annotation: Some(Annotation::Picture), ..table }
    }

    fn with_rows_of<L>(kind: TableKind, automaton: &Automaton<L>) -> Table {
        let mut table = Table::new(kind, automaton.domain().clone());
        // A table needs a start even when the language is empty.
        for index in 0..automaton.state_count().max(1) {
            table.add_row(format!("q{index}"));
        }
        table.starts.push(row_of(automaton.start()));
        table
    }

    /// The NFA's states, numbered in the order that a search from the start finds them.
    pub(crate) fn from_nfa(nfa: &Nfa) -> Table {
        let mut table = Table::new(TableKind::Nfa, nfa.domain.clone());
        let entry = nfa.nodes[Nfa::START.index()].jumps[0].1;
        let mut found = vec![entry];
        let mut rows = vec![None; nfa.nodes.len()];
        rows[entry.index()] = Some(RowId(0));
        while let Some(&id) = found.get(table.rows.len()) {
            let node = &nfa.nodes[id.index()];
            let reads =
                node.reads.iter().map(|&(set, to)| (Some(nfa.sets[set.index()].clone()), to));
            let moves = reads.chain(node.jumps.iter().map(|&(_, to)| (None, to)));
            let arms = moves.map(|(on, to): (_, NodeId)| {
                let row = *rows[to.index()].get_or_insert_with(|| {
                    found.push(to);
                    RowId::new(found.len() - 1)
                });
                Arm::new(on, row)
            });
            let row = table.add_row(format!("n{}", table.rows.len()));
            table.rows[row.index()].arms = arms.collect_vec();
            table.rows[row.index()].accepting = node.accepts.is_some();
        }
        table.starts.push(RowId(0));
        table
    }
}

fn row_of(state: StateId) -> RowId {
    RowId::new(state.index().saturating_sub(1))
}
