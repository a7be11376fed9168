//! Random tables with data, guards and actions, each as a spec and as plain data.
//!
//! Every guard, action and argument is a call on the context, which logs it. They are drawn from
//! just a few, and rows are often copies with one change, so that minimization has much to get wrong.

use fastrand::Rng;

const NAMES: [&str; 3] = ["A", "B", "C"];
const CALLS: u8 = 3;

#[derive(Clone, Copy, PartialEq)]
enum Inputs {
    Own,
    Callers,
    /// The numbers 0, 1 and 2, and so no data.
    Numbers,
}

#[derive(Clone, Debug)]
struct Arm {
    /// Each symbol with the value that its data must have. With none, this is `_`.
    patterns: Vec<(usize, Option<u8>)>,
    guard: Option<u8>,
    action: Option<u8>,
    to: Option<usize>,
    /// Each symbol with the call that makes its data.
    outputs: Vec<(usize, u8)>,
}

#[derive(Clone, Debug)]
struct Row {
    outputs: Vec<(usize, u8)>,
    at_end: Vec<(usize, u8)>,
    arms: Vec<Arm>,
}

struct Generator<'a> {
    rng: &'a mut Rng,
    inputs: Inputs,
    is_moore: bool,
    states: usize,
    output_counts: std::ops::RangeInclusive<usize>,
}

impl Generator<'_> {
    fn call(&mut self, one_in: usize) -> Option<u8> {
        (self.rng.usize(..one_in) == 0).then(|| self.rng.u8(..CALLS))
    }

    fn outputs(&mut self, is_wanted: bool) -> Vec<(usize, u8)> {
        let count = if is_wanted { self.rng.usize(self.output_counts.clone()) } else { 0 };
        (0..count).map(|_| (self.rng.usize(..3), self.rng.u8(..CALLS))).collect()
    }

    fn arm(&mut self, patterns: Vec<(usize, Option<u8>)>, guard: Option<u8>) -> Arm {
        let to = (self.rng.usize(..4) > 0).then(|| self.rng.usize(..self.states));
        Arm { patterns, guard, action: self.call(3), to, outputs: self.outputs(!self.is_moore) }
    }

    /// No arm is dead. `is_whole` asks for one that takes all that the others leave.
    fn arms(&mut self, is_whole: bool) -> Vec<Arm> {
        let mut open = vec![0, 1, 2];
        let mut arms = Vec::new();
        for value in 0..self.rng.u8(..5) {
            self.rng.shuffle(&mut open);
            let symbols = open[..self.rng.usize(..=open.len().min(2))].to_vec();
            let has_data = |symbol: usize| symbol < 2 && self.inputs != Inputs::Numbers;
            let can_test: Vec<_> =
                symbols.iter().map(|&symbol| (symbol, has_data(symbol))).collect();
            let patterns: Vec<_> = can_test
                .into_iter()
                .map(|(symbol, can)| (symbol, (can && self.rng.usize(..3) == 0).then_some(value)))
                .collect();
            let guard = self.call(if patterns.is_empty() { 1 } else { 2 });
            if open.is_empty() {
                break;
            }
            open.retain(|&symbol| guard.is_some() || !patterns.contains(&(symbol, None)));
            arms.push(self.arm(patterns, guard));
        }
        if is_whole && (!open.is_empty() || self.inputs != Inputs::Own) {
            arms.push(self.arm(Vec::new(), None));
        }
        arms
    }

    fn row(&mut self, earlier: &[Row], is_whole: bool) -> Row {
        if earlier.is_empty() || self.rng.bool() {
            let has_end = self.rng.usize(..4) == 0;
            return Row {
                outputs: self.outputs(self.is_moore),
                at_end: self.outputs(has_end),
                arms: self.arms(is_whole),
            };
        }
        let mut copy = earlier[self.rng.usize(..earlier.len())].clone();
        let changed = self.rng.usize(..=2 * copy.arms.len());
        if let Some(arm) = copy.arms.get_mut(changed) {
            match self.rng.usize(..3) {
                0 => arm.guard = arm.guard.map(|call| (call + 1) % CALLS),
                1 => arm.action = self.call(2),
                _ => arm.outputs.iter_mut().for_each(|output| output.1 = (output.1 + 1) % CALLS),
            }
        }
        copy
    }

    fn write_arm(&self, arm: &Arm) -> String {
        // Only a lone pattern binds its data.
        let binds = matches!(arm.patterns[..], [(0 | 1, None)]) && arm.guard.is_some();
        let pattern = |&(symbol, value): &(usize, Option<u8>)| {
            let data =
                value.map_or(if binds { "data" } else { "_" }.into(), |value| value.to_string());
            match (self.inputs, symbol) {
                (Inputs::Numbers, _) if binds => format!("data @ {symbol}"),
                (Inputs::Numbers, _) => symbol.to_string(),
                _ if data == "_" && arm.action.is_some() => NAMES[symbol].into(),
                (_, 0) => format!("A({data})"),
                (_, 1) => format!("B {{ value: {data} }}"),
                _ => "C".into(),
            }
        };
        let patterns: Vec<_> = arm.patterns.iter().map(pattern).collect();
        let mut text = if patterns.is_empty() { "_".into() } else { patterns.join(" | ") };
        text.extend(
            arm.guard
                .map(|call| format!(" if log.guard({call}, {})", if binds { "data" } else { "0" })),
        );
        text += &arm.to.map_or(" => self".into(), |to| format!(" => S{to}"));
        text.extend((!self.is_moore).then(|| write_outputs(&arm.outputs)));
        text.extend(arm.action.map(|call| format!(" do {{ log.action({call}) }}")));
        text + ", "
    }
}

