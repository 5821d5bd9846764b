//! Writes files: always whole or not at all.

mod atomic;
mod convert;
mod excise;
mod original;

pub use atomic::write_atomically;
pub use convert::{csv_cell, write_npy};
pub use original::Original;
