//! What people compute with very long products.

mod pi;
mod primality;
