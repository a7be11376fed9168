//! Made-up words, the same for the patterns and for their inputs.

pub fn words(count: usize) -> Vec<String> {
    let mut seed = 7u64;
    let mut below = move |limit: u64| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) % limit
    };
    (0..count)
        .map(|_| (0..4 + below(6)).map(|_| char::from(b'a' + below(26) as u8)).collect())
        .collect()
}
