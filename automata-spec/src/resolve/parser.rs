//! A parser's rules, each of which must be able to end, to fit and to win.

use std::rc::Rc;

use automata_core::gather::Gather;
use automata_core::parser::{self, Parser};
use automata_core::{Budget, Dfa, Domain, Error, Regex, Shadowed, Symbol};

use super::attributes::{self, Settings, allows_warnings};
use super::binary;
use super::evaluator::{Evaluator, Within};
use super::language::Language;
use super::message::Draft;
use super::tokens::{Declared, Tokens};
use super::witness::witness;
use crate::diagnostic::{Diagnostic, Place, quoted};
use crate::machine::message::Message;
use crate::machine::{ParserBody, ParserRule};
use crate::report::Failure;
use crate::spec::ast::{Expression, Literal, Value};
use crate::spec::parser::{MessageRule, ParserRules, Piece};

const NEEDS_RECEIVER: &str = "ask for one with `#[max_length(N)]` on the parser, or remove this";

impl Evaluator<'_> {
    pub(super) fn parser(
        &mut self,
        place: &Place,
        written: &ParserRules,
        settings: &Settings,
    ) -> Option<ParserBody> {
        let nothing = Regex::new("[a&&b]").and_then(|regex| regex.to_dfa(settings.budget)).ok()?;
        let no_bytes = nothing.clone().widen(&Domain::Bytes, settings.budget).ok()?;
        self.within = Within::Parser;
        let mut variants = Tokens::default();
        let (mut rules, mut automata) = (Vec::new(), Vec::new());
        for (position, rule) in written.rules.iter().enumerate() {
            let attributes =
                attributes::of_rule(&rule.attributes, rule.name.is_some(), "parser", self.report);
            let declared = |name| Declared { name, value: None, fields: &rule.fields, attributes };
            let variant =
                rule.name.as_ref().and_then(|name| variants.number(declared(name), self.report));
            let built = check_twin(rule, &written.rules[..position])
                .and_then(|()| self.message_rule(rule, settings));
            let (message, parts) = self.report.ok(built).unzip();
            let is_allowed =
                settings.allows_warnings || rule.attributes.iter().any(allows_warnings);
            if let Some(message) = message.as_ref().filter(|_| !is_allowed) {
                binary::warnings(rule, message)
                    .into_iter()
                    .for_each(|warning| self.report.warn(warning));
            }
            // A rule with an error matches nothing, so it neither wins nor makes another lose. It keeps
            // its kind of input, lest each call of `parse` have an error too.
            let stand_in = if has_byte_pattern(rule) { &no_bytes } else { &nothing };
            automata.push(parts.unwrap_or_else(|| vec![stand_in.clone()]));
            rules.push(ParserRule { variant, message });
        }
        if variants.list.is_empty() && !written.is_damaged {
            self.report.add(
                place.error(
                    "the parser has no messages",
                    "add a rule such as `Done = b\"OK\\r\\n\";`",
                ),
            );
        }
        let resync = written.resync.as_ref().and_then(|word| {
            let dfa = self.resync(word, settings);
            self.report.ok(dfa)
        });

        let (budget, is_streamed) = (settings.budget, settings.max_length.is_some());
        let inputs =
            rules.iter().zip(&automata).map(|(rule, dfas)| input_of(rule, dfas)).collect_vec();
        let built = self
            .report
            .build(place, || Parser::new(&inputs, resync.as_deref(), is_streamed, budget));
        let parser = self.report.ok(built).or_else(|| {
            rules.clear();
            Parser::new(&[], None, is_streamed, Budget::default()).ok()
        })?;
        for shadowed in &parser.shadowed {
            self.report.add(never_wins(
                &written.rules,
                shadowed,
                parser.automaton.domain(),
                is_streamed,
            ));
        }
        Some(ParserBody { parser, variants: variants.list, rules, max_length: settings.max_length })
    }

    /// How the rule's fields are found, and the automaton of each of its parts.
    fn message_rule(
        &mut self,
        rule: &MessageRule,
        settings: &Settings,
    ) -> Result<(Message, Vec<Dfa>), Failure> {
        if rule.pieces.is_empty() {
            return Err(Failure::Reported);
        }
        if rule.name.is_none() && settings.max_length.is_none() {
            return Err(rule
                .place
                .error("`skip` is for a receiver, and this parser has none", NEEDS_RECEIVER)
                .into());
        }
        let (place, guard) = (&rule.place, rule.guard.as_ref());
        let mut draft = Draft {
            place,
            fields: &rule.fields,
            parts: vec![Vec::new()],
            counts: Vec::new(),
            guard,
        };
        for piece in &rule.pieces {
            match piece {
                Piece::Pattern(pattern) => {
                    let is_first_part = draft.counts.is_empty();
                    let regex = self.pattern_with_groups(pattern, is_first_part, settings)?;
                    draft.parts[draft.counts.len()].push(regex);
                }
                Piece::Counted { field, count } => {
                    draft.counts.push((field, count));
                    draft.parts.push(Vec::new());
                }
            }
        }
        let mut parts = Vec::new();
        for patterns in &draft.parts {
            let mut language = Language::of_regex(Regex::concat(patterns));
            parts.push(Rc::unwrap_or_clone(self.dfa(&mut language, place, settings.budget)?));
        }
        self.check_ends(rule, &parts, settings)?;
        if let Some(max_length) = settings.max_length {
            // A wide character counts as its bytes.
            let mut in_bytes = Vec::new();
            for part in &parts {
                in_bytes.push(
                    self.report.build(place, || in_narrowest_symbols(part, settings.budget))?,
                );
            }
            check_length(rule, &in_bytes, max_length)?;
        }
        Ok((self.message(&draft, settings)?, parts))
    }

    /// A pattern whose groups may fill fields. Only at the input's start can it look behind itself.
    pub(super) fn pattern_with_groups(
        &mut self,
        pattern: &Expression,
        is_at_start: bool,
        settings: &Settings,
    ) -> Result<Regex, Failure> {
        let language = self.language(pattern, settings)?;
        if !language.domain().is_string() {
            return Err(pattern
                .place()
                .error("this does not read text or bytes", "write a pattern in quotes")
                .into());
        }
        if language.has_assertions && !is_at_start {
            let message = "this pattern cannot have an anchor or a word boundary";
            return Err(pattern
                .place()
                .error(message, "remove it: the pattern matches just its own bytes")
                .into());
        }
        language.to_regex(pattern.place())
    }

    /// A pattern must mark its own end, unless that is the end of a whole input.
    fn check_ends(
        &mut self,
        rule: &MessageRule,
        parts: &[Dfa],
        settings: &Settings,
    ) -> Result<(), Failure> {
        let budget = settings.budget;
        for (position, part) in parts.iter().enumerate() {
            if part.is_empty() {
                return Err(rule
                    .place
                    .error(format!("the rule {} matches nothing", title(rule)), "remove it")
                    .into());
            }
            let is_last = position + 1 == parts.len();
            if is_last && settings.max_length.is_none() {
                break;
            }
            if parts.len() == 1 && part.accepts(&[]) {
                let message = format!("the rule {} matches the empty string", title(rule));
                return Err(rule
                    .place
                    .error(message, "a message must take some input: use `+` for `*`")
                    .into());
            }
            let ends = part.shortest();
            // To skip a run is to skip its pieces, one after another.
            let is_skip = rule.name.is_none();
            let longer = self.report.build(&rule.place, || {
                part.difference(&if is_skip { ends.star(budget)? } else { ends.clone() }, budget)
            })?;
            if let Some(long) = longer.shortest_word() {
                return Err(never_ends(rule, &ends, &long, is_last).into());
            }
        }
        Ok(())
    }

    fn resync(&mut self, word: &Expression, settings: &Settings) -> Result<Rc<Dfa>, Failure> {
        let place = word.place();
        if settings.max_length.is_none() {
            return Err(place
                .error("`resync` is for a receiver, and this parser has none", NEEDS_RECEIVER)
                .into());
        }
        let dfa = self.expression_dfa(word, settings)?;
        if !dfa.domain().is_string() || dfa.is_empty() || dfa.accepts(&[]) {
            let message = "`resync` needs a word of text or bytes that is not empty";
            return Err(place
                .error(message, "give what ends a message, as in `resync b\"\\n\";`")
                .into());
        }
        Ok(dfa)
    }
}

