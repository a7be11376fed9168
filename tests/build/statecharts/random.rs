//! Makes a statechart that has no mistake. Its calls are drawn from just a few, and many arms have
//! none, so that minimization has much to get wrong.

use fastrand::Rng;

use super::model::{
    Arm, Call, Chart, Effect, FIELDS, Manner, Node, Operand, Output, SharedRow, Target,
};

struct Generator {
    rng: Rng,
    chart: Chart,
    /// The odds against each optional part.
    sparseness: usize,
}

/// What some Rust may use and do.
#[derive(Clone, Copy, Default)]
struct Scope {
    field_count: usize,
    binds: Option<&'static str>,
    can_fail: bool,
    /// A Moore output neither changes data nor waits.
    only_reads: bool,
}

impl Chart {
    pub fn random(seed: u64) -> Chart {
        let mut rng = Rng::with_seed(seed);
        let has_rust = rng.usize(..6) > 0;
        let chart = Chart {
            is_moore: rng.usize(..5) == 0,
            is_async: has_rust && rng.usize(..4) == 0,
            is_partial: rng.usize(..4) == 0,
            has_rust,
            has_errors: has_rust && rng.bool(),
            keeps_states: rng.bool(),
            ..Chart::default()
        };
        let sparseness = [2, 2, 3, 12][rng.usize(..4)];
        let mut generator = Generator { rng, chart, sparseness };
        generator.add_nodes();
        generator.add_starts();
        generator.add_rows();
        generator.chart
    }
}

impl Generator {
    fn is_wanted(&mut self) -> bool {
        self.rng.usize(..self.sparseness) == 0
    }

    fn add_nodes(&mut self) {
        let has_data = self.chart.has_rust && self.rng.usize(..3) > 0;
        self.chart.nodes.push(Node::default());
        for count in 1..self.rng.usize(3..11) {
            let parent = Some(self.rng.usize(..count.min(4)));
            let field_count = if has_data { [0, 1, 1, 1, 2][self.rng.usize(..5)] } else { 0 };
            self.chart.nodes.push(Node { parent, field_count, ..Node::default() });
        }
    }

    fn states_in(&self, node: usize) -> Vec<usize> {
        let is_inside = |&state: &usize| {
            !self.chart.is_group(state) && self.chart.outwards(state).contains(&node)
        };
        (0..self.chart.nodes.len()).filter(is_inside).collect()
    }

    /// What Rust can use if it runs in all the states of `nodes`.
    fn scope_of(&self, nodes: &[usize]) -> Scope {
        let states = nodes.iter().flat_map(|&node| self.states_in(node));
        let field_count = states.map(|state| self.chart.nodes[state].field_count).min().unwrap();
        Scope { field_count, ..Scope::default() }
    }

    /// Inner groups come first, since an outer one may start in them.
    fn add_starts(&mut self) {
        for group in (0..self.chart.nodes.len()).rev() {
            let inside = (group + 1..self.chart.nodes.len())
                .filter(|&node| self.chart.outwards(node).contains(&group));
            let inside: Vec<usize> = inside.collect();
            if !inside.is_empty() {
                let node = inside[self.rng.usize(..inside.len())];
                self.chart.nodes[group].start = Some(self.target(node, Scope::default()));
            }
        }
    }

    fn add_rows(&mut self) {
        let count = self.chart.nodes.len();
        for node in 0..count {
            let scope = self.scope_of(&[node]);
            let [enter, exit] =
                [(); 2].map(|()| (node > 0 && self.is_wanted()).then(|| self.effect(scope)));
            let has_outputs = self.chart.is_moore && !self.chart.is_group(node);
            let outputs = if has_outputs {
                self.outputs(Scope { only_reads: true, ..scope })
            } else {
                Vec::new()
            };
            let arms = self.arms(scope, node == 0 && !self.chart.is_partial);
            let known = std::mem::take(&mut self.chart.nodes[node].start);
            let Node { parent, field_count, .. } = self.chart.nodes[node];
            self.chart.nodes[node] =
                Node { parent, start: known, field_count, enter, exit, outputs, arms };
        }
        for _ in 0..self.rng.usize(..3) {
            let mut nodes: Vec<usize> = (1..count).collect();
            self.rng.shuffle(&mut nodes);
            nodes.truncate(self.rng.usize(2..4));
            let arms = self.arms(self.scope_of(&nodes), false);
            self.chart.shared.push(SharedRow { nodes, arms });
        }
    }

