//! CSV and its kin, whichever delimiter they use.

use super::Line;
use crate::files::read::exact::Declaration;
use crate::files::{FileError, Position};

/// In a tie the rarer character wins, since a comma also parts the targets inside a cell.
const DELIMITERS: [u8; 4] = [b',', b'|', b';', b'\t'];
const LINES_SAMPLED: usize = 50;

pub(super) fn lines(text: &str) -> Result<Vec<Line>, FileError> {
    let announced = text
        .lines()
        .next()
        .and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.bytes().next());
    let rows_parted_by = |&delimiter: &u8| {
        reader(text, delimiter)
            .into_records()
            .take(LINES_SAMPLED)
            .flatten()
            .filter(|record| record.len() > 1)
            .count()
    };
    let sniffed = || DELIMITERS.into_iter().max_by_key(rows_parted_by).unwrap_or(b',');
    let delimiter = announced.filter(u8::is_ascii).unwrap_or_else(sniffed);

    let mut lines: Vec<Line> = Vec::new();
    let mut is_exact = false;
    for record in reader(text, delimiter).into_records() {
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
        }
        lines.extend(Line::new(number, cells.iter().map(|cell| cell.trim().into()).collect()));
    }
    Ok(lines)
}

fn reader(text: &str, delimiter: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes())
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
