//! Sets `cfg(has_avx512)` where the compiler has AVX-512's intrinsics, which are stable from Rust 1.89.

use std::env;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(has_avx512)");
    // A nightly 1.89 may be older than the intrinsics.
    let is_recent = |(minor, is_release)| minor > 89 || minor == 89 && is_release;
    if env::var("CARGO_CFG_TARGET_ARCH").is_ok_and(|arch| arch == "x86_64") && rust_version().is_some_and(is_recent) {
        println!("cargo::rustc-cfg=has_avx512");
    }
}

/// The compiler's minor version, and whether it is a stable release.
fn rust_version() -> Option<(u32, bool)> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = str::from_utf8(&output.stdout).ok()?.split(' ').nth(1)?;
    Some((version.split('.').nth(1)?.parse().ok()?, !version.contains('-')))
}
