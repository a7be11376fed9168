//! A set of small numbers, such as states, as a bit for each in an array of words.

#[inline(always)]
pub fn has_bit(words: &[u32], member: usize) -> bool {
    ::core::matches!(words.get(member / 32), Some(word) if word >> (member % 32) & 1 == 1)
}

/// Says whether the member is new. One that the array has no room for is dropped.
#[inline(always)]
pub fn set_bit(words: &mut [u32], member: usize) -> bool {
    let Some(word) = words.get_mut(member / 32) else { return false };
    let is_new = *word >> (member % 32) & 1 == 0;
    *word |= 1 << (member % 32);
    is_new
}

/// The least member from `from` on.
#[inline(always)]
pub fn next_bit(words: &[u32], mut from: usize) -> Option<usize> {
    loop {
        let later_bits = *words.get(from / 32)? >> (from % 32);
        if later_bits != 0 {
            return Some(from + later_bits.trailing_zeros() as usize);
        }
        from = (from / 32 + 1) * 32;
    }
}

#[test]
fn members_come_back_in_order() {
    let mut words = [0; 3];
    assert_eq!(
        [70, 3, 3, 96].map(|member| set_bit(&mut words, member)),
        [true, true, false, false]
    );
    assert_eq!([3, 35, 96].map(|member| has_bit(&words, member)), [true, false, false]);
    assert_eq!(
        [0, 3, 4, 71].map(|from| next_bit(&words, from)),
        [Some(3), Some(3), Some(70), None]
    );
}
