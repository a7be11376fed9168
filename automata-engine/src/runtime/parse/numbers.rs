//! Numbers from digits and from raw bytes, in far less code than `FromStr` takes.
//!
//! Digits are read as `from_str_radix` reads them. All types of up to 32 bits share one loop.

/// Horner's rule. `push` puts a digit after a number, unless that overflows.
#[inline(always)]
fn fold_digits<Number>(
    digits: &[u8],
    radix: u8,
    mut number: Number,
    push: impl ::core::ops::Fn(Number, u8) -> Option<Number>,
) -> Option<Number> {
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

#[inline]
pub(crate) fn digits_32(digits: &[u8], radix: u8) -> Option<u32> {
    fold_digits(digits, radix, 0_u32, |number, digit| {
        number.checked_mul(radix as u32)?.checked_add(digit as u32)
    })
}

#[inline]
pub(crate) fn digits_64(digits: &[u8], radix: u8) -> Option<u64> {
    fold_digits(digits, radix, 0_u64, |number, digit| {
        number.checked_mul(radix as u64)?.checked_add(digit as u64)
    })
}

#[inline]
pub(crate) fn digits_128(digits: &[u8], radix: u8) -> Option<u128> {
    fold_digits(digits, radix, 0_u128, |number, digit| {
        number.checked_mul(radix as u128)?.checked_add(digit as u128)
    })
}

/// For a `usize`.
#[inline(always)]
pub(crate) fn digits_of_size(digits: &[u8], radix: u8) -> Option<u64> {
    if usize::BITS > 32 { digits_64(digits, radix) } else { Some(digits_32(digits, radix)? as u64) }
}

/// A number with an optional `+`. `magnitude` is one of the functions above.
#[inline(always)]
pub(crate) fn unsigned<Wide, Number: ::core::convert::TryFrom<Wide>>(
    text: &[u8],
    radix: u8,
    magnitude: impl ::core::ops::Fn(&[u8], u8) -> Option<Wide>,
) -> Option<Number> {
    let digits = if let [b'+', digits @ ..] = text { digits } else { text };
    <Number as ::core::convert::TryFrom<Wide>>::try_from(magnitude(digits, radix)?).ok()
}

/// The same with either sign.
#[inline(always)]
pub(crate) fn signed<Wide: ::core::convert::Into<u128>, Number: ::core::convert::TryFrom<i128>>(
    text: &[u8],
    radix: u8,
    magnitude: impl ::core::ops::Fn(&[u8], u8) -> Option<Wide>,
) -> Option<Number> {
    let digits = if let [b'+' | b'-', digits @ ..] = text { digits } else { text };
    let size: u128 = ::core::convert::Into::into(magnitude(digits, radix)?);
    let value = match text {
        [b'-', ..] => 0_i128.checked_sub_unsigned(size)?,
        _ => 0_i128.checked_add_unsigned(size)?,
    };
    <Number as ::core::convert::TryFrom<i128>>::try_from(value).ok()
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
    let texts = "0 7 +7 -7 -0 +-1 + - 127 128 -128 -129 255 256 00255 fF z @ ` / : 1_0 4294967295 4294967296 \
        18446744073709551616 -170141183460469231731687303715884105728 340282366920938463463374607431768211456";
    for (text, radix) in
        texts.split(' ').chain([""]).flat_map(|text| [2, 10, 16, 36].map(|radix| (text, radix)))
    {
        let (bytes, base) = (text.as_bytes(), radix as u32);
        assert_eq!(
            unsigned(bytes, radix, digits_32),
            u8::from_str_radix(text, base).ok(),
            "{text}"
        );
        assert_eq!(unsigned(bytes, radix, digits_32), u32::from_str_radix(text, base).ok());
        assert_eq!(unsigned(bytes, radix, digits_of_size), usize::from_str_radix(text, base).ok());
        assert_eq!(unsigned(bytes, radix, digits_128), u128::from_str_radix(text, base).ok());
        assert_eq!(signed(bytes, radix, digits_32), i8::from_str_radix(text, base).ok(), "{text}");
        assert_eq!(signed(bytes, radix, digits_64), i64::from_str_radix(text, base).ok());
        assert_eq!(signed(bytes, radix, digits_128), i128::from_str_radix(text, base).ok());
    }
}

#[test]
fn a_short_binary_number_keeps_its_sign() {
    assert_eq!(widened(&[0xFE, 1], true, true), Some([1, 0xFE, 0xFF, 0xFF]));
    assert_eq!(widened(&[0xFE, 1], false, true), Some([0xFE, 1, 0, 0]));
    assert_eq!(widened(&[1, 0xFE], false, false), Some([1, 0xFE, 0]));
    assert_eq!([widened::<1>(&[1, 2], true, false), widened(&[], true, false)], [None; 2]);
}
