//! One row of a table, arm by arm. Coverage and dead arms are reckoned as for a `match`.

use std::collections::HashSet;
use std::rc::Rc;

use automata_core::gather::{Gather, PushAll};
use automata_core::guarded::Effect;
use automata_core::{Arm, Domain, Emit, Head, RowId, SymbolSet, TableKind};

use super::Builder;
use super::data::{self, Side};
use crate::diagnostic::Place;
use crate::interface::code::Code;
use crate::interface::data::DataPattern;
use crate::interface::table::{ArmBody, ArmCode, EffectCode, OutputCode, Passage};
use crate::spec::ast::{Literal, Value};
use crate::spec::table::{self as ast, Output, Outputs, Pattern, Trigger};

/// A row's arms, before `self` is known.
#[derive(Default)]
pub(super) struct Row {
    pub(super) arms: Vec<OpenArm>,
    /// What they take whatever the guards answer.
    pub(super) covered: SymbolSet,
    /// The patterns that can fail, and have no guard besides. Each takes all that a copy of it could.
    tested: HashSet<(SymbolSet, String)>,
    has_wildcard: bool,
    pub(super) output: Option<Emission>,
    pub(super) at_end: Option<Emission>,
}

#[derive(Clone)]
pub(super) struct OpenArm {
    /// None for `self`.
    pub(super) target: Option<RowId>,
    pub(super) place: Place,
    /// That of the written arm in its row.
    pub(super) position: usize,
    pub(super) arm: Arm,
    /// Present if the table holds Rust.
    pub(super) code: Option<ArmCode>,
}

/// Outputs, with the Rust that goes with them.
#[derive(Clone, Default)]
pub(super) struct Emission {
    pub(super) symbols: Vec<Emit>,
    pub(super) text: Effect,
    pub(super) code: EffectCode,
}

/// A part of an arm's pattern.
struct Alternative<'a> {
    /// The symbols that no earlier arm covers. An empty move has none.
    on: Option<SymbolSet>,
    /// A variant and the pattern for its data.
    data: Option<(&'a Literal, &'a DataPattern)>,
    can_fail: bool,
}

impl<'t> Builder<'t> {
    pub(super) fn row(&mut self, written: &'t ast::Row) -> Row {
        let mut row = Row::default();
        match &written.output {
            Some(output) if self.kind == TableKind::Moore => {
                row.output = Some(self.emission(Some(output), None, false))
            }
            Some(output) => self.fault(
                &output.place,
                "only a `moore` machine's states have outputs",
                "a `mealy` machine has them on its arms",
            ),
            None => {}
        }
        for (position, arm) in written.arms.iter().enumerate() {
            self.arm(arm, position, &mut row);
        }
        row
    }

    fn arm(&mut self, written: &'t ast::Arm, position: usize, row: &mut Row) {
        let alternatives = match &written.trigger {
            Trigger::Hook(_) => return,
            Trigger::End => return self.end(written, row),
            Trigger::Epsilon if self.kind != TableKind::Nfa => {
                let remedy = "declare the table as `nfa`";
                return self.fault(&written.place, "only an `nfa` has empty moves", remedy);
            }
            Trigger::Epsilon => vec![Alternative { on: None, data: None, can_fail: false }],
            Trigger::Patterns(_) => self.alternatives(written, row),
        };
        let (head, emission) = self.outcome(written);
        let (binding, guard) = (written.binding.clone(), written.guard.clone());
        let body = Rc::new(ArmBody { binding, guard, effect: emission.code });
        // After an error, an arm stays where it is.
        let targets =
            written.targets.iter().map(|target| self.states.checked(target.as_ref()?, self.report));
        let targets = targets.collect_vec();
        let arguments = targets.iter().flatten().find_map(|target| target.arguments);
        let has_errors = self.states.body.error.is_some();
        for Alternative { on, data, can_fail } in alternatives {
            let mut arm = Arm::new(on, RowId::default());
            arm.output.clone_from(&emission.symbols);
            arm.head = head;
            let code = self.holds_rust.then(|| ArmCode {
                span: data.map_or(&written.place, |(name, _)| &name.place).span(),
                data: data.map(|(_, pattern)| pattern.clone()),
                is_wildcard: data.is_none()
                    && written.patterns().iter().any(|pattern| matches!(pattern, Pattern::Any)),
                origin: None,
                passage: Passage { arguments: arguments.cloned(), ..Passage::default() },
                body: Rc::clone(&body),
            });
            let fallible = data.filter(|_| can_fail).map(|(name, _)| &*name.text);
            arm.text = code
                .as_ref()
                .and_then(|code| data::arm_text(code, fallible, emission.text.clone(), has_errors));
            for target in &targets {
                let (target, place) = (target.map(|target| target.state), written.place.clone());
                row.arms.push(OpenArm {
                    target,
                    place,
                    position,
                    arm: arm.clone(),
                    code: code.clone(),
                });
            }
        }
    }

    fn end(&mut self, written: &ast::Arm, row: &mut Row) {
        let place = &written.place;
        if !self.kind.is_transducer() {
            let remedy = "list the accepting states with `accept`";
            self.fault(place, "only a transducer has an `end` output", remedy);
        } else if row.at_end.is_some() {
            self.fault(place, "this arm can never fire", "the row has an `end` already");
        } else {
            row.at_end =
                Some(self.emission(written.output.as_ref(), written.action.as_ref(), false));
        }
    }

