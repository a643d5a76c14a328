//! The prompt, on a pipe and in a real pseudo-terminal.

use crate::gerth_with_input;

#[test]
fn a_pipe_gets_no_prompt_and_survives_an_error() {
    let input = "x = 4\ny\nop f n =\n n * x\n\nf 2\n)dialect bqn\nx ← {\n1+2\n}\n)dialect ivy\nx";
    let run = gerth_with_input(&["repl"], input.as_bytes());
    assert_eq!((run.status, &*run.stdout), (Some(1), "8\n3\n4\n"), "{run:?}");
    assert_eq!(run.stderr.matches("error").count(), 1, "{run:?}");
}

#[test]
fn the_limit_that_one_dialect_sets_on_calls_stays_in_it() {
    let run =
        gerth_with_input(&["repl"], ")maxstack 9\n)dialect bqn\n{𝕩=0 ? 0; 1+𝕊𝕩-1} 99\n".as_bytes());
    assert_eq!(run.stdout, "99\n", "{run:?}");
}

#[test]
fn a_tree_uses_the_current_names() {
    let run = gerth_with_input(
        &["repl", "-d", "flow"],
        b"1 -> f\n)sexp 2 f 3\n{y} -> f\n)sexp 2 f 3\n)about +\n",
    );
    assert_eq!(run.stdout, "(A (A 2 f) 3)\n(A 2 (FA f 3))\n+  add\nx + y.\n");
}

#[test]
fn a_tree_says_what_it_assumes() {
    let run = gerth_with_input(&["repl", "-d", "apl"], ")sexp {1 g¨ ⍵}".as_bytes());
    assert!(run.stderr.contains("this takes `g` to be"), "{run:?}");
}

#[test]
fn an_error_on_a_pipe_has_its_line_in_the_whole_input() {
    let cases: [(&str, &[u8], &str); 5] = [
        ("ivy", b"1\n2\n3 4 + 1 2 3\n", "<input>:3:5"),
        ("ivy", b"1\nop f x =\n x + y\n\nf 1\n", "<input>:3:6"),
        ("bqn", b"1\n(2\n)\n\nx\n", "<input>:5:1"),
        ("school", b"1\n)tre 2\n", "unknown command `)tre`\n --> <input>:2:1"),
        ("apl", b"1\n\xFF\n", "line 2 is not valid"),
    ];
    for (dialect, input, place) in cases {
        let run = gerth_with_input(&["repl", "-d", dialect], input);
        assert!(run.stderr.contains(place), "{run:?}");
    }
}

#[test]
fn help_is_in_the_terms_of_the_dialect() {
    let ask = |dialect, input: &str| gerth_with_input(&["repl", "-d", dialect], input.as_bytes());
    let list =
        "minus  negate subtract\nplus  add\ntimes  multiply\nupto  range\nover  fold-right\n";
    assert_eq!(ask("docs/examples/tally", ")about").stdout, list);
    assert_eq!(ask("docs/examples/tally", ")about reverse").status, Some(1));
    let help = ask("bqn", ")help •Show").stdout;
    assert!(help.starts_with("•Show") && help == ask("bqn", ")about •Show").stdout, "{help}");
    assert_eq!(ask("bqn", ")help )keys").stdout.lines().count(), 1);
}

#[test]
fn habits_from_other_prompts_work_unless_they_are_names() {
    for dialect in ["ivy", "bqn", "apl", "ayr", "j", "school", "flow"] {
        let ask = |input: &str| gerth_with_input(&["repl", "-d", dialect], input.as_bytes());
        for word in ["quit", "exit", " exit() ", ")off", ")OFF"] {
            let run = ask(&format!("1\n{word}\n2\n"));
            assert_eq!((run.status, &*run.stdout), (Some(0), "1\n"), "{dialect}: {run:?}");
        }
        assert_eq!(ask("help").stdout, ask(")commands").stdout);
        assert_eq!(ask("help +").stdout, ask(")about +").stdout);
    }
    let run = gerth_with_input(&["repl"], b"exit = 3\nexit\nhelp = 4\nhelp\n");
    assert_eq!(run.stdout, "3\n4\n", "{run:?}");
}

