//! A product from files to a file: finding room for it, and leaving nothing behind.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::path::Path;

use super::array::Array;
use super::descriptor::ensure_not_closed;
use super::disk::{Disk, Region};
use super::error::Error;
use super::operand::{Extent, Operand, significant_bytes};
use super::place::is_same_file;
use super::plan::Plan;
use super::replacement::{Replacement, ensure_room_for};
use super::room::{Shortage, ensure_room, reserve};
use crate::Multiplier;

/// Multiplies the numbers in two files within `memory` bytes, and puts the result in a third.
///
/// The files are bare little-endian bytes, of any length, and the product has no zeros at its end. It
/// may replace an operand. Scratch goes into its folder, in files without a name. A name for an open
/// descriptor, such as `/dev/fd/3`, is read or written from that descriptor's offset.
///
/// # Errors
/// Any [`Error`]. The operands and an earlier file called `product` are then as they were, with the
/// one exception of [`Replacement::commit`](super::Replacement::commit).
///
/// ```
/// let folder = tempfile::tempdir()?;
/// let [a, b, product] = ["a", "b", "product"].map(|name| folder.path().join(name));
/// std::fs::write(&a, 12345u32.to_le_bytes())?;
/// std::fs::write(&b, 6789u16.to_le_bytes())?;
/// bigmul::giant::mul_files(&a, &b, &product, 256 << 20)?;
/// assert_eq!(std::fs::read(&product)?, 83810205u32.to_le_bytes());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn mul_files(
    a: impl AsRef<Path>,
    b: impl AsRef<Path>,
    product: impl AsRef<Path>,
    memory: usize,
) -> Result<(), Error> {
    let [a, b, product] = [a.as_ref(), b.as_ref(), product.as_ref()];
    [a, b, product].into_iter().try_for_each(|path| open(path, ensure_not_closed))?;
    let (a, b) = (open_operand(a, Array::A)?, open_operand(b, Array::B)?);
    let new = open(product, Replacement::new)?;
    let job = on_disk(&Multiplier::new().memory_limit(memory), &a, &b)?;
    ensure_room_for(&new, 8 * job.plan.limbs(Array::Product))
        .map_err(|shortage| disk_space(Array::Product, shortage))?;
    job.run(new.file(), new.folder(), |_| {})?;
    new.commit().map_err(|cause| Error::Write { array: Array::Product, cause })
}

fn open<'p, T>(path: &'p Path, open: impl Fn(&'p Path) -> io::Result<T>) -> Result<T, Error> {
    open(path).map_err(|cause| Error::Open { path: path.into(), cause })
}

fn open_operand(path: &Path, array: Array) -> Result<Operand, Error> {
    Operand::open(path).map_err(|cause| match cause.kind() {
        io::ErrorKind::InvalidInput => Error::Read { array, cause },
        _ => Error::Open { path: path.into(), cause },
    })
}

fn disk_space(array: Array, Shortage { needed, free, .. }: Shortage) -> Error {
    Error::DiskSpace { array, needed, free }
}

/// Plans a product as [`OnDisk::new`] does, for operands that are already measured.
pub fn on_disk<'f>(
    multiplier: &Multiplier,
    a: &'f Operand,
    b: &'f Operand,
) -> Result<OnDisk<'f>, Error> {
    OnDisk::measured(multiplier, [a, b].map(|operand| (&operand.file, operand.extent.clone())))
}

