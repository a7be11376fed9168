//! The text of random tables.

use fastrand::Rng;

/// What a transducer's arms are made of.
pub struct Vocabulary<'a> {
    /// Patterns for one symbol each.
    pub inputs: &'a [&'a str],
    pub outputs: &'a [&'a str],
    pub can_echo: bool,
    pub needs_wildcard: bool,
    pub is_partial: bool,
    pub is_moore: bool,
    /// The number that its guards pass to `ask`.
    pub guard: Option<usize>,
    /// Whether its guards and actions can end a step with an error. They ask under the same number.
    pub can_fail: bool,
    /// The state that lies in a group, if it is a statechart.
    pub grouped: Option<&'static str>,
}

impl Vocabulary<'_> {
    /// Whether its first state has an entry, so that it is made by `start`.
    pub fn has_start(&self) -> bool {
        self.grouped == Some(STATES[0]) && !self.is_moore
    }
}

pub const STATES: [&str; 2] = ["S", "T"];

/// Each of the items with this chance, and at least one.
pub fn some_of<'a>(rng: &mut Rng, items: &[&'a str], chance: f32) -> Vec<&'a str> {
    let chosen: Vec<_> = items.iter().copied().filter(|_| rng.f32() < chance).collect();
    if chosen.is_empty() { vec![items[rng.usize(..items.len())]] } else { chosen }
}

/// The rows of a `dfa`, and whether they have a `_`.
pub fn recognizer(rng: &mut Rng, names: &[&str]) -> (String, bool) {
    let states = &STATES[..rng.usize(1..=2)];
    let targets = [states, states, &["Dead"]].concat();
    let mut text = format!("start S; accept {}; Dead: ;", some_of(rng, states, 0.6).join(", "));
    let mut has_wildcard = false;
    for state in states {
        let mut patterns = some_of(rng, names, 0.4);
        if rng.bool() {
            patterns.push("_");
            has_wildcard = true;
        }
        let arm = |pattern: &&str| format!("{pattern} => {}", targets[rng.usize(..targets.len())]);
        text += &format!(" {state}: {};", patterns.iter().map(arm).collect::<Vec<_>>().join(", "));
    }
    (text, has_wildcard)
}

/// The rows of a `mealy` or a `moore`.
pub fn transducer(rng: &mut Rng, vocabulary: &Vocabulary<'_>) -> String {
    let states = &STATES[..rng.usize(1..=2)];
    let mut text =
        String::from(if vocabulary.can_fail { "error Fault; start S;" } else { "start S;" });
    let failing = vocabulary.guard.filter(|_| vocabulary.can_fail);
    for state in states {
        let named = match vocabulary.needs_wildcard || vocabulary.is_partial {
            true => some_of(rng, vocabulary.inputs, 0.4),
            false => vocabulary.inputs.to_vec(),
        };
        let has_wildcard =
            if vocabulary.is_partial { rng.usize(..3) == 0 } else { vocabulary.needs_wildcard };
        let mut triggers = Vec::new();
        for pattern in named.into_iter().chain(has_wildcard.then_some("_")) {
            let guard = vocabulary.guard.filter(|_| rng.bool());
            triggers.extend(guard.map(|guard| match vocabulary.can_fail && rng.bool() {
                true => format!("{pattern} if way.try_to_ask({guard})?"),
                false => format!("{pattern} if way.ask({guard})"),
            }));
            // After a guard, the input can fall to a later `_`, or to a gap.
            let can_fall = vocabulary.is_partial || (has_wildcard && pattern != "_");
            if guard.is_none() || !can_fall || rng.bool() {
                triggers.push(pattern.into());
            }
        }
        let mut arms = Vec::new();
        for trigger in triggers {
            let target = states[rng.usize(..states.len())];
            let output = if vocabulary.is_moore {
                String::new()
            } else {
                outputs(rng, vocabulary, vocabulary.can_echo)
            };
            let action = failing.filter(|_| rng.usize(..3) == 0);
            let action =
                action.map_or(String::new(), |guard| format!(" do {{ way.attempt({guard})? }}"));
            arms.push(format!("{trigger} => {target}{output}{action}"));
        }
        arms.extend(
            (rng.usize(..6) == 0).then(|| format!("end{}", outputs(rng, vocabulary, false))),
        );
        let own = if vocabulary.is_moore { outputs(rng, vocabulary, false) } else { String::new() };
        let has_exit = vocabulary.grouped.is_some() && !vocabulary.is_moore && rng.bool();
        arms.extend(has_exit.then(|| format!("exit{}", outputs(rng, vocabulary, false))));
        let row = format!(" {state}{own}: {};", arms.join(", "));
        text +=
            &if vocabulary.grouped == Some(state) { in_group(rng, vocabulary, &row) } else { row };
    }
    text
}

/// Its entry has two outputs, so that `start` gives something to iterate over.
fn in_group(rng: &mut Rng, vocabulary: &Vocabulary<'_>, row: &str) -> String {
    let [first, second] =
        [(); 2].map(|()| vocabulary.outputs[rng.usize(..vocabulary.outputs.len())]);
    let hooks = match vocabulary.is_moore {
        true => String::new(),
        false => format!("enter / [{first}, {second}]; exit{};", outputs(rng, vocabulary, false)),
    };
    format!(" Group {{ start {}; {hooks}{row} }}", vocabulary.grouped.unwrap())
}

fn outputs(rng: &mut Rng, vocabulary: &Vocabulary<'_>, can_echo: bool) -> String {
    let count = [0, 1, 1, 1, 1, 2][rng.usize(..6)];
    let mut one = || match can_echo && rng.bool() {
        true => "echo",
        false => vocabulary.outputs[rng.usize(..vocabulary.outputs.len())],
    };
    format!(" / [{}]", (0..count).map(|_| one()).collect::<Vec<_>>().join(", "))
}
