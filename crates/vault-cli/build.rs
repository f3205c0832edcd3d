//! Packs the command's relocations where the C library can read them, which saves 1.3 MB.

use std::env::var;
use std::process::Command;

/// The version of this machine's glibc.
fn glibc() -> Option<(u32, u32)> {
    let said = Command::new("getconf").arg("GNU_LIBC_VERSION").output().ok()?.stdout;
    let mut numbers = std::str::from_utf8(&said).ok()?.trim().strip_prefix("glibc ")?.split('.');
    Some((numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?))
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_for_this_machine =
        var("TARGET").is_ok_and(|target| target.ends_with("-linux-gnu")) && var("TARGET") == var("HOST");
    // A linker that does not know the option only warns.
    if is_for_this_machine && glibc() >= Some((2, 36)) {
        println!("cargo::rustc-link-arg-bins=-Wl,-z,pack-relative-relocs");
    }
}