fn has_byte_pattern(rule: &MessageRule) -> bool {
    rule.pieces.iter().any(|piece| {
        matches!(piece, Piece::Pattern(Expression::Literal(Literal { value: Value::Bytes(_), .. })))
    })
}

/// A rule as the core takes it.
fn input_of<'a>(rule: &'a ParserRule, dfas: &'a [Dfa]) -> parser::Rule<'a> {
    let message = rule.message.as_ref();
    let part = |(number, dfa): (usize, &'a Dfa)| {
        let own = message.map(|message| &message.parts[number]);
        let skipped = own.map_or(0, |own| own.skipped);
        parser::Part { dfa, captures: own.map(|own| &own.captures), skipped }
    };
    let has_guard = message.is_some_and(|message| message.guard.is_some());
    parser::Rule { parts: dfas.iter().enumerate().map(part).collect_vec(), has_guard }
}

fn title(rule: &MessageRule) -> String {
    quoted(
        &rule
            .name
            .as_ref()
            .map_or_else(|| format!("skip {}", rule.body()), |name| name.text.clone()),
    )
}

fn never_ends(rule: &MessageRule, ends: &Dfa, long: &[Symbol], is_last: bool) -> Diagnostic {
    let short = (0..long.len()).map(|length| &long[..length]).find(|start| ends.accepts(start));
    let [short, long] = [short.unwrap_or_default(), long].map(|word| witness(ends.domain(), word));
    let (which, remedy) = match is_last {
        true => ("its own end", "end it with what follows each message, such as `\\r\\n`"),
        false => (
            "where its counted field starts",
            "end the pattern before that with a separator, or give it one length",
        ),
    };
    let message = format!(
        "the rule {} does not mark {which}: {short} is complete, but may go on to {long}",
        title(rule)
    );
    rule.place.error(message, remedy)
}

