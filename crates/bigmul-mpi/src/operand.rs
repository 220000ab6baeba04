//! Reading an operand in shares, and making sure that all ranks see the same number.
//!
//! Each rank loads only its own share, so a stale copy on one rank would give a wrong product that
//! passes the product's own check. Ranks therefore form groups by what their file system says of the
//! file: its inode, length and times. Each group reads the whole file once more, split among its
//! members, and the residues of that must equal those of the shares that were loaded. On a shared file
//! system there is one group, and the check doubles the reading. A private copy is read in full.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io;
use std::ops::Range;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use bigmul::giant::internal::{Operand, Residues};
use modring::allocation;

use crate::team::{Error, Team};

/// The limbs of one read during the check.
const RUN: usize = 1 << 17;

/// The file of an operand, which every rank has opened. All ranks call each method together.
pub(crate) struct Shared<'a> {
    team: Team<'a>,
    path: &'a Path,
    pub(crate) operand: Operand,
}

impl<'a> Shared<'a> {
    pub(crate) fn open(team: Team<'a>, path: &'a Path) -> Result<Self, Error> {
        let operand = team.agree(Operand::open(path).map_err(|error| unreadable(path, &error)))?;
        let shared = Self { team, path, operand };
        team.same(shared.operand.bytes(), shared.mismatch())?;
        Ok(shared)
    }

    pub(crate) fn limbs(&self) -> u64 {
        self.operand.bytes().div_ceil(8)
    }

    /// Returns this rank's even share of the limbs, once the ranks have compared what they see.
    pub(crate) fn load(&self) -> Result<Vec<u64>, Error> {
        let share = self.share(self.team.rank(), self.team.ranks());
        let len = usize::try_from(share.end - share.start).unwrap_or(usize::MAX);
        let mut limbs = self.team.agree(allocation::zeroed::<u64>(len))?;
        self.agree(self.read(&mut limbs, share.start))?;
        let loaded = self.sum(Residues::of(&limbs, share.start), 0..self.team.ranks());

        let group = self.group()?;
        // A rank checks another's share, and if possible one that lies on another machine.
        let position = group.partition_point(|&rank| rank < self.team.rank());
        let checked = self.share((position + group.len() / 2) % group.len(), group.len());
        let seen = self.sum(self.agree(self.residues(checked))?, group.into_iter());
        seen.0.into_iter().try_for_each(|residue| self.team.same(residue, self.mismatch()))?;
        let complaint = format!("{} reads differently on different ranks", self.path.display());
        self.team.agree((seen == loaded).then_some(limbs).ok_or(complaint))
    }

    /// Fails if the file has changed on any rank since it was opened.
    pub(crate) fn confirm(&self) -> Result<(), Error> {
        self.agree(self.operand.confirm())
    }

    /// Returns the ranks, this one included, whose file system describes the file as this one's does.
    fn group(&self) -> Result<Vec<usize>, Error> {
        let file = self.agree(self.operand.file().metadata())?;
        // The device is left out, because each machine numbers a shared file system in its own way.
        let times = [file.mtime(), file.mtime_nsec(), file.ctime(), file.ctime_nsec()];
        let description = (file.ino(), file.len(), times, self.operand.start());
        let own = BuildHasherDefault::<DefaultHasher>::new().hash_one(description);
        let all = self.team.gather(own);
        Ok((0..all.len()).filter(|&rank| all[rank] == own).collect())
    }

    /// Returns the limbs of one of `count` even shares.
    fn share(&self, index: usize, count: usize) -> Range<u64> {
        let len = self.limbs().div_ceil(count as u64);
        let boundary = |index: usize| self.limbs().min(len * index as u64);
        boundary(index)..boundary(index + 1)
    }

    /// Reads the limbs from index `start` on. The number's last limb may be short.
    fn read(&self, limbs: &mut [u64], start: u64) -> io::Result<()> {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(limbs);
        let present = self.operand.bytes().saturating_sub(8 * start).min(bytes.len() as u64);
        let (present, absent) = bytes.split_at_mut(present as usize);
        absent.fill(0);
        self.operand.read(present, 8 * start)?;
        limbs.iter_mut().for_each(|limb| *limb = u64::from_le(*limb));
        Ok(())
    }

    fn residues(&self, limbs: Range<u64>) -> io::Result<Residues> {
        let (end, mut run) = (limbs.end, Vec::new());
        limbs.step_by(RUN).try_fold(Residues::default(), |sum, start| {
            run.resize((end - start).min(RUN as u64) as usize, 0);
            self.read(&mut run, start)?;
            Ok(sum + Residues::of(&run, start))
        })
    }

    /// Returns the sum of the residues that these `ranks` give as their `own`.
    fn sum(&self, own: Residues, ranks: impl Iterator<Item = usize>) -> Residues {
        let all = own.0.map(|residue| self.team.gather(residue));
        let residues = ranks.map(|rank| Residues(all.each_ref().map(|words| words[rank])));
        residues.fold(Residues::default(), |sum, residues| sum + residues)
    }

    fn agree<T>(&self, outcome: io::Result<T>) -> Result<T, Error> {
        self.team.agree(outcome.map_err(|error| unreadable(self.path, &error)))
    }

    fn mismatch(&self) -> String {
        format!("{} is not the file that rank 0 sees", self.path.display())
    }
}

fn unreadable(path: &Path, error: &io::Error) -> String {
    format!("cannot read {}: {error}", path.display())
}