fn write_outputs(outputs: &[(usize, u8)]) -> String {
    let one = |&(symbol, call): &(usize, u8)| match symbol {
        0 => format!("A(log.argument({call}))"),
        1 => format!("B {{ value: log.argument({call}) }}"),
        _ => "C".into(),
    };
    format!(" / [{}]", outputs.iter().map(one).collect::<Vec<_>>().join(", "))
}

/// A spec, and the entry for the list of cases.
pub fn random(rng: &mut Rng, index: usize) -> (String, String) {
    let inputs = [Inputs::Own, Inputs::Callers, Inputs::Numbers][index % 3];
    let (is_moore, is_partial, has_defaults, keeps_states) =
        (index % 4 == 3, index % 5 == 4, rng.bool(), index % 7 == 6);
    let (states, output_counts) = (rng.usize(1..8), [1..=1, 0..=1, 0..=3][rng.usize(..3)].clone());
    let mut generator = Generator { rng, inputs, is_moore, states, output_counts };
    let defaults = if has_defaults { generator.arms(!is_partial) } else { Vec::new() };
    let mut rows: Vec<Row> = Vec::new();
    for _ in 0..states {
        rows.push(generator.row(&rows, !is_partial && !has_defaults));
    }

    let name = format!("M{index}");
    let (declared, input_type) = match inputs {
        Inputs::Own => ("{ A(u8), B { value: u8 }, C }", format!("{name}Input")),
        Inputs::Callers => ("super::Event", "Event".into()),
        Inputs::Numbers => ("u8", "u8".into()),
    };
    let (output, output_type) = match index % 2 {
        0 => ("{ A(u8), B { value: u8 }, C }", format!("{name}Output")),
        _ => ("super::Reply", "Reply".into()),
    };
    let mut body =
        format!("context log: super::Log; input {declared}; output {output}; start S0;\n");
    let write_arms =
        |arms: &[Arm]| arms.iter().map(|arm| generator.write_arm(arm)).collect::<String>();
    for (state, row) in rows.iter().enumerate() {
        let own = if is_moore { write_outputs(&row.outputs) } else { String::new() };
        body += &format!(
            "S{state}{own}: {} end{};\n",
            write_arms(&row.arms),
            write_outputs(&row.at_end)
        );
    }
    body.extend(has_defaults.then(|| format!("_: {};", write_arms(&defaults))));
    let attributes = [(is_partial, "#[partial] "), (keeps_states, "#[keep_states] ")];
    let attributes: String = attributes.iter().filter(|pair| pair.0).map(|pair| pair.1).collect();
    let spec =
        format!("{attributes}pub {} {name} {{ {body} }}", if is_moore { "moore" } else { "mealy" });
    let data = format!("rows: {rows:?}, defaults: {defaults:?}").replace('[', "&[");
    let has_numbers = inputs == Inputs::Numbers;
    let run = format!("run!({name}, {input_type}, {output_type}, {is_partial})");
    let case = format!(
        "Table {{ spec: {spec:?}, is_moore: {is_moore}, has_numbers: {has_numbers}, {data}, states: {name}::STATES, run: {run} }},\n"
    );
    (spec, case)
}
