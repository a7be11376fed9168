//! The body of a table: declarations, groups, and rows of arms.

use automata_core::gather::PushAll;

use super::rust::Syntax;
use super::{Cursor, arm, bindings, data, restrictions, rust};
use crate::diagnostic::{Diagnostic, quoted};
use crate::interface::data::Variant;
use crate::report::Report;
use crate::spec::table::{Declared, Group, GroupId, Row, Subject, TableBody};

/// The parser recurses into groups, and an arm may have to leave and enter each level.
const DEEPEST_GROUPS: usize = 32;

/// `body` has what stood ahead of the braces.
pub(super) fn parse(cursor: Cursor<'_>, body: TableBody, report: &mut Report) -> TableBody {
    let mut parser = Parser { body, faults: Vec::new() };
    parser.statements(cursor, None);
    let Parser { mut body, mut faults } = parser;
    restrictions::check(&mut body, &mut faults);
    body.is_damaged |= !faults.is_empty();
    faults.into_iter().for_each(|fault| report.add(fault));
    bindings::settle(&mut body);
    body
}

struct Parser {
    body: TableBody,
    faults: Vec<Diagnostic>,
}

/// The words that start a statement, unless they name a state.
#[derive(Clone, Copy, PartialEq)]
enum Keyword {
    Start,
    Accept,
    Input,
    Output,
    Context,
    Error,
}

const KEYWORDS: [(&str, Keyword); 6] = [
    ("start", Keyword::Start),
    ("accept", Keyword::Accept),
    ("input", Keyword::Input),
    ("output", Keyword::Output),
    ("context", Keyword::Context),
    ("error", Keyword::Error),
];

impl Parser {
    fn statements(&mut self, mut cursor: Cursor<'_>, group: Option<GroupId>) {
        while !cursor.is_empty() {
            cursor.skip_docs();
            let outcome = if is_at_group(&cursor) {
                self.group(&mut cursor, group)
            } else {
                self.statement(cursor.until(";"), group)
            };
            self.faults.push_all(outcome.err());
        }
    }

    /// Takes the group, even if it has an error.
    fn group(
        &mut self,
        cursor: &mut Cursor<'_>,
        parent: Option<GroupId>,
    ) -> Result<(), Diagnostic> {
        let mut head = cursor.clone();
        cursor.skip_statement();
        let name = head.name("a group's name")?;
        let Some(inside) = head.group("{") else {
            let remedy = "declare the data on each of its states; the group's rows can then use it";
            return Err(head.place().error("a group has no data of its own", remedy));
        };
        if self.body.outwards(parent).count() == DEEPEST_GROUPS {
            let message = format!("groups nest deeper than the limit of {DEEPEST_GROUPS}");
            return Err(name.place.error(message, "join some of them"));
        }
        let id = GroupId(self.body.groups.len());
        self.body.groups.push(Group { name, parent, start: None });
        self.statements(inside, Some(id));
        Ok(())
    }

    fn statement(
        &mut self,
        mut cursor: Cursor<'_>,
        group: Option<GroupId>,
    ) -> Result<(), Diagnostic> {
        let place = cursor.place();
        let Some((word, keyword)) = keyword(&mut cursor) else {
            if !cursor.is_empty() {
                let row = self.row(&mut cursor, group)?;
                self.body.rows.push(row);
            }
            return Ok(());
        };
        let twice = |remedy: &str| Err(place.error(format!("`{word}` is given twice"), remedy));
        let body = &mut self.body;
        match (keyword, group) {
            (Keyword::Start, None) => body.starts.push_all(list(cursor, arm::target)?),
            (Keyword::Start, Some(group)) => {
                for start in list(cursor, arm::target)? {
                    if body.groups[group.0].start.replace(start).is_some() {
                        return Err(place.error("a group has just one start", "keep one"));
                    }
                }
            }
            (Keyword::Accept, _) => {
                let names = list(cursor, |cursor, wanted| cursor.name(wanted))?;
                body.accepting.push_all(names.into_iter().map(|name| (name, group)));
            }
            (_, Some(_)) => {
                let message = format!("`{word}` is for the whole table");
                return Err(place.error(message, "move it out of the group"));
            }
            (Keyword::Context, None) => {
                if body.context.replace(data::context(cursor)?).is_some() {
                    return twice("put all the data in one struct");
                }
            }
            (Keyword::Error, None) => {
                if body.error.replace(rust::code(&cursor, Syntax::Type, "a type")?).is_some() {
                    return twice("make one enum of all the errors");
                }
            }
            (Keyword::Input | Keyword::Output, None) => {
                let declared = declared(cursor, &mut self.faults)?;
                let slot =
                    if keyword == Keyword::Input { &mut body.input } else { &mut body.output };
                if slot.replace(declared).is_some() {
                    return twice("remove one");
                }
            }
        }
        Ok(())
    }

