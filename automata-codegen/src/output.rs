//! Writing a file whole or not at all.

use std::path::Path;
use std::{fs, io, process};

/// Replaces the file at `path` in one step, and leaves it untouched if it already holds `text`.
pub fn write_if_changed(path: &Path, text: &str) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        // A device or a pipe must be written to, not replaced.
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let target = path.canonicalize().unwrap_or(path.to_owned());
    let draft = target.with_added_extension(format!("{}.tmp", process::id()));
    let written = fs::write(&draft, text)
        .and_then(|()| {
            existing.map_or(Ok(()), |metadata| fs::set_permissions(&draft, metadata.permissions()))
        })
        .and_then(|()| fs::rename(&draft, &target));
    if written.is_err() {
        let _ = fs::remove_file(&draft);
    }
    written
}
