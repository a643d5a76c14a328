//! What programs may do outside themselves: files, streams, commands and the terminal.
#![cfg(unix)]

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::CommandExt;
use std::process::Stdio;
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, kill};
use nix::sys::termios::{LocalFlags, tcgetattr};
use nix::unistd::Pid;

use super::{Run, command, gerth, gerth_with_input};

fn bqn(program: &str) -> Run {
    gerth(&["run", "-d", "bqn", "-e", program])
}

/// Runs the binary under another interpreter's name.
fn named(name: &str, arguments: &[&str], input: &str) -> Run {
    let libraries = tempfile::tempdir().unwrap();
    let library = "# Doubles.\nop twice x = 2*x\nop _own x = x\nten = 10\n";
    fs::write(libraries.path().join("double.ivy"), library).unwrap();
    let mut child = command(arguments).arg0(name).env("IVYPATH", libraries.path()).spawn().unwrap();
    // The program may end without reading.
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

#[test]
fn a_sandbox_refuses_files_commands_and_the_terminal() {
    let folder = tempfile::tempdir().unwrap();
    let programs = [
        ("bqn", "•FChars \"a\"", "files"),
        ("bqn", "\"a\" •FLines ⟨\"x\"⟩", "files"),
        ("bqn", "\"/dev/stdout\" •FChars \"x\"", "files"),
        ("bqn", "•file.List \".\"", "files"),
        ("bqn", "•Import \"a\"", "files"),
        ("bqn", "•SH \"touch\"‿\"a\"", "commands"),
        ("bqn", "•BQN \"•SH ⟨\"\"true\"\"⟩\"", "commands"),
        ("bqn", "•term.RawMode 1", "the terminal"),
        ("bqn", "•term.CharB @", "the terminal"),
        ("apl", "⎕NGET'a'", "files"),
        ("apl", "'x'⎕NPUT'a' 2", "files"),
        ("apl", "⎕NEXISTS'a'", "files"),
        ("apl", "⎕NDELETE'a'", "files"),
        ("apl", "⎕CSV'a'", "files"),
        ("apl", "(⍪1)⎕CSV'a'", "files"),
        ("ivy", ")save \"a\"", "files"),
        ("ivy", ")get \"a\"", "files"),
        ("ivy", ")lib a", "files"),
        ("ivy", "1 sys 'write' 'a'", "files"),
    ];
    for (dialect, program, power) in programs {
        let mut run = command(&["run", "--sandbox", "-d", dialect, "-e", program]);
        let output = run.current_dir(folder.path()).output().unwrap();
        let report = String::from_utf8(output.stderr).unwrap();
        assert!(report.contains(&format!("no access to {power}")), "{program}: {report}");
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);

    let run = gerth_with_input(&["repl", "--sandbox"], ")dialect bqn\n•SH ⟨\"true\"⟩\n".as_bytes());
    assert!(run.stderr.contains("no access to commands"), "{run:?}");
}

#[test]
fn a_command_gets_its_arguments_as_they_are_and_gives_its_status() {
    assert_eq!(bqn("•SH \"printf\"‿\"%s\"‿\"$HOME; *\"").stdout, "⟨ 0 \"$HOME; *\" ⟨⟩ ⟩\n");
    assert_eq!(bqn("•SH \"sh\"‿\"-c\"‿\"printf no >&2; exit 3\"").stdout, "⟨ 3 ⟨⟩ \"no\" ⟩\n");
    assert_eq!(bqn("⊑•SH \"sh\"‿\"-c\"‿\"kill -9 $$\"").stdout, "137\n");
    assert_eq!(bqn("@-˜1⊑{raw⇐1, stdin⇐@+0‿255} •SH ⟨\"cat\"⟩").stdout, "⟨ 0 255 ⟩\n");
    assert!(bqn("•SH ⟨\"no such program\"⟩").stderr.contains("cannot run `no such program`"));
    assert!(bqn("•SH \"printf\"‿\"\\377\"").stderr.contains("raw⇐1"));
}

#[test]
fn a_result_that_was_just_printed_is_not_shown_again() {
    assert_eq!(bqn("•Show 1 ⋄ •Out \"a\"").stdout, "1\na\n");
    assert_eq!(bqn("•Show 1 ⋄ 1").stdout, "1\n1\n");
    assert_eq!(bqn("•Show¨ ⟨1⟩").stdout, "1\n⟨ 1 ⟩\n");
}

#[test]
fn full_pipes_do_not_stall_a_command() {
    let both = "≠¨1↓{stdin⇐1e6⥊'a'} •SH \"sh\"‿\"-c\"‿\"head -c 300000 /dev/zero >&2; cat\"";
    assert_eq!(bqn(both).stdout, "⟨ 1000000 300000 ⟩\n");
    assert_eq!(bqn("⊑{stdin⇐1e6⥊'a'} •SH ⟨\"true\"⟩").stdout, "0\n");
}

#[test]
fn an_interruption_leaves_no_child() {
    let folder = tempfile::tempdir().unwrap();
    let program = "•SH \"sh\"‿\"-c\"‿\"trap '' INT; echo $$ > draft; mv draft id; exec sleep 60\"";
    let mut run = command(&["run", "-d", "bqn", "-e", program]);
    let mut run = run.current_dir(folder.path()).spawn().unwrap();
    let start = Instant::now();
    let child = loop {
        match fs::read_to_string(folder.path().join("id")) {
            Ok(id) => break Pid::from_raw(id.trim().parse().unwrap()),
            Err(error) => assert!(start.elapsed() < Duration::from_secs(50), "{error}"),
        }
        std::thread::sleep(Duration::from_millis(5));
    };
    kill(Pid::from_raw(run.id() as i32), Signal::SIGINT).unwrap();
    assert!(!run.wait().unwrap().success());
    assert!(kill(child, None).is_err());
}

#[test]
fn raw_mode_gives_single_keys_and_ends_with_the_program() {
    let terminal = nix::pty::openpty(None, None).unwrap();
    let program = "•term.RawMode 1 ⋄ •Show •term.CharN @ ⋄ •term.CharB @";
    let mut run = command(&["run", "-d", "bqn", "-e", program]);
    let mut run = run.stdin(Stdio::from(terminal.slave.try_clone().unwrap())).spawn().unwrap();
    let (mut output, mut printed) = (BufReader::new(run.stdout.take().unwrap()), String::new());
    let edits_lines =
        || tcgetattr(&terminal.slave).unwrap().local_flags.contains(LocalFlags::ICANON);
    output.read_line(&mut printed).unwrap();
    assert!(!edits_lines());
    nix::unistd::write(&terminal.master, b"q").unwrap();
    output.read_to_string(&mut printed).unwrap();
    run.wait().unwrap();
    assert_eq!((&*printed, edits_lines()), ("0\n'q'\n", true));
}

#[test]
fn a_stream_named_as_a_file_loses_nothing() {
    let programs = [
        ("bqn", "•Out \"1\" ⋄ \"/dev/stdout\" •FLines ⟨\"2\"⟩ ⋄ 3"),
        ("bqn", "•Out \"1\" ⋄ \"/dev/fd/1\" •FChars \"2\"∾@+10 ⋄ 3"),
        ("apl", "1 ⋄ '2'⎕NPUT'/dev/stdout' 1 ⋄ 3"),
        ("ivy", "1\nn = 2 sys 'write' '/dev/stdout'\n3"),
    ];
    for (dialect, program) in programs {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut run = command(&["run", "-d", dialect, "-e", program]);
        run.stdout(File::create(&file).unwrap()).status().unwrap();
        assert_eq!(fs::read_to_string(&file).unwrap(), "1\n2\n3\n", "{program}");
    }
    let rest = ["run", "-d", "bqn", "-e", "•GetLine @ ⋄ •FLines \"/dev/stdin\""];
    assert_eq!(gerth_with_input(&rest, b"a\nb\nc\n").stdout, "⟨ \"b\" \"c\" ⟩\n");
}

#[test]
fn data_is_read_however_it_was_saved() {
    let marked = "\u{feff}é\r\nz";
    let variants: [Vec<u8>; 3] = [
        marked.into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for bytes in variants {
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, &bytes).unwrap();
        let run = bqn(&format!("(•FLines∾≠∘•FChars∾≠∘•FBytes) \"{}\"", file.path().display()));
        let apl = format!("≢¨(⊃⎕NGET f 1),⊂⊃⎕NGET f←'{}'", file.path().display());
        assert_eq!(gerth(&["run", "-d", "apl", "-e", &apl]).stdout, "1 1 3\n");
        assert_eq!(run.stdout, format!("⟨ \"é\" \"z\" 4 {} ⟩\n", bytes.len()), "{run:?}");
    }
}

#[test]
fn apl_writes_text_files_and_reads_them_back() {
    let folder = tempfile::tempdir().unwrap();
    let program = "⊢('é' 'xy')'UTF-16BE'(13 10)⎕NPUT'a'
        ((,⊂'zz')'UTF-16BE')⎕NPUT'a' 2
        ⎕NGET'a' 1
        {22::'kept' ⋄ 'new'⎕NPUT ⍵}'a'
        'café' 'ANSI'⎕NPUT'b' ⋄ ⊃⎕NGET(,'b')2 ⋄ 2⊃⎕NGET'b'
        (1 2⍴'k' 1)⎕CSV'c' ⋄ ⎕CSV'c' '' 4
        {11::'unsure' ⋄ ⎕CSV ⍵}'b'
        ⎕NDELETE'c' ⋄ ⎕NEXISTS(,'b')(,'c')";
    let output = command(&["run", "-d", "apl", "-e", program]).current_dir(folder.path()).output();
    assert_eq!(
        String::from_utf8(output.unwrap().stdout).unwrap(),
        "16\n  é  xy  zz   UTF-16BE-BOM  13 10 \nkept\ncafé\nWindows-1252\n k  1\nunsure\n1 0\n"
    );
    assert_eq!(fs::read(folder.path().join("b")).unwrap(), b"caf\xe9\n");
}

#[test]
fn as_bqn_it_takes_the_commands_that_editors_send() {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, "F ← {\n𝕩+a\n}\nF 0").unwrap();
    let entries = [
        ")r a←5",
        r#")escaped "s←\"\\\"\n{\n≠𝕩\n} s""#,
        &format!(")ex {}", file.path().display()),
        ")t:3 a+↩1",
        "F 10",
    ];
    let run = named("bqn", &[], &entries.join("\n"));
    let lines: Vec<&str> = run.stdout.lines().collect();
    assert!(matches!(lines[..], ["1", time, "18"] if time.ends_with('s')), "{run:?}");
}

