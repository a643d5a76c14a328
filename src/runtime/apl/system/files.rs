//! Text files, read and written whole. A relative path starts at the working folder.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::encoding::TextEncoding;
use super::lines;
use super::variant::VariantOptions;
use crate::array::{Error, Result, Value};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::{integer, integers, is_simple, is_text, text, truth, vector};
use crate::runtime::apl::session;

pub(super) const ALL: &[&Primitive] = &[&GET, &PUT, &EXISTS, &DELETE];

pub(super) const OPTIONS: &[&str] = &["NEOL"];

/// The line endings that a file may be said to have. The others only separate lines.
const NEWLINES: [&str; 4] = ["\n", "\r\n", "\r", "\u{85}"];

static GET: Primitive = Primitive::new("⎕NGET", "read text file")
    .help("⎕NGET name gives a file's text, its encoding and its line ending. ⎕NGET name 1 has a vector of lines for the text, and ⎕NGET name 2 a matrix. ⍺ may name the encoding.")
    .examples("{22::'missing' ⋄ ⊃⎕NGET ⍵ 1}'no such file'\n\tmissing")
    .monad(|machine, file| get(machine, None, &file))
    .dyad(|machine, encoding, file| get(machine, TextEncoding::named(&encoding)?, &file));

pub(super) static PUT: Primitive = Primitive::new("⎕NPUT", "write text file")
    .help("(⊂lines)⎕NPUT name writes a new file, and shyly gives the count of bytes. After the name, 1 replaces a file and 2 adds to it. An encoding and a line ending may follow the text.")
    .examples("{22::'failed' ⋄ 'text'⎕NPUT ⍵}'no/such/folder'\n\tfailed")
    .dyad(|machine, content, file| put(machine, &VariantOptions::default(), Some(content), file));

static EXISTS: Primitive = Primitive::new("⎕NEXISTS", "file exists")
    .help(
        "⎕NEXISTS ⍵ says whether there is a file or a folder of that name, or of each of several.",
    )
    .examples("{22::0 ⋄ ⎕NEXISTS ⍵}'no such file'\n\t0")
    .monad(|machine, names| each_file(machine, &names, |path| Ok(path.symlink_metadata().is_ok())));

static DELETE: Primitive = Primitive::new("⎕NDELETE", "delete file")
    .help("⎕NDELETE ⍵ removes a file or an empty folder, or several, and shyly gives 1 for each. With 1 on the left, a missing one gives 0.")
    .examples("{22::'missing' ⋄ ⎕NDELETE ⍵}'no such file'\n\tmissing")
    .monad(|machine, names| delete(machine, false, &names))
    .dyad(|machine, is_lenient, names| delete(machine, truth(&is_lenient)?, &names));

/// What to do about a file that is there already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IfExists {
    Refuse,
    Replace,
    Append,
}

/// The parts of an argument that may be given alone if it is simple: at least one, at most `most`.
pub(super) fn parts(argument: &Value, most: usize) -> Result<Vec<Value>> {
    let is_alone = is_text(argument) || argument.rank() > 1 || argument.shape() == [0];
    let parts =
        if is_alone { vec![argument.clone()] } else { vector(argument.clone())?.iter().collect() };
    if parts.len() > most {
        return Err(Error::length(format!(
            "this argument has at most {most} parts; enclose lines to make them one, as in (⊂lines)"
        )));
    }
    Ok(parts)
}

/// A file's name, and the choice that the number after it makes.
fn name_and_choice<T: Copy>(
    machine: &Machine,
    file: &Value,
    choices: [T; 3],
) -> Result<(PathBuf, T)> {
    let parts = parts(file, 2)?;
    match parts.get(1).map_or(Ok(0), |flag| integer(machine, flag))? {
        flag @ 0..3 => Ok((text(&parts[0])?.into(), choices[flag as usize])),
        _ => Err(Error::domain("the number after a file's name is 0, 1 or 2")),
    }
}

pub(super) fn read(
    machine: &mut Machine,
    path: &Path,
    given: Option<TextEncoding>,
) -> Result<(String, TextEncoding)> {
    TextEncoding::decode(&machine.host.read_file(path)?, given)
        .map_err(|error| Error::domain(format!("{}: {}", path.display(), error.message())))
}

