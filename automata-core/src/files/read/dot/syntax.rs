//! The DOT language, as far as nodes, edges and their attributes.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::files::{FileError, Position};

const MAX_NESTING: usize = 64;
/// `{a b} -> {c d}` multiplies, and so does a long default label, so the file's size bounds neither.
const MAX_EXPANDED_BYTES: usize = 256 << 20;
const BYTES_PER_ITEM: usize = 256;

/// The attributes that say something about a machine. Others are dropped.
const KEPT: [&str; 18] = [
    "label",
    "xlabel",
    "headlabel",
    "taillabel",
    "texlbl",
    "symbols",
    "automata",
    "initial",
    "shape",
    "peripheries",
    "style",
    "color",
    "penwidth",
    "width",
    "height",
    "dir",
    "arrowhead",
    "arrowtail",
];

#[derive(Clone, Default)]
pub(super) struct Value {
    pub(super) text: String,
    pub(super) is_html: bool,
}

#[derive(Clone, Default)]
pub(super) struct Attributes(BTreeMap<&'static str, Value>);

impl Attributes {
    pub(super) fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    pub(super) fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", |value| value.text.trim())
    }

    fn set(&mut self, name: &str, value: Value) {
        if let Some(key) = KEPT.into_iter().find(|key| key.eq_ignore_ascii_case(name)) {
            self.0.insert(key, value);
        }
    }

    fn extend(&mut self, later: Attributes) {
        self.0.extend(later.0);
    }
}

pub(super) struct Node {
    pub(super) name: String,
    pub(super) attributes: Attributes,
    pub(super) at: Position,
}

/// An edge of the graph, between nodes given by their numbers.
pub(super) struct Line {
    pub(super) tail: usize,
    pub(super) head: usize,
    pub(super) attributes: Attributes,
    pub(super) at: Position,
}

#[derive(Default)]
pub(super) struct Graph {
    pub(super) attributes: Attributes,
    pub(super) nodes: Vec<Node>,
    pub(super) lines: Vec<Line>,
    /// The first edge that `strict` merged into an earlier one, changing its label.
    pub(super) first_merged: Option<Position>,
    /// The first list of attributes after a lone subgraph, which Graphviz ignores.
    pub(super) first_ignored: Option<Position>,
}

#[derive(Clone, Default)]
struct Defaults {
    node: Attributes,
    edge: Attributes,
}

struct Parser<'a> {
    rest: &'a str,
    at: Position,
    graph: Graph,
    numbers: HashMap<String, usize>,
    /// In a `strict` graph, the number of the one line from each tail to each head.
    strict_lines: Option<HashMap<(usize, usize), usize>>,
    expanded_bytes: usize,
}

pub(super) fn parse(text: &str) -> Result<Graph, FileError> {
    let (graph, numbers, expanded_bytes) = Default::default();
    let mut parser = Parser {
        rest: text,
        at: Position::START,
        graph,
        numbers,
        strict_lines: None,
        expanded_bytes,
    };
    parser.advance(0);
    parser.strict_lines = parser.keyword("strict").then(HashMap::new);
    if !parser.keyword("digraph") {
        return Err(parser.at.error("expected `digraph`", "a state machine is a directed graph"));
    }
    if !parser.rest.starts_with('{') {
        parser.value()?;
    }
    parser.block(Defaults::default(), 0)?;
    parser.eat(";");
    if !parser.rest.is_empty() {
        return Err(parser.at.error("something follows the graph", "keep one graph in a file"));
    }
    Ok(parser.graph)
}

