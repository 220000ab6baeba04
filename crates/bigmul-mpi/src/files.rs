//! A product from files to a file, of which each rank holds and writes only its own part.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::{FileExt, OpenOptionsExt};
use std::path::{Path, PathBuf};

use bigmul::Multiplier;
use bigmul::giant::Replacement;
use bigmul::giant::internal::{ensure_not_closed, ensure_room_for, reserve};
use mpi::topology::SimpleCommunicator;

use crate::operand::Shared;
use crate::product::{Part, mul};
use crate::team::{Error, Team};

/// The limbs of one write, which waits for the disk.
const RUN: usize = 1 << 20;

/// [`mul`] for files of little-endian bytes, which all ranks must see. Returns the bytes that the
/// ranks have exchanged. The same file twice makes a square.
///
/// The product has no zeros at its end. It is written under a hidden name, and takes its own only when
/// every rank has read its part back.
///
/// # Errors
/// Those of [`mul`] and of the files. It is an error if the ranks see different operands, or if an operand
/// changes during the work. An earlier file called `product` is then as it was, with the exceptions of
/// [`Replacement::commit`]. Too little room for the product is found before the work.
///
/// ```no_run
/// let (universe, _) = mpi::initialize_with_threading(mpi::Threading::Funneled).unwrap();
/// let [a, b, product] = ["a", "b", "product"].map(std::path::Path::new);
/// bigmul_mpi::mul_files(&universe.world(), &bigmul::Multiplier::new(), a, b, product)?;
/// # Ok::<(), bigmul_mpi::Error>(())
/// ```
pub fn mul_files(
    world: &SimpleCommunicator,
    multiplier: &Multiplier,
    a: &Path,
    b: &Path,
    product: &Path,
) -> Result<u64, Error> {
    let team = Team(world);
    let unwritable = |error| complaint(product, &error);
    let mut paths = [a, b].into_iter().chain((team.rank() == 0).then_some(product));
    team.agree(paths.try_for_each(ensure_not_closed))?;
    let (a, b) = (Shared::open(team, a)?, Shared::open(team, b)?);
    let limbs = a.limbs() + b.limbs();
    // The file is tried before the work and then dropped, so that a job that is killed leaves nothing.
    let (trial, name) = create(team, product, limbs)?;
    let own_end = u128::from(limbs) * (team.rank() as u128 + 1) / team.ranks() as u128;
    team.agree(try_writing(&name, own_end as u64).map_err(unwritable))?;
    drop(trial);

    let is_square = !team.gather(a.operand.is_same(&b.operand).into()).contains(&0);
    let shares = (a.load()?, (!is_square).then(|| b.load()).transpose()?);
    let part = mul(world, multiplier, &shares.0, shares.1.as_deref())?;
    drop(shares);
    [a, b].iter().try_for_each(Shared::confirm)?;

    let (new, name) = create(team, product, limbs)?;
    team.agree(write(&name, &part).map_err(unwritable))?;
    // Only now has every neighbour written.
    team.agree(read_back(&name, &part).map_err(unwritable))?;
    let bytes = team.gather(significant_end(&part)).into_iter().max().unwrap_or(0);
    let committed = new.map_or(Ok(()), |new| new.file().set_len(bytes).and_then(|()| new.commit()));
    team.agree(committed.map_err(unwritable))?;
    Ok(team.gather(part.sent).iter().sum())
}

/// Has rank 0 start the replacement of `product`, with room for `limbs`. All ranks get its hidden name.
fn create(
    team: Team<'_>,
    product: &Path,
    limbs: u64,
) -> Result<(Option<Replacement>, PathBuf), Error> {
    let start = || {
        let new = Replacement::named(product)?;
        ensure_room_for(&new, 8 * limbs).map_err(io::Error::other)?;
        reserve(new.file(), 8 * limbs).map(|()| new)
    };
    let new = (team.rank() == 0).then(start).transpose();
    let new = team.agree(new.map_err(|error| complaint(product, &error)))?;
    let name = new.as_ref().and_then(Replacement::path).map(OsString::from).unwrap_or_default();
    Ok((new, OsString::from_vec(team.broadcast(0, name.into_vec())).into()))
}

/// Fails unless this rank sees the file, may read it, and may write it up to the limb `end`.
fn try_writing(path: &Path, end: u64) -> io::Result<()> {
    let file = File::options().read(true).write(true).open(path)?;
    file.write_all_at(&[0], (8 * end).saturating_sub(1))
}

fn complaint(product: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", product.display())
}

/// A part's limbs in runs, each with its offset in the file.
fn runs(part: &Part) -> impl Iterator<Item = (&[u64], u64)> {
    part.limbs.chunks(RUN).zip((8 * part.start..).step_by(8 * RUN))
}

fn write(path: &Path, part: &Part) -> io::Result<()> {
    // NFS widens a buffered write to whole pages, which would overwrite the ends of the neighbours' parts.
    let file = File::options().write(true).custom_flags(libc::O_DSYNC).open(path)?;
    let mut stored = Vec::new();
    for (limbs, offset) in runs(part) {
        stored.clear();
        stored.extend(limbs.iter().map(|limb| limb.to_le()));
        file.write_all_at(bytemuck::cast_slice(&stored), offset)?;
    }
    Ok(())
}

/// Opening the file anew makes a network file system look for the other ranks' writes.
fn read_back(path: &Path, part: &Part) -> io::Result<()> {
    let (file, mut stored) = (File::open(path)?, Vec::new());
    for (limbs, offset) in runs(part) {
        stored.resize(limbs.len(), 0);
        file.read_exact_at(bytemuck::cast_slice_mut(&mut stored), offset)?;
        if !limbs.iter().zip(&stored).all(|(limb, stored)| limb.to_le() == *stored) {
            return Err(io::Error::other("it reads back corrupted"));
        }
    }
    Ok(())
}

/// The bytes of the product up to the last of this part that is not zero.
fn significant_end(part: &Part) -> u64 {
    match modring::limbs::trim(&part.limbs) {
        [] => 0,
        all @ [.., top] => 8 * (part.start + all.len() as u64) - u64::from(top.leading_zeros() / 8),
    }
}
