//! The search for one literal by memchr's AVX2, which is twice as wide as what a portable build may assume.

use core::ops::Range;

use crate::machine::Find;

/// So many bytes are searched first by the pattern's own code, which is quicker to start, and which
/// tests more bytes where near misses abound.
const NEAR: usize = 8_192;
/// Less is not worth the vectors. They need more than twice the longest needle.
const SHORTEST_REST: usize = 256;

/// Finds `needle` within a span. `portably` does the same, and stands in where there is no AVX2.
#[inline(always)]
pub fn find_needle(
    needle: &[u8],
    rarest: [u8; 2],
    haystack: &[u8],
    span: Range<usize>,
    portably: Find,
) -> Option<Range<usize>> {
    let far = span.start.saturating_add(NEAR);
    let Some(rest) = haystack.get(far..span.end).filter(|rest| rest.len() >= SHORTEST_REST) else {
        return portably(haystack, span.start, span.end);
    };
    portably(haystack, span.start, far + needle.len()).or_else(|| {
        match by_vectors(needle, rarest, rest) {
            Ok(offset) => offset.map(|offset| far + offset..far + offset + needle.len()),
            Err(Unsuited) => portably(haystack, far, span.end),
        }
    })
}

struct Unsuited;

#[cfg(all(feature = "simd", target_arch = "x86_64", any(unix, windows)))]
#[inline]
fn by_vectors(needle: &[u8], rarest: [u8; 2], input: &[u8]) -> Result<Option<usize>, Unsuited> {
    use memchr::arch::all::packedpair::Pair;
    use memchr::arch::x86_64::avx2::packedpair::Finder;

    if let [byte] = *needle {
        return Ok(memchr::memchr(byte, input));
    }
    let pair = Pair::with_indices(needle, rarest[0], rarest[1]);
    let finder = pair.and_then(|pair| Finder::with_pair(needle, pair)).ok_or(Unsuited)?;
    Ok(finder.find(input, needle))
}

#[cfg(not(all(feature = "simd", target_arch = "x86_64", any(unix, windows))))]
#[inline]
fn by_vectors(_needle: &[u8], _rarest: [u8; 2], _input: &[u8]) -> Result<Option<usize>, Unsuited> {
    Err(Unsuited)
}
