//! A table over characters, as a machine over their bytes.

use super::{Piece, Row, START, Sequential, Step};
use crate::determinize::Purpose;
use crate::gather::Gather;
use crate::nfa::Nfa;
use crate::symbols::character;
use crate::worklist::Worklist;
use crate::{Automaton, Budget, ClassId, Domain, Error, RuleId, Symbol};

impl Sequential {
    /// The same machine on UTF-8, for one that has no registers. A byte that is part of no character is
    /// copied, and the machine does not see it.
    pub fn to_utf8(&self, budget: Budget) -> Result<Sequential, Error> {
        let is_text = self.outputs == Domain::Text;
        let encoded = |symbol: Symbol| match is_text {
            true => character(symbol).to_string().bytes().map(Symbol::from).collect_vec(),
            false => vec![symbol],
        };
        // An echo is the bytes that were held, and then the one just read.
        let lower = |pieces: &[Piece], read: &[Piece]| -> Vec<Piece> {
            let one = |piece: &Piece| match *piece {
                Piece::Symbol(symbol) => {
                    encoded(symbol).into_iter().map(Piece::Symbol).collect_vec()
                }
                _ => read.to_vec(),
            };
            pieces.iter().flat_map(one).collect_vec()
        };
        let decoder = self.decoder(budget)?;
        let alphabet = decoder.alphabet();
        let rows = Worklist::new(budget).run(
            (START, decoder.start(), 0),
            |&(id, partial, count), worklist| {
                let row = &self.rows[id.index()];
                let mut steps = Vec::new();
                for class in alphabet.classes() {
                    let mut held = (0..count).map(Piece::Held).collect_vec();
                    let mut copied = Vec::new();
                    let mut target = decoder.next(partial, class);
                    if target.is_dead() {
                        copied.append(&mut held);
                        target = decoder.next(decoder.start(), class);
                    }
                    held.push(Piece::Read);
                    if target.is_dead() {
                        copied.append(&mut held);
                        target = decoder.start();
                    }
                    let Some(whole) = decoder.label(target) else {
                        let to = worklist.row((id, target, held.len()), 0)?;
                        steps.push(Step { keep: held, ..Step::new(class, to, copied) });
                        continue;
                    };
                    for step in row.steps_on(*whole) {
                        let to = worklist.row((step.to, decoder.start(), 0), step.output.len())?;
                        let output = [&copied[..], &lower(&step.output, &held)].concat();
                        steps.push(Step {
                            answers: step.answers.clone(),
                            ..Step::new(class, to, output)
                        });
                    }
                }
                let at_end = row
                    .at_end
                    .as_ref()
                    .map(|last| (0..count).map(Piece::Held).chain(lower(last, &[])).collect_vec());
                Ok(Row { steps, at_end, delay: count })
            },
        )?;
        let first = self.first.iter().flat_map(|&symbol| encoded(symbol)).collect_vec();
        let (alphabet, assumes_guards) = (alphabet.clone(), self.assumes_guards);
        Ok(Sequential { alphabet, outputs: Domain::Bytes, first, rows, assumes_guards }
            .normalized())
    }

    /// Reads the bytes of one symbol, and then tells its class.
    fn decoder(&self, budget: Budget) -> Result<Automaton<Option<ClassId>>, Error> {
        let mut nfa = Nfa::new(Domain::Bytes, budget);
        for class in self.alphabet.classes() {
            let (whole, members) = (nfa.node()?, self.alphabet.members(class));
            nfa.nodes[whole.index()].accepts = Some(RuleId::new(class.index()));
            if *self.inputs() == Domain::Text {
                nfa.read_utf8(Nfa::START, members, whole)?;
            } else {
                let set = nfa.set(members);
                nfa.read(Nfa::START, set, whole);
            }
        }
        let subsets = nfa.determinize(Purpose::Language, budget)?;
        Ok(subsets
            .map_labels(|verdict| Some(ClassId::new(verdict.rules.first()?.index())))
            .minimize())
    }
}
