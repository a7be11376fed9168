use std::ffi::OsString;
use std::io::{self, BufRead, Write};
use std::ops::Range;

use automata_codegen::internal::{Body, LexerBody, Logic, Machine, Matcher, Munching};
use automata_core::context::Fault;
use automata_core::sequential::{Run, Sequential};
use automata_core::{Domain, Symbol, Table, shorten, workbench};
use serde_json::{Value, json};

use super::{Outcome, messages};
use crate::console;
use crate::failure::Failure;
use crate::groups::{Finder, Found};
use crate::machine::{self, Inline};
use crate::parsing::{Interpreter, Item};
use crate::pipe::UntilClosed;
use crate::word::{self, Word};

#[derive(clap::Args)]
#[command(override_usage = "automata run [OPTIONS] <MACHINE> [INPUT]...")]
pub struct Arguments {
    /// FILE or FILE:Name unless -e or -x is given, then the inputs. Part named events with spaces
    #[arg(value_name = "ARGUMENT")]
    positional: Vec<OsString>,
    #[command(flatten)]
    machine: Inline,
    /// Show each step, in the table's own state names
    #[arg(long)]
    trace: bool,
    /// Answer in JSON, and read each line of stdin as a JSON string or array of names
    #[arg(long)]
    json: bool,
    /// Take all of stdin as one stream: find a parser's messages, or filter it through a transducer
    #[arg(long, conflicts_with = "trace")]
    stream: bool,
}

struct Reply {
    is_yes: bool,
    text: String,
    json: Value,
}

pub fn run(arguments: &Arguments, out: &mut dyn Write) -> Outcome {
    let (given, inputs) = arguments.machine.split(&arguments.positional)?;
    let machine = arguments.machine.reading.load(&given)?.one()?.without_failures();
    if arguments.stream {
        return stream(&machine, inputs, arguments.json, out);
    }
    let interpreter = match &machine.body {
        Body::Parser(body) => Some(messages::interpreter(&machine, body)?),
        _ => None,
    };
    // A counted field can hold any bytes, whatever the patterns around it read.
    let domain = if interpreter.is_some() { &Domain::Bytes } else { machine.domain() };
    let traced = arguments.trace.then(|| traced_table(&machine)).transpose()?;
    let finder = Finder::of(&machine)?;
    if matches!(&machine.body, Body::Lexer(body) if body.has_values()) {
        console::note(
            "values are made by Rust, which `run` cannot evaluate, so it gives only the tokens' names",
        );
    }
    if matches!(&machine.body, Body::Lexer(body) if body.has_extensions()) {
        console::note("`run` cannot evaluate `extend`, so it stops at a token that has one");
    }
    if matches!(&machine.body, Body::Transducer(body) if body.has_rust()) {
        console::note(
            "`run` cannot evaluate Rust, so it leaves out data and actions, and stops at a guard",
        );
    }
    let mut all_yes = true;
    let mut answer = |word: Word, out: &mut dyn Write| -> Result<(), Failure> {
        let reply = match finder.as_ref().filter(|_| word.unknown.is_none()) {
            Some(finder) => reply_with_groups(&machine, &finder.matches(&word.to_bytes(domain))),
            None => reply(&machine, interpreter.as_ref(), &word)?,
        };
        all_yes &= reply.is_yes;
        for line in traced
            .as_ref()
            .map(|table| workbench::trace(table, &word.symbols))
            .transpose()?
            .unwrap_or_default()
        {
            if arguments.json { console::line(&line) } else { writeln!(out, "  {line}")? }
        }
        Ok(if arguments.json {
            writeln!(out, "{}", reply.json)
        } else {
            writeln!(out, "{}", reply.text)
        }?)
    };

    let outcome = if inputs.is_empty() {
        answer_lines(domain, arguments.json, out, &mut answer)
    } else {
        let mut words =
            inputs.iter().map(|input| Word::from_bytes(domain, input.as_encoded_bytes()));
        words.try_for_each(|word| answer(word, &mut UntilClosed(out)))
    };
    match outcome {
        // Stdin may never end, so a closed pipe stops the work. The answers so far still stand.
        Ok(()) | Err(Failure::ClosedPipe) => Ok(all_yes.into()),
        Err(failure) => Err(failure),
    }
}

