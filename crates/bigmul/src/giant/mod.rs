//! Products larger than memory: from files to a file, or on any other [`Store`].
//!
//! The algorithm is Schönhage and Strassen's. The operands are cut into pieces, which become the
//! coefficients of two polynomials over Z/(2ᴺ+1), twice as long as the product each. Written row by
//! row into a matrix, a polynomial is transformed by its columns first and then by its rows. So a
//! product takes three sweeps, each of which holds only a *tile* of whole columns or rows at a time.
//!
//! | Step | Reads | Writes | Traffic, in products |
//! |---|---|---|---|
//! | Transform the columns | A and B | X and Y | 5 |
//! | Transform the rows, multiply, invert the rows | X and Y | X | 6 |
//! | Invert the columns, and carry along the rows | X | the product | 3 |
//! | Carry from each row into the next | the product | the product | about 0 |
//! | Check modulo two primes | A, B and the product | | 2 |
//!
//! A square needs no Y. A much longer operand goes through smaller matrices part by part, and through
//! none if the short one fits in memory.
//!
//! [`mul_files`] does all of it on disk, and [`OnDisk`] with more control. A [`Plan`] runs on any
//! [`Store`], which may be spread over several processes.

mod array;
mod attributes;
mod blocks;
#[cfg(test)]
mod bounds;
mod carries;
mod columns;
mod descriptor;
mod disk;
mod error;
mod files;
mod matrix;
mod operand;
mod pipeline;
mod place;
mod plan;
mod replacement;
mod residues;
mod room;
mod rows;
mod shape;
mod store;
mod sweeps;
mod volume;

pub use array::{Array, Run};
pub use error::Error;
pub use files::{OnDisk, mul_files};
pub use operand::significant_bytes;
pub use plan::Plan;
pub use replacement::Replacement;
pub use store::Store;

/// The handling of files that the `bigmul` and `bigmul-mpi` commands share. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::descriptor::{Access, descriptor_number, ensure_not_closed, open_descriptor};
    pub use super::files::on_disk;
    pub use super::operand::{Operand, Snapshot};
    pub use super::place::Place;
    pub use super::replacement::{commit_all, ensure_room_for};
    pub use super::residues::Residues;
    #[cfg(unix)]
    pub use super::room::write_offset;
    pub use super::room::{Shortage, ensure_room, reserve};
}