    /// No arm is dead. `is_whole` asks for one that takes all that the others leave.
    fn arms(&mut self, scope: Scope, is_whole: bool) -> Vec<Arm> {
        let mut open = vec![0, 1, 2];
        let mut arms = Vec::new();
        for _ in 0..self.rng.usize(..3) {
            let symbol = open[self.rng.usize(..open.len())];
            let is_guarded = self.chart.has_rust && self.is_wanted();
            open.retain(|&other| is_guarded || other != symbol);
            let symbol = Some(symbol).filter(|_| !is_guarded || self.rng.usize(..4) > 0);
            arms.push(self.arm(symbol, is_guarded, scope));
        }
        arms.extend(is_whole.then(|| self.arm(None, false, scope)));
        arms
    }

    fn arm(&mut self, symbol: Option<usize>, is_guarded: bool, scope: Scope) -> Arm {
        let can_bind = self.chart.has_rust && symbol == Some(0) && self.is_wanted();
        let binds = can_bind.then(|| ["number", FIELDS[0]][self.rng.usize(..2)]);
        let scope = Scope { binds, can_fail: self.chart.has_errors, ..scope };
        let guard = is_guarded.then(|| self.call(scope));
        let node = self.rng.usize(..self.chart.nodes.len());
        let target = (node > 0).then(|| self.target(node, scope));
        let mut effect = self.effect(scope);
        // A variable that nothing uses would be a warning.
        if let Some(name) = binds {
            let call = self.call(scope);
            let manner = if call.manner == Manner::Changes { Manner::Plain } else { call.manner };
            effect.action = Some(Call { operand: Operand::Input(name), manner, ..call });
        }
        Arm { symbol, binds, guard, target, effect }
    }

    fn target(&mut self, node: usize, scope: Scope) -> Target {
        let mut state = node;
        while let Some(start) = &self.chart.nodes[state].start {
            state = start.node;
        }
        let count =
            if state == node || self.rng.bool() { self.chart.nodes[state].field_count } else { 0 };
        Target { node, arguments: (0..count).map(|_| self.call(scope)).collect() }
    }

    fn effect(&mut self, scope: Scope) -> Effect {
        let action = (self.chart.has_rust && self.is_wanted()).then(|| self.call(scope));
        Effect {
            action,
            outputs: if self.chart.is_moore { Vec::new() } else { self.outputs(scope) },
        }
    }

    fn outputs(&mut self, scope: Scope) -> Vec<Output> {
        let count = if self.is_wanted() { self.rng.usize(1..3) } else { 0 };
        let output = |_| {
            let symbol = self.rng.usize(..3);
            Output {
                symbol,
                argument: (symbol == 0 && self.chart.has_rust).then(|| self.call(scope)),
            }
        };
        (0..count).map(output).collect()
    }

    fn call(&mut self, scope: Scope) -> Call {
        let fields = (0..scope.field_count).filter(|&field| scope.binds != Some(FIELDS[field]));
        let operands = fields.map(Operand::Field).chain(scope.binds.map(Operand::Input));
        let operands: Vec<Operand> = operands.chain([Operand::Zero]).collect();
        let operand = operands[self.rng.usize(..operands.len())];
        let manners = [
            (true, Manner::Plain),
            (matches!(operand, Operand::Field(_)) && !scope.only_reads, Manner::Changes),
            (scope.can_fail, Manner::Tries),
            (scope.can_fail && self.rng.bool(), Manner::Returns),
            (self.chart.is_async && !scope.only_reads, Manner::Waits),
        ];
        let manners: Vec<Manner> =
            manners.iter().filter(|pair| pair.0).map(|pair| pair.1).collect();
        Call { number: self.rng.u8(..2), operand, manner: manners[self.rng.usize(..manners.len())] }
    }
}
