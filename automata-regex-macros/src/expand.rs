//! What `regex!` expands to: a private module, and a description of it for automata-regex.

use std::fmt::Write;

use automata_core::runnable::{Backend, Captures, Matcher, Refusal};
use automata_core::{Budget, Error, Map, Regex};
use automata_engine::plan::groups::{self, GroupsPlan, Verdict, bounds_row};
use automata_engine::plan::search::Needle;
use automata_engine::plan::search::set::Member;
use automata_engine::plan::{Options, Route, search};
use automata_engine::print::print;
use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use crate::fault::Fault;
use crate::pattern::{self, Pattern};

/// The groups that a plain `Regex` has room for, the whole match included.
pub(crate) const USUAL_GROUPS: usize = 17;

/// All of a call but its patterns.
pub(crate) struct Call {
    /// The path of automata-regex, under whatever name the user has it.
    library: TokenStream,
    pub(crate) is_for_bytes: bool,
    pub(crate) backend: Backend,
    /// Those defined so far. Only `regexes!` has any, or takes `(?&name)`.
    pub(crate) fragments: Option<Map<String, Regex>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    Alone,
    /// The set makes most of its tries, so its own search is kept small.
    InSet,
}

/// One pattern's module.
pub(crate) struct Compiled {
    /// With the constant `MACHINE`.
    pub(crate) items: String,
    pub(crate) group_count: usize,
    pub(crate) as_member: Member,
}

pub(crate) fn tokens(text: &str) -> TokenStream {
    text.parse().expect("the generator prints valid tokens")
}

pub(crate) fn joined<const COUNT: usize>(parts: [TokenStream; COUNT]) -> TokenStream {
    parts.into_iter().collect()
}

pub(crate) fn braced(inside: TokenStream) -> TokenStream {
    TokenTree::from(Group::new(Delimiter::Brace, inside)).into()
}

pub(crate) fn regex(input: TokenStream, backend: Backend) -> TokenStream {
    let (call, argument) = Call::new(input, backend);
    let mut statements = TokenStream::new();
    let compiled = call.compile_or_report(pattern::read(argument), Purpose::Alone, &mut statements);
    call.expression(statements, &compiled.items, call.value(compiled.group_count))
}

impl Call {
    /// Gives the user's own tokens too.
    pub(crate) fn new(input: TokenStream, backend: Backend) -> (Call, TokenStream) {
        let mut trees = input.into_iter();
        let library = match trees.next() {
            Some(TokenTree::Group(path)) => path.stream(),
            _ => TokenStream::new(),
        };
        let is_for_bytes = trees.next().is_some_and(|word| word.to_string() == "bytes");
        (Call { library, is_for_bytes, backend, fragments: None }, trees.collect())
    }

    /// It adds the pattern's reminders and its error to `statements`.
    ///
    /// After a fault the empty pattern stands in, so that the code around the call raises no further errors.
    pub(crate) fn compile_or_report(
        &self,
        pattern: Result<Pattern, Fault>,
        purpose: Purpose,
        statements: &mut TokenStream,
    ) -> Compiled {
        if let Ok(pattern) = &pattern {
            statements.extend([pattern.reminders.clone()]);
        }
        pattern.and_then(|pattern| self.compile(&pattern, purpose)).unwrap_or_else(|fault| {
            statements.extend([fault.to_compile_error()]);
            let empty = Pattern::empty(Span::call_site());
            self.compile(&empty, purpose).ok().expect("the empty pattern compiles")
        })
    }

    fn compile(&self, pattern: &Pattern, purpose: Purpose) -> Result<Compiled, Fault> {
        self.build(&pattern.text, purpose).map_err(|refusal| Fault::of_refusal(pattern, &refusal))
    }

    pub(crate) fn parse(&self, pattern: &str) -> Result<Regex, Error> {
        let Some(fragments) = &self.fragments else {
            return Regex::of_regex_crate(pattern, self.is_for_bytes, None);
        };
        Regex::of_regex_crate(
            pattern,
            self.is_for_bytes,
            Some(&mut |name| fragments.get(name).cloned()),
        )
    }