#[test]
fn as_ivy_it_finds_libraries_and_reads_a_pipe() {
    let printed = |arguments: &[&str], input| named("ivy", arguments, input).stdout;
    assert_eq!(printed(&["-lib", "double", "-e", "twice ten"], ""), "20\n");
    let described = ")lib doc double\n)lib ops double\n)lib vars double\n)lib";
    assert_eq!(printed(&["-e", described], ""), "Doubles.\ntwice\nten\ndouble\n");
    assert_eq!(named("ivy", &["-lib", "none", "-e", "1"], "").status, Some(1));
    assert_eq!(printed(&["-g=false", "-e", "1/4"], ""), "1/4\n");
    assert_eq!(printed(&["-e", ""], "1+1\n"), "2\n\n");

    let run = named("ivy", &[], "op f x =\n x\n\n1/0\n7\n");
    assert!(run.stdout.ends_with("7\n\n") && run.stderr.contains("<stdin>:4:"), "{run:?}");
    let run = named("ivy", &["-"], "1\n1/0\n7\n");
    assert_eq!((&*run.stdout, run.status), ("1\n\n", Some(1)));
    let run = named("ivy", &["-e", ")debug trace 1\nop f x = x+1\nf 1"], "");
    assert_eq!((&*run.stdout, &*run.stderr), ("2\n", "> f (1)\n"));
}

#[test]
fn a_file_that_ivy_gets_has_its_own_bases_unless_it_is_a_workspace() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("hex.ivy"), "x = 10\n)base 16\nx + 10").unwrap();
    let printed = |program| {
        let mut run = command(&["run", "-d", "ivy", "-e", program]);
        String::from_utf8(run.current_dir(folder.path()).output().unwrap().stdout).unwrap()
    };
    assert_eq!(
        printed(")ibase 2\n)get hex.ivy\nx + 10\n)last 2"),
        "1a\n12\n)get hex.ivy\nx + 10\n"
    );
    assert_eq!(printed("x = 255\n)obase 16\n)save\n)obase 0\n)get\nx"), "ff\n");
}

#[test]
fn as_ayr_it_takes_joined_flags() {
    for flags in [&["-0nu", "_1+~2"][..], &["-0", "-n", "-u=_1+~2"], &["-n0u=_1+~2"]] {
        assert_eq!(named("ayr", flags, "").stdout, "-1 0\n", "{flags:?}");
    }
}
