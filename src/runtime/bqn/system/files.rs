//! Files, and the paths that name them. A relative path starts at the folder of the program that
//! mentions the function.

use std::borrow::Cow;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::process::unix_time;
use super::text::{from_bytes, to_bytes};
use super::{Built, ambivalent, members_of, monadic};
use crate::array::{Error, Kind, Result, Value, check_size};
use crate::eval::{Machine, Primitive};
use crate::primitive::arguments::list;
use crate::runtime::bqn::environment::Environment;
use crate::runtime::bqn::string;
use crate::source::decode_data;

pub(super) static VALUES: [Built; 6] = [
    Built(
        Primitive::new("•FChars", "File Characters")
            .help("The text of the file 𝕩, or writes the text 𝕩 to the file 𝕨.")
            .examples("•FChars⎊0 \"no such file\"\n\t0"),
        |environment| Ok(Folder::of(environment).contents(CHARS).1),
    ),
    Built(
        Primitive::new("•FLines", "File Lines")
            .help("The lines of the file 𝕩, or writes the lines 𝕩 to the file 𝕨.")
            .examples("•FLines⎊0 \"no such file\"\n\t0"),
        |environment| Ok(Folder::of(environment).contents(LINES).1),
    ),
    Built(
        Primitive::new("•FBytes", "File Bytes")
            .help("The bytes of the file 𝕩 as characters, or writes the bytes 𝕩 to the file 𝕨.")
            .examples("•FBytes⎊0 \"no such file\"\n\t0"),
        |environment| Ok(Folder::of(environment).contents(BYTES).1),
    ),
    Built(
        Primitive::new("•file", "Files")
            .help("path, At, Name, Parent, BaseName, Extension, Parts, Chars, Lines, Bytes, MapBytes, List, Exists, Type, Size, Created, Accessed, Modified, RealPath, CreateDir, Rename, Copy, Remove and RemoveDir.")
            .examples("•file.Parts \"a/b.txt\"\n\t⟨ \"a/\" \"b\" \".txt\" ⟩"),
        |environment| Ok(Folder::of(environment).namespace()),
    ),
    Built(
        Primitive::new("•path", "Path")
            .help("The folder of the program, with a slash at the end.")
            .examples("¯1 ↑ •path\n\t\"/\""),
        |environment| environment.origin.folder.as_deref().map(folder_text).ok_or_else(no_folder),
    ),
    Built(
        Primitive::new("•wdpath", "Working Directory")
            .help("The working directory, with a slash at the end.")
            .examples("¯1 ↑ •wdpath\n\t\"/\""),
        |_| Ok(folder_text(&std::env::current_dir()?)),
    ),
];

/// How the bytes of a file become a value, and back.
type FileCodec = (&'static str, fn(Vec<u8>, &Path) -> Result<Value>, fn(Value) -> Result<Vec<u8>>);

const BYTES: FileCodec = ("(file).Bytes", |bytes, _| Ok(from_bytes(bytes)), to_bytes);
const CHARS: FileCodec = (
    "(file).Chars",
    |bytes, path| Ok(Value::text(&decode(&bytes, path)?)),
    |text| Ok(string(&text, "the text of a file")?.into_bytes()),
);
const LINES: FileCodec = ("(file).Lines", split_lines, |lines| {
    let lines = list(lines, "the lines of a file")?;
    Ok(lines
        .iter()
        .map(|line| Ok(string(&line, "each line")? + "\n"))
        .collect::<Result<String>>()?
        .into_bytes())
});

fn decode<'a>(bytes: &'a [u8], path: &Path) -> Result<Cow<'a, str>> {
    Ok(decode_data(&path.display().to_string(), bytes)?)
}

fn split_lines(bytes: Vec<u8>, path: &Path) -> Result<Value> {
    let text = decode(&bytes, path)?.replace("\r\n", "\n");
    check_size(text.matches(['\n', '\r']).count().saturating_mul(8), Kind::Boxed)?;
    Ok(Value::list(text.split_terminator(['\n', '\r']).map(Value::text)))
}

pub(super) fn folder_text(folder: &Path) -> Value {
    path_text(&folder.join(""))
}

fn path_text(path: &Path) -> Value {
    Value::text(&path.to_string_lossy())
}

fn no_folder() -> Error {
    Error::file("this text has no folder of its own; the left argument of •BQN can give it one")
}

#[derive(Clone)]
pub(super) struct Folder(Option<PathBuf>);

impl Folder {
    pub fn of(environment: &Environment) -> Folder {
        Folder(environment.origin.folder.clone())
    }

    pub fn resolve(&self, path: &Value) -> Result<PathBuf> {
        let path = PathBuf::from(string(path, "a path")?);
        match &self.0 {
            _ if path.is_absolute() => Ok(path),
            folder => Ok(folder.as_ref().ok_or_else(no_folder)?.join(path)),
        }
    }

    fn contents(&self, (name, read, write): FileCodec) -> (&'static str, Value) {
        let folder = self.clone();
        ambivalent(name, move |machine, left, right| match left {
            None => {
                let path = folder.resolve(&right)?;
                read(machine.host.read_file(&path)?, &path)
            }
            Some(path) => {
                let path = folder.resolve(&path)?;
                machine.host.write_file(&path, &write(right)?).map(|()| path_text(&path))
            }
        })
    }

