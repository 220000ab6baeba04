//! What a file system offers beyond the standard library, where it does.

use std::fs::File;
use std::io;
use std::path::Path;

#[cfg(target_os = "linux")]
use rustix::fs;

/// Fails if renaming another file to `path`, which is open as `old`, is sure to be refused.
pub(super) fn ensure_replaceable(old: &File, path: &Path, folder: &Path) -> io::Result<()> {
    cfg_select! {
        target_os = "linux" => {
            let folder = fs::open(folder, fs::OFlags::PATH | fs::OFlags::CLOEXEC, fs::Mode::empty())?;
            if mount(old).zip(mount(&folder.into())).is_some_and(|(own, folders)| own != folders) {
                let message = "it is a mount point, which cannot be replaced; mount its folder instead";
                return Err(io::Error::new(io::ErrorKind::ResourceBusy, message));
            }
            // `rmdir` never removes a regular file, but it first asks whether the name may be removed,
            // as `rename` does. That covers sticky and append-only folders, and our capabilities.
            if fs::rmdir(path) == Err(rustix::io::Errno::PERM) {
                let message = "its folder is sticky or append-only, and forbids replacing it";
                return Err(io::Error::new(io::ErrorKind::PermissionDenied, message));
            }
            Ok(())
        }
        _ => {
            let _ = (old, path, folder);
            Ok(())
        }
    }
}

/// Returns the number of the mount that a file lies on. Unlike the device, it reveals a bind mount.
#[cfg(target_os = "linux")]
fn mount(file: &File) -> Option<u64> {
    let number = std::os::fd::AsRawFd::as_raw_fd(file);
    let facts = std::fs::read_to_string(format!("/proc/self/fdinfo/{number}")).ok()?;
    facts.lines().find_map(|line| line.strip_prefix("mnt_id:"))?.trim().parse().ok()
}

/// A new file in `folder` that has no name until [`name`] gives it one.
pub(super) fn unnamed(folder: &Path) -> Option<File> {
    cfg_select! {
        target_os = "linux" => {
            let flags = fs::OFlags::TMPFILE | fs::OFlags::RDWR | fs::OFlags::CLOEXEC;
            let file = File::from(fs::open(folder, flags, fs::Mode::from(0o666)).ok()?);
            Path::new(&descriptor(&file)).exists().then_some(file)
        }
        _ => {
            let _ = folder;
            None
        }
    }
}

/// Fails if the name is taken.
pub(super) fn name(unnamed: &File, path: &Path) -> io::Result<()> {
    cfg_select! {
        target_os = "linux" => {
            Ok(fs::linkat(fs::CWD, descriptor(unnamed), fs::CWD, path, fs::AtFlags::SYMLINK_FOLLOW)?)
        }
        _ => {
            let _ = (unnamed, path);
            Err(io::ErrorKind::Unsupported.into())
        }
    }
}

#[cfg(target_os = "linux")]
fn descriptor(file: &File) -> String {
    format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file))
}
