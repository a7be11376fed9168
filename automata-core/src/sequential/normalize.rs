//! The minimal form of a machine that has an output for every input.
//!
//! Machines that emit the same at different moments only look alike once each emits as early as it can.
//! So outputs are first pushed towards the start (Mohri), and then states are merged as in any automaton.

use super::{Piece, Row, START, Sequential, Step};
use crate::gather::{Gather, PushAll};
use crate::hash::Map;
use crate::{Automaton, ClassId, RowId, StateId, Symbol};

/// What a register holds in some state, whatever the input was.
#[derive(Clone, Copy, PartialEq)]
enum Content {
    Always(Symbol),
    Varies,
}

impl Sequential {
    /// The minimal form. A machine with gaps or guards stays as it is.
    pub fn normalized(mut self) -> Sequential {
        if !self.is_total() {
            return self;
        }
        let contents = self.contents();
        self.spell_out(&contents);
        self.drop_unused_registers(&contents);
        self.push_outputs();
        self.restore_echoes();
        self.merged()
    }

    /// Constant propagation: after `&am`, the state itself tells what was read.
    fn contents(&self) -> Vec<Vec<Content>> {
        let mut contents: Vec<Option<Vec<Content>>> = vec![None; self.rows.len()];
        contents[START.index()] = Some(Vec::new());
        let mut pending = vec![START];
        while let Some(id) = pending.pop() {
            let own = contents[id.index()].clone().unwrap_or_default();
            for step in &self.rows[id.index()].steps {
                let content = |piece: &Piece| match *piece {
                    Piece::Held(register) => own[register],
                    _ => self
                        .alphabet
                        .members(step.class)
                        .only()
                        .map_or(Content::Varies, Content::Always),
                };
                let mut joined = step.keep.iter().map(content).collect_vec();
                let known = &mut contents[step.to.index()];
                for (new, _) in joined
                    .iter_mut()
                    .zip(known.iter().flatten())
                    .filter(|(new, old)| **new != **old)
                {
                    *new = Content::Varies;
                }
                if known.as_ref() != Some(&joined) {
                    *known = Some(joined);
                    pending.push(step.to);
                }
            }
        }
        contents.into_iter().map(Option::unwrap_or_default).collect_vec()
    }

    /// Makes a fixed symbol of each output that can only be that one.
    fn spell_out(&mut self, contents: &[Vec<Content>]) {
        for (row, own) in self.rows.iter_mut().zip(contents) {
            let spell = |output: &mut Vec<Piece>, read: Option<Symbol>| {
                for piece in output {
                    match (*piece, read) {
                        (Piece::Held(register), _)
                            if let Content::Always(symbol) = own[register] =>
                        {
                            *piece = Piece::Symbol(symbol)
                        }
                        (Piece::Read, Some(symbol)) => *piece = Piece::Symbol(symbol),
                        _ => {}
                    }
                }
            };
            row.at_end.iter_mut().for_each(|output| spell(output, None));
            row.steps
                .iter_mut()
                .for_each(|step| spell(&mut step.output, self.alphabet.members(step.class).only()));
        }
    }

