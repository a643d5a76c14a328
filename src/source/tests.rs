//! Files as people save them, and what diagnostics look like.

use std::fs;

use super::*;

fn decoded(bytes: &[u8]) -> String {
    Source::decode("f", bytes).map_or_else(|error| error.to_string(), |source| source.text)
}

#[test]
fn every_way_of_saving_gives_the_clean_text() {
    let clean = "a←⍳3\n𝕩 'é'\n";
    let windows = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
    let savings: [Vec<u8>; 5] = [
        clean.into(),
        clean.replace('\n', "\r").into(),
        windows.clone().into(),
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for bytes in savings {
        assert_eq!(decoded(&bytes), clean);
    }
}

#[test]
fn bad_bytes_get_their_line_and_a_likely_encoding() {
    let cases: [(&[u8], &str, &str); 5] = [
        (b"one\r\ncaf\xE9\r\n", "f:2:4", "like Windows-1252"),
        (b"\xE2\x8D\xB3\n\n\xE2\x8D", "f:3:1", "cut short"),
        (b"\x7FELF\x02\x01\xFF", "line 1", "binary"),
        (b"a\0b\0\n\0", "line 1", "UTF-16 without"),
        (b"\xFF\xFEa\0\n\0\x00\xD8", "f:2:1", "not valid UTF-16LE"),
    ];
    for (bytes, place, encoding) in cases {
        let message = decoded(bytes);
        assert!(message.contains(place) && message.contains(encoding), "{message}");
    }
}

#[test]
fn a_diagnostic_points_by_display_width() {
    let source = Rc::new(Source::new("f", "first\n日本 + x\n"));
    let shown = Diagnostic::new("no x")
        .at(&source, Span::new(15, 16))
        .suggest("lenght", ["width", "length"])
        .to_string();
    let expected = "error: no x\n --> f:2:6\n  |\n2 | 日本 + x\n  |        ^\n  |\n  = help: did you mean `length`?";
    assert_eq!(shown, expected);
}

#[test]
fn a_huge_line_is_shown_through_a_window() {
    let source = Rc::new(Source::new("f", format!("{0}?{0}", "⍳".repeat(100_000))));
    let shown = Diagnostic::new("what").at(&source, Span::new(300_000, 600_001)).to_string();
    assert!(shown.contains("f:1:100001") && shown.contains("⍳?⍳") && shown.len() < 800, "{shown}");
}

#[test]
fn any_span_can_be_shown() {
    let source = Rc::new(Source::new("f", "\t⍳\n\n𝕩\u{301}"));
    for (start, end) in (0..16).flat_map(|start| (start..16).map(move |end| (start, end))) {
        assert!(
            Diagnostic::new("m").at(&source, Span::new(start, end)).to_string().contains("--> f:")
        );
    }
}

#[test]
fn a_missing_file_and_a_folder_say_what_to_do() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("table.bg"), "").unwrap();
    let error = |path: &Path| Source::read(path).unwrap_err().to_string();
    assert!(error(&folder.path().join("tabel.bg")).ends_with("table.bg?"));
    assert!(error(folder.path()).contains("is a folder"));
}

#[cfg(unix)]
#[test]
fn writing_keeps_links_and_permissions_and_leaves_no_draft() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    write_atomically(&file, b"old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o750)).unwrap();
    symlink(&file, &link).unwrap();
    write_atomically(&link, b"new").unwrap();
    assert_eq!(fs::read(&file).unwrap(), b"new");
    assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o750);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn writing_through_dangling_links_makes_the_file_that_they_lead_to() {
    use std::os::unix::fs::symlink;
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::create_dir(at("inner")).unwrap();
    symlink("inner/second", at("first")).unwrap();
    symlink("../file", at("inner/second")).unwrap();
    write_atomically(&at("first"), b"new").unwrap();
    assert_eq!(fs::read(at("file")).unwrap(), b"new");

    symlink("circle", at("circle")).unwrap();
    assert!(write_atomically(&at("circle"), b"new").is_err());
    assert!(["first", "inner/second", "circle"].iter().all(|link| at(link).is_symlink()));
}

#[cfg(unix)]
#[test]
fn writing_keeps_hard_links_and_the_owner() {
    use std::os::unix::fs::{MetadataExt, chown};
    let folder = tempfile::tempdir().unwrap();
    let (file, twin) = (folder.path().join("file"), folder.path().join("twin"));
    fs::write(&file, "old").unwrap();
    // Only root can give a file away. For anyone else, the owner to keep is the user.
    _ = chown(&file, Some(1234), Some(5678));
    let owner = || fs::metadata(&file).map(|found| (found.uid(), found.gid())).unwrap();
    let before = owner();
    write_atomically(&file, b"alone").unwrap();
    assert_eq!(owner(), before);

    fs::hard_link(&file, &twin).unwrap();
    for text in ["much longer than before", "short", ""] {
        write_atomically(&file, text.as_bytes()).unwrap();
        assert_eq!(fs::read_to_string(&twin).unwrap(), text);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

#[test]
fn an_edit_leaves_a_file_as_it_was_saved() {
    let savings: [fn(&str) -> Vec<u8>; 6] = [
        |text| text.into(),
        |text| text.replace('\n', "\r").into(),
        |text| text.replacen('\n', "\r\n", 1).into(),
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| {
            let windows = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
    ];
    let file = tempfile::NamedTempFile::new().unwrap();
    for save in savings {
        fs::write(&file, save("⍳\nb\nc\nd")).unwrap();
        let source = Source::read(file.path()).unwrap();
        let edits = [(Span::new(0, 3), "𝕩".into()), (Span::new(6, 8), "x\ny\n".into())];
        edit_file(&source, &edits).unwrap();
        assert_eq!(fs::read(&file).unwrap(), save("𝕩\nb\nx\ny\nd"));
        assert!(edit_file(&source, &edits).unwrap_err().message().contains("has changed"));
    }
}
