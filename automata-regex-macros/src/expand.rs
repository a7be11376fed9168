//! What `regex!` expands to: a private module, and a description of it for automata-regex.

use std::fmt::Write;

use automata_core::excerpt::with_caret;
use automata_core::runnable::{Backend, Captures, Matcher, Refusal};
use automata_core::{Budget, Error, Regex};
use automata_engine::plan::groups::{self, GroupsPlan, Verdict, bounds_row};
use automata_engine::plan::{Options, Route, search};
use automata_engine::print::print;
use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

use crate::fault::Fault;
use crate::pattern::{self, Pattern};

/// The groups that a plain `Regex` has room for, the whole match included.
const USUAL_GROUPS: usize = 17;

/// All of a call but its pattern.
struct Call {
    /// The path of automata-regex, under whatever name the user has it.
    library: TokenStream,
    is_for_bytes: bool,
    backend: Backend,
}

pub(crate) fn tokens(text: &str) -> TokenStream {
    text.parse().expect("the generator prints valid tokens")
}

fn joined<const COUNT: usize>(parts: [TokenStream; COUNT]) -> TokenStream {
    parts.into_iter().collect()
}

fn braced(inside: TokenStream) -> TokenStream {
    TokenTree::from(Group::new(Delimiter::Brace, inside)).into()
}

pub(crate) fn regex(input: TokenStream, backend: Backend) -> TokenStream {
    let mut trees = input.into_iter();
    let library = match trees.next() {
        Some(TokenTree::Group(path)) => path.stream(),
        _ => TokenStream::new(),
    };
    let is_for_bytes = trees.next().is_some_and(|word| word.to_string() == "bytes");
    let call = Call { library, is_for_bytes, backend };
    let expansion = pattern::read(trees.collect()).and_then(|pattern| call.compile(&pattern));
    expansion.unwrap_or_else(|fault| {
        // The empty pattern stands in, so that the code around the call raises no further errors.
        let stand_in = call.compile(&Pattern { text: String::new(), span: Span::call_site() });
        braced(joined([fault.to_compile_error(), stand_in.unwrap_or_default()]))
    })
}

impl Call {
    fn compile(&self, pattern: &Pattern) -> Result<TokenStream, Fault> {
        self.build(&pattern.text).map_err(|refusal| {
            let excerpt = match &refusal {
                Refusal::Failed(Error::Syntax(at)) => with_caret(&pattern.text, &at.span),
                _ => String::new(),
            };
            Fault::new(pattern.span, format!("{refusal}{excerpt}"), refusal.remedy())
        })
    }

    /// The whole pipeline.
    fn build(&self, pattern: &str) -> Result<TokenStream, Refusal> {
        let (backend, budget) = (self.backend, Budget::default());
        let regex = Regex::of_regex_crate(pattern, self.is_for_bytes)?;
        let matcher = Matcher::new(&regex, backend, budget)?;
        let groups = regex.groups().expect("one pattern has groups");
        let captures = Captures::new(groups, backend, budget)?;

        let options = Options::new(backend, Route::Library);
        let mut search = search::plan(&regex, &matcher, options);
        let (groups, marking) = groups::plan(&captures, Verdict::Find, options);
        // With no tags, the library needs no code to find the groups.
        if captures.groups.tag_count > 0 {
            search.engine.adopt_groups(marking);
        }

        let items = print(&search.engine, Route::Library);
        let machine = self.describe(pattern, &groups, search.gains_by_stopping_early);
        let module = joined([
            tokens("use"),
            self.library.clone(),
            tokens(&format!("::__private::{{self as library, shared}}; {items} {machine}")),
        ]);
        let heading = "#[allow(dead_code, unused_imports, clippy::absurd_extreme_comparisons)]
            #[allow(clippy::pedantic, clippy::nursery, clippy::style, clippy::complexity)]
            mod __engine";
        let value = self.value(groups.groups.count());
        Ok(braced(joined([tokens(heading), braced(module), tokens("const"), braced(value)])))
    }

    /// The constant `MACHINE`.
    fn describe(&self, pattern: &str, plan: &GroupsPlan<'_>, may_stop_early: bool) -> String {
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
        format!(
            "pub(crate) const MACHINE: &library::Machine = &library::Machine {{
                pattern: {pattern},
                find: find::<{is_text}, false>,
                find_any: find::<{is_text}, {may_stop_early}>,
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
    fn value(&self, groups: usize) -> TokenStream {
        let in_library = |path: &str| joined([self.library.clone(), tokens(path)]);
        let regex = in_library(if self.is_for_bytes { "::bytes::Regex" } else { "::Regex" });
        if groups <= USUAL_GROUPS {
            return joined([tokens("<"), regex, tokens(">::__new(__engine::MACHINE)")]);
        }
        let room = in_library("::__private::Room, &");
        let needs = in_library(&format!("::__private::Needs::<{groups}>, __engine::MACHINE"));
        let arguments = Group::new(Delimiter::Parenthesis, joined([room, needs]));
        joined([regex, tokens("::__with_room"), TokenTree::from(arguments).into()])
    }
}
