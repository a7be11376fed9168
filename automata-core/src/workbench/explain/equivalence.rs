//! Minimization as it is taught: by partitions round by round, and by marking pairs.

use std::fmt::Write;

use super::{braced, check_readable, name, own_classes, subset_table};
use crate::workbench::text::align;
use crate::{Budget, Emit, Error, Symbol, Table, TableKind};

const MAX_PARTITIONED: usize = 128;
const MAX_PAIRED: usize = 40;

/// A target and an output.
type Step = (usize, Vec<Emit>);

/// A deterministic table, laid out for comparing its states.
struct Lesson {
    table: Table,
    /// What the reader should know before the first step.
    preface: String,
    symbols: Vec<Symbol>,
    /// For each state and symbol, the step, unless a transducer has a gap.
    steps: Vec<Vec<Option<Step>>>,
}

impl Lesson {
    fn new(written: &Table, limit: usize) -> Result<Lesson, Error> {
        let mut preface = String::new();
        let mut table = match written.kind {
            TableKind::Nfa => {
                preface.push_str("The states are those of the subset construction.\n");
                subset_table(written)?
            }
            TableKind::TwoWay => {
                preface.push_str("The states are those of the one-way machine.\n");
                Table::from_dfa(&written.to_unminimized_dfa(Budget::default())?)
            }
            _ => written.clone(),
        };
        table.check()?;
        check_readable(table.rows.len(), limit)?;
        for row in table.unreachable_rows() {
            let _ = writeln!(
                preface,
                "{} is unreachable. It is kept here, though the minimal machine drops it.",
                name(&table, row.index())
            );
        }
        if table.kind == TableKind::Dfa {
            let count = table.rows.len();
            table = table.with_dead_state();
            if table.rows.len() > count {
                let _ = writeln!(
                    preface,
                    "The gaps lead to a state of their own, called {}.",
                    name(&table, count)
                );
            }
        }
        let grid = table.grid(&mut Budget::default().meter())?;
        let classes = own_classes(&table, &grid.alphabet)?;
        let examples = grid.alphabet.examples();
        let symbols = classes.iter().map(|class| examples[class.index()].1).collect();
        let steps = grid.rows.iter().map(|arms| {
            classes
                .iter()
                .map(|class| arms[class.index()].map(|arm| (arm.to.index(), arm.output.clone())))
                .collect()
        });
        let steps = steps.collect();
        Ok(Lesson { table, preface, symbols, steps })
    }

    /// What tells states apart with no input.
    fn look(&self, state: usize) -> (bool, &[Emit], &[Emit]) {
        let row = &self.table.rows[state];
        (row.accepting, &row.output, &row.at_end)
    }

    /// For each state, the lowest state with the same `key`.
    fn group_by<K: PartialEq>(&self, key: impl Fn(usize) -> K) -> Vec<usize> {
        let keys: Vec<K> = (0..self.steps.len()).map(key).collect();
        keys.iter().filter_map(|key| keys.iter().position(|other| other == key)).collect()
    }

    fn classes(&self, groups: &[usize]) -> Vec<String> {
        let members = |leader| (0..groups.len()).filter(move |&state| groups[state] == leader);
        (0..groups.len())
            .filter(|&state| groups[state] == state)
            .map(|leader| braced(&self.table, members(leader)))
            .collect()
    }
}

/// The classes of states that no word of up to k symbols tells apart, for k from 0 until they settle.
pub fn partitions(table: &Table) -> Result<String, Error> {
    let lesson = Lesson::new(table, MAX_PARTITIONED)?;
    let mut text = format!(
        "{}States are k-equivalent if no word of up to k symbols tells them apart.\n\n",
        lesson.preface
    );
    let mut groups = lesson.group_by(|state| lesson.look(state));
    for round in 0.. {
        let classes = lesson.classes(&groups);
        let plural = if classes.len() == 1 { "class" } else { "classes" };
        let _ = writeln!(
            text,
            "{round}-equivalence, {} {plural}: {}",
            classes.len(),
            classes.join(" ")
        );
        let finer = lesson.group_by(|state| {
            let steps = lesson.steps[state]
                .iter()
                .map(|step| step.as_ref().map(|(to, output)| (groups[*to], output)));
            (groups[state], steps.collect::<Vec<_>>())
        });
        if finer == groups {
            break;
        }
        groups = finer;
    }
    Ok(text + "\nA further round splits nothing, so each class can be merged into one state.\n")
}

/// The table of marked pairs, each with a shortest word that tells its states apart.
pub fn pairs(table: &Table) -> Result<String, Error> {
    let lesson = Lesson::new(table, MAX_PAIRED)?;
    let count = lesson.steps.len();
    let by_pair = |word: &dyn Fn(usize, usize) -> Option<Vec<Symbol>>| -> Vec<Vec<_>> {
        (0..count).map(|p| (0..count).map(|q| word(p, q)).collect()).collect()
    };
    let mut marks = by_pair(&|p, q| (lesson.look(p) != lesson.look(q)).then(Vec::new));
    loop {
        let more = by_pair(&|p, q| {
            let mut steps = lesson.symbols.iter().zip(lesson.steps[p].iter().zip(&lesson.steps[q]));
            marks[p][q].clone().or_else(|| {
                steps.find_map(|(&symbol, both)| match both {
                    (None, None) => None,
                    (Some(ours), Some(theirs)) if ours.1 == theirs.1 => {
                        Some([&[symbol], &marks[ours.0][theirs.0].as_ref()?[..]].concat())
                    }
                    _ => Some(vec![symbol]),
                })
            })
        });
        if more == marks {
            break;
        }
        marks = more;
    }

    let names = |states: std::ops::Range<usize>| states.map(|state| name(&lesson.table, state));
    let mut grid: Vec<Vec<String>> =
        vec![[String::new()].into_iter().chain(names(0..count - 1)).collect()];
    for (p, name) in (1..count).zip(names(1..count)) {
        let cells = marks[p][..p]
            .iter()
            .map(|word| word.as_ref().map_or("=".into(), |word| table.inputs.quote(word)));
        grid.push([name].into_iter().chain(cells).collect());
    }
    let classes = lesson.classes(&lesson.group_by(|p| marks[p].iter().position(Option::is_none)));
    Ok(format!(
        "{}Each cell holds a shortest word that tells two states apart, or = if there is none.\n\n{}\nClasses: {}\n",
        lesson.preface,
        align(&grid),
        classes.join(" ")
    ))
}
