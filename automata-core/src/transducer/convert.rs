//! Conversions between Mealy machines, Moore machines and languages.

use super::{Response, Transducer, resolve};
use crate::explore::Explorer;
use crate::gather::{Gather, PushAll};
use crate::{Alphabet, Budget, Dfa, Domain, Emit, Error, StateId, Symbol, SymbolSet, TableKind};

impl Transducer {
    /// The minimal Mealy machine that emits `true` on each symbol that ends a word of `language`,
    /// wherever that word began.
    pub fn detector(language: &Dfa, budget: Budget) -> Result<Transducer, Error> {
        let anything = Dfa::any_word(language.domain(), &language.domain().all())?;
        let dfa = anything.concat(language, budget)?;
        // The dead state is a state like any other here: a detector has no gaps.
        let automaton = Explorer::new(budget).run(
            dfa.alphabet.clone(),
            [Some(dfa.start())],
            |&state, explorer| {
                dfa.row(state).iter().try_for_each(|&target| explorer.go(Some(target)))?;
                let verdicts =
                    dfa.row(state).iter().map(|&to| vec![Emit::Symbol((*dfa.label(to)).into())]);
                Ok(Response {
                    is_live: true,
                    by_class: verdicts.collect_vec(),
                    ..Response::default()
                })
            },
        )?;
        Ok(Transducer { kind: TableKind::Mealy, outputs: Domain::Bool, automaton }.minimize())
    }

    /// The minimal Mealy machine with the same outputs, but for a Moore machine's first.
    pub fn to_mealy(&self) -> Transducer {
        let automaton =
            self.automaton.clone().map_labels(|response| Response { own: Vec::new(), ..response });
        Transducer { kind: TableKind::Mealy, outputs: self.outputs.clone(), automaton }.minimize()
    }

    /// The minimal Moore machine with the same outputs after its first.
    ///
    /// The first is borrowed from an arm: one with a single output if there is one, and of those
    /// one that enters the start, which saves a state.
    pub fn to_moore(&self, budget: Budget) -> Result<Transducer, Error> {
        self.to_moore_after(None, budget)
    }

    /// The same, with this first output if one is given.
    #[doc(hidden)]
    pub fn to_moore_after(
        &self,
        first: Option<Vec<Symbol>>,
        budget: Budget,
    ) -> Result<Transducer, Error> {
        let mealy = self.minimize();
        if self.kind == TableKind::Moore {
            return Ok(mealy);
        }
        let machine = &mealy.automaton;
        let mut explorer = Explorer::new(budget);

        // A state must stand for one fixed output, so each echoed symbol gets a class to itself.
        let mut sets: Vec<SymbolSet> = Vec::new();
        for class in machine.alphabet.classes() {
            let members = machine.alphabet.members(class);
            if machine.states().any(|state| mealy.output(state, class).contains(&Emit::Echo)) {
                budget.check_states(usize::try_from(members.len()).unwrap_or(usize::MAX))?;
                sets.push_all(members.iter().map(SymbolSet::single));
            } else {
                sets.push(members.clone());
            }
        }
        let sets = sets.iter().collect_vec();
        let (alphabet, _) = Alphabet::split(machine.domain(), &sets, &mut explorer.worklist.meter)?;
        let symbols =
            alphabet.classes().filter_map(|class| alphabet.members(class).first()).collect_vec();
        let arms = |state: StateId| {
            symbols.iter().map({
                let mealy = &mealy;
                move |&symbol| mealy.step(state, symbol)
            })
        };

        explorer.worklist.meter.spend(machine.state_count() * symbols.len() * 8)?;
        let borrowed = (machine.states().flat_map(arms).flatten())
            .min_by_key(|(target, output)| (output.len() != 1, *target != machine.start()))
            .map_or(Vec::new(), |(_, output)| output);
        let fixed = |output: &[u64]| output.iter().copied().map(Emit::Symbol).collect_vec();
        let automaton = explorer.run(
            alphabet.clone(),
            [Some((machine.start(), first.unwrap_or(borrowed)))],
            |(state, own), explorer| {
                let mut by_class = Vec::new();
                for arm in arms(*state) {
                    explorer.worklist.meter.spend(8)?;
                    by_class.push(arm.as_ref().map_or(Vec::new(), |(_, output)| fixed(output)));
                    explorer.go(arm)?;
                }
                let at_end = fixed(&resolve(mealy.end_output(*state), 0));
                Ok(Response { is_live: true, own: fixed(own), by_class, at_end })
            },
        )?;
        Ok(Transducer { kind: TableKind::Moore, outputs: self.outputs.clone(), automaton }
            .minimize())
    }
}
