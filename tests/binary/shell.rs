//! gerth among other commands: scripts, pipes, and command lines that leave something out.

use std::fs;

use crate::{gerth, gerth_with_input};

#[test]
fn a_file_or_an_expression_needs_no_command() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sum.bqn");
    fs::write(&path, "•Show •args").unwrap();
    assert_eq!(gerth(&[path.to_str().unwrap(), "a", "--help"]).stdout, "⟨ \"a\" \"--help\" ⟩\n");
    assert_eq!(gerth(&["-d", "ivy", "-e", "6*7"]).stdout, "42\n");
    assert_eq!(gerth_with_input(&["-d", "ivy", "-"], b"6*7").stdout, "42\n");
    assert!(gerth(&["grammars/ivy.bg"]).stderr.contains("gerth check grammars/ivy.bg"));
    assert!(gerth(&["prase"]).stderr.contains("'parse'"));
    assert!(gerth(&["absent.bqn"]).stderr.contains("there is no file absent.bqn"));
}

#[cfg(unix)]
#[test]
fn a_script_runs_by_its_first_line() {
    let binary = std::path::Path::new(env!("CARGO_BIN_EXE_gerth"));
    let folder = tempfile::tempdir().unwrap();
    let run = |name: &str, line: &str| {
        // A child writes it, since a script that this process has had open may still be busy.
        let script = r#"printf '%s\n6*7\n' "$1" > "$2"; chmod +x "$2"; PATH="$3:$PATH" "./$2""#;
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", script, "sh", line, name]).arg(binary.parent().unwrap());
        let output = shell.current_dir(&folder).output().unwrap();
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    assert_eq!(run("one.ivy", "#!/usr/bin/env gerth"), "42\n");
    assert_eq!(run("test", "#!/usr/bin/env -S gerth -d apl"), "279936\n");
    assert_eq!(run("three", &format!("#!{} -d school", binary.display())), "42\n");
    assert!(run("four", "#!/usr/bin/env gerth").contains("#!/usr/bin/env -S gerth -d"));
}

#[test]
fn a_program_in_place_of_a_file_gets_the_flag_that_it_lacks() {
    for (command, text, advice) in [
        ("run", "1+1", "-e 1+1"),
        ("parse", "+/ iota 4", "-e '+/ iota 4'"),
        ("trace", "1.5", "-e 1.5"),
    ] {
        let run = gerth(&[command, "-d", "ivy", text]);
        assert!(run.status == Some(1) && run.stderr.contains(advice), "{run:?}");
    }
    assert!(!gerth(&["run", "my program.ivy"]).stderr.contains("-e"));
}

#[test]
fn a_table_comes_from_a_pipe() {
    let table =
        gerth(&["table", "school", "--format", "bg"]).stdout.replace("\nTERM:NUM", "\n\nTERM:NUM");
    let piped = |arguments: &[&str]| gerth_with_input(arguments, table.as_bytes());
    assert_eq!(piped(&["table", "-", "--format", "bg"]).stdout, table);
    assert_eq!(piped(&["run", "-d", "school", "--table", "-", "-e", "2*3"]).stdout, "6\n");
    let both = piped(&["parse", "--table", "-", "-"]);
    assert!(both.status == Some(2) && both.stderr.contains("cannot both"), "{both:?}");
}

#[test]
fn a_matrix_from_a_spreadsheet_changes_a_dialect() {
    let matrix = gerth(&["table", "school", "--format", "csv"]).stdout;
    let row = matrix.lines().find(|row| row.starts_with("TERM,")).unwrap();
    let strength = row.split([',', ' ']).find(|word| word.parse::<u8>().is_ok()).unwrap();
    let edited = matrix.replace(row, &row.replace(strength, "3.5"));
    let run = |table: &str| {
        gerth_with_input(&["run", "-d", "school", "-t", "-", "-e", "10-3-2"], table.as_bytes())
            .stdout
    };
    assert_eq!([run(&matrix), run(&edited)], ["5\n", "9\n"]);
}
