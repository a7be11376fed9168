//! The checksums of NMEA and UBX, and the fields that are more than a number.
//!
//! The patterns in `specs/gnss.fsm` have checked each field's form, so nothing here can fail.

/// A time of day, in UTC.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u8,
    pub minute: u8,
    pub second: f64,
}

impl Time {
    /// From `hhmmss`, with or without a fraction.
    pub fn new(text: &[u8]) -> Time {
        let second = decimal(&text[4..]);
        Time { hour: two_digits(text), minute: two_digits(&text[2..]), second }
    }
}

/// A date. NMEA leaves out the century.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u8,
    pub month: u8,
    pub day: u8,
}

impl Date {
    /// From `ddmmyy`.
    pub fn new(text: &[u8]) -> Date {
        Date { year: two_digits(&text[4..]), month: two_digits(&text[2..]), day: two_digits(text) }
    }
}

/// From degrees, minutes and a side, as in `5327.043,N`. South and west are negative.
pub fn degrees(text: &[u8]) -> f64 {
    let (number, side) = text.split_at(text.len() - 2);
    let digits_of_degrees = if matches!(side, b",N" | b",S") { 2 } else { 3 };
    let (whole, minutes) = number.split_at(digits_of_degrees);
    let size = decimal(whole) + decimal(minutes) / 60.0;
    if matches!(side, b",S" | b",W") { -size } else { size }
}

fn two_digits(text: &[u8]) -> u8 {
    (text[0] - b'0') * 10 + (text[1] - b'0')
}

/// Digits, with or without a point among them. More than an `i64` holds are dropped.
fn decimal(text: &[u8]) -> f64 {
    let (mut digits, mut scale, mut step) = (0_i64, 1_i64, 1);
    for &byte in text.iter().take(18) {
        if byte == b'.' {
            step = 10;
        } else {
            digits = digits * 10 + i64::from(byte - b'0');
            scale *= step;
        }
    }
    digits as f64 / scale as f64
}

/// The exclusive or of all between `$` and `*`.
pub fn nmea_sum(body: &[u8]) -> u8 {
    body.iter().fold(0, |sum, byte| sum ^ byte)
}

/// Fletcher's checksum, in eight bits, of all after a frame's first two bytes.
pub fn ubx_sum(kind: u16, length: u16, payload: &[u8]) -> [u8; 2] {
    let header = [kind.to_be_bytes(), length.to_le_bytes()];
    let (mut sum, mut sum_of_sums) = (0_u8, 0_u8);
    for &byte in header.as_flattened().iter().chain(payload) {
        sum = sum.wrapping_add(byte);
        sum_of_sums = sum_of_sums.wrapping_add(sum);
    }
    [sum, sum_of_sums]
}
