//! Finding out before the work whether its files will fit on their disks.

use std::fs::File;
use std::io;

/// A disk that has less room than the files that are to grow on it.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the disk must have {needed} bytes free, and has {free}")]
pub struct Shortage {
    /// The index of the first file that lies on the disk.
    pub index: usize,
    /// The bytes that all the files on the disk need together.
    pub needed: u64,
    /// The bytes that this user may still write to the disk.
    pub free: u64,
}

/// What writing to one file asks of its disk.
struct Demand {
    device: u64,
    needed: u64,
    free: u64,
}

/// Fails if a disk is too full for each file to take that many more bytes at its [`write_offset`].
/// Files that are not regular pass, and so do all files where the free space is not known.
pub fn ensure_room(writes: &[(&File, u64)]) -> Result<(), Shortage> {
    let demands = writes.iter().enumerate();
    let demands = demands.filter_map(|(index, &(file, bytes))| Some((index, demand(file, bytes)?)));
    let demands = Vec::from_iter(demands);
    for &(index, Demand { device, free, .. }) in &demands {
        let neighbours = demands.iter().filter(|(_, other)| other.device == device);
        let needed = neighbours.map(|(_, other)| other.needed).fold(0, u64::saturating_add);
        if needed > free {
            return Err(Shortage { index, needed, free });
        }
    }
    Ok(())
}

/// Returns the offset at which the next write to a regular file lands.
#[cfg(unix)]
pub fn write_offset(mut file: &File) -> Option<u64> {
    use rustix::fs::{OFlags, fcntl_getfl};
    let metadata = file.metadata().ok().filter(|metadata| metadata.is_file())?;
    match fcntl_getfl(file).ok()?.contains(OFlags::APPEND) {
        true => Some(metadata.len()),
        false => io::Seek::stream_position(&mut file).ok(),
    }
}

#[cfg(unix)]
fn demand(file: &File, bytes: u64) -> Option<Demand> {
    use std::os::unix::fs::MetadataExt;
    let (end, metadata) = (write_offset(file)?.saturating_add(bytes), file.metadata().ok()?);
    // Some file systems know no size at all.
    let volume = rustix::fs::fstatvfs(file).ok().filter(|volume| volume.f_blocks > 0)?;
    let is_root = rustix::process::geteuid().is_root();
    let free_blocks = if is_root { volume.f_bfree } else { volume.f_bavail };
    // The file may have room left in the blocks that it holds, which Unix counts in units of 512 bytes.
    let held = metadata.len().max(512 * metadata.blocks());
    Some(Demand {
        device: metadata.dev(),
        needed: end.saturating_sub(held).min(bytes),
        free: free_blocks.saturating_mul(volume.f_frsize),
    })
}

#[cfg(not(unix))]
fn demand(_: &File, _: u64) -> Option<Demand> {
    None
}

/// Fills an empty file with zeros, and if possible claims their space. Unlike [`ensure_room`], this
/// also meets quotas and limits on the size of a file.
pub fn reserve(file: &File, bytes: u64) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    if let Err(error @ (rustix::io::Errno::NOSPC | rustix::io::Errno::DQUOT)) =
        rustix::fs::fallocate(file, rustix::fs::FallocateFlags::empty(), 0, bytes)
    {
        return Err(error.into());
    }
    file.set_len(bytes)
}
