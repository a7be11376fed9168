//! The shortest input on which two machines differ, whenever each emits what it does.
//!
//! The two run side by side, and a state of the search holds what one has emitted and the other not yet.
//! A symbol of a class of several is an unknown. Two outputs are alike for all inputs only if they have
//! the same unknowns in the same places, so no symbol needs to be tried by itself.

use super::{Answer, Piece, START, Sequential, Step, Trace};
use crate::budget::Meter;
use crate::gather::{Gather, PushAll, sort_by, sort_by_key};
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

/// Says whether two machines' guards can answer like this on one symbol.
pub type Agreement<'a> = &'a dyn Fn(&[Answer], &[Answer]) -> bool;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Value {
    /// A symbol, or where the two emit different kinds, the number of its name.
    Known(Symbol),
    Unknown(usize),
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Side {
    /// None once it has come to a gap.
    row: Option<RowId>,
    registers: Vec<Value>,
    /// What it has emitted and the other has not.
    lead: Vec<Value>,
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Pair {
    sides: [Side; 2],
    /// Once the outputs disagree, only the rows matter.
    has_clashed: bool,
}

/// How the search came to a pair: from which earlier one, on what, and by which steps.
type WayIn<'a> = (usize, ClassId, [Option<&'a Step>; 2]);

struct Search<'a> {
    machines: [&'a Sequential; 2],
    agreement: Agreement<'a>,
    alphabet: Alphabet,
    /// For each machine and each class of `alphabet`, the machine's own class.
    own_classes: [Vec<Option<ClassId>>; 2],
    names: Map<String, Symbol>,
    meter: Meter,
}

impl Sequential {
    /// A shortest input for which the two can differ in their whole output, or in having one. Each
    /// guard goes either way, as far as `agreement` allows.
    pub fn difference(
        &self,
        other: &Sequential,
        agreement: Agreement<'_>,
        budget: Budget,
    ) -> Result<Option<Difference>, Error> {
        let budget = budget.at_least(self.rows.len() + other.rows.len());
        let mut search = Search::new([self, other], agreement, budget)?;
        let path = search.shortest_path(budget)?;
        let domain = search.alphabet.domain().clone();
        Ok(path.map(|path| Difference { traces: search.instantiate(&path), domain }))
    }

    /// Whether there is one input on which the two differ however the guards answer.
    ///
    /// This is the subset construction over the same pairs: an input leads to the set of all that it
    /// can lead to. It tries one symbol of each class, so it may miss an input but never makes one up.
    pub fn surely_differs(
        &self,
        other: &Sequential,
        agreement: Agreement<'_>,
        budget: Budget,
    ) -> Result<bool, Error> {
        let mut search = Search::new([self, other], agreement, budget)?;
        let examples = search.alphabet.examples();
        let mut found = vec![vec![search.start()]];
        let mut seen: Set<Vec<Pair>> = found.iter().cloned().collect();
        let mut next = 0;
        while let Some(pairs) = found.get(next).cloned() {
            if pairs.iter().all(|pair| search.differs_at_end(pair)) {
                return Ok(true);
            }
            for class in search.alphabet.classes() {
                let mut targets = Vec::new();
                for pair in &pairs {
                    for steps in search.steps_on(pair, class)? {
                        targets.push(search.advance(
                            pair,
                            Some(examples[class.index()].1),
                            steps,
                        )?);
                    }
                }
                sort_by(&mut targets, Ord::cmp);
                targets.dedup();
                if !targets.iter().any(Pair::is_over) && seen.insert(targets.clone()) {
                    budget.check_states(seen.len())?;
                    found.push(targets);
                }
            }
            next += 1;
        }
        Ok(false)
    }
}

impl<'a> Search<'a> {
    fn new(
        machines: [&'a Sequential; 2],
        agreement: Agreement<'a>,
        budget: Budget,
    ) -> Result<Search<'a>, Error> {
        let [left, right] = machines.map(Sequential::inputs);
        let domain = left.join(right)?;
        if left != right && !matches!(domain, Domain::Names(_)) {
            return Err(Error::MixedDomains(left.clone(), right.clone()));
        }
        if machines.iter().any(|machine| machine.assumes_guards) {
            return Err(Error::GuardWithoutInput);
        }
        let mut meter = budget.meter();
        let mut sets: Vec<SymbolSet> = Vec::new();
        for Sequential { alphabet, .. } in machines {
            let members = alphabet.classes().map(|class| alphabet.members(class));
            sets.push_all(members.map(|set| alphabet.domain().translate(set, &domain)));
        }
        let (alphabet, _) = Alphabet::split(&domain, &sets.iter().collect_vec(), &mut meter)?;
        let examples = alphabet.examples();
        let own_classes = machines.map(|Sequential { alphabet: own, .. }| {
            let own_symbol = |symbol| match *own.domain() == domain {
                true => Some(symbol),
                false => own.domain().symbol(&domain.name(symbol)),
            };
            examples.iter().map(|example| own.class_of(own_symbol(example.1)?)).collect_vec()
        });
        Ok(Search { machines, agreement, alphabet, own_classes, names: Map::default(), meter })
    }

    fn start(&mut self) -> Pair {
        let mut start = Pair::default();
        for side in 0..2 {
            start.sides[side].row = Some(START);
            start.sides[side].lead = self.machines[side]
                .first
                .iter()
                .map(|&symbol| self.known(side, symbol))
                .collect_vec();
        }
        start.settled()
    }

