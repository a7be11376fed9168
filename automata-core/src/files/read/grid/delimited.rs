//! CSV and its kin, whichever delimiter they use.

use super::Line;
use crate::files::read::clean::{Markup, clean};
use crate::files::read::exact::Declaration;
use crate::files::{FileError, Position};

/// In a tie the rarer character wins, since a comma also parts the targets inside a cell.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
const LINES_SAMPLED: usize = 50;

pub(super) fn lines(text: &str) -> Result<Vec<Line>, FileError> {
    let delimiter = delimiter(text);
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let mut lines: Vec<Line> = Vec::new();
    let mut is_exact = false;
    for record in reader.into_records() {
        let record = record.map_err(|error| {
            Position::START.error(error.to_string(), "save the file again as CSV")
        })?;
        // A record's position is that of the blank lines before it.
        let start = record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        let number =
            start.0 + text.as_bytes()[start.1..].iter().take_while(|&&byte| byte == b'\n').count();
        let mut cells: Vec<String> = record.iter().map(String::from).collect();
        is_exact |= cells.first().is_some_and(|corner| Declaration::parse(corner).is_some());
        if !is_exact {
            cells = rejoin(&cells, delimiter.into());
            cells = cells.iter().map(|cell| cleaned(cell)).collect();
        }
        lines.extend(Line::new(number, &cells));
    }
    Ok(lines)
}

fn cleaned(cell: &str) -> String {
    if cell == " " { cell.into() } else { clean(cell.trim(), Markup::None) }
}

/// The one that the first line announces or follows a declaration with, or else the one that most
/// lines have outside quotes.
fn delimiter(text: &str) -> u8 {
    let first = text.lines().next().unwrap_or_default().trim_start_matches('"');
    let (corner, rest) = first
        .split_at(first.bytes().position(|byte| DELIMITERS.contains(&byte)).unwrap_or(first.len()));
    let is_stated = corner == "sep=" || Declaration::parse(corner.trim_end_matches('"')).is_some();
    let lines_parted_by = |delimiter: &u8| {
        let has_it = |line: &&str| {
            line.split('"').step_by(2).any(|bare| bare.as_bytes().contains(delimiter))
        };
        text.lines()
            .filter(|line| !line.trim().is_empty())
            .take(LINES_SAMPLED)
            .filter(has_it)
            .count()
    };
    let stated = is_stated.then(|| rest.bytes().next().unwrap_or(b','));
    stated.or_else(|| DELIMITERS.into_iter().max_by_key(lines_parted_by)).unwrap_or(b',')
}

/// Mends cells that the delimiter cut: `{a,b}` and `(q,L)` without quotes, and quotes after a space.
fn rejoin(cells: &[String], delimiter: char) -> Vec<String> {
    const MOST_PIECES: usize = 64;
    let mut whole = Vec::new();
    let mut rest = cells;
    while let Some(first) = rest.first() {
        let closing = match first.trim().as_bytes() {
            [b'{', _, ..] => Some('}'),
            [b'(', _, ..] => Some(')'),
            [b'"', _, ..] if first.starts_with(char::is_whitespace) => Some('"'),
            _ => None,
        };
        let closes = |(index, cell): (usize, &String)| {
            closing.is_some_and(|mark| cell.trim_start()[usize::from(index == 0)..].contains(mark))
        };
        let last = rest
            .iter()
            .take(if closing.is_some() { MOST_PIECES } else { 0 })
            .enumerate()
            .position(closes);
        let (pieces, after) = rest.split_at(last.unwrap_or(0) + 1);
        let cell = pieces.join(&delimiter.to_string());
        whole.push(if last.is_some() && closing == Some('"') {
            cell.trim().trim_matches('"').into()
        } else {
            cell
        });
        rest = after;
    }
    whole
}
