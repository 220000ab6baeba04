//! The C interface to `bigmul`, whose manual is `include/bigmul.h`.
//!
//! That header is generated from the comments here. Each function checks its pointers (`buffer`),
//! calls the library with the caller's settings (`context`), and reports (`status`).

#![allow(unsafe_code)]

mod buffer;
mod context;
mod decimal;
mod integers;
mod number;
mod polynomials;
mod stack;
mod status;