#[cfg(unix)]
mod terminal {
    use std::fs::{self, File};
    use std::io::{Read, Write};
    use std::path::Path;
    use std::process::Child;
    use std::sync::mpsc::{Receiver, channel};
    use std::time::Duration;

    use nix::pty::{Winsize, openpty};
    use nix::sys::signal::{Signal, kill};
    use nix::unistd::Pid;

    /// Only a failing test waits this long.
    const PATIENCE: Duration = Duration::from_secs(60);
    /// The editor turns bracketed paste on when it starts to read a line.
    const READY: &str = "\x1b[?2004h";

    struct Terminal {
        process: Child,
        keyboard: File,
        screen: Receiver<u8>,
    }

    impl Terminal {
        fn open(arguments: &[&str], state: &Path, no_color: &str) -> Terminal {
            let pty =
                openpty(&Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 }, None)
                    .unwrap();
            let end = || pty.slave.try_clone().unwrap();
            let mut command = crate::command(arguments);
            command.env("TERM", "xterm").env("XDG_STATE_HOME", state).env("NO_COLOR", no_color);
            let process = command.stdin(end()).stdout(end()).stderr(end()).spawn().unwrap();
            let keyboard = File::from(pty.master);
            let (sender, screen) = channel();
            let display = std::io::BufReader::new(keyboard.try_clone().unwrap());
            std::thread::spawn(move || {
                display.bytes().map_while(Result::ok).try_for_each(|byte| sender.send(byte))
            });
            let mut terminal = Terminal { process, keyboard, screen };
            terminal.read_until(READY);
            terminal
        }

        fn read_until(&mut self, text: &str) -> String {
            let mut seen = Vec::new();
            while !seen.ends_with(text.as_bytes()) {
                let byte = self.screen.recv_timeout(PATIENCE);
                seen.push(byte.unwrap_or_else(|_| {
                    panic!("no {text:?} in {:?}", String::from_utf8_lossy(&seen))
                }));
            }
            String::from_utf8(seen).unwrap()
        }

        fn press(&mut self, keys: &str) {
            self.keyboard.write_all(keys.as_bytes()).unwrap();
        }

        /// Types a line, and returns all that is shown before the next prompt.
        fn enter(&mut self, line: &str) -> String {
            self.press(&format!("{line}\r"));
            self.read_until(READY)
        }

        #[track_caller]
        fn expect(&mut self, line: &str, answer: &str) {
            let shown = self.enter(line);
            assert!(shown.ends_with(&format!("\n{answer}\r\n{READY}")), "{shown:?}");
        }

        /// What the terminal's driver does for Ctrl-C while no line is being read.
        fn interrupt(&mut self) {
            kill(Pid::from_raw(self.process.id() as i32), Signal::SIGINT).unwrap();
            assert!(self.read_until(READY).contains("interrupted"));
        }

