//! Names the shared library by its ABI version, and tells the tests which target to compile C for.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let variable = |name: &str| env::var(name).unwrap_or_default();
    println!("cargo::rustc-env=GRIDFLOW_TARGET={}", variable("TARGET"));

    // Cargo would pass the name on to a dependent's own shared library.
    if option_env!("CARGO_PRIMARY_PACKAGE").is_none() {
        return;
    }
    let major = variable("CARGO_PKG_VERSION_MAJOR");
    if variable("CARGO_CFG_TARGET_VENDOR") == "apple" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-install_name,@rpath/libgridflow.{major}.dylib");
        link_versioned_name(&format!("libgridflow.{major}.dylib"), "libgridflow.dylib");
    } else if variable("CARGO_CFG_TARGET_FAMILY") == "unix" {
        println!("cargo::rustc-link-arg-cdylib=-Wl,-soname,libgridflow.so.{major}");
        link_versioned_name(&format!("libgridflow.so.{major}"), "libgridflow.so");
    }
}

/// Lets a program that was linked against the build folder find the library under its versioned name.
#[cfg(unix)]
fn link_versioned_name(versioned: &str, plain: &str) {
    let out = std::path::PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    if let Some(profile) = out.ancestors().nth(3) {
        // The link is a convenience, and already exists after the first build.
        let _ = std::os::unix::fs::symlink(plain, profile.join(versioned));
    }
}

#[cfg(not(unix))]
fn link_versioned_name(_versioned: &str, _plain: &str) {}
