//! Whether two machines do the same, for `assert` and for the command's `compare`.

use std::collections::BTreeSet;

use automata_core::guarded::ArmText;
use automata_core::sequential::{Answer, Difference, Sequential};
use automata_core::{Budget, Dfa, Domain, Error, Table, TableKind};

use super::pipeline::End;
use super::variants::{Doubt, Variants, is_other, renamed};
use super::{Body, Level, Machine, Pipeline, RecognizerBody, TransducerBody};
use crate::interface::symbols::OTHER_VARIANTS;

/// Whether an input that differs whatever the guards answer is found within this many sets of states.
const MOST_SETS: usize = 2_048;

/// How two transducers compare.
pub enum Likeness {
    /// Each input gives the same, however the guards answer. With what each emits.
    Equal([Domain; 2]),
    /// They can differ, and there is an input on which they do however the guards answer.
    Different(Contrast),
    /// They differ if the guards answer as in the contrast.
    DependsOnGuards(Contrast),
    /// They differ only on a variant of the user's type that neither names, if there is one.
    DependsOnVariants(Contrast),
    /// They differ only if the same Rust answers one way in the one, and another in the other.
    DependsOnTwinGuards(Contrast),
}

/// A shortest input on which two transducers differ.
pub struct Contrast {
    /// The input, and what each makes of it.
    pub difference: Difference,
    /// What each emits.
    pub outputs: [Domain; 2],
}

impl Contrast {
    /// How the guards went, in both machines.
    pub fn answers(&self) -> impl Iterator<Item = &Answer> {
        let steps = self.difference.traces.iter().flat_map(|trace| &trace.input);
        steps.flat_map(|(_, answers)| answers)
    }
}

impl Pipeline {
    /// Compares whole outputs, for each input.
    pub fn compare(&self, other: &Pipeline, budget: Budget) -> Result<Likeness, Error> {
        let rivals = Rivals::new([self, other], budget)?;
        // The parts that the two start with are one machine on one input, so they make one run.
        let shared = self.shared_parts(other);
        let as_one_run = |ours: &[Answer], theirs: &[Answer]| {
            let pairs = ours.iter().zip(theirs);
            let mut in_shared = pairs.take_while(|(one, other)| one.part.max(other.part) < shared);
            !in_shared.any(|(one, other)| one.contradicts(other))
        };
        // A copy of a guard most likely answers as the guard does. A proof cannot assume that, but a
        // counterexample that needs the two to disagree would mislead.
        let are_twins = self.rust_but_guards() == other.rust_but_guards();
        let plausibly = |ours: &[Answer], theirs: &[Answer]| {
            let disagree = |one: &Answer| theirs.iter().any(|other| one.contradicts(other));
            as_one_run(ours, theirs) && !(are_twins && ours.iter().any(disagree))
        };
        let contrast = |difference| Contrast { difference, outputs: rivals.outputs() };

        let [left, right] = &rivals.on_variants(&[], budget)?;
        let Some(mut found) = left.difference(right, &as_one_run, budget)? else {
            return Ok(Likeness::Equal(rivals.outputs()));
        };
        if left.has_guards() && right.has_guards() {
            match left.difference(right, &plausibly, budget)? {
                Some(plausible) => found = plausible,
                None => return Ok(Likeness::DependsOnTwinGuards(contrast(found))),
            }
        }
        let doubts = rivals.variants.doubts();
        let [left, right] = &rivals.on_variants(&doubts, budget)?;
        if !doubts.is_empty() {
            match left.difference(right, &plausibly, budget)? {
                Some(on_named) => found = on_named,
                None => return Ok(Likeness::DependsOnVariants(contrast(found))),
            }
        }
        let found = contrast(found);
        let is_sure = found.answers().next().is_none()
            || left.surely_differs(right, &as_one_run, budget.trial(MOST_SETS)) == Ok(true);
        Ok(if is_sure { Likeness::Different(found) } else { Likeness::DependsOnGuards(found) })
    }

    /// The patterns and actions, which decide what a guard's text means.
    fn rust_but_guards<'a>(&'a self) -> BTreeSet<&'a String> {
        let rows = self.controllers().flat_map(|guarded| &guarded.table.rows);
        let texts = rows.flat_map(|row| &row.arms).filter_map(|arm| arm.text.as_deref());
        let of_arm = |text: &'a ArmText| {
            let of_passage = text.arguments.iter().chain(&text.hooks);
            text.fields.iter().chain(&text.effect.action).chain(of_passage)
        };
        texts.flat_map(of_arm).collect()
    }

    fn lone_table(&self) -> Option<&TransducerBody> {
        self.tables().next().filter(|_| self.parts.len() == 1)
    }
}

/// Two transducers, built over the same symbols.
struct Rivals<'a> {
    pipelines: [&'a Pipeline; 2],
    machines: [Sequential; 2],
    variants: Variants,
}

