//! The way in from `build.rs`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use automata_core::files::Options;
use automata_core::{Dfa, Table, Transducer};

use crate::Error;
use crate::compilation::{Compilation, to_source};
use crate::output::write_if_changed;

/// Generates Rust from `build.rs`.
///
/// ```no_run
/// // build.rs
/// automata_codegen::Builder::new().file("machines.fsm").build()?;
/// # Ok::<(), automata_codegen::Error>(())
/// ```
///
/// The crate then has `include!(concat!(env!("OUT_DIR"), "/machines.rs"));`.
///
/// ```
/// use automata_codegen::Builder;
/// use automata_core::{Budget, Regex};
///
/// let source = Builder::new()
///     .regex("Digits", "[0-9]+")
///     .spec(r#"pub dfa Pair = "(?&Digits),(?&Digits)";"#)
///     .dfa("Word", &Regex::new("[a-z]+")?.to_dfa(Budget::default())?)
///     .to_source()?;
/// assert!(source.contains("pub struct Pair;"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    inputs: Vec<Input>,
    out_file: Option<PathBuf>,
}

#[derive(Clone, Debug)]
enum Input {
    File(PathBuf),
    Spec(String),
    Regex { name: String, pattern: String },
    Table { name: String, table: Table },
}

impl Builder {
    /// A builder with no inputs.
    pub fn new() -> Builder {
        Builder::default()
    }

    /// Adds a spec file, or a table file as a machine named after it.
    pub fn file(self, path: impl AsRef<Path>) -> Builder {
        self.with(Input::File(path.as_ref().into()))
    }

    /// Adds the text of a spec.
    pub fn spec(self, text: impl Into<String>) -> Builder {
        self.with(Input::Spec(text.into()))
    }

    /// Adds a public recognizer for a regex.
    pub fn regex(self, name: impl Into<String>, pattern: impl Into<String>) -> Builder {
        self.with(Input::Regex { name: name.into(), pattern: pattern.into() })
    }

    /// Adds a public machine for a table. A transducer with gaps is partial.
    pub fn table(self, name: impl Into<String>, table: &Table) -> Builder {
        self.with(Input::Table { name: name.into(), table: table.clone() })
    }

    /// Adds a public recognizer.
    pub fn dfa(self, name: impl Into<String>, dfa: &Dfa) -> Builder {
        self.table(name, &Table::from_dfa(dfa))
    }

    /// Adds a public Mealy or Moore machine. One with gaps is partial.
    pub fn transducer(self, name: impl Into<String>, transducer: &Transducer) -> Builder {
        self.table(name, &Table::from_transducer(transducer))
    }

    /// Writes everything to one file. A relative path starts at `$OUT_DIR`.
    pub fn out_file(self, path: impl AsRef<Path>) -> Builder {
        Builder { out_file: Some(path.as_ref().into()), ..self }
    }

    fn with(mut self, input: Input) -> Builder {
        self.inputs.push(input);
        self
    }

    /// The source for all inputs together.
    pub fn to_source(&self) -> Result<String, Error> {
        to_source(&compile(&self.inputs).finish()?.machines)
    }

    /// Writes the source into `$OUT_DIR`, and tells cargo to run again when a file that was read
    /// changes. A file `x.fsm` gives `x.rs`, and all other inputs go to `machines.rs`.
    pub fn build(&self) -> Result<(), Error> {
        let mut outputs: BTreeMap<PathBuf, Vec<&Input>> = BTreeMap::new();
        for input in &self.inputs {
            let own = match input {
                Input::File(path) => {
                    Path::new(path.file_name().unwrap_or_default()).with_extension("rs")
                }
                _ => "machines.rs".into(),
            };
            outputs.entry(self.out_file.clone().unwrap_or(own)).or_default().push(input);
        }
        for (name, inputs) in outputs {
            let folder = std::env::var_os("OUT_DIR").or(name.is_absolute().then(Default::default));
            let folder = folder.ok_or_else(|| {
                Error::new("OUT_DIR is not set", "call `build` from build.rs, or use `to_source`")
            })?;
            let compilation = compile(inputs);
            compilation
                .files_read()
                .iter()
                .for_each(|path| println!("cargo::rerun-if-changed={}", path.display()));
            let compiled = compilation.finish()?;
            for line in
                compiled.notes.iter().chain(&compiled.warnings).flat_map(|text| text.lines())
            {
                println!("cargo::warning={line}");
            }
            let path = Path::new(&folder).join(name);
            write_if_changed(&path, &to_source(&compiled.machines)?).map_err(|error| {
                let message = format!("cannot write `{}`: {error}", path.display());
                Error::new(message, "check that its folder exists")
            })?;
        }
        Ok(())
    }
}

fn compile<'a>(inputs: impl IntoIterator<Item = &'a Input>) -> Compilation {
    let mut compilation = Compilation::default();
    for input in inputs {
        match input {
            Input::File(path) => compilation.file(path, &Options::default()),
            Input::Spec(text) => compilation.spec(text),
            Input::Regex { name, pattern } => compilation.regex(name, pattern),
            Input::Table { name, table } => compilation.table(name, table.clone()),
        }
    }
    compilation
}
