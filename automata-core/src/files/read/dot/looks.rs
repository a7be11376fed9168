//! How Graphviz draws a node or an edge, as far as that tells what it is for.

use super::syntax::{Attributes, Line, Node, Value};

impl Attributes {
    fn has_style(&self, wanted: &[&str]) -> bool {
        self.text("style").split(',').any(|style| wanted.contains(&style.trim()))
    }

    fn is_zero(&self, name: &str) -> bool {
        self.text(name).parse() == Ok(0.0)
    }

    fn is_invisible(&self) -> bool {
        self.has_style(&["invis", "invisible"])
    }

    fn is_transparent(&self) -> bool {
        let color = self.text("color").to_lowercase();
        let has_no_alpha = color.starts_with('#') && color.len() == 9 && color.ends_with("00");
        has_no_alpha || matches!(&*color, "transparent" | "none" | "invis")
    }

    /// Whether the outline or the line would not show on a white page.
    fn has_no_ink(&self) -> bool {
        let is_white = matches!(&*self.text("color").to_lowercase(), "white" | "#ffffff" | "#fff");
        is_white || self.is_transparent() || self.is_zero("penwidth")
    }
}

impl Node {
    fn shape(&self) -> String {
        self.attributes.text("shape").to_lowercase()
    }

    pub(super) fn is_accepting(&self) -> bool {
        self.shape().starts_with("double") || self.attributes.text("peripheries") == "2"
    }

    /// Whether it is drawn as a dot, or not at all.
    pub(super) fn is_blank(&self) -> bool {
        self.shape() == "point" || self.attributes.is_invisible() || self.name.is_empty()
    }

    /// Whether it lacks the outline that a state has.
    pub(super) fn has_no_outline(&self) -> bool {
        let attributes = &self.attributes;
        let has_no_size = attributes.is_zero("width") || attributes.is_zero("height");
        self.is_blank()
            || matches!(&*self.shape(), "none" | "plaintext" | "plain" | "note")
            || attributes.has_no_ink()
            || attributes.is_zero("peripheries")
            || (has_no_size && attributes.text("label").is_empty())
    }

    /// The text that it was given to show, if it shows any.
    pub(super) fn caption(&self) -> Option<&str> {
        let label = self.attributes.text("label");
        Some(label).filter(|label| !self.is_blank() && !matches!(*label, "" | "\\N"))
    }
}

impl Line {
    pub(super) fn label(&self) -> Option<&Value> {
        let names = ["symbols", "label", "xlabel", "taillabel", "headlabel", "texlbl"];
        names.iter().filter_map(|name| self.attributes.get(name)).find(|it| !it.text.is_empty())
    }

    /// A white line with a label is taken to be on a dark page.
    pub(super) fn is_drawn(&self) -> bool {
        let attributes = &self.attributes;
        let is_faint = attributes.has_no_ink() && self.label().is_none();
        !(attributes.is_invisible() || attributes.is_transparent() || is_faint)
    }

    /// Its source and its target, by the way that its arrow points.
    pub(super) fn ends(&self) -> (usize, usize) {
        match self.attributes.text("dir") {
            "back" => (self.head, self.tail),
            _ => (self.tail, self.head),
        }
    }

    pub(super) fn has_one_direction(&self) -> bool {
        matches!(self.attributes.text("dir"), "" | "forward" | "back")
    }

    /// Whether it is drawn as the line to a remark is: broken, or with no arrow.
    pub(super) fn is_leader(&self) -> bool {
        let arrow = if self.attributes.text("dir") == "back" { "arrowtail" } else { "arrowhead" };
        self.attributes.has_style(&["dotted", "dashed"])
            || self.attributes.text(arrow) == "none"
            || self.attributes.text("dir") == "none"
    }
}