    fn row(&mut self, cursor: &mut Cursor<'_>, group: Option<GroupId>) -> Result<Row, Diagnostic> {
        let place = cursor.place();
        if cursor.is_at("*") {
            let remedy =
                "write `start State;`, and each row as `State: input if guard => Next do { … };`";
            return Err(cursor.expected("a state", remedy));
        }
        let subject = subject(cursor, group)?;
        let mut row = Row { subject, group, place, output: None, arms: Vec::new() };
        if !matches!(row.subject, Subject::Group) {
            row.output = arm::outputs(cursor)?;
            if !cursor.is_empty() {
                cursor.expect(":", "write a row as `State: input => Next, …;`")?;
            }
        }
        while !cursor.is_empty() {
            if is_at_next_row(cursor) {
                let message = "a row starts here, but the one before it has not ended";
                self.faults.push(cursor.place().error(message, "end each row with `;`"));
                break;
            }
            match arm::parse(cursor) {
                Ok(arm) if matches!(row.subject, Subject::Group) && arm.moment().is_none() => {
                    let remedy = "put an arm for all the group's states in its `_:` row";
                    self.faults.push(arm.place.error("expected `enter` or `exit`", remedy));
                }
                Ok(arm) => row.arms.push(arm),
                Err(fault) => self.faults.push(fault),
            }
        }
        Ok(row)
    }
}

/// Takes the statement's keyword, if it has one. At the head of a row, they are names like any other.
fn keyword(cursor: &mut Cursor<'_>) -> Option<(&'static str, Keyword)> {
    let mut after = cursor.clone();
    let (word, keyword) = KEYWORDS.into_iter().find(|(word, _)| after.eat(word))?;
    let is_keyword = match keyword {
        Keyword::Context => after.is_at_word(),
        Keyword::Error => !after.is_empty() && !continues_head(&after),
        _ => !continues_head(&after),
    };
    if is_keyword {
        *cursor = after;
    }
    is_keyword.then_some((word, keyword))
}

/// Whether the word just before the cursor is a state's name, at the head of its row.
fn continues_head(after: &Cursor<'_>) -> bool {
    let mut ahead = after.clone();
    ahead.group("(");
    is_at_colon(&ahead) || ahead.is_at("/") || ahead.is_at("|")
}

fn is_at_colon(cursor: &Cursor<'_>) -> bool {
    cursor.is_at(":") && !cursor.is_at("::")
}

/// Whether a name and then braces stand here, with no colon after them.
fn is_at_group(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    if ahead.is_at("input") || ahead.is_at("output") || ahead.is_at("_") || ahead.word().is_none() {
        return false;
    }
    ahead.group("(");
    ahead.group("{").is_some() && !is_at_colon(&ahead)
}

fn is_at_next_row(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    ahead.word().is_some() && is_at_colon(&ahead)
}

/// What follows `input` or `output`.
fn declared(mut cursor: Cursor<'_>, faults: &mut Vec<Diagnostic>) -> Result<Declared, Diagnostic> {
    let Some(inside) = cursor.group("{") else {
        return rust::whole_type(cursor).map(Declared::Type);
    };
    if !cursor.is_empty() {
        faults.push(cursor.expected("`;`", "end each statement with `;`"));
    }
    data::variants(inside).map(Declared::Variants)
}

/// The states after `start` or `accept`.
fn list<T>(
    mut cursor: Cursor<'_>,
    state: fn(&mut Cursor<'_>, &str) -> Result<T, Diagnostic>,
) -> Result<Vec<T>, Diagnostic> {
    let mut states = vec![state(&mut cursor, "a state")?];
    while cursor.eat(",") && !cursor.is_empty() {
        states.push(state(&mut cursor, "a state")?);
    }
    if cursor.is_empty() {
        Ok(states)
    } else {
        Err(cursor.expected("`,` or `;`", "end each statement with `;`"))
    }
}

/// Takes the names at the head of a row.
fn subject(cursor: &mut Cursor<'_>, group: Option<GroupId>) -> Result<Subject, Diagnostic> {
    if cursor.eat("_") {
        return Ok(Subject::Defaults);
    }
    // `enter / Output: arms` is the row of a Moore state, and outside a group so is `enter / Output`.
    if let Some((_, after)) = arm::hook_keyword(cursor) {
        let mut rest = after.clone();
        let is_row = arm::outputs(&mut rest).is_ok() && is_at_colon(&rest);
        if group.is_some() && !is_row {
            return Ok(Subject::Group);
        }
        if after.is_at("do") && group.is_none() {
            let message =
                format!("{} belongs to a state or a group", quoted(&cursor.rest()[0].text));
            let remedy =
                "put it in a state's row, or put the rows in a group: `Name { start First; … }`";
            return Err(cursor.place().error(message, remedy));
        }
    }
    let mut heads: Vec<Variant> = Vec::new();
    while heads.is_empty() || cursor.eat("|") {
        heads.push(data::state(cursor)?);
    }
    Ok(Subject::Named(heads))
}
