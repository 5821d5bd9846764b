//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::error::Error;

/// Lets `write` fill the file at `path`, which keeps its old content unless all goes well.
///
/// A symbolic link is followed, and an existing file keeps its permissions. What cannot be
/// replaced, such as a pipe or `/dev/stdout`, is written to directly. The writer is buffered.
///
/// # Errors
///
/// If `write` fails, or the file cannot be written. The kind is
/// [`ErrorKind::Io`](crate::ErrorKind::Io), which tells a closed pipe from the rest.
pub fn write_atomically(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = path.as_ref();
    match replaceable(path) {
        Some(target) => replace(&target, write),
        None => File::options().append(true).open(path).and_then(|file| fill(&file, write)),
    }
    .map_err(|error| Error::from(error).in_file(&path.to_string_lossy()))
}

/// The regular file, existing or not, that `path` leads to.
fn replaceable(path: &Path) -> Option<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        // These stand for an open descriptor, whose holder would not see a replaced file.
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            return None;
        }
        match fs::read_link(&path) {
            Ok(target) => path = path.parent()?.join(target),
            Err(_) => return (path.is_file() || !path.exists()).then_some(path),
        }
    }
    None
}

fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let permissions = fs::metadata(path).ok().map(|metadata| metadata.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
    }
    // Created like any file, since a temporary file's own permissions are private.
    let folder = path.parent().unwrap_or(Path::new("."));
    let temporary = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = permissions {
        temporary.as_file().set_permissions(permissions)?;
    }
    fill(temporary.as_file(), write)?;
    temporary.as_file().sync_all()?;
    temporary.persist(path)?;
    Ok(())
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut writer = BufWriter::with_capacity(64 << 10, file);
    write(&mut writer)?;
    writer.flush()
}
