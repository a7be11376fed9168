//! The shortest input on which two machines differ, whenever each emits what it does.
//!
//! The two run side by side, and a state of the search holds what one has emitted and the other not yet.
//! A symbol of a class of several is an unknown. Two outputs are alike for all inputs only if they have
//! the same unknowns in the same places, so no symbol needs to be tried by itself.

use super::{Piece, START, Sequential, Step, Trace};
use crate::budget::Meter;
use crate::hash::{Map, Set};
use crate::{Alphabet, Budget, ClassId, Domain, Error, RowId, Symbol, SymbolSet};

/// An input on which two machines differ.
#[derive(Clone, Debug)]
pub struct Difference {
    /// The domain of that input.
    pub domain: Domain,
    /// What each machine makes of it.
    pub traces: [Trace; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    /// A symbol, or where the two emit different kinds, the number of its name.
    Known(Symbol),
    Unknown(usize),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Side {
    /// None once it has come to a gap.
    row: Option<RowId>,
    registers: Vec<Value>,
    /// What it has emitted and the other has not.
    lead: Vec<Value>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Pair {
    sides: [Side; 2],
    /// Once the outputs disagree, only the rows matter.
    has_clashed: bool,
}

/// How the search came to a pair: from which earlier one, on what, and by which steps.
type WayIn<'a> = (usize, ClassId, [Option<&'a Step>; 2]);

struct Search<'a> {
    machines: [&'a Sequential; 2],
    alphabet: Alphabet,
    names: Map<String, Symbol>,
    meter: Meter,
}

impl Sequential {
    /// A shortest input for which the two differ in their whole output, or in having one. Outputs are
    /// compared by name. Each guard goes either way, whatever the other machine's do.
    pub fn difference(
        &self,
        other: &Sequential,
        budget: Budget,
    ) -> Result<Option<Difference>, Error> {
        let domain = self.inputs().join(other.inputs())?;
        if self.inputs() != other.inputs() && !matches!(domain, Domain::Names(_)) {
            return Err(Error::MixedDomains(self.inputs().clone(), other.inputs().clone()));
        }
        let budget = budget.at_least(self.rows.len() + other.rows.len());
        let mut meter = budget.meter();
        let classes = |machine: &Sequential| -> Vec<SymbolSet> {
            let alphabet = &machine.alphabet;
            alphabet
                .classes()
                .map(|class| alphabet.domain().translate(alphabet.members(class), &domain))
                .collect()
        };
        let sets = [classes(self), classes(other)].concat();
        let (alphabet, _) = Alphabet::split(&domain, &sets.iter().collect::<Vec<_>>(), &mut meter)?;
        let mut search = Search { machines: [self, other], alphabet, names: Map::default(), meter };
        let path = search.shortest_path(budget)?;
        Ok(path.map(|path| Difference { traces: search.instantiate(&path), domain }))
    }
}

impl<'a> Search<'a> {
    fn shortest_path(&mut self, budget: Budget) -> Result<Option<Vec<WayIn<'a>>>, Error> {
        let examples = self.alphabet.examples();
        let mut classes: Vec<_> = self.alphabet.classes().collect();
        classes.sort_by_key(|class| examples[class.index()]);
        let own_classes = [0, 1].map(|side| {
            examples.iter().map(|example| self.own_class(side, example.1)).collect::<Vec<_>>()
        });

        let mut start = Pair::default();
        for side in 0..2 {
            start.sides[side].row = Some(START);
            start.sides[side].lead =
                self.machines[side].first.iter().map(|&symbol| self.known(side, symbol)).collect();
        }
        let mut found: Vec<(Pair, Option<WayIn<'a>>)> = vec![(start.settled(), None)];
        let mut seen: Set<Pair> = [found[0].0.clone()].into_iter().collect();
        let mut goal = self.differs_at_end(&found[0].0).then_some(0);
        let mut next = 0;
        while let (None, Some(pair)) = (goal, found.get(next).map(|entry| entry.0.clone())) {
            for &class in &classes {
                let [left, right] =
                    [0, 1].map(|side| self.choices(side, &pair, own_classes[side][class.index()]));
                for steps in
                    left.iter().flat_map(|&one| right.iter().map(move |&other| [one, other]))
                {
                    let Some(target) =
                        self.advance(&pair, class, steps)?.filter(|target| !seen.contains(target))
                    else {
                        continue;
                    };
                    if goal.is_none() {
                        budget.check_states(found.len() + 1)?;
                        goal = self.differs_at_end(&target).then_some(found.len());
                        seen.insert(target.clone());
                        found.push((target, Some((next, class, steps))));
                    }
                }
            }
            next += 1;
        }
        let path_to = |goal: usize| {
            let mut path: Vec<_> =
                std::iter::successors(found[goal].1, |way| found[way.0].1).collect();
            path.reverse();
            path
        };
        Ok(goal.map(path_to))
    }

    fn own_class(&self, side: usize, symbol: Symbol) -> Option<ClassId> {
        let (common, own) = (self.alphabet.domain(), &self.machines[side].alphabet);
        own.class_of(if own.domain() == common {
            symbol
        } else {
            own.domain().symbol(&common.name(symbol))?
        })
    }

