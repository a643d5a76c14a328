//! Links a release build of the binary so that it starts quickly and in little memory: with its
//! functions in the order of `link-order.ld`, and at a fixed address, which leaves no pointers to
//! relocate. Whoever gives flags of their own about linking gets neither.

use std::env;
use std::path::Path;

fn main() {
    let setting = |name| env::var(name).unwrap_or_default();
    let flags = setting("CARGO_ENCODED_RUSTFLAGS");
    let has_own_linking = !setting("RUSTC_LINKER").is_empty()
        || ["link", "relocation", "crt-static", "sanitizer"]
            .iter()
            .any(|word| flags.contains(word));
    println!("cargo::rerun-if-changed=link-order.ld");
    if setting("PROFILE") == "release"
        && setting("TARGET") == "x86_64-unknown-linux-gnu"
        && setting("CARGO_FEATURE_CLI") == "1"
        && !has_own_linking
    {
        let script = Path::new(&setting("CARGO_MANIFEST_DIR")).join("link-order.ld");
        println!("cargo::rustc-link-arg-bins=-T{}", script.display());
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
}