    /// The whole pipeline.
    fn build(&self, pattern: &str, purpose: Purpose) -> Result<Compiled, Refusal> {
        let (backend, budget) = (self.backend, Budget::default());
        let regex = self.parse(pattern)?;
        let matcher = Matcher::new(&regex, backend, budget)?;
        let groups = regex.groups().expect("one pattern has groups");
        let captures = Captures::new(groups, backend, budget)?;

        let options = Options::new(backend, Route::Library);
        let mut search = match purpose {
            Purpose::Alone => search::plan(&regex, &matcher, options),
            Purpose::InSet => search::plan_member(&regex, &matcher, options),
        };
        let (groups, marking) = groups::plan(&captures, Verdict::Find, options);
        // With no tags, the library needs no code to find the groups.
        if captures.groups.tag_count > 0 {
            search.engine.adopt_groups(marking);
        }

        let may_stop_early = search.gains_by_stopping_early && purpose == Purpose::Alone;
        let items = print(&search.engine, Route::Library)
            + &self.describe(pattern, &groups, search.needle.as_ref(), may_stop_early);
        let as_member = Member { pattern: regex, cost: search.cost };
        Ok(Compiled { items, group_count: groups.groups.count(), as_member })
    }

    /// A block with the module `__engine`, which has these items, and then the constant `value`.
    pub(crate) fn expression(
        &self,
        statements: TokenStream,
        items: &str,
        value: TokenStream,
    ) -> TokenStream {
        let module = joined([
            tokens("use"),
            self.library.clone(),
            tokens(&format!("::__private::{{self as library, shared}}; {items}")),
        ]);
        let heading = "#[allow(dead_code, unused_imports, clippy::absurd_extreme_comparisons)]
            #[allow(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
            mod __engine";
        braced(joined([
            statements,
            tokens(heading),
            braced(module),
            tokens("const"),
            braced(value),
        ]))
    }

    /// The path of a type that has a twin for bytes.
    pub(crate) fn type_named(&self, name: &str) -> TokenStream {
        let module = if self.is_for_bytes { "::bytes" } else { "" };
        joined([self.library.clone(), tokens(&format!("{module}::{name}"))])
    }

    /// The constant `MACHINE`.
    fn describe(
        &self,
        pattern: &str,
        plan: &GroupsPlan<'_>,
        needle: Option<&Needle>,
        may_stop_early: bool,
    ) -> String {
        let GroupsPlan { groups, verdict, .. } = plan;
        let (mut names, mut bounds) = (String::new(), String::new());
        for group in &groups.list[..groups.count()] {
            let _ = match group.name.as_ref().filter(|_| group.bounds.is_some()) {
                Some(name) => write!(names, "Some({}),", Literal::string(name)),
                None => write!(names, "None,"),
            };
            let _ = write!(bounds, "{:?},", bounds_row(group, groups.tag_count));
        }
        let is_text = !self.is_for_bytes;
        let mark = match groups.tag_count {
            0 => "library::mark_ends".into(),
            _ => format!("groups::mark_into::<{is_text}>"),
        };
        let [find, find_any] = [false, may_stop_early].map(|is_earliest| {
            let own = format!("find::<{is_text}, {is_earliest}>");
            let Some(Needle { bytes, rarest }) = needle else { return own };
            let bytes = Literal::byte_string(bytes);
            format!("|haystack, from, to| library::find_needle({bytes}, {rarest:?}, haystack, from..to, {own})")
        });
        format!(
            "pub(crate) const MACHINE: &library::Machine = &library::Machine {{
                pattern: {pattern},
                find: {find},
                find_any: {find_any},
                mark: {mark},
                marks_decide: {marks_decide},
                bounds: &[{bounds}],
                names: &[{names}],
                fixed_count: {fixed_count:?},
            }};",
            pattern = Literal::string(pattern),
            marks_decide = *verdict == Verdict::Marks,
            fixed_count = groups.fixed_count,
        )
    }

    /// The `Regex` for a pattern of so many groups.
    pub(crate) fn value(&self, groups: usize) -> TokenStream {
        let in_library = |path: &str| joined([self.library.clone(), tokens(path)]);
        let regex = self.type_named("Regex");
        if groups <= USUAL_GROUPS {
            return joined([tokens("<"), regex, tokens(">::__new(__engine::MACHINE)")]);
        }
        let room = in_library("::__private::Room, &");
        let needs = in_library(&format!("::__private::Needs::<{groups}>, __engine::MACHINE"));
        let arguments = Group::new(Delimiter::Parenthesis, joined([room, needs]));
        joined([regex, tokens("::__with_room"), TokenTree::from(arguments).into()])
    }
}
