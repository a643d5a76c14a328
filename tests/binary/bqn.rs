//! BQN programs in files, and the binary under the name `bqn`.

use std::fs;

use super::{Run, gerth, gerth_with_input};

/// Runs `main.bqn` among these files, from another folder.
fn run_among(files: &[(&str, &str)], arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    gerth(&[&["run", folder.path().join("main.bqn").to_str().unwrap()], arguments].concat())
}

#[test]
fn imports_are_cached_and_paths_start_at_the_file_that_has_them() {
    let main = "#!/usr/bin/env bqn
        a‿b ← •Import¨ \"lib/m.bqn\"‿\"lib/../lib/m.bqn\"
        c ← ⟨7⟩ •Import \"lib/m.bqn\"
        •Show ⟨a≡b, a≡c, c.given, a.lines, •name, •args⟩";
    let library = "•Out •name ⋄ given ⇐ •args ⋄ lines ⇐ •FLines \"data.txt\"";
    let run = run_among(
        &[("main.bqn", main), ("lib/m.bqn", library), ("lib/data.txt", "x\r\ny\n")],
        &["one"],
    );
    assert_eq!(
        run.stdout, "m.bqn\nm.bqn\n⟨ 1 0 ⟨ 7 ⟩ ⟨ \"x\" \"y\" ⟩ \"main.bqn\" ⟨ \"one\" ⟩ ⟩\n",
        "{run:?}"
    );
}

#[test]
fn a_file_that_imports_itself_is_refused() {
    let run = run_among(&[("main.bqn", "•Import \"a.bqn\""), ("a.bqn", "•Import \"a.bqn\"")], &[]);
    assert!(run.status == Some(1) && run.stderr.contains("imports itself"), "{run:?}");
}

#[test]
fn files_are_written_moved_and_removed() {
    let main = "f ← •file ⋄ f.CreateDir \"d\" ⋄ \"d/a\" •FLines \"é\"‿\"z\"
        \"d/b\" f.Rename \"d/a\" ⋄ \"d/c\" f.Copy \"d/b\"
        •Show ⟨f.List \"d\", f.Size \"d/c\", f.Type \"d\", @-˜•FBytes \"d/b\", \"d/b\" f.Rename⎊0 \"d/c\"⟩
        f.Remove \"d/b\" ⋄ •Show f.Exists¨ \"d/b\"‿\"d/c\" ⋄ •Exit 3";
    let run = run_among(&[("main.bqn", main)], &[]);
    assert_eq!(
        (run.status, &*run.stdout),
        (Some(3), "⟨ ⟨ \"b\" \"c\" ⟩ 5 'd' ⟨ 195 169 10 122 10 ⟩ 0 ⟩\n⟨ 0 1 ⟩\n"),
        "{run:?}"
    );
}

#[test]
fn an_error_gives_its_place_and_the_calls_that_led_there() {
    let run = run_among(&[("main.bqn", "Inner ← {5⊑𝕩}\nOuter ← {1+Inner 𝕩}\nOuter ↕2")], &[]);
    for expected in [
        "main.bqn:1:11",
        "in Inner, called at",
        "main.bqn:2:12",
        "in Outer, called at",
        "main.bqn:3:1",
    ] {
        assert!(run.stderr.contains(expected), "{expected}: {run:?}");
    }
}

#[test]
fn lines_are_read_until_the_input_ends() {
    let run = gerth_with_input(&["run", "-d", "bqn", "-e", "•GetLine¨ ↕3"], b"ab\r\nc");
    assert_eq!(run.stdout, "⟨ \"ab\" \"c\" @ ⟩\n");
}

#[cfg(unix)]
#[test]
fn under_the_name_bqn_the_binary_takes_its_flags() {
    use std::os::unix::process::CommandExt;

    let bqn = |arguments: &[&str]| {
        let output = super::command(arguments).arg0("bqn").output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    assert_eq!(bqn(&["-e", "a←\"hi\"", "-p", "a", "-o", "⌽a"]), (0, "\"hi\"\nih\n".into()));
    assert_eq!(bqn(&["-o", "1"]).0, 1);
    assert_eq!(bqn(&["-x"]).0, 2);

    let script = tempfile::NamedTempFile::new().unwrap();
    fs::write(&script, "#! /usr/bin/env bqn\n•Show •args").unwrap();
    assert_eq!(
        bqn(&[script.path().to_str().unwrap(), "-p", "b"]),
        (0, "⟨ \"-p\" \"b\" ⟩\n".into())
    );
}