/// Calls `answer` with each line of stdin.
fn answer_lines(
    domain: &Domain,
    is_json: bool,
    out: &mut dyn Write,
    answer: &mut impl FnMut(Word, &mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut stdin = io::BufReader::new(io::stdin().lock());
    for number in 1.. {
        // Whoever writes the next line may be waiting for the last answer.
        if stdin.buffer().is_empty() {
            out.flush()?;
        }
        let mut line = Vec::new();
        if stdin.read_until(b'\n', &mut line)? == 0 {
            break;
        }
        let line = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(&line);
        let line = line.strip_prefix("\u{FEFF}".as_bytes()).filter(|_| number == 1).unwrap_or(line);
        if !is_json {
            answer(Word::from_bytes(domain, line), out)?;
        } else if !line.trim_ascii().is_empty() {
            answer(parse_json(domain, line, number)?, out)?;
        }
    }
    Ok(())
}

fn stream(machine: &Machine, inputs: &[OsString], is_json: bool, out: &mut dyn Write) -> Outcome {
    if !inputs.is_empty() {
        return Err(Failure::new(
            "--stream reads stdin, and takes no inputs",
            "redirect a file into it with `<`",
        ));
    }
    if let Body::Parser(body) = &machine.body {
        return messages::stream(machine, body, is_json, out);
    }
    if is_json {
        return Err(Failure::new(
            "--stream gives JSON only for a parser's messages",
            "leave out --json",
        ));
    }
    let gap = crate::stream::filter(machine, &mut io::stdin().lock(), out)?;
    gap.iter().for_each(|offset| {
        console::note(&format!("the table has no arm for the input at byte {offset}"))
    });
    Ok(gap.is_none().into())
}

fn traced_table(machine: &Machine) -> Result<Table, Failure> {
    match machine.body {
        Body::Recognizer(_) | Body::Transducer(_) => machine::table(machine),
        _ => Err(Failure::new(
            format!("a {} has no single run to trace", machine::kind(machine)),
            "leave out --trace",
        )),
    }
}

fn parse_json(domain: &Domain, line: &[u8], number: usize) -> Result<Word, Failure> {
    let word = serde_json::from_slice(line).ok().and_then(|value| Word::from_json(domain, &value));
    word.ok_or_else(|| {
        Failure::new(
            format!("<stdin>:{number}: expected a JSON string or an array of names"),
            "write \"ab\" or [\"Coin\", \"Push\"]",
        )
    })
}

fn reply_with_groups(machine: &Machine, matches: &[Found<'_>]) -> Reply {
    let lines: Vec<_> = matches.iter().map(Found::to_line).collect();
    let (text, json) = match (&machine.body, matches) {
        (Body::Recognizer(_), []) => ("reject".into(), false.into()),
        (Body::Recognizer(_), [whole, ..]) => (format!("accept {}", lines[0]), whole.to_json()),
        (_, []) => ("no match".into(), json!([])),
        _ => (lines.join("; "), matches.iter().map(Found::to_json).collect()),
    };
    Reply { is_yes: !matches.is_empty(), text, json }
}

fn reply_with_message(item: &Item<'_>) -> Reply {
    Reply { is_yes: matches!(item, Item::Message(..)), text: item.to_line(), json: item.to_json() }
}

fn reply(
    machine: &Machine,
    parser: Option<&Interpreter<'_>>,
    word: &Word,
) -> Result<Reply, Failure> {
    if let Some(name) = &word.unknown {
        console::note(&format!("`{}` is not one of the machine's inputs", shorten(name)));
    }
    let in_bytes = |span: Range<usize>| (word.offsets[span.start], word.offsets[span.end]);
    Ok(match &machine.body {
        Body::Rewrite(_) => {
            let mut output = Vec::new();
            crate::stream::filter(machine, &mut &word.to_bytes(&Domain::Bytes)[..], &mut output)?;
            let domain = if str::from_utf8(&output).is_ok() { Domain::Text } else { Domain::Bytes };
            let symbols = Word::from_bytes(&domain, &output).symbols;
            Reply {
                is_yes: true,
                text: word::to_line(&domain, &symbols),
                json: word::to_json(&domain, &symbols),
            }
        }
        Body::Recognizer(body) => {
            let is_yes = word.unknown.is_none() && body.dfa.accepts(&word.symbols);
            Reply {
                is_yes,
                text: if is_yes { "accept" } else { "reject" }.into(),
                json: is_yes.into(),
            }
        }
        Body::Transducer(body) => {
            let outputs = match &body.logic {
                _ if word.unknown.is_some() => None,
                Logic::Plain(transducer) => transducer.transduce(&word.symbols),
                Logic::Guarded(_) => up_to_a_guard(
                    &Sequential::of_table(&body.to_table(), machine.budget)?,
                    &word.symbols,
                )?,
            };
            match outputs {
                Some(outputs) => {
                    let domain = body.outputs();
                    Reply {
                        is_yes: true,
                        text: word::to_line(domain, &outputs),
                        json: word::names(domain, &outputs).into(),
                    }
                }
                None => Reply {
                    is_yes: false,
                    text: "reject: the table has no arm for an input".into(),
                    json: Value::Null,
                },
            }
        }
        Body::Search(body) => {
            let matches = match &body.matcher {
                Matcher::Dfa(searcher) => searcher.matches(&word.symbols),
                Matcher::Program(program) => {
                    program.matches(&word.symbols).into_iter().map(|found| found.span).collect()
                }
            };
            let spans: Vec<_> = matches.into_iter().map(in_bytes).collect();
            let text: Vec<_> = spans.iter().map(|(start, end)| format!("{start}..{end}")).collect();
            Reply {
                is_yes: !spans.is_empty(),
                text: if spans.is_empty() { "no match".into() } else { text.join(" ") },
                json: json!(spans),
            }
        }
        Body::Lexer(body) => reply_with_tokens(body, word),
        Body::Parser(_) => {
            let item =
                parser.map(|parser| parser.parse(&word.to_bytes(&Domain::Bytes))).transpose()?;
            reply_with_message(&item.unwrap_or(Item::Skipped))
        }
    })
}

/// The outputs, or none at a gap. It fails where a guard would have to be asked.
fn up_to_a_guard(machine: &Sequential, word: &[Symbol]) -> Result<Option<Vec<Symbol>>, Failure> {
    let mut outputs = Vec::new();
    let mut run = Run::new(machine, &mut outputs);
    for &symbol in word {
        let Some(step) = machine::only_step(run.steps_on(symbol))? else { return Ok(None) };
        run.take(step, symbol, &mut outputs);
    }
    Ok(run.finish(&mut outputs).then_some(outputs))
}

fn reply_with_tokens(body: &LexerBody, word: &Word) -> Reply {
    let mut found = match &body.lexer {
        Munching::Contextual(lexer) => lexer.tokens(&word.symbols, body.max_depth),
        Munching::Plain(lexer) => {
            let tokens = lexer.tokens(&word.symbols).into_iter();
            tokens.map(|(rule, span)| (rule.ok_or(Fault::NoMatch), span)).collect()
        }
    };
    let names = body.token_names();
    let extension = found.iter().enumerate().find_map(|(position, (outcome, span))| {
        let rule = outcome.ok()?.index();
        let opener = (position, names[rule], word.offsets[span.start]);
        body.outcomes[rule].rust.extension.as_ref().map(|_| opener)
    });
    found.truncate(extension.map_or(found.len(), |(position, ..)| position));
    let (mut text, mut json) = (Vec::new(), Vec::new());
    for (outcome, span) in &found {
        let (start, end) = (word.offsets[span.start], word.offsets[span.end]);
        let Some(name) = outcome.map(|rule| names[rule.index()]).transpose() else { continue };
        let label = name.unwrap_or_else(|fault| match fault {
            Fault::NoMatch => "<error>",
            Fault::TooDeep => "<error:too-deep>",
            Fault::NothingToPop => "<error:nothing-to-pop>",
            Fault::Unclosed => "<error:unclosed>",
        });
        text.push(format!("{label}@{start}..{end}"));
        json.push(json!([name.ok(), start, end]));
    }
    if let Some((_, name, start)) = extension {
        let name = name.unwrap_or("skip");
        text.push(format!("{name}@{start}..?"));
        json.push(json!([name, start, null]));
    }
    Reply {
        is_yes: found.iter().all(|token| token.0.is_ok()),
        text: text.join(" "),
        json: json.into(),
    }
}
