//! What a parser gives, as `run` prints it.

use serde_json::{Map, Value, json};

pub enum Item<'a> {
    /// Its name, and each field's.
    Message(&'a str, Vec<(&'a str, Content)>),
    Skipped,
    Fault(Fault<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fault<'a> {
    NoMatch,
    TooLong,
    /// With the name of the field.
    Value(&'a str),
}

/// What stands for a field's value.
pub enum Content {
    Absent,
    /// Its group's.
    Bytes(Vec<u8>),
    /// A binary integer, in decimal.
    Number(String),
    Turns(Vec<Content>),
}

impl Item<'_> {
    /// `Signal level="21" errors=none`
    pub fn to_line(&self) -> String {
        match self {
            Item::Message(name, fields) => {
                let fields =
                    fields.iter().map(|(name, content)| format!(" {name}={}", content.to_text()));
                format!("{name}{}", fields.collect::<String>())
            }
            Item::Skipped | Item::Fault(Fault::NoMatch) => "<error>".into(),
            Item::Fault(Fault::TooLong) => "<error:too-long>".into(),
            Item::Fault(Fault::Value(field)) => format!("<error:value> {field}"),
        }
    }

    pub fn to_json(&self) -> Value {
        match self {
            Item::Message(name, fields) => {
                let fields =
                    fields.iter().map(|(name, content)| (name.to_string(), content.to_json()));
                json!({ "message": name, "fields": fields.collect::<Map<_, _>>() })
            }
            Item::Skipped | Item::Fault(Fault::NoMatch) => json!({ "error": "NoMatch" }),
            Item::Fault(Fault::TooLong) => json!({ "error": "TooLong" }),
            Item::Fault(Fault::Value(field)) => json!({ "error": "Value", "field": field }),
        }
    }
}

impl Content {
    fn to_text(&self) -> String {
        match self {
            Content::Absent => "none".into(),
            Content::Bytes(bytes) => match str::from_utf8(bytes) {
                Ok(text) => format!("{text:?}"),
                Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
            },
            Content::Number(digits) => digits.clone(),
            Content::Turns(turns) => {
                format!("[{}]", turns.iter().map(Content::to_text).collect::<Vec<_>>().join(", "))
            }
        }
    }

    fn to_json(&self) -> Value {
        match self {
            Content::Absent => Value::Null,
            Content::Bytes(bytes) => {
                str::from_utf8(bytes).map_or_else(|_| json!({ "bytes": bytes }), Value::from)
            }
            Content::Number(digits) => digits.as_str().into(),
            Content::Turns(turns) => turns.iter().map(Content::to_json).collect(),
        }
    }
}