    /// All plain patterns together, and then each that looks into a variant's data.
    fn alternatives<'a>(&mut self, written: &'a ast::Arm, row: &mut Row) -> Vec<Alternative<'a>> {
        let (place, patterns) = (&written.place, written.patterns());
        let plain = patterns.iter().filter(|pattern| !matches!(pattern, Pattern::Data(..)));
        let mut parts = vec![(self.inputs.matched_by(plain, place, self.report), None)];
        for pattern in patterns {
            if let Pattern::Data(name, fields) = pattern {
                if self.holds_rust {
                    self.report.ok(self.inputs.check_data(name, Some(&fields.code), Side::Input));
                }
                parts.push((
                    self.inputs.matched_by([pattern], place, self.report),
                    Some((name, fields)),
                ));
            }
        }
        let is_sound = parts.iter().all(|(symbols, _)| symbols.is_some());
        let names_any = parts.iter().flat_map(|part| &part.0).any(|symbols| !symbols.is_empty());

        let mut alternatives = Vec::new();
        for (symbols, data) in parts {
            let symbols = symbols.unwrap_or_default();
            let fresh =
                if self.kind == TableKind::Nfa { symbols } else { symbols.minus(&row.covered) };
            let test = data.filter(|(name, fields)| fields.can_fail(self.inputs.variant(name)));
            let test = test.map(|(_, fields)| (fresh.clone(), fields.code.text.clone()));
            if fresh.is_empty() || test.as_ref().is_some_and(|test| row.tested.contains(test)) {
                continue;
            }
            let can_fail = test.is_some();
            match test {
                _ if written.guard.is_some() => {}
                Some(test) => _ = row.tested.insert(test),
                None => row.covered = row.covered.union(&fresh),
            }
            alternatives.push(Alternative { on: Some(fresh), data, can_fail });
        }
        // Beside an image, a recognizer's first `_` takes names that the table does not have.
        let is_wildcard = patterns.iter().any(|pattern| matches!(pattern, Pattern::Any));
        let has_names = matches!(self.inputs.domain, Domain::Names(_));
        let takes_others =
            is_wildcard && has_names && !self.kind.is_transducer() && !row.has_wildcard;
        row.has_wildcard |= is_wildcard;
        if alternatives.is_empty() && is_sound && names_any && !takes_others {
            let remedy = "earlier arms take all its inputs, so move it up or remove it";
            self.fault(place, "this arm can never fire", remedy);
        }
        alternatives
    }

    /// What the arm does besides changing state.
    fn outcome(&mut self, written: &ast::Arm) -> (Head, Emission) {
        let place = &written.place;
        let mut head = Head::Right;
        match (self.kind, &written.output) {
            (TableKind::Mealy, _) => {}
            (TableKind::TwoWay, output) => head = self.head(place, output.as_ref()),
            (TableKind::Moore, Some(output)) => self.fault(
                &output.place,
                "a `moore` machine's arms have no outputs",
                "put it on the state, or declare the table as `mealy`",
            ),
            (_, Some(output)) => self.fault(
                &output.place,
                "a recognizer has no outputs",
                "declare the table as `mealy`",
            ),
            (_, None) => {}
        }
        if written.targets.len() > 1 && self.kind != TableKind::Nfa {
            self.fault(place, "only an `nfa` has several targets", "declare the table as `nfa`");
        }
        let output = written.output.as_ref().filter(|_| self.kind == TableKind::Mealy);
        (head, self.emission(output, written.action.as_ref(), true))
    }

    fn head(&mut self, arm: &Place, output: Option<&Outputs>) -> Head {
        match output.map(|output| &output.values[..]) {
            Some([Output::Symbol(Literal { value: Value::Name(word), .. }, _)])
                if word == "left" =>
            {
                return Head::Left;
            }
            Some([Output::Symbol(Literal { value: Value::Name(word), .. }, _)])
                if word == "right" => {}
            _ => self.fault(
                output.map_or(arm, |output| &output.place),
                "this arm has no direction",
                "end it with `/ left` or `/ right`",
            ),
        }
        Head::Right
    }

    pub(super) fn emission(
        &mut self,
        outputs: Option<&Outputs>,
        action: Option<&Code>,
        has_input: bool,
    ) -> Emission {
        let mut emission =
            Emission { text: data::effect_text(outputs, action), ..Emission::default() };
        emission.code.action = action.cloned();
        let Some(Outputs { place, values }) = outputs else { return emission };
        for value in values {
            let (symbols, code) = match value {
                Output::Symbol(literal, arguments) => {
                    self.report.ok(self.outputs.check_data(
                        literal,
                        arguments.as_ref(),
                        Side::Output,
                    ));
                    let symbols =
                        self.outputs.symbols(literal, self.report).into_iter().map(Emit::Symbol);
                    (
                        symbols.collect_vec(),
                        OutputCode { span: literal.place.span(), arguments: arguments.clone() },
                    )
                }
                Output::Echo => (
                    self.echo(place, has_input),
                    OutputCode { span: place.span(), arguments: None },
                ),
            };
            if !self.outputs.domain.all().is_empty() {
                emission
                    .code
                    .outputs
                    .push_all(symbols.iter().filter(|_| self.holds_rust).map(|_| code.clone()));
                emission.symbols.push_all(symbols);
            }
        }
        emission
    }

    /// The one output of `echo`, or none after an error.
    fn echo(&mut self, place: &Place, has_input: bool) -> Vec<Emit> {
        if !has_input {
            self.fault(place, "there is no input to echo here", "name the output");
        } else if self.inputs.domain != self.outputs.domain {
            self.fault(
                place,
                "`echo` needs the output type to be the input type",
                "remove `output`",
            );
        } else {
            return vec![Emit::Echo];
        }
        Vec::new()
    }
}