/// [`mul_files`] in steps, with a choice of settings and of the folder for scratch.
///
/// ```
/// use bigmul::giant::{OnDisk, Replacement};
///
/// let folder = tempfile::tempdir()?;
/// std::fs::write(folder.path().join("a"), vec![0xff; 1_000_000])?;
/// let a = std::fs::File::open(folder.path().join("a"))?;
/// let square = OnDisk::new(&bigmul::Multiplier::new().memory_limit(500_000), &a, &a)?;
/// assert!(square.plan().scratch() < 5_000_000);
///
/// let output = Replacement::new(&folder.path().join("square"))?;
/// square.run(output.file(), folder.path(), |done| eprint!("\r{:.0}%", 100.0 * done))?;
/// output.commit()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct OnDisk<'f> {
    operands: [(&'f File, Extent); 2],
    plan: Plan,
}

impl<'f> OnDisk<'f> {
    /// Plans the product, as [`Plan::new`] does. The same file twice makes a square.
    ///
    /// # Errors
    /// [`Error::Read`] or [`Error::Memory`].
    pub fn new(multiplier: &Multiplier, a: &'f File, b: &'f File) -> Result<Self, Error> {
        let measure = |file, array| {
            Extent::measure(file, 0, None).map_err(|cause| Error::Read { array, cause })
        };
        Self::measured(multiplier, [(a, measure(a, Array::A)?), (b, measure(b, Array::B)?)])
    }

    fn measured(multiplier: &Multiplier, operands: [(&'f File, Extent); 2]) -> Result<Self, Error> {
        let [(a_file, a), (b_file, b)] = &operands;
        let [a_limbs, b_limbs] = [a, b].map(|extent| extent.bytes.div_ceil(8));
        let is_square = is_same_file(a_file, b_file) && a.start == b.start;
        // Memory is planned for the expected threads, which from here on are the true ones.
        multiplier.planner().threads(usize::MAX).count();
        let plan = Plan::new(multiplier, a_limbs, (!is_square).then_some(b_limbs), 1)?;
        Ok(Self { operands, plan })
    }

    /// What it will take.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    /// Reserves the space, and then does what [`Plan::run`] does. `product` must be empty, and open
    /// for reading and writing.
    ///
    /// # Errors
    /// Any [`Error`]; [`Error::DiskSpace`] comes at once, on Unix. It is an error too if an operand's
    /// file has changed since [`new`](Self::new). `product` is then meaningless.
    pub fn run(
        &self,
        mut product: &File,
        scratch: &Path,
        progress: impl FnMut(f64),
    ) -> Result<u64, Error> {
        let unwritable = |array| move |cause| Error::Write { array, cause };
        // It may be an operand, which must stay whole.
        if product.metadata().map_err(unwritable(Array::Product))?.len() > 0 {
            return Err(unwritable(Array::Product)(io::Error::other("its file is not empty")));
        }
        let (x, y) = (open(scratch, tempfile::tempfile_in)?, open(scratch, tempfile::tempfile_in)?);
        product.rewind().map_err(unwritable(Array::Product))?;
        let fresh = [(Array::Product, product), (Array::X, &x), (Array::Y, &y)];
        let writes = fresh.map(|(array, file)| (file, 8 * self.plan.limbs(array)));
        ensure_room(&writes).map_err(|shortage| disk_space(fresh[shortage.index].0, shortage))?;
        for ((array, _), (file, bytes)) in fresh.into_iter().zip(writes) {
            reserve(file, bytes).map_err(unwritable(array))?;
        }

        self.confirm_operands()?;
        let [a, b] = self.operands.each_ref().map(|&(file, Extent { start, bytes, .. })| Region {
            file,
            offset: start,
            bytes,
        });
        let [written, x, y] = writes.map(|(file, bytes)| Region { file, offset: 0, bytes });
        let outcome = self.plan.run(&mut Disk { regions: [a, b, written, x, y] }, progress);
        // An operand's cursor may be shared with the process that opened the file for us.
        for (Region { mut file, offset, .. }, array) in [(a, Array::A), (b, Array::B)] {
            file.seek(SeekFrom::Start(offset)).map_err(|cause| Error::Read { array, cause })?;
        }
        // The check modulo primes sees neither an operand that has grown, nor one that was rewritten
        // before it was read. A change also explains a failed read better than the read's own error.
        if matches!(outcome, Ok(_) | Err(Error::Read { .. })) {
            self.confirm_operands()?;
        }
        let traffic = outcome?;
        let trimmed = significant_bytes(product).and_then(|bytes| product.set_len(bytes));
        trimmed.map(|()| traffic).map_err(unwritable(Array::Product))
    }

    fn confirm_operands(&self) -> Result<(), Error> {
        self.operands.iter().zip(Array::ALL).try_for_each(|((file, extent), array)| {
            extent.snapshot.confirm(file).map_err(|cause| Error::Read { array, cause })
        })
    }
}
