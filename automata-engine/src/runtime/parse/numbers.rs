//! Numbers from digits and from raw bytes, in far less code than `FromStr` takes.
//!
//! Digits are read as `from_str_radix` reads them. All types of up to 32 bits share one loop.

use core::ops::Range;

use crate::runtime::slices::tail;

/// Horner's rule, after an optional `+`. `push` puts a digit after a number, unless that overflows.
#[inline(always)]
fn fold_digits<Number>(
    text: &[u8],
    radix: u8,
    mut number: Number,
    push: impl ::core::ops::Fn(Number, u8) -> Option<Number>,
) -> Option<Number> {
    let digits = if let [b'+', digits @ ..] = text { digits } else { text };
    if digits.is_empty() {
        return None;
    }
    for &byte in digits {
        let digit = match byte {
            b'0'..=b'9' => byte - b'0',
            _ => (byte | 0x20).wrapping_sub(b'a').saturating_add(10),
        };
        if digit >= radix {
            return None;
        }
        number = push(number, digit)?;
    }
    Some(number)
}

/// One to three decimal digits, with no branch on how many, which no processor could predict.
#[inline(always)]
fn three_digits(text: &[u8]) -> Option<u32> {
    let weights = *[[0, 0], [10, 0], [100, 10]].get(text.len().wrapping_sub(1))?;
    let digit = |at: usize| Some(text.get(at)?.wrapping_sub(b'0') as u32);
    let (first, middle, last) = (digit(0)?, digit(text.len() / 2)?, digit(text.len() - 1)?);
    let are_digits = (first < 10) & (middle < 10) & (last < 10);
    are_digits.then_some(first * weights[0] + middle * weights[1] + last)
}

/// On bare metal, all fields share one copy of this.
#[cfg_attr(target_os = "none", inline(never))]
#[cfg_attr(not(target_os = "none"), inline(always))]
pub(crate) fn digits_32(input: &[u8], start: usize, end: usize, radix: u8) -> Option<u32> {
    let text = input.get(start..end)?;
    let may_be_short = ::core::cfg!(not(target_os = "none")) && radix == 10;
    if let (true, Some(number)) = (may_be_short, three_digits(text)) {
        return Some(number);
    }
    fold_digits(text, radix, 0_u32, |number, digit| {
        let longer = number as u64 * radix as u64 + digit as u64;
        if longer <= u32::MAX as u64 { Some(longer as u32) } else { None }
    })
}

#[cfg_attr(not(target_os = "none"), inline)]
pub(crate) fn digits_64(input: &[u8], start: usize, end: usize, radix: u8) -> Option<u64> {
    fold_digits(input.get(start..end)?, radix, 0_u64, |number, digit| {
        number.checked_mul(radix as u64)?.checked_add(digit as u64)
    })
}

#[cfg_attr(not(target_os = "none"), inline)]
pub(crate) fn digits_128(input: &[u8], start: usize, end: usize, radix: u8) -> Option<u128> {
    fold_digits(input.get(start..end)?, radix, 0_u128, |number, digit| {
        number.checked_mul(radix as u128)?.checked_add(digit as u128)
    })
}

/// For a `usize`.
#[inline(always)]
pub(crate) fn digits_of_size(input: &[u8], start: usize, end: usize, radix: u8) -> Option<u64> {
    if usize::BITS > 32 {
        return digits_64(input, start, end, radix);
    }
    Some(digits_32(input, start, end, radix)? as u64)
}

/// `magnitude` is one of the functions above.
#[inline(always)]
pub(crate) fn unsigned<Wide, Number: ::core::convert::TryFrom<Wide>>(
    input: &[u8],
    span: &Range<usize>,
    radix: u8,
    magnitude: impl ::core::ops::Fn(&[u8], usize, usize, u8) -> Option<Wide>,
) -> Option<Number> {
    let size = magnitude(input, span.start, span.end, radix)?;
    <Number as ::core::convert::TryFrom<Wide>>::try_from(size).ok()
}

/// The same with either sign.
#[inline(always)]
pub(crate) fn signed<Wide: ::core::convert::Into<u128>, Number: ::core::convert::TryFrom<i128>>(
    input: &[u8],
    span: &Range<usize>,
    radix: u8,
    magnitude: impl ::core::ops::Fn(&[u8], usize, usize, u8) -> Option<Wide>,
) -> Option<Number> {
    let is_negative = match tail(input, span.start) {
        [b'-', b'+', ..] => return None,
        [b'-', ..] => true,
        _ => false,
    };
    let size = magnitude(input, span.start + is_negative as usize, span.end, radix)?;
    let size: u128 = ::core::convert::Into::into(size);
    let value = if is_negative {
        0_i128.checked_sub_unsigned(size)
    } else {
        0_i128.checked_add_unsigned(size)
    };
    <Number as ::core::convert::TryFrom<i128>>::try_from(value?).ok()
}

