//! The modem's receiver as a careful author would write it: a line buffer, checked numbers, and no
//! path to a panic.

use super::{Reply, ReplyErrorKind};

pub struct Receiver {
    line: [u8; 128],
    length: usize,
    /// The header's length and the body's, once a `+IPD` header is complete.
    data: Option<(usize, u16)>,
    is_dropping: bool,
}

impl Receiver {
    pub const fn new() -> Receiver {
        Receiver { line: [0; 128], length: 0, data: None, is_dropping: false }
    }

    pub fn receive(&mut self, bytes: &mut &[u8]) -> Option<Result<Reply<'_>, ReplyErrorKind>> {
        let length = loop {
            let byte = *bytes.split_off_first()?;
            if self.is_dropping {
                self.is_dropping = byte != b'\n';
                continue;
            }
            let Some(place) = self.line.get_mut(self.length) else {
                (self.length, self.data, self.is_dropping) = (0, None, byte != b'\n');
                return Some(Err(ReplyErrorKind::TooLong));
            };
            *place = byte;
            self.length += 1;
            let line = self.line.get(..self.length)?;
            if byte == b':' && self.data.is_none() {
                self.data = data_length(line).map(|body| (line.len(), body));
            }
            match self.data {
                Some((header, body)) if line.len() < header + usize::from(body) => {}
                None if line == b"\r\n" => self.length = 0,
                None if byte != b'\n' && line != b"> " => {}
                _ => break core::mem::take(&mut self.length),
            }
        };
        let line = self.line.get(..length)?;
        Some(match self.data.take() {
            Some((header, length)) => Ok(Reply::Data { length, body: line.get(header..)? }),
            None => reply(line),
        })
    }
}

fn data_length(header: &[u8]) -> Option<u16> {
    let mut rest = header.strip_prefix(b"+IPD,")?;
    number(&mut rest, 10, "length").ok().filter(|_| rest == b":")
}

fn reply(mut rest: &[u8]) -> Result<Reply<'static>, ReplyErrorKind> {
    let rest = &mut rest;
    let reply = if take(rest, b"> ") {
        return Ok(Reply::Prompt);
    } else if take(rest, b"OK") {
        Reply::Done
    } else if take(rest, b"+CME ERROR: ") {
        Reply::Failed { code: number(rest, 10, "code")? }
    } else if take(rest, b"+CSQ: ") {
        let level = small_number(rest, "level")?;
        expect(rest, b",")?;
        Reply::Signal { level, errors: small_number(rest, "errors")? }
    } else {
        expect(rest, b"+CREG: ")?;
        let status = small_number(rest, "status")?;
        let mut area = None;
        if take(rest, b",\"") {
            area = Some(number(rest, 16, "area")?);
            expect(rest, b"\"")?;
        }
        Reply::Registration { status, area }
    };
    expect(rest, b"\r\n")?;
    Ok(reply)
}

fn take(rest: &mut &[u8], word: &[u8]) -> bool {
    rest.strip_prefix(word).map(|after| *rest = after).is_some()
}

fn expect(rest: &mut &[u8], word: &[u8]) -> Result<(), ReplyErrorKind> {
    if take(rest, word) { Ok(()) } else { Err(ReplyErrorKind::NoMatch) }
}

fn number(rest: &mut &[u8], radix: u32, field: &'static str) -> Result<u16, ReplyErrorKind> {
    let mut value = None;
    while let Some(digit) = rest.first().and_then(|&byte| char::from(byte).to_digit(radix)) {
        let longer = u32::from(value.unwrap_or(0_u16)) * radix + digit;
        value = Some(longer.try_into().map_err(|_| ReplyErrorKind::Value(field))?);
        rest.split_off_first();
    }
    value.ok_or(ReplyErrorKind::NoMatch)
}

fn small_number(rest: &mut &[u8], field: &'static str) -> Result<u8, ReplyErrorKind> {
    number(rest, 10, field)?.try_into().map_err(|_| ReplyErrorKind::Value(field))
}
