//! Random statecharts, compiled, against an interpreter that walks the hierarchy at each step.

use automata_tests::statecharts::{CASES, Input, Log, holds};
use fastrand::Rng;

use super::model::{Arm, Call, Chart, Effect, Manner, Operand, Output, SYMBOLS, Target};
use crate::support::compile;

/// Why a step ends early, as the driver shows it.
type Stop = &'static str;

struct Run<'a> {
    chart: &'a Chart,
    log: &'a mut Log,
    input: Input,
}

#[derive(Clone, Default)]
struct State {
    node: usize,
    data: Vec<u8>,
}

impl<'a> Run<'a> {
    fn call(&mut self, call: &Call, data: &mut [u8]) -> Result<u8, Stop> {
        let operand = match call.operand {
            Operand::Zero => 0,
            Operand::Input(_) => self.input.number,
            Operand::Field(field) => data[field],
        };
        match (call.manner, call.operand) {
            (Manner::Waits, _) if self.input.is_dropped => Err("Dropped"),
            (Manner::Tries | Manner::Returns, _) => {
                self.log.attempt(call.number, operand).or(Err("Err Failed"))
            }
            (Manner::Changes, Operand::Field(field)) => {
                Ok(self.log.change(call.number, &mut data[field]))
            }
            _ => Ok(self.log.call(call.number, operand)),
        }
    }

    fn outputs(&mut self, outputs: &[Output], data: &mut [u8]) -> Result<Vec<String>, Stop> {
        let mut words = Vec::new();
        for Output { symbol, argument } in outputs {
            words.push(SYMBOLS[*symbol].into());
            if let Some(call) = argument {
                words.push(self.call(call, data)?.to_string());
            }
        }
        Ok(words)
    }

    fn act(&mut self, effect: &Effect, data: &mut [u8]) -> Result<(), Stop> {
        effect.action.iter().try_for_each(|action| self.call(action, data).map(drop))
    }

    fn hook(&mut self, hook: &Option<Effect>, data: &mut [u8]) -> Result<Vec<String>, Stop> {
        let Some(effect) = hook else { return Ok(Vec::new()) };
        self.act(effect, data)?;
        self.outputs(&effect.outputs, data)
    }

    /// The state that a target stands for, with the data that the outermost arguments give it.
    fn reach(&mut self, mut target: &'a Target, source: &mut [u8]) -> Result<State, Stop> {
        let mut data = Vec::new();
        loop {
            if data.is_empty() {
                data = target
                    .arguments
                    .iter()
                    .map(|call| self.call(call, source))
                    .collect::<Result<_, _>>()?;
            }
            match &self.chart.nodes[target.node].start {
                Some(start) => target = start,
                None => return Ok(State { node: target.node, data }),
            }
        }
    }

