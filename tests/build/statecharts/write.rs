//! A random statechart as a spec, and the Rust that drives its machine.

use super::model::{Arm, Call, Chart, Effect, FIELDS, Manner, Operand, Output, SYMBOLS, Target};

fn when(is_so: bool, text: &str) -> &str {
    if is_so { text } else { "" }
}

fn listed(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

/// In parentheses, unless there are none.
fn enclosed(items: impl Iterator<Item = String>) -> String {
    Some(listed(items))
        .filter(|list| !list.is_empty())
        .map_or(String::new(), |list| format!("({list})"))
}

fn call(Call { number, operand, manner }: &Call) -> String {
    let value = match operand {
        Operand::Zero => "0".into(),
        Operand::Input(name) => name.to_string(),
        Operand::Field(field) => format!("*{}", FIELDS[*field]),
    };
    match manner {
        Manner::Plain => format!("log.call({number}, {value})"),
        Manner::Changes => format!("log.change({number}, {})", &value[1..]),
        Manner::Tries => format!("log.attempt({number}, {value})?"),
        Manner::Returns => format!(
            "match log.attempt({number}, {value}) {{ Ok(found) => found, Err(fault) => return Err(fault) }}"
        ),
        Manner::Waits => format!("log.wait({number}, {value}).await"),
    }
}

fn outputs(outputs: &[Output]) -> String {
    let one = |output: &Output| {
        format!("{}{}", SYMBOLS[output.symbol], enclosed(output.argument.iter().map(call)))
    };
    format!(" / [{}]", listed(outputs.iter().map(one)))
}

impl Chart {
    pub fn to_spec(&self, name: &str) -> String {
        let symbols = if self.has_rust { "{ A(u8), B, C }" } else { "{ A, B, C }" };
        let shared = self.shared.iter().map(|row| {
            let names: Vec<String> = row.nodes.iter().map(|&node| self.name(node)).collect();
            format!(
                "{}: {};\n",
                names.join(" | "),
                listed(row.arms.iter().map(|arm| self.arm(arm)))
            )
        });
        [
            when(self.is_partial, "#[partial] "),
            when(self.keeps_states, "#[keep_states] "),
            "pub ",
            when(self.is_async, "async "),
            if self.is_moore { "moore" } else { "mealy" },
            &format!(" {name} {{ input {symbols}; output {symbols};\n"),
            when(self.has_rust, "context log: super::Log;\n"),
            when(self.has_errors, "error super::Fault;\n"),
            &self.inside(0),
            &shared.collect::<String>(),
            "}",
        ]
        .concat()
    }

    /// What stands between a group's braces.
    fn inside(&self, group: usize) -> String {
        let node = &self.nodes[group];
        let mut text = format!("start {};\n", self.target(node.start.as_ref().unwrap()));
        text.extend(self.hooks(group).map(|hook| hook + ";\n"));
        for inner in (0..self.nodes.len()).filter(|&inner| self.nodes[inner].parent == Some(group))
        {
            text += &match self.is_group(inner) {
                true => format!("{} {{\n{}}}\n", self.name(inner), self.inside(inner)),
                false => self.row(inner),
            };
        }
        text + &format!("_: {};\n", listed(node.arms.iter().map(|arm| self.arm(arm))))
    }

    fn row(&self, state: usize) -> String {
        let node = &self.nodes[state];
        let data = enclosed(FIELDS[..node.field_count].iter().map(|name| format!("{name}: u8")));
        let arms = listed(self.hooks(state).chain(node.arms.iter().map(|arm| self.arm(arm))));
        format!(
            "{}{data}{}: {arms};\n",
            self.name(state),
            when(self.is_moore, &outputs(&node.outputs))
        )
    }

    fn hooks(&self, node: usize) -> impl Iterator<Item = String> {
        let hooks = [("enter", &self.nodes[node].enter), ("exit", &self.nodes[node].exit)];
        let written =
            hooks.map(|(keyword, hook)| (keyword, hook.as_ref().map(|hook| self.effect(hook))));
        written.into_iter().filter_map(|(keyword, effect)| {
            Some(format!("{keyword}{}", effect.filter(|text| !text.is_empty())?))
        })
    }

    fn arm(&self, arm: &Arm) -> String {
        let pattern = arm.symbol.map_or("_", |symbol| SYMBOLS[symbol]);
        let variable = enclosed(arm.binds.iter().map(|name| name.to_string()));
        let guard = arm
            .guard
            .as_ref()
            .map_or(String::new(), |guard| format!(" if super::holds({})", call(guard)));
        let target = arm.target.as_ref().map_or("self".into(), |target| self.target(target));
        format!("{pattern}{variable}{guard} => {target}{}", self.effect(&arm.effect))
    }

    fn target(&self, target: &Target) -> String {
        self.name(target.node) + &enclosed(target.arguments.iter().map(call))
    }

    fn effect(&self, effect: &Effect) -> String {
        let action = effect
            .action
            .as_ref()
            .map_or(String::new(), |action| format!(" do {{ {}; }}", call(action)));
        format!("{}{action}", when(!self.is_moore, &outputs(&effect.outputs)))
    }

    /// Whether coming to the first state runs any hook, or any Rust.
    fn has_start(&self) -> bool {
        let mut state = 0;
        while let Some(start) = &self.nodes[state].start {
            state = start.node;
        }
        let has_entry = |node: usize| {
            self.nodes[node].enter.as_ref().is_some_and(|hook| !self.effect(hook).is_empty())
        };
        self.nodes[state].field_count > 0 || self.outwards(state).into_iter().any(has_entry)
    }

    /// A closure from the inputs and the context to all that can be seen of the run.
    pub fn to_driver(&self, name: &str) -> String {
        let context = when(self.has_rust, "log,");
        let run = |call: String, drops: &str| match self.is_async {
            true => format!("shown_after_waiting({call}, {drops})"),
            false => format!("shown(&{call})"),
        };
        let start = match (self.has_start(), self.is_async) {
            (true, true) => format!("block_on({name}::start({context}))"),
            (true, false) => format!("{name}::start({context})"),
            (false, _) => format!("({name}::new(), \"New\")"),
        };
        let has_groups = (1..self.nodes.len()).any(|node| self.is_group(node));
        let groups = format!(
            "let groups = {name}Group::VALUES.into_iter().filter(|&group| machine.is_in(group)); seen.extend(groups.map(|group| shown(&group)));"
        );
        let state = format!("seen.push(shown(&machine.state())); {}", when(has_groups, &groups));
        let state = when(self.keeps_states, &state);
        let input = format!(
            "[{name}Input::A{}, {name}Input::B, {name}Input::C][input.symbol]",
            when(self.has_rust, "(input.number)")
        );
        let step = run(format!("machine.step({context} {input})"), "input.is_dropped");
        let log = if self.has_rust { "log" } else { "_" };
        format!(
            "|inputs, {log}| {{ let (mut machine, first) = {start}; let mut seen = vec![shown(&first)]; {state}
                for input in inputs {{ seen.push({step}); {state} }} seen }}"
        )
    }
}