impl<'a> Rivals<'a> {
    fn new(pipelines: [&'a Pipeline; 2], budget: Budget) -> Result<Rivals<'a>, Error> {
        let has_bytes = pipelines.iter().any(|one| one.inputs() == Domain::Bytes);
        let has_rules = pipelines.iter().any(|one| one.has_rules());
        // Rules emit their text as bytes too, so a table that reads text and emits bytes can equal them.
        let meets_in_bytes = |rules: &Pipeline, rival: &Pipeline| {
            let emits = |one: &Pipeline| one.port(End::Output, Level::Own).domain;
            let ends_in_rules = rules.has_rules() && rules.table_at(End::Output).is_none();
            ends_in_rules && emits(rules) == Domain::Text && emits(rival) == Domain::Bytes
        };
        let [left, right] = pipelines;
        let is_text_encoded = pipelines.iter().all(|one| one.inputs() == Domain::Text)
            && (meets_in_bytes(left, right) || meets_in_bytes(right, left));
        let level =
            if (has_bytes && has_rules) || is_text_encoded { Level::Bytes } else { Level::Own };
        let mut variants = Variants::default();
        for end in [End::Input, End::Output] {
            variants.meet(&pipelines.map(|one| one.port(end, level)));
        }
        pipelines.iter().for_each(|one| one.declare_variants(&mut variants));
        pipelines.iter().for_each(|one| one.declare_echoes(&mut variants));

        let build = |own: &Pipeline, theirs: &Pipeline| {
            if own.parts.is_empty() {
                let port = theirs.port(End::Input, level);
                let names = variants.pool_of(&port).map(|pool| &pool.names);
                return Sequential::identity(names.unwrap_or(&port.domain), budget);
            }
            let mut machine = own.build_among(&variants, level, budget)?;
            if is_text_encoded {
                let any_text = Dfa::any_word(&Domain::Text, &Domain::Text.all())?;
                let valid = Sequential::filter(&any_text.widen(&Domain::Bytes, budget)?, budget)?;
                machine = valid.then(&machine, budget)?;
            }
            if let Some(body) = own.lone_table() {
                // A witness shows a `u8` as its table wrote it, as a number or as a byte.
                if level == Level::Own && body.outputs().is_bytes() {
                    machine.outputs = body.outputs().clone();
                }
                if theirs.lone_table().is_some_and(|rival| rival.inputs() == body.inputs())
                    && body.inputs().is_bytes()
                {
                    machine = machine.reading(body.inputs());
                }
                if body.kind() == TableKind::Moore && !theirs.has_first_output() {
                    machine.first.clear();
                }
            }
            Ok(machine)
        };
        Ok(Rivals { machines: [build(left, right)?, build(right, left)?], pipelines, variants })
    }

    fn outputs(&self) -> [Domain; 2] {
        self.machines.each_ref().map(|machine| machine.outputs.clone())
    }

    /// The machines, with no step on the variants that their type lacks.
    fn on_variants(&self, absent: &[Doubt], budget: Budget) -> Result<[Sequential; 2], Error> {
        let ports = self.pipelines.map(|one| one.port(End::Input, Level::Own));
        let Some(pool) = ports.iter().find_map(|port| self.variants.pool_of(port)) else {
            return Ok(self.machines.clone());
        };
        // With no `_` arm to take it, a name of the other table's own is a gap, be it a variant or not.
        let mut first_tables = self.pipelines.iter().map(|one| one.table_at(End::Input));
        let takes_others = first_tables.any(|table| table.is_none_or(TransducerBody::takes_others));
        let mut names = pool.present(absent);
        for port in ports.iter().filter(|port| port.callers_type.is_none() && !takes_others) {
            names = names.union(&port.domain.translate(&port.domain.all(), &pool.names));
        }
        let inputs = Dfa::any_word(&pool.names, &names)?;
        let filter = Sequential::filter(&inputs, budget)?;
        let [left, right] = &self.machines;
        Ok([filter.then(left, budget)?, filter.then(right, budget)?])
    }
}

impl Machine {
    /// Whether this is its name for the variants of the user's type that it does not name.
    pub fn means_others(&self, name: &str) -> bool {
        let is_typed =
            matches!(&self.body, Body::Recognizer(body) if body.input.callers_type().is_some());
        is_typed && is_other(name)
    }
}

impl RecognizerBody {
    /// Its automaton, ready to be compared with one that reads `names`. If it is over a type of the
    /// user's, its `_` takes those names too.
    pub fn beside(&self, names: &Domain, budget: Budget) -> Result<Dfa, Error> {
        let own = self.dfa.domain();
        if self.input.callers_type().is_none() {
            return Ok(Dfa::clone(&self.dfa));
        }
        let table = Table::from_dfa(&self.dfa);
        renamed(&table, &own.join(names)?, own.symbol(OTHER_VARIANTS)).to_dfa(budget)
    }
}
