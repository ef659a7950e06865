//! Writes a result to what a path leads to, for the builder and the command line alike.
//!
//! A regular file is replaced in one step, so that no failure leaves half of it. Whatever else
//! leads to the file must survive that: links, its other names, and streams that have it open.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, Write};
use std::path::{Path, PathBuf};

use self::platform::{has_other_names, is_same_file, keep_owner};
use super::files::holds;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

pub const IS_THE_GRAMMAR: &str = "it is the grammar itself";

/// Tells whether it wrote: a file that would not change is not touched. Nor is `grammar`.
pub fn write(path: &Path, text: &str, grammar: &Path) -> io::Result<bool> {
    if path.is_file() && is_same_file(path, grammar) {
        return Err(io::Error::other(IS_THE_GRAMMAR));
    }
    let target = follow_links(path)?;
    if let Some(mut stream) = own_stream(&target) {
        stream.write_all(text.as_bytes())?;
        stream.flush()?;
    } else if is_descriptor(&target) || target.exists() && !target.is_file() {
        // None of these can be replaced, and a folder gives the right error this way.
        File::options().append(true).open(&target)?.write_all(text.as_bytes())?;
    } else if holds(&target, text).unwrap_or(false) {
        return Ok(false);
    } else {
        write_file(&target, text.as_bytes())?;
    }
    Ok(true)
}

/// Gives a regular file new bytes.
pub fn rewrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    write_file(&follow_links(path)?, bytes)
}

/// Whether `path` is a name, such as `/dev/stdout`, for standard output or standard error.
pub fn is_own_stream(path: &Path) -> bool {
    follow_links(path).is_ok_and(|target| own_stream(&target).is_some())
}

/// Unlike `canonicalize`, this needs no file at the end, and stops at an open descriptor.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        if !path.is_symlink() || is_descriptor(&path) {
            return Ok(path);
        }
        path = path.with_file_name(fs::read_link(&path)?);
    }
    Err(io::Error::other("its links lead in a circle"))
}

fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(path.with_file_name(".")).is_ok_and(|folder| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    })
}

/// Opening such a stream again would give it a second position, and the two would overwrite
/// each other.
fn own_stream(target: &Path) -> Option<Box<dyn Write>> {
    let is = |stream: &str| is_descriptor(target) && is_same_file(target, Path::new(stream));
    if is("/dev/fd/1") {
        Some(Box::new(io::stdout()))
    } else if is("/dev/fd/2") {
        Some(Box::new(io::stderr()))
    } else {
        None
    }
}

fn write_file(path: &Path, text: &[u8]) -> io::Result<()> {
    let Ok(old) = fs::metadata(path) else { return replace(path, text, None) };
    if has_other_names(&old) && !old.permissions().readonly() {
        return overwrite(path, text);
    }
    replace(path, text, Some(&old)).or_else(|error| match error.kind() {
        // The folder is closed to us, or the file is mounted by itself, as into a container.
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem | ErrorKind::ResourceBusy => {
            overwrite(path, text)
        }
        _ => Err(error),
    })
}

fn replace(path: &Path, text: &[u8], old: Option<&Metadata>) -> io::Result<()> {
    let mut number = 0;
    let (draft, mut file) = loop {
        let draft = path.with_file_name(format!(".tablewright-{number}.tmp"));
        match File::create_new(&draft) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            created => break (draft, created?),
        }
    };
    let inherit = |old: &Metadata| {
        keep_owner(&file, old);
        file.set_permissions(old.permissions())
    };
    let written = old.map_or(Ok(()), inherit).and_then(|()| file.write_all(text));
    drop(file);
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| _ = fs::remove_file(&draft))
}

/// The file is cut last, so that on a full disk its old text still has room to come back.
fn overwrite(path: &Path, text: &[u8]) -> io::Result<()> {
    let (old, mut file) = (fs::read(path)?, File::options().write(true).open(path)?);
    let mut fill = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)
    };
    fill(text).inspect_err(|_| _ = fill(&old))
}

#[cfg(unix)]
mod platform {
    use std::fs::{self, File, Metadata};
    use std::os::unix::fs::{MetadataExt, fchown};
    use std::path::Path;

    pub fn is_same_file(one: &Path, other: &Path) -> bool {
        let identity = |path| fs::metadata(path).ok().map(|file| (file.dev(), file.ino()));
        identity(one).is_some_and(|one| Some(one) == identity(other))
    }

    pub fn has_other_names(file: &Metadata) -> bool {
        file.nlink() > 1
    }

    /// As far as this user may.
    pub fn keep_owner(new: &File, old: &Metadata) {
        _ = fchown(new, Some(old.uid()), Some(old.gid()));
    }
}

#[cfg(not(unix))]
mod platform {
    use std::fs::{self, File, Metadata};
    use std::path::Path;

    pub fn is_same_file(one: &Path, other: &Path) -> bool {
        fs::canonicalize(one).is_ok_and(|one| fs::canonicalize(other).is_ok_and(|it| it == one))
    }

    pub fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub fn keep_owner(_: &File, _: &Metadata) {}
}