    /// One side's steps on a class, or just none.
    fn choices(&self, side: usize, pair: &Pair, class: Option<ClassId>) -> Vec<Option<&'a Step>> {
        let machine = self.machines[side];
        match pair.sides[side]
            .row
            .zip(class)
            .map(|(row, class)| machine.rows[row.index()].steps_on(class))
        {
            Some([]) | None => vec![None],
            Some(steps) => steps.iter().map(Some).collect(),
        }
    }

    fn known(&mut self, side: usize, symbol: Symbol) -> Value {
        if self.machines[0].outputs == self.machines[1].outputs {
            return Value::Known(symbol);
        }
        let fresh = self.names.len() as Symbol;
        Value::Known(*self.names.entry(self.machines[side].outputs.name(symbol)).or_insert(fresh))
    }

    fn values(
        &mut self,
        side: usize,
        pieces: &[Piece],
        registers: &[Value],
        read: Option<Symbol>,
    ) -> Vec<Value> {
        /// No earlier unknown has this number, once they have been numbered from 0.
        const NEW: Value = Value::Unknown(usize::MAX);
        let value = |piece: &Piece| match (*piece, read) {
            (Piece::Symbol(symbol), _) | (Piece::Read, Some(symbol)) => self.known(side, symbol),
            (Piece::Held(register), _) => registers[register],
            (Piece::Read, None) => NEW,
        };
        pieces.iter().map(value).collect()
    }

    fn advance(
        &mut self,
        pair: &Pair,
        class: ClassId,
        steps: [Option<&Step>; 2],
    ) -> Result<Option<Pair>, Error> {
        let read = self.alphabet.members(class).only();
        let mut target =
            Pair { has_clashed: pair.has_clashed || steps.contains(&None), ..Pair::default() };
        for (side, step) in steps.iter().enumerate() {
            let Side { registers, lead, .. } = &pair.sides[side];
            self.meter.spend(16 + 4 * (registers.len() + lead.len()))?;
            target.sides[side].row = step.map(|step| step.to);
            if let Some(step) = step.filter(|_| !target.has_clashed) {
                target.sides[side].lead =
                    [&lead[..], &self.values(side, &step.output, registers, read)].concat();
                target.sides[side].registers = self.values(side, &step.keep, registers, read);
            }
        }
        Ok(steps.iter().any(Option::is_some).then(|| target.settled()))
    }

    fn differs_at_end(&mut self, pair: &Pair) -> bool {
        let machines = self.machines;
        let at_end =
            |side: usize| machines[side].rows[pair.sides[side].row?.index()].at_end.as_ref();
        match [at_end(0), at_end(1)] {
            [None, None] => false,
            [Some(left), Some(right)] if !pair.has_clashed => {
                let mut whole = |side: usize, last: &[Piece]| {
                    let Side { registers, lead, .. } = &pair.sides[side];
                    [&lead[..], &self.values(side, last, registers, None)].concat()
                };
                whole(0, left) != whole(1, right)
            }
            _ => true,
        }
    }

    /// Picks symbols for a path. If its classes' usual examples happen to hide the difference, changing
    /// one of them shows it.
    fn instantiate(&self, path: &[WayIn<'_>]) -> [Trace; 2] {
        let (examples, domain) = (self.alphabet.examples(), self.alphabet.domain());
        let usual: Vec<Symbol> = path.iter().map(|way| examples[way.1.index()].1).collect();
        let traces = |symbols: &[Symbol]| {
            [0, 1].map(|side| {
                self.machines[side]
                    .replay(symbols, &path.iter().map(|way| way.2[side]).collect::<Vec<_>>())
            })
        };
        let differ = |traces: &[Trace; 2]| {
            let names = |side: usize| {
                Some(
                    traces[side]
                        .output
                        .as_ref()?
                        .iter()
                        .map(|&symbol| self.machines[side].outputs.name(symbol))
                        .collect::<Vec<_>>(),
                )
            };
            names(0) != names(1)
        };
        let changed = |at: usize| {
            let others = self.alphabet.members(path[at].1).minus(&SymbolSet::single(usual[at]));
            let mut symbols = usual.clone();
            symbols[at] = (!others.is_empty()).then(|| domain.example(&others).1)?;
            Some(traces(&symbols))
        };
        let mut tries =
            [traces(&usual)].into_iter().chain((0..path.len()).rev().filter_map(changed));
        tries.find(differ).unwrap_or_else(|| traces(&usual))
    }
}

impl Pair {
    /// Drops what both sides have emitted, and numbers the unknowns in the order that they appear.
    fn settled(mut self) -> Pair {
        let [left, right] = &mut self.sides;
        let shared = left.lead.len().min(right.lead.len());
        if !left.lead.drain(..shared).eq(right.lead.drain(..shared)) {
            return Pair {
                sides: self.sides.map(|side| Side { row: side.row, ..Side::default() }),
                has_clashed: true,
            };
        }
        let mut met = Vec::new();
        for value in
            self.sides.iter_mut().flat_map(|side| side.registers.iter_mut().chain(&mut side.lead))
        {
            if let Value::Unknown(number) = value {
                let position =
                    met.iter().position(|earlier| earlier == number).unwrap_or(met.len());
                met.extend((position == met.len()).then_some(*number));
                *number = position;
            }
        }
        self
    }
}