impl Parser<'_> {
    /// Reads `{ … }`, and returns the nodes named in it.
    fn block(&mut self, mut defaults: Defaults, depth: usize) -> Result<Vec<usize>, FileError> {
        if depth > MAX_NESTING {
            return Err(self.at.error(
                format!("subgraphs nest deeper than the limit of {MAX_NESTING} levels"),
                "flatten them",
            ));
        }
        self.expect("{")?;
        let mut named = Vec::new();
        while !self.eat("}") {
            if self.keyword("node") {
                defaults.node.extend(self.attributes()?);
            } else if self.keyword("edge") {
                defaults.edge.extend(self.attributes()?);
            } else if self.keyword("graph") {
                let attributes = self.attributes()?;
                self.graph.attributes.extend(attributes);
            } else if !self.eat(";") && !self.eat(",") {
                named.extend(self.statement(&defaults, depth)?);
            }
        }
        // A subgraph is a set, however often it names a node.
        let mut seen = HashSet::new();
        named.retain(|&node| seen.insert(node));
        Ok(named)
    }

    fn statement(&mut self, defaults: &Defaults, depth: usize) -> Result<Vec<usize>, FileError> {
        let at = self.at;
        let mut groups = Vec::new();
        let mut has_subgraph = false;
        while groups.is_empty() || self.eat("->") {
            let is_subgraph = self.keyword("subgraph");
            if is_subgraph && !self.rest.starts_with('{') {
                self.value()?;
            }
            if is_subgraph || self.rest.starts_with('{') {
                has_subgraph = true;
                self.charge(&defaults.node)?;
                self.charge(&defaults.edge)?;
                groups.push(self.block(defaults.clone(), depth + 1)?);
                continue;
            }
            let name = self.value()?.text;
            if groups.is_empty() && self.eat("=") {
                let value = self.value()?;
                self.graph.attributes.set(&name, value);
                return Ok(Vec::new());
            }
            let mut nodes = vec![self.node(name, defaults, at)?];
            while self.eat(",") {
                let name = self.value()?.text;
                nodes.push(self.node(name, defaults, at)?);
            }
            groups.push(nodes);
        }
        let own = self.attributes()?;
        match &groups[..] {
            [_] if has_subgraph && own.0.is_empty() => {}
            [_] if has_subgraph => _ = self.graph.first_ignored.get_or_insert(at),
            [nodes] => {
                for &node in nodes {
                    self.charge(&own)?;
                    self.graph.nodes[node].attributes.extend(own.clone());
                }
            }
            _ => {}
        }
        for pair in groups.windows(2) {
            for &tail in &pair[0] {
                for &head in &pair[1] {
                    self.add_line(Line { tail, head, attributes: own.clone(), at }, defaults)?;
                }
            }
        }
        Ok(groups.concat())
    }

    fn add_line(&mut self, line: Line, defaults: &Defaults) -> Result<(), FileError> {
        let mut attributes = defaults.edge.clone();
        attributes.extend(line.attributes.clone());
        self.charge(&attributes)?;
        let next = self.graph.lines.len();
        let number = match &mut self.strict_lines {
            Some(known) => *known.entry((line.tail, line.head)).or_insert(next),
            None => next,
        };
        match self.graph.lines.get_mut(number) {
            Some(earlier) => {
                if earlier.attributes.text("label") != attributes.text("label") {
                    self.graph.first_merged.get_or_insert(line.at);
                }
                earlier.attributes.extend(line.attributes);
            }
            None => self.graph.lines.push(Line { attributes, ..line }),
        }
        Ok(())
    }

    fn node(
        &mut self,
        name: String,
        defaults: &Defaults,
        at: Position,
    ) -> Result<usize, FileError> {
        // A port only says where on the node an edge is drawn.
        while self.eat(":") {
            self.value()?;
        }
        if let Some(&number) = self.numbers.get(&name) {
            return Ok(number);
        }
        self.charge(&defaults.node)?;
        self.numbers.insert(name.clone(), self.graph.nodes.len());
        self.graph.nodes.push(Node { name, attributes: defaults.node.clone(), at });
        Ok(self.graph.nodes.len() - 1)
    }

    fn charge(&mut self, attributes: &Attributes) -> Result<(), FileError> {
        self.expanded_bytes +=
            BYTES_PER_ITEM + attributes.0.values().map(|value| value.text.len()).sum::<usize>();
        if self.expanded_bytes > MAX_EXPANDED_BYTES {
            let message =
                format!("the graph expands past the limit of {} MiB", MAX_EXPANDED_BYTES >> 20);
            return Err(self.at.error(message, "check that it is a state machine"));
        }
        Ok(())
    }

    fn attributes(&mut self) -> Result<Attributes, FileError> {
        let mut attributes = Attributes::default();
        while self.eat("[") {
            while !self.eat("]") {
                let name = self.value()?.text;
                self.expect("=")?;
                let value = self.value()?;
                attributes.set(&name, value);
                let _ = self.eat(",") || self.eat(";");
            }
        }
        Ok(attributes)
    }

    fn value(&mut self) -> Result<Value, FileError> {
        if self.rest.starts_with('"') {
            let mut text = self.string()?;
            while self.eat("+") {
                text.push_str(&self.string()?);
            }
            return Ok(Value { text, is_html: false });
        }
        let is_html = self.rest.starts_with('<');
        let length = if is_html {
            let mut depth = 0;
            let end = self.rest.find(|c| {
                depth += i64::from(c == '<') - i64::from(c == '>');
                depth == 0
            });
            end.ok_or_else(|| self.at.error("this HTML label is not closed", "close it with `>`"))?
                + 1
        } else {
            let sign = usize::from(
                self.rest.starts_with('-')
                    && self.rest[1..].starts_with(|c: char| c.is_ascii_digit() || c == '.'),
            );
            sign + self.rest[sign..].find(|c| !is_word(c)).unwrap_or(self.rest.len() - sign)
        };
        if length == 0 {
            return Err(self.unexpected("a name"));
        }
        let text = if is_html { &self.rest[1..length - 1] } else { &self.rest[..length] }.into();
        self.advance(length);
        Ok(Value { text, is_html })
    }

    fn string(&mut self) -> Result<String, FileError> {
        let mut text = String::new();
        let mut characters =
            self.rest.strip_prefix('"').ok_or_else(|| self.unexpected("a string"))?.chars();
        loop {
            match characters
                .next()
                .ok_or_else(|| self.at.error("this string is not closed", "close it with `\"`"))?
            {
                '"' => break,
                '\\' => match characters.next() {
                    Some('\n') | None => {}
                    // TeX's name for the empty word, not a line that ends and `ambda`.
                    Some('l') if characters.as_str().starts_with("ambda") => text.push_str("\\l"),
                    Some('n' | 'l' | 'r') => text.push('\n'),
                    Some(c @ ('"' | '\\')) => text.push(c),
                    Some(c) => text.extend(['\\', c]),
                },
                c => text.push(c),
            }
        }
        self.advance(self.rest.len() - characters.as_str().len());
        Ok(text)
    }

    fn keyword(&mut self, word: &str) -> bool {
        let found = (self.rest.split_at_checked(word.len())).is_some_and(|(start, after)| {
            start.eq_ignore_ascii_case(word) && !after.starts_with(is_word)
        });
        self.advance(if found { word.len() } else { 0 });
        found
    }

    fn eat(&mut self, mark: &str) -> bool {
        let found = self.rest.starts_with(mark);
        self.advance(if found { mark.len() } else { 0 });
        found
    }

    fn expect(&mut self, mark: &str) -> Result<(), FileError> {
        if self.eat(mark) { Ok(()) } else { Err(self.unexpected(&format!("`{mark}`"))) }
    }

    fn unexpected(&self, wanted: &str) -> FileError {
        let found =
            self.rest.chars().next().map_or("the end of the file".into(), |c| format!("{c:?}"));
        self.at.error(
            format!("expected {wanted}, found {found}"),
            "check the file with Graphviz's `dot`",
        )
    }

    /// Moves on by `length` bytes, and then past spaces and comments.
    fn advance(&mut self, length: usize) {
        let mut rest = self.rest[length..].trim_start();
        while let Some((opening, closing)) =
            [("//", "\n"), ("#", "\n"), ("/*", "*/")].iter().find(|pair| rest.starts_with(pair.0))
        {
            rest = rest[opening.len()..]
                .split_once(closing)
                .map_or("", |(_, after)| after.trim_start());
        }
        self.at = self.at.after(&self.rest[..self.rest.len() - rest.len()]);
        self.rest = rest;
    }
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '.' || (!c.is_ascii() && !c.is_whitespace())
}
