//! Hyperscan, through its C interface. The build script links it where it is installed.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

use crate::rebar_definitions::{Definition, Model};
use crate::searcher::Tally;

const CASELESS: c_uint = 1;
const ONCE_EACH: c_uint = 8;
const MAY_BE_EMPTY: c_uint = 16;
const UNICODE_PROPERTIES: c_uint = 64;
const UTF8: c_uint = 32;
const LEFTMOST_START: c_uint = 256;
const BLOCK_MODE: c_uint = 1;

type OnMatch = extern "C" fn(c_uint, u64, u64, c_uint, *mut c_void) -> c_int;

#[link(name = "hs")]
unsafe extern "C" {
    fn hs_compile_multi(
        patterns: *const *const c_char,
        flags: *const c_uint,
        ids: *const c_uint,
        count: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut *mut c_void,
        error: *mut *mut c_void,
    ) -> c_int;
    fn hs_alloc_scratch(database: *const c_void, scratch: *mut *mut c_void) -> c_int;
    fn hs_scan(
        database: *const c_void,
        data: *const u8,
        length: c_uint,
        flags: c_uint,
        scratch: *mut c_void,
        on_match: OnMatch,
        context: *mut c_void,
    ) -> c_int;
}

/// A compiled database and its scratch space, which last as long as the process.
pub struct Hyperscan {
    database: *mut c_void,
    scratch: *mut c_void,
}

impl Hyperscan {
    /// It tracks where matches start only if the model needs that, since it is slower so.
    pub fn compile(definition: &Definition) -> Option<Hyperscan> {
        let wanted = [
            (definition.ignores_case, CASELESS),
            (definition.is_unicode, UTF8 | UNICODE_PROPERTIES),
            (definition.model == Model::MatchedBytes, LEFTMOST_START),
        ];
        let flags = wanted.iter().filter(|flag| flag.0).map(|flag| flag.1).sum();
        Hyperscan::with_flags(&definition.patterns, flags)
    }

    /// It reads bytes, and reports each pattern just once if `is_set`. Those are its quickest ways.
    pub fn of(patterns: &[&str], is_set: bool) -> Option<Hyperscan> {
        Hyperscan::with_flags(patterns, MAY_BE_EMPTY | if is_set { ONCE_EACH } else { 0 })
    }

    fn with_flags(patterns: &[impl AsRef<str>], flags: c_uint) -> Option<Hyperscan> {
        let owned: Vec<_> =
            patterns.iter().map(|one| CString::new(one.as_ref()).unwrap()).collect();
        let patterns: Vec<_> = owned.iter().map(|one| one.as_ptr()).collect();
        let flags = vec![flags; patterns.len()];
        let ids: Vec<c_uint> = (0..patterns.len() as c_uint).collect();
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        // SAFETY: the three arrays have one entry for each pattern, and outlive the calls.
        let is_ready = unsafe {
            let count = patterns.len() as c_uint;
            hs_compile_multi(
                patterns.as_ptr(),
                flags.as_ptr(),
                ids.as_ptr(),
                count,
                BLOCK_MODE,
                null(),
                &mut database,
                &mut error,
            ) == 0
                && hs_alloc_scratch(database, &mut scratch) == 0
        };
        is_ready.then_some(Hyperscan { database, scratch })
    }

    /// Every end of a match counts, so overlapping ones do too.
    pub fn tally(&self, haystack: &[u8]) -> Tally {
        extern "C" fn add(_: c_uint, start: u64, end: u64, _: c_uint, tally: *mut c_void) -> c_int {
            // SAFETY: the context is the tally below, which nothing else uses during the scan.
            let tally = unsafe { &mut *tally.cast::<Tally>() };
            tally.matches += 1;
            tally.bytes += end - start;
            0
        }
        let mut tally = Tally::default();
        let length = haystack.len().try_into().unwrap();
        // SAFETY: the scratch space is this database's own, and this type is not `Sync`.
        let status = unsafe {
            hs_scan(
                self.database,
                haystack.as_ptr(),
                length,
                0,
                self.scratch,
                add,
                (&raw mut tally).cast(),
            )
        };
        assert_eq!(status, 0);
        tally
    }
}
