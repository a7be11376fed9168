//! `include` and `load`: the files that a spec reads.

use std::path::{Path, PathBuf};

use automata_core::files::{self, Format, Labels, Options};
use automata_core::gather::PushAll;
use automata_core::{Table, TableKind};

use crate::diagnostic::{Diagnostic, Place, quoted, suggestion};
use crate::interface::token::Name;
use crate::spec::ast::{Argument, Expression, Literal, Value};

const MAX_INCLUDE_DEPTH: usize = 32;

pub(super) struct Files {
    /// Where paths start. It is left out of messages, so that they read alike on every machine.
    root: PathBuf,
    /// The spec files being read, outermost first.
    open_specs: Vec<OpenSpec>,
    finished_specs: Vec<PathBuf>,
    /// Every file that was read, for cargo to watch.
    pub(super) read: Vec<PathBuf>,
    /// What was assumed about a file, for the user to see.
    pub(super) notes: Vec<String>,
}

struct OpenSpec {
    identity: PathBuf,
    /// Where the paths inside it start, from the root.
    folder: PathBuf,
}

/// A file's bytes, and its start as messages name it.
struct File {
    bytes: Vec<u8>,
    shown: PathBuf,
    identity: PathBuf,
    start: Place,
}

impl Files {
    pub(super) fn new(root: PathBuf) -> Files {
        Files {
            root,
            open_specs: Vec::new(),
            finished_specs: Vec::new(),
            read: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// The text of a spec file and its start, unless it has been read before. Paths then start
    /// at its folder, until [`Files::leave_spec`].
    pub(super) fn enter_spec(
        &mut self,
        path: &Path,
        named_at: &Place,
    ) -> Result<Option<(String, Place)>, Diagnostic> {
        let file = self.open(path, named_at)?;
        if self.open_specs.iter().any(|spec| spec.identity == file.identity) {
            return Err(named_at.error(
                format!("{} includes itself", shown(&file.shown)),
                "move what the files share into another",
            ));
        }
        if self.open_specs.len() == MAX_INCLUDE_DEPTH {
            return Err(named_at.error(
                format!("includes nest deeper than the limit of {MAX_INCLUDE_DEPTH} levels"),
                "include the files from one place",
            ));
        }
        if self.finished_specs.contains(&file.identity) {
            return Ok(None);
        }
        let (text, note) =
            files::decode(&file.bytes, None).map_err(|error| file.start.file_error(error))?;
        self.note(&file, note);
        let folder = file.shown.parent().map(Path::to_owned).unwrap_or_default();
        self.open_specs.push(OpenSpec { identity: file.identity, folder });
        Ok(Some((text, file.start)))
    }

    pub(super) fn leave_spec(&mut self) {
        self.finished_specs.push_all(self.open_specs.pop().map(|spec| spec.identity));
    }

    pub(super) fn load(
        &mut self,
        function: &Name,
        arguments: &[Argument],
    ) -> Result<Table, Diagnostic> {
        let Some((Argument { key: None, value: Expression::Literal(path) }, settings)) =
            arguments.split_first()
        else {
            return Err(function
                .place
                .error("`load` takes a path", "write `load(\"machine.csv\")`"));
        };
        let mut options = Options::default();
        settings.iter().try_for_each(|setting| set_option(&mut options, setting))?;
        self.read_table_file(path_of(path)?, &options, &path.place)
    }

    pub(super) fn read_table_file(
        &mut self,
        path: &Path,
        options: &Options,
        named_at: &Place,
    ) -> Result<Table, Diagnostic> {
        let format = Format::of(path).ok_or_else(|| {
            named_at.error(
                format!("{} is not a table file", shown(path)),
                "the endings are csv, tsv, md, dot, gv and jff; a spec is read with `include`",
            )
        })?;
        let file = self.open(path, named_at)?;
        self.read_table(&file, format, options)
    }

    #[cfg(feature = "formats")]
    fn read_table(
        &mut self,
        file: &File,
        format: Format,
        options: &Options,
    ) -> Result<Table, Diagnostic> {
        let loaded = files::read_table(&file.bytes, format, options)
            .map_err(|error| file.start.file_error(error))?;
        self.note(file, loaded.notes);
        Ok(loaded.table)
    }

    #[cfg(not(feature = "formats"))]
    fn read_table(&mut self, file: &File, _: Format, _: &Options) -> Result<Table, Diagnostic> {
        Err(file.start.error(
            "reading a table file needs the cargo feature `formats`",
            "add `features = [\"formats\"]` to the dependency",
        ))
    }

    fn open(&mut self, path: &Path, named_at: &Place) -> Result<File, Diagnostic> {
        let name = self.open_specs.last().map_or(path.to_owned(), |spec| spec.folder.join(path));
        let full = self.root.join(&name);
        let bytes = files::read_bytes(&full).map_err(|error| {
            let remedy = "a path starts at the file that names it, or else at the crate's root or the current folder";
            // The kind reads alike on every system, where the error's own text does not.
            let cause = match error.kind() {
                std::io::ErrorKind::NotFound => "there is no such file".into(),
                other => other.to_string(),
            };
            named_at.error(format!("cannot read {}: {cause}", shown(&name)), remedy)
        })?;
        let identity = full.canonicalize().unwrap_or(full.clone());
        if !self.read.contains(&full) {
            self.read.push(full);
        }
        Ok(File { bytes, start: named_at.file_start(&name), shown: name, identity })
    }

    fn note(&mut self, file: &File, notes: impl IntoIterator<Item = String>) {
        self.notes
            .push_all(notes.into_iter().map(|note| format!("{}: {note}", file.shown.display())));
    }
}

/// The end of a path says more than its start.
fn shown(path: &Path) -> String {
    let text = automata_core::excerpt::printable(&path.to_string_lossy());
    let start = text.char_indices().rev().nth(200).map_or(0, |(at, _)| at);
    format!("`{}{}`", if start > 0 { "…" } else { "" }, &text[start..])
}

pub(super) fn path_of(literal: &Literal) -> Result<&Path, Diagnostic> {
    match &literal.value {
        Value::Text(path) => Ok(Path::new(path)),
        _ => Err(literal.place.error("expected a path in quotes", "write it as a string")),
    }
}

fn set_option(options: &mut Options, Argument { key, value }: &Argument) -> Result<(), Diagnostic> {
    const KEYS: [&str; 6] = ["kind", "start", "labels", "sinks", "table", "encoding"];
    let all = "the options are kind, start, labels, sinks, table and encoding";
    let (Some(key), Expression::Literal(literal)) = (key, value) else {
        return Err(value.place().error("expected an option, as in `start = \"q0\"`", all));
    };
    let unfit = |remedy: &str| {
        literal.place.error(format!("this is not a value for {}", quoted(&key.text)), remedy)
    };
    match (&*key.text, &literal.value) {
        ("start", Value::Text(name) | Value::Name(name)) => options.start = Some(name.clone()),
        ("encoding", Value::Text(name)) => options.encoding = Some(name.clone()),
        ("kind", Value::Text(word) | Value::Name(word)) => {
            options.kind = Some(
                TableKind::named(word)
                    .ok_or_else(|| unfit("write dfa, nfa, twoway, mealy or moore"))?,
            );
        }
        ("labels", Value::Text(word) | Value::Name(word)) => {
            options.labels =
                Some(Labels::named(word).ok_or_else(|| unfit("write names, lists or strings"))?);
        }
        ("sinks", Value::Bool(sinks)) => options.sinks = *sinks,
        ("table", Value::Integer(number, _)) => {
            options.table = Some(usize::try_from(*number).unwrap_or(0))
        }
        (known, _) if KEYS.contains(&known) => {
            return Err(unfit("`sinks` takes a bool, `table` a number, and the others a string"));
        }
        (other, _) => {
            return Err(key
                .place
                .error(format!("unknown option {}", quoted(other)), suggestion(other, KEYS, all)));
        }
    }
    Ok(())
}
