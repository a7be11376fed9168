//! A lexer's modes: their names, and that each can be entered.

use std::collections::HashMap;

use automata_core::context::{self, Action, ModeId};
use automata_core::gather::PushAll;

use crate::diagnostic::{quoted, suggestion};
use crate::interface::token::Name;
use crate::report::Report;
use crate::spec::rules::{self, LexerRules, Rule};

const MAIN: &str = "main";

pub(super) struct Modes<'a> {
    written: &'a LexerRules,
    /// By id.
    pub(super) names: Vec<String>,
    ids: HashMap<&'a str, ModeId>,
}

impl<'a> Modes<'a> {
    pub(super) fn new(written: &'a LexerRules, report: &mut Report) -> Modes<'a> {
        let mut modes = Modes {
            written,
            names: vec![MAIN.into()],
            ids: HashMap::from([(MAIN, ModeId::new(0))]),
        };
        for rules::Mode { attributes, name } in &written.modes {
            let id = ModeId::new(modes.names.len());
            let is_new = *modes.ids.entry(&name.text).or_insert(id) == id;
            // A mode with an error still needs a variant of its own.
            modes.names.push(if is_new {
                name.text.clone()
            } else {
                format!("{} {}", name.text, id.index())
            });
            if name.text == MAIN {
                report.add(
                    name.place.error(
                        "the outer rules are the mode `main`",
                        "move these out of the braces",
                    ),
                );
            } else if !is_new {
                report.add(name.place.error(
                    format!("the mode {} is defined twice", quoted(&name.text)),
                    "join the two",
                ));
            }
            for attribute in
                attributes.iter().filter(|one| one.name != "doc" && one.name != "allow")
            {
                let message = format!("{} does not apply to a mode", quoted(&attribute.name));
                report.add(attribute.place.error(message, "put it on the lexer or on a rule"));
            }
        }
        modes
    }

    pub(super) fn action(&self, rule: &Rule, report: &mut Report) -> Option<Action> {
        let mut id = |name: &Name| {
            let found = self.ids.get(&*name.text).copied();
            if found.is_none() && !report.is_full_before(&name.place) {
                let known = self.names.iter().map(String::as_str);
                let remedy = suggestion(
                    &name.text,
                    known,
                    "define it in the lexer, as `mode Name { rules }`",
                );
                report.add(
                    name.place
                        .error(format!("the lexer has no mode {}", quoted(&name.text)), remedy),
                );
            }
            found
        };
        match rule.action.as_ref()? {
            rules::Action::Push(mode) => id(mode).map(Action::Push),
            rules::Action::Goto(mode) => id(mode).map(Action::Goto),
            rules::Action::Pop => Some(Action::Pop),
        }
    }

    /// Reports each mode that has no rules, or that no chain of actions from `main` enters.
    pub(super) fn check_use(&self, rules: &[context::Rule], report: &mut Report) {
        let mut actions = vec![Vec::new(); self.names.len()];
        rules.iter().for_each(|rule| actions[rule.mode.index()].push(rule.action));
        let mut is_reached = vec![false; self.names.len()];
        let mut pending = vec![ModeId::new(0)];
        while let Some(mode) = pending.pop() {
            if !std::mem::replace(&mut is_reached[mode.index()], true) {
                pending.push_all(actions[mode.index()].iter().filter_map(|action| match action {
                    Some(Action::Push(target) | Action::Goto(target)) => Some(*target),
                    _ => None,
                }));
            }
        }
        // A misspelt name has been reported, and may well have been meant for the mode that is left out.
        let has_lost_action = self
            .written
            .rules
            .iter()
            .zip(rules)
            .any(|(written, rule)| written.action.is_some() && rule.action.is_none());
        for (index, rules::Mode { name, .. }) in (1..).zip(&self.written.modes) {
            let title = quoted(&name.text);
            if self.ids[&*name.text].index() != index {
                continue;
            } else if actions[index].is_empty() {
                report.add(
                    name.place
                        .error(format!("the mode {title} has no rules"), "add some, or remove it"),
                );
            } else if !is_reached[index] && !has_lost_action {
                let remedy = format!(
                    "enter it with `=> push({0})` or `=> goto({0})`, or remove it",
                    name.text
                );
                report.add(name.place.error(format!("the mode {title} is unreachable"), remedy));
            }
        }
    }
}
