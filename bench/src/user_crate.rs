//! A throwaway crate outside the workspace, so that macros run unoptimized, as they do for users.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use crate::race::median;

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    Debug,
    Release,
}

/// rustc checks a macro's output again once the call has moved, so an edit that adds lines costs more.
#[derive(Clone, Copy, PartialEq)]
pub enum Edit {
    InPlace,
    AddsLines,
}

pub struct UserCrate {
    folder: PathBuf,
    source: String,
}

/// The line of a manifest that depends on one of this repository's crates.
pub fn our_crate(name: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    format!("{name} = {{ path = {:?} }}", root.join(name))
}

impl UserCrate {
    pub fn new(folder: PathBuf, dependencies: &str, source: String) -> UserCrate {
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependencies}\n[profile.release]\nstrip = true\n[workspace]\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        let user = UserCrate { folder, source };
        user.edit(0, Edit::InPlace);
        user.cargo(&["fetch"], false);
        user
    }

    /// Changes a function above the machines.
    fn edit(&self, revision: usize, edit: Edit) {
        let padding = if edit == Edit::AddsLines { "\n".repeat(revision) } else { String::new() };
        let edited =
            format!("pub fn revision() -> usize {{ {revision} }}\n{padding}{}", self.source);
        fs::write(self.folder.join("src/main.rs"), edited).unwrap();
    }

    /// The seconds that the command takes.
    fn cargo(&self, arguments: &[&str], is_incremental: bool) -> f64 {
        let start = Instant::now();
        let status = Command::new("cargo")
            .args(arguments)
            .arg("--quiet")
            .current_dir(&self.folder)
            .env_remove("CARGO_TARGET_DIR")
            .env_remove("RUSTFLAGS")
            .env("CARGO_INCREMENTAL", if is_incremental { "1" } else { "0" })
            .status();
        assert!(status.unwrap().success());
        start.elapsed().as_secs_f64()
    }

    fn build(&self, profile: Profile, is_incremental: bool) -> f64 {
        match profile {
            Profile::Debug => self.cargo(&["build"], is_incremental),
            Profile::Release => self.cargo(&["build", "--release"], is_incremental),
        }
    }

    /// With its dependencies. Not incremental, as for any dependency from git or a registry.
    pub fn cold_build(&self, profile: Profile) -> f64 {
        let once = |_| {
            self.cargo(&["clean"], false);
            self.build(profile, false)
        };
        median((0..3).map(once).collect())
    }

    /// With the dependencies built. Only a debug build is incremental, as by cargo's defaults.
    pub fn build_after_edit(&self, profile: Profile, edit: Edit) -> f64 {
        let is_incremental = profile == Profile::Debug;
        self.edit(0, edit);
        self.build(profile, is_incremental);
        let once = |revision| {
            self.edit(revision, edit);
            self.build(profile, is_incremental)
        };
        median((1..=3).map(once).collect())
    }

    /// The release binary's size without symbols, and what it prints on each of some runs.
    pub fn run_release(&self, runs: usize) -> (u64, Vec<String>) {
        self.build(Profile::Release, false);
        let binary = self.folder.join("target/release/user");
        let run = |_| String::from_utf8(Command::new(&binary).output().unwrap().stdout).unwrap();
        (fs::metadata(&binary).unwrap().len(), (0..runs).map(run).collect())
    }

    /// A debug build with the dependencies built, which finds nothing in the incremental cache.
    pub fn first_debug_build(&self) -> f64 {
        self.build(Profile::Debug, true);
        let once = |revision| {
            fs::remove_dir_all(self.folder.join("target/debug/incremental")).unwrap();
            self.edit(revision, Edit::InPlace);
            self.build(Profile::Debug, true)
        };
        median((1..=3).map(once).collect())
    }
}