        fn leave(mut self) {
            self.press("\x04");
            assert!(self.process.wait().unwrap().success());
        }
    }

    impl Drop for Terminal {
        fn drop(&mut self) {
            _ = self.process.kill();
            _ = self.process.wait();
        }
    }

    #[test]
    fn lines_are_edited_completed_and_remembered() {
        let state = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::open(&[], state.path(), "");
        terminal.enter("quantity = 7");
        terminal.expect("* quan\t\x016 ", "42");
        terminal.enter(")dial\t sch\t");
        terminal.expect("2+3*4", "14");
        terminal.leave();

        let mut terminal = Terminal::open(&["repl", "-d", "school"], state.path(), "");
        terminal.expect("\x1b[A", "14");
        terminal.leave();
    }

    #[test]
    fn glyphs_are_typed_with_a_prefix_and_blocks_span_lines() {
        let state = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::open(&["repl", "-d", "bqn"], state.path(), "");
        terminal.enter("F \\[ {");
        terminal.read_until("…");
        terminal.enter("+\\5 \\d \\x }");
        terminal.expect("F 5", "10");
        terminal.enter(")dialect apl");
        terminal.expect("+/`i5", "15");
        terminal.leave();
    }

    #[test]
    fn a_block_is_recalled_whole_in_a_later_session() {
        let blocks = [
            ("bqn", &["F ← {", "𝕩×7", "}"][..], "F 6"),
            ("ivy", &["op f x =", " x*7", ""][..], "f 6"),
        ];
        for (dialect, lines, call) in blocks {
            let state = tempfile::tempdir().unwrap();
            let mut terminal = Terminal::open(&["repl", "-d", dialect], state.path(), "");
            lines.iter().for_each(|line| _ = terminal.enter(line));
            terminal.leave();

            let mut terminal = Terminal::open(&["-d", dialect], state.path(), "");
            terminal.enter("\x1b[A");
            terminal.expect(call, "42");
            terminal.leave();
        }
    }

    #[test]
    fn a_paste_runs_as_if_it_were_typed() {
        let state = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::open(&["repl", "-d", "bqn"], state.path(), "");
        let paste = |lines: &str| format!("\x1b[200~{lines}\x1b[201~");
        terminal.expect(&paste("1+1\r{\r𝕩×7\r} 6\r)dialect ivy\r1/2\r"), "2\r\n42\r\n1/2");
        terminal.enter(")dialect bqn");
        terminal.press(&(paste("a ← 1\r⊢•_while_ 1 •Show 6×7\ra ↩ 2") + "\r"));
        terminal.read_until("\n42");
        terminal.interrupt();
        terminal.expect("a", "1");
        terminal.leave();
    }

    #[test]
    fn tokens_are_coloured_unless_the_user_objects() {
        let state = tempfile::tempdir().unwrap();
        for (no_color, is_coloured) in [("", true), ("1", false)] {
            let mut terminal = Terminal::open(&["repl", "-d", "school"], state.path(), no_color);
            assert_eq!(terminal.enter("1+2").contains("m+\x1b[0m"), is_coloured);
            terminal.leave();
        }
    }

    #[test]
    fn an_interrupt_stops_the_computation_and_keeps_the_variables() {
        let state = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::open(&["repl", "-d", "bqn"], state.path(), "");
        terminal.enter("kept ← 5");
        terminal.press("⊢•_while_ 1 •Show 6×7\r");
        terminal.read_until("\n42");
        terminal.interrupt();
        terminal.press("half a line\x03");
        terminal.read_until(READY);
        terminal.expect("kept", "5");
        terminal.leave();
    }

    #[test]
    fn an_interrupt_stops_a_long_display_or_a_long_row_of_boxes() {
        let state = tempfile::tempdir().unwrap();
        for (dialect, line) in [("apl", "6×7 ⋄ ≢⍕5e6⍴1"), ("ayr", "6*7NL.#*.5e6$720720")] {
            let mut terminal = Terminal::open(&["repl", "-d", dialect], state.path(), "");
            terminal.press(&format!("{line}\r"));
            terminal.read_until("\n42");
            terminal.interrupt();
            terminal.leave();
        }
    }

    #[test]
    fn an_interrupt_stops_one_long_operation_on_big_numbers() {
        let state = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::open(&["repl", "-d", "ivy"], state.path(), "");
        terminal.enter("x = 5");
        for slow in ["1e7!1e16", "!3e7", "7**3e8", "(2/3)**2e8"] {
            terminal.press(&format!("x = {slow} + 0 * print 6*7\r"));
            terminal.read_until("\n42");
            terminal.interrupt();
            terminal.expect("x", "5");
        }
        terminal.expect("(3**20000) mod 1000", "1");
        terminal.leave();
    }

    #[test]
    fn an_edited_table_is_reloaded() {
        let state = tempfile::tempdir().unwrap();
        let (path, table) =
            (state.path().join("mine.bg"), include_str!("../../grammars/school.bg"));
        fs::write(&path, table).unwrap();
        let arguments = ["repl", "-d", "school", "--table", path.to_str().unwrap()];
        let mut terminal = Terminal::open(&arguments, state.path(), "");
        terminal.enter("x = 10");
        fs::write(&path, "A\n\nA:B→A").unwrap();
        assert!(terminal.enter(")reload").contains("unknown category"));
        terminal.expect("x-3-2", "5");
        fs::write(&path, table.replace("\nTERM:value", "\n\nTERM:value")).unwrap();
        terminal.enter(")reload");
        terminal.expect("x-3-2", "9");
        terminal.leave();
    }
}