/// The same words, in symbols of one byte each as far as its shortest word goes.
fn in_narrowest_symbols(part: &Dfa, budget: Budget) -> Result<Dfa, Error> {
    let is_ascii =
        part.shortest_word().is_some_and(|word| word.iter().all(|&symbol| symbol < 0x80));
    if is_ascii { Ok(part.clone()) } else { part.clone().widen(&Domain::Bytes, budget) }
}

/// It takes each count to be 0, unless that is a plain number.
fn check_length(rule: &MessageRule, parts: &[Dfa], max_length: usize) -> Result<(), Diagnostic> {
    let mut length = 0_usize;
    let mut examples = Vec::new();
    for part in parts {
        let word = part.shortest_word().unwrap_or_default();
        length += word.len();
        examples.push(witness(part.domain(), &word));
    }
    for piece in &rule.pieces {
        if let Piece::Counted { count, .. } = piece {
            length = length.saturating_add(count.text.parse().unwrap_or(0));
        }
    }
    if length <= max_length {
        return Ok(());
    }
    let message = format!(
        "the rule {} cannot fit: its shortest message, {}, has {length} bytes, and the limit is {max_length}",
        title(rule),
        examples.join(" … ").trim_end_matches(" \"\"")
    );
    Err(rule.place.error(message, "raise `#[max_length(N)]`"))
}

/// The automaton cannot tell that a rule with counts repeats an earlier one.
fn check_twin(rule: &MessageRule, earlier: &[MessageRule]) -> Result<(), Failure> {
    let has_counts = rule.pieces.iter().any(|piece| matches!(piece, Piece::Counted { .. }));
    let is_twin = |other: &&MessageRule| other.guard.is_none() && other.body() == rule.body();
    let Some(twin) = has_counts.then(|| earlier.iter().find(is_twin)).flatten() else {
        return Ok(());
    };
    let message =
        format!("the rule {} can never win: {} takes the same messages", title(rule), title(twin));
    Err(rule.place.error(message, "the earlier rule wins a tie, so give that one an `if`").into())
}

fn never_wins(
    rules: &[MessageRule],
    shadowed: &Shadowed,
    domain: &Domain,
    is_streamed: bool,
) -> Diagnostic {
    let (loser, winner) = (&rules[shadowed.rule.index()], title(&rules[shadowed.winner.index()]));
    let example = witness(domain, &shadowed.example);
    let (how, remedy) = match is_streamed {
        true => (
            format!("on {example}, {winner} is complete no later"),
            format!(
                "the first message to be complete wins, so narrow {winner}; if both end together, put this rule above it"
            ),
        ),
        false => (
            format!("{winner} always takes {example}"),
            format!("the earlier rule wins a tie, so move it above {winner}"),
        ),
    };
    loser.place.error(format!("the rule {} can never win: {how}", title(loser)), remedy)
}