    fn choose(&mut self, state: &mut State) -> Result<&'a Arm, Stop> {
        for node in self.chart.outwards(state.node) {
            let shared = self.chart.shared.iter().filter(|row| row.nodes.contains(&node));
            for arm in self.chart.nodes[node].arms.iter().chain(shared.flat_map(|row| &row.arms)) {
                if arm.symbol.is_some_and(|symbol| symbol != self.input.symbol) {
                    continue;
                }
                match &arm.guard {
                    Some(guard) if !holds(self.call(guard, &mut state.data)?) => {}
                    _ => return Ok(arm),
                }
            }
        }
        Err("Err Gap")
    }

    /// The nodes around `state` that a move to or from `other` crosses, from the inside out.
    fn crossed(&self, state: usize, other: usize) -> Vec<usize> {
        let around_other = self.chart.outwards(other);
        let is_crossed = |node: &usize| *node == state || !around_other.contains(node);
        self.chart.outwards(state).into_iter().filter(is_crossed).collect()
    }

    fn enter(&mut self, next: &mut State, source: usize) -> Result<Vec<String>, Stop> {
        let mut words = Vec::new();
        for node in self.crossed(next.node, source).into_iter().rev() {
            words.extend(self.hook(&self.chart.nodes[node].enter, &mut next.data)?);
        }
        Ok(words)
    }

    fn step(&mut self, state: &mut State) -> Result<Vec<String>, Stop> {
        let arm = self.choose(state)?;
        self.act(&arm.effect, &mut state.data)?;
        let next =
            arm.target.as_ref().map(|target| self.reach(target, &mut state.data)).transpose()?;
        let mut words = self.outputs(&arm.effect.outputs, &mut state.data)?;
        if let Some(mut next) = next {
            let mut of_exits = Vec::new();
            for node in self.crossed(state.node, next.node) {
                of_exits.extend(self.hook(&self.chart.nodes[node].exit, &mut state.data)?);
            }
            words = [of_exits, words, self.enter(&mut next, state.node)?].concat();
            *state = next;
        }
        words.extend(self.outputs(&self.chart.nodes[state.node].outputs, &mut state.data)?);
        Ok(words)
    }

    /// The first state, and what is seen of coming to it.
    fn start(&mut self) -> (State, String) {
        let chart = self.chart;
        let mut state = self.reach(chart.nodes[0].start.as_ref().unwrap(), &mut []).unwrap();
        let mut words = self.enter(&mut state, 0).unwrap();
        let is_written = |hook: &Effect| !chart.is_moore || hook.action.is_some();
        let has_entry = |node: usize| chart.nodes[node].enter.as_ref().is_some_and(is_written);
        if state.data.is_empty() && !chart.outwards(state.node).into_iter().any(has_entry) {
            return (state, "New".into());
        }
        words.extend(self.outputs(&chart.nodes[state.node].outputs, &mut state.data).unwrap());
        (state, words.join(" "))
    }
}

/// The state with its data, and its groups from the outside in.
fn shown(chart: &Chart, state: &State) -> Vec<String> {
    let own = [chart.name(state.node)].into_iter().chain(state.data.iter().map(u8::to_string));
    let groups =
        chart.outwards(state.node).into_iter().filter(|&node| node != 0 && node != state.node);
    let all = [own.collect::<Vec<_>>().join(" ")]
        .into_iter()
        .chain(groups.rev().map(|node| chart.name(node)));
    all.filter(|_| chart.keeps_states).collect()
}

fn interpret(chart: &Chart, inputs: &[Input], log: &mut Log) -> Vec<String> {
    let mut run = Run { chart, log, input: Input { symbol: 0, number: 0, is_dropped: false } };
    let (mut state, first) = run.start();
    let mut seen = [vec![first], shown(chart, &state)].concat();
    for &input in inputs {
        run.input = input;
        seen.push(run.step(&mut state).map_or_else(String::from, |words| words.join(" ")));
        seen.extend(shown(chart, &state));
    }
    seen
}

#[test]
fn the_outputs_the_states_and_the_calls_are_the_interpreters() {
    let mut rng = Rng::with_seed(25);
    let mut endings = std::collections::HashSet::new();
    for case in CASES {
        let chart = Chart::random(case.seed);
        for noise in 0..100 {
            let length = rng.usize(..30);
            let input = |_| Input {
                symbol: rng.usize(..3),
                number: rng.u8(..),
                is_dropped: rng.usize(..8) == 0,
            };
            let inputs: Vec<Input> = (0..length).map(input).collect();
            let [mut ours, mut theirs] = [(); 2].map(|()| Log { noise, calls: Vec::new() });
            let (found, expected) =
                ((case.run)(&inputs, &mut ours), interpret(&chart, &inputs, &mut theirs));
            assert_eq!((&found, ours), (&expected, theirs), "{inputs:?} in\n{}", case.spec);
            endings.extend(found);
        }
    }
    assert!(["Err Failed", "Err Gap", "Dropped"].iter().all(|ending| endings.contains(*ending)));
}

#[test]
fn a_statechart_that_is_shown_as_a_spec_reads_back_as_the_same_code() {
    let source = |machines: &[_]| automata_codegen::internal::to_source(machines).unwrap();
    for case in CASES.iter().take(50) {
        let machines = compile(case.spec);
        let Some(statechart) = &machines[0].source.statechart else { continue };
        let written = statechart.to_spec(&machines[0]);
        assert!(source(&compile(&written)) == source(&machines), "{}\n{written}", case.spec);
    }
}
