//! ivy: its table at work, its limits, its files, and the binary under its name.

use std::fs;

use crate::{Run, gerth, gerth_with_input};

fn run(program: &str) -> Run {
    gerth_with_input(&["run", "-d", "ivy", "-"], program.as_bytes())
}

#[test]
fn swapping_two_levels_of_the_table_changes_the_answer() {
    let table = fs::read_to_string("grammars/ivy.bg").unwrap();
    let mut levels: Vec<&str> = table.split("\n\n").collect();
    let level = |bond| levels.iter().position(|level| level.contains(bond)).unwrap();
    let (bind, apply) = (level("@bind"), level("@apply"));
    levels.swap(bind, apply);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("swapped.bg");
    fs::write(&path, levels.join("\n\n")).unwrap();

    assert_eq!(run("10 - 3 - 2").stdout, "9\n");
    let swapped =
        gerth(&["run", "-d", "ivy", "--table", path.to_str().unwrap(), "-e", "10 - 3 - 2"]);
    assert_eq!(swapped.stdout, "10 (-3 2)\n");
}

#[test]
fn an_error_gives_its_place_and_the_active_ops() {
    let report = run("op f x = 1 / x\nop g x = 1 + f x\ng 0").stderr;
    for part in [":1:12", "in f, called at", ":2:14", "in g, called at", ":3:1"] {
        assert!(report.contains(part), "{report}");
    }
}

#[test]
fn large_programs_and_values_work() {
    let nest = "x = 1; n = 20000; :while n = n - 1; x = box x :end";
    let cases = [
        (format!("{}1{}", "(".repeat(1000), ")".repeat(1000)), "1"),
        (format!("{}1{}", ":if 1; ".repeat(1000), " :end".repeat(1000)), "1"),
        (format!("{}0", "1 + ".repeat(30_000)), "30000"),
        (format!("+/ {}", "1 ".repeat(30_000)), "30000"),
        ("op f n = n == 1: 1; 1 + f n - 1\nf 30000".to_owned(), "30000"),
        (format!("{nest}; count text x; x === x + 0"), "39997 1"),
    ];
    for (program, answer) in cases {
        assert_eq!(run(&program).stdout.trim_end(), answer);
    }
}

#[test]
fn what_cannot_end_or_fit_is_refused() {
    let programs = [
        "op f x = f x\nf 1",
        ")maxstack 2000\ns = 'ivy s'; ivy s",
        "iota 1e12",
        "1e10 1e10 rho 1",
        "1e9 1e9 0 rho 1",
        "(100000 rho 1) rho 1",
        "2 ** 1e12",
        "x = 1; n = 60; :while n = n - 1; x = x x :end; x",
        "x = 1; n = 5000; :while n = n - 1; x = 1 1 rho box x :end; x",
    ];
    for program in programs {
        let refusal = run(program);
        assert!(refusal.status == Some(1) && refusal.stderr.len() < 2000, "{program}: {refusal:?}");
    }
}

#[test]
fn a_file_runs_however_it_was_saved() {
    let clean = "op f x =\n\tx + 1\n\nf 1\n)origin\n";
    let variants = [
        format!("\u{feff}{clean}"),
        format!("#!/usr/bin/env ivy\n{clean}"),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        clean.replace('\n', " \t\n"),
        clean.replace([' ', '\t'], "\u{a0}").replace('\n', "\u{a0}\n"),
        clean.trim_end().to_owned(),
    ];
    for variant in variants {
        assert_eq!(run(&variant).stdout, "2\n1\n", "{variant:?}");
    }
    assert!(run("3 − 1").stderr.contains("did you mean `-`"));
}

#[cfg(unix)]
#[test]
fn under_its_name_the_binary_takes_ivys_flags() {
    use std::os::unix::process::CommandExt;

    let folder = tempfile::tempdir().unwrap();
    let (file, input) = (folder.path().join("first.ivy"), folder.path().join("input"));
    fs::write(&file, "x = 7").unwrap();
    fs::write(&input, "x\n1 / 0\nx + 1\n").unwrap();
    let file = file.to_str().unwrap();
    let cases: [(&[&str], &str, i32); 7] = [
        (&["-origin", "0", "-e", "iota 2"], "0 1\n", 0),
        (&["-g", "-maxdigits=3", "-e", "1/4"], "0.25\n", 0),
        (&["--format", "%.1f", "-f", file, "-e", "x"], "7.0\n", 0),
        (&["-prompt", ">", "-i", "x = 2"], ">2\n\n>\n>3\n\n>", 0),
        (&["-stack", "5", "-maxbits", "9", "-i", ")maxstack\n)maxbits", file], "5\n9\n", 0),
        (&["-e", "1 / 0"], "", 1),
        (&["-nonesuch"], "", 2),
    ];
    for (flags, printed, status) in cases {
        let output = crate::command(flags)
            .arg0("/bin/ivy")
            .stdin(fs::File::open(&input).unwrap())
            .output()
            .unwrap();
        assert_eq!(
            (&*String::from_utf8_lossy(&output.stdout), output.status.code()),
            (printed, Some(status)),
            "{flags:?}"
        );
    }
}