    /// Liveness analysis: a register stays only if some output can come to need it.
    fn drop_unused_registers(&mut self, contents: &[Vec<Content>]) {
        let mut is_live: Vec<_> = contents.iter().map(|own| vec![false; own.len()]).collect_vec();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, row) in
                self.rows.iter().enumerate().rev().filter(|&(index, _)| !contents[index].is_empty())
            {
                let mut used: Vec<Piece> = row.at_end.clone().unwrap_or_default();
                for step in &row.steps {
                    let kept = step
                        .keep
                        .iter()
                        .zip(&is_live[step.to.index()])
                        .filter(|(_, is_live)| **is_live);
                    used.extend(step.output.iter().chain(kept.map(|(piece, _)| piece)));
                }
                for piece in used {
                    if let Piece::Held(register) = piece {
                        has_changed |= !std::mem::replace(&mut is_live[index][register], true);
                    }
                }
            }
        }
        for (row, own) in self.rows.iter_mut().zip(&is_live) {
            // A register's new number is that of the live ones before it.
            let numbers: Vec<usize> = own
                .iter()
                .scan(0, |before, &is_live| {
                    Some(std::mem::replace(before, *before + usize::from(is_live)))
                })
                .collect_vec();
            let renumber = |piece: &mut Piece| {
                if let Piece::Held(register) = piece {
                    *register = numbers[*register];
                }
            };
            row.at_end.iter_mut().flatten().for_each(renumber);
            for step in &mut row.steps {
                let mut stays = is_live[step.to.index()].iter();
                step.keep.retain(|_| stays.next() == Some(&true));
                step.output.iter_mut().chain(&mut step.keep).for_each(renumber);
            }
        }
    }

    /// Moves the fixed symbols with which all of a state's futures begin onto the steps into it.
    fn push_outputs(&mut self) {
        let is_fixed = |piece: &&Piece| matches!(piece, Piece::Symbol(_));
        let at_first =
            |row: &Row| row.at_end.iter().flatten().take_while(is_fixed).copied().collect_vec();
        let mut sure: Vec<Vec<Piece>> = self.rows.iter().map(at_first).collect_vec();
        sure[START.index()].clear();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, row) in self.rows.iter().enumerate().rev() {
                for step in &row.steps {
                    let future = step.output.iter().chain(&sure[step.to.index()]);
                    let shared = future.zip(&sure[index]).take_while(|(a, b)| a == b).count();
                    has_changed |= shared < sure[index].len();
                    sure[index].truncate(shared);
                }
            }
        }
        for (row, own) in self.rows.iter_mut().zip(&sure) {
            row.at_end.iter_mut().for_each(|output| drop(output.drain(..own.len())));
            for step in &mut row.steps {
                step.output.extend(&sure[step.to.index()]);
                step.output.drain(..own.len());
            }
        }
    }

    /// An output that ends in the symbol read is the same for many classes, which can then be one.
    fn restore_echoes(&mut self) {
        if *self.inputs() != self.outputs || !self.outputs.is_string() {
            return;
        }
        for step in self.rows.iter_mut().flat_map(|row| &mut row.steps) {
            let read = self.alphabet.members(step.class).only().map(Piece::Symbol);
            if let Some(last) = step.output.last_mut().filter(|last| Some(**last) == read) {
                *last = Piece::Read;
            }
        }
    }

    /// Merges like states and like classes, by way of an automaton whose labels number the effects.
    fn merged(self) -> Sequential {
        let mut numbers: Map<(&[Piece], &[Piece]), usize> = Map::default();
        let mut labels = vec![Vec::new()];
        let mut next = vec![StateId::DEAD; self.alphabet.class_count()];
        for row in &self.rows {
            let effects = row.steps.iter().map(|step| (&step.output[..], &step.keep[..]));
            let at_end = (row.at_end.as_deref().unwrap_or_default(), &[][..]);
            let number = |effect| {
                let fresh = numbers.len();
                *numbers.entry(effect).or_insert(fresh)
            };
            labels.push(effects.chain([at_end]).map(number).collect_vec());
            next.push_all(row.steps.iter().map(|step| StateId::new(1 + step.to.index())));
        }
        // With every state as a start, the new number of each can be read off afterwards.
        let starts = (1..labels.len()).map(StateId::new).collect_vec();
        let merged =
            Automaton { alphabet: self.alphabet.clone(), next, labels, starts }.merge_states();
        let column = |class: ClassId| {
            merged.states().map(|state| merged.label(state)[class.index()]).collect_vec()
        };
        let minimal = merged.clone().merge_classes(column);
        let columns = minimal.alphabet.within(&self.alphabet);

        let mut rows: Vec<Row> = Vec::new();
        for (old, state) in self.rows.iter().zip(&minimal.starts) {
            if let Some(known) = rows.get_mut(state.index() - 1) {
                known.delay = known.delay.max(old.delay);
                continue;
            }
            let step = |(class, column): (ClassId, &ClassId)| {
                let to = RowId::new(minimal.next(*state, class).index() - 1);
                Step { class, to, ..old.steps[column.index()].clone() }
            };
            rows.push(Row {
                steps: minimal.alphabet.classes().zip(&columns).map(step).collect_vec(),
                at_end: old.at_end.clone(),
                delay: old.delay,
            });
        }
        rows[START.index()].delay = 0;
        Sequential { alphabet: minimal.alphabet, rows, ..self }
    }
}
