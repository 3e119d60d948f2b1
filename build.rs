//! Names the shared library, and tells the tests which target to compile C for.

use std::env;

/// Functions are only ever added, so the number stays.
const SONAME: &str = "libswhyst.so.0";

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let target = env::var("TARGET").expect("cargo sets TARGET");
    println!("cargo::rustc-env=SWHYST_TARGET={target}");
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "linux") {
        println!("cargo::rustc-cdylib-link-arg=-Wl,-soname,{SONAME}");
        link_soname();
    }
}

/// Lets a program linked against `target/release` find the library there by its SONAME.
fn link_soname() {
    #[cfg(unix)]
    if let Some(out) = env::var_os("OUT_DIR")
        && let Some(profile) = std::path::Path::new(&out).ancestors().nth(3)
    {
        // It fails harmlessly if the link is there already.
        let _ = std::os::unix::fs::symlink("libswhyst.so", profile.join(SONAME));
    }
}