fn get(machine: &mut Machine, encoding: Option<TextEncoding>, file: &Value) -> Result<Value> {
    let shapes: [fn(&str) -> Result<Value>; 3] = [
        |text| Ok(Value::text(&lines::normalised(text, "\n"))),
        |text| lines::nested(lines::split(text)),
        |text| lines::matrix(&lines::split(text).collect::<Vec<_>>()),
    ];
    let (path, shape) = name_and_choice(machine, file, shapes)?;
    let (text, encoding) = read(machine, &path, encoding)?;
    let mut endings = lines::with_endings(&text).map(|(_, ending)| ending);
    let newline = endings.find(|ending| NEWLINES.contains(ending)).unwrap_or_default();
    let newline = Value::list(newline.chars().map(|code| Value::Int(u32::from(code).into())));
    Ok(Value::list([shape(&text)?, Value::text(&encoding.name()), newline]))
}

/// The line ending that has these code points, which is a line feed if none are given.
pub(super) fn newline(machine: &Machine, codes: Option<&Value>) -> Result<&'static str> {
    let codes = codes.map(|codes| integers(machine, codes)).transpose()?.unwrap_or_default();
    let is_meant = |newline: &&str| {
        codes.is_empty()
            || newline.chars().map(|code| i64::from(u32::from(code))).eq(codes.iter().copied())
    };
    NEWLINES
        .into_iter()
        .find(is_meant)
        .ok_or_else(|| Error::domain("a line ending is 10, 13 10, 13 or 133"))
}

pub(super) fn put(
    machine: &mut Machine,
    options: &VariantOptions,
    content: Option<Value>,
    file: Value,
) -> Result<Value> {
    let content = content.ok_or_else(|| Error::syntax("⎕NPUT needs the text on its left"))?;
    let (path, if_exists) =
        name_and_choice(machine, &file, [IfExists::Refuse, IfExists::Replace, IfExists::Append])?;
    let parts = parts(&content, 3)?;
    let encoding = parts.get(1).map(TextEncoding::named).transpose()?.flatten();
    let newline = newline(machine, parts.get(2))?;
    let (is_one_text, treatment) =
        (is_simple(&parts[0]) && parts[0].rank() < 2, options.integer(machine, "NEOL", 1)?);
    let (lines, mut text) = (lines::texts(machine, &parts[0])?, String::new());
    for (number, line) in (1..).zip(&lines) {
        let line = if parts[0].rank() == 2 { line.trim_end_matches(' ') } else { line };
        text += &match treatment {
            -1 | 0 => line.into(),
            1 => line.replace("\r\n", "\n").replace('\n', newline),
            2 => lines::normalised(line, newline),
            _ => return Err(Error::domain("the option NEOL is ¯1, 0, 1 or 2")),
        };
        let is_ended = line.ends_with(['\n', '\r', '\u{85}']) || (is_one_text && line.is_empty());
        if !(is_ended || treatment == -1 && number == lines.len()) {
            text += newline;
        }
    }
    write(machine, &path, &text, encoding, if_exists)
}

/// Gives the count of bytes, as a shy result.
pub(super) fn write(
    machine: &mut Machine,
    path: &Path,
    text: &str,
    encoding: Option<TextEncoding>,
    if_exists: IfExists,
) -> Result<Value> {
    let length = machine.host.with_file(path, |path| {
        match path.metadata().ok().filter(fs::Metadata::is_file) {
            Some(_) if if_exists == IfExists::Refuse => Err("the file exists already"),
            file => Ok(file.map_or(0, |file| file.len())),
        }
    })?;
    let mut encoding = encoding.unwrap_or(TextEncoding::UTF_8);
    encoding.is_marked &= if_exists != IfExists::Append || length == 0;
    let bytes = encoding.encode(text)?;
    match if_exists {
        IfExists::Append => machine.host.append_to_file(path, &bytes)?,
        _ => machine.host.write_file(path, &bytes)?,
    }
    Ok(session::shy(machine, machine.depth() + 1, bytes.len().into()))
}

fn each_file(
    machine: &Machine,
    names: &Value,
    visit: impl Fn(&Path) -> io::Result<bool>,
) -> Result<Value> {
    let visit =
        |name: &Value| machine.host.with_file(Path::new(&text(name)?), &visit).map(Value::from);
    if is_simple(names) {
        return visit(names);
    }
    Ok(Value::list(
        vector(names.clone())?.iter().map(|name| visit(&name)).collect::<Result<Vec<_>>>()?,
    ))
}

fn delete(machine: &mut Machine, is_lenient: bool, names: &Value) -> Result<Value> {
    let deleted = each_file(machine, names, |path| match path.symlink_metadata() {
        Err(error) if is_lenient && error.kind() == io::ErrorKind::NotFound => Ok(false),
        Ok(found) if found.is_dir() => fs::remove_dir(path).map(|()| true),
        _ => fs::remove_file(path).map(|()| true),
    })?;
    Ok(session::shy(machine, machine.depth() + 1, deleted))
}
