//! Random lexers with conditions, modes and values. Their alphabet is small, so that context matters.

use fastrand::Rng;

use crate::literal;

const MODES: [&str; 3] = ["main", "Inner", "Other"];

/// A piece of a spec, and the same as data for the tests' interpreter.
pub struct Twins {
    pub spec: String,
    pub data: String,
}

struct Maker<'a> {
    rng: &'a mut Rng,
    over_bytes: bool,
}

impl Maker<'_> {
    fn atom(&mut self) -> &'static str {
        let wide =
            if self.over_bytes { [r"\xA9", r"[\x80-\xFF]"] } else { ["é", "[^\\x00-\\x7F]"] };
        let atoms =
            ["a", "a", "b", "b", "c", "[ab]", "[ab]", "[^a]", r"\n", "[a-c]", wide[0], wide[1]];
        atoms[self.rng.usize(..atoms.len())]
    }

    fn pattern(&mut self) -> String {
        let [x, y, z] = [self.atom(), self.atom(), self.atom()];
        match self.rng.usize(..8) {
            0 | 1 => x.into(),
            2 => format!("{x}{y}"),
            3 => format!("{x}+"),
            4 | 5 => format!("{x}*{y}"),
            6 => format!("(?:{x}{y})+{z}?"),
            _ => format!("{x}|{y}{z}*"),
        }
    }

    fn condition(&mut self, depth: usize) -> Twins {
        let shape = self.rng.usize(..if depth == 0 { 8 } else { 13 });
        let (spec, data) = match shape {
            0..=3 => {
                let pattern = self.pattern();
                (
                    format!("before({})", literal(&pattern, self.over_bytes)),
                    format!("Before({pattern:?})"),
                )
            }
            4 => {
                let class = self.atom();
                (format!("after({})", literal(class, self.over_bytes)), format!("After({class:?})"))
            }
            5 => ("line_start".into(), "LineStart".into()),
            6 => ("line_end".into(), "LineEnd".into()),
            7 => ("at_end".into(), "AtEnd".into()),
            8..=10 => {
                let inner = self.condition(depth - 1);
                (format!("!{}", inner.spec), format!("Not(&{})", inner.data))
            }
            _ => {
                let [left, right] = [self.condition(depth - 1), self.condition(depth - 1)];
                let (sign, name) = if shape == 11 { ("&&", "And") } else { ("||", "Or") };
                (
                    format!("({} {sign} {})", left.spec, right.spec),
                    format!("{name}(&{}, &{})", left.data, right.data),
                )
            }
        };
        Twins { spec, data: format!("Condition::{data}") }
    }

    fn rule(&mut self, mode: usize, mode_count: usize, has_values: bool) -> Twins {
        let pattern = self.pattern();
        let name = (self.rng.usize(..6) > 0).then(|| format!("T{}", self.rng.usize(..5)));
        let (value, function) = if has_values && name.is_some() {
            ("(usize)", " with |text| text.len()")
        } else {
            ("", "")
        };
        let head = name.as_ref().map_or("skip".into(), |name| format!("{name}{value} ="));
        let condition = (self.rng.usize(..3) > 0).then(|| self.condition(2));
        let target = self.rng.usize(..mode_count);
        let (action, action_data) = match self.rng.usize(..8) {
            _ if mode_count == 1 => (String::new(), "Stay".into()),
            0 | 1 => (format!(" => push({})", MODES[target]), format!("Push({target})")),
            2 => (format!(" => goto({})", MODES[target]), format!("Goto({target})")),
            3 | 4 => (" => pop".into(), "Pop".into()),
            _ => (String::new(), "Stay".into()),
        };
        let (test, test_data) = condition
            .map_or((String::new(), "Condition::Always".into()), |own| {
                (format!(" if {}", own.spec), own.data)
            });
        Twins {
            spec: format!("{head} {}{test}{action}{function};", literal(&pattern, self.over_bytes)),
            data: format!(
                "Rule {{ name: {name:?}, pattern: {pattern:?}, mode: {mode}, condition: {test_data}, action: Action::{action_data} }},"
            ),
        }
    }
}

/// The rules of a lexer, which may well be refused for one that never wins.
pub fn rules(rng: &mut Rng, over_bytes: bool, mode_count: usize, has_values: bool) -> Twins {
    let mut maker = Maker { rng, over_bytes };
    let mut all = Twins { spec: String::new(), data: String::new() };
    for (mode, name) in MODES.iter().enumerate().take(mode_count) {
        let count = maker.rng.usize(2..if mode == 0 { 6 } else { 4 });
        let rules: Vec<_> = (0..count).map(|_| maker.rule(mode, mode_count, has_values)).collect();
        let spec: String = rules.iter().map(|rule| &*rule.spec).collect();
        all.spec += &if mode == 0 { spec } else { format!("mode {name} {{ {spec} }}") };
        all.data.extend(rules.iter().map(|rule| &*rule.data));
    }
    all
}
