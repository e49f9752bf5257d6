//! Builds C programs against the real library, and runs them.

use std::env::{self, consts};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{PoisonError, RwLock};
use std::{fs, io};

/// Held alone by the test that reads the clock, and shared by every other that starts a program.
static PROCESSORS: RwLock<()> = RwLock::new(());

pub fn sharing_the_processors<R>(job: impl FnOnce() -> R) -> R {
    let _share = PROCESSORS.read().unwrap_or_else(PoisonError::into_inner);
    job()
}

pub fn alone_on_the_processors(job: impl FnOnce()) {
    let _alone = PROCESSORS.write().unwrap_or_else(PoisonError::into_inner);
    job();
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Where cargo put the libraries that it built for this test, which have overflow checks and assertions.
pub fn checked_libraries() -> PathBuf {
    env::current_exe().unwrap().parent().unwrap().to_owned()
}

/// The libraries to test. `make test` names the release build.
pub fn libraries() -> PathBuf {
    env::var_os("GRIDFLOW_LIBRARY_DIR").map_or_else(checked_libraries, PathBuf::from)
}

pub fn shared_library(folder: &Path) -> PathBuf {
    folder.join(format!("libgridflow{}", consts::DLL_SUFFIX))
}

pub fn versioned_name() -> String {
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    if cfg!(target_vendor = "apple") { format!("libgridflow.{major}.dylib") } else { format!("libgridflow.so.{major}") }
}

/// Whether a tool is installed. If it is not, the test is skipped visibly, or fails where tools are required.
pub fn has_tool(tool: &str) -> bool {
    let is_there = Command::new(tool).arg("--version").output().is_ok();
    if !is_there {
        skip_for_lack_of(tool);
    }
    is_there
}

/// The same for a C library's header.
pub fn has_header(header: &str) -> bool {
    let preprocessed = compiler().args(["-E", "-include", header, "-x", "c", "/dev/null"]).output();
    let is_there = preprocessed.is_ok_and(|output| output.status.success());
    if !is_there {
        skip_for_lack_of(header);
    }
    is_there
}

fn skip_for_lack_of(tool: &str) {
    assert!(env::var_os("GRIDFLOW_REQUIRE_TOOLS").is_none_or(|value| value != "1"), "{tool} is not installed");
    say_skipped(&format!("{tool} is not installed"));
}

/// Unlike `eprintln!`, this is not captured.
pub fn say_skipped(reason: &str) {
    let test = std::thread::current();
    let _ = writeln!(io::stderr(), "SKIPPED: {}: {reason}", test.name().unwrap_or("a test"));
}

/// Runs a command that must succeed.
pub fn run(command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    assert!(output.status.success(), "{command:?} ended with {}\n{out}{err}", output.status);
    output
}

pub fn printed_by(command: &mut Command) -> String {
    String::from_utf8(run(command).stdout).unwrap()
}

/// The C compiler, at its strictest.
pub fn compiler() -> Command {
    let target = env!("GRIDFLOW_TARGET");
    let mut build = cc::Build::new();
    build.target(target).host(target).opt_level(1).debug(true).cargo_metadata(false).emit_rerun_if_env_changed(false);
    build.warnings(true).warnings_into_errors(true).include(in_repository("include"));
    let mut command = build.get_compiler().to_command();
    command.arg("-pedantic");
    command
}

#[derive(Clone, Copy, Debug)]
pub enum Link {
    Shared,
    Static,
    /// The program loads the library itself.
    Nothing,
}

/// A compiled program, in a folder of its own that goes when it does.
pub struct Program {
    folder: PathBuf,
}

impl Program {
    /// `arguments` are the sources, and any flags of their own.
    pub fn build(arguments: &[PathBuf], link: Link, libraries: &Path) -> Self {
        static BUILT: AtomicU32 = AtomicU32::new(0);
        let name = format!("c-program-{}-{}", std::process::id(), BUILT.fetch_add(1, Relaxed));
        let program = Self { folder: Path::new(env!("CARGO_TARGET_TMPDIR")).join(name) };
        let folder = &program.folder;
        fs::create_dir_all(folder).unwrap();
        let mut command = compiler();
        command.arg("-std=c99").args(arguments).arg("-o").arg(program.path());
        match link {
            Link::Shared => {
                let library = folder.join(versioned_name());
                fs::copy(shared_library(libraries), &library).unwrap();
                command.arg(library).args(["-Xlinker", "-rpath", "-Xlinker"]).arg(folder)
            }
            Link::Static => command.arg(libraries.join("libgridflow.a")),
            Link::Nothing => &mut command,
        };
        run(command.args(["-lm", "-ldl", "-pthread"]));
        program
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join("program")
    }

    /// Writes a file for the program to read.
    pub fn input(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.folder.join(name);
        fs::write(&path, contents).unwrap();
        path
    }

    pub fn command(&self) -> Command {
        without_search_path(self.path())
    }

    /// Fails on any bad access, and on any block that is left at the end, reachable or not.
    pub fn under_valgrind(&self) -> Command {
        let mut command = without_search_path("valgrind");
        command.args(["--quiet", "--error-exitcode=99", "--leak-check=full", "--fair-sched=try"]);
        command.args(["--show-leak-kinds=all", "--errors-for-leak-kinds=all"]).arg(self.path());
        command
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.folder);
    }
}

/// Cargo's search path could lead a program to another build of the library.
fn without_search_path(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    command.env_remove("LD_LIBRARY_PATH");
    command
}
