//! Giving a new file the owner, the group and the permissions of the file that it replaces.

use std::fs::File;
use std::io;

/// Copies the permissions, and the owner and the group where the system permits that.
#[cfg(unix)]
pub(super) fn copy(old: &File, new: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let (was, is) = (old.metadata()?, new.metadata()?);
    let set_mode = |mode| new.set_permissions(PermissionsExt::from_mode(mode));
    let keeps_group = is.gid() == was.gid() || fchown(new, None, Some(was.gid())).is_ok();
    #[cfg(target_os = "linux")]
    copy_access_list(old, new);
    // Another group gets only those of the old group's rights that everybody else had too.
    let group_rights = if keeps_group { 0o070 } else { (was.mode() & 0o007) << 3 };
    set_mode(was.mode() & (0o1707 | group_rights))?;
    // The owner comes last, because only the owner may set the rest.
    let keeps_owner = is.uid() == was.uid() || fchown(new, Some(was.uid()), None).is_ok();
    // The set-user-ID and set-group-ID bits must not pass to anybody else.
    if keeps_owner && keeps_group && was.mode() & 0o6000 != 0 {
        set_mode(was.mode() & 0o7777)?;
    }
    Ok(())
}

/// Copies the permissions.
#[cfg(not(unix))]
pub(super) fn copy(old: &File, new: &File) -> io::Result<()> {
    new.set_permissions(old.metadata()?.permissions())
}

/// Copies the POSIX access control list, or drops the one that the folder has given to the new file.
/// Failures are ignored, since many file systems have no such lists.
#[cfg(target_os = "linux")]
fn copy_access_list(old: &File, new: &File) {
    use rustix::fs::{XattrFlags, fgetxattr, fremovexattr, fsetxattr};
    const NAME: &str = "system.posix_acl_access";
    // No extended attribute is longer than 64 KiB.
    let mut list = vec![0; 1 << 16];
    let _ = match fgetxattr(old, NAME, &mut list[..]) {
        Ok(len) => fsetxattr(new, NAME, &list[..len], XattrFlags::empty()),
        Err(_) => fremovexattr(new, NAME),
    };
}
