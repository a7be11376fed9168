use super::{Domain, Symbol, SymbolSet};
use crate::budget::Meter;
use crate::gather::Gather;
use crate::{ClassId, Error};

/// A domain, split into the classes of symbols that a machine tells apart.
///
/// Classes are numbered in the order of their lowest symbols, so equal partitions are equal values.
///
/// ```
/// use automata_core::{Budget, Regex};
///
/// let dfa = Regex::new(r"\w+")?.to_dfa(Budget::default())?;
/// assert_eq!(dfa.alphabet().class_count(), 2);
/// # Ok::<(), automata_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    domain: Domain,
    members: Vec<SymbolSet>,
    runs: Vec<(Symbol, Symbol, ClassId)>,
}

impl Alphabet {
    /// A class for each name.
    pub(crate) fn singletons(names: &Domain, meter: &mut Meter) -> Result<Alphabet, Error> {
        let sets = names.all().iter().map(SymbolSet::single).collect_vec();
        Ok(Alphabet::split(names, &sets.iter().collect_vec(), meter)?.0)
    }

    /// The coarsest classes that no set cuts through, and the classes that make up each set.
    pub(crate) fn split(
        domain: &Domain,
        sets: &[&SymbolSet],
        meter: &mut Meter,
    ) -> Result<(Alphabet, Vec<Vec<ClassId>>), Error> {
        let all = domain.all();
        let ranges = sets.iter().flat_map(|set| set.ranges()).chain(all.ranges());
        let mut cuts: Vec<Symbol> =
            ranges.flat_map(|&(first, last)| [first, last.wrapping_add(1)]).collect_vec();
        meter.spend(cuts.len() * 4)?;
        cuts.sort();
        cuts.dedup();
        let pieces_of = |set: &SymbolSet| -> Vec<usize> {
            let position = |symbol| cuts.partition_point(|&cut| cut <= symbol);
            set.ranges()
                .iter()
                .flat_map(|&(first, last)| position(first) - 1..position(last))
                .collect_vec()
        };

        // Each set moves the pieces that it covers out of their groups, into fresh twins of them.
        let mut group_of = vec![0; cuts.len()];
        let mut twins: Vec<Option<(usize, usize)>> = vec![None];
        let mut covered = Vec::with_capacity(sets.len());
        for (round, set) in sets.iter().enumerate() {
            let pieces = pieces_of(set);
            meter.spend(pieces.len() * 3)?;
            for &piece in &pieces {
                let group = group_of[piece];
                group_of[piece] = match twins[group] {
                    Some((made_in, twin)) if made_in == round => twin,
                    _ => {
                        twins[group] = Some((round, twins.len()));
                        twins.push(None);
                        twins.len() - 1
                    }
                };
            }
            covered.push(pieces);
        }

        let last_of = |piece: usize| cuts.get(piece + 1).map_or(Symbol::MAX, |next| next - 1);
        let runs = pieces_of(&all).into_iter().map(|at| (cuts[at], last_of(at), group_of[at]));
        let (alphabet, class_of) = Alphabet::from_groups(domain, runs, twins.len());
        let classes_of = |pieces: Vec<usize>| {
            let mut classes = pieces.iter().filter_map(|&at| class_of[group_of[at]]).collect_vec();
            classes.sort();
            classes.dedup();
            classes
        };
        Ok((alphabet, covered.into_iter().map(classes_of).collect_vec()))
    }

    /// The coarsest classes that refine all `alphabets`, which share a domain.
    pub(crate) fn common(alphabets: &[&Alphabet], meter: &mut Meter) -> Result<Alphabet, Error> {
        let sets = alphabets.iter().flat_map(|alphabet| &alphabet.members).collect_vec();
        Ok(Alphabet::split(&alphabets[0].domain, &sets, meter)?.0)
    }

    /// For each class, the class of `coarser` that holds it.
    pub(crate) fn within(&self, coarser: &Alphabet) -> Vec<ClassId> {
        self.members.iter().filter_map(|set| coarser.class_of(set.first()?)).collect_vec()
    }

    /// The same classes in another domain that has the same symbols.
    pub(crate) fn relabelled(&self, domain: Domain) -> Alphabet {
        Alphabet { domain, ..self.clone() }
    }

    /// Joins the classes that `group_of` gives the same number.
    pub(crate) fn merged(&self, group_of: &[usize]) -> Alphabet {
        let runs =
            self.runs.iter().map(|&(first, last, class)| (first, last, group_of[class.index()]));
        Alphabet::from_groups(&self.domain, runs, group_of.len()).0
    }

    fn from_groups(
        domain: &Domain,
        runs: impl Iterator<Item = (Symbol, Symbol, usize)>,
        groups: usize,
    ) -> (Alphabet, Vec<Option<ClassId>>) {
        let mut alphabet =
            Alphabet { domain: domain.clone(), members: Vec::new(), runs: Vec::new() };
        let mut class_of = vec![None; groups];
        for (first, last, group) in runs {
            let class = *class_of[group].get_or_insert_with(|| {
                alphabet.members.push(SymbolSet::default());
                ClassId::new(alphabet.members.len() - 1)
            });
            alphabet.members[class.index()].push(first, last);
            match alphabet.runs.last_mut() {
                Some((_, end, previous)) if *previous == class && *end + 1 == first => *end = last,
                _ => alphabet.runs.push((first, last, class)),
            }
        }
        (alphabet, class_of)
    }

    /// What the symbols stand for.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The number of classes.
    pub fn class_count(&self) -> usize {
        self.members.len()
    }

    /// Every class, in order.
    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.members.len()).map(ClassId::new)
    }

    /// The symbols of a class.
    ///
    /// # Panics
    /// If the class is another alphabet's.
    pub fn members(&self, class: ClassId) -> &SymbolSet {
        &self.members[class.index()]
    }

    /// The class of a symbol, unless the symbol lies outside the domain.
    pub fn class_of(&self, symbol: Symbol) -> Option<ClassId> {
        let after = self.runs.partition_point(|run| run.0 <= symbol);
        let &(_, last, class) = self.runs[..after].last()?;
        (symbol <= last).then_some(class)
    }

    /// The whole domain in order, as inclusive ranges that each lie in one class.
    #[doc(hidden)]
    pub fn runs(&self) -> &[(Symbol, Symbol, ClassId)] {
        &self.runs
    }

    /// For each class, the member that reads best and its rank.
    #[doc(hidden)]
    pub fn examples(&self) -> Vec<(usize, Symbol)> {
        self.members.iter().map(|set| self.domain.example(set)).collect_vec()
    }
}
