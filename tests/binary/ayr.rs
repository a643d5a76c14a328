//! ayr from the command line, and the binary under that name.

use std::fs;

use super::{gerth, gerth_with_input};

#[test]
fn the_arguments_are_code_whose_value_is_the_input() {
    let run = |input: &[&str]| gerth(&[&["run", "-d", "ayr", "-e", "I\n#I"], input].concat());
    assert_eq!(run(&["~3"]).stdout, "1 2 3\n3\n");
    assert_eq!(run(&["'a b'"]).stdout, "a b\n3\n");
    assert_eq!(run(&[]).stdout, "\n0\n");
    assert!(run(&["word"]).stderr.contains("<input>:1:1"));
}

#[test]
fn a_file_is_read_as_lines_however_it_was_saved() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("numbers.txt");
    fs::write(&path, "\u{feff}12\r\n30\r\n").unwrap();
    let name = path.to_str().unwrap().replace('\\', "\\\\");
    let code = format!("lines:fread'{name}'\n#lines\n+/=:_1}}lines\nfread'{name}.absent'");
    let run = gerth(&["run", "-d", "ayr", "-e", &code]);
    assert_eq!((run.status, &*run.stdout), (Some(1), "3\n42\n"));
    assert!(run.stderr.contains("numbers.txt.absent"), "{run:?}");
}

#[test]
fn a_program_runs_however_it_was_saved() {
    let clean = "#!/usr/bin/env ayr\nf:{{ DS. twice\n\t2*y \n}}\nf\u{a0}21";
    let wide = clean.encode_utf16().flat_map(u16::to_le_bytes);
    let variants: [Vec<u8>; 3] = [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(),
        clean.replace('\n', "\r").into(),
        [0xff, 0xfe].into_iter().chain(wide).collect(),
    ];
    for variant in variants {
        assert_eq!(gerth_with_input(&["run", "-d", "ayr", "-"], &variant).stdout, "42\n");
    }
}

#[cfg(unix)]
#[test]
fn under_its_name_the_binary_takes_its_flags() {
    use std::os::unix::process::CommandExt;

    let ayr = |arguments: &[&str]| {
        let output = super::command(arguments).arg0("ayr").output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stdout).unwrap())
    };
    let printed = |text: &str| (0, format!("{text}\n"));
    assert_eq!(ayr(&["-u", "-I", "-21"]), printed("21"));
    assert_eq!(ayr(&["-0", "-u", "(~3),(|:2),(I. 2),v. 0"]), printed("0 1 2 1 0 0 1 2"));
    assert_eq!(ayr(&["-u", "_1 __ 1e_7 e21", "-n"]), printed("-1 -Infinity 1e-7 1e+21"));
    assert_eq!(ayr(&["-u", "1+"]).0, 1);
    assert_eq!(ayr(&["-x"]).0, 2);

    let program = tempfile::NamedTempFile::new().unwrap();
    fs::write(&program, "+/I").unwrap();
    assert_eq!(ayr(&[program.path().to_str().unwrap(), "~4"]), printed("10"));
}