/// The digits of a plain decimal, unless it has over `most`, and the power of ten to divide them by.
/// That has the sign.
#[inline(always)]
fn short_decimal(text: &[u8], most: usize) -> Option<(i64, i64)> {
    let (sign, rest) = if let [b'-', rest @ ..] = text { (-1, rest) } else { (1, text) };
    if rest.len() > most || !rest.first()?.is_ascii_digit() {
        return None;
    }
    let mut digits = 0;
    let mut power = sign;
    let mut step = 1;
    for &byte in rest {
        if byte.is_ascii_digit() {
            digits = digits * 10 + (byte - b'0') as i64;
            power *= step;
        } else if byte == b'.' && step == 1 {
            step = 10;
        } else {
            return None;
        }
    }
    Some((digits, power))
}

/// Clinger's fast path: where both numbers are exact, so is the rounding of their quotient. For any
/// other text, ask `FromStr`.
#[inline]
pub(crate) fn short_f32(text: &[u8]) -> Option<f32> {
    short_decimal(text, 7).map(|(digits, power)| digits as f32 / power as f32)
}

#[inline]
pub(crate) fn short_f64(text: &[u8]) -> Option<f64> {
    short_decimal(text, 15).map(|(digits, power)| digits as f64 / power as f64)
}

/// The bytes of a binary number, the least significant first, and filled up to `SIZE`. A signed one is
/// filled with its sign.
#[inline(always)]
pub(crate) fn widened<const SIZE: usize>(
    bytes: &[u8],
    is_big_endian: bool,
    is_signed: bool,
) -> Option<[u8; SIZE]> {
    if bytes.is_empty() || bytes.len() > SIZE {
        return None;
    }
    let mut wide = [0; SIZE];
    let mut filler = 0;
    let mut place = 0;
    while place < SIZE {
        let index = if is_big_endian { (bytes.len() - 1).wrapping_sub(place) } else { place };
        wide[place] = bytes.get(index).copied().unwrap_or(filler);
        filler = if is_signed && wide[place] >= 0x80 { 0xFF } else { 0 };
        place += 1;
    }
    Some(wide)
}

#[test]
fn digits_are_read_as_the_standard_library_reads_them() {
    let texts = "0 7 +7 -7 -0 +-1 -+1 ++1 + - 127 128 -128 -129 255 256 00255 fF z @ ` / : 1_0 4294967295 4294967296 \
        18446744073709551616 -170141183460469231731687303715884105728 340282366920938463463374607431768211456";
    for (text, radix) in
        texts.split(' ').chain([""]).flat_map(|text| [2, 10, 16, 36].map(|radix| (text, radix)))
    {
        let (bytes, span, base) = (text.as_bytes(), &(0..text.len()), radix as u32);
        assert_eq!(
            unsigned(bytes, span, radix, digits_32),
            u8::from_str_radix(text, base).ok(),
            "{text}"
        );
        assert_eq!(unsigned(bytes, span, radix, digits_32), u32::from_str_radix(text, base).ok());
        assert_eq!(
            unsigned(bytes, span, radix, digits_of_size),
            usize::from_str_radix(text, base).ok()
        );
        assert_eq!(unsigned(bytes, span, radix, digits_128), u128::from_str_radix(text, base).ok());
        assert_eq!(
            signed(bytes, span, radix, digits_32),
            i8::from_str_radix(text, base).ok(),
            "{text}"
        );
        assert_eq!(signed(bytes, span, radix, digits_64), i64::from_str_radix(text, base).ok());
        assert_eq!(signed(bytes, span, radix, digits_128), i128::from_str_radix(text, base).ok());
    }
}

#[test]
fn a_short_binary_number_keeps_its_sign() {
    assert_eq!(widened(&[0xFE, 1], true, true), Some([1, 0xFE, 0xFF, 0xFF]));
    assert_eq!(widened(&[0xFE, 1], false, true), Some([0xFE, 1, 0, 0]));
    assert_eq!(widened(&[1, 0xFE], false, false), Some([1, 0xFE, 0]));
    assert_eq!([widened::<1>(&[1, 2], true, false), widened(&[], true, false)], [None; 2]);
}

#[test]
fn short_decimals_are_rounded_as_the_standard_library_rounds_them() {
    for digits in (0..10_000_000).step_by(997).chain([9_999_999]).map(|number| number.to_string()) {
        for point in 1..=digits.len() {
            let text = format!("-{}.{}", &digits[..point], &digits[point..]);
            let expected = text.parse().ok().filter(|_| digits.len() < 7).map(f32::to_bits);
            assert_eq!(short_f32(text.as_bytes()).map(f32::to_bits), expected, "{text}");
            assert_eq!(short_f64(&text.as_bytes()[1..]), text[1..].parse().ok(), "{text}");
        }
    }
    for text in ["", "-", ".", "1.2.3", "1e3", "inf", "--1"] {
        assert_eq!(short_f64(text.as_bytes()), None);
    }
}
