//! The one place where a file's bytes become text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::{FileError, Position};

/// The size of the largest file that is read.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// Reads a file, but no more than one byte past [`MAX_FILE_BYTES`], which [`decode`] refuses.
pub fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Decodes UTF-8, UTF-16, or else `encoding` or Windows-1252, and makes every line end `\n`.
/// Returns the text, and a note if the encoding had to be assumed.
///
/// ```
/// let (text, note) = automata_core::files::decode(b"\xFF\xFEa\0\r\0\n\0", None)?;
/// assert_eq!((text.as_str(), note), ("a\n", None));
/// # Ok::<(), automata_core::files::FileError>(())
/// ```
pub fn decode(bytes: &[u8], encoding: Option<&str>) -> Result<(String, Option<String>), FileError> {
    if bytes.len() > MAX_FILE_BYTES {
        let message = format!("the file is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20);
        return Err(Position::START.error(message, "check that this is the right file"));
    }
    let mut note = None;
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => match (str::from_utf8(bytes), bytes.starts_with(b"\xEF\xBB\xBF")) {
            (Ok(text), is_marked) if is_marked || encoding.is_none() => text.to_owned(),
            (utf8, is_marked) => {
                let valid = utf8.map_or_else(|error| error.valid_up_to(), str::len);
                let place = Position::START.after(&String::from_utf8_lossy(&bytes[..valid]));
                if is_marked {
                    return Err(
                        place.error("this is not valid UTF-8", "save the file again as UTF-8")
                    );
                }
                note = encoding.is_none().then(|| {
                    format!(
                        "line {} is not UTF-8, so the file was read as Windows-1252",
                        place.line
                    )
                });
                legacy(bytes, encoding.unwrap_or("windows-1252"), place)?
            }
        },
    };
    if let Some(at) = text.find('\0') {
        let remedy = "save it as text: a spreadsheet as CSV, a spec as UTF-8";
        return Err(Position::START.after(&text[..at]).error("this is not a text file", remedy));
    }
    Ok((text.trim_start_matches('\u{FEFF}').replace("\r\n", "\n").replace('\r', "\n"), note))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, FileError> {
    let (pairs, odd) = bytes.as_chunks();
    let fault = |text: &str| {
        Position::START
            .after(text)
            .error("this is not valid UTF-16", "save the file again as UTF-8")
    };
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(decoded.map_err(|_| fault(&text))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(fault(&text)) }
}

#[cfg(feature = "formats")]
fn legacy(bytes: &[u8], label: &str, place: Position) -> Result<String, FileError> {
    let encoding = encoding_rs::Encoding::for_label(label.as_bytes()).ok_or_else(|| {
        let message = format!("unknown encoding `{}`", crate::shorten(label));
        Position::START.error(message, "give a name such as `windows-1251` or `shift_jis`")
    })?;
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or_else(|| {
        place.error(format!("the file is not valid {}", encoding.name()), "save it again as UTF-8")
    })
}

#[cfg(not(feature = "formats"))]
fn legacy(_: &[u8], _: &str, place: Position) -> Result<String, FileError> {
    Err(place.error(
        "this is neither UTF-8 nor UTF-16",
        "save the file as UTF-8, or turn on the cargo feature `formats`",
    ))
}
