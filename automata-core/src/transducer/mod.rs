//! Mealy and Moore machines.

mod compare;
mod convert;

pub use compare::Divergence;

use crate::gather::{Gather, PushAll};
use crate::{Automaton, Budget, ClassId, Domain, Emit, Error, StateId, Symbol, Table, TableKind};

/// A Mealy or Moore machine. The dead state stands for a gap in its table.
///
/// ```
/// use automata_core::{Budget, Regex, Transducer, word};
///
/// let budget = Budget::default();
/// let detector = Transducer::detector(&Regex::new("11")?.to_dfa(budget)?, budget)?;
/// assert_eq!(detector.transduce(&word("0111")), Some(vec![0, 0, 1, 1]));
/// let moore = detector.to_moore(budget)?;
/// assert_eq!(moore.transduce(&word("0111")), Some(vec![0, 0, 0, 1, 1]));
/// assert_eq!(moore.to_mealy().divergence(&detector, budget)?, None);
/// # Ok::<(), automata_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transducer {
    kind: TableKind,
    outputs: Domain,
    automaton: Automaton<Response>,
}

/// All that a state emits. As a label, it lets the one minimizer serve transducers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct Response {
    /// Tells a state that emits nothing from the dead one.
    is_live: bool,
    own: Vec<Emit>,
    /// For a Moore machine, the output of each target.
    by_class: Vec<Vec<Emit>>,
    at_end: Vec<Emit>,
}

impl Table {
    /// The machine of a `mealy` or `moore` table, not minimized: row `n` becomes state `n + 1`.
    pub fn to_transducer(&self, budget: Budget) -> Result<Transducer, Error> {
        if !self.kind.is_transducer() {
            return Err(Error::WrongKind(self.kind));
        }
        let budget = self.allowance(budget);
        let mut meter = budget.meter();
        let grid = self.grid(&mut meter)?;
        meter.spend(self.rows.len() * grid.alphabet.class_count() * 8)?;
        let is_moore = self.kind == TableKind::Moore;
        let echoes = self.arms().any(|arm| arm.output.contains(&Emit::Echo));
        let automaton = self.to_automaton(&grid, budget, |id| {
            let outputs =
                grid.alphabet.classes().zip(&grid.rows[id.index()]).map(|(class, arm)| {
                    let Some(arm) = arm else { return Vec::new() };
                    let output =
                        if is_moore { &self.rows[arm.to.index()].output } else { &arm.output };
                    // `'a' / 'a'` and `'a' / echo` are one output, and must not keep states apart.
                    let read =
                        grid.alphabet.members(class).only().filter(|_| echoes).map(Emit::Symbol);
                    output
                        .iter()
                        .map(|&emit| if Some(emit) == read { Emit::Echo } else { emit })
                        .collect_vec()
                });
            let row = &self.rows[id.index()];
            let own = if is_moore { row.output.clone() } else { Vec::new() };
            Response {
                is_live: true,
                own,
                by_class: outputs.collect_vec(),
                at_end: row.at_end.clone(),
            }
        })?;
        Ok(Transducer { kind: self.kind, outputs: self.outputs.clone(), automaton })
    }
}

impl Transducer {
    /// [`TableKind::Mealy`] or [`TableKind::Moore`].
    pub fn kind(&self) -> TableKind {
        self.kind
    }

    /// What the machine emits.
    pub fn outputs(&self) -> &Domain {
        &self.outputs
    }

    /// The states and transitions.
    #[doc(hidden)]
    pub fn automaton(&self) -> &Automaton<Response> {
        &self.automaton
    }

    /// What a state emits on reading a class.
    #[doc(hidden)]
    pub fn output(&self, state: StateId, class: ClassId) -> &[Emit] {
        self.automaton.label(state).by_class.get(class.index()).map_or(&[], |output| output)
    }

    /// A Moore machine's output in a state.
    #[doc(hidden)]
    pub fn state_output(&self, state: StateId) -> &[Emit] {
        &self.automaton.label(state).own
    }

    /// What the machine emits if the input ends in a state.
    #[doc(hidden)]
    pub fn end_output(&self, state: StateId) -> &[Emit] {
        &self.automaton.label(state).at_end
    }

    /// The next state and the outputs for a symbol, unless the table has a gap there.
    #[doc(hidden)]
    pub fn step(&self, state: StateId, symbol: Symbol) -> Option<(StateId, Vec<Symbol>)> {
        let class = self.automaton.alphabet.class_of(symbol)?;
        let target = self.automaton.next(state, class);
        (!target.is_dead()).then(|| (target, resolve(self.output(state, class), symbol)))
    }

    /// All outputs for a word, a Moore machine's first and the end output included, unless the
    /// word runs into a gap.
    pub fn transduce(&self, word: &[Symbol]) -> Option<Vec<Symbol>> {
        let mut state = self.automaton.start();
        let mut outputs = resolve(self.state_output(state), 0);
        for &symbol in word {
            let (target, emitted) = self.step(state, symbol)?;
            outputs.push_all(emitted);
            state = target;
        }
        outputs.push_all(resolve(self.end_output(state), 0));
        Some(outputs)
    }

    /// The machine with the fewest states that gives the same outputs at each step.
    pub fn minimize(&self) -> Transducer {
        let merged = Transducer { automaton: self.automaton.merge_states(), ..self.clone() };
        let column =
            |class| merged.automaton.states().map(|s| merged.output(s, class)).collect_vec();
        let mut automaton = merged.automaton.clone().merge_classes(column);
        let kept = automaton.alphabet.within(&merged.automaton.alphabet);
        for response in &mut automaton.labels[1..] {
            response.by_class =
                kept.iter().map(|class| response.by_class[class.index()].clone()).collect_vec();
        }
        Transducer { automaton, ..merged }
    }
}

/// The symbols of an output, given the symbol read.
fn resolve(output: &[Emit], read: Symbol) -> Vec<Symbol> {
    output
        .iter()
        .map(|&emit| if let Emit::Symbol(symbol) = emit { symbol } else { read })
        .collect_vec()
}