    fn query(
        &self,
        name: &'static str,
        query: fn(&Path) -> io::Result<Value>,
    ) -> (&'static str, Value) {
        let folder = self.clone();
        monadic(name, move |machine, path| machine.host.with_file(&folder.resolve(&path)?, query))
    }

    /// An operation from the file `𝕩` to the new file `𝕨`.
    fn transfer(
        &self,
        name: &'static str,
        transfer: fn(&Path, &Path) -> io::Result<()>,
    ) -> (&'static str, Value) {
        let folder = self.clone();
        ambivalent(name, move |machine: &mut Machine, to, from| {
            let to = folder.resolve(&to.ok_or_else(|| {
                Error::syntax(format!("{name} needs the new path on its left"))
            })?)?;
            machine.host.with_file(&to, |to| {
                if to.symlink_metadata().is_ok() { Err("it exists already") } else { Ok(()) }
            })?;
            machine.host.with_file(&folder.resolve(&from)?, |from| {
                transfer(from, &to).map(|()| path_text(&to))
            })
        })
    }

    fn namespace(&self) -> Value {
        let folder = self.clone();
        let functions = [
            ambivalent("(file).At", move |_, base, path| match (base, string(&path, "a path")?) {
                (Some(base), path) if path.is_empty() => Ok(Value::text(&string(&base, "a path")?)),
                (Some(base), path) => {
                    Ok(path_text(&Path::new(&string(&base, "a path")?).join(path)))
                }
                (None, _) => Ok(path_text(&folder.resolve(&path)?)),
            }),
            monadic("(file).Name", |_, path| {
                parts(&path).map(|[_, base, extension]| Value::text(&(base + &extension)))
            }),
            monadic("(file).Parent", |_, path| {
                parts(&path).map(|[parent, ..]| Value::text(&parent))
            }),
            monadic("(file).BaseName", |_, path| {
                parts(&path).map(|[_, base, _]| Value::text(&base))
            }),
            monadic("(file).Extension", |_, path| {
                parts(&path).map(|[.., extension]| Value::text(&extension))
            }),
            monadic("(file).Parts", |_, path| {
                parts(&path).map(|parts| Value::list(parts.map(|part| Value::text(&part))))
            }),
            self.contents(BYTES),
            self.contents(CHARS),
            self.contents(LINES),
            self.contents(("(file).MapBytes", BYTES.1, |_| {
                Err(Error::syntax("(file).MapBytes does not take two arguments"))
            })),
            self.query("(file).List", names_in),
            self.query("(file).Exists", |path| Ok(path.exists().into())),
            self.query("(file).Type", |path| {
                Ok(type_letter(path.symlink_metadata()?.file_type()).into())
            }),
            self.query("(file).Size", |path| Ok((path.metadata()?.len() as i64).into())),
            self.query("(file).Created", |path| {
                time(path, |metadata| metadata.created().or_else(|_| metadata.modified()))
            }),
            self.query("(file).Accessed", |path| time(path, fs::Metadata::accessed)),
            self.query("(file).Modified", |path| time(path, fs::Metadata::modified)),
            self.query("(file).RealPath", |path| Ok(path_text(&path.canonicalize()?))),
            self.query("(file).CreateDir", |path| fs::create_dir(path).map(|()| path_text(path))),
            self.query("(file).Remove", |path| fs::remove_file(path).map(|()| true.into())),
            self.query("(file).RemoveDir", |path| fs::remove_dir_all(path).map(|()| true.into())),
            self.transfer("(file).Rename", |from, to| fs::rename(from, to)),
            self.transfer("(file).Copy", |from, to| fs::copy(from, to).map(drop)),
        ];
        members_of(self.0.iter().map(|folder| ("path", folder_text(folder))).chain(functions))
    }
}

/// The parent with its slash, the base name, and the extension with its dot.
fn parts(path: &Value) -> Result<[String; 3]> {
    let path = string(path, "a path")?;
    if path.is_empty() {
        return Err(Error::domain("a path cannot be empty"));
    }
    let path = path.strip_suffix('/').filter(|rest| !rest.is_empty()).unwrap_or(&path);
    let (parent, name) = path.rfind('/').map_or(("./", path), |slash| path.split_at(slash + 1));
    let (base, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    Ok([parent, base, extension].map(str::to_owned))
}

fn names_in(folder: &Path) -> io::Result<Value> {
    let names = fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name()));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(Value::list(names.iter().map(|name| Value::text(&name.to_string_lossy()))))
}

fn time(path: &Path, which: fn(&fs::Metadata) -> io::Result<SystemTime>) -> io::Result<Value> {
    which(&path.metadata()?).map(unix_time)
}

/// As `ls -l` shows it, but with `f` for a plain file.
fn type_letter(kind: fs::FileType) -> char {
    #[cfg(unix)]
    let special = {
        use std::os::unix::fs::FileTypeExt;
        [
            (kind.is_fifo(), 'p'),
            (kind.is_socket(), 's'),
            (kind.is_block_device(), 'b'),
            (kind.is_char_device(), 'c'),
        ]
    };
    #[cfg(not(unix))]
    let special = [];
    [(kind.is_dir(), 'd'), (kind.is_symlink(), 'l')]
        .into_iter()
        .chain(special)
        .find(|(is, _)| *is)
        .map_or('f', |(_, letter)| letter)
}