    fn shortest_path(&mut self, budget: Budget) -> Result<Option<Vec<WayIn<'a>>>, Error> {
        let examples = self.alphabet.examples();
        let mut classes = self.alphabet.classes().collect_vec();
        sort_by_key(&mut classes, |class| examples[class.index()]);

        let mut found: Vec<(Pair, Option<WayIn<'a>>)> = vec![(self.start(), None)];
        let mut seen: Set<Pair> = [found[0].0.clone()].into_iter().collect();
        let mut goal = self.differs_at_end(&found[0].0).then_some(0);
        let mut next = 0;
        while let (None, Some(pair)) = (goal, found.get(next).map(|entry| entry.0.clone())) {
            for &class in &classes {
                for steps in self.steps_on(&pair, class)? {
                    let target = self.advance(&pair, self.alphabet.members(class).only(), steps)?;
                    if goal.is_none() && !target.is_over() && seen.insert(target.clone()) {
                        budget.check_states(found.len() + 1)?;
                        goal = self.differs_at_end(&target).then_some(found.len());
                        found.push((target, Some((next, class, steps))));
                    }
                }
            }
            next += 1;
        }
        let path_to = |goal: usize| {
            let mut path = std::iter::successors(found[goal].1, |way| found[way.0].1).collect_vec();
            path.reverse();
            path
        };
        Ok(goal.map(path_to))
    }

    /// The steps that the two can take together on a class. No step stands for a gap.
    fn steps_on(
        &mut self,
        pair: &Pair,
        class: ClassId,
    ) -> Result<Vec<[Option<&'a Step>; 2]>, Error> {
        let [left, right] = [0, 1].map(|side| {
            let (machine, own_class) = (self.machines[side], self.own_classes[side][class.index()]);
            let place = pair.sides[side].row.zip(own_class);
            choices(place.map_or(&[], |(row, class)| machine.rows[row.index()].steps_on(class)))
        });
        let answers = |step: Option<&'a Step>| step.map_or(&[][..], |step| &step.answers);
        let mut agreed = Vec::new();
        for &one in &left {
            for &other in &right {
                self.meter.spend(4 + answers(one).len() * answers(other).len())?;
                if (self.agreement)(answers(one), answers(other)) {
                    agreed.push([one, other]);
                }
            }
        }
        Ok(agreed)
    }

    fn known(&mut self, side: usize, symbol: Symbol) -> Value {
        if self.machines[0].outputs == self.machines[1].outputs {
            return Value::Known(symbol);
        }
        let (fresh, name) = (self.names.len() as Symbol, self.name(side, symbol));
        Value::Known(*self.names.entry(name).or_insert(fresh))
    }

    /// What an output is compared by.
    fn name(&self, side: usize, symbol: Symbol) -> String {
        self.machines[side].outputs.beside(&self.machines[1 - side].outputs).name(symbol)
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
        pieces.iter().map(value).collect_vec()
    }

    fn advance(
        &mut self,
        pair: &Pair,
        read: Option<Symbol>,
        steps: [Option<&Step>; 2],
    ) -> Result<Pair, Error> {
        let mut target =
            Pair { has_clashed: pair.has_clashed || steps.contains(&None), ..Pair::default() };
        for (side, step) in steps.iter().enumerate() {
            let Side { registers, lead, .. } = &pair.sides[side];
            target.sides[side].row = step.map(|step| step.to);
            let emitted = step.map_or(0, |step| step.output.len());
            let at_end =
                step.and_then(|step| self.machines[side].rows[step.to.index()].at_end.as_ref());
            let size = registers.len() + lead.len() + emitted + at_end.map_or(0, Vec::len);
            self.meter.spend(16 + 4 * size)?;
            if let Some(step) = step.filter(|_| !target.has_clashed) {
                target.sides[side].lead =
                    [&lead[..], &self.values(side, &step.output, registers, read)].concat();
                target.sides[side].registers = self.values(side, &step.keep, registers, read);
            }
        }
        Ok(target.settled())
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
        let usual: Vec<Symbol> = path.iter().map(|way| examples[way.1.index()].1).collect_vec();
        let traces = |symbols: &[Symbol]| {
            [0, 1].map(|side| {
                let steps = path.iter().map(|way| way.2[side]).collect_vec();
                self.machines[side].replay(symbols, &steps)
            })
        };
        let differ = |traces: &[Trace; 2]| {
            let names = |side: usize| {
                Some(
                    traces[side]
                        .output
                        .as_ref()?
                        .iter()
                        .map(|&symbol| self.name(side, symbol))
                        .collect_vec(),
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
    /// Whether both have come to a gap, after which they can never differ.
    fn is_over(&self) -> bool {
        self.sides.iter().all(|side| side.row.is_none())
    }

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
        let mut met: Map<usize, usize> = Map::default();
        for value in
            self.sides.iter_mut().flat_map(|side| side.registers.iter_mut().chain(&mut side.lead))
        {
            if let Value::Unknown(number) = value {
                let fresh = met.len();
                *number = *met.entry(*number).or_insert(fresh);
            }
        }
        self
    }
}

/// The steps on one class, or else just the gap.
pub(super) fn choices(steps: &[Step]) -> Vec<Option<&Step>> {
    if steps.is_empty() { vec![None] } else { steps.iter().map(Some).collect_vec() }
}
