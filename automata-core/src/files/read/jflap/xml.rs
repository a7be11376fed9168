//! A small tree over quick-xml's events. No entity is expanded but XML's own five.

use quick_xml::Reader;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use crate::files::read::quoted;
use crate::files::{FileError, Position};

const MAX_NESTING: usize = 64;
const MAX_ATTRIBUTES: usize = 64;

pub(super) struct Element {
    pub(super) name: String,
    pub(super) attributes: Vec<(String, String)>,
    pub(super) text: String,
    pub(super) children: Vec<Element>,
    pub(super) at: Position,
}

impl Element {
    fn new(name: &str, at: Position) -> Element {
        Element {
            name: name.into(),
            attributes: Vec::new(),
            text: String::new(),
            children: Vec::new(),
            at,
        }
    }

    pub(super) fn child(&self, name: &str) -> Option<&Element> {
        self.children.iter().find(|child| child.name == name)
    }

    pub(super) fn children_named(&self, name: &str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(super) fn text_of(&self, child: &str) -> &str {
        self.child(child).map_or("", |child| &child.text)
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }
}

/// The document as an element, whose text is the comments outside the root.
pub(super) fn parse(text: &str) -> Result<Element, FileError> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut current, mut parents) = (Element::new("", Position::START), Vec::new());
    let (mut at, mut offset) = (Position::START, 0);
    loop {
        let reached = text.floor_char_boundary(reader.buffer_position() as usize).max(offset);
        at = at.after(&text[offset..reached]);
        offset = reached;
        let malformed = |cause: &dyn ToString| {
            at.error(
                format!("malformed XML: {}", crate::shorten(&cause.to_string())),
                "save the file again from JFLAP",
            )
        };
        match reader.read_event().map_err(|error| malformed(&error))? {
            Event::Start(_) if parents.len() == MAX_NESTING => {
                return Err(malformed(&format!(
                    "it nests deeper than the limit of {MAX_NESTING} levels"
                )));
            }
            Event::Start(tag) => {
                let element = open(&tag, at).map_err(|error| malformed(&error))?;
                parents.push(std::mem::replace(&mut current, element));
            }
            Event::End(_) => {
                let parent = parents.pop().ok_or_else(|| malformed(&"this closes nothing"))?;
                let finished = std::mem::replace(&mut current, parent);
                current.children.push(finished);
            }
            Event::Text(part) if !parents.is_empty() => current.text.push_str(&part),
            Event::CData(part) => current.text.push_str(&part),
            Event::Comment(part) if parents.is_empty() => {
                current.text.push_str(&format!("{}\n", &*part))
            }
            Event::GeneralRef(entity) => {
                let name = &*entity;
                let character =
                    entity.resolve_char_ref().map_err(|error| malformed(&error))?.map(String::from);
                let expansion = character.or(resolve_xml_entity(name).map(String::from));
                let refusal = || {
                    at.error(
                        format!("the entity {} is not expanded", quoted(name)),
                        "write its text out",
                    )
                };
                current.text.push_str(&expansion.ok_or_else(refusal)?);
            }
            Event::Eof if parents.is_empty() => return Ok(current),
            Event::Eof => {
                return Err(malformed(&format!("the file ends inside <{}>", current.name)));
            }
            _ => {}
        }
    }
}

fn open(tag: &BytesStart<'_>, at: Position) -> Result<Element, quick_xml::Error> {
    let mut element = Element::new(tag.name().as_ref(), at);
    for attribute in tag.attributes().take(MAX_ATTRIBUTES) {
        let attribute = attribute?;
        let value = quick_xml::escape::unescape(&attribute.value)?.into_owned();
        element.attributes.push((attribute.key.as_ref().into(), value));
    }
    Ok(element)
}
