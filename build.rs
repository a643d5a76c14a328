//! Hands `link-order.ld` to the linker for a release build of the binary, where the linker is the
//! toolchain's own and so is known to read it.

use std::env;
use std::path::Path;

fn main() {
    let setting = |name| env::var(name).unwrap_or_default();
    let flags = setting("CARGO_ENCODED_RUSTFLAGS");
    let has_other_linker =
        !setting("RUSTC_LINKER").is_empty() || flags.contains("link") || flags.contains("fuse-ld");
    println!("cargo::rerun-if-changed=link-order.ld");
    if setting("PROFILE") == "release"
        && setting("TARGET") == "x86_64-unknown-linux-gnu"
        && setting("CARGO_FEATURE_CLI") == "1"
        && !has_other_linker
    {
        let script = Path::new(&setting("CARGO_MANIFEST_DIR")).join("link-order.ld");
        println!("cargo::rustc-link-arg-bins=-T{}", script.display());
    }
}
